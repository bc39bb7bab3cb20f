"""Any text gives an answer or an EquationError; respelling or saving a problem leaves its answer alone."""

import json
import re
from pathlib import Path
from random import Random
from string import ascii_letters

import pytest
from oracles import assert_close

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode
from expconv_nb.method.time import CONTINUOUS, DISCRETE
from expconv_nb.notation.passes import on_statements
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import make_source

SEEDS = [
    (solve_ode if case["kind"] == "ode" else solve_diffeq, case["text"])
    for name in ("field", "notation")
    for case in json.loads((Path(__file__).parents[1] / f"cases/{name}.json").read_text(encoding="utf-8"))
]
SEEDS += [(convolve, "e^(-t)\n(t e^(-2t))^{*2}\nstep(t-1)"), (convolve, "(1/2)^k\n[1, 2, 3]\ndelta(k-2)")]
PIECES = [
    *"()[]{}+-*/^=,;'_|!$\\.<>#&\"\n 0129tnkxyuDEije∞²ₙ√ẍ½𝑦\ufeff\x00",
    "sin", "tan", "log", "sqrt", "step", "delta", "pi", "max", "diff", ".diff(", "d/dt", "y(0)", "y[n-1]",
    " if ", " else ", " for ", " and ", " in ", " at ", "at rest", "1e9", "1e-400",
    r"\frac", r"\dot", r"\begin{cases}", r"\end{cases}",
]  # fmt: skip
WITH_BLANKS = [
    (solve_ode, "y' + □*y = □*sin(□*t), y(0) = -6"),
    (solve_ode, "□ x'' + □ x'/□ + □^2 x = □ e^(-□ t), x(0) = 1/2"),
    (solve_ode, "□ = y' + □ (y - □) + u(□)"),
    (solve_ode, "y'' = □^(2) y + □ step(x - □)"),
    (solve_diffeq, "y(n+1) = □*y(n) + □^n, y(0) = 1"),
    (solve_diffeq, "a[k] - □ a[k-□] = □ cos(□ k)"),
    (solve_diffeq, "(□ - 1) y(n) = □ y(n) + □"),
]


def mutated(rng):
    solve, text = rng.choice(SEEDS)
    if rng.random() < 0.15:
        return solve, "".join(rng.choices(PIECES, k=rng.randint(1, 12)))
    parts = re.findall(r"[A-Za-z]+|[0-9]+|.", text, re.DOTALL)
    for _ in range(rng.choice([1, 1, 2, 3])):
        at = rng.randrange(len(parts))
        parts[at : at + rng.choice([0, 1, 1, 2])] = rng.choice(
            [[], [rng.choice(PIECES)], [rng.choice(parts)]]
        )
        parts = parts or [""]
    return solve, "".join(parts)


def use(solve, text):
    """Whether the text could be solved. Only an EquationError may say that it can't."""
    try:
        result = solve(text)
        shown = [str(result), repr(result), result._repr_markdown_(), result.expr]
        result([1, 2, 3])
    except EquationError as error:
        assert error.message and str(error).count("\n") < 6
        return False
    return all(part is not None for part in shown)


@pytest.mark.parametrize("seed", range(12))
def test_mutated_text_gives_an_answer_or_an_equation_error(seed):
    rng = Random(seed)
    solved = [use(*mutated(rng)) for _ in range(100)]
    assert any(solved) and not all(solved)


def reading(text, time):
    try:
        problem, transcript = read_problem(make_source(text, None), time)
    except EquationError:
        return None
    equations = [(e.terms, e.forcing.waves, e.forcing.impulses, e.lowest) for e in problem.equations]
    return problem.variable, problem.unknowns, equations, problem.conditions, transcript


def lettered(rng):
    """A plain problem, with any letters in the places of its numbers."""
    solve, text = rng.choice(WITH_BLANKS)
    return solve, re.sub("□", lambda _: rng.choice(["2", rng.choice(ascii_letters)]), text)


