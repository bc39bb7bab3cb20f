"""A family of signals taken apart: into the terms of its formula, and a curve for each mode.

A mode that several delays switch on is one curve, so a pulse is a pulse and not two large steps.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from expconv_nb.display import summary
from expconv_nb.display.numbers import ONE, product, raised, total
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import Impulse, ModeSum
from expconv_nb.notation.grammar.tree import Call, Name, Node, Sum
from expconv_nb.plots.handles import Family
from expconv_nb.plots.line_styles import MAIN, LineStyle, part_line
from expconv_nb.plots.scene import Formula, Numbers, Reals, Summand, Term, Trace
from expconv_nb.plots.spectrum import Spectrum, number
from expconv_nb.plots.styled_text import Label, Typesetter, name, plain
from expconv_nb.plots.traces import form

_INTEGRAL = part_line("integral", 0)


class _Wave(NamedTuple):
    """What one coefficient multiplies: τ^power times the root's exponential and its cos or sin."""

    root: Root
    power: int
    function: str
    delay: Scalar
    switched: bool  # whether it is zero before its delay


@dataclass(frozen=True)
class Modes:
    family: Family
    spectrum: Spectrum
    style: Style
    width: int

    @property
    def _start(self) -> Scalar:
        """Where the formula begins to hold."""
        return summary.shown(self.family.curves[0]).start

    @cached_property
    def _coefficients(self) -> tuple[dict[_Wave, Numbers], dict[Impulse, Numbers]]:
        waves: dict[tuple[object, ...], tuple[_Wave, Numbers]] = {}
        impulses: dict[Impulse, Numbers] = {}
        for index, curve in enumerate(self.family.curves):
            opening, rest = summary.shown(curve).written
            for wave, weight in [*_waves(opening, False), *_waves(rest, True)]:
                slot, value = (place := self.spectrum.find(wave.root)[0]).slot, place.value
                key = (wave.switched, number(wave.delay).real, slot, value.imag, wave.power, wave.function)
                earlier = waves[key][1] if key in waves else 0
                waves[key] = wave, earlier + form(self.width, index, number(weight))
            for impulse, weight in rest.impulses.items():
                impulses[impulse] = impulses.get(impulse, 0) + form(self.width, index, number(weight))
        ordered = sorted(impulses.items(), key=lambda item: (number(item[0][0]).real, item[0][1]))
        return dict(waves[key] for key in sorted(waves)), dict(ordered)

    def formula(self, subject: Label) -> Formula:
        waves, impulses = self._coefficients
        writer, typeset = self.style.writer, Typesetter(self.style)
        summands = []
        for wave, weights in waves.items():
            elapsed = writer.elapsed(wave.delay)
            step = Call("step", [elapsed]) if wave.switched else ONE
            node = self._tree(wave, elapsed, writer.wave(wave.function, wave.root, elapsed), step)
            summands.append(Summand(self._line(wave), weights, () if node == ONE else typeset(node)))
        for (instant, order), weights in impulses.items():
            line = self.spectrum.line(Root(0), 0) if self.spectrum.discrete else MAIN
            summands.append(Summand(line, weights, typeset(Call("delta", [writer.elapsed(instant)], order))))
        if integrals := self._integrals:
            summands.append(Summand(_INTEGRAL, None, typeset(total(writer.switched(integrals, self._start)))))
        domain = name(self.style.variable) + plain(" ≥ ") + typeset(self.style.numbers.tree(self._start))
        return Formula(subject, tuple(summands), domain)

    def traces(self, points: Reals) -> list[Trace]:
        waves, impulses = self._coefficients
        undefined = np.where(points < number(self._start).real, np.nan, 0)
        groups: dict[LineStyle, list[_Wave]] = {}
        for wave in waves:
            groups.setdefault(self._line(wave), []).append(wave)
        traces = []
        for line, group in groups.items():
            terms = [Term(waves[wave], self._samples(wave, points) + undefined) for wave in group]
            traces.append(Trace(line, self._label(group), _gathered(terms)))
        if impulses and self.spectrum.discrete:
            terms = [Term(weights, (points == at) + undefined) for (at, _), weights in impulses.items()]
            traces.append(Trace(self.spectrum.line(Root(0), 0), plain("impulses"), _gathered(terms)))
        if integrals := self._integrals:
            term = Term(form(self.width, 0), self.family.curves[0].of(integrals)(points))
            traces.append(Trace(_INTEGRAL, plain("convolution"), (term,)))
        return traces

    @property
    def _integrals(self) -> ModeSum:
        return ModeSum(self.style.time, integrals=self.family.curves[0].signal.integrals)

    def _line(self, wave: _Wave) -> LineStyle:
        return self.spectrum.line(wave.root, wave.power)

    def _tree(self, wave: _Wave, elapsed: Node, *factors: Node) -> Node:
        return product(
            [raised(elapsed, wave.power), self.style.writer.envelope(wave.root, elapsed), *factors]
        )

    def _label(self, group: list[_Wave]) -> Label:
        wave, variable = max(group, key=lambda wave: bool(wave.root.frequency)), Name(self.style.variable)
        angle = (
            Sum([self.style.numbers.signed(wave.root.frequency, variable), (1, Name("phi"))])
            if wave.root.frequency
            else None
        )
        node = self._tree(wave, variable, Call("cos", [angle]) if angle else ONE)
        if node == ONE:
            return plain("steps" if any(wave.switched for wave in group) else "constant")
        return Typesetter(self.style)(node)

    def _samples(self, wave: _Wave, points: Reals) -> Numbers:
        elapsed = points - number(wave.delay).real
        growth = value if (value := number(wave.root.growth)).imag else value.real
        with np.errstate(all="ignore"):
            envelope = growth**elapsed if self.spectrum.discrete else np.exp(growth * elapsed)
            turning = getattr(np, wave.function)(number(wave.root.frequency).real * elapsed)
            return np.where(wave.switched & (elapsed < 0), 0, elapsed**wave.power * envelope * turning)


def _waves(signal: ModeSum, switched: bool) -> Iterator[tuple[_Wave, Scalar]]:
    for delay, term in signal.terms():
        for function, weight in (("cos", term.cos), ("sin", term.sin)):
            if weight:
                yield _Wave(term.root, term.power, function, delay, switched), weight


def _gathered(terms: list[Term]) -> tuple[Term, ...]:
    """The terms that no slider moves are summed here, since there may be hundreds."""
    fixed = [term for term in terms if not term.form[1:].any()]
    moving = [term for term in terms if term.form[1:].any()]
    if not fixed:
        return tuple(moving)
    with np.errstate(all="ignore"):
        samples = np.sum([term.form[0] * term.samples for term in fixed], axis=0)
    return Term(form(len(fixed[0].form), 0), samples), *moving
