"""Whatever the steps display is read back, and must be true."""

import re

import mpmath
import pytest
from steps import typeset

from expconv_nb import convolve, solve_diffeq, solve_ode

ODES = [
    "y'' + 3y' + 2y = 1, y(0) = -1, y'(0) = 2",
    "y''' + 7y'' + 20y' + 24y = sin(2t), y(0) = 0, y'(0) = 1, y''(0) = -3",
    "y'' + 4y = t cos(2t), y(0) = -2, y'(0) = 4",
    "2y''' + 6y'' + 6y' + 2y = e^(-t), y(0) = 1, y'(0) = 0, y''(0) = 2",
    "(2D + 1)^6 y = 1, at rest",
    "y'' + y' = t + cos(t), y(1) = 2, y'(1) = 0",
    "y'' + y = 3 + (2t - 8) step(t - 4), y(0) = 1, y'(0) = 0",
    "y'' + 2y' + 2y = 3 delta(t - 2) + delta'(t - 1), y(0) = 1, y'(0) = 0",
    "y'' + 5y' + 6y = x' + x, x(t) = e^(-2t) step(t), y(0) = 0, y'(0) = 1",
    "y' + y = x', x(t) = step(t - 1), y(0) = 1",
    "y'' + y = t, y(0) = 0, y(1) = 2",
    "y'' + y = delta(t), y(0+) = 1, y'(0+) = 3",
    "y'' + 3y' + 2y = e^(-t)",
    "y'' + 4y = 1, y(0) = 2",
    "y' + a y = b, y(0) = 1",
    "y'' + a^2 y = cos(b t), y(0) = 1, y'(0) = 0",
    "x' = y + 1, y' = -x + t, x(0) = 1, y(0) = 0",
    "x' = -x + sin(t), y = x' + x, x(0) = 1",
]
RECURRENCES = [
    "y(k+3) - 1.5y(k+2) + 0.75y(k+1) - 0.125y(k) = 1, y(0) = -1, y(1) = 2, y(2) = 0.8",
    "y(k+3) - 1.4y(k+2) + 0.9y(k+1) - 0.2y(k) = k, y(0) = 2, y(1) = -3, y(2) = 0.5",
    "y(k+3) + y(k+1) = sin(k pi/2), y(0) = 1, y(1) = 0, y(2) = 0",
    "y(k+3) + y(k+1) = 1, y(1) = 1, y(2) = 0",
    "y_n = y_{n-1} + y_{n-2}, y_0 = 0, y_1 = 1",
    "y(n) = 2y(n-1) + 1 for n >= 3, y(1) = 7, y(2) = 5",
    "y[n] - y[n-1] + y[n-2]/4 = x[n] - x[n-1]/3, x[n] = (1/4)^n u[n], y[-1] = 1, y[-2] = 0",
    "y[n] = y[n-1]/2 + x[n] + 2x[n-1] + x[n-2], x[n] = delta[n], at rest",
    "4y[n+2] + 4y[n+1] + 2y[n] = step(n+1), y[-1] = 0, y[-2] = 1",
    "y[n] = 2y[n-1] + 2^n step(n - 3), y[0] = 1",
    "y[n+2] = 3y[n+1] - 2y[n] + 1, y[0] = 0, y[5] = 1",
    "y[n+1] = 2y[n] + n",
    "y[n] = x[n] + x[n-1], x[n] = 2^n u[n]",
    "x[n+1] = x[n] + y[n] + 1, y[n+1] = 2y[n], x[0] = 0, y[0] = 1",
]
CONVOLUTIONS = [
    ("e^(-t)", "t e^(-2t)", "sin(t)"),
    ("(2e^(-2t))^{*3}", "cos(t)"),
    ("step(t) - step(t - 1)", "e^(-t)"),
    ("(1/2)^k", "step(k - 2)"),
    ("k (1/2)^k", "cos(k pi/2)", "delta(k - 1)"),
]
PROBLEMS = [(solve_ode, text) for text in ODES] + [(solve_diffeq, text) for text in RECURRENCES]
EVERYTHING = PROBLEMS + [(lambda signals: convolve(*signals), signals) for signals in CONVOLUTIONS]
VALUES = {"a": 0.75, "b": 2, "C_{1}": 0.3, "C_{2}": -1.25}


def near(expected):
    return pytest.approx(complex(expected), rel=1e-9, abs=1e-9)


def points(result):
    return [1, 2, 3, 4, 5, 9] if str(result.variable) in "kn" else [1.25, 1.5, 2.5, 4.75]


def exactly(signal, at):
    values = {
        s: VALUES.get(s.name.replace("C1", "C_{1}").replace("C2", "C_{2}"), at)
        for s in signal.expr.free_symbols
    }
    return signal.expr.subs(values).evalf()


def conclusions(result):
    """The last formula for each signal."""
    found = filter(None, map(typeset.formula, typeset.displays(str(result.steps()))))
    return {formula.name: formula for formula in found if formula.start}


def systems(result):
    """For each system: the modes with unknown weights, the sentence on B, the matrices, and what follows."""
    paragraphs = str(result.steps()).split("\n\n")
    for index, paragraph in enumerate(paragraphs):
        if r"\begin{bmatrix}" in paragraph:
            ansatz = typeset.formula(paragraphs[index - 2].strip("$"))
            later = []
            for formula in map(typeset.formula, typeset.displays("\n".join(paragraphs[index + 1 :]))):
                later += [formula] if formula else []
                if formula and formula.start:
                    break
            yield ansatz, paragraphs[index - 1], typeset.matrices(paragraph, VALUES), later


