"""Matrices, transfer functions, integrals, periodic inputs and limits, in the ways that books print them.

Each row holds a reference, and then the texts that must give its values.
"""
# ruff: noqa: E501

import numpy as np
import pytest
from numpy import cos, exp, floor, pi, sign, sin
from oracles import assert_close, through_sympy
from references import (
    INDICES,
    TIMES,
    convolution,
    convolution_sum,
    exponential,
    flow,
    iterate,
    powers,
    u,
    volterra,
)
from scipy import signal

from expconv_nb import convolve, solve_diffeq, solve_ode

T, N = TIMES, INDICES
BOTH_SIDES = np.array([-3, -1, 0, 2, 4])

# fmt: off
MATRICES = [
    (lambda: exponential([[1, 2], [3, -4]], [1, -1]),
     r"{\vec{x}}' = \begin{bmatrix} 1 & 2 \\ 3 & -4 \end{bmatrix} \vec{x}, \quad \vec{x}(0) = \begin{bmatrix} 1 \\ -1 \end{bmatrix}",
     r"\vec{x}\,' = A\vec{x},\ A = \left[ \begin{smallmatrix} 1 & 2 \\ 3 & -4 \end{smallmatrix} \right],\ \vec{x}(0) = (1, -1)",
     r"{\bf y}'=\left[\begin{array}{rr}1&2\\3&-4\end{array}\right]{\bf y},\quad {\bf y}(0)=\left[\begin{array}{r}1\\-1\end{array}\right]",
     r"\dot{\mathbf{x}} = \left(\begin{array}{cc} 1 & 2 \\ 3 & -4 \\ \end{array}\right)\mathbf{x}, \mathbf{x}(0) = (1, -1)^T",
     r"\frac{d}{dt}\begin{pmatrix} u \\ v \end{pmatrix} = \begin{pmatrix} 1 & 2 \\ 3 & -4 \end{pmatrix}\begin{pmatrix} u \\ v \end{pmatrix}, u(0) = 1, v(0) = -1",
     r"\begin{bmatrix} \dot x_1 \\ \dot x_2 \end{bmatrix} = \begin{bmatrix} 1 & 2 \\ 3 & -4 \end{bmatrix}\begin{bmatrix} x_1 \\ x_2 \end{bmatrix}, \mathbf{x}(0) = [1\ \ -1]^\top",
     r"\begin{pmatrix} x'(t) \\ y'(t) \end{pmatrix} = \begin{pmatrix} 1 \amp 2 \\ 3 \amp -4 \end{pmatrix} \begin{pmatrix} x(t) \\ y(t) \end{pmatrix}, \begin{pmatrix} x(0) \\ y(0) \end{pmatrix} = \begin{pmatrix} 1 \\ -1 \end{pmatrix}",
     r"\frac{d\boldsymbol{x}}{dt} = \frac{1}{2}\begin{pmatrix} 2 & 4 \\ 6 & -8 \end{pmatrix}\boldsymbol{x}(t), x_1(0) = 1, x_2(0) = -1",
     r"Solve $\vec{x}' = P \vec{x}$ where $P = \begin{bmatrix} 1 & 2 \\ 3 & -4 \end{bmatrix}$ with initial condition $\vec{x}(0) = \langle 1, -1 \rangle$.",
     r"\mathbf{x}^{\prime}=\left(\begin{array}{ll}1 & 2 \\ 3 & -4\end{array}\right) \mathbf{x}, \quad \mathbf{x}(0)=\binom{1}{-1}",
     "\\frac{d}{dt}\n\\begin{bmatrix} x \\\\ y \\end{bmatrix}\n=\n\\begin{bmatrix} 1 & 2 \\\\ 3 & -4 \\end{bmatrix}\n\\begin{bmatrix} x \\\\ y \\end{bmatrix}\nx(0) = 1, y(0) = -1",
     "X' = AX, X = [x; y], A = [1 2; 3 -4], X(0) = [1; -1]",
     "dx/dt = A*x; A = [1, 2; 3, -4]; x(0) = [1 -1]'",
     "x' = Ax, A = np.array([[1, 2], [3, -4]]), x1(0) = 1, x2(0) = -1",
     "x(0) = x0, x0 = [1, -1], x'(t) = A x(t), A = Matrix([[1, 2], [3, -4]])",
     "(x, y)' = (x + 2y, 3x - 4y), (x(0), y(0)) = (1, -1)",
     "[x; y]' = [1 2; 3 -4][x; y], [x; y](0) = [1; -1]",
     "x' = ((1, 2), (3, -4)) x, x(0) = (1, -1)",
     "x' = A^T x, A = [[1 3] [2 -4]], x(0) = [1, -1]",
     "x' = M^-1 K x, M = diag(2, 1), K = [2 4; 3 -4], x(0) = [1, -1]",
     "ẋ = [a 2a; 3 -b] x, a = 1, b = 4, x(0) = [1, -1]ᵀ"),
    (lambda: exponential([[2, 1, 0], [0, 2, 1], [0, 0, 2]], [1, 2, 3]),
     "y' = [2 1 0; 0 2 1; 0 0 2] y, y(0) = [1 2 3]",
     "\\mathbf y' = \\begin{pmatrix}\n2 & 1 & 0 \\\\\n0 & 2 & 1 \\\\[2pt]\n0 & 0 & 2\n\\end{pmatrix}\n\\mathbf y, \\mathbf y(0) = (1, 2, 3)"),
    (lambda: flow(lambda t, x, y: (x + y + exp(t), 4 * x - 2 * y + 2 * exp(t)), [0, 1]),
     r"\mathbf{x}' = \begin{pmatrix} 1 & 1 \\ 4 & -2 \end{pmatrix}\mathbf{x} + \begin{pmatrix} 1 \\ 2 \end{pmatrix} e^t, \mathbf{x}(0) = \begin{pmatrix} 0 \\ 1 \end{pmatrix}",
     "x' = [[1, 1], [4, -2]] x + e^t [1, 2], x(0) = [0, 1]",
     "x' = A x + f(t), A = [1 1; 4 -2], f(t) = [e^t; 2 e^t], x(0) = [0; 1]",
     r"\vec x' = A \vec x + \vec f, A = [1 1; 4 -2], \vec f = (e^t, 2e^t), \vec x(0) = (0, 1)",
     "x' = Ax + Bu, A = [1 1; 4 -2], B = [1; 2], u(t) = e^t, x(0) = [0; 1]",
     "x' = A x + B u, A = [1 1; 4 -2], B = [1 0; 0 2], u = [e^t; e^t], x(0) = [0; 1]"),
    (lambda: flow(lambda t, a, b, v, w: (v, w, (-3 * a + b - v + cos(2 * t)) / 2, a - b), [0, 0, 0, 0]),
     r"M\ddot{\mathbf q} + C\dot{\mathbf q} + K\mathbf q = \mathbf f(t), M = [2 0; 0 1], C = [1 0; 0 0], K = [3 -1; -1 1], f(t) = [\cos 2t; 0], at rest",
     r"[2 0; 0 1] [x''; y''] + [x'; 0] + [3 -1; -1 1] [x; y] = [1; 0] cos(2t), x(0) = y(0) = x'(0) = y'(0) = 0",
     r"\vec{x}'' = [-3/2, 1/2; 1, -1]\vec{x} - [1/2, 0; 0, 0] \vec{x}' + [1/2; 0]\cos(2t), \vec{x}(0) = \vec{0}, \vec{x}'(0) = \mathbf{0}"),
]
CHAINS = [
    (lambda: powers([[0.7, 0.4], [0.3, 0.6]], [1, 0]),
     r"\mathbf{x}_{k+1} = \begin{bmatrix} .7 & .4 \\ .3 & .6 \end{bmatrix}\mathbf{x}_k, \mathbf{x}_0 = \begin{bmatrix} 1 \\ 0 \end{bmatrix}",
     "p[n+1] = p[n] P, P = [[0.7, 0.3], [0.4, 0.6]], p[0] = [1, 0]",
     r"\pi_{n+1} = \pi_n P, P = \begin{pmatrix} 0.7 & 0.3 \\ 0.4 & 0.6 \end{pmatrix}, \pi_0 = (1, 0)",
     r"p^{(n+1)} = p^{(n)} P, P = [0.7 0.3; 0.4 0.6], p^{(0)} = \begin{pmatrix} 1 & 0 \end{pmatrix}",
     "x_n = Ax_{n-1}, A = [0.7 0.4; 0.3 0.6], x_0 = [1; 0]",
     "x(k+1) = A x(k), A = [0.7 0.4; 0.3 0.6], x(0) = [1 0]",
     r"\begin{pmatrix} a_{n+1} \\ b_{n+1} \end{pmatrix} = \begin{pmatrix} 0.7 & 0.4 \\ 0.3 & 0.6 \end{pmatrix}\begin{pmatrix} a_n \\ b_n \end{pmatrix}, a_0 = 1, b_0 = 0",
     "[a; b]_{n+1} = [0.7 0.4; 0.3 0.6] [a; b]_n, [a; b]_0 = [1; 0]",
     "(a_{n+1}, b_{n+1}) = (a_n, b_n) [0.7 0.3; 0.4 0.6], a_0 = 1, b_0 = 0"),
    (lambda: powers([[1, 1], [1, 0]], [1, 0], row=1),
     r"\begin{bmatrix} F_{n+1} \\ F_n \end{bmatrix} = \begin{bmatrix} 1 & 1 \\ 1 & 0 \end{bmatrix} \begin{bmatrix} F_n \\ F_{n-1} \end{bmatrix}, F_0 = 0, F_1 = 1"),
    (lambda: powers([[0, 1, 0], [0, 0, 1], [0, 0, 0]], [1, 2, 3]),
     "x[n+1] = [0 1 0; 0 0 1; 0 0 0] x[n], x[0] = [1, 2, 3]"),
    (lambda: powers([[0.5, 1, 0], [0, 0.25, 1], [0, 0, 1]], [0, 0, 1]),
     "x[n+1] = A x[n] + B u[n], A = [0.5 1; 0 0.25], B = [0; 1], u[n] = 1, x[0] = 0",
     "x[n+1] = A x[n] + b, A = [0.5 1; 0 0.25], b = [0, 1], x[0] = [0, 0]"),
]
INTEGRALS = [
    (lambda: volterra([1], lambda s: s, lambda t: sin(2 * t)),
     r"\phi(t) + \int_0^t (t - \xi)\phi(\xi)\,d\xi = \sin 2t",
     r"y(x) = \sin 2x - \int_{0}^{x} (x-t) y(t) \, \mathrm{d}t",
     r"f(t) + \int_0^t \tau f(t-\tau) d\tau = \sin(2t)",
     "y(t) + t ∫_0^t y(τ) dτ - ∫₀ᵗ τ y(τ) dτ = sin 2t",
     "y(t) + integral((t - tau) y(tau), tau, 0, t) = sin(2t)",
     "Eq(y(t) + Integral((t - s)*y(s), (s, 0, t)), sin(2*t))",
     "y(t) + t ∗ y(t) = sin 2t",
     r"y + y \ast t = \sin 2t, y(0) = 0",
     "y(t) + (k * y)(t) = sin 2t, k(t) = t",
     "y(t) + int_0^t k(t - v) y(v) dv = sin 2t, k(t) = t"),
    (lambda: volterra([1], lambda s: exp(-s), lambda t: 3 * t**2),
     r"f(t) = 3t^2 - \int\limits_0^t f(\tau)e^{\tau - t}d\tau",
     r"y = 3t^2 - \int_0^t e^{-s} y(t - s) ds",
     r"y(t) = 3t^2 - e^{-t}\int_0^t e^{\tau} y(\tau)\,d\tau",
     r"y(t) = 3t^2 - \int_0^te^{-(t-u)}y(u)du"),
    (lambda: volterra([0, 1], lambda s: -cos(s), lambda t: t, [4]),
     r"y'(t) = t + \int_0^t y(\tau)\cos(t-\tau)\,d\tau,\; y(0)=4",
     r"y' = t + (y * \cos)(t), y(0) = 4",
     r"y' = t + (y \star \cos t)(t), y(0) = 4",
     r"y' = t + \int_0^t (\cos t \cos s + \sin t \sin s) y(s) ds, y(0) = 4"),
    (lambda: volterra([2, 0.1], lambda s: 10 + 0 * s, lambda t: 120 * t, [0]),
     r"0.1\frac{di}{dt} + 2i + 10\int_0^t i(\tau)\,d\tau = 120t, i(0) = 0",
     r"L\frac{di}{dt} + Ri + \frac{1}{C}\int i\,dt = E(t), L = 0.1, R = 2, C = 0.1, E(t) = 120t, i(0) = 0",
     r"0.1 i'(t) + 2 i(t) + \frac{1}{0.1}\int_{-\infty}^{t} i(\lambda) d\lambda = 120 t u(t), i(0^-) = 0",
     "0.1 di/dt + 2i + 10∫idt = 120t, at rest",
     "0.1 i' + 2i + 10 int_{0-}^t i(t) dt = 120t, i(0) = 0"),
    (lambda: 2.5 * exp(-2 * T), "2i + 4∫ i dt = 5", "2 i(t) + 4 int_0^t i(x) dx = 5 u(t)"),
    (lambda: 1 + T**2 / 2, r"\int_0^t \cos(t - \tau) y(\tau) d\tau = t"),
    (lambda: volterra([1, 1], lambda s: exp(-2 * s), lambda t: 1, [2], order=1),
     r"y' + y + \int_0^t e^{-2(t-s)} y'(s) ds = 1, y(0) = 2",
     r"\frac{dy}{dt} + y + \int_0^t e^{-2(t-\tau)} \frac{dy}{d\tau} d\tau = 1, y(0) = 2"),
    (lambda: flow(lambda t, y: [-y + (1 - cos(2 * t)) / 2], [1]),
     r"y' + y = \int_0^t \sin 2\tau \, d\tau, y(0) = 1",
     r"y' + y = u(t) \ast \sin 2t, y(0) = 1",
     "y' + y = 1 ∗ sin 2t, y(0) = 1",
     "y' + y = f(t), f(t) = int_0^t g(s) ds, g(t) = sin 2t, y(0) = 1",
     "y' + y = (f ∗ g)(t), f(t) = 1, g(t) = sin 2t, y(0) = 1"),
    (lambda: flow(lambda t, y: [-y + (exp(t) - exp(-t)) / 2 + 1 / 3 + t - 0.5], [0]),
     r"y' + y = \int_0^t e^{t - 2s} ds + \int_0^1 s^2 ds + \int_{t-1}^t s\,ds, y(0) = 0"),
    (lambda: flow(lambda t, y: [-y + max(t - 1, 0) + u(t - 2) * exp(2 - t)], [0], every=1),
     r"y' + y = \int_{-\infty}^t u(s - 1) ds + \int_{-\infty}^\infty \delta(s - 2) e^{s - t} u(t - s) ds, y(0) = 0"),
    (lambda: flow(lambda t, y, v: (v, -2 * y + sum(sin((2 * k - 1) * pi * t) / (2 * k - 1) for k in (1, 2, 3))), [0, 0]),
     r"y'' + 2y = \sum_{k=1}^{3} \frac{\sin((2k-1)\pi t)}{2k-1}, y(0) = y'(0) = 0",
     "y'' + 2y = Σ_{j=0}^2 sin((2j+1)πt)/(2j+1), at rest",
     "y'' + 2y = sum(b_n sin((2n - 1) pi t), n, 1, 3), b_n = 1/(2n - 1), at rest",
     r"y'' + 2y = \sum_{i=1}^3 c_i \sin((2i-1) \pi t), c_1 = 1, c_2 = 1/3, c_3 = 1/5, at rest"),
    (lambda: flow(lambda t, y, v: (v, -y + (-1) ** min(floor(t), 3)), [0, 0], every=1),
     r"y'' + y = u_0(t) + 2\sum_{k=1}^{3} (-1)^k u_k(t), y(0) = 0, y'(0) = 0"),
]
SUMS = [
    (lambda: iterate(lambda n, a: n + sum(a), 1),
     r"a_n = n + \sum_{i=0}^{n-1} a_i, a_0 = 1",
     r"a_{n+1} = n + 1 + \sum_{j=0}^{n} a_j, a_0 = 1",
     r"T(n) = \sum_{k=1}^{n} T(n-k) + n \text{ for } n \ge 1, T(0) = 1",
     "a[n] = n + sum(a[k], k, 0, n - 1), a[0] = 1",
     r"a_n = n + \sum_{0 \le k < n} a_k, a_0 = 1",
     r"a_n = n + \sum_{k=1}^n a_{k-1}, a_0 = 1"),
    (lambda: iterate(lambda n, a: sum((n - k) * a[k] for k in range(n)), 1),
     r"a_n = \sum_{k=0}^{n-1} (n-k) a_k, a_0 = 1",
     r"f_n = \sum_{k=1}^{n} k f_{n-k} \quad (n \geq 1), f_0 = 1"),
    (lambda: iterate(lambda n, y: 1 + sum(0.5 ** (n - k) * y[k] for k in range(n))),
     r"y[n] = 1 + \sum_{k=0}^{n-1} (1/2)^{n-k} y[k]",
     r"y[n] = 1 + 2^{-n} \sum_{k=0}^{n-1} 2^k y[k]",
     "y[n] = u[n] + h[n] ∗ y[n], h[n] = (1/2)^n u[n-1]"),
    (lambda: iterate(lambda n, a: 2 * a[-1] + n * (n + 1) / 2, 1),
     r"a_n = 2a_{n-1} + \sum_{k=1}^n k, a_0 = 1",
     "a[n] = 2a[n-1] + n ∗ u[n], a[0] = 1"),
    (lambda: signal.lfilter([1, 1, 1], [1, -0.5], 0.25**N),
     r"y[n] - y[n-1]/2 = \sum_{k=0}^{2} x[n-k], x[n] = 4^{-n}, at rest",
     r"y[n] - y[n-1]/2 = \sum_{k=n-2}^{n} x[k], x[n] = 4^{-n}, at rest",
     r"y[n] - y[n-1]/2 = \sum_{k=-\infty}^{\infty} x[k] h[n-k], x[n] = 4^{-n} u[n], h[n] = [1, 1, 1], at rest"),
    (lambda: signal.lfilter([1], [1, -0.5], N % 3 == 0),
     r"y[n] = 0.5y[n-1] + \sum_{k=0}^{\infty} \delta[n - 3k], y[-1] = 0",
     r"y[n] = 0.5y[n-1] + \sum_{k=-\infty}^{\infty} \delta[n - 3k], y[-1] = 0",
     "y[n] = 0.5y[n-1] + x[n], x[n] = [1, 0, 0], periodic, y[-1] = 0",
     "y[n] = 0.5y[n-1] + x[n], x[n] = delta[n] with period 3, y[-1] = 0",
     "y[n] = 0.5y[n-1] + x[n], x[n] = {1, n = 0; 0, 1 <= n <= 2}, x[n] = x[n-3], y[-1] = 0",
     "y[n] = 0.5y[n-1] + (1 if n mod 3 = 0 else 0), y[-1] = 0"),
    (lambda: iterate(lambda n, a: a[-1] + n // 2 + n % 3 + (-1) ** (n // 2) + abs(sin(pi * n / 2)), 0),
     r"a_n = a_{n-1} + \lfloor n/2 \rfloor + (n \bmod 3) + (-1)^{\lfloor n/2 \rfloor} + |\sin(\pi n/2)|, a_0 = 0"),
    (lambda: N % 3, "a_n = n for n < 3, a_n = a_{n-3}"),
    (lambda: (1 / 3) ** N,
     r"q_n = \frac34 q_{n+1} + \frac14 q_{n-1}, q_0 = 1, \lim_{n\to\infty} q_n = 0",
     "3a[n+2] - 10a[n+1] + 3a[n] = 0, a[0] = 1, a[n] is bounded",
     "3a_{n+1} = 4a_n - a_{n-1}, a_0 = 1, a_n → 0 as n → ∞",
     r"3a(n+1) = 4a(n) - a(n-1), a(0) = 1, a(\infty) = 0"),
]
PERIODIC = [
    (lambda: flow(lambda t, y: [-y + t % 1], [0], every=1),
     "y' + y = f(t), f(t) = t for 0 <= t < 1, f(t + 1) = f(t), y(0) = 0",
     "y' + y = f(t), f(t) = t, 0 < t < 1, with period 1, y(0) = 0",
     "y' + y = f(t), y(0) = 0, f(t) = t for 0 ≤ t < 1, extended periodically",
     r"Solve $y' + y = f(t)$, $y(0) = 0$, where $f(t) = t$ for $0 \le t < 1$ and $f$ is periodic with period $1$.",
     r"y' + y = f(t), y(0) = 0, f(t) = t \text{ for } 0 \le t < 1, \quad f(t + 1) = f(t) \text{ for all } t",
     r"y' + y = f(t), y(0) = 0, f(t) = t, f(t) = f(t - T) for t >= 1, T = 1",
     "y' + y = f(t), y(0) = 0, where f is 1-periodic and f(t) = t for 0 <= t < 1",
     "y' + y = f(t), f(t) = t, period T = 1, y(0) = 0",
     "y' + y = t mod 1, y(0) = 0", "y' + y = Mod(t, 1), y(0) = 0", "y' + y = frac(t), y(0) = 0",
     r"y' + y = t - \lfloor t \rfloor, y(0) = 0", "y' + y = (1 + sawtooth(2 pi t))/2, y(0) = 0",
     "y' + y = g(t mod 1), g(t) = t, y(0) = 0",
     r"y' + y = t - \sum_{k=1}^\infty u(t - k), y(0) = 0"),
    (lambda: flow(lambda t, y, v: (v, -(pi**2) * y + sign(sin(pi * t))), [0, 0], every=1),
     r"y'' + \pi^2 y = f(t), at rest, f(t) = \begin{cases} -1 & -1 < t < 0 \\ 1 & 0 < t < 1 \end{cases}, f(t+2) = f(t)",
     r"y'' + \pi^2 y = \begin{cases} 1, & 0 \le t < 1 \\ -1, & 1 \le t < 2 \end{cases} \text{ with period } 2, y(0) = y'(0) = 0",
     "y'' + pi^2 y = f(t), f(t) = 1 for 0 < t < 1, f(t) = -1 for 1 < t < 2, f(t + 2) = f(t), at rest",
     "y'' + pi^2 y = f(t), f(t) = 1, f(t + 1) = -f(t), at rest",
     "y'' + pi^2 y = sign(sin(pi t)), at rest", "y'' + pi^2 y = square(pi t), at rest",
     "y'' + pi^2 y = (-1)^floor(t), at rest", "y'' + pi^2 y = cos(pi floor(t)), at rest",
     "y'' + pi^2 y = 1 - 2 step(mod(t, 2) - 1), at rest", "y'' + pi^2 y = (1 if t mod 2 < 1 else -1), at rest",
     r"y'' + \pi^2 y = 1 + 2\sum_{k=1}^{\infty} (-1)^k u_k(t), at rest"),
    (lambda: flow(lambda t, y: [-2 * y + abs(sin(3 * t))], [1], every=pi / 3),
     "y' + 2y = |sin 3t|, y(0) = 1", "y' + 2y = 2 max(sin 3t, 0) - sin 3t, y(0) = 1",
     "y' + 2y = sin(3 mod(t, pi/3)), y(0) = 1", "y' + 2y = abs(cos(3t + pi/2)), y(0) = 1"),
    (lambda: flow(lambda t, y: [-y + abs((t + 1) % 2 - 1) + (t % 2) ** 2 + exp(-(t % 1))], [0], every=1),
     "y' + y = f(t) + mod(t, 2)^2 + e^(-mod(t, 1)), f(t) = |t| for -1 <= t < 1, f(t + 2) = f(t), y(0) = 0"),
    (lambda: flow(lambda t, y: [-y + t * floor(t) + 2 ** floor(t) + np.ceil(t)], [0], every=1),
     "y' + y = t floor(t) + 2^floor(t) + ceil(t), y(0) = 0"),
    (lambda: flow(lambda t, y: [-y + t * abs(cos(t))], [0], every=pi / 2), "y' + y = t |cos t|, y(0) = 0"),
    (lambda: flow(lambda t, y: [-y / 2], [0], every=1.5, kick=lambda k: 10),
     r"y' = -y/2 + 10\sum_{n=0}^{\infty} \delta(t - nT), T = 1.5, y(0) = 0",
     r"y' + 0.5y = \sum_{k \ge 0} 10 \delta(t - 3k/2), y(0) = 0",
     r"y' + y/2 = 10 \sum_{k=-\infty}^{\infty} \delta(t - 1.5k), y(0) = 0"),
    (lambda: flow(lambda t, y, v: (v, -4 * y), [0, 0], every=pi / 2, kick=lambda k: (-1) ** (k + 1) * (k > 0)),
     r"y'' + 4y = \sum_{k=1}^{\infty} (-1)^{k+1} \delta(t - k\pi/2), y(0) = 0, y'(0) = 0",
     r"y'' + 4y = \sum_{k=1}^{20} (-1)^{k+1} \delta(t - k\pi/2), y(0) = 0, y'(0) = 0"),
]
LIMITS = [
    (lambda: 3 * exp(-2 * T),
     r"y'' - 4y = 0, y(0) = 3, \lim_{t \to \infty} y(t) = 0",
     r"y'' = 4y, y(0) = 3, \lim\limits_{x\rightarrow +\infty} y'(x) = 0",
     r"y'' = 4y, y(0) = 3, y(t) \to 0 \text{ as } t \to \infty",
     r"Find $y$ if $y'' = 4y$, $y(0) = 3$ and $y \to 0$ as $t \to \infty$.",
     r"$y'' = 4y$, $y(0) = 3$, and $y$ is bounded as $t \to \infty$",
     r"y'' = 4y, y(0) = 3, y \text{ bounded as } x \to \infty",
     "y'' = 4y, y(0) = 3, y -> 0 as t -> oo", "y'' = 4y, y(0) = 3 and y remains bounded",
     "y'' = 4y, y(0) = 3, y tends to 0 as t tends to infinity", "y'' = 4y, y(0) = 3, |y(∞)| < ∞",
     "y'' = 4y, y'(0) = -6, y'(inf) = 0", "y'' = 4y, y(0) = 3, lim t->inf y(t) = 0",
     r"y'' = 4y, y(0) = 3, y \to 0 \ (t \to \infty)",
     "y'' = 4y, y(0) = 3, y(∞) is finite", "y''(x) = 4y(x), y(0) = 3, y(+∞) = 0, 0 < x < ∞"),
    (lambda: 1 - exp(-T), "f''' + f'' = 0, f(0) = 0, f'(0) = 1, f'(∞) = 0", "y'' + y' = 0, y(0) = 0, y(oo) = 1"),
    (lambda: -(sin(T) + cos(T)) / 2, "y' - y = sin t, y is bounded as t → ∞"),
]
SYSTEMS = [
    (lambda: signal.impulse(([2, 1], [1, 3, 2]), T=np.arange(37) / 10)[1][[3, 7, 13, 22, 36]],
     "y'' + 3y' + 2y = 2x' + x", "(D^2 + 3D + 2)y(t) = (2D + 1)x(t)", "(D + 1)(D + 2)y = (2D + 1)f",
     r"\frac{d^2y(t)}{dt^2} + 3\frac{dy(t)}{dt} + 2y(t) = 2\frac{dx(t)}{dt} + x(t)",
     r"\ddot y + 3\dot y + 2y = 2\dot u + u", "2f' + f = x'' + 3x' + 2x",
     "v_o'' + 3v_o' + 2v_o = 2v_i' + v_i, v_o(0) = 1, v_o'(0) = 0",
     r"H(s) = \frac{2s + 1}{s^2 + 3s + 2}", r"\frac{Y(s)}{X(s)} = \frac{2s+1}{(s+1)(s+2)}",
     "G(s) = Y(s)/U(s) = 3/(s + 2) - 1/(s + 1)", "G_p(s) = K(s + 1/2)/(s^2 + as + 2), K = 2, a = 3",
     "G(s) = (2s + 1)/(s^2 + s + 1)\nT(s) = G(s)/(1 + G(s))",
     r"H(s) = \frac{2s+1}{s^2+3s+2}, \quad \operatorname{Re}(s) > -1",
     "Y(s) = (2s + 1)/(s^2 + 3s + 2) X(s)",
     "y = C x + D u, x' = A x + B u, A = [0 1; -2 -3], B = [0; 1], C = [1 2], D = 0",
     "y(t) = C x(t), x'(t) = A x(t) + B u(t), A = [0 1; -2 -3], B = [0; 1], C = [1, 2]",
     r"y(t) = \int_0^t (3e^{-2(t-\tau)} - e^{-(t-\tau)}) x(\tau) d\tau",
     r"y' + 3y + 2\int_0^t y\,dt = 2x + \int_0^t x(\tau) d\tau"),
    (lambda: u(T - 1) * exp(-(T - 1) / 2),
     "H(s) = 2e^(-s)/(2s + 1)", r"G(s) = \frac{e^{-sL}}{s + 0.5}, L = 1", "y' + y/2 = x(t - 1)"),
    (lambda: 2 * exp(-2 * T), "RC v' + v = v_in(t), R = 1, C = 1/2", "H(s) = 1/(1 + sRC), R = 1, C = 1/2", "x(t) = y'/2 + y",
     "y' + ay = bx(t), a = 2, b = 2", r"y(t) = 2\int_0^\infty e^{-2\tau} x(t - \tau) d\tau", r"H(s) = d/(s + d), d = 2, \Re\{s\} > -2"),
]
FILTERS = [
    (lambda: signal.lfilter([2, 1], [1, -0.75, 0.125], N == 0),
     r"y[n] - \frac{3}{4}y[n-1] + \frac{1}{8}y[n-2] = 2x[n] + x[n-1]",
     "y(k+2) - 0.75y(k+1) + 0.125y(k) = 2f(k+2) + f(k+1)",
     "y_n = 0.75y_{n-1} - 0.125y_{n-2} + 2x_n + x_{n-1}, at rest",
     "(E^2 - 0.75E + 0.125)y[n] = (2E^2 + E)x[n]",
     r"H(z) = \frac{2 + z^{-1}}{(1 - \frac{1}{2}z^{-1})(1 - \frac14 z^{-1})}",
     r"H(z) = \frac{2 + z^{-1}}{1 - \frac34 z^{-1} + \frac18 z^{-2}}, \quad |z| > \frac12",
     "H[z] = z(2z + 1)/(z^2 - 0.75z + 0.125)", "Y(z)/X(z) = 8z/(z - 0.5) - 6/(1 - 0.25z⁻¹)"),
    (lambda: (N < 3) / 3, "y[n] = (x[n] + x[n-1] + x[n-2])/3", "H(z) = (1 + z^-1 + z^-2)/3",
     r"y[n] = \frac13 \sum_{k=0}^{2} x[n-k]"),
    (lambda: N * 0 + 1, r"y[n] = \sum_{k=-\infty}^{n} x[k]"),
]
TWO_SIDED = [
    (lambda: convolution(lambda t: exp(2 * t) * u(-t), lambda t: u(t - 3), BOTH_SIDES, (0, 3)),
     "e^{2t} u(-t)\nu(t - 3)", "x(t) = {e^(2t), t < 0; 0, otherwise}, h(t) = u(t - 3), y(t) = x(t) * h(t)"),
    (lambda: convolution(lambda t: exp(t) * u(1 - t), lambda t: exp(-abs(t - 1)), BOTH_SIDES, (1,)),
     "e^t u(1 - t) for all t\ne^(-|t - 1|)"),
    (lambda: convolution(lambda t: exp(-abs(t + 1)), lambda t: 2 * u(-t) + u(t), BOTH_SIDES, (-1, 0)),
     "e^(-|t + 1|)\n2u(-t) + u(t)", "e^(-|t + 1|)\n3/2 - sign(t)/2"),
    (lambda: convolution_sum(lambda n: 3.0**n * u(-n - 1), lambda n: u(n - 1), BOTH_SIDES), "3^n u[-n-1]\nu[n-1]"),
    (lambda: convolution_sum(lambda n: 0.5 ** abs(n), lambda n: u(3 - n), BOTH_SIDES), "(1/2)^|n|\nu[3 - n]"),
]
# fmt: on


def texts(*tables):
    cases = [(reference, text) for table in tables for reference, *spellings in table for text in spellings]
    return pytest.mark.parametrize(("reference", "text"), cases, ids=[text for _, text in cases])


def first_unknown(solution):
    return solution[solution._solved.problem.unknowns[0]]


@texts(MATRICES, INTEGRALS, PERIODIC, LIMITS)
def test_differential_equations(reference, text):
    assert_close(first_unknown(solve_ode(text))(T), reference(), 1e-9)


@texts(CHAINS, SUMS)
def test_recurrences(reference, text):
    assert_close(first_unknown(solve_diffeq(text))(N), reference())


@texts(SYSTEMS)
def test_impulse_responses(reference, text):
    assert_close(first_unknown(solve_ode(text)).impulse_response(T), reference())


@texts(FILTERS)
def test_impulse_responses_of_filters(reference, text):
    assert_close(solve_diffeq(text).impulse_response(N), reference())


@texts(TWO_SIDED)
def test_two_sided_convolutions(reference, text):
    assert_close(convolve(text)(BOTH_SIDES), reference(), 1e-9)


def test_a_rectified_wave_with_no_closed_form_can_be_evaluated_by_sympy():
    s = solve_ode("y' + y = t |cos t|, y(0) = 0")
    wanted = flow(lambda t, y: [-y + t * abs(cos(t))], [0], times=[0.5])
    assert_close(through_sympy(s.expr, s.variable, ["0.5"]), wanted, 1e-9)
