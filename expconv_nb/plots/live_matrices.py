"""The Vandermonde systems in numbers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from expconv_nb.display.style import Style
from expconv_nb.method.blocks import Block
from expconv_nb.method.convolution import Delayed
from expconv_nb.notation.grammar.tree import Reference
from expconv_nb.plots import styled_text
from expconv_nb.plots.freedoms import LARGEST_ORDER
from expconv_nb.plots.scene import Column, Numbers, Row, System
from expconv_nb.plots.spectrum import Spectrum, number
from expconv_nb.plots.views import Easel

_MOST_SYSTEMS = 8
_FIRST = "B holds the first {values} of %s, and A the weights of its modes{since}."
_CAPTIONS = {
    "impulse": _FIRST % "{share}the impulse response",
    "zero_input": _FIRST % "the response to the conditions alone",
    "augmented": "V gains the input’s roots. A weights the modes of the response to {share}the input{since}.",
    "convolution": "V has the roots of all the signals. A weights the modes of their convolution{since}.",
}


def systems(
    solved: dict[str, Delayed],
    responses: Sequence[Sequence[Block]],
    subjects: dict[str, Reference],
    easel: Easel,
    only: str | None,
) -> tuple[System, ...]:
    """`responses` are the modes that each dial adds to the zero-input system; `subjects` name B's entries.

    With `only`, just the system of that name, or else the first.
    """
    keys = [key for key, part in solved.items() if 0 < part.system.order <= LARGEST_ORDER][:_MOST_SYSTEMS]
    if only is not None:
        keys = [key for key in keys if _name(key) == only] or keys[:1]
    found = []
    for key in keys:
        part, changes = solved[key], responses if key == "zero_input" else [()] * len(responses)
        columns = _columns(part, changes, easel.spectrum, easel.style)
        kind = key.rstrip("_0123456789")
        shared = f"{kind}_2" in solved  # then B is not the whole signal's, so its entries have no names
        rows = _rows(part, changes, None if shared else subjects.get(kind), easel.style)
        caption = _caption(kind, part, shared, easel.style)
        found.append(System(_name(key), caption, tuple(columns), tuple(rows)))
    return tuple(found)


def _name(key: str) -> str:
    return key.replace("_", " ").capitalize()


def _caption(kind: str, part: Delayed, shared: bool, style: Style) -> str:
    variable = styled_text.spelled(styled_text.name(style.variable))
    start = styled_text.spelled(styled_text.Typesetter(style)(style.numbers.tree(part.delay)))
    return _CAPTIONS[kind].format(
        values="values" if style.time.discrete else "derivatives",
        share="one part of " if shared else "",
        since=f", counted from {variable}\xa0=\xa0{start}" if part.delay else "",
    )


def _array(values: Sequence[complex]) -> Numbers:
    array = np.array(values, complex)
    return array if array.imag.any() else array.real


def _columns(
    part: Delayed, changes: Sequence[Sequence[Block]], spectrum: Spectrum, style: Style
) -> Iterator[Column]:
    shares = [dict(_shares(blocks, spectrum)) for blocks in changes]
    rows = np.arange(part.system.order)
    for column in part.system.columns:
        root, index = spectrum.find(column.root)[column.root.values.index(column.value)].value, column.index
        binomials = np.array([math.comb(row, index) for row in rows], float)
        with np.errstate(all="ignore"):
            entries = binomials * (root if root.imag else root.real) ** np.maximum(rows - index, 0)
        coefficient = [number(column.coefficient), *(share.get((root, index), 0) for share in shares)]
        heading = styled_text.Typesetter(style)(style.numbers.tree(column.value))
        yield Column(spectrum.pen(column.root, index), heading, entries, _array(coefficient))


def _shares(blocks: Sequence[Block], spectrum: Spectrum) -> Iterator[tuple[tuple[complex, int], complex]]:
    """A's entries by root and index, as `vandermonde.columns_of` gives them, but combined in floats."""
    for block in blocks:
        for root, (index, weight) in product(block.factor.roots, enumerate(block.weights)):
            cos, sin = map(number, block.factor.share(weight, root))
            for place, turn in zip(spectrum.find(root), (-1j, 1j), strict=False):
                yield (place.value, index), (cos + turn * sin) / 2 if root.frequency else cos


def _rows(
    part: Delayed, changes: Sequence[Sequence[Block]], subject: Reference | None, style: Style
) -> Iterator[Row]:
    samples = [[block.samples(part.system.order) for block in blocks] for blocks in changes]
    for row, typed in enumerate(part.system.rhs):
        label: styled_text.Label = ()
        if subject:
            order, at = (0, part.delay + row) if style.time.discrete else (row, part.delay)
            label = styled_text.Typesetter(style)(
                replace(subject, order=order, argument=style.numbers.tree(at))
            )
        yield Row(label, _array([number(typed), *(number(sum(s[row] for s in each)) for each in samples)]))
