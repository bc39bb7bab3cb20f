"""Transform pairs, against quadrature and sums."""

import pickle
from random import Random

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import quad

from expconv_nb import EquationError, solve_diffeq, solve_ode, transform

s, z, a = sp.symbols("s z a")


def by_quadrature(signal, at, reach=40):
    """The two-sided Laplace integral, in unit stretches, since the signals switch at whole times."""
    return sum(
        quad(lambda t: signal(t) * np.exp(-at * t), low, low + 1, complex_func=True)[0]
        for low in range(-reach, reach)
    )


def by_sum(signal, at):
    n = np.arange(-200, 200)
    return (signal(n) * at ** -n.astype(float)).sum()


def random_signal(rng, discrete):
    """A text, and the same signal in NumPy. Its region holds Re s = 0, or |z| = 1."""
    texts, parts = [], []
    for _ in range(rng.randint(1, 3)):
        weight, power, delay = rng.choice([-3, -1, 2, 5]), rng.randint(0, 2), rng.randint(-2, 3)
        side, rate, turn = rng.choice([1, 1, -1]), rng.randint(2, 4), rng.randint(0, 2)
        delay = min(delay, 0) if side < 0 else delay
        if discrete:
            texts.append(
                f"({weight}) n^{power} {rate}^({-side} n) cos({turn} pi n/3) u[{side} (n - ({delay}))]"
            )
            rate, turn = np.log(rate), turn * np.pi / 3
        else:
            texts.append(f"({weight}) t^{power} e^({-side * rate} t) cos({turn} t) u({side} (t - ({delay})))")
        parts.append((weight, power, side, rate, turn, delay))

    def signal(t):
        return sum(
            w * t**p * np.exp(-side * r * t) * np.cos(turn * t) * (side * (t - d) >= 0)
            for w, p, side, r, turn, d in parts
        )

    return " + ".join(texts) + f" for all {'n' if discrete else 't'}", signal


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("discrete", [False, True])
def test_a_random_signal_goes_there_and_back(discrete, seed):
    text, signal = random_signal(Random(seed), discrete)
    pair, x = transform(text), z if discrete else s
    at = 1.1 * np.exp(0.7j) if discrete else 0.3 + 0.9j
    wanted = by_sum(signal, at) if discrete else by_quadrature(signal, at, 25)
    assert pair.region.contains(1 if discrete else 0)
    for form in (pair.transform, pair.partial_fractions):
        assert complex(form.subs(x, at)) == pytest.approx(wanted, rel=1e-8)
    times = np.arange(-6, 9) + (0 if discrete else 0.37)
    back = transform(repr(pair).split("\n")[1])
    assert back(times) == pytest.approx(signal(times), rel=1e-9, abs=1e-9)
    assert back.region == pair.region
    assert pair.check(pair.partial_fractions)
    assert back.check(str(pair))
    assert "Result" in str(pair.steps())
    assert "Invert term by term" in str(back.steps())


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("discrete", [False, True])
def test_the_stable_inverse_of_a_random_fraction_has_that_transform(discrete, seed):
    rng, x = Random(seed), z if discrete else s
    while True:
        bottom = [rng.randint(1, 4), *(rng.randint(-6, 6) for _ in range(rng.randint(1, 4)))]
        poles = np.roots(bottom)
        if abs(np.log(abs(poles) + 1e-9) if discrete else poles.real).min() > (0.2 if discrete else 0.7):
            break
    top = [rng.choice([-2, 1, 3]) for _ in range(rng.randint(1, len(bottom) + 2 if discrete else len(poles)))]
    ratio = sp.Poly(top, x).as_expr() / sp.Poly(bottom, x).as_expr()
    pair, at = transform(f"X({x}) = {ratio}, stable"), np.exp(0.7j) if discrete else 0.9j
    found = by_sum(pair, at) if discrete else by_quadrature(pair, at, 30)
    assert found == pytest.approx(complex(ratio.subs(x, at)), rel=1e-7)


