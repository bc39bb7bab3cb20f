"""Reads what a student hands in; `reader.py` joins the stages. Here is the strict form, for bare formulas."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from expconv_nb.exact import Scalar
from expconv_nb.notation import sources
from expconv_nb.notation.formulas import Formula, read_formula, statements_of
from expconv_nb.notation.grammar.tree import Node
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.statements import head_of
from expconv_nb.notation.rewriting import implicit_products
from expconv_nb.notation.transcript import Source
from expconv_nb.signals.forcing import Forcing


def read_answers(
    source: Source,
    zero: Forcing,
    variable: str,
    labels: Iterable[str],
    values: Mapping[str, Scalar],
    symbols: Iterable[str] = (),
    namespace: sources.Namespace | None = None,
) -> list[Formula]:
    """Formulas, each with or without a label, in a problem's `values` and its other `symbols`."""
    with sources.reading(source.text):
        names = Names(variable, zero.time.discrete, parameters={*values, *symbols})
        definitions = dict.fromkeys(values, Node())
        evaluate = Evaluator(source.text, names, Functions(zero), definitions, known=dict(values))
        splitter = implicit_products.Splitter(variable, set(), names.parameters)
        formulas = []
        for statement in statements_of(sources.tokens_of(source, namespace)):
            head = head_of(statement)
            body = statement[head.end + 1 :] if head and head.name in labels else statement
            formulas.append(read_formula(None, splitter.apply(body), evaluate))
        return formulas
