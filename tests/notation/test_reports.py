"""Text that is easy to misread, beside its plain form, and beside a neighbour that means something else."""

import math

import numpy as np
import pytest
import scipy.signal
import sympy

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

SECOND, FIBONACCI = "x'' - x = 1, ", "a_n = a_{n-1} + a_{n-2}, "
ROTATION = "x_1' = x_2, x_2' = -x_1, "
ALIKE = [
    *((solve_ode, SECOND + typed, SECOND + "x(0) = 2, x'(0) = 2") for typed in (
        "x(0) = (Dx)(0) = 2", "x(0) = 2, Dx(0) = 2", "x(0) = 2, D(x)(0) = 2", "x(0) = 2, x(0) + (Dx)(0) = 4",
        "x(0) = 2, x(0) = (Dx)(0)", "x(t=0) = 2, x'(t = 0) = 2", "x_{t=0} = 2, x'(0) = 2",
    )),
    (solve_ode, "(D^2 - 1)x = 1, x(0) = (Dx)(0) = 2", SECOND + "x(0) = 2, x'(0) = 2"),
    (solve_ode, "x''' = x', x(1) = Dx(1) = 0, (D^2 x)(1) = 2", "x''' = x', x(1) = x'(1) = 0, x''(1) = 2"),
    (solve_ode, "D y' = y, D y(0) = 1", "D y' = y, y(0) = 1/D"),
    (solve_ode, "y' = y, D y(0) = 1, D = 2", "y' = y, y(0) = 1/2"),
    (solve_ode, "y'' = 0, y(0) = 1, y(1) = D y(0)", "y'' = 0, y(0) = 1, y(1) = D"),
    (solve_ode, "dy/dz = y, y(z=1) = 3", "dy/dz = y, y(1) = 3"),
    (solve_ode, SECOND + "x(a) = 0, (d/dt x)(a) = 2", SECOND + "x(a) = 0, x'(a) = 2"),
    (solve_ode, ROTATION + "x(t_0) = [1; 2]", ROTATION + "x_1(t_0) = 1, x_2(t_0) = 2"),
    (solve_ode, "Solve y' = y, y(0) = 1 (y is the mass).", "y' = y, y(0) = 1"),
    (solve_ode, "Solve $y' = t$. The test is repeated periodically.", "y' = t"),
    (solve_ode, "y' = f(t), f(t) = t for 0 < t < 1 and is extended periodically", "y' = t mod 1"),
    (solve_ode, "y' = y, y(x=1) = 3", "dy/dx = y, y(1) = 3"),
    *((solve_diffeq, FIBONACCI + typed, FIBONACCI + "a_0 = 1, a_1 = 2") for typed in (
        "a0 = 1, a1 = 2", "a0 = 1 and a1 = 2a0", "a_0 = 1, a1 = 2", "a(n=0) = 1, a_{n=1} = 2",
        "a1 = 2, a2 = 3",
    )),
    (solve_diffeq, "T(n) = 2T(n-1) + 1, T_1 = 1", "T(n) = 2T(n-1) + 1, T(1) = 1"),
    (solve_diffeq, "u_{n+1} = 2u_n, u0 = 3", "y[n] = 2y[n-1], y[0] = 3"),
    (solve_diffeq, "y[n] = a1 y[n-1], a1 = 2, y0 = 3", "y[n] = 2y[n-1], y[0] = 3"),
    (solve_diffeq, "y[n] = 2y[n-1], y[1] = y0, y0 = 6", "y[n] = 2y[n-1], y[1] = 6"),
    (solve_ode, "y' = y, y0 = 3", "y' = y, y(0) = 3"),
    (solve_ode, "y' = y when 3 = y(0)", "y' = y, y(0) = 3"),
    *((solve_ode, ROTATION + typed, ROTATION + "x_1(0) = 1, x_2(0) = 2") for typed in (
        r"\vec{x}(0) = [1; 2]", "x(0) = (1, 2)", "x'(0) = [2, -1]", "(x_1, x_2)(0) = (1, 2)",
    )),
    *((solve_ode, typed, "y' + 2y = 1, y(0) = 3") for typed in (
        "(10 points) y' + 2y = 1, y(0) = 3", "y' + 2y = 1, y(0) = 3 [3 marks]",
        "Problem 2 (5+5 pts): y' + 2y = 1, y(0) = 3",
        "Solve $y' + 2y = 1$, $y(0) = 3$ (the mass is $y$).", "Solve (for $y$) $y' + 2y = 1$, $y(0) = 3$.",
        "Solve $y' + ky = 1$ (where $k = 2$), $y(0) = 3$.", "Solve $y' + 2y = 1$ ($y(0) = 3$ is given).",
        "Solve $y' + 2y = 1$ [hint: use $e^{2t}$], $y(0) = 3$.",
        "$$y' + 2y = 1\ny(0) = 3$$", "$$y' + 2y = 1\r\ny(0)\r\n= 3$$", "\\[y' + 2\r\ny = 1,\ny(0) = 3\\]",
        "$y' + 2y = \\frac{2\n}\n{2}, y(0) = \\sqrt\n{9}$", "$$y' + 2y = 1\ny(0) +\ny(0) = 6$$",
        "\\begin{align}\ny' + 2\ny &= 1 \\\\\ny(0) &= 3\n\\end{align}",
    )),
    (solve_ode, "$$y' = 3\nt, y(0) = 0$$", "y' = 3t, y(0) = 0"),
    (solve_ode, "$$y' = \\begin{cases} 1 & t < 1\n0 & \\text{otherwise} \\end{cases}$$", "y' = step(1 - t)"),
    (convolve, "$$e^{-t}\nt$$", "e^(-t)\nt"),
    (solve_ode, "Let $f(t) = t$ for $0 < t < 1$, continued periodically. Solve $y' = f(t)$", "y' = t mod 1"),
    (solve_ode, "H(s) = 1/(1 + sR_1C_1)", "H(s) = 1/(1 + s R_1 C_1)"),
    (solve_diffeq, "H(z) = z/(za_1 + zeta_1)", "H(z) = z/(z a_1 + ζ_1)"),
    (solve_ode, "H(s) = e^(1 - T s)/(s + e^(-sT)), T = 0", "H(s) = e/(s + 1)"),
    (solve_ode, "y' + int_0^t y'(s) ds = 1, y(0) = 3", "y' + y = 4, y(0) = 3"),
    (solve_ode, "y'' + int_0^t y''(s) ds = 0, y(0) = 1, y'(0) = 2", "y'' + y' = 2, y(0) = 1, y'(0) = 2"),
    (solve_ode, "y' + int_0^t e^(s - t) (y'(s) + y(s)) ds = 0, y(0) = 2", "y' + y = 2e^(-t), y(0) = 2"),
]  # fmt: skip
NOTED = [
    *((solve_ode, f"G(s) = {g}", "denominator") for g in (
        "10/s^2+2s+10", "1/s+1", "1/s + 1", "K/2+1", "s^2/(s+1)",
    )),
    *((solve_diffeq, f"H(z) = {h}", "denominator ends") for h in ("z/z - 2", "1/1 - 2z^-1", "1/z^-1+2")),
    (solve_ode, "G(s) = 1/(p + 1)", "holds no s"),
    (solve_ode, "G(s) = 1/(s + sRC_1)", "holds s"),
    (solve_ode, "G(s) = (1 + T_ds)/(s + 1)", "holds s"),
    (solve_ode, "G(s) = 4e-2s/(s + 1)", "power of ten"),
    (solve_ode, "y' = tR_1", "holds t"),
    (solve_ode, "A' = ka - A", "holds A"),
    (solve_ode, "y' = y, y0 = 3", "y(0)"),
    (solve_diffeq, "a_n = 3a_{n-1} + a0, a0 = 2", "a(0) = a0"),
    (solve_ode, "y'' = y, y(0) = 1, y(0) = 1", "a constant remains"),
    (solve_ode, "y'' = y, y(0) = (v)(0) = 0", "a constant remains"),
    (solve_ode, "Let $f(t) = t$ for $0 < t < 1$, and let it repeat. Solve $y' = f(t)$", "not repeating"),
    (solve_ode, "$f(t) = t$ for $0 < t < 1$ is not extended periodically. $y' = f(t)$", "not repeating"),
    (solve_ode, "(10%) y' + y = 1", "label"),
    *((solve_ode, f"y' = {f}", "Write brackets") for f in ("Sin t^2", "sen t^2", "COS t^2")),
    (solve_diffeq, "y[n] - 0.5y[n-1] = 3u[n] + u[n-1], at rest", "unit step"),
    (solve_ode, "y' + y = 2u'(t) + u(t), y(0) = 0", "unit step"),
    (solve_ode, "y' + y = 3u(t)", "unit step"),
]  # fmt: skip
PLAIN = [
    *((solve_ode, f"G(s) = {g}") for g in (
        "1 + 1/s", "1/s + 1/(s + 1)", r"\frac{1}{s} + 1", "1/(2.5e-3s + 1)", "2.5e-3s/(1e-3s + 1)",
        "1/(s + k_s)",
    )),
    (solve_ode, "K(s) = 2/s, G(s) = 1/(s + 1), L(s) = K(s)*G(s)"),
    (solve_diffeq, "H(z) = 1/3 + z^-1"),
    (solve_ode, "x' = A x + B u, y = C x + D u, A = [0 1; -2 -3], B = [0; 1], C = [1 0], D = [[0]]"),
    (solve_ode, "A' = -ka A, C' = ka A - ke C"),
    (solve_diffeq, FIBONACCI + "a0 = a1 = 1"),
    (solve_diffeq, "y[n] = 2y[n-1], y[0] = y0, y0 = 1"),
    (solve_ode, "y'' + y = 0, y(0) = y(pi) = 0"),
    (solve_ode, "y' = y, y(0) = 1, y(0) = 1"),
    (solve_ode, "y''' = y, y(0) = 1, y(0) = 1"),
    (solve_ode, "y' + y = u(t)"),
    (solve_ode, "y' + y = 3u(t), at rest"),
    (solve_ode, "y' + y = 3u(t), y(0) = 1"),
    (solve_ode, "y' + y = 3 step(t)"),
    (solve_diffeq, "y[n] - 0.5y[n-1] = u[n] - u[n-5]"),
]  # fmt: skip
REFUSED = [
    (solve_ode, "y'' = y, y0 = 1, y1 = 2", "y0 is not used"),
    (solve_ode, "y' = y + t0, y0 = 1", "y0 is not used"),
    (solve_diffeq, "a_n = 2a_{n-1}, a0 = 1 in [0, 2]", r"write a\(0\)"),
    (solve_ode, ROTATION + "x(0) = [1; 2; 3]", "shapes do not match"),
    (solve_ode, "H(s) = 0", "is zero"),
    (solve_ode, "y' = y if y > 0", "A test on the unknown"),
    (solve_ode, "y' = y, y(0) = 1 if y(1) > 0", "A test on the unknown"),
]


