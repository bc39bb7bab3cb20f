"""Sparse polynomials in atoms such as π, √2, e^a and the user's symbols."""

from __future__ import annotations

import operator
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from flint import fmpq_mpoly_ctx

from expconv_nb import limits
from expconv_nb.exact.rationals import Rational, bit_size, content, ratio, whole

if TYPE_CHECKING:
    from expconv_nb.exact.balls import Ball
    from expconv_nb.exact.scalars import Scalar
    from expconv_nb.exact.values import Valuation


class Atom(str):
    """An indivisible factor. Its text is its identity, and its place in a printed product."""

    args: tuple[Any, ...] = ()
    inner: Scalar | None = None  # the scalar that it is a function of
    symbols: frozenset[str] = frozenset()
    radicand: Terms | None = None  # set where the atom's exponents are fractions of this
    independent = False  # True where no polynomial relation to other independent atoms can hide
    approximate = False  # True where it is shown as a decimal
    is_symbol = False
    real = True  # while its symbols are positive
    positive = False  # for all real values of its symbols, zeros aside
    branched = False  # True where a symbol stands under a root, a logarithm or the like
    has_kink = False  # True where its formula changes with the sign of `inner`
    size = 0  # the bits in the numbers that define it

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args

    def enclose(self, at: Valuation) -> Ball:
        """The value at the working precision."""
        raise NotImplementedError

    def power(self, at: Valuation, exponent: Rational) -> Ball:
        """The principal value."""
        return at.atom(self).root(exponent.denominator) ** exponent.numerator

    def expr(self, exponent: Rational) -> Any:
        """This atom to a power, in SymPy."""
        raise NotImplementedError


Monomial = tuple[tuple[Atom, Rational], ...]
Terms = dict[Monomial, Rational]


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
        table[tuple([exponents.get(atom, 0) for atom in atoms])] = coefficient
    return table


def from_table(table: dict[tuple[Rational, ...], Rational], atoms: list[Atom]) -> Terms:
    return {tuple((a, whole(e)) for a, e in zip(atoms, row, strict=True) if e): c for row, c in table.items()}


def exact_quotient(top: Terms, bottom: Terms) -> Terms | None:
    """top/bottom where that is a short polynomial. `bottom` must be primitive."""
    if len(top) < 2 or not set(atoms_of(bottom)) <= set(atoms := atoms_of(top)):
        return None
    rest, divisor = exponent_table(top, atoms), exponent_table(bottom, atoms)
    floor = [min(column) for column in zip(*rest, strict=True)]
    lead = max(divisor)
    quotient: dict[tuple[Rational, ...], Rational] = {}
    while rest:
        row = max(rest)
        shift = tuple(map(operator.sub, row, lead))
        if len(quotient) > 2 * len(top) + 8 or any(map(operator.lt, shift, floor)):
            return None
        limits.spend(len(divisor) + len(rest) // 32)
        quotient[shift] = scale = ratio(rest[row], divisor[lead])
        for exponents, coefficient in divisor.items():
            key = tuple(map(operator.add, shift, exponents))
            if value := rest.pop(key, 0) - scale * coefficient:
                rest[key] = value
    return from_table(quotient, atoms)


def primitive(terms: Terms) -> tuple[Rational, Monomial, Terms]:
    """Split off the common number and monomial, leaving coprime integers with a positive lead."""
    if len(terms) == 1:
        ((monomial, number),) = terms.items()
        return number, monomial, {(): 1}
    atoms = atoms_of(terms)
    table = exponent_table(terms, atoms)
    lowest = (min(column) for column in zip(*table, strict=True))
    common = tuple(item for item in zip(atoms, lowest, strict=True) if item[1])
    number = content(terms.values())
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
    steps = [1 if isinstance(step, int) else step for step in map(content, columns)]
    rows = {tuple(int(e / s) for e, s in zip(row, steps, strict=True)): c for row, c in table.items()}
    degrees = list(zip(*rows, strict=True))
    plainly_irreducible = any(sum(column) == 1 for column in degrees)
    unwieldy = (
        max(map(max, degrees)) > 24
        or len(terms) * len(atoms) > 1500
        or max(map(bit_size, rows.values())) > 400
    )
    if plainly_irreducible or unwieldy:
        return [(terms, 1)]  # a factor left whole is never wrong, only longer
    ring = fmpq_mpoly_ctx.get(("x", len(atoms)), "lex")  # the integer ring overflows in sorting long factors
    found = [
        ({tuple(map(int, row)): int(c) for row, c in factor.terms()}, int(power))
        for factor, power in ring.from_dict({row: int(c) for row, c in rows.items()}).factor()[1]
    ]
    # This order numbers the free constants of a general solution, so it must not be left to the library.
    found.sort(key=lambda item: (max(item[0])[0], item[1], _nested(item[0])))
    factors = []
    for factor, power in found:
        scaled: dict[tuple[Rational, ...], Rational] = {
            tuple(e * s for e, s in zip(row, steps, strict=True)): c for row, c in factor.items()
        }
        factors.append((primitive(from_table(scaled, atoms))[2], power))
    return factors


def _nested(rows: dict[tuple[int, ...], int], depth: int | None = None) -> Any:
    """The coefficients by falling powers of the first variable, each nested likewise in the others."""
    depth = len(next(iter(rows))) if depth is None else depth
    if not depth:
        return rows.get((), 0)
    powers = range(max((row[0] for row in rows), default=-1), -1, -1)
    return [_nested({row[1:]: c for row, c in rows.items() if row[0] == k}, depth - 1) for k in powers]
