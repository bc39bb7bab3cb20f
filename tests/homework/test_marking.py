"""Answers worked by hand, in the forms that books and students give them."""

import pickle

import pytest
import sympy as sp

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

t, r = sp.symbols("t r")
y = sp.Function("y")

WAVE = "y'' + y = 0, y(0) = 1, y'(0) = 1"
SPRING = "y'' + 4y = 0"
PULSE = "y' + y = step(t-1) - step(t-2), y(0) = 0"
PAST = "y[n] - y[n-1]/2 = step[n], y[-1] = 4"
FIBONACCI = "F_n = F_{n-1} + F_{n-2}, F_0 = 0, F_1 = 1"
SPIRAL = "y[n+2] - 2y[n+1] + 2y[n] = 0, y[0] = 1, y[1] = 1"
TANGENT = "y'' + y = tan(t), y(0) = 0, y'(0) = 0"
TELESCOPE = "y[n+1] - y[n] = 1/((n+1)(n+2)), y[0] = 0"
CIRCLE = "x' = y, y' = -x"
GOLDEN = "y'' + y' - y = 1, y(0) = 1"
LARGE = "y' + y/3 = 0, y(0) = 3569.46"


def solve(text):
    return (solve_ode if "'" in text else solve_diffeq)(text)


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        (WAVE, "sqrt(2) cos(t - pi/4)"),
        (WAVE, "cos x + sin x"),
        (WAVE, "y = √2 sin(t + 45°), t >= 0"),
        (WAVE, "(1-i)/2 e^(it) + (1+i)/2 e^(-it)"),
        (WAVE, sp.Eq(y(t), sp.cos(t) + sp.sin(t))),
        ("y'' + 4y = 0, y(0) = 3, y'(0) = 8", "5 cos(2t - atan(4/3))"),
        ("y'' + 4y = 0, y(0) = 3, y'(0) = 8", "3 - 6 sin(t)^2 + 8 sin t cos t"),
        ("y' = 0, y(0) = 1/2", 0.5),
        (SPRING, "A cos(2t + phi)"),
        (SPRING, "R sin(2(t - t0))"),
        (SPRING, "Ae^(2it) + Be^(-2it)"),
        (SPRING, "C2 cos 2t + C1 sin 2t"),
        (SPRING, sp.dsolve(y(t).diff(t, 2) + 4 * y(t))),
        ("y'' - y = e^t", "A cosh t + B sinh t + t e^t/2"),
        ("y'''' + 4y = 0", "e^t (A cos t + B sin t) + C e^(-t) cos(t + D)"),
        ("y''' = 2y", "A e^(2^(1/3) t) + B e^(-2^(1/3) t/2) cos(2^(1/3) sqrt(3) t/2 + c)"),
        (
            "y''' + y' + y = 0",
            sum(sp.Symbol(f"c{i}") * sp.exp(t * sp.CRootOf(r**3 + r + 1, i)) for i in range(3)),
        ),
        (PULSE, "{0, t < 1; 1 - e^(1-t), 1 <= t < 2; (e^2 - e) e^(-t), t >= 2}"),
        ("y' + a y = 0, y(0) = 1, a = 2", "e^(-at)"),
        ("y' + k y = step(t - T), y(0) = 0", "0 if t < T else (1 - e^(k (T - t)))/k"),
        ("y'' + 2 zeta y' + y = 0", "A e^((-ζ + sqrt(ζ^2 - 1)) t) + B e^((-ζ - sqrt(ζ^2 - 1)) t)"),
        ("L i' + R i = V, i(0) = 0", "i(t) = V/R (1 - exp(-R t/L))"),
        (PAST, "(2 + 2^(-n)) u[n]"),
        (PAST, "3 delta[n] + (2 + 0.5^n) u[n-1]"),
        (FIBONACCI, "F_n = (((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)/sqrt(5)"),
        (SPIRAL, "((1+i)^n + (1-i)^n)/2"),
        (SPIRAL, "2^(n/2) cos(7 pi n/4)"),
        ("y[n+1] + y[n] = 0, y[0] = 1", "cos(pi n) + sin(pi n)"),
        ("y[n+1] = a y[n] + step[n-N], y[0] = 1", "a^n + (a^(n-N) - 1)/(a - 1) u[n-N-1]"),
        (TANGENT, "sin t - cos(t) ln|sec t + tan t|"),
        (TANGENT, sp.Integral(sp.sin(t - r) * sp.tan(r), (r, 0, t))),
        ("y'' + y = sec(t)", "A cos t + B sin t + t sin t + cos(t) ln|cos t|"),
        ("y'' - 2y' + y = e^t/t", "(A + B t + t ln|t|) e^t"),
        (TELESCOPE, "n/(n+1)"),
        (CIRCLE, "y = -R sin(t + p)\nx = R cos(t + p)"),
        (CIRCLE, ["A cos t + B sin t", "B cos t - A sin t"]),
        (CIRCLE, {"y": "B cos t - A sin t", "x": "A cos t + B sin t"}),
    ],
)
def test_an_exact_answer_passes_with_no_remark(problem, answer):
    verdict = solve(problem).check(answer)
    assert (verdict.correct, verdict.messages) == (True, ())


