"""A Vandermonde system as SymPy matrices."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import sympy

from expconv_nb.exact import polynomials as poly
from expconv_nb.exact import sympy_roots, to_sympy
from expconv_nb.method import vandermonde
from expconv_nb.method.roots import Factor
from expconv_nb.method.vandermonde import Vandermonde, columns_of
from expconv_nb.signals import book_forms


@dataclass(frozen=True, eq=False)
class Matrices:
    """V, A and B, each built when first asked for: `matrix * coefficients == rhs`, once expanded."""

    _system: Vandermonde = field(repr=False)

    @cached_property
    def matrix(self) -> Any:
        """V: for each root r and each of its modes j, a column with the entries binom(i, j) r^(i-j)."""
        order = self._system.order
        columns = [entries for entries, _ in self._columns]
        return sympy.ImmutableMatrix(order, order, lambda row, column: columns[column](row))

    @cached_property
    def coefficients(self) -> Any:
        """A: the weight of each column's mode."""
        return sympy.ImmutableMatrix(self._system.order, 1, [weight for _, weight in self._columns])

    @cached_property
    def rhs(self) -> Any:
        """B: the first derivatives at the start, or the first values."""
        return sympy.ImmutableMatrix(self._system.order, 1, [to_sympy(value) for value in self._system.rhs])

    @property
    def _columns(self) -> Iterator[tuple[Any, Any]]:
        """For each column, a function from a row to its entry; and its coefficient."""
        for block, (factor, count) in zip(self._system.blocks, self._system.roots, strict=True):
            if factor.degree < 3:
                for column in columns_of(block, count):
                    yield (
                        lambda row, column=column: to_sympy(column.entry(int(row))),
                        to_sympy(book_forms.column(factor.time, column).coefficient),
                    )
                continue
            for root in exact_roots(factor):
                slope = poly.to_sympy(poly.taylor(factor.poly, 1), root)
                for j, weight in enumerate([*block.weights, *[()] * (count - len(block.weights))]):
                    yield partial(_entry, root, j), poly.to_sympy(weight, root) / slope


def exact_roots(factor: Factor) -> list[Any]:
    """Every root of a factor, in SymPy."""
    if factor.degree < 3:
        return [to_sympy(value) for root in factor.roots for value in root.values]
    return sympy_roots(factor.poly)


def _entry(root: Any, mode: int, row: int) -> Any:
    weight, power = vandermonde.entry(row, mode)
    return weight * root**power
