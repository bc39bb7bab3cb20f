"""Tokens. A bracketed stretch is one token that holds the others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Any

from expconv_nb.errors import NOWHERE, EquationError, Span
from expconv_nb.notation.lexing.spellings import FUNCTIONS
from expconv_nb.notation.tree import Node


@dataclass(slots=True)
class Token:
    """One sign, word or bracket. It never changes once scanned, but freezing it would slow the scanner."""

    kind: str
    text: str  # for a group, its opening bracket
    span: Span = NOWHERE
    spaced: bool = False  # whether white space comes before it
    items: Sequence[Token] = ()  # a group's contents, a name's subscript, or the functions in a value
    tree: Node | None = None  # of a value from outside the text
    letter: str = ""  # the one that runs in an integral or a sum
    sign: int = 1  # what each period of a repetition multiplies it by
    starts_line: bool = False  # inside brackets, where a line break separates nothing
    is_stressed: bool = False  # by an underline, a box, an arrow or bold type
    is_cut: bool = False  # it was cut from a word, and is not the first piece
    is_point: bool = False  # a bracket that says where the derivative before it is taken
    is_guess: bool = False  # a bracket whose extent or entries were told from spaces alone

    @property
    def function(self) -> str:
        """The one that it names, as far as its spelling goes."""
        return FUNCTIONS.get(self.text.lower(), "")

    def is_op(self, *texts: str) -> bool:
        return self.kind == "op" and self.text in texts

    def is_bracket(self) -> bool:
        """Whether it can hold the argument or the index of a name before it."""
        return self.kind == "group" and self.text in "([_"

    def is_compound(self) -> bool:
        """Whether it is a group with more than a number inside. Most hold just that, as in y(0)."""
        return self.kind == "group" and (len(self.items) != 1 or self.items[0].kind != "number")

    def holds_only(self, text: str) -> bool:
        return self.kind == "group" and len(self.items) == 1 and self.items[0].text == text

    def contents(self) -> Tokens:
        """What a group holds; any other token holds itself."""
        return self.items if self.kind == "group" else [self]

    def error(self, message: str) -> EquationError:
        return EquationError(message, self.span)

    def but(self, **changes: Any) -> Token:
        """A copy with these fields changed."""
        copy = Token(*_FIELDS(self))  # several times quicker than dataclasses.replace
        for name, value in changes.items():
            setattr(copy, name, value)
        return copy

    def holding(self, items: Sequence[Token]) -> Token:
        """This group with other contents."""
        return self if items == self.items else self.but(items=items)


_FIELDS = attrgetter(*(field.name for field in fields(Token)))
Tokens = Sequence[Token]
Statement = list[Token]
END = Token("end", "", spaced=True)
# Groups that are no brackets. A matrix holds its entries, between , and ;. The others hold a group for each
# part: an integral or a sum has its body and its limits, and a repetition has its formula and its period.
MATRIX, INTEGRAL, SUM, REPEATED = "▦", "∫", "∑", "↻"


def peek(tokens: Tokens, index: int) -> Token:
    return tokens[index] if 0 <= index < len(tokens) else END


def span_of(tokens: Tokens) -> Span:
    return (tokens[0].span[0], tokens[-1].span[1]) if tokens else NOWHERE


def group(bracket: str, items: Tokens, like: Tokens) -> Token:
    """A new group that stands where the tokens `like` stood."""
    return Token("group", bracket, span_of(like), like[0].spaced, items)
