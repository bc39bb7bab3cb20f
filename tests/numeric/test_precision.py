"""Values are right on every branch, at the limits, and in threads."""

import cmath
import contextlib
import math
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest
import sympy
from pytest import approx

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode


def test_half_a_complex_exponent_keeps_its_branch():
    assert solve_ode("y' = 0, y(0) = e^(sqrt(-23-16i)/2)")(0) == approx(cmath.exp(cmath.sqrt(-23 - 16j) / 2))


@pytest.mark.parametrize(
    "text",
    [
        "y'' - 1.5y' + (1+i)y = 0, y(0) = 1, y(1) = 0",
        "y''' + (2+i)y'' + 3y' + (2-i)y = 0, y(0) = 1, y'(0) = 0, y(1) = 0",
        "(D^2+4)(D^2-D-1)y = delta(t-1/2), y'''(0) = -1, y(1) = 0, y'''(2) = -2, y''(3/2) = -3",
    ],
)
def test_a_boundary_problem_meets_its_conditions(text):
    assert abs(solve_ode(text)(1)) < 1e-9


def test_a_complex_system_has_a_general_solution():
    assert solve_ode("x' = i x, y' = y").roots == {sympy.I: 1, 1: 1}


@pytest.mark.parametrize(
    ("text", "values", "at_one"),
    [
        ("y' = max(a, 0) - a, y(0) = 0", {"a": -1}, 1),
        ("y' + |a| y = e^(-a t), y(0) = 0", {"a": -1}, math.sinh(1)),
        ("y' + |a-2| y = e^((a-2)t), y(0) = 0", {"a": 3}, math.sinh(1)),
        ("y' = sqrt(a b) - sqrt(a) sqrt(b), y(0) = 0", {"a": -1, "b": -4}, 4),
        ("y' = sqrt(-a) y, y(0) = 1", {"a": -4}, math.exp(2)),
    ],
)
def test_a_generic_answer_holds_for_either_sign(text, values, at_one):
    s, known = solve_ode(text), {sympy.Symbol(name): value for name, value in values.items()}
    assert all(relation.subs(known) for relation in s.assumptions)
    assert complex(s.expr.subs(known).subs(s.variable, 1)) == approx(at_one)


@pytest.mark.parametrize(
    ("text", "at", "value"),
    [
        ("y' = ln(t), y(1) = 0", 2, 2 * math.log(2) - 1),
        ("y' = ln(1+t), y(0) = 0", 1, 2 * math.log(2) - 1),
        ("y' = ln(1+t), y(0) = 0", 1e-8, 1e-16 / 2 - 1e-24 / 6),
        ("y' = 1 - 1/(1+t^2), y(0) = 0", 1, 1 - math.pi / 4),
    ],
)
def test_an_input_that_cancels_at_its_start_is_integrated(text, at, value):
    assert solve_ode(text)(at) == approx(value, rel=1e-11, abs=0)


def test_the_highest_order_has_values():
    assert solve_ode("y^(200) + y = 1, at rest")(5) == approx(5**200 / math.factorial(200), rel=1e-11, abs=0)


def test_a_long_sum_that_cancels_is_refused():
    with pytest.raises(EquationError, match="sum that cancels"):
        solve_diffeq("y[n] = y[n-1] + (-1)^n n^30/(n^30 + 1), y[0] = 1/2")(100_000)


def test_a_far_condition_on_a_sum_is_met_or_refused():
    with contextlib.suppress(EquationError):
        assert solve_diffeq("y[n] = y[n-1] + y[n-2] + 1/n, y[0] = 0, y[10000] = 1")(10000) == approx(1)
    assert solve_diffeq("y[n] = y[n-2] + 1/n, y[0] = 0, y[301] = 0")(299) == approx(-1 / 301)


def test_marking_never_raises():
    assert not solve_diffeq("y[n] = y[n-1] + n n!, y[0] = 0").check("(n-1)! - 1")
    assert not solve_ode("y' + y = floor(t), y(0) = 0").check("t^2")


def test_a_result_accepts_its_own_formula():
    for s in (convolve("[1, 2]", "δ*[1, 1]"), solve_ode("y'''' + y = 1, y(ln(2)) = 2")):
        assert s.check(str(s))


def test_threads_change_no_verdict_and_no_global_precision():
    def work(k):
        s = solve_ode(f"y'' + {k}y = 0, y(0) = 3, y'(0) = 4 sqrt({k})")
        return s.check(f"5 cos(sqrt({k}) t - arctan(4/3))")

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, range(2, 80)))
    assert mpmath.mp.prec == flint.ctx.prec == 53


def test_no_result_depends_on_a_global_precision():
    def results():
        s = solve_ode("y''' + 2y' + y = tan(t), y(0) = 1, y'(0) = 0, y(1) = 0")
        return str(s), s(0.5), str(s.check("t"))

    with mpmath.workprec(12), flint.ctx.workprec(12):
        coarse = results()
    assert coarse[1] == approx(results()[1], rel=1e-13)
    assert coarse[::2] == results()[::2]