@pytest.mark.parametrize(
    ("problem", "right", "wrong"),
    [
        (WAVE, "1.41 cos(t - 0.785)", "1.41 cos(t - 0.786)"),
        (WAVE, "1.414 cos(t - pi/4)", "1.4 cos(t - pi/4)"),
        (WAVE, 1.41 * sp.cos(t - 0.785), 1.42 * sp.cos(t - 0.785)),
        (FIBONACCI, "0.447 * 1.618^n - 0.447 (-0.618)^n", "0.447 * 1.619^n - 0.447 (-0.618)^n"),
        (SPIRAL, "1.41^n cos(0.785n)", "1.41^n cos(0.79n)"),
        (GOLDEN, "(2 + C) e^(0.618t) - C e^(-1.62t) - 1", "(2 + C) e^(0.618t) - C e^(-1.61t) - 1"),
        ("y'' + y = delta(t - pi), at rest", "sin(t - 3.14) u(t - 3.14)", "sin(t - 3.15) u(t - 3.15)"),
        (LARGE, "3570 e^(-0.333t)", "3600 e^(-0.333t)"),
        ("y' = 0, y(0) = 2/3", "0.667", "0.666"),
    ],
)
def test_what_was_typed_must_be_rightly_rounded(problem, right, wrong):
    good, bad = solve(problem).check(right), solve(problem).check(wrong)
    assert (good.correct, bad.correct) == (True, False)
    assert "approximate" in good.messages[0]
    assert "three or more" in bad.messages[0]


@pytest.mark.parametrize(
    ("problem", "answer", "feedback"),
    [
        (WAVE, "sqrt(2) cos(t - pi/4 + 1e-30)", "conditions y(0) = 1 and y'(0) = 1."),
        (WAVE, "cos t + sin t + e^(-100000) sin t", "condition y'(0) = 1."),
        (WAVE, "sqrt(2) cos(t - pi/4) + e^(-100000) sin t", "The limit is"),
        (WAVE, "sqrt(2) cos(t - pi/4 + 1e-900)", "conditions y(0) = 1 and y'(0) = 1."),
        (WAVE, "y(t + 1) = cos t + sin t", "formula for y at t"),
        (WAVE, "C cos t + sin t", "fix every constant"),
        (WAVE, "cos t + sin t + 1", "constant mode does not belong"),
        (WAVE, "cos t + sin t + delta(t)", "impulse delta(t) does not belong"),
        (WAVE, "(cos t + sin t) step(1000 - t)", "switches at t = 1000"),
        (WAVE, "cos t + sin t + floor(t/1000)", "not a mode"),
        (WAVE, "1000 (1.01 - 1.01) cos t + sin t", "condition y(0) = 1."),
        ("y' + y = 0, y(0) = 0.123", "0.123 e^(-t) + 1e-30 e^(-t)", "condition"),
        ("y' = 0", "y", "unknown y"),
        (SPRING, "A cos 2t + A^2 sin 2t", "too few"),
        (SPRING, "(A + B)(cos 2t + sin 2t)", "not independent"),
        (SPRING, "cos(2t + phi) + B sin 2t", "do not reach"),
        (SPRING, "abs(A) cos 2t + B sin 2t", "do not reach"),
        (SPRING, "A cos(w t) + B sin(w t)", "cos(w t) does not belong"),
        ("y'' + 2y' + y = 0", "A e^(-t) + B e^(-t)", "factor of t is missing"),
        (GOLDEN, "2 e^(0.618t) + C e^(-1.62t) - 1", "condition y(0) = 1."),
        ("y'' + y = 0, y(0) = 0, y(pi/2) = 1", "2 sin t", "condition y(pi/2) = 1."),
        ("y' + y = 1, at rest", "1", "at rest"),
        ("y' + y = delta'(t), at rest", "-e^(-t)", "an impulse is missing"),
        (PULSE, "(1 - e^(1-t)) step(t-1)", "another instant"),
        ("y'' + w^2 y = 0, y(0) = 0, y'(0) = v", "v sin(w t)", "condition y'(0) = v."),
        (PAST, "2 + 2 (1/2)^n", "condition y[-1] = 4."),
        (PAST, "(2 + 2^(-n)) u[n-1]", "first values"),
        (TANGENT, "-cos(t) ln|sec t + tan t|", "condition y'(0) = 0."),
        (TANGENT, "sin t - cos(t) ln|sec t + tan t| + 1e-30 t^5 tan t", "does not satisfy"),
        (TANGENT, "sin t - cos(t) ln|sec t + tan t| + floor(t/1000)", "does not satisfy"),
        (TELESCOPE, "1/(n+1)", "does not satisfy"),
        (CIRCLE, "x = A cos t + B sin t, y = C cos t + D sin t", "ratios"),
        (CIRCLE, "A cos t + B sin t", "each of x, y"),
    ],
)
def test_a_wrong_answer_is_told_why(problem, answer, feedback):
    verdict = solve(problem).check(answer)
    assert not verdict.correct
    assert feedback in " ".join(verdict.messages)


