"""The picture in real JupyterLab: its views, its links, and its fit."""

import numpy as np
import pytest
from browser.screen import eventually

from expconv_nb import solve_ode, transform

pytestmark = pytest.mark.browser

FORCED = "y'' + 3y' + 2y = cos(t)\ny(0) = 1, y'(0) = 0"


def test_each_view_draws_its_signals(show):
    screen, solution = show(f"%%ode\n{FORCED}"), solve_ode(FORCED)
    screen.draws(lambda t: 1.5 * np.exp(-t), line="mode-0-0")
    screen.press("Zero input + state")
    screen.draws(lambda t: 2 * np.exp(-t) - np.exp(-2 * t), line="zero input")
    screen.draws(solution.zero_state, line="zero state")
    screen.press("Transient + steady")
    screen.draws(lambda t: (np.cos(t) + 3 * np.sin(t)) / 10, line="steady state")
    screen.press("Step")
    screen.draws(solution.step_response)
    assert screen.system()[2].tolist() == [0, 1]
    screen.press("Input")
    screen.draws(np.cos, line="input")
    matrix, weights, right = screen.system()
    assert len(right) == 4
    assert matrix @ weights == pytest.approx(right, abs=1e-3)


def test_the_phase_plane_of_an_oscillator_is_an_ellipse(show):
    screen = show("%%ode\ny'' + 4y = 0\ny(0) = 1, y'(0) = 0")
    screen.press("Phase plane")
    position, velocity, _ = screen.points()
    assert position**2 + velocity**2 / 4 == pytest.approx(1, abs=0.01)


def test_a_system_lets_one_pick_the_unknown(show):
    screen = show("%%ode\nx' = y\ny' = -x\nx(0) = 0, y(0) = 1")
    screen.draws(np.sin)
    screen.press("y")
    screen.draws(np.cos)


def test_a_complex_solution_shows_both_parts(show):
    screen = show("%%ode\ny' = i y\ny(0) = 1")
    screen.draws(np.cos, panel=0)
    screen.draws(np.sin, panel=1)


def test_a_jump_is_a_gap_and_an_impulse_an_arrow(show):
    screen = show("%%ode\ny' + y = 3delta'(t - 1)\ny(0) = 0")
    assert screen.text(".xc-impulse") == "3δ"
    assert screen.find(".xc-main .xc-line").first.get_attribute("d").count("M") == 2


def test_pointing_at_a_mode_lights_it_everywhere_in_one_colour(show):
    screen = show(f"%%ode\n{FORCED}")
    screen.press("V·A = B")
    screen.find(".xc-grip[data-line='mode-1-0']").hover()
    screen.says(".xc-term.xc-lit", "e−2t")
    for part in ("curve", "entry", "root", "term", "column", "coefficient"):
        assert screen.find(f".xc-{part}.xc-lit").count() == 1
    colours = "(all) => all.map((part) => getComputedStyle(part).getPropertyValue('--xc-line'))"
    assert len(set(screen.find(".xc-lit").evaluate_all(colours))) == 1


def test_the_keyboard_works_sliders_legend_and_crosshair(show):
    screen = show("%%ode\ny'' + 3y' + 2y = 0\ny(0) = 1, y'(0) = -1")
    screen.handle("y(0)").press("ArrowRight")
    eventually(lambda: np.testing.assert_array_less(1, screen.value("y(0)")))
    start = screen.value("y(0)")
    screen.find(".xc-entry[data-line='mode-0-0']").press("Enter")
    screen.find(".xc-curve[data-line='mode-0-0']").wait_for(state="detached")
    for _ in range(5):
        screen.find(".xc-plots").press("ArrowRight")
    time, total, _ = screen.numbers(".xc-readout b").real
    assert time > 0
    assert total == pytest.approx((2 * start - 1) * np.exp(-time) + (1 - start) * np.exp(-2 * time), 1e-4)


@pytest.mark.parametrize("width", [1200, 520])
def test_order_twenty_fits_the_notebook(notebook, show, width):
    size = notebook.page.viewport_size
    notebook.page.set_viewport_size({**size, "width": width})
    try:
        screen = show("%%ode\n(D^2 + 2D + 2)^10 y = 0\nat rest")
        screen.press("V·A = B")
        assert screen.find(".xc-column").count() == 20
        spill = "(frame) => frame.scrollWidth - frame.clientWidth"
        eventually(lambda: np.testing.assert_equal(screen.frame.evaluate(spill), 0))
        assert screen.frame.bounding_box()["height"] < (1000 if width > 1000 else 1400)
    finally:
        notebook.page.set_viewport_size(size)


def test_a_usual_problem_takes_half_of_a_laptops_screen(notebook, show):
    screen = show("%%ode\ny'' + c y' + 4y = cos(w t)\ny(0) = 1, y'(0) = 0\nc = 0.5, w = 1")
    for view in ("Modes", "Frequency", "Input", "Phase plane"):
        screen.press(view)
        assert screen.frame.bounding_box()["height"] < 768 / 2


@pytest.mark.parametrize("size", [9000, 10_000, 90_000])
def test_no_tick_of_large_roots_is_clipped(saved, size):
    screen = saved(solve_ode(f"y'' + {size}^2 y = 0, y(0) = 1, y'(0) = 0"))
    edge = screen.find(".xc-roots .xc-plot > svg").bounding_box()["x"]
    ticks = screen.find(".xc-roots .xc-tick-y text").all()
    assert any(tick.text_content().startswith("−") for tick in ticks)
    assert all(tick.bounding_box()["x"] >= edge for tick in ticks)


def test_the_picture_follows_the_theme(notebook, show):
    screen = show(f"%%ode\n{FORCED}")
    ink = "(line) => Number(getComputedStyle(line).stroke.match(/\\d+/)[0])"
    line = screen.find(".xc-curve.xc-main .xc-line")
    assert line.evaluate(ink) < 60
    notebook.set_theme("JupyterLab Dark")
    try:
        assert line.evaluate(ink) > 200
    finally:
        notebook.set_theme("JupyterLab Light")


@pytest.mark.parametrize("text", ["z/((z - 1/2)(z - 2)), stable", "1/((s + 1)(s - 2)), stable"])
def test_a_region_of_convergence_reaches_to_its_outer_pole(saved, text):
    screen = saved(transform(text))
    region = screen.find(".xc-plot path.xc-region").bounding_box()
    poles = [pole.bounding_box() for pole in screen.find(".xc-root .xc-halo").all()]
    outer = max(pole["x"] + pole["width"] / 2 for pole in poles)
    assert region["x"] + region["width"] == pytest.approx(outer, abs=3)
