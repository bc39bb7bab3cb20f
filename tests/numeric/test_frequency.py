"""A frequency response, against its formula in many digits."""

import math

import mpmath
import numpy as np
import pytest

from expconv_nb import solve_diffeq, solve_ode

MP = mpmath.MPContext()
MP.dps = 1500
FREQUENCIES = [0, 1e-30, 1e-9, 1e-3, 0.1, 1 - 1e-9, 1, 1.001, -2, math.pi, 2 * math.pi, 77.7, 1e8]


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("H(s) = (1 - e^(-s/10))/(s (s + 1))", lambda s: (1 - MP.exp(-s / 10)) / s / (s + 1)),
        ("H(s) = (1 - e^(-s))^4/(s^4 (1000s + 1))", lambda s: (1 - MP.exp(-s)) ** 4 / s**4 / (1000 * s + 1)),
        ("H(s) = (1 + e^(-pi s))/(s^2 + 1)", lambda s: (1 + MP.exp(-MP.pi * s)) / (s**2 + 1)),
        (
            "H(s) = e^(-s/3) (s^2 + 1)^5/(s + 1)^10",
            lambda s: MP.exp(-s / 3) * (s**2 + 1) ** 5 / (s + 1) ** 10,
        ),
        ("H(s) = s^60/(s + 1)^60", lambda s: (s / (s + 1)) ** 60),
        ("H(s) = 1/(s^2 + s/10^12 + 1)^3", lambda s: (s**2 + s / 10**12 + 1) ** -3),
        ("H(s) = (s - i)^3/(s + 2)^3", lambda s: ((s - 1j) / (s + 2)) ** 3),
        ("H(z) = (1 - z^-1)^6/(1 - 0.999z^-1)^6", lambda z: (1000 * (z - 1) / (1000 * z - 999)) ** 6),
        ("H(z) = (1 + z^-1)^12", lambda z: (1 + 1 / z) ** 12),
        ("H(z) = (1 - z^-150)/(1 - z^-1)", lambda z: (1 - z**-150) / (1 - 1 / z)),
        ("H(z) = 1/((z - 1)^7 + 1/10^20)", lambda z: 1 / ((z - 1) ** 7 + MP.mpf(10) ** -20)),
    ],
)
def test_every_value_has_its_digits(text, formula):
    discrete = "z" in text
    values = (solve_diffeq if discrete else solve_ode)(text).transfer.frequency_response(FREQUENCIES)
    for frequency, value in zip(FREQUENCIES, values, strict=True):
        short = float(f"{frequency:.15g}") == frequency
        s = 1j * (MP.mpf(repr(frequency) if short else frequency) + MP.mpf(10) ** -340)
        assert value == pytest.approx(complex(formula(MP.exp(s) if discrete else s)), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("solve", "text", "frequency"),
    [
        (solve_ode, "H(s) = 1/(s^2 + 0.01)", 0.1),
        (solve_ode, "H(s) = (1 - e^(-s))/s^2", 0),
        (solve_diffeq, "H(z) = 1/(1 - 2cos(1) z^-1 + z^-2)", 1),
    ],
)
def test_the_gain_at_a_pole_is_infinite(solve, text, frequency):
    assert abs(solve(text).transfer.frequency_response(frequency)) == np.inf
