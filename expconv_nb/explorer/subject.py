"""What an explorer shows: a result as its parameters move, and the time range that is held meanwhile."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.explorer import tracks
from expconv_nb.notation.transcript import Parameter
from expconv_nb.plots.spectrum import number
from expconv_nb.plots.studies import Focus, Study

_FURTHEST_ZOOM = 2.0**30
_BLURRED = 50  # times the range that suits a solution


class Subject:
    def __init__(self, study: Study, until: float | None) -> None:
        self._typed = self.study = study
        self._until, self._zoom = until, 1.0
        self._spans = study.spans(until)
        self.scene = study.scene(self._spans)

    def parameter_tracks(self) -> list[tracks.Track]:
        """A parameter that follows from others has no slider, unless it was given a range."""
        free = (p for p in self._typed.parameters if p.bounds or not p.derived)
        return [self._track(p) for p in free if exact.is_real(p.value) and not exact.symbols(p.value)]

    def _track(self, parameter: Parameter) -> tracks.Track:
        bounds = parameter.bounds and (number(parameter.bounds[0]).real, number(parameter.bounds[1]).real)
        track = tracks.for_parameter(parameter.name, number(parameter.value).real, bounds)
        if isinstance(parameter.value, int):
            try:
                self._typed.reread({parameter.name: parameter.value + Fraction(1, 7)})
            except EquationError:  # it counts something, as an order or a sequence's delay does
                return tracks.whole(track)
        return track

    def solve(self, parameters: Mapping[str, Fraction], focus: Focus) -> None:
        """Solve again, and draft what the reader has open.

        The axes hold still, unless they end at a boundary or would show only a blur.
        """
        study = self._typed.reread(parameters) if parameters else self._typed
        wanted = self._wanted(study)
        blurred = self._spans["solution"] > _BLURRED * wanted["solution"]
        spans = wanted if blurred or study.timings["solution"].boundary is not None else self._spans
        self.scene = replace(study.scene(spans, only=focus), draft=True)
        self.study, self._spans = study, spans

    def stretch(self, factor: float) -> None:
        if 1 / _FURTHEST_ZOOM <= self._zoom * factor <= _FURTHEST_ZOOM:
            self._resample({key: factor * span for key, span in self._spans.items()})
            self._zoom *= factor

    def refit(self) -> None:
        """Finish a draft, with a new time range if the one held has become too short, or much too long."""
        wanted = self._wanted(self.study)
        if any(not 0.4 < wanted[key] / span < 1.05 for key, span in self._spans.items()):
            self._resample(wanted)
        elif self.scene.draft:
            self._resample(self._spans)

    def _wanted(self, study: Study) -> dict[str, float]:
        return {key: self._zoom * span for key, span in study.spans(self._until).items()}

    def _resample(self, spans: dict[str, float]) -> None:
        self.scene, self._spans = self.study.scene(spans), spans
