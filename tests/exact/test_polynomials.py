"""Factors multiply back, roots are roots, and inverses invert."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from expconv_nb import exact
from expconv_nb.exact import polynomials as poly

laws = settings(max_examples=40, derandomize=True, database=None, deadline=None)

rationals = st.builds(exact.divide, st.integers(-4, 4), st.integers(1, 3))
others = st.sampled_from([exact.UNIT, 1 + exact.UNIT, exact.sqrt(2), exact.PI, exact.symbol("a")])
scalars = st.one_of(rationals, rationals, others)


def monics(coefficients, most):
    return st.lists(coefficients, min_size=1, max_size=most).map(lambda lower: (*lower, 1))


def same(p, q):
    return not poly.subtract(p, q)


@laws
@given(st.one_of(st.tuples(monics(scalars, 4), monics(scalars, 2)), st.tuples(*[monics(rationals, 24)] * 2)))
def test_division_undoes_multiplication(pair):
    p, q = pair
    whole, rest = poly.long_division(poly.add(poly.multiply(p, q), q[:-1]), q)
    assert same(whole, p)
    assert same(rest, q[:-1])
    assert not poly.evaluate(poly.multiply(p, q), 3) - poly.evaluate(p, 3) * poly.evaluate(q, 3)


@laws
@given(st.one_of(st.tuples(*[monics(scalars, 2)] * 2), st.tuples(*[monics(rationals, 9)] * 2)))
def test_coprime_polynomials_invert_each_other(pair):
    p, q = pair
    common = poly.gcd(p, q)
    assert not poly.remainder(p, common)
    assert not poly.remainder(q, common)
    if common == poly.ONE:
        assert same(poly.multiply_mod(p, poly.inverse_mod(p, q), q), poly.ONE)


@laws
@given(
    st.one_of(
        st.lists(st.tuples(monics(rationals, 4), st.integers(1, 3)), min_size=1, max_size=4),
        st.lists(st.tuples(monics(scalars, 1), st.integers(1, 2)), min_size=1, max_size=3),
    )
)
def test_factors_are_square_free_and_coprime_and_multiply_back(chosen):
    p = poly.product(f for f, count in chosen for _ in range(count))
    found = exact.factorize(p)
    assert same(poly.product(f for f, count in found for _ in range(count)), p)
    assert all(poly.gcd(f, poly.taylor(f, 1)) == poly.ONE for f, _ in found)
    assert all(poly.gcd(f, g) == poly.ONE for (f, _), (g, _) in combinations(found, 2))


def test_long_factors_of_one_multiplicity_are_numbered_together():
    first, second = (1, 1, 0, 1), (2, 0, 0, 1)
    assert exact.factorize(poly.multiply(first, second)) == [(poly.multiply(first, second), 1)]


@pytest.mark.parametrize(
    "p",
    [
        (1, 1, 0, 1),
        (2, *[0] * 29, 1),
        (1, exact.sqrt(2), -3, exact.PI, 1),
        (exact.UNIT, 2, 0, 1 - exact.UNIT, 1),
        poly.add(poly.product([(1, 1)] * 3), (Fraction(2, 10**60),)),
    ],
)
def test_numbered_roots_fall_by_real_part_and_hold_any_number_of_digits(p):
    roots = [exact.numbered_roots(p).part(index, "whole") for index in range(len(p) - 1)]
    floats = [complex(exact.approximate(root)) for root in roots]
    assert np.poly(floats)[::-1] == pytest.approx([complex(exact.approximate(c)) for c in p], abs=1e-7)
    assert np.all(np.diff(np.real(floats)) < 1e-12)
    z = exact.approximate(roots[0], 2000)
    assert abs(sum(exact.approximate(c, 2000) * z**k for k, c in enumerate(p))) * 2**1950 < 1


def test_a_long_remainder_at_a_numbered_pair_has_the_value_there():
    roots = exact.numbered_roots((1, 1, 0, 1))
    real, imaginary = roots.part(0, "re"), roots.part(0, "im")
    pair, p = (real * real + imaginary * imaginary, -2 * real, 1), tuple(range(1, 15))
    z = real + exact.UNIT * imaginary
    wanted = np.polyval(p[::-1], complex(exact.approximate(z)))
    assert complex(exact.approximate(poly.evaluate(poly.remainder(p, pair), z))) == pytest.approx(wanted)
    assert not poly.remainder(poly.multiply(p, (1, 1, 0, 1)), pair)


def matrices(entries, most):
    def square(size):
        return st.lists(st.lists(entries, min_size=size, max_size=size), min_size=size, max_size=size)

    return st.integers(2, most).flatmap(square)


def assert_inverts(matrix):
    determinant, inverse = exact.adjugate(matrix)
    if not determinant:
        x = sympy.Symbol("x")
        assert sympy.Matrix([[poly.to_sympy(p, x) for p in row] for row in matrix]).det().equals(0)
    for i, row in enumerate(inverse):
        for j, column in enumerate(zip(*matrix, strict=True)):
            total = ()
            for p, q in zip(row, column, strict=True):
                total = poly.add(total, poly.multiply(p, q))
            assert same(total, determinant if i == j else ())


@laws
@given(
    st.one_of(
        *(matrices(st.lists(c, max_size=2).map(poly.trim), n) for c, n in ((rationals, 4), (scalars, 2)))
    )
)
def test_the_adjugate_inverts(matrix):
    assert_inverts(matrix)


def test_the_adjugate_inverts_a_dense_system_of_twelve():
    rng = random.Random(1)
    assert_inverts([[poly.trim((rng.randint(-9, 9), int(i == j))) for j in range(12)] for i in range(12)])


@laws
@given(matrices(scalars, 3))
def test_elimination_solves_or_finds_the_dependent_row(matrix):
    unknowns = range(1, len(matrix) + 1)
    echelon = exact.Echelon(len(matrix))
    for row in matrix:
        left = echelon.add([*row, sum(a * x for a, x in zip(row, unknowns, strict=True))])
        assert left is None or not any(left)
    numbers = np.array([[complex(exact.approximate(a)) for a in row] for row in matrix])
    assert len(echelon.rows) == np.linalg.matrix_rank(numbers)
    for *row, value in echelon.rows.values():
        assert not sum(a * x for a, x in zip(row, unknowns, strict=True)) - value


def test_factors_with_long_coefficients_are_found():
    a, b = exact.symbol("a"), exact.symbol("b")
    first, second = 10**30 * a + b, 7**40 * a + b
    assert not exact.divide(1, first * second) * first - exact.divide(1, second)
