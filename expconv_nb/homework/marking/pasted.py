"""Takes from an answer what the package's own display puts round a formula, so that it can be pasted back.

Whatever goes leaves blanks, so that an error still points at the right place.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from expconv_nb.display import layout
from expconv_nb.display.answers import Answer

_ASIDE = re.compile(r"\\text\{|\$\s*\n\s*[A-Z]|\*\*Note")
_HEADING = re.compile(rf"\*\*([A-Za-z ]+)\*\*({layout.SPACE}|  \n)")
_ALIGNED = re.compile(r"\\(?:begin|end)\{aligned\}")
_LAYOUT = r"\s|\\(?:left|right|Bigl|Bigr|cdot)\b|\\[,!]"
_NEW_ROW = r"\\\\(?:\[\w+\])?"
_NEW_PAGE = r"\$\$?\s+\$\$?(?:\\displaystyle)?"
_CARRIED_ON = re.compile(rf"(?:{_NEW_ROW}|{_NEW_PAGE})[\s&]*\\q?quad *(?:\{{\}}|(?=[-+]|\\cdot|\\times))")


def formulas_only(text: str, display: Callable[[], Answer]) -> str:
    """The text with each formula on one line, and without the very sentences that `display` has."""
    for aside in display().asides() if _ASIDE.search(text) else ():
        text = text.replace(aside, " " * len(aside))
    text = _HEADING.sub(lambda found: found[1].center(len(found[0])), text)
    unaligned = _ALIGNED.sub(_blank, text)
    return _CARRIED_ON.sub(_blank, unaligned) if _CARRIED_ON.search(unaligned) else text


def copies(formula: str, text: str) -> set[str]:
    """The stretches of a text that are this formula, but for its spaces and the size of its brackets."""
    parts = re.findall(r"\\?[A-Za-z]+|[0-9.]+|\\?\S", re.sub(_LAYOUT, " ", formula))
    return set(re.findall(f"(?:{_LAYOUT})*".join(map(re.escape, parts)), text))


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])
