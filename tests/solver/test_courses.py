"""Problems as the students of five courses type them.

Each is checked against a Runge-Kutta run, an iteration, or a formula known from the subject.
"""

from itertools import pairwise
from math import atan, comb, cos, cosh, exp, log, pi, sin, sinh, sqrt, tan

import numpy as np
import pytest
from oracles import assert_close, through_sympy

from expconv_nb import solve_diffeq, solve_ode

TIMES = (0.3, 0.7, 1.3, 2.2, 3.6, 6.5)


def flow(slopes, state, times=TIMES, start=0, edges=(), kicks=None, row=0):
    """Runge-Kutta's values of one row of a state. It stops at each edge, and adds each kick to the state."""
    kicks = kicks or {}

    def run():
        def f(t, y):
            return np.array(slopes(min(max(t, a + inside), b - inside), *y))

        y, found = np.array(state, complex), []
        for a, b in pairwise(sorted({start, *times, *edges, *kicks})):
            y, h, inside = y + kicks.get(a, 0), (b - a) / 400, (b - a) * 1e-12
            for t in a + h * np.arange(400):
                k1 = f(t, y)
                k2 = f(t + h / 2, y + h / 2 * k1)
                k3 = f(t + h / 2, y + h / 2 * k2)
                y = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + f(t + h, y + h * k3))
            found += [y[row]] * (b in times)
        return times, found

    return run


def iterate(rule, known, count=14):
    """`rule(n, y)` gives y[n] from the earlier values."""

    def run():
        y = dict(known)
        for n in range(max(known) + 1, count):
            y[n] = rule(n, y)
        return list(y), list(y.values())

    return run


def formula(f, points=TIMES):
    return lambda: (points, [f(point) for point in points])


def u(t):
    return float(t >= 0)


