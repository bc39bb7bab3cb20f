"""A scene as text for the browser. static/scene.js reads it back."""

from __future__ import annotations

import base64
import json
from typing import Any

import numpy as np

from expconv_nb.plots.scene import Scene


def pack(scene: Scene) -> str:
    """Arrays go as bytes, each only once: that is quicker than JSON's numbers, and allows inf and nan."""
    arrays: dict[bytes, int] = {}

    def encode(value: Any) -> Any:
        if not isinstance(value, np.ndarray):
            return vars(value)
        if np.iscomplexobj(value):
            return {"re": value.real, "im": value.imag}
        return {"array": arrays.setdefault(value.astype("<f8").tobytes(), len(arrays))}

    text = json.dumps(scene, default=encode, separators=(",", ":"), allow_nan=False)
    return json.dumps({"scene": text, "arrays": [base64.b64encode(data).decode() for data in arrays]})
