"""A transfer function."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike, NDArray

from expconv_nb.display import transfers
from expconv_nb.display.answers import Answer
from expconv_nb.display.style import Style
from expconv_nb.display.transfers import Ends
from expconv_nb.results.conversions import as_points, bounded, roots_in_sympy
from expconv_nb.results.displayed import Displayed
from expconv_nb.signals import frequency
from expconv_nb.signals.transforms import Transform

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from expconv_nb.homework.marking.verdict import Verdict


@dataclass(frozen=True, eq=False, repr=False)
class Transfer(Displayed):
    """H(s) or H(z): the transform of an impulse response, in lowest terms.

    >>> from expconv_nb import solve_ode
    >>> h = solve_ode("y'' + 3y' + 2y = 4x' + 2x, x(t) = sin(t)").transfer
    >>> h
    H(s) = Y(s)/X(s) = (4s + 2)/((s + 1) (s + 2))
    >>> h.expr
    (4*s + 2)/((s + 1)*(s + 2))
    >>> h.poles, h.zeros
    ({-1: 1, -2: 1}, {-1/2: 1})
    >>> h.num.tolist(), h.den.tolist(), h.frequency_response(0)
    ([4.0, 2.0], [1.0, 3.0, 2.0], (1+0j))
    """

    _transform: Transform
    _style: Style
    _ends: Ends

    @cached_property
    def expr(self) -> Any:
        """The formula, in the SymPy symbol s or z."""
        return self._transform.expr()

    def _sympy_(self) -> Any:
        return self.expr

    @property
    @bounded
    def poles(self) -> dict[Any, int]:
        """Each pole, exactly, with its multiplicity."""
        return roots_in_sympy(self._transform.poles)

    @property
    @bounded
    def zeros(self) -> dict[Any, int]:
        """Each zero, exactly, with its multiplicity."""
        return roots_in_sympy(self._transform.zeros)

    @property
    def num(self) -> NDArray[Any]:
        """The numerator in floats, highest power first, as scipy.signal and python-control take it."""
        return self._transform.coefficients()[0]

    @property
    def den(self) -> NDArray[Any]:
        """The denominator in floats, highest power first."""
        return self._transform.coefficients()[1]

    @bounded
    def frequency_response(self, w: ArrayLike) -> Any:
        """The complex value at iω, or at e^(iω), for an angular frequency or each of an array."""
        values = frequency.response(self._transform, as_points(w))
        return values if values.ndim else values.item()

    @bounded
    def plot(self, ax: Axes | Sequence[Axes] | None = None) -> tuple[Axes, Axes]:
        """Draw the gain and the phase against frequency: on a pair of axes, on one and its twin, or anew."""
        from expconv_nb.plots import bode

        return bode.plot(self._transform, ax)

    def check(self, answer: object) -> Verdict:
        """Mark an answer for it: text in our notation, or a SymPy expression."""
        from expconv_nb.homework.marking import transforms

        given = repr(answer) if isinstance(answer, Transfer) else answer
        return transforms.mark({0: self._transform}, self._answer, given)

    @property
    def _answer(self) -> Answer:
        line = transfers.line(self._transform, self._ends, self._style)
        return Answer(self._style, (line,), remarks=self._ends.remarks)
