"""The periodic part of a signal. It is held over one period, so a late one costs no more than the first."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from expconv_nb import exact, limits
from expconv_nb.exact import Scalar
from expconv_nb.method import signals
from expconv_nb.method.signals import Extra, Impulse, ModeSum
from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals import shifts
from expconv_nb.signals.cycles import within_period
from expconv_nb.signals.expressions import Builder


@dataclass(frozen=True, eq=False)
class Periodic(Extra):
    """shape((t - onset) mod period), from `onset` on. A sequence's shape is its samples, as impulses."""

    shape: ModeSum  # everything in it starts within [0, period)
    period: Scalar
    onset: Scalar

    @classmethod
    def of(cls, signal: ModeSum, period: Scalar, onset: Scalar) -> Periodic:
        """The repetition of `signal` on [0, period). Nothing in it may start after that period's end."""
        if signal.time.discrete and isinstance(period, int):
            samples: dict[Impulse, Scalar] = {
                (k, 0): value for k in range(period) if (value := signal.sample(k))
            }
            return cls(ModeSum(signal.time, impulses=samples), period, onset)
        pieces = {delay: group for delay, group in signal.pieces.items() if delay - period}
        return cls(replace(signal, pieces=pieces), period, onset)

    @cached_property
    def source(self) -> Any:
        return Builder(self.shape.time).repeated(self, TAU)

    @property
    def kind(self) -> Hashable:
        return Periodic, self.onset, self.period

    def __add__(self, other: Periodic) -> Periodic:
        return replace(self, shape=self.shape + other.shape)

    def __bool__(self) -> bool:
        return bool(self.shape)

    def scaled(self, by: Scalar) -> Periodic:
        return replace(self, shape=self.shape.scaled(by))

    def delayed(self, by: Scalar) -> Periodic:
        return replace(self, onset=self.onset + by)

    @property
    def symbols(self) -> frozenset[str]:
        return self.shape.symbols | exact.symbols(self.period)

    @property
    def is_real(self) -> bool:
        return self.shape.is_real

    @cached_property
    def pulse(self) -> ModeSum:
        """One period from 0, and zero after it."""
        return self.shape - ModeSum.of(self.shape.time, shifts.tail(self.shape, self.period), self.period)

    def unrolled(self, count: int) -> ModeSum:
        """Its first periods, as modes and impulses."""
        limits.check(count * len(self.pulse.onsets), limits.INPUT_TERMS, "pieces in the periods of a signal")
        copies = (self.pulse.delayed(self.onset + n * self.period) for n in range(count))
        return signals.total(self.shape.time, copies)

    def restarted(self, onset: int) -> Periodic:
        """The same sequence, switched on at another index."""
        samples = {
            (within_period(k + self.onset - onset, self.period), 0): w
            for (k, _), w in self.shape.impulses.items()
        }
        return Periodic(replace(self.shape, impulses=samples), self.period, onset)


def apart(signal: ModeSum) -> tuple[ModeSum, list[Periodic]]:
    """All of a signal but its periodic parts, and those."""
    others = tuple(part for part in signal.extras if not isinstance(part, Periodic))
    return replace(signal, extras=others), [part for part in signal.extras if isinstance(part, Periodic)]