@pytest.mark.parametrize(
    ("text", "signal"),
    [
        ("f(t) = t, 0 < t < 1; f(t + 1) = f(t)", lambda t: t % 1),
        ("1/s^2 - e^(-s)/(s (1 - e^(-s)))", lambda t: t % 1),
        ("tanh(s/2)/s", lambda t: (-1.0) ** np.floor(t)),
        ("1/(s (1 + e^(-s)))", lambda t: 1 - np.floor(t) % 2),
        ("e^(-3s)/(s (1 - e^(-2s)))", lambda t: np.maximum(0, np.floor((t - 1) / 2))),
        ("pi/((s^2 + pi^2)(1 - e^(-s)))", lambda t: np.maximum(0, np.sin(np.pi * t))),
        ("1/((s + 1)(1 - e^(-s)))", lambda t: (np.exp(1 - t % 1) - np.exp(-t)) / (np.e - 1)),
    ],
)
def test_periodic_signals(text, signal):
    pair, times = transform(text), np.arange(0.13, 9, 0.4)
    assert pair(times) == pytest.approx(signal(times), abs=1e-10)
    wanted = by_quadrature(lambda t: signal(t) * (t > 0), 1.5, 20)
    assert complex(pair.transform.subs(s, 1.5)) == pytest.approx(wanted, rel=1e-8)
    assert pair.region == sp.Interval.open(0, sp.oo)
    assert "T" in str(pair.steps())


@pytest.mark.parametrize(
    "region",
    [
        ", -1 < Re(s) < 2",
        r" \quad \text{ROC: } -1 < \operatorname{Re}(s) < 2",
        r", 2 > \mathcal{R}e\{s\} > -1",
        " for 0 < σ < 1",
        "\nRe s > -1 and Re s < 2",
        " (-1 < Re{s} < 2)",
        " with ROC -1 < Re[s] < 2",
        ", stable",
    ],
)
def test_the_spellings_of_a_region(region):
    pair = transform("3/((s + 1)(s - 2))" + region)
    assert pair([-1, 1]) == pytest.approx([-np.exp(-2), -np.exp(-1)])
    assert (pair.region, pair.notes) == (sp.Interval.open(-1, 2), ())


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (r"F(s) = \mathcal{L}\left\{ t^2 \right\}", 2 / s**3),
        (r"\mathcal{L}^{-1}\left\{\frac{1}{s}\right\}(t)", 1 / s),
        ("L^-1{1}", 1),
        ("ℒ[1]", 1 / s),
        ("Z{1}", z / (z - 1)),
        ("L{f(t)} = 1/(s - 1), s > 1", 1 / (s - 1)),
        ("L(s) = 1/s", 1 / s),
        ("s", s),
        ("z sin(a)/(z^2 - 2z cos(a) + 1)", z * sp.sin(a) / (z**2 - 2 * z * sp.cos(a) + 1)),
        ("G(s) = 1/(s + 1); Y(s) = G(s) * e^(-as)", sp.exp(-a * s) / (s + 1)),
        ("f(t) = e^(-t) u(t); g(t) = f(t - 2)", sp.exp(-2 * s) / (s + 1)),
        ("t * e^t", 1 / (s - 1) ** 2),
        ("t ∗ e^t", 1 / (s**2 * (s - 1))),
        ("δ'(t) + δ(t - 1)", s + sp.exp(-s)),
        ("-a^n u[-n-1]", z / (z - a)),
        ("x[n] = [1, 2], x[n+2] = x[n]", (1 + 2 / z) / (1 - z**-2)),
        ([1, 2, 3], 1 + 2 / z + 3 / z**2),
        (sp.sin(sp.Symbol("t")), 1 / (s**2 + 1)),
        (1 / (s + a), 1 / (s + a)),
    ],
)
def test_the_ways_to_give_a_side(given, wanted):
    pair = transform(given)
    assert sp.simplify(pair.transform - wanted) == 0
    assert not pair.notes
    assert pickle.loads(pickle.dumps(pair)).transform == pair.transform


@pytest.mark.parametrize("order", [2, 4])
def test_the_region_of_complex_poles(order):
    edge = np.roots([1, *[0] * (order - 1), 1j]).real.max()
    assert float(transform(f"1/(s^{order} + j)").region.inf) == pytest.approx(edge)


