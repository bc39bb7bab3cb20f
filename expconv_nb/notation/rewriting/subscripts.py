"""Subscripts that are parts of names, as in k_12."""

from itertools import pairwise

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import fits, flat, texts_of
from expconv_nb.notation.lexing.tokens import Token, Tokens, group, peek, span_of
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite


def subscripted(tokens: Tokens, index: int) -> tuple[Token, list[Token], int] | None:
    """For a name with a subscript: the subscript, any primes that stand before it, and the end."""
    primes = [tokens[index + 1]] if peek(tokens, index + 1).kind == "prime" else []
    mark = index + 1 + len(primes)
    if not peek(tokens, mark).is_op("_"):
        return None
    below = peek(tokens, mark + 1)
    if fits(tokens, mark + 1, "- <number>"):
        return group("{", tokens[mark + 1 : mark + 3], tokens[mark + 1 : mark + 3]), primes, mark + 3
    if below.kind not in ("group", "name", "number"):
        raise tokens[mark].error("A subscript must follow _, as in x_1 or a_{n-1}.")
    return below, primes, mark + 2


def join_subscript(tokens: Tokens, index: int) -> Rewritten:
    """k_12 is one name."""
    name = tokens[index]
    if not (found := subscripted(tokens, index)):
        return None
    parts, primes, end = [found[0]], found[1], found[2]
    while fits(tokens, end, "_ <name>|<number>"):
        parts, end = [*parts, *tokens[end : end + 2]], end + 2
    if name.text in spellings.SHORT_FUNCTIONS and peek(tokens, end).text == "pi" and not tokens[end].spaced:
        parts, end = [group("{", [*parts, tokens[end]], parts)], end + 1  # u_2π(t)
    text = "".join(token.text for token in flat(parts) if token.kind != "separator")
    whole = (name.span[0], tokens[end - 1].span[1])
    return [name.but(text=f"{name.text}_{text}", span=whole, items=parts[0].contents()), *primes], end


def _engineers_name(tokens: Tokens, index: int) -> Rewritten:
    """ωn and ΔT are names in a differential equation."""
    first, second = tokens[index], peek(tokens, index + 1)
    if second.spaced or not (fits(tokens, index, "omega n|d|c") or fits(tokens, index, "Delta <name>")):
        return None
    text = first.text + "_" * (first.text == "omega") + second.text
    return [first.but(text=text, span=span_of([first, second]))], index + 2


def _dotted_number(tokens: Tokens, index: int) -> Rewritten:
    """ẋ1 is the derivative of x1."""
    if peek(tokens, index + 1).kind == "prime" and (after := peek(tokens, index + 2)).text.isdigit():
        name = tokens[index].but(text=tokens[index].text + after.text, span=span_of([tokens[index], after]))
        return None if after.spaced else ([name, tokens[index + 1]], index + 3)
    return None


def joined(tokens: Tokens) -> list[Token]:
    """The tokens with each subscript as a part of its name."""
    texts = texts_of(flat(tokens))
    dotted = any(text[:1] == "'" and after.isdigit() for text, after in pairwise(texts))
    if not dotted and {"_", "omega", "Delta"}.isdisjoint(texts):
        return list(tokens)
    return rewrite(tokens, {"name": [join_subscript, _engineers_name, _dotted_number]})


def is_plain_name(text: str) -> bool:
    return text.isascii() and text.isidentifier() and text[0] != "_"
