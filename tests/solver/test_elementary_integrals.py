"""Closed forms of convolution integrals, against the equation, the quadrature and books' answers."""

import pytest
import sympy as sp

from expconv_nb import solve_ode


@pytest.mark.parametrize(
    "text",
    [
        "y'' + y = sec t, at rest",
        "y'' + y = tan t, y(0) = 1, y'(0) = 2",
        "y'' + y = sec(t)^3, at rest",
        "y'' + y = sec t tan t, y(0) = 1, y'(0) = 2",
        "y'' + 4y = 3 csc 2x, 0 < x < π/2, y(π/4) = 1, y'(π/4) = 0",
        "y'' + 3y' + 2y = 1/(1 + e^t), y(0) = 1, y'(0) = 0",
        "y'' - y = tanh t, at rest",
        "y'' - 2y' + y = e^t/t, y(1) = 1, y'(1) = 0",
        "y'' - 2y' + y = e^t arctan(t), at rest",
        "y'' + 2y' + y = e^(-t) ln t, at rest",
    ],
)
def test_a_closed_form_has_the_values_of_the_integral(text):
    s = solve_ode(text)
    assert not s.expr.has(sp.Integral) and "integral" not in repr(s)
    for point in (1.1, 1.5):
        assert complex(s.expr.subs(s.variable, point)) == pytest.approx(s(point))
    assert str(s.check(str(s))) == "Correct."


def test_the_form_is_a_books_and_has_its_interval():
    shown = repr(solve_ode("y'' + y = sec t, at rest"))
    assert "t sin(t) + cos(t) log(cos(t))" in shown and "-π/2 < t < π/2" in shown


def test_a_boundary_problem_reads_back():
    s = solve_ode("y'' + y = sec t, y(0) = 0, y(1) = 0")
    assert str(s.check(str(s))) == "Correct."


def test_a_range_may_end_at_singularities():
    s = solve_ode("y'' + 4y = 3 csc 2x, 0 < x < π/2")
    x = s.variable
    assert sp.simplify(s.expr.diff(x, 2) + 4 * s.expr - 3 / sp.sin(2 * x)) == 0
    assert str(s.check("C1 cos 2x + C2 sin 2x + (3/4) sin(2x) ln(sin 2x) - (3/2) x cos 2x")) == "Correct."


@pytest.mark.parametrize("source", ["e^(-t^2)", "1/(1 + t)", "1/(2 + cos t)"])
def test_any_other_integral_stays(source):
    assert solve_ode(f"y'' + y = {source}, at rest").expr.has(sp.Integral)
