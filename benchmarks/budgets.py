"""What a user waits for, beyond the solve: a whole cell, many points, decimals, the import, and memory."""

from __future__ import annotations

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from random import Random

import families
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from oracles import assert_close

from expconv_nb import solve_ode


def median_ms(task: Callable[[], object], repeats: int = 9) -> float:
    """After one run to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times[1:])


def dense_system(rng: Random, size: int = 12) -> str:
    names = [f"x{i}" for i in range(1, size + 1)]
    sides = (" ".join(f"{rng.choice('+-')} {rng.randint(1, 5)} {name}" for name in names) for _ in names)
    equations = (f"{name}' = {side}" for name, side in zip(names, sides, strict=True))
    return "\n".join([*equations, *(f"{name}(0) = {rng.randint(1, 9)}" for name in names)])


def whole_cell(text: Callable[[], str]) -> float:
    shell = InteractiveShell.instance()
    shell.extension_manager.load_extension("expconv_nb")

    def run() -> None:
        with capture_output() as captured:
            shell.run_cell_magic("ode", "", text())
        assert any("image/png" in output.data for output in captured.outputs)

    return median_ms(run)


def million_points() -> tuple[float, float]:
    """Ours, and the same formula written in NumPy."""
    s = solve_ode("(D + 1)(D + 2)(D^2 + 2D + 5)y = 0, y(0) = 1, y'(0) = 0, y''(0) = 0, y'''(0) = 0")
    t = np.linspace(0, 10, 1_000_000)

    def by_hand() -> object:
        return 2.5 * np.exp(-t) - np.exp(-2 * t) - 0.5 * np.exp(-t) * np.cos(2 * t)

    assert_close(s(t), by_hand())
    return median_ms(lambda: s(t)), median_ms(by_hand)


def high_order(rng: Random) -> float:
    t = np.linspace(0, 10, 1000)
    return median_ms(lambda: solve_ode(families.of_order(100)(rng).text)(t), 3)


def decimals(rng: Random) -> float:
    return median_ms(lambda: solve_ode(f"y^(5) + {rng.randint(3, 999)} y' + y = delta(t), at rest").evalf(30))


def budgets() -> None:
    rng = Random(1)
    ours, by_hand = million_points()
    print("\n| Task | Measured |\n|---|---|")
    cells = {
        "order 3": lambda: families.TEXTBOOK["ODE: order 3, sine"](rng).text,
        "order 20": lambda: families.of_order(20)(rng).text,
        "12 unknowns, dense": lambda: dense_system(rng),
    }
    taken = {name: whole_cell(text) for name, text in cells.items()}
    for name, ms in taken.items():
        share = f"{ms:.0f} ms, {ms / taken['order 3']:.1f} times order 3"
        print(f"| a whole `%%ode` cell of {name}, with its widget and picture | {share} |")
    print(f"| a million points of an order-4 solution | {ours:.1f} ms; in NumPy by hand, {by_hand:.1f} ms |")
    print(f"| order 100, solved and evaluated at 1,000 points | {high_order(rng):.0f} ms |")
    print(f"| a quintic, solved and `.evalf(30)` | {decimals(rng):.0f} ms |")
    importing = median_ms(lambda: subprocess.run([sys.executable, "-c", "import expconv_nb"], check=True), 3)
    print(f"| starting Python and importing the package | {importing:.0f} ms |")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"| peak memory of this process | {peak:.0f} MB |")
