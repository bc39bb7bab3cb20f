"""The balls that one search works in, and the work that one question may take."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import sympy
from flint import acb, arb

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Rational, Scalar, balls, forms
from expconv_nb.exact.balls import Ball

Trial = Mapping[forms.Atom, float]  # the values that stand in for any symbols
_STEPS = 250_000  # counted, not timed, so that every machine agrees


class Undecided(EquationError):
    """The search ended with neither an answer nor a proof that there is none."""


class NotReal(EquationError):
    """A number in a signal's real form is complex, as it may be at some trial values of its symbols."""


@dataclass
class Effort:
    spent: int = 0

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > _STEPS:
            raise Undecided(
                "This could not be decided within the limit on work. Give a shorter range, after for."
            )


@dataclass(frozen=True)
class Arithmetic:
    """As elsewhere, a sum is taken for zero where its terms cancel to at least 256 bits."""

    bits: int
    effort: Effort
    trial: Trial
    _balls: dict[Scalar, Ball] = field(default_factory=dict, init=False)

    def precision(self) -> AbstractContextManager[None]:
        return balls.precision(self.bits)

    def ball(self, value: Scalar) -> Ball:
        if type(value) is int:
            return arb(value)
        if (known := self._balls.get(value)) is None:
            known = self._balls[value] = self._enclosed(value)
        return known

    def _enclosed(self, value: Scalar) -> Ball:
        with self.precision():
            errors: dict[forms.Atom, Ball] = {
                atom: arb(*atom.args) for atom in forms.atoms(value) if isinstance(atom, Figure)
            }
            number = forms.Valuation(moved={**self.trial, **errors})(value)
        if not (number.is_finite() and number.imag.contains(0)):
            raise NotReal("This signal is complex, so its values have no order. Give it real coefficients.")
        return number.real

    def compare(self, a: Scalar, b: Scalar) -> int:
        if not (isinstance(a, exact.Symbolic) or isinstance(b, exact.Symbolic)):
            return (a > b) - (a < b)
        return side(self.ball(a - b))

    def size(self, value: Scalar) -> Scalar:
        """The absolute value, as it is at this trial."""
        return value * self.compare(value, 0)

    def ratio(self, top: Ball, bottom: Ball, largest: int) -> Rational | None:
        """The quotient, if it is a fraction whose denominator is at most `largest`."""
        with self.precision():
            quotient = top / bottom
            if not (quotient.is_finite() and abs(quotient) < 2**60):
                return None
            guess = Fraction(float(quotient)).limit_denominator(largest)
            return guess if (quotient * guess.denominator).contains(guess.numerator) else None

    def figure(self, compute: Callable[[], Ball]) -> Scalar:
        """A number that is known only by its digits."""
        with self.precision():
            number = compute()
            if not side(number):
                return 0
            middle, radius = (tuple(map(int, part.man_exp())) for part in (number.mid(), number.rad()))
        return forms.of(Figure(middle, radius))


def side(number: Ball) -> int:
    """The sign of a real ball, or 0 if it holds zero."""
    return 1 if number > 0 else -1 if number < 0 else 0


class Figure(forms.Atom):
    """A number with no closed form, to some hundreds of bits. Only a search takes account of its error."""

    approximate = True

    def __new__(cls, middle: tuple[int, ...], radius: tuple[int, ...]) -> Figure:
        """Each is a mantissa and a power of two."""
        return forms.new_atom(cls, f"4≈{middle[0]:x}p{middle[1]}", (middle, radius))

    def enclose(self, at: forms.Valuation) -> Ball:
        return acb(arb(self.args[0]))

    def expr(self, exponent: Rational) -> Any:
        mantissa, power = self.args[0]
        return (sympy.Float(mantissa, 60) * sympy.Float(2, 60) ** power) ** exact.to_sympy(exponent)
