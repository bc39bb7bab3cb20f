"""Seeded problems from chosen roots and inputs, each checked by a method that the package does not use."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import mpmath
import numpy as np
import pytest
import sympy
from oracles import Case, Wave, assert_close, expanded, mp, random_case, through_sympy

from expconv_nb import convolve, solve_diffeq, solve_ode

KINDS = pytest.mark.parametrize("discrete", [False, True], ids=["ode", "diffeq"])


def solved(case):
    return (solve_diffeq if case.discrete else solve_ode)(case.text)


def points_for(case):
    return [0, 1, 2, 3, 5, 9, 20] if case.discrete else [0, 0.25, 1, 1.5, 2.5]


@KINDS
@pytest.mark.parametrize("seed", range(60))
def test_the_solution_and_its_parts_agree_with_iteration(seed, discrete):
    case = random_case(Random(seed), discrete)
    s, points = solved(case), points_for(case)
    wanted = case.values(points)
    assert_close(s(points), wanted)
    assert_close(through_sympy(s.expr, s.variable, points), wanted)
    assert_close(s.zero_input(points), replace(case, waves=()).values(points))
    assert_close(s.zero_state(points), replace(case, initial=[0] * len(case.initial)).values(points))
    rest = replace(case, initial=[0] * len(case.initial))
    assert_close(s.step_response(points), replace(rest, waves=[Wave()]).values(points))
    for parts in (s.modes, (s.transient, s.steady_state)):
        values = np.array([part(points) for part in parts]).reshape(-1, len(points))
        assert np.all(abs(values.sum(axis=0) - wanted) <= 1e-10 * abs(values).max(initial=0))
    assert not s.evalf().has(sympy.I)


@pytest.mark.parametrize("seed", range(25))
def test_the_general_solution_satisfies_its_equation(seed):
    case = random_case(Random(seed), discrete=False)
    case = replace(case, waves=[replace(wave, delay=0) for wave in case.waves], initial=())
    s, rng = solved(case), Random(seed)
    constants = sorted(s.expr.free_symbols - {s.variable}, key=str)
    assert len(constants) == len(case.coefficients) - 1
    y = s.evalf(60).subs({constant: rng.randint(1, 9) for constant in constants})
    left = 0
    for coefficient in case.coefficients:
        left, y = left + coefficient * y.subs(s.variable, 1), y.diff(s.variable).expand()
    right = sympy.sympify(case.equation(str)[1]).subs("t", 1)
    assert abs(sympy.N(left - right, 50)) < 1e-30


@KINDS
@pytest.mark.parametrize("seed", range(25))
def test_the_matrices_are_the_ones_solved(seed, discrete):
    s = solved(random_case(Random(seed), discrete))
    for system in s.vandermonde.values():
        numbers = {root: root.eval_approx(30) for root in system.matrix.atoms(sympy.CRootOf)}
        v, a = (
            np.array(m.xreplace(numbers).evalf(30), complex) for m in (system.matrix, system.coefficients)
        )
        assert np.all(abs(v @ a - np.array(system.rhs, complex)) <= 1e-12 * (abs(v) @ abs(a)).max())


@KINDS
@pytest.mark.parametrize("seed", range(40))
def test_a_printed_solution_reads_back_as_itself(seed, discrete):
    case = random_case(Random(seed), discrete)
    s = solved(case)
    again = (solve_diffeq if discrete else solve_ode)(f"y({s.variable}) = {s}")
    if s.expr.has(sympy.RootSum):  # printed to 15 digits
        sizes = sum(abs(mode(points_for(case))) for mode in s.modes)
        assert np.all(abs(again(points_for(case)) - s(points_for(case))) <= 1e-12 * sizes.max())
    else:
        exact = [through_sympy(x.expr, s.variable, points_for(case)) for x in (s, again)]
        assert_close(*exact, 1e-15)


@KINDS
@pytest.mark.parametrize("seed", range(40))
def test_expr_is_in_the_form_that_sympy_itself_would_give(seed, discrete):
    def rebuilt(expr):
        return (
            expr.func(*map(rebuilt, expr.args)) if expr.args and not isinstance(expr, sympy.RootSum) else expr
        )

    expr = solved(random_case(Random(seed), discrete)).expr
    assert rebuilt(expr) == expr


def random_waves(rng, discrete):
    return [
        Wave(
            rng.randint(1, 3),
            rng.randint(0, 2),
            Fraction(rng.choice([-2, -1, 1]), 2),
            Fraction(rng.choice([0, 0, 1, 2]), 3 if discrete else 1),
            rng.random() < 0.5,
            rng.choice([0, 0, 1]),
        )
        for _ in range(rng.randint(1, 2))
    ]


@pytest.mark.parametrize("seed", range(30))
def test_discrete_convolution_agrees_with_the_direct_sum(seed):
    rng = Random(seed)
    factors = [random_waves(rng, True) for _ in range(rng.randint(2, 4))]
    wanted = [1]
    for waves in factors:
        wanted = np.convolve(wanted, [float(sum(wave.sample(n) for wave in waves)) for n in range(16)])[:16]
    result = convolve(*(" + ".join(wave.text(True) for wave in waves) for waves in factors), discrete=True)
    assert_close(result(np.arange(16)), wanted)
    assert_close(through_sympy(result.expr, result.variable, range(8)), wanted[:8], 1e-10)


@pytest.mark.parametrize("seed", range(15))
def test_convolution_agrees_with_quadrature(seed):
    def value(waves, t):
        return sum(
            w.weight * s**w.power * mpmath.exp(mp(w.growth) * s)
            * (mpmath.sin if w.sine and w.frequency else mpmath.cos)(mp(w.frequency) * s)
            for w in waves
            if (s := t - w.delay) >= 0
        )  # fmt: skip

    rng = Random(seed)
    f, g = random_waves(rng, False), random_waves(rng, False)
    result = convolve(*(" + ".join(wave.text(False) for wave in waves) for waves in (f, g)))
    wanted = mpmath.quad(lambda tau: value(f, tau) * value(g, 3 - tau), [0, 1, 2, 3], method="gauss-legendre")
    assert_close([result(3)], [wanted])


@pytest.mark.parametrize("seed", range(30))
def test_close_stiff_and_tiny_roots_agree_with_a_precise_matrix_exponential(seed):
    rng = Random(seed)
    scale, gap = Fraction(10) ** rng.choice([-9, 0, 0, 9]), Fraction(1, 10 ** rng.randint(3, 14))
    factors = rng.sample(
        [[scale, 1], [scale * (1 + gap), 1], [scale * (1 - gap), 1], [scale * 10**6, 1],
         [scale**2, 0, 1], [scale**2 * (1 + gap), 0, 1], [scale**2 * (1 + gap**2), 2 * scale, 1],
         [scale**3 * gap, scale**2, 0, 1]],
        rng.randint(2, 4),
    )  # fmt: skip
    *lower, _ = coefficients = expanded(factors)
    case = Case(False, coefficients, (), tuple(rng.randint(-3, 3) * scale**i for i in range(len(lower))))
    times = np.linspace(0, float(8 / scale), 201)
    with mpmath.workdps(150):
        companion = mpmath.matrix([*np.eye(len(lower), k=1)[:-1].tolist(), [-mp(c) for c in lower]])
        step, state, wanted = (
            mpmath.expm(companion * mp(8 / scale / 200)),
            mpmath.matrix(list(map(mp, case.initial))),
            [],
        )
        for _ in times:
            wanted.append(state[0])
            state = step * state
    assert_close(solved(case)(times), wanted)
    assert_close(solved(case)(times[::50]), wanted[::50])


@KINDS
@pytest.mark.parametrize("seed", range(20))
def test_systems_agree_with_powers_and_exponentials_of_their_matrix(seed, discrete):
    rng = Random(seed)
    size = rng.randint(2, 4)
    matrix = [[rng.choice([-2, -1, 0, 0, 0, 1, 1]) for _ in range(size + 1)] for _ in range(size)]
    start, names = [rng.randint(-3, 3) for _ in range(size)], "pqrs"[:size]
    terms = [*(f"{name}[n]" if discrete else name for name in names), "1"]
    lines = [f"{name}(0) = {value}" for name, value in zip(names, start, strict=True)]
    for name, row in zip(names, matrix, strict=True):
        right = " + ".join(f"({c})*{term}" for c, term in zip(row, terms, strict=True))
        lines.append(f"{name}[n+1] = {right}" if discrete else f"{name}' = {right}")
    s = (solve_diffeq if discrete else solve_ode)("\n".join(lines))
    with mpmath.workdps(40):
        whole = mpmath.matrix([*matrix, [0] * size + [int(discrete)]])
        states = [
            (whole**at if discrete else mpmath.expm(whole * at)) * mpmath.matrix([*start, 1])
            for at in range(5)
        ]
    assert_close([s[name](range(5)) for name in names], [[state[i] for state in states] for i in range(size)])
