"""The widget that the browser draws in. static/widget.js is its other half."""

from __future__ import annotations

from typing import Any

import anywidget
import traitlets

from expconv_nb.explorer import assets


class Canvas(anywidget.AnyWidget):
    """Besides its own traits it has `slider_0`, `box_0`, …, which the browser links to the conditions."""

    _esm = assets.script("widget") + "export default $widget.widget;\n"
    _css = assets.styles()

    scene = traitlets.Unicode().tag(sync=True)
    message = traitlets.Unicode().tag(sync=True)
    focus: Any = traitlets.Dict().tag(sync=True)  # the view and the system that the reader has open
    tracks: Any = traitlets.List().tag(sync=True)


def canvas(scene: str, tracks: list[dict[str, Any]], layout: object) -> Canvas:
    values = {f"{kind}_{i}": track["value"] for i, track in enumerate(tracks) for kind in ("slider", "box")}
    # Traits added to an open widget would each cost a message, and reach the browser after its model.
    traits = {name: traitlets.Float(value).tag(sync=True) for name, value in values.items()}
    linked: type[Canvas] = type(Canvas.__name__, (Canvas,), {**traits, "__module__": __name__})
    return linked(scene=scene, tracks=tracks, layout=layout)
