"""The widget that the browser draws in. static/widget.js is its other half."""

from __future__ import annotations

from typing import Any

import anywidget
import traitlets

from expconv_nb.explorer import assets


class Canvas(anywidget.AnyWidget):
    _esm = assets.script("widget") + "export default $widget.widget;\n"
    _css = assets.styles()

    opening = traitlets.Unicode().tag(sync=True)
    # The values of the sliders that have moved, by key, and any dragged roots. Both sides write it.
    setting: Any = traitlets.Dict({"values": {}, "roots": None}).tag(sync=True)
    # A trait, since a front end keeps one change of it in flight and merges the rest: none queue up.
    request: Any = traitlets.Dict().tag(sync=True)
    answer = traitlets.Unicode().tag(sync=True)
