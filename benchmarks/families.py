"""The benchmark's problems. Each family makes a new one from a random generator."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random

from oracles import Case, Named, Wave, expanded

Family = Callable[[Random], Case]
Number = int | Fraction


def _case(rng: Random, factors: Sequence[Sequence[Number]], *waves: Wave, discrete: bool = False) -> Case:
    coefficients = expanded(factors) if factors[1:] else tuple(factors[0])
    return Case(discrete, coefficients, waves, tuple(rng.randint(-9, 9) for _ in coefficients[1:]))


def _real(rng: Random, count: int) -> list[list[Number]]:
    return [[rate, 1] for rate in rng.sample(range(1, 7), count)]


def _ratios(rng: Random, count: int) -> list[list[Number]]:
    return [[-Fraction(tenths, 10), 1] for tenths in rng.sample(range(1, 10), count)]


def _pair(rng: Random) -> list[Number]:
    decay, frequency = rng.randint(1, 4), rng.randint(1, 5)
    return [decay**2 + frequency**2, 2 * decay, 1]


def _sine(rng: Random) -> Wave:
    return Wave(rng.randint(1, 9), frequency=rng.randint(1, 5), sine=True)


def _resonance(rng: Random) -> Case:
    frequency = rng.randint(1, 6)
    return _case(rng, [[frequency**2, 0, 1]], Wave(rng.randint(1, 9), 1, frequency=frequency))


def _symbol(rng: Random, name: str, low: int = 1) -> Named:
    return Named(name, Fraction(rng.randint(10 * low + 1, 10 * low + 9), 10))


_HALF = Fraction(1, 2)

# The first three of each kind have the shapes of the paper's examples.
TEXTBOOK: dict[str, Family] = {
    "ODE: two real roots, constant": lambda r: _case(r, _real(r, 2), Wave(r.randint(1, 9))),
    "ODE: order 3, sine": lambda r: _case(r, [*_real(r, 1), _pair(r)], _sine(r)),
    "ODE: resonance, t cos": _resonance,
    "ODE: order 1, exponential": lambda r: _case(r, _real(r, 1), Wave(r.randint(1, 9), 0, r.randint(1, 4))),
    "ODE: double root, t exp": lambda r: _case(
        r, _real(r, 1) * 2, Wave(r.randint(1, 9), 1, -r.randint(1, 6))
    ),
    "ODE: damped, no input": lambda r: _case(r, [_pair(r)]),
    "recurrence: triple root, constant": lambda r: _case(r, _ratios(r, 1) * 3, Wave(), discrete=True),
    "recurrence: order 3, ramp": lambda r: _case(
        r, [*_ratios(r, 1), [_HALF, -1, 1]], Wave(r.randint(1, 9), 1), discrete=True
    ),
    "recurrence: resonance, sine": lambda r: _case(
        r, [[1, 0, 1]], Wave(r.randint(1, 9), frequency=_HALF, sine=True), discrete=True
    ),
    "recurrence: two roots, power": lambda r: _case(
        r, _real(r, 2), Wave(r.randint(1, 9), 0, r.randint(2, 5)), discrete=True
    ),
    "recurrence: surd roots": lambda r: _case(r, [[-1, -r.randint(1, 6), 1]], discrete=True),
}
OTHERS: dict[str, Family] = {
    "delayed step": lambda r: _case(r, _real(r, 2), Wave(r.randint(1, 9), delay=1)),
    "delayed ramp, damped": lambda r: _case(r, [_pair(r)], Wave(r.randint(1, 9), 1, delay=_HALF)),
    "symbolic: y' + a y = b sin(w t)": lambda r: _case(
        r, [[_symbol(r, "a"), 1]], Wave(_symbol(r, "b"), frequency=_symbol(r, "w"), sine=True)
    ),
    "symbolic: m y'' + c y' + k y = F cos(w t)": lambda r: _case(
        r,
        [[_symbol(r, "k", 3), _symbol(r, "c"), _symbol(r, "m")]],
        Wave(_symbol(r, "F"), frequency=_symbol(r, "w")),
    ),
}


def of_order(order: int) -> Family:
    """Roots -1 … -order with the input sin t, and new initial values."""

    def family(rng: Random) -> Case:
        case = _case(rng, [[root, 1] for root in range(1, order + 1)], Wave(frequency=1, sine=True))
        return _Factored(**vars(case)) if order > 100 else case

    return family


class _Factored(Case):
    """Multiplied out, its text would pass the limit on length."""

    @property
    def text(self) -> str:
        left = "".join(f"(D + {root})" for root in range(1, len(self.coefficients)))
        return f"{left}y ={super().text.partition('=')[2]}"