def formulas(solution):
    return list(solution.expr.values()) if isinstance(solution.expr, dict) else [solution.expr]


@pytest.mark.parametrize(("solve", "text", "meant"), ALIKE)
def test_it_is_read_as_meant(solve, text, meant):
    for found, wanted in zip(formulas(solve(text)), formulas(solve(meant)), strict=True):
        assert found == wanted or sympy.simplify(found - wanted) == 0


@pytest.mark.parametrize(("solve", "text", "piece"), NOTED)
def test_it_is_noted(solve, text, piece):
    assert any(piece in note for note in solve(text).notes)


def test_a_convolution_notes_a_period_that_it_does_not_read():
    pulse = "$f(t) = t$ for $0 < t < 1$"
    assert any("not repeating" in note for note in convolve(f"{pulse}, and let it repeat", "e^(-t)").notes)
    assert not any("not repeating" in note for note in convolve(f"{pulse}, with period 2", "e^(-t)").notes)


@pytest.mark.parametrize(("solve", "text"), PLAIN)
def test_its_plain_neighbour_has_no_note(solve, text):
    assert solve(text).notes == ()


@pytest.mark.parametrize(("solve", "text", "cause"), REFUSED)
def test_it_is_refused_for_its_true_cause(solve, text, cause):
    with pytest.raises(EquationError, match=cause):
        solve(text)


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (solve_diffeq, "y[n] = a y[n-1] + (1 - a) x[n], a = 1"),
        (solve_diffeq, "y[n] = y[n-1] + k x[n-1], x[n] = 2^n, k = 0"),
        (solve_diffeq, "H(z) = k z/(z - 1), k = 0"),
        (solve_ode, "y' + y = k f(t), f(t) = sin t, k = 0"),
        (solve_ode, "y' + y = x(t) - x(t - T), T = 0"),
        (solve_ode, "y' + y = k int_0^t x(s) ds, k = 0"),
        (solve_ode, "H(s) = (1 - e^(-T s))/s, T = 0"),
        (solve_ode, "x' = A x + B u, y = C x, A = [0 1; -2 -3], B = [0; k], C = [1 0], k = 0"),
    ],
)
def test_an_input_of_weight_zero_has_no_response(solve, text):
    y = solve(text)["y"]
    assert y.step_response([0, 1, 2]).tolist() == y.impulse_response([0, 1, 2]).tolist() == [0, 0, 0]
    assert y.transfer.expr == 0
    assert str(y.steps())


