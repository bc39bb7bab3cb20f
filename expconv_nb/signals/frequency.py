"""A transform's values along the frequency axis, each right to 1e-12 of itself.

Terms cancel near a zero or a pole, and so do parts with different delays. So floats come with a bound on
their error, and the frequencies where that is too large are done again in balls.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from expconv_nb import exact, limits
from expconv_nb.exact import Poly, Scalar, balls
from expconv_nb.exact.balls import Ball
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.signals.transforms import Transform, floats

_TOLERANCE = 1e-12
_ROUNDING = 4e-16  # of one complex product and sum
_TINY = 1e-290  # below this, a float may have lost digits to underflow
_PLAIN_BITS = 512  # a frequency that these do not settle may be exactly at a zero or a pole
_NUDGE = Fraction(1, 2**2200)  # this far from it, a zero is too small for a float, and a pole too large
_UNDERFLOW_BITS = 1090
_MOST_BITS = 600_000
_POLE = complex(math.inf, math.nan)  # infinite, with no phase


def response(transform: Transform, frequencies: NDArray[np.float64]) -> NDArray[np.complex128]:
    """The values at iω, or at e^(iω). Where the parts cancel a pole, the value is their limit."""
    transform.require_numbers("A frequency response")
    flat = np.ravel(frequencies)
    values, errors = np.zeros(len(flat), complex), np.zeros(len(flat))
    with np.errstate(all="ignore"):
        points = np.exp(1j * flat) if transform.time.discrete else 1j * flat
        for delay, fraction in transform.fractions.items():
            angles = float(exact.approximate(delay)) * flat
            part, doubt = _fraction_in_floats(fraction, points)
            values += part * np.exp(-1j * angles)
            errors += abs(part) * (doubt + _ROUNDING * (1 + abs(angles)))
        if transform.time.discrete:  # the rounding of ω itself grows with it
            errors *= 1 + abs(flat) / (2 * math.pi)
        sure = errors < _TOLERANCE * abs(values)
    precise = _InBalls(transform)
    for index in np.flatnonzero(~sure & np.isfinite(flat)):
        values[index] = precise(float(flat[index]))
    return np.reshape(values, np.shape(frequencies))


def _fraction_in_floats(fraction: Vandermonde, points: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The values of N/P, and bounds on their relative errors."""
    top, doubt = _polynomial_in_floats(fraction.numerator, points)
    bottom = np.ones_like(points)
    for factor, count in fraction.roots:
        value, own = _polynomial_in_floats(factor.poly, points)
        power = value**count
        bottom *= power
        doubt += count * own + _TINY / np.minimum(abs(power), abs(bottom))
    return top / bottom, np.where(np.isfinite(bottom), doubt, np.inf)


def _polynomial_in_floats(p: Poly, points: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Its values, and bounds on their relative errors. The term of degree k is rounded k + 1 times."""
    coefficients = floats(p)
    sizes = _ROUNDING * abs(coefficients) * np.arange(len(p), 0, -1) + _TINY
    values = np.polyval(coefficients, points)
    return values, np.polyval(sizes, abs(points)) / abs(values)


class _Part(NamedTuple):
    """One delayed fraction in balls. Its polynomials have their highest power first."""

    delay: Ball
    numerator: list[Ball]
    factors: list[tuple[list[Ball], int]]

    @classmethod
    def of(cls, delay: Scalar, fraction: Vandermonde) -> _Part:
        def enclosed(p: Poly) -> list[Ball]:
            return [exact.enclose(c) for c in reversed(p)]

        factors = [(enclosed(factor.poly), count) for factor, count in fraction.roots]
        return cls(exact.enclose(delay), enclosed(fraction.numerator), factors)

    def at(self, point: Ball, turning: Ball) -> Ball:
        """Its value where s or z is `point`, and iω is `turning`."""
        bottom = math.prod(_horner(factor, point) ** count for factor, count in self.factors)
        return _horner(self.numerator, point) * (-self.delay * turning).exp() / bottom


class _InBalls:
    """Evaluates a transform at one frequency, with as many digits as that takes."""

    def __init__(self, transform: Transform) -> None:
        self._transform = transform
        self._parts: dict[int, list[_Part]] = {}  # by precision

    def __call__(self, frequency: float) -> complex:
        """The value at this frequency. A short float is the decimal that it prints as."""
        short = f"{frequency:.15g}"
        at, bits = Fraction(short if float(short) == frequency else frequency), 128
        while (value := self._settled(at if bits <= _PLAIN_BITS else at + _NUDGE, bits)) is None:
            bits *= 2
            limits.check(bits, _MOST_BITS, "bits to tell a gain from the terms that cancel in it")
        return value if cmath.isfinite(value) else _POLE

    def _settled(self, frequency: Fraction, bits: int) -> complex | None:
        """The value, if this many bits give it to a float's precision."""
        with balls.precision(bits):
            if bits not in self._parts:
                self._parts[bits] = [_Part.of(*item) for item in self._transform.fractions.items()]
            turning = balls.ball(frequency) * balls.ball(1j)
            point = turning.exp() if self._transform.time.discrete else turning
            value = sum((part.at(point, turning) for part in self._parts[bits]), balls.ball(0))
            if value.is_finite() and (
                value.rel_accuracy_bits() >= 60 or value.rad() * 2**_UNDERFLOW_BITS < 1
            ):
                return complex(balls.midpoint(value, 64))
        return None


def _horner(coefficients: Sequence[Ball], point: Ball) -> Ball:
    value = coefficients[0]
    for coefficient in coefficients[1:]:
        value = value * point + coefficient
    return value
