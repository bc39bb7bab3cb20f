"""Values from outside the text (Python and NumPy numbers, SymPy expressions) as trees."""

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from sympy.core.function import AppliedUndef

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.notation import tree
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.tree import Call, Name, Node, Number, Product, Reference, Relation, Sum

_CONSTANTS = {sympy.pi: "pi", sympy.E: "e", sympy.I: "i"}
_GREEK_NAMES = str.maketrans({letter: name for name, letter in spellings.GREEK.items()})


def decimal(text: str) -> Number:
    """The exact value of a decimal with no sign."""
    mantissa, _, exponent = text.lower().partition("e")
    limits.check(len(text), limits.DIGITS, "digits in a number")
    if text.isdigit():
        return Number(int(text))
    limits.check(abs(int(exponent or 0)), limits.DIGITS, "digits in a number")
    whole, _, decimals = mantissa.partition(".")
    digits, shift = int(whole + decimals), int(exponent or 0) - len(decimals)
    value = Fraction(digits, 10**-shift) if shift < 0 else digits * 10**shift
    return Number(value.numerator if value.denominator == 1 else value, text)


def signed(negative: bool, node: Node) -> Node:
    return Sum([(-1, node)]) if negative else node


def from_python(value: object) -> Node:
    """The tree of a Python value. A float is the decimal that it prints as."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return from_python(value[()])
    if isinstance(value, np.ndarray | sympy.MatrixBase | list | tuple):
        return _matrix(value)
    if isinstance(value, sympy.Expr):
        return from_sympy(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        exact = Fraction(int(value.numerator), int(value.denominator))
        bits = max(exact.numerator.bit_length(), exact.denominator.bit_length())
        limits.check(bits * 0.3, limits.DIGITS, "digits in a number")
        return signed(exact < 0, Number(abs(exact.numerator) if exact.denominator == 1 else abs(exact)))
    if isinstance(value, float | np.floating | Decimal):
        if not math.isfinite(value):
            raise EquationError(f"{value} is not a finite number. Give a finite value.")
        return signed(bool(value < 0), decimal(str(value).lstrip("-").removesuffix(".0")))
    if isinstance(value, complex | np.complexfloating):
        real, imaginary = from_python(value.real), from_python(value.imag)
        return Sum([(1, real), (1, Product([imaginary, tree.Constant("i")]))])
    raise EquationError(f"A {type(value).__name__} is not a number. Give a number or a SymPy expression.")


def _matrix(value: Any) -> tree.Matrix:
    """A flat list is one row."""
    size = math.prod(value.shape) if hasattr(value, "shape") else len(value)
    limits.check(size, limits.INPUT_TERMS, f"entries in a matrix, with {limits.UNKNOWNS} rows, or in a list")
    items = value.tolist() if isinstance(value, sympy.MatrixBase) else value
    items = list(np.asarray(items) if isinstance(items, np.ndarray) else items)
    nested = [isinstance(item, np.ndarray | list | tuple) for item in items]
    rows = [list(row) for row in items] if all(nested) else [items]
    flat = not any(isinstance(entry, np.ndarray | list | tuple) for row in rows for entry in row)
    if not (flat and rows and rows[0] and all(len(row) == len(rows[0]) for row in rows)):
        raise EquationError("A matrix needs rows of one length, each of numbers, as in [[1, 2], [3, 4]].")
    limits.check(len(rows) * len(rows[0]), limits.INPUT_TERMS, "entries in a matrix")
    return tree.Matrix([[from_python(entry) for entry in row] for row in rows])


def from_sympy(node: Any) -> Node:
    if node.is_Rational:
        return from_python(Fraction(int(node.p), int(node.q)))
    if node.is_Float:
        printed = Decimal(str(node))  # SymPy prints as many digits as it holds
        fits_a_float = len(printed.as_tuple().digits) <= sys.float_info.dig
        return from_python(float(node) if fits_a_float else printed)
    if node in _CONSTANTS:
        return tree.Constant(_CONSTANTS[node])
    if node in (sympy.oo, -sympy.oo):
        return signed(bool(node < 0), Name("infinity"))
    if isinstance(node, sympy.Symbol):
        return Name(node.name.translate(_GREEK_NAMES))
    if node.is_Add:
        terms = [(-1, -t) if t.could_extract_minus_sign() else (1, t) for t in node.as_ordered_terms()]
        return Sum([(sign, from_sympy(term)) for sign, term in terms])
    if node.is_Mul or (node.is_Pow and node.exp.is_Rational and node.exp < 0):
        return _product(node)
    if node.is_Pow or isinstance(node, sympy.exp):
        base = from_sympy(node.base)
        return Call("sqrt", [base]) if node.exp == sympy.S.Half else tree.Power(base, from_sympy(node.exp))
    return _special(node)


def _product(node: Any) -> Node:
    number, rest = node.as_coeff_Mul(rational=True)
    above: list[Node] = [] if abs(number.p) == 1 else [Number(abs(int(number.p)))]
    below: list[Node] = [] if number.q == 1 else [Number(int(number.q))]
    for factor in rest.as_ordered_factors():
        if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
            below.append(from_sympy(sympy.Pow(factor.base, -factor.exp)))
        else:
            above.append(from_sympy(factor))
    upper, lower = (part[0] if len(part) == 1 else Product(part or [Number(1)]) for part in (above, below))
    return signed(bool(number < 0), tree.Quotient(upper, lower) if below else upper)


def _special(node: Any) -> Node:
    if isinstance(node, sympy.Piecewise):
        return tree.Pieces(
            [(from_sympy(value), None if test == sympy.true else _test(test)) for value, test in node.args]
        )
    if isinstance(node, sympy.Integral | sympy.Sum) and [len(limit) for limit in node.limits] == [3]:
        variable, low, high = node.limits[0]
        kind, letter = type(node).__name__.lower(), variable.name.translate(_GREEK_NAMES)
        return tree.Aggregate(kind, from_sympy(node.function), letter, from_sympy(low), from_sympy(high))
    if isinstance(node, sympy.Integral) and [len(limit) for limit in node.limits] == [1]:
        name = node.variables[0].name
        return tree.Aggregate("integral", from_sympy(node.function), name, from_sympy(-sympy.oo), Name(name))
    if isinstance(node, sympy.Indexed) and len(node.indices) == 1:
        return Reference(node.base.name, 0, from_sympy(node.indices[0]), "[")
    if isinstance(node, sympy.RootSum):
        (variable,) = node.fun.variables
        return tree.Aggregate(
            "roots", from_sympy(node.fun.expr), variable.name, from_sympy(node.poly.as_expr(variable))
        )
    if isinstance(node, AppliedUndef | sympy.Derivative | sympy.Subs):
        return _reference(node)
    return _function(node)


def _function(node: Any) -> Node:
    kind = type(node).__name__
    if kind == "KroneckerDelta":
        return Call("delta", [from_sympy(node.args[1] - node.args[0])])
    if kind == "Heaviside" and node.args[1] not in (1, sympy.S.Half):  # 1/2 is what SymPy gives unasked
        x, edge = map(from_sympy, node.args)
        above, at = (Relation([x, Number(0)], [operator]) for operator in (">", "="))
        return tree.Pieces([(Number(1), above), (edge, at), (Number(0), None)])
    function = kind if kind in ("asin", "acos") else spellings.FUNCTIONS.get(kind.lower())
    if function is None:
        raise EquationError(
            f"SymPy's {kind} cannot be read here. Write the formula with elementary functions."
        )
    arguments = node.args if function in spellings.FUNCTIONS_OF_TWO else node.args[:1]
    order = int(node.args[1]) if kind == "DiracDelta" and len(node.args) > 1 else 0
    return Call(function, [from_sympy(argument) for argument in arguments], order)


def _reference(node: Any) -> Node:
    """The tree of x(t - 1), or of a derivative of x, which SymPy puts in a Subs at another point."""
    places = dict(zip(node.variables, node.point, strict=True)) if isinstance(node, sympy.Subs) else {}
    node = node.expr if places else node
    order, function = (int(node.derivative_count), node.expr) if node.is_Derivative else (0, node)
    if order and not (places or isinstance(function, AppliedUndef)) and (done := node.doit()) != node:
        return from_sympy(done)
    if not isinstance(function, AppliedUndef) or len(function.args) != 1:
        raise EquationError(f"{node} cannot be read. A function here takes one variable, as y(t) does.")
    name = function.name.translate(_GREEK_NAMES)
    return Reference(name, order, from_sympy(function.args[0].xreplace(places)))


def _test(test: Any) -> Relation:
    if isinstance(test, sympy.And | sympy.Or):
        return Relation(
            [_test(part) for part in test.args], [type(test).__name__.lower()] * (len(test.args) - 1)
        )
    if not test.is_Relational:
        raise EquationError("A piece of this expression has a test that cannot be read. Use <, <=, > or >=.")
    return Relation([from_sympy(test.lhs), from_sympy(test.rhs)], [test.rel_op.replace("==", "=")])
