"""What a right answer must equal, and from when on."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import sympy

from expconv_nb import exact
from expconv_nb.display.answers import shown
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import any_input, weights
from expconv_nb.homework.marking.weights import Kick, Weights
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.notation.tree import Name, walk
from expconv_nb.signals import calculus, periodic, switching
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing, Wave
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.homogeneous import Vector
from expconv_nb.solver.solution import Solved, solve


@dataclass(frozen=True, eq=False)
class Key:
    curves: tuple[Curve, ...]
    style: Style
    ordering: Ordering  # a copy of the problem's, since reading an answer may add to what it assumes
    solved: Solved | None = None
    names: tuple[str, ...] = ()  # of the unknowns, where it is a solution
    particular: bool = False  # whether one solution will do, where there are many
    end: Scalar | None = None  # of the comparison, where it is not for all time
    sampled: bool = False  # whether a sequence is compared term by term up to there, and not mode by mode
    inputs: dict[str, Forcing] = field(default_factory=dict)  # formulas that stand in for unspecified ones
    # What has no closed form stands in `weights` as a SymPy symbol. These are the signals behind them.
    marks: dict[Any, ModeSum] = field(default_factory=dict)

    @classmethod
    def of_solution(cls, solved: Solved, names: tuple[str, ...], style: Style) -> Key:
        solved, inputs = any_input.specified(solved)
        curves = tuple(solved.responses[name].total for name in names)
        return cls(
            curves, style, Ordering(tuple(solved.problem.ordering.assumed)), solved, names, inputs=inputs
        )

    @classmethod
    def of_signal(cls, curve: Curve, style: Style) -> Key:
        ordering = Ordering()
        curve, inputs = any_input.specified_signal(curve, Forcing(style.time, ordering))
        return cls((curve,), style, ordering, inputs=inputs)

    def for_any_solution(self) -> Key:
        """The key that takes any one solution of the equations, whatever the conditions."""
        assert self.solved
        solved = solve(replace(self.solved.problem, conditions=(), limits=(), at_rest=False))
        return replace(Key.of_solution(solved, self.names, self.style), particular=True, inputs=self.inputs)

    @cached_property
    def zero(self) -> Forcing:
        return Forcing(self.style.time, self.ordering)

    @cached_property
    def starts(self) -> list[Scalar]:
        """From when each formula must hold: for a sequence with past values, from 0, as it is shown."""
        return [shown(curve).start for curve in self.curves]

    @cached_property
    def periods(self) -> list[Scalar]:
        return [part.period for curve in self.curves for part in periodic.apart(curve.signal)[1]]

    @property
    def has_integrals(self) -> bool:
        return any(periodic.apart(curve.signal)[0].extras for curve in self.curves)

    @cached_property
    def timing(self) -> frozenset[str]:
        """The symbols in its instants and periods, whose order the problem has settled."""
        onsets = (onset for curve in self.curves for onset in curve.signal.onsets)
        assumed = self.solved.problem.ordering.assumed if self.solved else []
        return exact.symbols(*self.starts, *self.periods, *onsets, *(at for pair in assumed for at in pair))

    @property
    def is_open(self) -> bool:
        """Whether the problem has an input and no conditions, so that it may ask for any one solution."""
        if not self.solved or self.solved.timeline.conditions or self.solved.problem.limits:
            return False
        return bool(self.constants) and any(forced.signal for forced in self.solved.forced)

    @cached_property
    def constants(self) -> dict[str, Weights]:
        """Each free constant, and what it multiplies."""
        return {name: self.free(vector) for name, vector in self.solved.fit.constants} if self.solved else {}

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The names that an answer cannot take for its constants."""
        inside = [curve.symbols for curve in self.curves]
        if not self.solved:
            return frozenset(self.style.values).union(*inside)
        points = (s.point for c in self.solved.problem.conditions for s in c.terms if s.point is not None)
        clauses = walk([statement.clause for statement in self.style.transcript.statements])
        ends = {node.name for node in clauses if isinstance(node, Name)} - {self.solved.problem.variable}
        free = (name for name, _ in self.solved.fit.constants)
        return exact.symbols(*points).union(self.style.values, ends, *inside).difference(free)

    @cached_property
    def weights(self) -> Weights:
        if self.sampled:
            return weights.total(self._samples(i, curve.at) for i, curve in enumerate(self.curves))
        pieces = [
            piece
            for unknown, curve in enumerate(self.curves)
            for signal, gated in zip(curve.written, (False, True), strict=True)
            for piece in self._pieces(unknown, signal, gated)
        ]
        for block in self.curves[0].past:
            formula = weights.modes(self.zero, block, 0)
            pieces.append(self.clipped(0, formula + formula.switched_on(self.starts[0]).scaled(-1)))
        return weights.total(pieces)

    def free(self, vector: Vector) -> Weights:
        """A solution of the equations with no input."""
        assert self.solved
        signals = (self.solved.responses[name].free_response(vector) for name in self.names)
        return weights.closed(weights.total(self.weights_of(*pair) for pair in enumerate(signals)))

    def weights_of(self, unknown: int, signal: ModeSum) -> Weights:
        if self.sampled:
            return self._samples(unknown, lambda index: calculus.value(signal, index, self.ordering))
        return weights.total(self._pieces(unknown, signal, gated=True))

    def clipped(self, unknown: int, formula: Forcing) -> Weights:
        """A formula where it counts. A causal signal is zero before its start, so earlier steps count too."""
        start, curve = self.starts[unknown], self.curves[unknown]
        endless = formula.endless
        if curve.causal:
            formula = formula + endless.scaled(-1) + endless.switched_on(start)
            waves = ((self._postponed(wave, start), weight) for wave, weight in formula.waves.items())
            formula = replace(formula, waves=formula.new(waves).waves)
        else:
            formula = formula.switched_on(start)
        if curve.past:  # the terms with no step are all that there is in the far past
            return weights.of(unknown, formula) | weights.of(weights.PAST, endless.switched_on(start))
        if self.end is None:
            return weights.of(unknown, formula)
        if self.sampled:
            return weights.sampled(unknown, formula, self.end)
        return weights.before(unknown, formula, self.end)

    def _postponed(self, wave: Wave, start: Scalar) -> Wave:
        """A sum whose step comes early, but which is zero until `start`, is switched on there."""
        signal = self.marks.get(wave.other)
        if not (signal and signal.extras and signal.time.discrete and isinstance(wave.onset, int)):
            return wave
        early = weights.indices(wave.onset, start) if isinstance(start, int) else ()
        is_idle = early and not any(calculus.value(signal, index, self.ordering) for index in early)
        return wave._replace(onset=start) if is_idle else wave

    def _samples(self, unknown: int, value_at: Callable[[Scalar], Scalar]) -> Weights:
        assert self.end is not None
        indices = weights.indices(self.starts[unknown], self.end)
        return {(unknown, Kick(index, 0)): value for index in indices if (value := value_at(index))}

    def _pieces(self, unknown: int, signal: ModeSum, gated: bool) -> Iterator[Weights]:
        signal, repeating = periodic.apart(signal)
        formulas = [replace(self.zero, impulses=signal.impulses)]
        for delay, blocks in signal.pieces.items():
            endless = (self.block(block, delay) for block in blocks)
            formulas += (f.switched_on(delay if gated else self.starts[unknown]) for f in endless)
        formulas += (self.integral(part).switched_on(part.onset) for part in signal.extras)
        yield from (self.clipped(unknown, formula) for formula in formulas)
        for part in repeating:
            assert self.end is not None
            count = len(weights.periods(part.onset, part.period, self.end, self.ordering))
            yield from self._pieces(unknown, part.unrolled(count), gated=True)

    def formula(self, signal: ModeSum) -> Forcing:
        """A signal as an answer's formula holds it, with a mark for each integral."""
        closed = switching.as_input(replace(signal, extras=()), self.zero)
        return sum((self.integral(part).switched_on(part.onset) for part in signal.extras), closed)

    def block(self, block: Block, delay: Scalar) -> Forcing:
        if block.factor.is_implicit:
            return self._marked(ModeSum(self.style.time, {delay: (block,)}))
        return weights.modes(self.zero, block, delay)

    def integral(self, part: Extra) -> Forcing:
        return self._marked(ModeSum(self.style.time, extras=(part,)))

    def _marked(self, signal: ModeSum) -> Forcing:
        same = (m for m, s in self.marks.items() if (s.pieces, s.extras) == (signal.pieces, signal.extras))
        mark = next(same, sympy.Dummy())
        self.marks[mark] = signal
        return self.zero.single(other=mark)
