"""Exact coefficients: rationals, and quotients of polynomials in atoms.

A rational is a plain int or Fraction, so textbook problems pay nothing for the general case. Use
`divide`, never `/`, which would turn two ints into a float. A `Symbolic` is never zero: `not x`
is the zero test, and `not a - b` the test of equality (`==` compares forms).

Denominators are kept as products of irreducible factors. That needs no multivariate gcd, prints
compactly, and lists what a generic answer assumes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, Generic, TypeVar

import sympy

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import monomials
from expconv_nb.exact.monomials import Atom, Monomial, Terms
from expconv_nb.exact.rationals import HALF, Rational, bit_size, magnitude, ratio, whole
from expconv_nb.exact.values import sign, vanishes

T = TypeVar("T")
Divisor = tuple[tuple[Monomial, Rational], ...]  # a primitive polynomial, in sorted terms
Denominator = dict[Divisor, int]

_NONE = frozenset[str]()


class _Lazy(Generic[T]):
    """A `cached_property` with no lock, which may therefore be read inside `balls.precision`."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute

    def __get__(self, owner: object, kind: type) -> T:
        value = owner.__dict__[self._compute.__name__] = self._compute(owner)
        return value


class Symbolic:
    """A coefficient that is not a rational number."""

    def __init__(self, terms: Terms, below: Denominator) -> None:
        self.terms = terms
        self.below = below

    @_Lazy
    def atoms(self) -> frozenset[Atom]:
        polynomials = [self.terms, *map(dict, self.below)]
        return frozenset(atom for terms in polynomials for monomial in terms for atom, _ in monomial)

    @_Lazy
    def symbols(self) -> frozenset[str]:
        return _NONE.union(*(atom.symbols for atom in self.atoms))

    @_Lazy
    def size(self) -> int:
        items = [*self.terms.items(), *(item for divisor in self.below for item in divisor)]
        return max(max([bit_size(c), *(max(a.size, bit_size(e)) for a, e in m)]) for m, c in items)

    @_Lazy
    def reciprocal(self) -> Scalar:
        return _reciprocal(self)

    @_Lazy
    def _hash(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbolic) and self.terms == other.terms and self.below == other.below

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Symbolic, (self.terms, self.below)

    def __repr__(self) -> str:
        return f"Symbolic({spell(self)})"

    def __add__(self, other: Scalar) -> Scalar:
        if not other:
            return self
        terms, below = parts(other)
        if below == self.below:
            common, total = below, monomials.add(self.terms, terms)
        else:
            common = {d: max(self.below.get(d, 0), below.get(d, 0)) for d in {**self.below, **below}}
            total = monomials.add(_over(self.terms, self.below, common), _over(terms, below, common))
        return 0 if _vanishes(total) else build(total, common)

    def __mul__(self, other: Scalar) -> Scalar:
        if not isinstance(other, Symbolic):
            if other in (0, 1):
                return other and self
            return Symbolic({m: whole(c * other) for m, c in self.terms.items()}, self.below)
        if not (self.below or other.below):
            return build(monomials.multiply(self.terms, other.terms))
        left, right_below = _cancel(self.terms, other.below)
        right, left_below = _cancel(other.terms, self.below)
        below = {d: left_below.get(d, 0) + right_below.get(d, 0) for d in {**left_below, **right_below}}
        return build(monomials.multiply(left, right), below)

    def __neg__(self) -> Scalar:
        return Symbolic({m: -c for m, c in self.terms.items()}, self.below)

    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__


Scalar = int | Fraction | Symbolic


def parts(value: Scalar) -> tuple[Terms, Denominator]:
    if isinstance(value, Symbolic):
        return value.terms, value.below
    return {(): value} if value else {}, {}


def build(terms: Terms, below: Denominator | None = None) -> Scalar:
    """The scalar terms/below, in lowest terms."""
    if not terms:
        return 0
    terms, below = _cancel(terms, below) if below else (terms, {})
    if not below and len(terms) == 1 and () in terms:
        return whole(terms[()])
    return Symbolic(terms, below)


def of(atom: Atom, exponent: Rational = 1) -> Scalar:
    return Symbolic({((atom, exponent),): 1}, {})


def summands(value: Scalar) -> Iterator[tuple[Rational, Scalar]]:
    """`value` as a sum of rationals times simpler scalars."""
    terms, below = parts(value)
    return ((coefficient, build({monomial: 1}, below)) for monomial, coefficient in terms.items())


def by_symbols(value: Scalar) -> list[tuple[Scalar, Scalar]]:
    """`value` as a sum of constants, each times a part that holds symbols (or is 1)."""
    if not symbols(value):
        return [(value, 1)]
    terms, below = parts(value)
    varying = {d: count for d, count in below.items() if any(a.symbols for m, _ in d for a, _ in m)}
    fixed = {d: count for d, count in below.items() if d not in varying}
    groups: dict[Monomial, Terms] = {}
    for monomial, c in terms.items():
        key = tuple(item for item in monomial if item[0].symbols)
        groups.setdefault(key, {})[monomials.merge(monomial, key, -1)] = c
    return [(build(group, fixed), build({key: 1}, varying)) for key, group in groups.items()]


def _over(terms: Terms, below: Denominator, common: Denominator) -> Terms:
    for divisor, count in common.items():
        for _ in range(count - below.get(divisor, 0)):
            terms = monomials.multiply(terms, dict(divisor))
    return terms


def _cancel(terms: Terms, below: Denominator) -> tuple[Terms, Denominator]:
    left = {}
    for divisor, count in below.items():
        while count and (quotient := monomials.exact_quotient(terms, dict(divisor))) is not None:
            terms, count = quotient, count - 1
        if count:
            left[divisor] = count
    return terms, left


