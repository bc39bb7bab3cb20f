"""Imports point one way through the layers, and importing the package costs and changes little."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[2] / "expconv_nb"
LAYERS = [
    {"errors", "limits"},
    {"exact"},
    {"method"},
    {"numeric"},
    {"signals"},
    {"solver"},
    {"notation"},
    {"display"},
    {"questions"},
    {"steps", "plots"},
    {"homework"},
    {"explorer"},
    {"pipeline"},
    {"results", "asking", "api", "exercises"},
    {"options", "completion", "magics"},
    {"__init__"},
]
RANKS = {name: rank for rank, layer in enumerate(LAYERS) for name in layer}
NOTEBOOK_LIBRARIES = {"IPython", "ipywidgets", "anywidget", "traitlets"}


def imports(source):
    """The dotted name of all that `source` imports, inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def against_the_flow(layer, source):
    wrong = []
    for name in imports(source):
        top, inner, *_ = [*name.split("."), "__init__"]
        later = top == "expconv_nb" and RANKS.get(inner, RANKS["__init__"]) > RANKS[layer]
        if later or (top in NOTEBOOK_LIBRARIES and RANKS[layer] < RANKS["explorer"]):
            wrong.append(name)
    return wrong


def test_each_layer_imports_only_earlier_ones():
    found = {}
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        assert layer in RANKS, f"give {layer} its place in LAYERS"
        found[path.relative_to(PACKAGE).as_posix()] = against_the_flow(
            layer, path.read_text(encoding="utf-8")
        )
    assert "solver/solution.py" in found
    assert {path: wrong for path, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize(
    "source",
    [
        "from expconv_nb.display.style import Style",
        "from expconv_nb import results",
        "from expconv_nb import solve_ode",
        "def late():\n    import expconv_nb.magics",
        "from IPython.display import display",
    ],
)
def test_an_import_against_the_flow_is_caught(source):
    assert against_the_flow("solver", source)


READER = [
    *(
        "__init__",
        "tree",
        "transcript",
        "lexing",
        "rewriting",
        "names",
        "grammar",
        "doubts",
        "meaning",
        "answers",
    ),
    *("sources", "passes", "formulas", "two_sided", "reader", "convolutions", "pairs", "answer_reader"),
]


def test_the_readers_parts_import_one_way():
    wrong = []
    for path in (PACKAGE / "notation").rglob("*.py"):
        own = READER.index(path.relative_to(PACKAGE).parts[1].removesuffix(".py"))
        inner = [name for name in imports(path.read_text("utf-8")) if name.startswith("expconv_nb.notation.")]
        wrong += [(path.name, name) for name in inner if READER.index(name.split(".")[2]) > own]
    assert wrong == []


def test_exact_arithmetic_is_reached_through_its_interface():
    from expconv_nb import exact

    outside = [path for path in PACKAGE.rglob("*.py") if path.parent.name != "exact"]
    names = {name for path in outside for name in imports(path.read_text(encoding="utf-8"))}
    used = {name.split(".")[2] for name in names if name.startswith("expconv_nb.exact.")}
    assert "Scalar" in used
    assert used <= set(exact.__all__)


def in_a_new_python(code):
    return subprocess.run([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, check=True).stdout


def test_solving_loads_no_plotting_or_widget_library():
    loaded = in_a_new_python(
        "import sys, expconv_nb\n"
        "s = expconv_nb.solve_ode('dy/dt + y = 1, y(0) = 0')\n"
        "str(s), s.expr, s(1), s.steps()\n"
        "print(*sys.modules)"
    ).split()
    assert "sympy" in loaded
    assert not {"matplotlib", *NOTEBOOK_LIBRARIES}.intersection(loaded)


def test_only_load_ext_registers_the_magics():
    before, after = in_a_new_python(
        "from IPython.core.interactiveshell import InteractiveShell\n"
        "shell = InteractiveShell.instance()\n"
        "def state():\n"
        "    hooks = {f'{k}:{len(v)}' for k, v in shell.events.callbacks.items()}\n"
        "    return hooks | set(shell.magics_manager.magics['cell'])\n"
        "first = state()\n"
        "import expconv_nb\n"
        "print(*sorted(state() - first))\n"
        "shell.run_line_magic('load_ext', 'expconv_nb')\n"
        "print(*sorted(state() - first))"
    ).splitlines()
    assert (before, after) == ("", "convolve diffeq ode transform")
