"""Paragraphs, gathered into numbered steps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

Step = tuple[str, Iterable[str]]  # a title and its paragraphs

_MOST_LISTED = 8


class Remark(str):
    """A paragraph that explains an idea. It is shown only where the idea first comes up."""


@dataclass(frozen=True, repr=False)
class Steps:
    """A worked derivation. A notebook typesets it, and `str` gives its Markdown.

    >>> from expconv_nb import solve_ode
    >>> print(solve_ode("y' + 2y = 0, y(0) = 3").steps())
    **Problem**
    ...
    $$r + 2 = 0$$
    ...
    $$y(t) = 3 e^{-2 t}, \\qquad t \\ge 0$$
    ...
    """

    _markdown: str

    def __repr__(self) -> str:
        return self._markdown

    def _repr_markdown_(self) -> str:
        return self._markdown


def numbered(opening: Iterable[str], steps: Iterable[Step], closing: Iterable[str]) -> Steps:
    paragraphs = list(opening)
    for number, (title, body) in enumerate(steps, 1):
        paragraphs.append(f"**{number}. {title}**")
        for paragraph in body:
            if not (isinstance(paragraph, Remark) and paragraph in paragraphs):
                paragraphs.append(paragraph)
    return Steps("\n\n".join([*paragraphs, *closing]))


def elided(items: Sequence[str], dots: str, most: int = _MOST_LISTED) -> list[str]:
    """A long list keeps its first items and its last."""
    return [*items] if len(items) <= most else [*items[: most // 2], dots, items[-1]]


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """As mathematics, since a bar in a formula would split a cell of a Markdown table."""
    head = " & ".join(rf"\text{{{heading}}}" for heading in headings)
    body = r" \\[3pt] ".join(elided([" & ".join(row) for row in rows], r"\vdots"))
    return rf"$$\begin{{array}}{{{'|'.join('c' * len(headings))}}} {head} \\ \hline {body} \end{{array}}$$"
