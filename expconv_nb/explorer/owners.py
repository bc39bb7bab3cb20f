"""What made each explorer, so that running it again frees the explorers that it made before.

That is a notebook's cell, or a function under `ipywidgets.interact`.
"""

from __future__ import annotations

import inspect
from types import FrameType
from typing import Any, NamedTuple, Protocol

import ipywidgets
from IPython.core.getipython import get_ipython


class _Closable(Protocol):
    def close(self) -> None: ...


class _Owner(NamedTuple):
    cell: str
    output: object  # the widget that `interact` draws in
    call: FrameType | None  # one call may make several explorers


_owners: dict[_Closable, _Owner] = {}


def _shell() -> Any:
    return get_ipython()


def _running_cell() -> str:
    metadata = getattr(_shell(), "parent_header", {}).get("metadata", {})
    return str(metadata.get("cellId") or metadata.get("colab", {}).get("cell_id") or "")


def _interaction() -> tuple[object, FrameType | None]:
    """The output that `interact` or `interactive_output` has just cleared, if either is calling us."""
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if frame.f_globals.get("__name__") == ipywidgets.interactive.__module__:
            caller = frame.f_locals.get("self")
            output = getattr(caller, "out", frame.f_locals.get("out"))
            if isinstance(output, ipywidgets.Output) and getattr(caller, "clear_output", True):
                return output, frame
    return None, None


def register(explorer: _Closable) -> None:
    """Tie an explorer to the running cell. If the front end names none, only `close()` frees it."""
    owner = _Owner(_running_cell(), *_interaction())
    for earlier, (cell, output, call) in list(_owners.items()):
        if call and output is owner.output:
            owner = owner._replace(cell=cell)  # a slider's move comes from no cell
            if call is not owner.call:
                earlier.close()
    if owner.cell or owner.call:
        _owners[explorer] = owner
    if owner.cell and _before_cell not in _shell().events.callbacks["pre_run_cell"]:
        _shell().events.register("pre_run_cell", _before_cell)


def forget(explorer: _Closable) -> None:
    _owners.pop(explorer, None)


def _before_cell(_info: object = None) -> None:
    running = _running_cell()
    for explorer in [explorer for explorer, owner in _owners.items() if running and owner.cell == running]:
        explorer.close()
