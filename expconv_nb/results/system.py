"""A Vandermonde system, as users hold it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from expconv_nb.display import matrices
from expconv_nb.display.style import Style
from expconv_nb.method.convolution import Delayed
from expconv_nb.results.conversions import bounded
from expconv_nb.signals.sympy_matrices import Matrices


@dataclass(frozen=True, eq=False, repr=False)
class System(Matrices):
    """A Vandermonde system, with SymPy's `matrix`, `coefficients` and `rhs`."""

    _style: Style = field(repr=False)

    @bounded
    def __repr__(self) -> str:
        return f"<Vandermonde system of order {self._system.order}>"

    @bounded
    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {matrices.system_latex(self._system, self._style)}$"


def named_systems(systems: Mapping[str, Delayed], style: Style) -> dict[str, System]:
    return {name: System(part.system, style) for name, part in systems.items()}
