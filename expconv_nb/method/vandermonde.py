"""The confluent Vandermonde system V·A = B, solved by its structure.

The block of V for a root r has the entries binom(i, j) r^(i-j). With P the product of all
(x - r)^m, and N(x) = Σ_i x^i Σ_j p[i+j+1] b[j], the coefficients at r are the first m Taylor
coefficients of N/(P/(x - r)^m), reversed. That takes O(n²) steps, once for each factor of P.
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


def numerator(p: Poly, values: Sequence[Scalar]) -> Poly:
    """N, for the polynomial p and the right side `values`."""
    return poly.trim([sum(a * b for a, b in zip(p[i:], values, strict=False) if b) for i in range(1, len(p))])


def polynomial(roots: Roots) -> Poly:
    return poly.product(factor.poly for factor, count in roots for _ in range(count))


@dataclass(frozen=True)
class Column:
    """The column of V for mode number `index` of one root, with its entry of A."""

    root: Root  # which may stand for a conjugate pair
    value: Scalar  # the root itself
    index: int
    coefficient: Scalar

    def entry(self, row: int) -> Scalar:
        return (
            0
            if row < self.index
            else math.comb(row, self.index) * exact.integer_power(self.value, row - self.index)
        )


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
        return cls(roots, numerator(polynomial(roots), values))

    @classmethod
    def of(cls, block: Block) -> Vandermonde:
        """The system whose solution is this block."""
        roots = ((block.factor, len(block.weights)),)
        if len(block.weights) == 1:
            return cls(roots, block.weights[0])
        return cls.against(roots, block.samples(block.order))

    def __mul__(self, other: Vandermonde) -> Vandermonde:
        """The augmented system, whose solution is the convolution of the two."""
        return Vandermonde(
            root_sets.join(self.roots, other.roots), poly.multiply(self.numerator, other.numerator)
        )

    def __add__(self, other: Vandermonde) -> Vandermonde:
        """The system of the sum, for two that share no root."""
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
        """B."""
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
        f = factor.poly
        top = [poly.remainder(poly.taylor(self.numerator, j), f) for j in range(count)]
        if not any(top):
            return Block(factor, ())
        inverse = self._inverse_of_cofactor(factor)
        if count == 1:
            return Block(factor, (poly.multiply_mod(top[0], inverse, f),))
        slope = poly.taylor(f, 1)
        inverse = poly.multiply_mod(inverse, poly.power_mod(slope, -count, f), f)
        bottom = [poly.remainder(poly.taylor(self.polynomial, count + j), f) for j in range(1, count)]
        series: list[Poly] = []
        for term in top:
            rest = poly.multiply(term, slope)
            for lower, known in zip(bottom, reversed(series), strict=False):
                rest = poly.subtract(rest, poly.multiply(lower, known))
            series.append(poly.multiply_mod(poly.remainder(rest, f), inverse, f))
        return Block.of(factor, reversed(series))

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
