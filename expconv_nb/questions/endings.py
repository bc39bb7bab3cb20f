"""Where a signal ends, with numbers or with symbols."""

from __future__ import annotations

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.method import roots
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import ModeSum
from expconv_nb.questions import searches
from expconv_nb.questions.outcomes import Amount
from expconv_nb.questions.subjects import Subject
from expconv_nb.signals import shifts, stability
from expconv_nb.signals.curves import Curve


def limit(curve: Curve, subject: Subject) -> tuple[Amount | None, str]:
    """The limit, or None if there is none; and any proviso."""
    signal = curve.signal
    if signal.extras or (not curve.symbols and signal.is_real):
        if curve.symbols and not signal.unspecified:
            raise roots.needs_values(curve.symbols, "This limit")
        return searches.limit(subject.track(curve, {})), ""
    still = (-signal.time.steady, 1)
    steady = {d: tuple(b for b in group if b.factor.poly == still) for d, group in signal.pieces.items()}
    lasting = shifts.tail(ModeSum(signal.time, {d: group for d, group in steady.items() if group}), 0)
    others = [block for group in signal.pieces.values() for block in group if block.factor.poly != still]
    if any(block.weights[1:] for block in lasting) or not all(map(_may_decay, others)):
        if not curve.symbols:
            raise EquationError("This signal is complex, and has a mode that does not decay.")
        raise roots.needs_values(curve.symbols, "Some mode does not decay, so this limit")
    open_modes = any(exact.symbols(*block.factor.poly) for block in others)
    return sum(block.first for block in lasting), "That is so if its modes decay." * open_modes


def _may_decay(block: Block) -> bool:
    factor = block.factor
    if not exact.symbols(*factor.poly):
        return max(stability.trends(factor)) < 0
    if factor.time.discrete:
        return factor.poly[0] not in (1, -1)
    return all(factor.poly) and all(exact.signs(c) != {-1} for c in factor.poly)
