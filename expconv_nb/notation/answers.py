"""A student's answer → one formula for each line of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from expconv_nb.exact import Scalar
from expconv_nb.notation import sources
from expconv_nb.notation.formulas import Formula, read_formula, statements_of
from expconv_nb.notation.grammar.tree import Node
from expconv_nb.notation.lexing.tokens import Tokens, is_op, peek
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.statements import has_equals, head_of, use_at
from expconv_nb.notation.rewriting import implicit_products, rules
from expconv_nb.notation.transcript import Source
from expconv_nb.signals.forcing import Forcing


def read_answers(
    source: Source,
    zero: Forcing,
    variable: str,
    unknowns: Iterable[str],
    values: Mapping[str, Scalar],
    symbols: Iterable[str] = (),
    namespace: sources.Namespace | None = None,
) -> list[Formula]:
    """Formulas, each with or without "y =", in a problem's `values` of parameters and its other `symbols`."""
    with sources.reading(source.text):
        sought = set(unknowns)
        tokens = sources.tokens_of(source, namespace)
        names = Names(variable, zero.time.discrete, parameters={*values, *symbols} - sought)
        if "delta" in names.parameters - values.keys():
            tokens = rules.rewrite(tokens, {"name": [_impulse]})
        statements = statements_of(tokens, variable if zero.time.discrete else None)
        evaluate = Evaluator(
            source.text, names, Functions(zero), dict.fromkeys(values, Node()), known=dict(values)
        )
        splitter = implicit_products.Splitter(variable, set(), names.parameters, sought, answer=True)
        formulas = []
        for statement in statements:
            head = head_of(statement) if has_equals(statement) else None
            if head and head.name not in sought:
                raise head.token.error(
                    f"{head.name} is not an unknown of this problem. Write {min(sought)} = …"
                )
            if head and head.bracket and [token.text for token in head.bracket.items] != [variable]:
                raise head.bracket.error(
                    f"An answer is a formula for {head.name} at {variable}. Write that here."
                )
            body = splitter.apply(statement[head.end + 1 :] if head else statement)
            formulas.append(
                read_formula(head.name if head else None, body[is_op(peek(body, 0), "=") :], evaluate)
            )
        return formulas


def _impulse(tokens: Tokens, index: int) -> rules.Rewritten:
    """A formula may hold both a symbol delta and the impulse delta(k)."""
    bracket = use_at(tokens, index).bracket
    called = tokens[index].text == "delta" and bracket is not None and not bracket.spaced
    return ([tokens[index].but(text="dirac")], index + 1) if called else None
