"""Polynomials in one variable, as tuples of scalars with the constant term first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any

import sympy
from flint import fmpq, fmpq_poly

from expconv_nb.exact import scalars
from expconv_nb.exact.elementary import compact
from expconv_nb.exact.rationals import ratio
from expconv_nb.exact.scalars import Scalar, Symbolic, divide

Poly = tuple[Scalar, ...]  # no trailing zero, so the zero polynomial is ()
ONE: Poly = (1,)
X: Poly = (0, 1)

_LONG = 8  # from this length, a rational polynomial repays being handed to FLINT


def to_flint(p: Poly) -> Any:
    """Of a rational polynomial."""
    numbers: Any = p
    return fmpq_poly([a if type(a) is int else fmpq(a.numerator, a.denominator) for a in numbers])


def from_flint(p: Any) -> Poly:
    p = fmpq_poly(p)
    tops, bottom = map(int, p.numer().coeffs()), int(p.denom())
    return tuple(tops if bottom == 1 else [ratio(top, bottom) for top in tops])


def to_sympy(p: Poly, variable: Any) -> Any:
    return sympy.Add(*(scalars.to_sympy(c) * variable**k for k, c in enumerate(p) if c))


def trim(coefficients: Sequence[Scalar]) -> Poly:
    length = len(coefficients)
    while length and not coefficients[length - 1]:
        length -= 1
    return tuple(coefficients[:length])


def coefficient(p: Poly, power: int) -> Scalar:
    return p[power] if power < len(p) else 0


def shift(p: Poly, power: int) -> Poly:
    """x^power · p."""
    return p and (0,) * power + p


def add(p: Poly, q: Poly) -> Poly:
    return trim([a + b for a, b in zip_longest(p, q, fillvalue=0)]) if p and q else p or q


def subtract(p: Poly, q: Poly) -> Poly:
    return trim([a - b for a, b in zip_longest(p, q, fillvalue=0)])


def scale(p: Poly, factor: Scalar) -> Poly:
    if factor == 1:
        return p
    return tuple([a and a * factor for a in p]) if factor else ()


def over(p: Poly, divisor: Scalar) -> Poly:
    if isinstance(divisor, Symbolic):
        return scale(p, divide(1, divisor))
    return p if divisor == 1 else tuple([divide(a, divisor) for a in p])


def monic(p: Poly) -> Poly:
    return (*over(p[:-1], p[-1]), 1)


def multiply(p: Poly, q: Poly) -> Poly:
    if len(p) < 2 or len(q) < 2:
        return p and q and (scale(q, p[0]) if len(p) == 1 else scale(p, q[0]))
    if len(p) * len(q) >= _LONG**2 and scalars.is_rational(p + q):
        return from_flint(to_flint(p) * to_flint(q))
    result: list[Scalar] = [0] * (len(p) + len(q) - 1)
    for i, a in enumerate(p):
        if a:
            for j, b in enumerate(q, i):
                if b:
                    term = a if b == 1 else a * b
                    result[j] = result[j] + term if result[j] else term
    return tuple(result)


def product(factors: Iterable[Poly]) -> Poly:
    result = ONE
    for factor in factors:
        result = multiply(result, factor)
    return result


def long_division(p: Poly, q: Poly) -> tuple[Poly, Poly]:
    """The quotient and the remainder."""
    degree = len(q) - 1
    if len(p) <= degree:
        return (), p
    if (len(p) - degree) * degree >= _LONG**2 and scalars.is_rational(p + q):
        whole, left = divmod(to_flint(p), to_flint(q))
        return from_flint(whole), from_flint(left)
    rest, lead = list(p), q[-1]
    lower = [(j - degree, b) for j, b in enumerate(q[:-1]) if b]
    for i in range(len(p) - 1, degree - 1, -1):
        if top := rest[i]:
            if lead != 1:
                top = rest[i] = divide(top, lead)
            for offset, b in lower:
                rest[i + offset] -= top * b
    return tuple(rest[degree:]), trim(rest[:degree])


def quotient(p: Poly, q: Poly) -> Poly:
    return long_division(p, q)[0]


def remainder(p: Poly, q: Poly) -> Poly:
    if len(p) < len(q):
        return p
    if len(p) > _LONG and len(q) < 4 and scalars.is_approximate(*q) and scalars.is_rational(p):
        powers = _powers_mod(q, len(p))
        sums = (sum(a * coefficient(x, i) for a, x in zip(p, powers, strict=True)) for i in range(len(q) - 1))
        return trim(list(map(compact, sums)))
    if len(q) == 2 and q[1] == 1:  # the value at the root
        return (value,) if (value := evaluate(p, -q[0])) else ()
    return long_division(p, q)[1]


@lru_cache(maxsize=64)
def _powers_mod(modulus: Poly, count: int) -> list[Poly]:
    """1, x, x², … at roots that are shown as decimals. Held as atoms, they keep each remainder short."""
    powers = [ONE]
    while len(powers) < count:
        powers.append(long_division(shift(powers[-1], 1), modulus)[1])
    return [tuple(map(compact, power)) for power in powers]


def taylor(p: Poly, order: int) -> Poly:
    """The derivative of this order, over its factorial."""
    return tuple([a * math.comb(i, order) for i, a in enumerate(p[order:], order)]) if order else p


def evaluate(p: Poly, x: Scalar) -> Scalar:
    if not (p and x):
        return coefficient(p, 0)
    value = p[-1]
    for a in p[-2::-1]:
        value = value * x + a
    return value


def integers(p: Poly) -> list[int]:
    """The coprime integer multiple of a rational polynomial."""
    ratios = [(a.numerator, a.denominator) for a in p if not isinstance(a, Symbolic)]
    common = math.lcm(*(bottom for _, bottom in ratios))
    scaled = [top * (common // bottom) for top, bottom in ratios]
    content = math.gcd(*scaled)
    return [a // content for a in scaled]


def gcd(p: Poly, q: Poly) -> Poly:
    """The monic greatest common divisor."""
    if scalars.is_rational(p + q):
        return from_flint(to_flint(p).gcd(to_flint(q)))
    while len(q) > 1:
        p, q = q, remainder(p, q)
        if len(q) == 2 == len(p) - 1:  # the resultant settles it, and needs no division
            if p[2] * q[0] * q[0] - p[1] * q[0] * q[1] + p[0] * q[1] * q[1]:
                return ONE
            return monic(q)
    return ONE if q else monic(p)


def multiply_mod(p: Poly, q: Poly, modulus: Poly) -> Poly:
    return remainder(multiply(p, q), modulus)


def inverse_mod(p: Poly, modulus: Poly) -> Poly:
    """1/p at the roots of a monic `modulus` that shares none with p."""
    p = remainder(p, modulus)
    if len(p) == 1:
        return (divide(1, p[0]),)
    if len(modulus) == 3:  # the conjugate over the norm
        conjugate = p[0] - modulus[1] * p[1]
        return over((conjugate, -p[1]), p[0] * conjugate + modulus[0] * p[1] * p[1])
    if scalars.is_rational(p + modulus):
        return from_flint(to_flint(p).xgcd(to_flint(modulus))[1])
    a, b, s, t = modulus, p, Poly(), ONE
    while len(b) > 1:
        step, rest = long_division(a, b)
        a, b, s, t = b, rest, t, subtract(s, multiply(step, t))
    return over(t, b[0])


def power_mod(p: Poly, exponent: int, modulus: Poly) -> Poly:
    if exponent < 0:
        return power_mod(inverse_mod(p, modulus), -exponent, modulus)
    if exponent < 2:
        return remainder(p, modulus) if exponent else ONE
    half = power_mod(p, exponent // 2, modulus)
    square = multiply_mod(half, half, modulus)
    return multiply_mod(square, p, modulus) if exponent % 2 else square
