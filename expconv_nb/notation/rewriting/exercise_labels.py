"""The (a) and (3) that come with a pasted exercise, and would read as factors."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from expconv_nb.notation.lexing.runs import texts_of
from expconv_nb.notation.lexing.tokens import Token, Tokens

_LABEL = re.compile(r"[0-9.]+(?: [%pP])?|[a-f]|ii?")  # (10%) and (10 p) are scores


def notes(statements: Sequence[Tokens]) -> Iterator[str]:
    """A note on each bracket that may be a label. One set well apart at its line's end is refused."""
    for statement in statements:
        if len(statement) < 3:
            continue
        first, second, before, last = statement[0], statement[1], statement[-2], statement[-1]
        if "group" not in (first.kind, last.kind):
            continue
        doubtful = [first] if _is_label(first) and second.spaced and _is_operand(second) else []
        if _is_label(last) and last.items[0].kind == "number" and _is_factor(before, last):
            if _is_apart(before, last):
                raise last.error("This looks like an equation's number. Remove it; for a product, write *.")
            doubtful.append(last)
        for token in doubtful:
            yield f"({''.join(texts_of(token.items))}) is read as a factor. If it is a label, remove it."


def _is_label(token: Token) -> bool:
    return token.text in ("(", "[") and bool(_LABEL.fullmatch(" ".join(texts_of(token.items))))


def _is_operand(token: Token) -> bool:
    return token.kind in ("name", "number", "group")


def _is_factor(before: Token, bracket: Token) -> bool:
    """Whether the bracket multiplies, unlike the argument in sin (3) or y (0)."""
    if before.kind != "name" or before.text in ("t", "n", "k"):
        return bracket.spaced and _is_operand(before)
    return _is_apart(before, bracket) and not before.function


def _is_apart(before: Token, after: Token) -> bool:
    return after.span[0] - before.span[1] > 2
