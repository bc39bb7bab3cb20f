"""A signal interval by interval: between one onset and the next, it has one formula with no steps."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cmp_to_key
from typing import Any

import sympy

from expconv_nb import exact
from expconv_nb.exact import Scalar, forms
from expconv_nb.method import roots, signals
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.signals import shifts
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.expressions import Builder


@dataclass(frozen=True)
class Interval:
    """A formula that holds from `low` up to, but not at, `high`. None is no bound."""

    low: Scalar | None
    high: Scalar | None
    formula: ModeSum  # its pieces hold throughout: a delay only says where time is counted from


def of(curve: Curve) -> tuple[list[Interval], ModeSum]:
    """The intervals in order; and the impulses of continuous time, which belong to none of them."""
    signal, time = curve.signal, curve.signal.time
    kicks = ModeSum(time, impulses={} if time.discrete else signal.impulses)
    edges = [curve.start, *signal.pieces, *(part.onset for part in signal.extras)]
    edges += [at + step for at, _ in signal.impulses for step in (0, 1) if time.discrete]
    edges = sorted(set(edges), key=cmp_to_key(_compare))
    first = edges.index(curve.start)
    found = [Interval(None, curve.start, _past(curve))] * curve.causal
    for count, (low, high) in enumerate(
        zip(edges[first:], [*edges[first + 1 :], None], strict=True), first + 1
    ):
        begun = set(edges[:count])
        formula = _collected(ModeSum(time, {d: group for d, group in signal.pieces.items() if d in begun}))
        if time.discrete and high is not None and high - low == 1:
            value = signal.impulses.get((low, 0), 0)
            value += sum(block.at(low - d) for d, group in formula.pieces.items() for block in group)
            formula = ModeSum.of(time, [Block.from_terms(time, [Term(Root(1), 0, value)])], 0)
        formula = replace(formula, extras=tuple(part for part in signal.extras if part.onset in begun))
        if found and (found[-1].formula.pieces, found[-1].formula.extras) == (
            formula.pieces,
            formula.extras,
        ):
            found[-1] = replace(found[-1], high=high)
        else:
            found.append(Interval(low, high, formula))
    return found, kicks


def expr(curve: Curve, builder: Builder) -> Any:
    """A SymPy Piecewise, plus any impulses."""
    variable = sympy.Symbol(curve.variable)
    found, kicks = of(curve)
    cases = [
        (builder.ungated(part.formula, variable), part.high is None or variable < exact.to_sympy(part.high))
        for part in found
    ]
    return sympy.Piecewise(*cases) + builder.signal(kicks, variable, None)


def _past(curve: Curve) -> ModeSum:
    """The formula before the start. An exponential is counted from there: e^(t - 1), not e^(-1) e^t."""
    time, parts = curve.signal.time, []
    for block in curve.past:
        origin = (
            curve.start if block.factor.degree == 1 and block.factor.roots[0].growth != time.steady else 0
        )
        parts.append(ModeSum.of(time, shifts.later([block], origin), origin))
    return signals.total(time, parts)


def _compare(a: Scalar, b: Scalar) -> int:
    """The sign of a - b, where a symbol counts as positive, as it does in a delay."""
    signs = exact.signs(a - b)
    if len(signs) != 1:
        raise roots.needs_values(exact.symbols(a - b), "Putting the intervals in order")
    return min(signs)


def _collected(signal: ModeSum) -> ModeSum:
    return signals.total(signal.time, map(_joined, _by_factor(signal)))


def _by_factor(signal: ModeSum) -> Iterator[ModeSum]:
    groups: dict[exact.Poly, dict[Scalar, tuple[Block, ...]]] = {}
    for delay, group in signal.pieces.items():
        for block in group:
            groups.setdefault(block.factor.poly, {})[delay] = (block,)
    return (ModeSum(signal.time, pieces) for pieces in groups.values())


def _joined(signal: ModeSum) -> ModeSum:
    """One factor's modes from all their delays, written once if that reads well.

    Modes that neither grow nor decay count from 0, as in 2 - t; others from their last delay, as in
    (1 - 1/e) e^(-(t - 1)). But cos(t - 1) - cos(t) stays as it is.
    """
    time, factor = signal.time, next(iter(signal.pieces.values()))[0].factor
    steady = factor.degree < 3 and all(root.growth == time.steady for root in factor.roots)
    if factor.is_implicit or not (steady or len(signal.pieces) > 1):
        return signal
    origin = 0 if steady else max(signal.pieces, key=cmp_to_key(_compare))
    joined = ModeSum.of(time, shifts.tail(signal, origin), origin)
    new = forms.atoms(*joined.constants) - forms.atoms(*signal.constants)
    return signal if any(isinstance(atom, forms.Call) and not atom.approximate for atom in new) else joined
