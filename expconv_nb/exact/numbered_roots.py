"""The roots of a polynomial above degree two, which go by their numbers and not by formulas.

FLINT encloses each in a ball that is certain to hold it and no other. The order is by falling real part,
then by falling imaginary part.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import sympy
from flint import acb, acb_poly, fmpq_poly

from expconv_nb.errors import EquationError
from expconv_nb.exact import balls, elementary, scalars, values
from expconv_nb.exact import polynomials as poly
from expconv_nb.exact.atoms import new_atom
from expconv_nb.exact.balls import Ball
from expconv_nb.exact.monomials import Atom
from expconv_nb.exact.polynomials import Poly
from expconv_nb.exact.rationals import Rational
from expconv_nb.exact.scalars import Scalar, to_sympy
from expconv_nb.exact.values import Valuation

_FIRST_BITS = 128
_MOST_BITS = 40_000
_FARTHEST = 400  # the bits by which one root may exceed another


class _Enclosed:
    """A polynomial that takes balls, at whatever the working precision is."""

    def __init__(self, p: Poly) -> None:
        self._poly = p
        self._known: dict[int, tuple[Any, Any]] = {}
        self.residues: dict[tuple[int, int, str], Ball] = {}  # which the parts of one residue share
        self.name = hashlib.sha1(" ".join(map(scalars.spell, p)).encode()).hexdigest()[:20]
        self.size = max(map(scalars.size, p), default=0)

    def with_derivative(self) -> tuple[Any, Any]:
        if (bits := balls.working_bits()) not in self._known:
            f = acb_poly([values.enclose(c) for c in self._poly])
            self._known[bits] = f, f.derivative()
        return self._known[bits]

    def __call__(self, z: Ball) -> Ball:
        return self.with_derivative()[0](z)

    def slope(self, z: Ball) -> Ball:
        return self.with_derivative()[1](z)


_enclosed = lru_cache(maxsize=64)(_Enclosed)


class NumberedRoots:
    """Of a monic, square-free polynomial with no symbol and no zero root. `numbered_roots` shares them."""

    def __init__(self, p: Poly) -> None:
        self.poly = p
        self.f = _enclosed(p)
        with balls.precision(_FIRST_BITS):
            sizes = [balls.magnitude_bits(acb(values.approximate(c))) if c else None for c in p[::-1]]
            scale = (sizes[-1] or 0) // (len(p) - 1)  # of a typical root
            if any(s and s - k * scale > min(1000, _FARTHEST * k) for k, s in enumerate(sizes) if k):
                raise EquationError(
                    "The roots differ too much in size. The limit is a ratio of about 10^120."
                )
            self._balls = _isolate(p, _FIRST_BITS)
            self._balls.sort(key=lambda root: _place(root, scale))
            # 1 above the real axis, -1 below it, and 0 on it. Only a real polynomial has conjugate pairs.
            self.sides = [int(z.imag > 0) - int(z.imag < 0) for z in self._balls]
        self.paired = scalars.is_real(*p)

    def enclosures(self) -> list[Ball]:
        """Each root to the working precision. Inside `precision`, as is `root`."""
        return [self.root(index) for index in range(len(self._balls))]

    def root(self, index: int) -> Ball:
        wanted = balls.working_bits()
        while (known := _accuracy([z := self._balls[index]])) < wanted:
            with balls.precision(128 * (min(3 * known, wanted + known) // 128 + 1)):
                better = z.mid() - self.f(z.mid()) / self.f.slope(z)  # Newton's step, which keeps the root
                if _accuracy([better]) >= min(wanted, 1.25 * known):
                    self._balls[index] = better
                else:
                    self._balls = _matched(self._balls, _isolate(self.poly, 4 * known))
        return z

    def residue(self, index: int, weight: _Enclosed) -> Ball:
        """weight(r)/f'(r)."""
        key = index, balls.working_bits(), self.f.name
        if key not in weight.residues:
            z = self.root(index)
            weight.residues[key] = weight(z) / self.f.slope(z)
        return weight.residues[key]

    def part(self, index: int, part: str, weight: Poly | None = None) -> Scalar:
        """A part (re, im, abs, arg or whole) of one root r, or of weight(r)/f'(r)."""
        atom = RootPart(self.poly, index, part, weight)
        if atom.equals(0):
            return 0
        return 1 if part == "abs" and atom.equals(1) else scalars.of(atom)

    def count_fixed(self, mirror: Callable[[Ball], Ball]) -> int:
        """How many roots are their own images, under a `mirror` that takes each root to a root."""
        bits = _FIRST_BITS
        while True:
            with balls.precision(bits):
                if (fixed := _fixed(self.enclosures(), mirror)) is not None:
                    return sum(fixed)
            bits *= 2


numbered_roots = lru_cache(maxsize=32)(NumberedRoots)


def _accuracy(roots: list[Ball]) -> int:
    return min(_MOST_BITS * 8, *(int(z.rel_accuracy_bits()) for z in roots))


def _place(root: Ball, scale: int) -> tuple[float, float, Ball]:
    """Real parts that agree to 13 digits count as equal. On the imaginary axis, the largest root is first."""
    z = complex(root * acb(2) ** -scale)
    return -float(f"{z.real + abs(z) * 1e-18:.12e}"), -z.imag, (-root.real).mid()


def _matched(old: list[Ball], new: list[Ball]) -> list[Ball]:
    """The new balls, in the order of the old."""
    return [min(filter(z.overlaps, new), key=lambda other: abs(other - z.mid()).mid()) for z in old]


