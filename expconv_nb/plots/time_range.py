"""How much time to show, judged from the roots and the times at which something happens."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from expconv_nb.plots.rounding import FINE, round_up

_LEAST_SAMPLES = 12
_MOST_CYCLES = 120


@dataclass(frozen=True)
class Rate:
    """The modes t^j e^(st) for j below `count`. A discrete root r has s = log r."""

    s: complex
    count: int = 1

    @classmethod
    def of(cls, root: complex, count: int, discrete: bool) -> Rate:
        if not discrete:
            return cls(root, count)
        s = cmath.log(root) if root else complex(-5)  # a zero root is gone in one step
        # Rounding moves a root off the unit circle, which must not pass for a very slow decay.
        return cls(s if abs(s.real) > 1e-15 else 1j * s.imag, count)

    @property
    def life(self) -> float:
        """The time it takes to fall to about a hundredth."""
        return (3.3 + 1.7 * self.count) / -self.s.real if self.s.real < 0 else math.inf

    @property
    def period(self) -> float:
        return 2 * math.pi / abs(self.s.imag) if self.s.imag else math.inf


def duration(rates: Sequence[Rate], last_event: float, discrete: bool) -> float:
    """A round length of time that shows what the solution does, up to and after its last event."""
    wishes = [*map(_wish, rates), *_beats(rates)]
    span = max(wishes, default=0) or 0.5 * last_event or 5.0
    span = min([span, *map(_limit, rates), 1e299])
    if discrete:
        span = max(span, min(_LEAST_SAMPLES, 2.5 * span), 8, sum(rate.count for rate in rates) + 3)
    total = round_up(0.97 * (last_event + max(span, 0.15 * last_event)), FINE)
    return float(math.ceil(total)) if discrete else total


def _wish(rate: Rate) -> float:
    """How long it takes to see this mode decay, grow or repeat."""
    if not rate.s:
        return 0
    if rate.s.real < 0:
        # A mode that rings on says all it has to say in fewer cycles than it lives.
        return min(rate.life, max(20 * rate.period, min(rate.life / 5, 60 * rate.period)))
    if rate.s.imag:
        return (1 + 2 * rate.count) * rate.period
    return 2 / rate.s.real


def _beats(rates: Sequence[Rate]) -> Iterator[float]:
    """The times that close frequencies take to drift out of step and back."""
    for a, b in combinations([rate for rate in rates if rate.s.imag], 2):
        gap = abs(abs(a.s.imag) - abs(b.s.imag))
        if 0 < gap < 0.35 * abs(a.s.imag):
            yield min(3 * math.pi / gap, a.life, b.life, 40 * a.period)


def _limit(rate: Rate) -> float:
    """How long before this mode dwarfs its own beginning, or blurs into a band."""
    growth = (7 if rate.s.imag else 4) / rate.s.real if rate.s.real > 0 else math.inf
    blur = _MOST_CYCLES * rate.period
    return min(growth, blur if rate.life > blur else math.inf)
