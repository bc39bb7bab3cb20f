"""The forms in which a signal can be written."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from expconv_nb.errors import EquationError
from expconv_nb.signals import intervals
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.expressions import Builder

NAMES = ("phase", "cases", "modes")


@dataclass(frozen=True)
class Form:
    phase: bool = False  # A cos(ωt + φ) for each conjugate pair
    cases: bool | None = None  # interval by interval; None leaves it to each display

    def rewritten(self, name: object) -> Form:
        if name not in NAMES:
            raise EquationError(
                f"{name!r} is not a form. Ask for phase (amplitude and phase), cases (interval by interval) "
                "or modes (a sum of modes, each behind its step)."
            )
        if name == "modes":
            return Form(cases=False)
        return replace(self, phase=True) if name == "phase" else replace(self, cases=True)

    def expr(self, curve: Curve, digits: int | None = None) -> Any:
        builder = Builder(curve.signal.time, digits, self.phase)
        return intervals.expr(curve, builder) if self.cases else curve.built(builder)
