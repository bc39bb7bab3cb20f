"""The doubts on runs of tokens. Each test looks at one spot, and gives a note, nothing, or a refusal."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from expconv_nb.notation.doubts import extents, lookalikes
from expconv_nb.notation.doubts.spot import WAVES, Spot
from expconv_nb.notation.lexing.runs import texts_of
from expconv_nb.notation.lexing.statements import whole_condition
from expconv_nb.notation.lexing.tokens import END, INTEGRAL, REPEATED, SUM, Token, Tokens
from expconv_nb.notation.names.scope import Names

# By the token that a test starts at: its kind, or the text of an operator or a bracket.
_TESTS: dict[str, tuple[Callable[[Spot], str | None], ...]] = {
    "wave": (extents.constant_argument, extents.bare_argument, lookalikes.applied_name),
    "root": (extents.root, lookalikes.applied_name),
    "SciPy's wave": (lookalikes.applied_name, lookalikes.wave_convention),
    "function": (lookalikes.applied_name,),
    "name": (lookalikes.default_step, lookalikes.applied_name, lookalikes.unit),
    "unknown": (lookalikes.lowered_letter,),
    "sequence": (extents.missing_index, extents.unbraced_shift),
    "number": (lookalikes.times_sign, lookalikes.trailing_number),
    "decimal": (lookalikes.power_of_ten, lookalikes.trailing_number),
    "(": (lookalikes.lowered_index,),
    "[": (lookalikes.list_brackets,),
    "{": (lookalikes.list_brackets, lookalikes.mixed_number),
    "^": (extents.constant_argument, extents.exponent, lookalikes.odd_base),
    "/": (extents.divisor, extents.factored_divisor, extents.open_denominator),
    "%": (lookalikes.percent,),
    "mod": (lookalikes.remainder,),
    "!": (lookalikes.factorial,),
    "°": (lookalikes.degree,),
    "*": (lookalikes.star,),
    "∗": (lookalikes.convolution,),
    "-": (lookalikes.dash,),
}
_FUNCTION_ROWS = dict.fromkeys(WAVES, "wave") | dict.fromkeys(("square", "sawtooth"), "SciPy's wave")
_FUNCTION_ROWS["sqrt"] = "root"
# These raise a doubt only beside another operand.
_NEED_NEIGHBOUR = frozenset(("name", "unknown", "number", "("))
_SIGNS = frozenset(("op", "end"))
_LABEL = re.compile(r"[0-9.]+(?: [%pP])?|[a-f]|ii?")  # (10%) and (10 p) are scores


def notes(statements: Iterable[Tokens], names: Names, text: str, in_transform: bool = False) -> list[str]:
    spots = [Spot(s, s, names, text, in_transform) for s in statements if not whole_condition(s)]
    return [note for spot in spots for note in _search(spot)]


def _search(spot: Spot) -> Iterator[str]:
    tokens, names = spot.tokens, spot.names
    neighbours = zip((END, *tokens), tokens, (*tokens[1:], END), strict=False)
    for spot.index, (before, token, after) in enumerate(neighbours):
        key = token.text if token.kind in ("op", "group") else _key(token, names)
        if key in _TESTS and not (before.kind in _SIGNS and after.kind in _SIGNS and key in _NEED_NEIGHBOUR):
            for test in _TESTS[key]:
                if note := test(spot):
                    yield note
        if not token.items:
            continue
        if token.text in (INTEGRAL, SUM, REPEATED):
            inside = replace(names, parameters={*names.parameters, token.letter} - {""})
            for part in token.items:
                yield from _search(replace(spot, tokens=part.items, names=inside))
        elif token.is_compound():
            yield from _search(Spot(spot.statement, token.items, names, spot.text, spot.in_transform))


def _key(token: Token, names: Names) -> str:
    """The row of the table that holds the tests of a name or a number."""
    if token.text in names.unknowns:
        return "sequence" if names.discrete else "unknown"
    if token.text == names.variable:
        return "variable"
    if token.kind == "number":
        return "decimal" if token.text == "10" or not token.text.isdigit() else "number"
    return _FUNCTION_ROWS.get(token.function, "function") if token.function else token.kind


def label_notes(statements: Sequence[Tokens]) -> Iterator[str]:
    """A note on each (a) or (3) that may be a label. One set well apart at its line's end is refused."""
    for statement in statements:
        if len(statement) < 3:
            continue
        first, second, before, last = statement[0], statement[1], statement[-2], statement[-1]
        if "group" not in (first.kind, last.kind):
            continue
        doubtful = [first] if second.spaced and _is_operand(second) and _is_label(first) else []
        if _is_factor(before, last) and _is_label(last) and last.items[0].kind == "number":
            if _is_apart(before, last):
                raise last.error("This looks like an equation's number. Remove it; for a product, write *.")
            doubtful.append(last)
        for token in doubtful:
            yield f"({''.join(texts_of(token.items))}) is read as a factor. If it is a label, remove it."


def _is_label(token: Token) -> bool:
    return token.text in ("(", "[") and bool(_LABEL.fullmatch(" ".join(texts_of(token.items))))


def _is_operand(token: Token) -> bool:
    return token.kind in ("name", "number", "group")


def _is_factor(before: Token, bracket: Token) -> bool:
    """Whether the bracket multiplies, unlike the argument in sin (3) or y (0)."""
    if before.kind != "name" or before.text in ("t", "n", "k"):
        return bracket.spaced and _is_operand(before)
    return _is_apart(before, bracket) and not before.function


def _is_apart(before: Token, after: Token) -> bool:
    return after.span[0] - before.span[1] > 2
