"""Formulas with no unknown in them, as a convolution, an answer and a point in time have."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation import sources
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing.statements import Use, head_of, split_statements, uses
from expconv_nb.notation.lexing.tokens import Token, Tokens, flat, span_of, texts_of
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.rewriting import aggregates, implicit_products, keywords, rules, subscripts
from expconv_nb.notation.tree import Node
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering


@dataclass(frozen=True)
class Formula:
    tree: Node
    signal: Forcing
    copies: int = 1  # from a convolution power, f^{*3}


def read_constant(
    text: str, time: Time, variable: str, values: Mapping[str, Scalar], namespace: sources.Namespace | None
) -> Scalar:
    """One real constant, such as pi/2 or t = 2T, which may use a problem's `values`."""
    source = sources.make_source(text, None)
    with sources.reading(text):
        names = Names(variable, time.discrete, parameters={*values})
        functions = Functions(Forcing(time, Ordering()))
        evaluate = Evaluator(text, names, functions, dict.fromkeys(values, Node()), known=dict(values))
        splitter = implicit_products.Splitter(variable, set(), names.parameters)
        lines = []
        for statement in statements_of(sources.tokens_of(source, namespace)):
            head = head_of(statement)
            body = statement[head.end + 1 :] if head and head.name == variable else statement
            lines.append(read_formula(splitter.apply(body), evaluate).signal.as_line())
    line = lines[0] if len(lines) == 1 else None
    if not line or line[0] or not exact.is_real(line[1]):
        raise EquationError('A point is one real number, such as 10 or "pi/2".')
    return line[1]


def statements_of(tokens: list[Token]) -> list[list[Token]]:
    tokens = rules.rewrite(aggregates.grouped(tokens), subscripts.RULES)
    return split_statements(rules.rewrite(tokens, keywords.RULES), equations=False)


def read_formula(tokens: Tokens, evaluate: Evaluator, copies: int = 1) -> Formula:
    refuse_undefined_calls(tokens, evaluate.names)
    node = Parser.formula(tokens, evaluate.names, span_of(tokens))
    return Formula(node, evaluate.functions.forcing(evaluate(node)), copies)


def refuse_undefined_calls(tokens: Tokens, names: Names) -> None:
    for use in uses(tokens):
        if _is_undefined_call(use, names):
            raise use.token.error(f"{use.name} is not defined. For a product, write {use.name}*(…).")


def _is_undefined_call(use: Use, names: Names) -> bool:
    if (
        not (use.bracket and use.is_called())
        or names.is_taken(use.name)
        or names.function(use)
        or use.name == "pi"
    ):
        return False
    inside = texts_of(flat(use.bracket.items))
    return names.variable in inside and (
        len(inside) == 1 or use.bracket.text == "[" or not implicit_products.is_short(use.name)
    )
