"""The explorer's Python half, with no browser."""

import json
import math
from types import SimpleNamespace

import ipywidgets
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display
from IPython.utils.capture import capture_output

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode
from expconv_nb.explorer import owners
from expconv_nb.plots import figure

DAMPED = "y'' + c y' + y = 0, y(0) = -1, y'(0) = 1/3, c = 0.2 in [0, 4]"
WIDGET = "application/vnd.jupyter.widget-view+json"


def values(explorer):
    return {name: slider.value for name, slider in explorer.sliders.items()}


def ask(explorer, **request):
    explorer._canvas.request = request
    return json.loads(json.loads(explorer._canvas.answer)["data"])


def opening(explorer):
    return json.loads(json.loads(explorer._canvas.opening)["data"])


def is_open(explorer):
    return explorer.widget.comm is not None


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
    explorer.sliders["n"].value = 1
    assert (explorer.sliders["n"].step, explorer.solution.roots) == (1, {-1: 1})
    assert [slider.disabled for slider in explorer.sliders.values()] == [False, False, True]


def test_a_value_with_no_solution_is_reported_and_the_next_recovers():
    explorer = solve_ode("y' + y/a = 1, y(0) = 0, a = 1").explore()
    explorer.sliders["a"].value = 0
    assert "zero" in ask(explorer, parameters={"a": 0})["error"]
    with pytest.raises(EquationError):
        _ = explorer.solution
    explorer.sliders["a"].value = 2
    assert "error" not in ask(explorer, parameters={"a": 2})
    assert explorer.solution(2) == pytest.approx(2 - 2 / math.e)


@pytest.mark.parametrize("value", [0.333, 7.125, -12.5])
def test_a_value_between_the_notches_or_past_the_end_is_kept(value):
    explorer = solve_ode(DAMPED).explore()
    slider = explorer.sliders["c"]
    slider.value = value
    assert slider.min <= slider.value == value <= slider.max
    assert (notches := (value - slider.min) / slider.step) == pytest.approx(round(notches))
    assert explorer.solution.expr == solve_ode(DAMPED, params={"c": value}).expr
    with pytest.raises(EquationError, match="nan"):
        slider.value = math.nan


@pytest.mark.parametrize(
    ("solve", "text", "roots", "meant"),
    [
        (solve_ode, "2y'' + y' + y = sin(t), at rest", [[-0.5, 2]], "2y'' + 2y' + 8.5y = sin(t), at rest"),
        (solve_ode, "T' = -2(T - 20), T(0) = 90", [[-1, 0]], "T' + T = 40, T(0) = 90"),
        (solve_diffeq, "a_n = 2a_{n-1} + 3^n, a_0 = 1", [[0.5, 0]], "a_n = 0.5a_{n-1} + 3^n, a_0 = 1"),
    ],
)
def test_the_solution_and_its_equation_follow_dragged_roots(solve, text, roots, meant):
    explorer = solve(text).explore()
    explorer._canvas.setting = {"values": {}, "roots": roots}
    dragged, style = explorer.solution, explorer.solution._style
    assert dragged.expr == solve(meant).expr
    shown = ", ".join([style.text(style.transcript.having("equation")[0].tree), meant.split(", ")[1]])
    assert solve(shown)(5) == pytest.approx(dragged(5))
    explorer.reset()
    assert explorer.solution.expr == solve(text).expr


@pytest.mark.parametrize(
    ("solve", "text", "meant"),
    [
        (solve_ode, "H(s) = e^(-s) (s + 3)/(2s + 1)", "H(s) = e^(-s) (s + 3)/(2s - 1)"),
        (solve_ode, "y' = -y + 2x(t)", "H(s) = 2/(s - 0.5)"),
        (solve_diffeq, "y[n] = -y[n-1] + x[n] + 3x[n-2]", "H(z) = (1 + 3z^-2)/(1 - 0.5z^-1)"),
    ],
)
def test_a_dragged_pole_keeps_the_unspecified_input(solve, text, meant):
    explorer = solve(text).explore()
    explorer._canvas.setting = {"values": {}, "roots": [[0.5, 0]]}
    dragged, style = explorer.solution, explorer.solution._style
    (shown,) = style.transcript.statements
    assert dragged.transfer.expr == solve(meant).transfer.expr == solve(style.text(shown.tree)).transfer.expr


def test_dragged_roots_are_refused_where_a_slider_cancels_a_pole():
    scenes = solve_ode("H(s) = (s + a)/((s + 1)(s + 2)), a = 3").explore()._scenes
    assert "cancel a pole" in scenes.answer({"parameters": {"a": 1}, "roots": [[-3, 0], [-4, 0]]})


