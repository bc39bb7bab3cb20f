"""The explorer in a notebook: its widgets, and the little that the kernel has to do for them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, Generic, TypeVar

import ipywidgets

from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.explorer import cells, tracks, wire
from expconv_nb.explorer.canvas import canvas
from expconv_nb.explorer.controls import Control
from expconv_nb.explorer.subject import Subject
from expconv_nb.plots import figure, styled_text
from expconv_nb.plots.studies import Focus, Study

T = TypeVar("T")
_WIDGET = "application/vnd.jupyter.widget-view+json"


class Explorer(Generic[T]):
    """Sliders and a linked picture. Display it; `solution` follows the sliders, and `close()` frees it.

    This is no widget itself, since ipywidgets 7 would not let a widget offer a picture as its fallback.
    """

    def __init__(self, study: Study, until: float | None, wrap: Callable[[Any, Style], T]) -> None:
        """`wrap` makes the solver's result into the object that users hold."""
        self._subject, self._wrap = Subject(study, until), wrap
        self._error: EquationError | None = None
        self._asked: dict[str, Any] = {}
        self._paused = False
        shared = {
            "layout": ipywidgets.Layout(),
            "slider": ipywidgets.SliderStyle(),
            "box": ipywidgets.widgets.widget_description.DescriptionStyle(),
        }
        self._conditions = [
            Control(freedom.name, freedom.label, tracks.for_freedom(freedom), "condition", shared)
            for freedom in self._subject.scene.freedoms
        ]
        self._parameters = [
            Control(track.key, styled_text.name(track.key), track, "parameter", shared)
            for track in self._subject.parameter_tracks()
        ]
        self._controls = [*self._parameters, *self._conditions]
        self._canvas = canvas(wire.pack(self._subject.scene), self._tracks(), shared["layout"])
        self._canvas.on_msg(self._on_request)
        self._owned = [*shared.values(), self._canvas, *self._link()]
        self.widget = self._frame(shared["layout"])
        cells.register(self)

    def _link(self) -> Iterator[ipywidgets.Widget]:
        for control in self._controls:
            yield from (control.slider, control.box, control.row)
        for index, control in enumerate(self._conditions):
            yield ipywidgets.jsdlink((control.slider, "value"), (self._canvas, f"slider_{index}"))
            yield ipywidgets.jslink((control.box, "value"), (self._canvas, f"box_{index}"))
        # A front end keeps one message of a slider in flight and merges the rest: no stale value queues.
        for control in self._parameters:
            control.slider.observe(lambda _: self._solve(), "value")
            control.tie_box()

    def _frame(self, layout: ipywidgets.Layout) -> ipywidgets.VBox:
        def own(kind: Any, *args: Any, **options: Any) -> Any:
            self._owned.append(kind(*args, layout=layout, **options))
            return self._owned[-1]

        children = [self._canvas]
        if self._controls:
            reset = own(ipywidgets.Button, description="Reset", tooltip="Back to the values as typed")
            reset.on_click(lambda _: self.reset())
            self._owned.append(reset.style)
            rows = own(
                ipywidgets.Box, [control.row for control in self._controls], _dom_classes=["expconv-sliders"]
            )
            children.insert(0, own(ipywidgets.HBox, [rows, reset], _dom_classes=["expconv-controls"]))
        return own(ipywidgets.VBox, children, _dom_classes=["expconv-frame"])

    @property
    def sliders(self) -> dict[str, ipywidgets.FloatSlider]:
        """Each slider, by the name of its parameter, condition or constant, as in "y'(0)"."""
        return {control.name: control.slider for control in self._controls}

    @property
    def solution(self) -> T:
        """The solution at the sliders' present values."""
        if self._error:
            raise self._error
        study = self._subject.study
        return self._wrap(study.result(self._values()), study.typed)

    def _values(self) -> dict[str, Fraction]:
        """Of the constants, and of the conditions that have moved: the others keep their exact values."""
        freedoms = self._subject.scene.freedoms
        values = {f.key: Fraction(repr(f.start)) for f in freedoms if f.is_constant}
        return values | {c.home.key: c.value for c in self._conditions if c.moved or c.home.key in values}

    def reset(self) -> None:
        """Put every slider back to the value that was typed."""
        self._paused = True  # one solve for all the parameters, and none for a mixture of old and new
        try:
            for control in self._controls:
                control.lay(control.home)
        finally:
            self._paused = False
        self._solve()
        self._canvas.tracks = self._tracks()

    def close(self) -> None:
        """Free all of its widgets. Closing only their box would leave the others alive."""
        cells.forget(self)
        while self._owned:
            self._owned.pop().close()

    def _tracks(self) -> list[dict[str, Any]]:
        return [control.track.floats() for control in self._conditions]

    def _solve(self) -> None:
        asked = {control.name: control.value for control in self._parameters if control.moved}
        if self._paused or asked == self._asked:
            return
        self._asked, self._error = asked, None
        with self._showing():
            try:
                self._subject.solve(asked, Focus(**self._canvas.focus))
            except EquationError as error:
                self._error = error
        freedoms = {freedom.key: freedom for freedom in self._subject.scene.freedoms}
        for control in self._conditions:
            control.follow(freedoms.get(control.home.key))

    @contextmanager
    def _showing(self) -> Iterator[None]:
        """Send the browser whatever the code inside changes, in one message."""
        before = self._subject.scene
        yield
        with self._canvas.hold_sync():
            if self._subject.scene is not before:
                self._canvas.scene = wire.pack(self._subject.scene)
            values = ", ".join(
                f"{c.slider.description} = {float(c.value):g}" for c in self._parameters if c.moved
            )
            self._canvas.message = f"With {values}:\n{self._error.message}" if self._error else ""

    def _on_request(self, _widget: object, content: dict[str, Any], _buffers: object) -> None:
        # A range that can't be computed, such as one past a limit, leaves the picture as it is.
        match content:
            case {"request": "nothing"}:
                pass  # see static/heartbeat.js
            case {"request": "echo"}:
                self._canvas.send(content)
            case {"request": "type", "index": index, "value": value}:
                self._conditions[index].take(value)
                self._canvas.tracks = self._tracks()
            case {"request": "stretch", "factor": factor}:
                with self._showing(), suppress(EquationError):
                    self._subject.stretch(factor)
            case {"request": "refit"}:
                with self._showing(), suppress(EquationError):
                    self._subject.refit()

    def __repr__(self) -> str:
        return f"<Explorer with sliders for {', '.join(self.sliders)}>" if self._controls else "<Explorer>"

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        """The widget, and a picture for viewers that have no kernel."""
        scene, values = self._subject.scene, self._values()
        freedoms = tuple(replace(f, start=float(values.get(f.key, f.start))) for f in scene.freedoms)
        data, metadata = figure.bundle(replace(scene, freedoms=freedoms))
        data["text/plain"] = repr(self)
        if self._owned:
            view, hints = self._canvas._repr_mimebundle_() or ({}, {})  # Colab needs anywidget's metadata
            data[_WIDGET] = {**view[_WIDGET], "model_id": self.widget.model_id}
            metadata.update(hints)
        return data, metadata
