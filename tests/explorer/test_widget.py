"""The explorer's Python half, with no browser."""

import json
import math

import ipywidgets
import pytest

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

DAMPED = "y'' + c y' + y = 0, y(0) = -1, y'(0) = 1/3, c = 0.2 in [0, 4]"
WIDGET = "application/vnd.jupyter.widget-view+json"


def values(explorer):
    return {name: slider.value for name, slider in explorer.sliders.items()}


def ask(explorer, request, **content):
    explorer._canvas._handle_custom_msg({"request": request, **content}, [])


def sent(explorer):
    return json.loads(json.loads(explorer._canvas.scene)["scene"])


def test_sliders_start_at_the_typed_values():
    explorer = solve_ode(DAMPED).explore()
    assert values(explorer) == {"c": 0.2, "y(0)": -1, "y'(0)": 1 / 3}
    assert (explorer.sliders["c"].min, explorer.sliders["c"].max) == (0, 4)
    assert all(isinstance(slider, ipywidgets.FloatSlider) for slider in explorer.sliders.values())


def test_a_range_suits_the_scale_of_the_problem():
    sliders = solve_ode("v'' + 1e18 v = 0, v(0) = 5, v'(0) = 0").explore().sliders
    assert 5 < sliders["v(0)"].max <= 20
    assert 1e9 < sliders["v'(0)"].max <= 2e10


def test_the_solution_follows_the_sliders_exactly_and_resets():
    explorer = solve_ode(DAMPED).explore()
    explorer.sliders["c"].value, explorer.sliders["y(0)"].value = 2.0000000000000004, 1
    assert explorer.solution.roots == {-1: 2}
    assert explorer.solution.expr == solve_ode("y'' + 2y' + y = 0, y(0) = 1, y'(0) = 1/3").expr
    explorer.reset()
    assert explorer.solution.expr == solve_ode(DAMPED).expr


def test_an_irrational_condition_stays_exact_until_it_is_moved():
    solution = solve_ode("y' = y, y(0) = sqrt(2)")
    assert solution.explore().solution.expr == solution.expr


def test_a_general_solution_takes_its_constants_from_the_sliders():
    explorer = solve_diffeq("a[n+1] = 2a[n]").explore()
    explorer.sliders["C1"].value = -0.5 * (start := explorer.sliders["C1"].value)
    assert explorer.solution(3) == -4 * start != 0


def test_a_convolution_has_sliders_for_its_parameters():
    explorer = convolve("e^(-a t)", "e^(-t)", params={"a": 2}).explore()
    explorer.sliders["a"].value = 1
    assert explorer.solution(2) == pytest.approx(2 * math.exp(-2))


def test_a_condition_goes_with_its_parameter_until_it_is_moved():
    explorer = solve_ode("y' = 0, y(0) = 2a, a = 1").explore()
    explorer.sliders["a"].value = 4
    assert (values(explorer)["y(0)"], explorer.solution(0)) == (8, 8)
    explorer.sliders["y(0)"].value, explorer.sliders["a"].value = 3, 2
    assert (values(explorer)["y(0)"], explorer.solution(0)) == (3, 3)


def test_an_order_takes_whole_numbers_and_switches_off_the_conditions_that_it_loses():
    explorer = solve_ode("(D + 1)^n y = 1, at rest, n = 2").explore()
    explorer._parameters[0].box.value = 1.2
    assert (explorer.sliders["n"].step, explorer.solution.roots) == (1, {-1: 1})
    assert [slider.disabled for slider in explorer.sliders.values()] == [False, False, True]


def test_a_value_with_no_solution_is_reported_and_the_next_recovers():
    explorer = solve_ode("y' + y/a = 1, y(0) = 0, a = 1").explore()
    explorer.sliders["a"].value = 0
    assert explorer._canvas.message.startswith("With a = 0:")
    with pytest.raises(EquationError):
        _ = explorer.solution
    explorer.sliders["a"].value = 2
    assert not explorer._canvas.message
    assert explorer.solution(2) == pytest.approx(2 - 2 / math.e)


def test_a_new_range_reaches_the_browser_before_the_value_that_needs_it():
    explorer, messages = solve_ode(DAMPED).explore(), []
    explorer.sliders["y(0)"]._send = lambda message, buffers=None: messages.append(message["state"])
    ask(explorer, "type", index=0, value=1000)
    assert list(messages[0].items())[-1] == ("value", 1000)
    assert messages[0]["max"] >= 1000


def test_a_drag_drafts_the_open_view_and_its_end_brings_the_rest():
    explorer = solve_ode(DAMPED).explore()

    def names():
        return [
            [part["name"] for part in sent(explorer)["unknowns"][0][kind]] for kind in ("views", "systems")
        ]

    everything, explorer._canvas.focus = names(), {"view": "Step", "system": ""}
    explorer.sliders["c"].value = 0.25
    assert names() == [["Modes", "Step"], ["Impulse"]] != everything
    ask(explorer, "refit")
    assert names() == everything


def test_the_display_is_a_widget_with_a_picture_and_a_fixed_text():
    explorer = solve_ode(DAMPED).explore()
    data, _ = explorer._repr_mimebundle_()
    assert data["text/plain"] == "<Explorer with sliders for c, y(0), y'(0)>"
    assert data[WIDGET]["model_id"] == explorer.widget.model_id
    explorer.sliders["y(0)"].value = 1
    assert explorer._repr_mimebundle_()[0]["image/png"] != data["image/png"]


def test_closing_frees_every_widget():
    made = []
    previous = ipywidgets.Widget._widget_construction_callback
    ipywidgets.Widget.on_widget_constructed(made.append)
    try:
        explorer = solve_ode(DAMPED).explore()
    finally:
        ipywidgets.Widget.on_widget_constructed(previous)
    assert len(made) > 10
    assert all(widget.comm for widget in made)
    explorer.close()
    assert not any(widget.comm for widget in made)
    assert WIDGET not in explorer._repr_mimebundle_()[0]
