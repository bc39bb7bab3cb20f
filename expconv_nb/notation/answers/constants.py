"""Free constants that are glued to the base of a power, as in α3^n and c_12^n."""

import re
from collections.abc import Container

from expconv_nb.notation.lexing.runs import flat
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek
from expconv_nb.notation.rewriting import rules

_GLUED = re.compile(r"(.*[A-Za-z])([0-9]+)")


def unglued(tokens: Tokens, variable: str, known: Container[str]) -> list[Token]:
    """A constant to the power of the variable is in no solution, so its last digits are the base."""
    names = {token.text for token in flat(tokens) if token.kind == "name"}

    def is_raised(tokens: Tokens, index: int) -> bool:
        exponent = flat(tokens[index + 2 : index + 3 + peek(tokens, index + 2).is_op("-")])
        return peek(tokens, index + 1).is_op("^") and any(token.text == variable for token in exponent)

    def in_name(tokens: Tokens, index: int) -> rules.Rewritten:
        token = tokens[index]
        if token.text in known or not is_raised(tokens, index) or not (glued := _GLUED.fullmatch(token.text)):
            return None
        stem, digits = glued.groups()
        if not stem.endswith(variable):
            if peek(tokens, index - 1 - peek(tokens, index - 1).is_op("*")).kind == "name":
                return None  # the r1 of A r1^n is a root, since that term has its constant
            if digits[1:] and any(re.fullmatch(f"{stem}[0-9].*", name) for name in names - {token.text}):
                stem, digits = stem + digits[0], digits[1:]  # c12^n beside c23^n
        return [token.but(text=stem), token.but(kind="number", text=digits, spaced=False)], index + 1

    def in_subscript(tokens: Tokens, index: int) -> rules.Rewritten:
        """LaTeX takes one digit for a subscript."""
        token, name = tokens[index], peek(tokens, index - 2).text
        below = peek(tokens, index - 1).is_op("_") and f"{name}_{token.text}" not in known
        if not (below and token.text[1:2].isdigit() and is_raised(tokens, index)):
            return None
        subscript, base = token.but(text=token.text[0]), token.but(text=token.text[1:])
        return [subscript, Token("op", "*", token.span), base], index + 1

    return rules.rewrite(tokens, {"name": [in_name], "number": [in_subscript]})
