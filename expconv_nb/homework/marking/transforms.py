"""Marks a transform or a transfer function: read it as fractions, and compare its values with the key's."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import numpy as np

from expconv_nb import exact, limits
from expconv_nb.display import pairs, transfers
from expconv_nb.display.answers import Answer
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Mp, Poly, Scalar, balls
from expconv_nb.exact import polynomials as poly
from expconv_nb.homework.marking import feedback, judging, pasted, rounding
from expconv_nb.homework.marking.decimals import FEWEST_DIGITS
from expconv_nb.homework.marking.verdict import Verdict
from expconv_nb.notation import sources, tree
from expconv_nb.notation.pairs import Form, read_pair
from expconv_nb.signals.transforms import Transform
from expconv_nb.solver.pairs import Paired, Part, Region, inverse

Function = Callable[[Mp], Mp]

_BITS = 512
_EQUAL = 2.0**-256
_MOST_DECIMALS = 40
_MP = balls.context(_BITS)


def mark_pair(pair: Paired, style: Style, answer: object) -> Verdict:
    shown = pairs.answer(pair, style)
    if isinstance(answer, str) and answer in (shown.text(), shown.markdown(), shown.latex()):
        return Verdict(True)
    if pair.inverse:
        return judging.mark_convolution(pair, style, answer)
    return mark(pair.fractions, shown, answer, pair)


def mark(key: dict[Scalar, Transform], shown: Answer, answer: object, pair: Paired | None = None) -> Verdict:
    """`key` is by period, and `shown` is its display. With no `pair`, the region is the causal one."""
    style, objects = shown.style, sources.Objects()
    try:
        with limits.budget(limits.SOLVING_STEPS):
            text = pasted.formulas_only(objects.mark(answer), lambda: shown)
            values = {name: exact.to_sympy(value) for name, value in style.values.items()}
            source, wanted = objects.source([text], values), _parts(key)
            given = read_pair(source, style.time.discrete, None, transfers.letter(style), _symbols(wanted))
            verdicts = [_verdict(form, key, style) for form in given.forms]
            if all(verdicts) and given.region != Region():
                pair = pair or inverse(given.problem, "", wanted, Region())
                if not _is_region(pair, given.region):
                    return Verdict(False, ("The formula is right, but the region of convergence is not.",))
    except EquationError as error:
        return Verdict(False, (str(error),), readable=False)
    except ArithmeticError:
        return Verdict(False, (feedback.NOT_FINITE,), readable=False)
    return min(verdicts, key=bool)


def _is_region(pair: Paired, region: Region) -> bool:
    """Whether it has the pair's own edges, to three digits. |z| > 0 only leaves out the origin."""
    if region.forward:
        return not pair.total.past and not (region.forward == "causal" and pair.is_early)
    if 1 in region.closed or (-1 in region.closed and not pair.holds_origin):  # such an edge holds a pole
        return False
    lows, highs = ([_number(edge).real for edge in edges] for edges in pair.edges)
    least = 0 if pair.problem.time.discrete else -_MP.inf
    low = least if region.low is None else _number(region.low)
    high = _MP.inf if region.high is None else _number(region.high)
    true = max([least, *lows]), min([_MP.inf, *highs])
    if region.backward or low == high:  # a word, such as "stable"
        return not lows if region.backward else bool(true[0] < low < true[1])
    return all(
        a == b or abs(a - b) < min(abs(a), abs(b)) / 200 for a, b in zip((low, high), true, strict=True)
    )


def _parts(key: dict[Scalar, Transform]) -> list[Part]:
    return [
        Part(fraction.numerator, fraction.polynomial, delay, period)
        for period, each in key.items()
        for delay, fraction in each.fractions.items()
    ]


