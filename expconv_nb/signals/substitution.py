"""A signal with values in place of some of its symbols."""

from __future__ import annotations

from collections.abc import Mapping

import sympy

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.integrals import Integral
from expconv_nb.signals import book_forms
from expconv_nb.signals.forcing import Forcing, Wave


def with_values(signal: ModeSum, values: Mapping[str, Scalar], zero: Forcing) -> Forcing:
    """The signal with these values, as an input, since roots that were distinct may now be one."""
    known = {sympy.Symbol(name): exact.to_sympy(value) for name, value in values.items()}

    def valued(number: Scalar) -> Scalar:
        return exact.from_sympy(exact.to_sympy(number).xreplace(known)) if exact.symbols(number) else number

    implicit = any(block.factor.is_implicit for blocks in signal.pieces.values() for block in blocks)
    if implicit or any(part.kernel or not isinstance(part, Integral) for part in signal.extras):
        raise EquationError(f"Give {min(values)} its value in the problem that this signal came from.")
    result = zero.new(
        [
            (Wave(zero.time.steady, onset=valued(p.onset), other=p.source.xreplace(known)), 1)
            for p in signal.extras
        ],
        [((valued(instant), order), valued(weight)) for (instant, order), weight in signal.impulses.items()],
    )
    for delay, term in book_forms.delayed_terms(signal):
        wave = Wave(valued(term.root.growth), term.power, valued(term.root.frequency), onset=0)
        pair = [(wave, valued(term.cos)), (wave._replace(sine=True), valued(term.sin))]
        result += zero.new(pair).advanced(-valued(delay))
    return result
