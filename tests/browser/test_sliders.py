"""Sliders in real JupyterLab. What is drawn is compared with a fresh solve, or with a formula."""

from contextlib import contextmanager

import numpy as np
import pytest
from browser.screen import eventually

from expconv_nb import solve_diffeq, solve_ode

pytestmark = pytest.mark.browser

ODE = "y''' + 7y'' + 20y' + 24y = sin(2t)\ny(0) = {}, y'(0) = 1, y''(0) = -3"
RECURRENCE = "y(k+2) - y(k+1) + 0.5y(k) = 1\ny(0) = {}, y(1) = -3"
DAMPED = "y'' + c y' + y = 0\ny(0) = 1, y'(0) = 0\nc = {} in [0, 4]"
BOTH = pytest.mark.parametrize(
    ("magic", "solve", "text"),
    [("ode", solve_ode, ODE), ("diffeq", solve_diffeq, RECURRENCE)],
    ids=["ode", "diffeq"],
)


@contextmanager
def gate(folder):
    """A line of Python that keeps the kernel waiting until this block ends."""
    (path := folder / "gate").touch()
    try:
        yield f"while os.path.exists({str(path)!r}): time.sleep(0.02)"
    finally:
        path.unlink()


@BOTH
def test_a_drag_redraws_the_curve_and_the_system(show, magic, solve, text):
    screen = show(f"%%{magic}\n{text.format(-0.5)}")
    assert screen.value("y(0)") == -0.5
    screen.draws(solve(text.format(-0.5)), discrete=magic == "diffeq")
    value = screen.drag("y(0)", 0.85)
    screen.draws(solve(text.format(value)), discrete=magic == "diffeq")
    matrix, weights, right = screen.system()
    assert right[0] == value
    assert matrix @ weights == pytest.approx(right, abs=0.02)


@BOTH
def test_a_drag_needs_no_kernel(notebook, show, tmp_path, magic, solve, text):
    screen = show(f"%%{magic}\n{text.format(-0.5)}")
    busy = tmp_path / "busy"
    notebook.start(
        f"import pathlib, time\nbusy = pathlib.Path({str(busy)!r})\nbusy.touch()\n"
        "while busy.exists(): time.sleep(0.02)"
    )
    try:
        eventually(lambda: np.testing.assert_(busy.exists()))
        formula, end = screen.text(".xc-formula"), screen.points()[0][-1]
        for share in (0.9, 0.05):
            value = screen.drag("y(0)", share)
            screen.draws(solve(text.format(value)), discrete=magic == "diffeq")
            assert screen.system()[2][0] == value
            assert screen.text(".xc-formula") != formula
        screen.type("y(0)", 1.234)
        screen.draws(solve(text.format(1.234)), discrete=magic == "diffeq")
    finally:
        busy.unlink(missing_ok=True)
    screen.press("Longer time range")  # answered only after all that the kernel had waiting
    eventually(lambda: np.testing.assert_array_less(1.5 * end, screen.points()[0][-1]))
    screen.draws(solve(text.format(1.234)), discrete=magic == "diffeq")


def test_a_typed_number_reaches_the_kernel_and_reset_undoes_it(notebook, show):
    screen = show('from expconv_nb import solve_ode\ne = solve_ode("y\' + y = 0, y(0) = 1/3").explore()\ne')

    def solution_is(text):
        eventually(lambda: np.testing.assert_equal(notebook.execute(expression="str(e.solution)"), text))

    screen.says(".xc-formula", "0.3333e−t")
    solution_is("1/3 e^(-t)")
    screen.type("y(0)", -250.5)  # far past the slider's end
    screen.says(".xc-formula", "−250.5e−t")
    solution_is("-501/2 e^(-t)")
    assert screen.value("y(0)") == -250.5
    screen.press("Reset")
    screen.draws(lambda t: np.exp(-t) / 3)
    solution_is("1/3 e^(-t)")


def test_the_total_survives_close_roots(show):
    screen = show("%%ode\n(D+1)(D+1+1e-15)y = 0\ny(0) = 1, y'(0) = 0")
    slope = screen.drag("y′(0)", 0.9)
    screen.draws(lambda t: (1 + (1 + slope) * t) * np.exp(-t))


def test_a_general_solution_has_sliders(show):
    screen = show("%%ode\ny'' + y = 0")
    first, second = screen.drag("C₁", 0.1), screen.value("C₂")
    assert second != 0
    screen.draws(lambda t: first * np.cos(t) + second * np.sin(t))


