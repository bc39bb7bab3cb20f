"""The answer to a problem or a convolution, in the shape that its kind of problem asks for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy

from expconv_nb.display import layout, transfers, vectors
from expconv_nb.display.answers import Answer, shown
from expconv_nb.display.numbers import product, terms_of, total
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.method.convolution import Delayed
from expconv_nb.notation.tree import Aggregate, Name, Node, Pieces, Relation, Sum
from expconv_nb.numeric.integrals import TAU, Integral
from expconv_nb.signals import expressions
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Response, Solved

_MOST_CASES = 9  # that a convolution is shown in, unasked
_DISTINCT = "The roots in each sum over roots are taken to be distinct."


def of_problem(result: Solved, names: Sequence[str], style: Style) -> Answer:
    responses = [result.responses[name] for name in names]
    curves = {r.name: shown(r.total) for r in responses}
    answer = Answer.of([(style.label(name), curve) for name, curve in curves.items()], style)
    lines, where = {}, list(answer.where)
    for response, line in zip(responses, answer.lines, strict=True):
        line = replace(line, obvious=curves[response.name].start == response.total.start)
        if formula := _with_named_kernel(response, answer.style):
            line = replace(line, formula=formula, in_decimals=None)
            where += impulse_responses([response], style).lines
        lines[response.name] = line
    for components in style.transcript.vectors.values():
        own = [curves[name] for name in components if name in curves]
        if len(own) == len(components) and vectors.can_write(own, style):
            first, *others = components
            lines[first] = replace(
                lines[first],
                left=vectors.column([style.label(name) for name in components]),
                formula=vectors.formula(own, [name for name, _ in result.fit.constants], answer.style),
                rounded=any(lines[name].rounded for name in components),
                in_decimals=None,
            )
            lines = {name: line for name, line in lines.items() if name not in others}
    jumps = [
        Relation([style.writer.sample(sample), style.numbers.tree(value)], ["="])
        for sample, value in result.jumps
    ]
    remarks = (_DISTINCT,) * any(factor.is_implicit for factor, _ in result.roots)
    remarks += _interval_of(list(curves.values()), style)
    return Answer(answer.style, tuple(lines.values()), tuple(where), result.assumptions, jumps, remarks)


def _interval_of(curves: Sequence[Curve], style: Style) -> tuple[str, ...]:
    """A remark on where the closed forms of integrals hold, if a singularity of the input bounds them."""
    low, high = -sympy.oo, sympy.oo
    for curve in curves:
        for part in curve.signal.extras:
            if found := expressions.Builder(style.time).closed(part):
                low, high = max(low, found.low) if part.onset == curve.start else low, min(high, found.high)
    chain = [str(x) for x in (low, style.variable, high) if x not in (-sympy.oo, sympy.oo)]
    where = " < ".join(chain) if high.is_finite else " > ".join(reversed(chain))
    return (
        (f"The formula holds only where {where.replace('*pi', 'π').replace('pi', 'π')}.",)
        if chain[1:]
        else ()
    )


def of_convolution(result: Convolved, style: Style, left: str = "") -> Answer:
    """A convolution's answer. If pulses make it switch, it goes by intervals, unless a form was asked for."""
    curve = result.total
    if style.form.cases is None and len(curve.signal.pieces) > 1 and not curve.signal.extras:
        style = style.rewritten("cases") if _reads_well_by_intervals(curve, style) else style
    answer = Answer.of([(left, curve)], style)
    line = replace(answer.lines[0], obvious=not curve.start)
    return replace(answer, lines=(line,), assumptions=result.assumptions)


def _reads_well_by_intervals(curve: Curve, style: Style) -> bool:
    if len(curve.signal.onsets) >= _MOST_CASES:
        return False
    try:
        formula = style.fitted([curve]).writer.by_intervals(curve)
    except EquationError:  # symbols leave the order of the intervals open
        return False
    few = not isinstance(formula, Pieces) or len(formula.cases) <= _MOST_CASES
    return few and layout.width(style.latex(formula)) < 1.5 * layout.PAGE


def transfer_functions(responses: Sequence[Response], style: Style) -> Answer:
    lines = (transfers.line(r.transfer, transfers.Ends.of(r, style), style, _suffix(r)) for r in responses)
    return Answer(style, tuple(lines))


def impulse_responses(responses: Sequence[Response], style: Style) -> Answer:
    return Answer.of(
        [(_kernel(r, Name(style.variable), style), r.impulse_response) for r in responses], style
    )


def step_responses(responses: Sequence[Response], style: Style) -> Answer:
    letter, t = style.letter("g", "a", "G"), Name(style.variable)
    return Answer.of(
        [(style.writer.function(letter + _suffix(r), t), r.step_response) for r in responses], style
    )


def _suffix(response: Response) -> str:
    return "_" + response.name.replace("_", "") if len(response.solved.responses) > 1 else ""


def _kernel(response: Response, argument: Node, style: Style) -> Node:
    return style.writer.function(style.letter("h", "w", "H") + _suffix(response), argument)


def _with_named_kernel(response: Response, style: Style) -> Node | None:
    """The formula with an unspecified input's part as one convolution with h, if that is shorter."""
    solved, curve = response.solved, shown(response.total)
    extras, name = curve.signal.extras, solved.problem.unspecified
    if not name or not extras or (len(extras) == 1 and extras[0].onset == curve.start):
        return None
    parts = [p for p in solved.forced[response.index].parts if not isinstance(p.contribution.source, Delayed)]
    sources = {part.contribution.source for part in parts}
    onset = 0 if style.time.discrete else curve.start
    whole = (
        sources == {Integral(sympy.Function(name)(TAU), onset)}
        and [p.kernel for p in parts] == response.kernels
    )
    if not whole or response.impulse_response.start or style.form.cases:
        return None
    inner, t = (
        Name(expressions.inner_name(style.time, extras[0], [*style.taken, style.variable])),
        Name(style.variable),
    )
    body = product([_kernel(response, Sum([(1, t), (-1, inner)]), style), style.writer.function(name, inner)])
    kind = "sum" if style.time.discrete else "integral"
    rest = curve.of(replace(curve.signal, extras=()))
    return total(
        [*terms_of(style.formula(rest)), (1, Aggregate(kind, body, inner.name, style.numbers.tree(onset), t))]
    )
