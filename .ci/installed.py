"""Use an installed copy of the package as a notebook would. Run it from outside the checkout."""

import sysconfig
from pathlib import Path

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

import expconv_nb

CELLS = {
    "%%ode -o s\ny'' + 3y' + 2y = 0\ny(0) = 0, y'(0) = 1": "e^(-t) - e^(-2t)",
    "%%diffeq -o s --steps\nT_n = 2T_{n-1} + 1\nT_0 = 0": "2^n - 1",
    "%%convolve -o s\ne^(-t)\ne^(-t)": "t e^(-t)",
}


def files(package: Path) -> set[Path]:
    return {p.relative_to(package) for p in package.rglob("*.*") if "__pycache__" not in p.parts}


installed = Path(expconv_nb.__file__).parent
assert installed.is_relative_to(sysconfig.get_path("purelib")), f"{installed} is not an installed copy"
missing = files(Path(__file__).parents[1] / "expconv_nb") - files(installed)
assert not missing, f"the install lacks {sorted(map(str, missing))}"

shell = InteractiveShell.instance()
shell.run_line_magic("load_ext", "expconv_nb")
for cell, answer in CELLS.items():
    with capture_output() as captured:
        shell.run_cell(cell).raise_error()
    mathematics, *others = (output.data for output in captured.outputs)
    assert shell.user_ns["s"].latex() in mathematics["text/markdown"]
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= set().union(*others)
    assert shell.user_ns["s"].check(answer)

canvas = shell.user_ns["s"].explore().widget.children[-1].get_state()
assert "export default" in canvas["_esm"]
assert ".expconv" in canvas["_css"]
print(f"expconv_nb works as installed, with its {len(files(installed))} files.")
