"""The values on the sides of a statement; in matrix form, for each of its entries."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from expconv_nb.errors import EquationError, located
from expconv_nb.exact import Scalar
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.grids import Matrices
from expconv_nb.notation.meaning.values import Linear, Value, collect
from expconv_nb.notation.tree import Node, Relation
from expconv_nb.signals.forcing import Forcing
from expconv_nb.solver.problem import Sample


@dataclass(frozen=True)
class Sides:
    evaluate: Evaluator
    matrices: Matrices | None = None

    def rows(self, statement: Relation) -> list[list[Linear]]:
        rows: Iterable[Iterable[Value]] = [map(self.evaluate, statement.operands)]
        if self.matrices:
            with located(statement.span):
                rows = self.matrices.entries(statement.operands)
        return [list(map(self._linear, row, statement.operands)) for row in rows]

    def probing(self, name: str) -> Sides:
        """The same sides with this named input as one more unknown, which shows how it enters."""
        evaluate = replace(self.evaluate, probed=name)
        return Sides(evaluate, self.matrices and replace(self.matrices, evaluate=evaluate))

    def _linear(self, value: Value, node: Node) -> Linear:
        try:
            return self.evaluate.functions.linear(value)
        except EquationError as error:
            raise self.evaluate.placed(error, node) from None


def difference(left: Linear, right: Linear) -> tuple[dict[Sample, Scalar], Forcing]:
    """The sides of left = right, with the unknowns moved to the left and all else to the right."""
    if not (right.terms or left.rest):
        return left.terms, right.rest
    terms = collect([*left.terms.items(), *((sample, -c) for sample, c in right.terms.items())])
    return terms, right.rest + left.rest.scaled(-1)
