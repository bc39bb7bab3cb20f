"""The confluent Vandermonde system V·A = B: first as the paper solves it, and then by its structure.

A convolution of n exponentials is a sum of their modes: by Theorem 3.2 where the roots are distinct, and
by Theorem 3.3 where they repeat (4.2 and 4.3 for sequences). A holds the modes' weights. Row i of V·A = B
says what the i-th derivative is at the start, or the i-th sample, and by Theorems 3.1 and 4.1 those are
B = (0, …, 0, 1).

For e^(-t) * e^(-2t) * e^(-2t) = e^(-t) - e^(-2t) - t e^(-2t):

>>> matrix([(-1, 1), (-2, 2)])
[[1, 1, 0], [-1, -2, 1], [1, 4, -4]]
>>> solve_by_elimination([(-1, 1), (-2, 2)], [0, 0, 1])
[1, -1, -1]

The solver finds the same A with `Vandermonde`, which takes fewer steps and needs no formula for a root:

>>> from expconv_nb.method.time import CONTINUOUS
>>> roots = [(Factor(CONTINUOUS, (1, 1)), 1), (Factor(CONTINUOUS, (2, 1)), 2)]
>>> [column.coefficient for column in Vandermonde.against(roots, [0, 0, 1]).columns]
[1, -1, -1]
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from expconv_nb import exact
from expconv_nb.exact import HALF, UNIT, Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import roots as root_sets
from expconv_nb.method.blocks import Block
from expconv_nb.method.roots import Factor, Root, Roots

_HIGH = 8  # the multiplicity beyond which FLINT repays the handing over


def matrix(roots: Sequence[tuple[Scalar, int]]) -> list[list[Scalar]]:
    """V, for distinct roots r with their multiplicities: each has a column for each of its modes j.

    Row i holds binom(i, j) r^(i-j), which is the mode's i-th derivative at the start (Lemma 3.2.2), and
    its i-th sample too.
    """
    columns = [(r, j) for r, multiplicity in roots for j in range(multiplicity)]
    return [
        [math.comb(i, j) * exact.integer_power(r, i - j) if i >= j else 0 for r, j in columns]
        for i in range(len(columns))
    ]


def solve_by_elimination(roots: Sequence[tuple[Scalar, int]], b: Sequence[Scalar]) -> list[Scalar]:
    """A, the weight of each column's mode: row reduction turns [V | B] into [I | A]."""
    reduced = exact.Echelon(len(b))
    for row, value in zip(matrix(roots), b, strict=True):
        reduced.add([*row, value])
    return [reduced.rows[column][-1] for column in range(len(b))]


def entry(row: int, mode: int) -> tuple[int, int]:
    """An entry of V for any root r, as the pair (w, p) that stands for w·r^p."""
    return math.comb(row, mode), max(row - mode, 0)


def numerator(p: Poly, values: Sequence[Scalar]) -> Poly:
    """N(x) = Σ_i x^i Σ_j p[i+j+1] b[j], which holds the right side b: N/p = b[0]/x + b[1]/x² + …"""
    return poly.trim([sum(a * b for a, b in zip(p[i:], values, strict=False) if b) for i in range(1, len(p))])


def polynomial(roots: Roots) -> Poly:
    """P, the product of (x - r)^m over the roots r with their multiplicities m."""
    return poly.product(factor.poly for factor, count in roots for _ in range(count))


def _about(p: Poly, center: Scalar) -> Poly:
    """p(center + x), for rational numbers."""
    return poly.from_flint(poly.to_flint(p)(poly.to_flint((center, 1))))


@dataclass(frozen=True)
class Column:
    """The column of V for mode number `index` of one root, with its entry of A."""

    root: Root  # which may stand for a conjugate pair
    value: Scalar  # the root itself
    index: int
    coefficient: Scalar

    def entry(self, row: int) -> Scalar:
        weight, power = entry(row, self.index)
        return weight * exact.integer_power(self.value, power)


def columns_of(block: Block, count: int) -> Iterator[Column]:
    """The columns of a factor of this multiplicity. There are none if it is implicit."""
    for root in block.factor.roots:
        shares = [block.factor.share(w, root) for w in block.weights] + [(0, 0)] * (
            count - len(block.weights)
        )
        for value, turn in zip(root.values, (-UNIT, UNIT), strict=False):
            for index, (cos, sin) in enumerate(shares):
                yield Column(root, value, index, (cos + turn * sin) * HALF if root.frequency else cos)


