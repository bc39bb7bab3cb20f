"""The passes that only an answer takes."""

from dataclasses import replace
from fractions import Fraction

from expconv_nb.errors import EquationError
from expconv_nb.notation.answers import constants, pieces, signs, tuples, words
from expconv_nb.notation.answers.lines import with_parts_named
from expconv_nb.notation.lexing.runs import fits, flat, split, texts_of
from expconv_nb.notation.lexing.statements import use_at
from expconv_nb.notation.lexing.tokens import Tokens, peek
from expconv_nb.notation.names.variable import stands_free
from expconv_nb.notation.passes.draft import Draft
from expconv_nb.notation.rewriting import matrices, rules
from expconv_nb.notation.tree import Number


def respell_signs(draft: Draft) -> None:
    variable, unknowns = draft.setting.variable, (*draft.setting.unknowns, *draft.setting.vectors)
    names = {variable, *unknowns, *(unknown + variable for unknown in unknowns)}
    draft.text = words.without_opening(signs.respelled(draft.text, bool(draft.discrete)), names)


def pass_over_words(draft: Draft) -> None:
    setting = draft.setting
    draft.particular = any(token.text.lower() == "particular" for token in draft.tokens)
    index = setting.variable if setting.discrete else None
    draft.tokens = words.without_words(with_parts_named(draft.tokens, setting), index, setting.parameters)


def find_variable(draft: Draft) -> None:
    tokens, setting = draft.tokens, draft.setting
    ends = (at for at in range(len(tokens)) if peek(tokens, at + 1).is_op("="))
    defined = {tokens[at].text for at in ends if not peek(tokens, at - 1).is_op("_")} - {setting.variable}

    def holds(letter: str) -> bool:
        unglued = constants.unglued(tokens, letter, setting.parameters)
        return stands_free(letter, [unglued], set(), draft.known | defined, answer=True)

    sides = [[t.text for t in flat(side) if t.kind != "separator"] for side in split(tokens, "op", "=")]
    label, body = [text for text in sides[0] if text != "_"] * (len(sides) > 1), sides[-1]
    if len(label) == 2 and label[1].isalpha():  # a_k = … names a variable of its own
        setting = replace(setting, is_named=False)
    draft.variable = setting.variable_of(holds, lambda letter: body == [letter])


def write_ranges(draft: Draft) -> None:
    for at, token in enumerate(draft.tokens):
        if token.text == "in" and (name := peek(draft.tokens, at - 1)).text != draft.variable:
            raise EquationError(pieces.LIMITED_CONSTANT, (name.span[0], token.span[1]))
    draft.tokens = pieces.with_intervals(
        pieces.without_numbering(draft.tokens, draft.variable), draft.variable
    )


def unglue_constants(draft: Draft) -> None:
    tokens = draft.tokens
    heads = {
        f"{peek(tokens, at - 3).text}_{token.text}" if peek(tokens, at - 1).is_op("_") else token.text
        for at, token in enumerate(tokens)
        if peek(tokens, at + 1).is_op("=")
    }
    draft.tokens = constants.unglued(tokens, draft.variable, draft.known | heads)


def group_vectors(draft: Draft) -> None:
    tokens, setting = draft.tokens, draft.setting
    draft.tokens = tuples.grouped(tokens, setting) if setting.unknowns[1:] else matrices.literals(tokens)


def write_forms(draft: Draft) -> None:
    """Rewrite round(…), congruences, h(t) * x(t), and the words that start another line."""

    def impulse(tokens: Tokens, index: int) -> rules.Rewritten:
        """A formula may hold both a symbol delta and the impulse delta(k)."""
        called = (
            tokens[index].text == "delta" and "delta" in draft.known and use_at(tokens, index).is_called()
        )
        return ([tokens[index].but(text="dirac")], index + 1) if called else None

    def convolved(tokens: Tokens, index: int) -> rules.Rewritten:
        """No solution has its input as a factor, so the * of h(t) * x(t) is a convolution."""
        beside = (tokens[at : at + 2] for at in (index - 2, index + 1))
        calls = [texts_of(flat(call)) for call in beside if tokens[index].text == "*"]
        found = any([name, draft.variable] in calls for name in draft.setting.inputs)
        return ([tokens[index].but(text="∗")], index + 1) if found else None

    def defining(tokens: Tokens, index: int) -> rules.Rewritten:
        """The "for" of "for w = 2" starts no test, where w is the answer's own name."""
        own = peek(tokens, index + 1).text not in (draft.variable, *draft.known)
        found = own and fits(tokens, index, "for|if <name> =")
        return ([tokens[index].but(kind="separator", text=";")], index + 1) if found else None

    named = [impulse, _alternative, _angle, _rounded, defining, pieces.congruence]
    draft.tokens = rules.rewrite(draft.tokens, {"name": named, "op": [convolved]})


def write_period(draft: Draft) -> None:
    draft.tokens = rules.rewrite(draft.tokens, {"keyword": [pieces.periodic]})


def _angle(tokens: Tokens, index: int) -> rules.Rewritten:
    """With two parts, atan2 is the angle of a point."""
    paired = tokens[index].text == "atan2" and "," in texts_of(peek(tokens, index + 1).items)
    return ([tokens[index].but(text="arctan_2")], index + 1) if paired else None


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
