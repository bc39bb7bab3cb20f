"""Tree → value. This is arithmetic on exact data; no text is ever run."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from expconv_nb import exact, limits
from expconv_nb.errors import NOWHERE, EquationError
from expconv_nb.exact import Scalar
from expconv_nb.notation import tree
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.meaning import aggregates, periods
from expconv_nb.notation.meaning.diagnoses import why_not_linear
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.meaning.values import PAST, Linear, Operation, Value, Varying
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.tree import Node
from expconv_nb.signals.forcing import Forcing
from expconv_nb.solver.problem import Sample

_CONSTANTS = {"pi": exact.PI, "e": exact.E, "i": exact.UNIT}
INFINITY = exact.symbol("_infinity")  # the point of a condition there
_OPERATORS = spellings.DIFFERENTIAL_OPERATORS | spellings.SHIFT_OPERATORS | spellings.OTHER_SHIFTS


@dataclass
class Evaluator:
    text: str
    names: Names
    functions: Functions
    definitions: dict[str, Node]
    at_rest: bool = False
    known: dict[str, Value] = field(default_factory=dict)  # the definitions evaluated so far
    probed: str | None = None  # a named input to take for an unknown, which shows how it enters
    defaults: set[str] = field(default_factory=set)  # the names met that the problem gives no meaning
    used: set[str] = field(default_factory=set)  # the definitions that were written out, and not evaluated
    notes: list[str] = field(default_factory=list)
    _pending: set[str] = field(default_factory=set)

    def __call__(self, node: Node) -> Value:
        try:
            return _METHODS[type(node)](self, node)
        except EquationError as error:
            raise self.placed(error, node) from None

    def placed(self, error: EquationError, node: Node) -> EquationError:
        """The error that arose in `node`, with a place and with words."""
        if error.span != NOWHERE or node.span == NOWHERE:
            return error
        return EquationError(error.message or why_not_linear(error, node, self.names, self.text), node.span)

    def constant(self, node: Node, role: str) -> Scalar:
        value = self(node)
        if isinstance(value, Varying):
            raise EquationError(f"{role} must be a constant.", node.span)
        return value

    def is_idle(self, name: str) -> bool:
        """Whether nothing has used this definition so far."""
        return name not in self.known and name not in self.used

    def defined(self, name: str) -> Value:
        if name not in self.definitions and name not in self.known:
            raise EquationError(f"{name} is not defined, so it has no value here. Give it a formula.")
        if name not in self.known:
            if name in self._pending:
                raise EquationError(f"{name} is defined in terms of itself. Give it a value.")
            self._pending.add(name)
            value = self(self.definitions[name])
            if name in self.names.inputs:
                value = self.functions.forcing(value)
                value = self.from_rest(value) if self.at_rest else value
            self.known[name] = value
        return self.known[name]

    def from_rest(self, typed: Forcing) -> Forcing:
        """An input from 0 on, with a note if it was typed with an earlier start or end."""
        if typed.ends_by_zero or any(map(exact.looks_negative, typed.onsets)):
            self.notes.append(
                "The input is read as zero before 0, since the system is at rest until then. "
                "To keep its past, convolve it with the impulse response."
            )
        return typed.switched_on(0)

    def _name(self, node: tree.Name) -> Value:
        if node.name == self.names.variable:
            return self.functions.zero.single(power=1)
        if self.names.is_signal(node.name):
            return self._reference(tree.Reference(node.name))
        if node.name in self.definitions:
            return self.defined(node.name)
        if node.name in spellings.INFINITIES:
            raise EquationError(
                "Infinity cannot stand here. Use a finite value; write a limit as in y(∞) = 0."
            )
        if node.name != PAST:
            self.defaults.add(node.name)
        return exact.symbol(node.name)

    def _constant(self, node: tree.Constant) -> Value:
        if node.name != "pi":
            self.defaults.add(node.name)
        return _CONSTANTS[node.name]

    def _power(self, node: tree.Power) -> Value:
        exponential = isinstance(node.base, tree.Constant) and node.base.name == "e"
        return self.functions.power(exact.E if exponential else self(node.base), self(node.exponent))

    def _sum(self, node: tree.Sum) -> Value:
        terms = [
            self(term) if sign > 0 else self.functions.scaled(self(term), -1) for sign, term in node.terms
        ]
        return self.functions.total(terms) if terms[1:] else self.functions.simplest(terms[0])

    def _product(self, node: tree.Product) -> Value:
        """The product from the left, except that an operator acts on all that stands to its right."""
        multiply = self.functions.multiply
        runs: list[Value] = []
        for value in map(self, node.factors):
            if runs and (isinstance(value, Operation) or not isinstance(runs[-1], Operation)):
                runs[-1] = multiply(runs[-1], value)
            else:
                runs.append(value)
        result = runs.pop()
        while runs:
            result = multiply(runs.pop(), result)
        return result

    def _call(self, node: tree.Call) -> Value:
        values = [self(argument) for argument in node.arguments]
        if node.function == "binomial":
            return self.functions.binomial(*values)
        if node.function == "atan2":
            return self.functions.angle(*values)
        if node.function == "mod":
            return self.functions.remainder(*values)
        if node.function in ("max", "min"):
            return self.functions.extreme(values[0], values[1], 1 if node.function == "max" else -1)
        if node.order:
            limits.check(node.order, limits.ORDER, "for the order")
            return self.functions.delta(
                self.functions.forcing(values[0]), node.order - (node.function == "step")
            )
        return self.functions.call(node.function, values[0])

    def _reference(self, node: tree.Reference) -> Value:
        functions, discrete = self.functions, self.names.discrete
        if node.name in self.definitions and (cycle := self._at_cycle(node)) is not None:
            return cycle
        slope, offset = (1, 0) if node.argument is None else self._line(node)
        if discrete and not isinstance(offset, int) and not exact.symbols(offset):
            if (index := exact.as_integer(offset)) is None:
                raise EquationError("A sequence's index must be a whole number.")
            offset = index
        if node.name == self.probed and slope and not (discrete and isinstance(offset, int)):
            return Linear({Sample(node.name, node.order, delay=-offset): 1}, functions.zero)
        if node.name not in self.names.unknowns and not (node.name == self.probed and slope):
            signal = functions.advanced(functions.forcing(self.defined(node.name)), node.order)
            return signal.advanced(offset) if slope else signal.at(offset, before=node.side == "-")
        return Linear({self._sample_of(node, slope, offset): 1}, functions.zero)

    def _sample_of(self, node: tree.Reference, slope: Scalar, offset: Scalar) -> Sample:
        if not slope:
            return Sample(node.name, node.order, offset, node.side)
        if offset and not self.names.discrete:
            raise EquationError(
                "A delay in the unknown makes this a delay differential equation, which this method does "
                "not solve. Use a delay solver such as JiTCDDE or ddeint."
            )
        if (shift := exact.as_integer(offset)) is None:
            raise EquationError("A shift of the index must be a known whole number. Give it a value.")
        limits.check(abs(shift), limits.ORDER, "for the order")
        return Sample(node.name, node.order + shift)

    def _at_cycle(self, node: tree.Reference) -> Value | None:
        """An input at a periodic argument, as in f(t mod 2)."""
        if not (node.name != self.probed and node.argument and tree.find(node.argument, tree.Call)):
            return None
        signal = self.functions.advanced(self.functions.forcing(self.defined(node.name)), node.order)

        def at(point: Scalar | Forcing) -> Value:
            if not isinstance(point, Forcing):
                return signal.at(point)
            if not (line := point.as_line()) or line[0] != 1:
                raise EquationError(f"{node.name} cannot be stretched. Write this out.")
            return signal.advanced(line[1])

        return self.functions.by_period(at, self.functions.forcing(self(node.argument)))

    def _line(self, node: tree.Reference) -> tuple[Scalar, Scalar]:
        match node.argument:  # the usual arguments need no arithmetic on signals
            case tree.Number(value=point):
                return 0, point
            case tree.Name(name=self.names.variable):
                return 1, 0
            case tree.Name(name=name) if name in spellings.INFINITIES and node.name in self.names.unknowns:
                return 0, INFINITY
            case tree.Sum(terms=[(1, tree.Name(name=self.names.variable)), (sign, tree.Number(value=shift))]):
                return 1, sign * shift
        value = self(node.argument or node)
        line = None if isinstance(value, Linear | Operation) else self.functions.forcing(value).as_line()
        if line is not None and line[0] in (0, 1) and exact.is_real(line[1]):
            return line
        variable = self.names.variable
        if self.names.discrete and node.name in self.names.unknowns:
            raise EquationError(
                f"An index must be {variable} plus a whole shift. For divide and conquer, "
                f"put {variable} = 2^k and solve for a(k); or use the master theorem."
            )
        raise EquationError(
            f"{node.name} takes {variable}, {variable} plus a shift, or a fixed point. Write this out."
        )

    def _pieces(self, node: tree.Pieces) -> Value:
        functions = self.functions
        remaining: Value = 1
        parts = []
        values = [self(value) for value, _ in node.cases]
        shared = functions.linear(values[0]).terms  # pieces may differ in their input, but not in their rule
        for value, (_, test) in zip(map(functions.linear, values), node.cases, strict=True):
            holds = remaining if test is None else functions.multiply(remaining, self(test))
            parts.append(functions.multiply(functions.simplest(value.rest), holds))
            remaining = functions.minus(remaining, holds)
            if value.terms != shared or value.memories:
                raise _changing_rule()
        if shared and remaining:
            raise _changing_rule()
        return functions.total([*parts, Linear(shared, functions.zero)])

    def _relation(self, node: tree.Relation) -> Value:
        """The signal that is 1 where a test holds, and 0 where it does not."""
        functions = self.functions
        if node.operators[0] in ("even", "odd"):
            alternating = functions.power(-1, self(node.operands[0]))
            sign = 1 if node.operators[0] == "even" else -1
            return functions.scaled(functions.total([1, functions.scaled(alternating, sign)]), exact.HALF)
        if node.operators[0] in ("and", "or"):
            tests = [self(operand) for operand in node.operands]
        else:
            tests = list(map(self._compare, node.operands, node.operators, node.operands[1:]))
            tests = tests[::-1] if node.operators[0].startswith(">") else tests
            self._note_counter(node)
        result = tests[0]
        for test in tests[1:]:
            both = functions.multiply(result, test)
            either = node.operators[0] == "or"
            result = functions.total([result, test, functions.scaled(both, -1)]) if either else both
        return result

    def _note_counter(self, node: tree.Relation) -> None:
        """Notes a range such as 2n <= t < 2n + 1, which books write for every n."""
        ends = [{part.name for part in tree.find(end, tree.Name)} & self.defaults for end in node.operands]
        for letter in "nkm" if ends[2:] else ():
            if all(any(re.fullmatch(f"{letter}[A-Za-z]?", name) for name in end) for end in ends[::2]):
                self.notes.append(
                    f"In the range of a piece, {letter} is read as one constant. "
                    "For an input that repeats, give one period, and add f(t + T) = f(t)."
                )

    def _compare(self, left: Node, operator: str, right: Node) -> Value:
        functions = self.functions
        if tree.holds([left, right], *spellings.INFINITIES):
            return 1
        low, high = (right, left) if operator.startswith(">") else (left, right)
        gap = functions.simplest(functions.forcing(functions.minus(self(high), self(low))))
        assert not isinstance(gap, Linear | Operation)
        if operator not in ("=", "!="):
            return functions.step(gap, strict=len(operator) == 1)
        equal = functions.minus(functions.step(gap), functions.step(gap, strict=True))
        if self.names.discrete and isinstance(gap, Forcing) and gap.as_line():
            equal = functions.delta(gap)
        return equal if operator == "=" else functions.minus(1, equal)

    def _samples(self, node: tree.Samples) -> Value:
        values = (self.constant(value, "Each value of a finite sequence") for value in node.values)
        return self.functions.zero.new(
            impulses=[((at, 0), value) for at, value in enumerate(values, -node.origin)]
        )

    def _matrix(self, node: tree.Matrix) -> Value:
        """Where one number belongs, a row is a finite sequence."""
        if node.rows[1:] or not self.names.discrete:
            raise EquationError(
                "A vector or a matrix cannot stand here. Give one number, or write out its entries."
            )
        return self._samples(tree.Samples(node.rows[0]))

    def _repeated(self, node: tree.Repeated) -> Value:
        formula, forcing = node.formula, self.functions.forcing
        covered: tuple[Scalar, Scalar] | None = None
        if isinstance(formula, tree.Samples):
            covered = -formula.origin, len(formula.values) - formula.origin
        elif isinstance(formula, tree.Pieces) and all(test for _, test in formula.cases):
            covered = periods.extent([forcing(self(test)) for _, test in formula.cases if test])
        period = self.constant(node.period, "A period") if node.period else None
        return periods.repeated(forcing(self(formula)), period, covered, node.sign, self.notes)


def _changing_rule() -> EquationError:
    return EquationError(
        "The unknown's coefficients change from piece to piece, and this method needs constant ones. "
        "Give one rule, with only its input in pieces, and each base case as in y(0) = 1."
    )


_METHODS: dict[type, Callable[[Evaluator, Any], Value]] = {
    tree.Number: lambda _, node: node.value,
    tree.Found: lambda _, node: node.value,
    tree.Constant: Evaluator._constant,
    tree.Operator: lambda _, node: Operation(dict(_OPERATORS[node.name])),
    tree.Quotient: lambda value, node: value.functions.quotient(value(node.top), value(node.bottom)),
    tree.Power: Evaluator._power,
    tree.Name: Evaluator._name,
    tree.Sum: Evaluator._sum,
    tree.Product: Evaluator._product,
    tree.Call: Evaluator._call,
    tree.Reference: Evaluator._reference,
    tree.Pieces: Evaluator._pieces,
    tree.Relation: Evaluator._relation,
    tree.Samples: Evaluator._samples,
    tree.Matrix: Evaluator._matrix,
    tree.Repeated: Evaluator._repeated,
    tree.Aggregate: lambda evaluate, node: aggregates.Aggregator(evaluate, node).value(),
    tree.Convolution: aggregates.convolution,
}
