"""Resonance and bandwidth. The square of the gain is a ratio of polynomials, in ω² or in cos ω."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cmp_to_key

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import convolution, roots
from expconv_nb.method.time import CONTINUOUS
from expconv_nb.notation.tree import Reference
from expconv_nb.questions import closed_forms, events, trials
from expconv_nb.questions.arithmetic import Arithmetic, NotReal, Trial
from expconv_nb.questions.formulas import Formulas
from expconv_nb.questions.outcomes import Amount, Caption, Mark, Outcome, number, stated
from expconv_nb.questions.reading import Question
from expconv_nb.questions.subjects import Subject
from expconv_nb.signals import stability
from expconv_nb.signals.transforms import Transform


@dataclass(frozen=True)
class _Gain:
    """|H|² = top(x)/bottom(x), where x is ω²; or, for a sequence, 1 - cos ω, which rises from 0 to 2."""

    top: Poly
    bottom: Poly
    discrete: bool
    subject: Subject

    @classmethod
    def of(cls, question: Question, subject: Subject, formulas: Formulas) -> _Gain:
        transfer = _transfer(question, subject, formulas)
        if len(transfer.fractions) != 1:
            cause = "has several delays" if transfer.fractions else "is zero"
            raise EquationError(
                f"This transfer function {cause}, so its {question.kind} is not found. See its plot."
            )
        (fraction,) = transfer.fractions.values()
        if not exact.is_real(*fraction.numerator, *fraction.polynomial):
            raise EquationError(f"A {question.kind} needs real coefficients.")
        if not transfer.symbols and any(max(stability.trends(factor)) > 0 for factor, _ in fraction.roots):
            formulas.provisos.append("The system is unstable, so no sinusoid settles to its gain.")
        squared = _on_circle if transfer.time.discrete else _on_axis
        return cls(squared(fraction.numerator), squared(fraction.polynomial), transfer.time.discrete, subject)

    @property
    def symbols(self) -> frozenset[str]:
        return exact.symbols(*self.top, *self.bottom)

    def arithmetic(self, trial: Trial) -> Arithmetic:
        size = max(map(exact.size, (*self.top, *self.bottom)))
        return Arithmetic(320 + 4 * size + 16 * len(self.bottom), self.subject.effort, trial)

    def zeros(self, p: Poly) -> list[Scalar]:
        """The roots of p that may be real."""
        factors = [factor for factor, _ in roots.roots_of(CONTINUOUS, p)] if p[1:] else []
        if any(factor.is_implicit for factor in factors):
            raise roots.needs_values(self.symbols, "This has no short closed form, so it")
        short = (
            x
            for factor in factors
            if factor.degree < 3
            for x in (*closed_forms.real_roots(factor.poly), 0)
            if x or not factor.poly[0]
        )
        long = (r.growth for factor in factors if factor.degree > 2 for r in factor.roots if not r.frequency)
        return [*short, *long]

    def in_range(self, points: list[Scalar], arithmetic: Arithmetic) -> list[Scalar]:
        """Those that stand for frequencies, in rising order."""

        def kept() -> Iterator[Scalar]:
            for x in points:
                try:
                    if arithmetic.compare(x, 0) >= 0 and not (self.discrete and arithmetic.compare(x, 2) > 0):
                        yield x
                except NotReal:
                    continue

        return sorted(kept(), key=cmp_to_key(arithmetic.compare))

    def frequency(self, x: Scalar, arithmetic: Arithmetic) -> Scalar:
        if not exact.is_approximate(x):
            return exact.acos(1 - x) if self.discrete else arithmetic.size(exact.either_sqrt(x))
        ball = arithmetic.ball(x)
        return arithmetic.figure(lambda: (1 - ball).acos() if self.discrete else ball.sqrt())

    def square(self, x: Scalar, arithmetic: Arithmetic) -> exact.balls.Ball:
        with arithmetic.precision():
            at = arithmetic.ball(x)
            top, bottom = (
                sum(arithmetic.ball(c) * at**j for j, c in enumerate(p)) for p in (self.top, self.bottom)
            )
            return top / bottom

    def size(self, x: Scalar, arithmetic: Arithmetic) -> Scalar:
        if exact.is_approximate(x, *self.top, *self.bottom):
            return arithmetic.figure(lambda: self.square(x, arithmetic).sqrt())
        square = exact.divide(poly.evaluate(self.top, x), poly.evaluate(self.bottom, x))
        return arithmetic.size(exact.either_sqrt(square))


def _transfer(question: Question, subject: Subject, formulas: Formulas) -> Transform:
    """A lone signal is taken for an impulse response."""
    names = events.unknown(question.formula or Reference(subject.only()), subject)
    if not names:
        raise EquationError(
            f"A {question.kind} is of one unknown, as in {question.kind} of {subject.names[0]}."
        )
    if subject.solved:
        return subject.solved.responses[names[0]].transfer
    curve = subject.curve(names[0])
    if curve.past or curve.signal.extras:
        raise EquationError(
            f"A {question.kind} needs a causal signal whose transform is a ratio of polynomials."
        )
    formulas.provisos.append("That takes the signal for an impulse response.")
    return Transform.of(curve.signal.time, convolution.by_delay(curve.signal))


def _on_axis(p: Poly) -> Poly:
    """|p(iω)|², in powers of ω²."""
    product = poly.multiply(p, tuple(c * (-1) ** j for j, c in enumerate(p)))
    return tuple(c * (-1) ** j for j, c in enumerate(product[::2]))


def _on_circle(p: Poly) -> Poly:
    """|p(e^(iω))|², in powers of 1 - cos ω, by Chebyshev's recurrence for cos kω."""
    total: Poly = ()
    before: Poly = (1, -1)  # cos(-ω)
    cosine = poly.ONE
    for lag in range(len(p)):
        weight = sum(a * b for a, b in zip(p, p[lag:], strict=False))
        total = poly.add(total, poly.scale(cosine, weight * (2 if lag else 1)))
        before, cosine = cosine, poly.subtract(poly.multiply((2, -2), cosine), before)
    return total


