"""What a formula with symbols takes for granted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from expconv_nb import exact
from expconv_nb.exact import Scalar, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.exact.forms import Exponential, Terms
from expconv_nb.method.roots import Roots
from expconv_nb.signals import divisors
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.ordering import Ordering


@dataclass(frozen=True)
class Assumption:
    left: Scalar
    relation: str  # "!=" or "<"
    right: Scalar


def assumptions(
    curves: Iterable[Curve], roots: Roots, nonzero: Iterable[Scalar], ordering: Ordering
) -> list[Assumption]:
    """What it takes for no divisor to be zero, no two roots to meet, and instants to keep their order."""
    written = (divisor for curve in curves if curve.symbols for divisor in divisors.of_curve(curve))
    numbers = dict.fromkeys([*written, *nonzero, *_gaps(roots)])
    factors = {tuple(sorted(f.items())): f for d in numbers if exact.symbols(d) for f in _factors(d)}
    found = [_as_inequality(terms) for terms in sorted(factors.values(), key=len) if _can_vanish(terms)]
    orders: dict[Scalar, Assumption] = {}
    for a, b in ordering.assumed:  # L > 0 says L/2 < L, and L ≠ 0
        number = forms.primitive(forms.parts(b - a)[0])[0]
        orders.setdefault(exact.divide(b - a, exact.magnitude(number)), Assumption(a, "<", b))
    found = [one for one in found if orders.keys().isdisjoint([one.left - one.right, one.right - one.left])]
    return [*found, *orders.values()]


def _gaps(roots: Roots) -> Iterator[Scalar]:
    """What vanishes where two roots meet."""
    factors = [factor.poly for factor, _ in roots if factor.degree < 3]
    if exact.symbols(*(c for f in factors for c in f)):
        yield from (f[1] * f[1] - 4 * f[0] for f in factors if len(f) == 3)
        for f, g in combinations(factors, 2):
            if exact.symbols(*f, *g):
                yield from (divisor for c in poly.inverse_mod(f, g) for divisor in divisors.of_number(c))


def _factors(value: Scalar) -> Iterator[Terms]:
    _, monomial, rest = forms.primitive(forms.parts(value)[0])
    for atom, _ in monomial:
        if atom.symbols and atom.radicand:
            yield from _factors(forms.build(atom.radicand))
        elif atom.symbols and not isinstance(atom, Exponential):
            yield {((atom, 1),): 1}
    yield from (factor for factor, _ in forms.factorize_terms(rest) if exact.symbols(forms.build(factor)))


def _can_vanish(terms: Terms) -> bool:
    """Whether real symbols may make a sum zero, as they cannot make ω² + 1."""
    squares = all(
        c > 0 and all(a.real and (e % 2 == 0 or not a.symbols) for a, e in m) for m, c in terms.items()
    )
    return not (squares and any(not any(atom.symbols for atom, _ in monomial) for monomial in terms))


def _as_inequality(terms: Terms) -> Assumption:
    """The assumption that a sum is not zero: ω ≠ 2 for ω - 2, and k ≠ mω² for k - mω²."""
    varying = {m: c for m, c in terms.items() if any(atom.symbols for atom, _ in m)}
    if len(varying) == 1 or len(terms) == 2:
        monomial, c = max(varying.items(), key=lambda item: (item[1] > 0, -len(item[0])))
        left = forms.build({monomial: 1 if len(varying) == 1 else c})
        return Assumption(left, "!=", left - exact.divide(forms.build(terms), c if len(varying) == 1 else 1))
    return Assumption(forms.build(terms), "!=", 0)
