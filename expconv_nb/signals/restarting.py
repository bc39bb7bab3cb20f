"""A signal's extras counted from 0, for a transform that looks no further back."""

from __future__ import annotations

from dataclasses import replace

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.method import signals
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.numeric.integrals import Integral
from expconv_nb.signals import calculus
from expconv_nb.signals.cycles import within_period
from expconv_nb.signals.ordering import Ordering
from expconv_nb.signals.periodic import Periodic


def extras_from_zero(signal: ModeSum) -> ModeSum:
    """The same signal from 0 on, with no extra that starts earlier."""
    parts = (_from_zero(signal.time, part) for part in signal.extras)
    return signals.total(signal.time, [replace(signal, extras=()), *parts])


def _from_zero(time: Time, part: Extra) -> ModeSum:
    if exact.signs(part.onset) != {-1}:
        return ModeSum(time, extras=(part,))
    if isinstance(part, Periodic):  # the period across 0 is written out
        later = replace(part, onset=within_period(part.onset, part.period))
        return ModeSum(time, extras=(later,)) + part.pulse.delayed(later.onset - part.period)
    lingering = ModeSum.of(time, (_lingering(time, part, block) for block in part.kernel), 0)
    return lingering + ModeSum(time, extras=(Integral(part.source, 0, part.kernel),))


def _lingering(time: Time, part: Extra, block: Block) -> Block:
    """The modes that the input before 0 leaves in one block of the kernel. B holds their first values."""
    values: list[Scalar] = [0] * block.order
    for i in range(block.order):
        if kernel := block.advanced(i + time.lag):
            response = ModeSum(time, extras=(Integral(part.source, part.onset, (kernel,)),))
            values[i] = calculus.value(response, -time.lag, Ordering())
    return Vandermonde.against([(block.factor, len(block.weights))], values).blocks[0]
