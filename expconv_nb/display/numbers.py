"""Exact scalars as formula trees."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import mpmath

from expconv_nb import exact
from expconv_nb.exact import Mp, Rational, Scalar, Symbolic, forms
from expconv_nb.exact.forms import Atom, Monomial, Terms
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.tree import (
    Call,
    Constant,
    Name,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    walk,
)

Signed = tuple[int, Node]
ZERO, ONE = Number(0), Number(1)
_MARGIN_BITS = 160


def total(terms: Sequence[Signed]) -> Node:
    if len(terms) == 1 and terms[0][0] > 0:
        return terms[0][1]
    return Sum(list(terms)) if terms else ZERO


def terms_of(node: Node) -> list[Signed]:
    """The inverse of `total`."""
    return list(node.terms) if isinstance(node, Sum) else [(1, node)] * (node != ZERO)


def product(factors: Iterable[Node]) -> Node:
    kept: list[Node] = []
    for factor in factors:
        if isinstance(factor, Product):
            kept += factor.factors
        elif factor is not ONE and not (isinstance(factor, Number) and factor == ONE):
            kept.append(factor)
    return kept[0] if len(kept) == 1 else Product(kept) if kept else ONE


def raised(base: Node, exponent: int) -> Node:
    return ONE if not exponent else base if exponent == 1 else Power(base, Number(exponent))


def is_rounded(node: Node) -> bool:
    """Whether it holds a rounded decimal, which has its digits but no exact value."""
    return any(isinstance(part, Number) and part.text and not part.value for part in walk(node))


@dataclass(frozen=True)
class Numbers:
    """How numbers are written. `digits` is for what has no exact form; with `decimal`, for every number.

    With both `decimal` and `pointed`, a short decimal keeps all its digits, and a fraction of π stays one.
    """

    digits: int = 6
    decimal: bool = False
    pointed: bool = False  # whether the problem was typed with decimals, and so gets 0.8 in place of 4/5

    def for_roots(self, roots: Iterable[Scalar], discrete: bool) -> Numbers:
        """These numbers, with the digits that show whether each root's mode decays, grows or oscillates."""
        margin = min(
            (_margin(root, discrete) for root in roots if self.rounds(root) or self.decimal), default=1
        )
        if margin * 10**self.digits > 5:
            return self
        return replace(self, digits=2 + math.ceil(-mpmath.log10(margin)))

    def tree(self, value: Scalar) -> Node:
        return total(self.terms(value))

    def terms(self, value: Scalar) -> list[Signed]:
        """`value` as the terms of a sum, so that it can join another sum with no brackets."""
        if not isinstance(value, Symbolic):
            return [self._rational(value)] if value else []
        if self.rounds(value):
            return self._rounded(value)
        if _is_surd_fraction(value):
            return [Numbers()._over_one_line(value.terms)]
        if not value.below and all(_is_upper(*item) for monomial in value.terms for item in monomial):
            return self._as_two_squares(value.terms) or self._polynomial(value.terms)
        return [self.signed(value)]

    def rounds(self, value: Scalar) -> bool:
        if not isinstance(value, Symbolic):
            return self.decimal and value.denominator != 1 and not self._as_decimal(value)
        if self.decimal and self.pointed and not exact.turns(value)[1]:
            return False
        return self.decimal or any(atom.approximate and not atom.symbols for atom in value.atoms)

    def signed(self, value: Scalar, times: Node = ONE) -> Signed:
        """`value` as one factor, with its sign apart. `times` goes above the line, as in 3t/2."""
        if isinstance(value, int) and 0 < abs(value) < 10**9:  # most are, and printing must be quick
            sign, node = self._rational(value)
            return sign, node if times is ONE else product([node, times])
        if not isinstance(value, Symbolic) or self.rounds(value):
            terms = self.terms(value)
            sign, node = terms[0] if len(terms) == 1 else (1, total(terms))
            if isinstance(node, Quotient) and times is not ONE:
                return sign, Quotient(product([node.top, times]), node.bottom)
            return sign, node if times is ONE else product([node, times])
        if self.decimal:
            return Numbers(self.digits).signed(value, times)
        if _is_surd_fraction(value):
            return Numbers()._over_one_line(value.terms, times)
        if len(value.terms) == 1 and not (value.below or value.symbols):
            ((monomial, number),) = value.terms.items()
            return self._fraction(number, monomial, [times])
        return self._factored(value, times)

    def _factored(self, value: Scalar, times: Node) -> Signed:
        """A sum or a quotient as one fraction, with the common factor of its terms in front."""
        value, under = fold_radicals(value)
        number, common, rest = forms.primitive(forms.parts(value)[0])
        if len(rest) > 1 and (decay := tuple(item for item in common if _is_decay(*item))):
            common, rest = (
                tuple(item for item in common if item not in decay),
                forms.multiply(rest, {decay: 1}),
            )
        sums = [self._polynomial(rest)] if len(rest) > 1 else []
        divisors = [(self._as_two_squares(d) or self._polynomial(d), count) for d, count in _divisors(value)]
        if sums and (sums[0][0][0] < 0 or (number < 0 and any(s < 0 for s, _ in sums[0]))):
            number, sums = -number, [_positive_first([(-s, node) for s, node in sums[0]])]
        below = [raised(total(divisor), count) for divisor, count in divisors]
        return self._fraction(number, common, [*map(total, sums), times], below, under)

    def _over_one_line(self, terms: Terms, times: Node = ONE) -> Signed:
        """A sum over its common denominator, as in (1 + √5)/2 and -(1 + √5)/2."""
        bottom = math.lcm(*(number.denominator for number in terms.values()))
        signed = [
            self._fraction(number.numerator * (bottom // number.denominator), monomial)
            for monomial, number in sorted(terms.items())
        ]
        sign = max(own for own, _ in signed)
        top = Sum(_positive_first([(own * sign, node) for own, node in signed]))
        return sign, Quotient(product([top, times]), Number(bottom))

    def _fraction(
        self,
        number: Rational,
        monomial: Monomial,
        above: Sequence[Node] = (),
        below: Sequence[Node] = (),
        radicals: Monomial = (),
    ) -> Signed:
        """number · monomial · above / (radicals · below), with its negative powers under the line."""
        surd = any(atom.radicand and not atom.symbols for atom, _ in monomial)  # √3/2, never 0.5√3
        sign, size = (Numbers() if surd else self)._rational(number)
        front, behind = (size.top, size.bottom) if isinstance(size, Quotient) else (size, ONE)
        upper = tuple([item for item in monomial if _is_upper(*item)])
        top = product([front, *self._factors(upper), *above])
        if behind is ONE and len(upper) == len(monomial) and not (below or radicals):
            return sign, top
        lower = tuple([(atom, -exponent) for atom, exponent in monomial if not _is_upper(atom, exponent)])
        return sign, Quotient(top, product([behind, *self._factors(lower + radicals), *below]))

    def _rational(self, value: Rational) -> Signed:
        sign, top, bottom = 1 if value.numerator > 0 else -1, abs(value.numerator), value.denominator
        if bottom > 1 and (text := self._as_decimal(value)):
            return sign, Number(Fraction(top, bottom), text)
        if self.decimal and (bottom > 1 or top >= 10 ** max(self.digits, 9)):
            return sign, self._decimal(abs(self.digits_of(value)))
        if bottom == 1:
            return sign, ONE if top == 1 else Number(top)
        return sign, Quotient(Number(top), Number(bottom))

    def _as_decimal(self, value: Rational) -> str:
        """Its size, exactly, where a decimal is wanted and is about as short as the fraction."""
        top, bottom = abs(value.numerator), value.denominator
        if not self.pointed or 10**12 % bottom or top >= 10**15:
            return ""
        text = format(Decimal(top) / bottom, "f")
        longest = self.digits + 3 if self.decimal else len(f"{top}{bottom}") + 3
        return text if len(text) <= longest else ""

    def _decimal(self, size: Mp) -> Node:
        text = mpmath.nstr(size, self.digits, min_fixed=-5, max_fixed=max(self.digits, 7))
        text = text.replace(".0e", "e").replace("e+", "e").removesuffix(".0")
        return ONE if text == "1" else Number(0, text)

    def digits_of(self, constant: Scalar) -> Mp:
        """A constant's value, with some digits to spare."""
        return exact.approximate(constant, 4 * self.digits + 30)

    def approximately(self, value: Mp) -> list[Signed]:
        """An mpmath number, as terms. A part too small to show beside the other is left out."""
        floor = abs(value) / 10 ** (self.digits + 3)
        parts = ((value.real, ONE), (value.imag, Constant("i")))
        return [
            (1 if x > 0 else -1, product([self._decimal(abs(x)), unit]))
            for x, unit in parts
            if abs(x) > floor
        ]

    def _rounded(self, value: Scalar) -> list[Signed]:
        terms: list[Signed] = []
        plain = Numbers(self.digits)
        for constant, rest in exact.by_symbols(value):
            parts = self.approximately(self.digits_of(constant))
            if rest == 1 or not parts:
                terms += parts
                continue
            sign, number = parts[0] if len(parts) == 1 else (1, total(parts))
            flip, symbols = plain._unrounded(rest)
            terms.append((sign * flip, product([number, symbols])))
        return terms

    def _unrounded(self, value: Scalar) -> Signed:
        """A part with symbols, whose denominator may still hold decimals."""
        terms, below = forms.parts(value)
        sign, top = self.signed(forms.build(terms))
        bottom = product(
            raised(self.tree(forms.build(dict(divisor))), count) for divisor, count in below.items()
        )
        return sign, Quotient(top, bottom) if below else top

    def _polynomial(self, terms: Terms) -> list[Signed]:
        def place(monomial: Monomial) -> tuple[object, ...]:
            named = [(atom, -exponent) for atom, exponent in monomial if atom.symbols]
            return (not named, named, any(not atom.real for atom, _ in monomial), len(monomial), monomial)

        signed = [self._term(terms[monomial], monomial) for monomial in sorted(terms, key=place)]
        return signed if any(not a.real for m in terms for a, _ in m) else _positive_first(signed)

    def _term(self, number: Rational, monomial: Monomial) -> Signed:
        if self.decimal or any(atom.radicand or atom.approximate for atom, _ in monomial):
            return self.signed(forms.build({monomial: number}))
        return self._fraction(number, monomial)

    def _as_two_squares(self, terms: Terms) -> list[Signed]:
        """The terms of a forced oscillation's divisor as books write it, (k - mω²)² + c²ω²; else none."""
        for monomial, c in terms.items() if len(terms) == 4 else ():
            number, common, rest = forms.primitive({m: x for m, x in terms.items() if m != monomial})
            if c > 0 and number > 0 and (root := _square_root(rest)):
                square = raised(total(self._polynomial(root)), 2)
                return [
                    self.signed(forms.build({common: number}), square),
                    *self._polynomial({monomial: c}),
                ]
        return []

    def _factors(self, monomial: Monomial) -> list[Node]:
        """The factors of a monomial. Square roots of numbers join in one, and so do powers of e."""
        radicand = 1
        exponent: Scalar = 0
        factors: list[Node] = []
        for atom, power in monomial:
            if isinstance(atom, forms.Radical) and atom.independent and atom.real and power == exact.HALF:
                radicand *= atom.args[0]
            elif isinstance(atom, forms.Exponential) and atom.base_and_exponent()[0] is None:
                exponent += atom.args[0] * power
            else:
                factors.append(self._power(atom, power))
        before = [Call("sqrt", [Number(radicand)])] if radicand > 1 else []
        after = (
            [Constant("e") if exponent == 1 else Power(Constant("e"), self.tree(exponent))]
            if exponent
            else []
        )
        return [*before, *factors, *after]

    def _power(self, atom: Atom, exponent: Rational) -> Node:
        if atom == forms.IMAGINARY:
            return Constant("i")
        if isinstance(atom, forms.Exponential):
            base, power = atom.base_and_exponent()
            return Power(self.tree(base or 0), self.tree(power * exponent))
        if (
            atom.radicand
            and atom.symbols
            and exponent == exact.HALF
            and (root := _square_root(atom.radicand))
        ):
            return Call("abs", [total(self._polynomial(root))])
        node = self._atom(atom)
        if isinstance(exponent, int) and exponent > 0:
            return raised(node, exponent)
        return Call("sqrt", [node]) if exponent == exact.HALF else Power(node, Numbers().tree(exponent))

    def _atom(self, atom: Atom) -> Node:
        if isinstance(atom, forms.Symbol):
            return Name(atom.args[0])
        if isinstance(atom, forms.Pi):
            return Constant("pi")
        if isinstance(atom, forms.Radical):
            return self.tree(atom.args[0])
        if isinstance(atom, forms.Call):
            return Call(atom.args[0].lower(), [self.tree(atom.args[1])])
        return python_values.from_sympy(atom.expr(1))


def _margin(root: Scalar, discrete: bool) -> Mp:
    """The relative change that could take a root to the edge of the stable region, or to the real axis.

    A root that is there already has nothing to hide.
    """
    if not root or exact.symbols(root):
        return 1
    bits = _MARGIN_BITS + 2 * exact.size(root)
    z = exact.approximate(root, bits + 40)
    edge, axis = abs(abs(z) - 1) if discrete else abs(z.real / z), abs(z.imag / z)
    # Two roots that are about to meet move by the square root of a change in their polynomial.
    return min((gap**power for gap, power in ((edge, 1), (axis, 2)) if gap * 2**bits > 1), default=1)


def _divisors(value: Scalar) -> list[tuple[Terms, int]]:
    """Its divisors, with their powers. Exponentials multiply out if that is shorter, as in 1 + e³."""
    below = sorted(forms.parts(value)[1].items(), key=lambda item: (len(item[0]), item))
    divisors = [(dict(divisor), count) for divisor, count in below]
    if 1 < len(divisors) < 9 and all(count == 1 for _, count in divisors):
        exponential = all(isinstance(a, forms.Exponential) for d, _ in divisors for m in d for a, _ in m)
        whole = reduce(forms.multiply, (divisor for divisor, _ in divisors)) if exponential else {}
        if 0 < len(whole) < sum(len(divisor) for divisor, _ in divisors):
            return [(whole, 1)]
    return divisors


def _square_root(terms: Terms) -> Terms | None:
    """The square root of a sum, if the sum is a square."""
    number, common, rest = forms.primitive(terms)
    factors = forms.factorize_terms(rest) if number == 1 and not common else []
    return reduce(forms.multiply, (f for f, _ in factors)) if {n for _, n in factors} == {2} else None


def _is_surd_fraction(value: Symbolic) -> bool:
    """Whether books put its terms over one line, as in (1 + √5)/2."""
    return (
        len(value.terms) == 2
        and not value.below
        and all(number.denominator > 1 for number in value.terms.values())
        and all(isinstance(atom, forms.Radical) and atom.independent and atom.real for atom in value.atoms)
    )


def _is_decay(atom: Atom, exponent: Rational) -> bool:
    """Whether it reads better inside a bracket than before it: (1 - e^(-1)), not e^(-1) (e - 1)."""
    return exponent < 0 and isinstance(atom, forms.Exponential) and not atom.symbols


def _is_upper(atom: Atom, exponent: Rational) -> bool:
    """Whether it stands above the line, as e^(-1) does."""
    return exponent > 0 or isinstance(atom, forms.Exponential)


def _positive_first(terms: list[Signed]) -> list[Signed]:
    """The terms with a positive one first: 1 - ζ², not -ζ² + 1."""
    first = next((index for index, (sign, _) in enumerate(terms) if sign > 0), 0)
    return [terms[first], *terms[:first], *terms[first + 1 :]]


def fold_radicals(value: Scalar) -> tuple[Scalar, Monomial]:
    """√x/x as 1/√x, where x holds symbols: the scalar that is left, and the radicals that go under it."""
    under: list[tuple[Atom, Rational]] = []
    terms = forms.parts(value)[0]
    for atom, exponent in sorted(next(iter(terms)), key=lambda item: -len(item[0].radicand or ())):
        if atom.radicand and atom.symbols and all((atom, exact.HALF) in monomial for monomial in terms):
            folded = value * forms.of(atom, exponent)
            if _weight(folded) < _weight(value):
                value = folded
                under.append((atom, exponent))
    return value, tuple(under)


def _weight(value: Scalar) -> int:
    terms, below = forms.parts(value)
    return sum(len(m) + 1 for m in terms) + sum(
        count * sum(len(m) + 1 for m, _ in d) for d, count in below.items()
    )
