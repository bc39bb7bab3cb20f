"""Exact factoring of a characteristic polynomial, which decides every multiplicity.

The factors are monic, square-free and pairwise coprime, which is all that the method needs. A
rational factor of degree 1 or 2 is also irreducible, and a longer one has no such factor.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from expconv_nb.exact import elementary, monomials, scalars, values
from expconv_nb.exact import polynomials as poly
from expconv_nb.exact.atoms import Symbol
from expconv_nb.exact.polynomials import Poly
from expconv_nb.exact.rationals import HALF
from expconv_nb.exact.scalars import Scalar, divide

_X = Symbol("")  # the polynomial's variable, where it is factored together with the other atoms


def factorize(p: Poly) -> list[tuple[Poly, int]]:
    """The factors of p with their multiplicities."""
    zeros = next(i for i, c in enumerate(p) if c)
    found = [(poly.X, zeros)] if zeros else []
    if scalars.is_rational(p):
        return found + _rational_factors(p[zeros:])
    for part, count in _separate_symbols(poly.monic(p[zeros:])):
        for square_free, times in _square_free(part):
            found = _merge(found, [(factor, count * times) for factor in _split(square_free)])
    return found


def _rational_factors(p: Poly) -> list[tuple[Poly, int]]:
    """The long factors of one multiplicity stay together, and their roots are numbered as one set."""
    if len(p) == 2:
        return [(poly.monic(p), 1)]
    short: list[tuple[Poly, int]] = []
    long: dict[int, Poly] = {}
    for found, count in poly.to_flint(p).factor()[1]:
        factor = poly.monic(poly.from_flint(found))
        if len(factor) < 4:
            short.append((factor, count))
        else:
            long[count] = poly.multiply(long.get(count, poly.ONE), factor)
    return sorted([*short, *((factor, count) for count, factor in long.items())], key=lambda item: item[1])


def _merge(found: list[tuple[Poly, int]], new: list[tuple[Poly, int]]) -> list[tuple[Poly, int]]:
    """Atoms such as √2 can hide a common root from a factoring that takes them as unrelated."""
    if not found or scalars.is_rational(c for factor, _ in found + new for c in factor):
        return found + new
    basis = coprime_basis([factor for factor, _ in found], [factor for factor, _ in new])
    return [(b, sum(n for factor, n in found + new if not poly.remainder(factor, b))) for b in basis]


def common_factor(f: Poly, g: Poly) -> Poly:
    if f == g:
        return f
    if len(f) < 4 and len(g) < 4 and scalars.is_rational(f + g):
        return poly.ONE
    return poly.gcd(f, g) if len(f) >= len(g) else poly.gcd(g, f)


def coprime_basis(basis: list[Poly], more: list[Poly]) -> list[Poly]:
    """Refine a pairwise coprime `basis` until each of `more` is a product of its members too."""
    for given in more:
        factor, refined = given, []
        for member in basis:
            common = common_factor(member, factor) if len(factor) > 1 else poly.ONE
            if len(common) == 1:
                refined.append(member)
                continue
            factor = poly.quotient(factor, common)
            if len(common) == len(member):
                refined.append(member)
            else:
                refined += [*_halve(common), *_halve(poly.quotient(member, common))]
        if factor is given and scalars.symbols(*factor):
            basis = [*refined, factor]  # as `factorize` left it; trying again is slow with symbols
        else:
            basis = refined + (_halve(factor) if len(factor) > 1 else [])
    return basis


def _square_free(p: Poly) -> Iterator[tuple[Poly, int]]:
    """Yun's decomposition of a monic polynomial."""
    count = 1
    slope = poly.taylor(p, 1)
    repeated = poly.gcd(p, slope) if len(p) > 2 else poly.ONE
    if len(repeated) == 1:
        yield from [(p, 1)] if len(p) > 1 else []
        return
    p, slope = poly.quotient(p, repeated), poly.quotient(slope, repeated)
    while len(p) > 1:
        slope = poly.subtract(slope, poly.taylor(p, 1))
        part = poly.gcd(p, slope)
        if len(part) > 1:
            yield part, count
        p, slope, count = poly.quotient(p, part), poly.quotient(slope, part), count + 1


def _separate_symbols(p: Poly) -> list[tuple[Poly, int]]:
    """Factor p as a polynomial in its variable and its atoms together."""
    if len(p) < 4 or scalars.is_rational(p):
        return [(p, 1)]
    joint = scalars.parts(poly.evaluate(p, scalars.of(_X)))[0]
    parts = []
    for terms, count in monomials.factorize_terms(monomials.primitive(joint)[2]):
        coefficients: list[Scalar] = [0] * len(p)
        for monomial, c in terms.items():
            power = int(dict(monomial).get(_X, 0))
            coefficients[power] += scalars.build({tuple(item for item in monomial if item[0] != _X): c})
        if len(part := poly.trim(coefficients)) > 1:
            parts.append((poly.monic(part), count))
    return parts


def _split(p: Poly) -> list[Poly]:
    """The factors of a monic, square-free polynomial."""
    if scalars.is_rational(p):
        return [factor for factor, _ in _rational_factors(p)]
    if len(p) < 4:
        return _halve(p)
    atoms = scalars.atoms(*p)
    if len(p) < 10 and len(atoms) < 3 and all(_is_square_root(atom, p) for atom in atoms):
        joint = sympy.Poly([scalars.to_sympy(c) for c in reversed(p)], sympy.Dummy(), extension=True)
        factors = [factor.all_coeffs()[::-1] for factor, _ in joint.factor_list()[1]]
        return [poly.monic(tuple(map(elementary.from_sympy, factor))) for factor in factors]
    return [p]


def _is_square_root(atom: monomials.Atom, p: Poly) -> bool:
    exponents = {e for c in p for monomial in scalars.parts(c)[0] for a, e in monomial if a == atom}
    return bool(atom.radicand) and atom.independent and exponents == {HALF}


def _halve(p: Poly) -> list[Poly]:
    """Split a quadratic whose roots need no new square root."""
    if len(p) != 3:
        return [p]
    if scalars.is_rational(p):
        return _split(p)
    middle = divide(p[1], 2)
    square = middle * middle - p[0]
    if scalars.is_real(*p) and values.signs(square) == {-1}:
        return [p]
    if elementary.complex_parts(square)[1]:
        return [p]  # its roots keep the order of the quadratic formula, which numbers the free constants
    spread = elementary.either_sqrt(square)
    if scalars.atoms(spread) <= scalars.atoms(*p):
        return [(middle - spread, 1), (middle + spread, 1)]
    return [p]
