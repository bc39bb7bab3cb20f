"""Step specifications beside python-control's `step_info`, for time and for error.

The true values come from neither: they are roots of the residue formula, found by mpmath from a fine grid.
"""

from __future__ import annotations

import importlib.util
import statistics
import time
from collections.abc import Callable, Sequence
from random import Random

import mpmath
import numpy as np

from expconv_nb import solve_ode

System = tuple[list[int], list[int]]  # the numerator and the denominator, highest power first
QUESTIONS = ("overshoot", "peak time", "rise time", "settling time")
KEYS = ("Overshoot", "PeakTime", "RiseTime", "SettlingTime")
COUNT = 30


def _pair(rng: Random, damping: int = 3, least: int = 10) -> list[int]:
    return [1, rng.randint(1, damping), rng.randint(least, 4 * least)]


def _system(*factors: Sequence[int]) -> System:
    bottom = [1]
    for factor in factors:
        bottom = np.convolve(bottom, factor).tolist()
    return bottom[-1:], bottom


FAMILIES: dict[str, Callable[[Random], System]] = {
    "order 2": lambda r: _system(_pair(r)),
    "order 2, lightly damped": lambda r: _system(_pair(r, 1, 400)),
    "order 3": lambda r: _system(_pair(r), [1, r.randint(8, 20)]),
    "order 3, stiff": lambda r: _system(_pair(r), [1, r.randint(1000, 9000)]),
    "order 6": lambda r: _system(_pair(r), [1, r.randint(8, 12), r.randint(90, 200)], [1, 21], [1, 30]),
}


def ours(system: System) -> Callable[[], list[float]]:
    """Each solver takes in its system before its clock starts."""
    top, bottom = (" + ".join(f"{c}s^{k}" for k, c in enumerate(p[::-1])) for p in system)
    solved = solve_ode(f"H(s) = ({top})/({bottom})")
    return lambda: [float(solved.find(question)) for question in QUESTIONS]


def theirs(system: System) -> Callable[[], list[float]]:
    import control

    built = control.tf(*system)
    return lambda: list(map(control.step_info(built).get, KEYS))


@mpmath.workdps(40)
def truth(system: System) -> list[float]:
    top, bottom = system
    slope = [c * (len(bottom) - 1 - k) for k, c in enumerate(bottom[:-1])]

    def at(p: Sequence[int], x: complex) -> complex:
        return sum(c * x**k for k, c in enumerate(p[::-1]))

    poles = [mpmath.findroot(lambda x: at(bottom, x), mpmath.mpc(z), verify=False) for z in np.roots(bottom)]
    modes = [(p, at(top, p) / (p * at(slope, p))) for p in poles]
    times = np.linspace(0, 8 / min(-float(p.real) for p in poles), 200_001)
    y = 1 + sum(complex(w) * np.exp(complex(p) * times) for p, w in modes).real

    def error(t: float, order: int = 0) -> float:
        return sum(w * p**order * mpmath.exp(p * t) for p, w in modes).real

    def crossing(level: str, index: int, order: int = 0) -> float:
        near = (times[index - 1], times[index + 1])
        return mpmath.findroot(lambda t: error(t, order) - mpmath.mpf(level), near, solver="anderson")

    peak, last = crossing("0", y.argmax(), 1), np.flatnonzero(abs(y - 1) > 0.02)[-1]
    rise = crossing("-0.1", (y >= 0.9).argmax()) - crossing("-0.9", (y >= 0.1).argmax())
    return [
        float(x) for x in (100 * error(peak), peak, rise, crossing("0.02" if y[last] > 1 else "-0.02", last))
    ]


def specifications() -> None:
    solvers = [ours, *[theirs] * bool(importlib.util.find_spec("control"))]
    print("\n| Step specifications | ms | worst error | python-control, ms | worst error |")
    print("|---" * 5 + "|")
    for name, family in FAMILIES.items():
        rng = Random(1)
        first, *systems = [family(rng) for _ in range(COUNT + 1)]
        times, errors = ({solver: [] for solver in solvers} for _ in range(2))
        for solver in solvers:
            solver(first)()
        for system in systems:
            wanted = np.array(truth(system))
            for solver in solvers:
                run, began = solver(system), time.perf_counter()
                found = run()
                times[solver].append(1000 * (time.perf_counter() - began))
                errors[solver].append(abs(found / wanted - 1).max())
        cells = (f"{statistics.median(times[s]):.3g} | {max(errors[s]):.1e} |" for s in solvers)
        print(f"| {name} |", *cells, flush=True)
