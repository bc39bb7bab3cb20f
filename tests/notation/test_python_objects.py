"""SymPy's equations and NumPy's arrays give what their texts give."""

import numpy as np
import pytest
import sympy
from oracles import assert_close

from expconv_nb import EquationError, convolve, pipeline, solve_diffeq, solve_ode
from expconv_nb.method.time import CONTINUOUS
from expconv_nb.results import Solution

t, x, k, n, tau, big_e = sympy.symbols("t x k n tau E")
y, z, f = sympy.symbols("y z f", cls=sympy.Function)
POINTS = np.arange(6)
pair = sympy.Matrix([y(t), z(t)])


@pytest.mark.parametrize(
    ("problem", "ics", "wanted"),
    [
        (sympy.Eq(y(t).diff(t, 2), -y(t)), {y(0): 0, y(t).diff(t).subs(t, 0): 2}, 2 * np.sin(POINTS)),
        (y(x).diff(x) + y(x) - x, {y(0): -1}, POINTS - 1),
        ([sympy.Eq(y(t).diff(t), z(t)), "z' = -y"], {y(0): 1, z(0): 0}, np.cos(POINTS)),
        (sympy.Eq(pair.diff(t), sympy.Matrix([[0, 1], [-1, 0]]) * pair), {y(0): 1, z(0): 0}, np.cos(POINTS)),
        ([y(t).diff(t) - k * f(t), sympy.Eq(f(t), t), sympy.Eq(k, 2), "y(0) = 0"], None, POINTS**2),
        (sympy.Eq(y(tau).diff(tau, 2), y(tau)), {y(0): 1, y(sympy.oo): 0}, np.exp(-POINTS)),
        (sympy.Eq(y(t), t + sympy.Integral((t - tau) * y(tau), (tau, 0, t))), None, np.sinh(POINTS)),
    ],
)
def test_differential_equations(problem, ics, wanted):
    s = solve_ode(problem, ics=ics)
    assert_close(s["y"](POINTS), wanted)
    assert s.notes == ()


def test_recurrences():
    assert_close(solve_diffeq(y(n + 2) - y(n + 1) - y(n), ics={y(0): 0, y(1): 1})(POINTS), [0, 1, 1, 2, 3, 5])
    history = sympy.Eq(y(n), 1 + sympy.Sum(y(k), (k, 0, n - 1)))
    assert_close(solve_diffeq(history, ics={y(0): 1})(POINTS), 2**POINTS)


def test_an_equation_can_be_read_again_with_other_values():
    s = solve_ode(y(t).diff(t) + big_e * y(t), params={big_e: 1}, ics={y(0): 1})
    source = pipeline.with_parameters(s._style.transcript.source, {"E": 3})
    assert_close(Solution(*pipeline.solve(source, CONTINUOUS))(POINTS), np.exp(-3 * POINTS))


@pytest.mark.parametrize("matrix", [np.array, sympy.Matrix, list, str])
def test_a_matrix_in_params(matrix):
    s = solve_ode("x' = A x, x(0) = b", params={"A": matrix([[0, 1], [-1, 0]]), "b": matrix([1, 0])})
    assert_close(s["x_2"](POINTS), -np.sin(POINTS))


def test_arrays_are_sequences():
    a, b = np.array([1, 2, 3, 0.5]), np.array([1, -1, 2])
    assert_close(convolve(a, b)(POINTS), np.convolve(a, b))
    assert_close(convolve([2], "n")(POINTS), 2 * POINTS)
    summed = solve_diffeq("y[n] = y[n-1] + x[n], x[n+3] = x[n], at rest", params={"x": b})
    assert_close(summed(POINTS), np.cumsum([*b, *b]))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve_ode(3), "text or a SymPy equation"),
        (lambda: solve_ode(y(t).diff(t) - y(t) ** 2), "^This makes this equation nonlinear"),
        (lambda: solve_ode(y(t, x).diff(t) - y(t, x)), "one variable"),
        (lambda: solve_ode("y' = y", ics=[1]), "dictionary"),
        (lambda: solve_ode("x' = A x", params={"A": np.eye(21)}), "limit"),
        (lambda: convolve(np.ones((2, 2)), [1]), "matrix cannot stand here"),
        (lambda: convolve(f(t), "t"), "not defined"),
    ],
)
def test_a_refusal_names_its_cause(call, cause):
    with pytest.raises(EquationError, match=cause):
        call()
