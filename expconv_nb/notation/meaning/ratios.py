"""A transfer function → the equation in time that has it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import reduce

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError, located
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import roots, signals
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.notation import tree
from expconv_nb.notation.doubts import forms
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import words
from expconv_nb.notation.lexing.tokens import Tokens, span_of
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.tree import Name, Node, Reference
from expconv_nb.signals.curves import Curve


def read(
    typed: dict[str, Tokens], evaluate: Evaluator, driver: str = ""
) -> tuple[tree.Relation, list[tree.Relation]]:
    """The equation of the last of these transfer functions, and each definition. `driver` is the input."""
    names, letter = evaluate.names, in_its_letter(evaluate.names).variable
    formulas = parsed(typed, letter, evaluate)
    transfers = Transfers(evaluate, letter, formulas)
    equation = transfers.equation([*typed][-1], *names.unknowns, *names.inputs)
    if driver:
        with located(formulas[driver].span):
            evaluate.definitions[driver.lower()] = _Input(evaluate, letter, formulas).signal(driver)
    return equation, defining(formulas, letter)


def parsed(typed: dict[str, Tokens], letter: str, evaluate: Evaluator) -> dict[str, Node]:
    """The tree of each of these functions of `letter`."""
    names, formulas = evaluate.names, {}
    scope = replace(in_its_letter(names), variable=letter, unknowns=[], inputs={*typed})
    given = {name: node for name, node in evaluate.definitions.items() if tree.holds(node, letter)}
    given = {name: node for name, node in given.items() if name in names.parameters}
    evaluate.used.update(given)  # a value in params may be a function of s too
    for name, tokens in typed.items():
        parser = Parser(tokens, scope, span_of(tokens))
        formula = parser.finish(parser.sum())
        formulas[name] = tree.bound(formula, given) if given else formula
        plain = words(tokens) - {*typed, "e", *spellings.FUNCTIONS}
        coefficients = replace(scope, discrete=False, parameters=plain)
        evaluate.notes += forms.notes([tokens], coefficients, evaluate.text, in_transform=True)
    return formulas


def defining(formulas: dict[str, Node], letter: str) -> list[tree.Relation]:
    return [tree.Relation([Reference(name, 0, Name(letter)), node], ["="]) for name, node in formulas.items()]


def in_its_letter(names: Names) -> Names:
    """The same names, with s or z for the variable."""
    return replace(
        names, variable="z" if names.discrete else "s", parameters={*names.parameters, names.variable}
    )


@dataclass(frozen=True)
class Ratio:
    """The sum of top·e^(-delay·s) over the delays in `tops`, divided by `bottom`."""

    tops: dict[Scalar, Poly]
    bottom: Poly = poly.ONE

    @classmethod
    def of(cls, tops: list[tuple[Scalar, Poly]], bottom: Poly) -> Ratio:
        """The sum of these delayed numerators over `bottom`, in lowest terms."""
        sums: dict[Scalar, Poly] = {}
        for delay, top in tops:
            sums[delay] = poly.add(sums.get(delay, ()), top)
        limits.check(max(map(len, (bottom, *sums.values()))) - 1, limits.ORDER, "for the order")
        limits.check(len(sums), limits.UNKNOWNS, "delays")
        limits.check(max(map(exact.size, bottom)) * 0.3, 2 * limits.DIGITS, "digits in a product")
        common = reduce(poly.gcd, sums.values(), bottom) if bottom[1:] else poly.ONE
        if common != poly.ONE:
            sums, bottom = (
                {d: poly.quotient(top, common) for d, top in sums.items()},
                poly.quotient(bottom, common),
            )
        return cls({d: top for d, top in sums.items() if top}, bottom)

    def __add__(self, other: Ratio) -> Ratio:
        tops = [(d, poly.multiply(top, other.bottom)) for d, top in self.tops.items()]
        tops += [(d, poly.multiply(top, self.bottom)) for d, top in other.tops.items()]
        return Ratio.of(tops, poly.multiply(self.bottom, other.bottom))

    def __mul__(self, other: Ratio) -> Ratio:
        tops = [(c + d, poly.multiply(a, b)) for c, a in self.tops.items() for d, b in other.tops.items()]
        return Ratio.of(tops, poly.multiply(self.bottom, other.bottom))

    def inverse(self) -> Ratio:
        if not self.tops:
            raise EquationError("This divides by zero.")
        if len(self.tops) > 1:
            raise EquationError(
                "A delay in a denominator puts a delay in the unknown. Use a Padé approximant in its place."
            )
        ((delay, top),) = self.tops.items()
        return Ratio({-delay: self.bottom}, top)


def constant(value: Scalar) -> Ratio:
    return Ratio({0: (value,)} if value else {})


@dataclass
class Transfers:
    evaluate: Evaluator
    letter: str
    formulas: dict[str, Node]
    _ratios: dict[str, Ratio | None] = field(default_factory=dict)

    def equation(self, name: str, output: str, source: str) -> tree.Relation:
        """The equation bottom·y = top·x, where a recurrence's latest output is y[n]."""
        ratio, span = self._named(name), self.formulas[name].span
        if not (ratio.tops or self.evaluate.known):  # a slider may make it zero
            raise EquationError("This transfer function is zero. Check its numerator.", span)
        lead, names = len(ratio.bottom) - 1, self.evaluate.names
        improper = any(top[lead + 1 :] for top in ratio.tops.values())
        if improper and not names.discrete:
            self.evaluate.notes.append(
                f"{name} is read with more zeros than poles. If a denominator is a sum, bracket it."
            )
        if not any(tree.holds(formula, self.letter) for formula in self.formulas.values()):
            self.evaluate.notes.append(f"{name} is read as a constant gain, since it holds no {self.letter}.")
        if any(map(exact.looks_negative, ratio.tops)) or (names.discrete and improper):
            early = f"{name} is not causal, so the rest before 0 cuts off a part of its output."
            if not names.unspecified:
                raise EquationError(f"{early} Convolve the input with its impulse response instead.", span)
            self.evaluate.notes.append(f"{early} For all of it, convolve with the impulse response.")
        sides = [self._side(output, {0: ratio.bottom}, lead), self._side(source, ratio.tops, lead)]
        return tree.Relation(sides, ["="], span=span)

    def signal(self, name: str) -> Node:
        """The causal signal with this transform: each delayed fraction is the N/P of a Vandermonde system."""
        ratio, time = self._named(name), self.evaluate.functions.zero.time
        early = time.discrete and any(len(top) > len(ratio.bottom) for top in ratio.tops.values())
        if early or any(map(exact.looks_negative, ratio.tops)):
            raise EquationError(f"{name} is a signal that starts before 0, where the system rests. Delay it.")
        poles, scale = roots.roots_of(time, ratio.bottom), exact.divide(1, ratio.bottom[-1])
        if any(factor.degree > 2 for factor, _ in poles):
            raise EquationError(
                f"The poles of {name} have no plain form, as an input needs. Multiply the transfer function "
                "by it, and take the impulse response."
            )
        parts = (
            ModeSum.solving(time, Vandermonde(poles, poly.multiply(top, (scale,))), delay + time.lag)
            for delay, top in ratio.tops.items()
        )
        curve = Curve(signals.total(time, parts), self.evaluate.names.variable)
        return python_values.from_sympy(curve.expr())

    def _side(self, name: str, tops: dict[Scalar, Poly], lead: int) -> Node:
        names = self.evaluate.names
        terms: list[tuple[int, Node]] = []
        for delay, top in tops.items():
            for power, weight in reversed(list(enumerate(top))):
                offset = power - lead if names.discrete else -delay
                argument: Node = Name(names.variable)
                argument = tree.Sum([(1, argument), _signed(offset)]) if offset else argument
                signal = (
                    Reference(name, 0, argument, "[") if names.discrete else Reference(name, power, argument)
                )
                sign, size = _signed(weight)
                if weight:
                    terms.append((sign, signal if size == tree.Number(1) else tree.Product([size, signal])))
        return tree.Sum(terms) if terms else tree.Product([tree.Number(0), Reference(name)])

    def _named(self, name: str) -> Ratio:
        if name not in self._ratios:
            self._ratios[name] = None
            self._ratios[name] = self._ratio(self.formulas[name])
        if not (ratio := self._ratios[name]):
            raise EquationError(f"{name} is defined in terms of itself. Solve for it first.")
        return ratio

    def _ratio(self, node: Node) -> Ratio:
        if node == Name(self.letter):
            return Ratio({0: poly.X})
        if isinstance(node, tree.Number) or not tree.varies(node, self.letter):
            return constant(self.evaluate.constant(node, "A coefficient"))
        with located(node.span):
            match node:
                case Reference(order=0) if node.argument in (None, Name(self.letter)):
                    return self._named(node.name)
                case tree.Sum(terms=terms):
                    parts = (
                        self._ratio(x) if sign > 0 else constant(-1) * self._ratio(x) for sign, x in terms
                    )
                    return reduce(Ratio.__add__, parts)
                case tree.Product(factors=factors):
                    return reduce(Ratio.__mul__, map(self._ratio, factors))
                case tree.Quotient(top=top, bottom=bottom):
                    return self._ratio(top) * self._inverse(self._ratio(bottom))
                case tree.Power(tree.Constant("e"), x) | tree.Call("exp", [x]):
                    return self._delay(self._ratio(x))
                case tree.Power(base=base, exponent=exponent) if not tree.varies(exponent, self.letter):
                    return self._power(base, exact.as_integer(self.evaluate.constant(exponent, "A power")))
                case tree.Aggregate(kind="sum", high=Node() as high):
                    return sum(map(self._ratio, self._terms(node, high)), constant(0))
            raise self._irrational()

    def _inverse(self, ratio: Ratio) -> Ratio:
        return ratio.inverse()

    def _power(self, base: Node, count: int | None) -> Ratio:
        if count is None:
            raise self._irrational()
        limits.check(abs(count), limits.ORDER, "for the order")
        ratio = self._inverse(self._ratio(base)) if count < 0 else self._ratio(base)
        return reduce(Ratio.__mul__, [ratio] * abs(count) or [constant(1)])

    def _terms(self, node: tree.Aggregate, high: Node) -> list[Node]:
        named = {part.name for part in tree.find(node, Name)}
        if named & spellings.INFINITIES or any(name.endswith(f"_{node.variable}") for name in named):
            raise EquationError("This sum cannot be read here. Write out its terms, or its closed form.")
        first, last = (self.evaluate.constant(end, "A limit") for end in (node.low, high))
        if not (isinstance(first, int) and isinstance(last, int)):
            raise EquationError("This sum needs a known number of terms. Give its limits whole values.")
        limits.check(last - first, limits.ORDER, "for the order")
        counts = (tree.Sum([_signed(count)]) for count in range(first, last + 1))
        return [tree.bound(node.body, {node.variable: count}) for count in counts]

    def _delay(self, exponent: Ratio) -> Ratio:
        line = exponent.tops.get(0, ())
        if self.evaluate.names.discrete or exponent.bottom[1:] or line[2:] or any(exponent.tops):
            raise self._irrational()
        level, slope = (exact.divide(poly.coefficient(line, i), exponent.bottom[0]) for i in (0, 1))
        if not exact.is_real(slope):
            raise EquationError("A delay must be a real number.")
        return Ratio({-slope: (exact.exp(level),)})

    def _irrational(self) -> EquationError:
        delays = "" if self.evaluate.names.discrete else ", with delays such as e^(-2s)"
        return EquationError(
            f"A transfer function must be a ratio of polynomials in {self.letter}{delays}. "
            "Write it so, with known whole powers."
        )


class _Input(Transfers):
    def _inverse(self, ratio: Ratio) -> Ratio:
        if len(ratio.tops) > 1:
            raise EquationError(
                "A delay in this denominator makes the input repeat. Give the input in time, with its "
                "period; %%transform finds it."
            )
        return ratio.inverse()


def _signed(value: Scalar) -> tuple[int, Node]:
    sign = -1 if exact.looks_negative(value) else 1
    return sign, python_values.from_sympy(exact.to_sympy(sign * value))
