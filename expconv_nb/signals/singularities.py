"""Whether an input with no closed form has a value wherever a solution needs one."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.integrals import Integral
from expconv_nb.numeric.panels import Singularity
from expconv_nb.numeric.quadrature import Quadrature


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


def is_singular(source: ModeSum, point: int) -> bool:
    try:
        check(source, "", [point])
    except Singularity:
        return True
    return False