@pytest.mark.parametrize("draw", [mutated, lettered])
def test_the_shortcut_for_plain_problems_changes_nothing(monkeypatch, draw):
    rng = Random(1)
    texts = [draw(rng) for _ in range(1500)]
    jobs = [(text, DISCRETE if solve is solve_diffeq else CONTINUOUS) for solve, text in texts]
    shortcut, taken = on_statements.plain_roles, []
    monkeypatch.setattr(
        on_statements, "plain_roles", lambda *args: taken.append(shortcut(*args)) or taken[-1]
    )
    quick = {job: read for job in jobs for read in [reading(*job)] if taken and taken.pop()}
    monkeypatch.setattr(on_statements, "plain_roles", lambda *args: None)
    assert len(quick) > 50
    for job, read in quick.items():
        assert reading(*job) == read, job[0]


DERIVATIVES = [
    ("y''", "y'", "y'(0)"), ('y"', "y’", "y’(0)"), ("y″(t)", "y′(t)", "y′(0-)"), ("ÿ", "ẏ", "ẏ(0)"),
    ("d^2y/dt^2", "dy/dt", "dy/dt(0)"), ("d²y/dt²", "(dy/dt)", "y'[0]"), ("y^(2)", "y^{(1)}", "y^(1)(0)"),
    (r"\frac{d^2 y}{dt^2}", r"\frac{dy}{dt}", r"\dot{y}(0)"), (r"\ddot y", r"\dot y", r"y^{\prime}(0^-)"),
    ("diff(y(t), t, 2)", "diff(y, t)", "y'(0)"), ("y(t).diff(t, 2)", "y(t).diff(t)", "y'(0)"),
    ("D^2 y", "Dy", "y'(0)"),
]  # fmt: skip
INPUTS = [
    "t e^(-2t) cos(3t)", "t*exp(-2*t)*cos(3*t)", "te^{-2t}cos3t", "t e^-2t cos 3t", "t·Exp[−2 t]×Cos[3 t]",
    r"t\,\mathrm{e}^{-2t} \cdot \cos\left(3t\right)", "t cos(3t)/e**(2t)", "t e^(-2t) sin(3t + π/2)",
    "½ t (e^((-2+3i)t) + e^((-2-3i)t))", "t e^(-2t) (4cos^3(t) - 3cos(t))",
]  # fmt: skip
STEPS = [
    "step(t-1)", "u(t - 1)", "u_1(t)", "H(t−1)", "Heaviside(t-1)", "(1 if t >= 1 else 0)", "(1 - step(1-t))",
    r"\begin{cases} 0 & t < 1 \\ 1 & \text{otherwise} \end{cases}", "{0, 0 <= t < 1; 1, t ≥ 1}",
]  # fmt: skip
BREAKS = ["\n", "\r\n", ", ", "; ", " and ", " with ", r" \\ ", "  # a remark\n\n", "\u00a0,\t"]


