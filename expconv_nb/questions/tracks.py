"""A signal as a run of stretches, on each of which it is one sum of modes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cmp_to_key
from itertools import count
from typing import NamedTuple

from flint import acb, arb

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.exact.balls import Ball
from expconv_nb.method import blocks, roots
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import Time
from expconv_nb.questions.arithmetic import Arithmetic, Effort, Trial
from expconv_nb.questions.bounds import Mode
from expconv_nb.questions.shapes import SPARE_TERMS, Shape
from expconv_nb.signals import calculus, periodic, shifts
from expconv_nb.signals.curves import Curve

Terms = tuple[Term, ...]
_SHORT = 16  # bits, of a level that needs no more precision
_LEAST_BITS = 320
_MOST_FAR_BITS = 3000


class Span(NamedTuple):
    """Terms that count from `origin`, and hold until `high`, but not at it. None is no end."""

    high: Scalar | None
    origin: Scalar
    terms: Terms


class Cycle(NamedTuple):
    """Spans from 0 to `period`, which repeat from `onset` on."""

    spans: Sequence[Span]
    period: Scalar
    onset: Scalar


@dataclass(frozen=True)
class Stretch:
    low: Scalar
    high: Scalar
    closed: bool  # whether it holds at `high` too
    spans: Sequence[Span]  # their sum is the signal here
    shape: Shape


@dataclass(frozen=True)
class Track:
    time: Time
    spans: Sequence[Span]  # in order, from the endless past to the endless future
    cycles: Sequence[Cycle]
    arithmetic: Arithmetic
    order: int  # the most modes that it has at once, with a constant
    known: dict[Terms, Mode] = field(default_factory=dict)  # shared with the tracks made from it

    @classmethod
    def of(cls, curve: Curve, effort: Effort, trial: Trial, far: Scalar = 0) -> Track:
        """The track of a real signal. It has the digits to tell its values apart as `far` from 0 as this."""
        signal, repeating = periodic.apart(curve.signal)
        if name := signal.unspecified:
            raise calculus.needs_formula(name, "This question")
        if signal.extras:
            raise EquationError(
                "This signal has no closed form, so it cannot be bounded. Ask for a value, or see its plot."
            )
        groups = [
            curve.past,
            *signal.pieces.values(),
            *(g for p in repeating for g in p.shape.pieces.values()),
        ]
        arithmetic = Arithmetic(
            _bits(curve, [block for group in groups for block in group], far), effort, trial
        )
        cycles = [
            Cycle(_spans(part.shape, 0, part.period, arithmetic), part.period, part.onset)
            for part in repeating
        ]
        past = Span(curve.start, 0, _terms(curve.past))
        spans = [past, *_spans(signal, curve.start, None, arithmetic)]
        order = sum(
            max(_order(span.terms) for span in group) for group in (spans, *(c.spans for c in cycles))
        )
        return cls(signal.time, spans, cycles, arithmetic, order + 1)

    def minus(self, level: Scalar) -> Track:
        spans = [span._replace(terms=_plus(span.terms, -level, self.time)) for span in self.spans]
        if (size := exact.size(level)) < _SHORT:
            return replace(self, spans=spans)
        arithmetic = replace(self.arithmetic, bits=self.arithmetic.bits + 4 * size)
        return replace(self, spans=spans, arithmetic=arithmetic, known={})

    def __neg__(self) -> Track:
        def negated(spans: Sequence[Span]) -> list[Span]:
            return [
                s._replace(terms=tuple(replace(t, cos=-t.cos, sin=-t.sin) for t in s.terms)) for s in spans
            ]

        cycles = [cycle._replace(spans=negated(cycle.spans)) for cycle in self.cycles]
        return replace(self, spans=negated(self.spans), cycles=cycles)

    @property
    def last_onset(self) -> Scalar:
        onsets = [self.spans[-1].origin, *(cycle.onset for cycle in self.cycles)]
        return max(onsets, key=cmp_to_key(self.arithmetic.compare))

    @property
    def final_constant(self) -> Scalar:
        return sum(term.cos for term in self.spans[-1].terms if is_constant(term, self.time))

    def stretches(self, low: Scalar, high: Scalar | None) -> Iterator[Stretch]:
        """From `low` to `high`, which counts. After the last onset, their lengths double."""
        compare = self.arithmetic.compare
        streams = [iter(self.spans), *(self._periods(cycle, low) for cycle in self.cycles)]
        spans, width = [next(stream) for stream in streams], Fraction(0)
        shape = Shape([], self.arithmetic)
        while True:
            self.arithmetic.effort.spend(10 * len(streams))
            for at, stream in enumerate(streams):
                while (end := spans[at].high) is not None and compare(end, low) <= 0:
                    spans[at] = next(stream)
            shape = shape if width else self._shape(spans)
            if ends := [span.high for span in spans if span.high is not None]:
                end = min(ends, key=cmp_to_key(compare))
            else:
                width = 2 * width or self._first_width(shape)
                end = low + exact.divide(width, 1)
            if high is not None and compare(end, high) > 0:
                yield Stretch(low, high, True, [*spans], shape)
                return
            yield Stretch(low, end, False, [*spans], shape)
            low = end

    def _first_width(self, shape: Shape) -> Fraction:
        """A power of two near the time that the quickest mode takes to change."""
        speeds = [mode.speed for mode, _ in shape.modes if mode.speed > 0]
        power = 3 - max((exact.balls.magnitude_bits(speed) for speed in speeds), default=0)
        return Fraction(2) ** (max(power, 2) if self.time.discrete else power)

    def _periods(self, cycle: Cycle, low: Scalar) -> Iterator[Span]:
        yield Span(cycle.onset, 0, ())
        with self.arithmetic.precision():
            passed = self.arithmetic.ball(low - cycle.onset) / self.arithmetic.ball(cycle.period)
            first = max(int(passed.lower().floor().unique_fmpz()), 0)
        for number in count(first):
            begun = cycle.onset + number * cycle.period
            yield from (
                Span(begun + (span.high or 0), begun + span.origin, span.terms) for span in cycle.spans
            )

    def _shape(self, spans: Sequence[Span]) -> Shape:
        modes = []
        for span in spans:
            by_root: dict[Root, list[Term]] = {}
            for term in span.terms:
                by_root.setdefault(term.root, []).append(term)
            modes += [(self._mode(*terms), self.arithmetic.ball(span.origin)) for terms in by_root.values()]
        return Shape(modes, self.arithmetic)

    def _mode(self, *terms: Term) -> Mode:
        """The terms of one root."""
        if terms not in self.known:
            ball = self.arithmetic.ball
            with self.arithmetic.precision():
                weights = {term.power: acb(ball(term.cos), -ball(term.sin)) for term in terms}
                listed = [weights.get(power, 0) for power in range(max(weights) + 1)]
                self.known[terms] = Mode(listed, self.rate(terms[0].root), self.order + SPARE_TERMS)
        return self.known[terms]

    def rate(self, root: Root) -> Ball:
        """The λ of its e^(λt). A sequence gets the slowest that passes through its samples."""
        with self.arithmetic.precision():
            growth, angle = self.arithmetic.ball(root.growth), self.arithmetic.ball(root.frequency)
            if not self.time.discrete:
                return acb(growth, angle)
            angle += arb.pi() * int(growth < 0)
            return acb(abs(growth).log(), angle - 2 * arb.pi() * round(float(angle) / (2 * math.pi)))


def is_constant(term: Term, time: Time) -> bool:
    return not (term.power or term.root.frequency or term.root.growth != time.steady)


def _plus(terms: Terms, level: Scalar, time: Time) -> Terms:
    others = tuple(term for term in terms if not is_constant(term, time))
    total = level + sum(term.cos for term in terms if is_constant(term, time))
    root = next(
        (term.root for term in terms if not term.root.frequency and term.root.growth == time.steady), None
    )
    return (*others, Term(root or Root(time.steady), 0, total)) if total else others


def _order(terms: Terms) -> int:
    powers: dict[Root, int] = {}
    for term in terms:
        powers[term.root] = max(powers.get(term.root, 0), term.power + 1)
    return sum(power * len(root.values) for root, power in powers.items())


def _terms(group: Iterable[Block]) -> Terms:
    found: list[Term] = []
    for block in group:
        if block.factor.is_implicit:
            raise roots.needs_values(exact.symbols(*block.factor.poly), "This question")
        found += block.terms
    return tuple(found)


def _spans(signal: ModeSum, start: Scalar, end: Scalar | None, arithmetic: Arithmetic) -> list[Span]:
    """From `start` to `end`. The pieces are added exactly, so that modes which cancel leave nothing."""
    time, compare = signal.time, arithmetic.compare
    kicks = {at: weight for (at, _), weight in signal.impulses.items() if time.discrete}
    edges = {*signal.pieces, *kicks, *(at + 1 for at in kicks)}
    inner = [e for e in edges if compare(e, start) > 0 and (end is None or compare(e, end) < 0)]
    lows = [start, *sorted(inner, key=cmp_to_key(compare))]
    begun = {delay: group for delay, group in signal.pieces.items() if compare(delay, start) <= 0}
    group, origin, found = shifts.tail(ModeSum(time, begun), start), start, []
    for low, high in zip(lows, [*lows[1:], end], strict=True):
        if low is not start and (low in signal.pieces or high is None):
            group = blocks.combine([*shifts.later(group, low - origin), *signal.pieces.get(low, ())])
            origin = low
        terms = _terms(group)
        found.append(Span(high, origin, _plus(terms, kicks[low], time) if low in kicks else terms))
    return found


def _bits(curve: Curve, every: Sequence[Block], far: Scalar) -> int:
    """Enough for long constants, for a start as flat as t^order, and for modes that part as time goes on."""
    numbers = [*curve.signal.constants, curve.start, far]
    order = max((sum(block.order for block in group) for group in curve.signal.pieces.values()), default=0)
    bits = _LEAST_BITS + 4 * max(map(exact.size, numbers)) + 16 * order
    if not far or curve.symbols or exact.symbols(far):
        return bits
    growths = [abs(complex(exact.approximate(root.growth))) for block in every for root in block.factor.roots]
    rates = [abs(math.log(g)) if curve.signal.time.discrete else g for g in growths if g]
    return bits + int(min(2 * max(rates, default=0) * abs(float(exact.approximate(far))), _MOST_FAR_BITS))
