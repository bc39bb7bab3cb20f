"""The numbers of a signal, right to 1e-11 of the largest one asked for.

Close roots make huge coefficients that cancel. So each of three routes bounds its own error, and
hands the points where that is too large to the next: floats, then logarithms in extended precision,
then balls of as many digits as it takes.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.polynomial import chebyshev

from expconv_nb import exact, limits
from expconv_nb.exact import Mp, Scalar, approximate, balls
from expconv_nb.exact.balls import Ball
from expconv_nb.method.blocks import Term
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.sampling import Array

_TOLERANCE = 4e-12
ROUNDING = 4e-15  # the error of a rough value, relative to the size that comes with it
FEW = 40  # points, which are quicker computed one by one than interpolated
_NODES = np.cos(np.linspace(np.pi, 0, 29))
_WIDE_BITS = 80  # more than a long double holds
_UNDERFLOW_BITS = 1090  # nothing this far below 1 shows in a float
_MOST_BITS = 400_000
_EXACT_BITS = 50_000  # the longest fractions in which a sequence is worked out
_CHUNK = 32_768  # points at a time, which keeps the work in the processor's cache


@dataclass(frozen=True)
class _Mode:
    """The terms of one root and delay, in mpmath numbers: (±1)^τ e^(rate·τ) Σ τ^j (a cos + b sin)."""

    delay: Mp
    edge: float
    rate: Mp
    alternates: bool
    frequency: Mp
    terms: list[tuple[int, Mp, Mp]]


class _Enclosed(NamedTuple):
    """The terms of one root and delay, in balls."""

    delay: Ball
    growth: Ball
    frequency: Ball
    terms: list[tuple[int, Ball, Ball]]


class Numeric(Protocol):
    """A part of a signal that is no sum of modes. A rough value comes with a size that bounds its error."""

    @property
    def onset(self) -> float: ...
    def roughly(self, points: Array) -> tuple[Array, Array]: ...
    def precisely(self, point: Fraction, bits: int) -> Ball: ...


class Evaluator:
    """The values of a signal that has no symbols. Its extras, if any, are given as `others`."""

    def __init__(self, signal: ModeSum, others: Sequence[Numeric] = ()) -> None:
        self._others = others
        self._discrete = signal.time.discrete
        self._type = float if signal.is_real else complex
        self._groups: dict[tuple[Scalar, Root], list[Term]] = {}
        for delay, term in signal.terms():
            self._groups.setdefault((delay, term.root), []).append(term)
        self._kicks = {float(approximate(at)): w for (at, _), w in signal.impulses.items() if self._discrete}
        self._modes = [self._mode(*key, terms) for key, terms in self._groups.items()]
        self._enclosed: dict[int, list[_Enclosed]] = {}  # by precision
        self._signal = signal

    def __call__(self, points: Array) -> Array:
        """The values at a flat, non-empty array of finite floats."""
        with np.errstate(all="ignore"):
            if self._others:
                return self._with_others(points)
            if self._discrete and len(points) <= FEW and len(self._groups) <= 8:
                return self._one_by_one(points)  # so that whole numbers come out whole
            values, error = self._in_floats(points)
            largest = max(values.max(), -values.min()) if self._type is float else abs(values).max()
            if error <= _TOLERANCE * largest < math.inf:
                return values
            if len(points) <= FEW:
                return self._one_by_one(points)
            values, errors = self._in_logarithms(points)
            return self._mended(points, values, errors)

    def _with_others(self, points: Array) -> Array:
        values, errors = self._in_logarithms(points)
        errors = errors + 2e-16 * abs(values)
        for other in self._others:
            more, sizes = other.roughly(points)
            values, errors = values + more, errors + ROUNDING * sizes
        return self._mended(points, values, errors)

    @property
    def speed(self) -> float:
        """The rate at which the quickest mode changes."""
        return max((float(abs(mode.rate) + abs(mode.frequency)) for mode in self._modes), default=0)

    def _mode(self, delay: Scalar, root: Root, terms: list[Term]) -> _Mode:
        rate, alternates = _digits(root.growth), False
        if self._discrete:
            alternates = rate.real < 0
            ratio = -root.growth if alternates else root.growth
            mp, excess = balls.context(2 * _WIDE_BITS), _digits(ratio - 1)
            rate = mp.log1p(excess) if abs(excess) < 0.5 else mp.log(_digits(ratio))
        weights = [(term.power, _digits(term.cos), _digits(term.sin)) for term in terms]
        start = _digits(delay)
        return _Mode(start, float(start), rate, alternates, _digits(root.frequency), weights)

    def _in_floats(self, points: Array) -> tuple[Array, float]:
        """The formula as NumPy computes it, and one bound on the error at all the points."""
        values = np.zeros(len(points), self._type)
        low, high = float(points.min()), float(points.max())
        error = 0.0
        for mode in self._modes:
            if mode.edge <= high:
                error += _float_error(mode, max(low - mode.edge, 0), high - mode.edge)
                _add_mode(values, points, mode, gated=low < mode.edge)
        for instant, weight in self._kicks.items():
            kick = _plain(approximate(weight))
            values[points == instant] += kick
            error += 2e-16 * abs(kick) * (low <= instant <= high)
        return values, error

    def _in_logarithms(self, points: Array) -> tuple[Array, Array]:
        """Values and their errors in extended precision, scaled so that nothing overflows on the way."""
        wide = points.astype(np.longdouble)
        total = np.zeros(len(points), np.longdouble if self._type is float else np.clongdouble)
        top = np.full(len(points), -1e300, np.longdouble)
        error = np.zeros_like(wide)

        def add(where: Array, size: Array, direction: Array, sensitivity: Array) -> None:
            higher = np.maximum(top[where], size)
            old, new = np.exp(top[where] - higher), np.exp(size - higher)
            total[where] = total[where] * old + new * direction
            error[where] = error[where] * old + new * sensitivity
            top[where] = higher

        for mode in self._modes:
            on = points >= mode.edge
            elapsed = np.where(points[on] == mode.edge, 0, wide[on] - _wide(mode.delay))
            exponent, angle = _wide(mode.rate) * elapsed, _wide(mode.frequency) * elapsed
            turn = np.exp(1j * exponent.imag) if mode.rate.imag else 1
            turn = turn * (1 - 2 * (elapsed % 2)) if mode.alternates else turn
            cos, sin = (np.cos(angle), np.sin(angle)) if mode.frequency else (1, 0)
            drift = float(abs(mode.rate) + abs(mode.frequency)) * (elapsed + abs(mode.edge))
            for power, a, b in mode.terms:
                norm = abs(a) + abs(b)
                logs: list[Array] = [_wide_log(norm), power * np.log(elapsed) if power else 0]
                slip = power * abs(mode.edge) / np.maximum(elapsed, 1e-300)
                sensitivity = (
                    4 + drift + abs(logs[0]) + np.minimum(abs(logs[1]), 1e6) + np.minimum(slip, 1e30)
                )
                add(
                    on,
                    exponent.real + sum(logs),
                    turn * (_wide(a / norm) * cos + _wide(b / norm) * sin),
                    sensitivity,
                )
        for instant, weight in self._kicks.items():
            kick = _digits(weight)
            size = _wide_log(abs(kick))
            add(points == instant, size, _wide(kick / abs(kick)), 4 + abs(size))
        error *= 2 * np.finfo(np.longdouble).eps
        values = _rescaled(total.real, top).astype(self._type)
        if self._type is complex:
            values.imag = _rescaled(total.imag, top)
        errors = _rescaled(error, top)
        errors[np.isinf(values) & (error < abs(total) / 100)] = 0
        return values, errors

    def _mended(self, points: Array, values: Array, errors: Array) -> Array:
        """Replace the values whose error is too large."""
        sure = abs(values) - 1000 * errors
        largest = float(sure[np.isfinite(sure)].max(initial=0))
        doubtful = np.flatnonzero(~(errors <= max(_TOLERANCE * largest, 5e-324)))
        if len(doubtful):
            doubtful = doubtful[np.argsort(points[doubtful])]
            probes = abs(self._one_by_one(points[doubtful[[len(doubtful) // 2, -1]]]))
            largest = max(largest, probes[np.isfinite(probes)].max(initial=0))
            doubtful = doubtful[~(errors[doubtful] <= _TOLERANCE * largest)]
            onsets = {*(mode.edge for mode in self._modes), *(other.onset for other in self._others)}
            edges = np.searchsorted(points[doubtful], sorted(onsets))
            for run in filter(len, np.split(doubtful, edges)):
                values[run] = self._interpolated(points[run], largest)
        return values

    def _interpolated(self, points: Array, largest: float) -> Array:
        """The values at many sorted points of one smooth stretch, from a few precise ones."""
        low, high = points[0], points[-1]
        if self._discrete or len(points) <= FEW or low == high:
            distinct, places = np.unique(points, return_inverse=True)
            return self._one_by_one(distinct, largest, typed=False)[places]
        nodes = np.clip(low + (high - low) * (_NODES + 1) / 2, low, high)
        samples = self._one_by_one(nodes, largest, typed=False)
        if np.isfinite(samples).all() and len(np.unique(nodes)) == len(nodes):
            basis = chebyshev.chebvander(2 * (nodes - low) / (high - low) - 1, len(nodes) - 1)
            series = np.linalg.solve(basis, samples)
            values = chebyshev.chebval(2 * (points - low) / (high - low) - 1, series)
            if abs(series[-4:]).max() <= _TOLERANCE / 10 * max(largest, abs(values).max()):
                return values
        middle = max(1, np.searchsorted(points, low / 2 + high / 2))
        return np.concatenate([self._interpolated(half, largest) for half in np.split(points, [middle])])

    def _one_by_one(self, points: Array, largest: float = 0, typed: bool = True) -> Array:
        """The values, each to the digits that it needs. A short `typed` float is the decimal it prints as."""
        values = np.zeros(len(points), self._type)
        scale, bits = largest, 128
        for index in np.argsort(-points):
            point = float(points[index])
            short = typed and float(f"{point:.15g}") == point
            instant = Fraction(f"{point:.15g}" if short else point)
            while (value := self._settled(instant, bits, scale)) is None:
                bits += 64 * (bits // 128) if self._others and not self._discrete else bits
            values[index] = value if self._type is complex else value.real
            if not self._discrete and np.isfinite(values[index]):
                scale = max(scale, abs(values[index]))
        return values

    def _settled(self, instant: Fraction, bits: int, scale: float) -> complex | None:
        """The value, if this many bits give it to a float's precision, beside itself or beside `scale`."""
        limits.check(bits, _MOST_BITS, "bits to tell a value from the terms that cancel in it")
        others = [other.precisely(instant, bits) for other in self._others]
        with balls.precision(bits):
            value = sum(others, self.enclose(balls.ball(instant), float(instant)))
            error = value.rad()
            if (
                value.rel_accuracy_bits() >= 60
                or error * 2**60 < scale
                or error * 2**_UNDERFLOW_BITS < 1
                # More digits of an integral would take long.
                or (others and not self._discrete and error * 2**80 < 1 + scale)
            ):
                return complex(balls.midpoint(value, 64))
        # Digits would take long to show that a value is zero, as most of a comb filter's are.
        if value.contains(0) and self._is_short(float(instant)):
            return complex(approximate(self._signal.sample(int(instant))))
        return None

    def _is_short(self, point: float) -> bool:
        constants = self._signal.constants
        if self._others or not (self._discrete and exact.is_rational(constants)):
            return False
        reach = point - min(mode.edge for mode in self._modes)
        return bool(reach * max(map(exact.size, constants)) <= _EXACT_BITS)

    def enclose(self, instant: Ball, point: float) -> Ball:
        """The modes and the impulses at an instant, whose nearest float is `point`. Inside `precision`."""
        total = exact.enclose(self._kicks.get(point, 0))
        for mode, enclosed in zip(self._modes, self._in_balls(), strict=True):
            if point >= mode.edge:
                elapsed = instant - enclosed.delay if point > mode.edge else balls.ball(0)
                sin, cos = (enclosed.frequency * elapsed).sin_cos() if mode.frequency else (0, 1)
                waves = sum((a * cos + b * sin) * elapsed**power for power, a, b in enclosed.terms)
                growth = enclosed.growth
                total += waves * (growth**elapsed if self._discrete else (growth * elapsed).exp())
        return total

    def _in_balls(self) -> list[_Enclosed]:
        if (bits := balls.working_bits()) not in self._enclosed:
            self._enclosed[bits] = [
                _Enclosed(
                    exact.enclose(delay),
                    exact.enclose(root.growth),
                    exact.enclose(root.frequency),
                    [(term.power, exact.enclose(term.cos), exact.enclose(term.sin)) for term in terms],
                )
                for (delay, root), terms in self._groups.items()
            ]
        return self._enclosed[bits]


