"""The numerical values of exact scalars, and the decisions that rest on them: zero, and sign.

A symbol takes a stand-in value, which a `trial` picks: near 1 for trial 0, any positive number for a
positive trial, and either sign for a negative one.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import acb, arb

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import balls
from expconv_nb.exact.balls import Ball, Mp
from expconv_nb.exact.monomials import Atom, Monomial, Terms
from expconv_nb.exact.rationals import Rational, is_rational_number

if TYPE_CHECKING:
    from expconv_nb.exact.scalars import Scalar, Symbolic

_POSITIVE_TRIALS = range(1, 25)
_SIGNED_TRIALS = range(-1, -65, -1)


class Valuation:
    """Gives balls at the working precision. The atoms in `moved` have those values in place of their own."""

    def __init__(self, trial: int = 0, moved: Mapping[Atom, Mp] | None = None) -> None:
        self.trial = trial
        self._moved = {atom: balls.ball(value) for atom, value in moved.items()} if moved else None

    def __call__(self, value: Scalar) -> Ball:
        return balls.ball(value) if is_rational_number(value) else self.with_scale(value)[0]

    def with_scale(self, value: Symbolic) -> tuple[Ball, Ball]:
        """The value, and a size that its largest term surely has."""
        addends = self.addends(value.terms.items())
        for divisor, count in value.below.items():
            bottom = sum(self.addends(divisor)) ** count
            addends = [addend / bottom for addend in addends]
        return sum(addends), max(addend.abs_lower() for addend in addends)

    def addends(self, terms: Iterable[tuple[Monomial, Rational]]) -> list[Ball]:
        found = []
        for monomial, coefficient in terms:
            product = balls.ball(coefficient)
            for atom, exponent in monomial:
                product *= self.atom(atom) if exponent == 1 else atom.power(self, exponent)
            found.append(product)
        return found

    def atom(self, atom: Atom) -> Ball:
        if self._moved and (atom in self._moved or atom.inner is not None):
            if atom not in self._moved:
                self._moved[atom] = atom.enclose(self)
            return self._moved[atom]
        known = atom.__dict__.setdefault("_balls", {})
        key = balls.working_bits(), self.trial if atom.symbols else 0
        if key not in known:
            known[key] = atom.enclose(self)
        return known[key]


def enclose(value: Scalar) -> Ball:
    """A ball around a constant. Inside `precision`."""
    return Valuation()(value)


def approximate(value: Scalar, bits: int = 64, trial: int = 0, moved: Mapping[Atom, Mp] | None = None) -> Mp:
    """`value` right to this many bits, however its terms cancel. `float` and `complex` take the result."""
    kept = 64 * (bits // 64 + 1)
    if is_rational_number(value):
        return balls.context(kept).mpf(value.numerator) / value.denominator
    return balls.midpoint(_refined(value, bits, trial, moved), kept)


def _refined(value: Symbolic, bits: int, trial: int = 0, moved: Mapping[Atom, Mp] | None = None) -> Ball:
    def patience() -> int:
        """A true difference can be as small as the least term, or as a power of a small argument."""
        at = Valuation(trial, moved)
        arguments = (at(atom.inner) for atom in value.atoms if atom.inner is not None)
        return 4 * value.size + _spread(at.addends(value.terms.items())) + 2 * _spread([acb(1), *arguments])

    return balls.refine(lambda: Valuation(trial, moved).with_scale(value), bits, patience)


def _spread(numbers: list[Ball]) -> int:
    sizes = [balls.magnitude_bits(number) for number in numbers if not number.contains(0)] or [0]
    return min(max(sizes) - min(sizes), 20_000)


def vanishes(value: Symbolic) -> bool:
    """Whether a sum is zero through an identity that its form hides, such as cos 2 = 2cos²1 - 1.

    No exact test exists in general. For functions with no branches, one point tells. With a root, a
    logarithm or an absolute value of a symbol, an identity may hold on one side only, as |a| = a does.
    """
    limits.spend(8 + len(value.terms))
    branched = [atom for atom in value.atoms if atom.branched]
    if branched and _is_seen_off_zero(value, branched):
        return False
    return bool(_refined(value, 1).is_zero())


def _is_seen_off_zero(value: Symbolic, branched: list[Atom]) -> bool:
    """Also true where the samples miss one side of a kink, since nothing is known of that side."""
    sides: dict[Atom, set[int]] = {atom: set() for atom in branched if atom.has_kink}
    with balls.precision(256):
        for trial in (0, *_SIGNED_TRIALS):
            at = Valuation(trial)
            try:
                if not at(value).contains(0):
                    return True
            except EquationError:  # too large there
                continue
            for atom, seen in sides.items():
                seen.add(_side(at(atom.inner or 0)))
    return not all(seen >= {-1, 1} for seen in sides.values())


def _side(number: Ball) -> int:
    real: arb = number.real
    return int(real > 0) - int(real < 0)


def sign(value: Scalar) -> int:
    """The sign of the real part, with symbols near 1."""
    if is_rational_number(value):
        return (value > 0) - (value < 0)
    return _side(_refined(value, 1 if all(atom.real for atom in value.atoms) else 64))


@lru_cache(maxsize=256)
def signs(value: Scalar) -> frozenset[int]:
    """The signs that `value` is seen to take while its symbols range over positive numbers.

    That serves to choose between forms that are both right. For a proof, see `definite_sign`.
    """
    if is_rational_number(value) or not value.symbols:
        return frozenset([sign(value)])
    coefficients = [*value.terms.values(), *(c for divisor in value.below for _, c in divisor)]
    if all(atom.positive or atom.is_symbol for atom in value.atoms) and min(coefficients) > 0:
        return frozenset([1])
    seen: set[int] = set()
    for trial in _POSITIVE_TRIALS:
        with balls.precision(128):
            number = Valuation(trial)(value)
        if number.is_finite():
            seen.add(_side(number) or _side(_refined(value, 64, trial)))
        if seen >= {-1, 1}:
            break
    return frozenset(seen)


def definite_sign(value: Scalar) -> int:
    """The sign that `value` has for all real values of its symbols, zeros aside; or 0 if none is evident."""
    if is_rational_number(value):
        return sign(value)
    if not value.symbols:
        return sign(value) if all(atom.real for atom in value.atoms) else 0
    found = _sign_of_squares(value.terms)
    for divisor, count in value.below.items():
        found *= _sign_of_squares(dict(divisor)) ** count
    return found


def _sign_of_squares(terms: Terms) -> int:
    def is_positive(atom: Atom, exponent: Rational) -> bool:
        return atom.positive or (atom.real and not atom.branched and exponent % 2 == 0)

    found = {sign(c) * all(is_positive(*item) for item in monomial) for monomial, c in terms.items()}
    return found.pop() if len(found) == 1 else 0
