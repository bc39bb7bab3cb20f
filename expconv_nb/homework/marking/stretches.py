"""Evaluates an answer that has floor, mod or an endless sum in it, up to some end.

Between two jumps, each floor is a constant, so the formula there is a sum of modes like any other.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import weights
from expconv_nb.homework.marking.evaluation import AnswerEvaluator
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.meaning.values import Value
from expconv_nb.notation.tree import Aggregate, Call, Convolution, Name, Node, Repeated, bound, walk
from expconv_nb.signals.forcing import Forcing

_ROUNDING = ("floor", "ceiling", "mod")
_MOST_TERMS = 400
_MOST_STRETCHES = 1000


def is_stepwise(node: object) -> bool:
    return any(
        (isinstance(part, Call) and part.function in _ROUNDING)
        or (isinstance(part, Aggregate) and part.kind == "sum")
        for part in walk(node)
    )


@dataclass
class StretchEvaluator(AnswerEvaluator):
    """Gives the formula that holds just after `now`. It is good until the first of its `jumps`."""

    now: Scalar = 0
    end: Scalar = 0  # an endless sum stops with the terms that start before this
    jumps: list[Scalar] = field(default_factory=list)

    def stretches(self, node: Node) -> Iterator[Forcing]:
        """The formula of each stretch from `now` to `end`, which is zero outside it."""
        ordering = self.functions.zero.ordering
        for done in count():
            limits.check(done, _MOST_STRETCHES, "jumps in an answer")
            self.jumps = []
            with limits.budget(limits.READING_STEPS):
                formula = self.functions.forcing(self(node))
            until = ordering.earliest([*self.jumps, self.end])
            if self.names.discrete and self.jumps:
                yield formula.new(impulses=[((self.now, 0), weights.value(formula, self.now))])
            else:
                yield formula.between(self.now, until)
            if not until - self.end:
                return
            self.now = until

    def __call__(self, node: Node) -> Value:
        functions = self.functions
        match node:
            case Call(function="floor", arguments=[inside]):
                return self._floor(self(inside))
            case Call(function="ceiling", arguments=[inside]):
                return functions.scaled(self._floor(functions.scaled(self(inside), -1)), -1)
            case Call(function="mod", arguments=[inside, modulus]):
                x, size = self(inside), self(modulus)
                wholes = functions.multiply(size, self._floor(functions.quotient(x, size)))
                return functions.total([x, functions.scaled(wholes, -1)])
            case Aggregate(kind="sum", high=Node() as high):
                return self._added(node, high)
            case Aggregate() | Convolution() | Repeated():
                return self._whole(node)
        return super().__call__(node)

    def _whole(self, node: Node) -> Value:
        """The formula for all time, of a part that looks at other instants than `now`."""
        evaluate = AnswerEvaluator(self.text, self.names, self.functions, self.definitions, known=self.known)
        evaluate.end, evaluate.periods = self.end, self.periods
        return evaluate(node)

    def _floor(self, x: Value) -> Value:
        if not isinstance(x, Forcing):
            return self.functions.call("floor", x)
        if self.names.discrete:
            self.periods.append(
                math.lcm(*(w.denominator for w in x.waves.values() if isinstance(w, Fraction)))
            )
            return self.functions.call("floor", self._sample(x))
        if not (line := x.as_line()):
            raise EquationError("floor, ceiling and mod take a straight line in the variable, such as t/2.")
        rising = x.ordering.compare(0, line[0]) < 0
        whole = self.functions.call("floor" if rising else "ceiling", x.at(self.now))
        assert isinstance(whole, int)
        self.jumps.append(exact.divide((whole + 1 if rising else whole - 1) - line[1], line[0]))
        return whole if rising else whole - 1

    def _sample(self, x: Value) -> Value:
        if not (isinstance(x, Forcing) and self.names.discrete):
            return x
        self.jumps.append(self.now + 1)
        return weights.value(x, self.now)

    def _added(self, node: Aggregate, high: Node) -> Value:
        endless = isinstance(high, Name) and high.name in spellings.INFINITIES
        first = self._sample(self(node.low))
        last = None if endless else self._sample(self(high))
        if not isinstance(first, int) or not isinstance(last, int | None):
            return self._whole(node)
        terms: list[Value] = []
        for index in count(first) if last is None else range(first, last + 1):
            limits.check(len(terms), _MOST_TERMS, "terms of a sum", node.span)
            terms.append(self(bound(node.body, {node.variable: python_values.from_python(index)})))
            if endless and self._is_late(self.functions.forcing(terms[-1]), node):
                break
        return self.functions.total(terms)

    def _is_late(self, term: Forcing, whole: Node) -> bool:
        if term.endless:
            raise EquationError("Each term of an endless sum needs a step that switches it on.", whole.span)
        return bool(term) and all(term.ordering.compare(at, self.end) >= 0 for at in term.onsets)
