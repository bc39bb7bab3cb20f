"""The exact form of a time that a search has found, and of the value there.

Algebra offers candidates, and the answer is the one in the search's ball. So no branch can go wrong.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import arb

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.exact.balls import Ball
from expconv_nb.method import blocks, roots
from expconv_nb.method.blocks import Term
from expconv_nb.method.time import CONTINUOUS, Time
from expconv_nb.questions.arithmetic import Arithmetic, NotReal
from expconv_nb.questions.tracks import Stretch
from expconv_nb.signals import shifts

_MOST_BITS = 4000
_HIGHEST_DEGREE = 24
_LARGEST_DENOMINATOR = 10_000


@dataclass(frozen=True)
class Instant:
    """A time on a stretch, at which the derivative of this `order` is zero, unless it is an end."""

    time: Time
    stretch: Stretch
    ball: Ball
    order: int = 0

    @property
    def _arithmetic(self) -> Arithmetic:
        return self.stretch.shape.arithmetic

    def place(self) -> Scalar:
        found = self._exact_place
        return self._arithmetic.figure(lambda: self.ball) if found is None else _with_arctangent(found)

    def value(self) -> Scalar:
        height = self.stretch.shape.height(self.ball).value
        if (place := self._exact_place) is not None and self._is_short(place):
            parts = (
                _value(t, place - span.origin, self.time) for span in self.stretch.spans for t in span.terms
            )
            with suppress(EquationError):  # as where close roots make a power too large to hold
                if not exact.is_approximate(total := sum(parts)) and exact.size(total) < _MOST_BITS:
                    return total
        return self._arithmetic.figure(lambda: height)

    def _is_short(self, place: Scalar) -> bool:
        """Whether the powers in a sequence's value here are small enough to be worked out."""
        return not self.time.discrete or bool(abs(self.ball) < 2000)

    @cached_property
    def _exact_place(self) -> Scalar | None:
        if self.time.discrete:
            return int(self.ball.unique_fmpz())
        return next(filter(self._is_here, self._candidates()), None)

    def _is_here(self, candidate: Scalar) -> bool:
        try:
            return bool(self._arithmetic.ball(candidate).overlaps(self.ball))
        except NotReal:
            return False

    def _candidates(self) -> Iterator[Scalar]:
        yield from (self.stretch.low, self.stretch.high)
        spans = [span for span in self.stretch.spans if span.terms]
        origin, terms = spans[-1].origin, spans[-1].terms
        if spans[1:]:
            groups = (shifts.later(blocks.from_terms(self.time, s.terms), origin - s.origin) for s in spans)
            terms = tuple(
                t for block in blocks.combine([b for group in groups for b in group]) for t in block.terms
            )
        with self._arithmetic.precision():
            elapsed = self.ball - self._arithmetic.ball(origin)
        yield from self._guesses(terms, 0, self.ball)
        yield from self._guesses(terms, origin, elapsed) if origin else ()
        if not any(exact.is_approximate(t.cos, t.sin, t.root.growth, t.root.frequency) for t in terms):
            solved = _slope(terms) if self.order else terms
            yield from (origin + x for x in _zeros(solved, elapsed, self._arithmetic))

    def _guesses(self, terms: Sequence[Term], origin: Scalar, elapsed: Ball) -> Iterator[Scalar]:
        """Fractions, and fractions of a half turn, as the 1 of t e^(-t) = 1/e is."""
        arithmetic = self._arithmetic
        if (share := arithmetic.ratio(elapsed, arb(1), _LARGEST_DENOMINATOR)) is not None:
            yield origin + exact.divide(share, 1)
        for frequency in {term.root.frequency for term in terms} - {0}:
            with arithmetic.precision():
                share = arithmetic.ratio(elapsed * arithmetic.ball(frequency), arb.pi(), _LARGEST_DENOMINATOR)
            if share is not None and not exact.is_approximate(frequency):
                yield origin + exact.divide(share * exact.PI, frequency)


def _value(term: Term, x: Scalar, time: Time) -> Scalar:
    angle = term.root.frequency * x
    wave = term.cos * exact.cos(angle) + term.sin * exact.sin(angle)
    return wave and wave * exact.integer_power(x, term.power) * time.grow(term.root.growth, x)


def _slope(terms: Sequence[Term]) -> list[Term]:
    group = blocks.from_terms(CONTINUOUS, terms)
    return [term for block in group for term in block.advanced(1).terms]


