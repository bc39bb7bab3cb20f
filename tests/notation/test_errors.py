"""An error shows the place, the cause and the fix."""

import builtins

import pytest
import sympy

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode


def error_of(solve, *args, **options):
    with pytest.raises(EquationError) as caught:
        solve(*args, **options)
    return caught.value


def test_the_caret_stands_under_the_place_in_the_text_as_typed():
    error = error_of(solve_ode, "θ(0) = 1\r\nθ″ + sin(θ) = 0")
    assert str(error).split("\n")[:2] == ["θ″ + sin(θ) = 0", "     ^^^^^^"]
    assert error._render_traceback_() == str(error).split("\n")
    assert isinstance(error, ValueError)


@pytest.mark.parametrize(
    ("solve", "text", "place", "words"),
    [
        (solve_ode, "y' = y^2", "y^2", "nonlinear"),
        (solve_ode, "y y' = 1", "y y'", "solve_ivp"),
        (solve_ode, "y'' + 2ty' = 0", "2ty'", "constant"),
        (solve_ode, "y'' + 2zwy' + w^2y = 0", "zwy", "space it: z w y"),
        (solve_diffeq, "U(n+1) = 2Un + 1, U0 = 1", "2Un", "write U_n or U(n)"),
        (solve_ode, "y'(t) = y(t - 1)", "y(t - 1)", "delay"),
        (solve_ode, "y' = 0,5 y", "0,5", "decimal comma"),
        (solve_ode, "y' = (y + 1", "(", "never closed"),
        (solve_ode, "y' = y +", "+", "missing"),
        (solve_ode, "y' = e^-t/2", "-t/2", "ambiguous"),
        (solve_ode, "y' + R/2L y = 0", "/2L", "ambiguous"),
        (solve_ode, "y' = erf(t)", "erf", "not defined"),
        (solve_ode, "y' = y, y(0) = 1, y(1) = 1", "y(1) = 1", "no solution"),
        (solve_ode, "y' + y = 2t     (3)", "(3)", "equation's number"),
        (solve_ode, "y' = y, y(0) = 2    (4.1)", "(4.1)", "equation's number"),
        (solve_diffeq, "a_n = 2a_{n-1}    (3)", "(3)", "equation's number"),
        (solve_ode, "y' = -k y, y(0) = a, y(1) = 1", "y(1) = 1", "general values of a, k"),
        (solve_ode, "y' = y/0", "y/0", "zero"),
        (solve_ode, "y' = $a y", "$a", "params"),
        (solve_ode, "X' = [[1, 2], [3]] X", "[[1, 2], [3]]", "differ in length"),
        (solve_ode, "y[n] = 2y[n-1]", "y[n]", "%%diffeq"),
        (solve_diffeq, "y'' + y = 0", "''", "%%ode"),
        (solve_diffeq, "a_n = 2a_n-1", "n", "braces"),
        (solve_diffeq, "T(n) = 2T(n/2) + n", "T(n/2)", "master theorem"),
        (solve_diffeq, "a(n) = n a(n-1)", "n a(n-1)", "rsolve"),
        (solve_diffeq, "a_n = 2a_{n-1}, a_0 = 1, a_1 = 3", "a_1 = 3", "make it 2"),
        (convolve, "e^(-t) * sin(t)", "*", "line of its own"),
    ],
)
def test_place_and_cause(solve, text, place, words):
    error = error_of(solve, text)
    assert text[slice(*error.span)] == place
    assert words in error.message


@pytest.mark.parametrize(
    "right",
    [
        "1" + " + 1" * 6000,
        "(" * 101 + "1" + ")" * 101,
        "2^" * 300 + "2",
        "y^(201)",
        "(D + 1)^999999 y",
        "9^9^9^9",
        "1e999999",
        "t^100000",
        "1000000!",
        "(a + b + c + t)^50",
        "(1 + t + sin(t) + e^t + cos(pi t))^60",
    ],
    ids=lambda text: text[:16],
)
def test_a_limit_is_named(right):
    assert "limit is" in error_of(solve_ode, f"y' = {right}").message


@pytest.mark.parametrize("value", [None, [[1], [1, 2]], float("nan"), "1 +", True, sympy.Function("f")(1)])
def test_a_bad_parameter_is_named(value):
    assert "params['a']" in error_of(solve_ode, "y' = a y", params={"a": value}).message


def test_text_is_never_run(monkeypatch):
    def forbidden(*args, **options):
        raise AssertionError("text reached an evaluator")

    solve_ode("y' + a y = tan(t) + b, y(0) = 1").expr  # noqa: B018 (SymPy's own late imports call exec)
    monkeypatch.setattr(builtins, "eval", forbidden)
    monkeypatch.setattr(sympy.parsing.sympy_parser, "parse_expr", forbidden)
    s = solve_ode("y' + lambda y = tan(t) + exit, y(0) = N", params={"N": "gamma + 1"})
    assert {symbol.name for symbol in s.expr.free_symbols} == {"t", "lambda", "exit", "gamma"}
    error_of(solve_ode, "y' = __import__('os').getcwd()")


@pytest.mark.parametrize(
    ("signal", "past"), [("2^n u[-n]", 2), ("(1/2)^|n|", 2), ("e^(-|t|)", 1), ("e^(2t) u(-t) + u(t)", 0.5)]
)
def test_a_signal_typed_for_the_past_is_not_cut_off(signal, past):
    assert convolve(signal, "1")(0) == pytest.approx(past)


def test_a_misused_picture_is_an_equation_error(tmp_path):
    s = solve_ode("y' = -y, y(0) = 1")
    assert "until" in str(error_of(s.plot, 10))
    assert "cannot be written" in str(error_of(s.save_html, tmp_path / "missing" / "page.html"))
