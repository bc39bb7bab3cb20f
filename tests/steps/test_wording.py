"""Each idea is explained where it occurs, and only there."""

import dataclasses
import pickle
import re

import pytest

from expconv_nb import convolve, solve_diffeq, solve_ode

PLAIN = "y'' + 3y' + 2y = e^(-3t), y(0) = 1, y'(0) = 0"


def titles(result):
    return re.findall(r"^\*\*\d+\. (.*)\*\*$", str(result.steps()), re.MULTILINE)


def test_an_initial_value_problem_follows_the_paper():
    responses = ["Impulse response", "Zero-input response", "Zero-state response"]
    assert titles(solve_ode(PLAIN)) == ["Characteristic roots and modes", *responses, "Solution"]


def test_other_conditions_wait_for_the_zero_state_response():
    last = ["Zero-state response", "Zero-input response", "General solution"]
    assert titles(solve_ode("y'' + y = t, y(1) = 0"))[-3:] == last


@pytest.mark.parametrize(
    ("words", "solve", "text"),
    [
        ("**resonance**", solve_ode, "y'' + 4y = cos(2t), at rest"),
        ("**resonance**", solve_diffeq, "y[n] = 2y[n-1] + 2^n, at rest"),
        ("*confluent*", solve_ode, "y'' + 2y' + y = t, at rest"),
        ("Euler's formula", solve_ode, "y'' + y = sin(2t), y(0) = 1, y'(0) = 0"),
        ("A zero root", solve_ode, "y'' + y' = 1, at rest"),
        ("zero root is an impulse", solve_diffeq, "y(k+2) + y(k+1) = 1, y(0) = 1, y(1) = 0"),
        ("starts late", solve_ode, "y' + y = step(t - 1) - step(t - 2), at rest"),
        ("An impulse adds no roots", solve_ode, "y' + y = delta(t - 1), at rest"),
        ("that input at 2 delays", solve_ode, "y' + y = x(t) - x(t - 1), x(t) = step(t), at rest"),
        ("stays an integral", solve_ode, "y'' + y = tan(t), at rest"),
        ("stays a sum", solve_diffeq, "y[k+1] = y[k]/2 + 1/(k + 1), y[0] = 0"),
        ("stays an integral", lambda text: convolve("e^(-t)", text), "1/(t + 1)"),
        ("determinant", solve_ode, "x' = y, y' = -x, x(0) = 1, y(0) = 0"),
        ("This assumes", solve_ode, "y' + a y = 1, y(0) = 0"),
        ("acting already", solve_ode, "x' + y = 0, x = cos(t)"),
        ("leading coefficient", solve_ode, "2y' + y = 1, at rest"),
        ("no roots", solve_ode, "x' + y = t, x = sin(t)"),
    ],
)
def test_an_idea_is_explained_once_where_it_occurs(words, solve, text):
    assert str(solve(text).steps()).count(words) == 1
    assert words not in str(solve_ode(PLAIN).steps())


def test_resonance_gives_the_new_multiplicity():
    assert "multiplicity rises to 3" in str(solve_ode("y'' + 4y = t cos(2t), at rest").steps())


def test_a_pair_in_discrete_time_is_given_its_size_and_angle():
    markdown = str(solve_diffeq("y[n+2] = 2y[n+1] - 2y[n], y[0] = 1, y[1] = 0").steps())
    assert markdown.count(r"$1 \pm i$ have $\rho = \sqrt{2}$ and $\theta = \frac{\pi}{4}$") == 1


def test_new_names_avoid_the_problems_own():
    markdown = str(solve_ode("h' + r h = u, h(0) = 1").steps())
    assert r"h_{p} = f \ast w" in markdown
    assert r"\lambda + r = 0" in markdown


def test_one_unknown_of_a_system_is_worked_alone():
    system = solve_ode("x' = y, y' = -x, x(0) = 1, y(0) = 0")
    assert [title for title in titles(system["y"]) if "of" in title] == ["Zero-input response of $y$"]


@pytest.mark.parametrize(
    "text",
    [
        "(D + 1)^60 y = sin(t), at rest",
        "y^(20) + y' + y = 1, at rest",
        "y' + y = " + " + ".join(f"step(t - {n})" for n in range(1, 30)) + ", at rest",
    ],
)
def test_a_large_problem_is_abridged(text):
    assert len(str(solve_ode(text).steps())) < 25_000


def test_steps_are_immutable_markdown():
    steps = solve_ode(PLAIN).steps()
    assert steps._repr_markdown_() == str(steps) == str(pickle.loads(pickle.dumps(steps)))
    with pytest.raises(dataclasses.FrozenInstanceError):
        steps.title = "changed"
