"""The form that answers and keys share: weighted waves and impulses, for all the unknowns at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import guarded
from expconv_nb.method.blocks import Block
from expconv_nb.method.roots import needs_values
from expconv_nb.notation.meaning.values import collect
from expconv_nb.signals.cycles import Cycle
from expconv_nb.signals.forcing import Forcing, Wave
from expconv_nb.signals.ordering import Ordering


class Kick(NamedTuple):
    """An impulse, or its derivative of this order."""

    onset: Scalar
    order: int


Shape = Wave | Kick
Weights = dict[tuple[int, Shape], Scalar]  # the weight of each shape, in the unknown of each number

PAST = 1  # a two-sided signal's modes before its start count as a second unknown
KINKS = (sympy.Abs, sympy.sign, sympy.Heaviside, sympy.KroneckerDelta, sympy.floor, sympy.ceiling)
_MOST_PERIODS = 60
_MOST_SAMPLES = 2000


def of(unknown: int, signal: Forcing) -> Weights:
    kicks: Weights = {(unknown, Kick(*impulse)): weight for impulse, weight in signal.impulses.items()}
    return {(unknown, wave): weight for wave, weight in signal.waves.items()} | kicks


def before(unknown: int, signal: Forcing, end: Scalar) -> Weights:
    """What starts before `end`, with each periodic factor written out."""
    found: list[Weights] = []
    for (_, shape), weight in of(unknown, signal).items():
        start = shape.onset or 0
        if isinstance(shape, Wave) and isinstance(cycle := shape.other, Cycle):
            pulse = cycle.pulse_from(start).scaled(weight)
            starts = periods(start, cycle.period, end, signal.ordering)
            found += (before(unknown, pulse.advanced(-at), end) for at in starts)
        elif signal.ordering.compare(start, end) < 0:
            found.append({(unknown, shape): weight})
    return total(found)


def periods(start: Scalar, period: Scalar, end: Scalar, ordering: Ordering) -> list[Scalar]:
    """The start of each period that begins before `end`."""
    starts: list[Scalar] = []
    while ordering.compare(at := start + len(starts) * period, end) < 0:
        starts.append(at)
        limits.check(len(starts), _MOST_PERIODS, "periods to compare")
    return starts


def sampled(unknown: int, signal: Forcing, end: Scalar) -> Weights:
    """A sequence's values before `end`."""
    first = signal.ordering.earliest([end, *(shape.onset or 0 for _, shape in of(unknown, signal))])
    points = (
        indices(first, end)
        if signal.waves
        else [at for at, _ in signal.impulses if at in indices(first, end)]
    )
    return {(unknown, Kick(at, 0)): x for at in points if (x := value(signal, at))}


def value(signal: Forcing, index: Scalar) -> Scalar:
    """One term of a sequence. A kink is refused, since it may come later than any sample."""
    for other in (wave.other for wave in signal.waves if isinstance(wave.other, sympy.Expr)):
        if other.has(*KINKS):
            raise EquationError("A step or an absolute value here must hold a straight line in the variable.")
        guarded.value(other, exact.approximate(index), exact.balls.context(64))
    return signal.at(index)


def indices(first: Scalar, end: Scalar) -> range:
    if not (isinstance(first, int) and isinstance(end, int)):
        raise needs_values(exact.symbols(first, end), "Comparing this answer term by term")
    limits.check(end - first, _MOST_SAMPLES, "terms of a sequence to compare")
    return range(first, end)


def total(addends: Iterable[Weights]) -> Weights:
    return collect(item for each in addends for item in each.items())


def difference(left: Weights, right: Weights) -> Weights:
    return total([left, {place: -weight for place, weight in right.items()}])


def closed(weights: Weights) -> Weights:
    """The modes and the impulses, without what has no closed form."""
    return {place: w for place, w in weights.items() if isinstance(place[1], Kick) or place[1].other is None}


def numbers(shape: Shape, weight: Scalar) -> Iterator[Scalar]:
    yield from (weight, shape.onset or 0)
    if isinstance(shape, Wave):
        yield from (shape.growth, shape.frequency, shape.phase)


def modes(zero: Forcing, block: Block, delay: Scalar) -> Forcing:
    """A block that counts from `delay`, for all time."""
    waves = (
        (Wave(term.root.growth, term.power, term.root.frequency, sine=sine), weight)
        for term in block.terms
        for sine, weight in ((False, term.cos), (True, term.sin))
    )
    return zero.new(waves).advanced(-delay)
