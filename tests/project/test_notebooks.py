"""The notebooks as committed. nbval, which pytest runs too, checks that their outputs are right."""

import json
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))


def python(*arguments, cwd):
    return subprocess.run([sys.executable, *arguments], cwd=cwd, capture_output=True, text=True)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebook_is_executed_and_holds_nothing_of_one_run(path):
    text = path.read_text(encoding="utf-8")
    notebook = nbformat.reads(text, as_version=4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    # nbval passes over a cell that has no count.
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any("execution" in cell.metadata for cell in code)
    assert "widgets" not in notebook.metadata
    assert not re.search(r"jupyter\.widget|model_id|site-packages|NBVAL_", text)
    assert any("image/png" in output.get("data", ()) for cell in code for output in cell.outputs)
    assert len(text) < 500_000


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebooks_links_lead_somewhere(path):
    prose = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")
    targets = re.findall(r"\]\(([\w./-]+\.(?:ipynb|md))", prose)
    assert [target for target in targets if not (FOLDER / target).exists()] == []


def test_a_changed_coefficient_fails_nbval(tmp_path):
    notebook = nbformat.read(FOLDER / "01-quick-start.ipynb", as_version=4)
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"][:2]
    nbformat.write(notebook, tmp_path / "same.ipynb")
    notebook.cells[1].source = notebook.cells[1].source.replace("24y", "25y")
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    report = python("-m", "pytest", "--nbval", "--nbval-current-env", "-rf", cwd=tmp_path).stdout
    assert "FAILED changed.ipynb::Cell 1" in report
    assert "1 failed, 3 passed" in report


def test_refresh_is_repeatable_and_leaves_a_failing_notebook_alone(tmp_path):
    for name, problem in {"one": "y' = -y", "two": "y' = -y", "bad": "y' = y^2"}.items():
        sources = ["%load_ext expconv_nb", f"%ode {problem}, y(0) = 1"]
        cells = [nbformat.v4.new_code_cell(source, id=f"cell-{n}") for n, source in enumerate(sources)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / f"{name}.ipynb")
    bad = (tmp_path / "bad.ipynb").read_bytes()

    outcome = python(FOLDER / "refresh.py", "one.ipynb", "bad.ipynb", "two.ipynb", cwd=tmp_path)

    assert outcome.returncode == 1
    assert "bad.ipynb is unchanged" in outcome.stderr
    assert (tmp_path / "bad.ipynb").read_bytes() == bad
    assert (tmp_path / "one.ipynb").read_bytes() == (tmp_path / "two.ipynb").read_bytes()
    mathematics, *others = json.loads((tmp_path / "one.ipynb").read_bytes())["cells"][1]["outputs"]
    (picture,) = (output for output in others if "image/png" in output["data"])
    assert not any("widget" in kind for output in others for kind in output["data"])
    assert "e^{-t}" in "".join(mathematics["data"]["text/markdown"])
    assert set(picture["data"]) == {"image/png", "text/plain"}
