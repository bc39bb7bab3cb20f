"""The zero-state response: each equation's input, convolved with each unknown's impulse response."""

from __future__ import annotations

from dataclasses import dataclass, replace

from expconv_nb.errors import located
from expconv_nb.method import signals
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.signals import ModeSum
from expconv_nb.signals import responses, sequences, singularities, switching
from expconv_nb.signals.responses import Contribution
from expconv_nb.solver.operators import Operator
from expconv_nb.solver.problem import Problem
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


def respond(problem: Problem, operator: Operator, timeline: Timeline) -> list[Forced]:
    points = [sample.point or 0 for condition in timeline.conditions for sample in condition.terms]
    inputs = []
    for equation, first in zip(problem.equations, timeline.firsts, strict=True):
        with located(equation.span):
            inputs.append(switching.split(equation.forcing, first))
            for source in inputs[-1]:
                singularities.check(source, problem.variable, [first] if problem.time.discrete else points)
    return [_for_unknown(index, inputs, operator, timeline) for index in range(len(problem.unknowns))]


def _for_unknown(
    index: int, inputs: list[tuple[ModeSum, ModeSum]], operator: Operator, timeline: Timeline
) -> Forced:
    time = operator.time
    parts: list[Part] = []
    for row, sources in enumerate(inputs):
        if any(sources) and operator.adjugate[index][row]:
            kernel = operator.kernel(index, {row: {0: 1}})
            for early, source in zip((True, False), sources, strict=True):
                parts += [Part(row, kernel, early, each) for each in responses.contributions(kernel, source)]
    running = signals.total(time, (part.contribution.response for part in parts if part.running))
    if running.impulses and not time.discrete:  # they come of switching on an input that was on already
        running = replace(
            running, impulses={k: w for k, w in running.impulses.items() if k[0] != timeline.start}
        )
    signal = signals.total(time, [running, *(p.contribution.response for p in parts if not p.running)])
    if time.discrete and isinstance(timeline.start, int):
        slack = max(-base for base in operator.bases)
        signal = sequences.tidy(sequences.since(signal, timeline.start), timeline.start, slack)
    return Forced(signal, running, tuple(parts))
