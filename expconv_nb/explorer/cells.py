"""Which cell made which explorers, so that running a cell again frees the ones that it made before."""

from __future__ import annotations

from typing import Any, Protocol

from IPython.core.getipython import get_ipython


class _Closable(Protocol):
    def close(self) -> None: ...


_cells: dict[_Closable, str] = {}


def _shell() -> Any:
    return get_ipython()


def _running_cell() -> str:
    return str(getattr(_shell(), "parent_header", {}).get("metadata", {}).get("cellId") or "")


def register(explorer: _Closable) -> None:
    """Not every front end says which cell is running; without that, only `close()` frees an explorer."""
    if cell := _running_cell():
        _cells[explorer], shell = cell, _shell()
        if _before_cell not in shell.events.callbacks["pre_run_cell"]:
            shell.events.register("pre_run_cell", _before_cell)


def forget(explorer: _Closable) -> None:
    _cells.pop(explorer, None)


def _before_cell(_info: object = None) -> None:
    running = _running_cell()
    for explorer in [explorer for explorer, cell in _cells.items() if cell == running]:
        explorer.close()
