"""The zero-input response: the modes, with the weights that the conditions ask for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from expconv_nb import exact
from expconv_nb.display import answers
from expconv_nb.display.layout import display
from expconv_nb.display.numbers import product, total
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.notation.tree import Name
from expconv_nb.signals.curves import Curve
from expconv_nb.solver import homogeneous, infinity
from expconv_nb.solver.solution import Response, Solved
from expconv_nb.steps import worked_system
from expconv_nb.steps.document import Remark
from expconv_nb.steps.signal_names import Label, inline, instant, variable

_MOST_WEIGHTS = 6


def from_initial_values(response: Response, unknown: Label) -> Iterator[str]:
    """The working where the conditions are V's right side as they stand."""
    solved, label, part = response.solved, unknown.sub("h"), response.systems["zero_input"]
    opening = f"The zero-input (homogeneous) response ${label.name}$ comes from the conditions alone."
    if not part.system.numerator:
        yield f"{opening} They give it nothing to start from, so ${label} = 0$."
        return
    yield f"{opening} It is a sum of the modes{_zero_roots(solved, label)}:"
    if solved.problem.memories:
        reason = "With no input and nothing yet accumulated, these follow from the conditions."
    elif len(solved.problem.unknowns) > 1:
        reason = "The equations, with no input, give these from the conditions."
    else:
        reason = "These are the given values" + (", and $V$ is as before." if _same_roots(solved) else ".")
    yield from worked_system.worked(label, part, reason, side="")
    yield from worked_system.restated(label, part, answers.shown(response.zero_input))


def _same_roots(solved: Solved) -> bool:
    return solved.seeded.order == solved.operator.order


def _zero_roots(solved: Solved, label: Label) -> str:
    """A recurrence has a zero root for each value between its start and the first that it involves."""
    extra = solved.seeded.order - solved.operator.order
    if extra > 0:
        return (
            f". The recurrence leaves out the first {'value' if extra == 1 else f'{extra} values'}, so a "
            "zero root, whose mode is an impulse, is added to hold each such value"
        )
    start = instant(solved.timeline.start, label.style)
    return f", less the impulses that are over before the start, {start}" if extra else ""


def from_other_conditions(response: Response, unknown: Label, forced: bool) -> Iterator[str]:
    """The working for boundary values, too few conditions, or none. `forced` means there is an input."""
    solved, label, style = response.solved, unknown.sub("h"), unknown.style
    fit = solved.fit
    opening = f"The zero-input (homogeneous) response ${label.name}$ is a sum of the modes"
    yield f"{opening}{_zero_roots(solved, label)}."
    for limit in solved.problem.limits:
        yield Remark(
            "For the solution to stay bounded, each mode that grows must have the weight zero in it."
            if limit.value is None
            else "For the solution to have a limit, each mode that grows or goes on oscillating must have "
            "the weight zero in it"
            + ", and the constant mode's weight is that limit" * bool(limit.value)
            + "."
        )
    if fit.binding:
        less = f", once the share of ${unknown.sub('p').name}$ is taken off its right side" * forced
        yield Remark(
            "The conditions are not simply the values that $B$ holds. Instead each of them gives one linear "
            f"equation for the weights{less}."
        )
    if fit.binding or solved.problem.limits:
        yield from _equations(response, label)
    if fit.constants:
        names = ", ".join(inline(Name(name), style) for name, _ in fit.constants[:_MOST_WEIGHTS])
        names += ", …" * (len(fit.constants) > _MOST_WEIGHTS)
        cause = (
            "There are too few conditions to fix every weight"
            if fit.binding or solved.problem.limits
            else "No condition fixes the weights"
        )
        yield Remark(f"{cause}, which leaves {names} free.")
    if any(term.root.frequency for _, term in response.zero_input.signal.terms()):
        yield Remark("A conjugate pair of modes is written in real form, as a cosine and a sine.")
    free, fixed = _free_and_fixed(response)
    if forced and free.signal and fixed.signal:
        meets = "meets the conditions, and " * bool(fit.binding)
        yield (
            f"Write ${label.name} = {label.sub(1).name} + {label.sub(2).name}$. The first part is free. The "
            f"second {meets}cancels any modes of ${unknown.sub('p').name}$ that the first covers anyway."
        )
        yield from (worked_system.stated(label.sub(1), free), worked_system.stated(label.sub(2), fixed))
    else:
        yield worked_system.stated(label, answers.shown(response.zero_input))


def _free_and_fixed(response: Response) -> tuple[Curve, Curve]:
    """The part of the zero-input response that has the free constants, and the rest."""
    fit, size = response.solved.fit, len(response.solved.problem.unknowns)
    free = homogeneous.combination(size, [(exact.symbol(name), v) for name, v in fit.constants])
    fixed = homogeneous.combination(size, [(1, fit.vector), (-1, free)])
    first, second = (answers.shown(response.curve(response.free_response(v))) for v in (free, fixed))
    return first, second


def _equations(response: Response, label: Label) -> Iterator[str]:
    """The modes with unknown weights, and what each condition makes of them."""
    solved, style = response.solved, label.style
    plain = all(factor.degree < 3 for factor, _ in solved.roots)
    if len(solved.problem.unknowns) > 1 or solved.seeded.order > _MOST_WEIGHTS or not plain:
        return
    members = [response.free_response(m.vector) for m in solved.fit.basis or ()]
    weighted = [(Name(f"A_{number}"), member) for number, member in enumerate(members, 1)]
    start = solved.timeline.start
    written = (
        product([weight, style.formula(Curve(member, style.variable, start))]) for weight, member in weighted
    )
    yield display(style.aligned(str(label), "=", total([(1, term) for term in written])))
    rows = []
    for condition, row in zip(solved.fit.binding, solved.fit.rows, strict=True):
        subject = style.latex(style.writer.subject(condition))
        rows.append(_row(subject, row.coefficients, condition.value - row.forced, style))
    basis, forced = [member.vector[0] for member in solved.fit.basis or ()], solved.forced[0].signal
    for limit in solved.problem.limits:
        for *coefficients, right in infinity.rows(limit, basis, forced, start, solved.problem.ordering):
            rows += [_row(rf"{variable(style)} \to \infty", coefficients, right, style)] * any(coefficients)
    if rows:
        yield r"$$\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}$$"
        yield "Solving these gives the weights."


def _row(subject: str, coefficients: Sequence[Scalar], right: Scalar, style: Style) -> str:
    """One linear equation for the weights, after the condition that it comes from."""
    terms = [term for n, c in enumerate(coefficients, 1) for term in style.writer.scaled(c, Name(f"A_{n}"))]
    equals = r"\approx" if style.numbers.rounds(right) else "="
    return rf"&{subject}\colon & {style.latex(total(terms))} &{equals} {style.number(right)}"
