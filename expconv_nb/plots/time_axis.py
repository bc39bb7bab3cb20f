"""The times at which to sample: round ones, closer together wherever a fast mode is alive."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from expconv_nb.plots.rounding import FINE, round_down, round_up
from expconv_nb.plots.time_range import Rate

_SAMPLES = 450
_MOST_SAMPLES = 16_000
_MOST_STEMS = 4_000
_FAST = 50  # a mode that needs less than this fraction of the axis can't be made out on it


@dataclass(frozen=True)
class Axis:
    times: NDArray[np.float64]  # a time at which a signal may jump is here twice
    close_up: float | None = None  # the end of a shorter range that shows the fastest mode
    warning: str = ""

    @property
    def probes(self) -> NDArray[np.float64]:
        """The times to evaluate at: just before and just after each jump, whichever way it was rounded."""
        probes, twice = self.times.copy(), np.flatnonzero(np.diff(self.times) == 0)
        nudge = 32 * np.spacing(np.maximum(np.abs(probes[twice]), abs(probes[0])))
        probes[twice] -= nudge
        probes[twice + 1] += nudge
        if not probes[0].is_integer():
            probes[0] += 4 * np.spacing(abs(probes[0]))
        return probes


def discrete_axis(start: float, end: float) -> Axis:
    stride = math.ceil((end - start) / _MOST_STEMS)
    warning = f"Only one sample in {stride:,} is drawn; a shorter range shows them all." if stride > 1 else ""
    return Axis(np.arange(start, end + 0.5, stride, dtype=float), warning=warning)


def continuous_axis(start: float, end: float, rates: Sequence[Rate], events: Sequence[float]) -> Axis:
    step = round_down((end - start) / _SAMPLES)
    jumps = sorted({event for event in events if start < event <= end})
    # For each finer step, how long it is needed: after an event, or, by a mode that grows, before the next.
    lives: dict[tuple[float, bool], float] = {}
    for rate in rates:
        if (fine := _step(rate)) < step:
            grows = rate.s.real > 0
            life = 2 * (replace(rate, s=-rate.s) if grows else rate).life
            lives[fine, grows] = max(lives.get((fine, grows), 0), life)
    stretches = [
        (max(event, following - life), following, fine)
        if grows
        else (event, min(event + life, following), fine)
        for event, following in zip([start, *jumps], [*jumps, end], strict=True)
        for (fine, grows), life in lives.items()
    ]
    thinning = max(1, sum((last - first) / fine for first, last, fine in stretches) / _MOST_SAMPLES)
    grids = [_multiples(first, last, round_up(fine * thinning)) for first, last, fine in stretches]
    times = np.unique(np.concatenate([_multiples(start, end, step), *grids]))
    # Finer grids repeat the coarser ones' times, and the events', but for rounding.
    fixed = np.array([start, *jumps, *jumps] + [end] * (end not in jumps))
    tolerance = 1e-13 * np.abs(times)
    keep = np.diff(times, prepend=-np.inf) > tolerance
    for time in np.unique(fixed):
        keep &= np.abs(times - time) > tolerance
    warning = "This oscillates too fast to be drawn truly over so long a range." if thinning > 3 else ""
    return Axis(np.sort(np.concatenate([times[keep], fixed])), _close_up(start, end, rates), warning)


def _step(rate: Rate) -> float:
    """A step that follows this mode smoothly."""
    speed = max(10 * abs(rate.s.real), 6 * abs(rate.s.imag))
    return round_down(1 / speed) if speed > 1e-300 else math.inf


def _multiples(first: float, last: float, step: float) -> NDArray[np.float64]:
    times = first + step * np.arange(math.ceil((last - first) / step), dtype=np.float64)
    return times[times < last]


def _close_up(start: float, end: float, rates: Sequence[Rate]) -> float | None:
    quickest = min((min(rate.life, 2 * rate.period) for rate in rates), default=math.inf)
    return start + 1.000001 * round_up(1.6 * quickest, FINE) if quickest < (end - start) / _FAST else None
