"""A convolution of typed signals."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from expconv_nb import limits
from expconv_nb.errors import EquationError, located
from expconv_nb.method import blocks, convolution, roots
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Roots
from expconv_nb.signals import responses, sequences, switching
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.solver.assumptions import Assumption, assumptions
from expconv_nb.solver.problem import ConvolutionProblem, Operand


@dataclass(frozen=True, eq=False)
class Convolved:
    problem: ConvolutionProblem
    inputs: tuple[Curve, ...]  # one for each of problem.operands
    total: Curve
    systems: dict[str, Delayed]  # "convolution", "convolution_2", …: one for each delay

    @cached_property
    def roots(self) -> Roots:
        """Each root, with the highest multiplicity that any of the systems gives it."""
        groups = [part.system.roots for part in self.systems.values()]
        basis = roots.common_basis(factor for group in groups for factor, _ in group)
        return [
            (b, max(n for group in groups for f, n in group if b in roots.parts_of(f, basis))) for b in basis
        ]

    @cached_property
    def assumptions(self) -> list[Assumption]:
        return assumptions([self.total.signal], (), (), self.problem.ordering)


def convolve(problem: ConvolutionProblem) -> Convolved:
    with limits.budget(limits.SOLVING_STEPS):
        inputs = [_causal(operand, problem) for operand in problem.operands]
        repeated = [
            curve
            for curve, operand in zip(inputs, problem.operands, strict=True)
            for _ in range(operand.copies)
        ]
        limits.check(len(repeated), limits.ORDER, "signals in a convolution")
        signal, systems = responses.convolve([curve.signal for curve in repeated])
        signal = replace(
            signal, pieces={delay: blocks.paired(group) for delay, group in signal.pieces.items()}
        )
    start = sum(curve.start for curve in repeated)
    if problem.time.discrete and isinstance(start, int):
        signal = sequences.tidy(sequences.since(signal, start), start, len(repeated))
    problem.ordering.seal()
    named = convolution.numbered("convolution", systems)
    return Convolved(problem, tuple(inputs), Curve(signal, problem.variable, start, causal=True), named)


def _causal(operand: Operand, problem: ConvolutionProblem) -> Curve:
    """A signal is zero before 0, unless its own steps and impulses start it earlier."""
    forcing, variable = operand.signal, problem.variable
    if isinstance(forcing, Curve):
        return Curve(forcing.signal, variable, problem.ordering.earliest([0, *forcing.signal.onsets]), True)
    onsets = [wave.onset for wave in forcing.waves if wave.onset is not None] + [
        at for at, _ in forcing.impulses
    ]
    start = forcing.ordering.earliest([0, *onsets])
    ungated = (
        (wave._replace(onset=0) if wave.onset is None else wave, c) for wave, c in forcing.waves.items()
    )
    with located(operand.span):
        signal = switching.causal(forcing.new(ungated, forcing.impulses.items()), start)
        endless = forcing.new((wave, c) for wave, c in forcing.waves.items() if wave.onset is None)
        if endless and (start or not signal or _ends_at_zero(forcing)):
            raise EquationError(
                "This signal has no start, and a convolution takes causal ones. Multiply it by a step."
            )
    return Curve(signal, variable, start, causal=True)


def _ends_at_zero(forcing: Forcing) -> bool:
    """Whether a term was typed for the past, as in e^(-|t|) or 2^n step(-n): cutting it off would mislead."""
    return any(
        forcing.waves.get(wave._replace(onset=None)) == -weight
        for wave, weight in forcing.waves.items()
        if wave.onset in (0, forcing.time.lag)
    )
