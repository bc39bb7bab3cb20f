"""The values of exact numbers while some of the symbols and decimals in them are moved."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from typing import Any

from expconv_nb import exact
from expconv_nb.exact import Mp, Scalar, balls, forms
from expconv_nb.exact.forms import Atom, Symbol
from expconv_nb.homework.marking import weights
from expconv_nb.homework.marking.weights import Weights

_SCALES = [sign * 10.0**power for power in (0, 1, -1, 2, -2, 4, -4, 8, -8) for sign in (1, -1)]


@dataclass(frozen=True)
class StandIns:
    bits: int
    trial: int  # picks the stand-in values of the symbols
    moved: Mapping[Atom, Mp] = field(default_factory=dict)

    @property
    def mp(self) -> Any:
        """mpmath's functions, at this precision."""
        return balls.context(self.bits)

    def shifted(self, steps: Mapping[Atom, Mp]) -> StandIns:
        moved = {atom: self(forms.of(atom)) + step for atom, step in steps.items()}
        return replace(self, moved={**self.moved, **moved})

    def __call__(self, value: Scalar) -> Mp:
        moves = self.moved and not self.moved.keys().isdisjoint(leaves(value))
        return exact.approximate(value, self.bits, self.trial, self.moved if moves else None)


def across_kinks(start: StandIns, numbers: Iterable[Scalar], positive: Container[str]) -> list[StandIns]:
    """Values from the other side of each kink in these numbers, since |a| is a on one side only."""
    found: list[StandIns] = []
    for inside in dict.fromkeys(kink for number in numbers for kink in _kinks(number)):
        moves = (
            start.shifted({Symbol(name): (scale - 1) * start(exact.symbol(name))})
            for scale in _SCALES
            for name in sorted(exact.symbols(inside))
            if scale > 0 or name not in positive
        )
        found += islice((moved for moved in moves if (moved(inside) * start(inside)).real < 0), 1)
    return found


def _kinks(value: Scalar) -> Iterator[Scalar]:
    """What stands in each absolute value of symbols, or is squared under a root, at any depth."""
    for atom in sorted(forms.atoms(value)):
        if atom.inner is not None and atom.symbols:
            yield from [atom.inner] * atom.has_kink
            yield from _squared(atom.radicand) if atom.radicand else ()
            yield from _kinks(atom.inner)


def _squared(terms: forms.Terms) -> list[Scalar]:
    """The factors of a perfect square."""
    _, monomial, rest = forms.primitive(terms)
    factors = [(forms.build(factor), power) for factor, power in forms.factorize_terms(rest)]
    powers = [*factors, *((forms.of(atom), power) for atom, power in monomial if atom.symbols)]
    return [factor for factor, _ in powers] if all(power % 2 == 0 for _, power in powers) else []


@lru_cache(maxsize=4096)
def leaves(value: Scalar) -> frozenset[Atom]:
    """The atoms in `value`, at any depth, that hold no others."""
    groups = ([atom] if atom.inner is None else leaves(atom.inner) for atom in forms.atoms(value))
    return frozenset(leaf for group in groups for leaf in group)


def by_leaf(whole: Weights) -> dict[Atom, Weights]:
    """For each atom, the parts that change when it is moved."""
    found: dict[Atom, Weights] = {}
    for place, weight in whole.items():
        for number in weights.numbers(place[1], weight):
            for leaf in leaves(number):
                found.setdefault(leaf, {})[place] = weight
    return found
