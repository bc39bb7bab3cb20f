"""Bounds on a sum of modes, and on its derivatives, over an interval. All of it works inside `precision`.

A mode that changes little over the interval joins a Taylor polynomial about its middle, with Lagrange's
remainder. One that changes much is bounded by its envelope, so a long interval is passed in one step.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import acb_poly, arb, arb_poly

from expconv_nb.exact.balls import Ball


class Mode:
    """The real part of P(x) e^(rate·x), for a polynomial P. Its Taylor series has `length` terms."""

    def __init__(self, weights: Sequence[Ball], rate: Ball, length: int) -> None:
        self.rate, self.length = rate, length
        self.speed = abs(rate).upper()
        self.oscillates = not rate.imag.is_zero()
        self._polynomials = [acb_poly(list(weights))]
        self._mirrored: Mode | None = None
        series = [rate**0]
        for j in range(1, length):
            series.append(series[-1] * rate / j)
        self._exponential = acb_poly(series)

    def polynomial(self, order: int) -> Ball:
        """What takes the place of P in the derivative of this order."""
        while len(self._polynomials) <= order:
            last = self._polynomials[-1]
            self._polynomials.append(last.derivative() + last * self.rate)
        return self._polynomials[order]

    def series(self, x: Ball) -> Ball:
        """The Taylor polynomial about x."""
        own = self._polynomials[0]
        moved = own(acb_poly([x, 1])) if own.degree() > 0 else own
        return (moved * (self.rate * x).exp() * self._exponential).truncate(self.length)

    def size(self, order: int, x: Ball, reach: Ball) -> Ball:
        """A bound on the size of a derivative, within `reach` of x."""
        weight = self.polynomial(order)
        largest = abs(weight(x + arb(0, reach))).upper() if weight.degree() > 0 else abs(weight[0])
        return largest * (self.rate.real * x + abs(self.rate.real) * reach).exp()

    def extent(self, order: int, x: Ball, reach: Ball) -> tuple[Ball, Ball]:
        """A lower and an upper bound on a derivative, within `reach` of x."""
        if self.oscillates:
            size = self.size(order, x, reach)
            return -size, size
        weight = self.polynomial(order)(x + arb(0, reach)).real
        ends = [(self.rate.real * end).exp() for end in (x - reach, x + reach)]
        corners = [w * end for w in (weight.lower(), weight.upper()) for end in ends]
        return min(corner.lower() for corner in corners), max(corner.upper() for corner in corners)

    def mirrored(self) -> Mode:
        """The same mode at -x."""
        weights = [weight * (-1) ** j for j, weight in enumerate(self._polynomials[0].coeffs())]
        self._mirrored = self._mirrored or Mode(weights, -self.rate, self.length)
        return self._mirrored


Placed = tuple[Mode, Ball]  # a mode, and the instant that it counts from


class Bounds:
    """Of the sum of some modes, from `low` to `high`."""

    def __init__(self, modes: Sequence[Placed], low: Ball, high: Ball) -> None:
        self.low, self.high = low, high
        middle = ((low + high) / 2).mid()
        self._reach = reach = max((high - middle).abs_upper(), (middle - low).abs_upper())
        self._quick: list[Placed] = []
        length = modes[0][0].length if modes else 0
        series, remainder = acb_poly([]), arb(0)
        for mode, origin in modes:
            x = middle - origin
            if mode.speed * reach > 1:
                self._quick.append((mode, x))
            else:
                series += mode.series(x)
                remainder += mode.size(length, x, reach)
        self._taylor = [series[j].real for j in range(length)] or [arb(0)]
        self._majorants = [arb_poly([*map(abs, self._taylor), remainder / math.factorial(length)])]

    def extent(self, order: int) -> tuple[Ball, Ball]:
        """A lower and an upper bound on the derivative of this order."""
        while len(self._majorants) <= order:
            self._majorants.append(self._majorants[-1].derivative())
        spread = self._majorants[order].right_shift(1)(self._reach) * self._reach
        middle = self._taylor[order] * math.factorial(order)
        lowest, highest = middle - spread, middle + spread
        for mode, x in self._quick:
            low, high = mode.extent(order, x, self._reach)
            lowest, highest = lowest + low, highest + high
        return lowest, highest

    def side(self, order: int) -> int:
        """The sign that a derivative has throughout, or 0 if the bounds cannot tell."""
        lowest, highest = self.extent(order)
        return 1 if lowest > 0 else -1 if highest < 0 else 0
