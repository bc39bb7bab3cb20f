"""The outcome of marking one answer."""

from __future__ import annotations

import re
from dataclasses import dataclass

from expconv_nb.display.notes import escaped
from expconv_nb.errors import EquationError


class WrongAnswer(EquationError, AssertionError):
    """What `require` raises: a failed assertion to a grader, and a message with no traceback to a student."""


@dataclass(frozen=True, repr=False)
class Verdict:
    """Whether an answer is right, with feedback. One that is not `readable` is not right either.

    >>> from expconv_nb import solve_ode
    >>> verdict = solve_ode("y' + y = 0, y(0) = 2").check("3e^(-t)")
    >>> verdict.correct, bool(verdict)
    (False, False)
    >>> verdict.messages
    ('The answer satisfies the equation, but not the condition y(0) = 2.',)
    """

    correct: bool
    messages: tuple[str, ...] = ()
    readable: bool = True

    def __bool__(self) -> bool:
        return self.correct

    def require(self) -> None:
        """Raise an error unless the answer is right, so that nbgrader or Otter gives it no marks."""
        if not self.correct:
            raise WrongAnswer(repr(self))

    @property
    def _heading(self) -> str:
        return "Correct." if self.correct else "Not correct." if self.readable else "Could not be read."

    def __repr__(self) -> str:
        return "\n".join([self._heading, *self.messages])

    def _repr_markdown_(self) -> str:
        return "\n\n".join([f"**{self._heading}**", *map(_markdown, self.messages)])


def _markdown(message: str) -> str:
    """A message in Markdown. Its lines before the last quote the answer, with carets in columns.

    They are fenced, since a PDF export drops <pre>. The last line is prose, which can wrap.
    """
    excerpt, _, sentence = message.rpartition("\n")
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", excerpt))])
    return f"{fence}text\n{excerpt}\n{fence}\n\n" * bool(excerpt) + escaped(sentence)
