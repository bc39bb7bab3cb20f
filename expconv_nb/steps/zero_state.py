"""The zero-state response: an augmented system for each part of the input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from expconv_nb.display import answers, formulas, matrices
from expconv_nb.display.style import Style
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import signals
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Name
from expconv_nb.signals import periodic
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic
from expconv_nb.solver.forced import Part
from expconv_nb.solver.solution import Response
from expconv_nb.steps import impulse, modes, worked_system
from expconv_nb.steps.document import Remark, elided
from expconv_nb.steps.signal_names import Label, inline, instant, variable

_MOST_PARTS = 4  # that are worked in full
_MOST_PERIODIC = 2  # systems of a first period, likewise


def paragraphs(response: Response, unknown: Label) -> Iterator[str]:
    label, parts = unknown.sub("p"), response.solved.forced[response.index].parts
    if not parts:
        yield f"No input reaches ${unknown.name}$, so ${label} = 0$."
        return
    whole = answers.shown(response.zero_state)
    if unspecified := response.solved.problem.unspecified:
        yield (
            f"The zero-state (particular) response ${label.name}$ is what the input causes from rest. With "
            f"no formula for {inline(Name(unspecified), label.style)}, it stays a convolution with the "
            "impulse response:"
        )
        yield worked_system.stated(label, whole)
        return
    yield from _opening(response, unknown, parts)
    if len(parts) == 1:
        yield from _part(parts[0], response, label, "")
        if isinstance(parts[0].contribution.source, Delayed):
            yield from worked_system.restated(label, parts[0].contribution.systems[0], whole)
        return
    yield f"Convolution is linear, so the {len(parts)} parts of the input can be taken one at a time."
    names = [label.sub(number) for number in range(1, len(parts) + 1)]
    for number, (part, name) in enumerate(zip(parts[:_MOST_PARTS], names, strict=False), 1):
        yield from _part(part, response, name, str(number))
    if parts[_MOST_PARTS:]:
        yield "The rest go the same way, and `.vandermonde` holds their systems."
    added = " + ".join(elided([name.name for name in names], r"\cdots", _MOST_PARTS))
    yield f"Adding the parts, each from its own start, gives ${label.name} = {added}$:"
    yield worked_system.stated(label, whole)


def _opening(response: Response, unknown: Label, parts: Sequence[Part]) -> Iterator[str]:
    style, solved, label = unknown.style, response.solved, unknown.sub("p")
    opening = f"The zero-state (particular) response ${label.name}$ is what the input causes from rest."
    if len(solved.problem.unknowns) > 1:
        yield opening
        yield Remark(
            "The right side of each equation is convolved with the unknown's response to an impulse in that "
            "equation, which is a sum of the modes."
        )
        return
    u, (h, unseen) = _input(unknown), impulse.of_right_side(response, unknown)
    source = signals.total(style.time, (_source(part) for part in parts))
    yield (
        f"{opening} It is the convolution ${label.name} = {u.name} \\ast {h.name}$, where ${u.name}$ is the "
        f"right side, switched on at {instant(solved.timeline.firsts[0], style)}:"
    )
    yield _stated_input(u, Curve(source, style.variable, solved.timeline.firsts[0]))
    if unseen:
        yield f"and ${h.name}$ is the response when that whole side is a unit impulse, found as above:"
        yield worked_system.stated(h, worked_system.solution(unseen, style))


def _stated_input(u: Label, curve: Curve) -> str:
    """An input that only repeats is given over one period, under its own name."""
    rest, repeating = periodic.apart(curve.signal)
    if rest or len(repeating) != 1 or repeating[0].onset or curve.start:
        return worked_system.stated(u, curve)
    return answers.Answer(u.style, (answers.one_period(repeating[0], u.name, u.style),)).paragraphs()[0]


def _source(part: Part) -> ModeSum:
    source = part.contribution.source
    return source.signal if isinstance(source, Delayed) else ModeSum(part.kernel.time, extras=(source,))


def _input(label: Label) -> Label:
    return label.fresh("u", "f", "q", "U")


def _part(part: Part, response: Response, label: Label, number: str) -> Iterator[str]:
    style, solved = label.style, response.solved
    first, coupled = solved.timeline.firsts[part.row], len(solved.problem.unknowns) > 1
    source, onset = part.contribution.source, _source(part).onsets[0]
    if number or coupled:
        which = f"*Part {number}*" if number else "The input"
        yield which + (f", in equation {part.row + 1}, is" if coupled else " is")
        yield worked_system.stated(
            _input(label).sub(number) if number else _input(label),
            Curve(_source(part), style.variable, onset),
        )
    if isinstance(source, Periodic):
        yield from _periodic(part, source, label)
        return
    if not isinstance(source, Delayed):
        kind = "a sum" if style.time.discrete else "an integral"
        yield f"This is no sum of modes, so it has no roots to add to $V$. The convolution stays {kind}:"
        yield worked_system.stated(
            label, Curve(part.contribution.response, style.variable, solved.timeline.start)
        )
        return
    (augmented,) = part.contribution.systems
    if onset != first:
        yield Remark(
            "An input that starts late has the same effect as an early one, only delayed. So its response "
            "is written in the time since it started, and is zero until then."
        )
    yield " ".join(_added_roots(source, part.kernel, augmented, label))
    yield from modes.remarks(augmented.system.roots, style)
    yield "The response is a sum of the modes" + " of all these roots" * bool(source.system.roots) + ":"
    yield from worked_system.worked(
        label, augmented, _reason(source, coupled, bool(solved.problem.memories), style)
    )
    if part.running and augmented.system.impulses and not style.time.discrete:
        yield "The impulse comes of switching on an input that was in fact acting already, so it is left out."


def _periodic(part: Part, source: Periodic, label: Label) -> Iterator[str]:
    style, period = label.style, label.style.number(source.period)
    first, systems = label.fresh("q", "v", "Q"), list(part.contribution.systems)
    systems.sort(key=lambda system: formulas.place(system.delay))
    yield (
        f"This repeats with the period ${period}$. First find ${first.name}$, the response during the first "
        "period, where the input is a sum of modes and impulses like any other."
    )
    names = [first.sub(number) for number in range(1, len(systems) + 1)] if systems[1:] else [first]
    for name, system in zip(names, systems[:_MOST_PERIODIC], strict=False):
        yield f"Its part from {instant(system.delay, style)} on is a sum of modes:"
        yield from worked_system.worked(name, system, "These come from the equation, from rest.")
    if systems[_MOST_PERIODIC:]:
        yield "The rest go the same way, and `.vandermonde` holds their systems."
    yield Remark(
        "Every later period adds the same response, only delayed. Once a period is over, its response is a "
        "sum of the characteristic modes, so at any time each mode's earlier copies form a geometric series. "
        "Its sum is that mode again, plus a part that repeats."
    )
    own = {factor.poly: count for factor, count in part.kernel.system.roots}
    response = part.contribution.response
    if any(
        len(b.weights) > own.get(b.factor.poly, len(b.weights))
        for group in response.pieces.values()
        for b in group
    ):
        yield (
            f"Here there is **resonance**: a mode repeats in the time ${period}$ too, so its copies add up, "
            f"and it gains a factor ${variable(style)}$."
        )
    yield "Adding up the periods gives"
    yield worked_system.stated(label, Curve(response, style.variable, source.onset))


def _added_roots(source: Delayed, kernel: Delayed, augmented: Delayed, label: Label) -> Iterator[str]:
    style, roots = label.style, source.system.roots
    if not roots:
        yield "An impulse adds no roots to $V$. It only scales and shifts an impulse response."
        if source.system.numerator[1:]:
            yield "The derivative of an impulse differentiates it."
        return
    several = sum(factor.degree for factor, _ in roots) > 1
    yield f"This input's modes come from the root{'s' * several} ${matrices.roots_latex(roots, style)}$."
    yield f"Joining {'them' if several else 'it'} to the characteristic roots gives the *augmented* system."
    for factor, count in augmented.system.roots:
        if not any(poly.remainder(p.system.polynomial, factor.poly) for p in (source, kernel)):
            yield (
                f"Here there is **resonance**: ${matrices.roots_latex([(factor, 1)], style)}$ is among the "
                f"characteristic roots already, so its multiplicity rises to {count}, and modes with higher "
                f"powers of ${variable(style)}$ appear."
            )


def _reason(source: Delayed, coupled: bool, remembers: bool, style: Style) -> str:
    """How a student finds B."""
    equation = ("recurrence" if style.time.discrete else "equation") + "s" * coupled
    if style.time.discrete:
        return f"Running the {equation} forward from rest gives these."
    if not source.system.roots:
        return "These are the jumps that the impulse causes."
    if coupled or remembers:
        return (
            f"The {equation}, differentiated as often as needed, give{'s' * (not coupled)} these from rest."
        )
    return "Those below the equation's order are zero; the equation and its derivatives give the others."
