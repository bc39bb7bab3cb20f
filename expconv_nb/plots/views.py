"""The ways of looking at one unknown."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from expconv_nb.display.numbers import ONE
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.grammar.tree import Name, Reference, Sum
from expconv_nb.plots import traces
from expconv_nb.plots.freedoms import Dial, Family
from expconv_nb.plots.line_styles import MAIN, Pen, part_pen
from expconv_nb.plots.modes import Modes
from expconv_nb.plots.scene import Numbers, Spot, Trace, View
from expconv_nb.plots.spectrum import Spectrum, number
from expconv_nb.plots.styled_text import Label, Typesetter, plain
from expconv_nb.plots.time_axis import Axis
from expconv_nb.signals import calculus, stability
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.solution import Response

_PLENTY = 64  # points


@dataclass(frozen=True)
class Easel:
    """What the views along one time axis share."""

    spectrum: Spectrum
    style: Style
    axis: Axis
    width: int = 1  # the number of weights
    _known: dict[tuple[ModeSum, int], Numbers] = field(default_factory=dict)  # views share most signals

    def trace(self, family: Family, pen: Pen, label: Label, ahead: int = 0) -> Trace:
        def sample(curve: Curve) -> Numbers:
            if (curve.signal, ahead) not in self._known:
                points = self.axis.probes + ahead
                # A short list would be evaluated to the last digit, which is slow and can't be seen.
                padded = np.resize(points, max(len(points), _PLENTY))
                self._known[curve.signal, ahead] = curve(padded)[: len(points)]
            return self._known[curve.signal, ahead]

        return traces.sampled(family, pen, label, sample, self.width)

    def with_modes(self, family: Family, main: Trace, marks: Sequence[Spot] = ()) -> View:
        modes = Modes(family, self.spectrum, self.style, self.width)
        panels = traces.panels(main.label, [main, *modes.traces(self.axis.probes)], marks)
        return View("Modes", self.axis, panels, modes.formula(main.label))

    def of_curve(self, curve: Curve, label: Label) -> View:
        family = Family((curve,))
        return self.with_modes(family, self.trace(family, MAIN, label))


@dataclass(frozen=True)
class Views:
    response: Response
    dials: tuple[Dial, ...]
    easel: Easel

    @cached_property
    def reference(self) -> Reference:
        """y(t), y[n] or a_n, as the problem writes it."""
        return self.easel.style.label(self.response.name)

    @property
    def kernel_name(self) -> str:
        return self.easel.style.letter("h", "g")

    def label(self, **changes: Any) -> Label:
        """The reference, with any other name, order or argument."""
        return Typesetter(self.easel.style)(replace(self.reference, **changes))

    @cached_property
    def total(self) -> Family:
        response = self.response
        return Family(
            (response.total, *(response.curve(response.free_response(dial.vector)) for dial in self.dials))
        )

    @cached_property
    def main(self) -> Trace:
        return self.easel.trace(self.total, MAIN, self.label())

    @cached_property
    def modes(self) -> View:
        # With nothing but zeros in the zero-input system, the augmented one tells the story.
        idle = not self.response.zero_input.signal and not any(dial.is_constant for dial in self.dials)
        system = (
            "Augmented" if idle and self.response.solved.forced[self.response.index].systems else "Zero input"
        )
        return replace(self.easel.with_modes(self.total, self.main, list(self._marks())), system=system)

    def _marks(self) -> Iterator[Spot]:
        """The values that the conditions fix outright."""
        for condition in self.response.solved.fit.binding:
            (sample, weight), *others = condition.terms.items()
            if not others and weight == 1 and sample.name == self.response.name and not sample.order:
                form = traces.form(self.easel.width, 0, number(condition.value))
                for index, dial in enumerate(self.dials, 1):
                    if not dial.is_constant and dial.handle.subject.terms == condition.terms:  # type: ignore[union-attr]
                        form = form + traces.form(self.easel.width, index, number(dial.direction))
                yield Spot(number(sample.point or 0).real, form)

    def offered(
        self, unknowns: Sequence[Views], together: bool, kernels: Easel, only: str | None
    ) -> Iterator[View]:
        """The views that say something of this problem, or the opening ones and the one named `only`."""
        if together:
            others = (views.main for views in unknowns if views is not self)
            pens = [replace(trace, pen=part_pen(f"unknown-{i}", i)) for i, trace in enumerate(others)]
            yield replace(self.modes, name="All unknowns", panels=traces.panels((), [self.main, *pens]))
        yield self.modes
        response, step_name = self.response, self.easel.style.letter("s", "S")
        makers: dict[str, Callable[[], View | None]] = {
            "Zero input + state": self._by_cause,
            "Transient + steady": self._by_decay,
            "Impulse": lambda: self._from_rest(kernels, response.impulse_response, self.kernel_name),
            "Step": lambda: self._from_rest(kernels, response.step_response, step_name),
            "Input": self._input,
            "Phase plane": lambda: self._phase_plane(unknowns),
        }
        for name, make in makers.items():
            # A view may have no picture where the solution has: log t is an input with no value at 0.
            with suppress(EquationError):
                if only in (None, name) and (view := make()):
                    yield replace(view, name=name)

    def _split(self, parts: dict[str, Family]) -> View | None:
        if not all(parts.values()):
            return None
        pens = (part_pen(key, place) for place, key in enumerate(parts))
        others = [self.easel.trace(parts[pen.key], pen, plain(pen.key)) for pen in pens]
        return replace(self.modes, panels=traces.panels(self.main.label, [self.main, *others]))

    def _by_cause(self) -> View | None:
        zero_input, zero_state = self.response.by_cause
        free = Family((zero_input, *self.total.curves[1:]))
        return self._split({"zero input": free, "zero state": Family((zero_state,))})

    def _by_decay(self) -> View | None:
        """A mode that grows by itself is no steady state, so an unstable system has no such view."""
        if self.response.total.signal.integrals or self.response.solved.stability == "unstable":
            return None
        transient, steady = map(Family, zip(*map(_halves, self.total.curves), strict=True))
        return self._split({"transient": transient, "steady state": steady})

    def _from_rest(self, easel: Easel, curve: Curve, name: str) -> View:
        return replace(easel.of_curve(curve, self.label(name=name)), system="Impulse")

    def _input(self) -> View | None:
        if not (family := Family((self.response.input,))):
            return None
        named = next(iter(self.response.solved.problem.inputs), None)
        label = self.label(name=named) if named else plain("input")
        above = traces.panels(label, [self.easel.trace(family, Pen("input", "part-0"), label)])
        return replace(
            self.modes, panels=above + traces.panels(self.main.label, [self.main]), system="Augmented"
        )

    def _phase_plane(self, unknowns: Sequence[Views]) -> View | None:
        if self.response.solved.operator.order != 2 or len(unknowns) > 2:
            return None
        across, up = [views.main for views in unknowns] if len(unknowns) == 2 else [self.main, self._next()]
        if traces.is_complex([across, up]):
            return None
        panels = traces.panels(up.label, [replace(up, label=plain("trajectory"), impulses=())])
        return replace(self.modes, panels=panels, across=across)

    def _next(self) -> Trace:
        """The derivative, or the following sample."""
        if self.easel.spectrum.discrete:
            argument = Sum([(1, Name(self.easel.style.variable)), (1, ONE)])
            return self.easel.trace(self.total, MAIN, self.label(argument=argument), ahead=1)
        return self.easel.trace(self.total.map(calculus.derivative), MAIN, self.label(order=1))


def _halves(curve: Curve) -> tuple[Curve, Curve]:
    """The transient and the steady state. One that is all of the curve is that curve, already sampled."""
    transient, steady = stability.split_by_decay(curve.signal)
    return curve.of(transient) if steady else curve, curve.of(steady) if transient else curve
