"""A range of a parameter, as the ends of its intervals. A typed end stays text, to be marked later."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any, NamedTuple

import sympy

from expconv_nb.errors import EquationError
from expconv_nb.notation.sources import canonical_name
from expconv_nb.questions.reading import listed

_SPELLINGS = {r"≤|\\leq?(?![a-z])": "<=", r"≥|\\geq?(?![a-z])": ">=", r"\\left|\\right|\$": ""}
_SIDES = {"<": [True], ">": [False], "=": [False, True]}  # which ends each sign gives
_OR = re.compile(r"\bor\b|∪|\\cup|(?<=[)\]])\s*U\s*(?=[(\[])")
_BRACKETS = re.compile(r"(?:\S+?\s*(?:∈|\\in\b|\bin\b)\s*)?([(\[])(.*)([)\]])")
_EMPTY = re.compile(r"none|never|no \w+.*|∅|\\emptyset|\{\s*\}", re.IGNORECASE)
_ALL = re.compile(r"(?:all|any|every)(?: \w+)*|always|ℝ", re.IGNORECASE)


class End(NamedTuple):
    at: Any
    is_open: bool


Interval = tuple[End, End]
_LINE = End("-oo", True), End("oo", True)


def of_set(values: sympy.Set) -> list[Interval]:
    parts = values.args if isinstance(values, sympy.Union) else [values]
    points = [(End(x, False),) * 2 for part in parts if part.is_FiniteSet for x in part]
    spans = (part for part in parts if isinstance(part, sympy.Interval))
    return [*points, *((End(s.start, bool(s.left_open)), End(s.end, bool(s.right_open))) for s in spans)]


def read(text: str, name: str) -> list[Interval] | None:
    """The intervals in 0 < K < 6, (0, 6), |K| < 1, or K < 0 or K > 2; None if it is no such text."""
    for pattern, plain in _SPELLINGS.items():
        text = re.sub(pattern, plain, text)
    text = text.partition("#")[0].strip().rstrip(".")
    if _EMPTY.fullmatch(text) or _ALL.fullmatch(text):
        return [_LINE] * bool(_ALL.fullmatch(text))
    found = [_interval(part.strip(), name) for part in _OR.split(text)]
    return None if None in found else list(filter(None, found))


def _interval(text: str, name: str) -> Interval | None:
    if (pair := _BRACKETS.fullmatch(text)) and len(ends := listed(pair[2])) == 2:
        return End(ends[0], pair[1] == "("), End(ends[1], pair[3] == ")")
    bounds: list[tuple[bool, End]] = []  # each with whether it is the upper one
    for test in listed(re.sub(r"\band\b", ",", text)):
        parts = [part.strip() for part in re.split(r"([<>]=?|=)", test)]
        for left, sign, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            if not _names(left, name):
                left, sign, right = right, sign.translate(str.maketrans("<>", "><")), left
            if not _names(left, name) or (left[0] == "|" and sign[0] != "<"):
                return None
            bounds += [(upper, End(right, "=" not in sign)) for upper in _SIDES[sign[0]]]
            bounds += [(False, End(f"-({right})", "=" not in sign))] * (left[0] == "|")
    table = dict(bounds)
    return (table.get(False, _LINE[0]), table.get(True, _LINE[1])) if 0 < len(table) == len(bounds) else None


def _names(text: str, name: str) -> bool:
    with suppress(EquationError):
        return canonical_name(text.strip("| ")) == name
    return False
