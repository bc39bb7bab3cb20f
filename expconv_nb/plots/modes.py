"""A family of signals taken apart: into the terms of its formula, and a curve for each mode.

A mode that several delays switch on is one curve, so a pulse is a pulse and not two large steps.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from expconv_nb.display import answers
from expconv_nb.display.numbers import ONE, product, raised, total
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import Impulse, ModeSum
from expconv_nb.notation.tree import Call, Name, Node, Sum
from expconv_nb.plots import periods
from expconv_nb.plots.handles import Family
from expconv_nb.plots.line_styles import MAIN, LineStyle, part_line
from expconv_nb.plots.scene import Formula, Numbers, Reals, Summand, Term, Trace
from expconv_nb.plots.spectrum import Spectrum, number
from expconv_nb.plots.styled_text import Label, Typesetter, name, plain
from expconv_nb.plots.traces import form
from expconv_nb.signals import periodic, shifts

_INTEGRAL, _PERIODIC = part_line("integral", 1), part_line("periodic", 0)


class _Wave(NamedTuple):
    """What one coefficient multiplies: τ^power times the root's exponential and its cos or sin."""

    root: Root
    power: int
    function: str
    delay: Scalar
    side: int  # 1 if it holds only from its delay on, -1 if only before that, and else 0


@dataclass(frozen=True)
class Modes:
    family: Family
    spectrum: Spectrum
    style: Style
    width: int

    @property
    def _start(self) -> Scalar:
        """The instant from which the formula holds."""
        return answers.shown(self.family.curves[0]).start

    @cached_property
    def _coefficients(self) -> tuple[dict[_Wave, Numbers], dict[Impulse, Numbers]]:
        waves: dict[tuple[object, ...], tuple[_Wave, Numbers]] = {}
        impulses: dict[Impulse, Numbers] = {}
        for index, curve in enumerate(self.family.curves):
            past = ModeSum.of(self.style.time, shifts.later(curve.past, curve.start), curve.start)
            opening, rest = (past, curve.signal) if past else answers.shown(curve).written
            for wave, weight in [*_waves(opening, -1 if past else 0), *_waves(rest, 1)]:
                slot, value = (place := self.spectrum.find(wave.root)[0]).slot, place.value
                key = (wave.side, number(wave.delay).real, slot, value.imag, wave.power, wave.function)
                earlier = waves[key][1] if key in waves else 0
                waves[key] = wave, earlier + form(self.width, index, number(weight))
            for impulse, weight in rest.impulses.items():
                impulses[impulse] = impulses.get(impulse, 0) + form(self.width, index, number(weight))
        ordered = sorted(impulses.items(), key=lambda item: (number(item[0][0]).real, item[0][1]))
        return dict(waves[key] for key in sorted(waves)), dict(ordered)

    def formula(self, subject: Label) -> Formula:
        waves, impulses = self._coefficients
        writer, typeset = self.style.writer, Typesetter(self.style)
        summands, variable = [], Name(self.style.variable)
        for wave, weights in waves.items():
            elapsed = writer.elapsed(wave.delay)
            left = total([*self.style.numbers.terms(wave.delay - self.style.time.lag), (-1, variable)])
            step = Call("step", [elapsed if wave.side > 0 else left]) if wave.side else ONE
            node = self._tree(wave, elapsed, writer.wave(wave.function, wave.root, elapsed), step)
            summands.append(Summand(self._line(wave), weights, () if node == ONE else typeset(node)))
        for (instant, order), weights in impulses.items():
            line = self.spectrum.line(Root(0), 0) if self.spectrum.discrete else MAIN
            summands.append(Summand(line, weights, typeset(Call("delta", [writer.elapsed(instant)], order))))
        integrals, repeating = self._extras
        if repeating:
            summands.append(Summand(_PERIODIC, None, plain("periodic part")))
        if integrals:
            summands.append(Summand(_INTEGRAL, None, typeset(total(writer.switched(integrals, self._start)))))
        domain = name(self.style.variable) + plain(" ≥ ") + typeset(self.style.numbers.tree(self._start))
        return Formula(subject, tuple(summands), () if self.family.curves[0].past else domain)

    def traces(self, points: Reals) -> list[Trace]:
        waves, impulses = self._coefficients
        curve = self.family.curves[0]
        undefined = np.where((points < number(self._start).real) & (not curve.past), np.nan, 0)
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
        kinds = (_INTEGRAL, "convolution"), (_PERIODIC, "periodic part")
        for signal, (line, label) in zip(self._extras, kinds, strict=True):
            if signal:
                traces.append(
                    Trace(
                        line,
                        plain(label),
                        (Term(form(self.width, 0), periods.values(curve.of(signal), points) + undefined),),
                    )
                )
        return traces

    @property
    def _extras(self) -> tuple[ModeSum, ModeSum]:
        """The parts that have no closed form, and those that repeat."""
        rest, repeating = periodic.apart(self.family.curves[0].signal)
        return ModeSum(rest.time, extras=rest.extras), ModeSum(rest.time, extras=tuple(repeating))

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
            return plain("steps" if any(wave.side for wave in group) else "constant")
        return Typesetter(self.style)(node)

    def _samples(self, wave: _Wave, points: Reals) -> Numbers:
        elapsed = points - number(wave.delay).real
        growth = value if (value := number(wave.root.growth)).imag else value.real
        with np.errstate(all="ignore"):
            envelope = growth**elapsed if self.spectrum.discrete else np.exp(growth * elapsed)
            turning = getattr(np, wave.function)(number(wave.root.frequency).real * elapsed)
            off = np.where(elapsed < 0, wave.side > 0, wave.side < 0)
            return np.where(off, 0, elapsed**wave.power * envelope * turning)


def _waves(signal: ModeSum, side: int) -> Iterator[tuple[_Wave, Scalar]]:
    for delay, term in signal.terms():
        for function, weight in (("cos", term.cos), ("sin", term.sin)):
            if weight:
                yield _Wave(term.root, term.power, function, delay, side), weight


def _gathered(terms: list[Term]) -> tuple[Term, ...]:
    """The terms that no slider moves are summed here, since there may be hundreds."""
    fixed = [term for term in terms if not term.form[1:].any()]
    moving = [term for term in terms if term.form[1:].any()]
    if not fixed:
        return tuple(moving)
    with np.errstate(all="ignore"):
        samples = np.sum([term.form[0] * term.samples for term in fixed], axis=0)
    return Term(form(len(fixed[0].form), 0), samples), *moving
