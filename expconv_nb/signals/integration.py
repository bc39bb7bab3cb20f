"""Integrals, sums and convolutions of known inputs. Each is a convolution, found by the method."""

from __future__ import annotations

from typing import NamedTuple

from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.signals import responses, switching
from expconv_nb.signals.forcing import Forcing


class End(NamedTuple):
    """A finite limit of an integral or a sum."""

    moves: bool  # whether it is t + offset, or the offset alone
    offset: Scalar


def convolved(a: Forcing, b: Forcing) -> Forcing:
    """The convolution of two inputs, in which a term with no step starts at 0."""
    if not (a and b):
        return a.new()
    started = (f.with_steps() for f in (a, b))
    factors = [switching.causal(f, f.ordering.earliest(f.onsets or [0])) for f in started]
    return switching.as_input(responses.convolve(factors)[0], a.new()) if all(factors) else a.new()


def integral(kernel: Forcing, source: Forcing, low: End | None, high: End | None) -> Forcing:
    """The integral, or the sum, of kernel(t - τ) source(τ) over τ. None is an infinite limit."""
    if low is None and source.endless:
        raise EquationError(
            "With no finite lower limit, only a formula with a step is read. Start it at 0; or, for a "
            'signal that has always been on, use %%convolve with "for all t".'
        )
    time = source.time
    if low and time.discrete and not low.moves:
        return _up_to(high, kernel, source.switched_on(low.offset))
    start = source.ordering.earliest([0, *([low.offset] if low else source.onsets)])
    parts = [(source.switched_on(start), False)]
    if not (time.discrete or kernel.onsets):  # what has no step holds before the start too
        parts = [
            (source.endless.switched_on(start), True),
            ((source + source.endless.scaled(-1)).switched_on(start), False),
        ]
    total = source.new()
    for part, endless in parts:
        found = _up_to(high, kernel, part)
        if low:
            found += _up_to(End(low.moves, low.offset - time.lag), kernel, part, closed=time.discrete).scaled(
                -1
            )
        total += found.lasting if endless else found
    if time.discrete and low and high and not high.moves:  # a sum is empty once its limits have crossed
        total += total.switched_on(high.offset - low.offset + 1).scaled(-1)
    return total


def _up_to(end: End | None, kernel: Forcing, source: Forcing, closed: bool = True) -> Forcing:
    """The `integral` from the far past to `end`. With `closed`, an impulse at a fixed end counts."""
    if end and end.moves:
        return convolved(kernel.switched_on(-end.offset), source)
    if end:
        later = source.switched_on(end.offset + source.time.lag)
        kept = [item for item in later.impulses.items() if closed and item[0][0] == end.offset]
        source += later.scaled(-1) + source.new(impulses=kept)
    if kernel.endless and source.lasting:
        raise EquationError("This runs on for ever. Give it a finite upper limit, or write its value.")
    return convolved(kernel + kernel.endless.scaled(-1), source) + convolved(kernel.endless, source).lasting


def train(first: Forcing, period: Scalar, sign: int) -> Forcing:
    """The sum of sign^m first(t - m·period), over m from 0."""
    if sign < 0:
        first, period = first + first.advanced(-period).scaled(-1), 2 * period
    start = first.ordering.earliest(first.onsets)
    if not first.switched_on(start + period):
        return first.repeated(period, start).switched_on(start)
    return convolved(first, first.new(impulses=[((0, 0), 1)]).repeated(period))
