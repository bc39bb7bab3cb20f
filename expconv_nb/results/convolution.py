"""The result of a convolution."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from expconv_nb import pipeline
from expconv_nb.display import solutions
from expconv_nb.display.answers import Answer
from expconv_nb.display.style import Style
from expconv_nb.plots.convolution_plotter import ConvolutionPlotter
from expconv_nb.plots.plotter import Plotter
from expconv_nb.results.conversions import bounded, relation, roots_in_sympy
from expconv_nb.results.signal import Signal, unwrapped
from expconv_nb.results.system import System, named_systems
from expconv_nb.solver.convolved import Convolved

if TYPE_CHECKING:  # these load matplotlib and the widget libraries, so they wait until they are used
    from expconv_nb.homework.marking.verdict import Verdict
    from expconv_nb.steps import Steps


class Worked(Signal):
    """A signal, with the roots and the systems behind it."""

    _convolved: Convolved

    def __init__(self, convolved: Convolved, style: Style) -> None:
        self.__dict__.update(_convolved=convolved, _curve=convolved.total, _style=style)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._convolved, self._style)

    def _like(self, data: Convolved, style: Style) -> Signal:
        return type(self)(data, style)

    @property
    @bounded
    def roots(self) -> dict[Any, int]:
        """The roots of all its modes, with their multiplicities."""
        return roots_in_sympy(self._convolved.roots)

    @property
    @bounded
    def assumptions(self) -> tuple[Any, ...]:
        """What a formula with symbols takes for granted, as SymPy relations."""
        return tuple(map(relation, self._convolved.assumptions))

    @property
    @bounded
    def vandermonde(self) -> dict[str, System]:
        """The systems that were solved, one for each delay, such as "convolution" and "convolution_2"."""
        return named_systems(self._convolved.systems, self._style)


class Convolution(Worked):
    """What `convolve` returns."""

    def _plotter(self) -> Plotter:
        return ConvolutionPlotter(self._convolved, self._style, lambda values: self._with(values)._plotter())

    def _with(self, parameters: Mapping[str, object]) -> Convolution:
        source = pipeline.with_parameters(self._style.transcript.source, parameters)
        return Convolution(*pipeline.convolve(source, self._style.time.discrete))

    @property
    def _answer(self) -> Answer:
        return solutions.of_convolution(self._convolved, self._style)

    @bounded
    def steps(self) -> Steps:
        """The worked derivation, to display. Its `str` is Markdown."""
        from expconv_nb import steps

        return steps.of_convolution(self._convolved, self._style)

    def check(self, answer: object) -> Verdict:
        """Mark an answer: text in our notation, or a SymPy expression."""
        from expconv_nb.homework.marking import judging

        return judging.mark_convolution(self._convolved, self._style, unwrapped(answer))
