"""Integrals and sums in SymPy that take their digits from our quadrature.

SymPy evaluates a constant even to print it. Its own rules hang or fail on an integrand that jumps, and end a
sum at its first small term.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import sympy
from mpmath.libmp import prec_to_dps
from sympy.core.function import AppliedUndef

from expconv_nb import limits
from expconv_nb.exact import Mp, balls, forms
from expconv_nb.numeric.integrals import TAU
from expconv_nb.numeric.panels import add_up, integrate, panels
from expconv_nb.numeric.sampling import JUMPY, precise

_STAIRS = (sympy.floor, sympy.ceiling)
_HARD = (*JUMPY, sympy.Abs, sympy.Piecewise, sympy.RootSum)


class _Evaluated:
    """What `Integral` and `Sum` share. Each is equal to its like in SymPy's own class, `plain`."""

    plain: Any
    args: Any

    def __eq__(self, other: object) -> bool:
        return isinstance(other, self.plain) and self.args == other.args

    def __hash__(self) -> int:
        return int(self.plain.__hash__(self))

    def _eval_evalf(self: Any, prec: int) -> Any:
        """SymPy's documented hook for digits. None leaves the expression as it is."""
        if self.free_symbols or self.atoms(AppliedUndef):
            return None
        if not _is_in_reach(self):
            return None if self.has(*_STAIRS) else self.plain(*self.args).evalf(prec_to_dps(prec))
        value = _digits(self, max(prec, 64) + 16)
        real, imaginary = (sympy.Float(x, precision=prec) if x else 0 for x in (value.real, value.imag))
        return real + sympy.I * imaginary


class Integral(_Evaluated, sympy.Integral):  # type: ignore[misc]
    plain = sympy.Integral


class Sum(_Evaluated, sympy.Sum):  # type: ignore[misc]
    plain = sympy.Sum


def of(integrand: Any, variable: Any, low: Any, high: Any, discrete: bool) -> Any:
    """A sum or an integral in SymPy. It is of SymPy's own class wherever that gives the right digits."""
    kind = Sum if discrete else Integral
    hard = (discrete or integrand.has(*_HARD)) and not integrand.atoms(AppliedUndef)
    return (kind if hard else kind.plain)(integrand, (variable, low, high))


class Definite(forms.Foreign):
    """A definite integral or sum, as an atom of exact numbers."""

    def evaluate(self, symbols: dict[Any, float], mp: Any) -> Mp:
        total = self.args[0].subs({symbol: sympy.Rational(value) for symbol, value in symbols.items()})
        value = _value(total, mp)
        return value.real if self.real else value


def _is_in_reach(total: Any) -> bool:
    """Whether it runs forward over one finite range. A long sum of a rational function is left to SymPy."""
    (variable, *ends), *others = total.limits
    if others or len(ends) < 2 or not ((length := ends[1] - ends[0]).is_nonnegative and length.is_finite):
        return False
    is_long = isinstance(total, Sum) and length >= limits.CANCELLING_TERMS
    return not (is_long and total.function.is_rational_function(variable))


@lru_cache(maxsize=64)
def _digits(total: Any, bits: int) -> Mp:
    value = _value(total, balls.context(bits))
    return value if total.has(sympy.I) else value.real


def _value(total: Any, mp: Any) -> Mp:
    ((variable, low, high),) = total.limits
    sums = {s: sum(map(s.fun, s.poly.nroots(mp.dps + 5, 500))) for s in total.atoms(sympy.RootSum)}
    source = total.function.xreplace(sums).subs(variable, TAU)
    shifted, end = source.subs(TAU, TAU + low), forms.from_sympy_number(high - low, mp)
    if isinstance(total, sympy.Sum):
        return add_up(precise(shifted, mp, whole=True), int(end) + 1, mp)
    if not end:
        return end
    return integrate(precise(shifted, mp), shifted, panels(source, low, float(end), "t"), end, mp)
