"""Where an input with no closed form is smooth, and its integrals to any precision."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import sympy
from numpy.polynomial import legendre

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Mp, forms
from expconv_nb.numeric.integrals import TAU
from expconv_nb.numeric.sampling import Array, breakpoints, precise, rounding, sample

NODES, WEIGHTS = legendre.leggauss(20)
# From values at the nodes to the last Legendre coefficients, which show whether a panel is resolved.
TAIL = (legendre.legvander(NODES, 19) * WEIGHTS[:, None] * (np.arange(20) + 0.5))[:, -3:]
MOST_PANELS = 20_000


class Singularity(EquationError):
    """The input has no value at `place`, so the solution stops there."""

    place = 0.0


def singularity(place: float, variable: str) -> Singularity:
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


def _near_centres(source: Any, length: float) -> Iterator[float]:
    """Edges that close in on where a polynomial in the source is zero or turns: a pulse can hide there."""
    for part in source.atoms(sympy.Add):
        if part.free_symbols == {TAU} and part.is_polynomial(TAU):
            p = np.array(sympy.Poly(part, TAU).all_coeffs(), complex)
            for centre in (*np.roots(p), *np.roots(np.polyder(p))) if np.isfinite(p).all() else ():
                if not centre.imag and 0 < centre.real < length:
                    gaps = length / 8.0 ** np.arange(1, 9)
                    yield from (*(centre.real - gaps), *(centre.real + gaps))


def panels(source: Any, onset: Any, length: float, variable: str) -> Array:
    """Edges between which the source is smooth, found by halving. A pole is never resolved.

    They count from `onset`, so that floats can close in on a singularity there.
    """
    source = source.subs(TAU, TAU + onset)
    widening = 2.0 ** np.arange(math.log2(max(length, 1)))  # so that a long range cannot hide an early pulse
    known = [*map(float, breakpoints(source)), *_near_centres(source, length)]
    edges = np.unique(
        [*np.linspace(0, length, 8), *(edge for edge in (*known, *widening) if 0 < edge < length)]
    )
    left, right = edges[:-1], edges[1:]
    found, poles, scale = [edges], [], None
    while len(left):
        width = right - left
        nodes = left[:, None] + width[:, None] * (NODES + 1) / 2
        values = sample(source, nodes)
        with np.errstate(all="ignore"):
            size, tail = abs(values).max(axis=1), abs(values @ TAIL).max(axis=1)
            if scale is None:
                scale = np.median([*(size * width)[np.isfinite(size) & (size > 0)]] or [0])
            # Near a pole, rounding the node itself disturbs the value.
            noise = 1e-13 + np.minimum(1e-14 * np.maximum(abs(left), abs(right)) / width, 1e-4)
            open_ = ~(tail <= noise * size) & ~(size * width <= 1e-14 * scale)
            # No halving smooths the noise of a source that cancels, as ln(1 + t) does near 0.
            lost = rounding(source, nodes[open_]).max(axis=1, initial=0)
            open_[open_] = ~((tail[open_] <= 16 * lost) & (lost * width[open_] < 1e-15 * length))
            stuck = open_ & (width <= np.maximum(1e-14 * abs(left), 1e-120) * 4) | ~np.isfinite(values).any(
                axis=1
            )
            poles += list(left[stuck & ~(size * width <= 1e-9 * scale)])
        open_ &= ~stuck & (left < min(poles, default=np.inf))
        middle = (left + width / 2)[open_]
        found.append(middle)
        left, right = np.concatenate([left[open_], middle]), np.concatenate([middle, right[open_]])
        limits.check(
            sum(map(len, found)), MOST_PANELS, "steps in a convolution integral; ask for earlier values"
        )
    if poles:
        raise singularity(float(onset) + min(poles), variable)
    return np.unique(np.concatenate(found))


def integrate(function: Callable[[Mp], Mp], source: Any, edges: Array, end: Mp, mp: Any) -> Mp:
    """`function` from 0 to `end`, in the mpmath context `mp`. `edges` are the panels of its `source`.

    mpmath's rule spans many panels at once. It needs the edges across which the source is not smooth,
    and of a crowd of small panels only the centre.
    """
    widths, small = np.diff(edges), 1e-3 * edges[-1]
    cuts = {forms.from_sympy_number(edge, mp) for edge in breakpoints(source)}
    for index, (edge, width) in enumerate(
        zip(edges[1:-1], np.minimum(widths[1:], widths[:-1]), strict=True), 1
    ):
        if width > small:
            across = sample(source, edge + width * NODES / 4)
            needed = index % 16 == 0 or not abs(across @ TAIL).max() <= 1e-12 * abs(across).max()
        else:
            needed = width <= widths[abs(edges[1:] - edge) < small].min()
        if needed:
            cuts.add(mp.mpf(f"{edge:.12g}"))
    return mp.quad(function, [0, *sorted(cut for cut in cuts if 1e-9 * end < cut < end), end])


def add_up(function: Callable[[Mp], Mp], count: int, mp: Any) -> Mp:
    """`function` at 0, 1, …, count - 1, in the mpmath context `mp`."""
    what = "terms in a sum that cancels, and fewer the more it does; ask for earlier values"
    limits.check(count * (mp.prec // 128), limits.CANCELLING_TERMS, what)
    return mp.fsum(function(mp.mpf(index)) for index in range(count))


class Definite(forms.Foreign):
    """A definite integral or sum, which SymPy's own methods would take seconds over, or fail on."""

    def evaluate(self, symbols: dict[Any, float], mp: Any) -> Mp:
        integral = self.args[0].subs({symbol: sympy.Rational(value) for symbol, value in symbols.items()})
        ((variable, low, high),) = integral.limits
        sums = {s: sum(map(s.fun, s.poly.nroots(mp.dps + 5, 500))) for s in integral.atoms(sympy.RootSum)}
        source = integral.function.xreplace(sums).subs(variable, TAU)
        shifted, end = source.subs(TAU, TAU + low), forms.from_sympy_number(high - low, mp)
        if isinstance(integral, sympy.Sum):
            value = add_up(precise(shifted, mp, whole=True), int(end) + 1, mp)
        else:
            value = integrate(precise(shifted, mp), shifted, panels(source, low, float(end), "t"), end, mp)
        return value.real if self.real else value
