"""The form that answers and keys share: weighted waves and impulses, for all the unknowns at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from expconv_nb.exact import Scalar
from expconv_nb.method.blocks import Block
from expconv_nb.notation.meaning.values import collect
from expconv_nb.signals.forcing import Forcing, Wave


class Kick(NamedTuple):
    """An impulse, or its derivative of this order."""

    onset: Scalar
    order: int


Shape = Wave | Kick
Parts = dict[tuple[int, Shape], Scalar]  # the weight of each shape, in the unknown of each number


def of(unknown: int, signal: Forcing) -> Parts:
    kicks: Parts = {(unknown, Kick(*impulse)): weight for impulse, weight in signal.impulses.items()}
    return {(unknown, wave): weight for wave, weight in signal.waves.items()} | kicks


def total(addends: Iterable[Parts]) -> Parts:
    return collect(item for parts in addends for item in parts.items())


def difference(left: Parts, right: Parts) -> Parts:
    return total([left, {place: -weight for place, weight in right.items()}])


def closed(parts: Parts) -> Parts:
    """The modes and the impulses, without what has no closed form."""
    return {place: w for place, w in parts.items() if isinstance(place[1], Kick) or place[1].other is None}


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
