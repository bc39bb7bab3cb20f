"""One list of passes serves every way in, so a formula means the same wherever it is typed."""

import numpy as np
import pytest

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode
from expconv_nb.notation.passes.order import PASSES

TIMES, INDICES = np.array([0.25, 0.75, 1.5, 2.25]), np.arange(7)


def test_each_pass_stands_after_those_that_it_must_follow():
    names = [step.name for step in PASSES]
    assert len(set(names)) == len(names)
    for at, step in enumerate(PASSES):
        assert step.after or not at, f"say what {step.name} must follow"
        assert set(step.after) <= set(names[:at]), step.name


def by_each_way(formula, discrete):
    """The formula itself, as a named input, as a value in params, and as a signal."""
    solve, call = (solve_diffeq, "f[n]") if discrete else (solve_ode, "f(t)")
    equation = "y[n] = f[n]" if discrete else "y(t) = f(t)"
    yield solve(f"{equation}\n{call} = {formula}")
    yield solve(equation, {"f": formula})
    impulse = "delta[n]" if discrete else "delta(t)"
    yield convolve(formula, impulse)
    yield convolve(f"{call} = {formula}", impulse)
    yield convolve(call, impulse, params={"f": formula})


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("d/dt (t^2)", 2 * TIMES),
        (r"\frac{d^2}{dt^2} (t^3)", 6 * TIMES),
        ("diff(sin(t), t)", np.cos(TIMES)),
        ("t for 0 <= t < 1 with period 1", TIMES % 1),
        ("Piecewise((t, t < 1), (2, True))", np.where(TIMES < 1, TIMES, 2)),
        ("Rational(1, 2) t", TIMES / 2),
        ("int_0^t s ds", TIMES**2 / 2),
        ("tcos2t  # with period 2", TIMES * np.cos(2 * TIMES)),
        ("n 2^n", INDICES * 2.0**INDICES),
        ("KroneckerDelta(n, 2) + n", (INDICES == 2) + INDICES),
        ("[1, 2, 3] + 0n, with period 3", INDICES % 3 + 1),
    ],
)
def test_a_formula_has_one_meaning(formula, values):
    discrete = len(values) == len(INDICES)
    for signal in by_each_way(formula, discrete):
        assert signal(INDICES if discrete else TIMES) == pytest.approx(values)
    assert signal.check(formula.replace("0n,", "0n"))


@pytest.mark.parametrize("formula", ["sin 2*t", "e^-3 t", "sin t^2", "t + 4.7k", "t/n(n+1) + t2", "2e-3t"])
def test_a_doubt_is_raised_by_every_way(formula):
    typed, *others = by_each_way(formula, False)
    doubts = {note for note in typed.notes if "derivative" not in note}
    assert doubts
    assert all(doubts <= set(signal.notes) for signal in others)


def test_a_name_has_one_spelling_by_every_way():
    assert convolve("k1 e^(-t)", "k_1", params={"k1": 2})(1) == pytest.approx(4 - 4 / np.e)
    assert len(solve_ode("y' = f(t) + k1, y(0) = 0", {"f": "k_1 t"}).expr.free_symbols) == 2
    assert convolve("cos(ωn)", "delta[n]", params={"omega": 2})(3) == pytest.approx(np.cos(6))


def test_a_value_that_varies_is_called_and_not_multiplied():
    assert solve_ode("y' = f(t - 1), y(0) = 0", {"f": "t^2"})(1) == pytest.approx(1 / 3)
    assert solve_ode("y' = f(t), y(0) = 0", {"f": "g(t) + 1", "g": "t^2"})(3) == pytest.approx(12)
    assert solve_ode("y' = a(t - 1), y(0) = 0", {"a": "2"})(3) == pytest.approx(3)


