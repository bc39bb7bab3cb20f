"""Periodic inputs, cubics, symbols, jumps and two-sided signals, each beside another."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from oracles import assert_close

from expconv_nb import convolve, solve_diffeq, solve_ode

t, n, a = sympy.symbols("t n a")


def from_rest(force, end):
    """y(end), where y''' + y' + y is the smooth `force`, by Taylor steps."""
    return float(mpmath.odefun(lambda x, v: [v[1], v[2], force(x) - v[0] - v[1]], 0, [0, 0, 0])(end)[0])


def test_a_periodic_input_keeps_every_mode_of_a_cubic():
    wanted = from_rest(lambda x: x, 1)
    h = solve_ode("y''' + y' + y = 0").impulse_response
    assert_close(convolve("t mod 2", h)([0, 1]), [0, wanted])
    cases = solve_ode("y''' + y' + y = t mod 2, at rest").rewrite("cases").evalf()
    assert float(cases.subs(t, 1)) == pytest.approx(wanted)


def test_a_limit_counts_a_cubic_s_modes_from_every_delay():
    s = solve_ode("y''' + y' + y = u(t) - u(t - 1), y(0) = 1, y(inf) = 0")
    assert s(0) == pytest.approx(1)
    assert abs(s(40)) < 1e-10


@pytest.mark.parametrize(
    ("text", "at", "wanted"),
    [
        ("y' + y = t (t mod 1), y(0) = 1", 2, 1 - sympy.exp(-2)),
        ("y' + y = e^(-t) square(pi t), y(0) = 1", 2, sympy.exp(-2)),
        ("y' + y = e^(-t) square(t), y(0) = 0", 50, (16 * sympy.pi - 50) * sympy.exp(-50)),
        ("y' = floor(t^2), y(0) = 0", 2, 5 - sympy.sqrt(2) - sympy.sqrt(3)),
    ],
)
def test_an_integral_that_jumps_prints_and_has_its_digits(text, at, wanted):
    s = solve_ode(text)
    for value in (s.exact(at), s.expr.subs(t, at)):
        assert "Integral" in repr(value)
        assert abs((value.n(30) / wanted - 1).n(30)) < 1e-27


def test_a_jump_under_a_steep_kernel_is_no_pole():
    s = solve_ode("y' + y = t (t mod 1), y(0) = 0")
    assert float(s.exact(45)) == pytest.approx(s(45))


@pytest.mark.parametrize(
    ("term", "exactly"), [("1/n", lambda k: Fraction(1, k)), ("floor(sqrt(n))", math.isqrt)]
)
def test_a_long_sum_does_not_end_at_a_small_term(term, exactly):
    y = Fraction(1)
    for k in range(2, 301):
        y = y / 2 + exactly(k)
    assert float(solve_diffeq(f"y[n] = y[n-1]/2 + {term}, y[1] = 1").exact(300)) == pytest.approx(float(y))


def test_a_sum_is_still_equal_to_sympy_s_own():
    j = sympy.Symbol("j")
    assert solve_diffeq("y[n] = y[n-1] + 1/n, y[0] = 0").expr.atoms(sympy.Sum) == {
        sympy.Sum(1 / j, (j, 1, n))
    }


@pytest.mark.parametrize(
    ("solve", "texts", "value"),
    [
        (convolve, ["e^(2t) u(-t)", "e^(-a|t|)"], 2),
        (solve_diffeq, ["y[n+2] = y[n+1] + a y[n], y[1] = 1, y[2] = 0"], 0),
        (solve_diffeq, ["y[n] = a y[n-1] + delta[n-3], y[0] = 0"], 0),
        (solve_ode, ["y' + y = t mod 2 + e^(-t^2)/a, y(0) = 0"], 0),
        (solve_ode, ["y' + y = a^t, y(0) = 0"], 0),
        (solve_ode, ["y' = e^(-t^2), y(0) = e^(1/(a - 1))"], 1),
        (solve_ode, ["y''' - 3y' + a y = 1, at rest"], 2),
    ],
)
def test_a_value_that_the_formula_divides_by_is_excluded(solve, texts, value):
    assumptions = solve(*texts).assumptions
    assert not all(relation.subs(a, value).doit() for relation in assumptions)
    assert all(relation.subs(a, 7).doit() for relation in assumptions)


