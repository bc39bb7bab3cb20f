"""The Vandermonde systems in numbers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from expconv_nb.algebra import vandermonde
from expconv_nb.algebra.blocks import Block
from expconv_nb.algebra.convolution import Delayed
from expconv_nb.notation.tree import Reference
from expconv_nb.render.plotting import labels
from expconv_nb.render.plotting.freedoms import LARGEST_ORDER
from expconv_nb.render.plotting.scene import Column, Numbers, Row, System
from expconv_nb.render.plotting.spectrum import Spectrum, number
from expconv_nb.render.style import Style

_MOST_SYSTEMS = 8
_CAPTIONS = {
    "impulse": "B holds the first {values} of the impulse response, and A the weights of its modes{since}.",
    "zero_input": "B holds the first {values} of the response to the conditions alone, and A the weights of its modes{since}.",
    "augmented": "The input’s roots join the equation’s. A weights the modes of the response to {share}{since}.",
    "convolution": "V has the roots of all the signals. A weights the modes of their convolution{since}.",
}


def systems(
    solved: dict[str, Delayed],
    responses: Sequence[Sequence[Block]],
    subjects: dict[str, Reference],
    spectrum: Spectrum,
    style: Style,
) -> tuple[System, ...]:
    """`responses` are the modes that each dial adds to the zero-input system; `subjects` name B's entries."""
    found = []
    for key, part in list(solved.items())[:_MOST_SYSTEMS]:
        if 0 < part.system.order <= LARGEST_ORDER:
            changes = responses if key == "zero_input" else [()] * len(responses)
            name = key.replace("_", " ").capitalize()
            rows = _rows(part, changes, subjects.get(key), style)
            caption = _caption(key, part, "augmented_2" in solved, style)
            found.append(System(name, caption, tuple(_columns(part, changes, spectrum, style)), tuple(rows)))
    return tuple(found)


def _caption(key: str, part: Delayed, shared: bool, style: Style) -> str:
    start = labels.spelled(labels.Typesetter(style)(style.numbers.tree(part.delay)))
    return _CAPTIONS[key.rstrip("_0123456789")].format(
        values="values" if style.time.discrete else "derivatives",
        share="one part of the input" if shared else "the input",
        since=f", counted from {labels.spelled(labels.name(style.variable))}\xa0=\xa0{start}"
        if part.delay
        else "",
    )


def _array(values: Sequence[complex]) -> Numbers:
    array = np.array(values, complex)
    return array if array.imag.any() else array.real


def _columns(
    part: Delayed, changes: Sequence[Sequence[Block]], spectrum: Spectrum, style: Style
) -> Iterator[Column]:
    def value(column: vandermonde.Column) -> complex:
        return spectrum.find(column.root)[column.root.values.index(column.value)].value

    shares = [
        {
            (value(c), c.index): number(c.coefficient)
            for block in blocks
            for c in vandermonde.columns_of(block, len(block.weights))
        }
        for blocks in changes
    ]
    rows = np.arange(part.system.order)
    for column in part.system.columns:
        root, index = value(column), column.index
        with np.errstate(all="ignore"):
            entries = np.array([float(math.comb(row, index)) for row in rows]) * root ** np.maximum(
                rows - index, 0
            )
        coefficient = [number(column.coefficient), *(share.get((root, index), 0) for share in shares)]
        heading = labels.Typesetter(style)(style.numbers.tree(column.value))
        yield Column(spectrum.pen(column.root, index), heading, _array(list(entries)), _array(coefficient))


def _rows(
    part: Delayed, changes: Sequence[Sequence[Block]], subject: Reference | None, style: Style
) -> Iterator[Row]:
    samples = [[block.samples(part.system.order) for block in blocks] for blocks in changes]
    for row, typed in enumerate(part.system.rhs):
        label: labels.Label = ()
        if subject:
            order, at = (0, part.delay + row) if style.time.discrete else (row, part.delay)
            label = labels.Typesetter(style)(replace(subject, order=order, argument=style.numbers.tree(at)))
        yield Row(label, _array([number(typed), *(number(sum(s[row] for s in each)) for each in samples)]))