def divide(top: Scalar, bottom: Scalar) -> Scalar:
    if not bottom:
        raise EquationError("This divides by zero.")
    if isinstance(bottom, Symbolic):
        return top and top * bottom.reciprocal
    return top * ratio(1, bottom) if isinstance(top, Symbolic) else ratio(top, bottom)


def _reciprocal(value: Symbolic) -> Scalar:
    number, monomial, rest = monomials.primitive(value.terms)
    free = tuple((atom, -exponent) for atom, exponent in monomial if not atom.radicand)
    result = build(_over({free: ratio(1, number)}, {}, value.below))
    for atom, exponent in monomial:
        if atom.radicand:
            result = divide(result * of(atom, 1 - exponent), build(atom.radicand))
    if conjugate := _rationalizer(rest):
        return divide(result * conjugate, build(rest) * conjugate)
    below = {tuple(sorted(factor.items())): count for factor, count in monomials.factorize_terms(rest)}
    return result * build({(): 1}, below)


def _rationalizer(terms: Terms) -> Scalar:
    """The conjugate that clears i, or a square root from a surd, out of a denominator; else 0."""
    atoms = monomials.atoms_of(terms)
    surd = len(atoms) <= 4 and all(atom.radicand and atom.independent for atom in atoms)
    for atom in atoms:
        # Flipping i in 1 + i + √i would leave √i as it was, and squaring that would bring i back.
        nested = any(other.radicand and atom in _radicals_under(other) for other in atoms)
        if atom.radicand and atom.independent and (surd or not atom.real) and not nested:
            exponents = {e for monomial in terms for a, e in monomial if a == atom}
            if exponents == {HALF}:
                return build(flip(terms, atom))
    return 0


def _radicals_under(radical: Atom) -> set[Atom]:
    inside = [atom for atom in monomials.atoms_of(radical.radicand or {}) if atom.radicand]
    return set(inside).union(*map(_radicals_under, inside))


def flip(terms: Terms, root: Atom) -> Terms:
    """`terms` with the other sign of a square root."""
    return {m: -c if any(atom == root for atom, _ in m) else c for m, c in terms.items()}


def integer_power(base: Scalar, exponent: int) -> Scalar:
    if exponent < 0:
        return integer_power(divide(1, base), -exponent)
    if not isinstance(base, Symbolic):
        return base**exponent
    if exponent < 2:
        return base if exponent else 1
    half = integer_power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half


def check_power(base: Scalar, exponent: Rational) -> None:
    """Refuse a power with too many digits, before it is built."""
    if isinstance(base, Symbolic) or base not in (0, 1, -1):
        limits.check(magnitude(exponent), limits.EXPONENT, "for an exponent")
        limits.check(size(base) * magnitude(exponent) * 0.3, 2 * limits.DIGITS, "digits in a power")


def symbols(*values: Scalar) -> frozenset[str]:
    """The names of the parameters and constants that have no value."""
    found = _NONE
    for value in values:
        if isinstance(value, Symbolic):
            found |= value.symbols
    return found


def atoms(*values: Scalar) -> frozenset[Atom]:
    return frozenset(atom for value in values if isinstance(value, Symbolic) for atom in value.atoms)


def as_integer(value: Scalar) -> int | None:
    return None if isinstance(value, Symbolic) or value.denominator != 1 else value.numerator


def is_rational(values: Iterable[Scalar]) -> bool:
    return Symbolic not in map(type, values)


def is_real(*values: Scalar) -> bool:
    """Symbols count as real."""
    return is_rational(values) or all(atom.real for atom in atoms(*values))


def is_approximate(*values: Scalar) -> bool:
    return not is_rational(values) and any(atom.approximate for atom in atoms(*values))


def size(value: Scalar) -> int:
    """The bits in the longest number that goes into `value`."""
    return value.size if isinstance(value, Symbolic) else bit_size(value)


def spell(value: Scalar) -> str:
    """A text that identifies the form of `value`."""
    if not isinstance(value, Symbolic):
        return f"{value.numerator:x}/{value.denominator:x}"

    def polynomial(items: Iterable[tuple[Monomial, Rational]]) -> str:
        return "+".join(spell(c) + "".join(f"[{a}]{spell(e)}" for a, e in m) for m, c in sorted(items))

    below = (f"/({polynomial(divisor)}){count}" for divisor, count in sorted(value.below.items()))
    return f"({polynomial(value.terms.items())}){''.join(below)}"


def _vanishes(terms: Terms) -> bool:
    """Sums of independent atoms hide no identity, and need no numerical test."""
    if len(terms) < 2 or all(atom.independent for monomial in terms for atom, _ in monomial):
        return not terms
    return vanishes(Symbolic(terms, {}))


def looks_negative(value: Scalar) -> bool:
    """True for just one of x and -x: the choice that makes cos(-x) into cos(x)."""
    if not isinstance(value, Symbolic):
        return value < 0
    if is_real(value) and not symbols(value):
        return sign(value) < 0
    return monomials.primitive(value.terms)[0] < 0


def to_sympy(value: Scalar) -> Any:
    if not isinstance(value, Symbolic):
        return sympy.Rational(value.numerator, value.denominator)

    def polynomial(items: Iterable[tuple[Monomial, Rational]]) -> Any:
        return sympy.Add(*(sympy.Mul(to_sympy(c), *(a.expr(e) for a, e in m)) for m, c in items))

    if not value.below:
        return polynomial(value.terms.items())
    number, monomial, rest = monomials.primitive(value.terms)
    below = (sympy.Pow(polynomial(divisor), -count) for divisor, count in value.below.items())
    return sympy.Mul(to_sympy(number), *(a.expr(e) for a, e in monomial), polynomial(rest.items()), *below)
