"""Text that is close to another problem is read as meant, noted, or refused for its true cause."""

import pytest
import sympy

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

FORCED = "y' + y = f(t), y(0) = 0, f(t) = "
SQUARE = r"\begin{cases} 1 & 0 \le t < 1 \\ 0 & 1 \le t < 2 \end{cases}"
ALIKE = [
    *((convolve, f"e^(-t)\ncos t{tail}", "(cos t + sin t)/2 for all t\ndelta(t)") for tail in (
        ", -oo < t < oo", " for -oo<t<oo", r", t \in \mathbb{R}", r", \forall t", " (-∞ < t < +∞)",
        ", t in (-oo, oo)",
    )),
    (convolve, "(1/2)^n\n1, -\\infty<n<\\infty", "2 for all n\ndelta[n]"),
    (convolve, "e^(-t)\ncos(k t), k in Z", "e^(-t)\ncos(k t)"),
    (solve_ode, r"y'' = y, y(0) = 1, |y(x)| < \infty", "dy/dx = -y, y(0) = 1"),
    (solve_diffeq, r"\sum_{k=0}^n a_k = n^2", "y[n] = x[n], x[n] = 2n - 1 + delta[n]"),
    (solve_diffeq, r"H(z) = \sum_{k=0}^2 z^{-k}", "H(z) = 1 + z^-1 + z^-2"),
    (solve_ode, f"{FORCED}{SQUARE} f(t+2) = f(t)", f"{FORCED}{SQUARE}, f(t+2) = f(t)"),
    (solve_ode, FORCED + "{t, 0 <= t < 1; f(t-1), t >= 1}", FORCED + "mod(t, 1)"),
]  # fmt: skip
NOTED = [
    *((solve_ode, f"H(s) = 1/(s+1), x(t) = {x}", "zero before 0") for x in ("u(t+1)", "e^t u(-t)", "δ(t+1)")),
    *((solve_ode, f"H(s) = {h}", h) for h in (
        "1/(s+1)(s+2)", "10/s^2(s+1)", "1/(s+1)^2(s+2)", "1/RCs", "1/2s",
    )),
    (solve_diffeq, "H(z) = z/(z - 1/2), x[n] = u[n+2]", "zero before 0"),
    (solve_diffeq, "H(z) = z/(z-1)(z-0.5)", "divisor"),
    (solve_diffeq, "H(z) = z^2/(z - 1/2)", "not causal"),
    (convolve, "x[n] = (1/2)^n; h[n] = delta[n]; y[n] = x[n-2]*h[n]", "x[n-2]"),
    (convolve, "e^(-|t|)\ncos t", '"cos t" is read as zero before 0'),
    (solve_ode, FORCED + "{-1, t < 0; 1, t > 0}, f(t+2) = f(t)", "before 0 is not used"),
    (solve_ode, FORCED + "t for 1 <= t < 2, f(t) = f(t-1) for t >= 2", "before its given range"),
    (solve_ode, FORCED + "{1, 2n <= t < 2n+1; 0, otherwise}", "n is read as one constant"),
    (solve_ode, "x' = A^T x, A = [[0, 1], [2, 0]], T = 2", "^T"),
]  # fmt: skip
PLAIN = [
    (solve_ode, "H(s) = 1/((s+1)(s+2)), x(t) = u(t - 1) + cos t"),
    (solve_diffeq, "H(z) = 1/(1 - 1/2 z^-1)"),
    (convolve, "x[n] = (1/2)^n u[n]; h[n] = delta[n]; y[n] = x[n-2]*h[n]"),
    (convolve, "e^(-|t|)\ne^(-2t)"),
    (solve_ode, FORCED + "{1, t < 1; 0, t > 1}, f(t+2) = f(t)"),
]
REFUSED = [
    (solve_diffeq, "H(z) = z^2/(z - 1/2), x[n] = u[n]", "not causal"),
    (solve_ode, "H(s) = e^s/(s+1), x(t) = u(t)", "not causal"),
    (solve_ode, "y' + y = sum_{k=0}^oo step(150 - k) delta(t - k)", "endless"),
    (solve_ode, "y' + y = sum_{k=0}^oo step(150.5 - t) delta(t - k)", "endless"),
    (solve_ode, "x' = (A - 2I)x, A = [[0, 1], [2, 0]]", "identity"),
    (solve_diffeq, r"H(e^{j\omega}) = 1/(2 - e^{-j\omega})", "frequency response"),
    (solve_diffeq, r"H(z) = \sum_{k=0}^2 b_k z^{-k}", "Write out"),
    (solve_ode, r"y' = y, \lim_{x\to-\infty} y(x) = 0", "only at"),
    (solve_ode, r"y + y * \sin t = t", "convolution"),
    (solve_ode, "y(t) = 1 + int_0^t K(t,s) y(s) ds, K(t,s) = t - s", "two variables"),
]


@pytest.mark.parametrize(("solve", "text", "meant"), ALIKE)
def test_it_is_read_as_meant(solve, text, meant):
    assert sympy.expand(solve(text).expr - solve(meant).expr) == 0


@pytest.mark.parametrize(("solve", "text", "piece"), NOTED)
def test_it_is_noted(solve, text, piece):
    assert any(piece in note for note in solve(text).notes)


@pytest.mark.parametrize(("solve", "text"), PLAIN)
def test_its_plain_neighbour_has_no_note(solve, text):
    assert solve(text).notes == ()


@pytest.mark.parametrize(("solve", "text", "cause"), REFUSED)
def test_it_is_refused_for_its_true_cause(solve, text, cause):
    with pytest.raises(EquationError, match=cause):
        solve(text)


def test_a_value_never_drops_the_past_of_an_earlier_result():
    earlier = convolve("e^(-a|t|)", "delta(t)")
    with pytest.raises(EquationError, match="Give a its value"):
        convolve(earlier, "e^(-t)", params={"a": 2})


def test_a_sum_is_empty_once_its_limits_have_crossed():
    total = convolve("sum_{k=n}^5 k", "delta[n]")
    assert [total(n) for n in range(10)] == pytest.approx([sum(range(n, 6)) for n in range(10)])


def test_two_unknowns_are_bounded_at_once():
    solution = solve_ode("x' = y, y' = x, z' = z, x(0) = 1, x and z are bounded")
    assert [str(solution[name].expr) for name in "xz"] == ["exp(-t)", "0"]


def test_a_formula_with_a_spring_constant_in_brackets_is_no_recurrence():
    s = solve_ode("y(t) = c (k m - 2) + m (3k - c) t", params={"c": 1, "k": 2, "m": 3})
    assert s(1) == 4 + 15
