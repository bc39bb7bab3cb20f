"""The modes of all the roots of one factor, and their real form.

A root's exponential, convolved with itself j times, is its mode j: t^j/j! · e^(rt) by Lemma 3.2.1, and
binom(k, j) · r^(k-j) by Corollary 4.2.1, counting k from the first sample of the paper's r^(k-1).

>>> from expconv_nb.method.time import DISCRETE
>>> mode_1 = Block(Factor(DISCRETE, (-3, 1)), weights=((), (1,)))  # of the root 3: k·3^(k-1)
>>> mode_1.samples(4)
[0, 1, 6, 27]
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from expconv_nb import exact
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import roots
from expconv_nb.method.roots import Factor, Root
from expconv_nb.method.time import Time


@dataclass(frozen=True)
class Term:
    """t^power · G(t) · (cos·cos(ωt) + sin·sin(ωt)), where `root` gives the exponential G and ω."""

    root: Root
    power: int
    cos: Scalar
    sin: Scalar = 0


@dataclass(frozen=True)
class Block:
    """The sum, over the roots r of a factor f and over j, of weights[j](r)/f'(r) times mode j of r.

    The coefficients are kept over f'(r) because they are short that way, and because the sum of
    w(r)/f'(r) over the roots is just the top coefficient of w.
    """

    factor: Factor
    weights: tuple[Poly, ...]  # reduced modulo f; the last is not zero

    @classmethod
    def of(cls, factor: Factor, weights: Iterable[Poly]) -> Block:
        kept = list(weights)
        while kept and not kept[-1]:
            kept.pop()
        return cls(factor, tuple(kept))

    @classmethod
    def from_terms(cls, time: Time, terms: Sequence[Term]) -> Block:
        """The block that is the sum of these terms, which have one root and different powers."""
        factor = Factor.of(time, terms[0].root)
        weights: list[Poly] = [()] * (max(term.power for term in terms) + 1)
        for term in terms:
            level = term.sin * root.offset - term.cos * root.center if (root := factor.known) else None
            weights[term.power] = poly.trim((term.cos,) if level is None else (level, term.cos))
        return cls.of(factor, time.to_modes(weights, factor.poly))

    def __bool__(self) -> bool:
        return bool(self.weights)

    def __add__(self, other: Block) -> Block:
        """The sum of two blocks of one factor."""
        pairs = zip_longest(self.weights, other.weights, fillvalue=())
        return Block.of(self.factor, (poly.add(a, b) for a, b in pairs))

    @property
    def order(self) -> int:
        return self.factor.degree * len(self.weights)

    @property
    def is_impulsive(self) -> bool:
        """Whether these are the modes of a discrete zero root, which are impulses."""
        return self.factor.time.discrete and self.factor.poly == poly.X

    @cached_property
    def powers(self) -> list[Poly]:
        """The weights of t^j times the exponential."""
        return self.factor.time.to_powers(self.weights, self.factor.poly)

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The real form. Empty where the factor is implicit."""
        shares = (
            Term(root, power, *self.factor.share(weight, root))
            for root in self.factor.roots
            for power, weight in enumerate(self.powers)
            if weight
        )
        return tuple(term for term in shares if term.cos or term.sin)

    def scaled(self, by: Scalar) -> Block:
        return Block.of(self.factor, (poly.scale(weight, by) for weight in self.weights))

    def applied(self, operator: Poly) -> Block:
        """p(D) of these modes, or p(E): by Leibniz's rule, the same formula in both kinds of time."""
        f = self.factor.poly
        return self.mixed([poly.remainder(poly.taylor(operator, i), f) for i in range(len(self.weights))])

    def advanced(self, steps: int) -> Block:
        """The derivative of this order, or the sequence this many samples on (or back)."""
        return self.mixed(power_series(self.factor, steps, len(self.weights)))

    def mixed(self, taylor: list[Poly]) -> Block:
        """Apply the operator with these Taylor coefficients at the root: number i takes mode j to j - i."""
        weights = []
        for j in range(len(self.weights)):
            total: Poly = ()
            for multiplier, weight in zip(taylor, self.weights[j:], strict=False):
                total = poly.add(total, poly.multiply(multiplier, weight))
            weights.append(poly.remainder(total, self.factor.poly))
        return Block.of(self.factor, weights)

    @property
    def first(self) -> Scalar:
        """The value at the start."""
        return poly.coefficient(self.weights[0], self.factor.degree - 1) if self.weights else 0

    def samples(self, count: int) -> list[Scalar]:
        """The first derivatives at the start, or the first values: this block's part of V·A."""
        block, values = self, [self.first]
        while len(values) < count:
            shifted = (poly.remainder(poly.shift(weight, 1), self.factor.poly) for weight in block.weights)
            block = Block(self.factor, tuple(map(poly.add, shifted, (*block.weights[1:], ()))))
            values.append(block.first)
        return values[:count]

    def at(self, elapsed: Scalar) -> Scalar:
        """The exact value, this long after the start."""
        time = self.factor.time
        if not elapsed or (time.discrete and isinstance(elapsed, int)):
            return self.advanced(int(elapsed)).first if isinstance(elapsed, int) else self.first
        if self.factor.is_implicit:
            raise roots.needs_values(exact.symbols(*self.factor.poly), "Meeting these conditions")
        total: Scalar = 0
        for term in self.terms:
            angle = term.root.frequency * elapsed
            wave = term.cos * exact.cos(angle) + term.sin * exact.sin(angle)
            total += wave * exact.integer_power(elapsed, term.power) * time.grow(term.root.growth, elapsed)
        return exact.compact(total)

    def restricted(self, part: Factor) -> Block:
        """The modes of the roots of `part`, which divides this block's factor."""
        if part.poly == self.factor.poly:
            return self
        inverse = poly.inverse_mod(poly.quotient(self.factor.poly, part.poly), part.poly)
        return Block.of(part, (poly.multiply_mod(weight, inverse, part.poly) for weight in self.weights))

    def split(self) -> list[Block]:
        """One block for each root or conjugate pair."""
        if self.factor.is_implicit or len(self.factor.roots) == 1:
            return [self]
        return from_terms(self.factor.time, self.terms)


