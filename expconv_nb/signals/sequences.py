"""A sequence written with other delays, which leaves its values alone but changes how it reads."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.method import signals
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import ModeSum
from expconv_nb.signals import periodic
from expconv_nb.signals.periodic import Periodic

_NEAR = 8  # the longest gap across which two pieces are merged


def since(signal: ModeSum, start: int) -> ModeSum:
    """The same values from `start` on, with every earlier piece counted from there."""
    time = signal.time
    parts = [
        ModeSum.of(time, _advanced(blocks, start - delay), start)
        if isinstance(delay, int) and delay < start
        else ModeSum(time, {delay: blocks})
        for delay, blocks in signal.pieces.items()
    ]
    later = {key: w for key, w in signal.impulses.items() if not (isinstance(key[0], int) and key[0] < start)}
    extras = tuple(
        part.restarted(start) if isinstance(part, Periodic) and _gap(part, start) < 0 else part
        for part in signal.extras
    )
    return signals.total(time, [*parts, ModeSum(time, {}, later, extras)])


def rebased(signal: ModeSum, start: int, origin: int) -> ModeSum:
    """The same values from `start` on, with the piece that begins there in powers of k - origin."""
    if start not in signal.pieces or start == origin:
        return signal
    rest = {delay: blocks for delay, blocks in signal.pieces.items() if delay != start}
    return replace(signal, pieces={origin: _advanced(signal.pieces[start], origin - start), **rest})


def tidy(signal: ModeSum, start: int, slack: int) -> ModeSum:
    """The shortest of the forms that a book would give.

    A piece first drops up to `slack` leading zeros, so that it starts where its input does. It then
    joins the piece before it, unless the impulses that make up the difference outnumber the modes saved.
    """
    if signal.extras:
        signal = _periodic_from(signal, start)
    if all(delay == start for delay in signal.pieces):
        return signal
    signal = _without_leading_zeros(signal, start, slack)
    delays = sorted({start, *(delay for delay in signal.pieces if isinstance(delay, int) and delay > start)})
    for earlier, later in reversed(list(pairwise(delays))):
        if later - earlier <= _NEAR and later in signal.pieces:
            merged = _moved_back(signal, later, earlier)
            gains_past = any(exact.sign(at) < 0 for at, _ in merged.impulses.keys() - signal.impulses.keys())
            if _length(merged) <= _length(signal) and not gains_past:
                signal = merged
    return signal


def _without_leading_zeros(signal: ModeSum, start: int, slack: int) -> ModeSum:
    """The same sequence, with each piece after `start` begun up to `slack` zeros later."""
    parts = [replace(signal, pieces={})]
    for delay, blocks in signal.pieces.items():
        for _ in range(0 if delay == start else slack):
            if sum(block.first for block in blocks):
                break
            delay, blocks = delay + 1, _advanced(blocks, 1)
        parts.append(ModeSum(signal.time, {delay: blocks}))
    return signals.total(signal.time, parts)


def _gap(part: Periodic, start: int) -> int:
    return exact.as_integer(part.onset - start) or 0


def _periodic_from(signal: ModeSum, start: int) -> ModeSum:
    """The same sequence, with each periodic part that begins soon after `start` counted from there."""
    rest, repeating = periodic.apart(signal)
    parts = [rest]
    for part in repeating:
        if 0 < (gap := _gap(part, start)) <= _NEAR:
            part = part.restarted(start)
            early = part.unrolled(gap)
            parts.append(
                ModeSum(signal.time, impulses={(k, 0): -early.sample(k) for k in range(start, start + gap)})
            )
        parts.append(ModeSum(signal.time, extras=(part,)))
    return signals.total(signal.time, parts)


def _advanced(blocks: Iterable[Block], steps: int) -> tuple[Block, ...]:
    return tuple(block.advanced(steps) for block in blocks)


def _moved_back(signal: ModeSum, later: int, earlier: int) -> ModeSum:
    blocks = _advanced(signal.pieces[later], earlier - later)
    columns = zip(*(block.samples(later - earlier) for block in blocks), strict=True)
    excess: dict[tuple[Scalar, int], Scalar] = {(earlier + i, 0): -sum(c) for i, c in enumerate(columns)}
    rest = replace(signal, pieces={delay: b for delay, b in signal.pieces.items() if delay != later})
    return signals.total(
        signal.time, [rest, ModeSum(signal.time, {earlier: blocks}), ModeSum(signal.time, {}, excess)]
    )


def _length(signal: ModeSum) -> int:
    return len(signal.impulses) + sum(block.order for blocks in signal.pieces.values() for block in blocks)
