"""Over many seeds of the topics: right answers pass in any form, and each mistake gets its feedback.

The forms and the mistakes are made with SymPy, apart from the algebra that marks them.
"""

import re
from decimal import Decimal
from functools import cache

import pytest
import sympy as sp

from expconv_nb import convolve, exercise, solve_diffeq, solve_ode, transform
from expconv_nb.homework.exercises import topics

SEEDS = range(12)
# The mistakes below are made in the text of one equation, or in an answer that is one signal.
TOPICS = [
    name
    for name, topic in topics.TOPICS.items()
    if topic.task != "Transform" and not re.search("matrix|transfer|filter", name)
]
EQUATIONS = [name for name in TOPICS if topics.TOPICS[name].task == "Solve"]
TINY = sp.Rational(1, 10**30)


@cache
def solutions(topic):
    return [exercise(topic, seed).solution for seed in SEEDS]


@cache
def general_solutions(topic):
    solve = solve_diffeq if "discrete" in topic else solve_ode
    return [solve(exercise(topic, seed).text.split("\n")[0]) for seed in SEEDS]


def constants(s):
    return sorted(s.expr.free_symbols - {s.variable}, key=str)


def mode(topic, root, x):
    return sp.sympify(root) ** x if "discrete" in topic else sp.exp(root * x)


def with_phases(expr):
    """Every wave as a cosine with a phase."""
    lag = sp.atan(sp.Rational(4, 3))
    expr = expr.replace(
        sp.cos, lambda x: 3 * sp.Function("c")(x - lag) / 5 - 4 * sp.Function("s")(x - lag) / 5
    )
    expr = expr.replace(sp.sin, lambda x: sp.Function("c")(x - sp.pi / 2))
    for name, wave in (("c", sp.cos), ("s", sp.sin)):
        expr = expr.replace(sp.Function(name), lambda x, wave=wave: wave(x, evaluate=False))
    return expr


def typed(expr):
    return re.sub(
        r"Heaviside\(([^,()]*), 1\)",
        r"u(\1)",
        re.sub(r"KroneckerDelta\((\d+), n\)", r"delta(n-\1)", str(expr)),
    )


def assert_fails(s, answer, *words):
    verdict = s.check(answer)
    feedback = " ".join(verdict.messages)
    assert not verdict.correct, (s, answer)
    assert all(word in feedback for word in words), (s, answer, feedback)
    assert len(s.modes) < 2 or str(s) not in feedback


@pytest.mark.parametrize("topic", TOPICS)
def test_the_right_answer_passes_in_any_form(topic):
    for s in solutions(topic):
        x, expr = s.variable, s.expr
        forms = [
            str(s),
            f"y({x}) = ({s}) step({x})",
            f"$y = {s.latex()}$",
            typed(sp.expand(expr)),
            expr,
            expr.replace(lambda f: isinstance(f, sp.cos | sp.sin), lambda f: f.rewrite(sp.exp)),
            expr.replace(sp.exp, lambda z: sp.cosh(z) + sp.sinh(z)),
            expr.replace(sp.Heaviside, lambda z, _=1: sp.Piecewise((0, z < 0), (1, True))),
            with_phases(expr),
            expr * (sp.cos(x + 1) ** 2 + sp.sin(x + 1) ** 2),
        ]
        for form in forms:
            verdict = s.check(form)
            assert (verdict.correct, verdict.messages) == (True, ()), (s, form)


@pytest.mark.parametrize("topic", TOPICS)
def test_a_near_miss_fails_however_small_or_late(topic):
    for s in solutions(topic):
        x = s.variable
        for part in s.modes:
            assert_fails(s, s.expr + TINY * part.expr)
            assert_fails(s, with_phases(s.expr) + sp.exp(-500) * part.expr)
        assert_fails(s, f"{s} + 1e-30 step({x} - 1000)", f"switches at {x} = 1000")


@pytest.mark.parametrize("topic", TOPICS)
def test_a_mode_that_does_not_belong_is_named(topic):
    for s in solutions(topic):
        name = "7^n" if "discrete" in topic else "e^(7t)"
        assert_fails(s, s.expr + TINY * mode(topic, 7, s.variable), f"mode {name} does not belong", "root")
        assert_fails(s, s.expr * s.variable**4 + s.expr, "does not belong", "too high")


