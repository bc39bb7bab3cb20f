"""Families of signals, sampled into the traces and panels of a plot."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from expconv_nb.exact import Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.plots import periods
from expconv_nb.plots.handles import Family
from expconv_nb.plots.line_styles import LineStyle
from expconv_nb.plots.scene import Numbers, Panel, Spot, Term, Trace
from expconv_nb.plots.spectrum import number
from expconv_nb.plots.styled_text import Label, plain
from expconv_nb.signals import periodic
from expconv_nb.signals.curves import Curve


def form(width: int, index: int, value: complex = 1) -> Numbers:
    """The form that is `value` times weight number `index`."""
    result = np.zeros(width, complex if value.imag else float)
    result[index] = value if value.imag else value.real
    return result


def sampled(
    family: Family, line: LineStyle, label: Label, sample: Callable[[Curve], Numbers], width: int, end: float
) -> Trace:
    """A family's trace. Each response is evaluated whole, since summing close modes would lose digits."""
    terms, impulses = [], []
    for index, curve in enumerate(family.curves):
        if curve.signal or curve.past:
            terms.append(Term(form(width, index), sample(curve)))
        for time, order, weight in () if curve.signal.time.discrete else _impulses(curve.signal, end):
            impulses.append(Spot(time, form(width, index, number(weight)), plain("δ" + "′" * order)))
    return Trace(line, label, tuple(terms), tuple(impulses))


def _impulses(signal: ModeSum, end: float) -> Iterator[tuple[float, int, Scalar]]:
    for (instant, order), weight in signal.impulses.items():
        yield number(instant).real, order, weight
    for part in periodic.apart(signal)[1]:
        for (offset, order), weight in part.shape.impulses.items():
            yield from ((time, order, weight) for time in periods.repeats(part, offset, end))


def is_complex(traces: Sequence[Trace]) -> bool:
    arrays = [array for trace in traces for term in trace.terms for array in (term.form, term.samples)]
    arrays += [spot.form for trace in traces for spot in trace.impulses]
    return any(map(np.iscomplexobj, arrays))


def panels(label: Label, traces: Sequence[Trace], marks: Sequence[Spot] = ()) -> tuple[Panel, ...]:
    """One panel; or, for complex traces, one for the real parts and one for the imaginary."""
    if not is_complex(traces):
        return (Panel(label, tuple(traces), tuple(marks)),)
    return tuple(
        Panel(label, tuple(_real_part(trace, turn) for trace in traces), _real_spots(marks, turn), part)
        for part, turn in (("Re ", 1), ("Im ", -1j))
    )


def _real_part(trace: Trace, turn: complex) -> Trace:
    """The real part of `turn` times the trace."""

    def split(term: Term) -> Iterator[Term]:
        turned = turn * term.form
        yield Term(turned.real, term.samples.real)
        yield Term(-turned.imag, term.samples.imag)

    terms = tuple(
        part for term in trace.terms for part in split(term) if part.form.any() and part.samples.any()
    )
    return replace(trace, terms=terms, impulses=_real_spots(trace.impulses, turn))


def _real_spots(spots: Sequence[Spot], turn: complex) -> tuple[Spot, ...]:
    return tuple(replace(spot, form=(turn * spot.form).real) for spot in spots)
