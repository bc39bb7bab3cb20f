"""A slider's range and notches.

A browser's slider snaps to its notches as soon as it is shown, so the typed value must be one of
them. Zero and the round numbers should be too, or no drag could land on a critical value.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from expconv_nb.plots.rounding import round_up
from expconv_nb.plots.scene import Freedom

_FEWEST_NOTCHES, _MOST_NOTCHES = 80, 1000


@dataclass(frozen=True)
class Track:
    key: str
    low: Fraction
    high: Fraction
    step: Fraction
    value: Fraction
    counts: bool = False  # whether it only takes whole numbers

    def exact(self, position: float) -> Fraction:
        """The number that a slider's position means, without the browser's rounding error."""
        notch = self.value + self.step * round((Fraction(position) - self.value) / self.step)
        return notch if abs(position - notch) < 1e-7 * self.step else _simplest(position)

    def through(self, value: float) -> Track:
        """This track, made long and fine enough to hold another value."""
        reach = round_up(1.5 * abs(value)) if value else 0
        low = float(self.low) if value >= self.low else -reach if value < 0 else 0
        high = float(self.high) if value <= self.high else reach if value > 0 else 0
        track = lay(self.key, value, low, high)
        return whole(track) if self.counts else track

    def floats(self) -> dict[str, str | float]:
        return {
            "key": self.key,
            **{name: float(getattr(self, name)) for name in ("low", "high", "step", "value")},
        }


def lay(key: str, value: float, low: float, high: float) -> Track:
    """
    >>> lay("c", 0.2, 0, 4).step, lay("y(0)", 1 / 3, -2, 2).step
    (Fraction(1, 20), Fraction(1, 30))
    """
    start, first, last = _simplest(value), _simplest(min(low, value)), _simplest(max(high, value))
    span = last - first
    step = _common_measure(start, first, last, Fraction(10) ** math.floor(math.log10(span / 10) + 1e-9))
    if span / step <= _MOST_NOTCHES:
        step /= next(parts for parts in (1, 2, 5, 10) if parts * span / step >= _FEWEST_NOTCHES)
        return Track(key, first, last, step, start)
    # No round step leads to this value, so the notches are fractions of the value itself.
    step = abs(start) / math.ceil(100 * abs(start) / span) if start else span / 100
    return Track(key, math.ceil(first / step) * step, last, step, start)


def for_freedom(freedom: Freedom) -> Track:
    reach = round_up(max(1.5 * abs(freedom.start), freedom.reach))
    return lay(freedom.key, freedom.start, -reach, reach)


def for_parameter(name: str, value: float, typed: tuple[float, float] | None) -> Track:
    """Without a typed range a parameter keeps its sign, as a mass or a resistance must."""
    if typed and typed[0] < typed[1]:
        return lay(name, value, *typed)
    if not value:
        return lay(name, value, -1, 1)
    return lay(name, value, *sorted([0, math.copysign(round_up(2.5 * abs(value)), value)]))


def whole(track: Track) -> Track:
    """For a parameter that only takes integers."""
    low, high, value = math.ceil(track.low), math.floor(track.high), round(track.value)
    return Track(
        track.key, Fraction(min(low, value)), Fraction(max(high, value)), Fraction(1), Fraction(value), True
    )


def _simplest(value: float) -> Fraction:
    fraction = Fraction(value).limit_denominator(1000)
    return fraction if float(fraction) == value else Fraction(repr(float(value)))


def _common_measure(*numbers: Fraction) -> Fraction:
    denominator = math.lcm(*(number.denominator for number in numbers))
    return Fraction(math.gcd(*(int(number * denominator) for number in numbers)), denominator)
