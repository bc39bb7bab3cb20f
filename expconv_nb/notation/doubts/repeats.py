"""Doubts about a term that is typed twice, as when the prime of y'' + 2y' + y is lost."""

from __future__ import annotations

from collections.abc import Iterator

from expconv_nb.notation import tree
from expconv_nb.notation.names.scope import Names


def notes(side: tree.Sum, names: Names, text: str) -> Iterator[str]:
    """Only whole multiples count: P + 0.05P is how interest is written."""
    seen: list[tree.Node] = []
    for _, term in side.terms:
        match term:
            case tree.Product(factors=[tree.Number(value=int()), multiplied]):
                term = multiplied
        if isinstance(term, tree.Reference) and term.name in names.unknowns:
            if term in seen:
                lost = "an index is mistyped" if names.discrete else "a prime is lost"
                yield f'"{text[slice(*term.span)]}" stands twice, and is added up. Check whether {lost}.'
            seen.append(term)
