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
from expconv_nb.method import roots
from expconv_nb.notation.grammar.tree import Sum
from expconv_nb.notation.transcript import Parameter
from expconv_nb.plots import freedoms, root_marks, styled_text, traces
from expconv_nb.plots.freedoms import Family
from expconv_nb.plots.line_styles import MAIN, part_pen
from expconv_nb.plots.live_matrices import systems
from expconv_nb.plots.scene import Freedom, Scene, System, Unknown, View
from expconv_nb.plots.spectrum import Spectrum, number
from expconv_nb.plots.timing import Timing
from expconv_nb.plots.views import Easel, Views
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Solved

Spans = Mapping[str, float]  # a length of time for each of a study's timings
Reread = Callable[[Mapping[str, Fraction]], "Study"]  # gives the study with other values for the parameters


class Focus(NamedTuple):
    """The names of what a reader has open. An empty one means the default."""

    view: str = ""
    system: str = ""


def _require_numbers(symbols: Iterable[str]) -> None:
    if names := set(symbols):
        raise roots.needs_values(names, "A plot")


class Study(ABC):
    """A result, with all that its pictures share whatever their time range."""

    parameters: Sequence[Parameter] = ()
    reread: Reread

    def __init__(self, spectrum: Spectrum, style: Style, timings: dict[str, Timing]) -> None:
        self.spectrum, self.timings = spectrum, timings
        self.typed, self.style = style, style.rounded(spectrum.digits)

    def spans(self, until: float | None = None) -> dict[str, float]:
        """The lengths of time that suit it, or else the one that takes the solution to `until`."""
        if until is None:
            return {key: timing.natural for key, timing in self.timings.items()}
        return dict.fromkeys(self.timings, self.timings["solution"].until(until))

    @abstractmethod
    def scene(self, spans: Spans, only: Focus | None = None, brief: bool = False) -> Scene:
        """With `only`, it needs just that system, and that view besides the first.

        With `brief`, it has no systems and no sliders for conditions, which a still picture can't show.
        """

    def still(self, until: float | None) -> Scene:
        return self.scene(self.spans(until), Focus(), brief=True)

    @abstractmethod
    def result(self, values: Mapping[str, Fraction]) -> Solved | Convolved | Curve:
        """What is studied, with these values for its freedoms."""

    @abstractmethod
    def statements(self) -> list[styled_text.Label]:
        """What a page says of the problem. It leaves out the conditions that have sliders."""

    def _easel(self, spans: Spans, key: str = "solution", width: int = 1) -> Easel:
        return Easel(self.spectrum, self.style, self.timings[key].axis(spans[key]), width)

    def _scene(
        self, unknowns: Iterable[Unknown], found: tuple[Freedom, ...] = (), stability: str = ""
    ) -> Scene:
        style = self.style
        return Scene(
            discrete=style.time.discrete,
            variable=styled_text.name(style.variable),
            imaginary=style.unit,
            freedoms=found,
            unknowns=tuple(unknowns),
            roots=root_marks.marks(self.spectrum, style),
            stability=stability,
            # Under a slider the note should come up while the roots are still on their way.
            note=root_marks.note(self.spectrum, style, close=0.65 if self.parameters else 0.1),
            digits=self.spectrum.digits,
        )


class SignalStudy(Study):
    def __init__(self, curve: Curve, style: Style) -> None:
        signal = curve.signal
        _require_numbers(signal.symbols | exact.symbols(curve.start))
        groups = [*signal.pieces.values(), *(part.kernel for part in signal.integrals)]
        blocks = sorted((block for group in groups for block in group), key=lambda block: len(block.weights))
        spectrum = Spectrum.of(signal.time.discrete, [(block.factor, len(block.weights)) for block in blocks])
        super().__init__(spectrum, style, {"solution": Timing([curve], spectrum.rates())})
        self.curve = curve

    def result(self, values: Mapping[str, Fraction]) -> Curve:
        return self.curve

    def statements(self) -> list[styled_text.Label]:
        return []

    def scene(self, spans: Spans, only: Focus | None = None, brief: bool = False) -> Scene:
        view = self._easel(spans).of_curve(self.curve, ())
        return self._scene([Unknown("", (), (view,), ())])


