"""The values of a parameter for which a problem is stable.

A root can leave the stable region only across its edge, or through infinity. Each happens at the zeros of a
polynomial in the parameter, so one test by Routh's array settles each interval between those.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cmp_to_key, partial, reduce
from itertools import groupby, pairwise
from typing import Any

import sympy

from expconv_nb import exact, limits
from expconv_nb.display.sentences import Sentence
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import roots, vandermonde
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.tree import Found, Name, Relation
from expconv_nb.questions import trials, zeros
from expconv_nb.questions.arithmetic import Arithmetic, NotReal, Trial
from expconv_nb.questions.formulas import Formulas
from expconv_nb.questions.outcomes import Outcome
from expconv_nb.questions.reading import Question
from expconv_nb.questions.subjects import Subject
from expconv_nb.solver.solution import Solved, solve

_MOST_CROSSINGS = 200  # the degree of Hurwitz's determinant in the parameter


def for_stability(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    if not (isinstance(question.formula, Name) and subject.solved):
        raise EquationError("Ask this of an equation, and of one of its parameters, as in K for stability.")
    name = question.formula.name
    solved = _unvalued(subject.style, name) if name in subject.style.values else subject.solved
    table, undefined = _characteristic(solved, name)
    mapped = _to_half_plane(table) if solved.problem.time.discrete else table
    limits.check((len(table) - 2) * (max(map(len, table)) - 1), _MOST_CROSSINGS, "crossings of the edge")
    edges = [table[-1], undefined, mapped[0], mapped[-1], _hurwitz(mapped)]
    symbols = exact.symbols(*(c for row in table for c in row))
    found = [zeros.real_roots(edge) for edge in edges]
    if None in found:
        raise roots.needs_values(symbols or [name], "This range has no simple closed form, so it")
    drops, poles = found[0] or [], found[1] or []
    critical = [root for some in found for root in some or ()]

    def search(trial: Trial) -> trials.Found:
        arithmetic = Arithmetic(zeros.BITS, subject.effort, trial)
        is_stable = partial(_is_stable, table, solved.problem.time.discrete, arithmetic)
        points = _in_order(critical, arithmetic)
        stretches: list[tuple[Any, Any, bool]] = []
        for low, high in pairwise([-math.inf, *points, math.inf]):
            if not isinstance(low, float):  # only where the order drops can such a point be stable
                stretches.append((low, low, low in drops and low not in poles and is_stable(low)))
            stretches.append((low, high, is_stable(_between(low, high, arithmetic))))
        runs = [list(run) for stable, run in groupby(stretches, key=lambda s: s[2]) if stable]
        ends = (x for r in runs for x in (r[0][0], r[-1][1], r[0][0] != r[0][1], r[-1][0] != r[-1][1]))
        return tuple(ends)

    flat, proviso = trials.agreed(search, symbols)
    formulas.provisos.append(proviso.replace("the symbols", "the other symbols"))
    intervals = [flat[i : i + 4] for i in range(0, len(flat), 4)]
    parts = (sympy.Interval(_end(low), _end(high), *map(bool, opens)) for low, high, *opens in intervals)
    return Outcome(sympy.Union(*parts), _sentence(intervals, Name(name), subject.style))


def _unvalued(style: Style, name: str) -> Solved:
    """The same equations, with no conditions, and with this parameter as a symbol."""
    source = style.transcript.source
    source = replace(source, params={**source.params, name: Found(exact.symbol(name))})
    return solve(replace(read_problem(source, style.time)[0], conditions=(), limits=()))


def _characteristic(solved: Solved, name: str) -> tuple[list[Poly], Poly]:
    """Its coefficients, as polynomials in the parameter; and the divisors in the equations."""
    p = poly.scale(vandermonde.polynomial(solved.roots), solved.operator.lead)
    for index in range(len(p)):
        p = poly.scale(p, zeros.denominator(p[index]))
    typed = [c for equation in solved.problem.equations for c in equation.terms.values()]
    table = [zeros.polynomial(c, name) for c in (math.prod({*map(zeros.denominator, typed)}), *p)]
    if None in table or not exact.is_real(*p):
        raise EquationError(f"A range of stability needs real coefficients that are rational in {name}.")
    undefined, *rows = (row or () for row in table)
    return rows, undefined


def _to_half_plane(table: Sequence[Poly]) -> list[Poly]:
    """With z = (1 + w)/(1 - w), the inside of the unit circle becomes the left half-plane."""
    order = len(table) - 1
    images = [poly.product([(1, 1)] * k + [(1, -1)] * (order - k)) for k in range(order + 1)]
    return [reduce(poly.add, map(poly.scale, table, column)) for column in zip(*images, strict=True)]


def _hurwitz(table: Sequence[Poly]) -> Poly:
    """The determinant that is zero just where two roots sum to zero, as a pair on the axis does."""
    order = len(table) - 1
    rows = dict(enumerate(reversed(table)))
    matrix = tuple(tuple(rows.get(2 * j - i, ()) for j in range(1, order)) for i in range(1, order))
    return exact.adjugate(matrix)[0] if matrix else poly.ONE


def _in_order(values: Sequence[Scalar], arithmetic: Arithmetic) -> list[Scalar]:
    real: list[Scalar] = []
    for value in values:
        try:
            ball = arithmetic.ball(value)
        except NotReal:
            continue
        if not any(ball.overlaps(arithmetic.ball(other)) for other in real):
            real.append(value)
    return sorted(real, key=cmp_to_key(arithmetic.compare))


def _between(low: Scalar | float, high: Scalar | float, arithmetic: Arithmetic) -> Scalar:
    """A short fraction strictly between them."""
    ends = [arithmetic.ball(end).mid().man_exp() for end in (low, high) if not isinstance(end, float)]
    near = [int(mantissa) * Fraction(2) ** int(power) for mantissa, power in ends] or [Fraction(0)]
    if not near[1:]:
        return round(near[0]) + (-2 if isinstance(low, float) else 2)
    return exact.divide((sum(near) / Fraction(2)).limit_denominator(math.ceil(4 / (near[1] - near[0]))), 1)


def _is_stable(table: Sequence[Poly], discrete: bool, arithmetic: Arithmetic, value: Scalar) -> bool:
    """Routh's test, in balls."""
    p = poly.trim([0 if zeros.is_negligible(c := poly.evaluate(row, value)) else c for row in table])
    if discrete and p:
        p = tuple(poly.coefficient(row, 0) for row in _to_half_plane([poly.trim([c]) for c in p]))
    numbers = [arithmetic.ball(c) for c in reversed(p)]
    upper, lower = numbers[::2], numbers[1::2]
    with arithmetic.precision():
        while lower:
            if not upper[0] * lower[0] > 0:
                return False
            pairs = zip(upper[1:], [*lower[1:], 0], strict=False)
            upper, lower = lower, [a - upper[0] * b / lower[0] for a, b in pairs]
    return bool(p)