def _fixed(roots: list[Ball], mirror: Callable[[Ball], Ball]) -> list[bool] | None:
    """Whether each root is its own image; None where the balls are too wide to tell."""
    images = [mirror(z) for z in roots]
    fixed = [z.overlaps(image) for z, image in zip(roots, images, strict=True)]
    sure = all(sum(map(image.overlaps, roots)) == 1 for image, own in zip(images, fixed, strict=True) if own)
    return fixed if sure else None


def _isolate(p: Poly, bits: int) -> list[Ball]:
    """In any order. The real roots of a real polynomial have no imaginary part at all."""
    working = bits
    while working < max(_MOST_BITS, 4 * bits):
        with balls.precision(working + 16):
            roots = _rational_roots(p) if scalars.is_rational(p) else _other_roots(p, bits)
            if roots and _accuracy(roots) >= bits:
                return roots
        working *= 2
    raise EquationError("The characteristic roots lie too close together to tell apart.")


def _rational_roots(p: Poly) -> list[Ball]:
    """Roots that crowd around their mean are found far sooner when measured from it."""
    plain = poly.to_flint(p)
    mean = -plain[len(p) - 2] / (len(p) - 1)
    centered = plain(fmpq_poly([mean, 1]))
    if sum(map(abs, centered.coeffs())) * 2**16 < sum(map(abs, plain.coeffs())):
        return [root + mean for root, _ in centered.complex_roots()]
    return [root for root, _ in plain.complex_roots()]


def _other_roots(p: Poly, bits: int) -> list[Ball] | None:
    f = _enclosed(p).with_derivative()[0]
    tolerance = 1 / (acb_poly(f.coeffs()[::-1]).root_bound() * 2 ** (bits + 8))
    try:
        roots: list[Ball] = f.roots(tolerance, balls.working_bits())
    except ValueError:  # the precision is too low
        return None
    if not scalars.is_real(*p):
        return roots
    real = _fixed(roots, acb.conjugate)
    return real and [acb(z.real) if on_axis else z for z, on_axis in zip(roots, real, strict=True)]


_PARTS: dict[str, tuple[Callable[[Ball], Ball], Any]] = {
    "whole": (lambda z: z, None),
    "re": (lambda z: z.real, sympy.re),
    "im": (lambda z: z.imag, sympy.im),
    "abs": (abs, sympy.Abs),
    "arg": (acb.arg, sympy.arg),
}


class RootPart(Atom):
    """See `NumberedRoots.part`."""

    approximate = True
    roots: NumberedRoots
    top: _Enclosed

    def __new__(cls, p: Poly, index: int, part: str, weight: Poly | None) -> RootPart:
        roots, top = numbered_roots(p), _enclosed(weight or ())
        atom = new_atom(cls, f"4{roots.f.name}:{index}:{part}:{top.name}", (p, index, part, weight))
        atom.roots, atom.top = roots, top
        atom.real = part != "whole" or (atom.roots.paired and not atom.roots.sides[index])
        atom.size = max(roots.f.size, top.size)
        return atom

    def _whole(self) -> Ball:
        _, index, _, weight = self.args
        return self.roots.root(index) if weight is None else self.roots.residue(index, self.top)

    def enclose(self, at: Valuation) -> Ball:
        return acb(_PARTS[self.args[2]][0](self._whole()))

    def equals(self, number: int) -> bool:
        def gap() -> tuple[Ball, Ball]:
            whole = self._whole()
            return acb(_PARTS[self.args[2]][0](whole)) - number, whole.abs_lower()

        return bool(balls.refine(gap, 1, lambda: self.size + self.roots.f.size).is_zero())

    def expr(self, exponent: Rational) -> Any:
        return self._formula ** to_sympy(exponent)

    @cached_property
    def _formula(self) -> Any:
        p, index, part, weight = self.args
        value = PolynomialRoot(index, *map(to_sympy, p))
        if weight is not None:
            value = poly.to_sympy(weight, value) / poly.to_sympy(poly.taylor(p, 1), value)
        return value if part == "whole" else _PARTS[part][1](value, evaluate=False)


class PolynomialRoot(sympy.Function):  # type: ignore[misc]
    """PolynomialRoot(i, c0, c1, …, 1) is the root number i of c0 + c1 x + …, by falling real part.

    Unlike CRootOf it takes any coefficients, and evaluates quickly.
    """

    is_commutative = True

    def _eval_evalf(self, prec: int) -> Any:
        """SymPy's documented hook for the digits of a new function."""
        return None if self.free_symbols else _digits(self, prec)


@lru_cache(maxsize=1024)
def _digits(root: Any, prec: int) -> Any:
    """A `PolynomialRoot` as a float. To print one formula, SymPy may ask for it thousands of times."""
    index, *coefficients = root.args
    p = tuple(elementary.from_sympy(sympy.nsimplify(c, rational=True)) for c in coefficients)
    value = values.approximate(scalars.of(RootPart(p, int(index), "whole", None)), prec)
    real, imaginary = (sympy.Float(x, precision=prec) if x else 0 for x in (value.real, value.imag))
    return real + sympy.I * imaginary


def sympy_roots(p: Poly) -> list[Any]:
    """Every root of a factor above degree two."""
    degree = len(p) - 1
    if scalars.is_rational(p) and degree <= 5:  # irreducible, and quick enough for CRootOf
        whole = sympy.Poly(poly.integers(p)[::-1], sympy.Symbol("x"))
        return [sympy.CRootOf(whole, index) for index in range(degree)]
    return [PolynomialRoot(index, *map(to_sympy, p)) for index in range(degree)]
