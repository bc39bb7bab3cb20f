"""An input as it was typed, for all time: closed under sums, products, derivatives and shifts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import HALF, Scalar, to_sympy
from expconv_nb.method.signals import Impulse
from expconv_nb.method.time import Time
from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals import calculus
from expconv_nb.signals.cycles import Cycle
from expconv_nb.signals.ordering import Ordering


class Wave(NamedTuple):
    """t^power · G(t) · cos(frequency·t + phase) · other(t) · step(t - onset).

    The phase stays unexpanded, so that sin(t - 2) step(t - 2) never meets sin 2.
    """

    growth: Scalar
    power: int = 0
    frequency: Scalar = 0
    phase: Scalar = 0
    sine: bool = False  # sin in place of cos
    onset: Scalar | None = None  # None for all time
    other: Any = None  # a SymPy expression in TAU; or a Cycle, which then has no other factor but the step


_LINES = {steady: (Wave(steady), Wave(steady, 1)) for steady in (0, 1)}
Weighted = Iterable[tuple[Wave, Scalar]]


@dataclass(frozen=True, eq=False)
class Forcing:
    time: Time
    ordering: Ordering
    waves: dict[Wave, Scalar] = field(default_factory=dict)
    impulses: dict[Impulse, Scalar] = field(default_factory=dict)

    def new(self, waves: Weighted = (), impulses: Iterable[tuple[Impulse, Scalar]] = ()) -> Forcing:
        """Another input in the same problem, with like terms collected."""
        sums: dict[Wave, Scalar] = {}
        for wave, weight in waves:
            if wave.frequency or wave.phase or wave.sine:
                wave, weight = _normalized(wave, weight)
            sums[wave] = sums[wave] + weight if wave in sums else weight
        kicks: dict[Impulse, Scalar] = {}
        for impulse, weight in impulses:
            kicks[impulse] = kicks.get(impulse, 0) + weight
        limits.check(len(sums) + len(kicks), limits.INPUT_TERMS, "terms in an input")
        return Forcing(
            self.time,
            self.ordering,
            {k: w for k, w in sums.items() if w},
            {k: w for k, w in kicks.items() if w},
        )

    def single(self, weight: Scalar = 1, **parts: Any) -> Forcing:
        """An input of one wave; with no `parts`, a constant."""
        wave = Wave(parts.pop("growth", self.time.steady), **parts)
        if wave.frequency or wave.phase or wave.sine:
            wave, weight = _normalized(wave, weight)
        return Forcing(self.time, self.ordering, {wave: weight} if weight else {}, {})

    def __bool__(self) -> bool:
        return bool(self.waves or self.impulses)

    def __add__(self, other: Forcing) -> Forcing:
        if not (self and other):
            return self or other
        return self.new(
            [*self.waves.items(), *other.waves.items()], [*self.impulses.items(), *other.impulses.items()]
        )

    def scaled(self, by: Scalar) -> Forcing:
        if not self or by == 1:
            return self
        waves = {wave: w * by for wave, w in self.waves.items()} if by else {}
        return Forcing(
            self.time, self.ordering, waves, {k: w * by for k, w in self.impulses.items()} if by else {}
        )

    def __mul__(self, other: Forcing) -> Forcing:
        limits.check(len(self.waves) * len(other.waves) / 25, limits.INPUT_TERMS, "terms in an input")
        waves = (
            (wave, x * y * share)
            for a, x in self.waves.items()
            for b, y in other.waves.items()
            for wave, share in self._product(a, b)
        )
        kicks = [*self._sifted(other.impulses), *other._sifted(self.impulses)]
        for (a, _), x in self.impulses.items():
            for (b, _), y in other.impulses.items():
                if not self.ordering.compare(a, b):
                    if not self.time.discrete:
                        raise EquationError("A product of two impulses at one instant has no meaning.")
                    kicks.append(((a, 0), x * y))
        return self.new(waves, kicks)

    def _product(self, a: Wave, b: Wave) -> Iterator[tuple[Wave, Scalar]]:
        limits.check(a.power + b.power, limits.ORDER, "for the degree of a polynomial")
        onset = b.onset if a.onset is None else a.onset
        if a.onset is not None and b.onset is not None and self.ordering.compare(a.onset, b.onset) < 0:
            onset = b.onset
        for periodic, plain in ((a, b), (b, a)):
            cycle = periodic.other
            if (
                isinstance(cycle, Cycle)
                and isinstance(plain.other, Cycle)
                and (both := cycle.times(plain.other))
            ):
                yield periodic._replace(onset=onset, other=both), 1
                return
            if isinstance(cycle, Cycle) and self._repeats(plain, cycle.period):
                factor = self.new([(plain._replace(onset=None), 1)]).advanced(cycle.origin)
                same = plain._replace(onset=None) == Wave(self.time.steady)
                yield (
                    periodic._replace(
                        onset=onset,
                        other=cycle if same else replace(cycle, pulse=cycle.pulse * factor, formula=None),
                    ),
                    1,
                )
                return
        others = [_as_sympy(wave.other) for wave in (a, b) if wave.other is not None]
        other = sympy.Mul(*others) if others else None
        growth, power = self.time.combine(a.growth, b.growth), a.power + b.power
        if not (a.frequency and b.frequency):
            wave = a if a.frequency else b
            yield Wave(growth, power, wave.frequency, wave.phase, wave.sine, onset, other), 1
            return
        sine = a.sine != b.sine
        plus = Wave(growth, power, a.frequency + b.frequency, a.phase + b.phase, sine, onset, other)
        minus = Wave(growth, power, a.frequency - b.frequency, a.phase - b.phase, sine, onset, other)
        yield plus, -HALF if a.sine and b.sine else HALF
        yield minus, -HALF if b.sine and not a.sine else HALF

    def _repeats(self, wave: Wave, period: Scalar) -> bool:
        """Whether a wave, but for its step, is the same after this time."""
        if wave.power or wave.other is not None:
            return False
        turn = wave.frequency * period
        return not exact.sin(turn) and not self.time.grow(wave.growth, period) * exact.cos(turn) - 1

    def _sifted(self, impulses: dict[Impulse, Scalar]) -> Iterator[tuple[Impulse, Scalar]]:
        """The product of these waves with impulses and their derivatives."""
        for (instant, order), weight in impulses.items():
            smooth = replace(self, impulses={})
            for j in range(order + 1):
                if not self.time.discrete and smooth.at(instant) - smooth.at(instant, before=True):
                    raise EquationError(
                        "An impulse times a jump at the same instant is ambiguous. Leave out the step."
                    )
                yield (instant, order - j), weight * (-1) ** j * math.comb(order, j) * smooth.at(instant)
                smooth = replace(smooth.derivative(), impulses={}) if j < order else smooth

    def at(self, point: Scalar, before: bool = False) -> Scalar:
        """The value just after `point`, or just before it."""
        total: Scalar = self.impulses.get((point, 0), 0) if self.time.discrete else 0
        for wave, weight in self.waves.items():
            if wave.onset is None or self.ordering.compare(wave.onset, point) < (0 if before else 1):
                value = (exact.sin if wave.sine else exact.cos)(wave.frequency * point + wave.phase)
                if isinstance(wave.other, Cycle):
                    value *= wave.other.at(point, before)
                elif wave.other is not None:
                    value *= exact.from_sympy(wave.other.subs(TAU, to_sympy(point)))
                total += weight * value * exact.power(point, wave.power) * self.time.grow(wave.growth, point)
        return total

    def derivative(self) -> Forcing:
        """The derivative, in continuous time. Each jump gives an impulse."""
        waves: list[tuple[Wave, Scalar]] = []
        kicks = [((instant, order + 1), weight) for (instant, order), weight in self.impulses.items()]
        for wave, weight in self.waves.items():
            waves.append((wave, weight * wave.growth))
            if wave.power:
                waves.append((wave._replace(power=wave.power - 1), weight * wave.power))
            if wave.frequency:
                waves.append(
                    (wave._replace(sine=not wave.sine), weight * wave.frequency * (1 if wave.sine else -1))
                )
            periodic = isinstance(wave.other, Cycle)
            if wave.other is not None:
                slope = wave.other.derivative() if periodic else _smooth_slope(wave.other)
                waves.append((wave._replace(other=slope), weight))
            if wave.onset is not None:  # a cycle's own jump at the onset is in its slope already
                ungated = self.new([(wave._replace(onset=None), weight)])
                kicks.append(((wave.onset, 0), ungated.at(wave.onset, before=periodic)))
        return self.new(waves, kicks)

    def advanced(self, by: Scalar) -> Forcing:
        """The input x(t + by)."""
        if not by:
            return self
        waves = []
        for wave, weight in self.waves.items():
            moved = wave._replace(
                phase=wave.phase + wave.frequency * by,
                onset=None if wave.onset is None else wave.onset - by,
                other=None if wave.other is None else _advanced(wave.other, by),
            )
            weight = weight * self.time.grow(wave.growth, by)
            for j in range(wave.power + 1):
                share = math.comb(wave.power, j) * exact.integer_power(by, wave.power - j)
                waves.append((moved._replace(power=j), weight * share))
        return self.new(waves, (((at - by, order), w) for (at, order), w in self.impulses.items()))

    def switched_on(self, instant: Scalar) -> Forcing:
        """This input from `instant` on, and zero before it."""
        compare = self.ordering.compare
        waves = (
            (
                wave._replace(onset=instant)
                if wave.onset is None or compare(instant, wave.onset) > 0
                else wave,
                w,
            )
            for wave, w in self.waves.items()
        )
        return self.new(waves, (item for item in self.impulses.items() if compare(instant, item[0][0]) <= 0))

    @property
    def endless(self) -> Forcing:
        """The terms with no step: what it is in the far past."""
        return self.new((wave, w) for wave, w in self.waves.items() if wave.onset is None)

    @property
    def lasting(self) -> Forcing:
        """What it is once every step has switched."""
        return self.new((wave._replace(onset=None), w) for wave, w in self.waves.items())

    @property
    def onsets(self) -> list[Scalar]:
        """The instants of its steps and impulses."""
        return [wave.onset for wave in self.waves if wave.onset is not None] + [at for at, _ in self.impulses]

    def with_steps(self) -> Forcing:
        """This input with a step at 0 on each term that has none."""
        waves = (
            (wave._replace(onset=0) if wave.onset is None else wave, w) for wave, w in self.waves.items()
        )
        return self.new(waves, self.impulses.items())

    @property
    def ends_by_zero(self) -> bool:
        """Whether a term was typed for the past, as in e^(-|t|) or 2^n step(-n)."""
        remaining = self.endless.waves
        for wave, weight in self.waves.items():
            ungated = wave._replace(onset=None)
            if (
                wave.onset is not None
                and ungated in remaining
                and exact.signs(wave.onset - self.time.lag) <= {-1, 0}
            ):
                remaining[ungated] += weight
        return not all(remaining.values())

    def between(self, first: Scalar, end: Scalar) -> Forcing:
        """This input on [first, end), and zero elsewhere."""
        return self.switched_on(first) + self.switched_on(end).scaled(-1)

    def repeated(self, period: Scalar, origin: Scalar = 0, formula: Any = None) -> Forcing:
        """What this input is for one period from `origin`, again and again. `formula` is that in SymPy."""
        if self.ordering.compare(0, period) >= 0 or (self.time.discrete and not isinstance(period, int)):
            kind = "whole number" if self.time.discrete else "number"
            raise EquationError(f"A period must be a positive {kind}.")
        pulse = self.advanced(origin).between(0, period)
        if self.time.discrete and isinstance(period, int):
            limits.check(period, limits.INPUT_TERMS, "samples in a period")
            pulse = self.new(impulses=[((k, 0), pulse.at(k)) for k in range(period)])
        formula = None if formula is None else formula.subs(TAU, TAU + to_sympy(origin))
        return self.single(other=Cycle(pulse, period, origin, formula)) if pulse else pulse

    def as_line(self) -> tuple[Scalar, Scalar] | None:
        """The pair (a, b), if this input is a·t + b; else None."""
        level, ramp = _LINES[self.time.steady]
        if self.impulses or not self.waves.keys() <= {level, ramp}:
            return None
        return self.waves.get(ramp, 0), self.waves.get(level, 0)

    def expr(self) -> Any:
        """Its formula in SymPy, as a function of TAU."""
        if self.impulses and not self.time.discrete:
            raise EquationError("An impulse can be multiplied and added, but not put inside a function.")
        addends = [
            to_sympy(w) * sympy.KroneckerDelta(TAU, to_sympy(at)) for (at, _), w in self.impulses.items()
        ]
        for wave, weight in self.waves.items():
            growth = to_sympy(wave.growth)
            addends.append(
                to_sympy(weight)
                * TAU**wave.power
                * (growth**TAU if self.time.discrete else sympy.exp(growth * TAU))
                * (sympy.sin if wave.sine else sympy.cos)(
                    to_sympy(wave.frequency) * TAU + to_sympy(wave.phase)
                )
                * (1 if wave.other is None else _as_sympy(wave.other))
                * (1 if wave.onset is None else sympy.Heaviside(TAU - to_sympy(wave.onset), 1))
            )
        return sympy.Add(*addends)


def _normalized(wave: Wave, weight: Scalar) -> tuple[Wave, Scalar]:
    if not wave.frequency:
        constant = (exact.sin if wave.sine else exact.cos)(wave.phase)
        return wave._replace(phase=0, sine=False), weight * constant
    if exact.looks_negative(wave.frequency):
        return wave._replace(frequency=-wave.frequency, phase=-wave.phase), -weight if wave.sine else weight
    return wave, weight


def _as_sympy(other: Any) -> Any:
    return other.expr() if isinstance(other, Cycle) else other


def _advanced(other: Any, by: Scalar) -> Any:
    return other.advanced(by) if isinstance(other, Cycle) else other.subs(TAU, TAU + to_sympy(by))


def _smooth_slope(other: Any) -> Any:
    slope = calculus.slope_of(other)
    if (
        slope.has(sympy.DiracDelta, sympy.Derivative, sympy.Subs, sympy.polygamma)
        or sympy.count_ops(slope) > 500
    ):
        raise EquationError("This input cannot be differentiated here. Write out its derivative.")
    return slope
