"""Which signals of a convolution were typed for the past."""

from __future__ import annotations

from collections.abc import Iterator

from expconv_nb.errors import NOWHERE, OBJECT, Span
from expconv_nb.notation.formulas import Formula
from expconv_nb.notation.grammar import tree
from expconv_nb.notation.grammar.tree import Node
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import END, Token, span_of, split, texts_of
from expconv_nb.notation.meaning.evaluator import Evaluator


def without_for_all(tokens: list[Token]) -> tuple[list[Token], list[Span]]:
    """Also gives the span of each formula that "for all t" followed."""
    kept: list[Token] = []
    spans = []
    for token, after in zip(tokens, [*tokens[1:], END], strict=False):
        kept.append(token)
        said = texts_of(kept[-3:-1]) == ["for", "all"] and after.kind in ("separator", "end")
        if (
            said
            and token.text in ("t", "x", "n", "k")
            and (earlier := list(filter(None, split(kept[:-3], "separator"))))
        ):
            spans.append(span_of(earlier[-1]))
            del kept[-3:]
    return kept, spans


def among(
    formulas: list[Formula], everywhere: list[Span], evaluate: Evaluator, given: bool, notes: list[str]
) -> list[Formula]:
    """The signals whose terms with no step hold before 0 too.

    Alone, step(1 - t) is a pulse from 0. Beside a two-sided signal, it is two-sided too.
    """
    plain, doubtful = [], []
    for formula in (formula for formula in formulas if formula.signal.endless):
        signal, parts = formula.signal, list(_written_out(formula.tree, evaluate))
        said = any(
            start <= part.span[0] < end and part.span != NOWHERE
            for part in parts
            for start, end in everywhere
        )
        typed = any(_speaks_of_the_past(part, evaluate) for part in parts)
        if said or signal.ends_by_zero or (typed and signal.ordering.earliest([0, *signal.onsets])):
            plain.append(formula)
        elif typed:
            doubtful.append(formula)
    if plain or given:
        return plain + doubtful
    for formula in doubtful:
        quoted = evaluate.text[slice(*formula.tree.span)].replace(OBJECT, "a signal")
        notes.append(
            f'"{quoted}" is read as zero before 0. '
            f'For a two-sided signal, put "for all {evaluate.names.variable}" after it.'
        )
    return []


def _written_out(node: Node, evaluate: Evaluator) -> Iterator[Node]:
    """Every part of a formula, and of the definitions that it uses."""
    waiting, seen = [node], set[str]()
    while waiting:
        for part in tree.walk(waiting.pop()):
            yield part
            if isinstance(part, tree.Reference) and part.name in evaluate.definitions.keys() - seen:
                seen.add(part.name)
                waiting.append(evaluate.definitions[part.name])


def _speaks_of_the_past(node: Node, evaluate: Evaluator) -> bool:
    """As u(1 - t), t < 1, |t|, sign(t) and a sum from minus infinity do."""
    if isinstance(node, tree.Aggregate):
        return any(getattr(part, "name", "") in spellings.INFINITIES for part in tree.walk(node.low))
    function = node.function if isinstance(node, tree.Call) else ""
    if function not in ("step", "abs", "sign") and not isinstance(node, tree.Relation):
        return False
    free = {part.name for part in tree.find(node, tree.Name)} - evaluate.definitions.keys()
    if not free <= {evaluate.names.variable, *evaluate.defaults, *spellings.INFINITIES}:
        return False  # it is inside a sum
    value = evaluate.functions.forcing(evaluate(node))
    return bool(value.endless and value.onsets)
