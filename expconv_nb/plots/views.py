"""The ways of looking at one unknown."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from expconv_nb.display import transfers
from expconv_nb.display.numbers import ONE
from expconv_nb.display.style import Style
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Name, Reference, Sum
from expconv_nb.plots import periods, styled_text, traces
from expconv_nb.plots.handles import Family, RealHandle
from expconv_nb.plots.line_styles import MAIN, LineStyle, part_line
from expconv_nb.plots.modes import Modes
from expconv_nb.plots.scene import RESPONSES, Numbers, Reals, Spot, Trace, Transfer, View
from expconv_nb.plots.spectrum import Spectrum, number, values_of
from expconv_nb.plots.styled_text import Label, Typesetter, plain
from expconv_nb.plots.systems import as_array
from expconv_nb.plots.time_axis import Axis
from expconv_nb.signals import calculus, periodic, stability
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.problem import Problem
from expconv_nb.solver.solution import Response, Solved

_PLENTY = 64  # points
OF_THE_TRANSFER = (RESPONSES, "Impulse", "Step", "Frequency")  # the views that need it


@dataclass(frozen=True)
class Sampler:
    """What the views along one time axis share."""

    spectrum: Spectrum
    style: Style
    axis: Axis
    width: int = 1  # the number of weights
    _known: dict[tuple[ModeSum, int], Numbers] = field(default_factory=dict)  # views share most signals

    def trace(self, family: Family, line: LineStyle, label: Label, ahead: int = 0) -> Trace:
        def sample(curve: Curve) -> Numbers:
            if (curve.signal, ahead) not in self._known:
                points = self.axis.probes + ahead
                # A short list would be evaluated to the last digit, which is slow and can't be seen.
                padded = np.resize(points, max(len(points), _PLENTY))
                self._known[curve.signal, ahead] = periods.values(curve, padded)[: len(points)]
            return self._known[curve.signal, ahead]

        return traces.sampled(family, line, label, sample, self.width, self.axis.times[-1])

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
    handles: tuple[RealHandle, ...]
    sampler: Sampler

    @cached_property
    def reference(self) -> Reference:
        """The unknown as the problem writes it: y(t), y[n] or a_n."""
        return self.sampler.style.label(self.response.name)

    @cached_property
    def labels(self) -> dict[str, Label]:
        style, name, problem = self.sampler.style, self.response.name, self.response.solved.problem

        def label(**changes: Any) -> Label:
            return Typesetter(style)(replace(self.reference, **changes))

        kernel, named = style.letter("h", "w", "H"), next(iter(problem.inputs), None)
        following = Sum([(1, Name(style.variable)), (1, ONE)])
        silent = styled_text.name(problem.unspecified or "") + plain("=0")
        return {
            "total": label()
            + (plain("|") + styled_text.shifted(silent, "sub") if problem.unspecified else ()),
            "next": label(argument=following) if problem.time.discrete else label(order=1),
            "impulse": label(name=kernel),
            "step": label(name=style.letter("g", "a", "G")),
            "input": label(name=named) if named else plain("input"),
            "transfer": Typesetter(style)(transfers.label(transfers.Ends.of(self.response, style), style)),
            "letter": styled_text.name(name),
            "impulse_letter": styled_text.name(kernel),
            # In a system the input can reach an unknown's derivatives at once, so they are not the total's.
            "zero_input_letter": styled_text.name(f"{name}_zi" if problem.unknowns[1:] else name),
        }

    @cached_property
    def total(self) -> Family:
        response = self.response
        return Family(
            (
                response.total,
                *(response.curve(response.free_response(handle.vector)) for handle in self.handles),
            )
        )

    @cached_property
    def main(self) -> Trace:
        return self.sampler.trace(self.total, MAIN, self.labels["total"])

    @cached_property
    def modes(self) -> View:
        # With nothing but zeros in the zero-input system, the augmented one tells the story.
        idle = not self.response.zero_input.signal and not self.response.solved.fit.constants
        system = (
            "augmented" if idle and self.response.solved.forced[self.response.index].systems else "zero_input"
        )
        return replace(self.sampler.with_modes(self.total, self.main, list(self._marks())), system=system)

    def _marks(self) -> Iterator[Spot]:
        """The values that the conditions fix outright."""
        for condition in self.response.solved.fit.binding:
            (sample, weight), *others = condition.terms.items()
            if not others and weight == 1 and sample.name == self.response.name and not sample.order:
                form = traces.form(self.sampler.width, 0, number(condition.value))
                for index, handle in enumerate(self.handles, 1):
                    if handle.condition and handle.condition.terms == condition.terms:
                        form = form + traces.form(self.sampler.width, index, number(handle.direction))
                yield Spot(number(sample.point or 0).real, form)

    def offered(self, together: bool) -> tuple[str, ...]:
        """The views that say something of this problem, judged without making them."""
        solved = self.response.solved
        if solved.problem.unspecified:
            return (
                RESPONSES,
                "Impulse",
                "Step",
                "Frequency",
                *["Zero input"] * has_conditions(solved.problem),
            )
        forced = solved.forced[self.response.index].signal
        rest, repeating = periodic.apart(forced)
        # A mode that grows by itself is no steady state, so an unstable system has none.
        decays = {rate.s.real < 0 for rate in self.sampler.spectrum.rates()} | {False for _ in repeating}
        settles = len(decays) == 2 and not rest.extras and solved.stability != "unstable"
        planar = solved.operator.order == 2 and len(solved.responses) <= 2
        wanted = {
            "All unknowns": together,
            "Modes": True,
            "Zero input + state": bool(forced and solved.seeded.order),
            "Transient + steady": settles,
            "Impulse": True,
            "Step": True,
            "Frequency": True,
            "Input": _has_input(solved),
            "Phase plane": planar and all(r.total.signal.is_real for r in solved.responses.values()),
        }
        return tuple(name for name, shown in wanted.items() if shown)

    def view(self, name: str, unknowns: Sequence[Views], kernels: Sampler) -> View:
        """The browser draws the frequency response from `transfer`, so that view has only the modes."""
        response = self.response
        makers: dict[str, Callable[[], View]] = {
            RESPONSES: lambda: self._responses(kernels),
            "Zero input": lambda: self.modes,
            "All unknowns": lambda: self._together(unknowns),
            "Zero input + state": self._by_cause,
            "Transient + steady": self._by_decay,
            "Impulse": lambda: self._from_rest(kernels, response.impulse_response, "impulse"),
            "Step": lambda: self._from_rest(kernels, response.step_response, "step"),
            "Input": self._input,
            "Phase plane": lambda: self._phase_plane(unknowns),
        }
        return replace(makers[name](), name=name) if name in makers else self.modes

    @property
    def transfer(self) -> Transfer:
        kernels = self.response.kernels
        numerators = tuple(as_array([number(c) for c in kernel.system.numerator]) for kernel in kernels)
        transfer, delays = self.response.transfer, tuple(number(kernel.delay).real for kernel in kernels)
        zeros = values_of(transfer.zeros) if len(transfer.fractions) == 1 else ()
        return Transfer(numerators, delays, tuple(zeros), transfer)

    def _responses(self, kernels: Sampler) -> View:
        """The responses to an impulse and to a step; and to the conditions, unless they are given later."""
        response, labels = self.response, self.labels
        families = {
            "impulse": Family((response.impulse_response,)),
            "step": Family((response.step_response,)),
        }
        if (
            has_conditions(response.solved.problem)
            and number(response.total.start).real <= kernels.axis.times[0]
        ):
            families["total"] = self.total
        drawn = (kernels.trace(family, MAIN, labels[kind]) for kind, family in families.items())
        panels = tuple(panel for trace in drawn for panel in traces.panels(trace.label, [trace]))
        return replace(self._from_rest(kernels, response.impulse_response, "impulse"), panels=panels)

    def _together(self, unknowns: Sequence[Views]) -> View:
        others = (views.main for views in unknowns if views is not self)
        lined = [replace(trace, line=part_line(f"unknown-{i}", i)) for i, trace in enumerate(others)]
        return replace(self.modes, panels=traces.panels((), [self.main, *lined]))

    def _split(self, parts: dict[str, Family]) -> View:
        lines = (part_line(key, place) for place, key in enumerate(parts))
        others = [self.sampler.trace(parts[line.key], line, plain(line.key)) for line in lines]
        return replace(self.modes, panels=traces.panels(self.main.label, [self.main, *others]))

    def _by_cause(self) -> View:
        zero_input, zero_state = self.response.zero_input, self.response.zero_state
        free = Family((zero_input, *self.total.curves[1:]))
        return self._split({"zero input": free, "zero state": Family((zero_state,))})

    def _by_decay(self) -> View:
        transient, steady = map(Family, zip(*map(_halves, self.total.curves), strict=True))
        return self._split({"transient": transient, "steady state": steady})

    def _from_rest(self, sampler: Sampler, curve: Curve, kind: str) -> View:
        return replace(sampler.of_curve(curve, self.labels[kind]), system="impulse")

    def _input(self) -> View:
        label = self.labels["input"]
        trace = self.sampler.trace(Family((self.response.input,)), part_line("input", 0), label)
        panels = traces.panels(label, [trace]) + traces.panels(self.main.label, [self.main])
        return replace(self.modes, panels=panels, system="augmented")

    def _phase_plane(self, unknowns: Sequence[Views]) -> View:
        across, up = [views.main for views in unknowns] if len(unknowns) == 2 else [self.main, self._next()]
        panels = traces.panels(up.label, [replace(up, label=plain("trajectory"), impulses=())])
        return replace(self.modes, panels=panels, across=across, flow=_flow(self.response.solved))

    def _next(self) -> Trace:
        """The derivative, or the following sample."""
        if self.sampler.spectrum.discrete:
            return self.sampler.trace(self.total, MAIN, self.labels["next"], ahead=1)
        return self.sampler.trace(self.total.map(calculus.derivative), MAIN, self.labels["next"])


def has_conditions(problem: Problem) -> bool:
    return bool(problem.conditions or problem.limits)


def _has_input(solved: Solved) -> bool:
    return any(equation.forcing or equation.drive for equation in solved.problem.equations)


def _flow(solved: Solved) -> Reals | None:
    """The matrix A of x' = A x, or of x[n+1] = A x[n], where x is a point of the phase plane."""
    matrix = solved.operator.matrix
    if (
        _has_input(solved)
        or solved.problem.memories
        or solved.seeded.order != 2
        or sum(solved.operator.depths) != 2
    ):
        return None
    if len(matrix) == 1:
        low, middle, high = (number(c).real for c in matrix[0][0])
        return np.array([0, 1, -low / high, -middle / high])
    if solved.operator.depths != [1, 1]:
        return None
    still, moving = ([[number(poly.coefficient(p, k)).real for p in row] for row in matrix] for k in (0, 1))
    return np.asarray(-np.linalg.lstsq(moving, still)[0].ravel(), float)


def _halves(curve: Curve) -> tuple[Curve, Curve]:
    """The transient and the steady state. One that is all of the curve is that curve, already sampled."""
    rest = periodic.apart(curve.signal)[0]
    transient, steady = stability.split_by_decay(rest)
    steady += replace(curve.signal, pieces={}, impulses={})
    return curve.of(transient) if steady else curve, curve.of(steady) if transient else curve
