"""What a signal can still reach after its last onset, for all later time.

Its terms fall into bands, one for each envelope t^p e^(at). A band is its envelope times something bounded,
and from some time on the leading band outweighs the others for good.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from flint import arb

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.exact.balls import Ball
from expconv_nb.method.blocks import Term
from expconv_nb.method.roots import Root
from expconv_nb.questions import peaks
from expconv_nb.questions.arithmetic import Undecided, side
from expconv_nb.questions.tracks import Cycle, Span, Track

_MOST_STRANDS = 720
_MOST_TURNS = 10**6  # of one sinusoid, in a period that it shares with another


class Aperiodic(Undecided):
    """Several sinusoids whose joint peak is not known."""


@dataclass
class Band:
    """x^power e^(rate·x), times the sum of `level`, some sinusoids and some periodic parts."""

    rate: Ball
    power: int
    level: Scalar = 0
    waves: list[Term] = field(default_factory=list)
    cycles: list[Cycle] = field(default_factory=list)
    top: Ball = None  # a bound on that sum
    beside: tuple[Band, Ball, Ball] | None = None  # a higher band, a share of its envelope, and a lower top
    supremum: Supremum | None = None

    @property
    def trend(self) -> int:
        """1 if the envelope grows, -1 if it decays, and 0 if it is constant."""
        return side(self.rate) or int(self.power > 0)

    @property
    def is_steady(self) -> bool:
        return not (self.waves or self.cycles)


class Supremum(NamedTuple):
    value: Scalar
    wait: float  # a time within which it is reached, if it ever is


class Tail:
    """A sequence has a strand of bands for each remainder of its index: on each, (-1)^n is constant."""

    def __init__(self, track: Track) -> None:
        self.track, self._arithmetic = track, track.arithmetic
        self.begins, self._origin = track.last_onset, track.spans[-1].origin
        terms = track.spans[-1].terms
        self._rates = {term.root: track.rate(term.root) for term in terms}
        periods = {root: self._period(rate) for root, rate in self._rates.items()}
        lengths = [exact.as_integer(cycle.period) or 1 for cycle in track.cycles if track.time.discrete]
        self._strands = math.lcm(*filter(None, periods.values()), *lengths)
        if self._strands > _MOST_STRANDS:
            raise Undecided(
                "The periods in this sequence are too many. Give a range, as in for 0 <= n <= 99."
            )
        self.bands = [self._bands(strand, periods) for strand in range(self._strands)]
        self._is_tight = False

    def _period(self, rate: Ball) -> int | None:
        """The number of samples in which a mode turns back to where it was."""
        if not self.track.time.discrete:
            return 1 if rate.imag.is_zero() else None
        with self._arithmetic.precision():
            turns = self._arithmetic.ratio(rate.imag, 2 * arb.pi(), _MOST_STRANDS)
        return None if turns is None else turns.denominator

    def _bands(self, strand: int, periods: dict[Root, int | None]) -> list[Band]:
        """The leading one first."""
        self._arithmetic.effort.spend(20 * len(self._rates))
        steady = Band(arb(0), 0)
        found = [steady]
        for term in self.track.spans[-1].terms:
            rate = self._rates[term.root].real
            band = next((b for b in found if b.power == term.power and b.rate.overlaps(rate)), None)
            if band is None:
                found.append(band := Band(rate, term.power))
            if periods[term.root] is None:
                band.waves.append(term)
            else:
                angle, flips = term.root.frequency * strand, self._arithmetic.ball(term.root.growth) < 0
                sign = -1 if flips and strand % 2 else 1
                band.level += sign * (term.cos * exact.cos(angle) + term.sin * exact.sin(angle))
        for cycle in self.track.cycles:
            if self.track.time.discrete:
                at = exact.as_integer(self._origin + strand - cycle.onset) or 0
                index = at % (exact.as_integer(cycle.period) or 1)
                span = next(
                    span for span in cycle.spans if self._arithmetic.compare(span.high or 0, index) > 0
                )
                steady.level += sum(term.cos for term in span.terms)
            else:
                steady.cycles.append(cycle)
        for band in found:
            band.top = self._rough_top(band)
        rates: list[Ball] = []  # one ball stands for all that are equal
        for band in found:
            band.rate = next((rate for rate in rates if rate.overlaps(band.rate)), band.rate)
            rates.append(band.rate)
        return sorted(found, key=lambda band: (band.rate.mid(), band.power), reverse=True)

    def _rough_top(self, band: Band) -> Ball:
        """The top if all its parts peaked together."""
        ball = self._arithmetic.ball
        tops = [self._peak([], [cycle], cycle.period).height.value for cycle in band.cycles]
        with self._arithmetic.precision():
            tops += [(ball(wave.cos) ** 2 + ball(wave.sin) ** 2).sqrt() for wave in band.waves]
            return sum(tops, ball(band.level))

    def _peak(self, waves: list[Term], cycles: list[Cycle], period: Scalar) -> peaks.Peak:
        level = tuple(Term(Root(0, wave.root.frequency), 0, wave.cos, wave.sin) for wave in waves)
        track = replace(self.track, spans=[Span(None, self._origin, level)], cycles=cycles)
        return peaks.between(track, self.begins, self.begins + period)

    def supremum(self, band: Band) -> Supremum:
        """The least bound on what multiplies a band's envelope. It becomes the band's top."""
        if band.supremum is None:
            groups = list(self._by_period(band))
            if groups[1:] and not self._are_independent([period for *_, period in groups]):
                raise Aperiodic(
                    "These sinusoids have no common period. Give a range, as in for 0 <= t <= 10."
                )
            tops = [
                exact.sqrt(waves[0].cos * waves[0].cos + waves[0].sin * waves[0].sin)
                if len(waves) == 1 and not cycles
                else self._peak(waves, cycles, period).instant.value()
                for waves, cycles, period in groups
            ]
            longest = max((abs(float(self._arithmetic.ball(period))) for *_, period in groups), default=0)
            dense = len(groups) > 1 or self.track.time.discrete
            band.supremum = Supremum(band.level + sum(tops), longest * (64 if dense else 1))
            if len(band.waves) + len(band.cycles) > len(groups):
                band.top = self._arithmetic.ball(band.supremum.value)
        return band.supremum

    def _by_period(self, band: Band) -> Iterator[tuple[list[Term], list[Cycle], Scalar]]:
        """The sinusoids and periodic parts, in groups that repeat together, each with its period."""
        ball = self._arithmetic.ball
        frequencies = [wave.root.frequency * side(ball(wave.root.frequency)) for wave in band.waves]
        periods = [*(exact.divide(2 * exact.PI, f) for f in frequencies), *(c.period for c in band.cycles)]
        left: list[tuple[Term | Cycle, Scalar]] = list(zip([*band.waves, *band.cycles], periods, strict=True))
        while left:
            first = left[0][1]
            ratios = [self._arithmetic.ratio(ball(period), ball(first), _MOST_TURNS) for _, period in left]
            ratios = [1, *[None] * len(left[1:])] if self.track.time.discrete else ratios
            parts = [part for (part, _), ratio in zip(left, ratios, strict=True) if ratio]
            left = [pair for pair, ratio in zip(left, ratios, strict=True) if not ratio]
            yield (
                [part for part in parts if isinstance(part, Term)],
                [part for part in parts if isinstance(part, Cycle)],
                first * math.lcm(*(ratio.numerator for ratio in ratios if ratio)),
            )

    def _are_independent(self, periods: list[Scalar]) -> bool:
        """Whether their peaks come as close together as one likes, by Kronecker's theorem."""
        ratios = [exact.divide(a, b) for a, b in combinations(periods, 2)]
        if self.track.time.discrete or any(not isinstance(ratio, exact.Symbolic) for ratio in ratios):
            return False
        return len(periods) == 2 or all(isinstance(ratio * ratio, int | Fraction) for ratio in ratios)

    def tighten(self) -> None:
        """Bound the leading bands as closely as can be, which may take a search through a long period."""
        for bands in () if self._is_tight else self.bands:
            lead, *lower = _present(bands)
            with suppress(Aperiodic):
                if len(lead.waves) + len(lead.cycles) > 1:
                    self.supremum(lead)
                if lower and not (lead.is_steady or lower[0].is_steady or lower[0].cycles):
                    self._bound_together(lead, lower[0])
        self._is_tight = True

    def _bound_together(self, lead: Band, band: Band) -> None:
        """In cos t - e^(-t) cos t, the second band is negative just where the first one peaks.

        The top of lead + ε·band is convex in ε. So what one small ε adds to it bounds what any smaller adds.
        """
        ball = self._arithmetic.ball
        sizes = [
            max(abs(ball(w.cos)) + abs(ball(w.sin)) for w in b.waves) if b.waves else arb(1)
            for b in (lead, band)
        ]
        share = exact.integer_power(2, exact.balls.magnitude_bits(sizes[0] / sizes[1]) - 12)
        waves: dict[Scalar, Term] = {}
        weights: list[Scalar] = [*(1 for _ in lead.waves), *(share for _ in band.waves)]
        for weight, wave in zip(weights, [*lead.waves, *band.waves], strict=True):
            own = waves.get(frequency := wave.root.frequency, Term(Root(0, frequency), 0, 0))
            waves[frequency] = replace(own, cos=own.cos + weight * wave.cos, sin=own.sin + weight * wave.sin)
        joint = Band(lead.rate, lead.power, lead.level + share * band.level, [*waves.values()], lead.cycles)
        added = exact.divide(self.supremum(joint).value - self.supremum(lead).value, share)
        band.beside = lead, ball(share), ball(added)

    def signs(self, time: Scalar, level: Ball = 0) -> list[int]:
        """For each strand from `time` on: -1 if it stays below the level, 0 if never above it, else 1."""
        if self._arithmetic.compare(time, self.begins) < 0:
            return [1] * len(self.bands)
        self._arithmetic.effort.spend(sum(map(len, self.bands)))
        x = self._arithmetic.ball(time - self._origin)
        with self._arithmetic.precision():
            return [_sign(bands, x, level) for bands in self.bands]

    def confirm(self, time: Ball, level: Ball = 0) -> None:
        """Refuse a touch so late that the band which decides it is lost in the digits of the leading one."""
        with self._arithmetic.precision():
            x, least = time - self._arithmetic.ball(self._origin), arb(2) ** (100 - self._arithmetic.bits)
            for bands in self.bands:
                lead, *lower = _present(bands)
                touches = not (lead.is_steady or side(lead.top - (0 if lead.trend else level)))
                if touches and lower and (share := _share(lower[0], lead, x)) is not None and share < least:
                    raise Undecided(
                        "So late, its peaks differ too little to tell apart. Give an earlier range."
                    )

    def upper_limit(self) -> tuple[Scalar | float, float]:
        """The limit of its peaks, which may be infinite; and how long a peak as high may take to come."""
        limits = [self._upper_limit(bands) for bands in self.bands]
        wait = max(self._strands, *(wait for _, wait in limits)) if self.track.time.discrete else limits[0][1]
        finite = [value for value, _ in limits if not isinstance(value, float)]
        if not finite or any(value == math.inf for value, _ in limits):
            return max(value for value, _ in limits if isinstance(value, float)), 0
        best = finite[0]
        for value in finite[1:]:
            best = value if self._arithmetic.compare(value, best) > 0 else best
        return best, wait

    def _upper_limit(self, bands: list[Band]) -> tuple[Scalar | float, float]:
        touched = False  # whether a higher band swings, and only just reaches 0
        for band in bands:
            if touched and not band.is_steady:
                raise Undecided("How this ends could not be decided. Give a range, as in for 0 <= t <= 10.")
            if not band.trend:
                return self.supremum(band)
            if not band.is_steady and self._arithmetic.compare(band.level, 0) < 0:
                self.supremum(band)
            if side(band.top):
                return side(band.top) * math.inf, 0
            touched |= not band.is_steady
        raise AssertionError("every strand has a band that neither grows nor decays")


def _present(bands: list[Band]) -> list[Band]:
    return [band for band in bands if band.level or not band.is_steady] or bands


def _sign(bands: list[Band], x: Ball, level: Ball) -> int:
    tops = [(band, _top(band, x) - (0 if band.trend else level)) for band in bands]
    tops = [(band, top) for band, top in tops if side(top)]
    if not tops:
        return 0
    (lead, total), *others = tops
    for band, top in others:
        if top > 0 and total < 0:
            if (share := _share(band, lead, x)) is None:
                return 1
            total += top * share
    return -1 if total < 0 and (x > 0 or not lead.power) else 1


def _top(band: Band, x: Ball) -> Ball:
    if band.beside is None:
        return band.top
    lead, most, lower = band.beside
    share = _share(band, lead, x)
    return lower if share is not None and share < most else band.top


def _share(band: Band, lead: Band, x: Ball) -> Ball | None:
    """The ratio of their envelopes at x, unless it may still rise."""
    power, rate = band.power - lead.power, band.rate - lead.rate
    return x**power * (rate * x).exp() if x > 0 and (power <= 0 or x * rate + power < 0) else None