def power_series(factor: Factor, power: int, count: int) -> list[Poly]:
    """The first Taylor coefficients of x^power at the roots of `factor`."""
    if abs(power) > 200:
        digits = max(map(exact.size, factor.poly)) * abs(power) / factor.degree
        exact.check_power(2, int(digits / 20))
    binomials = [math.prod(range(power - i + 1, power + 1)) // math.factorial(i) for i in range(count)]
    return [
        poly.scale(poly.power_mod(poly.X, power - i, factor.poly), c) if c else ()
        for i, c in enumerate(binomials)
    ]


def from_terms(time: Time, terms: Iterable[Term]) -> list[Block]:
    groups: dict[tuple[Scalar, Scalar], list[Term]] = {}
    for term in terms:
        groups.setdefault((term.root.growth, term.root.frequency), []).append(term)
    return [Block.from_terms(time, group) for group in groups.values()]


def distinct(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
    """The same sum, with one block for each factor. Every signal's blocks pass through here."""
    if len(blocks) < 2:
        return blocks
    factors = {block.factor.poly for block in blocks}
    parts = _split_alike(blocks) if max(map(len, factors)) > 3 else blocks
    return blocks if len(factors) == len(parts) else _added(parts)


def combine(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The sum, with no root in two blocks, even where different factors share one."""
    if len(blocks) < 2 or all(b.factor.degree < 3 and exact.is_rational(b.factor.poly) for b in blocks):
        return tuple(filter(None, distinct(tuple(blocks))))  # such factors are irreducible
    # Blocks split from a factor of high degree are matched by their form; a gcd would be slow.
    basis = roots.common_basis(b.factor for b in blocks if not exact.is_approximate(*b.factor.poly))
    parts: list[Block] = []
    for block in blocks:
        approximate = exact.is_approximate(*block.factor.poly)
        parts += [block] if approximate else map(block.restricted, roots.parts_of(block.factor, basis))
    return tuple(filter(None, distinct(tuple(parts))))


def _split_alike(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
    """These blocks, with a factor of high degree split wherever one of its roots also stands alone."""
    alone = {block.factor.poly for block in blocks if exact.is_approximate(*block.factor.poly)}

    def overlaps(factor: Factor) -> bool:
        return factor.degree > 2 and any(Factor.of(factor.time, root).poly in alone for root in factor.roots)

    return tuple(part for b in blocks for part in (b.split() if alone and overlaps(b.factor) else [b]))


def _added(blocks: Iterable[Block]) -> tuple[Block, ...]:
    sums: dict[Poly, Block] = {}
    for block in blocks:
        earlier = sums.get(block.factor.poly)
        sums[block.factor.poly] = block if earlier is None else earlier + block
    return tuple(filter(None, sums.values()))
