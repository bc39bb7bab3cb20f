"""What there is to draw. explorer/static/scene.js has the same types.

A solution is linear in its conditions and its free constants. So every number that their sliders move
is stored as a *form*, to be multiplied by the *weights*: first 1, for the solution as typed, then each
slider's change from its origin. In a scene that is not `linear`, a form has only its first entry.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from expconv_nb.plots.line_styles import LineStyle
from expconv_nb.plots.sliders import Slider
from expconv_nb.plots.spectrum import LARGEST
from expconv_nb.plots.styled_text import Label
from expconv_nb.plots.time_axis import Axis
from expconv_nb.questions.outcomes import Mark
from expconv_nb.signals.transforms import Transform

Numbers = NDArray[Any]  # real, or complex where the problem is
Reals = NDArray[np.float64]

RESPONSES = "Responses"  # the view of a system whose input has no formula


class Focus(NamedTuple):
    """The names of what a reader has open. An empty one means the first."""

    unknown: str = ""
    view: str = ""


@dataclass(frozen=True)
class Term:
    form: Numbers
    samples: Numbers


@dataclass(frozen=True)
class Spot:
    """A number at one time: an impulse's weight, or a value that a condition fixes."""

    time: float
    form: Numbers
    label: Label = ()


@dataclass(frozen=True)
class Trace:
    line: LineStyle
    label: Label
    terms: tuple[Term, ...]
    impulses: tuple[Spot, ...] = ()

    def values(self, weights: Reals, count: int) -> Reals:
        """The samples for these weights, with nan for any that is too large to draw."""
        total = np.zeros(count)
        with np.errstate(all="ignore"):
            for term in self.terms:
                if factor := term.form @ weights[: len(term.form)]:
                    total += factor * term.samples
        return np.where(np.abs(total) <= LARGEST, total, np.nan)

    def sizes(self, width: int) -> Reals:
        """The largest finite value that each weight multiplies."""
        sizes = np.zeros(width)
        for term in self.terms:
            finite = np.abs(term.samples[np.isfinite(term.samples)])
            with np.errstate(over="ignore"):
                sizes += np.abs(term.form) * finite.max(initial=0)
        return sizes


@dataclass(frozen=True)
class Panel:
    """Real traces that share a vertical axis. The main one comes first."""

    label: Label
    traces: tuple[Trace, ...]
    marks: tuple[Spot, ...] = ()
    part: str = ""  # "Re " or "Im ", where the traces are parts of complex ones


@dataclass(frozen=True)
class Summand:
    """One term of a formula: its coefficient, if it has one, and the rest."""

    line: LineStyle
    form: Numbers | None
    label: Label


@dataclass(frozen=True)
class Formula:
    subject: Label
    summands: tuple[Summand, ...]
    domain: Label


@dataclass(frozen=True)
class View:
    name: str
    axis: Axis
    panels: tuple[Panel, ...]
    formula: Formula
    system: str = ""  # the name of the system to show with it
    across: Trace | None = None  # in a phase plane, what takes the place of time
    flow: Reals | None = None  # and, with no input, the matrix that moves its points, row by row
    window: tuple[float, float] | None = None  # the part of the axis to show, where a flip needs more


@dataclass(frozen=True)
class Column:
    """A column of V, and the entry of A that multiplies it."""

    line: LineStyle
    root: complex
    index: int  # among the columns of a repeated root
    coefficient: Numbers


@dataclass(frozen=True)
class System:
    name: str  # as in `s.vandermonde`
    delay: float
    columns: tuple[Column, ...]
    rows: tuple[Numbers, ...]  # B


@dataclass(frozen=True)
class Transfer:
    """Each numerator, lowest power first, stands over the characteristic roots, and has its delay."""

    numerators: tuple[Numbers, ...]
    delays: tuple[float, ...]
    zeros: tuple[tuple[complex, int], ...]
    exact: Transform = field(metadata={"sent": False})  # for matplotlib


@dataclass(frozen=True)
class Unknown:
    name: str
    labels: dict[str, Label]  # of its signals, and the bare letters of some
    offered: tuple[str, ...]  # the names of its views; the explorer opens on the first
    views: tuple[View, ...] = ()  # those that were asked for
    systems: tuple[System, ...] = ()
    transfer: Transfer | None = None
    bracket: str = "("  # or "[" or "_"


@dataclass(frozen=True)
class RootMark:
    re: float
    im: float
    own: int  # its multiplicity as a characteristic root
    driven: int  # and as a root of the input
    lines: tuple[LineStyle, ...]


@dataclass(frozen=True)
class Scene:
    discrete: bool
    variable: Label
    imaginary: str  # the letter for √-1
    spans: dict[str, float]  # the lengths of its time axes
    sliders: tuple[Slider, ...]  # of the conditions and constants
    linear: bool
    unknowns: tuple[Unknown, ...]
    roots: tuple[RootMark, ...]
    stability: str
    digits: int
    trials: tuple[tuple[Label, float], ...]  # what stands in for each parameter that has no value
    callouts: tuple[Mark, ...]  # each label is one text; they hold only at the typed values
    focus: Focus  # where to open, to show them
    region: tuple[float | None, float | None] | None = None  # of convergence: the edges of Re s, or of |z|

    @property
    def opened(self) -> tuple[Unknown, View]:
        drawn = [unknown for unknown in self.unknowns if unknown.views]
        unknown = next((unknown for unknown in drawn if unknown.name == self.focus.unknown), drawn[0])
        return unknown, next((v for v in unknown.views if v.name == self.focus.view), unknown.views[0])


def starting_weights(sliders: tuple[Slider, ...]) -> Reals:
    return np.array([1.0, *(slider.value - slider.origin for slider in sliders)])
