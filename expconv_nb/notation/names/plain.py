"""Recognises the commonest problem at a glance: one equation in one unknown, and its conditions.

Such a problem needs no rewriting, and its names leave nothing to decide. Any other takes the long way.
"""

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import split, words
from expconv_nb.notation.lexing.tokens import END, Token, Tokens
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.names.scope import Names

_UNKNOWNS = frozenset("abcfghmprvwxyCPQRVWXY")  # the letters that mean nothing else
# By whether time is discrete, where more letters may be an index or a shift.
_CONSTANTS = {False: frozenset("abcfghklmnpqrvwABCFGJKLMNPQRSTVW"), True: frozenset("abcfghlprvwCGJKMPQRVW")}
_VARIABLES = {False: frozenset("tx"), True: frozenset("nk")}
_OPERATORS = frozenset("+-*/^")
_FUNCTIONS = frozenset((*spellings.FUNCTIONS, "u", "delta")) - {"mod"}

Letters = list[tuple[str, Token]]  # each with the token after it


def plain_roles(tokens: Tokens, discrete: bool) -> Roles | None:
    """The roles of a plain problem, and None for any other."""
    equation, *conditions = [statement for statement in split(tokens, "separator") if statement] or [[]]
    letters: Letters = []
    sides = split(equation, "op", "=")
    if len(sides) != 2 or not (_collect(sides[0], letters) and _collect(sides[1], letters)):
        return None
    marks = ("(", "[") if discrete else "'"
    unknown = next((name for name, after in letters if after.text.startswith(marks)), "")
    following = [after for name, after in letters if name == unknown]
    others = {name for name, _ in letters if name != unknown}
    variable, *more = others - _CONSTANTS[discrete] or {"t"}
    if unknown not in _UNKNOWNS or more or variable not in _VARIABLES[discrete]:
        return None
    if any(after.kind in ("prime", "group") for name, after in letters if name != unknown):
        return None
    if not (_is_shifted(following, variable) if discrete else _is_bare(following)):
        return None
    if others - {variable} and _may_define(equation, unknown):
        return None
    if not all(_is_condition(statement, unknown, discrete) for statement in conditions):
        return None
    return Roles(Names(variable, discrete, [unknown]), {}, [equation, *conditions], [])


def _is_shifted(following: Tokens, index: str) -> bool:
    """Whether the unknown stands twice or more, each time at its index, with no other name."""
    indices = [after.items for after in following]
    return len(indices) > 1 and all(i and i[0].text == index and not words(i[1:]) for i in indices)


def _is_bare(following: Tokens) -> bool:
    """Whether the unknown has primes at most: y(t) may name the variable, and y^(4) may be a derivative."""
    return not any(after.kind == "group" or after.text == "^" for after in following)


def _may_define(equation: Tokens, unknown: str) -> bool:
    """Beside constants, a = … may give one its value, and u(a) may be a function of the problem's own."""
    leads = equation[0].text != unknown and equation[1].text == "="
    return leads or not words(equation).isdisjoint(("u", "delta"))


def _collect(tokens: Tokens, letters: Letters) -> bool:
    """Add each letter, with the token after it. False where there is more than plain arithmetic."""
    if len(tokens) == 1 and tokens[0].text.isdigit():
        return True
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
    """Whether it is like y'(0) = 2, with nothing but numbers in it."""
    at = 1 + (len(statement) > 1 and statement[1].kind == "prime" and not discrete)
    if len(statement) < at + 3 or statement[0].text != unknown or statement[at + 1].text != "=":
        return False
    point, letters = statement[at], Letters()
    numeric = _collect(point.items, letters) and _collect(statement[at + 2 :], letters)
    return numeric and not letters and point.text in ("(", "[")
