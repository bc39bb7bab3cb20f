"""What goes on matplotlib's axes: a frame; a line with its jumps, or stems; and impulses."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from expconv_nb.plots.line_styles import COLOURS, DASHES, MAIN, LineStyle
from expconv_nb.plots.scene import Reals, Trace
from expconv_nb.plots.styled_text import spelled

_MOST_DOTTED_JUMPS = 24
_MOST_LABELS = 4
_MARKERS = "os^D"  # for sequences, where dashes hardly show


def _style(line: LineStyle) -> dict[str, Any]:
    """The main curve takes the colour of the text, so that it suits a dark style too."""
    return {"color": COLOURS.get(line.colour, rcParams["text.color"]), "zorder": 3 if line == MAIN else 2}


def _dashes(line: LineStyle) -> Any:
    return (0, DASHES[line.dash]) if line.dash else "solid"


def frame(ax: Axes, discrete: bool, ticks: tuple[int, int] = (8, 6)) -> None:
    ax.axhline(0, color=rcParams["axes.edgecolor"], linewidth=0.6, alpha=0.6, zorder=1)
    ax.grid(True, alpha=0.3, linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    ax.xaxis.set_major_locator(MaxNLocator(ticks[0], steps=[1, 2, 5, 10], integer=discrete))
    ax.yaxis.set_major_locator(MaxNLocator(ticks[1], steps=[1, 2, 5, 10]))
    ax.ticklabel_format(scilimits=(-3, 5), useMathText=False)
    ax.margins(x=0.015)  # or a stem, an impulse or a fast start would hide behind the frame


def curve(ax: Axes, times: Reals, values: Reals, line: LineStyle) -> Line2D:
    style, size = _style(line), np.nanmax(np.abs(values), initial=0)
    jumps = 1 + np.flatnonzero((np.diff(times) == 0) & (np.abs(np.diff(values)) > 1e-6 * size))
    broken = np.insert(times, jumps, np.nan), np.insert(values, jumps, np.nan)
    (drawn,) = ax.plot(*broken, linewidth=2 if line == MAIN else 1.3, linestyle=_dashes(line), **style)
    if len(jumps):
        ax.vlines(times[jumps], values[jumps - 1], values[jumps], linewidth=0.9, linestyles="dotted", **style)
    if line == MAIN and 0 < len(jumps) <= _MOST_DOTTED_JUMPS:
        ax.plot(
            times[jumps], values[jumps - 1], "o", markersize=4.5, markerfacecolor=ax.get_facecolor(), **style
        )
        ax.plot(times[jumps], values[jumps], "o", markersize=4.5, **style)
    return drawn


def sequence(ax: Axes, times: Reals, values: Reals, line: LineStyle) -> Line2D:
    """Draw the main sequence as stems. Any other would hide behind them, so it is dots on a faint guide."""
    style, room = _style(line), 440 / len(times)
    if line == MAIN:
        ax.vlines(times, 0, values, linewidth=min(1.1, room / 5), alpha=0.75, **style)
    else:
        ax.plot(times, values, linewidth=0.8, linestyle=_dashes(line), alpha=0.4, **style)
    size = max(1.5, min(5.5, 0.7 * room) if line == MAIN else min(3.8, 0.5 * room))
    dots = {"marker": _MARKERS[line.dash], "linestyle": "none", "markeredgewidth": 0, **style}
    ax.plot(times, values, markersize=size, **dots)
    return Line2D([], [], markersize=5.5, **dots)  # for the legend, where crowded dots would be too small


def impulses(ax: Axes, trace: Trace, weights: Reals, end: float) -> None:
    """An impulse has an area and no height, so its arrow has a fixed length, with its weight beside it."""
    found: dict[float, list[tuple[float, str]]] = {}
    for spot in trace.impulses:
        if (weight := float(spot.form @ weights[: len(spot.form)])) and spot.time <= end:
            found.setdefault(spot.time, []).append((weight, spelled(spot.label)))
    if not found:
        return
    low, high = ax.get_ylim()
    length, colour = 0.4 * (high - low), _style(trace.line)["color"]
    labelled = []  # in a train, only the first of each weight is
    for time, parts in sorted(found.items()):
        tip = length if parts[0][0] > 0 else -length
        low, high = min(low, 1.15 * tip), max(high, 1.15 * tip)
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", (time, tip), (time, 0), arrowprops=arrow, annotation_clip=False)
        if parts in labelled and len(found) > _MOST_LABELS:
            continue
        labelled.append(parts)
        text = " + ".join(
            {1.0: "", -1.0: "-"}.get(weight, f"{weight:.3g}") + symbol for weight, symbol in parts
        )
        text = text.replace("+ -", "- ").replace("-", "−")
        ax.annotate(text, (time, tip), (6, 0), textcoords="offset points", va="center", color=colour)
    ax.set_ylim(low, high)
