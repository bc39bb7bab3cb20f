"""The numbers of a convolution integral or sum whose input has no closed form."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
import sympy
from numpy.polynomial import legendre

from expconv_nb import limits
from expconv_nb.algebra import calculus, scalars
from expconv_nb.algebra.evaluation import Array, Evaluator
from expconv_nb.algebra.signals import TAU, Integral, ModeSum
from expconv_nb.algebra.time import Time
from expconv_nb.errors import EquationError

_NODES, _WEIGHTS = legendre.leggauss(20)
# From values at the nodes to the last Legendre coefficients, which show whether a panel is resolved.
_TAIL = (legendre.legvander(_NODES, 19) * _WEIGHTS[:, None] * (np.arange(20) + 0.5))[:, -3:]
_MOST_PANELS = 20_000
_LONGEST_SUM = 1_000_000


class Singularity(EquationError):
    """The input has no value at `place`, so the solution stops there."""

    place = 0.0


def _singularity(place: float, variable: str) -> Singularity:
    turns = round(12 * place / math.pi)
    named = f"{float(f'{place:.9g}') if abs(place) > 1e-30 else 0:g}"
    if turns and abs(place - turns * math.pi / 12) < 1e-6:
        named = f"{sympy.pi * turns / 12} ≈ {named}"
    error = Singularity(
        f"The input has a singularity at {variable} = {named}, so the solution does not reach past it. "
        f"Ask for earlier values, or give the conditions at a later {variable}."
    )
    error.place = place
    return error


def _factorial(x: float) -> float:
    return math.nan if x < 0 and x == int(x) else math.gamma(x + 1) if x < 170.6 else math.inf


_FUNCTIONS: dict[str, Callable[..., Array]] = {
    **{
        name: getattr(np, name)
        for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "log", "sign", "floor")
    },
    "Add": lambda *args: reduce(operator.add, args),
    "Mul": lambda *args: reduce(operator.mul, args),
    "Pow": np.power,
    "Abs": np.abs,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "ceiling": np.ceil,
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "coth": lambda x: 1 / np.tanh(x),
    "sech": lambda x: 1 / np.cosh(x),
    "csch": lambda x: 1 / np.sinh(x),
    "factorial": np.vectorize(_factorial, otypes=[float]),
    "Heaviside": lambda x, _=1: np.where(x >= 0, 1.0, 0.0),
    "KroneckerDelta": lambda a, b: np.where(a == b, 1.0, 0.0),
    "StrictLessThan": operator.lt,
    "StrictGreaterThan": operator.gt,
    "LessThan": operator.le,
    "GreaterThan": operator.ge,
    "And": np.logical_and,
    "Or": np.logical_or,
}


def sample(source: Any, points: Array) -> Array:
    """A SymPy expression in TAU at these points, by walking its tree: no code is generated."""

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
        if type(node).__name__ not in _FUNCTIONS:
            raise EquationError(f"An input with {type(node).__name__} in it cannot be evaluated.")
        return _FUNCTIONS[type(node).__name__](*map(walk, node.args))

    with np.errstate(all="ignore"):
        return walk(source) + np.zeros(points.shape)


def evaluate(time: Time, part: Integral, points: Array, variable: str) -> Array:
    """`part` at a flat array of points."""
    onset = float(scalars.approximate(part.onset))
    on = points >= onset
    if not on.any():
        return np.zeros(len(points))
    if not part.kernel:
        inside = finite(part.source, points[on], variable)
    else:
        kernel = Evaluator(ModeSum(time, {0: part.kernel}))
        inside = (_sum if time.discrete else _integral)(part.source, kernel, onset, points[on], variable)
    values = np.zeros(len(points), inside.dtype)
    values[on] = inside
    return values


def finite(source: Any, points: Array, variable: str) -> Array:
    values = sample(source, points)
    if not np.isfinite(values).all():
        raise _singularity(points[~np.isfinite(values)].min(), variable)
    return values


def _sum(source: Any, kernel: Evaluator, onset: float, points: Array, variable: str) -> Array:
    limits.check(points.max() - onset, _LONGEST_SUM, "terms in a convolution sum")
    lags = np.arange(points.max() - onset + 1)
    inputs, weights = finite(source, onset + lags, variable), kernel(lags)
    with np.errstate(all="ignore"):
        return np.array([inputs[: n + 1] @ weights[n::-1] for n in (points - onset).astype(int)])


def panels(source: Any, low: float, high: float, variable: str) -> Array:
    """Edges between which the source is smooth, found by halving. A pole is never resolved."""
    known = [float(edge) for edge in calculus.breakpoints(source)]
    edges = np.unique([*np.linspace(low, high, 8), *(edge for edge in known if low < edge < high)])
    left, right = edges[:-1], edges[1:]
    found, poles, scale = [edges], [], None
    while len(left):
        width = right - left
        values = sample(source, left[:, None] + width[:, None] * (_NODES + 1) / 2)
        with np.errstate(all="ignore"):
            size, tail = abs(values).max(axis=1), abs(values @ _TAIL).max(axis=1)
            if scale is None:
                scale = np.median([*(size * width)[np.isfinite(size) & (size > 0)]] or [0])
            # Near a pole, rounding the node itself disturbs the value.
            noise = 1e-13 + np.minimum(1e-14 * np.maximum(abs(left), abs(right)) / width, 1e-4)
            open_ = ~(tail <= noise * size) & ~(size * width <= 1e-14 * scale)
            stuck = open_ & (width <= np.maximum(1e-14 * abs(left), 1e-120) * 4) | ~np.isfinite(values).any(
                axis=1
            )
            poles += list(left[stuck & ~(size * width <= 1e-9 * scale)])
        open_ &= ~stuck & (left < min(poles, default=np.inf))
        middle = (left + width / 2)[open_]
        found.append(middle)
        left, right = np.concatenate([left[open_], middle]), np.concatenate([middle, right[open_]])
        limits.check(
            sum(map(len, found)), _MOST_PANELS, "steps in a convolution integral; ask for earlier values"
        )
    if poles:
        raise _singularity(min(poles), variable)
    return np.unique(np.concatenate(found))


def _integral(source: Any, kernel: Evaluator, onset: float, points: Array, variable: str) -> Array:
    if points.max() == onset:
        return np.zeros(len(points))
    edges = panels(source, onset, points.max(), variable)
    batches = np.array_split(points, math.ceil(len(points) * len(edges) / 20_000))
    return np.concatenate([_batch(source, kernel, edges, batch) for batch in batches if len(batch)])


def _batch(source: Any, kernel: Evaluator, edges: Array, points: Array) -> Array:
    """Gauss's rule on each panel before each point, halved until the kernel is resolved too."""
    # A quick mode lives just before the point, where a coarse panel would step over it.
    speed = kernel.speed * (points.max() - edges[0])
    lags = 2.0 ** np.arange(3, np.log2(max(speed, 1))) / (kernel.speed or 1)
    cuts = np.hstack([np.tile(edges, (len(points), 1)), points[:, None] - lags])
    cuts = np.sort(np.clip(cuts, edges[0], points[:, None]), axis=1)
    owner, column = np.nonzero(np.diff(cuts, axis=1))
    left, right = cuts[owner, column], cuts[owner, column + 1]
    totals = np.zeros(len(points), complex)
    scale, real = np.zeros(len(points)), True
    with np.errstate(all="ignore"):
        while len(owner):
            limits.check(
                len(owner) / 25, _MOST_PANELS, "steps in a convolution integral; ask for earlier values"
            )
            width = right - left
            offsets = width[:, None] * (_NODES + 1) / 2
            weights = kernel(np.maximum((points[owner] - left)[:, None] - offsets, 0).ravel()).reshape(
                offsets.shape
            )
            inputs = sample(source, left[:, None] + offsets)
            values = weights * np.where(np.isfinite(inputs), inputs, 0)
            real = real and not np.iscomplexobj(values)
            scale = np.maximum(scale, np.bincount(owner, abs(values) @ _WEIGHTS * width / 2, len(points)))
            open_ = (abs(values @ _TAIL).max(axis=1) * width > 1e-10 * scale[owner]) & (
                kernel.speed * width > 2
            )
            np.add.at(totals, owner[~open_], (values @ _WEIGHTS * width / 2)[~open_])
            middle = (left + width / 2)[open_]
            left, right = np.concatenate([left[open_], middle]), np.concatenate([middle, right[open_]])
            owner = np.tile(owner[open_], 2)
    return totals.real if real else totals
