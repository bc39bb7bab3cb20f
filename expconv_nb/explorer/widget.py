"""The explorer in a notebook: its widgets, and the little that the kernel has to do for them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, Generic, TypeVar

import ipywidgets
from IPython.display import publish_display_data

from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.explorer import owners
from expconv_nb.explorer.canvas import Canvas
from expconv_nb.explorer.python_slider import PythonSlider
from expconv_nb.explorer.scenes import Request, Scenes
from expconv_nb.plots import figure
from expconv_nb.plots.plotter import Plotter
from expconv_nb.plots.problem_plotter import ProblemPlotter
from expconv_nb.plots.scene import Scene
from expconv_nb.plots.sliders import Slider, exact_value
from expconv_nb.plots.spectrum import number

T = TypeVar("T")
Bundle = tuple[dict[str, Any], dict[str, Any]]  # an output's data and metadata

_WIDGET = "application/vnd.jupyter.widget-view+json"
# It hides its own output, and the one after the picture until an explorer is drawn there.
_OUTPUT = ".jp-OutputArea-child:has(> * > .expconv-still)"
_STYLE = (
    f'<style class="expconv-still">{_OUTPUT}, {_OUTPUT} + * + :not(:has(.expconv-frame)) '
    "{ display: none !important }</style>"
)


class Explorer(Generic[T]):
    """Sliders and a linked picture. Display it; `solution` follows the reader, and `close()` frees it.

    This is no widget itself, since a widget is displayed without a picture to outlast the kernel.
    """

    def __init__(self, plotter: Plotter, until: float | None, wrap: Callable[[Any, Style], T]) -> None:
        """`wrap` makes the solver's result into the object that users hold."""
        self._scenes, self._wrap = Scenes(plotter, until), wrap
        self._first = self._scenes.first()
        self._sliders = [*self._scenes.typed.parameter_sliders, *self._first.sliders]
        self._linked: dict[Slider, PythonSlider] = {}
        self._following = False
        layout = ipywidgets.Layout()
        self._canvas = Canvas(opening=self._scenes.opening(self._first), layout=layout)
        self._canvas.observe(self._answer, "request")
        self._canvas.observe(lambda _: self._follow(), "setting")
        self.widget = ipywidgets.VBox([self._canvas], layout=layout)
        self._owned = [layout, self._canvas, self.widget]
        owners.register(self)

    @property
    def sliders(self) -> dict[str, ipywidgets.FloatSlider]:
        """Each slider, by the name of its parameter, condition or constant, as in "y'(0)"."""
        if self._sliders and not self._linked:  # most explorers are never asked, and widgets are slow to make
            shared = {"layout": self.widget.layout, "style": ipywidgets.SliderStyle()}
            self._linked = {slider: PythonSlider(slider, **shared) for slider in self._sliders}
            self._owned += [shared["style"], *self._linked.values()]
            self._follow()
            for slider, linked in self._linked.items():
                linked.observe(lambda change, slider=slider: self._set(slider, change["new"]), "value")
        return {slider.name: linked for slider, linked in self._linked.items()}

    @property
    def solution(self) -> T:
        """The solution at the sliders' present values, and with any dragged roots."""
        plotter = self._plotter()
        constants = {slider.key: slider.value for slider in self._sliders if slider.kind == "constant"}
        values = {key: exact_value(value) for key, value in (constants | self._values).items()}
        return self._wrap(plotter.result(values), plotter.typed)

    def reset(self) -> None:
        """Put every slider and root back where it was typed."""
        self._canvas.setting = {"values": {}, "roots": None}

    def close(self) -> None:
        """Free all of its widgets. Closing only their box would leave the others alive."""
        owners.forget(self)
        while self._owned:
            self._owned.pop().close()

    @property
    def _values(self) -> dict[str, float]:
        return dict(self._canvas.setting["values"])

    @property
    def _parameters(self) -> dict[str, float]:
        keys = {slider.key for slider in self._scenes.typed.parameter_sliders}
        return {key: value for key, value in self._values.items() if key in keys}

    def _plotter(self) -> Plotter:
        return self._scenes.plotter(self._parameters, self._canvas.setting["roots"])

    def _answer(self, change: Any) -> None:
        self._canvas.answer = self._scenes.answer(change["new"])

    def _set(self, slider: Slider, value: float) -> None:
        """A parameter of the left side takes the roots back from the reader, as in static/explorer.js."""
        if not self._following:
            problem = self._scenes.float_problem or {}
            moves_roots = slider.whole or slider.key in problem.get("left_parameters", ())
            roots = None if moves_roots else self._canvas.setting["roots"]
            self._canvas.setting = {"values": self._values | {slider.key: value}, "roots": roots}

    def _follow(self) -> None:
        """A condition that is not moved goes with its parameter, as in y(0) = a, or may be taken away."""
        if not self._linked:
            return
        values = {slider.key: slider.value for slider in self._sliders}
        with suppress(EquationError):  # `solution` raises it
            if isinstance(plotter := self._plotter(), ProblemPlotter):
                conditions = {h.key: number(h.origin).real for h in plotter.handles if h.condition}
                values |= conditions
                for slider, linked in self._linked.items():
                    linked.disabled = slider.kind == "condition" and slider.key not in conditions
        values |= self._values
        self._following = True
        try:
            for slider, linked in self._linked.items():
                linked.value = values[slider.key]
        finally:
            self._following = False

    def _shown(self) -> Scene:
        """The scene of a still picture, at the sliders' values."""
        values, roots = self._values, self._canvas.setting["roots"]
        if not roots and all(values.get(s.key, s.value) == s.value for s in self._sliders):
            return self._first
        scene = self._scenes.scene(Request(self._parameters, roots, 1, *self._first.focus))
        values = {s.key: s.value for s in self._sliders if s.kind == "constant"} | values
        sliders = tuple(replace(s, value=values.get(s.key, s.origin)) for s in scene.sliders)
        return replace(scene, sliders=sliders, callouts=())

    def __repr__(self) -> str:
        names = ", ".join(slider.name for slider in self._sliders)
        return f"<Explorer with sliders for {names}>" if names else "<Explorer>"

    def _picture(self) -> Bundle:
        with suppress(Exception):  # whatever stops matplotlib, the widget does not need it
            data, metadata = figure.bundle(self._shown())
            return data | {"text/plain": repr(self)}, metadata
        return {}, {}

    def _view(self) -> Bundle:
        if not self._owned:
            return {}, {}
        view, hints = self._canvas._repr_mimebundle_() or ({}, {})  # Colab needs anywidget's metadata
        return {_WIDGET: {**view[_WIDGET], "model_id": self.widget.model_id}}, hints

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        """The widget and its picture in one bundle, for a host that takes only one output, such as marimo."""
        (picture, sizes), (view, hints) = self._picture(), self._view()
        return {"text/plain": repr(self), **picture, **view}, sizes | hints

    def _ipython_display_(self) -> None:
        """The picture is an output of its own, since viewers prefer even a dead widget to its fallback.

        A live widget hides that picture, in static/widget.js, and the style hides a dead widget.
        """
        (picture, sizes), (view, hints) = self._picture(), self._view()
        outputs: list[Bundle] = [({"text/html": _STYLE, "text/plain": ""}, {})] if picture and view else []
        if picture:
            outputs.append((picture, sizes))
        if view:
            outputs.append(({**view, "text/plain": "" if picture else repr(self)}, hints))
        for data, metadata in outputs:
            publish_display_data(data, metadata)  # type: ignore[no-untyped-call]
