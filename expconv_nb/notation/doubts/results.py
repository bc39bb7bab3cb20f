"""Checks on what a text was read as. They catch a misreading whatever its spelling."""

import re
from collections.abc import Iterator, Sequence

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.notation import tree
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.transcript import Statement
from expconv_nb.solver.problem import Problem


def of_problem(problem: Problem, statements: Sequence[Statement], free: set[str], text: str) -> Iterator[str]:
    """The notes on a problem. `free` are the names to which it gives no meaning."""
    yield from lost_period(statements, text)
    yield from _lost_dynamics(problem, free)
    yield from _idle_conditions(problem, statements)
    yield from _step_as_input(problem, statements, text)


def lost_period(statements: Sequence[Statement], text: str) -> Iterator[str]:
    """A note where the text speaks of a period, and its pieces are read as not repeating."""
    trees = [statement.tree for statement in statements] if "periodic" in text or "repeat" in text else []
    if trees and tree.find(trees, tree.Pieces) and not tree.find(trees, tree.Repeated):
        yield "The input is read as not repeating. For a periodic one, add a line such as f(t + 2) = f(t)."


def repeated_terms(side: tree.Sum, names: Names, text: str) -> Iterator[str]:
    """Notes on a term that is typed twice. Only whole multiples count, since P + 0.05P is interest."""
    seen: list[tree.Node] = []
    for _, term in side.terms:
        match term:
            case tree.Product(factors=[tree.Number(value=int()), multiplied]):
                term = multiplied
        if isinstance(term, tree.Reference) and term.name in names.unknowns:
            if term in seen:
                lost = "an index is mistyped" if names.discrete else "a prime is lost"
                yield f'"{text[slice(*term.span)]}" stands twice, and is added up. Check whether {lost}.'
            seen.append(term)


def _lost_dynamics(problem: Problem, letters: set[str]) -> Iterator[str]:
    """A note where no unknown moves: a prime is lost, or one of the free `letters` is an operator."""
    orders = {sample.order for equation in problem.equations for sample in equation.terms}
    discrete = problem.time.discrete
    moves = len(orders) > 1 if discrete else orders != {0}
    if moves or problem.memories or problem.unspecified:
        return
    if any(e.lowest not in orders for e in problem.equations):  # a coefficient of 0 hides one
        return
    what, example = ("shift", "y[n-1] or (E - 2)y") if discrete else ("derivative", "y' or (D + 2)y")
    message = f"No {what} of the unknown is found here. Write one as in {example}."
    if letters and problem.conditions:
        raise EquationError(f"{message} {min(letters)} is read as a constant.", problem.equations[0].span)
    if not problem.inputs or exact.symbols(*(c for e in problem.equations for c in e.terms.values())):
        yield message


def _idle_conditions(problem: Problem, statements: Sequence[Statement]) -> Iterator[str]:
    """A note where enough conditions were typed, yet a constant stays, since one of them says nothing new."""
    chains = [s.tree for s in statements if s.role == "condition"]
    typed = sum(len(chain.operators) for chain in chains if isinstance(chain, tree.Relation))
    subjects = {next(iter(c.terms)) if len(c.terms) == 1 else c.span for c in problem.conditions}
    distinct = len(subjects) + len(problem.limits)
    if distinct < typed and not problem.at_rest and distinct < _order(problem) <= typed:
        yield "A condition says nothing new, so a constant remains. Check its primes and its point."


def _order(problem: Problem) -> int:
    samples = [sample for equation in problem.equations for sample in equation.terms]
    orders = ([s.order for s in samples if s.name == name] or [0] for name in problem.unknowns)
    return sum(max(found) - min(found) * problem.time.discrete for found in orders)


def _step_as_input(problem: Problem, statements: Sequence[Statement], text: str) -> Iterator[str]:
    """A note where steps named u are the whole input, and stand as the input u of control texts would."""
    if "u" not in text or problem.input_name:
        return
    equations = [statement.tree for statement in statements if statement.role == "equation"]
    steps = [call for call in tree.find(equations, tree.Call) if re.match(r"u\W", text[slice(*call.span)])]
    forcing = problem.equations[problem.driven].forcing
    level = forcing.new((wave._replace(onset=None), c) for wave, c in forcing.waves.items()).as_line()
    if not (steps and level and level[1] and not level[0]) or forcing.endless:
        return
    filtered = any(call.order for call in steps) or (problem.time.discrete and len(steps) > 1)
    if filtered or not (level[1] == 1 or problem.conditions or problem.at_rest):
        yield (
            '"u" is read as the unit step, so the transfer function is from the whole right side. '
            "For an input with no formula, write x in its place."
        )
