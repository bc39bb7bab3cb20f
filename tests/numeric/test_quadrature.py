"""Inputs with no closed form, against solutions that are known all the same."""

import math

import numpy as np
import pytest
from oracles import assert_close

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode


@pytest.mark.parametrize("points", [[1, 4.5], np.linspace(0, 5, 60)], ids=["few", "many"])
def test_a_growing_mode_that_cancels_the_integral(points):
    s = solve_ode("y'' - 100y = 2/(1+t)^3 - 100/(1+t), y(0) = 1, y(5) = 1/6")
    assert_close(s(points), 1 / (1 + np.array(points)))


def test_a_growing_mode_that_cancels_the_sum():
    s = solve_diffeq("y[n] = 2y[n-1] + 1/n - 2/(n-1), y[2] = 1/2")
    assert_close(s([60]), [1 / 60])
    assert_close(s(np.arange(2, 90)), 1 / np.arange(2, 90))


@pytest.mark.parametrize(
    ("term", "exactly"),
    [
        ("floor(log2(n))", lambda n: n.bit_length() - 1),
        ("sign(sin(pi n/2))", lambda n: (0, 1, 0, -1)[n % 4]),
        ("floor(n/49)", lambda n: n // 49),
        ("ceil(sqrt(n))", lambda n: math.isqrt(n - 1) + 1),
    ],
)
def test_a_jump_at_a_whole_index_falls_on_its_right_side(term, exactly):
    s = solve_diffeq(f"y[n] = y[n-1] + {term}, y[0] = 0")
    assert_close(s(range(1, 130)), np.cumsum([exactly(n) for n in range(1, 130)]))


def test_a_short_pulse_is_not_missed():
    assert solve_ode("y' = (1 if |t-3| < 0.05 else 0), y(0) = 0")(19) == pytest.approx(0.1)
    assert solve_ode("y' = e^(-t^2), y(0) = 0")(1e6) == pytest.approx(math.sqrt(math.pi) / 2)


def test_an_integrable_singularity_may_stand_at_any_start():
    assert solve_ode("y' = 1/sqrt(t-1), y(1) = 0")(5) == pytest.approx(4)
    assert convolve("1/sqrt(t)", "u(t) - u(t-1)")(2) == pytest.approx(2 * math.sqrt(2) - 2)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("y'' = floor(t), y(0) = 0, y(3) = 0", -5 / 6),
        ("y'' = 1/sqrt(t), y(0) = 0, y(4) = 0", 4 / 3 - 8 / 3),
        ("y'' = |sin(pi t)|, y(0) = 0, y(2) = 0", -1 / math.pi),
    ],
)
def test_boundary_values(text, wanted):
    assert_close([solve_ode(text)(1)], [wanted])


@pytest.mark.parametrize(("narrowness", "at"), [(100, 501), (2, 10**6)])
def test_a_narrow_late_pulse_is_not_missed(narrowness, at):
    s = solve_ode(f"y' = e^(-({narrowness}(t - 500))^2), y(0) = 0")
    assert s(at) == pytest.approx(np.sqrt(np.pi) / narrowness)


def test_a_pulse_that_floats_cannot_resolve_is_refused():
    with pytest.raises(EquationError, match="steps in a convolution integral"):
        solve_ode("y' = e^(-(1000(t - 500))^2), y(0) = 0")(777)
