"""A student's answer → a tree for each formula in it, with its pieces joined and its abbreviations put in."""

from __future__ import annotations

from dataclasses import dataclass, replace

from expconv_nb.errors import EquationError
from expconv_nb.notation import sources
from expconv_nb.notation.answers import constants, pieces, signs, vectors, words
from expconv_nb.notation.answers.labelled import Formula, formulas_of
from expconv_nb.notation.answers.lines import HOMOGENEOUS, PARTICULAR, lines_of, with_parts_named
from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.grammar.tree import Sum
from expconv_nb.notation.lexing.tokens import Token, Tokens, flat, is_op, peek, split
from expconv_nb.notation.names import scope
from expconv_nb.notation.names.statements import use_at
from expconv_nb.notation.rewriting import aggregates, indices, matrices, rules
from expconv_nb.notation.rewriting.implicit_products import Splitter


@dataclass(frozen=True)
class Reading:
    variable: str
    formulas: list[Formula]
    particular: bool  # whether it says that it is one solution among many


def read_answer(text: str, setting: Setting) -> Reading:
    with sources.reading(text):
        source = sources.make_source(signs.respelled(text, setting.discrete), None)
        tokens = aggregates.grouped(sources.tokens_of(source, None))
        said_particular = any(token.text.lower() == "particular" for token in tokens)
        index = setting.variable if setting.discrete else None
        tokens = words.without_words(with_parts_named(tokens, setting), index, setting.parameters)
        setting = replace(setting, variable=_variable(tokens, setting))
        lines = lines_of(_normalized(tokens, setting), setting.variable)
        formulas, particular = _wholes(formulas_of(lines, setting))
        return Reading(setting.variable, formulas, particular or said_particular)


def _wholes(formulas: list[Formula]) -> tuple[list[Formula], bool]:
    """y_h and y_p add up to y, unless y is given too. Also tells whether a y_p stands alone."""
    wholes, particular = [], False
    for formula in formulas:
        if not formula.part:
            wholes.append(formula)
        elif formula.part == PARTICULAR and not any(f.name == formula.name and not f.part for f in formulas):
            rest = [f.forms[-1] for f in formulas if f.name == formula.name and f.part == HOMOGENEOUS]
            particular |= not rest
            wholes.append(
                Formula(
                    formula.name,
                    [Sum([(1, x) for x in (*rest, form)]) if rest else form for form in formula.forms],
                )
            )
    return (wholes or formulas), particular


def _variable(tokens: Tokens, setting: Setting) -> str:
    defined = {token.text for at, token in enumerate(tokens) if is_op(peek(tokens, at + 1), "=")}
    defined = set() if setting.discrete else defined - {setting.variable}  # there, it may be the n of a_n =

    def holds(letter: str) -> bool:
        splitter = Splitter(letter, set(), {*setting.parameters, *defined}, answer=True)
        separated = splitter.apply(constants.unglued(tokens, letter, setting.parameters))
        return letter not in defined and letter in scope.words(separated)

    sides = [[t.text for t in flat(side) if t.kind != "separator"] for side in split(tokens, "op", "=")]
    label, body = [text for text in sides[0] if text != "_"] * (len(sides) > 1), sides[-1]
    if len(label) == 2 and label[1].isalpha():  # a_k = … names a variable of its own
        setting = replace(setting, is_named=False)
    return setting.variable_of(holds, lambda letter: body == [letter])


def _normalized(tokens: Tokens, setting: Setting) -> list[Token]:
    variable = setting.variable
    for at, token in enumerate(tokens):
        if token.text == "in" and (name := peek(tokens, at - 1)).text != variable:
            raise EquationError(pieces.LIMITED_CONSTANT, (name.span[0], token.span[1]))
    heads = {
        f"{peek(tokens, at - 3).text}_{token.text}" if is_op(peek(tokens, at - 1), "_") else token.text
        for at, token in enumerate(tokens)
        if is_op(peek(tokens, at + 1), "=")
    }
    tokens = pieces.with_intervals(pieces.without_numbering(tokens, variable), variable)
    tokens = constants.unglued(tokens, variable, setting.parameters | heads)
    tokens = vectors.grouped(tokens, setting.discrete) if setting.unknowns[1:] else matrices.literals(tokens)
    if "delta" in setting.parameters:
        tokens = rules.rewrite(tokens, {"name": [_impulse]})
    tokens = (
        indices.normalize(tokens, variable)
        if setting.discrete
        else rules.rewrite(tokens, rules.CONTINUOUS_NAMES)
    )

    def convolved(tokens: Tokens, index: int) -> rules.Rewritten:
        """No solution has its input as a factor, so the * of h(t) * x(t) is a convolution."""
        beside = (tokens[at : at + 2] for at in (index - 2, index + 1))
        calls = [[token.text for token in flat(call)] for call in beside if tokens[index].text == "*"]
        found = any([name, variable] in calls for name in setting.inputs)
        return ([tokens[index].but(text="∗")], index + 1) if found else None

    tokens = rules.rewrite(tokens, {"name": [_alternative, pieces.congruence], "op": [convolved]})
    return rules.rewrite(rules.rewrite(tokens, rules.WORDS), {"keyword": [pieces.periodic]})


def _impulse(tokens: Tokens, index: int) -> rules.Rewritten:
    """A formula may hold both a symbol delta and the impulse delta(k)."""
    bracket = use_at(tokens, index).bracket
    called = tokens[index].text == "delta" and bracket is not None and not bracket.spaced
    return ([tokens[index].but(text="dirac")], index + 1) if called else None


def _alternative(tokens: Tokens, index: int) -> rules.Rewritten:
    """The "or" of y = …, or y = …"""
    if tokens[index].text != "or" or peek(tokens, index + 1).kind != "name":
        return None
    restated = tokens[index + 1].text == next(token.text for token in tokens if token.kind != "separator")
    return ([tokens[index].but(kind="separator", text=";")], index + 1) if restated else None
