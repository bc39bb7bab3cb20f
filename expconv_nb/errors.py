"""The one exception that users meet."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

Span = tuple[int, int]
NOWHERE: Span = (0, 0)
OBJECT = "\ufffc"  # stands in a problem's text for each Python object in it

_EXCERPT_WIDTH = 90


class EquationError(ValueError):
    """Something in the problem that its author can mend. The message gives the place, cause and fix."""

    def __init__(self, message: str, span: Span = NOWHERE, text: str = "") -> None:
        super().__init__(message, span, text)
        self.message = message
        self.span = span
        self.text = text

    def __str__(self) -> str:
        if self.span == NOWHERE or not self.text or OBJECT in self.text[slice(*self.span)]:
            return self.message
        return f"{_excerpt(self.text, self.span)}\n{self.message}"

    def _render_traceback_(self) -> list[str]:
        """IPython shows these lines instead of a traceback, and still records an error."""
        return str(self).split("\n")


@contextmanager
def located(span: Span = NOWHERE, text: str = "", notes: Sequence[str] = ()) -> Iterator[None]:
    """Give a place to the errors raised inside that have none yet.

    Where the text was doubtful, the doubt may be the true cause, so the last of its `notes` is added.
    """
    try:
        yield
    except EquationError as error:
        error.span = span if error.span == NOWHERE else error.span
        error.text = error.text or text
        if notes:
            error.message += f" Note: {notes[-1]}"
            error.args = (error.message, error.span, error.text)
        raise


def _excerpt(text: str, span: Span) -> str:
    """The line that holds `span`, with carets under it."""
    start = min(span[0], len(text))
    first = max(text.rfind("\n", 0, start), text.rfind("\r", 0, start)) + 1
    last = start + len((text[start:].splitlines() or [""])[0])
    left = max(first, start - _EXCERPT_WIDTH // 2) if last - first > _EXCERPT_WIDTH else first
    right = min(last, left + _EXCERPT_WIDTH)
    end = min(span[1], right)
    before = "…" * (left > first) + _visible(text[left:start])
    marked = _visible(text[start:end])
    after = _visible(text[max(start, end) : right]) + "…" * (right < last)
    return f"{before}{marked}{after}\n{' ' * _width(before)}{'^' * max(1, _width(marked))}"


def _visible(text: str) -> str:
    """Control characters would move the carets, or restyle a terminal."""
    return "".join(c if c.isprintable() else " " * c.isspace() for c in text)


def _width(text: str) -> int:
    return sum(not unicodedata.combining(c) for c in text)
