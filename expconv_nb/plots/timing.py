"""The time axis for some signals: its length, its jumps, and where a singularity cuts it short."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from expconv_nb.errors import EquationError
from expconv_nb.method.blocks import Block
from expconv_nb.numeric import sampling
from expconv_nb.numeric.panels import Singularity
from expconv_nb.plots import periods, time_axis, time_range
from expconv_nb.plots.rounding import FINE, round_up
from expconv_nb.plots.spectrum import LARGEST, number, roots_of, values_of
from expconv_nb.plots.time_axis import Axis
from expconv_nb.plots.time_range import Rate
from expconv_nb.signals import periodic, shifts
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic

_STRETCH = 6  # times the range that suits a signal, past which its modes can't be made out


@dataclass(frozen=True)
class Timing:
    curves: Sequence[Curve]
    rates: Sequence[Rate]
    boundary: float | None = None  # the far end of a boundary-value problem

    @property
    def discrete(self) -> bool:
        return self.curves[0].signal.time.discrete

    @cached_property
    def _origin(self) -> float:
        """The time from which all curves are known; or, if each is known throughout, the first start."""
        starts = [number(curve.start).real for curve in self.curves]
        return min(starts) if all(curve.causal for curve in self.curves) else max(starts)

    @cached_property
    def start(self) -> float:
        """The start of the axis, which is far enough back to show the past of a two-sided signal."""
        mirrored = [block for curve in self.curves for block in shifts.mirrored(curve.past)]
        return self._origin - (
            time_range.duration(self._rates(mirrored), 0, self.discrete) if mirrored else 0
        )

    @cached_property
    def _periodic(self) -> list[Periodic]:
        return [part for curve in self.curves for part in periodic.apart(curve.signal)[1]]

    @property
    def _cycles(self) -> list[Rate]:
        """A periodic part takes as long to show as a sinusoid of its period."""
        return [Rate(2j * math.pi / number(part.period).real) for part in self._periodic]

    @cached_property
    def _events(self) -> list[float]:
        """The times of the jumps and onsets that happen only once."""
        signals = [curve.signal for curve in self.curves]
        sources = (part.source for signal in signals for part in periodic.apart(signal)[0].extras)
        onsets = [onset for signal in signals for onset in signal.onsets]
        onsets += [curve.start for curve in self.curves if curve.past]
        edges = (float(edge) for source in sources for edge in sampling.breakpoints(source))
        return [*edges, *(number(onset).real for onset in onsets)]

    def _rates(self, blocks: Iterable[Block]) -> list[Rate]:
        return [Rate.of(value, count, self.discrete) for value, count in values_of(roots_of(blocks))]

    @property
    def natural(self) -> float:
        """The length of time that suits these signals."""
        if self.boundary is not None:
            return self.boundary - self.start
        rates = self.rates
        if any(curve.past for curve in self.curves):  # the roots of a past say nothing of what follows it
            rates = self._rates(b for curve in self.curves for b in shifts.tail(curve.signal, curve.start))
        last = max([self.start, *self._events]) - self.start
        return time_range.duration([*rates, *self._cycles], last, self.discrete)

    def holding(self, times: Iterable[float | None]) -> float:
        """The length that suits these signals, grown to show each time that would not squash them."""
        span, lengths = self.natural, [1.1 * (time - self.start) for time in times if time is not None]
        has_scale = self._periodic or any(rate.s for rate in self.rates)
        most = span if self.boundary is not None else _STRETCH * span if has_scale else LARGEST / 10
        if (longest := max((length for length in lengths if length <= most), default=0)) <= span:
            return span
        return float(math.ceil(round_up(longest, FINE))) if self.discrete else round_up(longest, FINE)

    def until(self, end: float) -> float:
        """The length of time that reaches `end`."""
        with suppress(TypeError, ValueError, OverflowError):
            if self.start < float(end) < LARGEST:
                return float(end) - self.start
        raise EquationError(f"The plot starts at {self._at(self.start)}, so until must be a later number.")

    def axis(self, span: float, start: float | None = None) -> Axis:
        start = self.start if start is None else start
        end, warning = start + span, ""
        if not max(1e-11 * abs(start), 1 / LARGEST) < span < LARGEST:
            raise EquationError(
                f"There is no plot, since a range of {span:g} from {self._at(start)} is beyond floating "
                "point. Try other units, or start nearer 0."
            )
        if (stop := self._singularity(end)) is not None:
            end = stop - 1 if self.discrete else start + 0.98 * (stop - start)
            warning = f"The input has no value at {self._at(stop)}, so the solution ends there."
        if self.discrete:
            axis = time_axis.discrete_axis(start, max(end, start if warning else start + 1))
        else:
            parts = self._periodic
            shapes = self._rates(b for part in parts for group in part.shape.pieces.values() for b in group)
            repeated = [t for p in parts for at in {0, *p.shape.onsets} for t in periods.repeats(p, at, end)]
            rates = [*self.rates, *shapes, *self._cycles]
            axis = time_axis.continuous_axis(start, end, rates, [*self._events, *repeated])
            if any(periods.is_crowded(part, end) for part in parts):
                warning = warning or "There are too many periods to draw each truly; try a shorter range."
        return replace(axis, warning=warning or axis.warning)

    def _at(self, time: float) -> str:
        return f"{self.curves[0].variable} = {time:g}"

    def _singularity(self, end: float) -> float | None:
        try:
            for curve in self.curves:
                if curve.signal.extras:
                    curve(np.array([math.ceil(end) if self.discrete else end], float))
        except Singularity as error:
            if error.place <= self.start:
                raise
            return error.place
        return None
