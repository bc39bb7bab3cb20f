"""The zeros and the peaks of one sum of modes on an interval, with none missed.

An interval is halved until some derivative keeps its sign there. By Rolle's theorem, the derivative below
that has at most one zero, the next at most one on each side of that, and so on down. So a touch is found as
a turning point at which the value is zero.
"""

from __future__ import annotations

import heapq
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

from flint import arb

from expconv_nb.exact.balls import Ball
from expconv_nb.questions.arithmetic import Arithmetic, Undecided, side
from expconv_nb.questions.bounds import Bounds, Placed

SPARE_TERMS = 6  # of a Taylor series, beyond the highest multiplicity that a zero can have


@dataclass(frozen=True)
class Height:
    value: Ball
    time: Ball

    def beats(self, other: Height | None) -> bool:
        """Whether it is higher; or as high, and earlier."""
        if other is None or self.value > other.value:
            return True
        return bool(self.time < other.time and not self.value < other.value)


@dataclass(frozen=True)
class Shape:
    modes: Sequence[Placed]
    arithmetic: Arithmetic

    def mirrored(self) -> Shape:
        """The same sum at -t."""
        with self.arithmetic.precision():
            return Shape([(mode.mirrored(), -origin) for mode, origin in self.modes], self.arithmetic)

    def first_time(
        self, low: Ball, high: Ball, signs: Container[int], ends: tuple[bool, bool]
    ) -> Ball | None:
        """The first time at which, or just after which, it has one of these signs.

        `ends` says whether the instants `low` and `high` themselves count.
        """
        with self.arithmetic.precision():
            time, here, counts = low, self._side(low, 0), ends[0]
            while time is not None:
                is_last = time.overlaps(high)
                if counts and here in signs and (ends[1] or not is_last):
                    return time
                after = 0 if is_last else here or self._side_after(time, 1)
                if not is_last and after in signs:
                    return time
                time, here, counts = self._next_zero(time, high) if after else None, 0, True
        return None

    def first_index(self, low: int, high: int, signs: Container[int]) -> int | None:
        """The first whole number from `low` to `high` at which it has one of these signs."""
        waiting = [(low, high)] if low <= high else []
        with self.arithmetic.precision():
            while waiting:
                low, high = waiting.pop()
                known = self._side(arb(low), 0) if low == high else self._bounds(arb(low), arb(high)).side(0)
                if not known and low < high:
                    waiting += reversed(_halves(low, high))
                elif known in signs:
                    return low
        return None

    def height(self, time: Ball) -> Height:
        with self.arithmetic.precision():
            return Height(self._values(time, 0, 1)[0], time)

    def highest(self, low: Ball, high: Ball, best: Height) -> Height:
        """The highest turning point from `low` to `high`, if that beats `best`."""
        with self.arithmetic.precision():
            waiting = _Queue()
            if low < high and self._side_after(low, 1):
                waiting.push(self._bounds(low, high), 0)
            while found := waiting.pop(best):
                bounds, depth = found
                turns = self._zeros(bounds, 1, None if bounds.low is low else depth)
                for half in self._halved(bounds) if turns is None else ():
                    waiting.push(self._bounds(*half), depth + 1)
                for height in map(self.height, turns or ()):
                    best = height if height.beats(best) else best
        return best

    def highest_term(self, low: int, high: int, best: Height) -> Height:
        """The same for whole numbers."""
        with self.arithmetic.precision():
            waiting = _Queue()
            waiting.push(self._bounds(arb(low), arb(high)), 0)
            while found := waiting.pop(best):
                bounds = found[0]
                low, high = int(bounds.low.unique_fmpz()), int(bounds.high.unique_fmpz())
                if high - low < 2 or bounds.side(1):
                    for height in map(self.height, (bounds.low, bounds.high)):
                        best = height if height.beats(best) else best
                else:
                    for half in _halves(low, high):
                        waiting.push(self._bounds(*map(arb, half)), 0)
        return best

    @property
    def _orders(self) -> int:
        """A number of derivatives that cannot all be zero at one point, unless it is zero throughout."""
        return self.modes[0][0].length - SPARE_TERMS + 2 if self.modes else 1

    def _bounds(self, low: Ball, high: Ball) -> Bounds:
        self.arithmetic.effort.spend((6 + len(self.modes)) * (20 + self._orders) * self._dearness // 10)
        return Bounds(self.modes, low, high)

    @property
    def _dearness(self) -> int:
        return 1 + self.arithmetic.bits // 1000

    def _values(self, time: Ball, order: int, how_many: int) -> list[Ball]:
        """Some derivatives at one time, from this order up."""
        self.arithmetic.effort.spend(1 + len(self.modes) * how_many * self._dearness**2)
        totals = [arb(0)] * how_many
        for mode, origin in self.modes:
            x = time - origin
            exponential = (mode.rate * x).exp()
            for j in range(how_many):
                totals[j] += (mode.polynomial(order + j)(x) * exponential).real
        return totals

    def _side(self, time: Ball, order: int) -> int:
        return side(self._values(time, order, 1)[0])

    def _side_after(self, time: Ball, order: int) -> int:
        """The sign of the first derivative from this order up that is not zero here."""
        return next(filter(None, (self._side(time, j) for j in range(order, self._orders))), 0)

    def _halved(self, bounds: Bounds) -> list[tuple[Ball, Ball]]:
        middle = (bounds.low + bounds.high) / 2  # with its error, since a touch may lie just there
        if not bounds.low < middle < bounds.high:
            raise Undecided("Two crossings lie too close together to tell apart.")
        return [(bounds.low, middle), (middle, bounds.high)]

    def _next_zero(self, low: Ball, high: Ball) -> Ball | None:
        waiting = [(low, high, 0)]
        while waiting:
            *ends, depth = waiting.pop()
            bounds = self._bounds(*ends)
            zeros = self._zeros(bounds, 0, None if bounds.low is low else depth)
            if zeros is None:
                waiting += [(*half, depth + 1) for half in reversed(self._halved(bounds))]
            elif zeros:
                return zeros[0]
        return None

    def _zeros(self, bounds: Bounds, order: int, depth: int | None) -> list[Ball] | None:
        """Those of a derivative after bounds.low, up to bounds.high. None if the interval must be halved.

        High derivatives are tried only at some `depth` of halving, or with None at a start.
        """
        tried = self._orders + 1 if depth is None else min(self._orders + 1, order + 2 + depth // 3)
        steady = next((j for j in range(order, tried) if bounds.side(j)), None)
        self.arithmetic.effort.spend((2 + len(self.modes)) * ((steady or tried) - order))
        if steady is None:
            return None
        zeros: list[Ball] = []
        for j in reversed(range(order, steady)):
            turns = [bounds.low, *(zero for zero in zeros if zero is not bounds.high), bounds.high]
            signed = [(turn, self._side(turn, j)) for turn in turns]
            zeros = [
                self._refined(left, right, j, before) if after else right
                for (left, before), (right, after) in pairwise(signed)
                if before and before != after
            ]
        return zeros

    def _refined(self, low: Ball, high: Ball, order: int, before: int) -> Ball:
        """A ball round the one simple zero between these, by Newton's steps where they keep to it."""
        time, stride = ((low + high) / 2).mid(), high - low
        grain = (abs(time) + stride).upper() * arb(2) ** (8 - self.arithmetic.bits)
        while low < time < high:
            value, slope = self._values(time, order, 2)
            step = value / slope
            if not side(value) or abs(step) < grain:
                near = time + arb(0, 4 * (step.abs_upper() + grain).upper())
                zero = time - value / self._values(near, order + 1, 1)[0]
                if near.contains(zero):  # which proves that the zero is in it
                    return zero
                break
            low, high = (time, high) if side(value) == before else (low, time)
            time, before_last, stride = (time - step).mid(), stride, abs(step)
            if not (low < time < high and stride < before_last / 2):
                time, stride = ((low + high) / 2).mid(), high - low
        if self.arithmetic.bits // 2 < (zero := low.union(high)).rel_accuracy_bits():
            return zero
        raise Undecided("Two crossings lie too close together to tell apart.")


def _halves(low: int, high: int) -> list[tuple[int, int]]:
    middle = (low + high) // 2
    return [(low, middle), (middle + 1, high)]


class _Queue:
    """Intervals, of which the one that may reach highest comes out first."""

    def __init__(self) -> None:
        self._heap: list[tuple[Ball, Ball, int, Height, Bounds, int]] = []
        self._serial = count()

    def push(self, bounds: Bounds, depth: int) -> None:
        hope = Height(bounds.extent(0)[1], bounds.low)
        heapq.heappush(
            self._heap, ((-hope.value).mid(), bounds.low.mid(), next(self._serial), hope, bounds, depth)
        )

    def pop(self, best: Height) -> tuple[Bounds, int] | None:
        """The next that may beat `best`, with its depth of halving."""
        while self._heap:
            *_, hope, bounds, depth = heapq.heappop(self._heap)
            if hope.beats(best):
                return bounds, depth
        return None
