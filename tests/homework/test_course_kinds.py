"""Matrices, periodic inputs, integrals, limits and unspecified inputs: our own formulas, and the feedback."""

import pytest
import sympy as sp

from expconv_nb import convolve, solve_diffeq, solve_ode

SQUARE = "y' + y = f(t), y(0) = 0, f(t) = {1, 0 <= t < 1; 0, 1 <= t < 2}, f(t + 2) = f(t)"
DOSES = "y[n] = y[n-1]/2 + x[n], y[-1] = 0\nx[n] = [3, 0, -1]\nx[n + 3] = x[n]"
MEMORY = "y' + 5y + 6 int_0^t y(τ) dτ = 4, y(0) = 1"
DECAYING = "y'' - y = 0, y(0) = 1, y(∞) = 0"


@pytest.mark.parametrize(
    ("solve", "problem"),
    [
        (solve_ode, "x' = [[0, 1], [-6, -5]] x, x(0) = [2, -1]"),
        (solve_ode, "x' = [2 1 0; 0 2 0; 0 0 -1] x"),
        (solve_diffeq, "p[n+1] = [0.9 0.3; 0.1 0.7] p[n], p[0] = [0; 1]"),
        (solve_ode, SQUARE),
        (solve_ode, "y'' + y = mod(t, 2pi), at rest"),
        (solve_ode, "y' + y = |sin t|"),
        (solve_ode, "y' + k y = D sum_{n=0}^oo delta(t - n T), y(0) = 0"),
        (solve_ode, "x' = -x + f(t), y' = x - 2y, at rest, f(t) = u(t) - u(t - 1), f(t + 3) = f(t)"),
        (solve_diffeq, DOSES),
        (solve_ode, MEMORY),
        (solve_diffeq, "a_n = 1 + sum_{k=0}^{n-1} a_k, a_0 = 1"),
        (solve_ode, DECAYING),
        (solve_ode, "y'' + 3y' + 2y = x' + 3x"),
        (solve_ode, "y' + y = x'' + x(t - 1), at rest"),
        (solve_ode, "y''' + y' + y = f(t), at rest"),
        (solve_ode, "G(s) = (2s + 7)/(s^2 + 6s + 13)"),
        (solve_diffeq, "y[n] - y[n-1]/4 = x[n] + 2x[n-1], y[0] = 2"),
        (solve_diffeq, "H(z) = (1 + z^-1)/(1 - 0.5z^-1)"),
        (convolve, "e^(3t) u(-t)\nu(t - 2)"),
        (convolve, "3^n u[-n]\nu[n]"),
        (convolve, "e^(-|t|)\ne^(-2|t|)"),
    ],
)
def test_our_own_formulas_pass_and_not_with_a_tiny_change(solve, problem):
    s = solve(problem)
    assert s.check(str(s)).correct, s.check(str(s))
    assert s.check(s.expr).correct, s.check(s.expr)
    changed = s.expr + sp.Rational(1, 10**20) * s.variable**3 * (
        sp.ones(*s.expr.shape) if s.expr.is_Matrix else 1
    )
    assert repr(s.check(changed)).startswith("Not correct.")


@pytest.mark.parametrize(
    ("solve", "problem", "answer", "feedback"),
    [
        (solve_ode, DECAYING, "e^t", "satisfies the equation, but not what is asked at infinity."),
        (solve_ode, DECAYING, "2e^t", "but not the condition y(0) = 1, nor what is asked at infinity."),
        (solve_ode, DECAYING, "2e^(-t)", "satisfies the equation, but not the condition y(0) = 1."),
        (solve_ode, DECAYING, "e^(-2t)", "does not satisfy the equation"),
        # By Laplace, the solutions are (4 - 2a) e^(-2t) + (3a - 4) e^(-3t), where a = y(0).
        (solve_ode, MEMORY, "4e^(-2t) - 4e^(-3t)", "satisfies the equation, but not the condition y(0) = 1."),
        (solve_ode, MEMORY, "e^(-2t)", "does not satisfy the equation"),
        (
            solve_ode,
            SQUARE,
            "e^(-t) + sum_{k=0}^oo (-1)^k (1 - e^(k-t)) u(t-k)",
            "but not the condition y(0) = 0.",
        ),
        (solve_diffeq, DOSES, "3 (1/2)^n", "first goes wrong at n = 2."),
        (solve_ode, "y' + y = x(t), y(0) = 1", "int_0^t e^(τ-t) x(τ) dτ", "but not the condition y(0) = 1."),
        (solve_ode, "y' + y = x(t), y(0) = 1", "e^(-t) + x(t)", "check how it depends on x."),
        (convolve, "e^(3t) u(-t)\nu(t - 2)", "u(t - 2)/3", "in the past"),
        (solve_ode, "y'' = -2, y(0) = 0, y(3) = 0", "t(3 - t), 0 <= t <= 1", "is taken to be zero."),
    ],
)
def test_the_feedback_is_true(solve, problem, answer, feedback):
    verdict = solve(problem).check(answer)
    assert not verdict and verdict.readable
    assert feedback in verdict.messages[-1]
