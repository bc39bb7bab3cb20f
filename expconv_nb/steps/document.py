"""Paragraphs, gathered into numbered steps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from expconv_nb.display import terminal
from expconv_nb.display.answers import Answer
from expconv_nb.display.style import Style
from expconv_nb.signals.rewriting import Form

Step = tuple[str, Iterable[str]]  # a title and its paragraphs

_MOST_LISTED = 8


class Remark(str):
    """A paragraph that explains an idea. It is shown only where the idea first comes up."""


@dataclass(frozen=True, repr=False)
class Steps:
    """A worked derivation. A notebook typesets it, a terminal spells it out, and `str` gives its Markdown.

    >>> from expconv_nb import solve_ode
    >>> print(solve_ode("y' + 2y = 0, y(0) = 3").steps())
    **Problem**
    ...
    $$r + 2 = 0$$
    ...
    $$y(t) = 3 e^{-2 t}, \\qquad t \\ge 0$$
    ...
    """

    _opening: str  # the problem, which a cell has shown already
    _working: str

    def __str__(self) -> str:
        return f"{self._opening}\n\n{self._working}"

    def __repr__(self) -> str:
        return terminal.plain(str(self))

    def _repr_markdown_(self) -> str:
        return str(self)


def for_working(style: Style) -> Style:
    """The working is exact and goes mode by mode, whatever form its result is asked for in."""
    return replace(style, form=Form(cases=False), exact=True)


def conclusion(worked: Answer, asked: Answer) -> list[str]:
    """The result as the working leaves it; then in the form that was asked for, if that is another."""
    paragraphs = worked.paragraphs()
    if asked.style.form in (worked.style.form, Form()) or asked.paragraphs() == paragraphs:
        return paragraphs
    how = "With an amplitude and a phase" if asked.style.form.phase else "Interval by interval"
    return [
        *paragraphs,
        f"{how}, that is",
        *replace(asked, assumptions=(), jumps=(), remarks=()).paragraphs(),
    ]


def numbered(opening: Iterable[str], steps: Iterable[Step], closing: Iterable[str]) -> Steps:
    paragraphs: list[str] = []
    for number, (title, body) in enumerate(steps, 1):
        paragraphs.append(f"**{number}. {title}**")
        for paragraph in body:
            if not (isinstance(paragraph, Remark) and paragraph in paragraphs):
                paragraphs.append(paragraph)
    return Steps("\n\n".join(opening), "\n\n".join([*paragraphs, *closing]))


def elided(items: Sequence[str], dots: str, most: int = _MOST_LISTED) -> list[str]:
    """A long list keeps its first items and its last."""
    return [*items] if len(items) <= most else [*items[: most // 2], dots, items[-1]]


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table set as mathematics, since a bar in a formula would split a cell of a Markdown table."""
    head = " & ".join(rf"\text{{{heading}}}" for heading in headings)
    body = r" \\[3pt] ".join(elided([" & ".join(row) for row in rows], r"\vdots"))
    return rf"$$\begin{{array}}{{{'|'.join('c' * len(headings))}}} {head} \\ \hline {body} \end{{array}}$$"
