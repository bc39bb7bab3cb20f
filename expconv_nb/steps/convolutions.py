"""The steps of a convolution: each signal's roots, the system of them all, and its solution."""

from __future__ import annotations

from collections.abc import Iterator

from expconv_nb.display import layout, matrices, notes, problems, solutions
from expconv_nb.display.numbers import Signed, total
from expconv_nb.display.style import Style
from expconv_nb.method import convolution
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Name
from expconv_nb.signals import periodic
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.convolved import Convolved
from expconv_nb.steps import modes, transforms, worked_system
from expconv_nb.steps.document import Step, Steps, conclusion, elided, for_working, numbered, table
from expconv_nb.steps.signal_names import Label, instant, variable

_MOST_SYSTEMS = 4  # that are worked in full


def of_convolution(convolved: Convolved, style: Style) -> Steps:
    causal = not any(curve.past for curve in convolved.inputs)
    heading = "**Convolution** of causal signals" if causal else "**Two-sided convolution**"
    opening = [
        heading,
        layout.display(problems.convolution_rows(style)),
        *notes.notes_markdown(style.transcript.notes),
    ]
    y = Label("", for_working(style)).fresh("y", "f", "g", "Y")
    asked, style = solutions.of_convolution(convolved, style, str(y)), y.style
    result = conclusion(solutions.of_convolution(convolved, style, str(y)), asked)
    first = [part for part in convolved.systems.values() if part.system.order][:1] if causal else []
    whose = "the first part" if len(convolved.systems) > 1 else "the modes' convolution"
    closing = (line for part in first for line in transforms.bridge(part, whose, style))
    return numbered(opening, _steps(convolved, y, result), closing)


def _steps(convolved: Convolved, y: Label, result: list[str]) -> Iterator[Step]:
    parts = list(convolved.systems.values())
    opaque = any(curve.signal.extras for curve in convolved.inputs)
    two_sided = any(curve.past for curve in convolved.inputs)
    closed = y.fresh("h", "w", "H") if opaque or two_sided else y
    if two_sided:
        yield "Signals that reach back", _reaching_back(convolved, closed)
    yield "Roots and modes", _roots(convolved, y.style)
    if convolved.roots:
        yield "The Vandermonde system" + "s" * (len(parts) > 1), _systems(parts, closed, opaque)
    yield (
        "Result",
        [*(_with_past(convolved, y, closed) if two_sided else _result(convolved, y, closed)), *result],
    )


def _reaching_back(convolved: Convolved, closed: Label) -> Iterator[str]:
    style = closed.style
    yield (
        "A step down is $1$ minus a step up. So a signal that reaches back for ever is its *past*, which is "
        "some modes continued for all time, plus a part that has a start:"
    )
    for formula, curve, started in zip(
        style.transcript.having("signal"), convolved.inputs, convolved.started, strict=True
    ):
        if curve.past:
            parts = total([*_past(curve, style), *style.writer.switched(started, None)])
            yield layout.display(style.aligned(style.latex(formula.tree), "=", parts))
    yield (
        f"The convolution converges, since as ${variable(style)}$ goes back each past dies away quicker than "
        f"the other signals grow going forward. First convolve the parts that have a start, and call "
        f"that ${closed.name}$."
    )


def _past(curve: Curve, style: Style) -> list[Signed]:
    return style.writer.modes(curve.past, Name(curve.variable))


def _with_past(convolved: Convolved, y: Label, closed: Label) -> Iterator[str]:
    whole = "the sum of the parts, each zero before its" if len(convolved.systems) > 1 else "zero before its"
    yield (
        f"That leaves the result's own past. In ${closed.name}$, each mode that comes from a signal's past "
        "starts at some instant, where it ought to end there. Subtracting it for all time turns it round. "
        f"Taking ${closed.name}$ to be {whole} start,"
    )
    terms = [
        (1, y.style.writer.function(closed.name, Name(y.style.variable))),
        *_past(convolved.total, y.style),
    ]
    yield layout.display(y.style.aligned(str(y), y.style.equals(convolved.total), total(terms)))
    yield "that is,"


def _roots(convolved: Convolved, style: Style) -> Iterator[str]:
    whose = "such part" if any(curve.past for curve in convolved.inputs) else "signal"
    yield f"Each {whose} is zero until it starts. From then on, see which roots its modes come from:"
    rows = []
    signals = zip(style.transcript.having("signal"), convolved.inputs, convolved.started, strict=True)
    for formula, curve, signal in signals:
        copies = rf" \text{{ ({formula.copies} copies)}}" * (formula.copies > 1)
        starts = dict.fromkeys(map(style.number, signal.onsets))
        shown = total(style.writer.switched(signal, None)) if curve.past else formula.tree
        rows.append([style.latex(shown) + copies, _roots_of(signal, style), _listed(list(starts))])
    yield table(["signal", "roots", "starts at"], rows)
    if convolved.roots:
        yield (
            "A convolution has the roots of all its signals. Where a root occurs more than once, its "
            "multiplicities add:"
        )
        yield from modes.explained(convolved.roots, style)


def _listed(items: list[str]) -> str:
    return r",\ ".join(elided(items, r"\ldots", 4))


def _roots_of(signal: ModeSum, style: Style) -> str:
    roots = (root for part in convolution.components(signal) for root in part.system.roots)
    listed = dict.fromkeys(matrices.roots_latex([root], style).replace("$, $", r",\ ") for root in roots)
    return _listed(list(listed)) or r"\text{none}"


def _systems(parts: list[Delayed], label: Label, opaque: bool) -> Iterator[str]:
    if opaque:
        yield f"Set aside the signal that is no sum of modes. Call the others' convolution ${label.name}$."
    if len(parts) > 1:
        yield (
            "The signals have parts that start at different times. Convolution is linear, so take one part "
            f"of each at a time. Their delays add, and that leaves {len(parts)} systems to solve."
        )
    for number, part in enumerate(parts[:_MOST_SYSTEMS], 1):
        own = label.sub(number) if len(parts) > 1 else label
        which = f"*Part {number}*" if len(parts) > 1 else "The convolution"
        start = instant(part.delay, label.style)
        yield f"{which} is a sum of the modes, counted from {start}:" if part.system.order else f"{which}."
        yield from worked_system.worked(own, part, worked_system.from_exponentials(own, part))
    if parts[_MOST_SYSTEMS:]:
        yield "The rest go the same way, and `.vandermonde` holds their systems."


def _result(convolved: Convolved, y: Label, closed: Label) -> Iterator[str]:
    style, count = y.style, len(convolved.systems)
    if not count:
        yield "One of the signals is zero, and so is the convolution:"
    elif not convolved.roots:
        yield "Convolving with an impulse only shifts a signal and scales it:"
    elif any(periodic.apart(signal)[1] for signal in convolved.started):
        yield (
            f"Now convolve ${closed.name}$ with each period of the signal that was set aside. Each mode's "
            "copies form a geometric series, whose sum is that mode again, and a part that repeats:"
        )
    elif closed != y:
        kind = "a sum" if style.time.discrete else "an integral"
        yield (
            f"Now convolve ${closed.name}$ with the signal that was set aside. Whatever part of it is no sum "
            f"of modes has no roots to add to $V$, so there the convolution stays {kind}:"
        )
    elif count > 1:
        added = " + ".join(elided([y.sub(n).name for n in range(1, count + 1)], r"\cdots", _MOST_SYSTEMS))
        yield f"Adding the parts, each from its own start, gives ${y.name} = {added}$:"
    else:
        yield f"The convolution is zero before {instant(convolved.total.start, style)}. From then on,"
