"""A signal in another form is the same signal: in SymPy, as text, and as it is displayed."""

import pickle
import re

import numpy as np
import pytest
import sympy

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

SIGNALS = [
    (solve_ode, "y'' + 2y' + 5y = 3 sin(t), y(0) = -1, y'(0) = 2"),
    (solve_ode, "y'' + 4y = t cos(2t), y(0) = -1, y'(0) = -2"),
    (solve_ode, "y'' + y = step(t - 1) - step(t - 2) + delta(t - pi), at rest"),
    (solve_ode, "y'' + 2y' + 2y = t - t step(t - pi), y(0) = 1, y'(0) = 0"),
    (solve_ode, "y''' + y' + y = step(t - 1) - step(t - 3), y(0) = 1, y'(0) = 0, y''(0) = 0"),
    (solve_ode, "y' + y = e^(i t) step(t - 2), y(1) = 1"),
    (solve_diffeq, "y[n] = y[n-1] - y[n-2]/2 + cos(pi n/3), y[-1] = 1, y[-2] = 0"),
    (solve_diffeq, "y[n] = y[n-1]/2 + u[n-3] - u[n-14] + delta[n-1], y[0] = 1"),
    (lambda text: convolve(*text.split(";")), "sin(t) (u(t) - u(t-1)); u(t+1) - u(t-2)"),
    (lambda text: convolve(*text.split(";")), "e^(-|t|) cos(t); u(t - 1)"),
    (lambda text: convolve(*text.split(";")), "3^n u[-n]; u[n] - u[n-4]"),
]


def points(signal):
    return [1, 2, 3, 4, 7, 13, 14, 20] if str(signal.variable) in "kn" else [1, 1.5, 2, 2.5, 3.25, 6]


def values(expr, signal, at):
    return [complex(expr.subs(signal.variable, sympy.nsimplify(x)).evalf()) for x in at]


@pytest.mark.parametrize("forms", [["phase"], ["cases"], ["phase", "cases"]])
@pytest.mark.parametrize(("solve", "text"), SIGNALS)
def test_a_form_keeps_the_values(solve, text, forms):
    signal = rewritten = solve(text)
    for form in forms:
        rewritten = rewritten.rewrite(form)
    at = points(signal)
    assert type(rewritten) is type(signal)
    assert values(rewritten.evalf(), signal, at) == pytest.approx(signal(at), abs=1e-10)
    if "'''" not in text:  # SymPy is slow at the roots of a cubic
        assert values(rewritten.expr, signal, at) == pytest.approx(signal(at), abs=1e-10)
    if "cases" in forms:
        assert "step" not in str(rewritten) and not rewritten.expr.has(sympy.Heaviside)
    if "phase" in forms:
        assert "sin(t" not in str(rewritten) and "sin(2t" not in str(rewritten)


@pytest.mark.parametrize("form", ["phase", "cases"])
@pytest.mark.parametrize(("solve", "text"), SIGNALS[:8])
def test_a_forms_text_reads_back_as_the_same_signal(solve, text, form):
    signal = solve(text)
    impulse = "delta(k)" if str(signal.variable) == "k" else f"delta({signal.variable})"
    again = convolve(f"({signal.rewrite(form)}) step({signal.variable})", impulse)
    assert again(points(signal)) == pytest.approx(signal(points(signal)), abs=1e-10)


@pytest.mark.parametrize(
    "text", ["y'' + y = 0", "y'' + c y' + k y = F cos(w t), at rest", "y'' + y = F sin(2t)"]
)
def test_a_phase_with_symbols_holds_in_every_quadrant(text):
    signal, random = solve_ode(text), np.random.default_rng(1)
    phased = signal.rewrite("phase").expr
    for _ in range(8):
        given = {symbol: random.uniform(-2, 2) for symbol in sorted(signal.expr.free_symbols, key=str)}
        given[sympy.Symbol("k")] = 3
        assert complex(phased.subs(given)) == pytest.approx(complex(signal.expr.subs(given)))


def test_the_forced_oscillator_has_the_books_amplitude_and_phase():
    text = str(solve_ode("m x'' + c x' + k x = F cos(w t)").rewrite("phase"))
    assert "(F/sqrt((k - m w^2)^2 + c^2 w^2)) cos(w t - atan2(c w, k - m w^2))" in text


def test_a_system_its_parts_and_a_pickle_keep_the_form():
    s = solve_ode("x' = y, y' = -x, x(0) = 1, y(0) = 1").rewrite("phase")
    assert str(s) == "x(t) = sqrt(2) cos(t - pi/4)\ny(t) = sqrt(2) cos(t + pi/4)"
    assert str(pickle.loads(pickle.dumps(s))["y"].zero_input) == "sqrt(2) cos(t + pi/4)"
    assert str(s.rewrite("modes")["x"]) == "cos(t) + sin(t)"
    assert s["x"].check(s["x"])


def test_pulses_are_displayed_by_intervals_unless_asked_otherwise():
    c = convolve("u(t) - u(t-1)", "u(t) - u(t-2)")
    assert repr(c) == "{0, t < 0; t, 0 <= t < 1; 1, 1 <= t < 2; 3 - t, 2 <= t < 3; 0, t >= 3}"
    assert "cases" in c._repr_markdown_() and "cases" in c._repr_latex_() and "cases" in str(c.steps())
    assert "step" in str(c) and "step" in repr(c.rewrite("modes"))
    assert isinstance(c.rewrite("cases").expr, sympy.Piecewise)


def test_every_display_of_a_two_sided_signal_has_its_past():
    c = convolve("e^(3t) u(-t)", "u(t - 2)")
    formula = "{1/3 e^(3 (t - 2)), t < 2; 1/3, t >= 2}"
    assert repr(c).partition("  for")[0] == formula
    assert str(c) == str(c.rewrite("modes")) == f"{formula} for all t"
    for shown in (c.latex(), c._repr_markdown_(), c._repr_latex_(), str(c.steps())):
        assert re.search(r"e\^\{3 \(t - 2\)\} & t < 2", shown) and "causal" not in shown


def test_what_cannot_be_rewritten_is_refused():
    with pytest.raises(EquationError, match="not a form"):
        solve_ode("y' = y").rewrite("polar")
    pulse = solve_ode("y' = step(t - a) - step(t - b), y(0) = 0")
    with pytest.raises(EquationError, match="number for a, b"):
        pulse.rewrite("cases")
