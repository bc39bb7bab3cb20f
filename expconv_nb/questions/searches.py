"""When a signal first or last has a sign, how high it gets, and where it ends."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key
from itertools import islice

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.questions import peaks
from expconv_nb.questions.closed_forms import Instant
from expconv_nb.questions.tails import Tail
from expconv_nb.questions.tracks import Stretch, Track, is_constant

_PATIENCE = 3  # stretches that are searched before a tail's bounds are made as close as can be


@dataclass(frozen=True)
class Range:
    low: Scalar
    high: Scalar | None = None
    ends: tuple[bool, bool] = (True, True)  # whether each counts
    with_past: bool = False  # whether all of a two-sided signal before `low` counts too


@dataclass(frozen=True)
class Extreme:
    value: Scalar | float
    at: Scalar | float  # infinity, where the value is only approached
    reached: bool = True

    def scaled(self, sign: int) -> Extreme:
        return self if sign > 0 else replace(self, value=-self.value)


def higher(a: Extreme, b: Extreme, track: Track) -> Extreme:
    """The higher of two; or, of equals, one that is reached; or else the earlier."""

    def compare(x: Scalar | float, y: Scalar | float) -> int:
        if isinstance(x, float) or isinstance(y, float):
            return (x == math.inf or y == -math.inf) - (y == math.inf or x == -math.inf)
        return track.arithmetic.compare(x, y)

    return a if (compare(a.value, b.value) or a.reached - b.reached or compare(b.at, a.at)) >= 0 else b


def first_time(track: Track, signs: Collection[int], within: Range) -> Scalar | None:
    """The first time at which the signal has one of these signs. None is a proof that it never does."""
    tails: list[Tail] = []
    for count, stretch in enumerate(track.stretches(within.low, within.high)):
        if (
            count > 1 or track.arithmetic.compare(within.low, track.last_onset) > 0
        ):  # most answers come sooner
            tails = tails or _tails(track, signs)
            if _rule_out(tails, signs, stretch.low, within.high is None and count > _PATIENCE):
                return None
        ends = (stretch.low is not within.low or within.ends[0], stretch.closed and within.ends[1])
        if (found := _first_on(stretch, track, signs, ends)) is not None:
            for tail in tails:
                tail.confirm(track.arithmetic.ball(found))
            return found
    return None


def _rule_out(tails: list[Tail], signs: Collection[int], time: Scalar, closely: bool) -> bool:
    """Whether each strand stays clear of these signs from now on, by one of its tails."""
    for tail in tails if closely else ():
        tail.tighten()
    enough = -1 if 0 in signs else 0
    return all(min(strand) <= enough for strand in zip(*(tail.signs(time) for tail in tails), strict=True))


def horizon(track: Track, signs: Collection[int], start: Scalar) -> Scalar | None:
    """A time from which the signal never has one of these signs, if one is soon found."""
    tails = _tails(track, signs)
    lows = (stretch.low for stretch in islice(track.stretches(start, None), 64))
    return next((low for low in lows if _rule_out(tails, signs, low, closely=False)), None)


def _tails(track: Track, signs: Collection[int]) -> list[Tail]:
    """That of the signal, if staying below 0 rules these signs out; and that of its negative, likewise."""
    return [Tail(track if side > 0 else -track) for side in (1, -1) if -side not in signs]


def first_of_greatest(tracks: Sequence[Track], signs: Collection[int], within: Range) -> Scalar | None:
    """The same for the greatest of some signals, as |y| - 1 is of y - 1 and -y - 1."""
    if len(tracks) == 1:
        return first_time(tracks[0], signs, within)
    compare = tracks[0].arithmetic.compare
    if 1 in signs:
        times = [time for track in tracks if (time := first_time(track, signs, within)) is not None]
        return min(times, key=cmp_to_key(compare), default=None)
    allowed = {-1, *signs}  # each must come to these, and for an equation one must be zero
    while True:
        times = [time for track in tracks if (time := first_time(track, allowed, within)) is not None]
        if len(times) < len(tracks):
            return None
        latest = max(times, key=cmp_to_key(compare))
        if all(not compare(time, latest) for time in times):
            break
        within = Range(latest, within.high, (True, within.ends[1]))
    if -1 in signs:
        return latest
    counts = within.ends[0] or bool(compare(latest, within.low))
    return first_of_greatest(tracks, {0, 1}, Range(latest, within.high, (counts, within.ends[1])))


def _first_on(
    stretch: Stretch, track: Track, signs: Collection[int], ends: tuple[bool, bool]
) -> Scalar | None:
    if track.time.discrete:
        low, high = _indices(stretch)
        return stretch.shape.first_index(low + (not ends[0]), high - (not ends[1]), signs)
    ball = track.arithmetic.ball
    time = stretch.shape.first_time(ball(stretch.low), ball(stretch.high), signs, ends)
    return None if time is None else Instant(track.time, stretch, time).place()


def _indices(stretch: Stretch) -> tuple[int, int]:
    return exact.as_integer(stretch.low) or 0, exact.as_integer(stretch.high) or 0


def last_positive(track: Track, start: Scalar) -> Scalar:
    """The time from which a signal that ends negative is never positive again."""
    tail, passed = Tail(track), []
    for stretch in track.stretches(start, None):
        if max(tail.signs(stretch.low)) <= 0:
            break
        passed.append(stretch)
    for stretch in reversed(passed):
        backwards = stretch.shape.mirrored()
        if track.time.discrete:
            low, high = _indices(stretch)
            if (index := backwards.first_index(1 - high, -low, {1})) is not None:
                return 1 - index
        else:
            early, late = map(track.arithmetic.ball, (-stretch.high, -stretch.low))
            if (time := backwards.first_time(early, late, {1}, (True, True))) is not None:
                with track.arithmetic.precision():
                    time = -time
                return Instant(track.time, stretch, time).place()
    return start


def greatest(track: Track, within: Range) -> Extreme:
    """The least upper bound, and the first place at which it is reached."""
    level = track.final_constant  # without it, peaks that die away to it can be told apart however late
    track = track.minus(level)
    ball, tail, best = track.arithmetic.ball, Tail(track), None
    limit, wait = tail.upper_limit() if within.high is None else (-math.inf, 0)
    if limit == math.inf:
        return Extreme(math.inf, math.inf, False)
    waited = max(float(ball(within.low)), float(ball(tail.begins))) + wait
    for count, stretch in enumerate(track.stretches(within.low, within.high)):
        if within.high is None and count > _PATIENCE:
            tail.tighten()
        if best and max(tail.signs(stretch.low, best.height.value)) <= 0 and _is_final(best, stretch, track):
            break
        if best and not isinstance(limit, float) and (ceiling := ball(limit)) > best.height.value:
            worst = max(tail.signs(stretch.low, ceiling))
            if worst < 0 or (worst == 0 and ball(stretch.low) > waited):
                return Extreme(limit + level, math.inf, False)
        best = peaks.on(stretch, track, best)
    assert best
    tail.confirm(best.height.time, best.height.value)
    return Extreme(best.instant.value() + level, best.instant.place(), best.reached)


def _is_final(best: peaks.Peak, following: Stretch, track: Track) -> bool:
    """Whether the next stretch cannot show that a peak at its own start is reached after all."""
    return best.reached or not track.arithmetic.ball(following.low).overlaps(best.height.time)


def limit(track: Track) -> Scalar | float | None:
    """Where a signal ends: a number, an infinity, or None if it keeps swinging."""
    rates = [track.rate(term.root) for term in track.spans[-1].terms if not is_constant(term, track.time)]
    if not track.cycles and all(rate.real < 0 for rate in rates):
        return track.final_constant
    tail = Tail(track)
    leading = [next(band for band in bands if band.trend >= 0) for bands in tail.bands]
    if any(band.waves and not (band.cycles or (band.trend and band.level)) for band in leading):
        return None
    upper, lower = tail.upper_limit()[0], -Tail(-track).upper_limit()[0]
    if isinstance(upper, float) or isinstance(lower, float):
        return upper if upper == lower else None
    return None if track.arithmetic.compare(upper, lower) else upper
