"""The answer to a question."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from expconv_nb import exact
from expconv_nb.display import notes, sentences
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.questions.outcomes import Outcome
from expconv_nb.questions.reading import Question
from expconv_nb.results.conversions import bounded, in_sympy
from expconv_nb.signals.curves import Curve

if TYPE_CHECKING:
    from expconv_nb.homework.marking.verdict import Verdict
    from expconv_nb.results.signal import Signal


@dataclass(frozen=True, eq=False, repr=False)
class Finding:
    """What `find` returns. It displays as a sentence, and marks an answer.

    >>> from expconv_nb import solve_ode
    >>> f = solve_ode("T' = -(T - 20)/10, T(0) = 90").find("t when T = 30")
    >>> f
    T = 30 first at t = 10 log(7) ≈ 19.4591.
    >>> f.value, round(float(f), 2), f.check("19.5")
    (10*log(7), 19.46, Correct.)
    """

    _question: Question
    _outcome: Outcome
    _style: Style
    _signal: Callable[[Curve, Style], Signal]

    @cached_property
    @bounded
    def value(self) -> Any:
        """In SymPy: exact where there is a closed form, else a Float. None if there is no such thing.

        For a formula such as y', it is a `Signal`.
        """
        found = self._outcome.value
        return self._signal(found, self._style) if isinstance(found, Curve) else in_sympy(found)

    @cached_property
    @bounded
    def at(self) -> Any:
        """Where an extreme or a resonance is. It is infinity if that is only approached."""
        return in_sympy(self._outcome.at)

    @bounded
    def __float__(self) -> float:
        found = self._outcome.value
        if isinstance(found, float):
            return found
        if not isinstance(found, exact.Scalar) or exact.symbols(found) or not exact.is_real(found):
            raise EquationError(f"This is not one real number. {self._text}")
        return float(exact.approximate(found))

    def _sympy_(self) -> Any:
        return sympy.sympify(self.value)

    def check(self, answer: object) -> Verdict:
        """Mark an answer: text in our notation, a number, or a SymPy expression."""
        from expconv_nb.homework.marking import findings
        from expconv_nb.results.signal import unwrapped

        return findings.mark(self._question, self._outcome, self._style, unwrapped(answer))

    @property
    def _text(self) -> str:
        return sentences.text(self._outcome.sentence, self._style)

    @bounded
    def __repr__(self) -> str:
        return "\n".join([self._text, *notes.notes_text(self._style.transcript.notes)])

    @bounded
    def _repr_markdown_(self) -> str:
        sentence = sentences.markdown(self._outcome.sentence, self._style)
        return "\n\n".join([*notes.notes_markdown(self._style.transcript.notes), sentence])
