"""Signals as tables of coefficients, one for each mode of each root from each instant.

Modes are linearly independent, so two signals are equal for all time just where their tables are.
That is why a difference is found however late it starts, and in whatever form either is written.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from expconv_nb import limits
from expconv_nb.exact import Mp, Scalar
from expconv_nb.homework.marking.decimals import Rounded
from expconv_nb.homework.marking.stand_ins import StandIns, leaves
from expconv_nb.homework.marking.weights import Kick, Shape, Weights
from expconv_nb.signals.forcing import Wave

K = TypeVar("K", bound=Hashable)

NEAR = 0.05  # no number with two right digits is further off than this share of it
_MOST_SAMPLES = 20_000


class Row(NamedTuple):
    """(t - instant)^power times a root's exponential; with no root, an impulse.

    The `power` of an impulse is the order of its derivative, or in a sequence its lag after the instant.
    """

    unknown: int
    instant: int  # a place in the grid's list, like `root`
    root: int | None
    power: int


Table = dict[Row, Mp]


def summed(items: Iterable[tuple[K, Mp]], tolerance: Mp) -> dict[K, Mp]:
    """The sum for each key, unless it cancels to within this share of its largest term."""
    groups: dict[K, list[Mp]] = {}
    for key, value in items:
        groups.setdefault(key, []).append(value)
    sums = ((key, sum(group), group) for key, group in groups.items())
    return {
        k: x for k, x, group in sums if x and (len(group) == 1 or abs(x) > tolerance * max(map(abs, group)))
    }


def minus(left: dict[K, Mp], right: dict[K, Mp], tolerance: Mp, times: Mp = 1) -> dict[K, Mp]:
    return summed([*left.items(), *((key, -times * value) for key, value in right.items())], tolerance)


class Span:
    """The combinations of some tables. Rows of a negative unknown only record how one was reached."""

    def __init__(self, tables: Iterable[Table], tolerance: Mp) -> None:
        self.tolerance = tolerance
        self.pivots: dict[Row, Table] = {}
        for table in map(self.remainder, tables):
            if rows := [row for row in table if row.unknown >= 0]:
                self.pivots[max(rows, key=lambda row: abs(table[row]))] = table

    def __len__(self) -> int:
        return len(self.pivots)

    def remainder(self, table: Table, tolerance: Mp | None = None) -> Table:
        for pivot, known in self.pivots.items():
            if pivot in table:
                table = minus(table, known, tolerance or self.tolerance, table[pivot] / known[pivot])
        return table


class Grid:
    """The instants and the roots that tables are counted by. One with decimals joins any that is near."""

    def __init__(
        self, discrete: bool, stand_ins: StandIns, tolerance: Mp, key: Weights, others: Iterable[Weights]
    ) -> None:
        self.discrete, self.stand_ins, self.tolerance = discrete, stand_ins, tolerance
        self.instants: list[Mp] = []
        self.roots: list[Mp] = []
        self._instant_of: dict[Scalar, int] = {}
        self._roots_of: dict[tuple[Scalar, Scalar], list[int]] = {}
        shapes = [shape for whole in (key, *others) for _, shape in whole]
        if discrete:
            order = sum(2 * (shape.power + 1) for _, shape in key if isinstance(shape, Wave))
            self._cluster({shape.onset or 0 for shape in shapes}, order + 8)
        for shape in shapes:
            self.places(shape)

    def _cluster(self, onsets: set[Scalar], gap: int) -> None:
        """Close steps of a sequence can stand in for each other, so they share an instant."""
        latest: dict[int, Mp] = {}
        for onset in sorted(onsets, key=lambda onset: self.stand_ins(onset).real):
            at = self.stand_ins(onset)
            near = (i for i, last in latest.items() if at - last <= gap and self._is_whole(at - last))
            self._instant_of[onset] = index = next(near, len(self.instants))
            self.instants[index:] = self.instants[index:] or [at]
            latest[index] = at

    def _is_whole(self, number: Mp) -> bool:
        return bool(abs(number - self.stand_ins.mp.nint(number)) <= self.tolerance)

    def places(self, shape: Shape) -> tuple[int, list[int]]:
        """The instant of a shape, and its roots."""
        onset = shape.onset or 0
        if onset not in self._instant_of:
            self._instant_of[onset] = self._place(self.instants, self.stand_ins(onset), onset)
        if isinstance(shape, Kick):
            return self._instant_of[onset], []
        if (pair := (shape.growth, shape.frequency)) not in self._roots_of:
            self._roots_of[pair] = [
                self._place(self.roots, r, *pair) for r in self._roots(shape, self.stand_ins)
            ]
        return self._instant_of[onset], self._roots_of[pair]

    def _place(self, known: list[Mp], value: Mp, *sources: Scalar) -> int:
        rounded = any(isinstance(leaf, Rounded) for source in sources for leaf in leaves(source))
        gap, index = min(((abs(value - other), i) for i, other in enumerate(known)), default=(math.inf, 0))
        if gap <= (NEAR if rounded else self.tolerance) * abs(value):
            return index
        known.append(value)
        return len(known) - 1

    def _roots(self, wave: Wave, stand_ins: StandIns) -> list[Mp]:
        growth, frequency = stand_ins(wave.growth), stand_ins(wave.frequency)
        turns = [1j * frequency, -1j * frequency] if wave.frequency else [0]
        return [growth * stand_ins.mp.exp(turn) if self.discrete else growth + turn for turn in turns]

    def drifts(self, whole: Weights, stand_ins: StandIns) -> dict[tuple[Shape, int], Mp]:
        """How far each shape's instant and roots are from those that it is counted by."""
        items: list[tuple[tuple[Shape, int], Mp]] = []
        for shape in dict.fromkeys(shape for _, shape in whole):
            instant, roots = self.places(shape)
            pairs = [] if self.discrete else [(stand_ins(shape.onset or 0), self.instants[instant])]
            if isinstance(shape, Wave):
                pairs += zip(self._roots(shape, stand_ins), (self.roots[root] for root in roots), strict=True)
            items += (((shape, i), x) for i, (own, known) in enumerate(pairs) for x in (own, -known))
        return summed(items, self.tolerance)

    def table(self, whole: Weights, stand_ins: StandIns | None = None) -> Table:
        stand_ins = stand_ins or self.stand_ins
        limits.check(
            sum(self._lag(s) for _, s in whole if isinstance(s, Wave)), _MOST_SAMPLES, "samples between steps"
        )
        entries = (
            entry for place, w in whole.items() for entry in self._entries(*place, stand_ins(w), stand_ins)
        )
        return summed(entries, self.tolerance)

    def _lag(self, shape: Shape) -> int:
        start = self.instants[self.places(shape)[0]]
        return (
            int(self.stand_ins.mp.nint((self.stand_ins(shape.onset or 0) - start).real))
            if self.discrete
            else 0
        )

    def _entries(
        self, unknown: int, shape: Shape, weight: Mp, stand_ins: StandIns
    ) -> Iterator[tuple[Row, Mp]]:
        (instant, roots), lag = self.places(shape), self._lag(shape)
        if isinstance(shape, Kick):
            yield Row(unknown, instant, None, shape.order + lag), weight
            return
        at, growth = self.instants[instant], stand_ins(shape.growth)
        weight *= stand_ins.mp.power(growth, at) if self.discrete else stand_ins.mp.exp(growth * at)
        shares = [weight]
        if shape.frequency:
            turn = (
                stand_ins.mp.exp(1j * (stand_ins(shape.frequency) * at + stand_ins(shape.phase)))
                * (-1j) ** shape.sine
            )
            shares = [weight * turn / 2, weight / turn / 2]
        for root, share, ratio in zip(roots, shares, self._roots(shape, stand_ins), strict=True):
            for j in range(0 if at else shape.power, shape.power + 1):
                yield (
                    Row(unknown, instant, root, j),
                    share * math.comb(shape.power, j) * at ** (shape.power - j),
                )
            for early in range(lag):  # the samples that come before the shape's own step
                yield Row(unknown, instant, None, early), -share * (at + early) ** shape.power * ratio**early
