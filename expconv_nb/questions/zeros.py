"""The real values of one parameter at which a number is zero, where algebra can list them all."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import sympy
from flint import arb_poly

from expconv_nb import exact
from expconv_nb.exact import Poly, Scalar, balls, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import roots
from expconv_nb.method.time import CONTINUOUS
from expconv_nb.questions import closed_forms
from expconv_nb.questions.arithmetic import Arithmetic, Effort

BITS = 512
_NUMBERED = 24  # the degree above which it is slow to find the complex roots too
_HIGHEST_DEGREE = 1000


class Bracketed(forms.Atom):
    """A sum that is not multiplied out, so that (1 + r)^360 stays one term."""

    def __new__(cls, value: Scalar) -> Bracketed:
        return forms.new_atom(cls, f"9({forms.spell(value)}", (value,), value)

    def enclose(self, at: forms.Valuation) -> balls.Ball:
        return at(self.args[0])

    def expr(self, exponent: exact.Rational) -> Any:
        return exact.to_sympy(self.args[0]) ** exact.to_sympy(exponent)


def numerator(value: Scalar) -> Scalar:
    return forms.build(forms.parts(value)[0])


def denominator(value: Scalar) -> Scalar:
    """With the negative powers of symbols, which its terms hold."""
    terms, below = forms.parts(value)
    powers = sorted((item for m in terms for item in m if item[0].is_symbol and item[1] < 0), reverse=True)
    lowest = (forms.of(atom, -power) for atom, power in dict(powers).items())
    return math.prod([*lowest, *(exact.integer_power(forms.build(dict(d)), n) for d, n in below.items())])


def polynomial(value: Scalar, name: str) -> Poly | None:
    """The top of a fraction as a polynomial in this parameter; None if it enters in another way."""
    symbol, top = forms.Symbol(name), value * denominator(value)
    if any(name in atom.symbols and atom != symbol for atom in forms.atoms(top)):
        return None
    groups: dict[Any, forms.Terms] = {}
    for monomial, c in forms.parts(top)[0].items():
        groups.setdefault(dict(monomial).get(symbol, 0), {})[tuple(i for i in monomial if i[0] != symbol)] = c
    return tuple(forms.build(groups.get(power, {})) for power in range(max(groups, default=-1) + 1))


def zeros(value: Scalar, name: str) -> list[Scalar] | None:
    """All the real zeros of its numerator, and perhaps more; or None if they need a search."""
    top = numerator(value)
    if (p := polynomial(top, name)) is not None:
        return real_roots(p)
    terms = forms.parts(top)[0]
    moving = [atom for atom in forms.atoms(top) if name in atom.symbols]
    if all(isinstance(atom, forms.Exponential) and atom.real for atom in moving):
        exponents: list[Scalar] = [sum(a.args[0] * e for a, e in m if a in moving) for m in terms]
        weights = [forms.build({tuple(i for i in m if i[0] not in moving): c}) for m, c in terms.items()]
        return _of_exponentials(exponents, weights, name)
    if len(moving) == 1 and isinstance(base := moving[0], Bracketed) and len(terms) == 2:
        (low, a), (high, b) = sorted(
            ((dict(m).get(base, 0), forms.build({m: c})) for m, c in terms.items()), key=lambda term: term[0]
        )
        ratio = exact.divide(-a * forms.of(base, high - low), b)
        size = exact.power(exact.absolute(ratio), exact.divide(1, high - low))
        return [zero for side in (1, -1) for zero in zeros(base.args[0] - side * size, name) or ()]
    if len(moving) == 1 and isinstance(root := moving[0], forms.Radical):
        level = forms.build({m: c for m, c in terms.items() if root not in dict(m)})
        squared = (top - level) * (top - level) - level * level
        return None if root in forms.atoms(squared) else zeros(squared, name)
    return None


def _of_exponentials(exponents: list[Scalar], weights: list[Scalar], name: str) -> list[Scalar] | None:
    """With exponents in rational ratios, the sum is a polynomial in one exponential."""
    gaps: list[Scalar] = [exponent - exponents[0] for exponent in exponents]
    unit: Scalar = next((gap for gap in gaps if gap), 1)
    ratios = [Fraction(r) for gap in gaps if not isinstance(r := exact.divide(gap, unit), exact.Symbolic)]
    scale = math.lcm(*(ratio.denominator for ratio in ratios))
    powers = [int((ratio - min(ratios)) * scale) for ratio in ratios]
    if len(ratios) < len(gaps) or max(powers) > _HIGHEST_DEGREE:
        return None
    pairs = list(zip(powers, weights, strict=True))
    bases = real_roots(poly.trim([sum(w for n, w in pairs if n == i) for i in range(max(powers) + 1)]))
    if bases is None:
        return None
    logs = [  # ln 7 reads better than -ln(1/7)
        exact.log(u) if exact.sign(u - 1) > 0 else -exact.log(exact.divide(1, u))
        for u in bases
        if exact.sign(u) > 0
    ]
    found = [zeros(unit - scale * log, name) for log in logs]
    return None if None in found else [zero for some in found for zero in some or ()]


def real_roots(p: Poly) -> list[Scalar] | None:
    """Those of a polynomial, in no order. With symbols, some may not be real, and a cubic gives None."""
    found: list[Scalar] = []
    for factor, _ in roots.roots_of(CONTINUOUS, p) if p[1:] else ():
        f, degree = factor.poly, factor.degree
        centre = exact.divide(-f[-2], degree)
        if exact.symbols(*f):
            if degree > 2:
                return None
            found += closed_forms.real_roots(f) if f[0] else [0]
        elif degree > 2 and not any(
            poly.evaluate(poly.taylor(f, k), centre) for k in range(degree - 1, 0, -1)
        ):
            level = -poly.evaluate(f, centre)  # as in (1 + r)^10 = 2
            size = exact.power(exact.absolute(level), Fraction(1, degree))
            found += [centre + side * size for side in (1, -1) if side**degree == exact.sign(level)]
        elif degree > _NUMBERED:
            if not exact.is_rational(f):
                return None
            found += _isolated(f)
        else:
            found += [root.growth for root in factor.roots if not root.frequency]
    return [root for root in found if exact.is_real(root)]


def _isolated(f: Poly) -> Iterator[Scalar]:
    """The real roots of an irreducible rational polynomial, by Descartes's rule and bisection."""
    whole = poly.integers(f)
    arithmetic = Arithmetic(2 * BITS + 2 * max(map(exact.size, whole)), Effort(), {})
    for ends, _ in sympy.Poly(whole[::-1], sympy.Dummy()).intervals(fast=True):
        with arithmetic.precision():
            curve = arb_poly(whole)
            low, high = (balls.ball(Fraction(end.p, end.q)).real for end in ends)
            rising = curve(high) > 0
            for _ in range(BITS):
                middle = ((low + high) / 2).mid()
                low, high = (low, middle) if (curve(middle) > 0) == rising else (middle, high)
            root = low.union(high)
        yield figure(root)


def figure(number: balls.Ball) -> Scalar:
    return Arithmetic(BITS, Effort(), {}).figure(lambda: +number)


def is_negligible(value: Scalar, bits: int = BITS // 2) -> bool:
    """Whether it is zero, but for the error in a number that is known only by its digits."""
    if not exact.is_approximate(value) or exact.symbols(value):
        return not value
    return bool(abs(exact.approximate(value, 8)) < 2.0**-bits)
