"""The magics, in an IPython shell."""

import pytest
import sympy
from IPython.core import completer
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from expconv_nb import EquationError
from expconv_nb.questions import answering

WIDGET = "application/vnd.jupyter.widget-view+json"
DAMPED = "y'' + 3y' + 2y = 1\ny(0) = -1, y'(0) = 2"


@pytest.fixture
def shell():
    shell = InteractiveShell.instance()
    shell.run_line_magic("reload_ext", "expconv_nb")
    yield shell
    shell.user_ns.pop("s", None)


def run(shell, magic, line="", cell=None):
    with capture_output() as captured:
        shell.run_cell_magic(magic, line, cell) if cell else shell.run_line_magic(magic, line)
    assert not captured.stderr
    return [output.data for output in captured.outputs]


def test_the_answer_comes_first_then_the_widget_and_then_the_working(shell):
    answer, *explorer, working = run(shell, "ode", cell=DAMPED)
    for part in ("y'' + 3 y' + 2 y = 1", r"-e^{-t} - \frac{1}{2} e^{-2 t} + \frac{1}{2}"):
        assert part in answer["text/markdown"]
    assert {WIDGET, "image/png"} <= {kind for output in explorer for kind in output}
    for part in ("**Roots**", "bmatrix"):
        assert part in working["text/markdown"] and part not in answer["text/markdown"]


def test_static_and_quiet(shell):
    picture = run(shell, "ode", "--static --until 4pi", DAMPED)[1]
    assert "image/png" in picture and WIDGET not in picture
    assert run(shell, "ode", "--quiet -o s", DAMPED) == []
    assert shell.user_ns["s"](0) == -1


@pytest.mark.parametrize(("option", "root"), [("--decimal", "1.61803^"), ("--decimal 3", "1.62^")])
def test_decimals(shell, option, root):
    shown = run(shell, "diffeq", f"{option} --static", "F_n = F_{n-1} + F_{n-2}, F_0 = 0, F_1 = 1")[0]
    assert root in shown["text/markdown"] and "sqrt" not in shown["text/markdown"]


def test_steps(shell):
    steps = run(shell, "ode", "--steps --static", DAMPED)[2]
    assert "characteristic" in steps["text/markdown"]
    for part in ("characteristic", "r^2 + 3 r + 2", "[-1   -2]"):
        assert part in steps["text/plain"]
    assert not set("$\\*") & set(steps["text/plain"])


def test_the_line_is_part_of_the_problem_and_is_not_expanded(shell):
    shell.user_ns["n"] = 5
    run(shell, "diffeq", "a_n = 2a_{n-1}, a_0 = 1 --quiet -o s")
    assert shell.user_ns["s"](3) == 8
    run(shell, "ode", "--quiet -o s -2y + y' = 0", "y(0) = 1")
    assert str(shell.user_ns["s"]) == "e^(2t)"


def test_a_dollar_reads_the_notebook(shell):
    shell.user_ns.update(rate=0.5, start=sympy.sqrt(2), word="abc")
    run(shell, "ode", "--quiet -o s", "y' = -$rate y, y(0) = $start")
    assert shell.user_ns["s"].expr == sympy.sqrt(2) * sympy.exp(-sympy.Symbol("t") / 2)
    for name, words in (("missing", "not defined"), ("word", "not a number")):
        with pytest.raises(EquationError, match=words):
            run(shell, "ode", f"y' = ${name} y")


def test_convolve(shell):
    shown = run(shell, "convolve", "-o s --static", "e^(-t)\n(e^(-2t))^{*2}")[2]["text/markdown"]
    assert "bmatrix" in shown
    assert str(shell.user_ns["s"]) == "e^(-t) - (1 + t) e^(-2t)"
    run(shell, "convolve", "--discrete --quiet -o s", "1\n1")
    assert shell.user_ns["s"](4) == 5


def test_symbols_give_a_formula_and_say_what_a_plot_needs(shell):
    mathematics, *explorer, _ = run(shell, "ode", "m y'' + k y = 0")
    assert r"\sqrt{\frac{k}{m}}" in mathematics["text/markdown"]
    assert any("k, m" in output["text/plain"] for output in explorer)


@pytest.mark.parametrize(
    "line",
    [
        "--plot",
        "-o 3x",
        "--until",
        "--until soon",
        "--decimal 0",
        "--discrete",
        "--form",
        "--form polar",
        "--exact --decimal",
    ],
)
def test_a_bad_option_is_an_error_and_stores_nothing(shell, line):
    with pytest.raises(EquationError):
        run(shell, "ode", f"-o s {line}", DAMPED)
    assert "s" not in shell.user_ns


@pytest.mark.parametrize("magic", ["ode", "diffeq", "convolve"])
def test_help_gives_an_example_and_the_options(shell, magic):
    text = shell.find_cell_magic(magic).__doc__
    assert f"%%{magic}" in text and "--until T" in text


def test_form_and_exact(shell):
    spring = "y'' + 0.2y' + 4y = 0, y(0) = 1, y'(0) = 0"
    assert "≈ 1.00125 e^(-0.1t) cos(" in run(shell, "ode", "--form phase --static", spring)[0]["text/plain"]
    assert "sqrt(399)" in run(shell, "ode", "--exact --static -o s", spring)[0]["text/plain"]
    assert "sqrt(399)" in repr(shell.user_ns["s"])
    pulse = run(shell, "ode", "--form=cases --static", "y' = 1 - u(t - 1), y(0) = 0")[0]
    assert "{t, 0 <= t < 1; 1, t >= 1}" in pulse["text/plain"]
    rounded = run(shell, "ode", "--form phase --decimal 3 --static", "y'' + y = 0, y(0) = 1, y'(0) = 1")[0]
    assert "≈ 1.41 cos(t - 0.785)" in rounded["text/plain"]


