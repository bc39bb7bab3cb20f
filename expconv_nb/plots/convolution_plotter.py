"""The scenes of a convolution: its modes, and one signal sliding over the other."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Rational
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Node, Sum
from expconv_nb.plots import styled_text, traces
from expconv_nb.plots.handles import Family
from expconv_nb.plots.line_styles import MAIN, part_line
from expconv_nb.plots.plotter import Plotter, Reread, Spans
from expconv_nb.plots.scene import Focus, Scene, Unknown, View
from expconv_nb.plots.spectrum import Spectrum, number
from expconv_nb.plots.systems import systems
from expconv_nb.plots.timing import Timing
from expconv_nb.plots.views import Sampler
from expconv_nb.solver import convolved
from expconv_nb.solver.convolved import Convolved

_FLIP = "Flip and slide"


class ConvolutionPlotter(Plotter):
    still_view = "Modes"

    def __init__(self, result: Convolved, style: Style, reread: Reread) -> None:
        symbols = frozenset(name for curve in (*result.inputs, result.total) for name in curve.symbols)
        super().__init__(style, symbols, reread)
        self.convolved = result

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum.of(self.typed.time.discrete, self.convolved.roots)

    @cached_property
    def timings(self) -> dict[str, Timing]:
        return {"solution": Timing([self.convolved.total], self.spectrum.rates())}

    def result(self, values: Mapping[str, Rational]) -> Convolved:
        return self.convolved

    @cached_property
    def _factors(self) -> list[Node]:
        return [
            signal.tree for signal in self.typed.transcript.having("signal") for _ in range(signal.copies)
        ]

    def _product(self, factors: list[Node]) -> styled_text.Label:
        typeset = styled_text.Typesetter(self.style)
        parts = (styled_text.wrapped(typeset(f), isinstance(f, Sum) and len(factors) > 1) for f in factors)
        return styled_text.joined(parts, " ∗ ")

    def statements(self) -> list[styled_text.Label]:
        return [self._product(self._factors), *self._statements("input", "parameter")]

    def scene(self, spans: Spans, only: Focus | None = None, linear: bool = True) -> Scene:
        labels = {
            "total": styled_text.plain("convolution"),
            "held": self._product(self._factors[:-1]),
            "flipped": self._product(self._factors[-1:]),
        }
        views = [self._sampler(spans).of_curve(self.convolved.total, labels["total"])]
        if self._factors[1:] and not (only and only.view == "Modes"):
            with suppress(EquationError):  # a signal such as log t has no value at the start
                views += self._flip_and_slide(views[0], labels, spans["solution"])
        slides = views[1:] or (self._factors[1:] and only and only.view == "Modes")
        offered = (_FLIP, "Modes") if slides else ("Modes",)
        matrices = systems(self.convolved.systems, (), self.spectrum)
        return self._scene(spans, [Unknown("", labels, offered, tuple(views), matrices)])

    def _flip_and_slide(self, modes: View, labels: dict[str, styled_text.Label], span: float) -> list[View]:
        """The last signal, the convolution of the others, and the result, on one axis that holds them all."""
        problem = self.convolved.problem
        *others, last = problem.operands
        others += [replace(last, copies=last.copies - 1)] * (last.copies > 1)
        held = convolved.convolve(replace(problem, operands=tuple(others))).total
        curves = [held, self.convolved.inputs[-1], self.convolved.total]
        if not all(c.signal.is_real and ModeSum(c.signal.time, {0: c.past}).is_real for c in curves):
            return []
        timing, starts = Timing(curves, self.spectrum.rates()), [number(curve.start).real for curve in curves]
        start, end = timing.start, self.timings["solution"].start + span + max(starts) - starts[-1]
        window = (start, end) if any(curve.past for curve in curves) else None
        if window:  # the flipped signal is needed at every difference of two times in it
            start, end = min(start, start - end), max(end, end - start)
        axis = timing.axis(end - start, start)
        sampler = Sampler(self.spectrum, self.style, axis)
        lines = {"held": part_line("held", 0), "flipped": part_line("flipped", 1), "total": MAIN}
        *above, below = (
            sampler.trace(Family((curve,)), line, labels[key])
            for curve, (key, line) in zip(curves, lines.items(), strict=True)
        )
        panels = traces.panels((), above) + traces.panels(below.label, [below])
        return [replace(modes, name=_FLIP, axis=axis, panels=panels, window=window)]
