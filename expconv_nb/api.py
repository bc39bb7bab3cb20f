"""The function interface: text → Problem → Solved → the object that the user holds."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from expconv_nb.display.text import Text
from expconv_nb.errors import EquationError
from expconv_nb.method.time import CONTINUOUS, DISCRETE, Time
from expconv_nb.notation.formulas import read_factors
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import Namespace, make_source
from expconv_nb.results import Convolution, Signal, Solution
from expconv_nb.solver import convolved, solution

Params = Mapping[Any, object] | None


def solve_ode(text: str, params: Params = None) -> Solution:
    """Solve linear differential equations with constant coefficients, typed as a book prints them.

    `params` gives parameters their values, and overrides any in the text. A float is taken as the
    decimal that it prints as, so 0.1 is 1/10.

    >>> solve_ode("y'' + 3y' + a y = 1, y(0) = -1, y'(0) = 2", params={"a": 2})
    y(t) = -e^(-t) - 1/2 e^(-2t) + 1/2
    >>> solve_ode("y'' + 4y = 0")
    y(t) = C1 cos(2t) + C2 sin(2t)
    """
    return solve_text(text, CONTINUOUS, params)


def solve_diffeq(text: str, params: Params = None) -> Solution:
    """Solve linear difference equations with constant coefficients. `params` is as for `solve_ode`.

    >>> hanoi = solve_diffeq("T_n = 2T_{n-1} + 1, T_0 = 0")
    >>> hanoi
    T_n = 2^n - 1
    >>> hanoi([1, 2, 10]).tolist()
    [1.0, 3.0, 1023.0]
    """
    return solve_text(text, DISCRETE, params)


def convolve(*signals: object, discrete: bool | None = None, params: Params = None) -> Convolution:
    """Convolve causal signals: text, SymPy expressions, or signals that this package gave.

    Each is zero before 0, unless its own steps start it earlier. Unless `discrete` says which, time
    is discrete where the variable is k or n. A trailing ^{*3} is a convolution power.

    >>> convolve("e^(-t)", "e^(-2t)")
    e^(-t) - e^(-2t)
    >>> convolve("(e^(-t))^{*3}")
    1/2 t^2 e^(-t)
    >>> convolve("(1/2)^k", "step(k-2)", discrete=True)
    (2 - (1/2)^(k - 2)) step(k - 2)
    """
    kinds = {signal._style.time.discrete for signal in signals if isinstance(signal, Signal)}
    if len(kinds | {discrete} - {None}) > 1:
        raise EquationError("A sequence and a function of time cannot be convolved. Give one kind.")
    if len({signal.variable for signal in signals if isinstance(signal, Signal)}) > 1:
        raise EquationError("These signals have different variables. Write their problems in the same one.")
    text = "\n".join(map(_as_text, signals))
    return convolve_text(text, kinds.pop() if kinds else discrete, params)


def solve_text(text: str, time: Time, params: Params = None, namespace: Namespace | None = None) -> Solution:
    return Solution(solution.solve(read_problem(make_source(text, params), time, namespace)))


def convolve_text(
    text: str, discrete: bool | None, params: Params = None, namespace: Namespace | None = None
) -> Convolution:
    return Convolution(convolved.convolve(read_factors(make_source(text, params), discrete, namespace)))


def _as_text(signal: object) -> str:
    if isinstance(signal, str):
        if not signal.strip():
            raise EquationError("One of the signals is empty. Write a formula, such as e^(-t).")
        return signal
    if isinstance(signal, Signal):
        return signal._switched_on() if signal._curve.start else str(signal)
    if isinstance(signal, list | tuple):
        return f"[{', '.join(map(_as_text, signal))}, 0]"
    return Text("I")(python_values.from_python(signal))
