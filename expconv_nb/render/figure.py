"""A scene's first view, drawn with matplotlib. Nothing here changes matplotlib's settings."""

from __future__ import annotations

import base64
import io
import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from expconv_nb.render.plotting import marks
from expconv_nb.render.plotting.mathtext import mathtext
from expconv_nb.render.plotting.pens import MAIN, part_pen
from expconv_nb.render.plotting.scene import Panel, Reals, Scene, View, starting_weights

SIZE = (7.2, 3.6)  # inches: the width of a page's text
_DOTS_PER_INCH = 125
_MOST_ENTRIES, _COLUMNS = 8, 4
_REACH = 2  # how many of the main curve's heights its modes may add on each side, as in layout.js
_GLIMPSE = 0.4  # and how much is added for one that goes further


def plot(scene: Scene, ax: Axes | None = None) -> Axes:
    """Draw on `ax`, or on a new pyplot figure."""
    if ax is not None:
        if legend := _draw(scene, ax):
            ax.legend(**legend)
        return ax
    from matplotlib import pyplot

    return _fill(scene, pyplot.figure(figsize=SIZE, layout="none"))


def bundle(scene: Scene) -> tuple[dict[str, Any], dict[str, Any]]:
    """The picture and its metadata, to display. It never meets pyplot, so no notebook shows it twice."""
    figure = Figure(figsize=SIZE, dpi=_DOTS_PER_INCH, layout="none")
    _fill(scene, figure)
    data = io.BytesIO()
    FigureCanvasAgg(figure).print_png(data, pil_kwargs={"compress_level": 3})  # type: ignore[no-untyped-call]
    picture = {"image/png": base64.b64encode(data.getvalue()).decode(), "text/plain": "<Plot>"}
    return picture, {"image/png": {"width": round(96 * SIZE[0])}}


def _fill(scene: Scene, figure: Figure) -> Axes:
    """With the legend above the axes. The margins are fixed, since fitting them means drawing twice."""
    ax = figure.add_subplot()
    legend = _draw(scene, ax)
    rows = math.ceil(len(legend.get("labels", ())) / _COLUMNS)
    figure.subplots_adjust(left=0.11, right=0.97, bottom=0.14, top=0.93 - 0.075 * rows)
    if legend:
        ax.legend(
            **legend,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=_COLUMNS,
            frameon=False,
            borderaxespad=0.1,
            columnspacing=1.2,
        )
    return ax


def _draw(scene: Scene, ax: Axes) -> dict[str, Any]:
    """Draw all but the legend, and return what it should hold."""
    view, weights = scene.unknowns[0].views[0], starting_weights(scene.freedoms)
    panel, times = _one_panel(view), view.axis.times
    values = [trace.values(weights, len(times)) for trace in panel.traces]
    shown = [
        i
        for i, curve in enumerate(values)
        if i == 0 or np.nan_to_num(curve).any() or panel.traces[i].impulses
    ]
    if (
        len(shown) == 2
        and np.allclose(values[0], values[shown[1]], rtol=1e-9, atol=0)
        and view.name == "Modes"
    ):
        shown = [0]  # a lone mode would only hide behind the solution
    draw = marks.sequence if scene.discrete else marks.curve
    handles: list[Line2D] = [draw(ax, times, values[i], panel.traces[i].pen) for i in shown]
    lost = _frame(ax, scene, view, [values[i] for i in shown])
    for i in shown:
        marks.impulses(ax, panel.traces[i], weights, times[-1])
    ax.set_ylabel(mathtext(panel.label))
    texts = [mathtext(panel.traces[i].label) or "sum" for i in shown]
    texts = [text + " (off scale)" * off for text, off in zip(texts, lost, strict=True)]
    if len(shown) > _MOST_ENTRIES:
        texts[_MOST_ENTRIES - 1 :] = [f"and {len(shown) - _MOST_ENTRIES + 1} more"]
        handles[_MOST_ENTRIES - 1 :] = [Line2D([], [], linestyle="none")]
    return {"handles": handles, "labels": texts, "fontsize": "medium"} if len(shown) > 1 else {}


def _one_panel(view: View) -> Panel:
    """A complex solution has two panels. On one pair of axes there is room for both parts, but no modes."""
    if len(view.panels) == 1:
        return replace(view.panels[0], label=view.panels[0].label if view.name == "Modes" else ())
    count = 1 if view.name == "Modes" else None
    parts = [(panel.label[:1], trace) for panel in view.panels for trace in panel.traces[:count]]
    pens = [MAIN, *(part_pen(f"part-{place}", place) for place in range(len(parts) - 1))]
    return Panel(
        (),
        tuple(replace(t, pen=pen, label=part + t.label) for (part, t), pen in zip(parts, pens, strict=True)),
    )


def _frame(ax: Axes, scene: Scene, view: View, curves: list[Reals]) -> list[bool]:
    """Set up the axes, and say which curves leave them: modes that cancel must not flatten their sum."""
    ax.axhline(0, color=rcParams["axes.edgecolor"], linewidth=0.6, alpha=0.6, zorder=1)
    ax.grid(True, alpha=0.3, linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_xlabel(mathtext(scene.variable) + (f"    ({view.axis.warning})" if view.axis.warning else ""))
    ax.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=scene.discrete))
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    ax.margins(x=0.015 if scene.discrete else 0)
    extents = [
        (finite.min(initial=0), finite.max(initial=0)) for c in curves for finite in [c[np.isfinite(c)]]
    ]
    low, high = extents[0]
    floor, ceiling = low - _REACH * (high - low), high + _REACH * (high - low)
    lost = [bool(view.name == "Modes" and low < high and (a < floor or b > ceiling)) for a, b in extents]
    if any(lost):
        glimpse = low - _GLIMPSE * (high - low), high + _GLIMPSE * (high - low)
        kept = np.clip(
            extents, *np.transpose([glimpse if off else (floor, ceiling) for off in lost])[:, :, None]
        )
        low, high = kept.min(), kept.max()
        ax.set_ylim(low - 0.04 * (high - low), high + 0.04 * (high - low))
    return lost
