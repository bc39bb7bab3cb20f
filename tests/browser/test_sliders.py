"""Sliders in JupyterLab and on a saved page. What is drawn is compared with a fresh solve, or a formula."""

from contextlib import contextmanager

import numpy as np
import pytest
from browser.screen import Screen, eventually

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
def test_a_drag_redraws_the_curve_and_the_system(anywhere, magic, solve, text):
    screen = anywhere(magic, text.format(-0.5))
    assert screen.value("y(0)") == -0.5
    screen.draws(solve(text.format(-0.5)), discrete=magic == "diffeq")
    value = screen.drag("y(0)", 0.85)
    screen.draws(solve(text.format(value)), discrete=magic == "diffeq")
    matrix, weights, right = screen.system()
    assert right[0] == value
    assert matrix @ weights == pytest.approx(right, abs=0.02)
    screen.type("y(0)", 77.7)
    screen.draws(solve(text.format(77.7)), discrete=magic == "diffeq")
    screen.press("Reset")
    screen.draws(solve(text.format(-0.5)), discrete=magic == "diffeq")


def test_a_cancelled_pole_leaves_the_verdict(anywhere):
    screen = anywhere("ode", "H(s) = (a s + 1)/((s + 1 - a)(s + a))\na = -2 in [-3, 3]")

    def verdict_is(word):
        assert screen.text(".xc-verdict") == word

    eventually(lambda: verdict_is("unstable"))
    screen.type("a", -1)
    eventually(lambda: verdict_is("stable"))
    screen.draws(lambda t: -np.exp(-2 * t))


def test_a_delay_or_a_weight_can_be_slid_to_zero(anywhere):
    screen = anywhere("ode", "H(s) = e^(-T s)/(s + 1)\nT = 1")
    screen.type("T", 0)
    screen.draws(lambda t: np.exp(-t))
    screen = anywhere("diffeq", "y[n] = a y[n-1] + (1 - a) x[n]\na = 0.5")
    screen.press("Step")
    screen.type("a", 1)
    screen.draws(lambda n: 0 * n, discrete=True)


def test_no_control_needs_the_kernel(notebook, show, tmp_path):
    screen = show(f"%%ode\n{DAMPED.format(0.5)}")
    with gate(tmp_path) as wait:
        notebook.start(f"import os, time\n{wait}")
        damping, start = screen.drag("c", 0.9), screen.drag("y(0)", 0.1)
        solution = solve_ode(DAMPED.format(damping).replace("y(0) = 1", f"y(0) = {start}"))
        screen.draws(solution)
        assert screen.system()[2][0] == start
        end = screen.points()[0][-1]
        screen.press("Longer time range")
        assert screen.points()[0][-1] == pytest.approx(2 * end, rel=0.01)
        screen.press("Step")
        screen.draws(solution.step_response)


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
    slope = screen.drag("y'(0)", 0.9)
    screen.draws(lambda t: (1 + (1 + slope) * t) * np.exp(-t))


def test_a_general_solution_has_sliders(show):
    screen = show("%%ode\ny'' + y = 0")
    first, second = screen.drag("C1", 0.1), screen.value("C2")
    assert second != 0
    screen.draws(lambda t: first * np.cos(t) + second * np.sin(t))


def test_a_damping_passes_its_critical_value(anywhere):
    screen = anywhere("ode", DAMPED.format(0.5))
    screen.press("V·A = B")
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
    assert screen.find(".xc-roots .xc-root").count() == 2
    eventually(lambda: np.testing.assert_equal(screen.value("c"), 3))


def test_the_open_view_follows_a_parameter(show):
    screen = show(f"%%ode\n{DAMPED.format(0.5)}")
    screen.press("V·A = B")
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


def test_the_kernel_serves_what_floats_cannot_and_skips_stale_values(notebook, show, tmp_path):
    text = "y' + c y = 1/(1 + t), y(0) = 1, c = {} in [0, 4]"
    screen = show(
        "import os, time\nfrom expconv_nb import solve_ode\n"
        f"e, seen = solve_ode({text.format(1)!r}).explore(), []\n"
        "e._canvas.observe(seen.append, 'request')\ne"
    )
    with gate(tmp_path) as wait:
        notebook.start(wait)
        screen.grab("c")
        screen.move("c", 0.75, steps=30)
        screen.page.mouse.up()
        assert screen.find(".xc-waiting").count() == 1
    screen.draws(solve_ode(text.format(3)))
    assert notebook.execute(expression="len(seen)") <= 4


