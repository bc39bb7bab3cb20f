"""The data behind the plots, against formulas, iteration and fresh solves."""

import math

import numpy as np
import pytest

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode


def scene_of(result):
    plotter = result._plotter().in_numbers()
    return plotter.scene(plotter.spans())


def view_of(scene, name="Modes", unknown=0):
    return next(view for view in scene.unknowns[unknown].views if view.name == name)


def drawn(view, *changes, panel=0):
    weights = np.array([1, *changes], float)
    return [trace.values(weights, len(view.axis.times)) for trace in view.panels[panel].traces]


def entries(column, order):
    return [math.comb(i, column.index) * column.root ** max(i - column.index, 0) for i in range(order)]


MOVED = [
    (solve_ode, "y'' + 2y' + 5y = sin(t) + step(t-2), y(0) = {}, y'(0) = {}"),
    (solve_ode, "(D+1)^2 y = e^(-t), y(1) = {}, y'(1) = {}"),
    (solve_ode, "y'' + y = t, y(0) = {}, y(2) = {}"),
    (solve_ode, "y''' + y' + y = 0, y(0) = {}, y'(0) = {}, y''(0) = 1"),
    (solve_ode, "x' = -x + 2y, y' = -2x - y + 1, x(0) = {}, y(0) = {}"),
    (solve_diffeq, "y[n] - y[n-1] + 0.5y[n-2] = 1, y[0] = {}, y[1] = {}"),
    (solve_diffeq, "y[n+2] - y[n+1] + y[n]/4 = delta[n-3], y[0] = {}, y[1] = {}"),
]


@pytest.mark.parametrize(("solve", "text"), MOVED)
def test_moving_the_conditions_gives_the_picture_of_a_fresh_solve(solve, text):
    scene, moved = scene_of(solve(text.format(1, 2))), solve(text.format(-2, 2.5))
    moved = moved[moved.unknowns[0]]
    changes = [-3, 0.5, 0][: len(scene.sliders)]
    total, *modes = drawn(view := view_of(scene), *changes)
    assert total == pytest.approx(moved(view.axis.probes), abs=1e-9)
    assert np.sum(modes, axis=0) == pytest.approx(total, abs=1e-9)

    system = next(system for system in scene.unknowns[0].systems if system.name == "zero_input")
    exact, weights = moved.vandermonde["zero_input"], np.array([1, *changes])
    ours = [[*entries(column, len(system.rows)), column.coefficient @ weights] for column in system.columns]
    theirs = np.array(exact.matrix.col_join(exact.coefficients.T).T.evalf(), complex)
    assert len(ours) == len(theirs)
    assert all(any(np.allclose(column, other, atol=1e-9) for other in ours) for column in theirs)
    right = [row @ weights for row in system.rows]
    assert right == pytest.approx(list(map(complex, exact.rhs)), abs=1e-9)


def test_the_parts_of_each_split_sum_to_the_solution():
    scene = scene_of(solve_ode("y' + y = 1, y(0) = 3"))
    for name, decaying in [("Zero input + state", 4), ("Transient + steady", 3)]:
        total, first, second = drawn(view := view_of(scene, name), 1)
        assert first == pytest.approx(decaying * np.exp(-view.axis.times))
        assert first + second == pytest.approx(total)


def test_a_jump_is_sampled_on_both_sides():
    view = view_of(scene_of(solve_ode("y' + y = delta(t - 1/3), y(0) = 0")))
    assert drawn(view, 0)[0][view.axis.times == 1 / 3] == pytest.approx([0, 1])


def test_a_convolution_is_shown_under_its_signals():
    view = view_of(scene_of(convolve("e^(-t)", "1")), "Flip and slide")
    decay = np.exp(-view.axis.times)
    assert np.array(drawn(view)) == pytest.approx(np.array([decay, decay**0]))
    assert drawn(view, panel=1)[0] == pytest.approx(1 - decay)


