"""The distance and the angle of a point whose coordinates are long constants.

Multiplied out, x² + y² swells; and SymPy works out the digits of every part of it, many times over, to build
or to print its square root. So each is held whole, here and in SymPy, and is shown as a decimal.
"""

from __future__ import annotations

from typing import Any

import sympy

from expconv_nb import exact
from expconv_nb.exact import Rational, Scalar, forms
from expconv_nb.exact.balls import Ball


class Polar(forms.Atom):
    """The "distance" or the "angle" of the point (x, y)."""

    approximate = True

    def __new__(cls, part: str, x: Scalar, y: Scalar) -> Polar:
        atom = forms.new_atom(cls, f"4{part}{forms.spell(x)},{forms.spell(y)}", (part, x, y))
        atom.size = max(exact.size(x), exact.size(y))
        return atom

    def enclose(self, at: forms.Valuation) -> Ball:
        part, x, y = self.args
        point = at(x) + at(exact.UNIT) * at(y)
        return (at(x) ** 2 + at(y) ** 2).sqrt() if part == "distance" else at(1) * point.arg()

    def expr(self, exponent: Rational) -> Any:
        x, y = (exact.to_sympy(value) for value in self.args[1:])
        if self.args[0] == "distance":
            squares = (sympy.Pow(value, 2, evaluate=False) for value in (x, y) if value != 0)
            formula = sympy.sqrt(sympy.Add(*squares, evaluate=False), evaluate=False)
        else:
            formula = sympy.atan2(y, x, evaluate=False)
        return forms.Held.of(self, formula) ** exact.to_sympy(exponent)
