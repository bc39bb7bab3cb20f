"""A response starts in one place, a result stays as it is, and signals are passed on as data."""

import math

import pytest
import sympy
from pytest import approx

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode


@pytest.mark.parametrize(
    ("right", "x"), [("1", lambda n: 1), ("1/(n+1)", lambda n: 1 / (n + 1)), ("δ[n]", lambda n: n == 0)]
)
@pytest.mark.parametrize(("left", "a"), [("y[n] - 0.5y[n-1]", [0.5]), ("y[n] - y[n-1] + 3y[n-2]", [1, -3])])
def test_with_no_conditions_the_zero_state_starts_from_rest(left, a, right, x):
    s, y = solve_diffeq(f"{left} = {right}"), [0, 0]
    for n in range(6):
        y.append(x(n) + sum(c * y[-1 - i] for i, c in enumerate(a)))
    assert s.zero_state(range(6)) == approx(y[2:])
    assert s.notes == ()


def test_the_steps_work_the_same_zero_state():
    s = solve_diffeq("y[n] - 0.5y[n-1] = 1")
    assert s.zero_state.latex() in str(s.steps())


@pytest.mark.parametrize(("right", "first"), [("1/n", 1), ("1/(n(n-1))", 2)])
def test_a_general_solution_starts_after_an_early_singularity(right, first):
    assert solve_diffeq(f"y[n] = y[n-1] + {right}").zero_state([first - 1, first]) == approx([0, 1 / first])


def test_reading_a_result_does_not_change_it():
    text = "y' + y = x(t - T), x(t) = 1, y(0) = 0"
    used = solve_ode(text)
    assert used.impulse_response.expr != 0
    assert used.assumptions == solve_ode(text).assumptions


def test_a_signal_keeps_its_exact_roots_in_a_convolution():
    h = solve_ode("y^(3) + y' + y = 0").impulse_response
    twice = convolve(h, h)
    assert list(twice.roots.values()) == [2, 2, 2]
    assert not any(root.is_rational for root in twice.roots)
    assert twice(2) == approx(solve_ode("(D^3 + D + 1)^2 y = 0").impulse_response(2))


def test_a_signal_keeps_its_integral_in_a_convolution():
    assert convolve(solve_ode("y' = 1/(1+t), y(0) = 0"), "1")(1) == approx(2 * math.log(2) - 1)


def test_a_convolution_gives_values_to_the_symbols_of_a_signal():
    decay = solve_ode("y' + a y = b δ(t - 1), y(0) = 0")
    t = sympy.Symbol("t")
    resonant = convolve(decay, "e^(-2t)", "b = 3", params={"a": 2})
    assert resonant.expr.subs(t, 4) == 9 * sympy.exp(-6)


def test_a_signal_and_a_text_must_share_their_variable():
    with pytest.raises(EquationError, match="different variables, x and t"):
        convolve(solve_ode("y'(x) = y(x), y(0) = 1"), "e^(-t)")


def test_an_index_that_a_float_would_round_is_refused():
    alternating = solve_diffeq("y[n] = -y[n-1], y[0] = 1")
    assert alternating(2**53) == 1
    with pytest.raises(EquationError, match="cannot hold"):
        alternating(2**53 + 1)


@pytest.mark.parametrize("text", ["y[n] = y[n-1]/2 + a y[n-2] + 1", "y[n+2] = y[n+1]/2 + a y[n] + u[n]"])
def test_rest_covers_a_term_that_a_parameter_removes(text):
    near = solve_diffeq(f"{text}, at rest", params={"a": 1e-15})
    assert solve_diffeq(f"{text}, at rest, a = 0")(range(6)) == approx(near(range(6)))


def test_a_general_solution_lists_its_constants_first_and_in_order():
    assert str(solve_ode("y'' - y = e^(2t) + 1")) == "C1 e^t + C2 e^(-t) + 1/3 e^(2t) - 1"


@pytest.mark.parametrize("right", ["x(t+1)", "x(t-1)", "x'(t) + 2x(t)"])
@pytest.mark.parametrize("start", [0, 2])
def test_an_unspecified_input_gives_what_its_formula_would(right, start):
    text, t = f"y' + y = {right}, y({start}) = 1", sympy.Symbol("t")
    general = solve_ode(text).expr.subs(t, 4).replace(sympy.Function("x"), lambda at: at**2)
    assert float(general.doit()) == approx(solve_ode(f"{text}, x(t) = t^2 step(t)")(4))


@pytest.mark.parametrize("signal", ["cos t for all t", "e^t u(1-t) for all t", "e^(-|t|)"])
def test_a_two_sided_formula_reads_back_with_its_past(signal):
    result = convolve(signal, "e^(-2t)")
    assert convolve(str(result), "δ(t)")([-2, 0.5, 3]) == approx(result([-2, 0.5, 3]))
