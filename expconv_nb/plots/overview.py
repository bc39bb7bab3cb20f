"""A system with no input of its own, drawn with matplotlib: its responses, and its poles and zeros."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Annulus, Rectangle

from expconv_nb.plots import annotating, bode, marks
from expconv_nb.plots.line_styles import part_line
from expconv_nb.plots.mathtext import mathtext
from expconv_nb.plots.scene import Scene, starting_weights
from expconv_nb.plots.spectrum import values_of

Points = Sequence[tuple[complex, int]]  # each with its multiplicity

_MARGINS = {"left": 0.075, "right": 0.98, "bottom": 0.15, "top": 0.92, "wspace": 0.36, "hspace": 0.5}
_TITLES = {"impulse": "impulse response", "step": "step response", "total": "zero input"}


def draw(scene: Scene, figure: Figure, chosen: str) -> Axes:
    """Draw it, and give the impulse response's axes. `chosen` tells any values that stand in for symbols."""
    unknown, view = scene.opened
    times, weights = view.axis.times, starting_weights(scene.sliders)
    kinds = {unknown.labels[kind]: kind for kind in _TITLES}
    corner = "total" if kinds[view.panels[-1].label] == "total" else "plane"
    axes = figure.subplot_mosaic(
        [["impulse", "gain", "plane"], ["step", "phase", corner]], gridspec_kw=_MARGINS
    )
    for panel in view.panels:
        ax, (trace,) = axes[kinds[panel.label]], panel.traces
        line = part_line("imaginary", 0) if panel.part == "Im " else trace.line
        (marks.sequence if scene.discrete else marks.curve)(
            ax, times, trace.values(weights, len(times)), line
        )
        marks.frame(ax, scene.discrete, ticks=(4, 4))
        ax.margins(x=0.04, y=0.08)
        marks.impulses(ax, trace, weights, times[-1])
        parts = ", Re and Im" if panel.part else ""
        _title(ax, f"{_TITLES[kinds[panel.label]]} {mathtext(panel.label)}{parts}")
    for kind in {"step", corner} - {"plane"}:
        axes[kind].set_xlabel(mathtext(scene.variable), labelpad=1)

    assert unknown.transfer
    for kind in ("gain", "phase"):
        axes[kind].set_prop_cycle(color=[rcParams["text.color"]])
    for ax in bode.plot(unknown.transfer.exact, (axes["gain"], axes["phase"])):
        _title(ax, ax.get_ylabel())
        ax.set_ylabel("")
        ax.minorticks_off()
        ax.xaxis.labelpad = 1
    annotating.draw(axes["gain"], [c for c in scene.callouts if c.unknown == unknown.name])
    whole = unknown.transfer.exact
    rational = len(whole.fractions) == 1  # with several delays, the zeros are no polynomial's roots
    _plane(axes["plane"], scene.discrete, values_of(whole.poles), values_of(whole.zeros if rational else ()))
    _title(axes["plane"], "poles × and zeros ○" if rational else "poles ×")
    for ax in axes.values():
        ax.tick_params(labelsize="small")
        ax.spines[["top", "right"]].set_visible(False)
    whose = f"responses of {mathtext(unknown.labels['letter'])}" * (len(scene.unknowns) > 1)
    figure.text(
        0.005,
        0.005,
        "; ".join(filter(None, [whose, chosen, view.axis.warning])),
        fontsize="small",
        va="bottom",
    )
    return axes["impulse"]


def _title(ax: Axes, text: str) -> None:
    ax.set_title(text, fontsize="medium", y=1, pad=5)


def region(scene: Scene, ax: Axes) -> None:
    """Draw the region of convergence, shaded among the poles and zeros."""
    transfer = scene.unknowns[0].transfer
    assert scene.region and transfer
    _plane(
        ax, scene.discrete, [(complex(root.re, root.im), root.own) for root in scene.roots], transfer.zeros
    )
    far = 20 * max(map(abs, ax.dataLim.extents))
    low, high = (
        side * far if edge is None else edge for edge, side in zip(scene.region, (-1, 1), strict=True)
    )
    shade = (
        Annulus((0, 0), high, high - max(low, 0))
        if scene.discrete
        else Rectangle((low, -far), high - low, 2 * far)
    )
    shade.set(facecolor="#3a9fd833", edgecolor="0.4", linestyle="--", linewidth=0.8, zorder=0)
    ax.add_artist(shade)
    ax.margins(0.15)
    ax.spines[["top", "right"]].set_visible(False)
    _title(ax, "region of convergence")
    ax.set_xlabel("poles ×, zeros ○" if transfer.zeros else "poles ×" * bool(scene.roots))


def _plane(ax: Axes, discrete: bool, poles: Points, zeros: Points) -> None:
    points = [0j]
    for roots, marker in ((poles, "x"), (zeros, "o")):
        for z, count in roots:
            ax.plot(
                z.real, z.imag, marker, color=rcParams["text.color"], fillstyle="none", markersize=7, mew=1.4
            )
            ax.annotate(str(count) * (count > 1), (z.real, z.imag), (5, 4), textcoords="offset points")
            points.append(z)
    edge = {"color": rcParams["axes.edgecolor"], "linewidth": 0.6, "alpha": 0.6, "zorder": 1}
    ax.axvline(0, **edge)
    if discrete:
        circle = np.exp(1j * np.linspace(0, 2 * np.pi, 120))
        ax.plot(circle.real, circle.imag, **edge)
    marks.frame(ax, False, ticks=(4, 4))
    room = 0.15 * (max(map(abs, points)) or 5)
    ax.update_datalim([(z.real + side, z.imag + side) for z in points for side in (-room, room)])
    ax.autoscale()
    ax.set_aspect("equal", adjustable="datalim")
