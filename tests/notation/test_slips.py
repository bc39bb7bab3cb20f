"""One slip in a clean problem gives the same solution, a note or a refusal."""

import re
from random import Random

import pytest

from expconv_nb import EquationError, convolve, solve_diffeq, solve_ode

WORDS = ["so", "then", "ok", "hence", "com", "also", "Note", "kg", "etc", "whilst"]
INPUTS = [
    "e^(-{a}t)",
    "e^{{-{a}t}} u(t)",
    "t^{b}",
    "sin({a} t)",
    "\\cos {a}t",
    "{a} u(t - {b})",
    "t e^{{{a}t}}",
]
SEQUENCES = ["n^{b}", "(-1)^n", "(1/{a})^n u[n]", "{a}^{{n+1}}", "\\cos(\\pi n)", "{a} n"]
SHAPES = [
    (solve_ode, "y'' + {a} y' + {b} y = {f}, y(0) = {c}, y'(0) = {a}"),
    (solve_ode, "\\frac{{d^2 x}}{{dt^2}} + {a} x = {f}, x(0) = {b}, x'(0) = {c}"),
    (solve_ode, "m v' + k v = {f}, m = {a}, k = {b}, v(0) = {c}"),
    (solve_ode, "x' = {a} y, y' = -{b} x + {f}, x(0) = {c}, y(0) = 1"),
    (solve_diffeq, "a_{{n+2}} = {a} a_{{n+1}} + {b} a_n + {g}, a_0 = {c}, a_1 = {a}"),
    (solve_diffeq, "y[n] - {a} y[n-1] = x[n], x[n] = {g}, y[0] = {c}"),
    (convolve, "x(t) = {f}, h(t) = e^(-{c}t)"),
    (convolve, "[{a}, -{b}, {c}], {g}"),
]


def clean(rng):
    numbers = dict(zip("abc", rng.sample(range(2, 8), 3), strict=True))
    solve, shape = rng.choice(SHAPES)
    inputs = {"f": rng.choice(INPUTS).format(**numbers), "g": rng.choice(SEQUENCES).format(**numbers)}
    return solve, shape.format(**numbers, **inputs)


def slipped(rng, text):
    def once(pattern, change):
        match = rng.choice(list(re.finditer(pattern, text)) or [None])
        return text[: match.start()] + change(match[0]) + text[match.end() :] if match else text

    return rng.choice(
        [
            once(",", lambda _: ""),
            once(r"\^", lambda _: ""),
            once("[{}]", lambda _: ""),
            once(r"\{[^{}]*\}", lambda braced: braced[1:-1]),
            once(" ", lambda _: ""),
            once("[a-z]", str.upper),
            once(" |$", lambda _: f" {rng.choice(WORDS)} "),
        ]
    )


def is_plain_too(text):
    """2^{n+1} becomes 2{n+1} or 2^n+1, which anyone might have meant."""
    return re.search(r"[0-9](\{n\+1\}|\^n\+1)", text)


def formulas(result):
    return [result[name].expr for name in sorted(getattr(result, "unknowns", ()))] or [result.expr]


@pytest.mark.parametrize("seed", range(20))
def test_a_slip_is_never_silent(seed):
    rng = Random(seed)
    for _ in range(3):
        solve, text = clean(rng)
        meant = solve(text)
        assert meant.notes == (), text
        for typed in [slipped(rng, text) for _ in range(12)]:
            try:
                result = solve(typed)
            except EquationError:
                continue
            assert result.notes or is_plain_too(typed) or formulas(result) == formulas(meant), typed
