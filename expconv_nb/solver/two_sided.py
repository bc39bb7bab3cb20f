"""The convolution of signals that reach back for ever.

Such a signal is some modes for all time, its `past`, plus a signal with a start: step(-t) is 1 - step(t). The
parts with a start convolve by the method, as causal signals do. That leaves only the result's past to find.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import blocks, roots
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import ModeSum
from expconv_nb.signals import responses, sequences, shifts
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.ordering import Ordering
from expconv_nb.signals.stability import growth_rate


@dataclass(frozen=True, eq=False)
class TwoSided:
    past: tuple[Block, ...]  # counted from 0
    started: ModeSum

    @classmethod
    def of(cls, curve: Curve) -> TwoSided:
        started = curve.signal - shifts.from_instant(curve.signal.time, curve.past, curve.start)
        if curve.past and started.time.discrete and isinstance(curve.start, int):
            started = sequences.tidy(started, curve.start, 0)  # in a power, each further delay multiplies
        return cls(curve.past, started)

    def curve(self, variable: str, start: Scalar) -> Curve:
        signal = self.started + shifts.from_instant(self.started.time, self.past, start)
        return Curve(signal, variable, start, True, self.past)

    @property
    def halves(self) -> tuple[ModeSum, ModeSum]:
        """Its halves before and after 0. Of the first, only the part that has a start is given."""
        continued = ModeSum.of(self.started.time, self.past, 0)
        return continued.scaled(-1), self.started + continued

    def convolved(self, other: TwoSided, ordering: Ordering) -> TwoSided:
        """The convolution. Its past has only the roots of the two pasts, whose modes cancel later on."""
        if self.started.extras or other.started.extras:
            raise EquationError(
                "A two-sided signal can be convolved only with sums of exponentials, polynomials, sinusoids "
                "and impulses. For any other, use scipy.integrate.quad."
            )
        (back, forward), (other_back, other_forward) = self.halves, other.halves
        lasting = [*_lasting(back, other_back)]
        for past, left, right in ((self.past, back, other_forward), (other.past, other_back, forward)):
            _check_convergence(past, shifts.tail(right, 0), ordering)
            lasting += _at_roots_of(past, _lasting(left, right))
        started = responses.convolve([self.started, other.started])[0]
        return TwoSided(blocks.combine([block.scaled(-1) for block in lasting]), started)


def convolve(sides: Sequence[TwoSided], ordering: Ordering) -> TwoSided:
    """The convolution of them all, half by half: few steps are then long, and a power repeats its halves."""

    @cache
    def whole(group: tuple[TwoSided, ...]) -> TwoSided:
        middle = (len(group) + 1) // 2
        return whole(group[:middle]).convolved(whole(group[middle:]), ordering) if group[1:] else group[0]

    return whole(tuple(sides))


def _lasting(a: ModeSum, b: ModeSum) -> tuple[Block, ...]:
    return shifts.tail(responses.convolve([a, b])[0], 0) if a and b else ()


def _at_roots_of(past: tuple[Block, ...], group: tuple[Block, ...]) -> list[Block]:
    basis = roots.common_basis(block.factor for block in (*past, *group))
    return [
        block.restricted(part)
        for block in group
        for part in roots.parts_of(block.factor, basis)
        if any(not poly.remainder(own.factor.poly, part.poly) for own in past)
    ]


def _check_convergence(past: tuple[Block, ...], future: tuple[Block, ...], ordering: Ordering) -> None:
    rates = [
        [growth_rate(b.factor.time, root) for b in group for root in b.factor.roots]
        for group in (past, future)
    ]
    if any(ordering.compare(later, earlier) >= 0 for earlier in rates[0] for later in rates[1]):
        raise EquationError(
            "This convolution diverges: going back, one signal does not die away quicker than the other "
            "grows going forward. Give one of them a step, or a quicker decay."
        )
