"""The distinct roots r_s of a characteristic polynomial, with their multiplicities n_s.

They are all that the paper's Vandermonde matrix is made of: each gives a block of n_s columns. Roots are
held by the factor that they share, so that the algebra stays rational where the roots are not, and a
multiplicity is decided exactly. They are taken singly only to write the answer, in real form.

>>> from expconv_nb.method.time import CONTINUOUS
>>> (double, twice), (pair, once) = roots_of(CONTINUOUS, (5, 12, 10, 4, 1))  # (r + 1)² (r² + 2r + 5)
>>> double.roots[0].growth, twice
(-1, 2)
>>> pair.roots[0].growth, pair.roots[0].frequency, once  # -1 ± 2i
(-1, 2, 1)

A convolution joins two sets of roots. Resonance is no more than a root that they share:

>>> [(factor.poly, count) for factor, count in join([(double, twice), (pair, once)], [(pair, 1)])]
[((1, 1), 2), ((5, 2, 1), 2)]
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar, divide
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.time import Time


@dataclass(frozen=True)
class Root:
    """One root, or (where `frequency` is not zero) the conjugate pair center ± i·offset."""

    growth: Scalar
    frequency: Scalar = 0
    center: Scalar = 0
    offset: Scalar = 0
    index: int | None = None  # its place among the roots of a factor of degree above two

    @cached_property
    def values(self) -> tuple[Scalar, ...]:
        if not self.frequency:
            return (self.growth,)
        return self.center + exact.UNIT * self.offset, self.center - exact.UNIT * self.offset


@dataclass(frozen=True)
class Factor:
    """A monic, square-free polynomial f. One computation modulo f serves all its roots."""

    time: Time
    poly: Poly
    known: Root | None = field(default=None, compare=False)  # where f was built from its roots

    @classmethod
    def of(cls, time: Time, root: Root) -> Factor:
        if not root.frequency:
            return cls(time, (-root.growth, 1))
        center, offset, norm = time.locate(root.growth, root.frequency)
        return cls(time, (norm, -2 * center, 1), Root(root.growth, root.frequency, center, offset))

    def __reduce__(self) -> tuple[Any, ...]:
        return Factor, (self.time, self.poly, self.known)  # its cached roots refer back to it

    @property
    def degree(self) -> int:
        return len(self.poly) - 1

    @property
    def is_implicit(self) -> bool:
        """True where the roots have no formula, and symbols leave them no value either."""
        return self.degree > 2 and bool(exact.symbols(*self.poly))

    @cached_property
    def roots(self) -> tuple[Root, ...]:
        """Its real roots and conjugate pairs. An implicit factor lists none."""
        if self.degree == 1:
            return (Root(-self.poly[0]),)
        if self.degree > 2:
            return () if self.is_implicit else tuple(self._numbered())
        if self.known:
            return (self.known,)
        center, norm = divide(self.poly[1], -2), self.poly[0]
        square = center * center - norm
        if exact.is_real(*self.poly) and self._oscillates(square):
            growth, frequency, offset = self.time.oscillation(center, norm)
            return (Root(growth, frequency, center, offset),)
        spread = exact.either_sqrt(square)
        return Root(center + spread), Root(center - spread)

    def _oscillates(self, square: Scalar) -> bool:
        """Whether a quadratic has a conjugate pair. Where symbols leave it open, either form is right."""
        signs = exact.signs(square)
        if self.time.discrete and len(signs) > 1:
            return False
        return -1 in signs

    def _numbered(self) -> Iterator[Root]:
        """The roots of a factor above degree two. One above the real axis stands for its conjugate too."""
        numbered = exact.numbered_roots(self.poly)
        for index, side in enumerate(numbered.sides):
            if not (numbered.paired and side):
                yield Root(numbered.part(index, "whole"), index=index)
            elif side > 0:
                center, offset = numbered.part(index, "re"), numbered.part(index, "im")
                growth = numbered.part(index, "abs") if self.time.discrete else center
                frequency = numbered.part(index, "arg") if self.time.discrete else offset
                yield Root(growth, frequency, center, offset, index)

    def share(self, weight: Poly, root: Root) -> tuple[Scalar, Scalar]:
        """The real form of weight(r)/f'(r) · e^(rt), summed over `root`: the weights of cos and sin."""
        if self.degree == 1 or not weight:
            return poly.coefficient(weight, 0), 0
        if root.index is not None:
            return self._numbered_share(weight, root.index, bool(root.frequency))
        # For a quadratic, weight(r) = level + slope·(r - center) and f'(r) = 2(r - center).
        center, slope = divide(self.poly[1], -2), poly.coefficient(weight, 1)
        level = weight[0] + slope * center
        if root.frequency:
            return slope, divide(level, root.offset)
        return divide(slope + divide(level, root.growth - center), 2), 0

    def _numbered_share(self, weight: Poly, index: int, pair: bool) -> tuple[Scalar, Scalar]:
        """The `share` of a numbered root. A weight with symbols or i is taken one power of r at a time."""
        part = exact.numbered_roots(self.poly).part
        plain = exact.is_real(*weight) and not exact.symbols(*weight)
        terms = [(1, weight)] if plain else [(c, poly.shift(poly.ONE, k)) for k, c in enumerate(weight) if c]
        if not pair:
            return sum(c * part(index, "whole", w) for c, w in terms), 0
        return (
            sum(2 * c * part(index, "re", w) for c, w in terms),
            sum(-2 * c * part(index, "im", w) for c, w in terms),
        )


