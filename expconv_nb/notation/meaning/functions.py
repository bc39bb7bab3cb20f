"""What each function does to a constant, to a straight line in the variable, and to anything else."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cmp_to_key, partial
from itertools import islice, pairwise

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, divide, forms, magnitude, to_sympy
from expconv_nb.method.roots import needs_values
from expconv_nb.notation.meaning import periods
from expconv_nb.notation.meaning.values import Arithmetic, Linear, Nonlinear, Operation, Value, Varying
from expconv_nb.signals import integration
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.integration import End

Plain = Scalar | Forcing


class Functions(Arithmetic):
    def call(self, name: str, argument: Value) -> Value:
        if isinstance(argument, Linear | Operation):
            self.forcing(argument)
            raise Nonlinear("")
        if isinstance(argument, Forcing) and periods.repeats(argument):
            modulus = 2 * exact.PI if name in ("sin", "cos") else 0
            if (found := self.by_period(lambda part: self.call(name, part), argument, modulus)) is not None:
                return self.simplest(found)
        if name in _DEFINED:
            return self.simplest(_DEFINED[name](self, argument))
        if isinstance(argument, Forcing):
            return self._opaque(getattr(sympy, name)(argument.expr()))
        return exact.log(argument) if name == "log" else _other_constant(name, argument)

    def _opaque(self, expression: sympy.Expr) -> Forcing:
        parts = list(islice(sympy.preorder_traversal(expression), 2001))
        limits.check(len(parts), 2000, "parts in an input with no closed form")
        if expression.has(sympy.zoo, sympy.nan):
            raise EquationError("This divides by zero.")
        return self.zero.single(other=expression)

    def quotient(self, top: Value, bottom: Value) -> Value:
        if isinstance(bottom, Varying):
            return self.multiply(top, self.power(bottom, -1))
        if isinstance(top, Varying):
            return self.scaled(top, divide(1, bottom))
        return self.scaled(divide(top, bottom), 1)

    def power(self, base: Value, exponent: Value) -> Value:
        if isinstance(exponent, Varying):
            return self._exponential(base, self.forcing(exponent))
        if not isinstance(base, Varying):
            return exact.power(base, exponent)
        if exponent == 1:
            return base
        if isinstance(base, Linear):
            raise Nonlinear("")
        whole = exact.as_integer(exponent)
        if isinstance(base, Operation):
            return self._operator_power(base, whole)
        if single := self._single_exponential(base, whole is not None):
            time = base.time
            growth = time.growth(time.grow(single[0], 1), exponent) if time.discrete else single[0] * exponent
            return self.zero.single(exact.power(single[1], exponent), growth=growth)
        if whole is not None and whole >= 0:
            return self.integer_power(base, whole)
        if not isinstance(exponent, exact.Symbolic):
            limits.check(magnitude(exponent), limits.ORDER, "for the power of an input")
        return self._opaque(base.expr() ** to_sympy(exponent))

    def _operator_power(self, base: Operation, whole: int | None) -> Value:
        if whole is not None and whole >= 0:
            return self.integer_power(base, whole)
        if whole is None or not self.zero.time.discrete or len(base.powers) != 1:
            raise EquationError("An operator takes whole powers only, and cannot divide. Multiply it out.")
        return self.integer_power(Operation({-p: divide(1, c) for p, c in base.powers.items()}), -whole)

    def _single_exponential(self, base: Forcing, whole: bool) -> tuple[Scalar, Scalar] | None:
        """The growth and the weight of a lone exponential, where its power is an exponential too."""
        if len(base.waves) != 1 or base.impulses:
            return None
        ((wave, weight),) = base.waves.items()
        safe = whole or (
            exact.is_real(wave.growth) and (not base.time.discrete or exact.sign(wave.growth) > 0)
        )
        return (wave.growth, weight) if safe and wave == type(wave)(wave.growth) else None

    def _exponential(self, base: Value, exponent: Forcing) -> Value:
        if not isinstance(base, Varying):
            if line := exponent.as_line():
                return self._geometric(base, *line)
            if (found := self.by_period(partial(self.power, base), exponent, 2 * (base == -1))) is not None:
                return found
            if stretches := self._stretches(exponent):
                return self.total([self.multiply(gate, self.power(base, part)) for gate, part in stretches])
        return self._opaque(self.forcing(base).expr() ** exponent.expr())

    def _geometric(self, base: Scalar, slope: Scalar, level: Scalar) -> Forcing:
        if not base:
            raise EquationError("A power of zero is ambiguous here. For 1 at the start only, write delta(k).")
        growth = self.zero.time.growth(base, slope)
        return self.zero.single(exact.power(base, level) if level else 1, growth=growth)

    def wave(self, x: Plain, sine: bool) -> Value:
        if not isinstance(x, Forcing):
            return exact.sin(x) if sine else exact.cos(x)
        if line := x.as_line():
            return self.zero.single(frequency=line[0], phase=line[1], sine=sine)
        return self._opaque((sympy.sin if sine else sympy.cos)(x.expr()))

    def hyperbolic(self, x: Plain, sign: int) -> Value:
        up, down = self.power(exact.E, x), self.power(exact.E, self.scaled(x, -1))
        return self.scaled(self.total([up, self.scaled(down, sign)]), exact.HALF)

    def ratio(self, x: Plain, name: str, top: str, bottom: str) -> Value:
        if isinstance(x, Forcing):
            return self._opaque(getattr(sympy, name)(x.expr()))
        return self.quotient(self.call(top, x) if top else 1, self.call(bottom, x))

    def step(self, x: Plain, strict: bool = False) -> Value:
        """The signal that is 1 where x ≥ 0, or where x > 0 if `strict`."""
        if not isinstance(x, Forcing):
            return int(self.zero.ordering.compare(0, x) < (0 if strict else 1))
        if not (line := x.as_line()):
            if half := self._half_wave(x):
                return x.single().between(half[0], sum(half)).repeated(2 * half[1], half[0])
            if (found := self.by_period(partial(self.step, strict=strict), x)) is not None:
                return found
            if stretches := self._stretches(x):
                return self.total([self.multiply(gate, self.step(part, strict)) for gate, part in stretches])
            rising = sympy.Heaviside(-x.expr() if strict else x.expr(), 1)
            return self._opaque(1 - rising if strict else rising)
        if self._direction(line[0]) < 0:
            return self.minus(1, self.step(x.scaled(-1), not strict))
        onset = self._crossing(line)
        if self.zero.time.discrete:
            floor = onset if exact.symbols(onset) else _floor(onset)
            onset = floor + 1 if strict or onset - floor else floor
        return self.zero.single(onset=onset)

    def _stretches(self, x: Forcing) -> list[tuple[Value, Plain]]:
        """Each straight part of a broken line, such as 1 - |t|, with a gate that is 1 along it."""
        if x.impulses or not all(x.new([(wave._replace(onset=None), 1)]).as_line() for wave in x.waves):
            return []
        onsets = [onset for onset in dict.fromkeys(wave.onset for wave in x.waves) if onset is not None]
        onsets.sort(key=cmp_to_key(x.ordering.compare))
        gates: list[Value] = [1, *(x.single(onset=onset) for onset in onsets), 0]
        stretches = []
        for index, (on, off) in enumerate(pairwise(gates)):
            acting = (
                (w._replace(onset=None), c) for w, c in x.waves.items() if w.onset in (None, *onsets[:index])
            )
            part = x.new(acting)
            slope, level = part.as_line() or (0, 0)
            stretches.append((self.minus(on, off), part if slope else level))
        return stretches

    def delta(self, x: Plain, order: int = 0) -> Value:
        discrete = self.zero.time.discrete
        if not isinstance(x, Forcing):
            if exact.symbols(x) or not (x or discrete):
                raise EquationError("An impulse needs the variable inside it, as in delta(t - 2).")
            return int(not x)
        if not (line := x.as_line()):
            raise EquationError("An impulse takes a straight line in the variable, such as delta(2t - 1).")
        instant = self._crossing(line)
        if discrete:
            index = instant if exact.symbols(instant) else _floor(instant)
            return self.zero.new(impulses=[((index, 0), int(not instant - index))])
        weight = divide(self._direction(line[0]), exact.integer_power(line[0], order + 1))
        return self.zero.new(impulses=[((instant, order), weight)])

    def _direction(self, slope: Scalar) -> int:
        return -self.zero.ordering.compare(0, slope)

    def _crossing(self, line: tuple[Scalar, Scalar]) -> Scalar:
        instant = divide(-line[1], line[0])
        if not exact.is_real(instant):
            raise EquationError("An instant of time must be a real number.")
        if self.zero.time.discrete and (names := exact.symbols(instant)):
            terms, below = forms.parts(instant)
            if below or any(c.denominator > 1 or any(e < 0 for _, e in m) for m, c in terms.items()):
                raise needs_values(names, "Finding the whole index at which this switches")
        return instant

    def sign(self, x: Plain) -> Value:
        if isinstance(x, Forcing) and (half := self._half_wave(x)):
            return (x.single() + x.single(-2, onset=sum(half))).repeated(2 * half[1], half[0])
        return self.total([self.step(x), self.step(x, strict=True), -1])

    def square(self, x: Plain) -> Value:
        """SciPy's square wave. It is 1 at 0 and -1 at π, which only a constant or a sequence can show."""
        if isinstance(x, Forcing) and not x.time.discrete:
            return self.call("sign", self.wave(x, sine=True))
        late = self.call("step", self.minus(self.remainder(x, 2 * exact.PI), exact.PI))
        return self.minus(1, self.scaled(late, 2))

    def absolute(self, x: Plain) -> Value:
        if not isinstance(x, Forcing):
            return exact.absolute(x)
        if half := self._half_wave(x):
            return x.repeated(half[1], half[0], sympy.Abs(x.expr()))
        return self.multiply(x, self.sign(x)) if self._stretches(x) else self._opaque(sympy.Abs(x.expr()))

    def extreme(self, a: Value, b: Value, sign: int) -> Value:
        """The larger of two values, or for a `sign` of -1 the smaller."""
        gap = self.call("abs", self.minus(a, b))
        return self.scaled(self.total([a, b, self.scaled(gap, sign)]), exact.HALF)

    def remainder(self, x: Value, modulus: Value) -> Value:
        if isinstance(modulus, Varying):
            raise EquationError("The second part of mod must be a constant, as in mod(t, 2).")
        if (found := self._cyclic_remainder(x, modulus)) is not None:
            return found
        whole = self.call("floor", self.quotient(x, modulus))
        return self.total([x, self.scaled(whole, -modulus)])

    def _cyclic_remainder(self, x: Value, modulus: Scalar) -> Value | None:
        if not isinstance(x, Forcing) or not modulus:
            return None
        if self.zero.time.discrete or not (line := x.as_line()):
            return self.by_period(lambda part: self.remainder(part, modulus), x, modulus)
        if not exact.is_real(*line) or exact.symbols(divide(line[1], modulus)):
            return None
        period = divide(modulus, line[0])
        if self._direction(period) < 0:
            return self.minus(modulus, self.remainder(x.scaled(-1), modulus))
        return x.repeated(period, self._crossing(line))

    def floor(self, x: Plain) -> Value:
        if not isinstance(x, Forcing):
            return _floor(x)
        part = self._cyclic_remainder(x, 1)
        return self._opaque(sympy.floor(x.expr())) if part is None else self.minus(x, part)

    def by_period(self, apply: Callable[[Plain], Value], x: Forcing, modulus: Scalar = 0) -> Value | None:
        """A function of a periodic input, as a periodic input; else None.

        Where the function itself repeats after `modulus`, the input may climb, as floor(t) does.
        """
        if not (found := periods.one_period(x, modulus)):
            return None
        inside, period, origin = found
        if self.zero.time.discrete and isinstance(period, int):
            samples = [((k, 0), self.forcing(apply(x.at(k))).at(0)) for k in range(period)]
            return self.zero.new(impulses=samples).repeated(period)
        stretches = self._stretches(inside)
        if len(stretches) == 1:
            return self.forcing(apply(stretches[0][1])).repeated(period, origin)
        parts = [self.multiply(gate, apply(part)) for gate, part in stretches] or [apply(inside)]
        return self.forcing(self.total(parts)).repeated(period, origin)

    def _half_wave(self, x: Forcing) -> tuple[Scalar, Scalar] | None:
        """An instant where a lone sinusoid turns positive, and how long it stays so."""
        if len(x.waves) != 1 or x.impulses or x.time.discrete:
            return None
        ((wave, weight),) = x.waves.items()
        plain = (
            wave.frequency and not (wave.growth or wave.power) and wave.onset is None and wave.other is None
        )
        if not plain or exact.symbols(wave.phase) or not exact.is_real(weight, wave.frequency, wave.phase):
            return None
        turn = (0 if wave.sine else -exact.HALF) + (self._direction(weight) < 0)
        return divide(turn * exact.PI - wave.phase, wave.frequency), divide(exact.PI, wave.frequency)

    def integral(self, kernel: Forcing, source: Forcing, low: End | None, high: End | None) -> Forcing:
        return integration.integral(kernel, source, low, high)

    def angle(self, y: Value, x: Value) -> Value:
        """The angle of the point (x, y), by the tangent of its half."""
        if not y and x == self.scaled(self.call("abs", x), -1):
            return exact.PI
        radius = self.call("sqrt", self.total([self.multiply(x, x), self.multiply(y, y)]))
        return self.scaled(self.call("atan", self.quotient(y, self.total([radius, x]))), 2)

    def binomial(self, top: Value, bottom: Value) -> Value:
        if not isinstance(bottom, int) or bottom < 0:
            raise EquationError("The lower part of a binomial coefficient must be a whole number, such as 2.")
        limits.check(bottom, limits.ORDER, "for the degree of a polynomial")
        result: Value = Fraction(1, math.factorial(bottom))
        for i in range(bottom):
            result = self.multiply(result, self.total([top, -i]))
        return result


