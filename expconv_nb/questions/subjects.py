"""What a question is asked of: some named curves, and the problem that they solve, if there is one."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from expconv_nb import exact
from expconv_nb.display.answers import shown
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method import signals
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import ModeSum
from expconv_nb.questions.arithmetic import Effort, Trial
from expconv_nb.questions.tracks import Track
from expconv_nb.signals import calculus, sequences, shifts, switching
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.problem import Sample
from expconv_nb.solver.solution import Solved


@dataclass(frozen=True)
class Subject:
    style: Style
    names: tuple[str, ...]  # that a question may use; those of a lone signal all mean it
    chosen: tuple[str, ...]  # of them, those that a question with no name is about
    curve: Callable[[str], Curve]
    solved: Solved | None = None
    is_step_response: bool = False
    effort: Effort = field(default_factory=Effort)  # of the question in hand
    _tracks: dict[Curve, Track] = field(default_factory=dict)

    @classmethod
    def of_signal(cls, curve: Curve, style: Style, names: tuple[str, ...]) -> Subject:
        return cls(style, names, names[:1], lambda _: curve)

    @classmethod
    def of_problem(cls, solved: Solved, chosen: tuple[str, ...], style: Style) -> Subject:
        """Beside a state vector, it is the other unknowns that a question with no name is about."""
        states = {name for components in style.transcript.vectors.values() for name in components}
        if dict(zip(solved.problem.unknowns, solved.operator.depths, strict=True)).get("y") == 0:
            states = states or {*chosen} - {"y"}  # y is the output of a model whose states are no vector
        chosen = tuple(name for name in chosen if name not in states) or chosen
        whole = cls(style, solved.problem.unknowns, chosen, lambda n: solved.responses[n].total, solved)
        return whole.stepped() if solved.problem.unspecified else whole

    def stepped(self) -> Subject:
        """The step responses of the same problem."""
        solved = self.solved
        assert solved
        return replace(self, curve=lambda name: solved.responses[name].step_response, is_step_response=True)

    def track(self, curve: Curve, trial: Trial, far: Scalar = 0) -> Track:
        """Each unknown's own track is kept for the next question."""
        if trial or far or not any(curve is self.curve(name) for name in self.names):
            return Track.of(curve, self.effort, trial, far)
        if curve not in self._tracks:
            self._tracks[curve] = Track.of(curve, self.effort, trial)
        return self._tracks[curve]

    def only(self) -> str:
        if self.chosen[1:]:
            raise EquationError(f'This is a system. Say which unknown, as in "… of {self.chosen[0]}".')
        return self.chosen[0]

    @property
    def ordering(self) -> Ordering:
        return Ordering(tuple(self.solved.problem.ordering.assumed) if self.solved else ())

    @property
    def inputs(self) -> Mapping[str, Forcing]:
        if not self.solved:
            return {}
        problem = self.solved.problem
        if self.is_step_response and problem.input_name:
            return {problem.input_name: Forcing(problem.time, self.ordering).single().switched_on(0)}
        return problem.inputs

    def shown(self, curve: Curve) -> Curve:
        """A sequence is from 0, if all that comes before is the past values of its recurrence."""
        is_earlier = (
            self.solved and isinstance(curve.start, int) and curve.start + self.solved.seeded.order < 0
        )
        return curve if is_earlier else shown(curve)

    def before(self, name: str, order: int = 0) -> Scalar:
        """The value, or a derivative, just before the start. An impulse there has not yet been felt."""
        curve = self.curve(name)
        if curve.causal:
            return sum(block.advanced(order).at(curve.start) for block in curve.past)
        signal = curve.signal
        if self.solved and not signal.time.discrete:
            response = self.solved.responses[name]
            signal = response.zero_input.signal + self.solved.forced[response.index].running
        return calculus.value(signal, curve.start, self.ordering, order)

    def runs_backward(self, curve: Curve) -> bool:
        """Whether its formula solves the equations before the start too, since nothing in them switches."""
        if not self.solved or curve.causal or curve.signal.extras or curve.signal.impulses:
            return False
        return len(curve.signal.pieces) < 2 and not any(
            equation.memories
            or equation.since is not None
            or equation.forcing.impulses
            or any(wave.onset is not None or wave.other is not None for wave in equation.forcing.waves)
            for equation in self.solved.problem.equations
        )

    def moved(self, name: str, order: int) -> Curve:
        """An unknown's derivative of this order; or the sequence this many samples on."""
        curve = self.curve(name)
        if not order:
            return curve
        time, signal = curve.signal.time, curve.signal
        past = tuple(filter(None, (block.advanced(order) for block in curve.past)))
        if time.discrete:
            return replace(curve, signal=signal.delayed(-order), start=curve.start - order, past=past)
        for lower in range(order):
            switching_on = ModeSum(time, impulses={(curve.start, 0): 1}).scaled(self.before(name, lower))
            signal = calculus.derivative(signal) - switching_on
        return replace(curve, signal=signal, past=past)

    def combined(self, terms: Mapping[Sample, Scalar], rest: Forcing) -> Curve:
        """The curve of a linear formula in the unknowns. It holds wherever all its terms do."""
        parts = [(self.moved(sample.name, sample.order), weight) for sample, weight in terms.items()]
        if len(parts) == 1 and parts[0][1] == 1 and not rest:
            return self.shown(parts[0][0])
        time, ordering = self.style.time, self.ordering
        curves = [curve for curve, _ in parts] or [self.curve(self.names[0])]
        bounded = [-curve.start for curve in curves if not curve.causal]
        start = -ordering.earliest(bounded) if bounded else ordering.earliest(c.start for c in curves)
        past = [block.scaled(weight) for curve, weight in parts for block in curve.past]
        if past and rest:
            past += _for_all_time(rest)
        elif rest and not bounded:
            start = ordering.earliest([start, 0])
        signal = signals.total(
            time, [*(_since(c, start).scaled(w) for c, w in parts), switching.causal(rest, start)]
        )
        if time.discrete and isinstance(start, int):
            signal = sequences.tidy(sequences.since(signal, start), start, 0)
        causal = not bounded and bool(past or not rest)
        whole = Curve(signal, self.style.variable, start, causal, tuple(past))
        return self.shown(whole) if bounded else whole


def _since(curve: Curve, start: Scalar) -> ModeSum:
    """Its signal, with as much of its past as comes after `start`."""
    time = curve.signal.time
    if not curve.past or start == curve.start:
        return curve.signal
    return (
        curve.signal
        + shifts.from_instant(time, curve.past, start)
        - shifts.from_instant(time, curve.past, curve.start)
    )


def _for_all_time(rest: Forcing) -> tuple[Block, ...]:
    modes = switching.causal(rest, 0)
    if rest.onsets or modes.extras or exact.symbols(*modes.onsets):
        raise EquationError("Beside a two-sided signal, a formula in a question can have no steps.")
    return modes.pieces.get(0, ())
