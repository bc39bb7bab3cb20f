"""Tokens. A bracketed stretch is one token that holds the others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from expconv_nb.errors import NOWHERE, EquationError, Span


@dataclass(slots=True)
class Token:
    """Never changed once made. It is not frozen only because that would slow the scanner."""

    kind: str
    text: str  # for a group, its opening bracket
    span: Span = NOWHERE
    spaced: bool = False  # whether white space comes before it
    items: Sequence[Token] = ()  # a group's contents, a name's subscript, or the functions in a value
    value: Any = None  # the tree of a value from outside the text; True on a piece cut from a word

    def error(self, message: str) -> EquationError:
        return EquationError(message, self.span)

    def but(self, **changes: Any) -> Token:
        """A copy with these fields changed."""
        copy = Token(self.kind, self.text, self.span, self.spaced, self.items, self.value)
        for name, value in changes.items():
            setattr(copy, name, value)
        return copy

    def holding(self, items: Sequence[Token]) -> Token:
        """This group with other contents."""
        return self if items == self.items else self.but(items=items)


Tokens = Sequence[Token]
END = Token("end", "", spaced=True)
# Groups that are no brackets. A matrix holds its entries, between , and ;. The others hold a group for each
# part: an integral or a sum has its body and its limits, and its letter as `value`; a repetition has its
# formula and its period, and as `value` the sign that each period multiplies it by.
MATRIX, INTEGRAL, SUM, REPEATED = "▦", "∫", "∑", "↻"


def peek(tokens: Tokens, index: int) -> Token:
    return tokens[index] if 0 <= index < len(tokens) else END


def is_op(token: Token, *texts: str) -> bool:
    return token.kind == "op" and token.text in texts


def is_bracket(token: Token) -> bool:
    """Whether it can hold the argument or the index of a name before it."""
    return token.kind == "group" and token.text in "([_"


def is_compound(token: Token) -> bool:
    """Whether it is a group with more than a number inside. Most brackets hold just that, as in y(0)."""
    return token.kind == "group" and (len(token.items) != 1 or token.items[0].kind != "number")


def span_of(tokens: Tokens) -> Span:
    return (tokens[0].span[0], tokens[-1].span[1]) if tokens else NOWHERE


def group(bracket: str, items: Tokens, like: Tokens) -> Token:
    """A new group that stands where the tokens `like` stood."""
    return Token("group", bracket, span_of(like), like[0].spaced, items)


def contents(token: Token) -> Tokens:
    """What a group holds; any other token holds itself."""
    return token.items if token.kind == "group" else [token]


def flat(tokens: Tokens) -> list[Token]:
    """Every token that is not a group, at any depth."""
    found = []
    for token in tokens:
        if token.kind == "group":
            found += flat(token.items)
        elif token.kind == "value":
            found += [token, *flat(token.items)]
        else:
            found.append(token)
    return found


def groups(tokens: Tokens, *texts: str) -> list[Token]:
    """The groups of these kinds, at any depth."""
    found = []
    for token in tokens:
        if token.kind == "group":
            found += [token] * (token.text in texts) + groups(token.items, *texts)
    return found


def split(tokens: Tokens, kind: str, text: str | None = None) -> list[list[Token]]:
    """The stretches between tokens of this kind."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == kind and text in (None, token.text):
            parts.append([])
        else:
            parts[-1].append(token)
    return parts