def resonance(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    gain, style = _Gain.of(question, subject, formulas), subject.style
    top, bottom = gain.top, gain.bottom
    slope = poly.subtract(
        poly.multiply(poly.taylor(top, 1), bottom), poly.multiply(top, poly.taylor(bottom, 1))
    )
    turns = [0, *[2] * gain.discrete, *gain.zeros(slope)]

    def search(trial: Trial) -> trials.Found:
        arithmetic = gain.arithmetic(trial)
        points = gain.in_range(turns, arithmetic)
        heights = [gain.square(x, arithmetic) for x in points]
        for x, height in zip(points, heights, strict=True):
            if not height.is_finite():  # a pole on the axis is a double root of bottom, and so a turn
                return math.inf, gain.frequency(x, arithmetic)
        best = next(at for at, height in enumerate(heights) if not any(other > height for other in heights))
        if not gain.discrete and len(top) > len(bottom):
            return math.inf, math.inf
        last = 0 if gain.discrete or len(top) < len(bottom) else exact.divide(top[-1], bottom[-1])
        if arithmetic.ball(last) > heights[best]:
            return arithmetic.size(exact.either_sqrt(last)), math.inf
        return gain.size(points[best], arithmetic), gain.frequency(points[best], arithmetic)

    has_peak = any(turns[1 + gain.discrete :]) and bool(bottom[2:])
    (size, at), proviso = trials.agreed(search, gain.symbols, lambda found: has_peak and found[1] == 0)
    formulas.provisos.append(proviso)
    assert size is not None and at is not None
    if isinstance(at, float):
        bound = ("without bound",) if isinstance(size, float) else ("towards ", *stated(size, style))
        return Outcome(size, ("The gain has no peak: it rises ", *bound, " as the frequency does."), at)
    place = ("a frequency of ", *stated(at, style))
    if isinstance(size, float):
        return Outcome(size, ("The gain is infinite at ", *place, "."), at)
    opening = "The greatest gain is " if at else "The gain has no peak. Its greatest value is "
    marks = _marks(question, subject, ("peak gain ", size), at, size * size)
    return Outcome(size, (opening, *stated(size, style), ", at ", *place, "."), at, marks)


def bandwidth(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    gain = _Gain.of(question, subject, formulas)
    if not (gain.top[0] and gain.bottom[0]):
        return Outcome(
            None, (f"The gain at 0 is {'infinite' if gain.top[0] else 'zero'}, so there is no bandwidth.",)
        )
    halves = gain.zeros(
        poly.subtract(poly.scale(gain.top, 2 * gain.bottom[0]), poly.scale(gain.bottom, gain.top[0]))
    )

    def search(trial: Trial) -> trials.Found:
        arithmetic = gain.arithmetic(trial)
        return (next((gain.frequency(x, arithmetic) for x in gain.in_range(halves, arithmetic)), None),)

    (width,), proviso = trials.agreed(search, gain.symbols, lambda found: found[0] is None)
    formulas.provisos.append(proviso)
    if width is None:
        return Outcome(None, ("The gain never falls to 1/√2 of that at 0, so there is no bandwidth.",))
    square = exact.divide(gain.top[0], 2 * gain.bottom[0])
    marks = _marks(question, subject, ("bandwidth ", width), width, square)
    return Outcome(width, ("The bandwidth is ", *stated(width, subject.style), "."), marks=marks)


def _marks(asked: Question, subject: Subject, label: Caption, at: Amount, square: Scalar) -> tuple[Mark, ...]:
    (name,) = events.unknown(asked.formula or Reference(subject.only()), subject)
    decibels = 10 * math.log10(power) if (power := number(square)) else None
    return tuple(replace(mark, signal="gain") for mark in events.point(name, label, at, decibels))
