"""Elementary functions of exact constants, each in its simplest form."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import monomials, scalars, values
from expconv_nb.exact.atoms import Call, Exponential, Foreign, Lump, Pi, Radical, Symbol
from expconv_nb.exact.monomials import Atom
from expconv_nb.exact.rationals import HALF, Rational, magnitude, ratio, whole
from expconv_nb.exact.scalars import Scalar, Symbolic, build, divide, integer_power, of

IMAGINARY = Radical(-1, True)
UNIT = of(IMAGINARY, HALF)  # √-1
PI = of(Pi())
E = of(Exponential(1))

_LONGEST = 100  # terms
_PRIMES = tuple(sympy.primerange(1000))


def symbol(name: str) -> Scalar:
    return of(Symbol(name))


def lone_atom(value: Scalar) -> Atom | None:
    """The atom that `value` is, if it is no more than that."""
    if isinstance(value, Symbolic) and len(value.atoms) == 1:
        (atom,) = value.atoms
        return atom if value == of(atom) else None
    return None


def argument_of(name: str, value: Scalar) -> Scalar | None:
    """x, where `value` is name(x)."""
    atom = lone_atom(value)
    return atom.args[1] if isinstance(atom, Call) and atom.args[0] == name else None


def base_and_exponent(value: Scalar) -> tuple[Scalar | None, Scalar]:
    """(b, a) where e^value reads better as b^a; else (None, value)."""
    single = isinstance(value, Symbolic) and len(value.terms) == 1 and scalars.is_real(value)
    return Exponential(value).base_and_exponent() if single else (None, value)


def complex_parts(value: Scalar) -> tuple[Scalar, Scalar]:
    """(a, b) with value = a + ib and no i in the terms of either."""
    if not isinstance(value, Symbolic) or IMAGINARY not in value.atoms:
        return value, 0
    real = {m: c for m, c in value.terms.items() if (IMAGINARY, HALF) not in m}
    rest = {m: c for m, c in value.terms.items() if m not in real}
    return build(real, value.below), -UNIT * build(rest, value.below)


def compact(value: Scalar) -> Scalar:
    """Hold a constant as one atom, if it is shown as a decimal anyway, or is too long to be read."""
    if not isinstance(value, Symbolic) or value.symbols or lone_atom(value):
        return value
    length = len(value.terms) + sum(len(divisor) * count for divisor, count in value.below.items())
    return of(Lump(value)) if length > _LONGEST or scalars.is_approximate(value) else value


def exp(value: Scalar) -> Scalar:
    real, imaginary = complex_parts(value)
    result = cos(imaginary) + UNIT * sin(imaginary) if imaginary else 1
    for number, rest in scalars.summands(real):
        base = argument_of("log", rest) if number.denominator <= limits.EXPONENT else None
        result = result * (of(Exponential(rest), whole(number)) if base is None else power(base, number))
    return result


def log(value: Scalar) -> Scalar:
    if not value:
        raise EquationError("The logarithm of zero has no value.")
    if not isinstance(value, Symbolic):
        if value == 1:
            return 0
        return -log(value.denominator) if value.numerator == 1 else of(Call("log", value))
    if not value.below and list(value.terms.values()) == [1]:
        (monomial,) = value.terms
        if all(isinstance(atom, Exponential) and atom.positive for atom, _ in monomial):
            exponents: list[Scalar] = [atom.args[0] * exponent for atom, exponent in monomial]
            return sum(exponents)
    return of(Call("log", value))


def power(base: Scalar, exponent: Scalar) -> Scalar:
    """The principal value of base^exponent."""
    if base == E:
        return exp(exponent)
    if isinstance(exponent, Symbolic):
        return base and exp(log(base) * exponent)
    scalars.check_power(base, exponent)
    whole_part, fraction = divmod(exponent, 1)
    result = integer_power(base, int(whole_part))
    return result * _radical(base, fraction) if fraction and base else result * (not fraction)


def sqrt(value: Scalar) -> Scalar:
    return value and _radical(value, HALF)


def _radical(base: Scalar, exponent: Rational, any_branch: bool = False) -> Scalar:
    """base^exponent, for an exponent between 0 and 1. With `any_branch`, symbols count as positive."""

    def sign_of(value: Scalar) -> int:
        if not (any_branch and scalars.is_real(value)):
            return values.definite_sign(value)
        return min(seen) if len(seen := values.signs(value)) == 1 else 0

    limits.check(exponent.denominator, limits.EXPONENT, "for the denominator of an exponent")
    if sign_of(base) < 0:
        return exp(UNIT * PI * exponent) * _radical(-base, exponent, any_branch)
    if not isinstance(base, Symbolic):
        top = _integer_radical(base.numerator, exponent)
        return divide(top * _integer_radical(base.denominator, 1 - exponent), base.denominator)
    if exponent == HALF and (root := _gaussian_sqrt(base)):
        return root
    if base.below:
        bottom = divide(build(base.terms), base)
        if not (any_branch or _is_surely_real(bottom) or sign_of(bottom)):
            return of(Exponential(log(base)), exponent)  # the roots of top and bottom may turn apart
        bottom = bottom * (sign_of(bottom) or bottom)
        return divide(_radical(base * bottom, exponent, any_branch), _radical(bottom, exponent, any_branch))
    signed, monomial, _ = monomials.primitive(base.terms)
    number = magnitude(signed)
    outside = tuple((a, e) for a, e in monomial if a.positive and isinstance(a, Exponential | Pi))
    inside = divide(base, build({outside: number}))
    front = build({tuple((a, whole(e * exponent)) for a, e in outside): 1})
    scale = _radical(number, exponent)
    if inside == 1:
        return front * scale
    if isinstance(scale, Symbolic):  # √(2g) reads better than √2 √g
        inside, scale = inside * number, 1
    return front * scale * of(Radical(inside), exponent)


def _gaussian_sqrt(value: Symbolic) -> Scalar:
    """1 + i for 2i; 0 where the root has no rational parts."""
    if value.atoms != {IMAGINARY}:
        return 0
    a, b = complex_parts(value)
    modulus = sqrt(a * a + b * b)
    if isinstance(modulus, Symbolic) or isinstance(real := sqrt((modulus + a) * HALF), Symbolic):
        return 0
    return real + UNIT * divide(b, 2 * real)


def _is_surely_real(value: Scalar) -> bool:
    """For symbols of either sign, as √a is not."""
    return all(atom.positive or (atom.real and not atom.branched) for atom in scalars.atoms(value))


@lru_cache(maxsize=1024)
def _integer_radical(number: int, exponent: Rational) -> Scalar:
    result: Scalar = 1
    for prime in _PRIMES:
        if prime * prime > number:
            break
        count = 0
        while number % prime == 0:
            number, count = number // prime, count + 1
        if count:
            times, fraction = divmod(count * exponent, 1)
            result = result * prime ** int(times) * (of(Radical(prime, True), fraction) if fraction else 1)
    root, exact = sympy.integer_nthroot(number, exponent.denominator)
    if exact:
        return result * integer_power(int(root), exponent.numerator)
    return result * of(Radical(number, number < _PRIMES[-1] ** 2), exponent)


def either_sqrt(value: Scalar) -> Scalar:
    """One of the two square roots, with every square factor taken out: w for w²."""
    if not isinstance(value, Symbolic):
        return sqrt(value)
    number, monomial, rest = monomials.primitive(value.terms)
    factors = [(build(terms), count) for terms, count in monomials.factorize_terms(rest)]
    factors += [(build(dict(divisor)), -count) for divisor, count in value.below.items()]
    # A lone 1/m stays inside, as in √(k/m).
    factors += [(of(atom), int(e)) for atom, e in monomial if e.denominator == 1 and e != -1]
    outside: Scalar = math.prod(integer_power(factor, count // 2) for factor, count in factors)
    if values.signs(outside) == {-1}:
        outside = -outside
    inside = divide(value, outside * outside)
    return outside * _radical(inside if isinstance(inside, Symbolic) else number, HALF, any_branch=True)


def turns(angle: Scalar) -> tuple[Rational, Scalar]:
    """(q, x) with angle = qπ + x."""
    terms, below = scalars.parts(angle)
    share = 0 if below else terms.get(((Pi(), 1),), 0)
    return share, angle - PI * share if share else angle


def cos(angle: Scalar) -> Scalar:
    return _cosine(*turns(angle)) if angle else 1


def sin(angle: Scalar) -> Scalar:
    if not angle:
        return 0
    share, rest = turns(angle)
    return _cosine(share - HALF, rest)


_COSINES: dict[Rational, Scalar] = {
    0: 1,
    Fraction(1, 6): sqrt(3) * HALF,
    Fraction(1, 4): sqrt(2) * HALF,
    Fraction(1, 3): HALF,
    HALF: 0,
}


def _cosine(share: Rational, rest: Scalar) -> Scalar:
    """cos(share·π + rest)."""
    if not rest:
        share = min(share % 2, -share % 2)
        if share > HALF:
            return -_cosine(1 - share, 0)
        if share in _COSINES:
            return _COSINES[share]
        return of(Call("cos", PI * share) if 4 * share < 1 else Call("sin", PI * (HALF - share)))
    if scalars.looks_negative(rest):
        share, rest = -share, -rest
    real, imaginary = complex_parts(rest)
    if imaginary:
        forward = exp(UNIT * (PI * share + real)) * exp(-imaginary)
        return (forward + exp(-UNIT * (PI * share + real)) * exp(imaginary)) * HALF
    inner = argument_of("acos", rest)
    cosine = of(Call("cos", rest)) if inner is None else inner
    sine = of(Call("sin", rest)) if inner is None else sqrt(1 - inner * inner)
    return _cosine(share, 0) * cosine - _cosine(share - HALF, 0) * sine


def acos(value: Scalar) -> Scalar:
    """An angle with this cosine: a fraction of π if there is one, and x for cos(x)."""
    for flipped in (False, True):
        if (angle := argument_of("cos", -value if flipped else value)) is not None:
            return PI - angle if flipped else angle
    if not scalars.symbols(value) and scalars.is_real(value):
        number = float(values.approximate(value))
        if abs(number) <= 1:
            guess = Fraction(math.acos(number) / math.pi).limit_denominator(720)
            if abs(math.cos(math.pi * guess) - number) < 1e-12 and not _cosine(guess, 0) - value:
                return PI * guess
    return of(Call("acos", value))


def absolute(value: Scalar) -> Scalar:
    real, imaginary = complex_parts(value)
    if imaginary and _is_surely_real(real) and _is_surely_real(imaginary):
        return sqrt(real * real + imaginary * imaginary)
    if not value or (known := values.definite_sign(value)):
        return value and value * known
    return of(Call("Abs", value))


def conjugate(value: Scalar) -> Scalar:
    """Symbols count as real."""
    real, imaginary = complex_parts(value)
    if scalars.is_real(real, imaginary):
        return real - UNIT * imaginary
    return divide(integer_power(absolute(value), 2), value)  # as under the root of a complex number


def call(name: str, value: Scalar) -> Scalar:
    """A function with no rules of its own here, such as atan."""
    return of(Call(name, value))


_FROM_SYMPY = {sympy.exp: exp, sympy.log: log, sympy.cos: cos, sympy.sin: sin, sympy.Abs: absolute}


def from_sympy(expression: Any) -> Scalar:
    """A constant SymPy expression as a scalar."""
    if expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.Derivative):
        raise EquationError("This has no finite value at a point where one is needed.")
    if expression.is_Rational:
        return ratio(int(expression.p), int(expression.q))
    if expression.is_Symbol:
        return symbol(expression.name)
    if expression in (sympy.pi, sympy.E, sympy.I):
        return {sympy.pi: PI, sympy.E: E, sympy.I: UNIT}[expression]
    if expression.is_Add:
        return sum(map(from_sympy, expression.args))
    if expression.is_Mul:
        return math.prod(map(from_sympy, expression.args))
    if expression.is_Pow:
        return power(*map(from_sympy, expression.args))
    if expression.func in _FROM_SYMPY:
        return _FROM_SYMPY[expression.func](from_sympy(expression.args[0]))
    return of(Foreign(expression))
