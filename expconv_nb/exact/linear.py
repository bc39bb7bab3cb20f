"""Exact linear algebra: over scalars for conditions, and over polynomials for coupled equations."""

from __future__ import annotations

from collections.abc import Sequence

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
    previous = poly.ONE
    for k in range(size):
        usable = [i for i in range(k, size) if rows[i][k]]
        if not usable:
            return (), ()
        best = min(usable, key=lambda i: (not scalars.is_rational(rows[i][k][-1:]), len(rows[i][k])))
        rows[k], rows[best] = rows[best], rows[k]
        pivot = rows[k][k]
        for i, row_i in enumerate(rows):
            if i != k:
                rows[i][k + 1 :] = [
                    poly.quotient(
                        poly.subtract(poly.multiply(pivot, a), poly.multiply(row_i[k], b)), previous
                    )
                    for a, b in zip(row_i[k + 1 :], rows[k][k + 1 :], strict=True)
                ]
        previous = pivot
    return previous, tuple(tuple(row[size:]) for row in rows)


def _common_denominator(values: list[Scalar]) -> Scalar:
    rational = tuple(value for value in values if not isinstance(value, scalars.Symbolic))
    return poly.integers((*rational, 1))[-1]
