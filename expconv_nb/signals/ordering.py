"""Which of two instants comes first, when either may be a symbol."""

from __future__ import annotations

from collections.abc import Iterable

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar


class Ordering:
    """The order of one problem's instants, with what had to be assumed of it."""

    def __init__(self, assumed: tuple[tuple[Scalar, Scalar], ...] = ()) -> None:
        self.assumed = list(assumed)  # pairs (a, b) with a < b
        self._sealed = False

    def seal(self) -> None:
        """Assume no more. A result that is read then stays as it is."""
        self._sealed = True

    def compare(self, a: Scalar, b: Scalar) -> int:
        """-1, 0 or 1 as a is before, at or after b. Where nothing decides it, a is taken to be before."""
        gap = a - b
        if not exact.is_real(gap):
            raise EquationError("An instant of time must be a real number.")
        if not exact.symbols(gap):
            return exact.sign(gap)
        if self._precedes(a, b, set()):
            return -1
        if self._precedes(b, a, set()):
            return 1
        later = exact.signs(gap) == {1}
        if not self._sealed:
            self.assumed.append((b, a) if later else (a, b))
        return 1 if later else -1

    def earliest(self, instants: Iterable[Scalar]) -> Scalar:
        """The first of these instants. Where symbols leave it open, a number is taken to come first."""
        first, *others = sorted(instants, key=lambda instant: bool(exact.symbols(instant)))
        for instant in others:
            first = instant if self.compare(first, instant) > 0 else first
        return first

    def _precedes(self, a: Scalar, b: Scalar, seen: set[int]) -> bool:
        """Whether a ≤ b follows from a chain of what is assumed."""
        if _at_most(a, b):
            return True
        for index, (low, high) in enumerate(self.assumed):
            if index not in seen and _at_most(a, low):
                seen.add(index)
                if self._precedes(high, b, seen):
                    return True
        return False


def _at_most(a: Scalar, b: Scalar) -> bool:
    gap = b - a
    return not exact.symbols(gap) and exact.sign(gap) >= 0
