"""Takes the `find:` lines out of a text, solves the rest, and marks the answers to them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from expconv_nb import pipeline
from expconv_nb.errors import EquationError
from expconv_nb.homework.marking.verdict import Verdict
from expconv_nb.method.time import Time
from expconv_nb.notation.sources import Namespace
from expconv_nb.notation.transcript import Source
from expconv_nb.questions import answering, reading
from expconv_nb.results import Convolution, Signal, Solution, TransformPair

S = TypeVar("S", bound=Signal)
_LINE = re.compile(r"^(?:[^#\n]*?[,;])??[ \t]*(?P<whole>find[ \t]*:(?P<questions>[^#\n]*))", re.I | re.M)


def solution(source: Source, time: Time, namespace: Namespace | None = None) -> Solution:
    return with_questions(source, lambda rest: Solution(*pipeline.solve(rest, time, namespace)))


def convolution(source: Source, discrete: bool | None, namespace: Namespace | None = None) -> Convolution:
    return with_questions(source, lambda rest: Convolution(*pipeline.convolve(rest, discrete, namespace)))


def pair(source: Source, discrete: bool | None, namespace: Namespace | None = None) -> TransformPair:
    return with_questions(source, lambda rest: TransformPair(*pipeline.transform(rest, discrete, namespace)))


def with_questions(source: Source, solve: Callable[[Source], S]) -> S:
    """The result, with its questions in its transcript.

    A line that holds no questions is left to the reader, for it may be an exercise's own words.
    """
    lines = list(_LINE.finditer(source.text)) if ":" in source.text else []
    if not lines:
        return solve(source)
    try:
        result = solve(_without(lines, source))
    except EquationError:
        with suppress(EquationError):
            return solve(source)
        raise
    troubles = {line: _trouble(line["questions"], result) for line in lines}
    read = [line for line in lines if not troubles[line]]
    if read != lines:
        with suppress(EquationError):
            result = solve(_without(read, source))
    transcript = result._style.transcript
    questions = tuple(question for line in read for question in reading.listed(line["questions"]))
    notes = (*transcript.notes, *(f"A find: line is passed over. {t}" for t in troubles.values() if t))
    return result._restyled(
        replace(result._style, transcript=replace(transcript, questions=questions, notes=notes))
    )


def _without(lines: Iterable[re.Match[str]], source: Source) -> Source:
    """Blanks take their place, so that an error still points at the right one."""
    text, mentioned = source.text, set()
    for line in lines:
        start, end = line.span("whole")
        text = text[:start] + " " * (end - start) + text[end:]
        mentioned.update(re.findall(r"[^\W\d]\w*", line["questions"]))
    return replace(source, text=text, mentioned=frozenset(mentioned))


def _trouble(line: str, result: Signal) -> str:
    try:
        for question in reading.listed(line) or [""]:
            answering.read(question, result._subject)
    except EquationError as error:
        return error.message
    return ""


def mark(result: Signal, answer: object) -> Verdict:
    """Mark an answer to a result: to its questions, in their order, if it has any."""
    if not result._asked:
        return result.check(answer)
    answers: Sequence[object] = [answer]
    if result._asked[1:] and isinstance(answer, str):
        answers = reading.listed(answer.replace("\n", ";"))
    if len(answers) != len(result._asked):
        return Verdict(False, (f"Give {len(result._asked)} answers, one for each question.",), readable=False)
    for question, given in zip(result._asked, answers, strict=True):
        if not (verdict := result.find(question).check(given)):
            return replace(verdict, messages=(*[f'For "{question}":'] * bool(answers[1:]), *verdict.messages))
    return Verdict(True)
