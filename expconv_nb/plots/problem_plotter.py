"""The scenes of a solved problem."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import sympy

from expconv_nb import exact
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Rational
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.transcript import Statement
from expconv_nb.notation.tree import Reference, walk
from expconv_nb.numeric.integrals import Integral
from expconv_nb.plots import handles, styled_text
from expconv_nb.plots.handles import RealHandle
from expconv_nb.plots.plotter import Plotter, Reread, Spans
from expconv_nb.plots.scene import Focus, Scene, Unknown
from expconv_nb.plots.spectrum import Spectrum, number
from expconv_nb.plots.systems import systems
from expconv_nb.plots.timing import Timing
from expconv_nb.plots.views import OF_THE_TRANSFER, Sampler, Views, has_conditions
from expconv_nb.signals.periodic import Periodic
from expconv_nb.solver.problem import Problem
from expconv_nb.solver.solution import Solved


class ProblemPlotter(Plotter):
    def __init__(self, solved: Solved, style: Style, names: Sequence[str], reread: Reread) -> None:
        """`names` are the unknowns to show."""
        super().__init__(style, _symbols(solved), reread)
        self.solved, self.names = solved, names

    @cached_property
    def handles(self) -> tuple[RealHandle, ...]:
        return () if self._is_bare else tuple(handles.real_handles(self.solved, self.typed))

    @property
    def _is_bare(self) -> bool:
        """Whether it is only a system, with neither an input nor conditions to draw."""
        return bool(self.solved.problem.unspecified) and not has_conditions(self.solved.problem)

    @cached_property
    def _particular(self) -> Solved:
        """The solution with zero for each free constant, and for an input that has no formula."""
        solved = handles.with_values(self.solved, self.handles, {})
        if name := solved.problem.unspecified:
            return replace(
                solved, forced=tuple(replace(f, signal=_without(name, f.signal)) for f in solved.forced)
            )
        return solved

    @cached_property
    def spectrum(self) -> Spectrum:
        solved = self.solved
        # The roots of one period are not the input's: |sin t| has nothing at the frequency 1.
        parts = (part.contribution for forced in solved.forced for part in forced.parts)
        augmented = (s.system.roots for p in parts if not isinstance(p.source, Periodic) for s in p.systems)
        return Spectrum.of(solved.problem.time.discrete, solved.roots, augmented, solved.seeded.roots)

    @cached_property
    def timings(self) -> dict[str, Timing]:
        responses, spectrum = self._particular.responses, self.spectrum
        totals = [response.total for response in responses.values()]
        # Only a recurrence's unknowns can differ in when their impulse responses start.
        names = self.names if spectrum.discrete else self.names[:1]
        # A condition at infinity leaves out the modes that grow.
        rates = [rate for rate in spectrum.rates() if rate.s.real <= 0 or not self.solved.problem.limits]
        return {
            "solution": Timing(totals, rates, _boundary(self.solved)),
            "kernel": Timing(
                [responses[n].impulse_response for n in names], spectrum.rates(with_input=False)
            ),
        }

    @property
    def focus(self) -> Focus:
        """The first view has the solution's marks; with no input, it has the gain's too."""
        firsts = {mark.signal: mark.unknown for mark in reversed(self.marks) if mark.unknown in self.names}
        if "total" in firsts or not firsts:
            return Focus()
        if "step" in firsts:
            return Focus(firsts["step"], "Step")
        return Focus(firsts["gain"], "" if self.solved.problem.unspecified else "Frequency")

    def result(self, values: Mapping[str, Rational]) -> Solved:
        return self.solved if self._is_bare else handles.with_values(self.solved, self.handles, values)

    def statements(self) -> list[styled_text.Label]:
        # The equation of H(s) = … has numbers for its parameters, which a slider would make untrue.
        typed = not any(is_transfer(s, self.solved.problem) for s in self.typed.transcript.statements)
        roles = {"equation": typed, "input": True, "parameter": True, "condition": not self.handles}
        return list(self._statements(*(role for role, shown in roles.items() if shown)))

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


def is_transfer(statement: Statement, problem: Problem) -> bool:
    """Whether it is H(s) = …, from which the problem's equation was derived."""
    named = (node.name for node in walk(statement.tree) if isinstance(node, Reference))
    return statement.role == "input" and next(named, None) not in problem.inputs


def _without(name: str, signal: ModeSum) -> ModeSum:
    """The signal with zero for the input of this name."""
    parts = (
        replace(part, source=part.source.replace(sympy.Function(name), lambda _: sympy.S.Zero).doit())
        if isinstance(part, Integral) and part.unspecified
        else part
        for part in signal.extras
    )
    return replace(signal, extras=tuple(filter(None, parts)))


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
    # A first-order solution that a condition brings to 0, as a loan's is, has no meaning after that.
    endings = [c for c in solved.problem.spent if not c.value and solved.operator.order == 1]
    conditions = [*solved.timeline.conditions, *endings]
    last = max((number(s.point or 0).real for c in conditions for s in c.terms), default=-np.inf)
    seeds = max(len(solved.timeline.conditions), solved.seeded.order) if solved.problem.time.discrete else 0
    return last if last > number(solved.timeline.start).real + seeds else None
