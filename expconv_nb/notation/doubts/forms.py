"""Runs the tests on runs of tokens. Each looks at one spot, and gives a note, nothing, or a refusal."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from expconv_nb.notation.doubts import extents, lookalikes
from expconv_nb.notation.doubts.spot import Spot
from expconv_nb.notation.lexing.statements import whole_condition
from expconv_nb.notation.lexing.tokens import END, INTEGRAL, REPEATED, SUM, Tokens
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
    "number": (lookalikes.power_of_ten, lookalikes.trailing_number),
    "decimal": (lookalikes.power_of_ten, lookalikes.trailing_number),
    "(": (lookalikes.lowered_index,),
    "[": (lookalikes.list_brackets,),
    "{": (lookalikes.list_brackets, lookalikes.mixed_number),
    "^": (extents.constant_argument, extents.exponent, lookalikes.odd_base),
    "/": (extents.divisor, extents.factored_divisor),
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


def notes(statements: Iterable[Tokens], names: Names, text: str) -> list[str]:
    found: list[str] = []
    for statement in statements:
        if not whole_condition(statement):
            _search(Spot(statement, statement, names, text), found)
    return found


def _search(spot: Spot, found: list[str]) -> None:
    names, tokens = spot.names, spot.tokens
    for index, (before, token, after) in enumerate(
        zip((END, *tokens), tokens, (*tokens[1:], END), strict=False)
    ):
        key = token.text if token.kind in ("op", "group") else token.kind
        if token.text in names.unknowns:
            key = "sequence" if names.discrete else "unknown"
        elif token.text == names.variable:
            continue
        elif key == "name" and token.function:
            key = "function"
        elif key == "number" and (token.text == "10" or not token.text.isdigit()):
            key = "decimal"
        if not (key in _PLAIN_BETWEEN_SIGNS and before.kind in _SIGNS and after.kind in _SIGNS):
            spot.index = index
            for test in _TESTS.get(key, ()):
                if note := test(spot):
                    found.append(note)
        if token.kind != "group":
            continue
        if token.text in (INTEGRAL, SUM, REPEATED):
            letters = {token.letter} - {""}
            inside = replace(names, parameters=names.parameters | letters)
            for part in token.items:
                _search(Spot(spot.statement, part.items, inside, spot.text), found)
        elif token.is_compound():
            _search(Spot(spot.statement, token.items, names, spot.text), found)
