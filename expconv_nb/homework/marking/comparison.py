"""An answer beside the key, with stand-in values for any symbols."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from expconv_nb import exact, limits
from expconv_nb.exact import Mp, Scalar, balls, forms
from expconv_nb.homework.marking import weights
from expconv_nb.homework.marking.coefficient_tables import Grid, Span, Table
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.stand_ins import StandIns, across_kinks
from expconv_nb.homework.marking.weights import Weights

_FEWEST_BITS = 128
_QUICK_BITS = 320
_MOST_BITS = 8000  # enough for the smallest number that can be typed
_MOST_DIGITS = 100
_MOST_TRIALS = 4


@dataclass(frozen=True, eq=False)
class Comparison:
    key: Key
    given: Weights
    wanted: Weights
    stand_ins: StandIns
    tolerance: Mp

    @cached_property
    def grid(self) -> Grid:
        others = [*self.key.constants.values(), self.given]
        return Grid(self.key.style.time.discrete, self.stand_ins, self.tolerance, self.wanted, others)

    @cached_property
    def freedom(self) -> Span:
        """What the key's free constants can add."""
        return Span(map(self.grid.table, self.key.constants.values()), self.tolerance)

    @cached_property
    def error(self) -> Table:
        """What the answer has beyond a solution, which is nothing where it is one.

        Terms of the same form cancel in exact arithmetic. Digits only decide what is left, such as
        5 cos(t - atan(4/3)) against 3 cos(t) + 4 sin(t).
        """
        left = weights.difference(self.given, self.wanted)
        return self.freedom.remainder(self.grid.table(left)) if left else {}

    @cached_property
    def tables(self) -> tuple[Table, Table]:
        """The answer's table, and the key's."""
        return self.grid.table(self.given), self.grid.table(self.wanted)


def comparisons(key: Key, given: Weights, wanted: Weights, bits: int) -> list[Comparison]:
    """A comparison for each set of stand-in values. Numbers that agree to this many bits count as equal."""
    trials = min(1 + len(exact.symbols(*_numbers(given), *_numbers(wanted))), _MOST_TRIALS)
    choices = [StandIns(working_bits(bits), trial) for trial in range(trials)]
    choices += across_kinks(choices[0], _numbers(given), _positive(key, wanted))
    return [Comparison(key, given, wanted, stand_ins, stand_ins.mp.ldexp(1, -bits)) for stand_ins in choices]


def _positive(key: Key, wanted: Weights) -> frozenset[str]:
    """The symbols that the problem may take to be positive: a delay, or the k and m of sqrt(k/m)."""
    branched = (atom for atom in forms.atoms(*_numbers(wanted)) if atom.branched and not atom.has_kink)
    return key.timing.union(*(atom.symbols for atom in branched))


def working_bits(bits: int) -> int:
    """The precision that leaves `bits` after a slope is taken by differences. It is rounded, to be shared."""
    return 64 * (bits // 32 + 3)


def precisions(key: Key, left: Weights) -> list[int]:
    """Enough bits to show most differences quickly; then more than these numbers can agree in by chance."""
    for (_, shape), weight in left.items():
        scale, *rest = (_magnitude(x) for x in weights.numbers(shape, weight))
        limits.check(max(abs(scale) >> 40, *rest) // 3, _MOST_DIGITS, "digits in a rate or an instant")
    needs = (3 * exact.size(number) + _spread(number) for number in _numbers(left))
    bits = min(_FEWEST_BITS + max(needs, default=0), _MOST_BITS)
    quick = _FEWEST_BITS if key.has_integrals else _QUICK_BITS  # the digits of an integral are dear
    return sorted({min(bits, quick), bits})


def _magnitude(value: Scalar) -> int:
    """The size of a number, in bits."""
    return int(balls.context(64).mag(exact.approximate(value) or 1))


def _numbers(whole: Weights) -> Iterator[Scalar]:
    return (number for (_, shape), weight in whole.items() for number in weights.numbers(shape, weight))


def _spread(value: Scalar) -> int:
    """The bits between the largest term of a sum, such as 1 + e^(-1000), and the smallest."""
    terms, below = forms.parts(value)
    sums = (items for items in (list(terms.items()), *below) if len(items) > 1)
    sizes = ([_magnitude(forms.build({m: c})) for m, c in items] for items in sums)
    bits = int(max((max(group) - min(group) for group in sizes), default=0))
    limits.check(bits * 3 // 10, limits.DIGITS + _MOST_DIGITS, "digits between the terms of one coefficient")
    return bits
