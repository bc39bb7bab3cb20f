"""Marks on matplotlib's axes. explorer/static/callouts.js places their labels in the same way."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from expconv_nb.plots.line_styles import ANSWER
from expconv_nb.questions.outcomes import Mark

_GAPS = (5, 17, 29, 41, 53)  # points between a mark and its label
_SIDES = ((1, 1), (1, -1), (-1, 1), (-1, -1), (0, 1), (0, -1))


def draw(ax: Axes, callouts: Sequence[Mark]) -> None:
    """Draw those within the range of the curves, which must be on the axes already."""
    first, last = ax.dataLim.intervalx
    shown = [callout for callout in callouts if callout.time is None or first <= callout.time <= last]
    if not shown:
        return
    points = [(last if callout.time is None else callout.time, callout.value) for callout in shown]
    low, high = ax.get_ylim()
    room = 0.12 * (high - low)  # for a label above a peak
    ax.set_ylim(min(low, *(y - room for _, y in points)), max(high, *(y + room for _, y in points)))
    guide: dict[str, Any] = {"color": ANSWER, "linewidth": 0.8, "linestyle": (0, (3, 3)), "zorder": 2.5}
    for callout, (x, y) in zip(shown, points, strict=True):
        if callout.band:
            ax.fill_between([first, last], *callout.band, color=ANSWER, alpha=0.22, linewidth=0)
        if callout.time is None:
            ax.plot([first, last], [y, y], **guide)
        else:
            ax.plot([x, x], [np.clip(0, *ax.get_ylim()) if ax.get_xscale() == "linear" else low, y], **guide)
            ax.plot(x, y, "o", color=ANSWER, markeredgecolor=ax.get_facecolor(), markersize=7, zorder=4)
    _label(ax, [str(callout.label[0]) for callout in shown], points)


def _label(ax: Axes, texts: list[str], points: list[tuple[float, float]]) -> None:
    scale, places = ax.figure.dpi / 72, ax.transData.transform(points)
    lines = [line.get_transform().transform_path(line.get_path()) for line in ax.lines]
    stems = Path.make_compound_path(*(path for group in ax.collections for path in group.get_paths()))
    lines[0] = Path.make_compound_path(lines[0], ax.transData.transform_path(stems))
    taken = [Bbox([place, place]).padded(4 * scale) for place in places]
    taken += [other.get_window_extent() for other in [*ax.texts, ax.get_legend()] if other]
    paper = {"facecolor": ax.get_facecolor(), "alpha": 0.8, "linewidth": 0, "pad": 1}
    for text, point, place in zip(texts, points, places, strict=True):
        label = ax.annotate(text, point, (0, 0), textcoords="offset points", parse_math=False)
        label.set(size=9, ha="center", va="center", bbox=paper, zorder=5, in_layout=False)
        half, options = np.array(label.get_window_extent().size) / 2 + scale, []
        for *gaps, side in product(_GAPS, _GAPS, _SIDES):
            centre = place + side * (half + scale * np.array(gaps))
            box = Bbox([centre - half, centre + half])
            options.append((sum(gaps) + _cost(box, ax, taken, lines), max(gaps), box))
        _, gap, box = min(options, key=lambda option: option[0])
        label.set_position((half + box.min - place) / scale)
        taken.append(box)
        if gap > _GAPS[0]:
            end = ax.transData.inverted().transform(np.clip(place, box.min, box.max))
            ax.plot(*np.transpose([point, end]), color=ANSWER, linewidth=0.6)


def _cost(box: Bbox, ax: Axes, taken: list[Bbox], lines: list[Path]) -> float:
    """What a label would spoil here. The first line is the main curve."""
    outside = np.subtract([ax.bbox.min, box.max], [box.min, ax.bbox.max]).clip(0).sum()
    crossed = [line.intersects_bbox(box, filled=False) for line in lines]
    return float(50 * outside + 1000 * box.count_overlaps(taken) + 80 * crossed[0] + 10 * sum(crossed))
