"""Questions as people ask them: their grammar, their sentences, symbols, and marking."""

import pickle
from math import exp, log, log1p, pi, sqrt

import pytest
import sympy

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode, transform

COOLING = "T' = -(T - 20)/10, T(0) = 90"
CIRCUIT = "L q'' + R q' + q/C = 10, q(0) = 0, q'(0) = 0, L = 1, R = 2, C = 1/5"
FIBONACCI = "a_n = a_{n-1} + a_{n-2}, a_0 = 0, a_1 = 1"
STANDARD = "y'' + 2ζωy' + ω^2 y = ω^2, at rest"


def solved(text):
    return (solve_diffeq if "_n" in text or "[n" in text or "(z)" in text else solve_ode)(text)


@pytest.mark.parametrize(
    ("text", "question", "value"),
    [
        (COOLING, "T(10)", 20 + 70 / exp(1)),
        (COOLING, "T(∞)", 20),
        (COOLING, "t when T = 2 T(oo)?", 10 * log(3.5)),
        (COOLING, "Time Constant", 10),
        (COOLING, "settling time", 10 * log(50)),
        (COOLING, "rise time", 10 * log(9)),
        (COOLING, "max T for t in [10, 20]", 20 + 70 / exp(1)),
        (CIRCUIT, "q''(0)", 10),
        (CIRCUIT, "t when dq/dt = 0", pi / 2),
        (CIRCUIT, "R/(2L)", 1),
        (CIRCUIT, "natural frequency", sqrt(5)),
        (CIRCUIT, "damping ratio", 1 / sqrt(5)),
        (FIBONACCI, "a_30", 832040),
        (FIBONACCI, "n when a_n ≥ 1000", 17),
        (FIBONACCI, "max a for n < 10.5", 55),
        ("x' = y, y' = -x, x(0) = 1, y(0) = 0", "t when x = y", 3 * pi / 4),
        ("x' = -x + 1, y' = x - 2y, at rest", "limit of y", 0.5),
        ("y' + y = δ(t), y(0) = 0", "y(0+) - y(0-)", 1),
        ("y' + y = x(t)", "y(1)", 1 - exp(-1)),
        ("y' + y = 1", "y(∞)", 1),
        ("y' + y = 1", "settling time 5%", log(20)),
        ("y[n] = y[n-1]/2 + x[n]", "settling time", 5),
        ("y[n] = y[n-1]/2 + x[n]", "time constant", 1 / log(2)),
        ("y[n] - y[n-1]/2 = u[n], y[-1] = 0", "settling time", 5),
        ("a[n] = 2a[n-1] + 1, a[-3] = 0", "n when a >= 1", -2),
        ("y'' + 2.0001y' + 1.0001y = 0, y(0) = 0, y'(0) = 1", "max y", exp(-10001 * log1p(1e-4))),
        ("H(s) = s/(s^2 + s + 1)", "peak time", 2 * pi / sqrt(27)),
        ("H(z) = (1 + z^-1)/2", "bandwidth", pi / 2),
        ("H(s) = e^(-2s)/(s + 1)", "settling time", 2 + log(50)),
        ("H(s) = 1/(s^2 + 4)", "resonance", float("inf")),
    ],
)
def test_a_number_is_found_and_marks_itself(text, question, value):
    found = solved(text).find(question)
    assert float(found) == pytest.approx(value, rel=1e-13)
    assert found.check(found.value)
    assert found.check(repr(found))
    assert found.check(f"{value:.4g}")
    assert not found.check(f"{min(value, 1e9) * 1.01 + 0.01:.4g}")


def test_a_formula_is_a_signal():
    current = solve_ode(CIRCUIT).find("q'")
    assert current.value(1.0) == pytest.approx(5 * exp(-1) * sympy.sin(2).n())
    assert current.check("q' = 5e^(-t) sin 2t")
    assert solve_ode(CIRCUIT).find("L q'' + R q' + q/C").value.expr == 10
    assert solve_ode("y' + y = δ(t), y(0) = 2").find("y' + y").check("δ(t)")
    assert solve_diffeq(FIBONACCI).find("a_{n+1} - a_n").value([1, 2, 7]).tolist() == pytest.approx([0, 1, 8])


def test_any_signal_takes_questions():
    assert solve_ode("q'' + 3q' + 2q = 0").impulse_response.find("max q").value == sympy.Rational(1, 4)
    both = convolve("e^(-|t + 1|) for all t", "δ(t)")
    assert (both.find("max y").value, both.find("max y").at) == (1, -1)
    assert float(both.find("max y for t <= -3")) == pytest.approx(exp(-2))
    assert float(both.find("t when y = 1/2")) == pytest.approx(-1 - log(2))


@pytest.mark.parametrize(
    ("text", "question", "formula"),
    [
        (STANDARD, "peak time", "pi/(omega*sqrt(1 - zeta**2))"),
        (STANDARD, "overshoot", "100*exp(-pi*zeta/sqrt(1 - zeta**2))"),
        (STANDARD, "damping ratio", "zeta"),
        ("H(s) = ω^2/(s^2 + 2ζω s + ω^2)", "resonance", "1/(2*zeta*sqrt(1 - zeta**2))"),
        ("T' = -k (T - 20), T(0) = 90", "t when T = 30", "log(7)/k"),
        ("y'' = -g, y(0) = 0, y'(0) = v", "max y", "v**2/(2*g)"),
        ("R q' + q/C = V, q(0) = 0", "q(R C)", "C*V*(1 - exp(-1))"),
        ("y' + a y = e^(-b t), y(0) = 0", "max y", "(b/a)**(b/(a - b))/a"),
        ("m y'' + c y' + k y = F", "limit", "F/k"),
    ],
)
def test_symbols_stay_where_there_is_a_closed_form(text, question, formula):
    found = solve_ode(text).find(question)
    wanted = sympy.sympify(formula, {name: sympy.Symbol(name) for name in ("zeta", "C")})
    values = {symbol: 0.2 + 0.1 * at for at, symbol in enumerate(sorted(wanted.free_symbols, key=str))}
    assert float(found.value.subs(values)) == pytest.approx(float(wanted.subs(values)))
    assert " That " in repr(found)