def test_an_earlier_result_is_taken_as_it_is_shown():
    for solution in (solve_ode("y' + y = 1, y(0) = 3"), solve_diffeq("y[n] - y[n-1]/2 = 1, y[-1] = 4")):
        assert sp.simplify(transform(solution).transform - solution.transform) == 0
        assert transform(solution.transfer)(3) == pytest.approx(solution.impulse_response(3))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/((s + 1)(s - 2)), Re(s) > 0", r"holds a pole, at Re\(s\) = 2"),
        ("z/(z - 1), stable", "holds a pole"),
        ("z/(z - 1), 3 < |z| < 2", "empty"),
        ("z/(z - 1), Re(s) > 1", "region of convergence as in"),
        ("z/(z - 1), z > 1", "region of convergence as in"),
        ("e^(2|t|)", "region of convergence is empty"),
        ("1 for all n", "region of convergence is empty"),
        ("e^(t^2)", "no rational transform"),
        ("1/sqrt(s)", "no ratio of polynomials"),
        ("1/(s + e^(-s))", "one delay"),
        ("1/(1 - e^(-s))^2", "one delay"),
        ("s L{t}", "inside one operator"),
        ("t\nsin t", "one signal"),
        ("1/s\n1/s^2", "one transform"),
        ("t/s", "with no t"),
        ("e^(-t), Re(s) > -1", "with no t"),
        ("# nothing", "nothing to transform"),
    ],
)
def test_a_refusal_gives_its_cause(text, cause):
    with pytest.raises(EquationError, match=cause):
        transform(text)


def test_a_pair_has_its_equation_its_systems_and_its_name():
    pair = transform("V(s) = (s + 1)/(s (s^2 + 4)^2)")
    assert solve_ode(pair.equation).roots == pair.roots == {0: 1, 2 * sp.I: 2, -2 * sp.I: 2}
    system = pair.vandermonde["transform"]
    assert (system.matrix * system.coefficients).expand() == system.rhs == sp.Matrix([0, 0, 0, 1, 1])
    assert pair.find("v(1)").value == pair.find("y(1)").value == pair.exact(1)
    assert solve_diffeq(transform("n 2^n + δ[n - 3]").equation).roots == {2: 2}


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        ("1/((3s + 2)(s + 1))", ""),
        ("F(s) = 3/(3s + 2) - 1/(s + 1) = 1/(3s^2 + 5s + 2)", ""),
        (r"\mathcal{L}\{f\} = \frac{1}{3s^2 + 5s + 2}, \ s > -2/3", ""),
        (1 / (3 * s**2 + 5 * s + 2), ""),
        ("0.333/(s^2 + 1.67s + 0.667)", "rightly rounded, but"),
        ("1/(s + 0.6667) - 1/(s + 1)", "rightly rounded, but"),
        ("0.334/(s^2 + 1.67s + 0.667)", "is close"),
        ("0.33/(s^2 + 1.7s + 0.67)", "is close"),
        ("1/(3s^2 + 5s + 2), Re(s) > -1", "region of convergence is not"),
        ("1/(3s^2 + 5s + 2) = 1/s", "pole is missing"),
        ("1/(3s^2 + 5s + 2) + e^(-100s)/10^9", "delays"),
        ("3/(3s^2 + 5s + 2)", "constant factor"),
        ("1/((3s - 2)(s - 1))", "sign of each pole"),
        ("(s + 4)/(3s^2 + 5s + 2)", "numerator"),
        ("1/((3s + 2)(s + 1)(s + 5))", "pole too many"),
        ("K/(3s + 2)", "has K in it"),
        ("e^(-t)", "with no t"),
        ("", "transform"),
    ],
)
def test_a_transform_and_a_transfer_function_are_marked(answer, verdict):
    keys = [transform("e^(-2t/3) - e^(-t)"), solve_ode("3y'' + 5y' + 2y = x").transfer]
    for key in keys[: 1 if "region" in verdict else 2]:
        found = key.check(answer)
        assert found.correct == (verdict in ("", "rightly rounded, but"))
        assert verdict in " ".join(found.messages)


@pytest.mark.parametrize(
    "problem",
    [
        "y' + a y = x(t - 1)",
        "y'' + 0.3y' + k y = x', k = 2",
        "y' + s y = 1",
        "y[n] - y[n-1]/3 = x[n] + x[n-2]",
    ],
)
def test_the_display_of_a_transfer_function_passes(problem):
    h = (solve_diffeq if "[" in problem else solve_ode)(problem).transfer
    for shown in (repr(h), h._repr_markdown_(), h._repr_latex_(), h):
        assert h.check(shown), shown


@pytest.mark.parametrize("word", ["causal", "right-sided"])
def test_a_word_chooses_the_causal_region(word):
    assert transform(f"1/(s+1), {word}")(1) == pytest.approx(np.exp(-1))
    assert transform(f"z/(z-1/2), {word}")(3) == pytest.approx(1 / 8)
    assert transform("e^(-t)").check(f"1/(s+1), {word}")
    assert not transform("-e^(-t) u(-t)").check(f"1/(s+1), {word}")


def test_an_early_signal_is_right_sided_but_not_causal():
    assert transform("z^2/(z-1), right-sided")(-1) == 1
    with pytest.raises(EquationError, match="more zeros than poles"):
        transform("z^2/(z-1), causal")


