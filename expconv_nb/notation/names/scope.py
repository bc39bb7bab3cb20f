"""What each name in a problem stands for."""

from dataclasses import dataclass, field

from expconv_nb.notation.lexing.runs import flat, texts_of, words
from expconv_nb.notation.lexing.statements import Use, short_function, uses
from expconv_nb.notation.lexing.tokens import Tokens
from expconv_nb.notation.rewriting import implicit_products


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
        if use.token.function:
            return use.token.function
        called = use.bracket and words(use.bracket.items).isdisjoint(self.unknowns)
        return short_function(use) if called else None


def refuse_undefined_calls(tokens: Tokens, names: Names) -> None:
    for use in uses(tokens):
        if _is_undefined_call(use, names):
            raise use.token.error(f"{use.name} is not defined. For a product, write {use.name}*(…).")


def _is_undefined_call(use: Use, names: Names) -> bool:
    known = names.is_taken(use.name) or names.function(use) or use.name == "pi"
    if known or not (use.bracket and use.is_called()):
        return False
    inside = texts_of(flat(use.bracket.items))
    return names.variable in inside and (
        len(inside) == 1 or use.bracket.text == "[" or not implicit_products.is_short(use.name)
    )
