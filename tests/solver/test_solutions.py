"""The conventions, and what a solution offers."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from oracles import assert_close
from sympy import DiracDelta, I, Rational, exp, sqrt

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

t, n = sympy.symbols("t n")


@pytest.mark.parametrize(
    ("text", "stability"),
    [
        ("y'' + 3y' + 2y = e^t", "stable"),
        ("y'' + y = 0", "marginal"),
        ("y' = 0", "marginal"),
        ("y'' = 0", "unstable"),
        ("(D^2 + 1)^2 y = 0", "unstable"),
        ("y'' + 1e-40 y' + y = 0", "stable"),
        ("y'' - 1e-40 y' + y = 0", "unstable"),
        ("y''' + y' + y = 0", "unstable"),
        ("y'''' + 3y'' + y = 0", "marginal"),
        ("y''' + y'' + 2y' + (2 - 1e-30)y = 0", "stable"),
        ("y' = i y", "marginal"),
        ("x' = 0, y' = 0", "marginal"),
        ("x' = y, y' = 0", "unstable"),
        ("y[n] = y[n-1]/2", "stable"),
        ("y[n] = -y[n-1]", "marginal"),
        ("y[n] = y[n-7]", "marginal"),
        ("y[n] = 2y[n-1] - y[n-2]", "unstable"),
        ("y[n] = 2cos(1) y[n-1] - y[n-2]", "marginal"),
        ("y[n] = (1 + 1e-30) y[n-5]", "unstable"),
        ("y[n+4] - y[n+3] - y[n+2] - y[n+1] + y[n] = 0", "unstable"),
    ],
)
def test_stability_is_exact(text, stability):
    assert (solve_diffeq if "[" in text else solve_ode)(text).stability == stability


def test_roots_come_with_exact_multiplicities():
    assert solve_ode("(D + 1)^5 (D^2 + 4) D y = 1").roots == {-1: 5, 2 * I: 1, -2 * I: 1, 0: 1}
    assert solve_ode("y'' + 2sqrt(2) y' + 2y = 0").roots == {-sqrt(2): 2}
    assert solve_diffeq("y(k+3) + y(k+1) = 0").roots == {I: 1, -I: 1, 0: 1}
    assert_close(sorted((complex(r) for r in solve_ode("y''' = 2y").roots), key=lambda z: z.imag),
                 2 ** (1 / 3) * np.exp(2j * np.pi * np.arange(-1, 2) / 3))  # fmt: skip


@pytest.mark.parametrize(
    "value", [0.1, np.float64(0.1), np.float32(0.1), Fraction(1, 10), "1/10", Rational(1, 10)]
)
def test_a_decimal_is_exact_and_params_override_the_text(value):
    assert solve_ode("y' = a y, y(0) = 1, a = 5", params={"a": value}).expr == exp(t / 10)


def test_conditions_hold_just_before_an_impulse_unless_they_say_after():
    assert solve_ode("y' + y = delta(t), y(0) = 1").expr == 2 * exp(-t)
    assert solve_ode("y' + y = delta(t), y(0+) = 1").expr == exp(-t)
    assert r"y\left(0^{+}\right) = 2" in solve_ode("y' + y = delta(t), y(0) = 1")._repr_markdown_()
    assert "0^{+}" not in solve_ode("y' + y = step(t), y(0) = 1")._repr_markdown_()


def test_an_input_is_on_for_all_time_unless_switched():
    assert solve_ode("y' + y = x', x(t) = 1, y(0) = 0").expr == 0
    assert solve_ode("y' + y = x', x(t) = step(t), y(0) = 0").expr == exp(-t)
    assert solve_ode("y' + y = x', x(t) = 1, at rest").expr == exp(-t)


def test_responses_are_from_the_named_input():
    s = solve_ode("y' + 2y = x' + x, x(t) = sin(t), at rest")
    assert s.impulse_response.expr == DiracDelta(t) - exp(-2 * t)
    assert s.step_response.expr == (1 + exp(-2 * t)) / 2
    s = solve_diffeq("y[n] = y[n-1]/2 + x[n-1], x[n] = n, at rest")
    assert s.impulse_response(range(-1, 4)).tolist() == [0, 0, 1, 0.5, 0.25]


def test_transient_and_steady_state():
    s = solve_ode("y' + y = 2sin(t) + e^(-3t), y(0) = 0")
    assert s.steady_state.expr == sympy.sin(t) - sympy.cos(t)
    assert s.transient.expr == (3 * exp(-t) - exp(-3 * t)) / 2


def test_a_conjugate_pair_is_one_mode():
    assert list(map(str, solve_ode("y'' + 2y' + 2y = 2, at rest").modes)) == [
        "-e^(-t) (cos(t) + sin(t))",
        "1",
    ]


def test_too_few_conditions_leave_constants():
    c1 = sympy.Symbol("C1")
    assert solve_ode("y'' + y = 0, y(0) = 0, y(pi) = 0").expr == c1 * sympy.sin(t)
    assert solve_ode("C1 y' + y = 0").expr == sympy.Symbol("K1") * exp(-t / c1)


def test_a_generic_answer_says_what_it_assumes():
    s = solve_ode("y'' + 4y = cos(w t), at rest")
    assert {(a.lhs.name, a.rhs) for a in s.assumptions} == {("w", 2), ("w", -2)}
    assert "w != 2" in repr(s)
    with pytest.raises(EquationError, match="needs a number for w"):
        s(1)


def test_no_number_is_given_where_the_solution_does_not_hold():
    with pytest.raises(EquationError, match="from t = 2 on"):
        solve_ode("y' = y, y(2) = 1")([1, 3])
    with pytest.raises(EquationError, match="whole numbers"):
        solve_diffeq("y[n+1] = 2y[n], y[0] = 1")(0.5)
    with pytest.raises(EquationError, match=r"1\.57"):
        solve_ode("y' + y = tan(t), y(0) = 0")(2)
    assert solve_ode("y' + y = 1, at rest")(-1) == 0


def test_values_past_a_floats_range_are_infinite():
    s = solve_ode("y'' = 3y' - 2y, y(0) = 0, y'(0) = -1")
    assert s([1, 800]).tolist() == [pytest.approx(math.e - math.e**2), -math.inf]
    assert np.isneginf(s(np.linspace(400, 800, 500))).all()
    assert solve_diffeq("F(n) = F(n-1) + F(n-2), F(0) = 0, F(1) = 1")([70, 5000]).tolist() == [
        190392490709135,
        math.inf,
    ]


def test_late_delays_and_large_indices():
    assert solve_ode("y' + y = step(t - 1000), y(0) = 0")(1001) == pytest.approx(1 - 1 / math.e, rel=1e-13)
    period = solve_diffeq("y[n] = y[n-1] - y[n-2], y[0] = 2, y[1] = 1")
    assert_close(period(6 * 10**12 + np.arange(600)), [2, 1, -1, -2, -1, 1] * 100)


def test_calling_keeps_the_shape_and_the_kind_of_number():
    s = solve_ode("y' = -y, y(0) = 1")
    assert type(s(0)) is float
    assert s(np.zeros((2, 3))).shape == (2, 3)
    assert s([]).shape == (0,)
    assert solve_ode("y' = i y, y(0) = 1")(math.pi / 2) == pytest.approx(1j)


def test_a_system_covers_all_its_unknowns():
    s = solve_ode("x' = y, y' = -x, x(0) = 0, y(0) = 1")
    assert list(s.expr) == [sympy.sin(t), sympy.cos(t)]
    assert s([0, 1, 2]).shape == (2, 3)
    assert str(s) == "x(t) = sin(t)\ny(t) = cos(t)"
    with pytest.raises(EquationError, match="not an unknown"):
        s["z"]
    single = solve_ode("y' = y")
    assert single["y"] is single


@pytest.mark.parametrize(
    "result",
    [
        solve_ode("m y'' + k y = delta(t - a)"),
        solve_ode("y''' + y' + y = tan(t), at rest"),
        solve_diffeq("a_n = a_{n-1} + a_{n-3}, a_0 = 1").zero_input,
        convolve("e^(-t)", "sin(t)"),
    ],
    ids=["symbols", "integral", "cubic", "convolution"],
)
def test_results_are_immutable_and_can_be_pickled(result):
    before = str(result), result.expr
    copy = pickle.loads(pickle.dumps(result))
    assert (type(copy), str(copy), copy.expr) == (type(result), *before)
    with pytest.raises(AttributeError):
        result.expr = 0


def test_convolve_takes_results_sympy_expressions_and_lists():
    h = solve_ode("y' + y = 0").impulse_response
    assert convolve(h, exp(-t), h).expr == t**2 * exp(-t) / 2
    assert convolve([1, 2, 3], [1, -1])(range(5)).tolist() == [1, 1, 1, -3, 0]
    assert convolve("rect(t)", "rect(t)")([-2, -0.5, 0, 0.5, 2]).tolist() == [0, 0.5, 1, 0.5, 0]
    with pytest.raises(EquationError, match="cannot be convolved"):
        convolve(h, "k", discrete=True)


def test_responses_keep_a_named_inputs_delays():
    s = solve_ode("y' + y = 3x(t-1) - x'(t-2), x(t) = u(t), at rest")
    assert_close(s.step_response([0.5, 1.5, 3]), s([0.5, 1.5, 3]))
    assert s.impulse_response(1.5) == pytest.approx(3 * math.exp(-0.5))
    assert {"impulse", "impulse_2"} <= s.vandermonde.keys()
    late = solve_diffeq("y[n] = y[n-1]/2 + x[n-N], x[n] = u[n], at rest").impulse_response
    assert [late.expr.subs({"N": 2, n: i}) for i in range(4)] == [0, 0, 1, Rational(1, 2)]


def test_a_parameter_of_zero_keeps_the_past_value_free():
    s = solve_diffeq("y[n] = a y[n-1] + u[n], y[-1] = 5", params={"a": 0})
    assert s([-1, 0, 1]).tolist() == [5, 1, 1]


def test_a_condition_may_be_on_an_algebraic_unknown():
    assert solve_ode("x'' + x = 0, v = x', x(0) = 0, v(0) = 2")["x"].expr == 2 * sympy.sin(t)


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (solve_diffeq, "y[n] = y[n-1]/2 + 1 for n >= 3, at rest"),
        (solve_diffeq, "y[n] = y[n-1]/2 + u[2n - N], y[0] = 1"),
    ],
)
def test_a_start_that_cannot_be_honoured_is_refused(solve, text):
    with pytest.raises(EquationError):
        solve(text)


def test_a_root_of_a_quotient_holds_where_the_divisor_is_negative():
    text, values = "y' + sqrt(a/(b-1)) y = 1, y(0) = 0", {"a": 2, "b": -3}
    generic = solve_ode(text).expr.subs(values).subs(t, 1)
    assert complex(generic) == pytest.approx(solve_ode(text, params=values)(1))


def test_a_convolution_starts_as_early_as_its_signals():
    pulse = convolve("u(t+a) - u(t-a)", "e^(-t)").expr.subs({"a": 1, t: 0})
    assert pulse == 1 - exp(-1)
    assert convolve("{1, |t| < 1; 0, otherwise}", "e^(-t)")(0) == pytest.approx(1 - 1 / math.e)
    assert convolve("{1, |n| <= 2; 0, otherwise}", "u[n]")([-3, -2, 3]).tolist() == [0, 1, 5]
    early = convolve("delta(t+1)", "delta(t) + e^(-t)")
    assert convolve(early, "u(t)")(0) == pytest.approx(2 - 1 / math.e)


@pytest.mark.parametrize(
    "text", ["y' + a y = u(t-1), y(0) = 0", "y'' + w^2 y = delta(t-1), at rest", "y' = k, y(1) = 0"]
)
def test_a_formula_with_symbols_and_delays_reads_back(text):
    s, values = solve_ode(text), {"a": 2, "w": 3, "k": 4}
    assert solve_ode(f"y(t) = {s}", params=values)(2) == pytest.approx(float(s.expr.subs(values).subs(t, 2)))


@pytest.mark.parametrize(
    "text",
    [
        "y[n] - 0.5y[n-1] = delta[n]",
        "y[n] - 0.5y[n-1] = 1",
        "y[n] - y[n-1] + y[n-2]/4 = x[n] + x[n-1], x[n] = (1/2)^n u[n]",
    ],
)
def test_with_no_conditions_the_zero_state_response_starts_from_rest(text):
    s, indices = solve_diffeq(text), np.arange(8)
    assert_close(s.zero_state(indices), solve_diffeq(f"{text}, at rest")(indices))
    gap = s.expr - s.zero_input.expr - s.zero_state.expr
    assert all(sympy.expand(gap.subs(n, k)) == 0 for k in range(8))


def test_a_power_of_a_broken_line_has_a_closed_form():
    s, times = solve_ode("y' = e^(-|t - 1|), y(0) = 0"), np.array([0.5, 1, 3])
    assert not s.expr.has(sympy.Integral)
    assert_close(s(times), np.where(times < 1, np.exp(times - 1), 2 - np.exp(1 - times)) - np.exp(-1))
    s = solve_diffeq("y[n] = y[n-1] + 2^|n - 2|, at rest")
    assert not s.expr.has(sympy.Sum)
    assert_close(s(np.arange(6)), np.cumsum([4, 2, 1, 2, 4, 8]))
