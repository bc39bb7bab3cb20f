"""From a result to its scene: a solved problem, a convolution, or a lone signal."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from expconv_nb import exact
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Rational
from expconv_nb.method import roots
from expconv_nb.notation.grammar.tree import Node, Sum
from expconv_nb.notation.transcript import Parameter
from expconv_nb.plots import handles, sliders, styled_text, traces, trial_values
from expconv_nb.plots.handles import Family, RealHandle
from expconv_nb.plots.line_styles import MAIN, part_line
from expconv_nb.plots.scene import RootMark, Scene, Unknown, View
from expconv_nb.plots.sliders import Slider
from expconv_nb.plots.spectrum import Place, Spectrum, number
from expconv_nb.plots.systems import systems
from expconv_nb.plots.timing import Timing
from expconv_nb.plots.views import OF_THE_TRANSFER, Sampler, Views
from expconv_nb.signals.curves import Curve
from expconv_nb.solver import convolved
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Solved

Spans = Mapping[str, float]  # a length of time for each of a study's timings
Reread = Callable[[Mapping[str, Rational]], "Study"]  # gives the study with other values for the parameters
_FLIP = "Flip and slide"


class Focus(NamedTuple):
    """The names of what a reader has open. An empty one means the first."""

    unknown: str = ""
    view: str = ""


class Study(ABC):
    """A result, with all that its pictures share whatever their time range."""

    still_view = ""  # the one that a matplotlib figure shows

    def __init__(self, style: Style, symbols: frozenset[str], reread: Reread | None = None) -> None:
        self.typed, self.symbols, self._reread = style, symbols, reread
        self.trials: Mapping[str, Rational] = {}  # the values that stand in for symbols

    def reread(self, values: Mapping[str, Rational]) -> Study:
        """With other values for the parameters."""
        if not values or self._reread is None:
            return self
        study = self._reread(values)
        study.trials = self.trials
        return study

    def in_numbers(self) -> Study:
        """With a trial value for each parameter that has none. Only such a study can be drawn."""
        for values in trial_values.candidates(self.symbols, self.typed.time.discrete):
            with suppress(EquationError):
                if not (study := self.reread(values)).symbols:
                    study.trials = values or self.trials
                    return study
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
            return {key: timing.natural for key, timing in self.timings.items()}
        return dict.fromkeys(self.timings, self.timings["solution"].until(until))

    @abstractmethod
    def scene(self, spans: Spans, only: Focus | None = None, linear: bool = True) -> Scene:
        """With `only`, it needs just that view. Unless it is `linear`, its conditions can't be moved."""

    def still(self, until: float | None) -> Scene:
        study = self.in_numbers()
        return study.scene(study.spans(until), Focus(view=self.still_view), linear=False)

    @abstractmethod
    def result(self, values: Mapping[str, Rational]) -> Solved | Convolved | Curve:
        """What is studied, with these values for its conditions and constants."""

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
        )


class SignalStudy(Study):
    def __init__(self, curve: Curve, style: Style) -> None:
        super().__init__(style, curve.signal.symbols | exact.symbols(curve.start))
        self.curve = curve

    @cached_property
    def spectrum(self) -> Spectrum:
        signal = self.curve.signal
        groups = [*signal.pieces.values(), *(part.kernel for part in signal.integrals)]
        blocks = sorted((block for group in groups for block in group), key=lambda block: len(block.weights))
        return Spectrum.of(signal.time.discrete, [(block.factor, len(block.weights)) for block in blocks])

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


class ConvolutionStudy(Study):
    still_view = "Modes"

    def __init__(self, result: Convolved, style: Style, reread: Reread) -> None:
        symbols = frozenset(name for curve in (*result.inputs, result.total) for name in curve.signal.symbols)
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
        if not all(curve.signal.is_real and not curve.past for curve in curves):
            return []
        first, *_, latest = sorted((curve.start for curve in curves), key=lambda at: number(at).real)
        curves = [replace(curve, start=first) for curve in curves]
        axis = Timing(curves, self.spectrum.rates()).axis(span + number(latest - first).real)
        sampler = Sampler(self.spectrum, self.style, axis)
        lines = {"held": part_line("held", 0), "flipped": part_line("flipped", 1), "total": MAIN}
        *above, below = (
            sampler.trace(Family((curve,)), line, labels[key])
            for curve, (key, line) in zip(curves, lines.items(), strict=True)
        )
        panels = traces.panels((), above) + traces.panels(below.label, [below])
        return [replace(modes, name=_FLIP, axis=axis, panels=panels)]


