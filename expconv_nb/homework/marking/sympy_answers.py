"""An answer in SymPy as a tree, with a name for each part that the notation has no word for."""

from __future__ import annotations

import sys
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import PolynomialRoot, Scalar, forms
from expconv_nb.homework.marking import quotes
from expconv_nb.homework.marking.decimals import Binary
from expconv_nb.homework.marking.keys import Key
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.tree import Node, Number
from expconv_nb.signals.forcing import Forcing

_ROOTS = (PolynomialRoot, sympy.CRootOf)
_UNSPELLED = (*_ROOTS, sympy.RootSum, sympy.re, sympy.im, sympy.arg, sympy.atan2, sympy.Integral, sympy.Sum)


@dataclass
class Translator:
    key: Key
    values: dict[str, Scalar | Forcing]
    floats: dict[str, Binary] = field(default_factory=dict)

    def __call__(self, answer: object) -> Node:
        if isinstance(answer, float):
            answer = sympy.Float(answer)
        if not isinstance(answer, sympy.Expr):
            return python_values.from_python(answer)
        return python_values.from_sympy(self._readable(answer))

    def _name(self, value: Scalar | Forcing) -> Any:
        name = f"#{len(self.values)}"
        self.values[name] = value
        return sympy.Symbol(name)

    def _float(self, number: Any) -> Any:
        """A float of Python's shows only the digits that were typed; any other shows all that it has."""
        mantissa, mark, exponent = str(abs(number)).partition("e")
        digits = len(mantissa.replace(".", "").lstrip("0"))
        text = (
            (mantissa.rstrip("0") if digits == sys.float_info.dig else mantissa).rstrip(".") + mark + exponent
        )
        value = python_values.decimal(text).value
        symbol = self._name(value)
        self.floats[symbol.name] = Binary(Number(value, text), Fraction(value) / (2 * 10**digits))
        return sympy.sign(number) * symbol

    @cached_property
    def _quotes(self) -> dict[Any, Scalar | Forcing]:
        return {_anonymous(expr): value for expr, value in quotes.in_sympy(self.key)}

    def _readable(self, expr: Any) -> Any:
        if expr.is_Float:
            return self._float(expr)
        if isinstance(expr, (*_UNSPELLED, sympy.UnevaluatedExpr)) or (
            isinstance(expr, sympy.Abs) and expr.has(*_ROOTS)
        ):
            return self._swap(expr)
        arguments = tuple(map(self._readable, expr.args))
        return expr if arguments == expr.args else expr.func(*arguments)

    def _swap(self, node: Any) -> Any:
        if (quoted := self._quotes.get(_anonymous(node))) is not None:
            return self._name(quoted)
        if isinstance(node, sympy.RootSum):
            return sympy.Add(*(node.fun(self._swap(root)) for root in _roots(node.poly)))
        if node.has(AppliedUndef) and isinstance(node, sympy.Integral | sympy.Sum):
            return node.func(self._readable(node.function), *node.limits)
        if self.key.style.variable in {symbol.name for symbol in node.free_symbols}:
            return node
        # SymPy takes seconds over the digits of one CRootOf.
        quick = {root: _same_root(root) for root in node.atoms(sympy.CRootOf)}
        return self._name(forms.of(forms.Foreign(node.xreplace(quick))))


def _anonymous(expr: Any) -> Any:
    """A form that is the same whatever the variable of integration is called."""
    return expr.as_dummy() if isinstance(expr, sympy.Integral | sympy.Sum) else expr


def _roots(polynomial: Any) -> list[Any]:
    limits.check(polynomial.degree(), limits.ORDER, "for the order")
    if polynomial.free_symbols:
        raise EquationError(
            "A sum over roots with symbols in it cannot be compared. Give the symbols values."
        )
    coefficients = polynomial.monic().all_coeffs()[::-1]
    return [PolynomialRoot(index, *coefficients) for index in range(polynomial.degree())]


def _same_root(root: Any) -> Any:
    near = complex(root.eval_approx(15))
    return min(_roots(root.poly), key=lambda other: abs(complex(other) - near))
