"""Execute notebooks in place, as they are committed: python run.py refresh [NOTEBOOK ...]

Each keeps its formulas and pictures, and nothing that belongs to one run or one machine. A notebook
that fails is left as it was.
"""

from __future__ import annotations

import base64
import io
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from PIL import Image

_WIDGET = "application/vnd.jupyter.widget-view+json"
_METADATA = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    for key in ("widgets", *_METADATA):
        notebook.metadata.pop(key, None)
    notebook.metadata.update(_METADATA)
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        if cell.cell_type == "code":
            # A warning names this machine's paths, so it goes to the terminal instead.
            warnings = [output for output in cell.outputs if output.get("name") == "stderr"]
            sys.stderr.writelines(warning.text for warning in warnings)
            cell.outputs = [_lasting(output) for output in cell.outputs if output not in warnings]
    path.write_bytes(nbformat.writes(notebook).encode() + b"\n")


def _lasting(output: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """A widget's id belongs to one run. An output that this leaves blank stays, since nbval counts it."""
    if "data" in output:
        output.data.pop(_WIDGET, None)
        output.metadata.pop(_WIDGET, None)
        if "image/png" in output.data:
            output.data["image/png"] = _compact(output.data["image/png"])
    return output


def _compact(png: str) -> str:
    """A plot has few colours, and takes a third of the bytes with a palette."""
    picture = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA")
    picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    packed = io.BytesIO()
    picture.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        packed, "PNG", optimize=True
    )
    return base64.b64encode(packed.getvalue()).decode()


def main(names: list[str]) -> int:
    failed = False
    for path in list(map(Path, names)) or sorted(Path(__file__).parent.glob("*.ipynb")):
        try:
            refresh(path)
        except (CellExecutionError, OSError) as error:
            failed = True
            print(f"{path.name} is unchanged: {error}", file=sys.stderr)
        else:
            print(f"{path.name}: {path.stat().st_size // 1000} kB")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
