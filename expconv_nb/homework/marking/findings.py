"""Marks an answer to a question. A number is marked as the constant signal that has it for its value."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import permutations
from typing import Any

import sympy

from expconv_nb import exact
from expconv_nb.display import sentences
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import judging, ranges
from expconv_nb.homework.marking.decimals import FEWEST_DIGITS
from expconv_nb.homework.marking.verdict import Verdict
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import CONTINUOUS
from expconv_nb.notation import tree
from expconv_nb.notation.formulas import read_constant
from expconv_nb.questions.outcomes import Outcome, number
from expconv_nb.questions.reading import Question, listed
from expconv_nb.signals.curves import Curve

_EQUALS = re.compile(r"(?<![<>!])=|≈|\\approx")
_NONE = re.compile(r"none|never|no(?: \w+)+|dne|(?:it )?does not exist|undefined", re.IGNORECASE)
_INFINITY = re.compile(r"([-+−]?)\s*(?:∞|oo|inf|infinity|\\infty)", re.IGNORECASE)
_PER_CENT = re.compile(r"\s*(?:\\?%|per ?cent)$")
_AND_SO_ON = re.compile(r",\s*(?:\.\.\.|…|\\l?dots)\s*$")
_WRONG = Verdict(False, ("That is not the value.",))


def mark(question: Question, outcome: Outcome, style: Style, answer: object) -> Verdict:
    if isinstance(answer, str) and answer.partition("\n#")[0].strip() == sentences.text(
        outcome.sentence, style
    ):
        return Verdict(True)
    if isinstance(outcome.value, Curve):
        formula = (
            _EQUALS.split(answer, 1)[-1]
            if isinstance(answer, str) and _has_label(answer, question)
            else answer
        )
        return judging.mark_signal(outcome.value, style, formula)
    asked = {name.name for name in tree.find(question.formula, tree.Name) if not question.kind}
    kept = tuple(p for p in style.transcript.parameters if p.name not in asked)  # "k" is no answer to k
    style = replace(
        style, time=CONTINUOUS, transcript=replace(style.transcript, parameters=kept, statements=())
    )
    if isinstance(outcome.value, sympy.Set):
        return _mark_range(outcome.value, getattr(question.formula, "name", ""), style, answer)
    if isinstance(outcome.value, dict):
        return _mark_list([*outcome.value], style, answer)
    if isinstance(outcome.value, tuple):
        return _mark_column(outcome.value, style, answer)
    is_index = question.kind in ("when", "peak time", "rise time", "settling time") and isinstance(
        outcome.value, int
    )
    return _mark_numbers([outcome.value], style, [answer], outcome.unit, is_index)


def _mark_numbers(
    wanted: Iterable[Scalar | float | None],
    style: Style,
    answers: Iterable[object],
    unit: str = "",
    is_whole: bool = False,
) -> Verdict:
    """The verdict on the first answer that has a wrong side, if any has."""
    for value, answer in zip(wanted, answers, strict=True):
        for side in _sides(answer, unit, style):
            if not (verdict := _mark_side(value, style, side, is_whole)):
                return verdict
    return Verdict(True)


def _mark_range(wanted: sympy.Set, name: str, style: Style, answer: object) -> Verdict:
    true = ranges.of_set(wanted)
    given = ranges.of_set(answer) if isinstance(answer, sympy.Set) else ranges.read(str(answer), name)
    if given is None:
        return Verdict(False, (f"Write a range as in 0 < {name} < 6, or (0, 6).",), readable=False)
    for order in permutations(given) if len(given) == len(true) < 7 else ():
        pairs = [
            pair for one, other in zip(true, order, strict=True) for pair in zip(one, other, strict=True)
        ]
        if all(_mark_side(_amount(a.at), style, b.at, False) for a, b in pairs):
            if all(a.is_open == b.is_open for a, b in pairs):
                return Verdict(True)
            return Verdict(False, ("The ends are right. Check whether each belongs to the range.",))
    return Verdict(False, ("That is not the range.",))


def _mark_column(wanted: tuple[Scalar | float, ...], style: Style, answer: object) -> Verdict:
    if isinstance(answer, str):
        answer = listed(re.sub(r"^(?:[^=,;]*=)?\s*[(\[](.*)[)\]](?:\^T|')?$", r"\1", answer.strip(" $")))
    items = list(answer) if isinstance(answer, Iterable | sympy.MatrixBase) else []
    if len(items) != len(wanted):
        return Verdict(False, (f"Give {len(wanted)} components, with commas between them.",), readable=False)
    return _mark_numbers(wanted, style, items)


def _mark_list(wanted: list[sympy.Expr], style: Style, answer: object) -> Verdict:
    """Eigenvalues may be listed from either end, or given by a formula in n, which counts from 0 or 1."""
    if isinstance(answer, list | tuple | dict | set | sympy.FiniteSet):
        items: list[object] = list(answer)
    else:
        text = re.sub(r"^\\?[{\[](.*?)\\?[}\]]$", r"\1", str(answer).strip(" $"))
        items = [] if _NONE.fullmatch(text) else [*listed(_AND_SO_ON.sub("", text))]
    lists = [items]
    if len(items) == 1 < len(wanted):
        with suppress(EquationError):
            formula = _EQUALS.split(str(items[0]))[-1]
            terms = [read_constant(formula, CONTINUOUS, "t", {"n": n}, None) for n in range(len(wanted) + 1)]
            lists = [[*map(exact.to_sympy, some)] for some in (terms[1:], terms[:-1])]
    if len(lists[0]) != len(wanted):
        return Verdict(False, (f"Give {len(wanted)} eigenvalues, with commas between them.",))
    for order in (some[::step] for some in lists for step in (1, -1)):
        if _mark_numbers(map(_amount, wanted), style, order):
            return Verdict(True)
    return Verdict(False, ("Those are not the eigenvalues.",))


def _amount(value: Any) -> Scalar | float:
    if value.is_infinite:
        return float(value)
    return exact.from_sympy(
        sympy.Rational(value.evalf(30)) if value.is_Float or value.has(exact.PolynomialRoot) else value
    )


def _has_label(answer: str, question: Question) -> bool:
    """Whether it opens by repeating a formula that was asked for, such as y' =."""
    label = _EQUALS.split(answer, 1)[0]
    return "'" in label or "".join(label.split()) == "".join(question.text.split())


