"""What the roots of an equation of order one or two say of it."""

from __future__ import annotations

from expconv_nb import exact
from expconv_nb.display.sentences import Sentence
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import roots, vandermonde
from expconv_nb.method.roots import Roots
from expconv_nb.method.time import CONTINUOUS
from expconv_nb.questions.formulas import Formulas
from expconv_nb.questions.outcomes import Outcome, stated
from expconv_nb.questions.reading import Question
from expconv_nb.questions.subjects import Subject
from expconv_nb.signals import shifts

_POSITIVE = "That holds for positive values of the symbols."


def damping_ratio(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    p = _polynomial(subject, question.kind, 2)
    if not (frequency := _frequency(p, formulas)):
        return _no_spring(question)
    ratio = exact.divide(p[1], 2 * frequency)
    return Outcome(ratio, ("The damping ratio is ", *stated(ratio, subject.style), "."))


def natural_frequency(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    if not (frequency := _frequency(_polynomial(subject, question.kind, 2), formulas)):
        return _no_spring(question)
    unit = "sample" if subject.style.time.discrete else "unit of time"
    return Outcome(
        frequency,
        ("The natural frequency is ", *stated(frequency, subject.style), f", in radians per {unit}."),
    )


def time_constant(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    p = _polynomial(subject, question.kind, 1, 2)
    found = [root for factor, _ in roots.roots_of(CONTINUOUS, p) for root in factor.roots]
    gaps = exact.signs(found[0].growth - found[-1].growth)
    if len(gaps) > 1:
        raise roots.needs_values(exact.symbols(*p), "Telling which mode is the slower")
    slowest = found[-1] if gaps == {-1} else found[0]
    if not slowest.growth or (not exact.symbols(slowest.growth) and exact.sign(slowest.growth) > 0):
        return Outcome(None, ("A mode does not decay, so there is no time constant.",))
    if len(p) > 2 and exact.symbols(*p):
        formulas.provisos.append(_POSITIVE.replace(".", " for which the solution's formula is real."))
    whose: Sentence = (
        (" of the envelope",) if slowest.frequency else (" of the slower mode",) * (len(found) - 1)
    )
    time = exact.divide(-1, slowest.growth)
    return Outcome(time, ("The time constant", *whose, " is ", *stated(time, subject.style), "."))


def _no_spring(question: Question) -> Outcome:
    return Outcome(None, (f"The product of the roots is not positive, so there is no {question.kind}.",))


def _frequency(p: Poly, formulas: Formulas) -> Scalar:
    """√(r₁r₂), or 0 where that product is not positive."""
    if 1 not in exact.signs(p[0]):
        return 0
    formulas.provisos.append(_POSITIVE * bool(exact.symbols(p[0])))
    return exact.either_sqrt(p[0])


def _polynomial(subject: Subject, kind: str, *orders: int) -> Poly:
    """The characteristic polynomial. A sequence has that of the rates ln r, for each sample."""
    time = subject.style.time
    own: Roots
    if subject.solved:
        own = subject.solved.roots
    else:
        signal = subject.curve(subject.only()).signal
        own = [(b.factor, len(b.weights)) for b in shifts.tail(signal, next(iter(signal.pieces), 0))]
        own = [(factor, count) for factor, count in own if (factor.poly, count) != ((-time.steady, 1), 1)]
    own = [(factor, count) for factor, count in own if not (time.discrete and factor.poly == poly.X)]
    p = vandermonde.polynomial(own)
    if len(p) - 1 not in orders or not exact.is_real(*p):
        wanted = " or ".join(("one", "two")[order - 1] for order in orders)
        raise EquationError(
            f"A {kind} belongs to a real equation of order {wanted}, and this has order {len(p) - 1}."
        )
    if not time.discrete:
        return p
    rates: list[Poly] = []
    for root, count in ((root, count) for factor, count in own for root in factor.roots):
        if exact.signs(root.growth) != {1} and kind != "time constant":
            raise EquationError(f"A negative root r has no real rate ln r, so there is no {kind}.")
        rate = exact.log(root.growth if exact.symbols(root.growth) else exact.absolute(root.growth))
        rates += [
            (rate * rate + root.frequency * root.frequency, -2 * rate, 1) if root.frequency else (-rate, 1)
        ] * count
    return poly.product(rates)
