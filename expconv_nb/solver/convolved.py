"""A convolution of typed signals."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from expconv_nb import limits
from expconv_nb.errors import EquationError, located
from expconv_nb.method import convolution, roots
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Roots
from expconv_nb.method.signals import ModeSum
from expconv_nb.signals import book_forms, responses, sequences, shifts, switching
from expconv_nb.signals.curves import Curve
from expconv_nb.solver import two_sided
from expconv_nb.solver.assumptions import Assumption, assumptions
from expconv_nb.solver.problem import ConvolutionProblem, Operand
from expconv_nb.solver.two_sided import TwoSided


@dataclass(frozen=True, eq=False)
class Convolved:
    problem: ConvolutionProblem
    inputs: tuple[Curve, ...]  # one for each of problem.operands
    total: Curve
    systems: dict[str, Delayed]  # "convolution", "convolution_2", …: one for each delay

    @property
    def started(self) -> list[ModeSum]:
        """The part of each input that has a start, which for a causal one is all of it."""
        return [TwoSided.of(curve).started for curve in self.inputs]

    @cached_property
    def roots(self) -> Roots:
        """Each root, with the highest multiplicity that any of the systems gives it."""
        return roots.highest([part.system.roots for part in self.systems.values()])

    @cached_property
    def assumptions(self) -> list[Assumption]:
        return assumptions([self.total], (), (), self.problem.ordering)


def convolve(problem: ConvolutionProblem) -> Convolved:
    with limits.budget(limits.SOLVING_STEPS):
        inputs = [_curve(operand, problem) for operand in problem.operands]
        repeated = [
            curve
            for curve, operand in zip(inputs, problem.operands, strict=True)
            for _ in range(operand.copies)
        ]
        limits.check(len(repeated), limits.ORDER, "signals in a convolution")
        start = sum(curve.start for curve in repeated)
        distinct = {curve: TwoSided.of(curve) for curve in inputs}
        sides = [distinct[curve] for curve in repeated]
        if any(side.past for side in sides):
            whole = two_sided.convolve(sides, problem.ordering)
            systems = convolution.systems_of(problem.time, [side.started for side in sides])
            start = problem.ordering.earliest(whole.started.onsets or [start])
            total = whole.curve(problem.variable, start)
        else:
            signal, systems = responses.convolve([side.started for side in sides])
            total = Curve(signal, problem.variable, start, causal=True)
        total = tidied(total, len(repeated))
    problem.ordering.seal()
    named = convolution.numbered("convolution", systems)
    return Convolved(problem, tuple(inputs), total, named)


def tidied(curve: Curve, slack: int) -> Curve:
    """The same curve, in the form that a book would give. `slack` is as for `sequences.tidy`."""
    pieces = {delay: book_forms.paired(group) for delay, group in curve.signal.pieces.items()}
    signal, start = replace(curve.signal, pieces=pieces), curve.start
    if signal.time.discrete and isinstance(start, int):
        signal = sequences.tidy(sequences.since(signal, start), start, slack)
    return replace(curve, signal=signal)


def _curve(operand: Operand, problem: ConvolutionProblem) -> Curve:
    """An operand as a curve: zero before 0, unless its steps start it earlier or it has a past."""
    forcing, variable = operand.signal, problem.variable
    if isinstance(forcing, Curve):
        start = forcing.start if forcing.past else problem.ordering.earliest([0, *forcing.signal.onsets])
        return replace(forcing, start=start, causal=True)
    onsets, endless = forcing.onsets, forcing.endless
    with located(operand.span):
        if endless and operand.two_sided:
            start, past = forcing.ordering.earliest(onsets or [0]), switching.causal(endless, 0)
            if past.extras:
                raise EquationError(
                    "Going back, a signal must be a sum of exponentials, powers and sinusoids."
                )
            return Curve(switching.causal(forcing, start), variable, start, True, shifts.tail(past, 0))
        start = forcing.ordering.earliest([0, *onsets])
        signal = switching.causal(forcing, start)
        if endless and start:
            raise EquationError(
                "A term with no step starts at 0, but this signal starts earlier. Give each term a step."
            )
    return Curve(signal, variable, start, causal=True)
