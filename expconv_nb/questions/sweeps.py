"""The real zeros of an analytic function of one parameter, by Taylor's theorem in balls.

An interval is passed only where the function is proved not to be zero on it, or to be so just once.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import acb, acb_series, arb

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, balls, forms
from expconv_nb.exact.balls import Ball
from expconv_nb.questions.arithmetic import Arithmetic
from expconv_nb.questions.zeros import BITS, Bracketed

Series = Any  # a flint.acb_series
_TERMS = 10
_COARSE_BITS = 160
_NARROWEST = 2.0**-30  # as a share of an interval's distance from 0
_FUNCTIONS: dict[str, Callable[[Series], Series]] = {
    "cos": lambda x: ((x * acb(0, 1)).exp() + (x * acb(0, -1)).exp()) / 2,
    "sin": lambda x: ((x * acb(0, 1)).exp() - (x * acb(0, -1)).exp()) / acb(0, 2),
    "log": lambda x: x.log(),
    "Abs": lambda x: (x * x).sqrt(),
    "acos": lambda x: (x + (1 - x * x).sqrt() * acb(0, 1)).log() * acb(0, -1),
}


def series(value: Scalar, name: str, x: Series, others: forms.Valuation) -> Series:
    """A number's Taylor series, where this parameter is x."""
    known: dict[forms.Atom, Series] = {}

    def power(atom: forms.Atom, exponent: exact.Rational) -> Series:
        if name not in atom.symbols:
            return atom.power(others, exponent)
        if atom not in known:
            known[atom] = x if atom.inner is None else series(atom.inner, name, x, others)
        base = known[atom]
        if isinstance(atom, forms.Exponential):
            return (base * balls.ball(exponent)).exp()
        if isinstance(atom, forms.Radical):
            return (base.log() * balls.ball(exponent)).exp()
        if not (atom.is_symbol or isinstance(atom, Bracketed)):
            if atom.args[0] not in _FUNCTIONS:
                raise EquationError(f"{name} enters in a way that cannot be searched. Give it a value.")
            base = _FUNCTIONS[atom.args[0]](base)
        return _power(base if exponent > 0 else 1 / base, abs(int(exponent)))

    def total(terms: Any) -> Series:
        return sum(math.prod((power(*item) for item in m), start=balls.ball(c)) for m, c in terms)

    terms, below = forms.parts(value)
    top = acb_series([], prec=x.prec) + total(terms.items())
    return top / math.prod(total(d) for d, count in below.items() for _ in range(count)) if below else top


def _power(x: Series, exponent: int) -> Series:
    """By squaring, since FLINT's own power fails where x may be zero."""
    if exponent == 1:
        return x
    half = _power(x * x, exponent // 2)
    return half * x if exponent % 2 else half


def constant_term(x: Series) -> Ball:
    return next(iter(x.coeffs()), acb(0))


@dataclass
class Sweep:
    """`function` may scale itself to suit its second argument, which is a point nearby."""

    function: Callable[[Series, float], Series]
    allowance: int  # of evaluations
    reached: float = 0

    def outward(self, near: float, far: float) -> Iterator[Ball]:
        """The zeros between two numbers of one sign, nearest 0 first, until the allowance is spent.

        Where the formula breaks down, as at a pole or a branch point, a wider ball comes in place of a zero.
        """
        octaves = range(round(math.log2(far / near)))
        waiting = [(near * 2**k, near * 2 ** (k + 1)) for k in reversed(octaves)]
        last = arb(0)
        while waiting and self.allowance > 0:
            a, b = waiting.pop()
            middle, radius = (a + b) / 2, abs(b - a) * 0.51  # so that a zero at an end is well inside
            found = self._settle(middle, radius)
            if found is None and radius > _NARROWEST * abs(middle):
                waiting += [(middle, b), (a, middle)]
                continue
            self.reached = b
            for zero in [arb(middle, 64 * radius)] if found is None else found:
                if not zero.overlaps(last):
                    yield (last := zero)

    def _taylor(self, at: Ball, middle: float, terms: int, bits: int = _COARSE_BITS) -> list[Ball]:
        self.allowance -= 1
        with balls.precision(bits):
            try:
                found = self.function(acb_series([at, 1], prec=terms), middle)
            except (ValueError, ZeroDivisionError):  # FLINT's word for a divisor that may be zero
                return [acb("nan")] * terms
        return [*found.coeffs(), *[acb(0 if found.prec >= terms else "nan")] * terms][:terms]

    def _settle(self, middle: float, radius: float) -> list[Ball] | None:
        """The zeros on this interval, or None if it must be split."""
        whole = self._taylor(arb(middle, radius), middle, _TERMS)
        if whole[0].is_finite() and not whole[0].contains(0):
            return []
        if not whole[-1].is_finite():
            return None
        terms = [*self._taylor(arb(middle), middle, _TERMS - 1), whole[-1]]
        with balls.precision(_COARSE_BITS):
            sizes = [abs(term) * arb(radius) ** k for k, term in enumerate(terms)]
            rests = (sum(math.comb(k, n) * sizes[k] for k in range(n + 1, _TERMS)) for n in range(3))
            order = next((n for n, rest in enumerate(rests) if sizes[n] > rest), None)
        return None if order is None else self._newton(middle, radius, order - 1) if order else []

    def _newton(self, middle: float, radius: float, order: int) -> list[Ball] | None:
        """The one zero of the derivative of this order, if the function itself is zero there."""
        x = arb(middle)
        with balls.precision(BITS + 64):
            error = abs(x) * arb(2) ** (64 - BITS)
            for _ in range(14):
                *_, height, slope = self._taylor(x, middle, order + 2, BITS + 64)
                step = height / slope / (order + 1)
                x = (x - step.real).mid()
                if not abs(x - middle) <= radius or abs(step.imag) > 16 * abs(step.real) + error:
                    return None
                if abs(step) < error:
                    zero = arb(x, error)
                    return [zero] if self._taylor(zero, middle, 2, BITS + 64)[0].contains(0) else None
        return None


def is_sharp(zero: Ball) -> bool:
    return bool(zero.rel_accuracy_bits() > BITS // 2)


def fraction(number: Ball, arithmetic: Arithmetic) -> exact.Rational | None:
    """The short fraction in a ball, if there is one."""
    found = arithmetic.ratio(number, arb(1), 10**9 if number.rad() < 2.0**-200 else 1000)
    return int(found) if isinstance(found, Fraction) and found.denominator == 1 else found
