"""The statements that define a parameter (c = 0.2 in [0, 4]) or an input (x(t) = …)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.notation import tree
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing.runs import split
from expconv_nb.notation.lexing.statements import use_at
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek, span_of
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.values import Varying
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.transcript import Parameter, Statement
from expconv_nb.notation.tree import Node


@dataclass(frozen=True)
class Definitions:
    values: dict[str, Node]
    bounds: dict[str, list[Node]]
    restated: list[tuple[str, Node]]  # each further side of f(t) = … = …

    @classmethod
    def read(cls, statements: dict[str, Tokens], names: Names, given: dict[str, Node]) -> Definitions:
        """A value that is `given` in `params` overrides the one in the text."""
        values, bounds, restated = {}, {}, []
        for name, statement in statements.items():
            body = list(statement[use_at(statement, 0).end + 1 :])
            if peek(body, len(body) - 2).text == "in" and body[-2].kind == "keyword":
                bounds[name] = _bounds(body[-1], names)
                del body[-2:]
            parser = Parser(body, names, span_of(statement))
            values[name] = parser.cases()
            while parser.take("op", "="):
                restated.append((name, parser.cases()))
            parser.finish(values[name])
        for name, node in given.items():
            typed = values.get(name)
            values[name] = replace(typed, formula=node) if isinstance(typed, tree.Repeated) else node
        return cls(values, bounds, [r for r in restated if r[0] not in given])

    def notes(self, evaluate: Evaluator) -> Iterator[str]:
        """The notes on values that nothing uses, and on two forms of a definition that may differ."""
        functions = evaluate.functions
        yield from evaluate.notes
        for name in self.values:
            if evaluate.is_idle(name):
                yield f"{name} is given a value, but is not used. Check its spelling, or remove it."
        for name, node in self.restated:
            if name in evaluate.used:
                yield f"{name} is given in two forms, and the first is used. Keep one."
                continue
            gap = functions.minus(evaluate(self.values[name]), evaluate(node))
            if functions.forcing(gap).switched_on(0):
                yield f"{name} is given in two forms that may differ, and the first is used. Keep one."

    def parameters(self, evaluate: Evaluator) -> tuple[Parameter, ...]:
        """The parameters that the problem uses."""
        found = []
        for name, node in self.values.items():
            value = evaluate.known.get(name)
            if value is not None and not isinstance(value, Varying):
                derived = bool(tree.find(node, tree.Name))
                found.append(Parameter(name, value, self._range(name, evaluate), derived))
        return tuple(found)

    def _range(self, name: str, evaluate: Evaluator) -> tuple[Scalar, Scalar] | None:
        if name not in self.bounds:
            return None
        first, last = self.bounds[name]
        low, high = (evaluate.constant(node, "The end of a range") for node in (first, last))
        if exact.symbols(low, high) or not exact.is_real(low, high) or exact.sign(high - low) <= 0:
            raise EquationError(
                "A slider's range needs two numbers, the smaller first.", (first.span[0], last.span[1])
            )
        return low, high

    def statements(self, names: Names) -> Iterator[Statement]:
        for name, node in self.values.items():
            if name in names.inputs:
                head = tree.Reference(name, 0, tree.Name(names.variable), "[" if names.discrete else "(")
                yield Statement("input", tree.Relation([head, node], ["="]))
            else:
                yield Statement("parameter", tree.Relation([tree.Name(name), node], ["="]))


def _bounds(token: Token, names: Names) -> list[Node]:
    parsers = [Parser(part, names, token.span) for part in split(token.items, "separator")]
    if token.kind != "group" or len(parsers) != 2:
        raise token.error("A slider's range is two numbers in brackets, as in c = 0.2 in [0, 4].")
    return [parser.finish(parser.sum()) for parser in parsers]
