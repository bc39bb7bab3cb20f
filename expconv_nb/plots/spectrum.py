"""A problem's roots as numbers: where they lie, how often, and in which colour."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method.blocks import Block
from expconv_nb.method.roots import Root, Roots
from expconv_nb.plots.line_styles import LineStyle, mode_line
from expconv_nb.plots.time_range import Rate

LARGEST = 1e300  # which leaves room for an axis's margins. static/ranges.js agrees.
_NOISE = 1e-13  # a float this near the unit circle may be on it


def number(value: Scalar) -> complex:
    """An exact number as a finite float. All come through here, so nothing that follows need check."""
    result = value if isinstance(value, int | Fraction) else exact.approximate(value)
    if abs(result) > LARGEST:
        raise EquationError("There is no plot, since it would need numbers beyond 1e300. Try other units.")
    return complex(result)


def values_of(roots: Roots) -> list[tuple[complex, int]]:
    """Each root as a number, with its multiplicity."""
    return [(number(z), count) for factor, count in roots for root in factor.roots for z in root.values]


def roots_of(blocks: Iterable[Block]) -> Roots:
    """A root that comes twice has its highest multiplicity last."""
    return sorted(((block.factor, len(block.weights)) for block in blocks), key=lambda pair: pair[1])


@dataclass
class Place:
    """One point of the complex plane. The two of a conjugate pair share a slot, and so a colour."""

    root: Root
    value: complex
    slot: int
    own: int = 0  # its multiplicity as a characteristic root
    driven: int = 0  # and as a root of the input


@dataclass
class Spectrum:
    discrete: bool
    places: list[Place] = field(default_factory=list)
    _found: dict[Root, list[Place]] = field(default_factory=dict)
    _next_slot: int = 0

    @classmethod
    def of(cls, discrete: bool, own: Roots, augmented: Iterable[Roots] = (), base: Roots = ()) -> Spectrum:
        """The input's roots are those that an `augmented` system has beyond `base`."""
        spectrum = cls(discrete)
        for place, count in spectrum._counted(own):
            place.own = count
        # Each of a few roots keeps a slot, so the input's colours stay when a pair splits.
        if (order := sum(place.own for place in spectrum.places)) < 4:
            spectrum._next_slot = order
        before = {place.value: count for place, count in spectrum._counted(base)}
        for roots in augmented:
            for place, count in spectrum._counted(roots):
                place.driven = max(place.driven, count - before.get(place.value, 0))
        return spectrum

    def _counted(self, roots: Roots) -> list[tuple[Place, int]]:
        counts = {root: count for factor, count in roots for root in factor.roots}
        return [
            (place, counts[root]) for root in sorted(counts, key=self._decay) for place in self.find(root)
        ]

    def _decay(self, root: Root) -> float:
        """The order of colours: how long a mode lasts, which a slider changes less than how it factors."""
        growth = number(root.growth)
        return -abs(growth) if self.discrete else -growth.real

    def find(self, root: Root) -> list[Place]:
        """The places of `root.values`. One number may come in two exact forms, so they go by value."""
        if root not in self._found:
            values = [number(value) for value in root.values]
            known = [
                next((p for p in self.places if abs(p.value - z) <= 1e-14 * abs(z)), None) for z in values
            ]
            slot = next((place.slot for place in known if place), self._next_slot)
            self._next_slot = max(self._next_slot, slot + 1)
            found = [place or Place(root, value, slot) for place, value in zip(known, values, strict=True)]
            self.places += [new for new, old in zip(found, known, strict=True) if old is None]
            self._found[root] = found
        return self._found[root]

    def line(self, root: Root, power: int) -> LineStyle:
        impulsive = self.discrete and not root.growth  # its modes are single samples, drawn as one curve
        return mode_line(self.find(root)[0].slot, 0 if impulsive else power)

    @property
    def shown(self) -> list[Place]:
        return [place for place in self.places if place.own or place.driven]

    def rates(self, with_input: bool = True) -> list[Rate]:
        counts = ((place.value, place.own + place.driven * with_input) for place in self.places)
        return [Rate.of(value, count, self.discrete) for value, count in counts if count]

    @property
    def typical_rate(self) -> float:
        """The geometric mean of the characteristic roots' sizes."""
        logs = [math.log(abs(place.value)) for place in self.places if place.value for _ in range(place.own)]
        return math.exp(sum(logs) / len(logs)) if logs else 1.0

    @property
    def digits(self) -> int:
        """The digits that tell the roots from each other and from the unit circle, and outlast cancelling."""
        values = {place.value for place in self.shown} | ({1} if self.discrete else set())
        gaps = [abs(a - b) / max(abs(a), abs(b)) for a, b in combinations(values, 2)]
        margins = [abs(abs(value) - 1) for value in values if self.discrete]
        gap = min([1, *gaps, *(margin for margin in margins if margin > _NOISE)])
        return min(14, max(4, 2 + math.ceil(-math.log10(gap))))
