"""The linear and quadratic factors of an integer polynomial, at any degree.

A general factorizer needs seconds at degree 100, and only these factors have roots worth printing
exactly. Modulo a prime p = 3 (mod 4), each of them has its roots among the Gaussian integers, which
are few enough to try. Newton's method lifts those roots to a modulus so large that the factor can be
read off, and exact division confirms it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
import sympy

Gaussian = tuple[int, int]
Integers = list[int]  # the constant term first


def small_factors(p: Integers) -> tuple[list[Integers], Integers]:
    """Split a square-free p with p(0) ≠ 0 into its factors of degree 1 or 2, and the rest."""
    found: list[Integers] = []
    prime, patience = 2 * len(p), 3
    while len(p) > 3:
        prime = sympy.nextprime(prime)
        if prime % 4 != 3 or p[-1] % prime == 0:
            continue
        roots, complete = _simple_roots(p, prime)
        before = len(p)
        p = _take_factors(p, roots, prime, found)
        if complete:
            break
        if len(p) == before:  # roots that collide modulo every small prime
            patience -= 1
            prime = min(2 * prime, max(prime, 500)) if patience < 0 else prime
    return found, p


def _simple_roots(p: Integers, prime: int) -> tuple[list[Gaussian], bool]:
    """The simple roots modulo `prime`, one of each conjugate pair; and whether no other is multiple."""
    a, b = np.divmod(np.arange(prime * (prime // 2 + 1)), prime)[::-1]
    real, imaginary = np.zeros_like(a), np.zeros_like(a)
    for c in reversed(p):
        real, imaginary = (real * a - imaginary * b + c % prime) % prime, (real * b + imaginary * a) % prime
    zeros = np.flatnonzero((real | imaginary) == 0).tolist()
    roots = [(index % prime, index // prime) for index in zeros]
    small = [c % prime for c in p]
    simple = [root for root in roots if any(_value_and_slope(small, root, prime)[1])]
    return simple, len(simple) == len(roots)


def _value_and_slope(p: Integers, z: Gaussian, modulus: int) -> tuple[Gaussian, Gaussian]:
    x, y = z
    a = b = c = d = 0
    if not y:
        for k in reversed(p):
            c, a = (c * x + a) % modulus, (a * x + k) % modulus
        return (a, 0), (c, 0)
    for k in reversed(p):
        c, d = (c * x - d * y + a) % modulus, (c * y + d * x + b) % modulus
        a, b = (a * x - b * y + k) % modulus, (a * y + b * x) % modulus
    return (a, b), (c, d)


def _take_factors(p: Integers, roots: list[Gaussian], prime: int, found: list[Integers]) -> Integers:
    """Divide out the factors that these roots belong to, and add them to `found`."""
    lead = p[-1]
    radius = 2 + max((abs(c).bit_length() - lead.bit_length() + 1) // k for k, c in enumerate(p[-2::-1], 1))
    bound = abs(lead) << 2 * max(radius, 0) + 2  # on lead·(r + s) and lead·rs, with their signs
    modulus = prime
    while modulus < bound:
        modulus *= modulus
        reduced = [c % modulus for c in p]
        roots = [_newton(reduced, root, modulus) for root in roots]
    unused = set(roots)
    for used, monic in _candidates(roots):
        if len(p) > len(monic) and unused.issuperset(used):
            factor = [(lead * c + modulus // 2) % modulus - modulus // 2 for c in monic[:-1]] + [lead]
            content = math.gcd(*factor)
            factor = [c // content for c in factor]
            if rest := _divide(p, factor):
                p = rest
                found.append(factor)
                unused.difference_update(used)
    return p


def _newton(p: Integers, z: Gaussian, modulus: int) -> Gaussian:
    (a, b), (c, d) = _value_and_slope(p, z, modulus)
    inverse = pow(c * c + d * d, -1, modulus)
    return (z[0] - (a * c + b * d) * inverse) % modulus, (z[1] - (b * c - a * d) * inverse) % modulus


def _candidates(roots: list[Gaussian]) -> Iterator[tuple[tuple[Gaussian, ...], Integers]]:
    for x, y in roots:
        yield ((x, y),), [x * x + y * y, -2 * x, 1] if y else [-x, 1]
    for r, s in combinations([root for root in roots if not root[1]], 2):
        yield (r, s), [r[0] * s[0], -r[0] - s[0], 1]


def _divide(p: Integers, q: Integers) -> Integers | None:
    if not q[0] or p[0] % q[0]:
        return None
    rest, degree = list(p), len(q) - 1
    for i in range(len(p) - 1, degree - 1, -1):
        rest[i], left = divmod(rest[i], q[-1])
        if left:
            return None
        for j in range(degree):
            rest[i - degree + j] -= rest[i] * q[j]
    return None if any(rest[:degree]) else rest[degree:]
