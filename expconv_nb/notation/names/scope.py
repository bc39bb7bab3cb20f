"""What each name in a problem stands for."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from expconv_nb.notation.grammar import tree
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import Tokens
from expconv_nb.notation.names.statements import Use, head_of


@dataclass
class Names:
    variable: str
    discrete: bool
    unknowns: list[str] = field(default_factory=list)
    inputs: set[str] = field(default_factory=set)
    parameters: set[str] = field(default_factory=set)
    unspecified: str | None = None  # the one of the inputs that has no formula

    def is_signal(self, name: str) -> bool:
        return name in self.inputs or name in self.unknowns

    def is_taken(self, name: str) -> bool:
        return name == self.variable or name in self.parameters or self.is_signal(name)

    def function(self, use: Use) -> str | None:
        """The function that this use of a name calls, if any."""
        if self.is_taken(use.name):
            return None
        if use.name.lower() in spellings.FUNCTIONS:
            return spellings.FUNCTIONS[use.name.lower()]
        return (
            short_function(use) if use.bracket and not words(use.bracket.items) & {*self.unknowns} else None
        )


def short_function(use: Use) -> str | None:
    """u(t) and u_2(t) are steps, as far as their spelling goes."""
    return spellings.SHORT_FUNCTIONS.get(use.name.partition("_")[0]) if use.bracket else None


def is_step_name(name: str) -> bool:
    """Or an impulse's."""
    return name.partition("_")[0] in spellings.SHORT_FUNCTIONS


def defined_by(statement: Tokens) -> Use | None:
    """The head of a statement that does not use it again, as a recurrence would."""
    head = head_of(statement)
    return head if head and head.name not in words(statement[1:]) else None


def words(tokens: Tokens) -> set[str]:
    """The names in these tokens, at any depth."""
    found = set()
    for token in tokens:
        if token.kind == "name":
            found.add(token.text)
        elif token.kind == "group":
            found |= words(token.items)
        elif token.kind == "value":
            named = tree.Name, tree.Reference
            found.update(node.name for node in tree.walk(token.value) if isinstance(node, named))
    return found


def all_words(statements: Iterable[Tokens]) -> set[str]:
    return set().union(*map(words, statements))
