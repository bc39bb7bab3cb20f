"""What a formula can evaluate to, and the arithmetic that keeps it linear in the unknowns."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.signals.forcing import Forcing
from expconv_nb.solver.problem import Memory, Sample

K = TypeVar("K")
PAST = "_past"  # the symbol for the instant τ that a kernel weighs; no typed name looks like it


@dataclass(slots=True)
class Linear:
    """A sum of terms in the unknowns. It is never changed; freezing it would slow the evaluator."""

    terms: dict[Sample, Scalar]
    rest: Forcing
    memories: tuple[Memory, ...] = ()  # a kernel may depend on PAST, until all have been added up


@dataclass(frozen=True)
class Operation:
    """A polynomial in D or E."""

    powers: dict[int, Scalar]


Varying = Forcing | Linear | Operation
Value = Scalar | Varying


class Nonlinear(EquationError):
    """A term is not linear. It is raised without words, which the evaluator supplies from the text."""


class VariableCoefficient(EquationError):
    """A coefficient varies. The evaluator supplies the words for this too."""


def collect(items: Iterable[tuple[K, Scalar]]) -> dict[K, Scalar]:
    sums: dict[K, Scalar] = {}
    for key, value in items:
        sums[key] = sums[key] + value if key in sums else value
    return {key: value for key, value in sums.items() if value}


def _bounded(value: Scalar) -> Scalar:
    if type(value) is not int or not -(2**64) < value < 2**64:
        limits.check(exact.size(value) * 0.3, 2 * limits.DIGITS, "digits in a product")
    return value


@dataclass(frozen=True)
class Arithmetic:
    zero: Forcing  # carries the problem's kind of time

    def forcing(self, value: Value) -> Forcing:
        if isinstance(value, Linear):
            raise Nonlinear("")
        if isinstance(value, Operation):
            raise _idle_operator()
        return value if isinstance(value, Forcing) else self.zero.single(value) if value else self.zero

    def linear(self, value: Value) -> Linear:
        return value if isinstance(value, Linear) else Linear({}, self.forcing(value))

    def simplest(self, value: Value) -> Value:
        """A constant as a scalar, however it was reached."""
        if isinstance(value, Linear) and not (value.terms or value.memories):
            value = value.rest
        if isinstance(value, Forcing) and len(value.waves) < 2 and (line := value.as_line()) and not line[0]:
            return line[1]
        return value

    def total(self, values: list[Value]) -> Value:
        constant: Scalar = 0
        forcings: list[Forcing] = []
        terms: list[tuple[Sample, Scalar]] = []
        powers: list[tuple[int, Scalar]] = []
        memories: tuple[Memory, ...] = ()
        for value in values:
            if isinstance(value, Linear):
                terms += value.terms.items()
                forcings.append(value.rest)
                memories += value.memories
            elif isinstance(value, Forcing):
                forcings.append(value)
            elif isinstance(value, Operation):
                powers += value.powers.items()
            else:
                constant = _bounded(constant + value) if constant else value
        if powers:
            if forcings:
                raise VariableCoefficient("") if not terms else _idle_operator()
            return Operation(collect([*powers, (0, constant)]))
        if not forcings:
            return constant
        parts = list(filter(None, [*forcings, self.forcing(constant)])) or [self.zero]
        rest = parts[0]
        if len(parts) > 1:
            rest = rest.new(
                (i for f in parts for i in f.waves.items()), (i for f in parts for i in f.impulses.items())
            )
        return self.simplest(Linear(collect(terms), rest, memories))

    def minus(self, left: Value, right: Value) -> Value:
        return self.total([left, self.scaled(right, -1)])

    def scaled(self, value: Value, by: Scalar) -> Value:
        if not by or by == 1:
            return by and value
        if isinstance(value, Linear):
            terms = {key: _bounded(c * by) for key, c in value.terms.items()}
            memories = [replace(m, kernel=m.kernel.scaled(by)) for m in value.memories]
            return Linear(terms, value.rest.scaled(by), tuple(memories))
        if isinstance(value, Operation):
            return Operation({power: _bounded(c * by) for power, c in value.powers.items()})
        return self._bounded_forcing(value.scaled(by)) if isinstance(value, Forcing) else _bounded(value * by)

    def multiply(self, left: Value, right: Value) -> Value:
        if not isinstance(left, Varying):
            return self.scaled(right, left)
        if not isinstance(right, Varying):
            return self.scaled(left, right)
        if isinstance(left, Operation):
            return self._apply(left, right)
        if isinstance(right, Operation):
            raise _idle_operator() if isinstance(left, Linear) else VariableCoefficient("")
        for factor, linear in ((left, right), (right, left)):
            if isinstance(factor, Forcing) and isinstance(linear, Linear) and not linear.terms:
                by_age = factor.advanced(exact.symbol(PAST))  # as in e^(-t) ∫ e^τ y(τ) dτ
                memories = tuple(replace(m, kernel=m.kernel * by_age) for m in linear.memories)
                return Linear({}, linear.rest * factor, memories)
        if isinstance(left, Linear) or isinstance(right, Linear):
            both = isinstance(left, Linear) and isinstance(right, Linear)
            raise Nonlinear("") if both else VariableCoefficient("")
        return self.simplest(self._bounded_forcing(left * right))

    def integer_power(self, base: Forcing | Operation, exponent: int) -> Value:
        limits.check(exponent, limits.ORDER, "for the order, and for the power of an input")
        result: Value = 1
        for bit in f"{exponent:b}":
            result = self.multiply(result, result)
            result = self.multiply(result, base) if bit == "1" else result
        return result

    def _apply(self, operation: Operation, operand: Varying) -> Value:
        powers = operation.powers.items()
        if isinstance(operand, Operation):
            orders = [i + j for i in (min(operation.powers), max(operation.powers)) for j in operand.powers]
            limits.check(max(map(abs, orders)), limits.ORDER, "for the order")
            product = collect((i + j, a * b) for i, a in powers for j, b in operand.powers.items())
            return Operation({power: _bounded(c) for power, c in product.items()})
        linear = self.linear(operand)
        if linear.memories:
            raise EquationError(
                "An operator cannot act on an integral or a sum of the unknown. Carry it out first."
            )
        terms = collect(
            (self._moved(key, power), a * c) for power, a in powers for key, c in linear.terms.items()
        )
        rests: list[Value] = [
            self.advanced(linear.rest, power).scaled(a) for power, a in powers if linear.rest
        ]
        return self.total([Linear(terms, self.zero), *rests])

    def _moved(self, key: Sample, steps: int) -> Sample:
        if self.zero.time.discrete and key.point is not None:
            return key._replace(point=key.point + steps)
        limits.check(abs(key.order + steps), limits.ORDER, "for the order")
        return key._replace(order=key.order + steps)

    def advanced(self, forcing: Forcing, steps: int) -> Forcing:
        """The input with D or E applied this many times."""
        if forcing.time.discrete:
            return forcing.advanced(steps)
        for _ in range(steps):
            forcing = forcing.derivative()
        return forcing

    @staticmethod
    def _bounded_forcing(forcing: Forcing) -> Forcing:
        for wave, weight in forcing.waves.items():
            _bounded(weight)
            _bounded(wave.growth)
        return forcing


def _idle_operator() -> EquationError:
    return EquationError("An operator here has nothing to act on. Put the unknown after it, as in (D + 1)y.")
