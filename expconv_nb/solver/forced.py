"""The zero-state response: each equation's input, convolved with each unknown's impulse response."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy

from expconv_nb import exact
from expconv_nb.errors import located
from expconv_nb.exact import Scalar
from expconv_nb.method import signals
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.integrals import TAU, Integral
from expconv_nb.signals import responses, sequences, singularities, switching
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.responses import Contribution
from expconv_nb.solver.operators import Operator
from expconv_nb.solver.problem import Equation, Problem
from expconv_nb.solver.timeline import Timeline


@dataclass(frozen=True)
class Part:
    """What one part of one equation's input does to one unknown."""

    row: int
    kernel: Delayed
    running: bool  # whether it was already acting just before the start
    contribution: Contribution


@dataclass(frozen=True)
class Forced:
    """One unknown's zero-state response."""

    signal: ModeSum
    running: ModeSum  # the share of the parts that were running
    parts: tuple[Part, ...]

    @property
    def systems(self) -> list[Delayed]:
        """The augmented systems."""
        return [system for part in self.parts for system in part.contribution.systems]

    @property
    def jolt(self) -> ModeSum:
        """The response to the parts that were not running, until a periodic one repeats."""
        late = (part.contribution.opening for part in self.parts if not part.running)
        return signals.total(self.signal.time, late)


def respond(problem: Problem, operator: Operator, timeline: Timeline) -> list[Forced]:
    points = [sample.point or 0 for condition in timeline.conditions for sample in condition.terms]
    whole = _convolves_whole(problem, timeline)
    inputs = []
    for equation, first in zip(problem.equations, timeline.firsts, strict=True):
        with located(equation.span):
            forcing = (
                equation.forcing + _written_out(equation)
                if problem.unspecified and not whole
                else equation.forcing
            )
            inputs.append(switching.split(forcing, first))
            for source in inputs[-1]:
                singularities.check(source, problem.variable, [first] if problem.time.discrete else points)
    return [
        _for_unknown(index, inputs, _convolved(problem, operator, index) if whole else [], operator, timeline)
        for index in range(len(problem.unknowns))
    ]


def kernels(problem: Problem, operator: Operator, index: int) -> list[Delayed]:
    """The systems whose solutions sum to an unknown's impulse response: one for each delay of the input."""
    drives: dict[Scalar, dict[int, dict[int, Scalar]]] = {}
    for row, equation in enumerate(problem.equations):
        for sample, weight in equation.drive.items():
            drives.setdefault(sample.delay, {}).setdefault(row, {})[sample.order] = weight
    found = (
        (operator.kernel(index, drive), delay)
        for delay, drive in (drives or {0: {problem.driven: {0: 1}}}).items()
    )
    return [replace(kernel, delay=kernel.delay + delay) for kernel, delay in found]


def _convolves_whole(problem: Problem, timeline: Timeline) -> bool:
    """Whether an unspecified input x, which is zero before 0, gives h * x.

    It does unless x would reach the unknowns before the conditions do, which override that part of it.
    """
    if not problem.unspecified:
        return False
    pairs = zip(problem.equations, timeline.firsts, strict=True)
    drives = [(first, sample) for equation, first in pairs for sample in equation.drive]
    if problem.time.discrete:
        return all(exact.signs(first + sample.order) <= {-1, 0} for first, sample in drives)
    return problem.at_rest or not (timeline.start or any(-1 in exact.signs(s.delay) for _, s in drives))


def _written_out(equation: Equation) -> Forcing:
    """An equation's terms in an unspecified input."""
    terms = []
    for sample, weight in equation.drive.items():
        x, at = sympy.Function(sample.name), TAU - exact.to_sympy(sample.delay)
        moved = x(at + sample.order) if equation.forcing.time.discrete else x(at).diff(TAU, sample.order)
        terms.append(exact.to_sympy(weight) * moved)
    return equation.forcing.single(int(bool(terms)), other=sympy.Add(*terms))


def _convolved(problem: Problem, operator: Operator, index: int) -> list[Part]:
    """An unknown's impulse response, convolved with the unspecified input."""
    source = ModeSum(problem.time, extras=(Integral(sympy.Function(problem.unspecified)(TAU), 0),))
    return [
        Part(problem.driven, kernel, False, each)
        for kernel in kernels(problem, operator, index)
        for each in responses.contributions(kernel, source)
    ]


def _for_unknown(
    index: int,
    inputs: list[tuple[ModeSum, ModeSum]],
    convolved: list[Part],
    operator: Operator,
    timeline: Timeline,
) -> Forced:
    time = operator.time
    parts: list[Part] = []
    for row, sources in enumerate(inputs):
        if any(sources) and operator.adjugate[index][row]:
            kernel = operator.kernel(index, {row: {0: 1}})
            for early, source in zip((True, False), sources, strict=True):
                parts += [Part(row, kernel, early, each) for each in responses.contributions(kernel, source)]
    parts += convolved
    running = signals.total(time, (part.contribution.response for part in parts if part.running))
    # They come of switching on an input that was on already; but a memory does start there.
    if running.impulses and not time.discrete and not any(operator.recalls):
        running = replace(
            running, impulses={k: w for k, w in running.impulses.items() if k[0] != timeline.start}
        )
    signal = signals.total(time, [running, *(p.contribution.response for p in parts if not p.running)])
    if time.discrete and isinstance(timeline.start, int):
        slack = max(-base for base in operator.bases)
        signal = sequences.tidy(sequences.since(signal, timeline.start), timeline.start, slack)
    return Forced(signal, running, tuple(parts))
