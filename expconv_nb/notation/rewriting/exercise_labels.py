"""The (a) and (3) that come with a pasted exercise, and would read as factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from expconv_nb.notation.lexing.tokens import Token, Tokens


def notes(statements: Sequence[Tokens]) -> Iterator[str]:
    """One for each bracket that may be a label. One set well apart from its line's end is refused."""
    for statement in statements:
        if len(statement) < 3:
            continue
        first, second, before, last = statement[0], statement[1], statement[-2], statement[-1]
        doubtful = [first] if _is_label(first) and second.spaced and _is_operand(second) else []
        if _is_label(last) and last.items[0].kind == "number" and _is_factor(before, last):
            if _is_apart(before, last):
                raise last.error("This looks like an equation's number. Remove it; for a product, write *.")
            doubtful.append(last)
        yield from (
            f"({token.items[0].text}) is read as a factor. If it is a label, remove it." for token in doubtful
        )


def _is_label(token: Token) -> bool:
    if token.text not in ("(", "[") or len(token.items) != 1:
        return False
    return token.items[0].kind == "number" or token.items[0].text in ("a", "b", "c", "d", "e", "f", "i", "ii")


def _is_operand(token: Token) -> bool:
    return token.kind in ("name", "number", "group")


def _is_factor(before: Token, bracket: Token) -> bool:
    """As against the argument in sin (3) or y (0)."""
    if before.kind != "name" or before.text in ("t", "n", "k"):
        return bracket.spaced and _is_operand(before)
    return _is_apart(before, bracket) and not before.function


def _is_apart(before: Token, after: Token) -> bool:
    return after.span[0] - before.span[1] > 2
