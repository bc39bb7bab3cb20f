"""The real numbers that a solution is linear in, and the signals that go with them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from expconv_nb import exact
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.grammar.tree import Node, Reference, substituted, walk
from expconv_nb.plots import styled_text
from expconv_nb.plots.rounding import round_down
from expconv_nb.plots.scene import Freedom, Numbers
from expconv_nb.plots.spectrum import number
from expconv_nb.signals.curves import Curve
from expconv_nb.solver import homogeneous
from expconv_nb.solver.solution import Handle, Solved

# Past this order, a response to each condition takes too long to find and a matrix too long to draw.
LARGEST_ORDER = 48


@dataclass(frozen=True)
class Dial:
    """One real direction of a handle. A condition with a complex value has two."""

    key: str
    name: str
    label: styled_text.Label
    index: int
    handle: Handle
    direction: Scalar
    origin: Scalar

    @property
    def is_constant(self) -> bool:
        return isinstance(self.handle.subject, str)

    @cached_property
    def vector(self) -> homogeneous.Vector:
        return tuple(tuple(block.scaled(self.direction) for block in part) for part in self.handle.vector)


@dataclass(frozen=True)
class Family:
    """A signal as typed, then its response to each dial; one that no dial moves has only the first."""

    curves: tuple[Curve, ...]

    def __bool__(self) -> bool:
        return any(curve.signal for curve in self.curves)

    def map(self, change: Callable[[ModeSum], ModeSum]) -> Family:
        return Family(tuple(curve.of(change(curve.signal)) for curve in self.curves))


def dials(solved: Solved, style: Style) -> tuple[Dial, ...]:
    if solved.seeded.order > LARGEST_ORDER and not solved.fit.constants:
        return ()
    return tuple(dial for index in range(len(solved.handles)) for dial in _dials(solved, index, style))


def _dials(solved: Solved, index: int, style: Style) -> Iterator[Dial]:
    handle = solved.handles[index]
    if isinstance(subject := handle.subject, str):
        yield Dial(subject, subject, styled_text.name(subject), index, handle, 1, 0)
        return
    key = f"condition {solved.timeline.conditions.index(subject)}"
    node = _as_typed(style.writer.subject(subject), style)
    name, label = style.text(node), styled_text.Typesetter(style)(node)
    if exact.is_real(handle.value):
        yield Dial(key, name, label, index, handle, 1, handle.value)
        return
    re, im = exact.complex_parts(handle.value)
    yield Dial(key, f"Re {name}", styled_text.plain("Re ") + label, index, handle, 1, re)
    yield Dial(f"Im {key}", f"Im {name}", styled_text.plain("Im ") + label, index, handle, exact.UNIT, im)


def _as_typed(node: Node, style: Style) -> Node:
    """`node` with the brackets that the problem gives its sequences: y(0), y[0] or y₀."""
    for part in walk(node):
        if isinstance(part, Reference):
            node = substituted(node, part, replace(part, bracket=style.label(part.name).bracket))
    return node


def turned(solved: Solved, found: tuple[Dial, ...], values: Mapping[str, Fraction]) -> Solved:
    """`solved` with these values for its dials, by key; any other constant is zero."""
    if not found:
        return solved
    wanted = [0 if isinstance(handle.subject, str) else handle.value for handle in solved.handles]
    for dial in found:
        if (value := values.get(dial.key)) is not None:
            wanted_value = value.numerator if value.denominator == 1 else value
            wanted[dial.index] += dial.direction * (wanted_value - dial.origin)
    return solved.with_values(wanted)


def freedoms(found: tuple[Dial, ...], sizes: Numbers) -> tuple[Freedom, ...]:
    """`sizes` has the largest value of each curve of a family, in a row for each unknown."""
    typed, responses = sizes[:, :1], sizes[:, 1:]
    with np.errstate(all="ignore"):
        ratios = (typed if typed.any() else np.ones_like(typed)) / responses
    reaches = np.where((ratios > 1e-200) & (ratios < 1e200), ratios, np.inf).min(axis=0)
    result = []
    for dial, ratio in zip(found, reaches, strict=True):
        reach, origin = float(ratio) if np.isfinite(ratio) else 1.0, number(dial.origin).real
        # A constant starts at 1, unless its mode would then swamp the others or vanish beside them.
        start = origin if not dial.is_constant else 1.0 if 0.1 < reach < 10 else round_down(reach)
        result.append(Freedom(dial.key, dial.name, dial.label, dial.is_constant, origin, start, reach))
    return tuple(result)
