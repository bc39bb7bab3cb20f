"""The kinds of atom that a coefficient can hold. `elementary` builds them in their simplest form."""

from __future__ import annotations

import hashlib
import math
import zlib
from typing import Any, TypeVar

import mpmath
import sympy

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import scalars
from expconv_nb.exact.monomials import Atom, Mp, Rational
from expconv_nb.exact.scalars import Scalar, approximate, spell, to_sympy

A = TypeVar("A", bound=Atom)


def new_atom(kind: type[A], key: str, args: tuple[Any, ...], *inner: Scalar) -> A:
    """An atom that inherits its properties from the scalars `inner`. `key` starts with its rank."""
    if len(key) > 120:
        key = key[:40] + hashlib.sha1(key.encode()).hexdigest()
    atom = str.__new__(kind, key)
    atom.args = args
    if inner:
        atom.symbols = scalars.symbols(*inner)
        atom.approximate = scalars.is_approximate(*inner)
        atom.real = scalars.is_real(*inner)
        atom.size = max(map(scalars.size, inner))
    return atom


def _argument(value: Scalar, trial: int) -> Mp:
    """`value` to the working precision after the point, which exp and cos need."""
    rough = mpmath.mag(approximate(value, trial))
    if rough > 4096:
        raise EquationError("This is too large. The limit is 10^1000 for the argument of a function.")
    with mpmath.extraprec(max(0, rough) + 8):
        return approximate(value, trial)


class Radical(Atom):
    """A base that appears with exponents between 0 and 1. The radical of -1 gives i."""

    def __new__(cls, base: Scalar, prime: bool = False) -> Radical:
        rank = "0" if prime and base != -1 else "1" if base == -1 else "5"
        atom = new_atom(cls, f"{rank}√{spell(base)}", (base, prime), base)
        atom.radicand = scalars.parts(base)[0]
        atom.independent = prime
        atom.real = atom.real and base != -1
        return atom

    def compute(self, trial: int) -> Mp:
        return approximate(self.args[0], trial)

    def expr(self, exponent: Rational) -> Any:
        return sympy.Pow(to_sympy(self.args[0]), to_sympy(exponent))


class Pi(Atom):
    independent = True

    def __new__(cls) -> Pi:
        return new_atom(cls, "2π", ())

    def compute(self, trial: int) -> Mp:
        return +mpmath.pi

    def expr(self, exponent: Rational) -> Any:
        return sympy.pi ** to_sympy(exponent)


class Symbol(Atom):
    """A parameter with no value, or a free constant."""

    independent = True

    def __new__(cls, name: str) -> Symbol:
        atom = new_atom(cls, f"3{name}", (name,))
        atom.symbols = frozenset([name])
        return atom

    def compute(self, trial: int) -> Mp:
        digest = hashlib.md5(f"{trial}{self}".encode(), usedforsecurity=False).digest()
        share = zlib.crc32(digest) / 2**32
        return mpmath.mpf(math.exp(6 * share - 3) if trial else 0.5 + share)

    def expr(self, exponent: Rational) -> Any:
        return sympy.Symbol(self.args[0]) ** to_sympy(exponent)


class Exponential(Atom):
    """e^x, so that its rational exponents add. With x = a·log(b), it stands for b^a."""

    def __new__(cls, argument: Scalar) -> Exponential:
        atom = new_atom(cls, f"6e{spell(argument)}", (argument,), argument)
        atom.independent = all(inner.independent for inner in scalars.atoms(argument))
        atom.independent &= not scalars.parts(argument)[1]
        return atom

    def compute(self, trial: int) -> Mp:
        return mpmath.exp(_argument(self.args[0], trial))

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
    """A function that mpmath and SymPy both know by `name`, at a constant."""

    def __new__(cls, name: str, argument: Scalar) -> Call:
        atom = new_atom(cls, f"7{name}{spell(argument)}", (name, argument), argument)
        if name not in ("cos", "sin") and not atom.symbols:
            value = atom.compute(0)
            if not mpmath.isfinite(value):
                raise EquationError(f"{name} has no finite value here.")
            atom.real = not value.imag
        return atom

    def compute(self, trial: int) -> Mp:
        name, argument = self.args
        limits.spend(10 + mpmath.mp.prec // 16)
        with mpmath.extraprec(2 * self.size + 32):
            return (abs if name == "Abs" else getattr(mpmath, name))(_argument(argument, trial))

    def expr(self, exponent: Rational) -> Any:
        name, argument = self.args
        return getattr(sympy, name)(to_sympy(argument)) ** to_sympy(exponent)


class Lump(Atom):
    """A constant that is shown as a decimal anyway, held as one atom so that it does not swell."""

    def __new__(cls, value: Scalar) -> Lump:
        return new_atom(cls, f"4={spell(value)}", (value,), value)

    def compute(self, trial: int) -> Mp:
        return approximate(self.args[0], trial)

    def expr(self, exponent: Rational) -> Any:
        if "_expr" not in self.__dict__:
            self._expr = to_sympy(self.args[0])
        return self._expr ** to_sympy(exponent)


class Foreign(Atom):
    """A constant that only SymPy can express, such as a definite integral."""

    def __new__(cls, expression: Any) -> Foreign:
        atom = new_atom(cls, f"8{sympy.srepr(expression)}", (expression,))
        atom.symbols = frozenset(symbol.name for symbol in expression.free_symbols)
        atom.real = not expression.has(sympy.I)
        return atom

    def compute(self, trial: int) -> Mp:
        expression = self.args[0]
        digits = mpmath.mp.dps
        values = {s: sympy.Float(Symbol(s.name).compute(trial), digits) for s in expression.free_symbols}
        real, imaginary = expression.xreplace(values).evalf(digits).as_real_imag()
        if not (real.is_finite and real.is_Number and imaginary.is_finite and imaginary.is_Number):
            raise EquationError("The input has no finite value at a point where the conditions need one.")
        value = mpmath.mpc(real._to_mpmath(mpmath.mp.prec), imaginary._to_mpmath(mpmath.mp.prec))
        return value if imaginary else value.real

    def expr(self, exponent: Rational) -> Any:
        return self.args[0] ** to_sympy(exponent)