@pytest.mark.parametrize(("slope", "level"), [(1, 0), (2, 0), (-2, 0), (3, 1), (4, 2)])
def test_a_square_sequence_takes_its_jumps_as_scipy_does(slope, level):
    n = np.arange(9)
    # Just past each jump, floats fall on the side that SciPy gives to the jump itself.
    wanted = scipy.signal.square(math.pi * (slope * n + level) / 4 + 1e-9)
    text = f"y[n] = x[n-1], x[n] = square(pi ({slope} n + {level})/4)"
    assert solve_diffeq(text)(n + 1).tolist() == pytest.approx(wanted)


@pytest.mark.parametrize("edge", [0, 1, 0.25])
def test_sympys_step_keeps_its_edge(edge):
    n, y = sympy.Symbol("n"), sympy.Function("y")
    s = solve_diffeq(y(n + 1) - y(n) - sympy.Heaviside(n - 2, edge), ics={y(0): 0})
    assert s(range(5)).tolist() == [0, 0, 0, edge, edge + 1]


@pytest.mark.parametrize(
    "answer", ["$$y = 3\ne^{2t}$$", "\\[y = \\frac{6\n}{2}\n\\,e^{2\nt}\\]", "$$y\n= 4e^{2t}\n- e^{2t}$$"]
)
def test_a_line_break_in_a_marked_answer_is_a_space(answer):
    assert solve_ode("y' = 2y, y(0) = 3").check(answer).correct


def test_sympys_u_is_the_step_as_in_text():
    t, y, u = sympy.Symbol("t"), sympy.Function("y"), sympy.Function("u")
    s = solve_ode(y(t).diff(t) - 2 * u(t - 1), ics={y(0): 1})
    assert s([0.5, 3]).tolist() == [1, 5]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("As in section 4.1, solve $2y' = 1$, $y(0) = 0$", "t/2"),
        ("2y' = 1, y(0) = 0  # 4.1", "t/2"),
        ("2.0y' = 1, y(0) = 0", "0.5t"),
        ("y' = 50%, y(0) = 0", "0.5t"),
    ],
)
def test_only_decimals_in_the_mathematics_give_decimals(text, shown):
    assert str(solve_ode(text)).replace("1/2 t", "t/2") == shown
