"""What there is to draw. explorer/static/scene.js has the same types.

A solution is linear in its freedoms: its conditions and its free constants. So every number that a
slider moves is stored as a *form*, to be multiplied by the *weights*: first 1, for the solution as
typed, then each freedom's change from its origin.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from expconv_nb.plots.line_styles import Pen
from expconv_nb.plots.spectrum import LARGEST
from expconv_nb.plots.styled_text import Label
from expconv_nb.plots.time_axis import Axis

Numbers = NDArray[Any]  # real, or complex where the problem is
Reals = NDArray[np.float64]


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
    pen: Pen
    label: Label
    terms: tuple[Term, ...]
    impulses: tuple[Spot, ...] = ()

    def values(self, weights: Reals, count: int) -> Reals:
        """With nan for any that is too large to draw."""
        total = np.zeros(count)
        with np.errstate(all="ignore"):
            for term in self.terms:
                if factor := term.form @ weights:
                    total += factor * term.samples
        return np.where(np.abs(total) <= LARGEST, total, np.nan)

    def sizes(self, width: int) -> Reals:
        """For each weight, the largest finite value that it multiplies."""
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

    pen: Pen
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


@dataclass(frozen=True)
class Column:
    """A column of V, and the entry of A that multiplies it."""

    pen: Pen
    root: Label
    entries: Numbers
    coefficient: Numbers


@dataclass(frozen=True)
class Row:
    """An entry of B, and what it is the value of."""

    label: Label
    form: Numbers


@dataclass(frozen=True)
class System:
    name: str
    caption: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Unknown:
    name: str
    label: Label
    views: tuple[View, ...]
    systems: tuple[System, ...]


@dataclass(frozen=True)
class RootMark:
    re: float
    im: float
    label: Label
    own: int  # its multiplicity as a characteristic root
    driven: int  # and as a root of the input
    pens: tuple[Pen, ...]


@dataclass(frozen=True)
class Freedom:
    key: str  # which stays the same while parameters move, though y(L) changes its name
    name: str  # in the notation that users type
    label: Label
    is_constant: bool
    origin: float  # the value at which its weight is zero
    start: float  # where its slider starts: a free constant has no value, and zero would show nothing
    reach: float  # a change of this size changes the picture by about its own height


@dataclass(frozen=True)
class Scene:
    discrete: bool
    variable: Label
    imaginary: str  # the letter for √-1
    freedoms: tuple[Freedom, ...]
    unknowns: tuple[Unknown, ...]
    roots: tuple[RootMark, ...]
    stability: str
    note: str  # on roots that are close or repeated
    digits: int
    draft: bool = False  # whether views and systems were left out, to keep up with a slider


def starting_weights(freedoms: tuple[Freedom, ...]) -> Reals:
    return np.array([1.0, *(freedom.start - freedom.origin for freedom in freedoms)])