def _floor(value: Scalar) -> int:
    if not isinstance(value, exact.Symbolic):
        return math.floor(value)
    if exact.symbols(value) or not exact.is_real(value):
        raise EquationError("floor and ceiling need a real number here. Give its symbols values.")
    limits.check(abs(float(exact.approximate(value))), 10**15, "for a number that is rounded")
    nearest = round(float(exact.approximate(value)))
    return nearest - (exact.sign(value - nearest) < 0)


def _other_constant(name: str, value: Scalar) -> Scalar:
    if name == "factorial" and not isinstance(value, exact.Symbolic):
        limits.check(magnitude(value), 800, "for a factorial")
        return exact.from_sympy(sympy.factorial(to_sympy(value)))
    known = getattr(sympy, name)(to_sympy(value))
    return exact.from_sympy(known) if (known / sympy.pi).is_Rational else exact.call(name, value)


_DEFINED: dict[str, Callable[[Functions, Plain], Value]] = {
    "exp": lambda f, x: f.power(exact.E, x),
    "sqrt": lambda f, x: f.power(x, exact.HALF),
    "cbrt": lambda f, x: f.multiply(f.call("sign", x), f.power(f.call("abs", x), Fraction(1, 3))),
    "sin": lambda f, x: f.wave(x, sine=True),
    "cos": lambda f, x: f.wave(x, sine=False),
    "sinh": lambda f, x: f.hyperbolic(x, -1),
    "cosh": lambda f, x: f.hyperbolic(x, 1),
    "tan": lambda f, x: f.ratio(x, "tan", "sin", "cos"),
    "cot": lambda f, x: f.ratio(x, "cot", "cos", "sin"),
    "sec": lambda f, x: f.ratio(x, "sec", "", "cos"),
    "csc": lambda f, x: f.ratio(x, "csc", "", "sin"),
    "tanh": lambda f, x: f.ratio(x, "tanh", "sinh", "cosh"),
    "coth": lambda f, x: f.ratio(x, "coth", "cosh", "sinh"),
    "sech": lambda f, x: f.ratio(x, "sech", "", "cosh"),
    "log2": lambda f, x: f.quotient(f.call("log", x), exact.log(2)),
    "log10": lambda f, x: f.quotient(f.call("log", x), exact.log(10)),
    "floor": Functions.floor,
    "ceiling": lambda f, x: f.scaled(f.call("floor", f.scaled(x, -1)), -1),
    "frac": lambda f, x: f.remainder(x, 1),
    "square": Functions.square,
    "sawtooth": lambda f, x: f.total([f.quotient(f.remainder(x, 2 * exact.PI), exact.PI), -1]),
    "step": lambda f, x: f.step(x),
    "delta": Functions.delta,
    "sign": Functions.sign,
    "abs": Functions.absolute,
    "ramp": lambda f, x: f.multiply(x, f.step(x)),
    "rect": lambda f, x: f.multiply(
        f.call("step", f.total([exact.HALF, x])), f.call("step", f.minus(exact.HALF, x))
    ),
}
