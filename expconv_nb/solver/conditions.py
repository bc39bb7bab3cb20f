"""The zero-input response that meets the conditions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from expconv_nb import exact
from expconv_nb.errors import EquationError, located
from expconv_nb.exact import Echelon, Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.signals import calculus
from expconv_nb.solver import homogeneous, infinity
from expconv_nb.solver.homogeneous import Member, Vector
from expconv_nb.solver.operators import Operator
from expconv_nb.solver.problem import Condition, Limit, Problem, Sample


class Unmet(EquationError):
    """Conditions that do not hold, though some values of the parameters may mend that."""

    shortfalls: Sequence[tuple[Condition | Limit, Scalar]] = ()


@dataclass(frozen=True)
class Row:
    """What a condition asks of the weights of a basis: Σ coefficient·weight = its value - `forced`."""

    coefficients: tuple[Scalar, ...]
    forced: Scalar


@dataclass(frozen=True)
class Fit:
    vector: Vector
    binding: tuple[Condition, ...]  # the conditions that do not follow from the others
    systems: Sequence[Vandermonde] = ()  # where the conditions were V's right side as they stood
    constants: tuple[tuple[str, Vector], ...] = ()  # each free constant, and what it multiplies
    divisors: tuple[Scalar, ...] = ()  # what had to be other than zero
    unsettled: tuple[Vector, ...] = ()  # early samples that neither equations nor conditions fix
    basis: Sequence[Member] | None = None  # the solutions that were weighted, unless V gave the answer
    rows: tuple[Row, ...] = ()  # one for each binding condition
    is_trivial: bool = False  # whether zero was taken, with no look for other solutions


@dataclass(frozen=True)
class Fitter:
    problem: Problem
    operator: Operator
    start: Scalar
    forced: Sequence[ModeSum]  # each unknown's zero-state response
    running: Sequence[ModeSum]  # its part from the input that was acting before the start
    limits: Sequence[Limit]

    def fit(self, conditions: Sequence[Condition]) -> Fit:
        if self.limits:
            return self._from_basis(conditions, whole=False)
        fit = self._from_state(conditions) or self._trivial(conditions)
        fit = fit or self._from_basis(conditions, whole=True)
        high = any(factor.degree > 2 and not factor.is_implicit for factor, _ in self.operator.roots)
        return self._from_basis(conditions, whole=False) if fit.constants and high else fit

    def _from_state(self, conditions: Sequence[Condition]) -> Fit | None:
        """The fit where the conditions give all the first derivatives or values, as is usual; else None."""
        depths = dict(zip(self.problem.unknowns, self.operator.depths, strict=True))
        given: dict[tuple[str, int], Scalar] = {}
        binding: list[Condition] = []
        extra: list[Condition] = []
        for condition in conditions:
            slot = self._slot(condition)
            if slot is None or slot[1] >= depths[slot[0]] or slot in given:
                extra.append(condition)
            else:
                given[slot] = exact.divide(condition.value, *condition.terms.values())
                binding.append(condition)
        if len(given) < sum(depths.values()) or not (
            len(given) == self.operator.order or self.problem.memories
        ):
            return None
        state = [[given[name, i] for i in range(depth)] for name, depth in depths.items()]
        systems = homogeneous.from_state(self.operator, state, self.start)
        vector = homogeneous.modes_of(systems)
        self._require([(c, c.value - self._forced(c) - self._measure(c, vector)) for c in extra])
        return Fit(vector, tuple(binding), systems)

    def _trivial(self, conditions: Sequence[Condition]) -> Fit | None:
        """Zero, for an eigenvalue problem whose roots have no formula, as a beam's have not."""
        if not any(factor.is_implicit for factor, _ in self.operator.roots) or len(self.forced) > 1:
            return None
        distinct = {frozenset(c.terms.items()) for c in conditions}
        if len(distinct) != self.operator.order or self.forced[0] or any(c.value for c in conditions):
            return None
        systems = homogeneous.from_state(self.operator, [[0] * self.operator.order], self.start)
        return Fit(homogeneous.modes_of(systems), (), systems, is_trivial=True)

    def _slot(self, condition: Condition) -> tuple[str, int] | None:
        (sample, *others) = condition.terms or [None]
        if others or sample is None or sample.point is None:
            return None
        if self.problem.time.discrete:
            gap = sample.point - self.start
            return (sample.name, gap) if isinstance(gap, int) else None
        return (sample.name, sample.order) if self._is_before_start(sample) else None

    def _from_basis(self, conditions: Sequence[Condition], whole: bool) -> Fit:
        """The fit to any conditions: each is one linear equation for the weights of a basis."""
        members = homogeneous.basis(self.operator, self.start, whole)
        echelon = Echelon(len(members))
        binding, rows = [], []
        shortfalls: list[tuple[Condition | Limit, Scalar]] = []
        for condition in conditions:
            row = Row(tuple(self._measure(condition, m.vector) for m in members), self._forced(condition))
            if (left := echelon.add([*row.coefficients, condition.value - row.forced])) is None:
                binding.append(condition)
                rows.append(row)
            else:
                shortfalls.append((condition, left[-1]))
        for limit in self.limits:
            shortfalls += [(limit, gap) for gap in self._add_limit(limit, members, echelon)]
        self._require(shortfalls)
        fit = self._weighted(members, echelon, seeded=bool(conditions))
        return replace(fit, binding=tuple(binding), rows=tuple(rows))

    def _weighted(self, members: Sequence[Member], echelon: Echelon, seeded: bool) -> Fit:
        """The sum of the members that solves these reduced rows, with a constant for each free weight."""
        size = len(self.problem.unknowns)
        weighted = [(line[-1], members[pivot].vector) for pivot, line in echelon.rows.items()]
        constants, unsettled = [], []
        names = self._constant_names(len(members))
        for column, member in enumerate(members):
            if column not in echelon.rows:
                bound = ((-line[column], members[pivot].vector) for pivot, line in echelon.rows.items())
                free = homogeneous.combination(size, [(1, member.vector), *bound])
                if size > 1 and seeded and all(block.is_impulsive for part in free for block in part):
                    unsettled.append(free)
                    continue
                constants.append((next(names), free))
                weighted.append((exact.symbol(constants[-1][0]) - self._forced_share(member), free))
        vector = homogeneous.combination(size, weighted)
        return Fit(vector, (), (), tuple(constants), tuple(echelon.divisors), tuple(unsettled), members)

    def _add_limit(self, limit: Limit, members: Sequence[Member], echelon: Echelon) -> list[Scalar]:
        """What is left over of each of its rows that the others decide."""
        index = self.problem.unknowns.index(limit.name)
        basis = [member.vector[index] for member in members]
        rows = infinity.rows(limit, basis, self.forced[index], self.start, self.problem.ordering)
        return [left[-1] for left in map(echelon.add, rows) if left]

    def _require(self, shortfalls: Sequence[tuple[Condition | Limit, Scalar]]) -> None:
        if unmet := [(condition, gap) for condition, gap in shortfalls if gap]:
            condition, gap = min(unmet, key=lambda pair: bool(exact.symbols(pair[1])))
            error = Unmet(_no_solution(condition, gap, self.problem), condition.span)
            error.shortfalls = unmet
            raise error

    def _forced_share(self, member: Member) -> Scalar:
        """How much of this mode the zero-state response has. A free constant absorbs it, as in a book."""
        mode = member.mode
        for block in self.forced[member.owner].pieces.get(self.start, ()) if mode else ():
            for term in block.terms:
                if mode and (term.root.growth, term.root.frequency, term.power) == (
                    mode.root.growth,
                    mode.root.frequency,
                    mode.power,
                ):
                    return term.sin if mode.sin else term.cos
        return 0

    def _constant_names(self, needed: int) -> Iterator[str]:
        """C1, C2, …, unless the problem has capacitors of those names."""
        used = {name.replace("_", "") for name in self.problem.names}
        letter = next(
            (c for c in "CKABMNPQ" if not any(f"{c}{i}" in used for i in range(1, needed + 1))), "Const"
        )
        return (f"{letter}{i}" for i in count(1))

    def _is_before_start(self, sample: Sample) -> bool:
        return sample.side != "+" and sample.point is not None and not sample.point - self.start

    def _measure(self, condition: Condition, vector: Vector) -> Scalar:
        signals = [ModeSum.of(self.problem.time, part, self.start) for part in vector]
        return self._left_side(condition, signals, signals)

    def _forced(self, condition: Condition) -> Scalar:
        """What the zero-state response gives to a condition's left side."""
        return self._left_side(condition, self.forced, self.running)

    def _left_side(
        self, condition: Condition, signals: Sequence[ModeSum], earlier: Sequence[ModeSum]
    ) -> Scalar:
        total: Scalar = 0
        for sample, coefficient in condition.terms.items():
            continuous = not self.problem.time.discrete
            at_start = continuous and self._is_before_start(sample)
            signal = (earlier if at_start else signals)[self.problem.unknowns.index(sample.name)]
            before = continuous and sample.side == "-" and not at_start
            with located(condition.span):
                total += coefficient * calculus.value(
                    signal, sample.point or 0, self.problem.ordering, sample.order, before
                )
        return exact.compact(total)


def _no_solution(condition: Condition | Limit, shortfall: Scalar, problem: Problem) -> str:
    if names := sorted(map(str, exact.symbols(shortfall))):
        return (
            f"There is no solution for general values of {', '.join(names)}, and the conditions do not fix "
            "them. Give some of them values, or add a condition for each."
        )
    if isinstance(condition, Limit):
        trouble = "stays bounded" if condition.value is None else "has this limit"
        return f"There is no solution that {trouble} and meets the other conditions. Change one."
    others = "at rest" if problem.at_rest else "the other conditions"
    implied = condition.value - shortfall
    told = ""
    if len(condition.terms) == 1 and not exact.is_approximate(implied) and exact.size(implied) < 100:
        value = str(exact.to_sympy(exact.divide(implied, *condition.terms.values()))).replace("**", "^")
        told = f", which make it {value}" if len(value) < 40 else ""
    fix = "Change it, or remove it."
    if problem.time.discrete:
        fix = f"Change it, or say where the equation starts, as in: for {problem.variable} >= 3."
    return f"There is no solution: this contradicts the equation and {others}{told}. {fix}"
