"""The greatest value of a signal, stretch by stretch."""

from __future__ import annotations

from dataclasses import dataclass

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.questions.closed_forms import Instant
from expconv_nb.questions.shapes import Height
from expconv_nb.questions.tracks import Stretch, Track


@dataclass(frozen=True)
class Peak:
    height: Height
    instant: Instant
    reached: bool = True  # if not, the signal jumps down just as it gets there


def on(stretch: Stretch, track: Track, best: Peak | None) -> Peak:
    """The first highest point, of those on this stretch and the `best` of the earlier ones."""
    shape, ball, discrete = stretch.shape, track.arithmetic.ball, track.time.discrete
    high = stretch.high - (discrete and not stretch.closed)
    top = first = shape.height(ball(stretch.low))
    if best and not first.beats(best.height) and (best.reached or best.height.beats(first)):
        top = best.height
    last = shape.height(ball(high))
    top = last if last.beats(top) else top
    if discrete:
        top = shape.highest_term(exact.as_integer(stretch.low) or 0, exact.as_integer(high) or 0, top)
    else:
        top = shape.highest(first.time, last.time, top)
    if best and top is best.height:
        return best
    return Peak(top, Instant(track.time, stretch, top.time, 1), top is not last or stretch.closed or discrete)


def between(track: Track, low: Scalar, high: Scalar) -> Peak:
    best = None
    for stretch in track.stretches(low, high):
        best = on(stretch, track, best)
    assert best
    return best
