"""A condition at infinity, as conditions on the weights of the modes that do not die away."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import ModeSum
from expconv_nb.signals import periodic, shifts, stability
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.problem import Limit

Mode = tuple[Scalar, Scalar, int, bool]  # growth, frequency, power, and whether it is the sine


def rows(
    limit: Limit, basis: Sequence[Sequence[Block]], forced: ModeSum, start: Scalar, ordering: Ordering
) -> Iterator[list[Scalar]]:
    """Linear equations for the weights of `basis`, each with its right side last."""
    rest, repeating = periodic.apart(forced)
    if rest.extras or (repeating and limit.value is not None):
        raise EquationError(
            "A limit at infinity needs an input made of exponentials, polynomials, sinusoids and steps. "
            "Give a condition at a point.",
            limit.span,
        )
    tables = [_lasting(group, limit, ordering) for group in (*basis, shifts.tail(forced, start))]
    wanted: dict[Mode, Scalar] = {(forced.time.steady, 0, 0, False): limit.value} if limit.value else {}
    for mode in dict.fromkeys(mode for table in (*tables, wanted) for mode in table):
        *weights, driven = (table.get(mode, 0) for table in tables)
        yield [*weights, wanted.get(mode, 0) - driven]


def _lasting(group: Sequence[Block], limit: Limit, ordering: Ordering) -> dict[Mode, Scalar]:
    """The weights of the modes that `limit` has a say in."""
    table: dict[Mode, Scalar] = {}
    for block in (block.advanced(limit.order) for block in group if not block.is_impulsive):
        trends = dict(zip(block.factor.roots, _trends(block, ordering), strict=True))
        for term in block.terms:
            trend = trends[term.root]
            if trend > 0 or (trend == 0 and (term.power or limit.value is not None)):
                for sine, weight in ((False, term.cos), (True, term.sin)):
                    table[term.root.growth, term.root.frequency, term.power, sine] = weight
    return table


def _trends(block: Block, ordering: Ordering) -> list[int]:
    factor = block.factor
    if factor.is_implicit or not exact.symbols(*factor.poly):
        return stability.trends(factor)
    return [
        ordering.compare(stability.growth_rate(factor.time, root), factor.time.steady)
        for root in factor.roots
    ]
