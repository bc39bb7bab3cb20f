"""Round numbers, for the ends of axes and sliders."""

from __future__ import annotations

import math
from collections.abc import Sequence

COARSE = (1, 2, 5)
FINE = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


def _nearby(value: float, mantissas: Sequence[float]) -> list[float]:
    exponent = math.floor(math.log10(value))
    return [float(f"{mantissa}e{exponent + shift}") for shift in (-1, 0, 1) for mantissa in mantissas]


def round_up(value: float, mantissas: Sequence[float] = COARSE) -> float:
    """
    >>> round_up(0.031), round_up(2.0), round_up(260, FINE)
    (0.05, 2.0, 300.0)
    """
    return min(number for number in _nearby(value, mantissas) if number >= value * (1 - 1e-9))


def round_down(value: float) -> float:
    """
    >>> round_down(0.031), round_down(2.0)
    (0.02, 2.0)
    """
    return max(number for number in _nearby(value, COARSE) if number <= value * (1 + 1e-9))
