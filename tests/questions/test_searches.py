"""Crossings and extremes beside dense sampling in many digits, by formulas that the package never sees."""

from fractions import Fraction
from itertools import pairwise
from random import Random

import mpmath
import numpy as np
import pytest
import scipy.signal
import sympy

from expconv_nb import EquationError, solve_diffeq, solve_ode

mp = mpmath.MPContext()
mp.dps = 40
END = 12


def drawn(seed):
    """A signal's text, and functions for it and for its slope. Its parts start at several times."""
    draw, parts = Random(seed), []
    for delay in [0, 0, *draw.sample([0, 1, 2, 5], draw.randrange(3))]:
        weight, rate = Fraction(draw.choice([-5, -3, -1, 1, 2, 4]), 2), Fraction(draw.randrange(-8, 2), 4)
        power = draw.choice([0, 0, 1, 2]) or int(delay > 0)
        parts.append((weight, power, rate, draw.choice([0, 0, 1, 2, 5]), delay))
    text = " + ".join(
        f"({c}) (t-{d})^{p} e^(({a}) (t-{d})) cos({w} (t-{d})) u(t-{d})" for c, p, a, w, d in parts
    )

    def f(t):
        return sum(
            mp.mpf(float(c)) * (t - d) ** p * mp.exp(float(a) * (t - d)) * mp.cos(w * (t - d))
            for c, p, a, w, d in parts
            if t >= d
        )

    return text, f


def samples(f):
    times = [mp.mpf(step) / 64 for step in range(64 * END + 1)]
    return times, [f(t) for t in times]


@pytest.mark.parametrize("seed", range(25))
def test_the_first_crossing_is_the_first_that_sampling_sees(seed):
    text, f = drawn(seed)
    times, values = samples(f)
    level = Fraction(round(float(Random(seed).choice(values)) * 97) + 1, 97) + Fraction(1, 1009)
    mark = mp.mpf(level.numerator) / level.denominator
    found = solve_ode(f"y(t) = {text}").find(f"t when y = {level} for t <= {END}").value
    gaps = [
        (a, b) for (a, u), (b, v) in pairwise(zip(times, values, strict=True)) if (u > mark) != (v > mark)
    ]
    if not gaps:
        assert found is None
    else:
        wanted = mp.findroot(lambda t: f(t) - mark, gaps[0], solver="anderson")
        assert float(found) == pytest.approx(float(wanted), rel=1e-14)


@pytest.mark.parametrize("seed", range(100, 125))
def test_an_extreme_is_reached_and_no_sample_passes_it(seed):
    text, f = drawn(seed)
    values, signal = samples(f)[1], solve_ode(f"y(t) = {text}")
    for word, sign in (("max", 1), ("min", -1)):
        found = signal.find(f"{word} y for 0 <= t <= {END}")
        assert float(found) == pytest.approx(float(f(mp.mpf(str(found.at.n(30))))), rel=1e-12, abs=1e-13)
        assert sign * float(found) >= max(sign * value for value in values) - 1e-12
        ever = signal.find(f"{word} y")
        assert (
            sign * float(ever) >= max(sign * float(found), *(sign * f(mp.mpf(t)) for t in range(200))) - 1e-9
        )


@pytest.mark.parametrize("seed", range(25))
def test_a_sequence_agrees_with_its_iteration(seed):
    draw = Random(seed)
    a, b = Fraction(draw.randrange(-6, 7), 5), Fraction(draw.choice([-5, -4, -2, -1, 1, 2]), 5)
    period, terms = draw.randrange(1, 5), [Fraction(draw.randrange(-3, 4)), Fraction(draw.randrange(-3, 4))]
    text = f"y[n] = ({a}) y[n-1] + ({b}) y[n-2] + 1 + mod(n, {period}), y[0] = {terms[0]}, y[1] = {terms[1]}"
    for n in range(2, 41):
        terms.append(a * terms[-1] + b * terms[-2] + 1 + n % period)
    s, level = solve_diffeq(text), draw.choice(terms[1:12])
    assert s.find(f"n when y = {level}").value == terms.index(level, 1)
    assert s.find(f"n when y > {level} for n <= 40").value == next(
        (n for n, y in enumerate(terms) if y > level), None
    )
    top = s.find("max y for n <= 40")
    assert (float(top), top.at) == (pytest.approx(float(max(terms))), terms.index(max(terms)))
    assert float(s.find("min y")) <= float(min(terms)) + 1e-9


