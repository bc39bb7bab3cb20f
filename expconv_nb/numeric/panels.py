"""Where an input with no closed form is smooth, and its integrals to any precision."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import sympy
from numpy.polynomial import legendre

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Mp, forms
from expconv_nb.numeric.integrals import TAU
from expconv_nb.numeric.sampling import JUMPY, Array, breakpoints, precise, rounding, sample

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
            narrowest = open_ & (width <= np.maximum(1e-14 * abs(left), 1e-120) * 4)
            stuck = narrowest | ~np.isfinite(values).any(axis=1)
            heavy = stuck & ~(size * width <= 1e-9 * scale)
            poles += list(left[heavy][~_is_bounded(source, left[heavy], size[heavy])])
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


def _is_bounded(source: Any, places: Array, sizes: Array) -> Array:
    """Whether the source is about as large beside these places as at them: true of a jump, not of a pole."""
    beside = abs(sample(source, places[:, None] * (1 + np.array([-1e-8, 1e-8])))).max(axis=1)
    return np.isfinite(beside) & (places > 0) & (sizes < 2 * beside)


def integrate(function: Callable[[Mp], Mp], source: Any, edges: Array, end: Mp, mp: Any) -> Mp:
    """The integral of `function` from 0 to `end`, in the context `mp`. `edges` are its `source`'s panels.

    mpmath's rule spans many panels at once. It needs the edges across which the source is not smooth,
    and of a crowd of small panels only the centre.
    """
    widths, small, switches = np.diff(edges), 1e-3 * edges[-1], _switches(source, mp)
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
            cuts.add(_onto_jump(mp.mpf(f"{edge:.12g}"), switches, mp))
    places = [0, *sorted(cut for cut in cuts if 1e-9 * end < cut < end), end]
    # mpmath's rule stops at an absolute error, so a small integrand is scaled up.
    probes = (a + (b - a) * mp.mpf(x) for a, b in pairwise(places) for x in (0.13, 0.59, 0.97))
    size = min(max(abs(function(x)) for x in probes), 1) or 1
    return size * mp.fsum(_between(lambda x: function(x) / size, ends, mp) for ends in pairwise(places))


def _between(function: Callable[[Mp], Mp], ends: tuple[Mp, Mp], mp: Any) -> Mp:
    """The integral over one stretch: by Gauss's quick rule, unless a singularity at an end defeats it."""
    value, error = mp.quad(function, ends, method="gauss-legendre", maxdegree=5, error=True)
    return value if error < mp.eps * max(abs(value), 1) else mp.quad(function, ends)


def _switches(source: Any, mp: Any) -> list[Callable[[Mp], Mp]]:
    """Functions that are constant but where the source has a jump or a kink."""
    kinks = (sympy.sign(node.args[0]) for node in source.atoms(sympy.Abs) if not node.has(sympy.I))
    return [precise(node, mp) for node in (*source.atoms(*JUMPY), *kinks)]


def _onto_jump(cut: Mp, switches: list[Callable[[Mp], Mp]], mp: Any) -> Mp:
    """A cut that floats found, moved to all the digits of any jump that it stands for."""

    def state(x: Mp) -> list[Mp]:
        return [switch(x) for switch in switches]

    low, high = cut * (1 - 1e-9), cut * (1 + 1e-9)
    if (before := state(low)) == state(high) or state(cut * (1 - 8 * mp.eps)) != state(
        cut * (1 + 8 * mp.eps)
    ):
        return cut
    for _ in range(mp.prec):
        middle = (low + high) / 2
        low, high = (middle, high) if state(middle) == before else (low, middle)
    return high


def add_up(function: Callable[[Mp], Mp], count: int, mp: Any) -> Mp:
    """The sum of `function` at 0, 1, …, count - 1, in the mpmath context `mp`."""
    what = "terms in a sum that cancels, and fewer the more it does; ask for earlier values"
    limits.check(count * max(mp.prec // 128, 1), limits.CANCELLING_TERMS, what)
    return mp.fsum(function(mp.mpf(index)) for index in range(count))
