"""All the roots of a square-free polynomial, to any precision, by Aberth's iteration.

The arithmetic is `decimal`'s, which is many times quicker than mpmath's at these lengths.
"""

from __future__ import annotations

import decimal
from decimal import Decimal
from typing import Any

import mpmath
import numpy as np

from expconv_nb.errors import EquationError
from expconv_nb.exact import scalars
from expconv_nb.exact.monomials import Mp
from expconv_nb.exact.polynomials import Poly

Array = Any  # a NumPy array of Decimals
_SWEEPS = 1500
_FARTHEST = 120  # the decimal exponent of the most that one root may exceed another


def _decimals(numbers: Any) -> Array:
    return np.array([Decimal(number) for number in numbers], dtype=object)


def _to_decimal(number: Mp, shift: int) -> Decimal:
    negative, mantissa, exponent, _ = number._mpf_
    return Decimal(-int(mantissa) if negative else int(mantissa)) * Decimal(2) ** int(exponent + shift)


def _to_mp(number: Decimal, shift: int) -> Mp:
    top, bottom = number.as_integer_ratio()
    return mpmath.ldexp(mpmath.mpf(top) / bottom, shift)


def _horner(coefficients: list[tuple[Decimal, Decimal]], x: Array, y: Array, modulus: Array) -> Any:
    """At each x + iy: the value, the slope, and the sum of the sizes of the terms."""
    a = b = c = d = bound = x * 0
    for real, imaginary in coefficients:
        c, d = c * x - d * y + a, c * y + d * x + b
        a, b = a * x - b * y + real, a * y + b * x + imaginary
        bound = bound * modulus + (abs(real) + abs(imaginary))
    return (a, b), (c, d), bound


def _context(digits: int) -> Any:
    return decimal.localcontext(decimal.Context(digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX))


