"""A Vandermonde system and its roots, in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from expconv_nb import exact
from expconv_nb.display import decimals, layout
from expconv_nb.display.numbers import Numbers, total
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.method import vandermonde
from expconv_nb.method.roots import Factor, Root, Roots
from expconv_nb.method.vandermonde import Column, Vandermonde
from expconv_nb.notation.tree import Name, Node
from expconv_nb.signals import book_forms

T = TypeVar("T")
Grid = list[list[str]]

_MOST = 7  # rows that are shown in full
_MOST_ROOTS = 12
_LONG_NUMBER = re.compile("[0-9]{13}")
_STRUT = r"\rule[-0.45em]{0pt}{1.5em}"


def entry(column: Column, row: int, numbers: Numbers) -> Node:
    """An entry of V. The powers of a root that is shown as a decimal are taken in decimals."""
    weight, power = vandermonde.entry(row, column.index)
    if not (exact.is_approximate(column.value) and power):
        return numbers.tree(column.entry(row))
    return total(numbers.approximately(weight * numbers.digits_of(column.value) ** power))


def _shown(items: Sequence[T]) -> list[T | None]:
    """The items that there is room for, with None in place of the others."""
    return [*items] if len(items) <= _MOST else [*items[:3], None, items[-1]]


def _level(*grids: Grid) -> list[str]:
    """Matrices to stand side by side. Where any holds a fraction, all rows get its height."""
    tall = any(r"\frac" in cell for grid in grids for row in grid for cell in row)
    strut, gap = (_STRUT, r" \\[2pt] ") if tall else ("", r" \\ ")
    return [
        r"\begin{bmatrix} " + gap.join(" & ".join(row) + strut for row in grid) + r" \end{bmatrix}"
        for grid in grids
    ]


def _fits(grid: Grid, room: float) -> bool:
    return layout.width(_level(grid)[0]) <= room


def _grid(rows: Sequence[int | None], columns: Sequence[T | None], cell: Callable[[int, T], str]) -> Grid:
    def one(row: int | None, column: T | None) -> str:
        if row is None:
            return r"\ddots" if column is None else r"\vdots"
        return r"\cdots" if column is None else cell(row, column)

    return [[one(row, column) for column in columns] for row in rows]


def _vector(rows: Sequence[int | None], cell: Callable[[int], str]) -> Grid:
    return _grid(rows, [0], lambda row, _: cell(row))


def system_latex(system: Vandermonde, style: Style) -> str:
    """V·A = B, on more than one line if a page is too narrow for it."""
    matrix, ((weights, relation, rhs),) = _grids([system], style, layout.PAGE - 4)
    v, a, b = _level(matrix, weights, rhs)
    lines = layout.filled([v, f" {a}", f" {relation} {b}"], layout.PAGE)
    if lines[0] == v:
        lines = [v, *layout.filled([rf"\cdot {a}", f" {relation} {b}"], layout.PAGE - 1)]
    return layout.stacked(layout.continued("", lines))


def shared_latex(sides: Sequence[tuple[str, Vandermonde]], style: Style) -> list[str]:
    """Lines for systems with the same roots: V once, and then V·A = B for each, over its caption."""
    matrix, solved = _grids([system for _, system in sides], style, layout.PAGE / 2 - 2)
    v, *columns = _level(matrix, *(grid for weights, _, rhs in solved for grid in (weights, rhs)))
    equations = [
        rf"\underbrace{{V {a} {relation} {b}}}_{{{caption}}}"
        for (caption, _), (_, relation, _), a, b in zip(
            sides, solved, columns[::2], columns[1::2], strict=True
        )
    ]
    return layout.filled([f"V {solved[0][1]} {v}", *equations], layout.PAGE, r" \qquad ")


def _grids(
    systems: Sequence[Vandermonde], style: Style, room: float
) -> tuple[Grid, list[tuple[Grid, str, Grid]]]:
    """V, and each (A, sign, B). Numbers too long to read are rounded, unless two roots would look alike."""
    numbers = replace(style.numbers, digits=min(style.numbers.digits, 4))
    roots = [column.value for column in systems[0].columns if not column.index]
    short = replace(style, numbers=numbers).for_values(roots)
    rounded = style.rounded(numbers.digits).for_values(roots)
    in_full = _matrix(systems[0], short), [_sides(system, short, room) for system in systems]
    if (
        style.exact
        or not _LONG_NUMBER.search(str(in_full))
        or len(set(map(rounded.number, roots))) < len(roots)
    ):
        return in_full
    sides = [_sides(system, rounded, room) for system in systems]
    return _matrix(systems[0], rounded), [(weights, r"\approx", rhs) for weights, _, rhs in sides]


def _matrix(system: Vandermonde, style: Style) -> Grid:
    """The cells of V, with letters for the roots where their powers would be too long to read."""
    rows = _shown(range(system.order))
    if not any(_is_unwieldy(factor) for factor, _ in system.roots):
        cells = _grid(
            rows, _shown(system.columns), lambda i, column: style.latex(entry(column, i, style.numbers))
        )
        if _fits(cells, layout.PAGE - 2):
            return cells
    letter = style.latex(Name(style.letter("r", "lambda", "s", "z")))
    counts = (count for factor, count in system.roots for _ in range(factor.degree))
    places = [(number, j) for number, count in enumerate(counts, 1) for j in range(count)]
    return _grid(rows, _shown(places), lambda i, place: _lettered(letter, i, *place))


def _sides(system: Vandermonde, style: Style, room: float) -> tuple[Grid, str, Grid]:
    """A, the sign and B. Entries wider than `room` go by their letters."""
    rows = _shown(range(system.order))

    def column(letter: str, values: Sequence[Scalar]) -> Grid:
        if values and _fits(grid := _vector(rows, lambda i: style.number(values[i])), room):
            return grid
        return _vector(rows, lambda i: f"{letter}_{{{i + 1}}}")

    columns = [] if any(_is_unwieldy(factor) for factor, _ in system.roots) else book_forms.columns(system)
    rounded = any(style.numbers.rounds(x) for c in columns for x in (c.value, c.coefficient))
    return (
        column("A", [c.coefficient for c in columns]),
        r"\approx" if rounded else "=",
        column("B", system.rhs),
    )


def _is_unwieldy(factor: Factor) -> bool:
    """Whether its roots have no formula, or one with symbols under a square root."""
    atoms = exact.forms.atoms(*(value for root in factor.roots for value in root.values))
    return factor.is_implicit or any(len(atom.radicand or ()) > 1 and atom.symbols for atom in atoms)


def _lettered(letter: str, row: int, number: int, index: int) -> str:
    weight, power = vandermonde.entry(row, index)
    if not power:
        return str(weight)
    return f"{weight if weight > 1 else ''}{letter}_{{{number}}}" + (f"^{{{power}}}" if power > 1 else "")


def root_latex(root: Root, style: Style) -> str:
    """A conjugate pair is written once, with ±."""
    style = style.for_values([root.values[0] if style.time.discrete else root.growth])
    if not root.frequency:
        return style.number(root.growth)
    offset = style.latex(style.numbers.signed(root.offset * exact.UNIT)[1])
    return rf"{style.number(root.center) + ' ' if root.center else ''}\pm {offset}"


def is_too_wide(value: Scalar, style: Style) -> bool:
    """Whether a number is too wide for a line that it shares, and so is to be given in decimals."""
    return not exact.symbols(value) and layout.width(style.number(value)) > layout.PAGE / 2


def _exact_root(root: Root, style: Style, with_decimals: bool) -> str:
    value = root.values[0]
    wide = is_too_wide(value, style)
    if wide or (with_decimals and style.numbers.pointed and not style.exact and decimals.is_long(value)):
        return (
            ("" if wide else root_latex(root, style) + " ") + r"\approx " + root_latex(root, style.rounded(6))
        )
    return root_latex(root, style)


def roots_latex(roots: Roots, style: Style, with_decimals: bool = False) -> str:
    """The roots in a row, each repeated one with its multiplicity."""
    parts = []
    for factor, count in roots:
        times = {1: "", 2: r" \text{ (twice)}"}.get(count, rf" \text{{ ({count} times)}}")
        if factor.is_implicit:
            polynomial = style.writer.polynomial(factor.poly, style.letter("r", "z"))
            parts.append(rf"\text{{those of }} {style.latex(polynomial)}{times}")
        mark = r"\approx " if factor.degree > 2 or any(map(style.numbers.rounds, factor.poly)) else ""
        for root in factor.roots[: _MOST_ROOTS + 1]:
            parts.append(
                (mark + root_latex(root, style) if mark else _exact_root(root, style, with_decimals)) + times
            )
    if len(parts) > _MOST_ROOTS:
        parts[_MOST_ROOTS:] = [rf"\ldots \text{{ ({sum(f.degree * n for f, n in roots)} in all)}}"]
    return "$, $".join(parts)
