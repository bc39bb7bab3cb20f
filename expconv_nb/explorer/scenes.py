"""The exact scenes of one explorer: the first, and each that the browser asks for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from expconv_nb.errors import EquationError
from expconv_nb.explorer import float_problem, wire
from expconv_nb.explorer.dragged_roots import Dragged, with_roots
from expconv_nb.plots.plotter import Plotter
from expconv_nb.plots.problem_plotter import ProblemPlotter
from expconv_nb.plots.scene import Focus, Scene
from expconv_nb.plots.sliders import exact_value

_BLURRED = 50  # times the range that suits a solution
_FEW_CONDITIONS = 4  # up to this many, their responses cost too little to be worth asking for later


@dataclass(frozen=True)
class Request:
    """What the browser wants to draw. static/explorer.js makes it."""

    parameters: Mapping[str, float] = field(default_factory=dict)  # those that have moved
    roots: Dragged | None = None
    zoom: float = 1
    unknown: str = ""
    view: str = ""
    spans: Mapping[str, float] | None = None  # of the time axes on the screen
    dragging: bool = False


class Scenes:
    def __init__(self, plotter: Plotter, until: float | None) -> None:
        self.typed, self._until = plotter.in_numbers(), until
        self._latest: tuple[object, Plotter] = ({}, None), self.typed
        self.float_problem = float_problem.of(self.typed)

    def first(self, whole: bool = False) -> Scene:
        """The opening scene. Unless it is `whole`, it leaves out whatever the browser can find for itself."""
        plotter, spans = self.typed, self.typed.spans(self._until)
        if whole or self.float_problem is None:
            return plotter.scene(spans)
        few = not isinstance(plotter, ProblemPlotter) or len(plotter.handles) <= _FEW_CONDITIONS
        return plotter.scene(spans, plotter.focus if plotter.marks else Focus(), linear=few)

    def opening(self, scene: Scene) -> str:
        """All that the browser starts from."""
        parts = {"scene": scene, "parameters": self.typed.parameter_sliders, "problem": self.float_problem}
        return wire.pack(parts)

    def plotter(self, parameters: Mapping[str, float], roots: Dragged | None) -> Plotter:
        if self._latest[0] != (parameters, roots):
            plotter = self.typed.reread({name: exact_value(value) for name, value in parameters.items()})
            if roots and isinstance(plotter, ProblemPlotter):
                plotter = with_roots(plotter, roots)
            self._latest = (dict(parameters), roots), plotter
        return self._latest[1]

    def scene(self, request: Request) -> Scene:
        plotter = self.plotter(request.parameters, request.roots)
        return plotter.scene(self._spans(plotter, request), Focus(request.unknown, request.view))

    def answer(self, asked: dict[str, Any]) -> str:
        """The scene for a request, or the reason that it has none."""
        try:
            return wire.pack({"request": asked, "scene": self.scene(Request(**asked))})
        except EquationError as error:
            return wire.pack({"request": asked, "error": error.message})

    def _spans(self, plotter: Plotter, request: Request) -> Mapping[str, float]:
        """The axes hold still in a drag, and after it unless they have become too short or much too long."""
        wanted = {key: request.zoom * span for key, span in plotter.spans(self._until).items()}
        if request.spans is None or plotter.timings["solution"].boundary is not None:
            return wanted
        least, most = (1 / _BLURRED, float("inf")) if request.dragging else (0.4, 1.05)
        held = request.spans
        return {key: held[key] if least < span / held[key] < most else span for key, span in wanted.items()}
