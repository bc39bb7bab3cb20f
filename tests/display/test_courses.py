"""The displays of matrices, unspecified and periodic inputs, integrals and limits."""

import numpy as np
import pytest
import sympy
from matplotlib.figure import Figure
from steps import typeset

from expconv_nb import convolve, solve_diffeq, solve_ode
from expconv_nb.display import summary

SQUARE = "v' + 3v = x(t), v(0) = 0\nx(t) = {6, 0 <= t < 1; -6, 1 <= t < 2}\nx(t + 2) = x(t)"
DOSES = "y[n] = y[n-1]/2 + x[n], y[-1] = 0\nx[n] = [3, 0, -1]\nx[n + 3] = x[n]"


def cell(result):
    return summary.bundle(getattr(result, "_solved", None) or result._convolved, result._style)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("x' = [[1, 4], [2, -1]] x", "1/2 C1*[2; 1] e^(3t) + C2*[1; -1] e^(-3t)"),
        ("x' = [[3, -4], [1, -1]] x, x(0) = [1, 2]", "([1; 2] - 3 [2; 1] t) e^t"),
        ("x' = [[-1, 2], [-2, -1]] x, x(0) = [3, 0]", "3 e^(-t) ([1; 0] cos(2t) - [0; 1] sin(2t))"),
    ],
)
def test_a_matrix_problem_shows_its_eigenvectors(text, shown):
    s = solve_ode(text)
    assert repr(s) == f"[x_1(t); x_2(t)] = {shown}"
    assert "[" not in repr(s["x_2"])


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (solve_ode, "x' = [[2, 1, 0], [0, 2, 1], [0, 0, 2]] x"),
        (solve_ode, "x' = [[-1, 2, 0], [-2, -1, 1], [0, 0, -3]] x + [1; t; 0]"),
        (solve_ode, "x' = [[0, 1], [-2, -3]] x + [0; 1] step(t - 1), x(0) = [1, 1]"),
        (solve_ode, "x' = [[0, 1], [-a^2, 0]] x"),
        (solve_ode, "x'' = [[-3, 1], [2, -4]] x, x(0) = [1, 0]"),
        (solve_diffeq, "x[n+1] = [[1, 1], [1, 0]] x[n], x[0] = [1, 0]"),
        (solve_diffeq, "x[n+1] = [[1, 2], [2, 4]] x[n], x[0] = [1, 0]"),
    ],
)
def test_each_row_of_the_displayed_vectors_is_that_unknown(solve, text):
    s = solve(text)
    (display,) = typeset.displays(s._repr_markdown_())
    assert "bmatrix" in display
    given = {"a": 0.75, "C1": 0.3, "C2": -1.25, "C3": 2}
    names = {name.replace("C", "C_{") + "}" * ("C" in name): value for name, value in given.items()}
    for row, expr in enumerate(s.expr):
        formula = typeset.formula(typeset.row_of(display, row))
        for at in (0, 2, 3):
            expected = expr.subs(given).subs(s.variable, at)
            assert complex(formula(at, names)) == pytest.approx(complex(expected))


@pytest.mark.parametrize(
    ("solve", "text", "lines"),
    [
        (
            solve_ode,
            "y' + 2y = 4x(t), at rest",
            [
                "H(s) = Y(s)/X(s) = 4/(s + 2)",
                "h(t) = 4 e^(-2t)",
                "g(t) = 2 - 2 e^(-2t)",
                "x(tau), tau, 0, t)",
            ],
        ),
        (
            solve_diffeq,
            "H(z) = (1 + z^-1)/(1 - 0.5z^-1)",
            [
                "H(z) = Y(z)/X(z) = (z + 1)/(z - 0.5)",
                "h[n] = 3 * 0.5^n - 2 delta(n)",
                "y[n] = sum(h[n - j] x[j], j, 0, n)",
            ],
        ),
    ],
)
def test_an_unspecified_inputs_cell_gives_the_systems_responses(solve, text, lines):
    s = solve(text)
    shown = cell(s)
    assert [line for line in lines if line not in shown["text/plain"]] == []
    for heading in ("Transfer function", "Impulse response", "Step response", "Solution"):
        assert f"**{heading}**" in shown["text/markdown"]
    assert "transfer function" in str(s.steps())


