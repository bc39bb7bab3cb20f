"""The whole way from what a user gives to what the views show: read, solve, and choose a style."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

from expconv_nb import exact, limits
from expconv_nb.display import sentences
from expconv_nb.display.style import Style
from expconv_nb.errors import located
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation.convolutions import read_convolution
from expconv_nb.notation.formulas import read_constant
from expconv_nb.notation.pairs import read_pair
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import Namespace, make_source
from expconv_nb.notation.transcript import Source, Statement, Transcript
from expconv_nb.notation.tree import Found, Name, Relation
from expconv_nb.questions.fitting import Fitting, Values, compacted, try_briefly
from expconv_nb.questions.outcomes import stated
from expconv_nb.solver import convolved, pairs, solution
from expconv_nb.solver.conditions import Unmet
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.pairs import Paired
from expconv_nb.solver.problem import Problem
from expconv_nb.solver.solution import Solved


def solve(source: Source, time: Time, namespace: Namespace | None = None) -> tuple[Solved, Style]:
    problem, transcript = read_problem(source, time, namespace)
    with located(text=source.text, notes=transcript.notes):
        try:
            try_briefly(problem)
            solved = solution.solve(compacted(problem) if source.spent else problem)
        except Unmet as unmet:
            if not all(exact.symbols(gap) for _, gap in unmet.shortfalls):
                raise
            return _fitted(unmet, problem, transcript)
    if solved.notes:
        transcript = replace(transcript, notes=tuple(dict.fromkeys([*transcript.notes, *solved.notes])))
    return solved, _with_found_values(problem, _style(problem, transcript))


def _style(problem: Problem, transcript: Transcript) -> Style:
    names = (problem.names - {"i", "j", "I"}).union(problem.unknowns, problem.inputs)
    return Style.of(transcript, problem.time, problem.variable, names)


def _fitted(unmet: Unmet, problem: Problem, transcript: Transcript) -> tuple[Solved, Style]:
    """The problem with values for the parameters that its conditions fix, as if they had been typed."""
    source, style = transcript.source, _style(problem, transcript)

    def typed(values: Values) -> Source:
        return replace(source, params=source.params | {name: Found(v) for name, v in values.items()})

    fitting = Fitting(
        lambda values: solution.solve(compacted(read_problem(typed(values), problem.time)[0])),
        lambda name, value: sentences.text(stated(value, style, Name(name)), style),
        problem.ordering.assumed,
    )
    with limits.budget(limits.SOLVING_STEPS):
        values = fitting.values(unmet, {})
    surplus = [condition for condition, _ in unmet.shortfalls]
    spent = frozenset(i for i, c in enumerate([*problem.conditions, *problem.limits]) if c in surplus)
    solved, style = solve(replace(typed(values), spent=spent), problem.time)
    notes = tuple(dict.fromkeys([*style.transcript.notes, *fitting.notes]))
    others = (s for s in style.transcript.statements if s.role != "condition")
    statements = (*others, *transcript.having("condition"))
    return solved, replace(style, transcript=replace(style.transcript, notes=notes, statements=statements))


def _with_found_values(problem: Problem, style: Style) -> Style:
    """The style that shows each value that was found, as in k = ln(7/4)/10 ≈ 0.0559616."""
    if not style.transcript.source.spent:
        return style

    def shown(statement: Statement) -> Statement:
        match statement.tree:
            case Relation([name, Found(value)]):
                return replace(statement, tree=cast(Relation, stated(value, style, name)[0]))
        return statement

    # A slider may have moved a value, and then a condition that is no longer imposed is untrue.
    spans = {c.span for c in problem.conditions} | {limit.span for limit in problem.limits}
    kept = (s for s in style.transcript.statements if s.role != "condition" or s.tree.span in spans)
    statements = tuple(map(shown, kept))
    return replace(style, transcript=replace(style.transcript, statements=statements))


def convolve(
    source: Source, discrete: bool | None, namespace: Namespace | None = None
) -> tuple[Convolved, Style]:
    problem, transcript = read_convolution(source, discrete, namespace)
    with located(text=source.text, notes=transcript.notes):
        result = convolved.convolve(problem)
    return result, Style.of(transcript, problem.time, problem.variable, result.total.signal.symbols)


def transform(
    source: Source, discrete: bool | None, namespace: Namespace | None = None
) -> tuple[Paired, Style]:
    given = read_pair(source, discrete, namespace)
    problem, transcript = given.problem, given.transcript
    with located(text=source.text, notes=transcript.notes), limits.budget(limits.SOLVING_STEPS):
        if given.forms:
            pair = pairs.inverse(problem, given.name, given.forms[0].parts, given.region)
        else:
            pair = pairs.forward(problem, given.name)
    return pair, Style.of(transcript, problem.time, problem.variable, pair.total.symbols)


def constant(given: object, style: Style) -> Scalar:
    """A number, or a text such as pi/2, which may use a problem's parameters."""
    text, namespace = (given, None) if isinstance(given, str) else ("$point", {"point": given})
    return read_constant(text, style.time, style.variable, style.values, namespace)


def with_parameters(source: Source, values: Mapping[str, object]) -> Source:
    """`source` with these values in place of those in its text."""
    return replace(source, params=make_source(source.text, {**source.params, **values}).params)
