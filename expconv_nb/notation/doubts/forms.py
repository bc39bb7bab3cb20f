"""Runs the tests on runs of tokens. Each looks at one spot, and gives a note, nothing, or a refusal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from expconv_nb.notation.doubts import extents, lookalikes
from expconv_nb.notation.doubts.spot import Spot
from expconv_nb.notation.lexing.statements import whole_condition
from expconv_nb.notation.lexing.tokens import END, INTEGRAL, REPEATED, SUM, Token, Tokens
from expconv_nb.notation.names.scope import Names

# By the token that a test starts at: its kind, or the text of an operator or a bracket.
_TESTS: dict[str, tuple[Callable[[Spot], str | None], ...]] = {
    "function": (
        extents.constant_argument,
        extents.bare_argument,
        extents.root,
        lookalikes.applied_name,
        lookalikes.wave_convention,
    ),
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
# These raise a doubt only beside another operand.
_PLAIN_BETWEEN_SIGNS = frozenset(("name", "unknown", "number", "("))
_SIGNS = frozenset(("op", "end"))


def notes(statements: Iterable[Tokens], names: Names, text: str, in_transform: bool = False) -> list[str]:
    spots = (Spot(s, s, names, text, in_transform) for s in statements if not whole_condition(s))
    return [note for spot in spots for note in _search(spot)]


def _search(spot: Spot) -> Iterator[str]:
    tokens, names = spot.tokens, spot.names
    neighbours = zip((END, *tokens), tokens, (*tokens[1:], END), strict=False)
    for spot.index, (before, token, after) in enumerate(neighbours):
        key = token.text if token.kind in ("op", "group") else _key(token, names)
        if not (key in _PLAIN_BETWEEN_SIGNS and before.kind in _SIGNS and after.kind in _SIGNS):
            for test in _TESTS.get(key, ()):
                if note := test(spot):
                    yield note
        if token.text in (INTEGRAL, SUM, REPEATED):
            inside = replace(names, parameters={*names.parameters, token.letter} - {""})
            for part in token.items:
                yield from _search(replace(spot, tokens=part.items, names=inside))
        elif token.items and token.is_compound():
            yield from _search(Spot(spot.statement, token.items, names, spot.text, spot.in_transform))


def _key(token: Token, names: Names) -> str:
    """The row of the table that holds the tests of a name or a number."""
    if token.text in names.unknowns:
        return "sequence" if names.discrete else "unknown"
    if token.text == names.variable:
        return "variable"
    if token.kind == "number":
        return "decimal" if token.text == "10" or not token.text.isdigit() else "number"
    return "function" if token.function else token.kind
