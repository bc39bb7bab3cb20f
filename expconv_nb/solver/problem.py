"""What the solver is given. It holds no text: a span only says where an error should point."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from expconv_nb.errors import Span
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering


class Sample(NamedTuple):
    """An unknown's derivative, or shift, of some order: at `point`, or (with no point) at the variable."""

    name: str
    order: int = 0
    point: Scalar | None = None
    side: str = ""
    delay: Scalar = 0  # only a named input can have one


@dataclass(frozen=True)
class Memory:
    """An unknown's past, weighted by its age: ∫ kernel(t - τ) y(τ) dτ from `lower` to t, or the like sum.

    The kernel is zero before 0. A sum that stops at n - 1 has a kernel that starts at 1.
    """

    name: str
    order: int  # of the derivative under the integral; in a sum it is 0
    kernel: Forcing
    lower: Scalar


@dataclass(frozen=True)
class Equation:
    """Σ terms + Σ memories = forcing. A sample's order is that of a derivative, or a shift of the index."""

    terms: dict[Sample, Scalar]
    forcing: Forcing
    drive: dict[Sample, Scalar]  # how the first named input stands on the right, if it does
    lowest: int  # the lowest shift that was typed, even where a parameter of 0 removes its term
    since: Scalar | None  # from a clause such as "for n >= 2"
    span: Span
    memories: tuple[Memory, ...] = ()


@dataclass(frozen=True)
class Condition:
    """Σ terms = value, where each sample is at a point."""

    terms: dict[Sample, Scalar]
    value: Scalar
    span: Span


@dataclass(frozen=True)
class Limit:
    """A condition at infinity: an unknown's derivative of this order tends to `value`."""

    name: str
    order: int
    value: Scalar | None  # None where it need only stay bounded
    span: Span


@dataclass(frozen=True)
class Problem:
    time: Time
    variable: str
    unknowns: tuple[str, ...]
    equations: tuple[Equation, ...]
    conditions: tuple[Condition, ...]
    at_rest: bool
    inputs: dict[str, Forcing]  # the named inputs, the one that drives the equations first
    names: frozenset[str]  # every name in use, which a new constant must avoid
    ordering: Ordering
    limits: tuple[Limit, ...] = ()
    unspecified: str | None = None  # an input with no formula: it is in each `drive`, and in no `forcing`
    spent: tuple[Condition, ...] = ()  # the conditions that went to fix parameters

    @property
    def input_name(self) -> str | None:
        """The name of the input that the impulse response is from."""
        return self.unspecified or next(iter(self.inputs), None)

    @property
    def driven(self) -> int:
        """The number of the first equation that has an input."""
        return next((i for i, equation in enumerate(self.equations) if equation.forcing or equation.drive), 0)

    @property
    def memories(self) -> list[Memory]:
        return [memory for equation in self.equations for memory in equation.memories]


@dataclass(frozen=True)
class Operand:
    """One signal of a convolution: as it was typed, or an earlier result."""

    signal: Forcing | Curve
    copies: int  # from a convolution power, f^{*3}
    span: Span
    two_sided: bool = False  # whether its terms with no step hold before 0 too


@dataclass(frozen=True)
class ConvolutionProblem:
    time: Time
    variable: str
    operands: tuple[Operand, ...]
    ordering: Ordering