Roots = Sequence[tuple[Factor, int]]  # coprime factors with their multiplicities


def roots_of(time: Time, p: Poly) -> Roots:
    """The factors of p with their multiplicities: lone roots first, and the slowest of them leading."""

    def place(item: tuple[Poly, int]) -> tuple[int, Any, Any]:
        f = item[0]
        if not exact.is_rational(f):
            return len(f), 0, 0
        return len(f), f[-2], f[0]

    return tuple((Factor(time, f), count) for f, count in sorted(exact.factorize(p), key=place))


def common_basis(factors: Iterable[Factor]) -> list[Factor]:
    """Coprime factors of which each given one is a product."""
    distinct: dict[Poly, Factor] = {}
    for factor in factors:
        distinct.setdefault(factor.poly, factor)
    given = list(distinct.values())
    if all(len(f) < 4 and exact.is_rational(f) for f in distinct):
        return given
    return [distinct.get(f) or Factor(given[0].time, f) for f in exact.coprime_basis([], list(distinct))]


def parts_of(factor: Factor, basis: list[Factor]) -> list[Factor]:
    """The members of `basis` whose product is `factor`."""
    same = [member for member in basis if member.poly == factor.poly]
    return same or [member for member in basis if not poly.remainder(factor.poly, member.poly)]


def join(*groups: Roots) -> Roots:
    """The roots of a product: where two groups share a root, its multiplicities add."""
    items = [item for group in groups for item in group]
    basis = common_basis(factor for factor, _ in items)
    counts = {member.poly: 0 for member in basis}
    for factor, count in items:
        for member in parts_of(factor, basis):
            counts[member.poly] += count
    return tuple((member, counts[member.poly]) for member in basis)


def highest(groups: Sequence[Roots]) -> Roots:
    """Each root, with the highest multiplicity that any of the groups gives it."""
    basis = common_basis(factor for group in groups for factor, _ in group)
    return [(b, max(n for group in groups for f, n in group if b in parts_of(f, basis))) for b in basis]


def needs_values(names: Iterable[str], task: str) -> EquationError:
    listed = sorted(names)
    return EquationError(
        f"{task} needs a number for {', '.join(listed)}. Add a line such as {listed[0]} = 1, or pass params."
    )
