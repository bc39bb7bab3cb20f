"""The numbers of a convolution integral or sum whose input has no closed form."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from expconv_nb import exact, limits
from expconv_nb.exact import Mp, balls
from expconv_nb.exact.balls import Ball
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import Time
from expconv_nb.numeric.evaluation import Evaluator
from expconv_nb.numeric.integrals import TAU, Integral
from expconv_nb.numeric.panels import (
    MOST_PANELS,
    NODES,
    TAIL,
    WEIGHTS,
    add_up,
    integrate,
    panels,
    singularity,
)
from expconv_nb.numeric.sampling import Array, precise, rounding, sample

_LONGEST_SUM = 1_000_000


@dataclass(frozen=True)
class Quadrature:
    """An `Integral`'s values. Each comes with the size of what was added up, which bounds its error."""

    time: Time
    part: Integral
    variable: str

    @cached_property
    def onset(self) -> float:
        return float(exact.approximate(self.part.onset))

    @cached_property
    def _kernel(self) -> Evaluator:
        return Evaluator(ModeSum(self.time, {0: self.part.kernel}))

    @cached_property
    def _from_onset(self) -> Any:
        return self.part.source.subs(TAU, TAU + exact.to_sympy(self.part.onset))

    def roughly(self, points: Array) -> tuple[Array, Array]:
        """The values and their sizes, at a flat array of points."""
        on = points >= self.onset
        if not on.any():
            return np.zeros((2, len(points)))  # type: ignore[return-value]
        method = (
            self._directly if not self.part.kernel else self._sum if self.time.discrete else self._integral
        )
        inside, size = method(points[on])
        values, sizes = np.zeros(len(points), inside.dtype), np.zeros(len(points))
        values[on], sizes[on] = inside, size
        return values, sizes

    def precisely(self, point: Fraction, bits: int) -> Ball:
        """The value as a ball, whose radius is estimated from the size of what was added up."""
        value, size = self._in_digits(point, bits) if float(point) >= self.onset else (0, 0)
        with balls.precision(bits):
            return balls.ball(value, balls.context(bits).ldexp(size, 10 - bits))

    def _in_digits(self, point: Fraction, bits: int) -> tuple[Mp, Mp]:
        mp, discrete, kernel = balls.context(bits), self.time.discrete, self._kernel
        elapsed = mp.mpf(exact.approximate(point - self.part.onset, bits))
        source = precise(self._from_onset, mp, discrete)
        if not self.part.kernel:
            return (value := source(elapsed)), abs(value)
        sizes = [mp.zero]

        def term(lag: Mp) -> Mp:
            age = max(elapsed - lag, 0)
            with balls.precision(bits + 64):
                weight = balls.midpoint(kernel.enclose(balls.ball(age), float(age)), bits)
            value = source(lag) * weight
            sizes.append(abs(value) * (1 if discrete else min(lag, elapsed - lag)))
            return value

        if discrete:
            return add_up(term, int(elapsed) + 1, mp), 1000 * max(sizes)
        if (length := float(elapsed)) <= 0:
            return 0, 0
        turns = np.linspace(0, length, int(min(kernel.speed * length / 5, 800)) + 2)
        edges = np.union1d(self.edges(length), turns)
        return integrate(term, self._from_onset, edges, elapsed, mp), 1000 * max(sizes)

    def edges(self, length: float) -> Array:
        """The edges of the panels, from the onset. A singularity within `length` of it raises."""
        return panels(self.part.source, exact.to_sympy(self.part.onset), length, self.variable)

    def inputs(self, points: Array) -> Array:
        values = sample(self.part.source, points, self.time.discrete)
        if not np.isfinite(values).all():
            raise singularity(points[~np.isfinite(values)].min(), self.variable)
        return values

    def _directly(self, points: Array) -> tuple[Array, Array]:
        return (values := self.inputs(points)), abs(values)

    def _sum(self, points: Array) -> tuple[Array, Array]:
        limits.check(points.max() - self.onset, _LONGEST_SUM, "terms in a convolution sum")
        lags = np.arange(points.max() - self.onset + 1)
        inputs, weights = self.inputs(self.onset + lags), self._kernel(lags)[::-1].copy()
        counts = (points - self.onset).astype(int) + 1
        with np.errstate(all="ignore"):
            values, sizes = (
                np.array([a[:n] @ b[-n:] for n in counts])
                for a, b in ((inputs, weights), (abs(inputs), abs(weights)))
            )
        return values, sizes

    def _integral(self, points: Array) -> tuple[Array, Array]:
        elapsed = points - self.onset
        if not elapsed.any():
            return elapsed, elapsed
        edges = self.edges(elapsed.max())
        batches = filter(len, np.array_split(elapsed, math.ceil(len(points) * len(edges) / 20_000)))
        values, sizes = zip(
            *(_batch(self._from_onset, self._kernel, edges, batch) for batch in batches), strict=True
        )
        return np.concatenate(values), np.concatenate(sizes) * _amplification(self._from_onset, elapsed)


def _amplification(source: Any, elapsed: Array) -> Array:
    """How many times the usual rounding error the source has, where it cancels as ln(1 + t) does near 0."""
    probes = elapsed[:, None] * np.array([0.31, 0.63, 0.97])
    with np.errstate(all="ignore"):
        loss = rounding(source, probes).max(axis=1) / abs(sample(source, probes)).max(axis=1)
    return np.where(loss > 1e-11, np.minimum(loss, 1) / 1e-15, 1)


def _batch(source: Any, kernel: Evaluator, edges: Array, points: Array) -> tuple[Array, Array]:
    """Gauss's rule on each panel before each point, halved until the kernel is resolved too."""
    # A quick mode lives just before the point, where a coarse panel would step over it.
    speed = kernel.speed * (points.max() - edges[0])
    lags = 2.0 ** np.arange(3, np.log2(max(speed, 1))) / (kernel.speed or 1)
    cuts = np.hstack([np.tile(edges, (len(points), 1)), points[:, None] - lags])
    cuts = np.sort(np.clip(cuts, edges[0], points[:, None]), axis=1)
    owner, column = np.nonzero(np.diff(cuts, axis=1))
    left, right = cuts[owner, column], cuts[owner, column + 1]
    totals = np.zeros(len(points), complex)
    scale, real = np.zeros(len(points)), True
    with np.errstate(all="ignore"):
        while len(owner):
            limits.check(
                len(owner) / 25, MOST_PANELS, "steps in a convolution integral; ask for earlier values"
            )
            width = right - left
            offsets = width[:, None] * (NODES + 1) / 2
            weights = kernel(np.maximum((points[owner] - left)[:, None] - offsets, 0).ravel()).reshape(
                offsets.shape
            )
            inputs = sample(source, left[:, None] + offsets)
            values = weights * np.where(np.isfinite(inputs), inputs, 0)
            real = real and not np.iscomplexobj(values)
            scale = np.maximum(scale, np.bincount(owner, abs(values) @ WEIGHTS * width / 2, len(points)))
            open_ = (abs(values @ TAIL).max(axis=1) * width > 1e-10 * scale[owner]) & (
                kernel.speed * width > 2
            )
            np.add.at(totals, owner[~open_], (values @ WEIGHTS * width / 2)[~open_])
            middle = (left + width / 2)[open_]
            left, right = np.concatenate([left[open_], middle]), np.concatenate([middle, right[open_]])
            owner = np.tile(owner[open_], 2)
    return totals.real if real else totals, scale
