"""e^(At) beside SymPy's Matrix.exp, for dense integer matrices with whole eigenvalues."""

from __future__ import annotations

import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from random import Random
from typing import Any

import numpy as np
import peers
import sympy
from scipy.linalg import expm
from sympy.core.cache import clear_cache

from expconv_nb import solve_ode

REPEATS = 3
T = sympy.Symbol("t")


def matrix(rng: Random, size: int) -> Any:
    """A triangular matrix in another basis, so that SymPy need not write any root in radicals."""
    diagonal = rng.sample(range(-size - 2, 3), size)
    upper = sympy.Matrix(
        size, size, lambda i, j: diagonal[i] if i == j else rng.randint(-1, 1) * (int(i) < int(j))
    )
    basis = sympy.Matrix(size, size, lambda i, j: 1 if i == j else rng.choice([-1, 1]) * (int(i) > int(j)))
    return basis * upper * basis.inv()


def ours(a: Any) -> Any:
    return solve_ode("x' = A x", params={"A": a}).transition


def with_sympy(a: Any) -> Any:
    return (a * T).exp()


def measure(solve: Callable[[Any], Any], matrices: list[Any]) -> str:
    """In a process of its own, which can be stopped. The first matrix only warms it up."""

    def work(pipe: Connection) -> None:
        seconds, right = [], True
        for a in matrices:
            clear_cache()
            start = time.perf_counter()
            found = solve(a)
            seconds.append(time.perf_counter() - start)
            wanted = expm(np.array(a, float) / 4)
            values = np.array(found.subs(T, sympy.Rational(1, 4)).evalf(30), complex)
            right &= abs(values - wanted).max() < 1e-8 * abs(wanted).max()
        pipe.send(f"{float(f'{1000 * np.mean(seconds[1:]):.3g}'):g}" if right else "wrong")

    mine, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=work, args=(theirs,))
    process.start()
    result: str = mine.recv() if mine.poll(peers.PATIENCE) else "no answer in time"
    process.kill()
    process.join()
    return result


def transition() -> None:
    print("\n| e^(At), by size (ms) | `.transition` | SymPy |\n|---|---|---|")
    for size in range(2, 13):
        rng = Random(size)
        matrices = [matrix(rng, size) for _ in range(REPEATS + 1)]
        print(f"| {size} | {measure(ours, matrices)} | {measure(with_sympy, matrices)} |", flush=True)
