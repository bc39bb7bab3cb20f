"""Which of the numbers in an answer may have been rounded, and by how much."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from expconv_nb import exact
from expconv_nb.exact import Mp, Rational, Scalar, balls, forms
from expconv_nb.homework.marking.keys import Key
from expconv_nb.notation.tree import Name, Node, Number, Pieces, Product, Sum

FEWEST_DIGITS = 3


class Binary(NamedTuple):
    """A float as it prints. It was off by up to `noise` before that."""

    number: Number
    noise: Fraction


class Rounded(forms.Atom):
    """One typed number, which stands for any value within `slack` of it."""

    independent = approximate = True

    def __new__(cls, serial: int, value: Rational, slack: Fraction) -> Rounded:
        return forms.new_atom(
            cls, f"4~{serial}:{forms.spell(value)}:{forms.spell(slack)}", (serial, value, slack)
        )

    @property
    def slack(self) -> Mp:
        return exact.approximate(self.args[2])

    def enclose(self, at: forms.Valuation) -> balls.Ball:
        return at(self.args[1])

    def expr(self, exponent: Rational) -> Any:
        return exact.to_sympy(self.args[1]) ** exact.to_sympy(exponent)


@dataclass
class Loosener:
    """Puts a name in place of each number that may have been rounded."""

    key: Key
    floats: Mapping[str, Binary]  # by the names that stand for them
    values: dict[str, Scalar] = field(default_factory=dict)
    digits: int = 0  # the most significant digits that any of the decimals has

    def __call__(self, node: Any, scales: bool = True) -> Any:
        """The loosened tree. With `scales`, a whole number is a weight or a rate, as in 3570 e^(-125t)."""
        if isinstance(node, Number):
            return self._number(node, Fraction(0), scales)
        if isinstance(node, Name) and node.name in self.floats:
            return self._number(*self.floats[node.name], scales)
        if isinstance(node, Node):
            inner = isinstance(node, Product) or (scales and isinstance(node, Sum | Pieces))
            return replace(node, **{f.name: self(getattr(node, f.name), inner) for f in fields(node)[1:]})
        return type(node)(self(item, scales) for item in node) if isinstance(node, list | tuple) else node

    def _number(self, node: Number, noise: Fraction, scales: bool) -> Node:
        whole = node.value.denominator == 1
        if (whole and not scales) or not (node.text or (whole and node.value >= 100)) or not node.value:
            return node
        typed = Decimal(node.text) if node.text else Decimal(int(node.value))
        figures = "".join(map(str, typed.as_tuple().digits))
        digits = len(figures if node.text else figures.rstrip("0"))
        # A short number among longer ones is taken to have lost its trailing zeros: 0.7 for 0.700.
        slack = Fraction(10) ** (typed.adjusted() + 1 - max(digits, FEWEST_DIGITS)) / 2 + noise
        if {x for x in self._exact if abs(x - node.value) <= slack} == {node.value}:
            return node  # the key has this very number, so rounding is no excuse for a difference
        self.digits = max(self.digits, digits if node.text else 0)
        name = f"~{len(self.values)}"
        self.values[name] = forms.of(Rounded(len(self.values), node.value, slack))
        return Name(name, span=node.span)

    @cached_property
    def _exact(self) -> set[Fraction]:
        def numbers() -> Iterator[Scalar]:
            for signal in (signal for curve in self.key.curves for signal in curve.written):
                yield from (*signal.onsets, *signal.impulses.values())
                for _, term in signal.terms():
                    yield from (term.cos, term.sin, term.root.growth, term.root.frequency)

        return {
            abs(Fraction(float(abs(exact.approximate(x))) if isinstance(x, exact.Symbolic) else x))
            for x in numbers()
            if not exact.symbols(x) and abs(exact.approximate(x)) < 1e300
        }
