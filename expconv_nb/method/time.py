"""The two kinds of time. All that differs between them in the algebra is here.

A root r gives the modes t^j/j! · e^(rt), or binom(k, j) · r^(k-j). Its growth is r itself: the
rate in e^(rt), or the ratio in r^k.

>>> CONTINUOUS.combine(2, 3), DISCRETE.combine(2, 3)  # e^(2t) e^(3t) = e^(5t), and 2^k 3^k = 6^k
(5, 6)
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache

from expconv_nb import exact
from expconv_nb.exact import Poly, Scalar, divide
from expconv_nb.exact import polynomials as poly


class Time(ABC):
    discrete: bool
    steady: int  # the root whose mode is a constant
    lag: int  # one factor of a convolution, r^(k-1) step(k-1), starts this late

    def __reduce__(self) -> str:
        return type(self).__name__.upper()

    @abstractmethod
    def growth(self, base: Scalar, rate: Scalar) -> Scalar:
        """The growth of base^(rate·t)."""

    @abstractmethod
    def combine(self, a: Scalar, b: Scalar) -> Scalar:
        """The growth of a product."""

    @abstractmethod
    def grow(self, growth: Scalar, duration: Scalar) -> Scalar:
        """The factor by which an exponential grows in this time."""

    @abstractmethod
    def locate(self, growth: Scalar, frequency: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        """(a, b, a² + b²) for the roots a ± ib of an oscillation."""

    @abstractmethod
    def oscillation(self, center: Scalar, norm: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        """(growth, frequency, b) for the roots center ± ib, whose product is `norm`."""

    @abstractmethod
    def to_modes(self, weights: Sequence[Poly], factor: Poly) -> list[Poly]:
        """The weights of the modes, given those of t^j times the exponential."""

    @abstractmethod
    def to_powers(self, weights: Sequence[Poly], factor: Poly) -> list[Poly]:
        """The inverse of `to_modes`."""


class Continuous(Time):
    discrete, steady, lag = False, 0, 0

    def growth(self, base: Scalar, rate: Scalar) -> Scalar:
        if base == exact.E:
            return rate
        if exact.definite_sign(base) < 0:
            return (exact.log(-base) + exact.UNIT * exact.PI) * rate
        return exact.log(base) * rate

    def combine(self, a: Scalar, b: Scalar) -> Scalar:
        return a + b

    def grow(self, growth: Scalar, duration: Scalar) -> Scalar:
        return exact.exp(growth * duration)

    def locate(self, growth: Scalar, frequency: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        return growth, frequency, growth * growth + frequency * frequency

    def oscillation(self, center: Scalar, norm: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        frequency = exact.either_sqrt(norm - center * center)
        return center, frequency, frequency

    def to_modes(self, weights: Sequence[Poly], factor: Poly) -> list[Poly]:
        return [poly.scale(w, math.factorial(j)) for j, w in enumerate(weights)]

    def to_powers(self, weights: Sequence[Poly], factor: Poly) -> list[Poly]:
        return [poly.over(w, math.factorial(j)) for j, w in enumerate(weights)]


class Discrete(Time):
    discrete, steady, lag = True, 1, 1

    def growth(self, base: Scalar, rate: Scalar) -> Scalar:
        return exact.power(base, rate)

    def combine(self, a: Scalar, b: Scalar) -> Scalar:
        return a * b

    def grow(self, growth: Scalar, duration: Scalar) -> Scalar:
        return exact.power(growth, duration)

    def locate(self, growth: Scalar, frequency: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        return growth * exact.cos(frequency), growth * exact.sin(frequency), growth * growth

    def oscillation(self, center: Scalar, norm: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        radius = exact.either_sqrt(norm)
        angle = exact.acos(divide(center, radius))
        if exact.argument_of("acos", angle) is None:
            return radius, angle, radius * exact.sin(angle)
        if exact.symbols(center, norm):  # its sign must be that of radius·sin(angle), for any values
            return radius, angle, radius * exact.sqrt(1 - divide(center * center, norm))
        return radius, angle, exact.sqrt(norm - center * center) * exact.sign(radius)

    def to_modes(self, weights: Sequence[Poly], factor: Poly) -> list[Poly]:
        modes = _transform(weights, second_kind=True)
        return [
            poly.remainder(poly.shift(poly.scale(w, math.factorial(i)), i), factor)
            for i, w in enumerate(modes)
        ]

    def to_powers(self, weights: Sequence[Poly], factor: Poly) -> list[Poly]:
        if len(weights) == 1:
            return list(weights)
        falling = [
            poly.over(poly.multiply_mod(w, poly.power_mod(poly.X, -i, factor), factor), math.factorial(i))
            for i, w in enumerate(weights)
        ]
        return _transform(falling, second_kind=False)


def _transform(weights: Sequence[Poly], second_kind: bool) -> list[Poly]:
    """Change basis between powers of k and falling factorials, by Stirling's numbers."""
    result: list[Poly] = [()] * len(weights)
    for n, weight in enumerate(weights):
        for k, number in enumerate(_stirling(n, second_kind)):
            result[k] = poly.add(result[k], poly.scale(weight, number))
    return result


@lru_cache(maxsize=1024)
def _stirling(n: int, second_kind: bool) -> tuple[int, ...]:
    if not n:
        return (1,)
    row = (*_stirling(n - 1, second_kind), 0)
    return tuple(row[k - 1] + (k if second_kind else 1 - n) * row[k] for k in range(n + 1))


CONTINUOUS = Continuous()
DISCRETE = Discrete()