# fmt: off
DIFFERENTIAL_EQUATIONS = [
    ("dT/dt = -0.07 (T - 20), T(0) = 90", flow(lambda t, y: [-0.07 * (y - 20)], [90])),
    ("y'' + 2y' + y = 3te^{-t}, y(0) = 4, y'(0) = 2",
     flow(lambda t, y, v: [v, 3 * t * exp(-t) - 2 * v - y], [4, 2])),
    ("y'' - 3y' - 4y = -8e^x cos 2x; y(0) = 0; y'(0) = 1",
     flow(lambda t, y, v: [v, -8 * exp(t) * cos(2 * t) + 3 * v + 4 * y], [0, 1], TIMES[:4])),
    ("y^(4) + 2y'' + y = 3 sin t - 5 cos t, y(0) = y'(0) = 0, y''(0) = y'''(0) = 1",
     flow(lambda t, y, v, a, j: [v, a, j, 3 * sin(t) - 5 * cos(t) - 2 * a - y], [0, 0, 1, 1])),
    ("2y'' + y' + 2y = u_1(t) - u_3(t), y(0) = y'(0) = 0",
     flow(lambda t, y, v: [v, (u(t - 1) - u(t - 3) - v - 2 * y) / 2], [0, 0], edges=(1, 3))),
    ("y''+2y'+2y = δ(t−π), y(0)=1, y'(0)=0",
     flow(lambda t, y, v: [v, -2 * v - 2 * y], [1, 0], kicks={pi: [0, 1]})),
    (r"y'' + 4y = g(t), g(t) = \begin{cases} t & 0 \le t < 1 \\ 1 & t \ge 1 \end{cases}, y(0)=0, y'(0)=0",
     flow(lambda t, y, v: [v, min(t, 1) - 4 * y], [0, 0], edges=[1])),
    ("y'' + y = sec(t), y(0) = 0, y'(0) = 0",
     formula(lambda t: t * sin(t) + cos(t) * log(cos(t)), TIMES[:3])),
    ("y'' + y = tan x, y(0) = 1, y'(0) = 0", flow(lambda t, y, v: [v, tan(t) - y], [1, 0], TIMES[:3])),
    ("y'' - 2y' + y = e^t/t, y(1) = 0, y'(1) = 0",
     formula(lambda t: exp(t) * (t * log(t) - t + 1), TIMES[2:])),
    ("y'' - 2y' + y = e^x/(1+x^2), y(0) = 0, y'(0) = 0",
     formula(lambda x: exp(x) * (x * atan(x) - log(1 + x * x) / 2))),
    ("y'' + 4y = 0, y(0) = -2, y(pi/4) = 10", formula(lambda t: 10 * sin(2 * t) - 2 * cos(2 * t))),
    ("y'' - y = 0, y'(0) = 0, y(1) + y'(1) = 1", formula(lambda t: cosh(t) / (cosh(1) + sinh(1)))),
    ("y'' + 2y = cos t, y(0) = y(2pi), y'(0) = y'(2pi)", formula(cos)),
    ("EI y'''' = -w; y(0) = y(L) = 0; y''(0) = y''(L) = 0; EI = 5, w = 3, L = 7",
     formula(lambda x: -3 * x * (343 - 14 * x**2 + x**3) / 120)),
    ("y^(4) = delta(x - 2), y(0) = y'(0) = 0, y''(8) = y'''(8) = 0",
     formula(lambda x: min(x, 2) ** 2 * (3 * max(x, 2) - min(x, 2)) / 6)),
    ("x' = 3x - 4y, y' = x - y, x(0) = 1, y(0) = 0", flow(lambda t, x, y: [3 * x - 4 * y, x - y], [1, 0])),
    ("dx/dt = -x/20 + y/40 + 1.5\ndy/dt = x/20 - y/10\nx(0) = 25, y(0) = 15",
     flow(lambda t, x, y: [-x / 20 + y / 40 + 1.5, x / 20 - y / 10], [25, 15])),
    ("2x₁'' = -6x₁ + 2x₂\nx₂'' = 2x₁ - 2x₂ + 40 sin 3t\nat rest",
     flow(lambda t, a, b, v, w: [v, w, -3 * a + b, 2 * a - 2 * b + 40 * sin(3 * t)], [0] * 4)),
    ("(D - 4)x + D^2 y = t^2; (D + 1)x + Dy = 0; x(0) = 1, y(0) = 0, x'(0) = 2",
     flow(lambda t, x, v: [v, -4 * x - t * t], [1, 2])),
    ("y' + y = |t - 1| + max(t, 2), y(0) = 0",
     flow(lambda t, y: [abs(t - 1) + max(t, 2) - y], [0], edges=(1, 2))),
    ("y' = ln(2) y + 2^t, y(0) = 3", formula(lambda t: (3 + t) * 2**t)),
    ("y'' - 4y = sinh^2(t), y(0) = 1, y'(0) = 0",
     flow(lambda t, y, v: [v, sinh(t) ** 2 + 4 * y], [1, 0], TIMES[:4])),
]
SIGNALS_AND_SYSTEMS = [
    ("y''(t) + 3y'(t) + 2y(t) = x'(t) + 3x(t)\nx(t) = e^{-4t}u(t)\ny(0-) = 1, y'(0-) = 2",
     flow(lambda t, y, v: [v, -exp(-4 * t) - 3 * v - 2 * y], [1, 3])),
    ("(D^2 + 5D + 6) y(t) = (D + 1) x(t), x(t) = 6t^2, y(0+) = 25/18, y'(0+) = -2/3",
     flow(lambda t, y, v: [v, 12 * t + 6 * t * t - 5 * v - 6 * y], [25 / 18, -2 / 3])),
    ("dy(t)/dt + 2y(t) = x(t), x(t) = e^{3t}u(t), initially at rest",
     formula(lambda t: (exp(3 * t) - exp(-2 * t)) / 5)),
    ("y' + 2y = x' + x, x(t) = δ(t), y(0^-) = 0", formula(lambda t: -exp(-2 * t))),
    ("y'' + y = δ'(t - 1) + 3δ(2t - 4), at rest",
     flow(lambda t, y, v: [v, -y], [0, 0], kicks={1: [1, 0], 2: [0, 1.5]})),
    ("y' + y = cos(πt) δ(t - 1) + t (u(t - 2) - u(t - 3)), y(0) = 1",
     flow(lambda t, y: [t * (2 <= t < 3) - y], [1], edges=(2, 3), kicks={1: [-1]})),
    ("y' + 3y = e^(j2t), y(0) = 0", flow(lambda t, y: [np.exp(2j * t) - 3 * y], [0])),
    ("y' + y = x(t) - x(t - 1), x(t) = ramp(t), at rest", flow(lambda t, y: [min(t, 1) - y], [0], edges=[1])),
    ("y'' + √2 y' + y = 2cos(3t - π/4), y(0) = 0, y'(0) = 0",
     flow(lambda t, y, v: [v, 2 * cos(3 * t - pi / 4) - sqrt(2) * v - y], [0, 0])),
]
CONTROL = [
    ("x'' + 2ζω_n x' + ω_n^2 x = ω_n^2 u(t), at rest, ζ = 0.6, ω_n = 5",
     flow(lambda t, y, v: [v, 25 - 6 * v - 25 * y], [0, 0], TIMES[:4])),
    ("tau y' + y = K u(t - theta), y(0) = 0, K = 2, tau = 1.5, theta = 0.5",
     formula(lambda t: 2 * (1 - exp(-(t - 0.5) / 1.5)) * u(t - 0.5))),
    ("c''' + 3c'' + 2c' + 6c = 6r, r(t) = 1(t), at rest",
     flow(lambda t, y, v, a: [v, a, 6 - 3 * a - 2 * v - 6 * y], [0] * 3)),
    ("y''' + 6y'' + 11y' + 16y = 10r' + 4r, r(t) = t, y(0) = y'(0) = y''(0) = 0",
     flow(lambda t, y, v, a: [v, a, 10 + 4 * t - 6 * a - 11 * v - 16 * y], [0] * 3)),
    ("ẋ1 = x2\nẋ2 = -2x1 - 3x2 + u\nu = -4x1 - x2 + 1\nx1(0) = 1, x2(0) = 0",
     flow(lambda t, a, b: [b, -6 * a - 4 * b + 1], [1, 0])),
    ("J w' + b w = Kt i\nL i' + R i = V - Ke w\n"
     "J = 0.01, b = 0.1, Kt = Ke = 0.01, R = 1, L = 0.5, V = 12\n"
     "at rest",
     flow(lambda t, w, i: [i - 10 * w, 2 * (12 - 0.01 * w - i)], [0, 0], TIMES[:4])),
    ("y' = -y + Kp e + Ki z; z' = e; e = 1 - y; Kp = 2; Ki = 3; y(0) = z(0) = 0",
     flow(lambda t, y, z: [-y + 2 * (1 - y) + 3 * z, 1 - y], [0, 0])),
    (r"\ddot{\theta} - \frac{g}{\ell}\theta = 0, \theta(0) = 5^\circ, \dot\theta(0) = 0, g = 9.81, \ell = 2",
     formula(lambda t: pi / 36 * cosh(sqrt(4.905) * t))),
]
CIRCUITS = [
    ("L di/dt + R i = 12, i(0) = 0, L = 0.5, R = 10",
     formula(lambda t: 1.2 * (1 - exp(-20 * t)), (0.01, 0.1, 1))),
    ("RC vc' + vc = 5 step(t) - 5 step(t - 1e-3)\nRC = 1e-3\nvc(0) = 0",
     flow(lambda t, v: [1000 * (5 * (t < 1e-3) - v)], [0], (5e-4, 2e-3, 4e-3), edges=[1e-3])),
    ("L q'' + R q' + q/C = 100 cos(10t)\nL = 1, R = 40, C = 16×10^-4\nq(0) = 0, q'(0) = 0",
     flow(lambda t, q, i: [i, 100 * cos(10 * t) - 40 * i - 625 * q], [0, 0], (0.05, 0.1, 0.3))),
    ("L*C*Vout'' + R*C*Vout' + Vout = Vin\nVin = 3.3; L = 1e-9; C = 1e-12; R = 10; at rest",
     flow(lambda t, y, v: [v, 1e21 * (3.3 - y) - 1e10 * v], [0, 0], (5e-11, 1e-10, 2e-10))),
    ("i' = (V - R i - vc)/L, vc' = i/C, i(0) = 0, vc(0) = 0, V = 10, R = 2, L = 1, C = 1/5",
     flow(lambda t, i, v: [10 - 2 * i - v, 5 * i], [0, 0])),
    ("L di1/dt + R i2 = 60\nR C di2/dt + i2 - i1 = 0\nL = 1, R = 50, C = 1e-4\ni1(0) = i2(0) = 0",
     formula(lambda t: 1.2 - 1.2 * exp(-100 * t) - 60 * t * exp(-100 * t), (0.005, 0.02, 0.1))),
    ("2 i1' + i2' + 3 i1 = 6\ni1' + 2 i2' + 3 i2 = 0\ni1(0-) = 0, i2(0-) = 0",
     flow(lambda t, a, b: [4 - 2 * a + b, a - 2 * b - 2], [0, 0])),
    ("C v' = iC; iC + iR = Is; v = R iR; C = 2; R = 3; Is = sin(t); v(0) = 1",
     flow(lambda t, v: [(sin(t) - v / 3) / 2], [1])),
    ("0.1 dI/dt + 5I = 170 sin(120πt + 30°), I(0) = 0",
     flow(lambda t, i: [1700 * sin(120 * pi * t + pi / 6) - 50 * i], [0], (0.004, 0.01, 0.02))),
]
DIGITAL_FILTERS = [
    ("y[n] - 3/4 y[n-1] + 1/8 y[n-2] = 2x[n], x[n] = (1/4)^n u[n], y[-1] = 0, y[-2] = 0",
     iterate(lambda n, y: 0.75 * y[n - 1] - y[n - 2] / 8 + 2 / 4**n, {-2: 0, -1: 0})),
    ("y[n+2] - y[n+1] + 0.24y[n] = x[n+2] - 2x[n+1], x[n] = n u[n], y[-1] = 2, y[-2] = 1",
     iterate(lambda n, y: y[n - 1] - 0.24 * y[n - 2] + n - 2 * max(n - 1, 0), {-2: 1, -1: 2})),
    ("y[n] = (x[n] + x[n-1] + x[n-2])/3, x[n] = u[n] - u[n-5]",
     formula(lambda n: sum(0 <= n - j < 5 for j in range(3)) / 3, range(10))),
    ("y[n] - 2 r cos(θ) y[n-1] + r^2 y[n-2] = δ[n], at rest, r = 0.9, θ = π/16",
     formula(lambda n: 0.9**n * sin((n + 1) * pi / 16) / sin(pi / 16), range(20))),
    ("y[n] = 0.8y[n-4] + x[n], x[n] = [1, 2, -1], y[n] = 0 for n < 0",
     iterate(lambda n, y: 0.8 * y.get(n - 4, 0) + {0: 1, 1: 2, 2: -1}.get(n, 0), {-1: 0})),
    ("y(n) = 0.9y(n-1) + 0.1cos(0.2πn)u(n), y(-1) = 5",
     iterate(lambda n, y: 0.9 * y[n - 1] + 0.1 * cos(0.2 * pi * n), {-1: 5})),
    ("y[n] + 0.5y[n-1] = e^(-0.1n) sin(0.3n + 1), y[-1] = 1",
     iterate(lambda n, y: exp(-0.1 * n) * sin(0.3 * n + 1) - y[n - 1] / 2, {-1: 1})),
    ("y[k] = e^(jπ/4) y[k-1] + δ[k-2], y[0] = 1",
     iterate(lambda n, y: np.exp(0.25j * pi) * y[n - 1] + (n == 2), {0: 1})),
    ("(E^2 + 0.3E - 0.1)y[k] = E x[k], x[k] = (-0.5)^k, y[0] = 1, y[1] = 0",
     iterate(lambda n, y: (-0.5) ** (n - 1) - 0.3 * y[n - 1] + 0.1 * y[n - 2], {0: 1, 1: 0})),
]
DISCRETE_MATHEMATICS = [
    ("a_n = 5a_{n-1} - 6a_{n-2} + 7^n, a_0 = 1, a_1 = 2",
     iterate(lambda n, a: 5 * a[n - 1] - 6 * a[n - 2] + 7**n, {0: 1, 1: 2}, 7)),
    ("F_{n+2} = F_{n+1} + F_n, F_1 = F_2 = 1", iterate(lambda n, f: f[n - 1] + f[n - 2], {1: 1, 2: 1})),
    ("T(n) = T(n-1) + n^3 for n > 1; T(1) = 1", formula(lambda n: comb(n + 1, 2) ** 2, range(1, 9))),
    ("R(n) = R(n-1) + binomial(n-1, 3) + n - 1, R(1) = 1",
     formula(lambda n: comb(n, 4) + comb(n, 2) + 1, range(1, 9))),
    ("P(n) = P(n-2) + P(n-3), P(0) = P(1) = P(2) = 1",
     iterate(lambda n, p: p[n - 2] + p[n - 3], {0: 1, 1: 1, 2: 1})),
    ("a_n = 2a_{n-1} + 1 for n ≥ 3, a_0 = 7, a_1 = 0, a_2 = 5",
     iterate(lambda n, a: 2 * a[n - 1] + 1, {0: 7, 1: 0, 2: 5})),
    ("H_n = H_{n-1} + 1/n, H_0 = 0", iterate(lambda n, h: h[n - 1] + 1 / n, {0: 0})),
    ("s(n) = s(n-1) + n·2ⁿ, s(0) = 0", formula(lambda n: (n - 1) * 2 ** (n + 1) + 2, range(9))),
    ("c_n = c_{n-1} + (1 if n even else 3), c_0 = 0", iterate(lambda n, c: c[n - 1] + 1 + n % 2 * 2, {0: 0})),
    ("P_i = 0.4 P_{i+1} + 0.6 P_{i-1}, P_0 = 0, P_10 = 1",
     formula(lambda i: (1.5**i - 1) / (1.5**10 - 1), range(11))),
    ("E_k = 1 + E_{k+1}/2 + E_{k-1}/2, E_0 = 0, E_N = 0, N = 12", formula(lambda k: k * (12 - k), range(13))),
    ("B[n+1] = (1 + 6%/12) B[n] - 1200, B[0] = 200000",
     iterate(lambda n, b: 1.005 * b[n - 1] - 1200, {0: 200000})),
    ("a_n = a_{n-1} + 2b_{n-1}\nb_n = a_{n-1} + b_{n-1}\na_0 = 1, b_0 = 0",
     formula(lambda n: ((1 + sqrt(2)) ** n + (1 - sqrt(2)) ** n) / 2, range(9))),
    ("Δ²y(n) = 2^n, y(0) = 0, y(1) = 0", formula(lambda n: 2**n - n - 1, range(9))),
    ("Y_t = C_t + I_t + G, C_t = 0.8 Y_{t-1}, I_t = 0.5(C_t - C_{t-1}), G = 10, Y_0 = 40, Y_1 = 45",
     iterate(lambda n, y: 1.2 * y[n - 1] - 0.4 * y[n - 2] + 10, {0: 40, 1: 45})),
]
# fmt: on
ODES = [*DIFFERENTIAL_EQUATIONS, *SIGNALS_AND_SYSTEMS, *CONTROL, *CIRCUITS]
PROBLEMS = [(solve_ode, *p) for p in ODES] + [
    (solve_diffeq, *p) for p in DIGITAL_FILTERS + DISCRETE_MATHEMATICS
]


@pytest.mark.parametrize(("solve", "text", "oracle"), PROBLEMS, ids=[text[:40] for _, text, _ in PROBLEMS])
def test_the_first_unknown(solve, text, oracle):
    solution = solve(text)
    first, (points, wanted) = solution[solution.unknowns[0]], oracle()
    assert_close(first(points), wanted, 1e-8)
    assert_close(through_sympy(first.expr, first.variable, map(str, points[-2:])), wanted[-2:], 1e-7)
