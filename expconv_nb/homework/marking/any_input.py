"""A problem whose input has no formula is marked with one put in, on both sides.

A right answer is linear in the input, and its response to an exponential that shares no root with it holds
all of its kernel: each of the kernel's modes appears there, with its own weight. The stand-in has two
exponentials, since one alone obeys laws such as x(t - τ) x(τ) = x(t) x(0). Their weights are symbols, so
that no value of the input can pass for a number in the problem.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.method import signals
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.tree import Node
from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals import responses, switching
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing, Wave
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.solution import Solved, solve

_GROWTHS = {"_first": Fraction(101, 37), "_second": Fraction(-59, 43)}  # no book's roots, by their weights


def _stand_in(zero: Forcing, start: Scalar) -> Forcing:
    """An input that is zero before 0, and so is already acting when a problem starts later."""
    onset = 0 if zero.time.discrete else Ordering().earliest([0, start])
    return zero.new((Wave(growth, onset=onset), exact.symbol(name)) for name, growth in _GROWTHS.items())


def specified(solved: Solved) -> tuple[Solved, dict[str, Forcing]]:
    """The problem with a formula for its input, and that formula by its name, if it had none."""
    problem = solved.problem
    if not problem.unspecified:
        return solved, {}
    functions = Functions(problem.equations[0].forcing.new())
    trial = _stand_in(functions.zero, solved.timeline.start)
    equations = []
    for equation in problem.equations:
        terms = (
            functions.advanced(trial, s.order).advanced(-s.delay).scaled(c) for s, c in equation.drive.items()
        )
        equations.append(replace(equation, forcing=sum(terms, equation.forcing)))
    return solve(replace(problem, equations=tuple(equations), unspecified=None)), {problem.unspecified: trial}


def specified_signal(curve: Curve, zero: Forcing) -> tuple[Curve, dict[str, Forcing]]:
    """A part of a solution, such as its zero-state response, with a formula put in for its input."""
    signal, name = curve.signal, curve.signal.unspecified
    if not name:
        return curve, {}
    inputs = {name: _stand_in(zero, curve.start)}
    names = Names(TAU.name, zero.time.discrete, inputs={name})
    evaluate = Evaluator("", names, Functions(zero), {name: Node()}, known=dict(inputs))
    found = [replace(signal, extras=tuple(part for part in signal.extras if not part.unspecified))]
    for part in (part for part in signal.extras if part.unspecified):
        formula = evaluate.functions.forcing(evaluate(python_values.from_sympy(part.source)))
        source = switching.causal(formula, part.onset)
        found.append(
            responses.convolve([ModeSum(zero.time, {0: part.kernel}), source])[0] if part.kernel else source
        )
    return replace(curve, signal=signals.total(zero.time, found)), inputs
