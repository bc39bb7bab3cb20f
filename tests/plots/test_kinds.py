"""Unspecified inputs, periodic ones, two-sided convolutions, memories and limits, as they are drawn."""

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from plots.test_scenes import drawn, scene_of, view_of
from scipy import signal

from expconv_nb import convolve, solve_diffeq, solve_ode
from expconv_nb.plots.styled_text import spelled


def test_an_unspecified_input_gives_the_responses_to_an_impulse_a_step_and_the_conditions():
    view = view_of(scene_of(solve_ode("y'' + y' + 2y = x' + 3x, y(0) = 1, y'(0) = 0")), "Responses")
    times, system = np.linspace(0, view.axis.times[-1], 501), ([1, 3], [1, 1, 2])
    assert times == pytest.approx(view.axis.times)
    moved = signal.impulse(([2, 2 + 5], [1, 1, 2]), T=times)  # from y(0) = 2 and y'(0) = 5
    for panel, (_, wanted) in enumerate(
        [signal.impulse(system, T=times), signal.step(system, T=times), moved]
    ):
        assert drawn(view, 1, 5, panel=panel)[0] == pytest.approx(wanted, abs=1e-9)


def test_the_rest_of_the_right_side_stays_when_the_unspecified_input_is_zero():
    view = view_of(scene_of(solve_diffeq("y[n] = y[n-1]/2 + x[n] + 1, y[3] = 0")), "Zero input")
    assert drawn(view, 0)[0] == pytest.approx(2 - 2 * 0.5 ** (view.axis.times - 3))
    assert spelled(view.panels[0].label).startswith("y[n]|")


def test_the_figure_of_a_transfer_function_has_its_responses_poles_and_zeros():
    figure = solve_diffeq("H(z) = (1 + z^-1)/(1 - 0.5z^-1)").plot().figure
    pyplot.close(figure)
    lines = {ax.get_title().split()[0].strip(","): ax.lines for ax in figure.axes}
    for name, wave in (("impulse", signal.unit_impulse), ("step", np.ones)):
        values = lines[name][0].get_ydata()
        assert values == pytest.approx(signal.lfilter([1, 1], [1, -0.5], wave(len(values))))
    frequencies, gain = (part[:-1] for part in lines["gain"][0].get_data())
    assert 10 ** (gain / 20) == pytest.approx(abs(signal.freqz([1, 1], [1, -0.5], frequencies)[1]))
    assert [(line.get_marker(), *line.get_xdata()) for line in lines["poles"][:2]] == [("x", 0.5), ("o", -1)]


def test_on_given_axes_the_responses_share_them():
    ax = solve_ode("H(s) = 1/(s + 1)").plot(Figure().add_subplot())
    (times, impulse), (_, step) = (line.get_data() for line in ax.lines[:2])
    assert (impulse, step) == (pytest.approx(np.exp(-times)), pytest.approx(1 - np.exp(-times)))


@pytest.mark.parametrize(("typed", "period"), [("3", 3), ("0.1", 0.1), ("pi/3", np.pi / 3)])
def test_each_impulse_of_a_train_is_an_arrow_and_a_jump(typed, period):
    text = f"y' + y = x(t), y(0) = 0, x(t) = 2delta(t), x(t + {typed}) = x(t)"
    view = view_of(scene_of(solve_ode(text)), "Input")
    times, (values,) = view.axis.times, drawn(view, 0, panel=1)
    instants = period * np.arange(int(times[-1] / period + 1e-9) + 1)
    assert len(instants) > 3
    assert [
        spot.time for spot in view.panels[0].traces[0].impulses if spot.time <= times[-1]
    ] == pytest.approx(instants)
    twice = np.flatnonzero(np.diff(times) == 0)
    assert times[twice] == pytest.approx(instants[1:])
    assert np.diff(values)[twice] == pytest.approx(2)