@pytest.mark.parametrize("seed", range(150))
def test_respellings_of_an_ode_agree(seed):
    rng = Random(seed)
    second, first, slope = rng.choice(DERIVATIVES)
    times, equals = rng.choice(["", " ", "*", "·", r" \cdot "]), rng.choice(["=", " = ", " == "])
    coefficient = rng.choice(["5/2 ", "2.5", r"\frac{5}{2}"])
    lines = [
        f"{second} + 3{times}{first} + {coefficient}y{equals}{rng.choice(INPUTS)} + {rng.choice(STEPS)}",
        f"y(0){equals}{rng.choice(['-1', '−1', '-1.0'])}",
        f"{slope}{equals}{rng.choice(['1/2', '.5', '½', '5e-1'])}",
    ]
    rng.shuffle(lines)
    text = rng.choice(["{}", "{}.", "$${}$$", r"\[{}\]", "\ufeff{}\n"]).format(rng.choice(BREAKS).join(lines))
    clean = solve_ode("y'' + 3y' + 5/2 y = t e^(-2t) cos(3t) + step(t-1)\ny(0) = -1\ny'(0) = 1/2")
    assert_close(solve_ode(text)([0.5, 1, 3]), clean([0.5, 1, 3]))


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = a(n-1) + 2a(n-2) + (-1)^n; a(0) = 1; a(1) = 3",
        "a_n = a_{n-1} + 2a_{n-2} + (-1)^n for n >= 2, a_0 = 1, a_1 = 3",
        "aₙ = aₙ₋₁ + 2aₙ₋₂ + (−1)ⁿ, n > 1, with a₀ = 1 and a₁ = 3.",
        "a[k+2] - a[k+1] - 2*a[k] == cos(pi k)\na[0] == 1\na[1] == 3",
        "(E^2 - E - 2)a[m] = (-1)**m, a[1] = 3, a[0] = 1",
        "a_n = a_{n-1} + 2a_{n-2} + (-1)^n  (n ≥ 2)\nif a_0 = 1 and a_1 = 3",
        "a(n) = {1 if n = 0; 3 if n = 1; a(n-1) + 2a(n-2) + (-1)^n otherwise}",
        r"a_n = \begin{cases} 1 & n = 0 \\ 3 & n = 1 \\ a_{n-1} + 2a_{n-2} + (-1)^n & n > 1 \end{cases}",
        "(E + 1)(E - 2)a_i = (-1)^i, a_0 = 1, a_1 = 3",
        r"$a_{j+1} = a_j + 2 \cdot a_{j-1} - (-1)^{j}$, $a_0 = 1$, $a_1 = 3$",
    ],
)
def test_respellings_of_a_recurrence_agree(text):
    wanted = [1, 3]
    for n in range(2, 12):
        wanted.append(wanted[-1] + 2 * wanted[-2] + (-1) ** n)
    assert solve_diffeq(text)(range(12)).tolist() == wanted


@pytest.mark.parametrize(
    "text",
    [
        "y'' + Kd dy/dt + 2y = f(t), Kd = 3, y(0) = 1 and dy/dt(0) = 2, f(t) = min(t, 1)",
        "y'' + d dy/dt + 2y = min(t, 1) if y(0) = 1 and y'(0) = 2, d = 3",
        "d²y/dx² + 3 dy/dx + 2y = min(x, 1), given that y = 1 and dy/dx = 2 when x = 0",
        "y'' + 3y' + 2y = f(t)  (t > 0)\nf(t) = t for t < 1\nf(t) = 1 otherwise\ny = 1, y' = 2 at t = 0",
        "ÿ1 + 3y₁' + k_2 y_1 = min(t, 1), y1(0) = 1, ẏ1(0) = 2, k2 = 2",
    ],
)
def test_problems_worded_as_sentences(text):
    clean = solve_ode("y'' + 3y' + 2y = t - (t - 1) step(t - 1), y(0) = 1, y'(0) = 2")
    assert_close(solve_ode(text)([0.5, 2]), clean([0.5, 2]))


@pytest.mark.parametrize(
    ("saved", "opened"), [("utf-8-sig", "utf-8"), ("utf-16", "utf-16"), ("cp1252", "cp1252")]
)
def test_a_file_saved_on_windows_gives_the_same_answer(tmp_path, saved, opened):
    text = "# damped\ny’’ + 2·y’ + 5y = 10  \ny(0) = –1\ny’(0) = ½\n"
    path = tmp_path / "problem.txt"
    path.write_bytes(text.replace("\n", "\r\n").encode(saved))
    clean = solve_ode("y'' + 2y' + 5y = 10, y(0) = -1, y'(0) = 1/2").expr
    assert solve_ode(path.read_text(encoding=opened)).expr == clean
    assert solve_ode(path.read_bytes().decode(opened)).expr == clean
