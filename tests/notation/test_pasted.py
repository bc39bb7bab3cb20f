"""Pasted text means what its plain form does."""

import json
from pathlib import Path

import pytest

from expconv_nb import convolve, solve_diffeq, solve_ode

SOLVERS = {"ode": solve_ode, "diffeq": solve_diffeq, "convolve": convolve}
CASES = json.loads(Path(__file__).with_name("pasted.json").read_text(encoding="utf-8"))


def values(result):
    signals = [result[name] for name in sorted(getattr(result, "unknowns", ()))] or [result]
    constants = {"C1": 2, "C2": 3}
    return [
        complex(signal.expr.subs({s: constants.get(s.name, point) for s in signal.expr.free_symbols}))
        for signal in signals
        for point in (2, 5)
    ]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["text"][:40])
def test_it_means_its_plain_form(case):
    solve = SOLVERS[case["kind"]]
    assert values(solve(case["text"])) == pytest.approx(values(solve(case["plain"])))
