"""The time axis for some signals: its length, its jumps, and where a singularity cuts it short."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from expconv_nb.errors import EquationError
from expconv_nb.numeric import sampling
from expconv_nb.numeric.panels import Singularity
from expconv_nb.plots import time_axis, time_range
from expconv_nb.plots.spectrum import LARGEST, number
from expconv_nb.plots.time_axis import Axis
from expconv_nb.plots.time_range import Rate
from expconv_nb.signals.curves import Curve


@dataclass(frozen=True)
class Timing:
    curves: Sequence[Curve]
    rates: Sequence[Rate]
    boundary: float | None = None  # the far end of a boundary-value problem

    @property
    def start(self) -> float:
        return max(number(curve.start).real for curve in self.curves)

    @property
    def discrete(self) -> bool:
        return self.curves[0].signal.time.discrete

    @property
    def events(self) -> list[float]:
        signals = [curve.signal for curve in self.curves]
        edges = [
            edge
            for signal in signals
            for part in signal.integrals
            for edge in sampling.breakpoints(part.source)
        ]
        return [*map(float, edges), *(number(onset).real for signal in signals for onset in signal.onsets)]

    @property
    def natural(self) -> float:
        """The length of time that suits these signals."""
        if self.boundary is not None:
            return self.boundary - self.start
        return time_range.duration(self.rates, max([self.start, *self.events]) - self.start, self.discrete)

    def until(self, end: float) -> float:
        """The length of time that reaches `end`."""
        with suppress(TypeError, ValueError, OverflowError):
            if self.start < float(end) < LARGEST:
                return float(end) - self.start
        raise EquationError(f"The plot starts at {self._at(self.start)}, so until must be a later number.")

    def axis(self, span: float) -> Axis:
        start, end, warning = self.start, self.start + span, ""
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
            axis = time_axis.continuous_axis(start, end, self.rates, self.events)
        return replace(axis, warning=warning or axis.warning)

    def _at(self, time: float) -> str:
        return f"{self.curves[0].variable} = {time:g}"

    def _singularity(self, end: float) -> float | None:
        try:
            for curve in self.curves:
                if curve.signal.integrals:
                    curve(np.array([math.ceil(end) if self.discrete else end], float))
        except Singularity as error:
            if error.place <= self.start:
                raise
            return error.place
        return None
