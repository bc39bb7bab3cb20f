"""A periodic factor in an input, for all time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import sympy

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, to_sympy
from expconv_nb.numeric.integrals import TAU

if TYPE_CHECKING:
    from expconv_nb.signals.forcing import Forcing

MOST_PERIODS = 64  # that are written out, to make one longer period


def within_period(elapsed: Scalar, period: Scalar) -> Scalar:
    """`elapsed` less a whole number of periods, so that it lies in [0, period)."""
    count = exact.divide(elapsed, period)
    if isinstance(count, int | Fraction):
        return elapsed - math.floor(count) * period
    if names := exact.symbols(count):
        raise EquationError(f"Where in its period the input stands depends on {min(names)}. Give it a value.")
    whole_bits = int(abs(exact.approximate(count))).bit_length()
    digits = exact.approximate(count, whole_bits + 64).real
    nearest = int(digits.context.nint(digits))
    return elapsed - (nearest - (exact.sign(count - nearest) < 0)) * period


def common_period(periods: Sequence[Scalar]) -> Scalar | None:
    """The shortest common period, if it holds only a few of each; else None."""
    ratios = [exact.divide(period, periods[0]) for period in periods]
    rational = [ratio for ratio in ratios if isinstance(ratio, int | Fraction)]
    count = math.lcm(*(ratio.numerator for ratio in rational))
    return count * periods[0] if rational == ratios and count <= MOST_PERIODS * min(rational) else None


def unbounded(pulse: Forcing, period: Scalar) -> Forcing:
    """A pulse without the steps at the two ends of its period."""
    waves = ((w._replace(onset=w.onset or None), c) for w, c in pulse.waves.items() if w.onset != period)
    return pulse.new(waves, pulse.impulses.items())


@dataclass(frozen=True, eq=False)
class Cycle:
    pulse: Forcing  # one period, in the time since `origin`; it is zero outside [0, period)
    period: Scalar
    origin: Scalar = 0
    formula: Any = None  # in SymPy, in the time since `origin`, where it has one as plain as |sin t|

    def at(self, point: Scalar, before: bool) -> Scalar:
        phase = within_period(point - self.origin, self.period)
        return self.pulse.at(self.period if before and not phase else phase, before)

    def has_known_phase(self, instant: Scalar) -> bool:
        return not exact.symbols(exact.divide(instant - self.origin, self.period))

    def advanced(self, by: Scalar) -> Cycle:
        return replace(self, origin=self.origin - by)

    def derivative(self) -> Cycle:
        """The derivative, in which the jump that ends one period falls at the start of the next."""
        slope = self.pulse.derivative()
        kicks = (((at if at - self.period else 0, order), w) for (at, order), w in slope.impulses.items())
        return Cycle(slope.new(slope.waves.items(), kicks), self.period, self.origin)

    def pulse_from(self, instant: Scalar) -> Forcing:
        """The period that begins at `instant`, in the time since then."""
        phase = within_period(instant - self.origin, self.period)
        if not phase:
            return self.pulse
        return (self.pulse + self.pulse.advanced(-self.period)).advanced(phase).between(0, self.period)

    def stretch(self, instant: Scalar, length: Scalar) -> Forcing:
        """A whole number of periods that begin at `instant`, in the time since then."""
        pulse = total = self.pulse_from(instant)
        for count in range(1, exact.as_integer(exact.divide(length, self.period)) or 1):
            total += pulse.advanced(-count * self.period)
        return total

    def times(self, other: Cycle) -> Cycle | None:
        """The product, or None where the two have no short period in common."""
        period = common_period([self.period, other.period])
        if period is None or not other.has_known_phase(self.origin):
            return None
        return Cycle(
            self.stretch(self.origin, period) * other.stretch(self.origin, period), period, self.origin
        )

    def expr(self) -> Any:
        """Its formula in SymPy, as a function of TAU."""
        elapsed, period = TAU - to_sympy(self.origin), to_sympy(self.period)
        if self.formula is not None:
            return self.formula.subs(TAU, elapsed)
        return (
            unbounded(self.pulse, self.period)
            .expr()
            .subs(TAU, elapsed - period * sympy.floor(elapsed / period))
        )
