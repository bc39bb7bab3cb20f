"""A system's solution as constant vectors times modes, in which its eigenvectors can be seen."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from expconv_nb import exact
from expconv_nb.display.numbers import ONE, Signed, raised, total
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar, forms
from expconv_nb.method.roots import Root
from expconv_nb.notation.tree import Call, Matrix, Name, Node
from expconv_nb.signals import book_forms
from expconv_nb.signals.curves import Curve

_MOST_ROWS = 8
_SMALL = 200  # the largest whole entry that is worth a factor in front


class _Family(NamedTuple):
    """The modes that share a bracket: those of one root, or one impulse, from one instant."""

    delay: Scalar
    gated: bool
    root: Root | None
    order: int = 0  # of an impulse's derivative


_Mode = tuple[int, str]  # within a family: the power of t, and "cos" or "sin"


def can_write(curves: Sequence[Curve], style: Style) -> bool:
    """Whether these curves can share vectors. Amplitudes, intervals and integrals belong to one unknown."""
    blocks = (block for curve in curves for group in curve.signal.pieces.values() for block in group)
    return (
        1 < len(curves) <= _MOST_ROWS
        and len({curve.start for curve in curves}) == 1
        and not (style.form.phase or style.form.cases)
        and not any(curve.signal.extras for curve in curves)
        and not any(block.factor.is_implicit for block in blocks)
    )


def formula(curves: Sequence[Curve], constants: Sequence[str], style: Style) -> Node:
    """Each free constant multiplies one whole solution, and keeps the meaning that it has in `expr`."""
    groups: dict[str, dict[_Family, dict[_Mode, list[Scalar]]]] = {name: {} for name in (*constants, "")}
    for row, curve in enumerate(curves):
        for family, mode, weight in _weights(curve):
            for constant, share in _by_constant(weight, constants):
                vectors = groups[constant].setdefault(family, defaultdict(lambda: [0] * len(curves)))
                vectors[mode][row] += share
    terms = [
        _term(family, vectors, Name(constant) if constant else ONE, style)
        for constant, families in groups.items()
        for family, vectors in sorted(families.items(), key=lambda item: item[0].gated)
    ]
    return total(terms) if terms else column([total([])] * len(curves))


def column(entries: Sequence[Node]) -> Node:
    return Matrix([[entry] for entry in entries])


def _weights(curve: Curve) -> Iterator[tuple[_Family, _Mode, Scalar]]:
    for gated, signal in zip((False, True), curve.written, strict=True):
        for delay, term in book_forms.delayed_terms(signal):
            family = _Family(delay, gated, Root(term.root.growth, term.root.frequency))
            yield family, (term.power, "cos"), term.cos
            yield family, (term.power, "sin"), term.sin
        for (instant, order), weight in signal.impulses.items():
            yield _Family(instant, True, None, order), (0, ""), weight


def _by_constant(weight: Scalar, constants: Sequence[str]) -> Iterator[tuple[str, Scalar]]:
    """A weight is linear in the constants. Its part with none goes under the name ""."""
    terms, below = forms.parts(weight)
    shares: dict[str, forms.Terms] = defaultdict(dict)
    for monomial, number in terms.items():
        own = [atom for atom, _ in monomial if atom.is_symbol and atom.args[0] in constants]
        shares[own[0].args[0] if own else ""][tuple(item for item in monomial if item[0] not in own)] = number
    return ((constant, forms.build(share, below)) for constant, share in shares.items())


def _term(family: _Family, vectors: dict[_Mode, list[Scalar]], constant: Node, style: Style) -> Signed:
    writer, root = style.writer, family.root
    elapsed = writer.elapsed(family.delay)
    modes = sorted(vectors)
    scale = _common_factor([entry for mode in modes for entry in vectors[mode]], style)
    parts = []
    for power, wave in modes:
        entries = [exact.divide(entry, scale) for entry in vectors[power, wave]]
        own = _common_factor(entries, style) if modes[1:] else 1
        own = own if isinstance(own, int) else 1
        vector = column([style.numbers.tree(exact.divide(entry, own)) for entry in entries])
        parts += writer.scaled(
            own, vector, raised(elapsed, power), writer.wave(wave, root, elapsed) if root else ONE
        )
    bracket = total(parts)
    if root is None:
        return writer.scaled(scale, constant, bracket, Call("delta", [elapsed], family.order))[0]
    envelope, step = writer.envelope(root, elapsed), Call("step", [elapsed]) if family.gated else ONE
    return writer.scaled(
        scale, constant, *([envelope, bracket] if root.frequency else [bracket, envelope]), step
    )[0]


def _common_factor(entries: list[Scalar], style: Style) -> Scalar:
    """What leaves small whole entries; failing that, a first entry of 1 if that is shorter."""
    lead = next(entry for entry in entries if entry)
    ratios = [exact.divide(entry, lead) for entry in entries]
    rational = [ratio for ratio in ratios if isinstance(ratio, int | Fraction)]
    common = math.lcm(*(ratio.denominator for ratio in rational))
    if len(rational) == len(ratios) and all(-_SMALL <= ratio * common <= _SMALL for ratio in rational):
        return exact.divide(lead, common)

    def length(values: list[Scalar]) -> int:
        return sum(len(style.text(style.numbers.tree(value))) for value in values)

    return lead if length([lead, *ratios]) <= length([1, *entries]) else 1
