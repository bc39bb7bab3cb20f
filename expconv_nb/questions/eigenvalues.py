"""The values of a parameter at which a boundary problem has a solution other than zero.

They are among the zeros of the determinant of its conditions on its modes. Where two roots meet, that is
zero for no such reason, so each zero is proved by finding its eigenfunction.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, combinations, islice
from typing import Any

import sympy
from flint import acb, acb_series, arb

from expconv_nb import exact, limits
from expconv_nb.display.sentences import Sentence
from expconv_nb.errors import EquationError
from expconv_nb.exact import Echelon, Scalar, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.exact.balls import Ball
from expconv_nb.method import blocks, roots
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Name
from expconv_nb.questions import sweeps, zeros
from expconv_nb.questions.arithmetic import Arithmetic, NotReal, Trial, Undecided
from expconv_nb.questions.formulas import Formulas
from expconv_nb.questions.outcomes import Outcome, stated
from expconv_nb.questions.reading import Question
from expconv_nb.questions.subjects import Subject
from expconv_nb.questions.sweeps import Series, constant_term
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.rewriting import Form
from expconv_nb.solver import homogeneous
from expconv_nb.solver.operators import Operator
from expconv_nb.solver.solution import Solved

_MOST = 40
_WORK = 32_000  # evaluations of an entry of the determinant
_FARTHEST = 2.0**30  # in the problem's own unit
_CUSTOMARY = ("lambda", "mu", "k", "omega", "beta", "P", "E", "alpha")


def eigenvalues(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    solved, style, count = _checked(subject), subject.style, int(question.size or 5)
    limits.check(count, _MOST, "eigenvalues")
    name, others = _parameter(solved)
    answers = []
    for size in (1.1, 0.37, 4.3)[: 3 if others else 1]:
        trial: Trial = {forms.Symbol(other): size ** (1 + i / 3) for i, other in enumerate(others)}
        boundary = _Boundary(solved, name, Arithmetic(zeros.BITS, subject.effort, trial))
        table, remark = boundary.lowest(count)
        answers.append(list(table))
        if others and answers[-1] != answers[0]:
            raise _needs_values(others)
    formulas.provisos += ["That holds for positive values of the other symbols." if others else remark]
    words: list[Sentence] = [
        ("; ", *stated(value, style, Name(name)), " with ", style.formula(curve))
        for value, curve in table.items()
    ]
    listed = [*chain(*words)][1:]
    opening = (
        ("The eigenvalues and eigenfunctions are ", *listed) if table else ("There is no real eigenvalue",)
    )
    return Outcome(dict(map(_in_sympy, table.items())), (*opening, "."))


def _needs_values(names: Iterable[str]) -> EquationError:
    return roots.needs_values(names, "These eigenvalues have no closed form, so finding them")


def _in_sympy(pair: tuple[Scalar, Curve]) -> tuple[Any, Any]:
    value, curve = pair
    if exact.is_approximate(value):
        return sympy.Float(exact.approximate(value, 80), 15), Form().expr(curve, 15)
    return exact.to_sympy(value), curve.expr()


def _checked(subject: Subject) -> Solved:
    solved = subject.solved
    if not solved or solved.problem.unknowns[1:] or solved.problem.memories or solved.problem.limits:
        raise EquationError(
            "Eigenvalues are for one equation, with conditions at finite points. For a matrix, see .roots."
        )
    problem, order = solved.problem, solved.operator.order
    if problem.equations[0].forcing or problem.unspecified or any(c.value for c in problem.conditions):
        raise EquationError(
            "Eigenvalues belong to a problem with no input, and 0 for each condition's value."
        )
    if not exact.is_real(*_weights(solved)):
        raise EquationError("Eigenvalues are found for real coefficients, and this problem has i in one.")
    if len(problem.conditions) != order or solved.fit.constants:
        raise EquationError(f"For its eigenvalues, this equation needs {order} independent conditions.")
    if any(
        factor.degree > 2 and (factor.degree != 4 or any(factor.poly[1::2])) for factor, _ in solved.roots
    ):
        raise EquationError("Eigenvalues are found where the characteristic roots need only square roots.")
    return solved


def _weights(solved: Solved) -> list[Scalar]:
    tables = [solved.problem.equations[0].terms, *(c.terms for c in solved.problem.conditions)]
    return [weight for terms in tables for weight in terms.values()]


def _parameter(solved: Solved) -> tuple[str, list[str]]:
    """The parameter that is asked for, and any other symbols."""
    conditions = solved.problem.conditions
    points = exact.symbols(*(sample.point or 0 for c in conditions for sample in c.terms))
    names = sorted(exact.symbols(*_weights(solved)) - points)
    if not names:
        raise EquationError("Eigenvalues need a parameter with no value, as λ is in y'' + λ y = 0.")
    name = next((letter for letter in _CUSTOMARY if letter in names), names[0])
    if names[1:] and name not in _CUSTOMARY:
        raise EquationError(f"Any of {', '.join(names)} could be the eigenvalue. Call it λ.")
    return name, sorted({*names, *points} - {name})


@dataclass
class _Boundary:
    solved: Solved
    name: str
    arithmetic: Arithmetic

    def lowest(self, count: int) -> tuple[dict[Scalar, Curve], str]:
        """The eigenvalues nearest the end that they have, in rising order; and what was searched."""
        problem = self.solved.problem
        is_even = all(self._at(c, -exact.symbol(self.name)) == c for c in _weights(self.solved))
        down, up = (self._oscillates(side) for side in (-1, 1))
        if down and up and not is_even:
            raise EquationError("These eigenvalues have no lowest and no highest, so they cannot be listed.")
        side = -1 if down and not up else 1
        sweep = sweeps.Sweep(self._determinant, _WORK // len(problem.conditions) ** 2)
        behind = [] if is_even else list(self._swept(sweep, -side))[::-1]
        table = dict(islice(chain(behind, self._pair(0), self._swept(sweep, side)), count))
        far = self._unit * _FARTHEST
        if len(table) < count:
            remark = f"The search ran from {-far:.0e} to {far:.0e}, and found no more."
        else:
            remark = "Their negatives serve too." if is_even else f"The search began at {-side * far:.0e}."
        return dict(list(table.items())[::side]), remark

    def _swept(self, sweep: sweeps.Sweep, side: int) -> Iterator[tuple[Scalar, Curve]]:
        far = side * self._unit * _FARTHEST
        near = self._changing(2.0 ** (-13 if self.solved.operator.order < 3 else -3)) or 2.0**-40
        for zero in sweep.outward(side * near, far):
            value = next((v for v in self._guesses(zero) if self._holds(zero, v)), None)
            if value is None and self.arithmetic.trial:
                raise _needs_values(exact.symbols(*map(forms.of, self.arithmetic.trial)))
            number = zeros.figure(zero) if value is None else value
            pair = self._pair(number, 420) or self._pair(number, 200)
            if value is None and not (pair and sweeps.is_sharp(zero)):
                break
            yield from pair
        if sweep.reached != far:
            raise Undecided(f"The search for eigenvalues could go no further than {sweep.reached:.3g}.")

    @cached_property
    def _ends(self) -> list[Scalar]:
        points = {s.point or 0 for c in self.solved.problem.conditions for s in c.terms}
        return sorted(points, key=lambda point: float(self.arithmetic.ball(point)))

    @cached_property
    def _unit(self) -> float:
        return self._changing(1) or 1.0

    def _changing(self, change: float) -> float | None:
        """About the least value of the parameter that changes the modes by this much between the ends."""
        length = float(self.arithmetic.ball(self._ends[-1] - self._ends[0]))
        sizes = ((2.0**k, max(map(abs, self._rates_at(2.0**k))) * length) for k in range(-120, 120, 2))
        _, least = next(sizes)
        return next((value for value, size in sizes if abs(size - least) > change), None)

    def _rates_at(self, value: float) -> list[complex]:
        with self.arithmetic.precision():
            return [complex(constant_term(r)) for r, _ in self._rates(acb_series([value], prec=1))]

    def _oscillates(self, side: int) -> bool:
        """Whether a mode swings ever faster on this side, so that the eigenvalues there have no end."""
        near, far = (self._rates_at(side * self._unit * 2.0**k * 1.1) for k in (30, 50))
        fastest = max(abs(rate.imag) for rate in near)
        return any(abs(rate.imag) > 4 * fastest + 1000 * abs(rate.real) for rate in far)

    def _series(self, value: Scalar, x: Series) -> Series:
        return sweeps.series(value, self.name, x, forms.Valuation(moved=self.arithmetic.trial))

    def _rates(self, x: Series) -> Iterator[tuple[Series, int]]:
        """The r and the j of each mode t^j e^(rt)."""
        for factor, count in self.solved.roots:
            p = [self._series(c, x) for c in factor.poly]
            found = [-p[0]] if factor.degree == 1 else _quadratic(p[0], p[factor.degree // 2])
            if factor.degree == 4:
                found = [side * square.sqrt() for square in found for side in (1, -1)]
            yield from ((r.log() if factor.time.discrete else r, j) for r in found for j in range(count))

    def _determinant(self, x: Series, middle: float) -> Series:
        """Each mode counts from the end at which it is largest, so that no entry is huge."""
        places = {point: self.arithmetic.ball(point) for point in self._ends}
        first, last = places[self._ends[0]], places[self._ends[-1]]
        rates = list(self._rates(x))
        origins = [last if r.real * float(last - first) > 1 else first for r in self._rates_at(middle)]
        minors: dict[tuple[int, ...], Series] = {(): acb_series([1], prec=x.prec)}
        for size, condition in enumerate(self.solved.problem.conditions, 1):
            terms = [(self._series(c, x), s.order, places[s.point or 0]) for s, c in condition.terms.items()]
            row = [
                sum(c * _mode(rate, power, order, point - origin) for c, order, point in terms)
                for (rate, power), origin in zip(rates, origins, strict=True)
            ]
            minors = {
                cols: sum((-1) ** i * row[c] * minors[cols[:i] + cols[i + 1 :]] for i, c in enumerate(cols))
                for cols in combinations(range(len(row)), size)
            }
        return minors.popitem()[1]

    def _guesses(self, zero: Ball) -> Iterator[Scalar]:
        """Fractions; the values at which roots meet; and those that fit simple parts of a turn in."""
        arithmetic, time = self.arithmetic, self.solved.problem.time
        if (short := sweeps.fraction(zero, arithmetic)) is not None and not arithmetic.trial:
            yield short
        length = self._ends[-1] - self._ends[0]
        with arithmetic.precision():
            rates = (
                [constant_term(r) for r, _ in self._rates(acb_series([zero], prec=1))]
                if sweeps.is_sharp(zero)
                else []
            )
            spans = [length, 2 * length - 1, length - 1] if time.discrete else [length]
            shares = [
                (arithmetic.ratio(r.imag * arithmetic.ball(s), arb.pi(), 12), s) for r in rates for s in spans
            ]
        waves = [exact.divide(exact.PI * share, span) for share, span in shares if share and share > 0]
        for factor, _ in self.solved.roots:
            p = factor.poly
            gaps = [p[0], p[len(p) // 2] * p[len(p) // 2] - 4 * p[0]]
            for wave in waves if factor.degree > 1 else ():
                if time.discrete:
                    gaps.append(p[1] * p[1] - 4 * p[0] * exact.cos(wave) * exact.cos(wave))
                else:
                    root = exact.divide(-p[-2], 2) + exact.UNIT * wave
                    gaps.append(exact.complex_parts(poly.evaluate(p, root))[0])
            for gap in gaps:
                yield from (v for v in zeros.zeros(gap, self.name) or () if not exact.is_approximate(v))

    def _holds(self, zero: Ball, value: Scalar) -> bool:
        try:
            return bool(self.arithmetic.ball(value).overlaps(zero))
        except NotReal:
            return False

    def _at(self, number: Scalar, value: Scalar) -> Scalar:
        top, bottom = (zeros.polynomial(n, self.name) for n in (number, zeros.denominator(number)))
        if top is None or bottom is None:
            raise EquationError(f"Eigenvalues need coefficients that are rational in {self.name}.")
        return exact.divide(poly.evaluate(top, value), poly.evaluate(bottom, value))

    def _pair(self, value: Scalar, bits: int = 200) -> list[tuple[Scalar, Curve]]:
        """The value with its eigenfunction, if it has one. An entry below 2^-bits counts as zero."""
        problem = self.solved.problem
        if not all(self._at(zeros.denominator(c), value) for c in _weights(self.solved)):
            return []
        terms = {s: c for s, typed in problem.equations[0].terms.items() if (c := self._at(typed, value))}
        if not terms:
            return []
        operator = Operator.of(replace(problem, equations=(replace(problem.equations[0], terms=terms),)))
        start = self._ends[0] if problem.time.discrete or self.arithmetic.ball(self._ends[0]) > 0 else 0
        modes = [member.vector[0][0] for member in homogeneous.basis(operator, start, whole=False)]
        echelon = Echelon(len(modes))
        for condition in problem.conditions:
            samples = [
                (self._at(c, value), s.order, (s.point or 0) - start) for s, c in condition.terms.items()
            ]
            row = [sum(c * mode.advanced(order).at(t) for c, order, t in samples) for mode in modes]
            rest = [x - sum(row[p] * line[i] for p, line in echelon.rows.items()) for i, x in enumerate(row)]
            echelon.add([0 if _is_noise(x, was, bits) else x for x, was in zip(rest, row, strict=True)])
        free = [column for column in range(len(modes)) if column not in echelon.rows]
        weights = {c: exact.symbol(f"C{i}") if free[1:] else 1 for i, c in enumerate(free, 1)}
        weights |= {p: -sum(line[c] * weights[c] for c in free) for p, line in echelon.rows.items()}
        group = blocks.combine([modes[column].scaled(weight) for column, weight in weights.items() if weight])
        return [(value, Curve(ModeSum.of(problem.time, group, start), problem.variable, start))] * bool(free)


def _is_noise(value: Scalar, before: Scalar, bits: int) -> bool:
    """Whether an entry is too small to count, by itself or beside what it was before it was reduced."""
    return zeros.is_negligible(value, bits) or zeros.is_negligible(
        exact.divide(value, before or 1), 100 if before else bits
    )


def _quadratic(c: Series, b: Series) -> list[Series]:
    """The roots of r² + br + c."""
    spread = (b * b - 4 * c).sqrt()
    first, second = (spread - b) / 2, (-spread - b) / 2
    sizes = [abs(constant_term(root).mid()) for root in (first, second)]
    if 4 * sizes[0] < sizes[1]:  # the small one would lose its digits
        return [c / second, second]
    return [first, c / first if 4 * sizes[1] < sizes[0] else second]


def _mode(rate: Series, power: int, order: int, t: Ball) -> Series:
    """The derivative of this order of t^power e^(rate·t)."""
    parts = (
        math.prod(
            [rate] * (order - i), start=acb(math.comb(order, i) * math.perm(power, i) * t ** (power - i))
        )
        for i in range(min(order, power) + 1)
    )
    return sum(parts) * (rate * t).exp()
