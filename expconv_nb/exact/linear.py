"""Exact linear algebra: over scalars for conditions, and over polynomials for coupled equations."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpz_poly

from expconv_nb.exact import polynomials as poly
from expconv_nb.exact import scalars
from expconv_nb.exact.elementary import compact
from expconv_nb.exact.polynomials import Poly
from expconv_nb.exact.scalars import Scalar, divide

PolyMatrix = tuple[tuple[Poly, ...], ...]


class Echelon:
    """Rows in reduced echelon form, added one at a time. Pivots lie in the first `width` columns."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.rows: dict[int, list[Scalar]] = {}  # by pivot column
        self.divisors: list[Scalar] = []

    def add(self, row: Sequence[Scalar]) -> list[Scalar] | None:
        """Keep `row`; or, if it depends on the earlier ones, return what is left of it."""
        rest = list(row)
        for column, known in self.rows.items():
            rest = _minus(rest, known, rest[column])
        pivot = next((column for column in range(self.width) if rest[column]), None)
        if pivot is None:
            return rest
        self.divisors.append(rest[pivot])
        inverse = divide(1, compact(rest[pivot]))
        rest = [1 if column == pivot else compact(entry * inverse) for column, entry in enumerate(rest)]
        self.rows = {column: _minus(known, rest, known[pivot]) for column, known in self.rows.items()}
        self.rows[pivot] = rest
        return None


def _minus(row: list[Scalar], other: list[Scalar], times: Scalar) -> list[Scalar]:
    return [compact(a - times * b) if b else a for a, b in zip(row, other, strict=True)] if times else row


def adjugate(matrix: PolyMatrix) -> tuple[Poly, PolyMatrix]:
    """(d, N) with matrix⁻¹ = N/d, where d is the determinant up to a constant; d = () if singular.

    This is fraction-free Gauss-Jordan elimination, on rows scaled to integers where they can be.
    """
    size = len(matrix)
    if size == 1:
        return matrix[0][0], ((poly.ONE,),)
    rows = []
    for i, row in enumerate(matrix):
        scale = _common_denominator([c for entry in row for c in entry])
        unit = [(scale,) if j == i else () for j in range(size)]
        rows.append([*(tuple(divide(c * scale, 1) for c in entry) for entry in row), *unit])
    if not all(scalars.is_rational(entry) for row in rows for entry in row):
        return _eliminate(rows, poly.ONE, _cross, lambda p: (not scalars.is_rational(p[-1:]), len(p)))
    quick = [[poly.to_flint(entry).numer() for entry in row] for row in rows]
    pivot, inverse = _eliminate(quick, fmpz_poly([1]), lambda p, a, q, b, d: (p * a - q * b) // d, len)
    if not pivot:
        return (), ()
    return poly.from_flint(pivot), tuple(tuple(map(poly.from_flint, row)) for row in inverse)


def _cross(p: Poly, a: Poly, q: Poly, b: Poly, divisor: Poly) -> Poly:
    return poly.quotient(poly.subtract(poly.multiply(p, a), poly.multiply(q, b)), divisor)


def _eliminate(
    rows: list[list[Any]], one: Any, cross: Callable[..., Any], cost: Callable[[Any], Any]
) -> tuple[Any, tuple[Any, ...]]:
    """Bareiss's steps, on our polynomials or FLINT's. `cross` is (pa - qb)/d; the cheapest pivot leads."""
    size, previous = len(rows), one
    for k in range(size):
        usable = [i for i in range(k, size) if rows[i][k]]
        if not usable:
            return (), ()
        best = min(usable, key=lambda i: cost(rows[i][k]))
        rows[k], rows[best] = rows[best], rows[k]
        pivot = rows[k][k]
        for i, row in enumerate(rows):
            if i != k:
                pairs = zip(row[k + 1 :], rows[k][k + 1 :], strict=True)
                row[k + 1 :] = [cross(pivot, a, row[k], b, previous) for a, b in pairs]
        previous = pivot
    return previous, tuple(tuple(row[size:]) for row in rows)


def _common_denominator(values: list[Scalar]) -> Scalar:
    rational = tuple(value for value in values if not isinstance(value, scalars.Symbolic))
    return poly.integers((*rational, 1))[-1]
