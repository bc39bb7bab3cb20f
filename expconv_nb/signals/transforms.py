"""Laplace and z-transforms, read off the Vandermonde systems.

A system's N/P is the transform of its solution: the entries of A are its partial fractions. So nothing here
transforms anything, or inverts a transform.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar, to_sympy
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import convolution, roots, signals
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Factor, Roots
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.numeric import definite
from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals import restarting, sequences, shifts
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic


@dataclass(frozen=True, eq=False)
class Transform:
    """The sum of some fractions N/P in lowest terms, each times e^(-s·delay) or z^(-delay)."""

    time: Time
    fractions: dict[Scalar, Vandermonde]  # by delay; a sequence's short delays are inside its fraction

    @classmethod
    def of(cls, time: Time, systems: Iterable[Delayed]) -> Transform:
        """The transform of the sum of these systems' solutions."""
        fractions: dict[Scalar, Vandermonde] = {}
        for part in systems:
            fraction, delay = part.system, part.delay - time.lag
            if time.discrete and isinstance(delay, int) and abs(delay) <= limits.INPUT_ORDER:
                fraction, delay = times_power(time, fraction, -delay), 0
            if delay in fractions:
                fraction = fraction + fractions[delay]
            numerator = tuple(map(exact.compact, fraction.numerator))  # or a cubic's split roots swell it
            fractions[delay] = lowest_terms(time, replace(fraction, numerator=numerator))
        return cls(time, {delay: fraction for delay, fraction in fractions.items() if fraction.numerator})

    @property
    def letter(self) -> str:
        return "z" if self.time.discrete else "s"

    @property
    def symbols(self) -> frozenset[str]:
        numbers = (c for f in self.fractions.values() for c in (*f.numerator, *f.polynomial))
        return exact.symbols(*self.fractions, *numbers)

    def expr(self) -> Any:
        x = variable(self.time, self.symbols)
        return sympy.Add(
            *(
                sympy.Mul(
                    poly.to_sympy(fraction.numerator, x),
                    _delay(self.time, to_sympy(delay), x),
                    *(poly.to_sympy(factor.poly, x) ** -count for factor, count in fraction.roots),
                )
                for delay, fraction in self.fractions.items()
            )
        )

    @cached_property
    def poles(self) -> Roots:
        """The poles that are left once parts with different delays have cancelled, as in (1 - e^(-s))/s."""
        if len(self.fractions) < 2:
            return next((fraction.roots for fraction in self.fractions.values()), ())
        parts = (ModeSum.of(self.time, f.blocks, delay) for delay, f in self.fractions.items())
        lasting = shifts.tail(signals.total(self.time, parts), next(iter(self.fractions)))
        return [(block.factor, len(block.weights)) for block in lasting]

    @cached_property
    def zeros(self) -> Roots:
        if len(self.fractions) > 1:
            raise EquationError("With several delays, the zeros are no polynomial's roots. Use .expr.")
        return next((roots.roots_of(self.time, f.numerator) for f in self.fractions.values()), ())

    def coefficients(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The numerator and the denominator, in floats with the highest power first."""
        if any(self.fractions):
            raise EquationError("A delay is no quotient of polynomials. Use .expr or .frequency_response.")
        self.require_numbers("A list of coefficients")
        fraction = self.fractions.get(0, Vandermonde((), ()))
        return floats(fraction.numerator or (0,)), floats(fraction.polynomial)

    def require_numbers(self, task: str) -> None:
        if self.symbols:
            raise roots.needs_values(self.symbols, task)


def one_sided(curve: Curve) -> Any:
    """The transform of a signal from 0 on, in SymPy. An impulse at 0 counts in full."""
    signal, time = curve.signal, curve.signal.time
    if not curve.causal and curve.start and (exact.symbols(curve.start) or exact.sign(curve.start) > 0):
        raise EquationError("A transform needs the signal from 0 on. Give the conditions at 0.")
    x = variable(time, signal.symbols)
    if curve.past and not _is_past(curve.start):
        ended = shifts.from_instant(time, curve.past, curve.start)
        signal = signal + ModeSum.of(time, curve.past, 0) - ended
    if time.discrete:
        signal = restarting.extras_from_zero(sequences.since(signal, 0))
    else:
        signal = restarting.extras_from_zero(signal)
        signal = shifts.since(signal, 0, [delay for delay in signal.pieces if not delay or _is_past(delay)])
        signal = replace(signal, impulses={k: w for k, w in signal.impulses.items() if not _is_past(k[0])})
    return sympy.Add(_of_modes(signal), *(_of_extra(time, part, x, curve.variable) for part in signal.extras))


def times_power(time: Time, fraction: Vandermonde, power: int) -> Vandermonde:
    """The fraction N/P, multiplied by x^power."""
    zeros = [(Factor(time, poly.X), -power)] if power < 0 else []
    return fraction * Vandermonde(zeros, poly.shift(poly.ONE, max(power, 0)))


def terms(part: Delayed) -> list[Delayed]:
    """A system's partial fractions, each as a system of its own. A conjugate pair's are real."""
    signal = part.signal
    found = list(convolution.components(replace(signal, pieces={})))
    for block in (one for group in signal.pieces.values() for whole in group for one in whole.split()):
        top, own = Vandermonde.of(block).numerator, []
        for count in range(len(block.weights), 0, -1):
            top, rest = poly.long_division(top, block.factor.poly)
            own += [replace(part, system=Vandermonde(((block.factor, count),), rest))] * bool(rest)
        found += reversed(own)
    return found


def of_system(part: Delayed) -> Any:
    """The transform of a system's solution in SymPy, as it stands."""
    return Transform(part.time, {part.delay - part.time.lag: part.system}).expr()


def echo(time: Time, period: Scalar) -> Any:
    """What divides the transform of one period, to repeat it. A period of 0 repeats nothing."""
    return 1 - _delay(time, to_sympy(period), variable(time, frozenset())) if period else 1


def _of_modes(signal: ModeSum) -> Any:
    return Transform.of(signal.time, convolution.by_delay(signal)).expr()


def _of_extra(time: Time, part: Extra, x: Any, letter: str) -> Any:
    if isinstance(part, Periodic):
        return _of_modes(part.pulse.delayed(part.onset)) / echo(time, part.period)
    t = sympy.Symbol(letter)
    integrand = part.source.subs(TAU, t) * _delay(time, t, x)
    source = definite.of(integrand, t, to_sympy(part.onset), sympy.oo, time.discrete)
    return source * _of_modes(ModeSum(time, {0: part.kernel})) if part.kernel else source


def _is_past(instant: Scalar) -> bool:
    return exact.signs(instant) == {-1}


def lowest_terms(time: Time, fraction: Vandermonde) -> Vandermonde:
    if not fraction.numerator:
        return Vandermonde((), ())
    joined, top, common = roots.join(fraction.roots), fraction.numerator, poly.ONE
    for factor, count in joined:
        for _ in range(count):
            if len(shared := _shared_factor(factor.poly, top)) == 1:
                break
            top, common = poly.quotient(top, shared), poly.multiply(common, shared)
    if len(common) == 1:
        return replace(fraction, roots=joined)
    return Vandermonde(roots.roots_of(time, poly.quotient(fraction.polynomial, common)), top)


def _shared_factor(factor: Poly, top: Poly) -> Poly:
    """Their gcd. Dividing by a constant such as e^√5 - 1 is slow, so a quadratic's resultant comes first."""
    rest = poly.remainder(top, factor)
    if len(rest) == 2 and len(factor) == 3:
        (a, b), (c, d, _) = rest, factor
        if a * a - a * b * d + b * b * c:
            return poly.ONE
    return poly.ONE if len(rest) == 1 else poly.gcd(factor, rest)


def variable(time: Time, taken: frozenset[str]) -> Any:
    letter = "z" if time.discrete else "s"
    if letter in taken:
        raise EquationError(
            f"{letter} is the variable of the transform. Give the parameter {letter} another name."
        )
    return sympy.Symbol(letter)


def _delay(time: Time, delay: Any, x: Any) -> Any:
    return x**-delay if time.discrete else sympy.exp(-delay * x)


def floats(p: Poly) -> NDArray[Any]:
    """Its coefficients as NumPy takes them, with the highest power first."""
    numbers = np.array([complex(exact.approximate(c)) for c in reversed(p)])
    return numbers if numbers.imag.any() else numbers.real
