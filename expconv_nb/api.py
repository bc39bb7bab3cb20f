"""The function interface."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from expconv_nb import asking
from expconv_nb.display.answers import shown
from expconv_nb.errors import EquationError
from expconv_nb.method.time import CONTINUOUS, DISCRETE
from expconv_nb.notation.sources import Objects, problem_source
from expconv_nb.results import Convolution, Signal, Solution, TransformPair
from expconv_nb.results.transfer import Transfer

Params = Mapping[Any, object] | None


def solve_ode(text: object, params: Params = None, *, ics: Params = None) -> Solution:
    """Solve linear differential equations with constant coefficients, typed as a book prints them.

    `text` may also be a SymPy equation, or a list of equations and texts, and `ics` a dictionary of
    conditions, as for `sympy.dsolve`. It may be a square matrix, or a system of SciPy, python-control or
    SymPy. `params` gives parameters and matrices their values, and overrides any in the text.
    A float is taken as the decimal that it prints as, so 0.1 is 1/10.

    >>> solve_ode("y'' + 3y' + a y = 1, y(0) = -1, y'(0) = 2", params={"a": 2})
    y(t) = -e^(-t) - 1/2 e^(-2t) + 1/2
    >>> solve_ode("y'' + 4y = 0")
    y(t) = C1 cos(2t) + C2 sin(2t)
    """
    return asking.solution(problem_source(text, params, ics), CONTINUOUS)


def solve_diffeq(text: object, params: Params = None, *, ics: Params = None) -> Solution:
    """Solve linear difference equations with constant coefficients. The arguments are as for `solve_ode`.

    >>> hanoi = solve_diffeq("T_n = 2T_{n-1} + 1, T_0 = 0")
    >>> hanoi
    T_n = 2^n - 1
    >>> hanoi([1, 2, 10]).tolist()
    [1.0, 3.0, 1023.0]
    """
    return asking.solution(problem_source(text, params, ics), DISCRETE)


def convolve(*signals: object, discrete: bool | None = None, params: Params = None) -> Convolution:
    """Convolve signals: text, SymPy expressions, lists or arrays of samples, or earlier results.

    Each is zero before 0, unless its steps start it earlier, or it is typed for the past, as u(-t) is. Unless
    `discrete` says which, time is discrete where the variable is k or n. A trailing ^{*3} is a
    convolution power.

    >>> convolve("e^(-t)", "e^(-2t)")
    e^(-t) - e^(-2t)
    >>> convolve("(e^(-t))^{*3}")
    1/2 t^2 e^(-t)
    >>> convolve("(1/2)^k", "step(k-2)", discrete=True)
    (2 - (1/2)^(k - 2)) step(k - 2)
    """
    given = [signal for signal in signals if isinstance(signal, Signal)]
    kinds = {signal._style.time.discrete for signal in given}
    if len(kinds | {discrete} - {None}) > 1:
        raise EquationError("A sequence and a function of time cannot be convolved. Give one kind.")
    objects = Objects()
    lines = [_line(signal, objects) for signal in signals if not isinstance(signal, Signal)]
    earlier = tuple((signal._curve, signal._switched_on()) for signal in given)
    return asking.convolution(replace(objects.source(lines, params), signals=earlier), discrete)


def transform(text: object, params: Params = None, *, discrete: bool | None = None) -> TransformPair:
    """Give the Laplace transform or the z-transform of a signal, or the signal that has a transform.

    `text` is a formula in s or z, perhaps with its region of convergence; or a signal, as for `convolve`.
    With no region, the signal is causal.

    >>> transform("t e^(-2t)").transform
    (s + 2)**(-2)
    >>> transform("X(z) = z/(z - 2), |z| < 2")
    x[n] = {-2^n, n <= -1; 0, n >= 0}
    X(z) = z/(z - 2)  for abs(z) < 2
    """
    objects = Objects()
    if not isinstance(text, Signal):
        line = (
            f"H({text._transform.letter}) = {objects.mark(text.expr)}"
            if isinstance(text, Transfer)
            else _line(text, objects)
        )
        return asking.pair(objects.source([line], params), discrete)
    if discrete not in (None, text._style.time.discrete):
        raise EquationError("This signal has a kind of time already. Leave out discrete.")
    signal = text._signal(shown(text._curve))
    return asking.pair(
        replace(objects.source([], params), signals=((signal._curve, signal._switched_on()),)), discrete
    )


def _line(signal: object, objects: Objects) -> str:
    if isinstance(signal, str) and not signal.strip():
        raise EquationError("One of the signals is empty. Write a formula, such as e^(-t).")
    if isinstance(signal, list | tuple) and any(isinstance(value, str) for value in signal):
        return f"[{', '.join(map(objects.mark, signal))}, 0]"
    return objects.mark(signal)