def test_a_named_impulse_response_is_given_beside_the_solution():
    assert "where h[n] = " in repr(solve_diffeq("y[n] = y[n-1]/2 + x[n] + x[n-1], at rest"))
    # Here a given value overrides the input's first sample, so the response is not h * x.
    assert "h[" not in repr(solve_diffeq("y[n] = y[n-1]/2 + x[n] + x[n-1], y[0] = 2"))


def test_a_periodic_part_is_named_and_given_over_one_period():
    s = solve_ode(SQUARE)
    assert repr(s).split("\n") == [
        "v(t) = (2 (e^3 - 1)/(1 + e^3)) e^(-3t) + p(t)",
        "where p(t) = {2 - (4 e^3/(1 + e^3)) e^(-3t), 0 <= t < 1; (4 e^3/(1 + e^3)) e^(-3 (t - 1)) - 2, "
        "1 <= t < 2}, p(t + 2) = p(t)",
    ]
    assert "p[n] = [20/7, 10/7, -2/7]" in repr(solve_diffeq(DOSES))
    for shown in (s._repr_markdown_(), s._repr_latex_(), str(s.steps()), cell(s)["text/markdown"]):
        assert "p(t + 2) = p(t)" in shown and "mod" not in shown.replace("mode", "")


@pytest.mark.parametrize(
    ("solve", "text", "at"),
    [
        (solve_ode, SQUARE, [0.5, 1.25, 7.5]),
        (solve_ode, "y'' + y = |sin(t)|, at rest", [0.5, 4, 11]),
        (solve_diffeq, DOSES, [0, 4, 11]),
    ],
)
def test_a_periodic_signals_text_and_decimals_have_its_values(solve, text, at):
    s = solve(text)
    again = convolve(f"({s}) step({s.variable})", f"delta({s.variable})")
    assert again(at) == pytest.approx(s(at))
    decimals = s.evalf(12)
    assert not decimals.has(sympy.E, sympy.exp(3), sympy.Rational(20, 7))
    assert [float(decimals.subs(s.variable, x)) for x in at] == pytest.approx(s(np.array(at)), rel=1e-8)


def test_a_two_sided_convolution_is_not_called_causal():
    assert "causal" not in cell(convolve("e^(-|t|)", "u(t)"))["text/markdown"]
    assert "causal" in cell(convolve("e^(-t)", "u(t)"))["text/markdown"]


def test_the_steps_split_a_two_sided_signal_into_its_past_and_the_rest():
    steps = repr(convolve("e^(-|t|)", "u(t)").steps())
    assert "e^(-|t|) = e^t + (e^(-t) - e^t) step(t)" in steps and "y(t) = h(t) + e^t" in steps


def test_a_condition_at_infinity_is_an_equation_for_the_weights():
    s = solve_ode(r"y'' - y' - 12y = 0, y(0) = 5, y(\infty) = 0")
    assert r"y(\infty) = 0" in cell(s)["text/markdown"]
    assert r"t \to \infty\colon & A_{1} &= 0" in str(s.steps())


def test_an_integral_is_cleared_from_the_characteristic_equation():
    steps = repr(solve_ode(r"y' + 5y + 6\int_0^t y(\tau) d\tau = 4, y(0) = 1").steps()).replace("\n", " ")
    assert "6/r" in steps and "Multiplying by r clears" in steps and "r^2 + 5 r + 6" in steps


def test_a_transfer_function_plots_its_gain():
    gain, _ = solve_ode("H(s) = 1/(s + 1)").transfer.plot(Figure().subplots(2))
    w, decibels = gain.lines[0].get_data()
    assert decibels == pytest.approx(-10 * np.log10(1 + w**2))
