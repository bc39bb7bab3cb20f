"""The structured solve agrees with a dense one, and convolution obeys its laws."""

import random
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from expconv_nb import exact
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import convolution, signals
from expconv_nb.method.roots import roots_of
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import CONTINUOUS, DISCRETE
from expconv_nb.method.vandermonde import Vandermonde, solve_by_elimination

MP = mpmath.MPContext()
MP.dps = 60
laws = settings(
    max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)

whole = st.integers(-3, 3)
rationals = st.builds(exact.divide, whole, st.integers(1, 2))
numbers = st.one_of(
    rationals,
    st.builds(lambda a, b: a + b * exact.UNIT, whole, whole),
    st.builds(lambda a, b: a + b * exact.sqrt(2), whole, whole),
)
times = st.sampled_from([CONTINUOUS, DISCRETE])


@st.composite
def polynomials(draw, coefficients):
    """Monic, and often with repeated roots."""
    factors = st.one_of(
        st.lists(coefficients, min_size=1, max_size=2), st.lists(whole, min_size=3, max_size=3)
    )
    chosen = draw(st.lists(st.tuples(factors, st.integers(1, 2)), min_size=1, max_size=2))
    return poly.product((*lower, 1) for lower, count in chosen for _ in range(count))


@st.composite
def systems(draw, time, coefficients=numbers):
    p = draw(polynomials(coefficients))
    values = draw(st.lists(coefficients, min_size=len(p) - 1, max_size=len(p) - 1))
    return Vandermonde.against(roots_of(time, p), values), values


def number(value):
    return MP.mpmathify(exact.approximate(value, 200))


@laws
@given(times.flatmap(systems))
def test_the_structured_solve_is_the_dense_one(drawn):
    system, values = drawn
    # Column j of a root is the j-th derivative of (1, r, r², …) with respect to r, over j!.
    dense = MP.matrix(
        [
            [
                MP.ff(row, c.index) / MP.factorial(c.index) * number(c.value) ** max(row - c.index, 0)
                for c in system.columns
            ]
            for row in range(system.order)
        ]
    )
    wanted = MP.lu_solve(dense, MP.matrix(list(map(number, values))))
    found = MP.matrix([number(column.coefficient) for column in system.columns])
    assert MP.norm(found - wanted) < 1e-35 * (1 + MP.norm(wanted))
    assert not any(a - b for a, b in zip(system.rhs, values, strict=True))


@laws
@given(times, polynomials(rationals))
def test_a_convolution_of_exponentials_starts_with_zeros_and_then_one(time, p):
    order = len(p) - 1
    columns = [block.samples(order) for block in Vandermonde(roots_of(time, p), poly.ONE).blocks if block]
    assert [sum(row) for row in zip(*columns, strict=True)] == [0] * (order - 1) + [1]


@st.composite
def sequences(draw):
    modes = ModeSum.solving(DISCRETE, draw(systems(DISCRETE, rationals))[0], draw(st.integers(0, 2)))
    return modes + ModeSum(DISCRETE, impulses={(draw(st.integers(0, 3)), 0): Fraction(1, 3)})


def convolved(*factors):
    time = factors[0].time
    return signals.total(time, (system.signal for system in convolution.systems_of(time, factors)))


@laws
@given(sequences(), sequences())
def test_a_convolution_of_sequences_is_the_sum_that_defines_it(f, g):
    both = convolved(f, g)
    for k in range(9):
        assert both.sample(k) == sum(f.sample(j) * g.sample(k - j) for j in range(k + 1))


@settings(laws, max_examples=25)
@given(st.lists(systems(CONTINUOUS, rationals), min_size=3, max_size=3))
def test_convolution_is_associative_and_distributive(drawn):
    f, g, h = (ModeSum.solving(CONTINUOUS, system, delay) for delay, (system, _) in enumerate(drawn))
    assert not convolved(convolved(f, g), h) - convolved(f, convolved(h, g))
    assert not convolved(f, g + h) - convolved(f, g) - convolved(f, h)


@pytest.mark.parametrize("time", [CONTINUOUS, DISCRETE], ids=["continuous", "discrete"])
@pytest.mark.parametrize("seed", range(20))
def test_the_paper_s_elimination_gives_the_same_weights(time, seed):
    rng = random.Random(seed)
    factors = [(Fraction(rng.randint(-4, 4), 2), 1)] * rng.choice([1, 2, 3, 10])
    for _ in range(rng.randint(0, 2)):
        factors += [(*(rng.randint(-3, 3) for _ in range(rng.randint(1, 2))), 1)] * rng.randint(1, 2)
    p = poly.product(factors)
    b = [rng.randint(-3, 3) for _ in p[1:]]
    system = Vandermonde.against(roots_of(time, p), b)
    roots = [(value, count) for f, count in system.roots for root in f.roots for value in root.values]
    weights = zip(solve_by_elimination(roots, b), system.columns, strict=True)
    assert not any(weight - column.coefficient for weight, column in weights)


@pytest.mark.parametrize("p", [(0, 1), (2, 1), (1, 1, 1), (1, 1, 0, 1)])
def test_a_signal_cannot_hold_two_blocks_for_one_root(p):
    (block,) = Vandermonde(roots_of(DISCRETE, p), poly.ONE).blocks
    parts = block.split()
    doubled = ModeSum.of(DISCRETE, [block, *parts], 0)
    assert len(doubled.pieces.get(0, ())) <= len(parts)
    assert not any(doubled.sample(k) - 2 * value for k, value in enumerate(block.samples(5)))
    assert not ModeSum(DISCRETE, {0: (block, block.scaled(-1))})
    assert not replace(doubled, pieces={0: (block.scaled(-1), *parts)}).pieces
