"""The numbers of a periodic signal, from those of one period."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, balls
from expconv_nb.exact.balls import Ball
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.evaluation import Evaluator
from expconv_nb.numeric.sampling import Array

_MOST_PERIODS = 1e12  # past which a float cannot tell where in its period a point lies


class Repetition:
    """shape((t - onset) mod period). A point within rounding of a jump is taken to be just after it."""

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
        # The first term is the shape's own error; the second comes of rounding the point.
        return values, abs(values).max() * (500 + self._shape.speed * abs(points) / 20) * (counts >= 0)

    def precisely(self, point: Fraction, bits: int) -> Ball:
        (count,), (phase,) = self._place(np.array([float(point)]))
        with balls.precision(bits):
            if count < 0:
                return balls.ball(0)
            period, onset = map(exact.enclose, self._exact)
            return self._shape.enclose(balls.ball(point) - onset - int(count) * period, float(phase))
