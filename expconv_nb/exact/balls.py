"""Numbers that carry their own error, and precision that belongs to no one else.

A `Ball` is FLINT's: a complex midpoint, and a radius within which the true value is certain to lie.
An `Mp` is a plain number of many digits, for work that has no use for a radius.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint
import mpmath

from expconv_nb.errors import EquationError

Ball = Any  # a flint.acb, or for a size a flint.arb
Mp = Any  # an mpmath number, real or complex, from one of our own contexts

_LOCK = threading.RLock()
_MOST_BITS = 200_000


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """The only place for arithmetic on balls. FLINT has one precision for all threads, so they take turns.

    Read no shared `cached_property` inside: before Python 3.12 it has a lock too, and the two can deadlock.
    """
    with _LOCK:
        before = flint.ctx.prec
        try:
            flint.ctx.prec = bits
            yield
        finally:
            flint.ctx.prec = before


def working_bits() -> int:
    """Inside `precision`."""
    return int(flint.ctx.prec)


def context(bits: int) -> Any:
    """mpmath's functions at this precision, for this thread alone. Their results keep that precision."""
    return _context(bits, threading.get_ident())


@lru_cache(maxsize=64)
def _context(bits: int, thread: int) -> Any:
    own = mpmath.MPContext()
    own.prec = bits
    return own


def ball(number: Any, error: Mp = 0) -> Ball:
    """Around a rational, a float or an `Mp`. Inside `precision`."""
    if type(number) is not int and isinstance(number, Fraction):
        number = flint.fmpq(number.numerator, number.denominator)
    if not error:
        return flint.acb(number)
    blur = flint.arb(0, error)
    return flint.acb(number) + flint.acb(blur, blur if number.imag else 0)


def midpoint(value: Ball, bits: int) -> Mp:
    """A part that cannot be told from zero is zero, so a real value comes out real."""
    mp = context(bits)
    real, imaginary = (
        mp.zero if part.contains(0) else mp.mpf(tuple(map(int, part.mid().man_exp())))
        for part in (value.real, value.imag)
    )
    return mp.mpc(real, imaginary) if imaginary else real


def magnitude_bits(value: Ball) -> int:
    """A power of two that a finite ball does not exceed."""
    mantissa, exponent = value.abs_upper().man_exp()
    return int(exponent + mantissa.bit_length())


def refine(compute: Callable[[], tuple[Ball, Ball]], bits: int, patience: Callable[[], int]) -> Ball:
    """Raise the precision until a value is known to `bits` bits, or is taken to be zero.

    `compute` gives the value, and a size that its largest part surely has. No ball can prove a zero: the
    value is taken for one where its parts cancel to 256 + `patience()` bits.
    """
    working = 128 * ((bits + 24) // 128 + 1)
    while working < _MOST_BITS:
        with precision(working):
            value, scale = compute()
            if value.rel_accuracy_bits() >= bits:
                return value
            more = working
            if working >= 256 and value.contains(0):
                needed = 256 + patience()
                exhausted = working > 4096 + 4 * needed  # as where the parts are zero themselves
                if value.rad() * 2**needed < (1 if exhausted and not scale > 0 else scale):
                    return flint.acb(0)
                if exhausted and not value.is_finite():
                    break
                if scale > 0 and value.is_finite():  # go straight to the precision that settles a zero
                    lacking = needed + magnitude_bits(value.rad() / scale) + 32
                    more = min(256 * (lacking // 256 + 1), 3 * working)
        working += more
    raise EquationError("This has no finite value at a point where one is needed.")