class ProblemStudy(Study):
    def __init__(self, solved: Solved, style: Style, names: Sequence[str], reread: Reread) -> None:
        """`names` are the unknowns to show."""
        super().__init__(style, _symbols(solved), reread)
        self.solved, self.names = solved, names

    @cached_property
    def handles(self) -> tuple[RealHandle, ...]:
        return tuple(handles.real_handles(self.solved, self.typed))

    @cached_property
    def _particular(self) -> Solved:
        """With zero for each free constant."""
        return self.result({})

    @cached_property
    def spectrum(self) -> Spectrum:
        solved = self.solved
        augmented = (part.system.roots for forced in solved.forced for part in forced.systems)
        return Spectrum.of(solved.problem.time.discrete, solved.roots, augmented, solved.seeded.roots)

    @cached_property
    def timings(self) -> dict[str, Timing]:
        responses, spectrum = self._particular.responses, self.spectrum
        totals = [response.total for response in responses.values()]
        # Only a recurrence's unknowns can differ in when their impulse responses start.
        names = self.names if spectrum.discrete else self.names[:1]
        return {
            "solution": Timing(totals, spectrum.rates(), _boundary(self.solved)),
            "kernel": Timing(
                [responses[n].impulse_response for n in names], spectrum.rates(with_input=False)
            ),
        }

    def result(self, values: Mapping[str, Rational]) -> Solved:
        return handles.with_values(self.solved, self.handles, values)

    def statements(self) -> list[styled_text.Label]:
        return list(self._statements("equation", "input", "parameter", *["condition"] * (not self.handles)))

    def scene(self, spans: Spans, only: Focus | None = None, linear: bool = True) -> Scene:
        linear = linear or bool(self.solved.fit.constants)  # which are zero until they are moved
        moving = self.handles if linear else ()
        sampler, kernels = (self._sampler(spans, key, 1 + len(moving)) for key in ("solution", "kernel"))
        everyone = [Views(response, moving, sampler) for response in self._particular.responses.values()]
        shown = [views for views in everyone if views.response.name in self.names]
        opened = next((views for views in shown if only and views.response.name == only.unknown), shown[0])
        unknowns = []
        for views in shown:
            offered = views.offered(together=len(shown) > 1)
            unknown = Unknown(views.response.name, views.labels, offered, bracket=views.reference.bracket)
            if only is None or views is opened:
                unknown = self._with_views(unknown, views, everyone, kernels, only)
            unknowns.append(unknown)
        sizes = np.array([views.main.sizes(sampler.width) for views in everyone])
        rate = 1.0 if self.spectrum.discrete else self.spectrum.typical_rate
        reaches = (
            handles.reaches(sizes) if linear else handles.guessed_reaches(self.handles, sizes.max(), rate)
        )
        found = tuple(h.slider(float(reach)) for h, reach in zip(self.handles, reaches, strict=True))
        scene = self._scene(spans, unknowns)
        return replace(scene, sliders=found, linear=linear or not found, stability=self.solved.stability)

    def _with_views(
        self, unknown: Unknown, views: Views, everyone: Sequence[Views], kernels: Sampler, only: Focus | None
    ) -> Unknown:
        wanted = unknown.offered
        if only:
            wanted = (only.view if only.view in wanted else wanted[0],)
        made, offered = {}, list(unknown.offered)
        for name in wanted:
            try:
                view = views.view(name, everyone, kernels)
                made[view.name] = view
            except EquationError:  # log t is an input with no value at 0, though the solution has one
                if only or name == offered[0]:
                    raise
                offered.remove(name)
        changes = [handle.vector[views.response.index] for handle in views.handles]
        matrices = systems(views.response.systems, changes, self.spectrum)
        needed = len(everyone) == 1 or any(name in OF_THE_TRANSFER for name in wanted)
        transfer = views.transfer if needed else None
        return replace(
            unknown, offered=tuple(offered), views=tuple(made.values()), systems=matrices, transfer=transfer
        )


def _symbols(solved: Solved) -> frozenset[str]:
    """The parameters that have no value. Free constants are not among them: they get sliders."""
    conditions = solved.timeline.conditions
    values = [solved.timeline.start, *(c for factor, _ in solved.roots for c in factor.poly)]
    values += [x for c in conditions for x in (c.value, *c.terms.values(), *(s.point or 0 for s in c.terms))]
    values += [c for e in solved.problem.equations for c in (*e.terms.values(), *e.drive.values())]
    values += [sample.delay for equation in solved.problem.equations for sample in equation.drive]
    signals = [response.total.signal for response in solved.responses.values()]
    constants = {name for name, _ in solved.fit.constants}
    return exact.symbols(*values).union(*(s.symbols for s in signals)) - constants


def _boundary(solved: Solved) -> float | None:
    """The last point of the conditions, if they are not all at the start."""
    last = max(
        (number(s.point or 0).real for c in solved.timeline.conditions for s in c.terms), default=-np.inf
    )
    seeds = max(len(solved.timeline.conditions), solved.seeded.order) if solved.problem.time.discrete else 0
    return last if last > number(solved.timeline.start).real + seeds else None
