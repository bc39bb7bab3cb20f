"""Convolution integrals in closed form, for formulas. Values still come from quadrature."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import mpmath
import sympy

from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals.antiderivatives import antiderivative, basic, tidied

_KNOWN = (sympy.sin, sympy.cos, sympy.exp, sympy.log, sympy.atan)
_TERMS = 8  # of a kernel, once its two variables are parted
_REACH = 7  # how far a formula is checked where nothing ends its interval
_SHARES = (0.13, 0.41, 0.67, 0.94)  # of the interval, at which it is checked


@dataclass(frozen=True)
class Closed:
    """A formula in TAU, and the ends of the open interval on which it holds."""

    formula: Any
    low: Any
    high: Any


@lru_cache(maxsize=256)
def closed(kernel: Any, source: Any, onset: Any) -> Closed | None:
    """The integral of kernel(t - τ) source(τ) from the onset, if it is found and quadrature agrees."""
    plain = basic(source)
    if (kernel.free_symbols | source.free_symbols | onset.free_symbols) - {TAU} or kernel.has(sympy.RootSum):
        return None
    if not all(isinstance(call, _KNOWN) for call in plain.atoms(sympy.Function)) or plain.has(sympy.Sum):
        return None
    t = sympy.Dummy(real=True)
    parted = _parted(kernel, t)
    if len(parted) > _TERMS or (ends := interval(source, onset)) is None:
        return None
    length = min(ends[1] - onset, _REACH)
    points = [float(onset + share * length) for share in _SHARES]
    formula = sympy.S.Zero
    for outer, inner in parted.items():
        if (found := antiderivative(inner * source, points[0])) is None:
            return None
        first = found.subs(TAU, onset)
        if not first.is_finite:
            first = sympy.limit(found, TAU, onset, "+")
        if not first.is_finite or first.has(sympy.AccumBounds):
            return None
        formula += sympy.Add(*(outer.subs(t, TAU) * term for term in sympy.Add.make_args(found - first)))
    formula = tidied(formula)
    agrees = all(_agrees(formula, kernel, source, float(onset), point) for point in points)
    return Closed(formula, *ends) if agrees else None


def _parted(kernel: Any, t: Any) -> dict[Any, Any]:
    """kernel(t - τ) as a sum of products: for each function of t, its partner in τ."""
    waves = {}
    for call in kernel.atoms(sympy.sin, sympy.cos):
        if call.has(TAU):
            rate = call.args[0].diff(TAU)
            a, b = call.args[0].subs(TAU, t), rate * TAU
            waves[call] = call.func(a) * sympy.cos(b) - call.fdiff().subs(TAU, t) * sympy.sin(b)
    others = {TAU: t - TAU}
    parted: dict[Any, Any] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand(kernel.xreplace(waves | others))):
        inner, outer = term.as_independent(t, as_Add=False)
        parted[outer] += inner
    return parted


def interval(source: Any, onset: Any) -> tuple[Any, Any] | None:
    """The singularities next before and after the onset, or None if they can't be told."""
    source = basic(source)
    bases = {power.base for power in source.atoms(sympy.Pow) if not (power.exp.is_Integer and power.exp > 0)}
    bases |= {call.args[0] for call in source.atoms(sympy.log)}
    points = [-sympy.oo, sympy.oo]
    for base in bases:
        if (zeros := _zeros(base, onset)) is None:
            return None
        points += zeros
    return max(p for p in points if p <= onset), min(p for p in points if p > onset)


def _zeros(base: Any, onset: Any) -> list[Any] | None:
    """The real zeros of a formula; of a sine or cosine, those about the onset."""
    real = base.xreplace({TAU: sympy.Dummy(real=True)})
    if not base.has(TAU) or real.is_positive or real.is_negative:
        return []
    if base.is_polynomial(TAU):
        roots = sympy.roots(base, TAU, multiple=True, cubics=False, quartics=False)
        return [root for root in roots if root.is_real] if len(roots) == sympy.degree(base, TAU) else None
    if isinstance(base, (sympy.sin, sympy.cos)) and (rate := base.args[0].diff(TAU)).is_number:
        zero = ((sympy.pi / 2 if isinstance(base, sympy.cos) else 0) - base.args[0].subs(TAU, 0)) / rate
        gap = sympy.pi / abs(rate)
        last = zero + gap * sympy.floor((onset - zero) / gap)
        return [last, last + gap]
    if len(calls := base.atoms(sympy.exp)) == 1:
        (call,) = calls
        weight, power = (base - base.coeff(call, 0)).as_independent(TAU, as_Add=False)
        level = -base.coeff(call, 0) / weight
        if power == call and level.is_number and (rate := call.args[0].diff(TAU)).is_number:
            return [(sympy.log(level) - call.args[0].subs(TAU, 0)) / rate] if level.is_positive else []
    return None


def _agrees(formula: Any, kernel: Any, source: Any, onset: float, point: float) -> bool:
    h, x = (sympy.lambdify(TAU, f, "mpmath") for f in (kernel, source))
    try:
        wanted = mpmath.quad(lambda tau: h(point - tau) * x(tau), [onset, point])
    except ZeroDivisionError:
        return False
    value = formula.evalf(20, subs={TAU: point})
    return bool(value.is_real and abs(value - wanted) <= 1e-7 * abs(wanted) + 1e-13)
