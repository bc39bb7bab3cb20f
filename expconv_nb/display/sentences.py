"""A sentence with formulas in it, as text, Markdown and LaTeX."""

from __future__ import annotations

from expconv_nb.display import notes
from expconv_nb.display.style import Style
from expconv_nb.notation.tree import Node

Sentence = tuple[str | Node, ...]
OF_THE_STEP = "In the step response, "


def text(sentence: Sentence, style: Style) -> str:
    return "".join(part if isinstance(part, str) else style.text(part) for part in sentence)


def markdown(sentence: Sentence, style: Style) -> str:
    return "".join(notes.escaped(p) if isinstance(p, str) else f"${style.latex(p)}$" for p in sentence)
