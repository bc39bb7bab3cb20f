"""Sentences for the reader, such as the notes on doubtful text. What a user typed in them stays text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable

_COLUMNS = 76  # of text in a formula, which nothing else would wrap
_IN_LATEX = {"\\": r"\backslash", "^": r"{}^{\wedge}", "~": r"{\sim}", "<": "{<}", ">": "{>}"}


def escaped(text: str) -> str:
    """Text that Markdown, HTML and MathJax all leave alone."""
    return re.sub(r"[^A-Za-z0-9 .,;:'=+/()\-\x80-\uffff]", lambda match: f"&#{ord(match[0])};", text)


def notes_text(notes: Iterable[str]) -> list[str]:
    return [f"# Note: {note}" for note in notes]


def notes_markdown(notes: Iterable[str]) -> list[str]:
    return [f"> **Note:** {escaped(note)}" for note in notes]


def notes_latex(notes: Iterable[str]) -> list[str]:
    return [line for note in notes for line in sentence_latex(f"Note: {note}")]


def sentence_latex(sentence: str) -> list[str]:
    """A sentence as lines of LaTeX. Special characters stand outside \text, where all renderers take them."""
    return [
        " ".join(
            _IN_LATEX.get(run, "\\" + run) if number % 2 else rf"\text{{{run}}}"
            for number, run in enumerate(re.split(r"([\\^~<>{}$&#%_])", line))
            if run
        )
        for line in textwrap.wrap(sentence, _COLUMNS)
    ]
