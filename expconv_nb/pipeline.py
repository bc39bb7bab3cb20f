"""The whole way from what a user gives to what the views show: read, solve, and choose a style."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from expconv_nb import limits
from expconv_nb.display.style import Style
from expconv_nb.errors import located
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation.convolutions import read_convolution
from expconv_nb.notation.formulas import read_constant
from expconv_nb.notation.pairs import read_pair
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import Namespace, make_source
from expconv_nb.notation.transcript import Source
from expconv_nb.solver import convolved, pairs, solution
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.pairs import Paired
from expconv_nb.solver.solution import Solved


def solve(source: Source, time: Time, namespace: Namespace | None = None) -> tuple[Solved, Style]:
    problem, transcript = read_problem(source, time, namespace)
    with located(text=source.text, notes=transcript.notes):
        solved = solution.solve(problem)
    if solved.notes:
        transcript = replace(transcript, notes=tuple(dict.fromkeys([*transcript.notes, *solved.notes])))
    names = (problem.names - {"i", "j", "I"}).union(problem.unknowns, problem.inputs)
    return solved, Style.of(transcript, time, problem.variable, names)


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
