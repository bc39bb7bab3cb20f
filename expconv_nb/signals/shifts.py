"""Modes counted from another instant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from expconv_nb import exact
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import blocks, roots
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Factor, Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import Time


def later(group: Iterable[Block], by: Scalar) -> tuple[Block, ...]:
    """The modes m(t + by)."""
    if not by:
        return tuple(group)
    return blocks.distinct(tuple(b.mixed(_shift(b.factor, by, len(b.weights))) for b in _movable(group, by)))


def from_instant(time: Time, group: Iterable[Block], instant: Scalar) -> ModeSum:
    """Modes that are counted from 0, switched on at `instant`."""
    return ModeSum.of(time, later(group, instant), instant)


def tail(signal: ModeSum, origin: Scalar) -> tuple[Block, ...]:
    """The modes that are left once every piece has started, counted from `origin`."""
    moved = [block for delay, group in signal.pieces.items() for block in later(group, origin - delay)]
    return blocks.combine(moved)


def antidifference(group: Iterable[Block], period: Scalar) -> tuple[Block, ...]:
    """Modes G with G(t + period) - G(t) equal to these. A mode that repeats in that time gains a power."""
    found = []
    for block in _movable(group, period):
        f = block.factor.poly
        series = _shift(block.factor, period, len(block.weights) + 1)
        series[0] = poly.subtract(series[0], poly.ONE)
        resonant = not series[0]
        lead, *higher = series[resonant:]
        inverse = poly.inverse_mod(lead, f)
        weights: list[Poly] = []
        for weight in reversed(block.weights):  # the system is triangular
            for coefficient, known in zip(higher, weights, strict=False):
                weight = poly.subtract(weight, poly.multiply(coefficient, known))
            weights.insert(0, poly.multiply_mod(weight, inverse, f))
        found.append(Block.of(block.factor, [Poly()] * resonant + weights))
    return tuple(found)


def mirrored(group: Iterable[Block]) -> tuple[Block, ...]:
    """The modes m(-t)."""
    found = []
    for block in group:
        time, terms = block.factor.time, []
        for term in block.terms:
            growth = exact.divide(1, term.root.growth) if time.discrete else -term.root.growth
            sign = (-1) ** term.power
            terms.append(
                Term(Root(growth, term.root.frequency), term.power, sign * term.cos, -sign * term.sin)
            )
        found += blocks.from_terms(time, terms)
    return tuple(found)


def since(signal: ModeSum, start: Scalar, started: Iterable[Scalar]) -> ModeSum:
    """The same modes from `start` on, where the pieces at the delays `started` have begun by then."""
    early = {delay: signal.pieces[delay] for delay in started}
    opening = tail(ModeSum(signal.time, early), start)
    rest = {delay: group for delay, group in signal.pieces.items() if delay not in early}
    return replace(signal, pieces={start: opening, **rest} if opening else rest)


def _movable(group: Iterable[Block], by: Scalar) -> Iterator[Block]:
    """The blocks to move: whole for a sequence's whole steps, and otherwise split into their roots."""
    for block in group:
        if block.factor.time.discrete and isinstance(by, int):
            yield block
        elif block.factor.is_implicit:
            raise roots.needs_values(exact.symbols(*block.factor.poly), "Moving these modes in time")
        else:
            yield from block.split()


def _shift(factor: Factor, by: Scalar, count: int) -> list[Poly]:
    """The first Taylor coefficients at the root of e^(x·by), or of x^by, which moves its modes."""
    time = factor.time
    if time.discrete and isinstance(by, int):
        return blocks.power_series(factor, by, count)
    (root,) = factor.roots
    turn, growth = root.frequency * by, time.grow(root.growth, by)
    slope = exact.divide(exact.sin(turn), root.offset) if root.frequency else 0
    series = [poly.scale(poly.trim((exact.cos(turn) - slope * root.center, slope)), growth)]
    step = poly.inverse_mod(poly.X, factor.poly) if time.discrete else poly.ONE
    for i in range(1, count):
        rate = exact.divide(by - (i - 1) * time.lag, i)
        series.append(poly.scale(poly.multiply_mod(series[-1], step, factor.poly), rate))
    return series
