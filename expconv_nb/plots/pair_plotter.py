"""The scene of a transform pair: the signal with its modes, and the region of convergence among the poles."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from expconv_nb.display import pairs
from expconv_nb.plots import styled_text
from expconv_nb.plots.convolution_plotter import ConvolutionPlotter
from expconv_nb.plots.plotter import Spans
from expconv_nb.plots.scene import Focus, Scene, Transfer, Unknown
from expconv_nb.plots.spectrum import Spectrum, number, values_of
from expconv_nb.plots.systems import systems
from expconv_nb.plots.timing import Timing
from expconv_nb.solver.pairs import Paired

_MOST_ZEROS = 60  # beyond which they take too long to find


class PairPlotter(ConvolutionPlotter):
    convolved: Paired

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum.of(self.typed.time.discrete, self.convolved.poles)

    @cached_property
    def timings(self) -> dict[str, Timing]:
        rates = Spectrum.of(self.typed.time.discrete, self.convolved.roots).rates()
        return {"solution": Timing([self.convolved.total], rates)}

    def statements(self) -> list[styled_text.Label]:
        return [*self._statements("signal", "input", "parameter")]

    def scene(self, spans: Spans, only: Focus | None = None, linear: bool = True) -> Scene:
        pair, whole = self.convolved, self.convolved.fractions[0]
        label = styled_text.Typesetter(self.style)(pairs.labels(pair, self.style)[0])
        view = self._sampler(spans).of_curve(pair.total, label)
        sizes = [
            len(fraction.numerator)
            for each in pair.fractions.values()
            for fraction in each.fractions.values()
        ]
        zeros = values_of(whole.zeros) if len(sizes) == 1 and sizes[0] <= _MOST_ZEROS else []
        matrices = systems(pair.systems, (), self.spectrum)
        unknown = Unknown(
            "", {"total": label}, (view.name,), (view,), matrices, Transfer((), (), (*zeros,), whole)
        )
        low, high = (number(edges[0]).real if edges else None for edges in pair.edges)
        return replace(self._scene(spans, [unknown]), region=(low, high))
