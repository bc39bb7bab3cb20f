"""The paper's printed systems, and its theorems on convolution."""

from itertools import product
from math import comb, factorial

import pytest
import sympy
from oracles import assert_close
from sympy import I, Matrix, Rational, exp

from expconv_nb import convolve, solve_diffeq, solve_ode

t, k = sympy.symbols("t k")

# Each has V, then A for the impulse response, then the initial values and their A.
EXAMPLES = [
    (solve_ode, "y'' + 3y' + 2y = 1; y(0) = -1; y'(0) = 2", [[1, 1], [-1, -2]], [1, -1], [-1, 2], [0, -1]),
    (
        solve_ode,
        "y''' + 7y'' + 20y' + 24y = sin(2t); y(0) = 0; y'(0) = 1; y''(0) = -3",
        [[1, 1, 1], [-3, -2 + 2j, -2 - 2j], [9, -8j, 8j]],
        [0.2, -0.1 - 0.05j, -0.1 + 0.05j],
        [0, 1, -3],
        [0.2, -0.1 - 0.3j, -0.1 + 0.3j],
    ),
    (
        solve_ode,
        "y'' + 4y = t cos(2t); y(0) = -2; y'(0) = 4",
        [[1, 1], [2j, -2j]],
        [-0.25j, 0.25j],
        [-2, 4],
        [-1 - 1j, -1 + 1j],
    ),
    (
        solve_diffeq,
        "y(k+3) - 1.5y(k+2) + 0.75y(k+1) - 0.125y(k) = 1; y(0) = -1; y(1) = 2; y(2) = 0.8",
        [[1, 0, 0], [0.5, 1, 0], [0.25, 1, 1]],
        [0, 0, 1],
        [-1, 2, 0.8],
        [-1, 2.5, -1.45],
    ),
    (
        solve_diffeq,
        "y(k+3) - 1.4y(k+2) + 0.9y(k+1) - 0.2y(k) = k; y(0) = 2; y(1) = -3; y(2) = 0.5",
        [[1, 1, 1], [0.4, 0.5 + 0.5j, 0.5 - 0.5j], [0.16, 0.5j, -0.5j]],
        [3.8461538, -1.9230769 - 0.3846154j, -1.9230769 + 0.3846154j],
        [2, -3, 0.5],
        [17.307692, -7.6538462 + 2.2692308j, -7.6538462 - 2.2692308j],
    ),
    (  # the paper takes out the zero root, and we keep it
        solve_diffeq,
        "y(k+3) + y(k+1) = sin(k pi/2); y(0) = 1; y(1) = 0; y(2) = 0",
        [[1, 1, 1], [1j, -1j, 0], [-1, -1, 0]],
        [-0.5, -0.5, 1],
        [1, 0, 0],
        [0, 0, 1],
    ),
]


def in_order(matrix, coefficients):
    """Each column with its coefficient under it, whatever order the columns stood in."""
    rows = [[complex(x) for x in row] for row in (*matrix, coefficients)]
    return sorted(zip(*rows, strict=True), key=lambda column: [(z.real, z.imag) for z in column[:-1]])


@pytest.mark.parametrize(("solve", "text", "matrix", "impulse", "initial", "free"), EXAMPLES)
def test_printed_systems(solve, text, matrix, impulse, initial, free):
    systems = solve(text).vandermonde
    unit = [0] * (len(matrix) - 1) + [1]
    for name, rhs, coefficients in (("impulse", unit, impulse), ("zero_input", initial, free)):
        ours = systems[name]
        assert_close(in_order(ours.matrix.tolist(), ours.coefficients), in_order(matrix, coefficients), 1e-7)
        assert_close(list(ours.rhs), rhs)
    assert "augmented" in systems
    for system in systems.values():
        assert (system.matrix * system.coefficients).expand() == system.rhs


def test_the_augmented_system_of_the_first_example():
    ours = solve_ode(EXAMPLES[0][1]).vandermonde["augmented"]
    assert ours.matrix == Matrix([[1, 1, 1], [-1, -2, 0], [1, 4, 0]])
    assert list(ours.coefficients) == [-1, Rational(1, 2), Rational(1, 2)]


def test_the_example_whose_printed_answer_is_wrong():
    assert solve_diffeq(EXAMPLES[4][1])(3) == 3.8  # the paper's formula gives 5.8


ROOTS = [Rational(-1), Rational(1, 2), 2 + I, Rational(-3)]
POWERS = [(1, 1), (1, 1, 1, 1), (4,), (2, 3), (3, 1, 2)]


def exponentials(powers, discrete):
    form = "({})^(k-1) step(k-1)" if discrete else "e^(({}) t)"
    factors = [f"({form.format(root)})^{{*{n}}}" for root, n in zip(ROOTS, powers, strict=False)]
    return convolve(*factors, discrete=discrete)


@pytest.mark.parametrize("powers", POWERS)
def test_n_exponentials_start_with_zeros_and_then_a_one(powers):
    unit = [0] * (sum(powers) - 1) + [1]
    analog, discrete = (exponentials(powers, kind).expr for kind in (False, True))
    assert [analog.diff(t, i).subs(t, 0).expand() for i in range(sum(powers))] == unit
    assert [sympy.simplify(discrete.subs(k, i)) for i in range(sum(powers) + 1)] == [0, *unit]


@pytest.mark.parametrize(("powers", "discrete"), list(product(POWERS, (False, True))))
def test_the_weights_are_the_last_column_of_the_inverse_of_v(powers, discrete):
    columns = [(root, j) for root, n in zip(ROOTS, powers, strict=False) for j in range(n)]
    matrix = Matrix([[comb(i, j) * r ** (i - j) for r, j in columns] for i in range(len(columns))]).expand()
    weights = matrix.inv()[:, -1]
    result = exponentials(powers, discrete)
    ours = result.vandermonde["convolution"]
    assert_close(in_order(ours.matrix.tolist(), ours.coefficients), in_order(matrix.tolist(), weights))
    for at in (1, 2, 7):
        modes = [
            comb(at - 1, j) * r ** (at - 1 - j) if discrete else at**j * exp(r * at) / factorial(j)
            for r, j in columns
        ]
        assert complex(result(at)) == pytest.approx(complex(weights.dot(Matrix(modes))), rel=1e-11, abs=1e-14)


def test_two_exponentials_with_symbols():
    a, b = sympy.symbols("a b")
    assert sympy.simplify(convolve("e^(a t)", "e^(b t)").expr - (exp(a * t) - exp(b * t)) / (a - b)) == 0
    assert sympy.simplify(convolve("a^k", "b^k").expr - (a ** (k + 1) - b ** (k + 1)) / (a - b)) == 0
    assert convolve("e^((a + i b) t)", "e^((a - i b) t)").expr == exp(a * t) * sympy.sin(b * t) / b


@pytest.mark.parametrize("n", [1, 2, 5])
def test_convolution_powers(n):
    r = sympy.Symbol("r")
    analog = convolve(f"(e^(r t))^{{*{n}}}").expr
    assert analog == t ** (n - 1) * exp(r * t) / factorial(n - 1)
    for i in range(8):
        assert analog.diff(t, i).subs(t, 0) == comb(i, n - 1) * r ** (i - n + 1)
        assert sympy.simplify(convolve(f"(r^k)^{{*{n}}}").expr.subs(k, i)) == comb(n - 1 + i, n - 1) * r**i
        delayed = convolve(f"(3^(k-1) step(k-1))^{{*{n}}}")
        assert delayed(i) == (comb(i - 1, n - 1) * 3 ** (i - n) if i >= n else 0)