@dataclass(frozen=True)
class Vandermonde:
    """One system. B is held as N, so that N = 1 is B = (0, …, 0, 1), and convolving multiplies.

    Where N is too long for B, the excess is `impulses`.
    """

    roots: Roots
    numerator: Poly

    @classmethod
    def against(cls, roots: Roots, values: Sequence[Scalar]) -> Vandermonde:
        """The system with this B."""
        return cls(roots, numerator(polynomial(roots), values))

    @classmethod
    def of(cls, block: Block) -> Vandermonde:
        """The system whose solution is this block."""
        roots = ((block.factor, len(block.weights)),)
        if len(block.weights) == 1:
            return cls(roots, block.weights[0])
        numbers = tuple(poly.coefficient(weight, 0) for weight in reversed(block.weights))
        if len(numbers) > _HIGH and len(f := block.factor.poly) == 2 and exact.is_rational(numbers + f):
            return cls(roots, _about(numbers, f[0]))  # mode j is 1/(x - r)^(j + 1)
        return cls.against(roots, block.samples(block.order))

    def __mul__(self, other: Vandermonde) -> Vandermonde:
        """The augmented system, whose solution is the convolution of the two."""
        return Vandermonde(
            root_sets.join(self.roots, other.roots), poly.multiply(self.numerator, other.numerator)
        )

    def __add__(self, other: Vandermonde) -> Vandermonde:
        """The system of the sum. A root that the two share is listed twice."""
        total = poly.add(
            poly.multiply(self.numerator, other.polynomial), poly.multiply(other.numerator, self.polynomial)
        )
        return Vandermonde((*self.roots, *other.roots), total)

    @property
    def order(self) -> int:
        return sum(factor.degree * count for factor, count in self.roots)

    @cached_property
    def polynomial(self) -> Poly:
        return polynomial(self.roots)

    @cached_property
    def rhs(self) -> tuple[Scalar, ...]:
        """B: the first derivatives at the start, or the first samples."""
        order, p = self.order, self.polynomial
        series = poly.quotient(poly.shift(poly.remainder(self.numerator, p), order), p)
        return tuple(poly.coefficient(series, order - 1 - i) for i in range(order))

    @property
    def impulses(self) -> Poly:
        """The weights of δ, δ', … that come with the modes."""
        return poly.quotient(self.numerator, self.polynomial) if len(self.numerator) > self.order else ()

    @cached_property
    def blocks(self) -> tuple[Block, ...]:
        """A, as one block for each entry of `roots`. A block may be empty."""
        return tuple(self._solve_at(factor, count) for factor, count in self.roots)

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return tuple(
            c for b, (_, count) in zip(self.blocks, self.roots, strict=True) for c in columns_of(b, count)
        )

    def _solve_at(self, factor: Factor, count: int) -> Block:
        """The entries of A for the roots r of one factor f, of multiplicity m.

        They are the first m Taylor coefficients at r of N/Q, in reverse, where Q = P/(x - r)^m. This is the
        known inverse of V, and takes O(n²) steps where elimination takes O(n³). Working modulo f finds them
        for all its roots at once, and as a Block keeps them: times f'(r).
        """
        f = factor.poly
        if count > _HIGH and len(f) == 2 and self._is_rational and exact.is_rational(self.numerator):
            return self._solve_at_rational(factor, count)
        top = [poly.remainder(poly.taylor(self.numerator, j), f) for j in range(count)]
        if not any(top):
            return Block(factor, ())
        inverse = self._inverse_of_cofactor(factor)
        if count == 1:  # Q(r) is the cofactor times f'(r), which cancels
            return Block(factor, (poly.multiply_mod(top[0], inverse, f),))
        slope = poly.taylor(f, 1)
        inverse = poly.multiply_mod(inverse, poly.power_mod(slope, -count, f), f)  # 1/Q(r)
        # Q's Taylor coefficients are P's from number m on. Divide the one series by the other.
        bottom = [poly.remainder(poly.taylor(self.polynomial, count + j), f) for j in range(1, count)]
        series: list[Poly] = []
        for term in top:
            rest = poly.multiply(term, slope)
            for lower, known in zip(bottom, reversed(series), strict=False):
                rest = poly.subtract(rest, poly.multiply(lower, known))
            series.append(poly.multiply_mod(poly.remainder(rest, f), inverse, f))
        return Block.of(factor, reversed(series))

    def _solve_at_rational(self, factor: Factor, count: int) -> Block:
        """The same for a rational root. Reversed, the series are divided as polynomials, which FLINT does."""
        root = -factor.poly[0]
        top, bottom = (
            poly.trim([poly.coefficient(p, j) for j in reversed(range(count))])
            for p in (_about(self.numerator, root), _about(self.polynomial, root)[count:])
        )
        weights = poly.quotient(poly.shift(top, count - 1), bottom)
        return Block.of(factor, (poly.trim([weight]) for weight in weights))

    @cached_property
    def _is_rational(self) -> bool:
        return all(exact.is_rational(factor.poly) for factor, _ in self.roots)

    def _inverse_of_cofactor(self, factor: Factor) -> Poly:
        """1/(P/f^m), at the roots of f. Symbolic factors are inverted singly, to keep them factored."""
        f = factor.poly
        if len(f) == 2 and self._is_rational:
            values = (
                poly.evaluate(g.poly, -f[0]) for g, n in self.roots if g is not factor for _ in range(n)
            )
            return (exact.divide(1, math.prod(values)),)
        rational = inverse = poly.ONE
        for other, count in self.roots:
            if other is not factor:
                value = poly.remainder(other.poly, f)
                if exact.is_rational(value + f):
                    rational = poly.multiply_mod(rational, poly.power_mod(value, count, f), f)
                else:
                    inverse = poly.multiply_mod(inverse, poly.power_mod(value, -count, f), f)
        return poly.multiply_mod(inverse, poly.inverse_mod(rational, f), f)
