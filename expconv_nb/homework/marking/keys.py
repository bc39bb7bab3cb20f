"""What a right answer must equal, and from when on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import sympy

from expconv_nb import exact
from expconv_nb.display import summary
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar, forms, to_sympy
from expconv_nb.homework.marking import parts
from expconv_nb.homework.marking.parts import Parts
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import Integral, ModeSum
from expconv_nb.notation.grammar import python_values
from expconv_nb.signals import expressions
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.homogeneous import Vector
from expconv_nb.solver.solution import Solved


@dataclass(frozen=True)
class Quote:
    """An integral or a sum over roots in the key. The notation has none, but an answer may copy ours."""

    text: str
    expr: Any
    value: Scalar | Forcing


@dataclass(frozen=True, eq=False)
class Key:
    curves: tuple[Curve, ...]
    style: Style
    ordering: Ordering  # a copy of the problem's, since reading an answer may add to what it assumes
    solved: Solved | None = None
    names: tuple[str, ...] = ()  # of the unknowns, where it is a solution
    particular: bool = False  # whether one solution will do, where there are many
    # What has no closed form stands in `parts` as a SymPy symbol. These are the signals behind them.
    marks: dict[Any, ModeSum] = field(default_factory=dict)

    @cached_property
    def zero(self) -> Forcing:
        return Forcing(self.style.time, self.ordering)

    @cached_property
    def starts(self) -> list[Scalar]:
        """From when each formula must hold: for a sequence with past values, from 0, as it is shown."""
        return [summary.shown(curve).start for curve in self.curves]

    @cached_property
    def constants(self) -> dict[str, Parts]:
        """Each free constant, and what it multiplies."""
        return {name: self.free(vector) for name, vector in self.solved.fit.constants} if self.solved else {}

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The names that an answer cannot take for its constants."""
        inside = (curve.signal.symbols | exact.symbols(curve.start) for curve in self.curves)
        return frozenset(self.style.values).union(*inside).difference(self.constants)

    @cached_property
    def parts(self) -> Parts:
        return parts.total(
            piece
            for unknown, curve in enumerate(self.curves)
            for signal, gated in zip(curve.written, (False, True), strict=True)
            for piece in self._pieces(unknown, signal, gated)
        )

    def free(self, vector: Vector) -> Parts:
        """A solution of the equations with no input."""
        assert self.solved
        signals = (self.solved.responses[name].free_response(vector) for name in self.names)
        return parts.closed(parts.total(self.parts_of(*pair) for pair in enumerate(signals)))

    def parts_of(self, unknown: int, signal: ModeSum) -> Parts:
        return parts.total(self._pieces(unknown, signal, gated=True))

    def clipped(self, unknown: int, formula: Forcing) -> Parts:
        """A formula where it counts. A causal signal is zero before its start, so earlier steps count too."""
        start = self.starts[unknown]
        if not self.curves[unknown].causal:
            return parts.of(unknown, formula.switched_on(start))
        waves = ((w._replace(onset=start) if w.onset is None else w, c) for w, c in formula.waves.items())
        return parts.of(unknown, formula.new(waves, formula.impulses.items()))

    def _pieces(self, unknown: int, signal: ModeSum, gated: bool) -> Iterator[Parts]:
        formulas = [replace(self.zero, impulses=signal.impulses)]
        for delay, blocks in signal.pieces.items():
            endless = (self._block(block, delay) for block in blocks)
            formulas += (formula.switched_on(delay) if gated else formula for formula in endless)
        formulas += (self._integral(part).switched_on(part.onset) for part in signal.integrals)
        return (self.clipped(unknown, formula) for formula in formulas)

    def _block(self, block: Block, delay: Scalar) -> Forcing:
        if block.factor.is_implicit:
            return self._marked(ModeSum(self.style.time, {delay: (block,)}))
        return parts.modes(self.zero, block, delay)

    def _integral(self, part: Integral) -> Forcing:
        return self._marked(ModeSum(self.style.time, integrals=(part,)))

    def _marked(self, signal: ModeSum) -> Forcing:
        same = (
            m for m, s in self.marks.items() if (s.pieces, s.integrals) == (signal.pieces, signal.integrals)
        )
        mark = next(same, sympy.Dummy())
        self.marks[mark] = signal
        return self.zero.single(other=mark)

    def quotes(self, as_text: bool) -> Sequence[Quote]:
        """As `str` prints them, or as `.expr` holds them. The form that is not asked for is left empty."""
        style = self.style.for_reading_back
        writer, variable = style.writer, sympy.Symbol(style.variable)
        found = []
        for signal in (signal for curve in self.curves for signal in curve.written):
            for delay, block in ((delay, b) for delay, blocks in signal.pieces.items() for b in blocks):
                if block.factor.is_implicit or (block.factor.degree > 2 and not as_text):
                    text = style.text(writer.modes([block], writer.elapsed(delay))[0][1]) if as_text else ""
                    expr = expressions.root_sum(block, variable - to_sympy(delay))
                    found.append(Quote(text, expr, self._block(block, delay)))
            for part in (part for part in signal.integrals if part.kernel):
                ((_, node),) = writer.switched(ModeSum(style.time, integrals=(part,)), part.onset)
                expr = expressions.Builder(style.time).integral(part, variable)
                found.append(Quote(style.text(node), expr, self._integral(part)))
            for atom in forms.atoms(*signal.constants):
                if isinstance(atom, forms.Foreign) and isinstance(
                    expr := atom.expr(1), sympy.Integral | sympy.Sum
                ):
                    found.append(Quote(style.text(python_values.from_sympy(expr)), expr, forms.of(atom)))
        return found