@pytest.mark.parametrize(
    "problem",
    [
        "y''' + y' + y = 1 + step(t - 2), y(0) = 1, y'(0) = 0, y''(0) = 2",
        "y[n+3] - 2y[n+1] + 3y[n] = n",
        "y''' + a y' + y = 1, y(0) = 1, y'(0) = 0, y''(0) = 2",
        "y''' + a y' + y = 1",
        "y' + i y = e^(2it), y(0) = 1 + i",
        "y' + y = tan(t) step(t - 1), y(0) = 1",
        "x'' = y - 2x, y'' = x - y, x(0) = 0, x'(0) = 0, y(0) = 1, y'(0) = 0",
        "a(n) = 2a(n-1) for n >= 3, a(1) = 7, a(2) = 5",
        "y[n+1] = 1/(n+9) + delta[n], y[0] = 1/4",
        TELESCOPE,
    ],
)
def test_our_own_formulas_pass_and_not_with_a_tiny_change(problem):
    s = solve(problem)
    assert s.check(str(s))
    assert s.check(s)
    assert s.check(s.expr).messages == ()
    assert not s.check(f"{s} + 1e-30 {s.variable}^3")
    assert not s.check(s.expr * (1 + sp.Rational(1, 10**30)))


def test_sums_over_roots_are_compared_by_value():
    s = solve_ode("y''' + y' + y = 1, y(0) = 2, y'(0) = 0, y''(0) = 2")
    assert s.check(s.zero_input.expr + s.zero_state.expr)
    assert not s.check(s.zero_input.expr - s.zero_state.expr)


def test_spare_constants_pass_with_a_remark():
    verdict = solve(SPRING).check("A cos 2t + B sin 2t + C cos(2t + 1)")
    assert verdict.correct
    assert "more constants" in verdict.messages[0]


def test_one_unknown_of_a_system_is_marked_alone():
    x = solve(CIRCLE + ", x(0) = 1, y(0) = 0")["x"]
    assert x.check("x = cos t")
    assert "y(0) = 0" in x.check("cos t + sin t").messages[0]


def test_a_causal_signal_takes_any_label_and_is_zero_before_its_start():
    c = convolve("e^(-t)", "e^(-t)")
    assert c.check("(f * g)(t) = t e^(-t) u(t)")
    assert not c.check("t e^(-t) u(t + 1)")
    assert not c.check("t e^(-t) + delta(t + 1)")
    assert convolve("[1, 2, 3]", "[1, 1]").check("y[k] = [1, 3, 5, 3]")
    h = solve_ode("y'' + 3y' + 2y = 0").impulse_response
    assert h.check("h(t) = e^(-t) - e^(-2t) for t >= 0")
    assert "a mode is missing" in h.check("e^(-t)").messages[0]


def test_marking_leaves_the_solution_as_it_was():
    s = solve_ode("y' + y = step(t - a), y(0) = 0")
    before = list(s._solved.problem.ordering.assumed)
    assert not s.check("step(t - b) step(t - c)")
    assert s._solved.problem.ordering.assumed == before


UNREADABLE = [
    *("", "# nothing", None, ..., object(), b"1", float("nan"), sp.oo, y(t), [1, 2], {}, "cos(t", "z = 1"),
    *(
        "9^9^9^9",
        "e^(e^(e^(e^9)))",
        "e^(10^900 t) step(t - 10^900)",
        "1/(a - a)",
        "(" * 5000,
        "0.123+" * 3000,
    ),
    "9^9^9^(t + 9)",
]


