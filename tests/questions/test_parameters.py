"""Parameters that conditions fix."""

import pickle
from random import Random

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.integrate import solve_ivp

from expconv_nb import EquationError, solve_diffeq, solve_ode

COOLING = "T' = -k (T - 20), T(0) = 90, T(10) = 60"
DAMPED = "y'' + c y' + 4y = 0, y(0) = 1, y'(0) = 0, y(1) = 0.2"


def solve(text):
    return (solve_diffeq if "[" in text else solve_ode)(text)


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        (COOLING, "k", "log(7/4)/10"),
        ("y' = k y, y(0) = 100, y(3) = 80", "k", "log(4/5)/3"),
        ("y' = -k y, y(0) = y0, y(5730) = y0/2", "k", "log(2)/5730"),
        ("y' = -ln(2)/h y, y(0) = 8, y(6) = 1", "h", "2"),
        ("T' = -k (T - A), T(0) = 90, T(10) = 60, T(20) = 45", "A", "30"),
        ("T' = -k (T - 20), T(0) = 30, T(1) = 25, T(a) = 40", "a", "-1"),
        ("v' = 10 - k v, v(0) = 0, v(∞) = 50", "k", "1/5"),
        ("y' + y = u(t - a), y(0) = 0, y(5) = 1/2", "a", "5 - log(2)"),
        ("y'' + c y' + 4y = 0, y(0) = 1, y'(0) = 0, y(1) = 3e^(-2)", "c", "4"),
        ("y'' + 2y' + k y = 0, y(0) = 0, y'(0) = 1, y(2) = 0", "k", "1 + pi**2/4"),
        ("x' = -k x, y' = k x, x(0) = 1, y(0) = 0, y(2) = 3/4", "k", "log(2)"),
        ("B[n+1] = (1 + r) B[n], B[0] = 1, B[10] = 2", "r", "2**(1/10) - 1"),
        ("B[n+1] = (1 + r/12) B[n], B[0] = 1, B[480] = 2", "r", "12*2**(1/480) - 12"),
        ("B[n+1] = 2 B[n] - P, B[0] = 7, B[3] = 0", "P", "8"),
    ],
)
def test_a_closed_form_is_exact(text, name, value):
    assert sp.simplify(solve(text).find(name).value - sp.sympify(value)) == 0


@pytest.mark.parametrize("seed", range(4))
def test_the_interest_that_is_found_pays_off_the_loan(seed):
    draw = Random(seed)
    months, payment = draw.randint(12, 40) * (1 + 4 * seed), draw.randint(90, 200)
    rate = solve(f"B[n+1] = (1 + r) B[n] - {payment}, B[0] = 10000, B[{months}] = 0").find("r").value
    balance = 10000
    for _ in range(months):
        balance = (1 + sp.Float(rate, 40)) * balance - payment
    assert rate.is_Float and abs(balance) < 1e-9 * (1 + rate) ** months


@pytest.mark.parametrize("seed", range(4))
def test_the_stiffness_that_is_found_is_the_least(seed):
    draw = Random(seed)
    damping, stiffness = draw.randint(1, 3), draw.uniform(1, 60)

    def reached(k):
        path = solve_ivp(
            lambda _, y: [y[1], -damping * y[1] - k * y[0]], (0, 1), [1, 0], rtol=1e-9, atol=1e-11
        )
        return path.y[0, -1]

    level = round(reached(stiffness), 4)
    found = float(solve(f"y'' + {damping}y' + k y = 0, y(0) = 1, y'(0) = 0, y(1) = {level}").find("k"))
    assert reached(found) == approx(level, abs=1e-7)
    assert all(reached(k) > level for k in np.linspace(0, found, 12)[:-1])


@pytest.mark.parametrize(("text", "name"), [(COOLING, "k"), (DAMPED, "c")])
def test_all_else_is_as_if_it_had_been_typed(text, name):
    found = solve(text)
    typed = solve(f"{text.rpartition(',')[0]}, {name} = {float(found.find(name))}")
    copy = pickle.loads(pickle.dumps(found))
    assert copy([0.5, 3]) == approx(typed([0.5, 3]))
    assert found.check(str(found)).correct and not found.check("e^(-t)").correct
    assert r"\approx" in str(found.steps())
    assert found._with({name: 1})(2) == approx(typed._with({name: 1})(2))
    assert found.explore().solution(2) == approx(typed(2))


def test_other_values_and_a_narrower_search_are_noted():
    assert "pi^2 ≈ 9.8696" in solve("y'' + k y = 0, y(0) = 0, y'(0) = 1, y(2) = 0").notes[0]
    assert "after 2" in solve("y' + y = 1 - u(t - 2), y(0) = 0, y(a) = 1/2").notes[0]
    assert not solve("y' = -k y, y(0) = y0, y(5730) = y0/2").notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T' = -k (T - 20), T(0) = 90, T(10) = 10", "No real value of k"),
        ("T' = -k (T - 20), T(0) = 90, T(10) = 60, T(20) = 59", "No real value of k"),
        ("v' = 10 - k v, v(0) = 0, v(3) = -1", "No real value of k from"),
        ("B[n+1] = 1.01 B[n] - 100, B[0] = 2000, B[N] = 0", "whole number"),
        ("y' = -k y, y(0) = a, y(1) = 2", "do not fix them"),
    ],
)
def test_conditions_that_cannot_be_met(text, cause):
    with pytest.raises(EquationError, match=cause):
        solve(text)


def test_marking():
    found = solve(COOLING).find("k")
    assert all(map(found.check, ["ln(7/4)/10", "k = 0.0560", "0.05596", found.value]))
    assert not any(map(found.check, ["k", "0.057"]))
    found = solve(DAMPED).find("c")
    assert found.check("2.292") and found.check(found.value) and not found.check("2.28")


@pytest.mark.parametrize(("ratio", "last", "index"), [("2", "32", 5), ("1/2", "1/64", 6), ("1.1", "1.21", 2)])
def test_an_index_is_found_though_it_comes_as_a_ratio_of_logarithms(ratio, last, index):
    assert solve_diffeq(f"a[n+1] = {ratio} a[n], a[0] = 1, a[N] = {last}").find("N").value == index


def test_a_value_before_the_conditions_is_found_unless_the_input_switches():
    growth = solve_ode("P' = kP, P(3) = 400, P(10) = 2000")
    assert float(growth.find("P(0)")) == pytest.approx(400 * 5 ** (-3 / 7))
    assert solve_diffeq("a[n+1] = a[n] + d, a[3] = 7, a[10] = 28").find("a[0]").value == -2
    with pytest.raises(EquationError, match="from t = 3 on"):
        solve_ode("y' + y = step(t - 1), y(3) = 2").find("y(0)")


def test_a_loan_is_plotted_until_it_is_paid_off():
    ax = solve_diffeq("b[n+1] = 1.01 b[n] - P, b[0] = 10000, b[36] = 0").plot()
    assert ax.dataLim.intervalx[1] == 36
