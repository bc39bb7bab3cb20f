"""The outcome of marking one answer."""

from __future__ import annotations

from dataclasses import dataclass

from expconv_nb.display.summary import escaped
from expconv_nb.errors import EquationError


class WrongAnswer(EquationError, AssertionError):
    """What `require` raises: a failed assertion to a grader, and a message with no traceback to a student."""


@dataclass(frozen=True, repr=False)
class Verdict:
    """Whether an answer is right, with feedback. An answer that cannot be read is a wrong one.

    >>> from expconv_nb import solve_ode
    >>> verdict = solve_ode("y' + y = 0, y(0) = 2").check("3e^(-t)")
    >>> verdict.correct, bool(verdict)
    (False, False)
    >>> verdict.messages
    ('The answer satisfies the equation, but not the condition y(0) = 2.',)
    """

    correct: bool
    messages: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.correct

    def require(self) -> None:
        """Raise an error unless the answer is right, so that nbgrader or Otter gives it no marks."""
        if not self.correct:
            raise WrongAnswer(repr(self))

    @property
    def _heading(self) -> str:
        return "Correct." if self.correct else "Not correct."

    def __repr__(self) -> str:
        return "\n".join([self._heading, *self.messages])

    def _repr_markdown_(self) -> str:
        # A message of several lines has carets under the answer, which must stay in their columns.
        remarks = (f"<pre>{escaped(m)}</pre>" if "\n" in m else escaped(m) for m in self.messages)
        return "\n\n".join([f"**{'✓' if self.correct else '✗'} {self._heading}**", *remarks])
