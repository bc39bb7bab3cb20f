"""A Vandermonde system and its roots, in LaTeX."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from expconv_nb import exact
from expconv_nb.display.numbers import Numbers, total
from expconv_nb.display.style import Style
from expconv_nb.method.roots import Factor, Root, Roots
from expconv_nb.method.vandermonde import Column, Vandermonde
from expconv_nb.notation.grammar.tree import Name, Node

T = TypeVar("T")
Grid = list[list[str]]

_MOST = 7  # rows that are shown in full
_LONGEST = 260  # characters of LaTeX in a row of V or an entry of A, past which letters stand for the roots
_MOST_ROOTS = 12
_LONG_NUMBER = re.compile("[0-9]{13}")


def entry(column: Column, row: int, numbers: Numbers) -> Node:
    """Powers of a root that is shown as a decimal are taken in decimals."""
    if not exact.is_approximate(column.value) or row <= column.index:
        return numbers.tree(column.entry(row))
    power = numbers.digits_of(column.value) ** (row - column.index)
    return total(numbers.approximately(math.comb(row, column.index) * power))


def _shown(items: Sequence[T]) -> list[T | None]:
    """None stands for those left out."""
    return [*items] if len(items) <= _MOST else [*items[:3], None, items[-1]]


def _equation(matrix: Grid, unknowns: Grid, relation: str, rhs: Grid) -> str:
    """Where any of the three holds a fraction, all rows get its height, so that they stay level."""
    grids = matrix, unknowns, rhs
    tall = any(r"\frac" in cell for grid in grids for row in grid for cell in row)
    strut, gap = (r"\vphantom{\frac{\sqrt{1}}{1}}", r" \\[2pt] ") if tall else ("", r" \\ ")
    v, a, b = (
        r"\begin{bmatrix} " + gap.join(" & ".join(row) + strut for row in grid) + r" \end{bmatrix}"
        for grid in grids
    )
    return f"{v} {a} {relation} {b}"


def _grid(rows: Sequence[int | None], columns: Sequence[T | None], cell: Callable[[int, T], str]) -> Grid:
    def one(row: int | None, column: T | None) -> str:
        if row is None:
            return r"\ddots" if column is None else r"\vdots"
        return r"\cdots" if column is None else cell(row, column)

    return [[one(row, column) for column in columns] for row in rows]


def _vector(rows: Sequence[int | None], cell: Callable[[int], str]) -> Grid:
    return _grid(rows, [0], lambda row, _: cell(row))


def system_latex(system: Vandermonde, style: Style) -> str:
    """V·A = B. Numbers too long to read are rounded, unless that would make two roots look alike."""
    short = replace(style, numbers=replace(style.numbers, digits=min(style.numbers.digits, 4)))
    in_full = _system(system, short)
    if _LONG_NUMBER.search(in_full):
        rounded = replace(short, numbers=replace(short.numbers, decimal=True))
        roots = [column.value for column in system.columns if not column.index]
        if len(set(map(rounded.number, roots))) == len(roots):
            return _system(system, rounded, r"\approx")
    return in_full


def _system(system: Vandermonde, short: Style, relation: str = "=") -> str:
    """With A filled in; or with letters, where symbols would make the entries too long to read."""
    rows = _shown(range(system.order))
    rhs = _vector(rows, lambda i: short.number(system.rhs[i]))
    unknowns = _vector(rows, lambda i: f"A_{{{i + 1}}}")
    if not any(_is_unwieldy(factor) for factor, _ in system.roots):
        columns = system.columns
        cells = _grid(rows, _shown(columns), lambda i, column: short.latex(entry(column, i, short.numbers)))
        if max((len("".join(row)) for row in cells), default=0) <= _LONGEST:
            weights = {i: short.number(columns[i].coefficient) for i in rows if i is not None}
            if max(map(len, weights.values()), default=0) <= _LONGEST // 2:
                unknowns = _vector(rows, weights.__getitem__)
            rounded = any(short.numbers.rounds(x) for c in columns for x in (c.value, c.coefficient))
            return _equation(cells, unknowns, r"\approx" if rounded else relation, rhs)
    letter = short.latex(Name(short.letter("r", "lambda", "s", "z")))
    counts = (count for factor, count in system.roots for _ in range(factor.degree))
    places = [(number, j) for number, count in enumerate(counts, 1) for j in range(count)]
    return _equation(
        _grid(rows, _shown(places), lambda i, c: _lettered(letter, i, *c)), unknowns, relation, rhs
    )


def _is_unwieldy(factor: Factor) -> bool:
    """Whether its roots have no formula, or one with symbols under a square root."""
    atoms = exact.forms.atoms(*(value for root in factor.roots for value in root.values))
    return factor.is_implicit or any(len(atom.radicand or ()) > 1 and atom.symbols for atom in atoms)


def _lettered(letter: str, row: int, number: int, index: int) -> str:
    if row <= index:
        return str(int(row == index))
    weight, power = math.comb(row, index), row - index
    return f"{weight if weight > 1 else ''}{letter}_{{{number}}}" + (f"^{{{power}}}" if power > 1 else "")


def root_latex(root: Root, style: Style) -> str:
    """A conjugate pair is written once, with ±."""
    if not root.frequency:
        return style.number(root.growth)
    offset = style.latex(style.numbers.signed(root.offset * exact.UNIT)[1])
    return rf"{style.number(root.center) + ' ' if root.center else ''}\pm {offset}"


def roots_latex(roots: Roots, style: Style) -> str:
    """The roots in a row, each repeated one with its multiplicity."""
    parts = []
    for factor, count in roots:
        times = {1: "", 2: r" \text{ (twice)}"}.get(count, rf" \text{{ ({count} times)}}")
        if factor.is_implicit:
            polynomial = style.writer.polynomial(factor.poly, style.letter("r", "z"))
            parts.append(rf"\text{{those of }} {style.latex(polynomial)}{times}")
        mark = r"\approx " if factor.degree > 2 or any(map(style.numbers.rounds, factor.poly)) else ""
        parts += [mark + root_latex(root, style) + times for root in factor.roots[: _MOST_ROOTS + 1]]
    if len(parts) > _MOST_ROOTS:
        parts[_MOST_ROOTS:] = [rf"\ldots \text{{ ({sum(f.degree * n for f, n in roots)} in all)}}"]
    return "$, $".join(parts)
