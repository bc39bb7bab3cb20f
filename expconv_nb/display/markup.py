"""The structure of the LaTeX that we print: enough to measure it, and to spell it out for a terminal."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_TOKEN = re.compile(
    r"\\(?:begin|end)\{\w+\}(?:\{[c|]+\})?|\\\\(?:\[\w+\])?|\\rule\[.*?\]\{.*?\}\{.*?\}|\\[A-Za-z]+|\\?.",
    re.S,
)
_ARITY = {
    **dict.fromkeys((r"\frac", r"\binom"), 2),
    **dict.fromkeys(("^", "_", r"\sqrt", r"\text", r"\underbrace"), 1),
    **dict.fromkeys((r"\mathrm", r"\mathit", r"\mathbf", r"\mathop"), 1),
}
SILENT = frozenset((r"\left", r"\right", r"\Bigl", r"\Bigr", r"\displaystyle", r"\hline", r"\!"))


class Piece(NamedTuple):
    """A character; a command with its arguments; a group, named "{"; or an environment with its cells."""

    name: str
    arguments: tuple[list[Piece], ...] = ()
    rows: tuple[list[list[Piece]], ...] = ()


def parse(latex: str) -> list[Piece]:
    tokens = (
        token for token in _TOKEN.findall(latex) if token not in SILENT and not token.startswith(r"\rule")
    )
    return _run(tokens)[0]


def _run(tokens: Iterator[str]) -> tuple[list[Piece], str]:
    """The pieces up to the end of a group or a cell, and the token that ends it."""
    pieces: list[Piece] = []
    for token in tokens:
        if token in ("}", "&") or token.startswith((r"\end", "\\\\")):
            return pieces, token
        pieces.append(_piece(token, tokens))
    return pieces, r"\end"


def _piece(token: str, tokens: Iterator[str]) -> Piece:
    if token == "{":
        return Piece(token, (_run(tokens)[0],))
    if not token.startswith(r"\begin"):
        arguments = [_piece(next(tokens, ""), tokens) for _ in range(_ARITY.get(token, 0))]
        return Piece(token, tuple(each.arguments[0] if each.name == "{" else [each] for each in arguments))
    rows: list[list[list[Piece]]] = []
    end = ""
    while not end.startswith(r"\end"):
        rows += [] if end == "&" else [[]]
        cell, end = _run(tokens)
        rows[-1].append(cell)
    return Piece(re.split("[{}]", token)[1], rows=tuple(rows))
