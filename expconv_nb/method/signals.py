"""Causal signals as plain data: delayed modes, impulses, and extras that are no sum of modes.

>>> from expconv_nb.method.roots import Factor
>>> from expconv_nb.method.time import DISCRETE
>>> doubling = ModeSum.of(DISCRETE, [Block(Factor(DISCRETE, (-2, 1)), ((1,),))], delay=0)  # 2^k step(k)
>>> [(doubling - doubling.delayed(2)).sample(k) for k in range(-1, 4)]
[0, 1, 2, 3, 6]
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from expconv_nb import exact
from expconv_nb.exact import Scalar
from expconv_nb.method import blocks as block_sums
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde

Impulse = tuple[Scalar, int]  # its instant, and the order of its derivative


class Extra(ABC):
    """A part of a signal that is no sum of modes: `source` from `onset` on, convolved with any `kernel`."""

    source: Any  # its formula
    onset: Scalar
    kernel: tuple[Block, ...] = ()

    @property
    @abstractmethod
    def kind(self) -> Hashable:
        """Parts of one kind can be added."""

    @abstractmethod
    def __add__(self, other: Any) -> Extra: ...
    @abstractmethod
    def __bool__(self) -> bool: ...
    @abstractmethod
    def scaled(self, by: Scalar) -> Extra: ...
    @abstractmethod
    def delayed(self, by: Scalar) -> Extra: ...

    @property
    @abstractmethod
    def symbols(self) -> frozenset[str]: ...
    @property
    @abstractmethod
    def is_real(self) -> bool: ...

    @property
    def unspecified(self) -> str | None:
        """The name of the input in it that has no formula, if there is one."""
        return None


@dataclass(frozen=True, eq=False)
class ModeSum:
    """A causal signal. Each piece is zero before its delay, and is written in the time elapsed since then.

    A piece has one block for each factor: any that are given for the same one are added up.
    """

    time: Time
    pieces: dict[Scalar, tuple[Block, ...]] = field(default_factory=dict)
    impulses: dict[Impulse, Scalar] = field(default_factory=dict)
    extras: tuple[Extra, ...] = ()

    def __post_init__(self) -> None:
        for delay, given in self.pieces.items():
            if len(given) > 1 and (blocks := block_sums.distinct(given)) is not given:
                pieces = {**self.pieces, delay: blocks}
                if not blocks:
                    del pieces[delay]
                object.__setattr__(self, "pieces", pieces)

    @classmethod
    def of(cls, time: Time, blocks: Iterable[Block], delay: Scalar) -> ModeSum:
        """The sum of these blocks from `delay` on."""
        kept: list[Block] = []
        impulsive: list[Block] = []
        for block in filter(None, blocks):
            (impulsive if block.is_impulsive else kept).append(block)
        impulses: dict[Impulse, Scalar] = {}
        for block in block_sums.combine(impulsive) if impulsive else ():
            impulses = {(delay + j, 0): weight[0] for j, weight in enumerate(block.weights) if weight}
        return cls(time, {delay: tuple(kept)} if kept else {}, impulses)

    @classmethod
    def solving(cls, time: Time, system: Vandermonde, delay: Scalar) -> ModeSum:
        """The signal that a system stands for: its modes, weighted by A, and any impulses."""
        signal = cls.of(time, system.blocks, delay)
        for order, weight in enumerate(system.impulses):
            if weight:
                signal.impulses[(delay - 1 - order, 0) if time.discrete else (delay, order)] = weight
        return signal

    def __bool__(self) -> bool:
        return bool(self.pieces or self.impulses or self.extras)

    def __add__(self, other: ModeSum) -> ModeSum:
        return total(self.time, (self, other))

    def __sub__(self, other: ModeSum) -> ModeSum:
        return self + other.scaled(-1)

    def scaled(self, by: Scalar) -> ModeSum:
        if not by or by == 1:
            return self if by else ModeSum(self.time)
        return ModeSum(
            self.time,
            {delay: tuple(block.scaled(by) for block in blocks) for delay, blocks in self.pieces.items()},
            {impulse: weight * by for impulse, weight in self.impulses.items()},
            tuple(part.scaled(by) for part in self.extras),
        )

    def delayed(self, by: Scalar) -> ModeSum:
        if not by:
            return self
        return ModeSum(
            self.time,
            {delay + by: blocks for delay, blocks in self.pieces.items()},
            {(instant + by, order): weight for (instant, order), weight in self.impulses.items()},
            tuple(part.delayed(by) for part in self.extras),
        )

    def terms(self) -> Iterator[tuple[Scalar, Term]]:
        """Each term of the real form, with its delay."""
        return ((delay, term) for delay, blocks in self.pieces.items() for b in blocks for term in b.terms)

    def modes(self) -> Iterator[ModeSum]:
        """The signals that sum to this one: one for each term, impulse and integral."""
        for delay, blocks in self.pieces.items():
            for block in blocks:
                singles = [Block.from_terms(self.time, [term]) for term in block.terms]
                for single in [block] if block.factor.is_implicit else singles:
                    yield ModeSum(self.time, {delay: (single,)})
        yield from (ModeSum(self.time, impulses={impulse: w}) for impulse, w in self.impulses.items())
        yield from (ModeSum(self.time, extras=(part,)) for part in self.extras)

    def sample(self, index: int) -> Scalar:
        """A sequence's exact value, where all its delays are numbers and it has no unevaluated sum."""
        started = (
            (index - delay, blocks) for delay, blocks in self.pieces.items() if exact.sign(index - delay) >= 0
        )
        return sum((b.at(age) for age, blocks in started for b in blocks), self.impulses.get((index, 0), 0))

    @property
    def onsets(self) -> list[Scalar]:
        """Every instant at which something starts."""
        instants = [*self.pieces, *(at for at, _ in self.impulses), *(part.onset for part in self.extras)]
        return list(dict.fromkeys(instants))

    @cached_property
    def constants(self) -> tuple[Scalar, ...]:
        """Every exact number that goes into this signal, outside the sources of its extras."""
        blocks = [block for group in self.pieces.values() for block in group]
        blocks += [block for part in self.extras for block in part.kernel]
        numbers = [c for block in blocks for p in (block.factor.poly, *block.weights) for c in p]
        return (*self.onsets, *self.impulses.values(), *numbers)

    @property
    def symbols(self) -> frozenset[str]:
        return exact.symbols(*self.constants).union(*(part.symbols for part in self.extras))

    @property
    def is_real(self) -> bool:
        return exact.is_real(*self.constants) and all(part.is_real for part in self.extras)

    @property
    def unspecified(self) -> str | None:
        return next(filter(None, (part.unspecified for part in self.extras)), None)


def total(time: Time, signals: Iterable[ModeSum]) -> ModeSum:
    parts = list(filter(None, signals))
    if len(parts) == 1 and not (parts[0].impulses or parts[0].extras):
        return parts[0]
    groups: dict[Scalar, list[tuple[Block, ...]]] = {}
    impulses: dict[Impulse, Scalar] = {}
    extras: dict[Hashable, Extra] = {}
    for signal in parts:
        for delay, blocks in signal.pieces.items():
            groups.setdefault(delay, []).append(blocks)
        for impulse, weight in signal.impulses.items():
            impulses[impulse] = impulses.get(impulse, 0) + weight
        for part in signal.extras:
            extras[part.kind] = extras[part.kind] + part if part.kind in extras else part
    pieces = {
        delay: group[0] if len(group) == 1 else block_sums.combine([b for blocks in group for b in blocks])
        for delay, group in groups.items()
    }
    return ModeSum(
        time,
        {delay: blocks for delay, blocks in pieces.items() if blocks},
        {impulse: weight for impulse, weight in impulses.items() if weight},
        tuple(filter(None, extras.values())),
    )