@pytest.mark.parametrize(
    "topic", [topic for topic in TOPICS if re.search("repeated|resonance|convol", topic)]
)
def test_a_missing_factor_of_the_variable_is_named(topic):
    tried = 0
    for s in solutions(topic):
        x = s.variable
        lowered = sp.Add(
            *(
                sp.Mul(*(sp.Rational(1, 7) if f.as_base_exp()[0] == x else f for f in sp.Mul.make_args(term)))
                for term in sp.Add.make_args(s.expr)
            )
        )
        if sp.expand(lowered - s.expr) != 0:
            assert_fails(s, lowered, f"factor of {x} is missing")
            tried += 1
    assert tried == len(SEEDS) or (tried > 2 and "convolution" in topic)


@pytest.mark.parametrize("topic", EQUATIONS)
def test_just_the_condition_that_fails_is_named(topic):
    solve = solve_diffeq if "discrete" in topic else solve_ode
    for seed, s in zip(SEEDS, solutions(topic), strict=True):
        equation, line = exercise(topic, seed).text.partition("\nfind:")[0].split("\n")
        conditions = line.split(", ")
        for broken in conditions:
            other = solve("\n".join([equation, *(c + " + 1/3" * (c == broken) for c in conditions)]))
            assert_fails(s, other.expr, f"satisfies the equation, but not the condition {broken}.")


@pytest.mark.parametrize(
    "topic", [topic for topic in EQUATIONS if re.search("forc|reson|step|impulse", topic)]
)
def test_a_wrong_particular_solution_is_named(topic):
    solve = solve_diffeq if "discrete" in topic else solve_ode
    for seed, s in zip(SEEDS, solutions(topic), strict=True):
        doubled = re.sub("= (.*)\n", r"= 2(\1)\n", exercise(topic, seed).text)
        assert_fails(s, solve(doubled).expr, "does not satisfy the equation", "particular solution")


@pytest.mark.parametrize("topic", EQUATIONS)
def test_a_general_solution_must_be_general(topic):
    for s in general_solutions(topic):
        first, *others = constants(s)
        names = sp.symbols("a b c")[: 1 + len(others)]
        mixed = {old: sum(names[: i + 1]) - i for i, old in enumerate(constants(s))}
        for form in (str(s), s.expr, str(s).replace("C", "k_"), s.expr.subs(mixed)):
            assert s.check(form), (s, form)
        assert_fails(s, s.expr.subs(first, 1), "not the general one")
        assert_fails(s, s.expr.subs(first, first**2), "not general")
        if others:
            assert_fails(
                s, s.expr.subs({first: sum(names[:2]), others[0]: 2 * sum(names[:2])}), "not independent"
            )
        assert_fails(s, s.expr + first * mode(topic, 7, s.variable), "does not belong")


@pytest.mark.parametrize("topic", TOPICS)
def test_decimals_pass_just_when_rightly_rounded_to_three_digits(topic):
    """The problem is scaled by √2, so that no coefficient has an exact decimal."""
    for seed in SEEDS:
        e = exercise(topic, seed)
        if "convolution" in topic:
            s = convolve(f"sqrt(2) ({e.text}".replace("\n", ")\n"))
        elif "inverse" in topic:
            s = transform(e.text.replace("= ", "= sqrt(2) "))
        else:
            solve = solve_diffeq if "discrete" in topic else solve_ode
            s = solve(re.sub("= ([^,\n]*)", r"= sqrt(2) (\1)", e.text))
        terms = [
            term.as_independent(s.variable, as_Add=False) for term in sp.Add.make_args(sp.expand_mul(s.expr))
        ]

        def rounded(digits, slip=0, terms=terms):
            values = [Decimal(f"{float(c):.{digits - 1}e}") for c, _ in terms]
            values[0] += slip * Decimal(1).scaleb(values[0].adjusted() + 1 - digits)
            return " + ".join(f"({x:e}) ({typed(rest)})" for x, (_, rest) in zip(values, terms, strict=True))

        for digits in (3, 4, 9):
            verdict = s.check(rounded(digits))
            assert verdict.correct, (s, rounded(digits))
            assert "rounded" in verdict.messages[0]
            assert_fails(s, rounded(digits, slip=1), "rounded")
            assert_fails(s, rounded(digits, slip=-1), "rounded")
        assert_fails(s, rounded(2), "three or more")
