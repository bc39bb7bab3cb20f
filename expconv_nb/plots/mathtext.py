"""Labels for matplotlib, which sets mathematics itself and needs no LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from matplotlib import rcParams

from expconv_nb.plots.styled_text import THIN, Label

_SPELLED = {"−": "-", THIN: r"\,", "′": "'", "″": "''", "‴": "'''", "×": r"\times ", "·": r"\cdot "}
_UNSAFE = re.compile(r"[\\$%#&{}^_~]")
_OWN_TEXT: Any = {"text.usetex": False, "text.parse_math": True}  # LaTeX would refuse these labels


@contextmanager
def own_text() -> Iterator[None]:
    """Use our own text settings. Only those are put back, since pyplot's first figure changes others."""
    before = {key: rcParams[key] for key in _OWN_TEXT}
    rcParams.update(_OWN_TEXT)
    try:
        yield
    finally:
        rcParams.update(before)


def mathtext(label: Label) -> str:
    r"""
    >>> print(mathtext((("e", "i"), ("−2", "sup"), ("t", "sup i"), ("cos", ""))))
    $e^{-2t}\mathrm{cos}$
    """
    if not any(style for _, style in label):
        return _UNSAFE.sub("", "".join(text for text, _ in label))
    source = ""
    for level, runs in groupby(label, key=lambda run: run[1].removesuffix("i").strip()):
        text = "".join(_run(*run) for run in runs)
        source += {"sup": "^{%s}", "sub": "_{%s}"}.get(level, "%s") % text
    return f"${source}$"


def _run(text: str, style: str) -> str:
    text = _UNSAFE.sub("", text)
    if not style.endswith("i"):
        text = re.sub(r"[A-Za-z]+ ?", lambda word: r"\mathrm{" + word[0].replace(" ", r"\ ") + "}", text)
    return "".join(_SPELLED.get(character, character) for character in text)
