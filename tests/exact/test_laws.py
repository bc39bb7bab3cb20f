"""The exact arithmetic obeys the laws of a field, and agrees with plain numbers of many digits."""

from fractions import Fraction
from typing import Any, NamedTuple

import mpmath
import pytest
import sympy
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from expconv_nb import exact
from expconv_nb.exact import forms

MP = mpmath.MPContext()
MP.dps = 80
# Both symbols take both signs, and lie on both sides of the small whole numbers.
POINTS = [
    dict(zip("ab", map(MP.mpf, point), strict=True))
    for point in ((0.625, 3.75), (-1.375, 0.4375), (4.25, -2.125), (-3.5625, -0.8125))
]
laws = settings(
    max_examples=120, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)


class Both(NamedTuple):
    """A scalar, and what the same steps give in mpmath at each of the points."""

    scalar: Any
    numbers: list


def rational(x):
    return Both(exact.divide(x, 1), [MP.mpf(x.numerator) / x.denominator] * len(POINTS))


def tidied(z):
    """Rounding must not move a real number across a branch cut, nor a zero off zero."""
    real, imaginary = (0 if abs(x) < 1e-60 else x for x in (z.real, z.imag))
    return MP.mpc(real, imaginary)


def apply(step, *operands):
    ours, theirs = step
    columns = list(zip(*(operand.numbers for operand in operands), strict=True))
    assume(all(1e-6 < abs(x) < 30 for column in columns for x in column))
    return Both(ours(*(o.scalar for o in operands)), [tidied(theirs(*column)) for column in columns])


UNARY = [
    (exact.sqrt, MP.sqrt),
    (exact.sqrt, MP.sqrt),
    (exact.exp, MP.exp),
    (exact.log, MP.log),
    (exact.cos, MP.cos),
    (exact.sin, MP.sin),
    (exact.absolute, abs),
    (lambda x: exact.power(x, Fraction(-2, 3)), lambda x: x ** (MP.mpf(-2) / 3)),
]
BINARY = [(f, f) for f in (lambda x, y: x + y, lambda x, y: x - y, lambda x, y: x * y)]
BINARY += [(exact.divide, lambda x, y: x / y)]

rationals = st.builds(Fraction, st.integers(-5, 5).filter(bool), st.integers(1, 3)).map(rational)
constants = st.one_of(
    rationals,
    st.sampled_from(
        [Both(x, [z] * len(POINTS)) for x, z in ((exact.UNIT, MP.j), (exact.PI, +MP.pi), (exact.E, +MP.e))]
    ),
)
symbols = st.sampled_from([Both(exact.symbol(name), [point[name] for point in POINTS]) for name in "ab"])


@st.composite
def formulas(draw, leaves, depth):
    if not depth:
        return draw(leaves)
    inner = formulas(leaves, depth - 1)
    pair = st.builds(apply, st.sampled_from(BINARY), inner, inner)
    return draw(st.one_of(pair, st.builds(apply, st.sampled_from(UNARY), st.one_of(pair, inner)), inner))


anything = st.one_of(constants, symbols)
scalars = formulas(anything, 1).map(lambda both: both.scalar)


def assert_agrees(both):
    for point, wanted in zip(POINTS, both.numbers, strict=True):
        got = exact.approximate(both.scalar, 150, moved={forms.Symbol(n): x for n, x in point.items()})
        assert abs(wanted - got) <= 1e-35 * (1 + abs(wanted)), f"{exact.to_sympy(both.scalar)} at {point}"


@laws
@given(scalars, scalars, scalars)
def test_scalars_make_a_field(x, y, z):
    assert not (x + y) + z - (x + (y + z))
    assert not (x * y) * z - x * (y * z)
    assert not x * y - y * x
    assert not x * (y + z) - (x * y + x * z)
    assert not x - x
    if y:
        assert not exact.divide(x, y) * y - x


@laws
@given(formulas(constants, 2))
def test_a_complex_constant_keeps_its_value(both):
    assert_agrees(both)


@laws
@given(formulas(anything, 2))
def test_a_formula_holds_for_symbols_of_both_signs(both):
    assert_agrees(both)


@laws
@given(formulas(constants, 1))
def test_sympy_gets_the_same_number(both):
    expr = exact.to_sympy(both.scalar)
    assert complex(expr) == pytest.approx(complex(both.numbers[0]))
    assert not exact.from_sympy(expr) - both.scalar


@laws
@given(scalars)
def test_either_root_squares_back(x):
    assert not exact.integer_power(exact.either_sqrt(x), 2) - x


@laws
@given(formulas(constants, 1))
def test_the_conjugate_mirrors_a_constant(both):
    assert_agrees(Both(exact.conjugate(both.scalar), [MP.conj(z) for z in both.numbers]))


A, B = exact.symbol("a"), exact.symbol("b")
TENT = 1 - exact.absolute(1000 * A - 5000)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (exact.absolute(A), A),
        (exact.absolute(A - 2), 2 - A),
        (exact.absolute(A - 10**6), 10**6 - A),
        (exact.absolute(TENT), -TENT),
        (exact.sqrt(A * B), exact.sqrt(A) * exact.sqrt(B)),
        (exact.sqrt(A * A), A),
        (exact.log(A * A), 2 * exact.log(A)),
        (exact.sqrt(-A), exact.UNIT * exact.sqrt(A)),
        (exact.cos(exact.exp(-1000)), 1),
    ],
)
def test_what_is_equal_only_nearly_or_in_places_is_not_equal(left, right):
    assert left - right


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (exact.cos(2 * A), 2 * exact.cos(A) * exact.cos(A) - 1),
        (exact.sqrt(2 * A), exact.sqrt(2) * exact.sqrt(A)),
        (exact.absolute(A * B), exact.absolute(A) * exact.absolute(B)),
        (exact.sqrt(A * A), exact.absolute(A)),
        (exact.log(6), exact.log(2) + exact.log(3)),
        (exact.sqrt(3 + 2 * exact.sqrt(2)), 1 + exact.sqrt(2)),
    ],
)
def test_a_hidden_identity_is_found(left, right):
    assert not left - right


def test_a_value_survives_the_cancelling_of_its_terms():
    tiny = exact.integer_power(exact.sqrt(2) - 1, 500)
    assert abs(exact.approximate(tiny, 100) / (MP.sqrt(2) - 1) ** 500 - 1) < 1e-29
    assert sympy.sign(exact.to_sympy(tiny).evalf(maxn=1000)) == exact.sign(tiny) == 1
