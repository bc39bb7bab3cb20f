"""All that the package displays passes its own check, and no longer does once a number in it is changed."""

import random
import re
from itertools import product

import pytest

from expconv_nb import convolve, solve_diffeq, solve_ode

# Each is a result, and the forms or the parts of it to display as well.
PROBLEMS = {
    "y'' + 2y' + 5y = cos(t), y(0) = 1, y'(0) = 0": "phase steady_state",
    "y'' + 4y = 0": "phase zero_input",
    "y'' + 2.5y' + 5.1y = 1.2, y(0) = 0.3, y'(0) = 0": "phase",
    "y'' + w^2 y = 0, y(0) = a, y'(0) = b": "phase",
    "m x'' + c x' + k x = 0, x(0) = 1, x'(0) = 0": "",
    "y' + y = step(t - 1) - step(t - 2) + delta(t - 3), y(0) = 1": "cases",
    "y' + 2y = delta'(t), at rest": "",
    "y''' + y' + y = 0, y(0) = 1, y'(0) = 0, y''(0) = 0": "",
    "y''' + a y' + y = 0, y(0) = 1, y'(0) = 0, y''(0) = 0": "",
    "y' + y = square(pi t), y(1) = 0": "",
    "y' + 2y = x(t - 1) + x(t), y(0) = 3": "impulse_response step_response",
    "y' + 2y = x'(t), y(1) = 3": "zero_state",
    "y' + 2y = 1/(1 + t), y(0) = 1": "",
    "y'' + y = tan(t)": "phase",
    "y'' + 2y' + 2y = mod(t, 2) e^(-t), y(0) = 0, y(1) = 1": "phase",
    "y''' + y' + y = t mod(t, 2), at rest": "phase",
    "y'' + 0.3y' + 1.1y = 1/(1 + t), y(0) = 1, y'(0) = 0": "phase",
    "x' = A x + [3; -1] mod(t, 2) e^(-t), A = [-1 1; -1 -1], x(0) = [1; 0]": "phase",
    "y[n] = y[n-1] - y[n-2]/2 + 1/(n + 1), at rest": "phase",
    "x' = A x, A = [0 2; -2 0], x(0) = [2; 3]": "phase x_2",
    "x' = A x, A = [2 1; 0 2]": "",
    "x' = A x + [1; 0] step(t - 1), A = [1 1; 1 0], x(0) = [2; 3]": "cases",
    "a_n = a_{n-1}/2 + mod(n, 2), a_1 = 1": "",
    "y[n] = y[n-1]/2 + x[n] + x[n-1], y[0] = 3": "impulse_response",
    "y[n] = 0.9y[n-1] - 0.5y[n-2] + u[n-3], y[0] = 1, y[1] = 2": "zero_state",
    "y[n] = y[n-1] - y[n-2]/2 + x[n], at rest": "zero_state",
    "y[n+3] = (a + b) y[n+2] + (b - a) y[n+1] + a y[n], y[0] = 1 + c, y[1] = b - c, y[2] = a + c": "",
    "y[n] = a y[n-1] + b, y[0] = c": "",
    "x[n+1] = A x[n], A = [2 1; 0 3], x[0] = [5; 7]": "",
    "x[n+1] = A x[n] + [1; 2] mod(n, 3), A = [2 1; 0 3], x[0] = [5; 7]": "",
    "step(t) - step(t - 1) ∗ step(t) - step(t - 2)": "modes",
    "e^(2t) step(-t) ∗ e^(-|t|)": "",
    "e^(-a t) ∗ e^(-b t) step(t - 1)": "",
    "(1/2)^|n| ∗ step(n)": "",
    "[1, 2] ∗ [1, 2, 3]": "",
}
# A change may leave these right: a constant takes it up, or it moves a step to where a sum is empty.
LOOSE = (
    "y[n] = y[n-1] - y[n-2]/2 + 1/(n + 1), at rest",
    "y[n] = y[n-1] - y[n-2]/2 + x[n], at rest",
    "y'' + 4y = 0",
    "y'' + y = tan(t)",
    "x' = A x, A = [2 1; 0 2]",
)
# Not a gap between rows, nor a part of a name.
NUMBER = re.compile(r"(?<![\w.])(?<!_\{)(?<!\\\\\[)\d+(?:\.\d+)?")
# A change may leave these true: a comment, and where a formula is said to start.
IDLE = re.compile(r"#.*|(?:\\qquad|for) [nt] (?:>=|\\ge) -?\d+")


def results(problem):
    """Each result, with those that must take its displays: itself, and itself in another form."""
    discrete = "[n" in problem or "_n" in problem
    s = (
        convolve(*problem.split("∗"))
        if "∗" in problem
        else (solve_diffeq if discrete else solve_ode)(problem)
    )
    yield s, [s]
    for word in PROBLEMS[problem].split():
        if word in ("phase", "cases", "modes"):
            yield (rewritten := s.rewrite(word)), [rewritten, s]
            yield s, [rewritten]
        else:
            part = s[word] if word in s.unknowns else getattr(s, word)
            yield part, [part]


def displays(s):
    return dict.fromkeys([str(s), repr(s), s.latex(), s._repr_latex_(), s._repr_markdown_()])


@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_display_passes(problem):
    for s, keys in results(problem):
        for text, key in product(displays(s), keys):
            verdict = key.check(text)
            assert verdict.correct, f"{text}\n{verdict}"


@pytest.mark.parametrize("problem", [problem for problem in PROBLEMS if problem not in LOOSE])
def test_a_display_with_one_number_changed_fails(problem):
    choose = random.Random(problem).choice
    for s, keys in results(problem):
        for text, key in product(displays(s), keys):
            if numbers := list(NUMBER.finditer(IDLE.sub(lambda idle: " " * len(idle[0]), text))):
                number = choose(numbers)
                changed = f"{text[: number.start()]}{float(number[0]) + 1:g}{text[number.end() :]}"
                assert not key.check(changed).correct, f"{text}\n{changed}"


@pytest.mark.parametrize(("step", "correct"), [("n + 2", True), ("n", True), ("n - 1", False)])
def test_a_sum_may_be_switched_on_wherever_it_is_still_zero(step, correct):
    s = solve_diffeq("y[n] = y[n-1] - y[n-2]/2 + 1/(n + 1), at rest")
    text = str(s)
    assert text.endswith("step(n + 1)")
    assert s.check(text.replace("step(n + 1)", f"step({step})")).correct == correct
