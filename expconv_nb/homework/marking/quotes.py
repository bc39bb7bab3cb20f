"""The parts of a key that the notation cannot work out, such as a sum over roots. An answer may copy them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import sympy

from expconv_nb.display import layout
from expconv_nb.display.answers import shown
from expconv_nb.display.formulas import Writer
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar, forms, to_sympy
from expconv_nb.homework.marking.keys import Key
from expconv_nb.method.blocks import Block
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.tree import Aggregate, Node, find
from expconv_nb.signals import expressions
from expconv_nb.signals.forcing import Forcing

Value = Scalar | Forcing

_ROOMS = range(int(layout.PAGE), 16, -3)  # the widths that a label and a range may leave for a formula


def in_text(key: Key) -> dict[str, Value]:
    """The value of each part, by its text and by its LaTeX."""
    return {text: value for node, value in _trees(key) for text in _printed(node, key.style)}


def _printed(node: Node, style: Style) -> Iterator[str]:
    """Each way that a part is printed. To fit a page, a long sum over roots loses its fraction bar."""
    yield from (style.text(node), style.latex(node))
    if any(part.kind == "roots" for part in find(node, Aggregate)):
        yield from ("".join(layout.Breaker(style.latex, room)(node)) for room in _ROOMS)


def in_sympy(key: Key) -> Iterator[tuple[Any, Value]]:
    """Each part as `.expr` holds it, with its value."""
    variable = sympy.Symbol(key.style.variable)
    for delay, block in _blocks(key):
        if block.factor.is_implicit or block.factor.degree > 2:
            yield expressions.root_sum(block, variable - to_sympy(delay)), key.block(block, delay)
    for style in _forms(key):
        builder = expressions.Builder(style.time, None, style.form.phase)
        yield from ((builder.integral(part, variable), key.integral(part)) for part in _integrals(key))
    yield from _constants(key)


def _forms(key: Key) -> Iterator[Style]:
    """The key's style, and that of the other way to write an integral's oscillating kernel."""
    yield (style := key.style)
    blocks = (block for part in _integrals(key) for block in part.kernel if not block.factor.is_implicit)
    if any(term.root.frequency for block in blocks for term in block.terms):
        yield replace(style, form=replace(style.form, phase=not style.form.phase))


def _writers(key: Key) -> Iterator[Writer]:
    """Each form, with the digits of `str` and with those of each display."""
    for style in _forms(key):
        yield from (style.for_reading_back.writer, style.writer)
        if key.has_integrals:
            yield style.fitted([shown(curve) for curve in key.curves]).writer


def _trees(key: Key) -> Iterator[tuple[Node, Value]]:
    """Each part with its value, in every way that it is written."""
    for writer in _writers(key):
        for delay, block in _blocks(key):
            if block.factor.is_implicit:
                yield writer.modes([block], writer.elapsed(delay))[0][1], key.block(block, delay)
        for part in _integrals(key):
            yield writer.as_integral(part), key.integral(part)
    yield from ((python_values.from_sympy(expr), value) for expr, value in _constants(key))


def _signals(key: Key) -> list[ModeSum]:
    return [signal for curve in key.curves for signal in curve.written]


def _blocks(key: Key) -> list[tuple[Scalar, Block]]:
    pieces = (piece for signal in _signals(key) for piece in signal.pieces.items())
    return [(delay, block) for delay, blocks in pieces for block in blocks]


def _integrals(key: Key) -> list[Extra]:
    return [part for signal in _signals(key) for part in signal.extras if part.kernel]


def _constants(key: Key) -> Iterator[tuple[Any, Scalar]]:
    """The integrals and sums between fixed limits."""
    for atom in forms.atoms(*(number for signal in _signals(key) for number in signal.constants)):
        if isinstance(atom, forms.Foreign) and isinstance(expr := atom.expr(1), sympy.Integral | sympy.Sum):
            yield expr, forms.of(atom)
