"""Random problems of each of a course's kinds, typed as text, against SciPy, quadrature and iteration."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from oracles import assert_close
from references import (
    INDICES,
    TIMES,
    convolution,
    convolution_sum,
    exponential,
    flow,
    iterate,
    powers,
    u,
    volterra,
)
from scipy import integrate, linalg, signal

from expconv_nb import convolve, solve_diffeq, solve_ode

seeded = pytest.mark.parametrize("rng", range(6), indirect=True)


@pytest.fixture
def rng(request):
    return np.random.default_rng(request.param)


def random_matrix(rng):
    """Half of them are defective."""
    size = rng.integers(2, 5)
    if rng.random() < 0.5:
        return rng.integers(-2, 3, (size, size))
    basis = np.eye(size, dtype=int) + np.tril(rng.integers(-1, 2, (size, size)), -1)
    jordan = np.diag(np.sort(rng.integers(-1, 1, size))) + np.eye(size, k=1, dtype=int)
    return np.rint(basis @ jordan @ np.linalg.inv(basis)).astype(int)


def polynomial(coefficients, term):
    """With the highest power first."""
    return " + ".join(f"({c}) {term(power)}" for power, c in enumerate(coefficients[::-1]))


def random_fraction(rng, roots):
    bottom = np.poly(rng.choice(roots, rng.integers(1, 4)))
    return rng.integers(1, 5, rng.integers(1, len(bottom) + 1)), bottom


@seeded
def test_a_matrix_equation_follows_the_matrix_exponential(rng):
    a = random_matrix(rng)
    state = rng.integers(1, 4, len(a))
    s = solve_ode(f"x' = {a.tolist()} x, x(0) = {state.tolist()}")
    for row in range(len(a)):
        assert_close(s[f"x_{row + 1}"](TIMES), exponential(a, state, row), 1e-9)
    transition = s.transition.subs(s["x_1"].variable, sympy.Rational(7, 10)).evalf(20)
    assert_close(np.array(transition, complex).ravel(), linalg.expm(0.7 * a).ravel())


@seeded
def test_a_matrix_recurrence_follows_the_powers(rng):
    a = random_matrix(rng)
    state = rng.integers(1, 4, len(a))
    s = solve_diffeq("p[n+1] = p[n] P, p[0] = start", params={"P": a.T, "start": state})
    for row in range(len(a)):
        assert_close(s[f"p_{row + 1}"](INDICES), powers(a, state, row))


@seeded
def test_a_state_space_model_follows_lsim(rng):
    a = random_matrix(rng)
    b, c, state = (rng.integers(1, 3, len(a)) for _ in range(3))
    params = {"A": a, "B": b[:, None], "C": c[None], "x0": state}
    y = solve_ode("x' = A x + B u, y = C x + 2u, u = 1 + t, x(0) = x0", params=params)["y"]
    times = np.linspace(0, 2, 9)
    assert_close(y(times), signal.lsim((1.0 * a, b[:, None], c[None], 2), 1 + times, times, state)[1], 1e-9)


@seeded
def test_a_transfer_function_follows_freqs_and_lsim(rng):
    top, bottom = random_fraction(rng, [-3, -2, -1, -0.5])
    typed = "H(s) = ({})/({})".format(*(polynomial(p, "s^{}".format) for p in (top, bottom)))
    in_time = f"{polynomial(bottom, 'y^({})'.format)} = {polynomial(top, 'x^({})'.format)}".replace(
        "^(0)", "(t)"
    )
    times = np.linspace(0, 3, 7)
    for text in (typed, in_time):
        assert_close(solve_ode(text).transfer.frequency_response(TIMES), signal.freqs(top, bottom, TIMES)[1])
        assert_close(solve_ode(text).step_response(times), signal.step((top, bottom), T=times)[1], 1e-9)
        assert_close(
            solve_ode(f"{text}, x(t) = t, at rest")(times), signal.lsim((top, bottom), times, times)[1], 1e-9
        )


@seeded
def test_a_filter_follows_freqz_and_dlsim(rng):
    top, bottom = random_fraction(rng, [-0.5, 0.25, 0.5, 0.75])
    top = np.pad(top, (0, len(bottom) - len(top)))
    typed = "H(z) = ({})/({})".format(*(polynomial(p[::-1], "z^-{}".format) for p in (top, bottom)))
    in_time = f"{polynomial(bottom[::-1], 'y[n-{}]'.format)} = {polynomial(top[::-1], 'x[n-{}]'.format)}"
    samples = rng.integers(-3, 4, len(INDICES))
    for text in (typed, in_time):
        assert_close(
            solve_diffeq(text).transfer.frequency_response(TIMES), signal.freqz(top, bottom, TIMES)[1]
        )
        driven = solve_diffeq(f"{text}, x[n] = {samples.tolist()}, at rest")
        assert_close(driven(INDICES), signal.dlsim((top, bottom, 1), samples)[1].ravel())


@seeded
def test_a_volterra_equation_follows_quadrature(rng):
    a, b, c, d = rng.integers(1, 3, 4)
    state = rng.integers(-2, 3, rng.integers(0, 3))
    coefficients = [*rng.integers(1, 4, len(state)), 1]
    left = polynomial(coefficients[::-1], lambda order: "y" + "'" * order + "(t)")
    conditions = "".join(f", y{chr(39) * order}(0) = {value}" for order, value in enumerate(state))
    kernel = f"({a} e^(-{b}*(t - s)) cos({c}*(t - s)) + t - s)"
    s = solve_ode(f"{left} + int_0^t {kernel} y(s) ds = 1 + sin({d}t){conditions}")
    wanted = volterra(
        coefficients, lambda s: a * np.exp(-b * s) * np.cos(c * s) + s, lambda t: 1 + np.sin(d * t), state
    )
    assert_close(s(TIMES), wanted, 1e-8)


@seeded
def test_a_sum_over_the_history_follows_iteration(rng):
    a, b, first = (int(rng.integers(*ends)) for ends in ((-2, 3), (1, 3), (1, 4)))
    low, gap = [(0, 1), (0, 2), (1, 1)][rng.integers(3)]
    text = f"y[n] = ({a}) y[n-1] + n + sum_{{k={low}}}^{{n-{gap}}} (n - k + 1) {b}^(n-k) y[k], y[0] = {first}"

    def rule(n, y):
        return a * y[-1] + n + sum((n - k + 1) * b ** (n - k) * y[k] for k in range(low, n - gap + 1))

    assert_close(solve_diffeq(text)(INDICES), iterate(rule, first))


@seeded
def test_an_integral_of_known_signals_follows_quadrature(rng):
    a, b, low, edge = rng.integers(1, 3), rng.integers(0, 3), rng.integers(-1, 2), rng.integers(0, 3)
    high = rng.choice(["t", "t - 1", "3"])
    s = solve_ode(f"y(t) = int_{{{low}}}^{{{high}}} (t + s) cos({a}t - {b}s) (1 + u(s - {edge})) ds + 0y'(t)")

    def at(t):
        top = {"t": t, "t - 1": t - 1, "3": 3}[high]
        return integrate.quad(
            lambda s: (t + s) * np.cos(a * t - b * s) * (1 + u(s - edge)), low, top, points=[edge]
        )[0]

    assert_close(s(TIMES), list(map(at, TIMES)), 1e-9)


@seeded
def test_a_two_sided_convolution_follows_quadrature(rng):
    a, b, edge, times = rng.integers(1, 3), rng.integers(1, 3), rng.integers(-2, 3), np.arange(-3, 4)
    s = convolve(f"e^({a}t) cos(t) u({edge} - t)", f"t e^(-{b}|t|)")
    wanted = convolution(
        lambda t: np.exp(a * t) * np.cos(t) * u(edge - t), lambda t: t * np.exp(-b * abs(t)), times, (0, edge)
    )
    assert_close(s(times), wanted, 1e-9)
    s = convolve(f"{a + 1}^n u[{edge} - n]", f"n {b + 1}^(-|n|)")
    wanted = convolution_sum(
        lambda n: (a + 1.0) ** n * u(edge - n), lambda n: n * (b + 1.0) ** -abs(n), times
    )
    assert_close(s(times), wanted)


@seeded
def test_a_transform_follows_quadrature(rng):
    a, b, period = rng.integers(1, 4, 3)
    s = solve_ode(f"y'' + {a}y' + {b}y = mod(t, {period}) + u(t - 1), y(0) = 1, y'(0) = 0")
    nodes, weights = np.polynomial.legendre.leggauss(20)
    times = (np.arange(16)[:, None] + (nodes + 1) / 2).ravel()
    wanted = np.sum(s(times) * np.exp(-2 * times) * np.tile(weights, 16)) / 2
    assert_close([complex(s.transform.subs(sympy.Symbol("s"), 2))], [wanted], 1e-10)


@seeded
@pytest.mark.parametrize("damping", [0, 1])
def test_a_periodic_input_follows_a_numerical_solution(rng, damping):
    """With no damping, it is resonant."""
    a, b, harmonic = rng.integers(1, 4, 3)
    s = solve_ode(
        f"y'' + {damping}y' + ({harmonic} pi)^2 y = f(t), y(0) = 1, y'(0) = 0\n"
        f"f(t) = {{{a}t, 0 <= t < 1/2; -{b}, 1/2 <= t < 2}}, f(t + 2) = f(t)"
    )

    def slopes(t, y, v):
        return v, (a * (t % 2) if t % 2 < 0.5 else -b) - damping * v - (harmonic * np.pi) ** 2 * y

    assert_close(s(TIMES), flow(slopes, [1, 0], every=0.5), 1e-8)
    # One period is an affine map of the state, so its power gives the millionth.
    ends = [
        [flow(slopes, state, row, 0.5, times=[2])[0] for row in (0, 1)] for state in ([0, 0], [1, 0], [0, 1])
    ]
    linear = (np.array(ends[1:]) - ends[0]).T if damping else np.eye(2)
    period = np.block([[linear, np.array(ends[0])[:, None]], [np.array([0, 0, 1])]])
    late = flow(
        slopes, (np.linalg.matrix_power(period, 10**6) @ [1, 0, 1])[:2], every=0.5, times=[0.25, 1.125]
    )
    assert_close(s(2e6 + np.array([0.25, 1.125])), late, 1e-7)


@seeded
def test_a_periodic_sequence_follows_iteration(rng):
    samples, a = rng.integers(-3, 4, rng.integers(2, 6)).tolist(), int(rng.choice([-1, 0, 1]))
    s = solve_diffeq(
        f"y[n] = ({a}) y[n-1] - y[n-2] + x[n], x[n] = {samples}, x[n + {len(samples)}] = x[n], at rest"
    )
    count = 10**4
    assert_close(s(np.arange(count)), signal.lfilter([1.0], [1, -a, 1], np.resize(samples, count)))


@seeded
def test_a_limit_leaves_the_modes_that_decay(rng):
    decay, growth, level = rng.integers(1, 5, 3)
    left = polynomial(np.poly([-decay, growth]), lambda order: "y" + "'" * order)
    wanted = level + (7 - level) * np.exp(-decay * TIMES)
    for limit in (f"y(∞) = {level}", "y'(∞) = 0", "y is bounded"):
        assert_close(solve_ode(f"{left} = {-decay * growth * level}, y(0) = 7, {limit}")(TIMES), wanted)


@seeded
def test_the_ten_thousandth_term_is_exact(rng):
    a, b, c = rng.integers(1, 3, 3).tolist()
    s = solve_diffeq(f"y[n] = {a}y[n-1] + {b}y[n-2] - {c}y[n-3] + n/2, y[0] = 0, y[1] = 1, y[2] = 1")
    doubled = [0, 2, 2]
    for n in range(3, 10_001):
        doubled = [*doubled[1:], a * doubled[2] + b * doubled[1] - c * doubled[0] + n]
    value = s.exact(10_000)
    assert Fraction(int(value.p), int(value.q)) - Fraction(doubled[2], 2) == 0
