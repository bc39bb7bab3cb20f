"""Whether an input with no closed form has a value wherever a solution needs one."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.integrals import Integral
from expconv_nb.numeric.panels import Singularity
from expconv_nb.numeric.quadrature import Quadrature
from expconv_nb.signals import closed_integrals


def check(source: ModeSum, variable: str, points: Sequence[Scalar]) -> None:
    """Refuse a singularity at one of these indices; or in continuous time, anywhere up to these points."""
    for part in source.extras if source.extras and not source.symbols else ():
        if not isinstance(part, Integral) or part.unspecified:
            continue
        numbers = Quadrature(source.time, part, variable)
        onset = numbers.onset
        later = [x for p in points if not exact.symbols(p) and (x := float(exact.approximate(p))) >= onset]
        if not source.time.discrete:
            numbers.edges(max(max(later, default=onset) - onset, 1e-12 * max(abs(onset) * 1e6, 1)))
        elif later:
            numbers.inputs(np.array(later))


def is_singular(source: ModeSum, point: Scalar) -> bool:
    try:
        check(source, "", [point])
    except Singularity:
        return True
    return False


def clear_of(sources: Sequence[ModeSum], low: Scalar) -> Scalar:
    """The lower end of a range; or if an input is singular there, a point before its next singularity."""
    if exact.symbols(low) or not any(is_singular(source, low) for source in sources):
        return low
    parts = [part for source in sources for part in source.extras if isinstance(part, Integral)]
    found = [closed_integrals.interval(part.source, exact.to_sympy(low)) for part in parts]
    if None in found:
        return low
    high = min(ends[1] for ends in found if ends)
    return (low + exact.from_sympy(high)) * Fraction(1, 2) if high.is_finite else low + 1