@pytest.mark.parametrize(
    ("text", "question", "cause"),
    [
        (COOLING, "the nicest value", "The questions are"),
        (COOLING, "y(2)", "no y"),
        (COOLING, "T(1), T(2)", "one question"),
        (COOLING, "n when T = 30", "no n"),
        (COOLING, "max T^2", "linear"),
        (COOLING, "max T for 2 < t < 1", "empty"),
        (COOLING, "max T for t > -1", "from t = 0 on"),
        (COOLING, "damping ratio", "order two"),
        (COOLING, 3, "must be text"),
        (STANDARD, "rise time", "a number for omega, zeta"),
        ("y' + y = 1000, y(0) = a", "max y", "a number for a"),
        ("y' + y = 1", "max y", "free constants"),
        ("y' + y = tan t, y(0) = 0", "max y", "no closed form"),
        ("y' = (i - 1) y, y(0) = 1", "max y", "complex"),
        ("x' = y, y' = -x, x(0) = 1, y(0) = 0", "overshoot", "which unknown"),
        ("y(t) = sin t + sin(pi t) + sin(e t)", "max y", "no common period"),
        ("y(t) = sin t + sin(pi t)", "t when y = 2 - 10^-20", "limit on work"),
    ],
)
def test_a_refusal_gives_its_cause(text, question, cause):
    with pytest.raises(EquationError, match=cause):
        solve_ode(text).find(question)


@pytest.mark.parametrize(
    ("text", "question", "words"),
    [
        (COOLING, "t when T = 10", "never holds for t > 0"),
        (COOLING, "peak time", "only approaches"),
        ("H(s) = 1/(s - 1)", "overshoot", "In the step response, y does not settle"),
        ("H(s) = s/(s + 1)", "bandwidth", "gain at 0 is zero"),
        ("y'' = y, y(0) = 1, y'(0) = 0", "damping ratio", "not positive"),
    ],
)
def test_no_answer_is_none_with_its_cause(text, question, words):
    found = solve_ode(text).find(question)
    assert found.value is None
    assert words in repr(found)
    assert found.check("never") and not found.check("0")


def test_an_answer_may_be_labelled_and_rounded():
    found = solve_ode(COOLING).find("t when T = 30")
    for right in ("t = 10 ln 7 ≈ 19.46", "$t \\approx 19.5$", 19.459, "-10 ln(1/7)"):
        assert found.check(right), right
    for wrong in ("19", "19.4", "t = 10 ln 7 ≈ 19.56", "20 = 10 ln 7", "never", "t"):
        assert not found.check(wrong), wrong
    assert solve_ode("H(s) = 25/(s^2 + 4s + 25)").find("overshoot").check("25.4%")
    assert not solve_diffeq("b[n+1] = b[n] + 1, b[0] = 0").find("n when b >= 1201").check("1200")
    assert not solve_ode("y' = k y, k = 2").find("k").check("k")


def test_a_find_line_is_answered_in_the_display():
    s = solve_ode(f"{COOLING}, R = 3\nfind: t when T = 30, R T(∞), max T^2  # three")
    assert not s.notes
    lines = repr(pickle.loads(pickle.dumps(s))).split("\n")[1:]
    assert lines[:2] == ["# T = 30 first at t = 10 log(7) ≈ 19.4591.", "# R T(infinity) = 60."]
    assert "not answered" in lines[2]
    assert "first at" not in repr(s.zero_input)


def test_a_line_that_holds_no_question_is_passed_over():
    assert "The questions are" in solve_ode(f"{COOLING}\nfind: the temperature").notes[-1]
    assert solve_ode(f"Find: {COOLING}")(0) == 90


def test_a_state_vector_has_a_column_of_values():
    chain = solve_diffeq("p[n+1] = A p[n], A = [0.9 0.5; 0.1 0.5], p[0] = [1; 0]")
    assert list(chain.find("p[1]").value) == [sympy.Rational(9, 10), sympy.Rational(1, 10)]
    steady = chain.find("p[∞]")
    assert list(steady.value) == [sympy.Rational(5, 6), sympy.Rational(1, 6)]
    assert steady.check("p = [5/6; 1/6]") and steady.check("0.833, 0.167") and steady.check(steady.value)
    assert not steady.check("(1/6, 5/6)") and not steady.check("5/6").readable


def test_a_sequence_that_starts_before_zero_is_searched_from_its_start():
    assert convolve("u[n+2]", "u[n]").find("n when y >= 1").value == -2
    assert convolve("u[n+2]", "u[n]").find("y - 1").value(-1) == 1
    assert transform("z^2/(z - 1/2)").find("n when y > 0.9").value == -1


def test_a_model_with_one_state_is_asked_about_its_output():
    assert solve_ode("A = -1, B = 1, C = 2, D = 0").find("limit").value == 2
    assert solve_diffeq("A = 1/2, B = 1, C = 1, D = 2").find("limit").value == 4
