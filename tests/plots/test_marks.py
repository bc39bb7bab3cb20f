"""The answers to questions, marked on a figure."""

import itertools
import math

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

from expconv_nb import convolve, solve_diffeq, solve_ode
from expconv_nb.plots.line_styles import ANSWER

pytestmark = pytest.mark.filterwarnings("error:Glyph", "error::RuntimeWarning")

SPRING = "y'' + 2y' + 5y = 5, at rest"
PEAK = math.pi / 2, 1 + math.exp(-math.pi / 2)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def plotted(result, **options):
    return result.plot(Figure().add_subplot(), **options)


def dots(ax):
    marked = (line for line in ax.lines if line.get_color() == ANSWER and line.get_marker() == "o")
    return [tuple(line.get_xydata()[0]) for line in marked]


@pytest.mark.parametrize(
    ("solve", "text", "point", "label"),
    [
        (solve_ode, f"{SPRING}\nfind: overshoot", PEAK, "overshoot 20.79%"),
        (solve_ode, "H(s) = 5/(s^2 + 2s + 5)\nfind: peak time", PEAK, "peak time 1.571"),
        (solve_ode, "y'' + 2y' + 5y = 0\nfind: peak time", (PEAK[0], PEAK[1] / 5), "peak time 1.571"),
        (solve_ode, "y' = -y, y(0) = 2\nfind: t when y = 1", (math.log(2), 1), "y = 1 at t ≈ 0.6931"),
        (solve_ode, "y' = 1, y(0) = 0\nfind: y(300)", (300, 300), "y(300) = 300"),
        (
            solve_ode,
            "x' = -x, y' = x - 2y, x(0) = 1, y(0) = 0\nfind: max y",
            (math.log(2), 0.25),
            "max y = 0.25",
        ),
        (solve_ode, "x' = -x + f(t), y' = x - y\nfind: y(1)", (1, 1 - 2 / math.e), "y(1) ≈ 0.2642"),
        (solve_diffeq, "a_n = 2a_{n-1}, a_0 = -1\nfind: a_15", (15, -32768), "a₁₅ = −32768"),
        (convolve, "e^(-t)\ne^(-t)\nfind: max y", (1, 1 / math.e), "max y ≈ 0.3679"),
    ],
)
def test_an_answer_is_a_labelled_point_of_its_curve(solve, text, point, label):
    ax = plotted(solve(text))
    assert dots(ax) == [pytest.approx(point)]
    assert [note.get_text() for note in ax.texts] == [label]
    heights = [np.interp(point[0], *line.get_data()) for line in ax.lines if len(line.get_xdata()) > 2]
    assert pytest.approx(point[1], rel=1e-3) in heights


def test_the_curve_stays_in_the_band_from_its_mark_on():
    ax = plotted(solve_ode(f"{SPRING}\nfind: settling time 5%"))
    band, ((time, _),) = ax.collections[-1].get_paths()[0].vertices[:, 1], dots(ax)
    assert (band.min(), band.max()) == pytest.approx((0.95, 1.05))
    t, y = ax.lines[0].get_data()
    assert t[np.abs(y - 1) > 0.05].max() == pytest.approx(time, abs=t[1])


def test_the_gain_has_its_resonance_and_bandwidth():
    figure = solve_ode("H(s) = 1/(s^2 + s + 1)\nfind: resonance, bandwidth").plot().figure
    (gain,) = (ax for ax in figure.axes if dots(ax))
    peak, edge = dots(gain)
    assert peak == pytest.approx((math.sqrt(1 / 2), 10 * math.log10(4 / 3)))
    assert edge == pytest.approx((math.sqrt((1 + math.sqrt(5)) / 2), 10 * math.log10(1 / 2)))


def test_the_range_grows_to_hold_a_mark_within_reason():
    decay = "y' = -y, y(0) = 1"
    usual = plotted(solve_ode(decay)).get_xlim()
    assert usual[1] < 12 < plotted(solve_ode(f"{decay}\nfind: y(12)")).get_xlim()[1]
    assert plotted(solve_ode(f"{decay}\nfind: y(500)")).get_xlim() == usual
    cut = plotted(solve_ode(f"{decay}\nfind: y(1), y(12)"), until=3)
    assert (cut.lines[0].get_xdata()[-1], [time for time, _ in dots(cut)]) == (3, [1])


@pytest.mark.parametrize(
    "text",
    [
        "y' = -k y, y(0) = 1\nfind: y(1), limit",
        "y' = -y\nfind: y(1)",
        "y' = -y, y(0) = 1\nfind: y', max y', t when y = 2",
        "y' = i y, y(0) = 1\nfind: y(pi)",
    ],
)
def test_an_answer_that_is_no_point_of_the_curve_has_no_mark(text):
    ax = plotted(solve_ode(text))
    assert (dots(ax), list(ax.texts)) == ([], [])


def test_a_part_of_the_solution_has_none_of_its_marks():
    assert not dots(plotted(solve_ode(f"{SPRING}\nfind: overshoot").impulse_response))


def test_crowded_labels_keep_apart_and_inside():
    ax = solve_ode(
        f"{SPRING}\nfind: overshoot, peak time, max y, rise time, settling time, y(0), limit"
    ).plot()
    ax.figure.draw_without_rendering()
    boxes = [note.get_window_extent() for note in ax.texts]
    assert len(boxes) == 8
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(ax.bbox.padded(2).contains(*corner) for box in boxes for corner in box.corners())
