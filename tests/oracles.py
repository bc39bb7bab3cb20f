"""Problems built from chosen roots and inputs, with their values found without the package."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial

import mpmath
import numpy as np


class Named(Fraction):
    """A number that a problem's text shows as a symbol."""

    def __new__(cls, name, value):
        number = super().__new__(cls, value)
        number.name = name
        return number


def spelled(number):
    if isinstance(number, Named):
        return number.name
    return str(number) if number >= 0 and number.denominator == 1 else f"({number})"


def mp(number):
    return mpmath.mpf(number.numerator) / number.denominator


@dataclass(frozen=True)
class Wave:
    """weight · s^power · e^(growth·s) · cos(frequency·s), where s = t - delay ≥ 0.

    A sequence has growth^s, and its frequency is a multiple of π.
    """

    weight: Fraction = 1
    power: int = 0
    growth: Fraction | None = None
    frequency: Fraction = 0
    sine: bool = False
    delay: Fraction = 0

    def text(self, discrete):
        t = "n" if discrete else "t"
        s = f"({t} - {spelled(self.delay)})" if self.delay else t
        factors = [spelled(self.weight), *[f"{s}^{self.power}"] * bool(self.power)]
        if self.growth is not None:
            factors.append(f"{spelled(self.growth)}^{s}" if discrete else f"exp({spelled(self.growth)}*{s})")
        if self.frequency:
            factors.append(
                f"{'sin' if self.sine else 'cos'}({spelled(self.frequency)}{'*pi' * discrete}*{s})"
            )
        return "*".join(factors + [f"step{s}"] * bool(self.delay))

    def _part(self, z):
        return mp(self.weight) * (z.imag if self.sine and self.frequency else z.real)

    def sample(self, n):
        s = n - self.delay
        growth = 1 if self.growth is None else mp(self.growth)
        return self._part(s**self.power * growth**s * mpmath.expjpi(mp(self.frequency) * s)) if s >= 0 else 0

    def derivative(self, order):
        """At the instant when it starts."""
        if order < self.power:
            return 0
        root = mpmath.mpc(mp(self.growth or 0), mp(self.frequency))
        return self._part(comb(order, self.power) * factorial(self.power) * root ** (order - self.power))


@dataclass(frozen=True)
class Case:
    discrete: bool
    coefficients: tuple  # of y, y', y'', …, or of y(n), y(n+1), …
    waves: tuple
    initial: tuple

    def equation(self, term):
        """`term(i)` spells the derivative, or the shift, of order i."""
        left = (
            f"{spelled(c)}*{term(i)}" if c != 1 or isinstance(c, Named) else term(i)
            for i, c in reversed(list(enumerate(self.coefficients)))
            if c
        )
        return " + ".join(left), " + ".join(wave.text(self.discrete) for wave in self.waves) or "0"

    @property
    def text(self):
        def term(i):
            return f"y(n+{i})".replace("+0", "") if self.discrete else f"y^({i})" if i > 3 else "y" + "'" * i

        given = (f"y({i})" if self.discrete else f"{term(i)}(0)" for i in range(len(self.initial)))
        conditions = (f"{left} = {value}" for left, value in zip(given, self.initial, strict=True))
        return "\n".join([" = ".join(self.equation(term)), *conditions])

    @property
    def symbols(self):
        numbers = [*self.coefficients, *(x for wave in self.waves for x in vars(wave).values())]
        return {number.name: Fraction(number) for number in numbers if isinstance(number, Named)}

    def _iterate(self, initial, forcing, count):
        *lower, lead = map(mp, self.coefficients)
        values = list(map(mp, initial))
        for n in range(count - len(values)):
            values.append((forcing(n) - mpmath.fdot(lower, values[n:])) / lead)
        return values

    def values(self, points, terms=150, digits=120):
        """By iterating the recurrence, or summing `terms` of the Taylor series that the equation gives."""
        with mpmath.workdps(digits):
            if self.discrete:
                found = self._iterate(
                    self.initial, lambda n: sum(w.sample(n) for w in self.waves), max(points) + 1
                )
                return [float(found[n]) for n in points]
            parts = [(0, self._iterate(self.initial, lambda n: 0, terms))]
            parts += [
                (w.delay, self._iterate([0] * len(self.initial), w.derivative, terms)) for w in self.waves
            ]
            return [
                float(sum(_taylor(series, mp(t - delay)) for delay, series in parts if t >= delay))
                for t in map(Fraction, points)
            ]


def _taylor(derivatives, t):
    value = 0
    for n in reversed(range(len(derivatives))):
        value = derivatives[n] + value * t / (n + 1)
    return value


def expanded(factors):
    """The product of polynomials, each with its constant term first."""
    product = np.array([1], object)
    for factor in factors:
        product = np.convolve(product, np.array(factor, object))
    return tuple(product)


def random_case(rng, discrete):
    """Real, complex, zero, repeated and irreducible roots; inputs that often resonate, or start late."""

    def number(top=3):
        return Fraction(rng.randint(-top, top), rng.choice([1, 1, 2, 3]))

    factors, waves = [], []
    for _ in range(rng.randint(1, 3)):
        growth, frequency = number(), Fraction(rng.randint(1, 3))
        kind = rng.choice(["real", "real", "pair", "any"])
        if kind == "pair" and discrete:
            growth, (frequency, cosine) = growth or 1, rng.choice([(Fraction(1, 2), 0), (Fraction(1, 3), 1)])
            factor = [growth**2, -growth * cosine, 1]
        elif kind == "pair":
            factor = [growth**2 + frequency**2, -2 * growth, 1]
        else:
            factor = [-growth, 1] if kind == "real" else [*(number() for _ in range(rng.randint(2, 4))), 1]
        factors += [factor] * rng.choice([1, 1, 1, 2])
        if rng.random() < 0.6:
            growth = (growth if rng.random() < 0.6 else number()) or None
            frequency = frequency / (4 if discrete and kind != "pair" else 1) * (kind != "real")
            delay = rng.choice([0, 0, 1, 2])
            waves.append(Wave(number() or 1, rng.randint(0, 2), growth, frequency, rng.random() < 0.5, delay))
    coefficients = expanded([[rng.randint(1, 3)], *factors])
    return Case(discrete, coefficients, tuple(waves), tuple(number(5) for _ in coefficients[1:]))


def assert_close(got, wanted, tolerance=1e-11):
    """Relative to the largest wanted value, as the package promises."""
    got, wanted = np.array(got, complex), np.array(wanted, complex)
    assert got.shape == wanted.shape
    assert np.all(abs(got - wanted) <= tolerance * (abs(wanted).max() or 1)), f"{got} is not {wanted}"


def through_sympy(expr, variable, points, values=None):
    """An expression's values. SymPy itself takes seconds over the exact roots of a quintic."""
    import sympy

    expr = expr.subs({sympy.Symbol(name): sympy.Rational(x) for name, x in (values or {}).items()})
    sums = {s: sum(map(s.fun, s.poly.nroots(60, maxsteps=500))) for s in expr.atoms(sympy.RootSum)}
    expr = expr.xreplace(sums)
    return [complex(expr.subs(variable, sympy.Rational(p)).evalf(30, maxn=300)) for p in points]
