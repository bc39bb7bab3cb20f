"""The solutions of the equations with no input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from expconv_nb.exact import Echelon, Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import blocks, vandermonde
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Factor
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.solver import memories
from expconv_nb.solver.operators import Operator

Vector = tuple[tuple[Block, ...], ...]  # the modes of each unknown


def from_state(operator: Operator, state: Sequence[Sequence[Scalar]], start: Scalar) -> list[Vandermonde]:
    """For each unknown, the system whose right side is its first derivatives, or first values."""
    kicks = [
        _total([_kick(entry, multiplier, values) for entry, values in zip(row, state, strict=True)])
        for row, multiplier in zip(operator.matrix, operator.multipliers, strict=True)
    ]
    tops = [_total(list(map(poly.multiply, row, kicks))) for row in operator.adjugate]
    if any(operator.recalls):
        tops = [
            _with_omissions(top, row, operator, state, start)
            for top, row in zip(tops, operator.adjugate, strict=True)
        ]
    return [Vandermonde(operator.roots, top) for top in tops]


def _kick(entry: Poly, multiplier: Poly, values: Sequence[Scalar]) -> Poly:
    """The impulses that, as an input from rest, have the effect of these first values."""
    return vandermonde.numerator(entry if len(multiplier) == 1 else poly.quotient(entry, multiplier), values)


def _with_omissions(
    top: Poly, adjugate: Sequence[Poly], operator: Operator, state: Sequence[Sequence[Scalar]], start: Scalar
) -> Poly:
    quotients = [(top, poly.ONE)]
    for entry, base, recalls in zip(adjugate, operator.bases, operator.recalls, strict=True):
        for recall in recalls:
            above, below = memories.omitted(operator.time, recall, base, start, state[recall.column])
            quotients.append((poly.multiply(entry, above), below))
    top = memories.exact_total(quotients)
    if len(top) > operator.order:  # the state would need an impulse to hold
        raise memories.out_of_reach()
    return top


def modes_of(systems: Sequence[Vandermonde]) -> Vector:
    return tuple(tuple(filter(None, system.blocks)) for system in systems)


def unit_responses(operator: Operator, start: Scalar) -> list[Vector]:
    """The solutions that start with one of the first values 1, and the others 0."""
    depths = operator.depths
    slots = [(column, i) for column, depth in enumerate(depths) for i in range(depth)]
    states = ([[int((c, i) == slot) for i in range(d)] for c, d in enumerate(depths)] for slot in slots)
    return [modes_of(from_state(operator, state, start)) for state in states]


def _total(addends: list[Poly]) -> Poly:
    total = addends[0]
    for addend in addends[1:]:
        total = poly.add(total, addend)
    return total


def combination(size: int, weighted: Sequence[tuple[Scalar, Vector]]) -> Vector:
    return tuple(
        blocks.combine([block.scaled(c) for c, vector in weighted if c for block in vector[i]])
        for i in range(size)
    )


@dataclass(frozen=True)
class Member:
    """One solution of a basis. In unknown number `owner`, it alone has `mode`, with weight 1."""

    vector: Vector
    owner: int
    mode: Term | None


def basis(operator: Operator, start: Scalar, whole: bool) -> list[Member]:
    """A basis of real modes, as a book lists them. With `whole`, a factor of high degree is not split."""
    if any(operator.recalls):  # a memory starts empty, so not every sum of modes is a solution
        return [Member(vector, 0, None) for vector in unit_responses(operator, start)]
    members: list[Member] = []
    for factor, count in operator.roots:
        unsplit = (
            factor.is_implicit
            or (whole and factor.degree > 2)
            or (factor.poly == poly.X and factor.time.discrete)
        )
        for part in [factor] if unsplit else [Factor.of(factor.time, root) for root in factor.roots]:
            members += _members(operator, _Coordinates(part, count, not unsplit))
    return members


@dataclass(frozen=True)
class _Coordinates:
    """The blocks of one factor as lists of numbers: the weights of its real modes, or else its own."""

    factor: Factor
    count: int
    real: bool

    def encode(self, block: Block) -> list[Scalar]:
        degree = self.factor.degree
        weights = dict(enumerate(block.weights))
        if self.real:
            weights = {term.power: (term.cos, term.sin) for term in block.terms}
        return [poly.coefficient(weights.get(j, ()), i) for j in range(self.count) for i in range(degree)]

    def decode(self, numbers: Sequence[Scalar]) -> Block:
        degree = self.factor.degree
        groups = [numbers[j * degree : (j + 1) * degree] for j in range(self.count)]
        if not self.real:
            return Block.of(self.factor, map(poly.trim, groups))
        terms = [Term(self.factor.roots[0], j, *group) for j, group in enumerate(groups) if any(group)]
        return Block.from_terms(self.factor.time, terms) if terms else Block(self.factor, ())


def _members(operator: Operator, coordinates: _Coordinates) -> Iterator[Member]:
    """A basis for one factor's solutions, which the adjugate's columns span when applied to its modes."""
    size, width = len(operator.matrix), coordinates.count * coordinates.factor.degree
    modes = [coordinates.decode([int(i == j) for i in range(width)]) for j in range(width)]
    if size == 1:
        yield from (Member(((mode,),), 0, mode.terms[0] if coordinates.real else None) for mode in modes)
        return
    echelon = Echelon(size * width)
    for column in zip(*operator.adjugate, strict=True):
        for mode in reversed(modes):
            if len(echelon.rows) < width:
                echelon.add(
                    [number for entry in column for number in coordinates.encode(mode.applied(entry))]
                )
    for pivot, row in sorted(echelon.rows.items()):
        parts = (coordinates.decode(row[i * width : (i + 1) * width]) for i in range(size))
        own = modes[pivot % width].terms[0] if coordinates.real else None
        yield Member(tuple((part,) if part else () for part in parts), pivot // width, own)
