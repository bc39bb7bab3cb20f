"""Recognises the commonest problem at a glance: one equation in one letter, with numbers, and its conditions.

Such a problem needs no rewriting, and its names leave nothing to decide. Any other takes the long way.
"""

from __future__ import annotations

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import END, Token, Tokens, split
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.statements import whole_condition

_UNKNOWNS = frozenset("abcfghmprvwxyCPQRVWXY")  # the letters that mean nothing else
_OPERATORS = frozenset("+-*/^")
_FUNCTIONS = frozenset((*spellings.FUNCTIONS, "u", "delta"))


def plain_roles(tokens: Tokens, discrete: bool) -> Roles | None:
    """None, unless the problem is plain."""
    equation, *conditions = [statement for statement in split(tokens, "separator") if statement] or [[]]
    letters: list[tuple[str, Token]] = []
    sides = split(equation, "op", "=")
    if len(sides) != 2 or not all(_collect(side, letters) for side in sides):
        return None
    marks = ("(", "[") if discrete else ("'", "''", "'''", "''''")
    unknown = next((name for name, after in letters if after.text.startswith(marks)), "")
    others = {name for name, _ in letters} - {unknown}
    variable = others.pop() if others else "t"
    if unknown not in _UNKNOWNS or others or variable not in (("n", "k") if discrete else ("t", "x")):
        return None
    following = [after for name, after in letters if name == unknown]
    if discrete:
        shifted = all(after.items and after.items[0].text == variable for after in following)
        if not shifted or len(following) < 2 or any(after.kind == "prime" for _, after in letters):
            return None
    elif any(after.kind == "group" or after.text == "^" for after in following):
        return None
    if any(after.kind in ("prime", "group") for name, after in letters if name == variable):
        return None
    if not all(_is_condition(statement, unknown, discrete) for statement in conditions):
        return None
    return Roles(Names(variable, discrete, [unknown]), {}, [equation, *conditions], [])


def _collect(tokens: Tokens, letters: list[tuple[str, Token]]) -> bool:
    """Add each letter, with the token after it. False where there is more than plain arithmetic."""
    before = END
    for token, after in zip(tokens, (*tokens[1:], END), strict=False):
        kind, text = token.kind, token.text
        if kind == "name":
            if not (
                text == "pi" or (text in _FUNCTIONS and after.text == "(") or (text, after.text) == ("e", "^")
            ):
                letters.append((text, after))
        elif kind == "group":
            if not (text == "(" or before.text in _UNKNOWNS) or not _collect(token.items, letters):
                return False
        elif kind == "prime":
            if before.kind != "name" or after.kind in ("group", "number") or len(before.text) > 1:
                return False
        elif text not in _OPERATORS and (kind != "number" or "E" in text):
            return False
        before = token
    return True


def _is_condition(statement: Tokens, unknown: str, discrete: bool) -> bool:
    """y'(0) = 2, with nothing but numbers in it."""
    at = 1 + (len(statement) > 1 and statement[1].kind == "prime" and not discrete)
    if len(statement) < at + 3 or statement[0].text != unknown or statement[at + 1].text != "=":
        return False
    point, letters = statement[at], list[tuple[str, Token]]()
    numeric = whole_condition(statement) or (
        _collect(point.items, letters) and _collect(statement[at + 2 :], letters)
    )
    return bool(numeric) and not letters and point.text in ("(", "[")
