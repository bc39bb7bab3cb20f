"""Inverse transforms beside SymPy and Giac. Each answer is checked against the fraction's series in 1/x."""

from __future__ import annotations

import math
import shutil
import statistics
import time
from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

import peers
import sympy
from sympy.core.cache import clear_cache

from expconv_nb import transform

REPEATS, ROUNDS, POINT = 20, 3, 2
S, Z, T, N = sympy.symbols("s z t n")


def _real(rng: Random, count: int) -> Any:
    return math.prod(S + root for root in rng.sample(range(9), count))


def _pair(rng: Random) -> Any:
    return ((S + rng.randint(0, 4)) ** 2 + rng.randint(1, 5) ** 2).expand()


def _ratios(rng: Random) -> Any:
    return math.prod(rng.randint(1, 4) * Z - root for root in rng.sample([-5, -1, 1, 7], 2))


BOTTOMS: dict[str, Callable[[Random], Any]] = {
    "three real poles": lambda rng: _real(rng, 3),
    "a repeated pole": lambda rng: (S + rng.randint(9, 12)) ** 3 * _real(rng, 1),
    "a complex pair and a real pole": lambda rng: _pair(rng) * _real(rng, 1),
    "a repeated complex pair": lambda rng: _pair(rng) ** 2,
    "order 8": lambda rng: _pair(rng) * _pair(rng) * _real(rng, 4),
    "two poles in z": _ratios,
}


def fraction(rng: Random, bottom: Callable[[Random], Any]) -> Any:
    below = bottom(rng).expand()
    (x,) = below.free_symbols
    return ((rng.randint(1, 9) * x + rng.randint(11, 29)) * (Z if x == Z else 1)).expand() / below


def true_value(ratio: Any) -> float:
    """The signal at POINT: long division gives its samples, or its derivatives at 0."""
    (x,) = ratio.free_symbols
    top, bottom = ([int(c) for c in sympy.Poly(p, x).all_coeffs()] for p in sympy.fraction(ratio))
    top, series = [0] * (len(bottom) - len(top)) + top + [0] * 200, []
    for k in range(200):
        known = sum(b * c for b, c in zip(bottom[1:], reversed(series), strict=False))
        series.append(Fraction(top[k] - known, bottom[0]))
    if x == Z:
        return float(series[POINT])
    return float(sum(c * POINT**k / math.factorial(k) for k, c in enumerate(series[1:])))


def in_python(given: list[Any], solve: Callable[[Any], Any]) -> peers.Run:
    seconds, values = [], []
    for one in given:
        clear_cache()
        start = time.perf_counter()
        found = solve(one)
        seconds.append(time.perf_counter() - start)
        expr = found[0].expr if isinstance(found, tuple) else found
        values.append(complex(expr.subs({T: POINT, N: POINT}).evalf(30)))
    return peers.Run(statistics.mean(seconds[1:]), values[1:])


def runs(ratios: list[Any]) -> dict[str, peers.Run | None]:
    texts, discrete = [str(ratio).replace("**", "^") for ratio in ratios], ratios[0].has(Z)
    found: dict[str, peers.Run | None] = {
        "str(p)": in_python(texts, lambda text: (p := transform(text), str(p))),
        ".expr": in_python(texts, lambda text: transform(text).expr),
    }
    if not discrete:  # SymPy has no inverse z-transform
        found["SymPy"] = in_python(ratios[:4], lambda ratio: sympy.inverse_laplace_transform(ratio, S, T))
    if shutil.which("giac"):
        calls = [f"invztrans({text}, z, t)" if discrete else f"ilaplace({text}, s, t)" for text in texts]
        values = [f"re(evalf(subst({call}, t = {POINT}), 60))" for call in calls]
        solves = [f"string({call}):;" for call in calls]
        found["Giac"] = peers.in_program(["giac", "script"], "", solves, values, "print({}):;")
    return found


def transforms() -> None:
    names = ["str(p)", ".expr", "SymPy", "Giac"]
    print(f"\n| Inverse transforms (ms) | {' | '.join(names)} |\n{'|---' * 5}|")
    speedups: dict[str, list[float]] = {"SymPy": [], "Giac": []}
    for title, bottom in BOTTOMS.items():
        times: dict[str, list[float]] = {}
        for seed in range(ROUNDS):
            rng = Random(seed)
            ratios = [fraction(rng, bottom) for _ in range(REPEATS + 1)]
            wanted = [true_value(ratio) for ratio in ratios[1:]]
            for name, run in runs(ratios).items():
                pairs = zip(run.values, wanted, strict=False) if run else [(None, 0.0)]
                right = all(a is not None and abs(a - b) <= 1e-9 * abs(b) for a, b in pairs)
                times.setdefault(name, []).append(1000 * run.seconds if run and right else math.inf)
        row = {name: statistics.median(each) for name, each in times.items() if math.inf not in each}
        cells = (f"{row[n]:.3g}" if n in row else "wrong or none" if n in times else "not run" for n in names)
        print(f"| {title} | {' | '.join(cells)} |", flush=True)
        for peer, ours in (("SymPy", ".expr"), ("Giac", "str(p)")):
            speedups[peer] += [row[peer] / row[ours]] if {peer, ours} <= {*row} else []
    print()
    for peer, found in speedups.items():
        if found:
            print(f"{peer} / ours: {statistics.geometric_mean(found):.2f} (geometric mean of {len(found)})")
