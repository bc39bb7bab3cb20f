"""The real numbers that a solution is linear in, its conditions and constants, and its response to each."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from expconv_nb import exact
from expconv_nb.display.style import Style
from expconv_nb.exact import Rational, Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Node, Reference, substituted, walk
from expconv_nb.plots import sliders, styled_text
from expconv_nb.plots.rounding import round_down
from expconv_nb.plots.scene import Reals
from expconv_nb.plots.sliders import Slider
from expconv_nb.plots.spectrum import number
from expconv_nb.signals.curves import Curve
from expconv_nb.solver import homogeneous
from expconv_nb.solver.problem import Condition
from expconv_nb.solver.solution import Solved

# Past this order, a response to each condition takes too long to find and a matrix too long to draw.
LARGEST_ORDER = 48


@dataclass(frozen=True)
class RealHandle:
    """One real direction of `solved.handles[index]`. A condition with a complex value has two."""

    solved: Solved
    index: int
    key: str
    name: str
    label: styled_text.Label
    condition: Condition | None  # None for a free constant
    direction: Scalar = 1
    origin: Scalar = 0

    @cached_property
    def vector(self) -> homogeneous.Vector:
        parts = self.solved.handles[self.index].vector
        return tuple(tuple(block.scaled(self.direction) for block in part) for part in parts)

    def slider(self, reach: float) -> Slider:
        """A change of `reach` changes the picture by about its own height."""
        if self.condition:
            value = number(self.origin).real
            return sliders.centred(self.key, self.name, self.label, "condition", value, reach)
        # A constant starts at 1, unless its mode would then swamp the others or vanish beside them.
        value = 1.0 if 0.1 < reach < 10 else round_down(reach)
        return sliders.centred(self.key, self.name, self.label, "constant", value, reach)


@dataclass(frozen=True)
class Family:
    """A signal as typed, then its response to each handle; one that no handle moves has only the first."""

    curves: tuple[Curve, ...]

    def map(self, change: Callable[[ModeSum], ModeSum]) -> Family:
        return Family(tuple(curve.of(change(curve.signal)) for curve in self.curves))


def real_handles(solved: Solved, style: Style) -> Iterator[RealHandle]:
    """The handles in the order of `solved.handles`, which is slow and so waits until a vector is needed."""
    fit = solved.fit
    if solved.seeded.order > LARGEST_ORDER and not fit.constants:
        return
    for index, condition in enumerate(fit.binding):
        key, node = condition_key(solved.timeline.conditions.index(condition)), left_side(condition, style)
        name, label = style.text(node), styled_text.Typesetter(style)(node)
        if exact.is_real(condition.value):
            yield RealHandle(solved, index, key, name, label, condition, 1, condition.value)
            continue
        parts = zip(("Re ", "Im "), (1, exact.UNIT), exact.complex_parts(condition.value), strict=True)
        for part, direction, origin in parts:
            named = (key if direction == 1 else part + key), part + name, styled_text.plain(part) + label
            yield RealHandle(solved, index, *named, condition, direction, origin)
    for index, (name, _) in enumerate(fit.constants, len(fit.binding)):
        yield RealHandle(solved, index, name, name, styled_text.name(name), None)


def condition_key(place: int) -> str:
    return f"condition {place}"


def left_side(condition: Condition, style: Style) -> Node:
    """A condition's left side, with the brackets that the problem gives its sequences: y(0), y[0] or y₀."""
    node = style.writer.subject(condition)
    for part in walk(node) if style.time.discrete else ():
        if isinstance(part, Reference):
            node = substituted(node, part, replace(part, bracket=style.label(part.name).bracket))
    return node


def with_values(solved: Solved, handles: Sequence[RealHandle], values: Mapping[str, Rational]) -> Solved:
    """`solved` with these values for its handles, by key; any other constant is zero."""
    if not solved.fit.constants and not any(handle.key in values for handle in handles):
        return solved
    wanted = [0 if isinstance(handle.subject, str) else handle.value for handle in solved.handles]
    for handle in handles:
        if handle.key in values:
            wanted[handle.index] += handle.direction * (values[handle.key] - handle.origin)
    return solved.with_values(wanted)


def reaches(sizes: Reals) -> Reals:
    """How far each handle must move to be seen. `sizes` has a family's heights, in a row for each unknown."""
    typed, responses = sizes[:, :1], sizes[:, 1:]
    with np.errstate(all="ignore"):
        ratios = (typed if typed.any() else np.ones_like(typed)) / responses
    least = np.where((ratios > 1e-200) & (ratios < 1e200), ratios, np.inf).min(axis=0)
    return np.where(np.isfinite(least), least, 1.0)


def guessed_reaches(handles: Sequence[RealHandle], height: float, rate: float) -> Reals:
    """The same with no response at hand: each derivative is about `rate` times the one before."""
    orders = [max(s.order for s in handle.condition.terms) if handle.condition else 0 for handle in handles]
    with np.errstate(all="ignore"):
        return np.clip((height or 1) * rate ** np.array(orders, float), 1e-200, 1e200)