def test_a_periodic_part_is_a_mode_and_the_steady_state():
    scene = scene_of(solve_ode("y' + y = square(pi t), y(0) = 0"))
    total, decaying, repeating = drawn(view := view_of(scene), 0)
    assert decaying + repeating == pytest.approx(total)
    assert decaying == pytest.approx(np.tanh(0.5) * np.exp(-view.axis.times))
    assert set(range(7)) <= set(view.axis.times)  # its corners
    assert drawn(view_of(scene, "Transient + steady"), 0)[2] == pytest.approx(repeating)
    assert not any(root.driven for root in scene.roots)


def test_too_many_periods_are_said_to_be():
    ax = solve_ode("y' + y = square(t), y(0) = 0").plot(Figure().add_subplot(), until=1e5)
    assert "too many periods" in ax.get_xlabel()


@pytest.mark.parametrize(
    ("signals", "wanted"),
    [
        (("e^(2t) u(-t)", "u(t - 3)"), lambda t: np.exp(2 * np.minimum(t - 3, 0)) / 2),
        (("e^(-|t|)", "e^(-|t|)"), lambda t: (1 + abs(t)) * np.exp(-abs(t))),
        (("e^t u(-t)", "e^(2t) u(-t)"), lambda t: (t < 0) * (np.exp(t) - np.exp(2 * t))),
        (("3^n u[-n]", "u[n]"), lambda n: 1.5 * 3.0 ** np.minimum(n, 0)),
    ],
)
def test_a_two_sided_convolution_reaches_back(signals, wanted):
    scene = scene_of(convolve(*signals))
    total, *modes = drawn(view := view_of(scene))
    assert total == pytest.approx(wanted(view.axis.probes))
    assert np.sum(modes, axis=0) == pytest.approx(total)
    assert 0 < total[0] < 0.05 * total.max()

    flip = view_of(scene, "Flip and slide")
    (held, flipped), times, (left, right) = drawn(flip), flip.axis.times, flip.window
    assert times[0] <= left - right < right - left <= times[-1]
    places = np.arange(left, right, step := 1 if scene.discrete else 1e-3)
    for time in (-1, 2):
        area = step * np.interp(places, times, held) @ np.interp(time - places, times, flipped)
        assert area == pytest.approx(wanted(time), abs=0.01)


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (solve_ode, "y' + y + 6 integral(y(s), s, 0, t) = 4, y(0) = {}"),
        (solve_ode, "y' = integral(e^(-(t - s)) y(s), s, 0, t) - 2y, y(0) = {}"),
        (solve_ode, "y'' - y' - 12y = 12, y(0) = {}, y(∞) = -1"),
        (solve_ode, "y'' + y = |sin t|, y(0) = {}, y'(0) = 0"),
        (solve_diffeq, r"a_n = 1 + \sum_{{k=0}}^{{n-1}} a_k, a_0 = {}"),
        (solve_diffeq, "p_k = 0.6 p_{{k+1}} + 0.4 p_{{k-1}}, p_0 = {}, p_∞ = 0"),
    ],
)
def test_a_moved_condition_and_the_frequency_response_are_this_problems(solve, text):
    scene, moved = scene_of(solve(text.format(1))), solve(text.format(3))
    view = view_of(scene)
    assert drawn(view, *[2, 0][: len(scene.sliders)])[0] == pytest.approx(moved(view.axis.probes))
    transfer = scene.unknowns[0].transfer
    z = np.exp(0.7j) if scene.discrete else 0.7j
    (top,), (delay,) = transfer.numerators, transfer.delays
    below = np.prod([(z - complex(root.re, root.im)) ** root.own for root in scene.roots])
    ours = np.polyval(top[::-1], z) * np.exp(0.7j * (scene.discrete - delay)) / below
    assert ours == pytest.approx(moved.transfer.frequency_response(0.7))


def test_a_portrait_with_a_memory_has_no_field():
    scene = scene_of(solve_ode("y' + y + 6 integral(y(s), s, 0, t) = 0, y(0) = 1"))
    assert view_of(scene, "Phase plane").flow is None


def test_a_mode_that_a_limit_leaves_out_does_not_cut_the_range_short():
    view = view_of(scene_of(solve_ode("y'' - 99y' - 100y = 0, y(0) = 1, y(∞) = 0")))
    assert drawn(view, 0)[0][-1] < 0.02