def test_a_system_with_no_input_has_sliders_only_for_what_was_typed():
    assert list(solve_ode("y' + a y = x(t)").explore().sliders) == ["a"]
    assert list(solve_ode("y' + y = x(t), y(0) = 1").explore().sliders) == ["y(0)"]
    general = solve_ode("y' + y = x(t)")
    assert general.explore().solution.expr == general.expr


def test_only_a_parameter_of_the_left_side_takes_dragged_roots_back():
    explorer = solve_ode("y' + a y = b, y(0) = 0, a = 1, b = 1").explore()
    explorer._canvas.setting = {"values": {}, "roots": [[-4, 0]]}
    explorer.sliders["b"].value = 2
    assert explorer.solution.roots == {-4: 1}
    explorer.sliders["a"].value = 2
    assert explorer.solution.roots == {-2: 1}


def test_a_view_is_computed_when_it_is_opened():
    explorer = solve_ode(DAMPED).explore()
    (first,), (asked,) = (
        opening(explorer)["scene"]["unknowns"],
        ask(explorer, view="Step")["scene"]["unknowns"],
    )
    assert [view["name"] for view in first["views"] + asked["views"]] == ["Modes", "Step"]
    assert first["offered"] == asked["offered"]


@pytest.mark.parametrize(
    "text",
    [
        "y' + a y = tan(t), y(0) = 0, a = 1",
        "y' = i a y, y(0) = 1, a = 1",
        "y'' + a y = 0, y(0) = 1, a = 1",
        "x' + y' = a x, x = 2y, x(0) = 1, a = 1",
        "y' + a y = square(t), y(0) = 0, a = 1",
        "y' + y = (a - 1) square(t), y(0) = 0, a = 1",
        "y' + y + (a - 1) integral(y(s), s, 0, t) = 0, y(0) = 1, a = 1",
        "y'' = a y, y(0) = 1, y(∞) = 0, a = 1",
    ],
)
def test_what_floats_do_not_cover_is_left_to_the_kernel(text):
    explorer = solve_ode(text).explore()
    assert opening(explorer)["problem"] is None
    assert "scene" in ask(explorer, parameters={"a": 2})


def displayed(explorer):
    InteractiveShell.instance()
    with capture_output() as captured:
        display(explorer)
    return [{kind for kind, content in output.data.items() if content} for output in captured.outputs]


def test_the_picture_is_an_output_of_its_own_and_outlasts_the_widget():
    explorer = solve_ode(DAMPED).explore()
    assert displayed(explorer) == [{"text/html"}, {"image/png", "text/plain"}, {WIDGET}]
    explorer.close()
    assert displayed(explorer) == [{"image/png", "text/plain"}]


def test_a_failed_picture_leaves_the_widget(monkeypatch):
    monkeypatch.setattr(figure, "bundle", lambda _: 1 / 0)
    assert displayed(solve_ode(DAMPED).explore()) == [{"text/plain", WIDGET}]


def test_interact_frees_the_explorers_of_its_last_call():
    made, slider = [], ipywidgets.IntSlider(1)

    def draw(a):
        made.extend(solve_ode(f"y' + {a}y = {b}, y(0) = 0").explore() for b in (1, 2))

    ipywidgets.interactive(draw, a=slider)
    slider.value, slider.value = 2, 3
    assert [is_open(explorer) for explorer in made[-4:]] == [False, False, True, True]


@pytest.mark.parametrize("named", [lambda cell: {"cellId": cell}, lambda cell: {"colab": {"cell_id": cell}}])
def test_running_a_cell_again_frees_its_explorers(monkeypatch, named):
    hooks = []
    events = SimpleNamespace(callbacks={"pre_run_cell": hooks}, register=lambda _, hook: hooks.append(hook))
    shell = SimpleNamespace(events=events)
    monkeypatch.setattr(owners, "get_ipython", lambda: shell)

    def run(cell):
        shell.parent_header = {"metadata": named(cell)}
        for hook in hooks:
            hook()
        return solve_ode(DAMPED).explore()

    assert [is_open(explorer) for explorer in list(map(run, "aba"))] == [False, True, True]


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
        assert len(explorer.sliders) == 3
    finally:
        ipywidgets.Widget.on_widget_constructed(previous)
    assert len(made) > 3
    assert all(widget.comm for widget in made)
    explorer.close()
    assert not any(widget.comm for widget in made)
    assert WIDGET not in explorer._repr_mimebundle_()[0]
