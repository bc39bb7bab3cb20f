"""The numbers of an input with no closed form, by walking its SymPy tree: no code is generated."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any

import numpy as np
import sympy

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Mp, forms
from expconv_nb.numeric.integrals import TAU

Array = Any


def _factorial(x: float) -> float:
    return math.nan if x < 0 and x == int(x) else math.gamma(x + 1) if x < 170.6 else math.inf


# These serve arrays and mpmath's numbers alike.
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "Add": lambda *args: reduce(operator.add, args),
    "Mul": lambda *args: reduce(operator.mul, args),
    "Abs": abs,
    "Heaviside": lambda x, _=1: 1.0 * (x.real >= 0),
    "KroneckerDelta": lambda a, b: 1.0 * (a == b),
    "StrictLessThan": operator.lt,
    "StrictGreaterThan": operator.gt,
    "LessThan": operator.le,
    "GreaterThan": operator.ge,
    "And": lambda *args: reduce(operator.and_, args),
    "Or": lambda *args: reduce(operator.or_, args),
}
_SAME_NAME = (
    "exp",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
    "log",
    "sign",
    "floor",
    "asin",
    "acos",
    "atan",
)
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
_OF_DERIVATIVES = ("re", "im", "arg", "atan2", "asinh", "acosh", "atanh")  # which SymPy may bring in
JUMPY = (sympy.floor, sympy.ceiling, sympy.sign, sympy.Heaviside)


def _functions(library: Any, **own: Callable[..., Any]) -> dict[str, Callable[..., Any]]:
    def reciprocal(name: str) -> Callable[[Any], Any]:
        return lambda x: 1 / getattr(library, name)(x)

    found = {name: getattr(library, name) for name in _SAME_NAME}
    found |= {name: reciprocal(other) for name, other in _RECIPROCALS.items()}
    return {**_ARITHMETIC, **found, "Pow": library.power, "ceiling": library.ceil, **own}


_OF_ARRAYS = _functions(np, factorial=np.vectorize(_factorial, otypes=[float]))


@lru_cache(maxsize=16)
def _of_digits(mp: Any) -> dict[str, Callable[..., Any]]:
    def pole_aware(function: Callable[..., Mp]) -> Callable[..., Mp]:
        def call(*arguments: Mp) -> Mp:
            try:
                return function(*arguments)
            except ValueError as error:  # which is how mpmath reports a pole
                raise ZeroDivisionError from error

        return call

    special = {name: pole_aware(getattr(mp, name)) for name in ("factorial", "gamma", "polygamma")}
    return _functions(mp, **special, **{name: getattr(mp, name) for name in _OF_DERIVATIVES})


def _function(node: Any, table: dict[str, Callable[..., Any]]) -> Callable[..., Any]:
    if type(node).__name__ not in table:
        raise EquationError(f"An input with {type(node).__name__} in it cannot be evaluated.")
    return table[type(node).__name__]


def sample(source: Any, points: Array, whole: bool = False) -> Array:
    """An expression in TAU at these points. `whole` says that they are the indices of a sequence."""

    def walk(node: Any) -> Array:
        if node == TAU:
            return points
        if node == sympy.true:
            return True
        if not node.has(TAU):
            number = complex(node) if node.is_finite is not False else math.nan
            return number if number.imag else number.real
        if isinstance(node, sympy.Piecewise):
            tests = [np.broadcast_to(walk(test), points.shape) for _, test in node.args]
            return np.select(tests, [walk(value) + 0 * points for value, _ in node.args])
        arguments = list(map(walk, node.args))
        values = _function(node, _OF_ARRAYS)(*arguments)
        if whole and isinstance(node, JUMPY):
            for index in _beside_jumps(node, arguments[0], points):
                values[index] = _exactly(node, int(points[index]))
        return values

    with np.errstate(all="ignore"):
        return walk(source) + np.zeros(points.shape)


def _beside_jumps(node: Any, argument: Array, points: Array) -> Array:
    """The indices at which floats cannot tell the side of a jump, as for floor(log(8)/log(2))."""
    edge = np.round(argument) if isinstance(node, sympy.floor | sympy.ceiling) else 0
    return np.flatnonzero(abs(argument - edge) < 1e-12 * (1 + abs(points) + abs(edge)))


def rounding(source: Any, points: Array) -> Array:
    """The error of `sample`, as far as extended precision shows it."""
    with np.errstate(all="ignore"):
        return abs(sample(source, points.astype(np.longdouble)) - sample(source, points)).astype(float)


def _exactly(node: Any, index: int) -> float:
    argument = node.args[0].subs(TAU, index)
    nearest = sympy.floor(argument + sympy.S.Half)
    on_edge = argument == nearest or (not argument.is_Rational and (argument - nearest).equals(0))
    return float(node.func(nearest if on_edge else argument, *node.args[1:]))


Guard = Callable[[Any, list[Mp], Mp], Mp]  # from a node, its arguments and its value, the value to go on with


def precise(node: Any, mp: Any, whole: bool = False, guard: Guard | None = None) -> Callable[[Mp], Mp]:
    """An expression in TAU as a function, in the mpmath context `mp`. Other symbols take stand-in values."""
    if node == TAU:
        return lambda x: x
    if node == sympy.true:
        return lambda _: True
    if node.is_Atom or not (guard or node.has(TAU)):
        if node.is_Symbol:
            constant = exact.approximate(exact.symbol(node.name), mp.prec)
        else:
            constant = forms.from_sympy_number(node, mp)
        return lambda _: constant
    if whole and isinstance(node, JUMPY):
        return _at_indices(node, mp)
    if isinstance(node, sympy.Piecewise):
        cases = [[precise(part, mp, whole, guard) for part in case] for case in node.args]
        return lambda x: next(value for value, test in cases if test(x))(x)
    function = _function(node, _of_digits(mp))
    parts = [precise(argument, mp, whole, guard) for argument in node.args]

    def evaluate(x: Mp) -> Mp:
        arguments = [part(x) for part in parts]
        return guard(node, arguments, function(*arguments)) if guard else function(*arguments)

    return evaluate


def _at_indices(node: Any, mp: Any) -> Callable[[Mp], Mp]:
    """A function that jumps, at whole numbers. Only beside a jump does it need SymPy's slow, exact test."""
    argument, function = precise(node.args[0], mp, whole=True), _function(node, _of_digits(mp))

    def evaluate(index: Mp) -> Mp:
        x = argument(index)
        clear = abs(x - mp.nint(x)) > 1e-9 * (1 + abs(x))
        return mp.mpf(function(x) if clear else _exactly(node, int(index)))

    return evaluate


def breakpoints(source: sympy.Expr) -> list[sympy.Expr]:
    """Where a piecewise source changes its formula."""
    tests = source.atoms(sympy.core.relational.Relational)
    return [(TAU - (test.lhs - test.rhs) * (test.lhs - test.rhs).coeff(TAU)).expand() for test in tests]
