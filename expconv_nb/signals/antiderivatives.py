"""The elementary integrals that courses set, each reduced to that of a rational function."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import sympy
from sympy import cos, exp, log, sin
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.integrals.rationaltools import ratint

from expconv_nb.numeric.integrals import TAU

_DEGREE = 12  # of a rational function that is integrated
_SIZE = 60  # the operations in an integrand
_U, _S, _C = sympy.symbols("u s c", cls=sympy.Dummy, real=True)
_RATIOS = {
    sympy.tan: lambda x: sin(x) / cos(x),
    sympy.cot: lambda x: cos(x) / sin(x),
    sympy.sec: lambda x: 1 / cos(x),
    sympy.csc: lambda x: 1 / sin(x),
}


class _NotOfAClassError(Exception):
    """The integrand is of no class that is done here, or is too large."""


def antiderivative(integrand: Any, inside: Any) -> Any:
    """An antiderivative in TAU that is real about the point `inside`, or None."""
    if integrand.free_symbols - {TAU} or integrand.has(sympy.I) or sympy.count_ops(integrand) > _SIZE:
        return None
    plain = basic(integrand)
    try:
        found = sympy.Add(*map(_of_a_class, _by_class(plain)))
    except (_NotOfAClassError, sympy.polys.polyerrors.BasePolynomialError):
        return None
    at = {TAU: sympy.sympify(inside)}
    negative = [call for call in found.atoms(log) if call.args[0].evalf(subs=at).is_negative]
    found = found.xreplace({call: log(-call.args[0]) for call in negative})
    slope, wanted = (f.evalf(30, subs=at) for f in (found.diff(TAU), integrand))
    error = abs(slope - wanted) / (1 + abs(wanted))
    return found if error.is_Number and error.is_finite and error < 1e-12 else None


def basic(formula: Any) -> Any:
    """A formula with sines, cosines and exponentials for their relatives."""
    for function, ratio in _RATIOS.items():
        formula = formula.replace(function, ratio)
    return formula.replace(lambda e: isinstance(e, HyperbolicFunction), lambda e: e.rewrite(exp))


def tidied(formula: Any) -> Any:
    """A sum with its like terms gathered, and with sin² + cos² put to use."""
    groups: dict[Any, Any] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand_mul(formula, deep=False)):
        kept = sympy.Mul(*(f for f in sympy.Mul.make_args(term) if f.has(log, sympy.atan) or f == TAU))
        groups[kept] += term / kept
    return sympy.Add(*(kept * _shortest(weight) for kept, weight in groups.items()))


def _shortest(weight: Any) -> Any:
    forms = [weight, sympy.expand(weight)]
    try:
        rate, ratio = _in_sines(basic(weight))
    except _NotOfAClassError:
        return min([*forms, sympy.factor_terms(forms[1])], key=sympy.count_ops)
    back = {_S: sin(rate * TAU), _C: cos(rate * TAU)}
    for first, second in ((_S, _C), (_C, _S)):
        reduced = sympy.expand(_reduced(ratio, first, second)).xreplace(back)
        forms += [reduced, sympy.fu(reduced)] if sympy.count_ops(reduced) < _SIZE / 3 else []
    return min(forms, key=sympy.count_ops)


def _by_class(integrand: Any) -> list[Any]:
    """The integrand as a sum with one term for each kind of function in it."""
    groups: dict[Any, Any] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand_mul(integrand, deep=False)):
        term = sympy.powsimp(sympy.factor_terms(term), combine="exp")
        groups[_varying(term, sin, cos) != [], _varying(term, exp) != []] += term
    return list(groups.values())


def _varying(formula: Any, *functions: Any) -> list[Any]:
    return [call for call in formula.atoms(*functions) if call.has(TAU)]


def _of_a_class(integrand: Any) -> Any:
    if _varying(integrand, sin, cos):
        return _trigonometric(integrand)
    if calls := _varying(integrand, exp):
        rate = _common_rate(calls)
        powers = {e: exp(e.args[0].subs(TAU, 0)) * _U ** (e.args[0].diff(TAU) / rate) for e in calls}
        found = _rational(integrand.xreplace(powers) / (rate * _U))
        return found.xreplace({log(_U): rate * TAU}).xreplace({_U: exp(rate * TAU)})
    terms = sympy.Add.make_args(sympy.expand_mul(integrand, deep=False))
    return sympy.Add(*(_algebraic(term.xreplace({TAU: _U})) for term in terms)).xreplace({_U: TAU})


def _common_rate(calls: list[Any]) -> Any:
    """The greatest rate of which the slope of each argument is a whole multiple."""
    rates = [call.args[0].diff(TAU) for call in calls]
    if not rates or any(rate.has(TAU) for rate in rates):
        raise _NotOfAClassError
    shares = [rate / rates[0] for rate in rates]
    if not all(share.is_Rational for share in shares):
        raise _NotOfAClassError
    common = abs(rates[0] * sympy.gcd_list(shares))
    if any(abs(rate / common) > _DEGREE for rate in rates):
        raise _NotOfAClassError
    return common


def _rational(ratio: Any) -> Any:
    """The integral of a rational function of u, whose poles need no more than square roots."""
    if ratio.has(TAU) or not ratio.is_rational_function(_U):
        raise _NotOfAClassError
    top, bottom = (sympy.Poly(part, _U) for part in sympy.fraction(sympy.together(ratio)))
    if max(top.degree(), bottom.degree()) > 2 * _DEGREE:
        raise _NotOfAClassError
    bottom = bottom.monic()
    if not all(c.is_Rational for c in bottom.coeffs()):
        raise _NotOfAClassError
    if any(factor.degree() > 2 for factor, _ in bottom.factor_list()[1]):
        raise _NotOfAClassError
    parts = (part.as_independent(_U, as_Add=False) for part in sympy.Add.make_args(sympy.apart(ratio, _U)))
    return sympy.Add(*(weight * ratint(part, _U) for weight, part in parts))


def _algebraic(term: Any) -> Any:
    """The integral of a power or a rational function of u, or of its product with a log or an arctan."""
    weight, term = term.as_independent(_U, as_Add=False)
    base, power = term.as_base_exp()
    if power.is_number and power != -1 and (slope := base.diff(_U)).is_number and slope:
        return weight * base ** (power + 1) / (slope * (power + 1))
    for factor in sympy.Mul.make_args(term):
        call, power = factor.as_base_exp()
        if isinstance(call, (log, sympy.atan)):
            if power != -1 and (share := sympy.cancel(term / factor / call.diff(_U))).is_number:
                return weight * share * call ** (power + 1) / (power + 1)
            if power not in (1, 2, 3) or (term / factor).has(log, sympy.atan):
                raise _NotOfAClassError
            first = _algebraic(term / factor)
            if first.has(log, sympy.atan):
                raise _NotOfAClassError
            rest = sympy.Add.make_args(sympy.expand_mul(first * factor.diff(_U), deep=False))
            return weight * (first * factor - sympy.Add(*map(_algebraic, rest)))
    return weight * _rational(term)


def _in_sines(formula: Any) -> tuple[Any, Any]:
    """The one frequency in a formula, and the formula as a rational function of its sine s and cosine c."""
    calls = _varying(formula, sin, cos)
    rate = _common_rate(calls)
    opened = {
        call: sympy.expand_trig(call.func(call.args[0].subs(TAU, _U / rate).expand())) for call in calls
    }
    ratio = formula.xreplace(opened).xreplace({sin(_U): _S, cos(_U): _C})
    if ratio.has(TAU, _U) or not ratio.is_rational_function(_S, _C):
        raise _NotOfAClassError
    if not all(number.is_Rational for number in sympy.denom(sympy.together(ratio)).as_poly(_S, _C).coeffs()):
        raise _NotOfAClassError
    return rate, ratio


def _reduced(ratio: Any, first: Any, second: Any) -> Any:
    """A ratio as A + B·first, where A and B hold only the second of the sine and cosine."""
    circle = first**2 + second**2 - 1
    top, bottom = sympy.fraction(sympy.together(ratio))
    bottom = sympy.rem(bottom, circle, first)
    partner = bottom.subs(first, -first) if bottom.has(first) else 1
    top, bottom = (sympy.rem(sympy.expand(part * partner), circle, first) for part in (top, bottom))
    return sympy.Add(*(sympy.cancel(top.expand().coeff(first, k) / bottom) * first**k for k in (0, 1)))


def _trigonometric(integrand: Any) -> Any:
    """The part odd in the sine takes u = cos, that odd in the cosine u = sin, and the rest u = tan."""
    rate, ratio = _in_sines(integrand)
    angle = rate * TAU
    ratio = _reduced(ratio, _S, _C)
    rest = ratio.subs(_S, 0)
    odd, even = (rest - rest.subs(_C, -_C)) / 2, (rest + rest.subs(_C, -_C)) / 2
    by_cos = _rational(-ratio.diff(_S).subs(_C, _U))
    by_sin = _rational(sympy.cancel(odd / _C).subs(_C, sympy.sqrt(1 - _U**2)))
    by_tan = _rational(sympy.cancel(even).subs(_C, 1 / sympy.sqrt(1 + _U**2)) / (1 + _U**2))
    found = by_tan.xreplace({sympy.atan(_U): angle}).xreplace({_U: sympy.tan(angle)})
    for part, own, other, books in (
        (by_sin, sin(angle), cos(angle), log(sympy.sec(angle) + sympy.tan(angle))),
        (by_cos, cos(angle), sin(angle), log(sympy.csc(angle) + sympy.cot(angle))),
    ):
        if part.has(log(_U + 1)) and part.has(log(_U - 1)):
            part = part.xreplace({log(_U + 1): log(other) + books, log(_U - 1): log(other) - books})
        found += part.xreplace({_U: own})
    return sympy.expand_mul(found / rate, deep=False)
