"""Scenes and problems as text for the browser. static/scene.js reads them back."""

from __future__ import annotations

import base64
import json
from dataclasses import fields
from typing import Any

import numpy as np


def pack(data: object) -> str:
    """The data as JSON. Arrays go as bytes, each only once: that is quicker, and allows inf and nan."""
    arrays: dict[bytes, int] = {}

    def encode(value: Any) -> Any:
        if not isinstance(value, np.ndarray | complex):
            return {f.name: getattr(value, f.name) for f in fields(value) if f.metadata.get("sent", True)}
        if np.iscomplexobj(value):
            return {"re": value.real, "im": value.imag}
        assert isinstance(value, np.ndarray)
        return {"array": arrays.setdefault(value.astype("<f8").tobytes(), len(arrays))}

    text = json.dumps(data, default=encode, separators=(",", ":"), allow_nan=False)
    return json.dumps({"data": text, "arrays": [base64.b64encode(array).decode() for array in arrays]})