def _digits(value: Scalar) -> Mp:
    return approximate(value, _WIDE_BITS)


def _wide_log(size: Mp) -> Any:
    return _wide(balls.context(2 * _WIDE_BITS).log(size))


def _plain(number: Mp) -> Any:
    return complex(number) if number.imag else float(number.real)


def _wide(number: Mp) -> Any:
    if number.imag:
        return _wide(number.real) + 1j * _wide(number.imag)
    high = float(number.real)
    return np.longdouble(high) + (float(number.real - high) if math.isfinite(high) else 0)


def _rescaled(mantissa: Array, logarithm: Array) -> Array:
    half = np.exp(logarithm / 2)
    return np.where(mantissa == 0, 0, mantissa * half * half)


def _add_mode(values: Array, points: Array, mode: _Mode, gated: bool) -> None:
    rate, frequency = _plain(mode.rate), _plain(mode.frequency)
    degree = max(power for power, _, _ in mode.terms)
    weights = np.zeros((2, degree + 1), values.dtype)
    for power, a, b in mode.terms:
        weights[:, power] = _plain(a), _plain(b)
    for first in range(0, len(points), _CHUNK):
        elapsed = points[first : first + _CHUNK]
        on = elapsed >= mode.edge if gated else slice(None)
        elapsed = elapsed[on] - mode.edge if mode.edge else elapsed[on]
        part = _polynomial(weights[0], elapsed)
        if frequency and not degree and values.dtype == float:  # one cosine in place of two
            part = np.hypot(*weights[:, 0]) * np.cos(frequency * elapsed - np.arctan2(*weights[::-1, 0]))
        elif frequency:
            angle = frequency * elapsed
            part = part * np.cos(angle) + _polynomial(weights[1], elapsed) * np.sin(angle)
        if rate:
            part = part * np.exp(rate * elapsed)
        if mode.alternates:
            part = part * (1 - 4 * (elapsed / 2 - np.floor(elapsed / 2)))
        values[first : first + _CHUNK][on] += part


def _polynomial(weights: Sequence[Any], x: Array) -> Array:
    value = weights[-1]
    for weight in weights[-2::-1]:
        value = value * x + weight
    return value


def _float_error(mode: _Mode, low: float, high: float) -> float:
    """A bound on the rounding error of one mode, for elapsed times from `low` to `high`."""
    decay, speed = float(mode.rate.real), float(abs(mode.rate) + abs(mode.frequency))

    def peak(power: int) -> Any:
        at = np.float64(min(max(-power / decay, low), high) if decay < 0 else high)
        return at**power * np.exp(decay * at)

    error = 0.0
    for power, a, b in mode.terms:
        size = float(abs(a) + abs(b))
        slope = speed * peak(power) + (power * peak(power - 1) if power else 0)
        spread = (4 + power) * peak(power) + speed * peak(power + 1) + abs(mode.edge) * slope
        underflow = 1e-307 * (1 + size * np.float64(max(high, 1)) ** power)
        error += 3.4e-16 * size * spread + underflow if size > 1e-290 else math.inf
    return error
