"""expconv_nb beside SymPy, and beside Maxima and Giac where they are installed.

    python run.py bench [textbook] [others] [orders] [transition] [specifications] [transforms] [budgets]

Every repeat is a new problem, SymPy's cache is cleared before each, and every answer is checked
against a Taylor series or an iteration. A time is given only where all of a solver's answers are right.
"""

from __future__ import annotations

import gc
import math
import platform
import shutil
import statistics
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from random import Random

sys.path.append(str(Path(__file__).parent.parent / "tests"))

import budgets
import families
import peers
import specifications
import sympy
import transforms
import transition
from oracles import Case

Solver = Callable[[Sequence[Case]], peers.Run | None]
ROUNDS = 5  # the solvers take turns, so that a busy moment falls on them all alike
Row = dict[str, float | str]

SOLVERS: dict[str, Solver] = {"str(s)": peers.ours_text, ".expr": peers.ours_expr, "SymPy": peers.with_sympy}
SOLVERS |= {
    n: s for n, s in (("Maxima", peers.with_maxima), ("Giac", peers.with_giac)) if shutil.which(n.lower())
}


def measure(family: families.Family, repeats: int, solvers: Mapping[str, Solver], seed: int = 1) -> Row:
    """Milliseconds for each solver, or what went wrong."""
    rng, cases = Random(seed), dict[str, Case]()
    while len(cases) <= repeats:
        case = family(rng)
        cases[case.text] = case
    order = len(case.initial)
    wanted = [
        c.values([int(peers.point(c)) if c.discrete else peers.point(c)], 150 + 6 * order, 120 + 3 * order)[0]
        for c in list(cases.values())[1:]
    ]
    row: Row = {}
    for name, solver in solvers.items():
        count = max(1, repeats // 10) if name == "SymPy" else repeats
        gc.collect()  # what checking the last answers left behind
        run = solver(list(cases.values())[: count + 1])
        if run is None:
            row[name] = "no answer in time"
        elif None in run.values:
            row[name] = f"{run.values.count(None)} of {count} unsolved"
        elif wrong := sum(
            abs(a - b) > 1e-9 * (abs(b) or 1) for a, b in zip(run.values, wanted, strict=False)
        ):
            row[name] = f"{wrong} of {count} wrong"
        else:
            row[name] = 1000 * run.seconds
    return row


def middle(results: Sequence[float | str]) -> float | str:
    """The median time, unless something went wrong in a round."""
    return next((result for result in results if isinstance(result, str)), None) or statistics.median(results)


def show(title: str, row: Mapping[str, object]) -> None:
    cells = (row.get(name, "not run") for name in SOLVERS)
    print(
        f"| {title} |",
        *(f"{float(f'{c:.3g}'):g} |" if isinstance(c, float) else f"{c} |" for c in cells),
        flush=True,
    )


def table(title: str, chosen: Mapping[str, families.Family], repeats: int) -> list[Row]:
    heading(title)
    rows = []
    for name, family in chosen.items():
        rounds = [measure(family, repeats, SOLVERS, seed) for seed in range(ROUNDS)]
        rows.append({solver: middle([each[solver] for each in rounds]) for solver in SOLVERS})
        show(name, rows[-1])
    return rows


def heading(title: str) -> None:
    print()
    show(f"{title} (ms)", {name: name for name in SOLVERS})
    print("|---" * (len(SOLVERS) + 1) + "|")


def textbook() -> None:
    rows = table("Textbook problems", families.TEXTBOOK, 20)
    print()
    for peer in list(SOLVERS)[2:]:
        ours = ".expr" if peer == "SymPy" else "str(s)"
        ratios = [
            a / b for row in rows if isinstance(a := row[peer], float) and isinstance(b := row[ours], float)
        ]
        mean = statistics.geometric_mean(ratios) if ratios else math.nan
        print(f"{peer} / {ours}: {mean:.2f} (geometric mean of the {len(ratios)} families that both solve)")


def others() -> None:
    table("Delays and symbols", families.OTHERS, 10)


def orders() -> None:
    heading("Order")
    solvers, times = dict(SOLVERS), {}
    for order in (2, 5, 10, 20, 50, 100, 200):
        row = measure(families.of_order(order), 8 if order <= 20 else 2, solvers)
        show(str(order), row)
        times[order] = row["str(s)"]
        solvers = {name: solver for name, solver in solvers.items() if isinstance(row[name], float)}
    exponent = math.log10(float(times[200]) / float(times[20]))
    print(f"\nFrom order 20 to 200, the time for str(s) grows as order^{exponent:.1f}.")


if __name__ == "__main__":
    parts = {
        part.__name__: part
        for part in (
            textbook,
            others,
            orders,
            transition.transition,
            specifications.specifications,
            transforms.transforms,
            budgets.budgets,
        )
    }
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"{', '.join(unknown)}: the parts are {', '.join(parts)}.")
    print(f"Python {platform.python_version()}, SymPy {sympy.__version__}, {platform.machine()}")
    for name in sys.argv[1:] or parts:
        parts[name]()
