"""One slider with its number box."""

from __future__ import annotations

from fractions import Fraction

import ipywidgets

from expconv_nb.explorer.tracks import Track
from expconv_nb.plots.scene import Freedom
from expconv_nb.plots.spectrum import LARGEST
from expconv_nb.plots.styled_text import Label, spelled

# ipywidgets 7 reads a description as HTML, and every version typesets what is between dollars.
_INERT = str.maketrans({"<": "‹", ">": "›", "&": "＆", "$": "＄", "\\": "∖"})


class Control:
    """The slider holds the value. A condition's box is kept in step by the browser; a parameter's, here."""

    def __init__(self, name: str, label: Label, home: Track, kind: str, shared: dict[str, object]) -> None:
        self.name = name
        self.home = self.track = home  # as typed, and as it is now
        common = {"description": _description(label), "layout": shared["layout"]}
        self.slider = ipywidgets.FloatSlider(
            **_settings(home), readout=False, style=shared["slider"], **common
        )
        self.box = ipywidgets.FloatText(float(home.value), style=shared["box"], **common)
        classes = ["expconv-slider", f"expconv-{kind}"]
        self.row = ipywidgets.HBox([self.slider, self.box], layout=shared["layout"], _dom_classes=classes)

    @property
    def value(self) -> Fraction:
        return self.track.exact(self.slider.value)

    @property
    def moved(self) -> bool:
        return self.value != self.home.value

    def lay(self, track: Track) -> None:
        """Change range, step and value at once, or the slider would clamp one to another."""
        self.track = track
        settings = _settings(track)
        with self.slider.hold_sync():
            with self.slider.hold_trait_notifications():
                for name, value in settings.items():
                    setattr(self.slider, name, value)
            # The browser's slider would clamp it too, and the held message has no fixed order.
            self.slider.send_state(list(settings))

    def take(self, value: float) -> None:
        """A typed number, which may lie between the slider's notches or past its end."""
        if abs(value) <= LARGEST:
            self.lay(self.track.through(value))

    def tie_box(self) -> None:
        """For a slider that needs the kernel anyway: links in the browser would only add messages."""

        def shown() -> float:
            return float(f"{float(self.value):.9g}")

        def typed(_change: object) -> None:
            if self.box.value != shown():
                self.take(self.box.value)
                self.box.value = shown()

        self.box.value = shown()
        self.slider.observe(lambda _: setattr(self.box, "value", shown()), "value")
        self.box.observe(typed, "value")

    def follow(self, freedom: Freedom | None) -> None:
        """Keep up with a condition that a parameter changes, as in y(L) = a, or takes away."""
        self.slider.disabled = self.box.disabled = freedom is None
        if freedom is None or freedom.is_constant:
            return
        self.slider.description = self.box.description = _description(freedom.label)
        if freedom.origin != float(self.home.value):
            moved, self.home = self.moved, self.home.through(freedom.origin)
            if not moved:
                self.lay(self.home)


def _description(label: Label) -> str:
    return spelled(label).translate(_INERT)


def _settings(track: Track) -> dict[str, float]:
    settings = {"min": track.low, "max": track.high, "step": track.step, "value": track.value}
    return {name: float(value) for name, value in settings.items()}
