"""When a formula reads better in decimals, and how many digits it then needs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from expconv_nb import exact
from expconv_nb.display.numbers import Numbers
from expconv_nb.display.text import Text, digits
from expconv_nb.exact import Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Call, Name, Node, Number, walk
from expconv_nb.signals import periodic, phases
from expconv_nb.signals.curves import Curve

_SHORT = 4  # digits in all, as in 25/26 or √19/10
_SHORT_DECIMAL = 10
_READABLE = 60  # characters
_DIGITS = 6


def for_signals(signals: Sequence[ModeSum]) -> Numbers:
    """The decimals for these signals. Close roots get more digits, since their weights nearly cancel."""
    values = {
        term.root.values[0] for signal in signals for part in _parts(signal) for _, term in part.terms()
    }
    values |= {1 for signal in signals if signal.time.discrete}  # the error in 1.004^n grows with n
    roots = [exact.approximate(value, 200) for value in values if not exact.symbols(value)]
    gaps = (abs(a - b) / max(abs(a), abs(b)) for a, b in combinations(roots, 2) if a != b)
    lost = int(-math.log10(max(float(min(gaps, default=1)), 1e-40)))
    return Numbers(_DIGITS + max(lost, 0), decimal=True, pointed=True)


def is_long(value: Scalar) -> bool:
    """Whether its exact form is too long for someone who typed decimals."""
    for constant, _ in exact.by_symbols(value):
        parts = list(walk(Numbers(pointed=True).tree(constant)))
        spelled = [digits(part) for part in parts if isinstance(part, Number)]
        if exact.is_rational([constant]) and len(spelled) == 1:
            if "." in spelled[0] and len(spelled[0].lstrip("0.")) > _SHORT_DECIMAL:
                return True
        elif len("".join(spelled).replace("0.", "")) > _SHORT or any(map(_is_angle, parts)):
            return True
    return False


def is_unreadable(value: Scalar) -> bool:
    """Whether its exact form is too long for anyone, however the problem was typed."""
    if not isinstance(value, exact.Symbolic) or exact.symbols(value) or exact.is_approximate(value):
        return False
    return len(Text("i")(Numbers().tree(value))) > _READABLE


def has_long_numbers(curve: Curve, phased: bool, pointed: bool) -> bool:
    """`pointed` says whether its problem was typed in decimals."""
    for part in (*_parts(curve.written[0]), *_parts(curve.written[1])):
        numbers = list(part.impulses.values())
        for _, term in part.terms():
            one = phases.sinusoid(term) if phased else None
            numbers += [one.amplitude, one.phase] if one else [term.cos, term.sin]
            numbers += [term.root.growth, term.root.frequency]
        if any(map(is_long if pointed else is_unreadable, numbers)):
            return True
    return False


def hides_its_size(node: Node) -> bool:
    """Whether an exact formula wants decimals under it, however its problem was typed."""
    parts = list(walk(node))
    if any(map(_is_angle, parts)):
        return len({part.name for part in parts if isinstance(part, Name)}) == 1
    return any(isinstance(part, Number) and not part.text and len(digits(part)) > 6 for part in parts)


def _is_angle(node: Node) -> bool:
    return isinstance(node, Call) and node.function in ("acos", "atan")


def _parts(signal: ModeSum) -> Iterator[ModeSum]:
    rest, repeating = periodic.apart(signal)
    yield rest
    yield from (part.shape for part in repeating)
    yield from (ModeSum(signal.time, {0: part.kernel}) for part in rest.extras)
