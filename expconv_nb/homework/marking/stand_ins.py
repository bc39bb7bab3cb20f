"""The values of exact numbers while some of the symbols and decimals in them are moved."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import mpmath

from expconv_nb import exact
from expconv_nb.exact import Atom, Monomial, Mp, Rational, Scalar, to_mp
from expconv_nb.homework.marking import parts
from expconv_nb.homework.marking.parts import Parts


@dataclass(frozen=True)
class Point:
    trial: int  # picks the stand-in values of the symbols
    moved: Mapping[Atom, Mp] = field(default_factory=dict)

    def shifted(self, steps: Mapping[Atom, Mp]) -> Point:
        return Point(self.trial, {**self.moved, **{a: self._atom(a) + step for a, step in steps.items()}})

    def __call__(self, value: Scalar) -> Mp:
        if not self.moved or self.moved.keys().isdisjoint(leaves(value)):
            return exact.approximate(value, self.trial)
        terms, below = exact.parts(value)
        return self._sum(terms.items()) / mpmath.fprod(self._sum(d) ** count for d, count in below.items())

    def _sum(self, terms: Iterable[tuple[Monomial, Rational]]) -> Mp:
        return mpmath.fsum(
            to_mp(c) * mpmath.fprod(self._atom(atom) ** to_mp(e) for atom, e in monomial)
            for monomial, c in terms
        )

    def _atom(self, atom: Atom) -> Mp:
        if atom in self.moved:
            return self.moved[atom]
        if (inner := _argument(atom)) is None:
            return atom.power(1, self.trial)
        if isinstance(atom, exact.Call):
            return (abs if atom.args[0] == "Abs" else getattr(mpmath, atom.args[0]))(self(inner))
        return mpmath.exp(self(inner)) if isinstance(atom, exact.Exponential) else self(inner)


def _argument(atom: Atom) -> Scalar | None:
    if isinstance(atom, exact.Call | exact.Exponential | exact.Radical | exact.Lump):
        return atom.args[isinstance(atom, exact.Call)]  # type: ignore[no-any-return]
    return None


@lru_cache(maxsize=4096)
def leaves(value: Scalar) -> frozenset[Atom]:
    """The atoms in `value`, at any depth, that hold no others."""
    pairs = ((atom, _argument(atom)) for atom in exact.atoms(value))
    return frozenset(leaf for atom, inner in pairs for leaf in ([atom] if inner is None else leaves(inner)))


def by_leaf(whole: Parts) -> dict[Atom, Parts]:
    """For each atom, the parts that change when it is moved."""
    found: dict[Atom, Parts] = {}
    for place, weight in whole.items():
        for number in parts.numbers(place[1], weight):
            for leaf in leaves(number):
                found.setdefault(leaf, {})[place] = weight
    return found