def _sides(answer: object, unit: str, style: Style) -> list[object]:
    """The numbers in t = 10 ln 7 ≈ 19.46, of which each must be right."""
    if not isinstance(answer, str):
        return [answer]
    sides = [
        side.strip(" \t\r\n$.") if not side.strip(" $").startswith(".") else side.strip(" $")
        for side in _EQUALS.split(answer.partition("#")[0])
    ]
    if sides[1:] and not _is_constant(sides[0], style):
        del sides[0]
    return [_PER_CENT.sub("", side) if unit else side for side in sides]


def _is_constant(text: str, style: Style) -> bool:
    try:
        return not exact.symbols(read_constant(text, CONTINUOUS, style.variable, {}, None))
    except EquationError:
        return False


def _mark_side(wanted: Scalar | float | None, style: Style, answer: object, is_whole: bool) -> Verdict:
    if answer is None or (isinstance(answer, str) and _NONE.fullmatch(answer)):
        return Verdict(True) if wanted is None else _WRONG
    text = str(answer) if isinstance(answer, str | float | sympy.Expr) else ""
    if infinite := _INFINITY.fullmatch(text):
        return Verdict(True) if wanted == (-math.inf if infinite[1] in ("-", "−") else math.inf) else _WRONG
    finite: Scalar = 0 if wanted is None or isinstance(wanted, float) else wanted
    constant = ModeSum.of(CONTINUOUS, [Block.from_terms(CONTINUOUS, [Term(Root(0), 0, finite)])], 0)
    verdict = judging.mark_signal(Curve(constant, style.variable), style, answer)
    if not verdict.readable:
        return verdict
    typed = _typed_number(text or str(answer))
    if verdict and finite is wanted and not (is_whole and typed not in (None, finite)):
        return Verdict(True)
    true = number(wanted)
    if typed is not None and true and not is_whole and abs(typed / true - 1) < 0.03:
        return Verdict(False, (f"That is close. Round to {FEWEST_DIGITS} significant digits or more.",))
    return _WRONG


def _typed_number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None
