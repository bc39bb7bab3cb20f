"""The left side of a problem, as a matrix of polynomials in D or E.

Cramer's rule makes each unknown of a system obey one equation with the determinant on its left. So
one equation is just the 1×1 case, and every unknown is found from the same roots.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, PolyMatrix, Scalar, divide
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Factor, Roots, roots_of
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.solver import memories
from expconv_nb.solver.memories import Recall
from expconv_nb.solver.problem import Problem


@dataclass(frozen=True)
class Operator:
    """A matrix of polynomials, whose inverse is adjugate/P for the monic P with these `roots`."""

    time: Time
    matrix: PolyMatrix
    bases: tuple[int, ...]  # the shift that x⁰ stands for, in each equation
    roots: Roots
    adjugate: PolyMatrix
    lead: Scalar  # the determinant's leading coefficient, up to a number
    multipliers: tuple[Poly, ...]  # what each row was multiplied by, to clear its memories
    recalls: tuple[tuple[Recall, ...], ...]  # those memories

    @classmethod
    def of(cls, problem: Problem) -> Operator:
        """A problem's left side, with each recurrence counted from its lowest shift."""
        rows, bases, multipliers = [], [], []
        recalls = tuple(memories.recalls(problem, equation) for equation in problem.equations)
        for equation, found in zip(problem.equations, recalls, strict=True):
            orders = [sample.order for sample in equation.terms] or [0]
            base = min(orders) if problem.time.discrete else 0
            row: dict[str, list[Scalar]] = {name: [0] * (max(orders) - base + 1) for name in problem.unknowns}
            for sample, coefficient in equation.terms.items():
                row[sample.name][sample.order - base] = coefficient
            entries = tuple(poly.trim(entry) for entry in row.values())
            entries, multiplier = (
                memories.cleared(problem.time, entries, base, found) if found else (entries, poly.ONE)
            )
            rows.append(entries)
            multipliers.append(multiplier)
            bases.append(base)
        limits.check(
            min(sum(max(map(len, line)) - 1 for line in lines) for lines in (rows, zip(*rows, strict=True))),
            limits.ORDER,
            "for the order",
        )
        determinant, adjugate = exact.adjugate(tuple(rows))
        if not determinant:
            raise EquationError(
                "These equations are not independent, so they have no solution or no single one. Check for a "
                "repeated equation.",
                problem.equations[-1].span,
            )
        if any(recalls):
            determinant, adjugate = _with_multipliers(determinant, adjugate, multipliers)
            determinant, adjugate = _with_hidden_modes(determinant, adjugate, recalls)
        inverse = divide(1, determinant[-1])
        scaled = tuple(tuple(poly.scale(entry, inverse) for entry in line) for line in adjugate)
        return cls(
            problem.time,
            tuple(rows),
            tuple(bases),
            roots_of(problem.time, determinant),
            scaled,
            determinant[-1],
            tuple(multipliers),
            recalls,
        )

    def counted_from(self, bases: Sequence[int]) -> Operator:
        """The same recurrences with earlier shifts as x⁰. Each step earlier adds a zero root."""
        extra = [old - new for old, new in zip(self.bases, bases, strict=True)]
        if not any(extra):
            return self
        limits.check(
            self.order + sum(extra),
            limits.ORDER,
            "for the order, counting the values given before the equation holds",
        )
        zeros = sum(extra) + sum(count for factor, count in self.roots if factor.poly == poly.X)
        return replace(
            self,
            matrix=tuple(
                tuple(poly.shift(entry, n) for entry in row)
                for row, n in zip(self.matrix, extra, strict=True)
            ),
            bases=tuple(bases),
            roots=(
                *(item for item in self.roots if item[0].poly != poly.X),
                (Factor(self.time, poly.X), zeros),
            ),
            adjugate=tuple(
                tuple(poly.shift(e, sum(extra) - n) for e, n in zip(row, extra, strict=True))
                for row in self.adjugate
            ),
        )

    @property
    def order(self) -> int:
        return sum(factor.degree * count for factor, count in self.roots)

    @property
    def depths(self) -> list[int]:
        """For each unknown, the highest power of x that acts on it."""
        depths = [max(0, *column) for column in zip(*self.degrees, strict=True)]
        for recall in (recall for row in self.recalls for recall in row):
            depths[recall.column] = max(depths[recall.column], recall.memory.order)
        return depths

    @property
    def degrees(self) -> list[list[int]]:
        """The degree of each entry, before its row was multiplied."""
        return [[len(e) - len(q) for e in row] for row, q in zip(self.matrix, self.multipliers, strict=True)]

    @property
    def highest(self) -> list[int]:
        """The highest shift in each recurrence."""
        return [base + max(row) for base, row in zip(self.bases, self.degrees, strict=True)]

    def kernel(self, unknown: int, inputs: dict[int, dict[int, Scalar]]) -> Delayed:
        """An unknown's impulse response to an input that enters these equations at these orders."""
        powers = [
            (row, order - self.bases[row], c) for row, drive in inputs.items() for order, c in drive.items()
        ]
        lowest = min(power for _, power, _ in powers) if self.time.discrete else 0
        numerator: Poly = ()
        for row, power, c in powers:
            numerator = poly.add(
                numerator, poly.shift(poly.scale(self.adjugate[unknown][row], c), power - lowest)
            )
        return Delayed(self.time, Vandermonde(self.roots, numerator), self.time.lag - lowest)

    def multiplicity(self, factor: Factor, count: int) -> int:
        """How many powers of t a root really has: two like tanks side by side share a root, with one."""
        entries = [entry for row in self.adjugate for entry in row if entry]
        while count > 1 and not any(poly.remainder(entry, factor.poly) for entry in entries):
            entries, count = [poly.quotient(entry, factor.poly) for entry in entries], count - 1
        return count


def _with_multipliers(
    determinant: Poly, adjugate: PolyMatrix, multipliers: Sequence[Poly]
) -> tuple[Poly, PolyMatrix]:
    """The inverse of the rows as they were before they were multiplied, in lowest terms."""
    rows = [list(map(poly.multiply, row, multipliers)) for row in adjugate]
    common = reduce(poly.gcd, (entry for row in rows for entry in row), determinant)
    return poly.quotient(determinant, common), tuple(
        tuple(poly.quotient(e, common) for e in row) for row in rows
    )


def _with_hidden_modes(
    determinant: Poly, adjugate: PolyMatrix, recalls: Sequence[Sequence[Recall]]
) -> tuple[Poly, PolyMatrix]:
    """The same inverse with any root that cancelled, though y(0) excites it, as in ∫ y' = y - y(0)."""
    for row, recall in ((row, recall) for row, found in enumerate(recalls) for recall in found):
        if recall.memory.order:
            below = recall.fraction.polynomial
            lost = poly.quotient(below, reduce(poly.gcd, (line[row] for line in adjugate), below))
            determinant = poly.multiply(determinant, lost)
            adjugate = tuple(tuple(poly.multiply(entry, lost) for entry in line) for line in adjugate)
    return determinant, adjugate
