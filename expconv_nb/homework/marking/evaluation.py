"""Evaluates an answer's tree, where that differs from evaluating a problem's."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import sympy

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import weights
from expconv_nb.homework.marking.keys import Key
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions, Plain
from expconv_nb.notation.meaning.values import Value
from expconv_nb.notation.tree import (
    Aggregate,
    Call,
    Name,
    Node,
    Number,
    Pieces,
    Product,
    Reference,
    Repeated,
    Sum,
    bound,
    find,
    walk,
)
from expconv_nb.signals import responses, switching
from expconv_nb.signals.cycles import Cycle
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.integration import End


class AnswerFunctions(Functions):
    def __init__(self, key: Key) -> None:
        super().__init__(key.zero)
        self.key = key

    def call(self, name: str, argument: Value) -> Value:
        """Beside an integral, the |cos t| of ln|cos t| is kept as it was typed, not period by period."""
        value = super().call(name, argument)
        repeats = isinstance(value, Forcing) and any(isinstance(w.other, Cycle) for w in value.waves)
        if name == "abs" and repeats and not self.key.periods:
            return self.zero.single(other=sympy.Abs(self.forcing(argument).expr()))
        return value

    def step(self, x: Plain, strict: bool = False) -> Value:
        """A test of a symbol stays a formula in it, so that both of its outcomes are compared."""
        if isinstance(x, Forcing) or not exact.symbols(x) or exact.symbols(x) <= self.key.timing:
            return super().step(x, strict)
        return exact.divide(x + exact.absolute(x), 2 * x)

    def integral(self, kernel: Forcing, source: Forcing, low: End | None, high: End | None) -> Forcing:
        """Where the key has a convolution with no closed form, an answer may have one too."""
        running = high == End(moves=True, offset=0)
        if not (low and not low.moves and running and self.key.has_integrals and _is_opaque(source)):
            return super().integral(kernel, source, low, high)
        factors = [switching.causal(kernel, 0), switching.causal(source, low.offset)]
        return self.key.formula(responses.convolve(factors)[0])


class _Granting(AnswerFunctions):
    """Takes a test of a symbol to hold, as a problem does."""

    step = Functions.step


class _Unrolling(AnswerFunctions):
    """Writes out the periods of a factor between two instants, where a product would not be periodic."""

    def __init__(self, key: Key, first: Scalar, end: Scalar, periods: list[Scalar]) -> None:
        super().__init__(key)
        self.first, self.end, self.periods = first, end, periods

    def multiply(self, a: Value, b: Value) -> Value:
        product = super().multiply(a, b)
        if isinstance(a, Forcing) and isinstance(b, Forcing) and _is_opaque(self.forcing(product)):
            return super().multiply(self._unrolled(a), self._unrolled(b))
        return product

    def _unrolled(self, x: Forcing) -> Forcing:
        for wave, weight in x.waves.items():
            if isinstance(cycle := wave.other, Cycle) and cycle.has_known_phase(self.first):
                self.periods.append(cycle.period)
                count = len(weights.periods(self.first, cycle.period, self.end, x.ordering)) + 1
                length = count * cycle.period
                # What follows them is never compared. It is there so that a late step in the product shows.
                later = x.single(exact.symbol("_later"), onset=length)
                pulses = (cycle.stretch(self.first, length) + later).advanced(-self.first)
                x += x.new([(wave, -weight)]) + pulses * x.new([(wave._replace(other=None), weight)])
        return x


def _is_opaque(x: Forcing) -> bool:
    return any(isinstance(wave.other, sympy.Expr) for wave in x.waves)


def _factors(node: Node) -> list[Node]:
    return node.factors if isinstance(node, Product) else [node]


def _is_smooth(node: Node) -> bool:
    calls = {call.function for call in find(node, Call)}
    return calls <= {"sin", "cos", "exp"} and not any(
        find(node, kind) for kind in (Aggregate, Pieces, Reference)
    )


@dataclass
class AnswerEvaluator(Evaluator):
    functions: AnswerFunctions
    end: Scalar | None = None  # of the comparison, where it is not for all time
    periods: list[Scalar] = field(default_factory=list)  # those met that leave no trace in the value

    def __call__(self, node: Node) -> Value:
        match node:
            case Pieces():
                return self._by_ranges(node)
            case Repeated(formula=Pieces() as formula, period=Node() as period):
                self._check_overlap(formula, self.constant(period, "A period"))
            case Aggregate(kind="value"):
                return self._value(node)
            case Aggregate(kind="integral", high=Name(name=self.names.variable)) if self.end is not None:
                return self._windowed(node, self.end)
            case Product() if self.functions.key.has_integrals and (whole := self._one_integral(node)):
                return self(whole)
        return super().__call__(node)

    def _windowed(self, node: Aggregate, end: Scalar) -> Value:
        """An integral up to `end`, so that it may hold a product such as e^τ mod(τ, 2)."""
        if find(node.low, Name):
            return super().__call__(node)
        first = self.functions.zero.ordering.earliest([0, self.constant(node.low, "This limit")])
        functions = _Unrolling(self.functions.key, first, end - first, self.periods)
        return replace(self, functions=functions, end=None)(node)

    def _one_integral(self, node: Product) -> Node | None:
        """e^(-t) ∫ e^τ f(τ) dτ as a convolution: its factor goes inside, with (t - τ) + τ for t."""
        outside = Product([factor for factor in node.factors if _is_smooth(factor)])
        match [factor for factor in node.factors if not _is_smooth(factor)]:
            case [Sum(terms=terms)] if find(terms, Aggregate):
                return Sum([(sign, Product([*outside.factors, *_factors(term)])) for sign, term in terms])
            case [Aggregate(kind="integral", variable=letter) as integral]:
                now, past = Name(self.names.variable), Name(letter)
                if now in walk(outside) and past not in walk(outside):
                    inside = bound(outside, {now.name: Sum([(1, now), (-1, past), (1, past)])})
                    return replace(integral, body=Product([inside, integral.body]))
        return None

    def _value(self, node: Aggregate) -> Value:
        """The answer's own function at an argument, which it takes as a problem's named input does."""
        name = "The function that the answer defines"
        signal = self(bound(node.body, {node.variable: Name(self.names.variable)}))
        defining = replace(
            self, definitions={**self.definitions, name: Node()}, known={**self.known, name: signal}
        )
        return defining(Reference(name, 0, node.low))

    def _check_overlap(self, node: Pieces, period: Scalar) -> None:
        """Refuse a sequence that is given for more than its period, and does not repeat there."""
        forcing = self.functions.forcing
        given = forcing(self(Pieces([(Number(1), test) for _, test in node.cases])))
        if not self.names.discrete or given.endless or given.lasting or exact.symbols(period, *given.onsets):
            return
        formula, ends = forcing(self(node)), sorted(at for at in given.onsets if isinstance(at, int))
        for index in weights.indices(ends[0], ends[-1] + 1) if ends else ():
            both = given.at(index) and given.at(index + period)
            if both and formula.at(index) - formula.at(index + period):
                raise EquationError(
                    "These values do not repeat with that period. Give one period.", node.span
                )

    def _by_ranges(self, node: Pieces) -> Value:
        """A range holds an impulse at its start. A lone formula's proviso, such as k > 0, is granted."""
        functions = self.functions
        tester = self if node.cases[1:] else replace(self, functions=_Granting(functions.key))
        remaining, total = functions.zero.single(), functions.zero
        for value, test in node.cases:
            formula = functions.forcing(self(value))
            holds = remaining * functions.forcing(tester(test)) if test else remaining
            kicks = ((kick, weight * holds.at(kick[0])) for kick, weight in formula.impulses.items())
            total += replace(formula, impulses={}) * holds + formula.new(impulses=kicks)
            remaining += holds.scaled(-1)
        return functions.simplest(total)
