"""The values of exact numbers while some of the symbols and decimals in them are moved."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import mpmath

from expconv_nb.algebra import atoms, scalars
from expconv_nb.algebra.monomials import Atom, Monomial, Mp, Rational, to_mp
from expconv_nb.algebra.scalars import Scalar
from expconv_nb.homework import parts
from expconv_nb.homework.parts import Parts


@dataclass(frozen=True)
class Point:
    trial: int  # picks the stand-in values of the symbols
    moved: Mapping[Atom, Mp] = field(default_factory=dict)

    def shifted(self, steps: Mapping[Atom, Mp]) -> Point:
        return Point(self.trial, {**self.moved, **{a: self._atom(a) + step for a, step in steps.items()}})

    def __call__(self, value: Scalar) -> Mp:
        if not self.moved or self.moved.keys().isdisjoint(leaves(value)):
            return scalars.approximate(value, self.trial)
        terms, below = scalars.parts(value)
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
        if isinstance(atom, atoms.Call):
            return (abs if atom.args[0] == "Abs" else getattr(mpmath, atom.args[0]))(self(inner))
        return mpmath.exp(self(inner)) if isinstance(atom, atoms.Exponential) else self(inner)


def _argument(atom: Atom) -> Scalar | None:
    if isinstance(atom, atoms.Call | atoms.Exponential | atoms.Radical | atoms.Lump):
        return atom.args[isinstance(atom, atoms.Call)]  # type: ignore[no-any-return]
    return None


@lru_cache(maxsize=4096)
def leaves(value: Scalar) -> frozenset[Atom]:
    """The atoms in `value`, at any depth, that hold no others."""
    pairs = ((atom, _argument(atom)) for atom in scalars.atoms(value))
    return frozenset(leaf for atom, inner in pairs for leaf in ([atom] if inner is None else leaves(inner)))


def by_leaf(whole: Parts) -> dict[Atom, Parts]:
    """For each atom, the parts that change when it is moved."""
    found: dict[Atom, Parts] = {}
    for place, weight in whole.items():
        for number in parts.numbers(place[1], weight):
            for leaf in leaves(number):
                found.setdefault(leaf, {})[place] = weight
    return found
