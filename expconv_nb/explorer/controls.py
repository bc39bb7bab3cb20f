"""One slider with its number box."""

from __future__ import annotations

from fractions import Fraction

import ipywidgets

from expconv_nb.explorer.tracks import Track

# ipywidgets 7 reads a description as HTML, and every version typesets what is between dollars.
_INERT = str.maketrans({"<": "‹", ">": "›", "&": "＆", "$": "＄", "\\": "∖"})


class Control:
    """The slider holds the value. The browser keeps the box in step, and reports what is typed there."""

    def __init__(self, home: Track, label: str, kind: str, shared: dict[str, ipywidgets.Widget]) -> None:
        self.home = self.track = home
        label, layout = label.translate(_INERT), shared["layout"]
        self.slider = ipywidgets.FloatSlider(
            **self._settings(), description=label, readout=False, layout=layout, style=shared["slider"]
        )
        self.box = ipywidgets.FloatText(
            float(home.value), description=label, layout=layout, style=shared["box"]
        )
        classes = ["expconv-slider", f"expconv-{kind}"]
        self.row = ipywidgets.HBox([self.slider, self.box], layout=layout, _dom_classes=classes)

    @property
    def value(self) -> Fraction:
        return self.track.exact(self.slider.value)

    @property
    def moved(self) -> bool:
        return self.value != self.home.value

    def lay(self, track: Track) -> None:
        """Change range, step and value at once, or the slider would clamp one to another."""
        self.track = track
        with self.slider.hold_sync(), self.slider.hold_trait_notifications():
            for name, value in self._settings().items():
                setattr(self.slider, name, value)

    def _settings(self) -> dict[str, float]:
        track = self.track
        settings = {"min": track.low, "max": track.high, "step": track.step, "value": track.value}
        return {name: float(value) for name, value in settings.items()}
