"""Our Markdown and its mathematics as plain text, for a terminal."""

from __future__ import annotations

import html
import re
import textwrap
from itertools import zip_longest

from expconv_nb.display import markup
from expconv_nb.display.markup import Piece
from expconv_nb.notation.lexing.spellings import GREEK

Box = list[str]  # its lines

_COLUMNS = 100
_SPELLED = {
    **GREEK,
    **dict(
        zip(["le", "ge", "ne", "approx", "pm", "ast", "cdot", "times", "infty"], "≤≥≠≈±∗·×∞", strict=True)
    ),
    **dict(zip(["ldots", "cdots", "vdots", "ddots", "int", "sum", "to", "colon"], "……⋮⋱∫Σ→:", strict=True)),
    **dict(zip(["lfloor", "rfloor", "lceil", "rceil", "backslash", "wedge", "sim"], "⌊⌋⌈⌉\\^~", strict=True)),
    **dict.fromkeys((",", ";", "quad"), " "),
    "qquad": "  ",
}
_FENCES = {"bmatrix": ("[", "]"), "vmatrix": ("|", "|"), "cases": ("{ ", "")}


def plain(markdown: str) -> str:
    """
    >>> print(plain(r"**So** $y_{1} = \\frac{1 + \\sqrt{5}}{2} e^{-2 t}$."))
    So y_1 = (1 + √5)/2 e^(-2 t).
    """
    return "\n\n".join(map(_paragraph, markdown.split("\n\n")))


def _paragraph(markdown: str) -> str:
    runs = re.split(r"\$+", markdown)
    words = (html.unescape(re.sub("[*`]|(?:&nbsp; )+", "", run)) for run in runs[::2])
    formulas = (_box(markup.parse(run)) for run in runs[1::2])
    lines = _beside(
        [
            box
            for text, formula in zip_longest(words, formulas, fillvalue=[""])
            for box in ([str(text)], formula)
        ]
    )
    if markdown.startswith("$") or lines[1:]:
        return "\n".join(f"    {line}".rstrip() for line in lines)
    return textwrap.fill(lines[0].rstrip(), _COLUMNS, break_long_words=False, break_on_hyphens=False)


def _beside(boxes: list[Box]) -> Box:
    height = max(map(len, boxes), default=1)
    lines = [""] * height
    for box in boxes:
        above = (height - len(box)) // 2
        padded = [""] * above + box + [""] * (height - len(box) - above)
        lines = [line + own.ljust(max(map(len, box))) for line, own in zip(lines, padded, strict=True)]
    return lines


def _box(pieces: list[Piece]) -> Box:
    boxes: list[Box] = []
    previous = ""
    for piece in pieces:
        if piece.name == "_" and previous == r"\underbrace":
            boxes[-1] = [*boxes[-1], *_box(piece.arguments[0])]
        elif (box := _table(piece) if piece.rows else _command(piece)) != [" "] or boxes[-1:] not in (
            [],
            [box],
        ):
            boxes.append(box)
        previous = piece.name
    return _beside(boxes)


def _command(piece: Piece) -> Box:
    boxes = [_box(argument) for argument in piece.arguments]
    if piece.name == r"\frac":
        return _beside([_tight(boxes[0], "[-+/]"), ["/"], _tight(boxes[1], "[-+ /]")])
    if piece.name == r"\binom":
        return _beside([["binomial("], boxes[0], [", "], boxes[1], [")"]])
    if piece.name in ("^", "_", r"\sqrt"):
        return _beside([[piece.name.replace(r"\sqrt", "√")], _tight(boxes[0], r".\W|\W.")])
    if piece.name == r"\text":
        return ["".join(character.name for character in piece.arguments[0])]
    name = piece.name.removeprefix("\\")
    return boxes[0] if boxes else [_SPELLED.get(name, name) if name != piece.name else name]


def _tight(box: Box, loose: str) -> Box:
    """The box, in brackets if it holds this pattern."""
    return _beside([["("], box, [")"]]) if re.search(loose, box[0]) else box


def _table(piece: Piece) -> Box:
    rows = [[[line.rstrip() for line in _box(cell)] for cell in row] for row in piece.rows]
    widths = [
        max(len(line) for cell in column for line in cell) for column in zip_longest(*rows, fillvalue=[""])
    ]
    gap = [" " if piece.name == "aligned" else "   "]
    lines: Box = []
    for row in rows:
        cells = [
            [line.rjust(width) if piece.name.endswith("matrix") else line.ljust(width) for line in cell]
            for cell, width in zip(row + [[""]] * len(widths), widths, strict=False)
        ]
        lines += [""] * bool(lines and any(cell[1:] for cell in cells))
        lines += _beside([box for cell in cells for box in (gap, cell)][1:])
    return [line.join(_FENCES.get(piece.name, ("", ""))) for line in lines]
