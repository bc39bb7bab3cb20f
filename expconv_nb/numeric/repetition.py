"""The numbers of a periodic signal, from those of one period."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, balls
from expconv_nb.exact.balls import Ball
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.evaluation import FEW, ROUNDING, Evaluator
from expconv_nb.numeric.sampling import Array

_MOST_PERIODS = 1e12  # past which a float cannot tell where in its period a point lies


class Repetition:
    """The values of shape((t - onset) mod period). A point within rounding of a jump is just after it."""

    def __init__(self, shape: ModeSum, period: Scalar, onset: Scalar) -> None:
        self._shape, self._exact = Evaluator(shape), (period, onset)
        self._period, self._start = (np.longdouble(str(exact.approximate(x, 80))) for x in self._exact)
        self._edges = [float(exact.approximate(delay)) for delay in shape.pieces]
        self._discrete = shape.time.discrete
        self.onset = float(self._start)

    def _place(self, points: Array) -> tuple[Array, Array]:
        """How many whole periods have passed, and the time since the last."""
        elapsed = points.astype(np.longdouble) - self._start
        slack = 0 if self._discrete else 3e-16 * (abs(points) + abs(self.onset))
        counts = np.floor((elapsed + slack) / self._period)
        if counts.max() > _MOST_PERIODS and not self._discrete:
            raise EquationError("A float cannot say where in its period so late a point lies. Use .exact(…).")
        phases = (elapsed - counts * self._period).astype(float)
        for edge in (0, *self._edges):
            phases[abs(phases - edge) <= slack] = edge
        return counts, phases

    def roughly(self, points: Array) -> tuple[Array, Array]:
        counts, phases = self._place(points)
        values = self._shape(phases) * (counts >= 0)
        sizes = 500 * abs(values).max() * (counts >= 0)  # for the shape's own error
        if self._discrete:
            return values, sizes
        # A few points stand for the decimals that they print as. Of many, only the phase is rounded.
        blur = 2e-16 * (abs(points) if len(points) <= FEW else float(self._period) + abs(points) / 2000)
        drift = abs(self._shape(phases + 1000 * blur) - values) / 1000 * (counts >= 0)
        return values, sizes + drift / ROUNDING

    def precisely(self, point: Fraction, bits: int) -> Ball:
        (count,), (phase,) = self._place(np.array([float(point)]))
        with balls.precision(bits):
            if count < 0:
                return balls.ball(0)
            period, onset = map(exact.enclose, self._exact)
            return self._shape.enclose(balls.ball(point) - onset - int(count) * period, float(phase))
