"""Values of courses' problems by numerical methods that share nothing with the package."""

from itertools import pairwise

import numpy as np
from numpy.polynomial import Chebyshev, legendre
from scipy import integrate, linalg

TIMES = np.array([0.3, 0.7, 1.3, 2.2, 3.6])
INDICES = np.arange(12)


def u(t):
    return 1.0 * (t >= 0)


def exponential(matrix, state, row=0):
    return [(linalg.expm(np.array(matrix, float) * t) @ state)[row] for t in TIMES]


def flow(slopes, state, row=0, every=None, kick=None, times=TIMES):
    """It stops at each multiple of `every`, where the input may jump. The last row gains `kick(count)`."""
    edges = {float(at): count for count, at in enumerate(np.arange(0, max(times), every or np.inf))}
    y, found = np.array(state, float), []
    for a, b in pairwise(sorted({0, *times, *edges})):
        y[-1] += kick(edges[a]) if kick and a in edges else 0
        inside = lambda t, y, a=a, b=b: slopes(min(max(t, a + 1e-13), b - 1e-13), *y)  # noqa: E731
        y = integrate.solve_ivp(inside, (a, b), y, "DOP853", rtol=1e-12, atol=1e-13).y[:, -1]
        found += [y[row]] * (b in times)
    return found


def volterra(coefficients, kernel, right, state=(), order=0):
    """Of Σ c_j y^(j) + ∫ kernel(t - τ) y^(order)(τ) dτ = right(t), by collocation."""
    size, end = 36, max(TIMES)
    basis = [Chebyshev.basis(j, [0, end]) for j in range(size)]
    points = end * (legendre.leggauss(size - len(state))[0] + 1) / 2
    nodes, weights = legendre.leggauss(40)
    past = points[:, None] * (nodes + 1) / 2
    weighted = kernel(points[:, None] - past) * weights * points[:, None] / 2
    columns = [
        [
            *sum(
                (c * b.deriv(j)(points) for j, c in enumerate(coefficients)),
                (weighted * b.deriv(order)(past)).sum(1),
            ),
            *(b.deriv(j)(0) for j in range(len(state))),
        ]
        for b in basis
    ]
    solution = np.linalg.solve(np.transpose(columns), [*right(points) + 0 * points, *state])
    return Chebyshev(solution, [0, end])(TIMES)


def iterate(rule, *first):
    """`rule(n, y)` gives y[n] from the list of the earlier values."""
    values = list(first)
    while len(values) < len(INDICES):
        values.append(rule(len(values), values))
    return values


def powers(matrix, state, row=0):
    return [(np.linalg.matrix_power(np.array(matrix, float), n) @ state)[row] for n in INDICES]


def convolution(f, g, times, kinks=(0,)):
    """Of two functions that die away within 60 of the origin, and bend only at `kinks`."""
    return [
        integrate.quad(
            lambda s, t=t: f(s) * g(t - s),
            -60,
            60,
            points=sorted({*kinks, *(t - k for k in kinks)}),
            epsabs=1e-13,
            epsrel=1e-12,
            limit=200,
        )[0]
        for t in times
    ]


def convolution_sum(f, g, indices):
    return [sum(f(k) * g(n - k) for k in range(-150, 150)) for n in map(int, indices)]
