"""The matplotlib figure."""

import base64
import re
from importlib.resources import files

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.text import Text

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode
from expconv_nb.plots import bode, figure
from expconv_nb.plots.line_styles import COLOURS

pytestmark = pytest.mark.filterwarnings("error:Glyph", "error::RuntimeWarning")


def plotted(result, **options):
    return result.plot(Figure().add_subplot(), **options)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_it_draws_the_solution_and_its_modes():
    ax = plotted(solve_ode("y'' + 3y' + 2y = 0, y(0) = 1, y'(0) = 0"), until=3)
    (t, total), (_, slow), (_, fast) = (line.get_data() for line in ax.lines[:3])
    assert (t[0], t[-1]) == (0, 3)
    assert slow == pytest.approx(2 * np.exp(-t))
    assert fast == pytest.approx(-np.exp(-2 * t))
    assert total == pytest.approx(slow + fast)
    assert legend(ax) == ["$y(t)$", "$e^{-t}$", "$e^{-2t}$"]


def test_a_sequence_is_stems():
    ax = plotted(solve_diffeq("F_n = F_{n-1} + F_{n-2}, F_0 = 0, F_1 = 1"), until=6)
    stems = np.round(ax.collections[0].get_segments(), 9).tolist()
    assert stems == [[[n, 0], [n, value]] for n, value in enumerate([0, 1, 1, 2, 3, 5, 8])]


def test_a_complex_solution_has_both_parts():
    ax = plotted(solve_ode("y' = i y, y(0) = 1"))
    (t, real), (_, imaginary) = (line.get_data() for line in ax.lines[:2])
    assert real + 1j * imaginary == pytest.approx(np.exp(1j * t))


def test_a_general_solution_says_which_constants_were_drawn():
    ax = plotted(solve_ode("y' + y = 1"))
    t, values = ax.lines[0].get_data()
    assert values == pytest.approx(1 + float(ax.get_xlabel().split("=")[1]) * np.exp(-t))


def test_modes_that_cancel_do_not_flatten_their_sum():
    ax = plotted(solve_ode("(D+1)(D+1.0001)y = 0, y(0) = 1, y'(0) = 0"))
    assert 1 < ax.get_ylim()[1] < 2
    assert sum("off scale" in text for text in legend(ax)) == 2


def test_pyplot_is_left_as_it_was():
    solution = solve_ode("y' + y = 1, y(0) = 0")
    pyplot.close(pyplot.figure())  # which settles the backend
    settings, figures = dict(matplotlib.rcParams), pyplot.get_fignums()
    figure.bundle(solution._plotter().still(None))
    assert pyplot.get_fignums() == figures
    pyplot.close(solution.plot().figure)
    assert dict(matplotlib.rcParams) == settings


@pytest.mark.parametrize("until", [0, -1, float("nan"), float("inf"), "soon", 1j])
def test_a_bad_end_is_refused(until):
    with pytest.raises(EquationError, match="later number"):
        plotted(solve_ode("y' = y, y(0) = 1"), until=until)


@pytest.mark.parametrize(
    "make",
    [
        lambda: solve_ode("1e-19 v'' + 1e-10 v' + v = sin(3e9 t) + t, at rest"),
        lambda: solve_ode("theta_max' + theta_max = delta''(t - 1) + 1, theta_max(0) = -400000"),
        lambda: solve_ode("y^(9) + y' + y = 1, at rest"),
        lambda: solve_ode("y'' + y = sec(t)"),
        lambda: solve_ode("y' = y + step(t - 1000), y(0) = 1"),
        lambda: solve_ode("y' = 0, y(0) = 0"),
        lambda: solve_diffeq("a[n+1] = i b[n], b[n+1] = a[n]/2, a[0] = 1, b[0] = 0"),
        lambda: convolve("delta(t)", "delta(t - 1)"),
    ],
)
def test_awkward_problems_are_drawn_whole_and_in_silence(make, capfd, caplog, monkeypatch):
    used, blank, scene = [], figure._blank, make()._plotter().still(None)
    monkeypatch.setattr(figure, "_blank", lambda: used.append(blank()) or used[-1])
    figure.bundle(solve_ode("(D+1)(D+1.01)y = delta'(t-1) + delta''(t-2)")._plotter().still(None))
    data, _ = figure.bundle(scene)
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert not capfd.readouterr().err
    assert not caplog.records
    drawn = used[-1].figure.get_tightbbox()
    assert drawn.min.min() >= 0
    assert (drawn.max <= figure.SIZE).all()
    figure._axes.cache_clear()
    assert figure.bundle(scene)[0] == data, "the picture before it left a trace"


def test_a_figure_says_which_trial_values_were_drawn():
    ax = plotted(solve_ode("y' + k y = 0, y(0) = 1"))
    t, values = ax.lines[0].get_data()
    assert values == pytest.approx(np.exp(-float(ax.get_xlabel().split("=")[1]) * t))


def test_the_users_settings_neither_change_the_picture_nor_break_a_plot():
    solution = solve_ode("y'' + y = sin(2t), y(0) = 1, y'(0) = 0")
    plain = figure.bundle(solution._plotter().still(None))
    figure._axes.cache_clear()
    with matplotlib.rc_context({"text.usetex": True, "font.size": 22, "text.parse_math": False}):
        assert figure.bundle(solution._plotter().still(None)) == plain
        drawn = solution.plot().figure
        drawn.canvas.draw()
        pyplot.close(drawn)
        assert not any(text.get_usetex() for text in drawn.findobj(Text))
        assert matplotlib.rcParams["text.usetex"]


@pytest.mark.parametrize(
    ("solve", "text", "formula"),
    [
        (
            solve_ode,
            "y'' + 0.01y' + 4y = x(t - 1), x(t) = 1",
            lambda w: np.exp(-1j * w) / (4 - w**2 + 0.01j * w),
        ),
        (solve_diffeq, "y[n] = y[n-1]/2 + x[n], x[n] = 1", lambda w: 1 / (1 - np.exp(-1j * w) / 2)),
    ],
)
def test_a_bode_plot_has_the_gain_with_its_peak_and_the_phase(solve, text, formula):
    above, below = bode.plot(solve(text)._response.transfer, Figure().subplots(2))
    (w, gain), (_, phase) = (ax.lines[0].get_data() for ax in (above, below))
    assert 10 ** (gain / 20) * np.exp(1j * np.radians(phase)) == pytest.approx(formula(w), rel=1e-5)
    assert 10 ** (gain.max() / 20) == pytest.approx(np.abs(formula(np.linspace(0, 3, 30001))).max(), rel=0.01)


def test_the_figure_and_the_explorer_have_the_same_colours():
    light = (files("expconv_nb.explorer") / "static" / "theme.css").read_text().split("}")[0]
    assert dict(re.findall(r"--xc-((?:mode|part)-\d): (#\w+)", light)) == COLOURS
