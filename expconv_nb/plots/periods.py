"""A periodic signal for a plot: when it jumps, turns a corner or has an impulse, and its values."""

from __future__ import annotations

import math

import numpy as np

from expconv_nb.exact import Scalar
from expconv_nb.numeric.repetition import Repetition
from expconv_nb.plots.scene import Numbers, Reals
from expconv_nb.plots.spectrum import number
from expconv_nb.signals import periodic
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic

_MOST_EVENTS = 1000  # past which they could not be told apart on a screen
_MOST_CANCELLED = 1e5


def is_crowded(part: Periodic, end: float) -> bool:
    return _count(part, end) * len(part.shape.onsets) > _MOST_EVENTS


def repeats(part: Periodic, offset: Scalar, end: float) -> list[float]:
    """The time of this offset in each period up to `end`. Each is rounded once, so equal times stay equal."""
    count = 0 if is_crowded(part, end) else _count(part, end)
    return [number(part.onset + n * part.period + offset).real for n in range(count)]


def values(curve: Curve, points: Reals) -> Numbers:
    """A curve's values, in floats by parts unless they cancel: 11 digits are slow to get beside a jump."""
    rest, repeating = periodic.apart(curve.signal)
    if not repeating:
        return np.asarray(curve(points))
    parts = [
        curve.of(rest)(points),
        *(Repetition(p.shape, p.period, p.onset).roughly(points)[0] for p in repeating),
    ]
    total: Numbers = np.sum(parts, axis=0)
    if np.abs(parts).max() <= _MOST_CANCELLED * np.abs(total).max():
        return total
    return np.asarray(curve(points))


def _count(part: Periodic, end: float) -> int:
    return 1 + math.floor(min(1e18, (end - number(part.onset).real) / number(part.period).real + 1e-9))