def test_a_line_magic_gives_its_result_but_shows_it_only_once(shell):
    with capture_output() as captured:
        shell.run_cell("s = %ode --static y' = -y, y(0) = 2").raise_error()
        alone = shell.run_cell("%ode --static y' = -y, y(0) = 2")
        cell = shell.run_cell("%%ode --static\ny' = -y, y(0) = 2")
    assert str(shell.user_ns["s"]) == "2 e^(-t)"
    assert alone.success and cell.success and alone.result is None and cell.result is None
    assert sum("**Solution**" in output.data.get("text/markdown", "") for output in captured.outputs) == 3


@pytest.mark.skipif(not hasattr(completer, "context_matcher"), reason="IPython shows no matcher the cell")
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("%%ode --st", ["%%ode --static", "%%ode --steps"]),
        ("s = %diffeq --form ph", ["s = %diffeq --form phase"]),
        ("%%ode\ny' = t-2sqr", ["%%ode\ny' = t-2sqrt"]),
        ("%%ode\ny' = y\nans", ["%%ode\ny' = y\nanswer:"]),
        ("x = 1\nansw", []),
    ],
)
def test_tab_completes_inside_our_cells(shell, typed, offered, monkeypatch):
    monkeypatch.setattr(shell.Completer, "use_jedi", False)
    with completer.provisionalcompleter():
        found = [typed[: c.start] + c.text for c in shell.Completer.completions(typed, len(typed))]
    assert found == offered


def test_a_find_line_is_answered_under_the_solution(shell):
    shown = run(shell, "ode", "--static", f"{DAMPED}\nfind: y(∞), t when y = 0\nFind: max y^2")[0][
        "text/plain"
    ]
    assert "y tends to 1/2." in shown
    assert "y = 0 first at t = log(1 + sqrt(2))" in shown
    assert '"max y^2" is not answered' in shown


@pytest.mark.parametrize("line", ["", "--static", "--decimal 3"])
def test_a_question_is_worked_out_once_and_marked_on_the_picture(shell, monkeypatch, line):
    asked, answer = [], answering.answer
    monkeypatch.setattr(answering, "answer", lambda q, subject: asked.append(q.text) or answer(q, subject))
    marked, plain = (
        [output["image/png"] for output in run(shell, "ode", line, cell) if "image/png" in output]
        for cell in (f"{DAMPED}\nfind: y(1), limit", DAMPED)
    )
    assert asked == ["y(1)", "limit"]
    assert marked != plain


def test_answers_about_the_step_response_say_so_once(shell):
    shown = run(shell, "ode", "--static", "H(s) = 1/(s + 1)\nfind: limit, rise time")[0]["text/markdown"]
    assert shown.count("In the step response") == 1
    assert "tends to $1$;" in shown and "the rise time" in shown


@pytest.mark.parametrize(
    ("lines", "correct"),
    [
        ("find: t when y = 0\nanswer: 0.881", True),
        ("answer: 0.882\nfind: t when y = 0", False),
        ("answer:\nfind: y(∞)", None),
        ("find: y(∞), min y\nanswer: 1/2, -1", True),
        ("find: y(∞), min y\nanswer: -1, 1/2", False),
    ],
)
def test_beside_a_question_the_answer_is_to_it_and_nothing_is_given_away(shell, lines, correct):
    (shown,) = run(shell, "ode", "-o s", f"{DAMPED}\n{lines}")
    assert shell.user_ns["s"].correct == bool(correct)
    assert ("Type your answer" in shown["text/markdown"]) == (correct is None)
    assert "**Find**" in shown["text/markdown"]
    assert "e^" not in shown["text/markdown"] and "0.8813" not in shown["text/markdown"]


@pytest.mark.parametrize(
    ("text", "word"),
    [("y'' + y' + y = 0", "under"), ("y'' + 2y' + y = 0", "critically "), ("y'' + 3y' + y = 0", "over")],
)
def test_the_roots_say_how_it_is_damped(shell, text, word):
    assert f": {word}damped" in run(shell, "ode", "--static", text)[-1]["text/markdown"]
    assert "damped" not in run(shell, "ode", "--static", text.replace("+ y =", "- y ="))[-1]["text/markdown"]


def test_transform(shell):
    shell.user_ns["rate"] = 2
    pair, *explorer, working = run(shell, "transform", "-o s", "(s + 3)/((s + 1)(s + $rate))\nfind: f(0)")
    for part in ("Inverse Laplace transform", "2 e^{-t} - e^{-2 t}", "(s) > -1", "**Found**"):
        assert part in pair["text/markdown"]
    assert {WIDGET, "image/png"} <= {kind for output in explorer for kind in output}
    assert r"\frac{2}{s + 1} - \frac{1}{s + 2}" in working["text/markdown"]
    assert shell.user_ns["s"].roots == {-1: 1, -2: 1}
    assert shell.run_cell("%transform --quiet 1/s").result is None


@pytest.mark.parametrize(("answer", "verdict"), [("z/(z - 2)", "**Correct"), ("1/(z - 2)", "factor of z")])
def test_a_transform_cell_withholds_the_other_side(shell, answer, verdict):
    (shown,) = run(shell, "transform", cell=f"2^n\nanswer: {answer}")
    assert verdict in shown["text/markdown"]
    assert "z - 2" not in shown["text/markdown"] + shown["text/plain"]


def test_a_slider_moves_a_pair_and_its_region(shell):
    run(shell, "transform", "--quiet -o s", "e^(-a|t|), a = 1 in [1, 4]")
    explorer = shell.user_ns["s"].explore()
    explorer.sliders["a"].value = 3
    assert explorer.solution.region == sympy.Interval.open(-3, 3)
    explorer.close()
