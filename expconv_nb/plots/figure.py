"""A scene's first view, drawn with matplotlib. It leaves matplotlib's settings as they were."""

from __future__ import annotations

import base64
import io
import math
import re
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from matplotlib import rc_context, rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from expconv_nb.errors import EquationError
from expconv_nb.plots import annotating, marks, overview
from expconv_nb.plots.line_styles import part_line
from expconv_nb.plots.mathtext import mathtext, own_text
from expconv_nb.plots.scene import RESPONSES, Panel, Reals, Scene, View, starting_weights
from expconv_nb.plots.styled_text import plain

SIZE = (7.2, 3.6)  # inches: the width of a page's text
_DOTS_PER_INCH = 125
_MOST_ENTRIES = 8
_LEGEND_WIDTH = 96  # characters
_MARKUP = re.compile(r"\\mathrm|\\,|[${}^_]")
_REACH = 2  # how many of the main curve's heights its modes may add on each side, as in layout.js
_GLIMPSE = 0.4  # and how much is added for one that goes further
_DEFAULTS = {key: value for key, value in rcParamsDefault.items() if key != "backend"}

_Entry = tuple[Line2D, str]


def plot(scene: Scene, ax: Axes | None = None) -> Axes:
    """Draw on `ax`, or on a new pyplot figure, in the user's style."""
    with own_text():
        if ax is None:
            from matplotlib import pyplot

            if _is_overview(scene):
                return overview.draw(scene, pyplot.figure(figsize=SIZE, layout="none"), _chosen_values(scene))
            ax = pyplot.figure(figsize=SIZE, layout="constrained").add_subplot()
            _legend_above(ax, _draw(scene, ax))
        elif not isinstance(ax, Axes):
            raise EquationError("ax must be a matplotlib Axes. For the end of the time axis, write until=….")
        elif entries := _draw(scene, ax):
            ax.legend(*zip(*entries, strict=True))
        _annotate(scene, ax)
    return ax


def bundle(scene: Scene) -> tuple[dict[str, Any], dict[str, Any]]:
    """The picture and its metadata, to display. It never meets pyplot, so no notebook shows it twice.

    Its margins are fixed, so it is drawn with matplotlib's default settings, whatever the user's are.
    """
    data = io.BytesIO()
    with rc_context({key: value for key, value in _DEFAULTS.items() if rcParams[key] != value}):
        if _is_overview(scene):
            ax = overview.draw(scene, _figure(), _chosen_values(scene))
        else:
            ax, width = (_figure().add_subplot(), 0.52) if scene.region else (_blank(), 0.86)
            rows = _legend_above(ax, _draw(scene, ax), width)
            bottom = 0.14 + 0.045 * ax.get_xlabel().count("\n")
            ax.set_position((0.11, bottom, width, 0.93 - 0.075 * rows - bottom))
            if scene.region:
                overview.region(scene, ax.figure.add_axes((0.71, 0.14, 0.27, 0.76)))
            _annotate(scene, ax)
        ax.figure.canvas.print_png(data, pil_kwargs={"compress_level": 3})  # type: ignore[attr-defined]
    picture = {"image/png": base64.b64encode(data.getvalue()).decode(), "text/plain": "<Plot>"}
    return picture, {"image/png": {"width": round(96 * SIZE[0])}}


def _is_overview(scene: Scene) -> bool:
    return scene.opened[1].name == RESPONSES


def _blank() -> Axes:
    """The last picture's axes, wiped: making axes and ticks takes nearly as long as all the rest."""
    ax = _axes()
    for artist in filter(None, [*ax.lines, *ax.collections, *ax.texts, ax.get_legend()]):
        artist.remove()
    ax.relim()
    ax.autoscale()
    return ax


@cache
def _axes() -> Axes:
    return _figure().add_subplot()


def _figure() -> Figure:
    figure = Figure(figsize=SIZE, dpi=_DOTS_PER_INCH)
    figure.set_layout_engine("none")  # the margins are fixed, since fitting them means drawing twice
    FigureCanvasAgg(figure)
    return figure


