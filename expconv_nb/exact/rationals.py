"""Rational numbers: an int where one is whole, since ints are many times quicker than fractions."""

from __future__ import annotations

import math
from collections.abc import Collection
from fractions import Fraction
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing_extensions import TypeIs

Rational = int | Fraction
HALF = Fraction(1, 2)


def is_rational_number(value: object) -> TypeIs[Rational]:
    return hasattr(value, "denominator")  # far quicker than isinstance, as Fraction has an abstract base


def magnitude(number: Rational) -> Rational:
    """abs, which type checkers cannot follow through the union."""
    return -number if number < 0 else number


def bit_size(number: Rational) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def ratio(top: Rational, bottom: Rational) -> Rational:
    """The exact quotient."""
    if type(top) is int and type(bottom) is int:
        return Fraction(top, bottom) if top % bottom else top // bottom
    return whole(top / bottom)  # type: ignore[arg-type]


def whole(number: Rational) -> Rational:
    return number.numerator if number.denominator == 1 else number


def content(numbers: Collection[Rational]) -> Rational:
    """The largest number of which each of these is a whole multiple."""
    return ratio(math.gcd(*(n.numerator for n in numbers)), math.lcm(*(n.denominator for n in numbers)))
