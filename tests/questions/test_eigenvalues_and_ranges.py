"""Eigenvalues, and ranges of stability."""

from random import Random

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.linalg import eigh_tridiagonal
from scipy.optimize import brentq

from expconv_nb import EquationError, solve_diffeq, solve_ode

LOOP = "G(s) = K/(s(s+1)(s+2)), T(s) = G(s)/(1 + G(s))"
t, L = sp.symbols("t L")


def solve(text):
    return (solve_diffeq if "[" in text else solve_ode)(text)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("y'' + λ y = 0, y'(0) = 0, y'(L) = 0", [0, sp.pi**2 / L**2, 4 * sp.pi**2 / L**2]),
        ("y'' + λ y = 0, y(-pi) = y(pi), y'(-pi) = y'(pi)", [0, 1, 4]),
        ("y'' + 2y' + λ y = 0, y(0) = 0, y(pi) = 0", [2, 5, 10]),
        ("y'' = λ y, y(0) = 0, y(pi) = 0", [-9, -4, -1]),
        ("y'' + k^2 y = 0, y(0) = 0, y(1) = 0", [sp.pi, 2 * sp.pi, 3 * sp.pi]),
        ("y'''' = λ y, y(0) = 0, y''(0) = 0, y(pi) = 0, y''(pi) = 0", [1, 16, 81]),
        ("y[n+1] - 2y[n] + y[n-1] + λ y[n] = 0, y[0] = 0, y[4] = 0", [2 - sp.sqrt(2), 2, 2 + sp.sqrt(2)]),
    ],
)
def test_exact_eigenvalues(text, values):
    assert list(solve(text).find("3 eigenvalues").value) == values


@pytest.mark.parametrize("seed", range(5))
def test_robin_eigenvalues_match_a_discretisation(seed):
    draw = Random(seed)
    a, b = draw.randint(-6, 6), draw.randint(-6, 6)
    found = solve(f"y'' + λ y = 0, y'(0) = {a} y(0), y'(1) = {b} y(1)").find("eigenvalues").value
    size = 4000
    diagonal = np.full(size, 2.0)
    diagonal[[0, -1]] -= (2 * size - a) / (2 * size + a), (2 * size + b) / (2 * size - b)
    grid = eigh_tridiagonal(diagonal, -np.ones(size - 1), True, "i", (0, 4)) * size**2
    assert [float(value) for value in found] == approx(grid, rel=1e-4, abs=1e-4)
    for value, y in found.items():
        gaps = [(y.diff(t, 2) + value * y).subs(t, 0.3), (y.diff(t) - a * y).subs(t, 0)]
        size = max(abs(y.subs(t, x)) for x in (0, 0.3, 1))
        assert size and all(abs(gap) < 1e-8 * size for gap in [*gaps, (y.diff(t) - b * y).subs(t, 1)])


def test_a_cantilever():
    found = solve("y'''' = λ y, y(0) = 0, y'(0) = 0, y''(1) = 0, y'''(1) = 0").find("3 eigenvalues").value
    betas = [brentq(lambda b: np.cos(b) * np.cosh(b) + 1, k * np.pi, (k + 1) * np.pi) for k in range(3)]
    assert [float(value) for value in found] == approx([beta**4 for beta in betas])


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_a_range_of_stability_matches_the_roots(seed, discrete):
    draw = Random(seed)
    order = draw.randint(1, 6)
    fixed = np.poly([draw.randint(-4, 3 if discrete else 0) for _ in range(order)]).astype(int)
    fixed = fixed * 5 ** np.arange(order, -1, -1) if discrete else fixed
    moving = np.array([draw.randint(-2, 2) for _ in range(order)] + [1])
    samples = [f"y[n+{k}]" if discrete else "y" + "'" * k for k in range(order, -1, -1)]
    text = " + ".join(f"({a} + ({b}) K) {y}" for a, b, y in zip(fixed, moving, samples, strict=True))
    found = solve(f"{text} = 0").find("K for stability").value
    for _ in range(25):
        gain = draw.choice([-1, 1]) * 10 ** draw.uniform(-2, 3)
        poles = np.roots(fixed + gain * moving)
        assert bool(found.contains(gain)) == (max(abs(poles)) < 1 if discrete else max(poles.real) < 0)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("K y'' + y' + y = 0", sp.Interval(0, sp.oo)),
        ("y' + y/K = 0, K = 3", sp.Interval.open(0, sp.oo)),
        ("y'' + K y = 0", sp.EmptySet),
        ("y' + (K - 1)^2 y = 0", sp.Reals - {1}),
        ("x' = -x + K y, y' = K x - 2y", sp.Interval.open(-sp.sqrt(2), sp.sqrt(2))),
        ("y''' + 2y'' + L y' + K y = 0", sp.Interval.open(0, 2 * L)),
    ],
)
def test_exact_ranges(text, values):
    assert solve(text).find("K for stability").value == values


def test_a_range_that_depends_on_another_symbol_asks_for_its_value():
    with pytest.raises(EquationError, match="a number for b"):
        solve("y[n+2] + a y[n+1] + b y[n] = 0").find("a for stability")


@pytest.mark.parametrize(
    ("text", "question", "right", "wrong"),
    [
        (LOOP, "K for stability", ["0 < K < 6", "(0, 6)", "K > 0 and K < 6", "K ∈ (0, 6)", "6 > K > 0"],
         ["0 < K <= 6", "K < 6", "[0, 6]", "0 < K < 5", "6", "none"]),
        ("y' + (K^2 - 2) y = 0", "K for stability",
         ["K > 1.414 or K < -1.414", "(-∞, -sqrt(2)) ∪ (sqrt(2), ∞)"],
         ["K > sqrt(2)", "|K| < sqrt(2)"]),
        ("y[n+1] = a y[n]", "a for stability", ["|a| < 1", sp.Interval.open(-1, 1)], ["|a| <= 1", "all a"]),
        ("y'' + λ y = 0, y(0) = 0, y(pi) = 0", "4 eigenvalues",
         ["1, 4, 9, 16", "λ = 1, 4, 9, 16, ...", "n^2", [1, 4, 9, 16]],
         ["1, 4, 9", "0, 1, 4, 9", "n"]),
        ("y'' + λ y = 0, y(0) = 0, y(1) + y'(1) = 0", "2 eigenvalues", ["4.116, 24.14"], ["4.116, 24.2"]),
    ],
)  # fmt: skip
def test_marking(text, question, right, wrong):
    found = solve(text).find(question)
    assert [answer for answer in [*right, found.value] if not found.check(answer)] == []
    assert [answer for answer in wrong if found.check(answer)] == []
