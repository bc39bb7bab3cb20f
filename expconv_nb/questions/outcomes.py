"""The answer to one question: its value, the sentence that says it, and its marks on a plot."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from expconv_nb import exact
from expconv_nb.display import decimals
from expconv_nb.display.numbers import Numbers
from expconv_nb.display.sentences import Sentence
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.notation.tree import Name, Node, Relation, Sum

Amount = Scalar | float  # a float is an infinity
Caption = tuple[str | Node | Amount, ...]  # the parts of a mark's label; a plot rounds its numbers
_MOST_DIGITS = 60  # that a search is sure of
_LONGEST = 44  # characters of an exact number that are worth reading


@dataclass(frozen=True)
class Mark:
    """A point of an unknown's curve; with a `band`, the time from which the curve stays in that."""

    unknown: str
    label: Caption
    time: float | None  # with none, it is a level
    value: float
    band: tuple[float, float] | None = None
    signal: str = "total"  # or "step"; or "gain", in decibels, where the time is a frequency


@dataclass(frozen=True)
class Outcome:
    value: Any  # an Amount, a tuple of them, a Curve, or None; or, in SymPy, a set or a table
    sentence: Sentence
    at: Amount | None = None
    marks: tuple[Mark, ...] = ()
    unit: str = ""

    def remarked(self, *words: str | Node) -> Outcome:
        return replace(self, sentence=(*self.sentence, *(" ",) * bool(words), *words))


def stated(value: Amount, style: Style, left: Node | None = None) -> Sentence:
    """The words for a number, as in t = 10 ln 7 ≈ 19.4591. A long exact form is left out."""
    forms: list[tuple[str, Node]]
    if isinstance(value, float):
        forms = [("=", Name("infinity") if value > 0 else Sum([(-1, Name("infinity"))]))]
    elif exact.symbols(value):
        forms = [("≈" if style.numbers.rounds(value) else "=", style.numbers.tree(value))]
    else:
        forms = _forms(value, style)
    operators, operands = [operator for operator, _ in forms], [node for _, node in forms]
    if left is not None:
        return (Relation([left, *operands], operators),)
    about = ("about ",) * (operators[0] == "≈")
    return (*about, Relation(operands, operators[1:]) if operands[1:] else operands[0])


def _forms(value: Scalar, style: Style) -> list[tuple[str, Node]]:
    rounded = Numbers(min(style.numbers.digits, _MOST_DIGITS), decimal=True).tree(value)
    if exact.is_approximate(value) or (style.numbers.decimal and style.numbers.rounds(value)):
        return [("≈", rounded)]
    whole = style.numbers.tree(value)
    text = style.text(whole)
    if text == style.text(rounded) or (isinstance(value, int) and len(text) <= _LONGEST):
        return [("=", whole)]
    is_long = len(text) > _LONGEST or (style.numbers.pointed and decimals.is_long(value))
    if is_long and not style.exact:
        return [("≈", rounded)]
    if isinstance(value, int | Fraction) and ("/" not in text or 1000 % value.denominator == 0):
        return [("=", whole)]
    return [("=", whole), ("≈", rounded)]


def number(value: Amount | None) -> float | None:
    """For a mark: a finite real number, if it is one."""
    if value is None or isinstance(value, float) or exact.symbols(value) or not exact.is_real(value):
        return None
    return found if math.isfinite(found := float(exact.approximate(value).real)) else None