def test_a_marked_region_is_the_true_one():
    transfer = solve_diffeq("H(z)=z/(z-0.5)").transfer
    for key in (transfer, transform("0.5^n")):
        assert key.check("z/(z-0.5), |z|>0.5")
        assert not key.check("z/(z-0.5), |z|<0.5")
        assert not key.check("z/(z-0.5), |z|>=0.5")


@pytest.mark.parametrize("answer", ["1/(1+sRC)", "1/(RCs+1)"])
def test_an_answer_may_join_the_names_of_its_problem(answer):
    assert solve_ode("R C y'+y=x").transfer.check(answer)


@pytest.mark.parametrize("name", ["f(t) = ", ""])
@pytest.mark.parametrize("gap", [", ", "; ", "\n"])
@pytest.mark.parametrize(
    ("pieces", "values"),
    [
        (["1 for 0<t<2", "0 otherwise"], [1, 1, 0]),
        (["1, 0<t<2", "0 otherwise"], [1, 1, 0]),
        (["1 if t<1", "-1 if t>=1"], [1, -1, -1]),
        (["t for 0<t<1", "2-t for 1<t<2"], [0.25, 0.5, 0]),
        (["t for 0<t<1", "2-t for 1<t<2", "0 otherwise"], [0.25, 0.5, 0]),
    ],
)
def test_every_piece_of_a_signal_counts(name, gap, pieces, values):
    pair = transform(name + gap.join(pieces))
    assert [pair(t) for t in (0.25, 1.5, 3)] == pytest.approx(values)


def test_a_stray_formula_does_not_replace_a_named_signal():
    with pytest.raises(EquationError, match="no part of f"):
        transform("f(t) = sin t, 3")


@pytest.mark.parametrize(
    "text",
    ["L^-1{1/(p+1)}", "F(s) = 1/(p+1)", "Z^-1{1/(s+1)}", "Z{1/(s+1)}", "Z/(Z-1)", "F(p) = 1/(p+1)"],
)
def test_a_transform_in_another_letter_is_refused(text):
    with pytest.raises(EquationError, match="Laplace transform in s"):
        transform(text)


def test_a_formula_with_no_variable_has_a_note():
    for text in ("L^-1{1/(q+1)}", "1/(q+1)"):
        assert "read as a constant" in transform(text).notes[0]
    assert not transform("p u(t)").notes
    assert transform("p δ(t)").check("p")


@pytest.mark.parametrize(
    ("text", "signal"),
    [
        ("nT", lambda n: n / 4),
        ("x(nT) = nT", lambda n: n / 4),
        ("e^(-anT)", lambda n: np.exp(-n / 8)),
        ("x(kT) = e^(-akT)", lambda n: np.exp(-n / 8)),
        ("sin(ωnT)", lambda n: np.sin(3 * n / 4)),
        ("na^n", lambda n: n * 0.5**n),
    ],
)
def test_an_index_may_be_joined_to_its_factors(text, signal):
    found = transform(text).transform
    values = {"T": 0.25, "a": 0.5, "omega": 3, "z": 2}
    found = found.subs({x: values[x.name] for x in found.free_symbols})
    assert complex(found) == pytest.approx(by_sum(lambda n: signal(n) * (n >= 0), 2.0))


def test_a_reversed_step_is_left_sided_and_a_piece_starts_at_zero():
    assert transform("4^n u[-n+1]")([-1, 1, 2]) == pytest.approx([0.25, 4, 0])
    assert transform("e^t u(1-t)").region == sp.Interval.open(-sp.oo, 1)
    assert transform("1 for t < 2").region == sp.Reals


@pytest.mark.parametrize("region", ["z≠0", "all z", "all z ≠ 0", "ROC: all z except 0"])
def test_only_a_finite_sequence_converges_everywhere(region):
    assert transform("[1,2,3]").check(f"1+2/z+3/z^2, {region}")
    assert not transform("0.5^n").check(f"z/(z-0.5), {region}")


def test_only_a_pulse_converges_for_all_s():
    assert transform("u(t) - u(t-1)").check("(1 - e^(-s))/s, all s")
    assert not transform("e^(-t)").check("1/(s+1), all s")


@pytest.mark.parametrize("text", ["Vin u[n]", "gain 0.5^n", "an u[n], an = 2"])
def test_a_name_that_holds_the_index_stays_whole(text):
    assert transform(text).exact(0) != 0