class Isolator:
    """The roots of one monic polynomial with no zero root. Each keeps its index as it is refined.

    The order is by falling real part, then by falling imaginary part.
    """

    def __init__(self, poly: Poly) -> None:
        self._poly = poly
        self._known: dict[int, list[Mp]] = {}
        self._residues: dict[tuple[Poly, int], list[tuple[Mp, Mp]]] = {}
        # The unknown is scaled by 2^shift, so that floats can hold the roots.
        self._shift = int(mpmath.mag(scalars.approximate(poly[0]))) // (len(poly) - 1)
        guesses = self._guesses()
        self._re, self._im = _decimals(guesses.real), _decimals(guesses.imag)
        self.digits = self._guard = 0
        self._refine(30)
        while (gaps := self._gaps()).min() < 10.0 ** (10 - self.digits):
            self._refine(2 * self.digits)
        z = self._floats()
        self.real = [scalars.is_real(*poly) and bool(b) for b in abs(z.imag) < gaps * abs(z) / 4]
        order = sorted(
            range(len(z)), key=lambda i: (-float(f"{z[i].real + abs(z[i]) * 1e-18:.12e}"), -z[i].imag)
        )
        self._re, self._im, self.real = self._re[order], self._im[order], [self.real[i] for i in order]

    def roots(self) -> list[Mp]:
        """Each to mpmath's working precision, relative to its modulus."""
        bits = 128 * (mpmath.mp.prec // 128 + 1)
        if bits not in self._known:
            if self.digits < bits * 0.302:
                self._refine(int(bits * 0.302) + 2)
            shift = self._shift
            with mpmath.workprec(bits):
                self._known[bits] = [
                    _to_mp(x, shift) if real else mpmath.mpc(_to_mp(x, shift), _to_mp(y, shift))
                    for x, y, real in zip(self._re, self._im, self.real, strict=True)
                ]
        return self._known[bits]

    def residues(self, weight: Poly) -> list[tuple[Mp, Mp]]:
        """weight(r)/f'(r) at each root, beside a size that bounds its error at the working precision."""
        bits = 128 * (mpmath.mp.prec // 128 + 1)
        if (weight, bits) not in self._residues:
            digits = int(bits * 0.302) + self._guard + 5
            if self.digits < digits:
                self._refine(digits)
            with _context(digits + 5), mpmath.workdps(digits + 5):
                modulus = _decimals(abs(self._floats()))
                lift = len(self._poly) - 1 - len(weight)  # the scaling leaves this power of 2^shift
                (a, b), _, bound = _horner(self._scaled(weight), self._re, self._im, modulus)
                _, (c, d), _ = _horner(self._scaled(self._poly), self._re, self._im, modulus)
                norm = c * c + d * d
                columns = (a * c + b * d) / norm, (b * c - a * d) / norm, bound * (abs(c) + abs(d)) / norm
                rows = zip(
                    *([_to_mp(x, -lift * self._shift) for x in column] for column in columns), strict=True
                )
                self._residues[weight, bits] = [
                    (x if real and scalars.is_real(*weight) else mpmath.mpc(x, y), size)
                    for (x, y, size), real in zip(rows, self.real, strict=True)
                ]
        return self._residues[weight, bits]

    def _scaled(self, p: Poly) -> list[tuple[Decimal, Decimal]]:
        """The coefficients of p in the scaled unknown, leading term first."""
        values = (mpmath.mpc(scalars.approximate(c)) for c in reversed(p))
        shifted = ((c, -self._shift * k) for k, c in enumerate(values))
        return [(_to_decimal(c.real, shift), _to_decimal(c.imag, shift)) for c, shift in shifted]

    def _guesses(self) -> Any:
        with _context(20):
            coefficients = np.array([complex(*c) for c in self._scaled(self._poly)])
        if any(abs(c) > 10.0 ** min(300, _FARTHEST * k) for k, c in enumerate(coefficients) if k):
            raise EquationError("The roots differ too much in size. The limit is a ratio of about 10^120.")
        z = np.roots(coefficients if coefficients.imag.any() else coefficients.real).astype(complex)
        z[z == 0] = 1e-20
        # Nudged, since equal or symmetric guesses would stay so for ever.
        return z * (1 + 1e-13 * (1 + np.arange(len(z))) ** 0.5 * np.exp(2.4j * np.arange(1, len(z) + 1)))

    def _floats(self) -> Any:
        return self._re.astype(float) + 1j * self._im.astype(float)

    def _differences(self) -> Any:
        z = self._floats()
        differences = z[:, None] - z
        np.fill_diagonal(differences, np.inf)
        for i, j in np.argwhere(abs(differences) < 1e-6 * abs(z)):
            differences[i, j] = complex(self._re[i] - self._re[j], self._im[i] - self._im[j]) or 1e-300
        return differences

    def _gaps(self) -> Any:
        """Each root's distance from the next, relative to its modulus."""
        with _context(30):
            return abs(self._differences()).min(axis=1) / abs(self._floats())

    def _refine(self, digits: int) -> None:
        working, moving = 0, np.arange(len(self._re))
        coefficients: list[tuple[Decimal, Decimal]] = []
        for _ in range(_SWEEPS):
            needed = digits + self._guard + 10
            with _context(working if working >= needed else needed + 10) as context:
                if working < needed:
                    working = context.prec
                    with mpmath.workdps(working):
                        coefficients = self._scaled(self._poly)
                steps = self._sweep(coefficients, moving)
            if working >= digits + self._guard + 5:
                moving = moving[steps > -digits]
            if not len(moving):
                self.digits = digits
                return
        raise EquationError("The characteristic roots lie too close together to tell apart.")

    def _sweep(self, coefficients: list[tuple[Decimal, Decimal]], moving: Any) -> Any:
        """Move these roots one step, and return the decimal exponents of the relative steps."""
        x, y = self._re[moving], self._im[moving]
        modulus = _decimals(abs(self._floats()[moving]))
        (a, b), (c, d), bound = _horner(coefficients, x, y, modulus)
        losses = bound / (modulus * (abs(c) + abs(d)) + bound * Decimal(10) ** -decimal.getcontext().prec)
        self._guard = max(self._guard, *(loss.adjusted() for loss in losses))
        repulsion = (1 / self._differences()[moving]).sum(axis=1)
        u, v = _decimals(repulsion.real), _decimals(repulsion.imag)
        c, d = c - (a * u - b * v), d - (a * v + b * u)
        norm = c * c + d * d
        norm[norm == 0] = Decimal(1)
        dx, dy = (a * c + b * d) / norm, (b * c - a * d) / norm
        self._re[moving], self._im[moving] = x - dx, y - dy
        return np.array([step.adjusted() if step else -np.inf for step in (abs(dx) + abs(dy)) / modulus])
