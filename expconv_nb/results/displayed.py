"""How a result shows itself, in a terminal and in a notebook."""

from __future__ import annotations

from abc import ABC, abstractmethod

from expconv_nb.display.answers import Answer
from expconv_nb.results.conversions import bounded


class Displayed(ABC):
    """A result that is shown as its `_answer`: in text, in Markdown and in LaTeX."""

    @property
    @abstractmethod
    def _answer(self) -> Answer: ...

    @bounded
    def __repr__(self) -> str:
        return self._answer.text()

    @bounded
    def _repr_markdown_(self) -> str:
        return self._answer.markdown()

    @bounded
    def _repr_latex_(self) -> str:
        return self._answer.latex()