class ConvolutionStudy(Study):
    def __init__(self, result: Convolved, style: Style, reread: Reread) -> None:
        _require_numbers(name for curve in (*result.inputs, result.total) for name in curve.signal.symbols)
        spectrum = Spectrum.of(style.time.discrete, result.roots)
        timing = Timing([result.total], spectrum.rates())
        super().__init__(spectrum, style, {"solution": timing})
        self.convolved, self.parameters, self.reread = result, style.transcript.parameters, reread

    def result(self, values: Mapping[str, Fraction]) -> Convolved:
        return self.convolved

    def statements(self) -> list[styled_text.Label]:
        transcript, typeset = self.style.transcript, styled_text.Typesetter(self.style)
        signals = (
            styled_text.wrapped(typeset(f.tree), isinstance(f.tree, Sum))
            for f in transcript.having("signal")
            for _ in range(f.copies)
        )
        return [
            styled_text.joined(signals, " ∗ "),
            *(typeset(statement.tree) for statement in transcript.having("input", "parameter")),
        ]

    def scene(self, spans: Spans, only: Focus | None = None, brief: bool = False) -> Scene:
        easel = self._easel(spans)
        modes = easel.of_curve(self.convolved.total, styled_text.plain("convolution"))
        signals = self._signals(modes, spans["solution"]) if not only or only.view == "Signals" else ()
        matrices = (
            () if brief else systems(self.convolved.systems, (), {}, easel, only.system if only else None)
        )
        return self._scene([Unknown("", (), (modes, *signals), matrices)])

    def _signals(self, modes: View, span: float) -> Iterator[View]:
        """The signals above their convolution, from wherever the first of them starts."""
        result, typeset = self.convolved, styled_text.Typesetter(self.style)
        start = min((curve.start for curve in (*result.inputs, result.total)), key=lambda at: number(at).real)
        total, *inputs = curves = [replace(curve, start=start) for curve in (result.total, *result.inputs)]
        timing = Timing(curves, self.spectrum.rates())
        easel = Easel(self.spectrum, self.style, timing.axis(span + number(result.total.start - start).real))
        with suppress(EquationError):  # a signal such as log t has no value at the start
            above = [
                easel.trace(Family((curve,)), part_pen(f"signal-{place}", place), typeset(formula.tree))
                for place, (curve, formula) in enumerate(
                    zip(inputs, self.style.transcript.having("signal"), strict=True)
                )
            ]
            below = easel.trace(Family((total,)), MAIN, modes.formula.subject)
            panels = traces.panels(styled_text.plain("signals"), above) + traces.panels(below.label, [below])
            yield replace(modes, name="Signals", axis=easel.axis, panels=panels)


class ProblemStudy(Study):
    def __init__(self, solved: Solved, style: Style, names: Sequence[str], reread: Reread) -> None:
        """`names` are the unknowns to show."""
        _require_numbers(_symbols(solved))
        self.solved, self.parameters, self.reread = solved, style.transcript.parameters, reread
        self.names, self.typed = names, style
        particular = freedoms.turned(solved, self.dials, {}) if solved.fit.constants else solved
        self.responses = list(particular.responses.values())
        augmented = (part.system.roots for forced in solved.forced for part in forced.systems)
        spectrum = Spectrum.of(
            solved.problem.time.discrete, solved.roots, augmented, solved.seeded.roots, bool(self.parameters)
        )
        timings = {
            "solution": Timing([r.total for r in self.responses], spectrum.rates(), _boundary(solved)),
            "kernel": Timing([r.impulse_response for r in self.responses], spectrum.rates(with_input=False)),
        }
        super().__init__(spectrum, style, timings)

    @cached_property
    def dials(self) -> tuple[freedoms.Dial, ...]:
        return freedoms.dials(self.solved, self.typed)

    def result(self, values: Mapping[str, Fraction]) -> Solved:
        return freedoms.turned(self.solved, self.dials, values)

    def statements(self) -> list[styled_text.Label]:
        kept = [s for s in self.style.transcript.statements if s.role != "condition" or not self.dials]
        typeset = styled_text.Typesetter(self.style)
        return [styled_text.joined(map(typeset, filter(None, [s.tree, s.clause])), ", ") for s in kept]

    def scene(self, spans: Spans, only: Focus | None = None, brief: bool = False) -> Scene:
        # A still picture has no sliders, but must give the free constants some value.
        dials = self.dials if self.solved.fit.constants or not brief else ()
        width = 1 + len(dials)
        easel = self._easel(spans, width=width)
        everyone = [Views(response, dials, easel) for response in self.responses]
        kernels = self._easel(spans, "kernel", width)
        unknowns = []
        for name, views in zip(self.solved.problem.unknowns, everyone, strict=True):
            if name in self.names:
                shown = tuple(
                    views.offered(everyone, len(self.names) > 1, kernels, only.view if only else None)
                )
                system = (only.system or shown[-1].system) if only else None
                unknowns.append(
                    Unknown(
                        name, styled_text.name(name), shown, () if brief else self._systems(views, system)
                    )
                )
        found = freedoms.freedoms(dials, np.array([views.main.sizes(width) for views in everyone]))
        return self._scene(unknowns, found, "" if brief else self.solved.stability)

    def _systems(self, views: Views, only: str | None) -> tuple[System, ...]:
        name, discrete = views.response.name, self.spectrum.discrete
        changes = [dial.vector[views.response.index] for dial in self.dials]
        subjects = {
            "impulse": replace(views.reference, name=views.kernel_name, side="" if discrete else "+"),
            # In a system the input can reach an unknown's derivatives at once, so they are not the total's.
            "zero_input": replace(views.reference, name=f"{name}_zi" if self.responses[1:] else name),
        }
        return systems(views.response.systems, changes, subjects, views.easel, only)


def _symbols(solved: Solved) -> frozenset[str]:
    """The parameters that have no value. Free constants are not among them: they get sliders."""
    conditions = solved.timeline.conditions
    values = [solved.timeline.start, *(c for factor, _ in solved.roots for c in factor.poly)]
    values += [x for c in conditions for x in (c.value, *c.terms.values(), *(s.point or 0 for s in c.terms))]
    signals = [curve.signal for r in solved.responses.values() for curve in (r.total, r.impulse_response)]
    constants = {name for name, _ in solved.fit.constants}
    return exact.symbols(*values).union(*(s.symbols for s in signals)) - constants


def _boundary(solved: Solved) -> float | None:
    """The last point of the conditions, if they are not all at the start."""
    last = max(
        (number(s.point or 0).real for c in solved.timeline.conditions for s in c.terms), default=-np.inf
    )
    seeds = max(len(solved.timeline.conditions), solved.seeded.order) if solved.problem.time.discrete else 0
    return last if last > number(solved.timeline.start).real + seeds else None
