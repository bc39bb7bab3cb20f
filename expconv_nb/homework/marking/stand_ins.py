"""The values of exact numbers while some of the symbols and decimals in them are moved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from expconv_nb import exact
from expconv_nb.exact import Mp, Scalar, balls, forms
from expconv_nb.exact.forms import Atom
from expconv_nb.homework.marking import weights
from expconv_nb.homework.marking.weights import Weights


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