def test_a_damping_passes_its_critical_value(show):
    screen = show(f"%%ode\n{DAMPED.format(0.5)}")
    screen.grab("c")
    screen.move("c", 0.475)
    screen.says(".xc-why", "coefficients must grow")
    screen.move("c", 0.5)
    screen.says(".xc-why", "confluent")
    screen.draws(lambda t: (1 + t) * np.exp(-t))
    assert screen.text(".xc-root") == "×2"
    assert screen.system()[0].tolist() == [[1, 0], [-1, 1]]
    screen.move("c", 0.75)
    screen.page.mouse.up()
    screen.draws(solve_ode(DAMPED.format(3)))
    assert screen.find(".xc-root").count() == 2
    eventually(lambda: np.testing.assert_equal(screen.value("c"), 3))


def test_the_open_view_follows_a_parameter_and_the_others_catch_up(show):
    screen = show(f"%%ode\n{DAMPED.format(0.5)}")
    buttons = screen.text(".xc-tabs, .xc-about .xc-switch")
    screen.press("Impulse")
    screen.grab("c")
    screen.move("c", 0.5)
    screen.draws(lambda t: t * np.exp(-t))
    assert screen.text(".xc-tabs, .xc-about .xc-switch") == buttons
    assert screen.system()[1].tolist() == [0, 1]
    screen.page.mouse.up()
    screen.press("Step")
    screen.draws(lambda t: 1 - (1 + t) * np.exp(-t))


def test_the_axes_hold_still_during_a_drag_and_refit_after_it(show):
    screen = show(f"%%ode\n{DAMPED.format(0.2)}")
    ticks = screen.text(".xc-plots .xc-tick-x"), screen.text(".xc-plots .xc-tick-y")
    screen.grab("c")
    screen.move("c", 0.5)
    screen.draws(lambda t: (1 + t) * np.exp(-t))
    assert (screen.text(".xc-plots .xc-tick-x"), screen.text(".xc-plots .xc-tick-y")) == ticks
    screen.page.mouse.up()
    eventually(lambda: np.testing.assert_array_less(screen.points()[0], 12))


def test_stale_values_of_a_parameter_are_dropped(notebook, show, tmp_path):
    with gate(tmp_path) as wait:
        screen = show(
            "import os, time\nfrom expconv_nb import solve_ode\n"
            f"e, seen = solve_ode({DAMPED.format(0)!r}).explore(), []\n"
            "def slow(change):\n"
            "    seen.append(change.new)\n"
            f"    {wait}\n"
            "e.sliders['c'].observe(slow, 'value')\ne"
        )
        screen.grab("c")
        screen.move("c", 0.75, steps=30)
        screen.page.mouse.up()
    screen.draws(solve_ode(DAMPED.format(3)))
    assert len(notebook.execute(expression="seen")) <= 3


def test_a_parameters_heartbeat_does_not_pile_up_in_a_busy_kernel(notebook, show, tmp_path):
    with gate(tmp_path) as wait:
        screen = show(
            "import os, time\nfrom expconv_nb import solve_ode\n"
            f"e, heard = solve_ode({DAMPED.format(0)!r}).explore(), []\n"
            "e.widget.children[-1].on_msg(lambda _, content, buffers: heard.append(content['request']))\ne"
        )
        notebook.start(wait)
        screen.drag("y(0)", 0.1)
        screen.grab("c")
        screen.move("c", 0.75, steps=60)
        screen.page.mouse.up()
        screen.page.wait_for_timeout(200)
    assert 1 <= notebook.execute(expression="heard").count("nothing") <= 4


def test_a_value_with_no_solution_shows_a_message_and_the_next_recovers(show):
    screen = show("%%ode\ny'' = 0\ny(0) = 1, y(1) + a y'(0) = 3\na = 1 in [-2, 2]")
    screen.type("a", -1)
    screen.says(".xc-message", "no solution")
    screen.type("a", 0)
    screen.draws(lambda t: 1 + 2 * t)
    assert screen.find(".xc-message").count() == 0


def test_a_condition_keeps_its_slider_when_a_parameter_moves_its_point(show):
    screen = show("%%ode\ny'' = 0\ny(0) = 0, y(L) = 1\nL = 2")
    screen.type("L", 4)
    screen.draws(lambda t: t / 4)
    end = screen.drag("y(4)", 0.1)
    screen.draws(lambda t: end * t / 4)


def test_running_a_cell_again_frees_its_widgets(notebook, show):
    count = "len(__import__('ipywidgets').widgets.widget._instances)"
    notebook.run("None")
    before = notebook.execute(expression=count)
    show(f"%%ode\n{DAMPED.format(1)}")
    once = notebook.execute(expression=count)
    notebook.run(f"%%ode\n{DAMPED.format(1)}")
    assert notebook.execute(expression=count) == once > before
    notebook.run("None")
    assert notebook.execute(expression=count) <= before
