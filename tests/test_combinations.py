"""Features in random combination, against a matrix exponential or an iteration in many digits.

The features are complex coefficients, repeated roots, resonance, delays, impulses and conditions at several
points, in both kinds of time. COMBINATIONS=3000 runs that many of each kind.
"""

import os
from dataclasses import dataclass
from random import Random

import mpmath
import pytest
from oracles import assert_close, expanded, through_sympy

from expconv_nb import solve_diffeq, solve_ode

MP = mpmath.MPContext()
MP.dps = 50
SEEDS = range(int(os.environ.get("COMBINATIONS", "40")))


def spelled(z):
    """Halves and their products are exact in floats."""
    return f"({z.real:.15g} + {z.imag:.15g}i)" if z.imag else f"({z.real:.15g})"


@dataclass
class Draw:
    """P y = weight · (the mode of `growth`, from `delay` on) + kick · (an impulse at `instant`)."""

    discrete: bool
    coefficients: tuple
    weight: complex
    growth: complex
    delay: float
    kick: complex
    instant: float
    conditions: list  # (point, order of the derivative, value)

    @classmethod
    def at_random(cls, rng, discrete):
        is_complex = rng.random() < 0.6

        def number():
            z = complex(rng.randint(-4, 4), rng.randint(-2, 2) * (is_complex and rng.random() < 0.6)) / 2
            return z or 1

        factors, order = [], rng.randint(1, 4)
        while (left := order - sum(len(f) - 1 for f in factors)) > 0:
            factor = [*(number() for _ in range(rng.randint(1, min(left, 3)))), 1]
            factors += [factor] * (2 if rng.random() < 0.3 and left >= 2 * len(factor) - 2 else 1)
        growth = -factors[0][0] if len(factors[0]) == 2 and rng.random() < 0.5 else number()
        if rng.random() < 0.3:
            places = [(k, 0) if discrete else (0, k) for k in range(order)]
        elif discrete:
            places = [(k, 0) for k in [0, *rng.sample(range(1, 8), order - 1)]]
        else:
            others = [(t, k) for t in (0, 1, 1.5) for k in range(order)][1:]
            places = [(0, 0), *rng.sample(others, order - 1)]
        return cls(
            discrete,
            expanded(factors),
            number() * (rng.random() < 0.7),
            growth,
            rng.choice([0, 2] if discrete else [0, 0.25]),
            number() * (rng.random() < 0.4),
            3 if discrete else 0.5,
            [(*place, number()) for place in places],
        )

    @property
    def text(self):
        def y(order, at=""):
            return f"y[{at if at != '' else f'n+{order}'}]" if self.discrete else "y" + "'" * order

        left = " + ".join(f"{spelled(c)}*{y(k)}" for k, c in enumerate(self.coefficients) if c)
        t, g = "n" if self.discrete else "t", spelled(self.growth)
        age = f"({t} - {self.delay})"
        mode = f"{g}^{age}" if self.discrete else f"exp({g}*{age})"
        right = f"{spelled(self.weight)}*{mode}*step{age} + {spelled(self.kick)}*delta({t} - {self.instant})"
        given = (
            f"{y(k, at)}{f'({at})' * (not self.discrete)} = {spelled(v)}" for at, k, v in self.conditions
        )
        return "\n".join([f"{left} = {right}", *given])

    def motion(self):
        """From a point, the matrix that takes (the first state, 1) to the state there."""
        order = len(self.coefficients) - 1
        step = MP.zeros(order + 2)  # of the state, the input, and a constant 1
        for k in range(order):
            step[k, k + 1], step[order - 1, k] = 1, -self.coefficients[k]
        step[order, order], step[order + 1, order + 1] = self.growth, int(self.discrete)
        switch, kick = MP.eye(order + 2), MP.eye(order + 2)
        switch[order, order + 1], kick[order - 1, order + 1] = self.weight, self.kick
        events = [(self.delay, switch), (self.instant + self.discrete, kick)]

        def flow(duration):
            return step**duration if self.discrete else MP.expm(step * duration)

        def until(point):
            now, total = 0, MP.eye(order + 2)
            for instant, jump in events:
                if instant <= point:
                    now, total = instant, jump * flow(instant - now) * total
            return flow(point - now) * total

        return until

    def values(self, points):
        """None where the conditions do not fix one solution."""
        order, until = len(self.conditions), self.motion()
        rows = [until(at)[k, :] for at, k, _ in self.conditions]
        matrix = MP.matrix([[row[j] for j in range(order)] for row in rows])
        if min(MP.svd(matrix, compute_uv=False)) < 1e-20:
            return None
        wanted = [value - row[order + 1] for row, (*_, value) in zip(rows, self.conditions, strict=True)]
        first = MP.matrix([*MP.lu_solve(matrix, wanted), 0, 1])
        return [complex((until(point) * first)[0]) for point in points]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("discrete", [False, True], ids=["continuous", "discrete"])
def test_a_combination_has_the_values_of_its_oracle(discrete, seed):
    rng, points = Random(seed), [1, 5, 9] if discrete else [0.125, 0.75, 2]
    while (wanted := (draw := Draw.at_random(rng, discrete)).values(points)) is None:
        pass
    print(draw.text)
    s = (solve_diffeq if discrete else solve_ode)(draw.text)
    assert_close(s(points), wanted)
    if len(draw.conditions) < 3:  # SymPy is slow over longer formulas
        assert_close(through_sympy(s.expr, s.variable, points), wanted)