def _verdict(form: Form, key: dict[Scalar, Transform], style: Style) -> Verdict:
    parts, wanted, discrete = form.parts, _parts(key), style.time.discrete
    true, given = _function(wanted, discrete), _function(parts, discrete)
    decimals = [n for n in tree.find([*form.formulas.values()], tree.Number) if n.text and n.value]
    points = _points(key.values(), 3 + len(decimals[:_MOST_DECIMALS]) // 2, discrete)
    if all(abs(given(x) - true(x)) <= _EQUAL * abs(true(x)) for x in points):
        return Verdict(True)
    if names := sorted(_symbols(parts) - _symbols(wanted)):
        return Verdict(False, (f"The answer has {names[0][:40]} in it, which does not belong.",))
    if not (wanted and parts):
        return Verdict(False, ("That is not the transform.",))
    if 0 < len(decimals) <= _MOST_DECIMALS and all(abs(given(x) / true(x) - 1) < 0.1 for x in points):
        rounded = _is_rounded(form, decimals, {x: true(x) for x in points}, discrete)
        return Verdict(rounded, (feedback.ROUNDED if rounded else feedback.BADLY_ROUNDED,))
    return Verdict(False, (_slip(given, true, points, style) or _wrong_part(parts, wanted),))


def _symbols(parts: Sequence[Part]) -> frozenset[str]:
    return exact.symbols(*(c for p in parts for c in (*p.top, *p.bottom, p.delay, p.period)))


def _number(value: Scalar) -> Mp:
    """Its value, with a stand-in for each symbol."""
    return _MP.convert(exact.approximate(value, _BITS))


def _function(parts: Sequence[Part], discrete: bool) -> Function:
    numbers = [[[*map(_number, p)] for p in (top, bottom, times)] for top, bottom, *times in parts]

    def at(x: Mp) -> Mp:
        rate, total = _MP.log(x) if discrete else x, _MP.zero
        for top, bottom, (delay, period) in numbers:
            above, below = (reduce(lambda value, c: value * x + c, reversed(p)) for p in (top, bottom))
            total += above / below * _MP.exp(-rate * delay) / (1 - _MP.exp(-rate * period) if period else 1)
        return total

    return at


def _points(key: Collection[Transform], count: int, discrete: bool) -> list[Mp]:
    """Some points at the scale of each pole and each delay, so that every part of the key shows at one."""
    parts = [item for each in key for item in each.fractions.items()]
    sizes = [abs(_number(f.poly[0])) ** (1 / f.degree) for _, part in parts for f, _ in part.roots]
    sizes += [1 / abs(_number(delay)) for delay, _ in parts if delay and not discrete]
    scales = {_MP.ldexp(1, 2 * (_MP.mag(size) // 2)) for size in (*sizes, 1) if size}
    if discrete:  # ever nearer to the unit circle, where a long delay neither fades nor swamps the rest
        return [s * _MP.exp(_MP.mpc(0.3 / k**9, 0.83 * k)) for s in scales for k in range(1, count + 1)]
    return [s * _MP.mpc(0.31 + 0.07 * k, 0.83 * k - 1.3) / _MP.pi for s in scales for k in range(count)]


def _is_rounded(form: Form, decimals: list[tree.Number], wanted: dict[Mp, Mp], discrete: bool) -> bool:
    """Whether numbers that round to these decimals make it exactly right, by Newton's method."""
    typed = [Decimal(number.text) for number in decimals]
    digits = [len(number.as_tuple().digits) for number in typed]
    slacks = [
        Fraction(10) ** (x.adjusted() + 1 - max(n, FEWEST_DIGITS)) / 2
        for x, n in zip(typed, digits, strict=True)
    ]

    def errors(shifts: rounding.Floats) -> rounding.Floats:
        for number, value, slack, shift in zip(decimals, typed, slacks, shifts, strict=True):
            number.value = Fraction(value) + slack * Fraction(round(shift * 2**30) * 2 + 1, 2**31)
        given = _function(replace(form).parts, discrete)
        return np.array([complex(given(x) / value - 1) for x, value in wanted.items()]).view(float)

    shifts = np.zeros(len(decimals))
    start = errors(shifts)
    slopes = np.array([errors(step) - start for step in np.eye(len(shifts)) / 1024]).T * 1024
    reach = np.maximum(abs(slopes).sum(axis=1).reshape(-1, 2).sum(axis=1).repeat(2), 1e-300)
    for _ in range(5):
        shifts = rounding.nearest(slopes / reach[:, None], (slopes @ shifts - errors(shifts)) / reach)
    return max(digits) >= FEWEST_DIGITS and bool(abs(errors(shifts) / reach).max() < 1e-5)


def _slip(given: Function, true: Function, points: list[Mp], style: Style) -> str:
    """The slip that would turn the key into the answer, if it is one of the usual ones."""
    x = transfers.letter(style)
    slips: dict[str, Function] = {
        "The answer is right but for a constant factor, or its sign.": true,
        f"The answer has a factor of {x} too many.": lambda at: true(at) * at,
        f"The answer lacks a factor of {x}.": lambda at: true(at) / at,
        "The answer is upside down.": lambda at: 1 / true(at),
        f"The answer has -{x} where {x} belongs. Check the sign of each pole.": lambda at: true(-at),
        f"The answer has 1/{x} where {x} belongs.": lambda at: true(1 / at),
    }
    for message, slipped in slips.items():
        first, *others = (given(at) / slipped(at) for at in points)
        if all(abs(ratio / first - 1) < _EQUAL for ratio in others):
            return message
    return ""


def _wrong_part(parts: list[Part], wanted: list[Part]) -> str:
    if any(part.period for part in (*parts, *wanted)):
        return "For a signal with the period T, divide the transform of one period by 1 - e^(-Ts)."
    if {part.delay for part in parts} != {part.delay for part in wanted}:
        return "The delays are not right. Each instant at which the signal switches gives one."
    own, true = (reduce(_multiple, (part.bottom for part in side)) for side in (parts, wanted))
    if poly.remainder(own, true):
        return "A pole is missing, misplaced, or not repeated often enough. Check the denominator."
    if poly.remainder(true, own):
        return "The answer has a pole too many. Check the denominator."
    advice = " Write what follows a delay in the time since then." * any(part.delay for part in wanted)
    return f"The poles are right, but the numerator is not.{advice}"


def _multiple(p: Poly, q: Poly) -> Poly:
    return poly.multiply(p, poly.quotient(q, poly.gcd(p, q)))
