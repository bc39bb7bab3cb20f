"""Clauses that say where an equation holds: for n >= 2, or 0 < x < L."""

from __future__ import annotations

import math

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.notation.lexing.spellings import INFINITIES
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.tree import Name, Node, Reference, Relation, find, holds


def first_instant(clause: Relation, evaluate: Evaluator, notes: list[str]) -> Scalar | None:
    """The lower end of the range, if it is finite. An upper end changes nothing, and adds a note."""
    variable = evaluate.names.variable
    if find(clause, Reference):
        raise EquationError(
            "A test on the unknown makes the problem nonlinear. Write a condition as in y(0) = 1.",
            clause.span,
        )
    if not holds(clause, variable):
        notes.append("An inequality between parameters is not used; the answer lists what it assumes.")
        return None
    bound, strict, upper = _ends(clause, Name(variable))
    if not all(holds(end, *INFINITIES) for end in upper):
        notes.append(f"The equation is taken to hold past the upper end of its range of {variable} too.")
    if holds(bound, *INFINITIES):
        return None
    value = evaluate.constant(bound, "The end of a range")
    if not evaluate.names.discrete:
        return value
    if isinstance(value, exact.Symbolic):
        raise EquationError("A recurrence's range must start at a known whole number.", clause.span)
    return math.floor(value) + 1 if strict else math.ceil(value)


def _ends(clause: Relation, variable: Name) -> tuple[Node, bool, list[Node]]:
    """The lower end, whether it is left out, and the upper ends."""
    lower: list[tuple[Node, bool]] = []
    upper: list[Node] = []
    for chain in clause.operands if clause.operators[0] == "and" else [clause]:
        assert isinstance(chain, Relation)
        for left, operator, right in zip(chain.operands, chain.operators, chain.operands[1:], strict=False):
            low, high = (right, left) if operator[0] == ">" else (left, right)
            if operator[0] in "<>" and high == variable:
                lower.append((low, len(operator) == 1))
            else:
                upper.append(high if operator[0] in "<>" and low == variable else variable)
    if len(lower) != 1 or variable in upper:
        raise EquationError(
            f"An equation's range needs a lower end, as in {variable.name} >= 2. "
            "For an input in pieces, say what it is elsewhere too, as in … else 0.",
            clause.span,
        )
    return *lower[0], upper
