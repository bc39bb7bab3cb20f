"""How a scalar is built, for the few who must look inside one: the printers, and the list of assumptions.

    scalar   = terms / (divisor^n · …)       `parts` takes it apart, and `build` puts it together
    terms    = {monomial: rational}          `primitive` takes out what they share
    monomial = ((atom, exponent), …)         `of` makes a scalar of one atom

A new kind of atom derives from `Atom`, and is made by `new_atom`.
"""

from expconv_nb.exact.atoms import (
    Call,
    Exponential,
    Foreign,
    Held,
    Pi,
    Radical,
    Symbol,
    from_sympy_number,
    new_atom,
)
from expconv_nb.exact.elementary import IMAGINARY
from expconv_nb.exact.monomials import Atom, Monomial, Terms, factorize_terms, multiply, primitive
from expconv_nb.exact.scalars import atoms, build, of, parts, spell
from expconv_nb.exact.values import Valuation

__all__ = [
    "IMAGINARY",
    "Atom",
    "Call",
    "Exponential",
    "Foreign",
    "Held",
    "Monomial",
    "Pi",
    "Radical",
    "Symbol",
    "Terms",
    "Valuation",
    "atoms",
    "build",
    "factorize_terms",
    "from_sympy_number",
    "multiply",
    "new_atom",
    "of",
    "parts",
    "primitive",
    "spell",
]
