"""The methods that a working can follow."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Solved
from expconv_nb.steps import convolutions, problems
from expconv_nb.steps.document import Steps


class Method(NamedTuple):
    of_problem: Callable[[Solved, tuple[str, ...], Style], Steps]
    of_convolution: Callable[[Convolved, Style], Steps]


_PAPERS = Method(problems.of_problem, convolutions.of_convolution)
_BY_NAME: dict[str, Method] = {}


def method(by: object) -> Method:
    """The method of this name; or, for None, the paper's."""
    if by is None:
        return _PAPERS
    if not isinstance(by, str) or by not in _BY_NAME:
        raise EquationError('The working goes by "transform" or "classical". With neither, it is by V·A = B.')
    return _BY_NAME[by]
