"""Statements about values at fixed points, or at infinity."""

from dataclasses import dataclass, field

from expconv_nb import exact
from expconv_nb.errors import EquationError, Span
from expconv_nb.exact import Scalar
from expconv_nb.notation import tree
from expconv_nb.notation.meaning.evaluator import INFINITY, Evaluator
from expconv_nb.notation.meaning.sides import difference
from expconv_nb.notation.meaning.values import Linear, Varying
from expconv_nb.notation.tree import Relation
from expconv_nb.solver.problem import Condition, Limit, Sample


@dataclass
class Conditions:
    evaluate: Evaluator
    at_points: list[Condition] = field(default_factory=list)
    limits: list[Limit] = field(default_factory=list)

    def add(self, statement: Relation, values: list[Linear]) -> None:
        if not any(value.terms for value in values):
            self._check_identity(statement, values)
            return
        anchor = next((value for value in reversed(values) if not value.terms), values[-1])
        for value in [value for value in values if value is not anchor]:
            terms, rest = difference(value, anchor)
            constant = self.evaluate.functions.simplest(rest)
            if isinstance(constant, Varying):
                raise EquationError(
                    f"A condition cannot depend on {self.evaluate.names.variable}. Give a constant.",
                    statement.span,
                )
            if any(sample.point is INFINITY for sample in terms):
                self.add_limit(terms, constant, statement.span)
            elif terms or constant:
                self.at_points.append(Condition(terms, constant, statement.span))

    def add_limit(self, terms: dict[Sample, Scalar], value: Scalar | None, span: Span) -> None:
        if [sample.point for sample in terms] != [INFINITY]:
            raise EquationError("A condition at infinity is about one unknown alone, as in y(∞) = 0.", span)
        ((sample, weight),) = terms.items()
        self.limits.append(Limit(sample.name, sample.order, value and exact.divide(value, weight), span))

    def _check_identity(self, statement: Relation, values: list[Linear]) -> None:
        """x[-1] = 0 may repeat what an input's definition says, but cannot change it."""
        if tree.refers(statement, self.evaluate.names.unknowns) or not tree.find(statement, tree.Reference):
            raise EquationError("The unknown cancels out of this equation. Check its terms.", statement.span)
        if any(difference(value, values[0])[1] for value in values):
            raise EquationError(
                "This contradicts the input's definition, which holds for all time. Multiply it by a step.",
                statement.span,
            )
