"""What makes a result's scenes. A problem and a convolution each have a kind of their own."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from expconv_nb import exact
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Rational
from expconv_nb.method import roots
from expconv_nb.notation.transcript import Parameter
from expconv_nb.notation.tree import Node
from expconv_nb.plots import sliders, styled_text, trial_values
from expconv_nb.plots.scene import Focus, RootMark, Scene, Unknown
from expconv_nb.plots.sliders import Slider
from expconv_nb.plots.spectrum import Place, Spectrum, number, roots_of
from expconv_nb.plots.timing import Timing
from expconv_nb.plots.views import Sampler
from expconv_nb.questions.outcomes import Mark
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Solved

_LONGEST = 18  # characters of a formula in a mark's label
Spans = Mapping[str, float]  # a length of time for each of a plotter's timings
Reread = Callable[
    [Mapping[str, Rational]], "Plotter"
]  # gives the plotter with other values for the parameters


class Plotter(ABC):
    """A result, with all that its pictures share whatever their time range."""

    still_view = ""  # the one that a matplotlib figure shows
    marks: tuple[Mark, ...] = ()  # of its answers; a plotter for other values has none

    def __init__(self, style: Style, symbols: frozenset[str], reread: Reread | None = None) -> None:
        self.typed, self.symbols, self._reread = style, symbols, reread
        self.trials: Mapping[str, Rational] = {}  # the values that stand in for symbols

    def reread(self, values: Mapping[str, Rational]) -> Plotter:
        """The plotter of the same text with other values for the parameters."""
        if not values or self._reread is None:
            return self
        plotter = self._reread(values)
        plotter.trials = self.trials
        return plotter

    def in_numbers(self) -> Plotter:
        """This plotter with a trial value for each parameter that has none, so that it can be drawn."""
        for values in trial_values.candidates(self.symbols, self.typed.time.discrete):
            with suppress(EquationError):
                if not (plotter := self.reread(values)).symbols:
                    plotter.trials = values or self.trials
                    return plotter
        raise roots.needs_values(self.symbols, "A plot")

    @cached_property
    def parameter_sliders(self) -> tuple[Slider, ...]:
        """A parameter that follows from others has none, unless it was given a range."""
        free = (p for p in self.typed.transcript.parameters if self._reread and (p.bounds or not p.derived))
        return tuple(self._slider(p) for p in free if exact.is_real(p.value) and not exact.symbols(p.value))

    def _slider(self, parameter: Parameter) -> Slider:
        name, value, whole = parameter.name, parameter.value, False
        if isinstance(value, int):
            try:
                self.reread({name: value + Fraction(1, 7)})
            except EquationError:
                whole = True
        bounds = [number(end).real for end in parameter.bounds or ()]
        kind: sliders.Kind = "trial" if name in self.trials else "parameter"
        return sliders.for_parameter(name, kind, number(value).real, bounds, whole)

    @property
    @abstractmethod
    def spectrum(self) -> Spectrum: ...

    @property
    @abstractmethod
    def timings(self) -> dict[str, Timing]: ...

    @cached_property
    def style(self) -> Style:
        return self.typed.rounded(self.spectrum.digits)

    def spans(self, until: float | None = None) -> dict[str, float]:
        """The lengths of time that suit it, or else the one that takes the solution to `until`."""
        if until is None:
            signals = {"solution": "total", "kernel": "step"}
            times = {
                key: [mark.time for mark in self.marks if mark.signal == signals[key]] for key in signals
            }
            return {key: timing.holding(times[key]) for key, timing in self.timings.items()}
        return dict.fromkeys(self.timings, self.timings["solution"].until(until))

    @abstractmethod
    def scene(self, spans: Spans, only: Focus | None = None, linear: bool = True) -> Scene:
        """What there is to draw, or `only` one view. Unless it is `linear`, its conditions can't move."""

    @property
    def focus(self) -> Focus:
        """What to open on, so that the marks are seen."""
        return Focus(view=self.still_view)

    def still(self, until: float | None) -> Scene:
        plotter = self.in_numbers()
        return plotter.scene(plotter.spans(until), plotter.focus, linear=False)

    @abstractmethod
    def result(self, values: Mapping[str, Rational]) -> Solved | Convolved | Curve:
        """What is plotted, with these values for its conditions and constants."""

    @abstractmethod
    def statements(self) -> list[styled_text.Label]:
        """What a page says of the problem. It leaves out what the sliders say."""

    def _statements(self, *roles: str) -> Iterator[styled_text.Label]:
        typeset = styled_text.Typesetter(self.style)
        slid = [slider.label + styled_text.plain(" ") for slider in self.parameter_sliders]
        for statement in self.typed.transcript.having(*roles):
            label = styled_text.joined(map(typeset, filter(None, [statement.tree, statement.clause])), ", ")
            if statement.role != "parameter" or not any(label[: len(head)] == head for head in slid):
                yield label

    def _sampler(self, spans: Spans, key: str = "solution", width: int = 1) -> Sampler:
        return Sampler(self.spectrum, self.style, self.timings[key].axis(spans[key]), width)

    def _worded(self, mark: Mark) -> Mark:
        text = ""
        for part in mark.label:
            if isinstance(part, Node):
                written = styled_text.spelled(styled_text.Typesetter(self.style)(part))
                part = written[:_LONGEST] + "…" * (len(written) > _LONGEST)
            elif not isinstance(part, str):
                value = part if isinstance(part, float) else number(part).real
                part = f"{value:{'.0f' if 1e3 <= abs(value) < 1e7 else '.4g'}}"
                if text.endswith("= ") and float(part) != value:
                    text = text.removesuffix("= ") + "≈ "
            text += part.replace("-", "−")
        return replace(mark, label=(text,))

    def _scene(self, spans: Spans, unknowns: Iterable[Unknown]) -> Scene:
        def mark(place: Place) -> RootMark:
            lines = (self.spectrum.line(place.root, power) for power in range(place.own + place.driven))
            re, im = place.value.real, place.value.imag
            return RootMark(re, im, place.own, place.driven, tuple(dict.fromkeys(lines)))

        return Scene(
            discrete=self.style.time.discrete,
            variable=styled_text.name(self.style.variable),
            imaginary=self.style.unit,
            spans=dict(spans),
            sliders=(),
            linear=True,
            unknowns=tuple(unknowns),
            roots=tuple(map(mark, self.spectrum.shown)),
            stability="",
            digits=self.spectrum.digits,
            trials=tuple((styled_text.name(n), number(self.typed.values[n]).real) for n in self.trials),
            callouts=tuple(dict.fromkeys(map(self._worded, self.marks))),
            focus=self.focus if self.marks else Focus(),
        )


class SignalPlotter(Plotter):
    def __init__(self, curve: Curve, style: Style) -> None:
        super().__init__(style, curve.symbols)
        self.curve = curve

    @cached_property
    def spectrum(self) -> Spectrum:
        signal = self.curve.signal
        groups = [self.curve.past, *signal.pieces.values(), *(part.kernel for part in signal.extras)]
        return Spectrum.of(signal.time.discrete, roots_of(block for group in groups for block in group))

    @cached_property
    def timings(self) -> dict[str, Timing]:
        return {"solution": Timing([self.curve], self.spectrum.rates())}

    def result(self, values: Mapping[str, Rational]) -> Curve:
        return self.curve

    def statements(self) -> list[styled_text.Label]:
        return []

    def scene(self, spans: Spans, only: Focus | None = None, linear: bool = True) -> Scene:
        view = self._sampler(spans).of_curve(self.curve, ())
        return self._scene(spans, [Unknown("", {}, (view.name,), (view,))])
