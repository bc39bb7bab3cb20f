"""A problem as read: all that the solver and the views need, with no text left to interpret."""

from __future__ import annotations

from dataclasses import dataclass

from expconv_nb.errors import Span
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation.grammar.tree import Node
from expconv_nb.notation.meaning.values import Sample
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering


@dataclass(frozen=True)
class Equation:
    """Σ terms = forcing. Each sample's order is that of a derivative, or a shift of the index."""

    terms: dict[Sample, Scalar]
    forcing: Forcing
    drive: dict[Sample, Scalar]  # how the first named input stands on the right, if it does
    lowest: int  # the lowest shift that was typed, even where a parameter of 0 removes its term
    since: Scalar | None  # from a clause such as "for n >= 2"
    span: Span


@dataclass(frozen=True)
class Condition:
    """Σ terms = value, where each sample is at a point."""

    terms: dict[Sample, Scalar]
    value: Scalar
    span: Span


@dataclass(frozen=True)
class Parameter:
    name: str
    value: Scalar
    bounds: tuple[Scalar, Scalar] | None  # from "in [0, 4]"
    derived: bool  # whether its value comes from other parameters


@dataclass(frozen=True)
class Statement:
    """One line of the problem as it was read, for showing it back."""

    role: str  # "equation", "condition", "input", "parameter" or "signal"
    tree: Node
    clause: Node | None = None


@dataclass(frozen=True)
class Source:
    """What a problem was read from, so that it can be read again with other values."""

    text: str
    params: dict[str, Node | str]
    references: dict[str, Node]  # the value that each $name had


@dataclass(frozen=True)
class Problem:
    source: Source
    time: Time
    variable: str
    unknowns: tuple[str, ...]
    equations: tuple[Equation, ...]
    conditions: tuple[Condition, ...]
    at_rest: bool
    inputs: dict[str, Forcing]  # the named inputs, the one that drives the equations first
    parameters: tuple[Parameter, ...]
    statements: tuple[Statement, ...]
    names: frozenset[str]  # every name in use, which a new constant must avoid
    ordering: Ordering
    notes: tuple[str, ...]
