"""Finds the period of an input, and repeats a formula that was given for one period."""

from fractions import Fraction
from functools import cmp_to_key

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, divide
from expconv_nb.signals.cycles import MOST_PERIODS, Cycle, common_period, unbounded
from expconv_nb.signals.forcing import Forcing


def repeats(x: Forcing) -> bool:
    """Whether it has a part that is held over one period."""
    return any(isinstance(wave.other, Cycle) or (x.time.discrete and wave.frequency) for wave in x.waves)


def one_period(x: Forcing, modulus: Scalar) -> tuple[Forcing, Scalar, Scalar] | None:
    """A formula for one period, its length and its start, if x repeats up to multiples of `modulus`."""
    cycles = [(wave.other, weight) for wave, weight in x.waves.items() if isinstance(wave.other, Cycle)]
    rest = x.new((wave, weight) for wave, weight in x.waves.items() if not isinstance(wave.other, Cycle))
    lengths: list[Scalar] = [*[1] * x.time.discrete, *(cycle.period for cycle, _ in cycles)]
    sinusoids = [w for w in rest.waves if w.frequency and (w.growth, w.power, w.other) == (1, 0, None)]
    waves = sinusoids if x.time.discrete else []
    lengths += [divide(2 * exact.PI, wave.frequency) for wave in waves]
    line = rest.new((wave, weight) for wave, weight in rest.waves.items() if wave not in waves).as_line()
    if x.onsets or not lengths or line is None or (line[0] and not modulus):
        return None
    lengths += [divide(modulus, line[0])] if line[0] else []
    lengths = [-length if isinstance(length, int | Fraction) and length < 0 else length for length in lengths]
    period = common_period(lengths)
    if period is None or (x.time.discrete and exact.sign(period - MOST_PERIODS) > 0):
        return None
    if x.time.discrete:
        return x, exact.as_integer(period) or 1, 0
    origin = cycles[0][0].origin
    if not all(cycle.has_known_phase(origin) for cycle, _ in cycles):
        return None
    for cycle, weight in cycles:
        rest += unbounded(cycle.stretch(origin, period), period).advanced(-origin).scaled(weight)
    return rest, period, origin


def extent(parts: list[Forcing]) -> tuple[Scalar, Scalar] | None:
    """The first instant of these, and the one at which they have all ended."""
    ends = [end for part in parts for end in (*part.onsets, *(at + part.time.lag for at, _ in part.impulses))]
    if not ends or any(part.endless or part.lasting for part in parts):
        return None
    ends.sort(key=cmp_to_key(parts[0].ordering.compare))
    return ends[0], ends[-1]


def repeated(
    formula: Forcing,
    period: Scalar | None,
    covered: tuple[Scalar, Scalar] | None,
    sign: int,
    notes: list[str],
) -> Forcing:
    """The formula repeated. Its period starts at 0, unless it is given on a range such as -π < t < π."""
    compare = formula.ordering.compare
    if period is None:
        if covered is None:
            raise EquationError("The period is not given. Add it, as in: with period 2.")
        period = covered[1] - covered[0]
    covered = covered or extent([formula])
    origin: Scalar = 0
    if covered:
        origin = covered[0] if compare(0, covered[0]) > 0 or compare(covered[1], period) > 0 else 0
    inside = formula.between(origin, origin + period)
    if any(compare(origin, at) > 0 or compare(at, origin + period) > 0 for at in formula.onsets):
        notes.append("A periodic input is defined over more than one period, and only the first is used.")
    elif not covered and 0 in formula.onsets and (formula.endless or {*formula.onsets} == {0}):
        notes.append(
            "The period that repeats starts at 0, so the formula before 0 is not used. "
            "For another period, give each piece both its ends, as in -1 < t < 0."
        )
    elif compare(0, origin) < 0:
        notes.append("A periodic input repeats before its given range too. To start it there, use a step.")
    if sign < 0:
        inside, period = inside + inside.advanced(-period).scaled(-1), 2 * period
    return inside.repeated(period, origin)
