"""The passes that write the equations of a system which came with none."""

from expconv_nb.errors import NOWHERE
from expconv_nb.notation import tree
from expconv_nb.notation.lexing import scanner
from expconv_nb.notation.lexing.runs import fits, flat, split, texts_of, words
from expconv_nb.notation.lexing.tokens import Token, Tokens, group
from expconv_nb.notation.names import kinds, transfers
from expconv_nb.notation.names.models import Model
from expconv_nb.notation.passes.draft import Draft
from expconv_nb.notation.rewriting import matrices, sympy_text

_BREAK = Token("separator", "\n", spaced=True)


def unpack_systems(draft: Draft) -> None:
    """Put its definitions in place of another library's system."""
    for token in flat(draft.tokens) if draft.source.references else ():
        if isinstance(system := token.tree, tree.System):
            if [token] not in split(draft.tokens, "separator"):
                raise token.error("A system cannot be a part of a formula. Give it a line of its own.")
            if system.discrete is not None:
                kinds.check_transform([token], "sz"[system.discrete], bool(draft.discrete), "This")
            lines = ([*_written(f"{name} ="), token.but(tree=value), _BREAK] for name, value in system.parts)
            at = draft.tokens.index(token)
            draft.tokens[at : at + 1] = [part for line in lines for part in line]


def supply_equations(draft: Draft) -> None:
    suggested = draft.in_matrix_form or draft.source.references
    if not suggested and (words(draft.tokens) | draft.known).isdisjoint(("num", "C", "s", "z")):
        return
    model, discrete, tokens = Model(draft.tokens, draft.known), bool(draft.discrete), draft.tokens
    letter, lines = "sz"[discrete], split(tokens, "separator")
    transfers.refuse_input_transform(lines)
    if model.unused - draft.known >= {"num", "den"}:
        top, bottom = (_polynomial(model.values[name], letter) for name in ("num", "den"))
        others = [part for line in lines if not fits(line, 0, "num|den =") for part in (_BREAK, *line)]
        ratio = [*_written(f"{model.spare('HGT')}({letter}) ="), top, Token("op", "/"), bottom]
        draft.tokens, draft.transform = ratio + others, letter
        return
    if model.unused >= {*"ABC"} and "U" in model.inputs:
        transfers.refuse_input_transform(
            [*split(_written(model.equations("", discrete)), "separator"), *lines]
        )
    if (matrix := model.lone_matrix(draft.tables)) is not None:
        draft.matrix = matrix or model.spare("AMK")
        if not matrix:
            at = [token.span for token in tokens].index(model.values[""][0].span)
            tokens[at:at] = _written(f"{draft.matrix} =")
        matrices.require_square(model.values[matrix])
        if discrete and matrix == "P":
            draft.notes.append("P multiplies a column here. If its rows sum to 1, write p[n+1] = p[n] P.")
    elif not (model.unused >= {*"ABC"} and model.inputs.keys() <= {"u"}):
        letters = () if draft.in_matrix_form else filter(model.is_transfer, (letter, *"sz"))
        draft.transform = next(iter(letters), None)
        return
    named = [line[0] for line in lines if len(line) == 1 and line[0].text in draft.known]
    equations = _written(model.equations(draft.matrix, discrete))
    draft.tokens, draft.in_matrix_form = [*equations, _BREAK, *(t for t in tokens if t not in named)], True


def _written(text: str) -> list[Token]:
    """The tokens of a text that nobody typed, so that they have no place."""

    def unplaced(token: Token) -> Token:
        return token.but(span=NOWHERE, items=[*map(unplaced, token.items)])

    return [*map(unplaced, scanner.scan(text, tree.Name))]


def _polynomial(body: Tokens, letter: str) -> Token:
    """The bracketed polynomial with these coefficients, the highest power first."""
    body = body[1].items if fits(body, 0, "array ( <end>") else body
    entries: list[Tokens] = [*matrices.entries_of(body[0].items)] if fits(body, 0, "[ <end>") else [body]
    if len(body) == 1 and isinstance(given := body[0].tree, tree.Matrix) and len(given.rows) == 1:
        entries = [sympy_text.as_tokens(node, body[0]) for node in given.rows[0]]
    nested = any(not entry or "[" in texts_of(entry) or matrices.holds_matrix(entry) for entry in entries)
    if nested or not entries or letter in words(body):
        raise (body or [_BREAK])[0].error("num and den each take one row of numbers, as in den = [1 3 2].")
    terms: list[Token] = []
    for power, entry in enumerate(reversed(entries)):
        sign, *size = entry if fits(entry, 0, "- <number> <end>") else [Token("op", "+"), *entry]
        size = [group("(", size, size)] if size[1:] else size
        mode = _written(f"* {letter}" + f"^{power}" * (power > 1)) if power else []
        if texts_of(size) != ["0"]:
            terms[:0] = [sign, *(mode[1:] if power and texts_of(size) == ["1"] else size + mode)]
    return group("(", terms or _written("0"), body)
