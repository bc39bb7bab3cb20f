"""The answer line of the magics."""

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from expconv_nb import EquationError

PROBLEM = "y'' + 20y' + 91y = 0\ny(0) = 2, y'(0) = -20"
RIGHT = "e^(-7t) + e^(-13t)"


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    made = InteractiveShell.instance()
    made.run_line_magic("load_ext", "expconv_nb")
    yield made
    InteractiveShell.clear_instance()


def run(shell, cell):
    """The one output of a cell."""
    with capture_output() as captured:
        shell.run_cell(cell).raise_error()
    assert not captured.stderr
    (output,) = captured.outputs
    assert output.data.keys() == {"text/markdown", "text/plain"}
    return output.data


@pytest.mark.parametrize(
    "cell",
    [
        f"%%ode\n{PROBLEM}\nanswer: {RIGHT}",
        f"%%ode\nAnswer : y(t) = {RIGHT}  # mine\n{PROBLEM}",
        f"%%ode\n{PROBLEM}\nanswer:\n\n{RIGHT}",
        f"%%ode\n{PROBLEM}\nanswer:\ny = {RIGHT}",
        f"%%ode\n{PROBLEM}\nanswer: e^(-7t)\n    + e^(-13t)",
        "%%ode\ny' + y = 1, at rest\nanswer: 1\n    - e^(-t)",
        "%%ode\ny' = a y\nanswer: 3e^(2t)\na = 2\ny(0) = 3",
        "%%ode\ny' + y = 1\nanswer: 1 - e^(-t)\nat rest",
        "%%ode\nx' = y, y' = -x, x(0) = 0, y(0) = 1\nanswer: x = sin t\ny(t) = cos t",
        "%%ode\nx' = [0 1; -1 0] x, x(0) = [0; 1]\nanswer:\nx = [sin t; cos t]",
        "%%ode\ny' = 2u(t-3), y(0) = 1\nanswer: y = 1, t < 3\ny = 2t - 5, t >= 3",
        "%%ode\ny' = -2y, y(0) = 1\nanswer: e^(-a x)\n  where a = 2",
        "%ode y' = y, y(0) = 2, answer: 2e^t",
        "%%diffeq\na_n = 2a_{n-1} + 1, a_0 = 0\nanswer:\na_n = 2^n - 1",
        "%%convolve\ne^(-t)\ne^(-t)\nanswer: t e^(-t)",
    ],
)
def test_a_right_answer_is_marked_wherever_it_stands(shell, cell):
    assert run(shell, cell)["text/plain"].endswith("\nCorrect.")


@pytest.mark.parametrize("options", ["", "--steps", "--static", "--decimal"])
@pytest.mark.parametrize(
    ("answer", "reply"),
    [
        ("", "Type your answer"),
        ("# here", "Type your answer"),
        ("e^t", "Not correct"),
        ("e^(", "Could not be read"),
    ],
)
def test_the_problem_is_shown_and_the_solution_withheld(shell, options, answer, reply):
    for shown in run(shell, f"%%ode {options}\n{PROBLEM}\nanswer: {answer}").values():
        assert "91" in shown
        assert reply in shown
        assert "7" not in shown
        assert "13" not in shown


def test_the_verdict_is_what_is_stored(shell):
    run(shell, f"%%ode -o first\n{PROBLEM}\nanswer: {RIGHT}")
    run(shell, f"%%ode -o second\n{PROBLEM}\nanswer:")
    assert shell.user_ns["first"].correct
    with pytest.raises(EquationError, match="no answer yet"):
        shell.user_ns["second"].require()


def test_a_comment_is_no_answer_line(shell):
    shell.run_cell(f"%%ode -o s --quiet\n{PROBLEM}\n# answer: e^t").raise_error()
    assert shell.user_ns["s"].roots == {-7: 1, -13: 1}
