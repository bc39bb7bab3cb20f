"""The zero-state response: each equation's input, convolved with each unknown's impulse response."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from expconv_nb import exact
from expconv_nb.errors import located
from expconv_nb.exact import Scalar
from expconv_nb.method import convolution, signals
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.quadrature import Quadrature
from expconv_nb.signals import sequences, switching
from expconv_nb.solver.operators import Operator
from expconv_nb.solver.problem import Problem
from expconv_nb.solver.timeline import Timeline


@dataclass(frozen=True)
class Forced:
    """One unknown's zero-state response."""

    signal: ModeSum
    running: ModeSum  # the part due to the input that was already acting just before the start
    systems: tuple[Delayed, ...]  # the augmented systems


def respond(problem: Problem, operator: Operator, timeline: Timeline) -> list[Forced]:
    inputs = []
    for equation, first in zip(problem.equations, timeline.firsts, strict=True):
        with located(equation.span):
            inputs.append(switching.split(equation.forcing, first))
            _check_singularities(problem, timeline, *inputs[-1])
    return [_for_unknown(index, inputs, operator, timeline) for index in range(len(problem.unknowns))]


def _for_unknown(
    index: int, inputs: list[tuple[ModeSum, ModeSum]], operator: Operator, timeline: Timeline
) -> Forced:
    time = operator.time
    parts: tuple[list[ModeSum], list[ModeSum]] = [], []
    systems: list[Delayed] = []
    for row, sources in enumerate(inputs):
        if any(sources) and operator.adjugate[index][row]:
            kernel = operator.kernel(index, {row: {0: 1}})
            for source, results in zip(sources, parts, strict=True):
                response, solved = convolution.respond(kernel, source)
                results.append(response)
                systems += solved
    running = signals.total(time, parts[0])
    if running.impulses and not time.discrete:  # they come of switching on an input that was on already
        running = replace(
            running, impulses={k: w for k, w in running.impulses.items() if k[0] != timeline.start}
        )
    signal = signals.total(time, [running, *parts[1]])
    if time.discrete and isinstance(timeline.start, int):
        slack = max(-base for base in operator.bases)
        signal = sequences.tidy(sequences.since(signal, timeline.start), timeline.start, slack)
    return Forced(signal, running, tuple(systems))


def _check_singularities(problem: Problem, timeline: Timeline, *sources: ModeSum) -> None:
    """A singularity at the start, or between the conditions, leaves no solution to speak of."""
    for source in sources:
        for part in source.integrals if source.integrals and not source.symbols else ():
            points: list[Scalar] = [
                s.point or 0 for condition in timeline.conditions for s in condition.terms
            ]
            numbers = Quadrature(problem.time, part, problem.variable)
            onset = numbers.onset
            last = max([onset, *(float(exact.approximate(p)) for p in points if not exact.symbols(p))])
            if not problem.time.discrete:
                numbers.edges(max(last - onset, 1e-12 * max(abs(onset) * 1e6, 1)))
            elif part.onset in timeline.firsts:
                numbers.inputs(np.array([onset]))
