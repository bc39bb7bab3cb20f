"""Doubtful text gets a note that quotes it, and plain text gets none."""

import json
import re
from pathlib import Path

import pytest

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

DOUBTFUL = {
    solve_ode: [
        ("dS/dt = -kSI, dI/dt = kSI", "kSI"), ("m y'' = -mgy", "mgy"), ("y' = e^(-zwt)", "zwt"),
        ("y'' + 2Y = 0", "Y"), ("y' = y2", "y2"), ("y' = t2", "t2"), ("y' = e^(-2T)", "T"),
        ("y' + y = tg x", "tg"), ("y' + y = sinc t", "sinc"), ("v' + v/C = 0, C = 4.7uF", "uF"),
        ("v' + v/R = 0, R = 2k", "2k"), ("y' + y = 5 V", "5 V"), ("T' = -T, T(0) = 90°", "90°"),
        ("C v' + v/R = I", "I"), ("y' + y = E^(-t)", "E"), ("y' = e-t", "e"), ("y' = 4e-2t", "4e-2t"),
        ("y' = sin 2*t", "sin 2*t"), ("y' = e^-2 t", "e^-2 t"), ("y' = cos(2)t", "cos(2)t"),
        ("y' = sin2 t", "sin2"), ("y' = √2t", "√2t"), ("y' = sin t*w", "sin t*w"),
        ("y' = √k/m", "√k/m"), ("y' = f(y)", "f(y)"),
        ("y' + y = u", "u"), ("dy/dt = sin(s)", "s"), ("y' = e^(-t)u(t)*u(t)", "u(t)*u(t)"),
        ("y' = 1, y(0) = 2 [4]", "(4)"), ("y' = 1\n- y(0) = 2", "- y(0) = 2"), ("x' = y", "y"),
        ("θ' = θs - θ", "θs"), ("y' = a y + b, y(0) = 1, a > 0, b > 0", "inequality"),
    ],
    solve_diffeq: [
        ("T(n) = T(n-1) + Θ(1)", "Θ(1)"), ("T(n) = T(n-1) + O(1)", "O(1)"), ("y[k] = y[k-1] + 2^n", "n"),
        ("y[n] = y[n-1] + (-1)n", "(-1)n"), ("y[n] = y[n-1] + 2^n-1", "2^n-1"), ("y[n] = y[n-1] + y", "y"),
        ("a_n = a_{n-1} + a_n-2", "a_n-2"), ("y[n] = y[n-1] + x[n], x[n] = [2]", "[2]"),
        ("y[n] = 3 x y[n-1]", "3 x y"), ("y[n] = y[n-1] + n^23^n", "n^23^n"),
        ("y[n] = y[n-1] + [n/2]", "[n/2]"), ("F(n) = F(n-1) + F(n-1)", "F(n-1)"),
    ],
    convolve: [
        ("[1, 2]*[1, 1]\nu[n]", "[1, 2]*[1, 1]"), ("[1, 2]\nδ*[1, 1]", "δ"), ("t*sin(t)", "one signal"),
        ("e^(-t)\ne^(-2τ)", "τ"), ("x(t) = t\nh(t) = 1\ny(t) = 2x(t)", "y is defined from x"),
    ],
}  # fmt: skip
PLAIN = {
    solve_ode: [
        "my'' + cy' + ky = F cos(wt)", "T' = -k(T - Ts), T(0) = T0", "y' + y = e^(-t/T) + u(t - T)",
        "L i' + R i = E", "y' + y = 3 + 4i", "y' = e^(i w t)", "y' = ln(2) t + sin^2t",
        "y'' + √2 y' = 0, y(1) = e",
        "x'' = -g, x(0) = h, x'(0) = v0", "y' = 3*exp(-t)*u(t)", "θ'' + θ = cos(t + 30°), θ(0) = 5°",
    ],
    solve_diffeq: [
        "a_{n+1} = 2a_n+1", "P_{n+1} = P_n + 0.05P_n + 5", "y[n] = k y[n-1]", "y[n] = A x[n], x[n] = 2^n"
        ", z[n] = z[n-1] + y[n]", "(1 - B)y_t = 2", "y[n] = y[n-1] + n 2^n", "y[n] = 2E-1 y[n-1]",
    ],
    convolve: ["e^(-t)*u(t)\nt*u(t)", "x = [1 2 3]\nh = [1, 1]\ny = x*h", "a^n u[n]\nb^n u[n]"],
}  # fmt: skip


@pytest.mark.parametrize(("solve", "text", "piece"), [(s, *row) for s in DOUBTFUL for row in DOUBTFUL[s]])
def test_a_note_quotes_the_doubtful_piece(solve, text, piece):
    assert any(piece in note for note in solve(text).notes)


@pytest.mark.parametrize(("solve", "text"), [(solve, text) for solve in PLAIN for text in PLAIN[solve]])
def test_a_plain_problem_has_no_notes(solve, text):
    assert solve(text).notes == ()


