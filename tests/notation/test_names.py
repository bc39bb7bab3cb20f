"""Which words are one name, and which are products."""

import pytest

from expconv_nb import EquationError, solve_diffeq, solve_ode


@pytest.mark.parametrize(
    ("glued", "spaced"),
    [
        ("y' = tcos(2t) + Asin(wt) + texp(-t)", "y' = t*cos(2*t) + A*sin(w*t) + t*exp(-t)"),
        ("y' = xsinx + x^2cosx + xe^x", "y' = x*sin(x) + x^2*cos(x) + x*exp(x)"),
        ("y' = tu(t-1) + V0u(t-2) + Kdelta(t-3)", "y' = t*step(t-1) + V0*step(t-2) + K*delta(t-3)"),
        ("y' = e^-tu(t-1) + e^tcost + sin0.5t", "y' = exp(-t)*step(t-1) + exp(t)*cos(t) + sin(t/2)"),
        ("y' = e^(j2πt) + sin(2pit) + Ae^(-at)", "y' = exp(2*i*pi*t) + sin(2*pi*t) + A*exp(-a*t)"),
        ("(D^2 + 1)y = 0, y(0) = 0, Dy(1) = 2", "y'' + y = 0, y(0) = 0, y'(1) = 2"),
        ("Dx = y, Dy = -x", "x' = y, y' = -x"),
        ("(E - 2)y[k] = 0, Ey[0] = 1", "y[k+1] = 2y[k], y[1] = 1"),
        (r"y' = u_2π(t) + \frac t2", "y' = step(t - 2*pi) + t/2"),
        ("ay'' + by' + cy = 0", "a*y'' + b*y' + c*y = 0"),
        ("my' = -RCy, R = 2, C = 3, y(0) = 1", "m*y' = -6*y, y(0) = 1"),
        ("y[n] = ay[n-1] + nu[n-2] + ncos(pi n)", "y[n] = a*y[n-1] + n*step(n-2) + n*(-1)^n"),
        ("y[n] = y[n-1] + n2^n + (1/2)^nu[n-1]", "y[n] = y[n-1] + n*2^n + (1/2)^n*step(n-1)"),
    ],
)
def test_glued_letters_are_a_product_where_the_problem_shows_it(glued, spaced):
    solve = solve_diffeq if "[" in glued else solve_ode
    assert solve(glued).expr == solve(spaced).expr


@pytest.mark.parametrize(
    "name", ["vc", "RC", "k_12", "x1", "Vout", "Vmax", "omega_0", "lambda", "N", "E_0", "Tabs"]
)
def test_a_word_is_one_name(name):
    assert solve_ode(f"{name}' + {name} = 1").unknowns == (name,)
    assert {s.name for s in solve_ode(f"y' + {name} y = t, y(0) = 1").expr.free_symbols} == {name, "t"}


@pytest.mark.parametrize("name", ["I", "i", "D", "E", "H", "u", "e"])
def test_a_special_letter_is_ordinary_once_it_has_a_value(name):
    assert str(solve_ode(f"y' = {name} y, y(0) = 1", params={name: 2})) == "e^(2t)"


def test_a_guess_is_reported():
    notes = solve_ode("x' = vx, x(0) = 1").notes
    assert notes == ('"vx" is read as the product v x. For one name, write v_x.',)


def test_a_value_that_looks_like_a_condition_is_not_dropped():
    assert solve_diffeq("a_{n+1} = 2a_n, a0 = 1", params={"a0": 3})(2) == 12
    with pytest.raises(EquationError, match=r"write a\(0\)"):
        solve_diffeq("a_{n+1} = 2a_n, a0 = 1 in [0, 2]")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("(a) y' + y = 0, y(0) = 1", "(a) is read as a factor"),
        ("y' + y = sin(t) (3)", "(3) is read as a factor"),
        ("y' + y = 0, b = 2", "b is given a value, but is not used"),
    ],
)
def test_a_doubtful_reading_is_noted_outside_the_magics_too(text, note):
    assert note in repr(solve_ode(text))


def test_a_spaced_argument_is_no_label():
    assert "#" not in repr(solve_ode("y'' = sqrt   (2), y'(0) = 2 y (1), y(0) = sin (3)"))


def test_a_books_words_around_a_problem_are_passed_over():
    s = solve_diffeq("Solve the recurrence relation a_n = 2a_{n-1} for all integers n ≥ 2, a_1 = 2")
    assert str(s) == "2^n"
    s = solve_ode(r"Find the general solution of y' = \mathscr{U}(t - 1)")
    assert s.expr == solve_ode("y' = step(t - 1)").expr
