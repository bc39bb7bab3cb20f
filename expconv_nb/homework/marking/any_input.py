"""A problem whose input has no formula is marked with one put in, on both sides.

An answer is linear in the input, and its response to one exponential that shares no root with it
holds all of its kernel: each of the kernel's modes appears there, with its own weight.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.signals.forcing import Forcing
from expconv_nb.solver.solution import Solved, solve

_GROWTH = Fraction(101, 37)  # no book's root


def specified(solved: Solved) -> tuple[Solved, dict[str, Forcing]]:
    """The problem with a formula for its input, and that formula by its name, if it had none."""
    problem = solved.problem
    if not problem.unspecified:
        return solved, {}
    functions = Functions(problem.equations[0].forcing.new())
    trial = functions.zero.single(growth=_GROWTH, onset=0 if problem.time.discrete else solved.timeline.start)
    equations = []
    for equation in problem.equations:
        terms = (
            functions.advanced(trial, s.order).advanced(-s.delay).scaled(c) for s, c in equation.drive.items()
        )
        equations.append(replace(equation, forcing=sum(terms, equation.forcing)))
    return solve(replace(problem, equations=tuple(equations), unspecified=None)), {problem.unspecified: trial}
