"""Signals as formula trees, mode by mode, as a textbook prints them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

import sympy

from expconv_nb import exact
from expconv_nb.display.numbers import ONE, Numbers, Signed, product, raised, total
from expconv_nb.exact import Poly, Scalar
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import TAU, Integral, ModeSum
from expconv_nb.method.time import Time
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.grammar.tree import (
    Aggregate,
    Call,
    Constant,
    Name,
    Node,
    Power,
    Reference,
    Sum,
    substituted,
)
from expconv_nb.signals import expressions
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.problem import Condition, Sample


def formula(curve: Curve, numbers: Numbers) -> Node:
    opening, rest = curve.written
    writer = Writer(curve.signal.time, curve.variable, numbers)
    terms = [
        term
        for delay, blocks in opening.pieces.items()
        for term in writer.modes(blocks, writer.elapsed(delay))
    ]
    return total(_as_difference(terms) + writer.switched(rest, curve.start))


def is_approximate(curve: Curve, numbers: Numbers) -> bool:
    """Whether its formula holds rounded numbers."""
    signal = curve.signal
    blocks = [
        b for group in (*signal.pieces.values(), *(part.kernel for part in signal.integrals)) for b in group
    ]
    high = any(block.factor.degree > 2 and not block.factor.is_implicit for block in blocks)
    return (
        high
        or any(numbers.rounds(value) for value in signal.constants)
        or (
            numbers.decimal
            and any(numbers.rounds(x) for _, t in signal.terms() for x in (t.cos, t.sin, t.root.frequency))
        )
    )


@dataclass(frozen=True)
class Writer:
    time: Time
    variable: str
    numbers: Numbers

    def elapsed(self, delay: Scalar) -> Node:
        """t - delay."""
        return total([(1, Name(self.variable)), *self.numbers.terms(-delay)])

    def scaled(self, weight: Scalar, *factors: Node) -> list[Signed]:
        body = product(factors)
        if not weight or body == ONE:
            return self.numbers.terms(weight)
        sign, number = self.numbers.signed(weight)
        return [(sign, product([number, body]))]

    def envelope(self, root: Root, elapsed: Node) -> Node:
        """e^(rt), or r^k."""
        if root.growth == self.time.steady:
            return ONE
        if self.time.discrete:
            return Power(self.numbers.tree(root.growth), elapsed)
        base, rate = exact.base_and_exponent(root.growth)
        if base is None or self.numbers.rounds(root.growth):
            return Power(Constant("e"), total([self.numbers.signed(root.growth, elapsed)]))
        return Power(self.numbers.tree(base), total([self.numbers.signed(rate, elapsed)]))

    def wave(self, function: str, root: Root, elapsed: Node) -> Node:
        return (
            Call(function, [total([self.numbers.signed(root.frequency, elapsed)])]) if root.frequency else ONE
        )

    def modes(self, blocks: Iterable[Block], elapsed: Node) -> list[Signed]:
        terms: list[Signed] = []
        for block in blocks:
            if block.factor.is_implicit:
                terms.append((1, self._root_sum(block, elapsed)))
            for root, group in groupby(block.terms, key=lambda term: term.root):
                terms += self._of_root(root, list(group), elapsed)
        return terms

    def _of_root(self, root: Root, group: Sequence[Term], elapsed: Node) -> list[Signed]:
        envelope = self.envelope(root, elapsed)
        waves = self.wave("cos", root, elapsed), self.wave("sin", root, elapsed)
        parts = [
            (weight, raised(elapsed, term.power), wave)
            for term in group
            for weight, wave in zip((term.cos, term.sin), waves, strict=True)
            if weight
        ]
        if len(parts) == 1 or envelope is ONE:
            return [
                term for weight, power, wave in parts for term in self.scaled(weight, power, envelope, wave)
            ]
        inside = [term for weight, power, wave in parts for term in self.scaled(weight, power, wave)]
        sign = -1 if all(sign < 0 for sign, _ in inside) else 1
        bracket = total(_as_difference([(sign * own, node) for own, node in inside]))
        return [(sign, product([envelope, bracket] if root.frequency else [bracket, envelope]))]

    def _root_sum(self, block: Block, elapsed: Node) -> Node:
        node = python_values.from_sympy(expressions.root_sum(block, sympy.Symbol(self.variable)))
        return substituted(node, Name(self.variable), elapsed)

    def switched(self, signal: ModeSum, start: Scalar | None) -> list[Signed]:
        """The delayed modes, each behind its step; then the impulses and the integrals."""
        terms: list[Signed] = []
        for delay in sorted(signal.pieces, key=_place):
            terms += self._gated(self.modes(signal.pieces[delay], self.elapsed(delay)), delay)
        for instant, order in sorted(signal.impulses, key=lambda impulse: (_place(impulse[0]), impulse[1])):
            terms += self.scaled(
                signal.impulses[instant, order], Call("delta", [self.elapsed(instant)], order)
            )
        for part in signal.integrals:
            body = [(1, self._integral(part))]
            terms += body if part.onset == start else self._gated(body, part.onset)
        return terms

    def _gated(self, terms: list[Signed], delay: Scalar) -> list[Signed]:
        step = Call("step", [self.elapsed(delay)])
        sign, body = terms[0] if len(terms) == 1 else (1, total(_as_difference(terms)))
        return [(sign, product([body, step]))] if terms else []

    def _integral(self, part: Integral) -> Node:
        name = expressions.inner_name(self.time, part, [self.variable]) if part.kernel else self.variable
        source = python_values.from_sympy(part.source.subs(TAU, sympy.Symbol(name)))
        if not part.kernel:
            return source
        kernel = total(self.modes(part.kernel, Sum([(1, Name(self.variable)), (-1, Name(name))])))
        kind = "sum" if self.time.discrete else "integral"
        return Aggregate(
            kind, product([kernel, source]), name, self.numbers.tree(part.onset), Name(self.variable)
        )

    def sample(self, sample: Sample) -> Node:
        """y'(0), or y[-1]."""
        point = Name(self.variable) if sample.point is None else self.numbers.tree(sample.point)
        return Reference(sample.name, sample.order, point, "[" if self.time.discrete else "(", sample.side)

    def subject(self, condition: Condition) -> Node:
        """The left side of a condition."""
        return total(
            [term for sample, c in condition.terms.items() for term in self.scaled(c, self.sample(sample))]
        )

    def polynomial(self, p: Poly, letter: str) -> Node:
        powers = reversed(range(len(p)))
        return total(
            [term for power in powers for term in self.scaled(p[power], raised(Name(letter), power))]
        )


def _as_difference(terms: list[Signed]) -> list[Signed]:
    """1 - e^(-t), not -e^(-t) + 1."""
    return terms[::-1] if [sign for sign, _ in terms] == [-1, 1] else terms


def _place(instant: Scalar) -> tuple[bool, float]:
    return (True, 0) if exact.symbols(instant) else (False, float(exact.approximate(instant)))
