"""Values of a SymPy formula from an answer, which may be too large for SymPy to work out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from expconv_nb.exact import Mp
from expconv_nb.numeric import sampling


def cancels(terms: Sequence[Mp], mp: Any) -> bool:
    """Whether these add up to zero, to half the working precision."""
    return bool(abs(mp.fsum(terms)) <= mp.sqrt(mp.eps) * max(map(abs, terms), default=0))


def value(expr: Any, at: Mp, mp: Any) -> Mp:
    """The value at a point. It raises OverflowError rather than go on with 9^9^9^9."""

    def guard(node: Any, arguments: list[Mp], result: Mp) -> Mp:
        # The logarithm of 0 may yet be tamed, as in t log(t).
        if result and mp.mag(result) > 4096 and mp.isfinite(result):
            raise OverflowError
        return mp.zero if node.is_Add and cancels(arguments, mp) else mp.convert(result)

    return sampling.precise(expr, mp, guard=guard)(mp.convert(at))
