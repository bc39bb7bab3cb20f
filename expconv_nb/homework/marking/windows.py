"""Where an answer is compared with the key, if that is not for all time.

A boundary problem's answer may keep to its interval, and a steady state to one period. A periodic
signal has no end of steps, so it is compared over some periods after all else has started: past that,
the difference is modes plus a periodic part, which is zero for good if it is zero for so long.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import stretches
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.stretches import StretchEvaluator
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Node, Number, Pieces
from expconv_nb.signals import periodic, shifts
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.cycles import Cycle
from expconv_nb.signals.forcing import Forcing

Evaluate = Callable[[Node], Forcing]

_PERIODS = 4
_SAMPLES = 24  # of a sequence, beyond its periods


def covered(tree: Node, evaluate: Evaluate) -> Forcing:
    """The signal that is 1 wherever a formula says what its value is."""
    cases = tree.cases if isinstance(tree, Pieces) else []
    if not cases or stretches.is_stepwise([test for _, test in cases]):
        return evaluate(Number(1))
    return evaluate(Pieces([(Number(1), test) for _, test in cases]))


def own_interval(key: Key, trees: Sequence[Node], evaluate: Evaluate) -> Key | None:
    """The key up to where the answer stops, if it stops, and has then covered all that is asked."""
    stops = _stops(key, trees, evaluate)
    if not stops:
        return None
    stop = key.ordering.earliest(stops)
    clauses = [Pieces([(Number(1), s.clause)]) for s in key.style.transcript.having("equation") if s.clause]  # type: ignore[list-item]
    ends = [*_boundary(key), *_stops(key, clauses, evaluate)] if key.solved else []
    ends += _first_period(key.curves[0], key.starts[0]) if len(key.curves) == 1 else []
    if not any(key.ordering.compare(stop, end) >= 0 for end in ends):
        return None
    return replace(key, end=stop, sampled=key.zero.time.discrete and bool(key.periods))


def some_periods(key: Key, trees: Sequence[Node], probe: StretchEvaluator) -> list[Key]:
    """The key up to well after the last thing that starts in it, or in the answer.

    Where the answer makes that long, a short window comes first, since most mistakes show in it.
    """
    probe.now = probe.end = start = key.starts[0]
    own = [at for tree in trees for at in _instants(probe.functions.forcing(probe(tree)))]
    known = [*key.starts, *(at for curve in key.curves for at in curve.signal.onsets)]
    blocks = [block for curve in key.curves for group in curve.signal.pieces.values() for block in group]
    margin = (_SAMPLES + sum(block.order for block in blocks)) * key.zero.time.discrete
    short = _latest(key, known) + _PERIODS * _latest(key, key.periods or [0]) + margin
    whole = _latest(key, [*known, *own, *probe.jumps]) + margin
    whole += _PERIODS * _latest(key, [*key.periods, *probe.periods] or [0])
    ends = [short, whole] if key.ordering.compare(whole - start, 3 * (short - start)) > 0 else [whole]
    return [replace(key, end=end, sampled=key.zero.time.discrete) for end in ends]


def _instants(formula: Forcing) -> list[Scalar]:
    """The instants at which something in a formula starts, or starts again."""
    cycles = (wave for wave in formula.waves if isinstance(wave.other, Cycle))
    return [*formula.onsets, *((wave.onset or 0) + wave.other.period for wave in cycles)]


def _latest(key: Key, instants: Sequence[Scalar]) -> Scalar:
    latest, *others = instants
    for instant in others:
        latest = instant if key.ordering.compare(latest, instant) < 0 else latest
    return latest


def _stops(key: Key, trees: Sequence[Node], evaluate: Evaluate) -> list[Scalar]:
    """For each formula that says nothing from some instant on, that instant."""
    covers = (covered(tree, evaluate) for tree in trees if isinstance(tree, Pieces))
    return [
        _latest(key, cover.onsets) for cover in covers if cover.waves and cover.onsets and not cover.lasting
    ]


def _boundary(key: Key) -> list[Scalar]:
    """The far end of a boundary problem. Consecutive values of a sequence only start it."""
    assert key.solved
    problem = key.solved.problem
    points = list({s.point: None for c in problem.conditions for s in c.terms if s.point is not None})
    if len(points) < 2 or problem.limits:
        return []
    last = _latest(key, points)
    consecutive = problem.time.discrete and last - key.ordering.earliest(points) == len(points) - 1
    return [] if consecutive else [last]


def _first_period(curve: Curve, start: Scalar) -> list[Scalar]:
    """The end of the first period, if the whole signal repeats."""
    rest, repeating = periodic.apart(curve.signal)
    if len(repeating) != 1 or rest.impulses or rest.extras or curve.signal.onsets != [curve.start]:
        return []
    period = repeating[0].period
    changed = ModeSum.of(rest.time, shifts.tail(rest, curve.start + period), curve.start) - rest
    return [] if changed else [start + period]
