"""Formulas with no unknown in them, as a convolution and an answer have."""

from __future__ import annotations

from dataclasses import dataclass

from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.grammar.tree import Node
from expconv_nb.notation.lexing.tokens import Token, Tokens, flat, span_of
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.statements import Use, split_statements, uses
from expconv_nb.notation.rewriting import aggregates, implicit_products, indices, rules
from expconv_nb.signals.forcing import Forcing


@dataclass(frozen=True)
class Formula:
    name: str | None  # the y of "y(t) = …"
    tree: Node
    signal: Forcing
    copies: int = 1  # from a convolution power, f^{*3}


def statements_of(tokens: list[Token], index: str | None = None) -> list[list[Token]]:
    tokens = aggregates.grouped(tokens)
    tokens = indices.normalize(tokens, index) if index else rules.rewrite(tokens, rules.CONTINUOUS_NAMES)
    return split_statements(rules.rewrite(tokens, rules.WORDS), equations=False)


def read_formula(name: str | None, tokens: Tokens, evaluate: Evaluator, copies: int = 1) -> Formula:
    refuse_undefined_calls(tokens, evaluate.names)
    parser = Parser(tokens, evaluate.names, span_of(tokens))
    node = parser.finish(parser.cases())
    return Formula(name, node, evaluate.functions.forcing(evaluate(node)), copies)


def refuse_undefined_calls(tokens: Tokens, names: Names) -> None:
    for use in uses(tokens):
        if _is_undefined_call(use, names):
            raise use.token.error(f"{use.name} is not defined. For a product, write {use.name}*(…).")


def _is_undefined_call(use: Use, names: Names) -> bool:
    if (
        not use.bracket
        or use.bracket.spaced
        or names.is_taken(use.name)
        or names.function(use)
        or use.name == "pi"
    ):
        return False
    inside = [token.text for token in flat(use.bracket.items)]
    return names.variable in inside and (
        len(inside) == 1 or use.bracket.text == "[" or not implicit_products.is_short(use.name)
    )