@pytest.mark.parametrize(
    ("solve", "text", "least", "most"),
    [
        (solve_ode, "1e-8 y' + y = 1, y(0) = 0", 3e-8, 1e-7),
        (solve_ode, "y' + y = step(t - 40), y(0) = 1", 44, 70),
        (solve_ode, "y' = 3y, y(0) = 1", 0.5, 2),
        (solve_ode, "y'' + 1001y' + 1000y = 0, y(0) = 1, y'(0) = 0", 3, 10),
        (solve_ode, "y'' + 100y = cos(11t), at rest", 2 * np.pi, 20),
        (solve_ode, "y'' = 1, y(0) = 0, y(7) = 0", 7, 7),
        (solve_ode, "y'' + y = tan(t), at rest", 1.4, 1.57),
        (solve_diffeq, "B[n+1] = 1.005 B[n] - 1798.65, B[0] = 300000", 360, 500),
        (solve_diffeq, "y[n] - 0.5y[n-1] = cos(pi n/8), at rest", 32, 80),
    ],
)
def test_the_time_range_suits_the_problem(solve, text, least, most):
    assert least <= view_of(scene_of(solve(text))).axis.times[-1] <= most


@pytest.mark.parametrize(
    "text",
    [
        "(D^2 + 10000)(D + 1)y = 0, y(0) = 1, y'(0) = 50, y''(0) = 0",
        "(D+1)(D+5000)y = 0, y(0) = 0, y'(0) = 1",
    ],
)
def test_lines_between_the_samples_stay_close_to_the_solution(text):
    solution = solve_ode(text)
    times = view_of(scene_of(solution)).axis.times
    values, middles = solution(times), solution((times[1:] + times[:-1]) / 2)
    assert np.abs((values[1:] + values[:-1]) / 2 - middles).max() < 0.01 * np.abs(values).max()


def test_roots_carry_their_multiplicities_and_their_origin():
    roots = scene_of(solve_ode("(D+1)^2 y = e^(-t) + sin(2t), at rest")).roots
    assert {(complex(r.re, r.im), r.own, r.driven) for r in roots} == {(-1, 2, 1), (2j, 0, 1), (-2j, 0, 1)}


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (solve_ode, "m y'' + c y' + k y = F cos(w t), y(0) = A, y'(0) = 0"),
        (solve_ode, "y' + y = step(t - T), y(0) = 0"),
        (solve_diffeq, "y[n] = a y[n-1] + delta[n - N], y[-1] = 0"),
        (convolve, "e^(-a t)\ne^(-b t)"),
    ],
)
def test_symbols_are_drawn_with_the_trial_values_that_the_sliders_show(solve, text):
    plotter = solve(text)._plotter().in_numbers()
    assert {slider.kind for slider in plotter.parameter_sliders} == {"trial"}
    fresh = solve(text, params={slider.name: slider.value for slider in plotter.parameter_sliders})
    view = view_of(scene := plotter.scene(plotter.spans()))
    assert drawn(view, *[0] * len(scene.sliders))[0] == pytest.approx(fresh(view.axis.probes), abs=1e-9)


def test_a_lone_signal_with_symbols_says_that_it_needs_numbers():
    with pytest.raises(EquationError, match="k, m"):
        scene_of(solve_ode("m y'' + k y = 0").impulse_response)


def test_the_zeros_are_those_left_after_cancelling():
    transfer = scene_of(solve_ode("y'' + 3y' + 2y = x'' + 4x' + 3x, x(t) = 1, at rest")).unknowns[0].transfer
    assert transfer.zeros == ((-3, 1),)


def test_a_constant_starts_where_its_mode_can_be_seen():
    scene = scene_of(solve_ode("y'' + y' - 6y = 1000"))
    _, *modes = drawn(view_of(scene), *(slider.value for slider in scene.sliders))
    heights = np.abs(modes).max(axis=1)
    assert heights.max() < 10 * heights.min()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("y' = 1e400 y, y(0) = 1", "1e300"),
        ("y' = -y, y(1e20) = 1", "floating point"),
    ],
)
def test_what_cannot_be_drawn_says_why(text, words):
    with pytest.raises(EquationError, match=words):
        scene_of(solve_ode(text))
