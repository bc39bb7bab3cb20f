"""The numbers that must not be zero, if a formula is to have a value."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy

from expconv_nb import exact
from expconv_nb.exact import Poly, Scalar, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals import book_forms
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic


def of_curve(curve: Curve) -> Iterator[Scalar]:
    """All that the formula divides by, in each part as it is written."""
    opening, rest = curve.written
    past = ModeSum(rest.time, {0: curve.past})
    for signal in (curve.signal, opening, past):
        yield from _of_signal(signal)
    if rest.time.discrete:  # before its step, a^(n - 3) is a negative power
        for group in (*rest.pieces.values(), curve.past):
            yield from (block.factor.poly[0] for block in group)


def _of_signal(signal: ModeSum) -> Iterator[Scalar]:
    numbers = list(signal.constants)
    for block in (block for group in signal.pieces.values() for block in group):
        yield from _discriminant(block.factor.poly) if block.factor.is_implicit else ()
    for _, term in book_forms.delayed_terms(signal):
        numbers += term.cos, term.sin, term.root.growth, term.root.frequency
    for number in dict.fromkeys(numbers):
        yield from of_number(number)
    for part in signal.extras:
        if isinstance(part, Periodic):
            yield from (part.period, *of_number(part.period), *_of_signal(part.shape))
        else:
            yield from _of_signal(ModeSum(signal.time, {0: part.kernel}))
            yield from _of_source(part.source)


def _discriminant(f: Poly) -> Iterator[Scalar]:
    """What vanishes where two roots of f meet. If that is too long to list, the display has a remark."""
    if len(exact.symbols(*f)) == 1 and len(f) < 10:
        inverse = poly.inverse_mod(poly.taylor(f, 1), f)
        yield from (divisor for c in inverse for divisor in of_number(c))


def _of_source(source: Any) -> Iterator[Scalar]:
    """The constants that an input with no closed form divides by."""
    for power in sorted(source.atoms(sympy.Pow), key=sympy.default_sort_key):
        if power.exp.is_negative and not power.base.has(TAU):
            yield exact.from_sympy(power.base)


def of_number(number: Scalar) -> Iterator[Scalar]:
    """All that a number divides by or takes the logarithm of, inside its roots and functions too."""
    terms, below = forms.parts(number)
    yield from (forms.build(dict(divisor)) for divisor in below)
    yield from (forms.of(atom) for monomial in terms for atom, exponent in monomial if exponent < 0)
    for atom in sorted(forms.atoms(number)):
        if atom.symbols and atom.inner is not None:
            is_log = exact.argument_of("log", forms.of(atom)) is not None
            yield from (*of_number(atom.inner), *[atom.inner] * is_log)
