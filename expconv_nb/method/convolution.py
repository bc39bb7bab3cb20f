"""Convolution: join the signals' roots in one Vandermonde system, and solve it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import signals
from expconv_nb.method.signals import Integral, ModeSum
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.signals import calculus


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
    """Under "name", "name_2", …"""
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


def respond(kernel: Delayed, source: ModeSum) -> tuple[ModeSum, list[Delayed]]:
    """kernel * source, and the augmented systems that gave it."""
    systems = [kernel * component for component in components(source)]
    parts = [system.signal for system in systems]
    parts += [_through(kernel.signal, part) for part in source.integrals]
    return signals.total(source.time, parts), systems


def convolve(factors: Sequence[ModeSum]) -> tuple[ModeSum, list[Delayed]]:
    """The convolution of any number of signals, and its systems: one for each delay."""
    time = factors[0].time
    opaque = [factor for factor in factors if factor.integrals]
    if len(opaque) > 1:
        raise EquationError(
            "Only one signal in a convolution may be other than a sum of exponentials, polynomials and "
            "sinusoids. For more, use scipy.integrate.quad or numpy.convolve."
        )
    systems = [Delayed(time, Vandermonde((), poly.ONE), time.lag)]
    for factor in factors:
        if not factor.integrals:
            systems = _gather([a * b for a in systems for b in _by_delay(factor)])
    if opaque:
        return signals.total(time, (respond(system, opaque[0])[0] for system in systems)), systems
    return signals.total(time, (system.signal for system in systems)), systems


def _by_delay(signal: ModeSum) -> list[Delayed]:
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


def _through(kernel: ModeSum, part: Integral) -> ModeSum:
    """kernel * part, for an input with no closed form."""
    time = kernel.time
    if part.kernel:
        kernel = convolve([kernel, ModeSum(time, {0: part.kernel})])[0]
    results = [
        ModeSum(time, integrals=(Integral(part.source, part.onset, blocks),)).delayed(delay)
        for delay, blocks in kernel.pieces.items()
    ]
    for (instant, order), weight in kernel.impulses.items():
        direct = ModeSum(time, integrals=(Integral(part.source, part.onset),))
        for _ in range(order):
            direct = calculus.derivative(direct)
        results.append(direct.delayed(instant).scaled(weight))
    return signals.total(time, results)