def test_the_notebooks_cells_have_no_notes():
    solvers = {"ode": solve_ode, "diffeq": solve_diffeq, "convolve": convolve}
    cells = [
        match
        for path in (Path(__file__).parents[2] / "notebooks").glob("*.ipynb")
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]
        if (
            match := re.fullmatch(
                r"%%(ode|diffeq|convolve).*\n([^$]*)", "".join(cell["source"]).partition("answer:")[0]
            )
        )
        and "raises-exception" not in cell["metadata"].get("tags", ())
    ]
    assert len(cells) > 10
    assert {cell[2]: notes for cell in cells if (notes := solvers[cell[1]](cell[2]).notes)} == {}


@pytest.mark.parametrize(
    ("solve", "text", "cause"),
    [
        (solve_ode, "y' = cos^", "missing"),
        (solve_ode, "Y'' + y = 0, y(0) = 1", "spell them alike"),
        (solve_ode, "(p + 1)y(t) = 0, y(0) = 1", "No derivative"),
        (solve_ode, "y'' + c y' + y = 0, c^2 = 4", "relation between parameters"),
        (solve_ode, "y' = 2 times y", "times"),
        (solve_ode, "DSolve[y'[x] == 1, y[x], x]", "Mathematica"),
        (solve_ode, r"y = 1 + \int_0^t t y(s) ds", "not a function of t - τ"),
        (solve_ode, r"y = 1 + \int_0^t u(s - 1) y(s) ds", "not a function of t - τ"),
        (solve_ode, r"y(t) = 1 + \int_0^t \sin(t s) y(s) ds", "not a function of t - τ"),
        (solve_ode, r"y(t) = 1 + \int_0^1 (t - s) y(s) ds", "Fredholm"),
        (solve_ode, r"y(t) = 1 + \int_{t-1}^t y(s) ds", "delay"),
        (solve_ode, r"y(t) = 1 + \int_0^t y(s)^2 ds", "nonlinear"),
        (solve_ode, r"y(t) = 1 + \int_0^t y(s)/\sqrt{t - s} ds", "A kernel must be"),
        (solve_ode, r"y' = \int_0^t e^{-s^2} ds", "one more unknown"),
        (solve_ode, r"y' + y = \sum_{n=1}^\infty \sin(nt)/n", "Cut it short"),
        (solve_ode, r"y' + y = \sum_{n=1}^\infty b_n \sin(nt)", "Cut it short"),
        (solve_ode, r"y' + y = \sum_{k=0}^\infty \delta(t - k^2)", "Cut it short"),
        (solve_ode, r"y' + y = \sum_{n=1}^N \sin(nt)", "known number of terms"),
        (solve_ode, r"y' = \int_0^t \frac{d\tau}{2}", "differential"),
        (solve_ode, "y' = f(t), f(t) = t, f(t + 1) = f(t) for 0 < t < 3", "repetition that ends"),
        (solve_ode, "H(p) = 1/(p + 1)", "only in s"),
        (solve_ode, "H(s) = 1/(s + 1), Re(s) < -1", "causal"),
        (solve_ode, "x' = A x + B u, A = [0 1; 1 0], B = [1 0; 0 1]", "only one input"),
        (solve_ode, "y' = f(t) + g(t)", "f and g are not defined"),
        (solve_ode, "y' + p(t) y = 0", "coefficient that varies"),
        (solve_ode, "G(s) = 1/sqrt(s + 1)", "ratio of polynomials"),
        (solve_ode, "G(s) = 1/(s + e^(-s))", "delay in a denominator"),
        (solve_ode, "G(s) = 1/(s + 1), y(0) = 1", "at rest"),
        (solve_ode, "H(z) = z/(z - 1)", "%%diffeq"),
        (solve_ode, "x' = [1 2; 3 4] x, x(0) = [1, 2, 3]", "shapes do not match"),
        (solve_ode, "x' = [1 2 3; 4 5 6] x", "shapes do not match"),
        (solve_ode, "x' = [1 2; 3 4] x + 1", "shapes do not match"),
        (solve_ode, "x' = A x, A = diag(" + "1, " * 20 + "1)", "limit is 20"),
        (solve_ode, "x' = [t 0; 0 1] x", "coefficient that varies"),
        (solve_ode, "y'' = y, y(0) = 1, y(-oo) = 0", "Infinity"),
        (
            solve_diffeq,
            "y[n] = y[n-1] + sum(y[k], k, 1, n - 2), y[0] = 3",
            "Start it where the conditions start",
        ),
        (convolve, "u(-t)\nu(t)", "diverges"),
        (solve_diffeq, "y[n] = {y[n-1], n even; 2y[n-1], n odd}", "piece to piece"),
        (solve_ode, "y' = sin 2*t y", "read as a factor outside"),
        (solve_ode, "d^2y/d^2t + y = 0, y(0) = 1", "not recognised as a derivative"),
        (convolve, "x(t) = ψ(t)\nh(t) = t", "not defined"),
    ],
)
def test_a_refusal_names_the_true_cause(solve, text, cause):
    with pytest.raises(EquationError, match=cause):
        solve(text)
