"""The Vandermonde systems in numbers. The browser works out V's entries from its roots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from expconv_nb.method.blocks import Block
from expconv_nb.method.convolution import Delayed
from expconv_nb.plots.handles import LARGEST_ORDER
from expconv_nb.plots.scene import Column, Numbers, System
from expconv_nb.plots.spectrum import Spectrum, number

_MOST_SYSTEMS = 8


def systems(
    solved: dict[str, Delayed], responses: Sequence[Sequence[Block]], spectrum: Spectrum
) -> tuple[System, ...]:
    """The systems in numbers. `responses` are the modes that each handle adds to the zero-input one."""
    keys = [key for key, part in solved.items() if 0 < part.system.order <= LARGEST_ORDER][:_MOST_SYSTEMS]
    found = []
    for key in keys:
        part, changes = solved[key], responses if key == "zero_input" else [()] * len(responses)
        columns, rows = tuple(_columns(part, changes, spectrum)), tuple(_rows(part, changes))
        found.append(System(key, number(part.delay).real, columns, rows))
    return tuple(found)


def as_array(values: Sequence[complex]) -> Numbers:
    array = np.array(values, complex)
    return array if array.imag.any() else array.real


def _columns(part: Delayed, changes: Sequence[Sequence[Block]], spectrum: Spectrum) -> Iterator[Column]:
    shares = [dict(_shares(blocks, spectrum)) for blocks in changes]
    for column in part.system.columns:
        root, index = spectrum.find(column.root)[column.root.values.index(column.value)].value, column.index
        coefficient = [number(column.coefficient), *(share.get((root, index), 0) for share in shares)]
        yield Column(spectrum.line(column.root, index), root, index, as_array(coefficient))


def _shares(blocks: Sequence[Block], spectrum: Spectrum) -> Iterator[tuple[tuple[complex, int], complex]]:
    """A's entries by root and index, as `vandermonde.columns_of` gives them, but combined in floats."""
    for block in blocks:
        for root, (index, weight) in product(block.factor.roots, enumerate(block.weights)):
            cos, sin = map(number, block.factor.share(weight, root))
            for place, turn in zip(spectrum.find(root), (-1j, 1j), strict=False):
                yield (place.value, index), (cos + turn * sin) / 2 if root.frequency else cos


def _rows(part: Delayed, changes: Sequence[Sequence[Block]]) -> Iterator[Numbers]:
    samples = [[block.samples(part.system.order) for block in blocks] for blocks in changes]
    for row, typed in enumerate(part.system.rhs):
        yield as_array([number(typed), *(number(sum(s[row] for s in each)) for each in samples)])
