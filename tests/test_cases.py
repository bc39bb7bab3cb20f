"""Problems from the paper, from books and from bug reports, with values computed independently."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
import sympy
from oracles import assert_close, through_sympy

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

SOLVERS = {"ode": solve_ode, "diffeq": solve_diffeq, "convolve": convolve}
CASES = [
    case
    for path in sorted(Path(__file__).with_name("cases").glob("*.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]


def those_with(key):
    chosen = [case for case in CASES if case.get(key) and (key == "doubtful" or "doubtful" not in case)]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case["id"])


def solved(case, params):
    solution = SOLVERS[case["kind"]](case["text"], params=params)
    solution = solution[case["unknown"]] if "unknown" in case else solution
    return getattr(solution, case["part"]) if "part" in case else solution


def wanted(case):
    return [complex(value) for value in case["values"]]


@those_with("values")
def test_values(case):
    signal, points = solved(case, case.get("params")), np.array(case["points"], float)
    assert_close(signal(points), wanted(case))
    assert_close(pickle.loads(pickle.dumps(signal))(points), wanted(case))
    if case.get("expr", True):
        assert_close(through_sympy(signal.expr, signal.variable, case["points"]), wanted(case))
    if not signal.expr.has(sympy.Integral):  # which SymPy takes seconds over
        assert_close(through_sympy(signal.evalf(120), signal.variable, case["points"]), wanted(case))


@those_with("doubtful")
def test_doubtful_text_is_refused_or_noted_or_read_as_meant(case):
    try:
        signal = solved(case, None)
    except EquationError as error:
        assert error.span != (0, 0)
        return
    if not signal.notes:
        assert_close(signal(np.array(case["points"], float)), wanted(case))


@those_with("values")
def test_a_clean_problem_has_no_notes(case):
    notes = solved(case, case.get("params")).notes
    worded = case["id"].startswith(("prose-before", "prose-after", "prose-joining-conditions-3"))
    assert len(notes) == (worded or case["id"].endswith("-in-prose"))


@those_with("symbolic")
def test_the_generic_formula_holds_for_these_values(case):
    signal = solved(case, None)
    assert_close(through_sympy(signal.expr, signal.variable, case["points"], case["params"]), wanted(case))


@those_with("refused")
def test_refusals_name_their_cause(case):
    with pytest.raises(EquationError) as caught:
        solved(case, None)
    assert any(word in str(caught.value).lower() for word in case["refused"])
