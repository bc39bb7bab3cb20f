"""Convolution with any signal: by the method where it is a sum of modes, and as an integral where not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method import convolution, signals
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.numeric.integrals import Integral
from expconv_nb.signals import calculus, shifts
from expconv_nb.signals.periodic import Periodic


@dataclass(frozen=True)
class Contribution:
    """One part of an input, and what comes of it: a root's modes from one instant, an impulse, or another."""

    source: Delayed | Extra
    response: ModeSum
    systems: tuple[
        Delayed, ...
    ]  # the augmented ones that were solved; for a periodic input, in its first period

    @property
    def opening(self) -> ModeSum:
        """The response until a periodic input repeats. Its constants are far shorter than the whole one's."""
        if not isinstance(self.source, Periodic):
            return self.response
        return signals.total(self.response.time, (system.signal for system in self.systems))


def contributions(kernel: Delayed, source: ModeSum) -> Iterator[Contribution]:
    for component in convolution.components(source):
        augmented = kernel * component
        yield Contribution(component, augmented.signal, (augmented,))
    for part in source.extras:
        first = contributions(kernel, part.shape.delayed(part.onset)) if isinstance(part, Periodic) else ()
        systems = tuple(system for each in first for system in each.systems)
        yield Contribution(part, _through(kernel.signal, part), systems)


def respond(kernel: Delayed, source: ModeSum) -> ModeSum:
    """The convolution kernel * source."""
    return signals.total(source.time, (part.response for part in contributions(kernel, source)))


def convolve(factors: Sequence[ModeSum]) -> tuple[ModeSum, list[Delayed]]:
    """The convolution of any number of signals, and the systems of those that are sums of modes."""
    time = factors[0].time
    opaque = [factor for factor in factors if factor.extras]
    if len(opaque) > 1:
        raise EquationError(
            "Only one signal in a convolution may be other than a sum of exponentials, polynomials and "
            "sinusoids. For more, use scipy.integrate.quad or numpy.convolve."
        )
    systems = convolution.systems_of(time, [factor for factor in factors if not factor.extras])
    parts = (respond(system, opaque[0]) if opaque else system.signal for system in systems)
    return signals.total(time, parts), systems


def _through(kernel: ModeSum, part: Extra) -> ModeSum:
    """The convolution kernel * part, for an input that is no sum of modes."""
    time = kernel.time
    if isinstance(part, Integral) and part.kernel:
        kernel, part = convolve([kernel, ModeSum(time, {0: part.kernel})])[0], replace(part, kernel=())
    results = [
        _through_modes(ModeSum(time, {0: blocks}), part).delayed(delay)
        for delay, blocks in kernel.pieces.items()
    ]
    for (instant, order), weight in kernel.impulses.items():
        direct = ModeSum(time, extras=(part,))
        for _ in range(order):
            direct = calculus.derivative(direct)
        results.append(direct.delayed(instant).scaled(weight))
    return signals.total(time, results)


def _through_modes(kernel: ModeSum, part: Extra) -> ModeSum:
    """The convolution with a sum of modes: for a periodic input, those modes and a periodic part."""
    if not isinstance(part, Periodic):
        return ModeSum(kernel.time, extras=(Integral(part.source, part.onset, kernel.pieces[0]),))
    return repeated(convolve([kernel, part.pulse])[0], part.period).delayed(part.onset)


def repeated(single: ModeSum, period: Scalar) -> ModeSum:
    """The sum of q(t - mT) over m from 0, for a signal q that is a sum of modes after the period T.

    Let G(t) - G(t - T) equal those modes. The sum telescopes, to G(t) plus q - G over one period, repeated.
    """
    modes = ModeSum.of(single.time, shifts.antidifference(shifts.tail(single, period), period), 0)
    return modes + ModeSum(single.time, extras=(Periodic.of(single - modes, period, 0),))