def _end(value: Any) -> Any:
    return sympy.sympify(value) if isinstance(value, float) else exact.to_sympy(value)


def _sentence(intervals: Sequence[Sequence[Any]], name: Name, style: Style) -> Sentence:
    if not intervals:
        return ("It is stable for no value of ", name, ".")
    if all(isinstance(end, float) for end in intervals[0][:2]):
        return ("It is stable for every value of ", name, ".")
    ends = [end for interval in intervals for end in interval[:2] if not isinstance(end, float)]
    style = style.rounded(style.numbers.digits) if any(exact.size(end) > 40 for end in ends) else style
    tests = [part for interval in intervals for part in (" or ", _test(interval, name, style))]
    return (
        "It is stable for ",
        *tests[1:],
        ", to the digits shown" * any(map(style.numbers.rounds, ends)),
        ".",
    )


def _test(interval: Sequence[Any], name: Name, style: Style) -> Relation:
    low, high, *opens = interval
    first, last = ("<" if is_open else "<=" for is_open in opens)
    tree = style.numbers.tree
    if isinstance(low, float):
        return Relation([name, tree(high)], [last])
    if isinstance(high, float) or low == high:
        return Relation([name, tree(low)], ["=" if low == high else first.replace("<", ">")])
    return Relation([tree(low), name, tree(high)], [first, last])
