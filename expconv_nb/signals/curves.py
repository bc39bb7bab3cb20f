"""A signal together with where it holds: what every view is given."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method import blocks, roots
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.evaluation import Evaluator, Numeric
from expconv_nb.numeric.quadrature import Quadrature
from expconv_nb.numeric.repetition import Repetition
from expconv_nb.numeric.sampling import Array
from expconv_nb.signals import calculus, sequences, shifts
from expconv_nb.signals.expressions import Builder
from expconv_nb.signals.ordering import Ordering
from expconv_nb.signals.periodic import Periodic

_NEAR_ORIGIN = 20  # a sequence that starts this close to 0 is written in powers of k itself


@dataclass(frozen=True, eq=False)
class Curve:
    signal: ModeSum
    variable: str
    start: Scalar = 0
    causal: bool = False  # whether it is known to be zero before its start, or else to be `past`
    past: tuple[Block, ...] = ()  # of a two-sided signal: the modes before its start, counted from 0

    def __post_init__(self) -> None:
        if self.past:
            object.__setattr__(self, "past", blocks.distinct(self.past))

    def __reduce__(self) -> tuple[Any, ...]:
        return Curve, (self.signal, self.variable, self.start, self.causal, self.past)

    def of(self, signal: ModeSum) -> Curve:
        """Another signal with the same variable and start."""
        return replace(self, signal=signal, past=())

    def since(self, start: int) -> Curve:
        """A sequence from a later start."""
        return Curve(sequences.since(self.signal, start), self.variable, start)

    @cached_property
    def written(self) -> tuple[ModeSum, ModeSum]:
        """The two parts of the formula: modes that need no step, and all else.

        A book writes a sequence from a(1) in powers of n, so the first part may be counted from 0.
        """
        signal, start = self.signal, self.start
        opening = ModeSum(signal.time, {start: signal.pieces[start]} if start in signal.pieces else {})
        rest = replace(signal, pieces={delay: b for delay, b in signal.pieces.items() if delay != start})
        if signal.time.discrete and isinstance(start, int) and abs(start) <= _NEAR_ORIGIN:
            opening = sequences.rebased(opening, start, 0)
        return opening, rest

    def expr(self, digits: int | None = None) -> Any:
        return self.built(Builder(self.signal.time, digits))

    def built(self, builder: Builder) -> Any:
        opening, rest = self.written
        variable, build = sympy.Symbol(self.variable), builder.signal
        head = build(opening, variable, next(iter(opening.pieces), None))
        formula = head + build(rest, variable, self.start) if rest else head
        if not self.past:
            return formula
        before = build(ModeSum(self.signal.time, {0: self.past}), variable, 0)
        return sympy.Piecewise((before, variable < exact.to_sympy(self.start)), (formula, True))

    @property
    def symbols(self) -> frozenset[str]:
        return (
            self.signal.symbols
            | exact.symbols(self.start)
            | ModeSum(self.signal.time, {0: self.past}).symbols
        )

    def modes(self) -> Iterator[Curve]:
        """The curves that sum to this one."""
        silent = ModeSum(self.signal.time)
        for mode in ModeSum.of(silent.time, self.past, 0).modes():
            yield replace(self, signal=silent, past=mode.pieces[0])
        yield from map(self.of, self.signal.modes())

    def at(self, point: Scalar) -> Scalar:
        """The exact value. In continuous time, it leaves out any impulse."""
        if self.signal.time.discrete and exact.as_integer(point) is None:
            raise EquationError(
                "A sequence has values at whole numbers only. For a symbol, use .expr.subs(…)."
            )
        ordering = Ordering()
        early = ordering.compare(self.start, point) > 0
        if early and not self.causal:
            raise self._too_early(exact.to_sympy(self.start), exact.to_sympy(point))
        value = sum(b.at(point) for b in self.past) if early else calculus.value(self.signal, point, ordering)
        if ordering.assumed:
            names = exact.symbols(*ordering.assumed[0])
            raise roots.needs_values(names, "Telling what has started by then")
        return value

    @cached_property
    def _evaluator(self) -> Evaluator:
        if name := self.signal.unspecified:
            raise calculus.needs_formula(name, "Evaluating this")
        if names := self.symbols:
            raise roots.needs_values(names, "Evaluating this")
        signal = self.signal
        return Evaluator(signal, [self._numbers(part) for part in signal.extras])

    def _numbers(self, part: Any) -> Numeric:
        if isinstance(part, Periodic):
            return Repetition(part.shape, part.period, part.onset)
        return Quadrature(self.signal.time, part, self.variable)

    @cached_property
    def _mirror(self) -> Evaluator:
        """The evaluator of the past, in the time that is left until the start."""
        return Evaluator(
            ModeSum.of(self.signal.time, shifts.mirrored(shifts.later(self.past, self.start)), 0)
        )

    def __call__(self, points: Array) -> Array:
        """The values at an array of floats. In continuous time, they leave out any impulse."""
        evaluator = self._evaluator
        flat = points.ravel()
        if not len(flat):
            return np.zeros(points.shape)
        self._check(flat)
        values = evaluator(flat)
        if self.past and (early := flat < (start := float(exact.approximate(self.start)))).any():
            past = self._mirror(start - flat[early])
            values = values.astype(np.result_type(values, past))
            values[early] = past
        return values.reshape(points.shape)

    def _check(self, points: Array) -> None:
        low, start = points.min(), float(exact.approximate(self.start))
        if not (np.isfinite(low) and np.isfinite(points.max())):
            raise EquationError(f"{self.variable} must be a finite number.")
        if low < start and not self.causal:
            raise self._too_early(f"{start:g}", f"{low:g}")
        if self.signal.time.discrete and (between := points[points != np.floor(points)]).size:
            raise EquationError(f"A sequence has values at whole numbers only, and none at {between[0]:g}.")

    def _too_early(self, start: object, point: object) -> EquationError:
        return EquationError(
            f"This holds from {self.variable} = {start} on, so it has no value at {point}. "
            "To start earlier, give the conditions there."
        )