@pytest.mark.parametrize(("solve", "text"), PROBLEMS)
def test_the_displayed_responses_sum_to_the_solution(solve, text):
    whole = solve(text)
    for name in whole.unknowns:
        result = whole[name]
        shown = conclusions(result)
        parts = [formula for key, formula in shown.items() if re.fullmatch(name + r"_\{(h|h,\d|p)\}", key)]
        for at in points(result):
            assert complex(sum(part(at, VALUES) for part in parts)) == near(exactly(result, at))
            assert complex(shown[name](at, VALUES)) == near(exactly(result, at))


@pytest.mark.parametrize(("solve", "text"), EVERYTHING)
def test_numbered_parts_sum_to_their_whole(solve, text):
    result = solve(text)
    shown = conclusions(result)
    groups = {}
    for name, formula in shown.items():
        if numbered := re.fullmatch(r"(\w_\{p),\d\}|(\w)_\{\d\}", name):
            groups.setdefault(numbered[2] or numbered[1] + "}", []).append(formula)
    if len(getattr(result, "unknowns", ())) > 1:
        groups.pop("u", None)  # inputs to different equations have no sum
    for name, parts in groups.items():
        for at in points(result):
            assert complex(sum(part(at, VALUES) for part in parts)) == near(shown[name](at, VALUES))
    assert bool(groups) == ("*Part 2*" in str(result.steps()))


@pytest.mark.parametrize(("solve", "text"), EVERYTHING)
def test_each_system_holds_and_gives_the_formulas_after_it(solve, text):
    result = solve(text)
    found = list(systems(result))
    assert found
    for ansatz, sentence, (v, a, b), later in found:
        assert mpmath.norm(v * a - b) < 1e-12
        names = VALUES | {f"A_{{{n}}}": weight for n, weight in enumerate(a, 1)}
        start = typeset.value(re.search(r"\$B\$ holds \$.*?[(\[](-?\d+)", sentence)[1], {}).real

        def modes(at, ansatz=ansatz, names=names):
            return ansatz(at, names)

        for row, entry in enumerate(b):
            if ansatz.variable in "kn":
                assert complex(modes(start + row)) == near(entry)
            else:
                assert complex(mpmath.diff(modes, start, row, direction=1, singular=True)) == near(entry)
        for formula in later:
            assert formula.name == ansatz.name
            for at in (start + gap for gap in points(result)):
                assert complex(formula(at, VALUES)) == near(modes(at))


@pytest.mark.parametrize(("solve", "text"), EVERYTHING)
def test_the_matrices_are_those_that_were_solved(solve, text):
    whole = solve(text)
    for result in [whole[name] for name in whole.unknowns] if isinstance(text, str) else [whole]:
        markdown = str(result.steps())
        for name, system in result.vandermonde.items():
            used = name.startswith(("augmented", "convolution")) or (name == "impulse" and result is whole)
            if used and system.matrix.rows:
                assert system._repr_latex_().strip("$").removeprefix(r"\displaystyle ") in markdown


@pytest.mark.parametrize(("solve", "text"), [p for p in PROBLEMS if not p[1].startswith("x")])
def test_the_impulse_response_is_the_solutions_own(solve, text):
    result = solve(text)
    for at in points(result):
        assert complex(conclusions(result)["h"](at, VALUES)) == near(exactly(result.impulse_response, at))


@pytest.mark.parametrize("text", [text for text in RECURRENCES if not text.startswith("x")])
def test_the_displayed_input_and_kernel_convolve_to_the_zero_state_response(text):
    result = solve_diffeq(text)
    shown = conclusions(result)
    named = re.search(r"y_\{p\} = (\w) \\ast (\w)", str(result.steps()))
    if not named:
        assert result.zero_state.expr == 0
        return
    source, kernel = (shown[name] for name in named.groups())
    for at in points(result):
        total = sum(source(j, VALUES) * kernel(at - j, VALUES) for j in range(-5, at + 1))
        assert complex(total) == near(result.zero_state(at))


@pytest.mark.parametrize("signals", CONVOLUTIONS)
def test_a_convolution_ends_with_its_result(signals):
    result = convolve(*signals)
    for at in points(result):
        assert complex(conclusions(result)["y"](at, {})) == near(result(at))


def test_the_steps_follow_a_slider():
    explorer = solve_ode("y'' + 3y' + 2y = 1, y(0) = -1, y'(0) = 2").explore()
    explorer.sliders["y(0)"].value = 0
    found = {ansatz.name: b for ansatz, _, (_, _, b), _ in systems(explorer.solution)}
    explorer.close()
    assert list(found["y_{h}"]) == [0, 2]


def test_boundary_values_become_equations_for_the_weights():
    markdown = str(solve_ode("y'' + y = t, y(0) = 1, y(pi/2) = 0").steps())
    assert r"y_{h}(t) = A_{1} \cos(t) + A_{2} \sin(t)" in markdown
    rows = re.findall(r"\\colon & (.*?) &= (.*?) \\[\\e]", markdown)
    # y_p = t - sin t is pi/2 - 1 at pi/2.
    assert [left for left, _ in rows] == ["A_{1}", "A_{2}"]
    assert [complex(typeset.value(right, {})) for _, right in rows] == [near(1), near(1 - mpmath.pi / 2)]
