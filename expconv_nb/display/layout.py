"""Fits mathematics to a printed page, which is narrower than any notebook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from expconv_nb.display import markup
from expconv_nb.display.latex import Latex
from expconv_nb.display.markup import Piece
from expconv_nb.display.numbers import ONE
from expconv_nb.notation.tree import (
    Aggregate,
    Name,
    Node,
    Pieces,
    Product,
    Quotient,
    Relation,
    Samples,
    Sum,
)

PAGE = 42.0  # ems across nbconvert's PDF
_PAGE_HEIGHT = 44.0  # of its 59, since the gaps between rows vary
SPACE = " &nbsp; &nbsp; "  # after a heading; the wider spaces are not in a PDF's font
_EMS = {
    **dict.fromkeys(
        (r"\le", r"\ge", r"\ne", r"\approx", r"\to", r"\pm", r"\times", r"\ldots", r"\cdots"), 1.33
    ),
    **dict.fromkeys("=<>", 1.33),
    **dict.fromkeys("+-", 1.2),
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys("()[],itjl", 0.45),
    **dict.fromkeys((".", "'", "|", r"\,", r"\;", "\\ "), 0.28),
    **dict.fromkeys((r"\sin", r"\cos", r"\tan", r"\int", r"\sum", r"\sqrt", r"\ast"), 1.4),
    **dict.fromkeys((r"\arccos", r"\arctan", r"\arcsin", r"\sinh", r"\cosh"), 2.9),
    **dict.fromkeys(("m", r"\quad"), 1),
    r"\qquad": 2,
    " ": 0,
}
_AROUND = {r"\frac": 0.3, r"\binom": 1.5, r"\sqrt": 1, r"\mathop": 0.2}
_HOLE = Name("?")


def width(latex: str) -> float:
    """An estimate of its width in ems, which errs on the wide side."""
    return _run_width(markup.parse(latex))


def _run_width(pieces: list[Piece], in_cell: bool = False) -> float:
    return sum(_piece_width(piece, in_cell) for piece in pieces)


def _piece_width(piece: Piece, in_cell: bool) -> float:
    if piece.rows:
        table = piece.name != "aligned"
        columns = zip_longest(*piece.rows, fillvalue=[])
        return (
            sum(max(_run_width(cell, table) for cell in column) + table for column in columns) + 0.4 * table
        )
    if not piece.arguments:
        return _EMS.get(piece.name, 0.8 if piece.name.isupper() else 0.58)
    if piece.name == r"\text":
        return 0.48 * len(piece.arguments[0])
    small = piece.name in "^_" or (in_cell and piece.name == r"\frac")
    return max(map(_run_width, piece.arguments)) * (0.75 if small else 1) + _AROUND.get(piece.name, 0)


def _height(pieces: list[Piece]) -> float:
    """Its height in ems, with the gap under it."""
    tables = (sum(max(map(_height, row)) for row in piece.rows) for piece in pieces)
    tall = any(piece.name in (r"\frac", r"\int", r"\sum") for piece in pieces)
    return max(3 if tall else 1.6, *tables, 0)


def by_page(rows: Sequence[str]) -> list[list[str]]:
    """Rows in runs that each fit down a page, since no page can break inside a display."""
    runs: list[list[str]] = []
    room = 0.0
    for row in rows:
        needed = _height(markup.parse(row.replace("&", "", 1)))
        if needed > room:
            runs, room = [*runs, []], _PAGE_HEIGHT
        runs[-1].append(row)
        room -= needed
    return runs


def filled(fragments: Iterable[str], room: float, joint: str = "") -> list[str]:
    """The fewest lines that hold these fragments in order."""
    lines: list[str] = []
    used = 0.0
    for fragment in fragments:
        needed = width(joint + fragment)
        if lines and used + needed <= room:
            lines[-1] += joint + fragment
            used += needed
        else:
            lines.append(fragment)
            used = needed
    return lines


@dataclass(frozen=True)
class Breaker:
    """Breaks a formula into lines of at most `room` ems."""

    latex: Latex
    room: float

    def __call__(self, node: Node) -> list[str]:
        return filled(self._fragments(node), self.room)

    def _fragments(self, node: Node) -> list[str]:
        """LaTeX in the pieces between which a line may break."""
        if isinstance(node, Pieces):
            return [self._cases(node)]
        whole = self.latex(node)
        fits = width(whole) <= self.room - 1.2  # which leaves room for its sign
        return [whole] if fits else self._broken(node)

    def _broken(self, node: Node) -> list[str]:
        """The fragments of a node that is too wide for one line."""
        match node:
            case Sum(terms):
                signs = [" - " if sign < 0 else " + " * bool(n) for n, (sign, _) in enumerate(terms)]
                return self._joined(signs, [self._factor(term) for _, term in terms])
            case Relation([first, *others], operators) if others:
                signs = [self.latex(Relation([_HOLE, _HOLE], [op])).strip("?") for op in operators]
                return self._joined(["", *signs], [self._fragments(side) for side in (first, *others)])
            case Product(factors):
                return self._product(factors)
            case Quotient(top, bottom) if width(self.latex(bottom)) < self.room - 4:
                return self._product([Quotient(ONE, bottom), top])
            case Quotient(top, bottom):
                return self._factor(top) + _between(r"\Bigl(", self._fragments(bottom), r"\Bigr)^{-1}")
            case Aggregate(body=body):
                before, _, after = self.latex(replace(node, body=_HOLE)).partition("?")
                return _between(before, self._narrower(before)._factor(body), after)
            case Samples(values, origin=0):
                return _between(
                    "[", [self.latex(v) + ", " for v in values[:-1]] + [self.latex(values[-1])], "]"
                )
        return [self.latex(node)]

    def _narrower(self, by: str) -> Breaker:
        return replace(self, room=self.room - width(by))

    def _joined(self, signs: list[str], parts: list[list[str]]) -> list[str]:
        return [text for sign, part in zip(signs, parts, strict=True) for text in _between(sign, part, "")]

    def _factor(self, node: Node) -> list[str]:
        if not isinstance(node, Sum):
            return self._fragments(node)
        inside = replace(self, room=self.room - 1)._fragments(node)
        return _between(r"\Bigl(", inside, r"\Bigr)") if inside[1:] else [self.latex(Product([node]))]

    def _product(self, factors: list[Node]) -> list[str]:
        """A line breaks between two factors only where it must."""
        fragments: list[str] = []
        for factor in factors:
            first, *rest = self._factor(factor)
            if fragments and width(fragments[-1] + first) < self.room - 2:
                fragments[-1] += (r" \cdot " if first[0].isdigit() else " ") + first
            else:
                fragments.append(r" \cdot " * bool(fragments) + first)
            fragments += rest
        return fragments

    def _cases(self, node: Pieces) -> str:
        tests = [self.latex(test) if test else r"\text{otherwise}" for _, test in node.cases]
        inner = self._narrower(max(tests, key=width) + r"\qquad\quad")
        values = [stacked(continued("", inner(value))) for value, _ in node.cases]
        rows = [f"{value} & {test}" for value, test in zip(values, tests, strict=True)]
        gap = r" \\[14pt] " if any(r"\begin" in value for value in values) else r" \\[2pt] "
        return r"\begin{cases} " + gap.join(rows) + r" \end{cases}"


def _between(before: str, fragments: list[str], after: str) -> list[str]:
    opened = [before + fragments[0], *fragments[1:]]
    return [*opened[:-1], opened[-1] + after]


def continued(left: str, lines: Sequence[str], relation: str = "") -> list[str]:
    """The lines of one formula, as rows of an `aligned` environment."""
    return [f"{left} &{relation} {lines[0]}", *(rf"&\quad {{}}{line}" for line in lines[1:])]


def stacked(rows: Sequence[str]) -> str:
    """Rows of an `aligned` environment, as LaTeX."""
    if len(rows) == 1:
        return rows[0].replace("&", "", 1).strip()
    return r"\begin{aligned} " + _gap(rows).join(rows) + r" \end{aligned}"


def _gap(rows: Sequence[str]) -> str:
    return r" \\[6pt] " if any(r"\frac" in row or r"\begin" in row for row in rows) else r" \\ "


def display(rows: Sequence[str]) -> str:
    """Markdown for rows of an `aligned` environment."""
    return f"$${stacked(rows)}$$"


def headed(heading: str, rows: Sequence[str]) -> str:
    """Rows beside their heading where there is room, since a display would push the plot off the screen."""
    latex = stacked(rows)
    gap = SPACE if width(latex) + 0.55 * len(heading) + 2 < PAGE else "  \n"
    return rf"**{heading}**{gap}$\displaystyle {latex}$"
