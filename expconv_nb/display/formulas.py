"""Signals as formula trees, mode by mode, as a textbook prints them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import sympy

from expconv_nb import exact
from expconv_nb.display.numbers import ONE, Numbers, Signed, product, raised, terms_of, total
from expconv_nb.exact import Poly, Scalar
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.method.time import Time
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.tree import (
    Aggregate,
    Call,
    Constant,
    Name,
    Node,
    Pieces,
    Power,
    Reference,
    Relation,
    Sum,
    substituted,
    walk,
)
from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals import antiderivatives, book_forms, expressions, intervals, periodic, phases
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic
from expconv_nb.solver.problem import Condition, Sample


def is_approximate(curve: Curve, numbers: Numbers) -> bool:
    """Whether its formula holds rounded numbers."""
    signal = curve.signal
    parts = [
        signal,
        ModeSum(signal.time, {0: curve.past}),
        *(part.shape for part in periodic.apart(signal)[1]),
    ]
    parts += [ModeSum(signal.time, {0: part.kernel}) for part in signal.extras]
    factors = (block.factor for part in parts for group in part.pieces.values() for block in group)
    if any(factor.degree > 2 and not factor.is_implicit for factor in factors):
        return True
    shown = [value for part in parts for value in part.constants]
    if numbers.decimal:
        terms = (term for part in parts for _, term in part.terms())
        shown += [x for t in terms for x in (t.cos, t.sin, t.root.growth, t.root.frequency)]
    return any(map(numbers.rounds, shown))


@dataclass(frozen=True)
class Writer:
    time: Time
    variable: str
    numbers: Numbers
    phased: bool = False  # whether a conjugate pair is written A cos(ωt + φ)
    names: Mapping[Periodic, str] = field(default_factory=dict)  # any other periodic part is written with mod

    def by_modes(self, curve: Curve) -> Node:
        """A curve's formula as a sum of modes, which holds from its start on."""
        opening, rest = curve.written
        if self._merges(curve):
            whole = curve.expr().subs(sympy.Symbol(self.variable), TAU)
            return self._closed_form(antiderivatives.tidied(whole))
        return total(self._ungated(opening) + (self.switched(rest, curve.start) if rest else []))

    def _merges(self, curve: Curve) -> bool:
        """Whether its modes are gathered with their likes in the closed form of its integral."""
        signal, closed = curve.signal, expressions.Builder(self.time).closed
        if not signal.extras or signal.symbols or signal.impulses or curve.past or self.phased:
            return False
        is_whole = list(signal.pieces) == [curve.start] and all(p.onset == curve.start for p in signal.extras)
        is_closed = is_whole and all(map(closed, signal.extras)) and not curve.expr().has(sympy.Integral)
        return is_closed and not is_approximate(curve, self.numbers)

    def by_intervals(self, curve: Curve, until: Scalar | None = None) -> Node:
        found, kicks = intervals.of(curve)
        cases: list[tuple[Node, Relation | None]] = [
            (
                total(self._ungated(part.formula)),
                self.between(part.low, until if part.high is None else part.high),
            )
            for part in found
        ]
        terms = [(1, Pieces(cases))] if cases[1:] else self._ungated(found[0].formula)
        return total([*terms, *self.switched(kicks, None)])

    def between(self, low: Scalar | None, high: Scalar | None) -> Relation:
        """The relation low ≤ t < high. A sequence's interval names its last index."""
        t, tree = Name(self.variable), self.numbers.tree
        if high is None:
            return Relation([t, tree(low or 0)], [">="])
        last, below = (high - 1, "<=") if self.time.discrete else (high, "<")
        if low is None:
            return Relation([t, tree(last)], [below])
        return (
            Relation([tree(low), t, tree(last)], ["<=", below])
            if last - low
            else Relation([t, tree(low)], ["="])
        )

    def _ungated(self, signal: ModeSum) -> list[Signed]:
        terms = [
            term for delay, group in signal.pieces.items() for term in self.modes(group, self.elapsed(delay))
        ]
        return _as_difference(terms) + [t for part in signal.extras for t in terms_of(self._integral(part))]

    def function(self, name: str, argument: Node) -> Node:
        return Reference(name, 0, argument, "[" if self.time.discrete else "(")

    def elapsed(self, delay: Scalar) -> Node:
        """The time since a delay, t - delay."""
        return (
            total([(1, Name(self.variable)), *self.numbers.terms(-delay)]) if delay else Name(self.variable)
        )

    def scaled(self, weight: Scalar, *factors: Node) -> list[Signed]:
        body = product(factors)
        if not weight or body is ONE:
            return self.numbers.terms(weight)
        sign, number = self.numbers.signed(weight)
        return [(sign, product([number, body]))]

    def envelope(self, root: Root, elapsed: Node) -> Node:
        """A root's exponential: e^(rt), or r^k."""
        if root.growth == self.time.steady:
            return ONE
        numbers = self.numbers.for_roots([root.growth], self.time.discrete)
        if self.time.discrete:
            return Power(numbers.tree(root.growth), elapsed)
        base, rate = exact.base_and_exponent(root.growth)
        if base is None or numbers.rounds(root.growth):
            return Power(Constant("e"), total([numbers.signed(root.growth, elapsed)]))
        return Power(numbers.tree(base), total([numbers.signed(rate, elapsed)]))

    def wave(self, function: str, root: Root, elapsed: Node) -> Node:
        return (
            Call(function, [total([self.numbers.signed(root.frequency, elapsed)])]) if root.frequency else ONE
        )

    def modes(self, blocks: Iterable[Block], elapsed: Node) -> list[Signed]:
        terms: list[Signed] = []
        for block in blocks:
            if block.factor.is_implicit:
                terms.append((1, self._root_sum(block, elapsed)))
            for root, group in groupby(book_forms.terms(block), key=lambda term: term.root):
                terms += self._of_root(root, list(group), elapsed)
        return terms

    def _of_root(self, root: Root, group: Sequence[Term], elapsed: Node) -> list[Signed]:
        envelope = self.envelope(root, elapsed)
        parts = [
            (weight, raised(elapsed, term.power), wave)
            for term in group
            for weight, wave in self._waves(term, elapsed)
        ]
        if len(parts) == 1 or envelope is ONE:
            return [
                term for weight, power, wave in parts for term in self.scaled(weight, power, envelope, wave)
            ]
        inside = [term for weight, power, wave in parts for term in self.scaled(weight, power, wave)]
        sign = -1 if all(sign < 0 for sign, _ in inside) else 1
        bracket = total(_as_difference([(sign * own, node) for own, node in inside]))
        return [(sign, product([envelope, bracket] if root.frequency else [bracket, envelope]))]

    def _waves(self, term: Term, elapsed: Node) -> list[tuple[Scalar, Node]]:
        """The cosine and the sine of a term, or its one sinusoid, each with its weight."""
        if not term.root.frequency:
            return [(term.cos, ONE)]
        if not (self.phased and (one := phases.sinusoid(term))):
            pairs = (term.cos, "cos"), (term.sin, "sin")
            return [(weight, self.wave(function, term.root, elapsed)) for weight, function in pairs if weight]
        angle = [self.numbers.signed(term.root.frequency, elapsed), *self.numbers.terms(one.phase)]
        if isinstance(angle[0][1], Sum) and angle[0][0] > 0:  # t - 1 needs no brackets here
            angle[:1] = angle[0][1].terms
        if one.lag:
            angle.append((-1, Call("atan2", [self.numbers.tree(x) for x in reversed(one.lag)])))
        return [(one.amplitude, Call("cos", [total(angle)]))]

    def _root_sum(self, block: Block, elapsed: Node) -> Node:
        node = python_values.from_sympy(expressions.root_sum(block, sympy.Symbol(self.variable)))
        return substituted(node, Name(self.variable), elapsed)

    def switched(self, signal: ModeSum, start: Scalar | None) -> list[Signed]:
        """The delayed modes, each behind its step; then the impulses and the integrals."""
        terms: list[Signed] = []
        for delay in sorted(signal.pieces, key=place):
            terms += self._gated(self.modes(signal.pieces[delay], self.elapsed(delay)), delay)
        for instant, order in sorted(signal.impulses, key=lambda impulse: (place(impulse[0]), impulse[1])):
            terms += self.scaled(
                signal.impulses[instant, order], Call("delta", [self.elapsed(instant)], order)
            )
        for part in signal.extras:
            body = terms_of(self._integral(part))
            terms += body if part.onset == start else self._gated(body, part.onset)
        return terms

    def _gated(self, terms: list[Signed], delay: Scalar) -> list[Signed]:
        step = Call("step", [self.elapsed(delay)])
        sign, body = terms[0] if len(terms) == 1 else (1, total(_as_difference(terms)))
        return [(sign, product([body, step]))] if terms else []

    def _repeated(self, part: Periodic) -> Node:
        elapsed = self.elapsed(part.onset)
        if part in self.names:
            return self.function(self.names[part], elapsed)
        phase = Call("mod", [elapsed, self.numbers.tree(part.period)])
        return substituted(self.by_modes(Curve(part.shape, self.variable)), Name(self.variable), phase)

    def _integral(self, part: Extra) -> Node:
        if isinstance(part, Periodic):
            return self._repeated(part)
        if found := expressions.Builder(self.time).closed(part):
            return self._closed_form(found.formula)
        return self.as_integral(part)

    def _closed_form(self, formula: sympy.Expr) -> Node:
        """A SymPy formula in TAU, written in the variable."""
        terms = formula.subs(TAU, sympy.Symbol(self.variable)).as_ordered_terms()
        return total([_logarithm_last(term) for term in terms])

    def as_integral(self, part: Extra) -> Node:
        name = expressions.inner_name(self.time, part, [self.variable]) if part.kernel else self.variable
        source = python_values.from_sympy(part.source.subs(TAU, sympy.Symbol(name)))
        for node in walk(source) if self.time.discrete else ():
            if isinstance(node, Reference):
                node.bracket = "["
        if not part.kernel:
            return source
        kernel = total(self.modes(part.kernel, Sum([(1, Name(self.variable)), (-1, Name(name))])))
        kind = "sum" if self.time.discrete else "integral"
        return Aggregate(
            kind, product([kernel, source]), name, self.numbers.tree(part.onset), Name(self.variable)
        )

    def sample(self, sample: Sample) -> Node:
        """A sample as it is typed, such as y'(0) or y[-1]."""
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


def _logarithm_last(term: sympy.Expr) -> Signed:
    """A term in the order of cos(t) log(cos(t)), which can't be misread without its brackets."""
    sign = -1 if term.could_extract_minus_sign() else 1
    weight, body = (sign * term).as_coeff_Mul()
    rest, logarithm = body.as_independent(sympy.log, sympy.atan, as_Add=False)
    is_mixed = rest.free_symbols and logarithm.free_symbols and not sympy.denom(rest).is_Add
    factors = [f for f in (weight, rest, logarithm) if f != 1] if is_mixed else [sign * term]
    return sign, product([python_values.from_sympy(factor) for factor in factors])


def _as_difference(terms: list[Signed]) -> list[Signed]:
    """The terms in the order that reads as 1 - e^(-t), not -e^(-t) + 1."""
    return terms[::-1] if [sign for sign, _ in terms] == [-1, 1] else terms


def place(instant: Scalar) -> tuple[bool, float]:
    """A key that sorts instants, with symbols last."""
    return (True, 0) if exact.symbols(instant) else (False, float(exact.approximate(instant)))
