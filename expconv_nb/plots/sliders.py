"""A slider: what it sets, its range and its notches. explorer/static/sliders.js draws it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from expconv_nb.exact import Rational
from expconv_nb.plots import styled_text
from expconv_nb.plots.rounding import round_down, round_up

_NOTCHES = 80  # at least; and each is a round number, so that a drag can land on a critical value

Kind = Literal["parameter", "trial", "condition", "constant"]  # a trial is a parameter with no value


@dataclass(frozen=True)
class Slider:
    key: str  # which stays the same while parameters move, though y(L) changes its name
    name: str  # in the notation that users type
    label: styled_text.Label
    kind: Kind
    value: float  # where it starts
    low: float
    high: float
    step: float
    origin: float = 0  # where its weight is zero. A free constant starts elsewhere, or it would not show
    whole: bool = False  # whether it counts something, as an order or a sequence's delay does


def centred(key: str, name: str, label: styled_text.Label, kind: Kind, value: float, reach: float) -> Slider:
    """The slider of a condition or a constant. `reach` changes the picture by about its own height."""
    end, origin = round_up(max(1.5 * abs(value), reach)), value if kind == "condition" else 0
    return Slider(key, name, label, kind, value, -end, end, round_down(2 * end / _NOTCHES), origin)


def for_parameter(name: str, kind: Kind, value: float, typed: list[float] | None, whole: bool) -> Slider:
    """A parameter's slider. With no typed range it keeps its sign, as a mass or a resistance must."""
    if typed and typed[0] < typed[1]:
        ends = [*typed, value]
    else:
        ends = [0, math.copysign(round_up(2.5 * abs(value)), value)] if value else [-1, 1]
    low, high = min(ends), max(ends)
    step = 1 if whole else round_down((high - low) / _NOTCHES)
    low, high = (math.ceil(low), math.floor(high)) if whole else (low, high)
    return Slider(name, name, styled_text.name(name), kind, value, low, high, step, whole=whole)


def exact_value(position: float) -> Rational:
    """The number that a slider's position means, without the rounding error of floats.

    >>> exact_value(2.0000000000000004), exact_value(1 / 3), exact_value(0.333)
    (2, Fraction(1, 3), Fraction(333, 1000))
    """
    simple = Fraction(position).limit_denominator(1000)
    value = simple if float(simple) == position else Fraction(f"{position:.15g}")
    return value.numerator if value.denominator == 1 else value