def test_signals_declare_their_variable():
    assert convolve("f(y) = e^(-y)", "g(y) = e^(-2y)")(1) == pytest.approx(np.exp(-1) - np.exp(-2))
    assert convolve("f[m] = 2^m", "g[m] = 1")([0, 1, 2]).tolist() == [1, 3, 7]
    assert convolve("x_n = 2^n", "h_n = x_{n-1} u[n-1]", "x_n ∗ h_n")([0, 1, 2]).tolist() == [0, 1, 4]
    assert "constant" in convolve("e^(-y)", "e^(-2y)").notes[-1]


@pytest.mark.parametrize(
    ("signals", "cause"),
    [
        (("f(y) = e^(-y)", "g(t) = t"), "different variables"),
        (("f(t - 1) = t", "1"), "at its variable alone"),
        (("d/dt (t^2)", "d/dx x"), "both t and x"),
        ((r"[\underline{1}, \underline{2}, 3]", "[1, 1]"), "Several samples"),
    ],
)
def test_signals_that_cannot_be_meant_are_refused(signals, cause):
    with pytest.raises(EquationError, match=cause):
        convolve(*signals)


@pytest.mark.parametrize(
    "two",
    [
        r"\underline{2}",
        r"\mathbf{2}",
        r"\underset{\uparrow}{2}",
        r"\boxed{\frac42}",
        r"{\bf 2}",
        r"\underline{a}",
    ],
)
def test_a_marked_sample_is_at_zero(two):
    result = convolve(rf"\{{1, {two}, 3\}}", "[1, 1]", params={"a": 2})
    assert result([-1, 0, 1, 2]).tolist() == np.convolve([1, 2, 3], [1, 1]).tolist()


def test_a_marked_period_repeats_about_its_mark():
    s = solve_diffeq(r"y[n] = x[n], x[n] = [1, \underline{2}, 3], periodic")
    assert s([0, 1, 2, 3]).tolist() == [2, 3, 1, 2]


@pytest.mark.parametrize(
    "matrix", ["[0 1\n -4 0]", "[0, 1\r\n -4, 0\n]", "(0 1\n-4 0)", "[\n0\t1  # speed\n-w^2\t0\n]"]
)
def test_a_matrix_may_have_a_row_on_each_line(matrix):
    s = solve_ode(f"x' = A x\nA = {matrix}\nx(0) = [1\n0]", {"w": 2})
    assert s["x_1"](TIMES) == pytest.approx(np.cos(2 * TIMES))


def test_other_lines_in_brackets_carry_on():
    assert solve_ode("y' = [2 t\n - 3 t] + (2\n-3), y(0) = 0")(2) == pytest.approx(-4)
    assert solve_diffeq("y[n] = x[n], x[n] = [1 2\n3 4]")(range(4)).tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("text", "params"),
    [
        ("H(s) = N/(s + 2)^2, N = s + 2", None),
        ("H(s) = Z2/(Z1 + Z2)/2, Z1 = 1, Z2 = 1/(sC), C = 1/2", None),
        ("H(s) = 1/Z, Z = A + 2, A = s", None),
        ("H(s) = 1/(a + 1)", {"a": "s + 1"}),
        ("H(s) = 1/(sR_1C_1 + 2), R1 = 2, C1 = 0.5", None),
    ],
)
def test_a_name_that_holds_s_is_no_constant(text, params):
    assert solve_ode(text, params).impulse_response(TIMES) == pytest.approx(np.exp(-2 * TIMES))


def test_a_column_may_have_an_entry_on_each_line():
    s = solve_ode("x' = -x, x(0) = [sqrt(4)\n-1]")
    assert s(0).tolist() == [2, -1]
    assert s.check("[2e^(-t)\n+(-e^(-t))]")


def test_rest_says_what_it_cuts_off():
    assert "zero before 0" in solve_ode("y' + y = δ(t + 1), at rest").notes[0]
    assert "zero before 0" in solve_diffeq(r"y[n] = x[n-1], x[n] = [1, \underline{2}], at rest").notes[0]
    assert not solve_ode("y' + y = u(t - 1) + sin t, at rest").notes