def test_a_saved_page_says_what_it_cannot_do(saved):
    assert saved(solve_ode("y' + c y = 1/(1 + t), y(0) = 1, c = 1")).handle("c").is_disabled()
    screen = saved(solve_ode("m y'' + y' + y = 0, y(0) = 1, y'(0) = 0, m = 1"))
    screen.type("m", 0)
    screen.says(".xc-message", "needs the exact solver")
    screen.type("m", 0.25)
    screen.draws(lambda t: (1 + 2 * t) * np.exp(-2 * t))
    assert screen.find(".xc-message").count() == 0


def test_floats_that_contradict_the_exact_scene_are_given_up(show):
    screen = show(
        "from expconv_nb import solve_ode\n"
        'e = solve_ode("y\' + a y = 7, y(0) = 0, a = 1").explore()\n'
        "e._scenes.float_problem['forcings'][0]['waves'][0]['weight'] = 8\n"
        "e._canvas.opening = e._scenes.opening(e._first)\ne"
    )
    screen.grab("a")  # and keep it, so that only a decline can have asked the kernel
    screen.move("a", 0.4)
    screen.draws(lambda t: 3.5 * (1 - np.exp(-2 * t)))


def test_a_symbol_has_a_marked_trial_slider(anywhere):
    screen = anywhere("ode", "y' + k y = 0\ny(0) = A")
    assert screen.text(".expconv-trial small") == "trial" * 2
    rate, start = screen.drag("k", 0.2), screen.drag("A", 0.8)
    screen.draws(lambda t: start * np.exp(-rate * t))
    assert screen.value("y(0)") == start


def test_a_slider_works_by_key_and_by_touch(anywhere):
    screen = anywhere("ode", DAMPED.format(0.5))
    screen.handle("c").press("ArrowRight")
    screen.draws(solve_ode(DAMPED.format(0.55)))
    box = screen.handle("c").bounding_box()
    screen.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    screen.draws(solve_ode(DAMPED.format(2)))


def test_two_views_and_python_share_one_exact_value(notebook, show):
    first = show(
        f"from expconv_nb import solve_ode\ne = solve_ode({DAMPED.format(1)!r}).explore()\ndisplay(e, e)"
    )
    second = Screen(first.page, 1)
    second.press("Impulse")
    first.type("y(0)", 7.123)
    eventually(lambda: np.testing.assert_equal(notebook.execute(expression="e.sliders['y(0)'].value"), 7.123))
    for damping in (0.333, 9):
        notebook.execute(f"e.sliders['c'].value = {damping}")
        solution = solve_ode(DAMPED.format(damping).replace("y(0) = 1", "y(0) = 7.123"))
        first.draws(solution)
        second.draws(solution.impulse_response)
        assert [(view.value("c"), view.value("y(0)")) for view in (first, second)] == [(damping, 7.123)] * 2
        assert notebook.execute(expression="e.sliders['c'].value") == damping


@pytest.mark.parametrize("order", [8, 20], ids=["in floats", "beyond floats"])
def test_a_long_equations_conditions_need_no_kernel(notebook, show, tmp_path, order):
    text = "".join(f"(D + {k})" for k in range(1, order + 1)) + "y = 0\nat rest"
    screen = show(f"%%ode\n{text}")
    rest = ", ".join(f"y^({k})(0) = 0" for k in range(1, order))
    with gate(tmp_path) as wait:
        notebook.start(f"import os, time\n{wait}")
        screen.type("y(0)", 2)
        screen.draws(solve_ode(text.replace("at rest", f"y(0) = 2, {rest}")))


def test_a_value_with_no_solution_shows_a_message_and_the_next_recovers(show):
    screen = show("%%ode\ny'' = 0\ny(0) = 1, y(1) + a y'(0) = 3\na = 1 in [-2, 2]")
    screen.type("a", -1)
    screen.says(".xc-message", "no solution")
    screen.type("a", 0)
    screen.draws(lambda t: 1 + 2 * t)
    assert screen.find(".xc-message").count() == 0


def test_a_condition_keeps_its_slider_when_a_parameter_moves_its_point(anywhere):
    screen = anywhere("ode", "y'' = 0\ny(0) = 0, y(L) = 1\nL = 2")
    screen.type("L", 4)
    screen.draws(lambda t: t / 4)
    end = screen.drag("y(2)", 0.1)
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


def test_the_kernel_moves_the_parameter_of_a_periodic_problem(show):
    screen = show("%%ode\ny' + a y = square(t)\ny(0) = 0, a = 1")
    screen.type("a", 0.5)
    screen.type("y(0)", 2)
    screen.draws(solve_ode("y' + y/2 = square(t), y(0) = 2"))
