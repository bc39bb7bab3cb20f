"""The manual's tables of spellings. The comment above each gives the problem that its entries are put in."""

import re
from pathlib import Path

import pytest

from expconv_nb import EquationError, solve_diffeq, solve_ode

DOCS = Path(__file__).parents[2] / "docs"
TEXT = "".join((DOCS / name).read_text(encoding="utf-8") for name in ("notation.md", "problems.md"))
ROWS = [
    (bool(refused), solve_ode if kind == "ode" else solve_diffeq, template, spelling, plain.strip("`"))
    for refused, kind, template, table in re.findall(r"<!-- (refused: )?(\w+): (.*) -->\n((?:\|.*\n)+)", TEXT)
    for row in table.splitlines()[2:]
    for spellings, plain in [row.strip("| ").split(" | ")]
    for spelling in re.findall("`(.*?)`", spellings)
]


def test_every_table_is_found():
    assert len({row[2] for row in ROWS}) == 8 and len(ROWS) > 90


@pytest.mark.parametrize(
    ("refused", "solve", "template", "spelling", "plain"), ROWS, ids=[r[3] for r in ROWS]
)
def test_entry(refused, solve, template, spelling, plain):
    wanted = solve(template.replace("{}", plain)).expr
    if refused:
        with pytest.raises(EquationError, match="ambiguous"):
            solve(template.replace("{}", spelling))
    else:
        assert solve(template.replace("{}", spelling)).expr == wanted