def _legend_above(ax: Axes, entries: list[_Entry], width: float = 0.86) -> int:
    """Put the legend above the axes, in as few rows as fit, and give their number.

    `width` is the share of the figure that the axes take.
    """
    if not entries:
        return 0
    widest = max(5 + len(_MARKUP.sub("", text)) for _, text in entries)
    rows = math.ceil(len(entries) / max(1, round(_LEGEND_WIDTH * width / 0.86) // widest))
    columns = math.ceil(len(entries) / rows)
    place: dict[str, Any] = {
        "loc": "lower right",
        "bbox_to_anchor": (1, 1),
        "borderaxespad": 0.1,
        "columnspacing": 1.2,
    }
    ax.legend(*zip(*entries, strict=True), ncols=columns, frameon=False, **place)
    return rows


def _draw(scene: Scene, ax: Axes) -> list[_Entry]:
    """Draw all but the legend, and return what it should hold."""
    view, weights = scene.opened[1], starting_weights(scene.sliders)
    panel, times = _one_panel(view), view.axis.times
    modal = view.name in ("Modes", "Step") and len(view.panels) == 1
    curves = [(trace, trace.values(weights, len(times))) for trace in panel.traces]
    if modal:
        modes = [(trace, values) for trace, values in curves[1:] if np.nan_to_num(values).any()]
        # A lone mode would only hide behind the solution, and a narrow band would hide behind the modes.
        curves[1:] = modes if modes[1:] and not any(callout.band for callout in scene.callouts) else []
    draw = marks.sequence if scene.discrete else marks.curve
    handles = [draw(ax, times, values, trace.line) for trace, values in curves]
    marks.frame(ax, scene.discrete)
    ax.set_xlabel(
        "\n".join(filter(None, [mathtext(scene.variable), _chosen_values(scene), view.axis.warning]))
    )
    lost = _keep_in_scale(ax, [values for _, values in curves]) if modal else [False] * len(curves)
    for trace, _ in curves:
        marks.impulses(ax, trace, weights, times[-1])
    ax.set_ylabel(mathtext(panel.label))
    entries = [
        (handle, (mathtext(trace.label) or "sum") + " (off scale)" * off)
        for handle, (trace, _), off in zip(handles, curves, lost, strict=True)
    ]
    if len(entries) > _MOST_ENTRIES:
        rest = f"and {len(entries) - _MOST_ENTRIES + 1} more"
        entries[_MOST_ENTRIES - 1 :] = [(Line2D([], [], linestyle="none"), rest)]
    return entries if entries[1:] else []


def _annotate(scene: Scene, ax: Axes) -> None:
    """Draw the marks of the signals that the view has. A lone signal has no name, so all are its own."""
    unknown, view = scene.opened
    signal = "step" if view.name == "Step" else "total"
    own = [c for c in scene.callouts if unknown.name in ("", c.unknown) or view.name == "All unknowns"]
    annotating.draw(ax, [c for c in own if c.signal == signal and not view.panels[0].part])


def _one_panel(view: View) -> Panel:
    """A view for one pair of axes, which has room for each panel's signal but not for its modes."""
    if len(view.panels) == 1:
        return view.panels[0]
    count = 1 if view.name in ("Modes", "Step") else None
    parts = [replace(t, label=plain(p.part) + t.label) for p in view.panels for t in p.traces[:count]]
    others = (replace(t, line=part_line(f"part-{place}", place)) for place, t in enumerate(parts[1:]))
    return Panel((), (parts[0], *others))


def _chosen_values(scene: Scene) -> str:
    """A caption that tells which values the symbols and free constants are drawn with."""
    sliders = () if scene.opened[1].name == "Step" else scene.sliders
    chosen = [*scene.trials, *((s.label, s.value) for s in sliders if s.kind == "constant")]
    values = [f"{mathtext(label)} = {value:g}".replace("-", "−") for label, value in chosen]
    return "drawn with " + ", ".join(values[:6]) + ", …" * bool(values[6:]) if values else ""


def _keep_in_scale(ax: Axes, curves: list[Reals]) -> list[bool]:
    """Say which curves leave the axes: modes that cancel must not flatten their sum, the first curve."""
    extents = [(np.nanmin(curve, initial=0), np.nanmax(curve, initial=0)) for curve in curves]
    low, high = extents[0]
    height = high - low
    lost = [bool(height and (a < low - _REACH * height or b > high + _REACH * height)) for a, b in extents]
    if any(lost):
        glimpse = low - _GLIMPSE * height, high + _GLIMPSE * height
        kept = [
            np.clip(extent, *glimpse) if off else extent for extent, off in zip(extents, lost, strict=True)
        ]
        low, high = np.min(kept), np.max(kept)
        ax.set_ylim(low - 0.04 * (high - low), high + 0.04 * (high - low))
    return lost
