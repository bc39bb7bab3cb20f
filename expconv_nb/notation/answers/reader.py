"""A student's answer → a tree for each formula in it, with its pieces joined and its abbreviations put in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from expconv_nb.errors import EquationError
from expconv_nb.notation import sources
from expconv_nb.notation.answers import constants, pieces, signs, tuples, words
from expconv_nb.notation.answers.labelled import Formula, formulas_of
from expconv_nb.notation.answers.lines import HOMOGENEOUS, PARTICULAR, lines_of, with_parts_named
from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.lexing.statements import use_at
from expconv_nb.notation.lexing.tokens import Token, Tokens, fits, flat, peek, split, texts_of
from expconv_nb.notation.lexing.tokens import words as names_in
from expconv_nb.notation.rewriting import aggregates, indices, keywords, matrices, rules, subscripts
from expconv_nb.notation.rewriting.implicit_products import Splitter
from expconv_nb.notation.tree import Number, Sum


@dataclass(frozen=True)
class Reading:
    variable: str
    formulas: list[Formula]
    particular: bool = False  # whether it says that it is one solution among many
    besides: Sequence[Formula] = ()  # a particular solution that is given beside the whole one


def read_answer(text: str, setting: Setting) -> Reading:
    with sources.reading(text):
        source = sources.make_source(signs.respelled(text, setting.discrete), None)
        tokens = aggregates.grouped(sources.tokens_of(source, None))
        said_particular = any(token.text.lower() == "particular" for token in tokens)
        index = setting.variable if setting.discrete else None
        tokens = words.without_words(with_parts_named(tokens, setting), index, setting.parameters)
        setting = replace(setting, variable=_variable(tokens, setting))
        lines = lines_of(_normalized(tokens, setting), setting.variable)
        formulas = formulas_of(lines, setting)
    wholes = [formula for formula in formulas if not formula.part]
    from_parts = [_with_homogeneous(formula, formulas) for formula in formulas if formula.part == PARTICULAR]
    if wholes or not from_parts:
        return Reading(setting.variable, wholes or formulas, said_particular and not from_parts, from_parts)
    return Reading(setting.variable, from_parts, len(from_parts) == len(formulas))


def _with_homogeneous(particular: Formula, formulas: list[Formula]) -> Formula:
    """y_p, plus any y_h."""
    rest = [(1, f.forms[-1]) for f in formulas if (f.name, f.part) == (particular.name, HOMOGENEOUS)]
    return Formula(particular.name, [Sum([*rest, (1, form)]) if rest else form for form in particular.forms])


def _variable(tokens: Tokens, setting: Setting) -> str:
    ends = (at for at in range(len(tokens)) if peek(tokens, at + 1).is_op("="))
    defined = {tokens[at].text for at in ends if not peek(tokens, at - 1).is_op("_")} - {setting.variable}

    def holds(letter: str) -> bool:
        splitter = Splitter(letter, set(), {*setting.parameters, *defined}, answer=True)
        separated = splitter.apply(constants.unglued(tokens, letter, setting.parameters))
        return letter not in defined and letter in names_in(separated)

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
        f"{peek(tokens, at - 3).text}_{token.text}" if peek(tokens, at - 1).is_op("_") else token.text
        for at, token in enumerate(tokens)
        if peek(tokens, at + 1).is_op("=")
    }
    tokens = pieces.with_intervals(pieces.without_numbering(tokens, variable), variable)
    tokens = constants.unglued(tokens, variable, setting.parameters | heads)
    tokens = tuples.grouped(tokens, setting.discrete) if setting.unknowns[1:] else matrices.literals(tokens)
    if "delta" in setting.parameters:
        tokens = rules.rewrite(tokens, {"name": [_impulse]})
    tokens = (
        indices.normalize(tokens, variable) if setting.discrete else rules.rewrite(tokens, subscripts.RULES)
    )

    def convolved(tokens: Tokens, index: int) -> rules.Rewritten:
        """No solution has its input as a factor, so the * of h(t) * x(t) is a convolution."""
        beside = (tokens[at : at + 2] for at in (index - 2, index + 1))
        calls = [texts_of(flat(call)) for call in beside if tokens[index].text == "*"]
        found = any([name, variable] in calls for name in setting.inputs)
        return ([tokens[index].but(text="∗")], index + 1) if found else None

    def defining(tokens: Tokens, index: int) -> rules.Rewritten:
        """The "for" of "for w = 2" starts no test, where w is the answer's own name."""
        own = peek(tokens, index + 1).text not in (variable, *setting.parameters)
        found = own and fits(tokens, index, "for|if <name> =")
        return ([tokens[index].but(kind="separator", text=";")], index + 1) if found else None

    named = [_alternative, _rounded, defining, pieces.congruence]
    tokens = rules.rewrite(tokens, {"name": named, "op": [convolved]})
    return rules.rewrite(rules.rewrite(tokens, keywords.RULES), {"keyword": [pieces.periodic]})


def _impulse(tokens: Tokens, index: int) -> rules.Rewritten:
    """A formula may hold both a symbol delta and the impulse delta(k)."""
    called = tokens[index].text == "delta" and use_at(tokens, index).is_called()
    return ([tokens[index].but(text="dirac")], index + 1) if called else None


def _rounded(tokens: Tokens, index: int) -> rules.Rewritten:
    """round(x) is floor(x + 1/2)."""
    word, argument = tokens[index], peek(tokens, index + 1)
    if word.text != "round" or argument.kind != "group":
        return None
    half = [word.but(kind="op", text="+"), word.but(kind="value", tree=Number(Fraction(1, 2)))]
    return [word.but(text="floor"), argument.holding([*argument.items, *half])], index + 2


def _alternative(tokens: Tokens, index: int) -> rules.Rewritten:
    """The "or" of y = …, or y = …"""
    if not fits(tokens, index, "or <name>"):
        return None
    restated = tokens[index + 1].text == next(token.text for token in tokens if token.kind != "separator")
    return ([tokens[index].but(kind="separator", text=";")], index + 1) if restated else None