def _zeros(terms: Sequence[Term], near: Ball, arithmetic: Arithmetic) -> Iterator[Scalar]:
    """Solutions of Σ terms = 0, for a polynomial in x or in one exponential, or for one sinusoid."""
    waves = [term for term in terms if term.root.frequency]
    one_rate = len({term.root.growth for term in terms}) == 1
    if not waves and one_rate:
        yield from real_roots(_polynomial({term.power: term.cos for term in terms}))
    elif any(term.power != terms[0].power for term in terms):
        return
    elif not waves and terms:
        yield from _of_exponentials(terms, arithmetic)
    elif len(waves) == 1 and one_rate:
        level = sum(term.cos for term in terms if not term.root.frequency)
        yield from _of_sinusoid(waves[0], level, near, arithmetic)


def _polynomial(coefficients: dict[int, Scalar]) -> Poly:
    return tuple(coefficients.get(power, 0) for power in range(max(coefficients) + 1))


def real_roots(p: Poly) -> Iterator[Scalar]:
    """The roots that have short formulas. With symbols, some may not be real."""
    powers = [power for power, coefficient in enumerate(p) if coefficient]
    step = math.gcd(*(power - powers[0] for power in powers))
    for factor, _ in roots.roots_of(CONTINUOUS, poly.trim(p[powers[0] :: step])) if step else ():
        for root in factor.roots if factor.degree < 3 else ():
            if root.frequency and exact.symbols(root.frequency):
                yield from (
                    exact.power(root.center + s * exact.sqrt(-root.offset * root.offset), Fraction(1, step))
                    for s in (1, -1)
                )
            elif not root.frequency:
                yield root.growth if step == 1 else exact.power(root.growth, Fraction(1, step))


def _of_exponentials(terms: Sequence[Term], arithmetic: Arithmetic) -> Iterator[Scalar]:
    """With rates in rational ratios, the sum is a polynomial in u = e^(unit·x)."""
    gaps = [term.root.growth - terms[0].root.growth for term in terms]
    ratios = [exact.divide(gap, gaps[1]) for gap in gaps]
    rational = [Fraction(ratio) for ratio in ratios if not isinstance(ratio, exact.Symbolic)]
    scale = math.lcm(*(ratio.denominator for ratio in rational))
    powers = [int((ratio - min(rational)) * scale) for ratio in rational]
    if len(rational) < len(ratios) or max(powers) > _HIGHEST_DEGREE:
        return
    unit = exact.divide(gaps[1], scale)
    for u in real_roots(_polynomial({power: term.cos for power, term in zip(powers, terms, strict=True)})):
        try:
            size = arithmetic.ball(u)
        except NotReal:
            continue
        if size > 0:  # ln 7 reads better than -ln(1/7)
            upright = not exact.looks_negative(unit) if exact.symbols(u) else size > 1
            yield exact.divide(exact.log(u) if upright else -exact.log(exact.divide(1, u)), unit)


def _of_sinusoid(wave: Term, level: Scalar, near: Ball, arithmetic: Arithmetic) -> Iterator[Scalar]:
    """cos·cos θ + sin·sin θ + level = 0, where θ = ωx. Half turns are added until it is `near`."""
    if not level and not (wave.cos and wave.sin):
        angles = [exact.PI * exact.HALF if wave.cos else 0]
    else:
        amplitude = exact.either_sqrt(wave.cos * wave.cos + wave.sin * wave.sin)
        phase = exact.acos(arithmetic.size(exact.divide(wave.cos if level else wave.sin, amplitude)))
        turn = exact.acos(arithmetic.size(exact.divide(level, amplitude))) if level else 0
        angles = [a * phase + b * turn for a in (1, -1) for b in (1, -1)]
    for angle in dict.fromkeys(angles):
        try:
            with arithmetic.precision():
                rest = near * arithmetic.ball(wave.root.frequency) - arithmetic.ball(angle)
                halves = arithmetic.ratio(rest, arb.pi(), 1)
        except NotReal:
            continue
        if halves is not None:
            yield exact.divide(angle + int(halves) * exact.PI, wave.root.frequency)


def _with_arctangent(place: Scalar) -> Scalar:
    """A book's arctan 2 for arccos(1/√5). The search uses the latter, whose sine and cosine are exact."""
    for atom in forms.atoms(place):
        cosine = exact.argument_of("acos", angle := forms.of(atom))
        if cosine is None or exact.signs(cosine) != {1}:
            continue
        tangent = exact.either_sqrt(exact.divide(1, cosine * cosine) - 1)
        if exact.signs(tangent) == {1} and len(forms.spell(tangent)) < len(forms.spell(cosine)):
            rate = exact.from_sympy(exact.to_sympy(place).expand().coeff(exact.to_sympy(angle)))
            if atom not in forms.atoms(rest := place - rate * angle):
                place = rest + rate * exact.call("atan", tangent)
    return place
