"""A factor of a characteristic polynomial, and its roots in real form."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import mpmath
import sympy

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Atom, Isolator, Mp, Poly, Rational, Scalar, divide, new_atom, to_sympy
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
        """Empty for an implicit factor."""
        if self.degree == 1:
            return (Root(-self.poly[0]),)
        if self.degree > 2:
            return () if self.is_implicit else tuple(self._numeric_roots())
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
        """With symbols, either form is right for all values; choose the one that a book would print."""
        signs = exact.signs(square)
        if self.time.discrete and len(signs) > 1:
            return False
        return -1 in signs

    @cached_property
    def isolator(self) -> Isolator:
        return _isolator(self.poly)

    def _numeric_roots(self) -> Iterable[Root]:
        paired = exact.is_real(*self.poly)
        for index, value in enumerate(self.isolator.roots()):
            if not paired or self.isolator.real[index]:
                yield Root(self._part(index, "whole"), index=index)
            elif value.imag > 0:
                center, offset = self._part(index, "re"), self._part(index, "im")
                polar = self.time.discrete and (self._part(index, "abs"), self._part(index, "arg"))
                yield Root(*(polar or (center, offset)), center, offset, index)

    def _part(self, index: int, part: str, weight: Poly | None = None) -> Scalar:
        atom = RootPart(self, index, part, weight)
        value = atom.power(1, 0)
        if part == "abs" and abs(value - 1) < 1e-15:
            return 1 + (exact.of(atom) - 1)
        return exact.of(atom) if value else 0

    def share(self, weight: Poly, root: Root) -> tuple[Scalar, Scalar]:
        """The real form of weight(r)/f'(r) · e^(rt), summed over `root`: the weights of cos and sin."""
        if self.degree == 1 or not weight:
            return poly.coefficient(weight, 0), 0
        if root.index is not None:
            return self._numeric_share(weight, root.index, bool(root.frequency))
        center, slope = divide(self.poly[1], -2), poly.coefficient(weight, 1)
        level = weight[0] + slope * center
        if root.frequency:
            return slope, self._over_offset(level, root)
        return divide(slope + divide(level, root.growth - center), 2), 0

    def _over_offset(self, value: Scalar, root: Root) -> Scalar:
        """(1 - cos²θ)/sin θ is sin θ, which only the factor's own coefficients show."""
        plain = divide(value, root.offset)
        if not (self.time.discrete and exact.atoms(root.frequency) and exact.atoms(value)):
            return plain
        other = divide(value * root.offset, self.poly[0] - root.center * root.center)
        return other if len(exact.parts(other)[1]) <= len(exact.parts(plain)[1]) else plain

    def _numeric_share(self, weight: Poly, index: int, pair: bool) -> tuple[Scalar, Scalar]:
        plain = exact.is_real(*weight) and not exact.symbols(*weight)
        terms = [(1, weight)] if plain else [(c, poly.shift(poly.ONE, k)) for k, c in enumerate(weight) if c]
        if not pair:
            return sum(c * self._part(index, "whole", w) for c, w in terms), 0
        return (
            sum(2 * c * self._part(index, "re", w) for c, w in terms),
            sum(-2 * c * self._part(index, "im", w) for c, w in terms),
        )

    def expr(self, variable: Any) -> Any:
        return polynomial_expr(self.poly, variable)

    def exact_roots(self) -> list[Any]:
        """Every root, in SymPy."""
        if self.degree < 3:
            return [to_sympy(value) for root in self.roots for value in root.values]
        if exact.is_rational(self.poly) and self.degree <= 5:  # irreducible, and quick enough for CRootOf
            whole = sympy.Poly(poly.integers(self.poly)[::-1], sympy.Symbol("x"))
            return [sympy.CRootOf(whole, index) for index in range(self.degree)]
        return [PolynomialRoot(index, *map(to_sympy, self.poly)) for index in range(self.degree)]


Roots = Sequence[tuple[Factor, int]]  # coprime factors with their multiplicities


def roots_of(time: Time, p: Poly) -> Roots:
    """Lone roots first, the slowest to decay leading, as books list them."""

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


def needs_values(names: Iterable[str], task: str) -> EquationError:
    listed = sorted(names)
    return EquationError(
        f"{task} needs a number for {', '.join(listed)}. Add a line such as {listed[0]} = 1, or pass params."
    )


def polynomial_expr(p: Poly, variable: Any) -> Any:
    return sympy.Add(*(to_sympy(c) * variable**k for k, c in enumerate(p) if c))


_isolator = lru_cache(maxsize=32)(Isolator)


@lru_cache(maxsize=64)
def _fingerprint(p: Poly) -> tuple[str, int]:
    """A short name for p, and the bits in its longest number."""
    name = hashlib.sha1(" ".join(map(exact.spell, p)).encode()).hexdigest()[:20]
    return name, max(map(exact.size, p), default=0)


class RootPart(Atom):
    """A part (re, im, abs, arg or whole) of a root r of high degree, or of weight(r)/f'(r)."""

    approximate = True

    def __new__(cls, factor: Factor, index: int, part: str, weight: Poly | None) -> RootPart:
        (name, size), (label, weight_size) = _fingerprint(factor.poly), _fingerprint(weight or ())
        atom = new_atom(cls, f"4{name}:{index}:{part}:{label}", (factor, index, part, weight))
        atom.real = part != "whole" or factor.isolator.real[index]
        atom.size = max(size, weight_size)
        return atom

    def compute(self, trial: int) -> Mp:
        factor, index, part, weight = self.args

        def compute() -> tuple[Mp, Mp]:
            if weight is None:
                value = factor.isolator.roots()[index]
                return _PARTS[part][0](value), 1 if part == "arg" else abs(value)
            value, scale = factor.isolator.residues(weight)[index]
            return _PARTS[part][0](value), scale

        return exact.settle(compute, lambda: 2 * self.size)

    def expr(self, exponent: Rational) -> Any:
        factor, index, part, weight = self.args
        value = PolynomialRoot(index, *map(to_sympy, factor.poly))
        if weight is not None:
            value = polynomial_expr(weight, value) / polynomial_expr(poly.taylor(factor.poly, 1), value)
        return (value if part == "whole" else _PARTS[part][1](value, evaluate=False)) ** to_sympy(exponent)


_PARTS = {
    "whole": (lambda z: z, None),
    "re": (mpmath.re, sympy.re),
    "im": (mpmath.im, sympy.im),
    "abs": (abs, sympy.Abs),
    "arg": (mpmath.arg, sympy.arg),
}


class PolynomialRoot(sympy.Function):  # type: ignore[misc]
    """PolynomialRoot(i, c0, c1, …, 1) is the root number i of c0 + c1 x + …, by falling real part.

    Unlike CRootOf it takes any coefficients, and evaluates quickly.
    """

    is_commutative = True

    def _eval_evalf(self, prec: int) -> Any:
        index, *coefficients = self.args
        if self.free_symbols:
            return None
        numbers = tuple(exact.from_sympy(sympy.nsimplify(c, rational=True)) for c in coefficients)
        with mpmath.workprec(prec + 8):
            return sympy.Expr._from_mpmath(_isolator(numbers).roots()[int(index)], prec)
