"""Convolution: join the signals' roots in one Vandermonde system, and solve it.

An equation's impulse response is the convolution of one exponential for each characteristic root, and its
zero-state response is that convolved with the input (sections 3.1 and 4.1). Resonance is no special case:
a multiplicity rises. For y' + y = e^(-t), the response is t e^(-t), which is mode 1 of the root -1:

>>> from expconv_nb.method.roots import Factor
>>> from expconv_nb.method.time import CONTINUOUS
>>> decay = Delayed(CONTINUOUS, Vandermonde([(Factor(CONTINUOUS, (1, 1)), 1)], poly.ONE), delay=0)
>>> [(term.root.growth, term.power, term.cos) for _, term in (decay * decay).signal.terms()]
[(-1, 1, 1)]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from expconv_nb import limits
from expconv_nb.exact import Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde


@dataclass(frozen=True)
class Delayed:
    """A Vandermonde system, and the instant at which the modes of its solution start."""

    time: Time
    system: Vandermonde
    delay: Scalar

    def __mul__(self, other: Delayed) -> Delayed:
        """The convolution. In discrete time, V's own answer comes one sample late."""
        return Delayed(self.time, self.system * other.system, self.delay + other.delay - self.time.lag)

    @property
    def signal(self) -> ModeSum:
        return ModeSum.solving(self.time, self.system, self.delay)


def numbered(name: str, systems: Sequence[Delayed]) -> dict[str, Delayed]:
    """The systems by name: "name", "name_2", and so on."""
    return {name if n == 1 else f"{name}_{n}": system for n, system in enumerate(systems, 1)}


def components(signal: ModeSum) -> Iterator[Delayed]:
    """The modes and impulses of `signal`: a system for each factor at each delay."""
    time = signal.time
    for delay, blocks in signal.pieces.items():
        yield from (Delayed(time, Vandermonde.of(block), delay) for block in blocks)
    kicks: dict[Scalar, poly.Poly] = {}
    for (instant, order), weight in signal.impulses.items():
        kicks[instant] = poly.add(kicks.get(instant, ()), poly.shift((weight,), order))
    yield from (Delayed(time, Vandermonde((), kick), instant + time.lag) for instant, kick in kicks.items())


def systems_of(time: Time, factors: Sequence[ModeSum]) -> list[Delayed]:
    """The systems whose solutions sum to the convolution of these sums of modes: one for each delay."""
    systems = [Delayed(time, Vandermonde((), poly.ONE), time.lag)]  # a unit impulse
    for factor in factors:
        parts = by_delay(factor)
        systems = _gather([a * b for a in systems for b in parts])
    return systems


def by_delay(signal: ModeSum) -> list[Delayed]:
    """The modes and impulses of `signal`, with one system for each delay."""
    groups: dict[Scalar, list[Vandermonde]] = {}
    for component in components(signal):
        groups.setdefault(component.delay, []).append(component.system)
    return [
        Delayed(signal.time, reduce(Vandermonde.__add__, group), delay) for delay, group in groups.items()
    ]


def _gather(systems: list[Delayed]) -> list[Delayed]:
    """Add the right sides of systems with the same matrix and delay, so that pulses do not multiply."""
    sums: dict[tuple[Scalar, frozenset[object]], Delayed] = {}
    for part in systems:
        limits.check(part.system.order, limits.INPUT_ORDER, "modes in a convolution")
        key = part.delay, frozenset(part.system.roots)
        earlier = sums[key].system.numerator if key in sums else ()
        sums[key] = Delayed(
            part.time, Vandermonde(part.system.roots, poly.add(earlier, part.system.numerator)), part.delay
        )
    limits.check(len(sums), limits.INPUT_TERMS, "delayed parts in a convolution")
    return [part for part in sums.values() if part.system.numerator]
