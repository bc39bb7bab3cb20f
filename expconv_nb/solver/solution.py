"""A solved problem. The total is found at once; every other response is found when it is asked for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import convolution, signals, vandermonde
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Roots
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.signals import calculus, responses, sequences, stability, switching
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.transforms import Transform
from expconv_nb.solver import forced, homogeneous
from expconv_nb.solver.assumptions import Assumption, assumptions
from expconv_nb.solver.conditions import Fit, Fitter
from expconv_nb.solver.homogeneous import Vector
from expconv_nb.solver.operators import Operator
from expconv_nb.solver.problem import Condition, Problem, Sample
from expconv_nb.solver.timeline import Timeline


def solve(problem: Problem) -> Solved:
    with limits.budget(limits.SOLVING_STEPS):
        operator = Operator.of(problem)
        timeline = Timeline.of(problem, operator)
        typed, seeded = (
            _counted(problem, operator, timeline) if problem.time.discrete else (operator, operator)
        )
        driven = forced.respond(problem, seeded, timeline)
        fitter = Fitter(
            problem,
            seeded,
            timeline.start,
            [d.signal for d in driven],
            [d.running for d in driven],
            problem.limits,
        )
        fit = fitter.fit(timeline.conditions)
    problem.ordering.seal()
    return Solved(problem, typed, seeded, timeline, tuple(driven), fit)


def _counted(problem: Problem, operator: Operator, timeline: Timeline) -> tuple[Operator, Operator]:
    """Recurrences with their zero roots: as typed, and with one for each value that is left free."""
    rows = zip(problem.equations, operator.bases, timeline.firsts, strict=True)
    earliest = [min(base, e.lowest, exact.as_integer(timeline.start - first) or 0) for e, base, first in rows]
    return operator.counted_from([min(base, 0) for base in operator.bases]), operator.counted_from(earliest)


@dataclass(frozen=True)
class Handle:
    """A number that the solution is linear in: the value of a condition, or a free constant."""

    subject: Condition | str
    value: Scalar  # for a constant, its own symbol
    vector: Vector  # how the zero-input response changes with it


@dataclass(frozen=True, eq=False)
class Solved:
    problem: Problem
    operator: Operator  # of the equations as typed
    seeded: Operator  # with a zero root for each further value that a recurrence leaves free
    timeline: Timeline
    forced: tuple[forced.Forced, ...]
    fit: Fit
    moved: bool = False  # whether the conditions are no longer those in the text

    @cached_property
    def responses(self) -> dict[str, Response]:
        return {name: Response(self, index) for index, name in enumerate(self.problem.unknowns)}

    @property
    def roots(self) -> Roots:
        return self.operator.roots

    @cached_property
    def stability(self) -> str:
        worst = -1
        for factor, count in self.roots:
            trend = max(stability.trends(factor))
            worst = max(worst, 1 if trend == 0 and self.operator.multiplicity(factor, count) > 1 else trend)
        return ("stable", "marginal", "unstable")[worst + 1]

    @cached_property
    def assumptions(self) -> list[Assumption]:
        totals = (response.total for response in self.responses.values())
        return assumptions(
            totals, self.roots, [self.operator.lead, *self.fit.divisors], self.problem.ordering
        )

    @cached_property
    def jumps(self) -> list[tuple[Sample, Scalar]]:
        """The values just after the start, if an impulse there makes them differ from those given."""
        start = self.timeline.start
        given = [s for c in self.timeline.conditions for s in c.terms if s.point == start and s.side != "+"]
        if self.problem.time.discrete or not any(self._is_jolted(sample) for sample in given):
            return []
        return [(s._replace(side="+"), self._just_after(s)) for s in dict.fromkeys(given)]

    def _just_after(self, sample: Sample) -> Scalar:
        response = self.responses[sample.name]
        part = self.forced[response.index]
        signal = response.free_response(self.fit.vector) + part.running + part.jolt
        return calculus.value(signal, self.timeline.start, self.problem.ordering, sample.order)

    def _is_jolted(self, sample: Sample) -> bool:
        part, start = self.forced[self.responses[sample.name].index], self.timeline.start
        if part.signal.unspecified:
            return False
        # A system's B is its solution's first derivatives, so only a long numerator can make one jump.
        if part.signal.extras or any(
            not found.delay - start and found.system.order - len(found.system.numerator) <= sample.order
            for found in part.systems
        ):
            return bool(calculus.value(part.jolt, start, self.problem.ordering, sample.order))
        return False

    @cached_property
    def notes(self) -> list[str]:
        """What its author may not expect of the problem."""
        notes = ["Zero is a solution. For any others, ask for the eigenvalues."] * self.fit.is_trivial
        for equation, first in zip(self.problem.equations, self.timeline.firsts, strict=True):
            if any(self.problem.ordering.compare(first, at) > 0 for at, _ in equation.forcing.impulses):
                notes.append("An impulse comes before the start, so it has no effect.")
        return list(dict.fromkeys(notes))

    @cached_property
    def handles(self) -> tuple[Handle, ...]:
        """A handle for each condition that does not follow from the others, then for each free constant."""
        silent = [ModeSum(self.problem.time)] * len(self.forced)
        at_infinity = [replace(limit, value=limit.value and 0) for limit in self.problem.limits]
        fitter = Fitter(self.problem, self.seeded, self.timeline.start, silent, silent, at_infinity)
        handles = []
        for chosen in self.fit.binding:
            fit = fitter.fit([replace(c, value=int(c is chosen)) for c in self.fit.binding])
            without = [(-exact.symbol(name), vector) for name, vector in fit.constants]
            vector = (
                homogeneous.combination(len(silent), [(1, fit.vector), *without]) if without else fit.vector
            )
            handles.append(Handle(chosen, chosen.value, vector))
        return (
            *handles,
            *(Handle(name, exact.symbol(name), vector) for name, vector in self.fit.constants),
        )

    @cached_property
    def transition(self) -> list[list[Curve]]:
        """The rows of e^(At), or of Aⁿ: column j is the solution that starts from the j-th unit vector."""
        problem, operator = self.problem, self.operator
        if problem.time.discrete:
            operator = operator.counted_from(
                [min(b, top - 1) for b, top in zip(operator.bases, operator.highest, strict=True)]
            )
        if set(operator.depths) != {1} or operator.order != len(problem.unknowns) or problem.memories:
            raise EquationError(
                "A transition matrix needs one first-order equation for each unknown. Write this problem so, "
                "with a new unknown for each further derivative or shift."
            )
        rows = zip(*homogeneous.unit_responses(operator, 0), strict=True)
        return [
            [Curve(ModeSum.of(problem.time, modes, 0), problem.variable) for modes in row] for row in rows
        ]

    def with_values(self, values: Sequence[Scalar]) -> Solved:
        """The solution with these values for its handles."""
        pairs = list(zip(self.handles, values, strict=True))
        if not any(value - handle.value for handle, value in pairs):
            return self
        changes = ((value - handle.value, handle.vector) for handle, value in pairs)
        vector = homogeneous.combination(len(self.forced), [(1, self.fit.vector), *changes])
        binding = tuple(
            replace(h.subject, value=value) for h, value in pairs if isinstance(h.subject, Condition)
        )
        kept = tuple(
            (h.subject, h.vector) for h, value in pairs if isinstance(h.subject, str) and value == h.value
        )
        fit = replace(self.fit, vector=vector, binding=binding, systems=(), constants=kept)
        return replace(self, timeline=replace(self.timeline, conditions=binding), fit=fit, moved=True)


@dataclass(frozen=True, eq=False)
class Response:
    """One unknown of a solved problem."""

    solved: Solved
    index: int

    @property
    def name(self) -> str:
        return self.solved.problem.unknowns[self.index]

    def curve(self, signal: ModeSum) -> Curve:
        """A signal that counts from the conditions' start, as a part of this unknown."""
        problem, start = self.solved.problem, self.solved.timeline.start
        curve = Curve(signal, problem.variable, start)
        if problem.time.discrete and isinstance(start, int):
            lengths = [b.order for vector in self.solved.fit.unsettled for b in vector[self.index]]
            first = max(start + max(lengths, default=0), 0 if problem.at_rest else start)
            curve = curve.since(first) if first > start else curve
            curve = curve.of(sequences.tidy(curve.signal, first, 0))
        return replace(curve, causal=True) if problem.at_rest and not self.solved.moved else curve

    def free_response(self, vector: Vector) -> ModeSum:
        """This unknown's part of a solution with no input, such as a handle's."""
        return ModeSum.of(self.solved.problem.time, vector[self.index], self.solved.timeline.start)

    @cached_property
    def total(self) -> Curve:
        free, driven = self.free_response(self.solved.fit.vector), self.solved.forced[self.index].signal
        if not self.solved.fit.constants:
            return self.curve(driven + free)  # in this order, the characteristic roots lead, slowest first
        if driven and exact.is_approximate(*free.constants):  # so that like modes are written once
            split = [
                ModeSum.of(driven.time, b.split(), delay) for delay, bs in driven.pieces.items() for b in bs
            ]
            driven = signals.total(driven.time, [replace(driven, pieces={}), *split])
        return self.curve(free + driven)  # and in this one, the constants come in their order

    @cached_property
    def zero_input(self) -> Curve:
        return self.curve(self.free_response(self.solved.fit.vector))

    @cached_property
    def zero_state(self) -> Curve:
        return self.curve(self.solved.forced[self.index].signal)

    @cached_property
    def by_decay(self) -> tuple[Curve, Curve]:
        """The transient, and the steady state."""
        transient, steady = stability.split_by_decay(self.total.signal)
        return self.total.of(transient), self.total.of(steady)

    @cached_property
    def input(self) -> Curve:
        """The first named input; else the right side of the first equation that has one."""
        problem = self.solved.problem
        if problem.unspecified:
            raise calculus.needs_formula(problem.unspecified, "A plot of the input")
        forcing = next(iter(problem.inputs.values()), problem.equations[problem.driven].forcing)
        start = self.total.start if problem.inputs else self.solved.timeline.firsts[problem.driven]
        start = 0 if problem.at_rest else start
        return Curve(switching.causal(forcing, start), problem.variable, start, causal=True)

    @cached_property
    def kernels(self) -> list[Delayed]:
        return forced.kernels(self.solved.problem, self.solved.operator, self.index)

    @cached_property
    def transfer(self) -> Transform:
        return Transform.of(self.solved.problem.time, self.kernels)

    @cached_property
    def impulse_response(self) -> Curve:
        return self._causal([kernel.signal for kernel in self.kernels])

    @cached_property
    def step_response(self) -> Curve:
        step = switching.causal(self.solved.problem.equations[0].forcing.single(), 0)
        return self._causal([responses.respond(kernel, step) for kernel in self.kernels])

    def _causal(self, parts: list[ModeSum]) -> Curve:
        """The sum of these parts as a curve from 0, or earlier if the equation looks ahead to its input."""
        problem = self.solved.problem
        signal = signals.total(problem.time, parts)
        leads = (
            k.delay + (k.system.order - len(k.system.numerator)) * problem.time.lag for k in self.kernels
        )
        start = problem.ordering.earliest([0, *leads])
        if problem.time.discrete and isinstance(start, int):
            signal = sequences.tidy(sequences.since(signal, start), start, 0)
        return Curve(signal, problem.variable, start, causal=True)

    def free_system(self, vector: Vector) -> Vandermonde:
        """The system that has this unknown's part of `vector` as its solution."""
        roots, order = self.solved.seeded.roots, self.solved.seeded.order
        columns = [block.samples(order) for block in vector[self.index]]
        state = [exact.compact(sum(column[i] for column in columns)) for i in range(order)]
        return Vandermonde(
            roots, vandermonde.numerator(vandermonde.polynomial(roots), state) if order else poly.Poly()
        )

    @cached_property
    def systems(self) -> dict[str, Delayed]:
        """The impulse, zero-input and augmented systems, each with the instant that its modes count from."""
        solved = self.solved
        free = solved.fit.systems[self.index] if solved.fit.systems else self.free_system(solved.fit.vector)
        return {
            **convolution.numbered("impulse", self.kernels),
            "zero_input": Delayed(solved.problem.time, free, solved.timeline.start),
            **convolution.numbered("augmented", solved.forced[self.index].systems),
        }
