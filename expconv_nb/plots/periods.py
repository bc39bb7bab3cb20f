"""The times at which a periodic signal jumps, turns a corner or has an impulse."""

from __future__ import annotations

import math

from expconv_nb.exact import Scalar
from expconv_nb.plots.spectrum import number
from expconv_nb.signals.periodic import Periodic

_MOST_EVENTS = 1000  # past which they could not be told apart on a screen


def is_crowded(part: Periodic, end: float) -> bool:
    return _count(part, end) * len(part.shape.onsets) > _MOST_EVENTS


def repeats(part: Periodic, offset: Scalar, end: float) -> list[float]:
    """This place in each period that starts by `end`. Each is rounded once, so equal times stay equal."""
    count = 0 if is_crowded(part, end) else _count(part, end)
    return [number(part.onset + n * part.period + offset).real for n in range(count)]


def _count(part: Periodic, end: float) -> int:
    return 1 + math.floor(min(1e18, (end - number(part.onset).real) / number(part.period).real + 1e-9))
