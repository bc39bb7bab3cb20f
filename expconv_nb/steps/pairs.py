"""The steps of a transform pair, in either direction."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from expconv_nb.display import layout, matrices, notes, pairs
from expconv_nb.display.formulas import place
from expconv_nb.display.numbers import terms_of, total
from expconv_nb.display.style import Style
from expconv_nb.method import convolution
from expconv_nb.signals import periodic
from expconv_nb.solver.pairs import Paired, systems_of
from expconv_nb.solver.two_sided import TwoSided
from expconv_nb.steps import fractions
from expconv_nb.steps.document import Step, Steps, conclusion, for_working, numbered
from expconv_nb.steps.signal_names import inline


def of_pair(pair: Paired, style: Style) -> Steps:
    asked, style = pairs.found(pair, style), for_working(style)
    result = conclusion(pairs.found(pair, style), asked) if pair.inverse else asked.paragraphs()
    opening = [layout.headed(*pairs.given(pair, style)[:2]), *notes.notes_markdown(style.transcript.notes)]
    steps = _inverse(pair, style) if pair.inverse else _forward(pair, style)
    return numbered(opening, [*steps, ("Result", result)], ())


def _inverse(pair: Paired, style: Style) -> Iterator[Step]:
    label, labels = pairs.labels(pair, style)[1], {}
    for period, each in pair.fractions.items():
        if each.fractions:
            name = style.letter("P", "Q") if period else "G" * (len(pair.fractions) > 1)
            labels[period] = replace(label, name=name or label.name)
    if labels.keys() - {0}:
        yield "What repeats", [fractions.equal(label, pairs.summed(labels, style), style), _repeating(style)]
    for period, own in labels.items():
        parts = systems_of(pair.fractions[period])
        yield "Partial fractions", fractions.partial_fractions(own, parts, style)
        if pair.total.past:
            yield "The region of convergence", _sides(pair, style)
        yield "Invert term by term", fractions.inverted(parts, style, pair.is_backward)


def _forward(pair: Paired, style: Style) -> Iterator[Step]:
    rest, repeating = periodic.apart(TwoSided.of(pair.total).started)
    signal, terms, lines = pairs.labels(pair, style)[0], [], []
    for part in (*[None] * bool(rest or not repeating), *repeating):
        own = part.pulse.delayed(part.onset) if part else rest
        modes = (term for mode in own.modes() for term in convolution.components(mode))
        terms += (found := sorted(modes, key=lambda term: place(term.delay)))
        written = total(
            [t for term in found for t in terms_of(fractions.in_time(term, style, pair.is_backward))]
        )
        if part:
            lines += [f"This pulse repeats, with the period $T = {style.number(part.period)}$:"]
            lines += [layout.display(style.aligned("", "", written)), _repeating(style)]
        else:
            lines += ["Write the signal as a sum of modes, each in the time since it starts or ends:"]
            lines += [fractions.equal(signal, written, style)] * (not repeating)
            lines += [layout.display(style.aligned("", "", written)), "and a part that repeats."] * bool(
                repeating
            )
    yield "Modes", lines
    rows = [(fractions.in_time(t, style, pair.is_backward), total([pairs.fraction(t, style)])) for t in terms]
    yield "Transform term by term", [*fractions.rules(terms, style), *fractions.table(rows, style)]
    yield "The region of convergence", _sides(pair, style)


def _repeating(style: Style) -> str:
    once, twice = (f"z^{{-{n}T}}" if style.time.discrete else f"e^{{-{n}T s}}" for n in ("", 2))
    return (
        rf"Since $1/(1 - {once}) = 1 + {once} + {twice} + \cdots$, dividing by $1 - {once}$ adds up "
        "copies of a signal, each $T$ later than the last."
    )


def _sides(pair: Paired, style: Style) -> Iterator[str]:
    where = ("outside", "inside") if style.time.discrete else ("to the right of", "to the left of")
    yield f"A mode that goes on for ever converges only {where[0]} its pole. What ends sets no bound."
    if backward := [(block.factor, len(block.weights)) for block in pair.total.past]:
        yield (
            f"A mode that reaches back for ever converges only {where[1]} its pole, and its fraction has "
            f"the other sign. Here those are the modes of ${matrices.roots_latex(backward, style)}$."
        )
    if region := pairs.region(pair, style):
        yield f"So the region is {inline(region, style)}."
