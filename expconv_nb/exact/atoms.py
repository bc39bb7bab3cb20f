"""The kinds of atom that a coefficient can hold. `elementary` builds them in their simplest form."""

from __future__ import annotations

import hashlib
import math
import zlib
from functools import lru_cache
from typing import Any, TypeVar

import sympy
from flint import acb

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import balls, scalars, values
from expconv_nb.exact.balls import Ball, Mp
from expconv_nb.exact.monomials import Atom
from expconv_nb.exact.rationals import Rational
from expconv_nb.exact.scalars import Scalar, spell, to_sympy
from expconv_nb.exact.values import Valuation

A = TypeVar("A", bound=Atom)

_LONGEST_IN_SYMPY = 40  # atoms, beyond which a constant is held


def new_atom(kind: type[A], key: str, args: tuple[Any, ...], inner: Scalar | None = None) -> A:
    """An atom that inherits its properties from its argument `inner`. `key` starts with its rank."""
    if len(key) > 120:
        key = key[:40] + hashlib.sha1(key.encode()).hexdigest()
    atom = str.__new__(kind, key)
    atom.args = args
    if inner is not None:
        atom.inner = inner
        atom.symbols = scalars.symbols(inner)
        atom.approximate = scalars.is_approximate(inner)
        atom.real = scalars.is_real(inner)
        atom.branched = any(other.branched for other in scalars.atoms(inner))
        atom.size = scalars.size(inner)
    return atom


def _off_the_cut(value: Scalar, at: Valuation) -> Ball:
    """A real number in complex dress would straddle a branch cut at any precision, so it is made real."""
    number = at(value)
    if not number.imag.is_zero() and number.imag.contains(0):
        on_axis = number.rel_accuracy_bits() > 256 + 4 * scalars.size(value)
        return acb(number.real) if on_axis else number
    return number


def _argument(value: Scalar, at: Valuation) -> Ball:
    number = _off_the_cut(value, at)
    if number.abs_lower() > 2**4096:
        raise EquationError("This is too large. The limit is 10^1000 for the argument of a function.")
    return number


class Radical(Atom):
    """A base that appears with exponents between 0 and 1. The radical of -1 gives i."""

    def __new__(cls, base: Scalar, prime: bool = False) -> Radical:
        rank = "0" if prime and base != -1 else "1" if base == -1 else "5"
        atom = new_atom(cls, f"{rank}√{spell(base)}", (base, prime), base)
        atom.radicand = scalars.parts(base)[0]
        atom.independent = prime
        atom.positive = values.definite_sign(base) > 0
        atom.real = atom.real and (atom.positive or values.signs(base) != {-1})
        atom.branched = bool(atom.symbols)
        return atom

    def enclose(self, at: Valuation) -> Ball:
        return _off_the_cut(self.args[0], at)

    def expr(self, exponent: Rational) -> Any:
        return sympy.Pow(to_sympy(self.args[0]), to_sympy(exponent))


class Pi(Atom):
    independent = positive = True

    def __new__(cls) -> Pi:
        return new_atom(cls, "2π", ())

    def enclose(self, at: Valuation) -> Ball:
        return acb.pi()

    def expr(self, exponent: Rational) -> Any:
        return sympy.pi ** to_sympy(exponent)


class Symbol(Atom):
    """A parameter with no value, or a free constant."""

    independent = is_symbol = True

    def __new__(cls, name: str) -> Symbol:
        atom = new_atom(cls, f"3{name}", (name,))
        atom.symbols = frozenset([name])
        return atom

    def enclose(self, at: Valuation) -> Ball:
        return acb(stand_in(self.args[0], at.trial))

    def expr(self, exponent: Rational) -> Any:
        symbol = sympy.Symbol(self.args[0])
        return symbol if exponent == 1 else symbol ** to_sympy(exponent)


@lru_cache(maxsize=4096)
def stand_in(name: str, trial: int) -> float:
    """The value of a symbol in one trial: see `values`. The signed trials reach ever further out."""
    digest = zlib.crc32(hashlib.md5(f"{trial}3{name}".encode(), usedforsecurity=False).digest())
    share = digest / 2**32
    if trial < 0:
        return math.copysign(math.exp((2 * share - 1) * (1 + trial * trial / 100)), digest % 2 - 0.5)
    return math.exp(6 * share - 3) if trial else 0.5 + share


class Exponential(Atom):
    """e^x, so that its rational exponents add. With x = a·log(b), it stands for b^a."""

    def __new__(cls, argument: Scalar) -> Exponential:
        atom = new_atom(cls, f"6e{spell(argument)}", (argument,), argument)
        atom.independent = all(inner.independent for inner in scalars.atoms(argument))
        atom.independent &= not scalars.parts(argument)[1]
        atom.positive = atom.real and not atom.branched
        return atom

    def enclose(self, at: Valuation) -> Ball:
        return self.power(at, 1)

    def power(self, at: Valuation, exponent: Rational) -> Ball:
        """e^(qx), which for a complex x need not be the principal value of (e^x)^q."""
        return (_argument(self.args[0], at) * balls.ball(exponent)).exp()

    def base_and_exponent(self) -> tuple[Scalar | None, Scalar]:
        """(b, a) for b^a, and (None, x) for e^x."""
        for monomial in scalars.parts(self.args[0])[0]:
            for atom, exponent in monomial:
                if isinstance(atom, Call) and atom.args[0] == "log" and exponent == 1:
                    return atom.args[1], scalars.divide(self.args[0], scalars.of(atom))
        return None, self.args[0]

    def expr(self, exponent: Rational) -> Any:
        base, power = self.base_and_exponent()
        return sympy.Pow(sympy.E if base is None else to_sympy(base), to_sympy(power * exponent))