@pytest.mark.parametrize("power", [18, 60, 400])
def test_a_late_point_finds_its_place_in_the_period(power):
    mp = mpmath.MPContext()
    mp.dps = power + 30
    x = float(mp.mpf(10) ** power % mp.pi)
    wanted = (math.sin(x) - math.cos(x)) / 2 + math.exp(-x) / (1 - math.exp(-math.pi))
    value = solve_ode("y' + y = |sin t|, y(0) = 1").steady_state.exact(10**power)
    assert float(value.n(30)) == pytest.approx(wanted)


@pytest.mark.parametrize("start", [-2, -2.5, -7])
def test_the_transform_of_a_periodic_response_that_starts_early(start):
    s = solve_ode(f"y' + y = t mod 2, y({start}) = 0")
    e = math.exp(-2)
    assert float(s.transform.subs("s", 1)) == pytest.approx((s(0) + (1 - 3 * e) / (1 - e)) / 2)


def test_the_transform_of_an_integral_that_starts_early():
    s = solve_ode("y'' + 2y' + y = e^(-t^2), y(-1) = 0, y'(-1) = 1")
    nodes, weights = np.polynomial.legendre.leggauss(60)
    times = 6 * (nodes + 1)
    assert float(s.transform.subs("s", 2)) == pytest.approx(6 * weights @ (s(times) * np.exp(-2 * times)))


def test_the_transform_of_a_sum_that_starts_early():
    s = solve_diffeq("y[n+2] = y[n+1] - y[n]/2 + 1/(n + 9), y[-4] = 1, y[-3] = 0")
    indices = np.arange(60.0)
    assert float(s.transform.subs("z", 2)) == pytest.approx(s(indices) @ 2**-indices)


@pytest.mark.parametrize(
    "text",
    [
        "y''' + y' + y = 1, y(0) = 0, y'(0) = 1, y(1) = 3",
        "y'''' + y' + 3y = 1, y(0) = 0, y'(0) = 1, y(1) = 3, y(2) = 0",
        "y'' + y'/5 + 4y = square(2pi t/3), y'(1/2) = 0, y(1) = 3",
    ],
)
def test_long_amplitudes_and_phases_meet_the_conditions(text):
    expr = solve_ode(text).rewrite("phase").expr
    assert "cos" in repr(expr)
    for copy in (expr, pickle.loads(pickle.dumps(expr))):
        assert abs(copy.subs(t, 1).n(30) - 3) < 1e-25


def test_a_high_power_of_a_two_sided_signal():
    """At 0, the m-th power of e^(-|t|) is the integral of (2/(1 + ω²))^m over 2π."""
    assert convolve("(e^(-|t|))^{*100}").exact(0) == sympy.Rational(math.comb(198, 99), 2**99)


def test_a_high_power_of_a_two_sided_sequence():
    one = wanted = 0.5 ** abs(np.arange(-150.0, 151))
    for _ in range(20):
        wanted = np.convolve(wanted, one, "same")
    assert_close(convolve("(0.5^|n|)^{*21}")(np.arange(-9, 10)), wanted[141:160])


def test_a_jump_at_the_start_needs_only_the_first_period():
    s = solve_ode(
        "x' = A x + [0; -2] (mod(t - 1, 3/2) - 3/2 sum(delta(t - 2k), k, 0, oo))\n"
        "A = [-1 + I, 1; 2, -1], x(0) = [0; 1]"
    )
    after = s._repr_markdown_().partition("Just after the start,")[2]
    assert "= 4$" in after  # the impulse at 0 adds 3 to x_2
