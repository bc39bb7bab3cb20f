"""Formulas read as a textbook prints them."""

import pytest
import sympy

from expconv_nb import solve_diffeq, solve_ode


@pytest.mark.parametrize(
    ("text", "plain", "latex"),
    [
        ("y' + y = 1, y(0) = 0", "1 - e^(-t)", "1 - e^{-t}"),
        ("y'' + 2y' + y = 0", "(C1 + C2 t) e^(-t)", "(C_{1} + C_{2} t) e^{-t}"),
        (
            "y'' + 2y' + 5y = 0, y(0) = 1, y'(0) = 1",
            "e^(-t) (cos(2t) + sin(2t))",
            r"e^{-t} (\cos(2 t) + \sin(2 t))",
        ),
        (
            "y' + y = delta(t - pi), y(0) = 0",
            "e^(-(t - pi)) step(t - pi)",
            r"e^{-(t - \pi)} \mathop{\mathrm{step}}(t - \pi)",
        ),
        ("y' = ln(2) y, y(0) = 1", "2^t", "2^{t}"),
        ("y' = -ω₀ y, y(0) = 1", "e^(-omega_0 t)", r"e^{-\omega_{0} t}"),
        ("y[n] = 0.8y[n-1], y[0] = 1", "0.8^n", "0.8^{n}"),
        ("y[n] = 4/5 y[n-1], y[0] = 1", "(4/5)^n", r"\left(\frac{4}{5}\right)^{n}"),
        ("y[n] = 2y[n-1], y[1] = 6", "3 * 2^n", r"3 \cdot 2^{n}"),
        (
            "y[n+2] = -4y[n], y[0] = 1, y[1] = 0",
            "2^n cos(pi n/2)",
            r"2^{n} \cos\!\left(\frac{\pi n}{2}\right)",
        ),
    ],
)
def test_text_and_latex(text, plain, latex):
    s = (solve_diffeq if "[" in text else solve_ode)(text)
    assert (str(s), s.latex()) == (plain, latex)


def test_the_forced_oscillator_has_the_books_divisor():
    assert "(k - m w^2)^2 + c^2 w^2" in str(solve_ode("m x'' + c x' + k x = F cos(w t)"))


def test_roots_of_high_degree_are_marked_as_approximate_and_stay_exact_in_expr():
    s = solve_diffeq("a_n = a_{n-1} + a_{n-2} + a_{n-3}, a_0 = 0, a_1 = 0, a_2 = 1")
    assert repr(s).startswith("a_n ≈ 0.182804 * 1.83929^n")
    assert r"\approx" in s._repr_markdown_()
    assert not s.expr.atoms(sympy.Float)


def test_a_sequence_with_past_values_is_shown_from_zero():
    s = solve_diffeq("y[n] = y[n-1]/2 + delta[n], y[-1] = 2")
    assert repr(s) == "y[n] = 2 (1/2)^n  for n >= 0"


def test_a_long_formula_is_broken_into_lines_even_inside_a_bracket():
    rows = solve_ode("(D + 1)^30 y = 1, at rest")._repr_markdown_().split(r"\\")
    assert len(rows) > 4 and max(map(len, rows)) < 330


def test_a_matrix_of_long_numbers_is_rounded_unless_its_roots_would_merge():
    def matrix(text):
        return solve_ode(text).vandermonde["augmented"]._repr_latex_()

    circuit = matrix("1e-20 v'' + 5e-11 v' + v = 5, at rest")
    assert r"-8.75 \times 10^{19}" in circuit and r"\approx" in circuit
    close = matrix("(D + 1)(D + 1 + 1e-15)y = 1, at rest")
    assert "1000000000000001" in close.replace(".", "") and r"\approx" not in close


def test_a_name_from_outside_stays_text():
    s = solve_ode("y' = a, y(0) = 0", params={"a": sympy.Symbol(r"<img src=x>$\href")})
    assert not set("<>") & set(s._repr_markdown_()) and r"\href" not in s.latex()
