"""A cosine and a sine of one frequency, as one cosine with an amplitude and a phase."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from expconv_nb import exact
from expconv_nb.exact import Scalar, forms
from expconv_nb.method.blocks import Term
from expconv_nb.signals.polar import Polar

_LONGEST = 20  # terms in two weights, beyond which their amplitude and phase are shown as decimals


@dataclass(frozen=True)
class Sinusoid:
    """amplitude · cos(ωt + phase).

    Where symbols leave the quadrant open, the angle of the point `lag` is taken off the phase.
    """

    amplitude: Scalar
    phase: Scalar = 0
    lag: tuple[Scalar, Scalar] | None = None


def sinusoid(term: Term) -> Sinusoid | None:
    """A term's amplitude and phase, or None unless it is a real oscillation.

    >>> from expconv_nb.method.roots import Root
    >>> one = sinusoid(Term(Root(0, frequency=1), 0, cos=1, sin=1))
    >>> exact.to_sympy(one.amplitude), exact.to_sympy(one.phase)
    (sqrt(2), -pi/4)
    """
    a, b = term.cos, term.sin
    if not term.root.frequency or not exact.is_real(a, b):
        return None
    if _are_long(a, b):
        return Sinusoid(forms.of(Polar("distance", a, b)), -_angle(a, b))
    if not exact.symbols(a, b):
        amplitude = exact.sqrt(exact.compact(a * a + b * b)) if a and b else (a + b) * exact.sign(a + b)
        return Sinusoid(amplitude, -_angle(a, b))
    if not exact.symbols(ratio := exact.divide(b, a) if a else 0):
        common, x, y = (a, 1, ratio) if a else (b, 0, 1)
        return Sinusoid(common * exact.sqrt(x * x + y * y), -_angle(x, y))
    # The amplitude is a factor of either sign times a square root. That factor leaves a and b too.
    amplitude = exact.either_sqrt(a * a + b * b)
    roots = (
        forms.of(atom, exact.HALF) for atom in forms.atoms(amplitude) - forms.atoms(a, b) if atom.radicand
    )
    common = exact.divide(amplitude, math.prod(roots))
    return Sinusoid(amplitude, lag=(exact.divide(a, common), exact.divide(b, common)))


def _are_long(x: Scalar, y: Scalar) -> bool:
    """Whether these are constants with no exact form that is short enough to square and print."""
    if exact.symbols(x, y):
        return False
    length = sum(len(terms) + sum(map(len, below)) for terms, below in map(forms.parts, (x, y)))
    return length > _LONGEST or exact.is_approximate(x, y)


def _angle(x: Scalar, y: Scalar) -> Scalar:
    """The angle of the point (x, y), in [-π, π): a fraction of π if there is one."""
    if not x or not y:
        return exact.PI * (exact.HALF * exact.sign(y) if y else min(exact.sign(x), 0))
    across, up = (exact.approximate(value).real for value in (x, y))
    near = float(up.context.atan2(up, across))
    angle = exact.PI * Fraction(near / math.pi).limit_denominator(24)
    if abs(float(exact.approximate(angle)) - near) < 1e-12 and not y * exact.cos(angle) - x * exact.sin(
        angle
    ):
        return angle
    if _are_long(x, y):
        return forms.of(Polar("angle", x, y))
    ratio = exact.compact(exact.divide(y, x))
    angle = exact.sign(ratio) * exact.call("atan", ratio * exact.sign(ratio))
    return angle if exact.sign(x) > 0 else angle + exact.PI * exact.sign(y)
