"""Each solver, timed from a problem's text to its answer, with that answer's value at one point."""

from __future__ import annotations

import multiprocessing
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import sympy
from oracles import Case, through_sympy
from sympy.core.cache import clear_cache

from expconv_nb import solve_diffeq, solve_ode

PATIENCE = 60  # seconds, for all of a family's problems


@dataclass(frozen=True)
class Run:
    """The first problem only warms the solver up, and is left out."""

    seconds: float  # the mean for one problem
    values: list[complex | None]


def point(case: Case) -> Fraction:
    return Fraction(9) if case.discrete else Fraction(5, 4)


def _in_python(cases: Sequence[Case], solve: Callable[[Case], Any], value: Callable[[Any, Case], Any]) -> Run:
    seconds, answers = [], []
    for case in cases:
        clear_cache()
        start = time.perf_counter()
        answers.append(solve(case))
        seconds.append(time.perf_counter() - start)
    values = [value(answer, case) for answer, case in zip(answers[1:], cases[1:], strict=True)]
    return Run(sum(seconds[1:]) / len(values), values)


def _value_of_expr(expr: Any, case: Case) -> complex | None:
    try:
        return through_sympy(expr, sympy.Symbol("n" if case.discrete else "t"), [point(case)], case.symbols)[
            0
        ]
    except (TypeError, AttributeError):  # no answer, or one with an unsolved part
        return None


def _solver(case: Case) -> Any:
    return solve_diffeq if case.discrete else solve_ode


def ours_expr(cases: Sequence[Case]) -> Run:
    texts = {id(case): case.text for case in cases}
    return _in_python(cases, lambda case: _solver(case)(texts[id(case)]).expr, _value_of_expr)


def ours_text(cases: Sequence[Case]) -> Run:
    def read_back(formula: str, case: Case) -> complex:
        text = f"y({'n' if case.discrete else 't'}) = {formula}"
        return complex(_solver(case)(text, params=case.symbols)(float(point(case))))

    def value(answer: tuple[Any, str], case: Case) -> complex:
        """A formula of high order is too long to be read again."""
        return read_back(answer[1], case) if len(answer[1]) < 5000 else complex(answer[0](float(point(case))))

    texts = {id(case): case.text for case in cases}
    return _in_python(cases, lambda case: (s := _solver(case)(texts[id(case)]), str(s)), value)


def with_sympy(cases: Sequence[Case]) -> Run | None:
    """In a process of its own, which can be stopped. The equations are built before the clock starts."""
    y, t, n = sympy.Function("y"), sympy.Symbol("t"), sympy.Symbol("n")

    def build(case: Case) -> tuple[Any, dict[Any, Any]]:
        left, right = case.equation(lambda i: f"y(n+{i})" if case.discrete else f"diff(y(t), t, {i})")
        given = (y(i) if case.discrete else y(t).diff(t, i).subs(t, 0) for i in range(len(case.initial)))
        equation = sympy.sympify(f"{left} - ({right})", {"step": sympy.Heaviside, "y": y})
        return equation, dict(zip(given, case.initial, strict=True))

    def solve(case: Case) -> Any:
        equation, given = built[id(case)]
        try:
            return (
                sympy.rsolve(equation, y(n), given)
                if case.discrete
                else sympy.dsolve(equation, ics=given).rhs
            )
        except (NotImplementedError, ValueError):
            return None

    def work(pipe: Connection) -> None:
        pipe.send(_in_python(cases, solve, _value_of_expr))

    built = {id(case): build(case) for case in cases}
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=work, args=(theirs,))
    process.start()
    run: Run | None = ours.recv() if ours.poll(PATIENCE) else None
    process.kill()
    process.join()
    return run


def in_program(
    command: list[str], opening: str, solves: list[str], values: list[str], say: str
) -> Run | None:
    """Run one script, and time the arrival of the marks that it prints around its solves."""
    script = [opening, solves[0], say.format('"@start"'), *solves[1:], say.format('"@end"')]
    script += [say.format(f'"@value", {value}') for value in values[1:]]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "script")).write_text("\n".join(script) + "\n")
        with (
            path.open() as source,
            subprocess.Popen(
                command, stdin=source, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, cwd=folder, text=True
            ) as process,
        ):
            (timer := threading.Timer(PATIENCE, process.kill)).start()
            marks = [(time.perf_counter(), line) for line in process.stdout or () if line.startswith("@")]
            timer.cancel()
    if len(marks) != len(solves) + 1:
        return None
    return Run((marks[1][0] - marks[0][0]) / len(solves[1:]), [_number(line) for _, line in marks[2:]])


def _number(line: str) -> complex | None:
    match = re.fullmatch(r"@value[ ,]+(-?[0-9.]+(?:[be][-+]?[0-9]+)?)\s*", line)
    return complex(match[1].replace("b", "e")) if match else None


def _substitutions(case: Case) -> str:
    values = {"n" if case.discrete else "t": point(case), **case.symbols}
    return "[" + ", ".join(f"{name} = {value}" for name, value in values.items()) + "]"


def with_maxima(cases: Sequence[Case]) -> Run | None:
    def solve(index: int, case: Case) -> str:
        y = f"y{index}"
        left, right = case.equation(lambda i: f"{y}[n+{i}]" if case.discrete else f"diff({y}(t), t, {i})")
        equation = f"{left} = {right}".replace("pi", "%pi").replace("step", "unit_step")
        if case.discrete:
            given = ", ".join(f"{y}[{i}] = {value}" for i, value in enumerate(case.initial))
            return f"(a{index}: rhs(solve_rec({equation}, {y}[n], {given})), string(a{index}))$"
        given = "".join(f"atvalue(diff({y}(t), t, {i}), t = 0, {v}), " for i, v in enumerate(case.initial))
        return f"({given}a{index}: rhs(desolve({equation}, {y}(t))), string(a{index}))$"

    opening = "display2d: false$ linel: 100000$ fpprec: 300$ load(solve_rec)$"
    opening += " assume(a > 0, w > 0, m > 0, c > 0, k > 0, 4*k*m - c^2 > 0)$"  # or it stops to ask
    values = [f"errcatch(bfloat(realpart(subst({_substitutions(c)}, a{i}))))[1]" for i, c in enumerate(cases)]
    solves = [solve(index, case) for index, case in enumerate(cases)]
    return in_program(["maxima", "--very-quiet"], opening, solves, values, "print({})$")


def with_giac(cases: Sequence[Case]) -> Run | None:
    """Giac 1.9 loses stored answers at random, so each problem is solved again for its value."""

    def solve(case: Case) -> str:
        left, right = case.equation(lambda i: f"y(n+{i})" if case.discrete else "y" + "'" * i)
        equation = f"{left} = {right}".replace("step", "Heaviside")
        if case.discrete:
            given = ", ".join(f"y({i}) = {value}" for i, value in enumerate(case.initial))
            return f"rsolve({equation}, y(n), [{given}])[0]"
        given = ", ".join("y" + "'" * i + f"(0) = {value}" for i, value in enumerate(case.initial))
        return f"desolve([{equation}, {given}], t, y)"

    values = [f"re(evalf(subst({solve(case)}, {_substitutions(case)}), 300))" for case in cases]
    solves = [f"string({solve(case)}):;" for case in cases]
    return in_program(["giac", "script"], "", solves, values, "print({}):;")
