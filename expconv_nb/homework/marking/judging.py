"""Marks an answer: read it, compare it with the key mode by mode, and say what is wrong."""

from __future__ import annotations

from collections.abc import Callable

from expconv_nb import limits
from expconv_nb.display import answers as displays
from expconv_nb.display import solutions
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import balls
from expconv_nb.homework.marking import (
    closed_forms,
    feedback,
    generality,
    handed_in,
    pasted,
    rounding,
    weights,
)
from expconv_nb.homework.marking.answers import Answer
from expconv_nb.homework.marking.coefficient_tables import NEAR
from expconv_nb.homework.marking.comparison import Comparison, comparisons, precisions, working_bits
from expconv_nb.homework.marking.decimals import FEWEST_DIGITS
from expconv_nb.homework.marking.feedback import Diagnosis
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.verdict import Verdict
from expconv_nb.homework.marking.weights import Weights
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Solved


def mark_solution(
    solved: Solved, names: tuple[str, ...], style: Style, answer: object, particular: bool = False
) -> Verdict:
    def key() -> Key:
        whole = Key.of_solution(solved, names, style)
        return whole.for_any_solution() if particular else whole

    return _mark(key, answer, lambda: solutions.of_problem(solved, names, style))


def mark_convolution(convolved: Convolved, style: Style, answer: object) -> Verdict:
    ordering = Ordering(tuple(convolved.problem.ordering.assumed))
    key = Key((convolved.total,), style, ordering)
    return _mark(lambda: key, answer, lambda: solutions.of_convolution(convolved, style))


def mark_signal(curve: Curve, style: Style, answer: object) -> Verdict:
    return _mark(lambda: Key.of_signal(curve, style), answer, lambda: displays.Answer(style, ()))


def _mark(make_key: Callable[[], Key], given: object, display: Callable[[], displays.Answer]) -> Verdict:
    """Where an answer gives several forms, as in y = a = b, each must be right.

    A key may have to solve another problem, which can fail, so it is made in here too.
    """
    try:
        with limits.budget(limits.SOLVING_STEPS):
            key = make_key()
            given = pasted.formulas_only(given, display) if isinstance(given, str) else given
            forms, verdicts = handed_in.read(key, given), []
            for answer in (each for form in forms for each in form.windowed()):
                verdicts.append(_verdict(answer))
                if not verdicts[-1]:
                    return verdicts[-1]
    except EquationError as error:
        return Verdict(False, (str(error),), readable=False)
    except ArithmeticError:
        return Verdict(False, (feedback.NOT_FINITE,), readable=False)
    remarks = verdicts[0].messages
    return Verdict(
        True, (*remarks, *[feedback.PARTICULAR] * (forms[0].key.particular and not key.particular))
    )


def _verdict(answer: Answer) -> Verdict:
    left = weights.difference(answer.weights, answer.key.weights)
    for bits in precisions(answer.key, left):
        verdict = _judge(answer, left, bits)
        if not verdict or feedback.ROUNDED in verdict.messages:
            break
    return Verdict(False, (*verdict.messages, feedback.GAPS)) if not verdict and answer.has_gaps else verdict


def _judge(answer: Answer, left: Weights, bits: int) -> Verdict:
    """The verdict to this many bits, where `left` is the answer less the key."""
    key = answer.key
    if (hidden := closed_forms.as_modes(key, left, balls.context(working_bits(bits)))) is None:
        return Verdict(False, (feedback.no_closed_form(key),))
    wanted = weights.difference(weights.closed(key.weights), hidden)
    trials = comparisons(key, weights.closed(answer.weights), wanted, bits)
    if (failed := next((trial for trial in trials if trial.error), None)) is None:
        return _as_general(trials[0], answer)
    if answer.constants and not key.constants:
        return Verdict(False, (feedback.stray_names(key, answer.constants),))
    loose, digits = answer.loosened()
    if digits < FEWEST_DIGITS - 1:
        return Verdict(False, tuple(Diagnosis(failed, failed.tolerance).mistakes()))
    trials = comparisons(key, weights.closed(loose.weights), wanted, bits)
    if digits >= FEWEST_DIGITS and rounding.explains(trials):
        return _as_general(trials[0], answer, feedback.ROUNDED)
    return Verdict(False, tuple(Diagnosis(trials[0], NEAR).mistakes() or [feedback.BADLY_ROUNDED]))


def _as_general(trial: Comparison, answer: Answer, *remarks: str) -> Verdict:
    """The verdict on an answer that is a solution for all values of its constants."""
    if trial.key.particular or not trial.key.constants:
        return Verdict(True, remarks)
    typed, needed = len(answer.constants), len(trial.freedom)
    independent, unbounded = generality.reach(trial, answer.constants)
    if independent < needed:
        hints = Diagnosis(trial, trial.tolerance).missing_factor()
        return Verdict(False, (feedback.too_few_constants(typed, independent), *hints))
    if not unbounded:
        return Verdict(False, (feedback.BOUNDED_CONSTANTS,))
    spare = typed > len(trial.key.constants)
    return Verdict(True, (*remarks, *[feedback.SPARE_CONSTANTS] * spare))
