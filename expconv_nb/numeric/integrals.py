"""The response to an input with no closed form, where the method stops and quadrature takes over."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from expconv_nb.exact import Scalar, to_sympy
from expconv_nb.method.blocks import Block, distinct
from expconv_nb.method.signals import Extra

# The variable of an input that only SymPy can express. Its fixed index lets it survive pickling.
TAU = sympy.Dummy("tau", dummy_index=7)


@dataclass(frozen=True)
class Integral(Extra):
    """A convolution integral or sum, left as it stands."""

    source: Any  # a SymPy expression in TAU
    onset: Scalar
    kernel: tuple[Block, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "kernel", distinct(self.kernel))

    @property
    def kind(self) -> Hashable:
        return self.onset, self.kernel

    def __add__(self, other: Integral) -> Integral:
        return replace(self, source=self.source + other.source)

    def __bool__(self) -> bool:
        return bool(self.source != 0)

    def scaled(self, by: Scalar) -> Integral:
        return replace(self, source=self.source * to_sympy(by))

    def delayed(self, by: Scalar) -> Integral:
        return Integral(self.source.subs(TAU, TAU - to_sympy(by)), self.onset + by, self.kernel)

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(symbol.name for symbol in self.source.free_symbols if symbol != TAU)

    @property
    def is_real(self) -> bool:
        return not self.source.has(sympy.I)

    @property
    def unspecified(self) -> str | None:
        return next((call.name for call in self.source.atoms(AppliedUndef)), None)
