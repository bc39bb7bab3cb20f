"""The equation that has the roots which a reader dragged, with the same input and conditions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from expconv_nb.display.numbers import total
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly
from expconv_nb.exact import polynomials as poly
from expconv_nb.notation.tree import Name, Node, Product, Quotient, Reference, Relation, Sum, walk
from expconv_nb.plots.problem_plotter import ProblemPlotter, is_transfer
from expconv_nb.plots.sliders import exact_value
from expconv_nb.signals import switching
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.problem import Problem, Sample
from expconv_nb.solver.solution import Solved, solve

Dragged = Sequence[Sequence[float]]  # the real and imaginary part of each root; a pair is there once


def with_roots(plotter: ProblemPlotter, roots: Dragged) -> ProblemPlotter:
    """The highest term keeps its coefficient."""
    problem, style = plotter.solved.problem, plotter.typed
    (equation,), (name,) = problem.equations, problem.unknowns
    highest = max(equation.terms, key=lambda sample: sample.order)
    polynomial = poly.scale(poly.product(_factor(*root) for root in roots), equation.terms[highest])
    if not problem.time.discrete and len(polynomial) != highest.order + 1:
        raise EquationError("These values cancel a pole, so the dragged roots no longer fit. Press Reset.")
    terms = {Sample(name, highest.order - k): c for k, c in enumerate(reversed(polynomial)) if c}
    solved = solve(replace(problem, equations=(replace(equation, terms=terms),)))
    left = total([style.numbers.signed(c, _reference(sample, style)) for sample, c in terms.items()])
    shown = Relation([left, right_side(plotter.solved, problem, style)], ["="])
    kept = (s for s in style.transcript.statements if not is_transfer(s, problem))  # it has the old roots
    statements = (replace(s, tree=shown) if s.role == "equation" else s for s in kept)
    transcript = replace(style.transcript, statements=tuple(statements))
    changed = ProblemPlotter(solved, replace(style, transcript=transcript), plotter.names, plotter.reread)
    changed.trials = plotter.trials
    return changed


def _factor(real: float, imaginary: float) -> Poly:
    a, b = exact_value(real), exact_value(imaginary)
    return (a * a + b * b, -2 * a, 1) if b else (-a, 1)


def _reference(sample: Sample, style: Style, bare: bool = True) -> Reference:
    """An input is never `bare`, since x alone would be read as the variable."""
    shift, order = (sample.order, 0) if style.time.discrete else (0, sample.order)
    index = total([(1, Name(style.variable)), *style.numbers.terms(shift - sample.delay)])
    if bare and not style.time.discrete:
        return Reference(sample.name, order)
    return replace(style.label(sample.name), order=order, argument=index)


def right_side(solved: Solved, problem: Problem, style: Style) -> Node:
    """The right side of `problem`'s one equation, which is `solved`'s or has symbols for its numbers.

    It is as typed, unless the unknown stands on the right or a part of the input on the left.
    """
    (equation,), (statement,) = problem.equations, style.transcript.having("equation")
    typed = not any(is_transfer(other, problem) for other in style.transcript.statements)
    if typed and isinstance(statement.tree, Relation):
        left, right = (
            {n.name for n in walk(side) if isinstance(n, Reference)} for side in statement.tree.operands
        )
        if (
            left == set(problem.unknowns)
            and not left & right
            and _all_on_the_unknown(statement.tree.operands[0])
        ):
            return statement.tree.operands[1]
    first = solved.timeline.firsts[0]
    known = style.formula(Curve(switching.causal(equation.forcing, first), problem.variable, first))
    if not (problem.unspecified and equation.drive):
        return known
    drive = [
        style.numbers.signed(c, _reference(sample, style, bare=False)) for sample, c in equation.drive.items()
    ]
    return total([*drive, *[(1, known)] * bool(equation.forcing)])


def _all_on_the_unknown(node: Node) -> bool:
    """Whether each term holds a reference, so that the node is zero when the unknown is."""
    match node:
        case Sum():
            return all(_all_on_the_unknown(term) for _, term in node.terms)
        case Product():
            return any(map(_all_on_the_unknown, node.factors))
        case Quotient():
            return _all_on_the_unknown(node.top)
    return isinstance(node, Reference)
