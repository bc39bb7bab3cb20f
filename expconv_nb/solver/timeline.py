"""Where a solution starts, from where each equation holds, and the conditions that `at rest` stands for."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from expconv_nb import exact, limits
from expconv_nb.errors import NOWHERE, EquationError, located
from expconv_nb.exact import Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.signals import singularities, switching
from expconv_nb.solver.operators import Operator
from expconv_nb.solver.problem import Condition, Equation, Problem, Sample


@dataclass(frozen=True)
class Timeline:
    start: Scalar
    firsts: tuple[Scalar, ...]  # the first instant, or index, at which each equation holds
    conditions: tuple[Condition, ...]

    @classmethod
    def of(cls, problem: Problem, operator: Operator) -> Timeline:
        conditions = (*_resting(problem, operator), *problem.conditions)
        points = list(dict.fromkeys(s.point for c in conditions for s in c.terms if s.point is not None))
        given = set(points)
        points += [memory.lower for memory in problem.memories]
        if not points and all(equation.since is None for equation in problem.equations):
            origin = _origin(problem, operator)
            return cls(
                max(origin + min(0, *operator.bases), 0), (origin,) * len(problem.equations), conditions
            )
        start = problem.ordering.earliest(points or _opening(problem, operator))
        if not problem.time.discrete:
            if not points:  # a general solution can start anywhere in its range
                start = singularities.clear_of(_opaque(problem, start), start)
            _check_common_start(problem, start)
            return cls(start, (start,) * len(problem.equations), conditions)
        gaps = [gap for point in points if isinstance(gap := point - start, int)]
        limits.check(max(gaps, default=0), limits.INDEX_GAP, "steps between the first and the last condition")
        pairs = zip(problem.equations, operator.bases, strict=True)
        firsts = (
            _first_index(equation, low, start, max(gaps, default=-1), problem.at_rest)
            for equation, low in pairs
        )
        if problem.memories and not problem.at_rest:
            return cls(start, _after_seed(problem, operator, start, firsts, start in given), conditions)
        return cls(start, tuple(firsts), conditions)


def _check_common_start(problem: Problem, start: Scalar) -> None:
    """Refuse an equation or an integral of continuous time that does not hold from the start."""
    for equation in problem.equations:
        if any(memory.lower - start for memory in equation.memories):
            raise EquationError(
                "This integral starts after a condition or another integral. Start them together.",
                equation.span,
            )
        if equation.since is not None and problem.ordering.compare(start, equation.since) < 0:
            raise EquationError(
                "This equation starts after its conditions. Give them at its start; or, for an input "
                "that starts late, multiply it by a step.",
                equation.span,
            )


def _after_seed(
    problem: Problem, operator: Operator, start: Scalar, firsts: Iterable[Scalar], seeded: bool
) -> tuple[Scalar, ...]:
    """Each equation's first index, after any seed that stands, as a[0] does in a[n] = a[0] + … + a[n-1]."""
    if not all(isinstance(memory.lower - start, int) for memory in problem.memories):
        raise EquationError("A sum over the unknown must start at a known index, such as 0.")
    return tuple(
        start + 1 - high if seeded and exact.sign(start + 1 - high - first) > 0 else first
        for first, high in zip(firsts, operator.highest, strict=True)
    )


def _resting(problem: Problem, operator: Operator) -> list[Condition]:
    if not problem.at_rest:
        return []
    depths = operator.depths
    if problem.time.discrete:
        # A term that a parameter of 0 removes still has its past value.
        removed = max(
            0, *(base - e.lowest for e, base in zip(problem.equations, operator.bases, strict=True))
        )
        backs = range(1, max(depths) + removed + 1)
        samples = [Sample(name, 0, -back) for name in problem.unknowns for back in backs]
    else:
        samples = [
            Sample(name, i, 0)
            for name, depth in zip(problem.unknowns, depths, strict=True)
            for i in range(depth)
        ]
    return [Condition({sample: 1}, 0, NOWHERE) for sample in samples]


def _origin(problem: Problem, operator: Operator) -> int:
    """The instant from which equations with no conditions hold.

    It is 0, so that the state of y[n] = y[n-1] + x[n] is y[-1], as in a book. A general solution can start
    anywhere, though, so with an input such as 1/t it is 1.
    """
    sources = _opaque(problem, 0)
    early = range(1 - min(0, *operator.bases))
    return 1 + max(
        (k for k in early for source in sources if singularities.is_singular(source, k)), default=-1
    )


def _opaque(problem: Problem, start: Scalar) -> list[ModeSum]:
    """The inputs that are no sums of modes, from the start on."""
    opaque = [e.forcing for e in problem.equations if any(wave.other is not None for wave in e.forcing.waves)]
    return [switching.causal(forcing, start) for forcing in opaque]


def _opening(problem: Problem, operator: Operator) -> list[Scalar]:
    """Where each clause such as "for n >= 3" would start a solution that has no conditions."""
    pairs = zip(problem.equations, operator.bases, strict=True)
    return [equation.since + min(low, 0) for equation, low in pairs if equation.since is not None]


def _first_index(equation: Equation, low: int, start: Scalar, reach: int, at_rest: bool) -> Scalar:
    """The first index at which a recurrence involves no value before the start.

    y(k+3) + y(k+1) = … speaks of k ≥ 0, so y(0), y(1) and y(2) are all free. Values that are given
    before 0 are free as far as they go.
    """
    if not isinstance(start, int):
        with located(equation.span):
            if equation.since is not None:
                raise EquationError("A recurrence with a range needs its conditions at known indices.")
        return start - low
    if at_rest and isinstance(equation.since, int) and equation.since > max(start - low, 0):
        raise EquationError(
            "This recurrence starts after its rest ends. For a late input, multiply it by a step.",
            equation.span,
        )
    first = start - min(low, equation.lowest)
    if isinstance(equation.since, int) and not at_rest:
        return max(first, equation.since)
    if low <= 0 or at_rest:
        return first
    high = max(sample.order for sample in equation.terms)
    return max(first, 0 if start >= 0 else min(start, start + reach + 1 - high))
