"""Users' numbers on their way in, and exact data on its way out to SymPy."""

from __future__ import annotations

from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from expconv_nb import exact, limits
from expconv_nb.display.numbers import fold_radicals
from expconv_nb.errors import EquationError
from expconv_nb.exact import to_sympy
from expconv_nb.method.roots import Roots
from expconv_nb.signals.sympy_matrices import exact_roots
from expconv_nb.solver.assumptions import Assumption

# Much of a result is worked out when it is asked for, under the same budget as a solve.
bounded = limits.budget(limits.SOLVING_STEPS)


def checked_digits(digits: object) -> int:
    if not isinstance(digits, int | np.integer) or not 1 <= digits <= limits.DIGITS:
        raise EquationError(f"The number of digits must be a whole number from 1 to {limits.DIGITS}.")
    return int(digits)


def as_points(at: Any) -> NDArray[np.float64]:
    try:
        points = np.asarray(at)
        if points.dtype.kind in "biufO":
            return _as_floats(points)
    except EquationError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    raise EquationError("A signal takes a real number, or an array of them. For a symbol, use .expr.subs(…).")


def _as_floats(points: NDArray[Any]) -> NDArray[np.float64]:
    floats = points.astype(float, copy=False)
    for point in points[abs(floats) >= 2**53].flat if points.dtype.kind != "f" else ():
        if isinstance(point, int | np.integer) and int(point) != int(float(point)):
            raise EquationError(f"A float cannot hold {point}, so it would be rounded. Use .exact(…).")
    return floats


def roots_in_sympy(roots: Roots) -> dict[Any, int]:
    return {root: count for factor, count in roots for root in exact_roots(factor)}


def relation(assumption: Assumption) -> Any:
    return sympy.Rel(
        to_sympy(assumption.left), to_sympy(assumption.right), assumption.relation, evaluate=False
    )


def in_sympy(value: Any) -> Any:
    """An exact number as it is, and one with no closed form as a Float. Anything else passes unchanged."""
    if isinstance(value, tuple):
        return sympy.ImmutableMatrix([*map(in_sympy, value)])
    if isinstance(value, float):
        return sympy.oo if value > 0 else -sympy.oo
    if not isinstance(value, exact.Scalar):
        return value
    if exact.symbols(value):
        top, under = fold_radicals(value)
        return to_sympy(top) / to_sympy(exact.forms.build({tuple(sorted(under)): 1}))
    if not (exact.is_approximate(value) or to_sympy(value).has(sympy.Integral)):
        return to_sympy(value)
    digits = exact.approximate(value, 80)
    return sympy.Float(digits.real, 15) + (sympy.I * sympy.Float(digits.imag, 15) if digits.imag else 0)
