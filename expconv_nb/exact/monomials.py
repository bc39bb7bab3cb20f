"""Sparse polynomials in atoms such as π, √2, e^a and the user's symbols."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any

import mpmath

from expconv_nb import limits

Rational = int | Fraction
Mp = Any  # an mpmath number, real or complex


class Atom(str):
    """An indivisible factor. Its text is its identity, and its place in a printed product."""

    args: tuple[Any, ...] = ()
    symbols: frozenset[str] = frozenset()
    radicand: Terms | None = None  # set where the atom's exponents are fractions of this
    independent = False  # True where no polynomial relation to other independent atoms can hide
    approximate = False  # True where it is shown as a decimal
    real = True
    size = 0  # the bits in the numbers that define it

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args

    def compute(self, trial: int) -> Mp:
        """The value at the working precision; `trial` picks the stand-in values of any symbols."""
        raise NotImplementedError

    def expr(self, exponent: Rational) -> Any:
        """This atom to a power, in SymPy."""
        raise NotImplementedError

    def power(self, exponent: Rational, trial: int) -> Mp:
        known = self.__dict__.setdefault("_values", {})
        bits = 64 * ((mpmath.mp.prec + bit_size(exponent)) // 64 + 1)
        if (value := known.get((bits, trial, exponent))) is not None:
            return value
        with mpmath.workprec(bits):
            if (bits, trial, 1) not in known:
                known[bits, trial, 1] = self.compute(trial)
            value = known[bits, trial, 1] ** (exponent if isinstance(exponent, int) else to_mp(exponent))
        if self.radicand:  # whose exponents are few
            known[bits, trial, exponent] = value
        return value


Monomial = tuple[tuple[Atom, Rational], ...]
Terms = dict[Monomial, Rational]


def to_mp(number: Rational) -> Mp:
    return mpmath.mpf(number.numerator) / number.denominator


def magnitude(number: Rational) -> Rational:
    """abs, which type checkers cannot follow through the union."""
    return -number if number < 0 else number


def bit_size(number: Rational) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def ratio(top: Rational, bottom: Rational) -> Rational:
    """The exact quotient, as an int where it is whole: ints are many times quicker than Fractions."""
    if type(top) is int and type(bottom) is int:
        return Fraction(top, bottom) if top % bottom else top // bottom
    return whole(top / bottom)  # type: ignore[arg-type]


def whole(number: Rational) -> Rational:
    return number.numerator if number.denominator == 1 else number


def merge(a: Monomial, b: Monomial, sign: int = 1) -> Monomial:
    """The monomial a·b^sign, with no radical reduced."""
    if not b:
        return a
    exponents = dict(a)
    for atom, exponent in b:
        exponents[atom] = whole(exponents.get(atom, 0) + sign * exponent)
    return tuple(sorted(item for item in exponents.items() if item[1]))


def add(a: Terms, b: Terms) -> Terms:
    limits.spend(len(b) + len(a) // 4)
    total = dict(a)
    for monomial, coefficient in b.items():
        _accumulate(total, monomial, coefficient)
    return total


def multiply(a: Terms, b: Terms) -> Terms:
    limits.check(len(a) * len(b) / 25, limits.SYMBOLIC_TERMS, _TOO_MANY)
    limits.spend(len(a) * len(b))
    product: Terms = {}
    for left, x in a.items():
        for right, y in b.items():
            for monomial, z in _monomial_product(left, right):
                _accumulate(product, monomial, x * y if z == 1 else x * y * z)
    limits.check(len(product), limits.SYMBOLIC_TERMS, _TOO_MANY)
    return product


_TOO_MANY = "terms in one coefficient; give some of the symbols values"


@lru_cache(maxsize=8192)
def _monomial_product(a: Monomial, b: Monomial) -> tuple[tuple[Monomial, Rational], ...]:
    """a·b, where a radical whose exponent reaches 1 gives up its radicand."""
    monomial = merge(a, b)
    full = tuple((atom, 1) for atom, exponent in monomial if atom.radicand and exponent >= 1)
    product: Terms = {merge(monomial, full, -1): 1}
    for atom, _ in full:
        product = multiply(product, atom.radicand or {})
    return tuple(product.items())


def _accumulate(terms: Terms, monomial: Monomial, coefficient: Rational) -> None:
    if monomial not in terms:
        terms[monomial] = coefficient
    elif total := terms[monomial] + coefficient:
        terms[monomial] = total
    else:
        del terms[monomial]


def atoms_of(terms: Terms) -> list[Atom]:
    return sorted({atom for monomial in terms for atom, _ in monomial})


def exponent_table(terms: Terms, atoms: list[Atom]) -> dict[tuple[Rational, ...], Rational]:
    """`terms`, keyed by their exponents of `atoms`."""
    limits.spend(len(terms) * (1 + len(atoms) // 16))
    table = {}
    for monomial, coefficient in terms.items():
        exponents = dict(monomial)
        table[tuple(exponents.get(atom, 0) for atom in atoms)] = coefficient
    return table


def from_table(table: dict[tuple[Rational, ...], Rational], atoms: list[Atom]) -> Terms:
    return {tuple((a, whole(e)) for a, e in zip(atoms, row, strict=True) if e): c for row, c in table.items()}


def exact_quotient(top: Terms, bottom: Terms) -> Terms | None:
    """top/bottom where that is a short polynomial. `bottom` must be primitive."""
    atoms = atoms_of(top)
    if len(top) < 2 or not set(atoms_of(bottom)) <= set(atoms):
        return None
    rest, divisor = exponent_table(top, atoms), exponent_table(bottom, atoms)
    floor = [min(column) for column in zip(*rest, strict=True)]
    lead = max(divisor)
    quotient: dict[tuple[Rational, ...], Rational] = {}
    while rest:
        row = max(rest)
        shift = tuple(x - y for x, y in zip(row, lead, strict=True))
        if len(quotient) > 2 * len(top) + 8 or any(x < y for x, y in zip(shift, floor, strict=True)):
            return None
        limits.spend(len(divisor) + len(rest) // 32)
        quotient[shift] = scale = ratio(rest[row], divisor[lead])
        for exponents, coefficient in divisor.items():
            key = tuple(x + y for x, y in zip(shift, exponents, strict=True))
            if value := rest.pop(key, 0) - scale * coefficient:
                rest[key] = value
    return from_table(quotient, atoms)


def primitive(terms: Terms) -> tuple[Rational, Monomial, Terms]:
    """Split off the common number and monomial, leaving coprime integers with a positive lead."""
    atoms = atoms_of(terms)
    table = exponent_table(terms, atoms)
    lowest = (min(column) for column in zip(*table, strict=True))
    common = tuple(item for item in zip(atoms, lowest, strict=True) if item[1])
    number = ratio(
        math.gcd(*(c.numerator for c in terms.values())), math.lcm(*(c.denominator for c in terms.values()))
    )
    if table[max(table)] < 0:
        number = -number
    return number, common, {merge(m, common, -1): ratio(c, number) for m, c in terms.items()}


def factorize_terms(terms: Terms) -> list[tuple[Terms, int]]:
    """The irreducible factors of a primitive polynomial, its atoms taken as unrelated."""
    return [(dict(factor), power) for factor, power in _factorize(tuple(sorted(terms.items())))]


@lru_cache(maxsize=1024)
def _factorize(items: tuple[tuple[Monomial, Rational], ...]) -> list[tuple[Terms, int]]:
    terms = dict(items)
    if len(terms) == 1:
        return []
    atoms = atoms_of(terms)
    table = exponent_table(terms, atoms)
    columns = list(zip(*table, strict=True))
    steps = [
        ratio(math.gcd(*(e.numerator for e in c)), math.lcm(*(e.denominator for e in c))) for c in columns
    ]
    steps = [1 if isinstance(step, int) else step for step in steps]
    rows = {tuple(int(e / s) for e, s in zip(row, steps, strict=True)): c for row, c in table.items()}
    degrees = list(zip(*rows, strict=True))
    plainly_irreducible = any(sum(column) == 1 for column in degrees)
    slow = (
        max(map(max, degrees)) > 24
        or len(terms) * len(atoms) > 1500
        or max(map(bit_size, rows.values())) > 400
    )
    if plainly_irreducible or slow:
        return [(terms, 1)]  # a factor left whole is never wrong, only longer

    from sympy import ZZ
    from sympy.polys.rings import PolyRing

    ring = PolyRing([f"x{i}" for i in range(len(atoms))], ZZ)
    factors = []
    for factor, power in ring.from_dict({row: int(c) for row, c in rows.items()}).factor_list()[1]:
        scaled: dict[tuple[Rational, ...], Rational] = {
            tuple(e * s for e, s in zip(row, steps, strict=True)): int(c) for row, c in factor.items()
        }
        factors.append((primitive(from_table(scaled, atoms))[2], power))
    return factors
