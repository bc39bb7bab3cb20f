"""The specifications of a step response, by the definitions of MATLAB's stepinfo."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cmp_to_key

import sympy

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.notation.tree import Node, Reference
from expconv_nb.questions import events, searches, trials
from expconv_nb.questions.arithmetic import Trial
from expconv_nb.questions.formulas import Formulas
from expconv_nb.questions.outcomes import Caption, Mark, Outcome, number, stated
from expconv_nb.questions.reading import Question
from expconv_nb.questions.searches import Range
from expconv_nb.questions.subjects import Subject
from expconv_nb.questions.tracks import Track
from expconv_nb.signals.curves import Curve


@dataclass(frozen=True)
class _Move:
    """A signal that goes from `first` to `final`. Its track is turned over, if need be, so that it rises."""

    track: Track
    start: Scalar
    first: Scalar
    final: Scalar
    sign: int

    def beyond(self, share: Scalar) -> Track:
        """The track that is positive where the signal has come more than this share of its way."""
        return self.track.minus(self.sign * (self.first + share * (self.final - self.first)))


class _Response:
    def __init__(self, question: Question, subject: Subject, formulas: Formulas) -> None:
        self.node: Node = question.formula or Reference(subject.only())
        self.subject, self.formulas, self.style = subject, formulas, subject.style
        self.curve: Curve = formulas.curve(self.node)
        self.names = events.unknown(self.node, subject)
        if self.curve.past:
            raise EquationError("This signal is two-sided, so it is no step response.")

    def measured(
        self, measure: Callable[[_Move], trials.Found], count: int, needs_step: bool = True
    ) -> trials.Found:
        """What `measure` gives, then the two ends. All are None where the signal does not settle."""
        subject, curve = self.subject, self.curve
        if curve.causal or not self.names:
            first = 0 if curve.causal else curve.at(curve.start)
        elif (whole := subject.curve(self.names[0])).start != curve.start:
            first = whole.at(curve.start - 1)
        else:
            first = subject.before(self.names[0])

        def search(trial: Trial) -> trials.Found:
            track = subject.track(curve, trial)
            final = searches.limit(track)
            if final is None or isinstance(final, float):
                return (None,) * (count + 2)
            if not (sign := track.arithmetic.compare(final, first)) and needs_step:
                raise EquationError("This signal ends where it starts, so it makes no step to measure.")
            return (
                *measure(_Move(track if sign >= 0 else -track, curve.start, first, final, sign or 1)),
                first,
                final,
            )

        found, proviso = trials.agreed(search, trials.symbols_of(curve, subject))
        self.formulas.provisos.append(proviso)
        return found

    def unsettled(self, what: str) -> Outcome:
        return Outcome(None, (self.node, f" does not settle to a final value, so it has no {what}."))

    def marks(self, label: Caption, *times: Scalar | float | None) -> tuple[Mark, ...]:
        finite = [time for time in times if time is not None and not isinstance(time, float)]
        return tuple(
            mark
            for name in self.names
            for time in finite
            for mark in events.point(name, label, time, events.height(self.curve, time))
        )


def overshoot(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    def measure(move: _Move) -> trials.Found:
        top = searches.greatest(move.beyond(1), Range(move.start))
        assert not isinstance(top.value, float)
        return exact.divide(100 * move.sign * top.value, move.final - move.first), top.at

    response = _Response(question, subject, formulas)
    per_cent, at, *_ = response.measured(measure, 2)
    if per_cent is None:
        return response.unsettled("overshoot")
    if not per_cent:
        return Outcome(0, (response.node, " never passes its final value, so the overshoot is 0%."), unit="%")
    words = ("The overshoot is ", *stated(per_cent, subject.style), " per cent.")
    return Outcome(per_cent, words, at, response.marks(("overshoot ", per_cent, "%"), at), "%")


def peak_time(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    def measure(move: _Move) -> trials.Found:
        track, within = move.beyond(0), Range(move.start)
        return (
            searches.higher(searches.greatest(track, within), searches.greatest(-track, within), track).at,
        )

    response = _Response(question, subject, formulas)
    at, *_ = response.measured(measure, 1, needs_step=False)
    if at is None:
        return response.unsettled("peak time")
    if isinstance(at, float):
        return Outcome(
            None, (response.node, " only approaches its final value, so it has no peak."), math.inf
        )
    time = at - response.curve.start
    return Outcome(
        time,
        ("The peak time is ", *stated(time, subject.style), "."),
        marks=response.marks(("peak time ", time), at),
    )


def rise_time(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    def measure(move: _Move) -> trials.Found:
        shares = (Fraction(1, 10), Fraction(9, 10))
        return tuple(searches.first_time(move.beyond(share), {0, 1}, Range(move.start)) for share in shares)

    response = _Response(question, subject, formulas)
    early, late, *_ = response.measured(measure, 2)
    if early is None or late is None or isinstance(early, float) or isinstance(late, float):
        return response.unsettled("rise time")
    time = late - early
    if isinstance(time, exact.Symbolic) and not exact.is_approximate(time):  # ln 10 - ln(10/9) is 2 ln 3
        joined = exact.from_sympy(sympy.expand_log(exact.to_sympy(time)))
        time = min(time, joined, key=lambda form: len(exact.forms.spell(form)))
    words = ("The rise time, from 10% to 90%, is ", *stated(time, subject.style), ".")
    marks = (*response.marks(("10%",), early), *response.marks(("90%, rise time ", time), late))
    return Outcome(time, words, marks=marks)


def settling_time(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    per_cent = question.size or "2"
    share = Fraction(per_cent) / 100
    if not 0 < share < 1:
        raise EquationError("The band of a settling time lies between 0% and 100%.")

    def measure(move: _Move) -> trials.Found:
        outside = (move.beyond(1 + share), -move.beyond(1 - share))
        times = [searches.last_positive(track, move.start) for track in outside]
        return (max(times, key=cmp_to_key(move.track.arithmetic.compare)),)

    response = _Response(question, subject, formulas)
    at, first, final = response.measured(measure, 1)
    if at is None or isinstance(at, float):
        return response.unsettled("settling time")
    time, marks = at - response.curve.start, []
    if (level := number(final)) is not None and (base := number(first)) is not None:
        band = level - abs(level - base) * float(share), level + abs(level - base) * float(share)
        marks = [replace(m, band=band) for m in response.marks((f"{per_cent}% settling time ", time), at)]
    words = (f"The settling time, to within {per_cent}%, is ", *stated(time, subject.style), ".")
    return Outcome(time, words, marks=tuple(marks))
