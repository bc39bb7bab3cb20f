"""Conditions in the other forms that books give them, each rewritten as in y'(0) = 1."""

import re
from collections.abc import Container

from expconv_nb.notation.lexing.runs import all_words, fits, flat, has_op, kinds_of, split, texts_of, words
from expconv_nb.notation.lexing.statements import all_uses, head_of, use_at
from expconv_nb.notation.lexing.tokens import Statement, Token, Tokens, group, peek, span_of
from expconv_nb.notation.rewriting.prose import is_bare_value
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

_OPERATED = re.compile(r"D(?:\^?([1-9]))?([A-Za-z]\w*)")
_VARIABLES = (*"txnkszr", "tau", "theta")


def at_named_points(statements: list[Statement], variable: str) -> tuple[list[Statement], str]:
    """The statements with y(0) for y(t=0) and y_{t=0}; and the letter, if any, that those give to time."""
    if not any(map(_holds_equals, statements)):
        return statements, ""
    letters = []

    def at_point(tokens: Tokens, index: int) -> Rewritten:
        use = use_at(tokens, index)
        name, place = use.token, use.bracket or use.token
        if name.function or (use.bracket and place.spaced) or not fits(place.items, 0, "<name> ="):
            return None
        letters.append(place.items[0])
        point = group(place.text if use.bracket else "(", place.items[2:], [place]).but(spaced=False)
        name = name if use.bracket else name.but(text=name.text.partition("_")[0], items=())
        return [name, *tokens[index + 1 : index + 1 + bool(use.order)], point], use.end

    rewritten = [rewrite(statement, {"name": [at_point]}) for statement in statements]
    for letter in letters:
        if letter.text not in (variable, *_VARIABLES, *all_words(rewritten)):
            raise letter.error(f"{letter.text} is not the variable. Give the point alone, as in y(0) = 1.")
    return rewritten, min(texts_of(letters), default="")


def _holds_equals(tokens: Tokens) -> bool:
    """Whether an = stands in a bracket or a subscript."""
    return any(has_op(token.items, "=") or _holds_equals(token.items) for token in tokens if token.items)


def with_primes(statements: list[Statement], known: Container[str]) -> list[Statement]:
    """The statements with x'(0) for (Dx)(0), D(x)(0) and Dx(0), unless the problem has a constant D."""
    if "D" in known or "D" not in [token.text[:1] for s in statements for token in flat(s)]:
        return statements
    names = all_words(statements)

    def primed(tokens: Tokens, index: int) -> Rewritten:
        for end in range(index + 1, min(index + 5, len(tokens))):
            operand, point = tokens[index:end], tokens[end]
            match = _OPERATED.fullmatch("".join(texts_of(flat(operand))))
            factor = words(point.items) & {"t", "x"} or has_op(point.items[1:-1], "+", "-")
            if match and match[2] in names and point.text == "(" and not factor:
                primes = Token("prime", "'" * int(match[1] or 1), span_of(operand))
                return [Token("name", match[2], primes.span, operand[0].spaced), primes, point], end + 1
        return None

    rules = {"name": [primed], "group": [primed]}
    rewritten = [s if _may_multiply(s) else rewrite(s, rules) for s in statements]
    named = all_words(s for s in rewritten if "prime" in kinds_of(flat(s)))
    named |= {head.name for head in map(head_of, rewritten) if head and not head.bracket}
    return statements if any(name[0] == "D" for name in named) else rewritten


def _may_multiply(statement: Tokens) -> bool:
    """Whether a D here is as likely a constant, as in y'(1) = D y(1) and y(1) = D y(0)."""
    value = split(statement, "op", "=")[-1]
    return "prime" in kinds_of(statement) or any(token.text.startswith("D") for token in value)


def placed(statements: list[Statement]) -> tuple[list[Statement], str]:
    """The statements with y(2) = 1 and y'(2) = 0 for "y = 1 and y' = 0 when x = 2"; and that variable."""
    placed, variable = list(statements), ""
    for index, statement in enumerate(statements):
        cut = next((i for i, token in enumerate(statement) if token.text in ("if", "at")), None)
        if cut and is_bare_value(statement[:cut]) and peek(statement, cut + 2).is_op("="):
            orders = {use.name: use.order for use in sorted(all_uses(statements), key=lambda u: u.order)}
            if orders[statement[0].text] and statement[cut + 1].kind == "name":
                variable = statement[cut + 1].text
                point = group("(", statement[cut + 3 :], statement[cut:]).but(spaced=False)
                placed[index] = _at([token for token in statement[:cut] if token.kind != "separator"], point)
                while index and _shares_a_point(placed[index - 1], orders):
                    index -= 1
                    placed[index] = _at(placed[index], point)
    return placed, variable


def _shares_a_point(statement: Tokens, orders: dict[str, int]) -> bool:
    """An unknown's highest derivative is in its equation, so a constant for a lower one is a condition."""
    constant = not any(orders.get(name) for name in words(statement[1:]))
    return is_bare_value(statement) and constant and use_at(statement, 0).order < orders[statement[0].text]


def _at(statement: Statement, point: Token) -> Statement:
    end = use_at(statement, 0).end
    return [*statement[:end], point, *statement[end:]]
