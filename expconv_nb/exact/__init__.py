"""Exact numbers and polynomials. Other layers import them from here alone.

A `Scalar` is an int, a Fraction or a `Symbolic`. It takes +, - and *, and `not x` tests it for zero.

>>> from expconv_nb import exact
>>> golden = exact.divide(1 + exact.sqrt(5), 2)
>>> golden * golden - golden
1
>>> float(exact.approximate(golden))
1.618033988749895

Three modules are part of the interface: `polynomials` has the arithmetic of a `Poly`, `balls` has numbers
of many digits, and `forms` shows how a scalar is built.
"""

from expconv_nb.exact import balls, forms, polynomials
from expconv_nb.exact.balls import Mp
from expconv_nb.exact.elementary import (
    PI,
    UNIT,
    E,
    absolute,
    acos,
    argument_of,
    base_and_exponent,
    call,
    compact,
    complex_parts,
    conjugate,
    cos,
    either_sqrt,
    exp,
    from_sympy,
    log,
    power,
    sin,
    sqrt,
    symbol,
    turns,
)
from expconv_nb.exact.factoring import coprime_basis, factorize
from expconv_nb.exact.linear import Echelon, PolyMatrix, adjugate
from expconv_nb.exact.numbered_roots import PolynomialRoot, numbered_roots, sympy_roots
from expconv_nb.exact.polynomials import Poly
from expconv_nb.exact.rationals import HALF, Rational, magnitude
from expconv_nb.exact.scalars import (
    Scalar,
    Symbolic,
    as_integer,
    by_symbols,
    check_power,
    divide,
    integer_power,
    is_approximate,
    is_rational,
    is_real,
    looks_negative,
    size,
    symbols,
    to_sympy,
)
from expconv_nb.exact.values import approximate, definite_sign, enclose, sign, signs

# fmt: off
__all__ = [  # noqa: RUF022
    # Scalars, and their arithmetic
    "Scalar", "Rational", "Symbolic", "HALF", "UNIT", "PI", "E", "symbol", "from_sympy", "to_sympy",
    "divide", "integer_power", "check_power", "magnitude", "compact",
    # Functions of a scalar
    "power", "sqrt", "either_sqrt", "exp", "log", "cos", "sin", "acos", "absolute", "conjugate", "call",
    # Questions about a scalar
    "symbols", "is_rational", "is_real", "is_approximate", "as_integer", "size",
    "sign", "signs", "definite_sign", "looks_negative",
    "complex_parts", "by_symbols", "turns", "argument_of", "base_and_exponent",
    # Its value
    "approximate", "Mp", "enclose", "balls",
    # Polynomials, their roots, and matrices
    "Poly", "polynomials", "factorize", "coprime_basis", "numbered_roots", "sympy_roots", "PolynomialRoot",
    "PolyMatrix", "adjugate", "Echelon",
    # Its form
    "forms",
]
# fmt: on
