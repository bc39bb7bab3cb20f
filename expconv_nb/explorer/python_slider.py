"""What `explorer.sliders` holds: Python's end of a slider that the browser draws."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import ipywidgets
import traitlets

from expconv_nb.errors import EquationError
from expconv_nb.plots.rounding import round_up
from expconv_nb.plots.sliders import Slider, exact_value
from expconv_nb.plots.spectrum import LARGEST
from expconv_nb.plots.styled_text import spelled

# ipywidgets 7 reads a description as HTML, and every version typesets what is between dollars.
_INERT = str.maketrans({"<": "‹", ">": "›", "&": "＆", "$": "＄", "\\": "∖"})


class PythonSlider(ipywidgets.FloatSlider):  # type: ignore[misc]
    """A slider that takes any number as it is: its range grows, and its notches get fine enough."""

    min: float
    max: float
    step: float

    def __init__(self, slider: Slider, **shared: object) -> None:
        description = spelled(slider.label).translate(_INERT)
        ends = {"min": slider.low, "max": slider.high, "step": slider.step}
        super().__init__(slider.value, description=description, **ends, **shared)

    @traitlets.validate("value")
    def _validate_value(self, proposal: Any) -> float:
        value: float = proposal["value"]
        if not abs(value) <= LARGEST:
            raise EquationError(f"A slider cannot be set to {value}. Give a number of at most 1e300.")
        reach = round_up(1.5 * abs(value)) if value else 0.0
        if value < self.min:
            self.min = -reach if value < 0 else 0.0
        if value > self.max:
            self.max = reach if value > 0 else 0.0
        # If it is displayed, the browser moves it to the nearest notch and sends that back.
        gap, step = exact_value(value) - exact_value(self.min), exact_value(self.step)
        self.step = float(step / (Fraction(gap) / step).denominator)
        return value