@pytest.mark.parametrize("seed", range(12))
def test_step_specifications_agree_with_a_fine_simulation(seed):
    draw = Random(seed)
    bottom = np.convolve([1, draw.randrange(1, 5), draw.randrange(2, 20)], [1, draw.randrange(1, 6)])
    top = [draw.randrange(-3, 4), draw.choice([-4, 3, 7])]
    system = solve_ode("H(s) = (({})s + ({}))/({}s^3 + {}s^2 + {}s + {})".format(*top, *bottom))
    times = np.linspace(0, 20, 400_001)
    weights, poles, _ = scipy.signal.residue(top, [*bottom, 0])
    powers = [list(poles[:at].round(4)).count(pole.round(4)) for at, pole in enumerate(poles)]
    modes = zip(weights, poles, powers, strict=True)
    y = sum(w * times**j / max(j, 1) * np.exp(p * times) for w, p, j in modes).real * bottom[-1] / top[1]
    assert float(system.find("overshoot")) == pytest.approx(max(100 * (y.max() - 1), 0), abs=1e-4)
    assert float(system.find("rise time")) == pytest.approx(times[y >= 0.9][0] - times[y >= 0.1][0], abs=2e-4)
    assert float(system.find("settling time 5%")) == pytest.approx(times[abs(y - 1) > 0.05][-1], abs=2e-4)
    frequencies = np.linspace(0, 30, 300_001)
    gain = abs(scipy.signal.freqs(top, bottom, frequencies)[1])
    assert float(system.find("resonance")) == pytest.approx(gain.max(), rel=1e-6)
    assert float(system.find("bandwidth")) == pytest.approx(frequencies[gain < gain[0] / 2**0.5][0], abs=2e-4)


@pytest.mark.parametrize(
    ("text", "question", "value", "at"),
    [
        ("y'' + y = 1, at rest", "t when y = 2", "pi", None),
        ("y'' + y = 1, at rest", "t when y > 2", None, None),
        ("y'' + y = 1, at rest", "t when y = 2 + 10^-40", None, None),
        ("y'' + y = δ(t) + δ(t - 2pi), at rest", "t when y > 1", "13*pi/6", None),
        ("y(t) = (t - 1)^4", "t when y = 0", "1", None),
        ("y(t) = 1 - cos t + e^(-t)", "t when y = 0", None, None),
        ("y' = 1/1000, y(0) = 0", "t when y = 2", "2000", None),
        ("y(t) = t e^(-100000t)", "max y", "exp(-1)/100000", "1/100000"),
        ("y' = u(t) - 2u(t-1) + u(t-2), y(0) = 0", "max y", "1", "1"),
        ("y(t) = t (1 - u(t-1))", "max y", "1", "1"),
        ("y(t) = 2u(t-1)", "t when y = 1", None, None),
        ("(D + 1)^20 y = 1, at rest", "t when y = 0", None, None),
        ("(D + 1)^20 y = 1, at rest", "max y", "1", "oo"),
        ("y' + y = sin t, y(0) = -3", "max y", "sqrt(2)/2", "oo"),
        ("y'' + y = cos(11t/10), at rest", "max y", "200/21", "10*pi"),
        ("y(t) = sin t + sin(sqrt(2) t)", "max y", "2", "oo"),
        ("y(t) = (1 - e^(-t)) cos t", "max y", "1", "oo"),
        ("y(t) = cos t - e^(-t) cos t", "t when y = 1", None, None),
        ("y(t) = 1 - cos t + e^(-t)", "t when y = 0 for 5000 < t < 9000", None, None),
        ("y(t) = cos t + cos(2t)", "t when y = -2", None, None),
        ("y' + y = t mod 2, y(0) = 0", "max y", "coth(1)", "oo"),
        ("y'' + y = sin t, at rest", "max y", "oo", "oo"),
        ("y(t) = e^(-t) sin(2t)", "max |y|", "2/sqrt(5)*exp(-atan(2)/2)", "atan(2)/2"),
        ("y(t) = 1 + e^(-t) sin t", "max y for t >= 500", "1 + exp(-500)*sin(500)", None),
        ("y(t) = 3 - t", "t when |y| < 1", "2", None),
        ("y(t) = 3 - t", "min |y|", "0", "3"),
        ("y(t) = t^2 - t sin t", "limit", "oo", None),
        ("y(t) = t - t cos t", "limit", None, None),
    ],
)
def test_what_a_grid_would_miss(text, question, value, at):
    found = solve_ode(text).find(question)
    for given, wanted in [(found.value, value), *[(found.at, at)] * bool(at)]:
        if wanted is None or wanted == "oo":
            assert given == sympy.sympify(wanted)
        else:
            assert not given.has(sympy.Float)
            assert abs((given - sympy.sympify(wanted)).n(40)) < 1e-35


def test_a_late_crossing_among_quick_swings():
    found = float(solve_ode("y(t) = t/1000 + sin(1000t)").find("t when y = 3"))
    assert 2000 < found < 2000 + 2 * np.pi / 1000
    assert found / 1000 + np.sin(1000 * found) == pytest.approx(3, abs=1e-9)


def test_a_peak_near_its_limit_keeps_its_place():
    found = solve_ode("y(t) = 1 + e^(-t) sin t").find("max y for t >= 502")
    assert sympy.simplify(found.at - sympy.pi * (160 + sympy.Rational(1, 4))) == 0


def test_a_late_peak_is_placed_or_declined():
    rising = solve_ode("y(t) = sin t - e^(-t)")
    assert float(rising.find("max y for t <= 1000").at) == pytest.approx(633 * np.pi / 2)
    with pytest.raises(EquationError, match="differ too little"):
        rising.find("max y for t <= 100000")
