"""A question's text → its outcome."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from expconv_nb.display.sentences import OF_THE_STEP
from expconv_nb.notation import tree
from expconv_nb.questions import damping, eigenvalues, events, gains, reading, responses, stable_ranges
from expconv_nb.questions.formulas import Formulas, names_of
from expconv_nb.questions.outcomes import Outcome
from expconv_nb.questions.reading import Question
from expconv_nb.questions.subjects import Subject

Kind = Callable[[Question, Subject, Formulas], Outcome]

_OF_A_FORMULA: dict[str, Kind] = {
    "": events.value,
    "limit": events.limit,
    "when": events.when,
    "max": events.extreme,
    "min": events.extreme,
}
_OF_A_STEP: dict[str, Kind] = {
    "overshoot": responses.overshoot,
    "peak time": responses.peak_time,
    "rise time": responses.rise_time,
    "settling time": responses.settling_time,
}
_OF_A_SYSTEM: dict[str, Kind] = {
    "damping ratio": damping.damping_ratio,
    "natural frequency": damping.natural_frequency,
    "time constant": damping.time_constant,
    "resonance": gains.resonance,
    "bandwidth": gains.bandwidth,
    "eigenvalues": eigenvalues.eigenvalues,
    "stability": stable_ranges.for_stability,
}
_KINDS = _OF_A_FORMULA | _OF_A_STEP | _OF_A_SYSTEM


def read(text: object, subject: Subject) -> Question:
    return reading.read(text, lambda: names_of(subject))


def answer(question: Question, subject: Subject) -> Outcome:
    """A general solution has no step of its own to measure, so there the step response is meant."""
    subject.effort.spent = 0
    if question.kind in _OF_A_STEP and subject.solved and subject.solved.fit.constants:
        subject = subject.stepped()
    formulas = Formulas(subject, question.text)
    outcome = _KINDS[question.kind](question, subject, formulas)
    of_signal = question.kind not in _OF_A_SYSTEM and (
        question.kind or tree.find(question.formula, tree.Reference)
    )
    if subject.is_step_response and of_signal:
        first, *rest = outcome.sentence
        first = first[0].lower() + first[1:] if isinstance(first, str) else first
        marks = tuple(replace(mark, signal="step") for mark in outcome.marks)
        outcome = replace(outcome, sentence=(OF_THE_STEP, first, *rest), marks=marks)
        if subject.solved and any(condition.value != 0 for condition in subject.solved.problem.conditions):
            outcome = outcome.remarked("That starts from rest, and sets the given values aside.")
            if source := subject.solved.problem.unspecified:
                at = ("[{}]" if subject.style.time.discrete else "({})").format(subject.style.variable)
                outcome = outcome.remarked(f"To count them, give the input, as in {source}{at} = 1 or 0.")
    for remark in dict.fromkeys(filter(None, formulas.provisos)):
        outcome = outcome.remarked(remark)
    return outcome