class Call(Atom):
    """A function that FLINT and SymPy both know by `name`, at a constant."""

    def __new__(cls, name: str, argument: Scalar) -> Call:
        atom = new_atom(cls, f"7{name}{spell(argument)}", (name, argument), argument)
        if name in ("cos", "sin"):
            return atom
        atom.branched = bool(atom.symbols)
        if name == "Abs":
            atom.has_kink = atom.real and atom.branched
            atom.real = atom.positive = True
        elif not atom.symbols:
            atom.real = not values.approximate(scalars.of(atom)).imag
        return atom

    def enclose(self, at: Valuation) -> Ball:
        name, argument = self.args
        limits.spend(10 + balls.working_bits() // 16)
        number = _argument(argument, at)
        if name == "Abs":
            return acb(abs(number))
        return (number + 1).gamma() if name == "factorial" else getattr(number, name)()

    def expr(self, exponent: Rational) -> Any:
        name, argument = self.args
        return getattr(sympy, name)(to_sympy(argument)) ** to_sympy(exponent)


class Held(sympy.UnevaluatedExpr):  # type: ignore[misc]
    """A long constant that SymPy takes whole, until `.doit()`.

    Otherwise SymPy would work out the digits of every part of it, many times over, just to sort its terms.
    """

    is_commutative = is_number = True
    atom: Atom | None = None  # the same number, whose digits come quickly; a copy may lack it

    @classmethod
    def of(cls, atom: Atom, formula: Any) -> Held:
        held = cls(formula)
        held.atom = atom
        return held

    def __reduce_ex__(self, _: Any) -> tuple[Any, ...]:
        return (Held, self.args) if self.atom is None else (to_sympy, (scalars.of(self.atom),))

    @property
    def free_symbols(self) -> set[Any]:
        return set()

    def sort_key(self, order: Any = None) -> Any:
        return sympy.Symbol(self.atom or str(self)).sort_key(order)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return self if old.is_Symbol else None

    def _eval_is_real(self) -> bool | None:
        return (self.atom is not None and self.atom.real) or None

    def _eval_evalf(self, prec: int) -> Any:
        if self.atom is None:
            return self.args[0].evalf(prec // 3 + 2)
        value = values.approximate(scalars.of(self.atom), prec)
        real, imaginary = (sympy.Float(x, precision=prec) if x else 0 for x in (value.real, value.imag))
        return real + sympy.I * imaginary

    def _sympystr(self, _: Any) -> str:
        return f"({_unsorted(sympy.sstr, self)})"

    def _sympyrepr(self, _: Any) -> str:
        return f"UnevaluatedExpr({_unsorted(sympy.srepr, self)})"

    def _latex(self, _: Any) -> str:
        return rf"\left({_unsorted(sympy.latex, self)}\right)"


@lru_cache(maxsize=128)
def _unsorted(printer: Any, held: Held) -> str:
    """The text of a held constant, which may stand many times in one formula."""
    return str(printer(held.args[0], order="none"))


class Lump(Atom):
    """A constant held as one atom so that it does not swell. It is shown as a decimal, but stays exact."""

    length: int  # its atoms, once it is written out

    def __new__(cls, value: Scalar) -> Lump:
        atom = new_atom(cls, f"4={spell(value)}", (value,), value)
        atom.approximate = True
        terms, below = scalars.parts(value)
        inner = [a for monomial in (*terms, *(m for d in below for m, _ in d)) for a, _ in monomial]
        atom.length = sum(a.length if isinstance(a, Lump) else 1 for a in inner)
        return atom

    def enclose(self, at: Valuation) -> Ball:
        return at(self.args[0])

    def expr(self, exponent: Rational) -> Any:
        if "_expr" not in self.__dict__:
            formula = to_sympy(self.args[0])
            self._expr = Held.of(self, formula) if self.length > _LONGEST_IN_SYMPY else formula
        return self._expr ** to_sympy(exponent)


class Foreign(Atom):
    """A constant that only SymPy can express, such as a definite integral. Its digits are taken on trust."""

    def __new__(cls, expression: Any) -> Foreign:
        atom = new_atom(cls, f"8{sympy.srepr(expression)}", (expression,))
        atom.symbols = frozenset(symbol.name for symbol in expression.free_symbols)
        atom.real = not expression.has(sympy.I)
        atom.branched = bool(atom.symbols) and not isinstance(expression, sympy.Integral | sympy.Sum)
        return atom

    def enclose(self, at: Valuation) -> Ball:
        mp, expression = balls.context(balls.working_bits()), self.args[0]
        value = self.evaluate({s: stand_in(s.name, at.trial) for s in expression.free_symbols}, mp)
        return balls.ball(value, 16 * mp.eps * abs(value))

    def evaluate(self, symbols: dict[Any, float], mp: Any) -> Mp:
        """In the mpmath context `mp`."""
        known = {symbol: sympy.Float(value, mp.dps) for symbol, value in symbols.items()}
        return from_sympy_number(self.args[0].xreplace(known), mp)

    def expr(self, exponent: Rational) -> Any:
        return self.args[0] ** to_sympy(exponent)


def from_sympy_number(expression: Any, mp: Any) -> Mp:
    """A constant SymPy expression, in the mpmath context `mp`."""
    real, imaginary = expression.evalf(mp.dps + 5).as_real_imag()
    if not (real.is_finite and real.is_Number and imaginary.is_finite and imaginary.is_Number):
        raise EquationError("The input has no finite value at a point where one is needed.")
    real, imaginary = (mp.mpf(sympy.Float(part, mp.dps + 5)) for part in (real, imaginary))
    return mp.mpc(real, imaginary) if imaginary else real