@pytest.mark.parametrize("problem", [WAVE, TANGENT, "y[t+1] = y[t]/3 + 1"])
@pytest.mark.parametrize("answer", UNREADABLE, ids=range(len(UNREADABLE)))
def test_an_unreadable_answer_earns_no_marks(problem, answer):
    verdict = solve(problem).check(answer)
    assert not verdict
    with pytest.raises(EquationError) as raised:
        verdict.require()
    assert 20 < len(str(raised.value)) < 400
    assert str(raised.value).startswith("Could not be read.") or answer in ([1, 2], "9^9^9^(t + 9)")


def test_an_answer_is_never_run(tmp_path):
    path = tmp_path / "ran"
    assert not solve(WAVE).check(f"__import__('pathlib').Path({str(path)!r}).touch()")
    assert not path.exists()


@pytest.mark.parametrize(
    "answer", ["<img src=x onerror=alert(1)> $a$ [b](c)", "```<img src=x @", "@ ````` <img src"]
)
def test_a_verdict_shows_the_answer_as_text(answer):
    shown = solve(WAVE).check(answer)._repr_markdown_()
    heading, _, opening, quoted, carets, closing, *prose = shown.split("\n")
    assert (quoted, set(carets) - {" "}) == (answer, {"^"})
    assert opening == f"{closing}text" and closing.startswith("```") and closing not in answer
    assert not set("<$[`") & set(heading.join(prose))


def test_a_verdict_has_nothing_that_a_pdf_export_drops():
    for answer in ("cos t + sin t", "cos t", "cos(t"):
        verdict = solve(WAVE).check(answer)
        shown = verdict._repr_markdown_()
        assert shown.isascii() and "<" not in shown
        assert shown.startswith(f"**{repr(verdict).splitlines()[0]}**")


def test_a_verdict_is_plain_data_that_graders_understand():
    right, wrong = solve(WAVE).check("cos t + sin t"), solve(WAVE).check("cos t")
    assert right.require() is None
    assert pickle.loads(pickle.dumps(wrong)) == wrong
    with pytest.raises(AttributeError):
        wrong.correct = True
    with pytest.raises(AssertionError, match="Not correct") as raised:
        wrong.require()
    assert raised.value._render_traceback_() == ["Not correct.", *wrong.messages]


def test_an_answer_for_a_response_may_use_the_problems_parameters():
    response = solve_ode("y' + a y = 0, a = 2, y(0) = 1").impulse_response
    assert response.check("e^(-a t)")
    assert not response.check("e^(-2a t)")


def test_an_answer_in_another_variable_is_told_so():
    verdict = solve_ode("y'' + 4y = 8t").check("c1 cos 2x + c2 sin 2x + 2x")
    assert not verdict and verdict.messages == ("Here the variable is t, not x.",)
    assert "not n" in str(convolve("u[k]", "δ[k-1]").check("u[n-1]"))
    assert "not x" in str(solve_ode("y' = t, y(0) = 0").check(sp.Symbol("x") ** 2 / 2))


def test_feedback_is_in_the_letter_that_the_answer_chose():
    x = sp.Symbol("x")
    assert solve(WAVE).check(sp.Eq(y(x), sp.cos(x) + sp.sin(x)))
    assert "cos(2x) does not belong" in str(solve(WAVE).check("cos 2x + sin x"))


@pytest.mark.parametrize(
    ("problem", "right", "wrong"),
    [
        ("y'' + y = 3t", "3t", "3t + 1"),
        ("y'' + y = 3t, y(0) = 5, y'(0) = 0", "3t + sin t", "3"),
        ("y' + y = 1, at rest", "1", "e^(-t)"),
        ("a_n = 2a_{n-1} + 1, a_0 = 0", "-1", "1"),
    ],
)
def test_a_particular_solution_need_not_meet_the_conditions(problem, right, wrong):
    s = solve(problem)
    assert [bool(s.check(answer, particular=True)) for answer in (right, wrong)] == [True, False]
    assert not s.check(right)


def test_samples_a_box_and_glued_constants_are_read():
    assert convolve([1, 2], [1, 1]).check([1, 3, 2])
    assert not convolve([1, 2], [1, 1]).check([1, 3, 3])
    assert solve(WAVE).check(r"\boxed{y = \cos t + \sin t}")
    assert solve_diffeq("a_n = 4a_{n-1} - 4a_{n-2}").check("A2^n + Bn2^n")
