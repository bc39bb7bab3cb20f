"""Answers as books print them, each beside near misses. All are model-labelled."""

from functools import cache
from pathlib import Path

import pytest

from expconv_nb import convolve, solve_diffeq, solve_ode

HEADINGS = {"right": "Correct.", "wrong": "Not correct.", "unread": "Could not be read."}


def cases():
    """A line for each problem, and under it an indented line for each answer. ⏎ is a line break."""
    problem = None
    for path in sorted(Path(__file__).with_name("answers").glob("*.txt")):
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            word, _, text = line.strip().replace("⏎", "\n").partition(" ")
            if word in HEADINGS:
                yield pytest.param(problem, text, HEADINGS[word], id=f"{path.stem}:{number}")
            elif word and word != "#":
                problem = (word, text)


@cache
def solved(kind, text):
    kind, _, part = kind.partition(".")
    result = {"ode": solve_ode, "diffeq": solve_diffeq, "convolve": convolve}[kind](text)
    return getattr(result, part) if part else result


@pytest.mark.parametrize(("problem", "answer", "heading"), list(cases()))
def test_an_answer_gets_the_mark_that_a_teacher_gives(problem, answer, heading):
    verdict = solved(*problem).check(answer)
    assert repr(verdict).partition("\n")[0] == heading, f"{answer}\n{verdict}"
