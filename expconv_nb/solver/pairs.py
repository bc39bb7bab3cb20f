"""A signal with its two-sided Laplace or z-transform, from either one.

Each fraction N/P of a transform is a Vandermonde system, whose A holds its partial fractions and whose
solution is its causal signal. Modes that hold for all time add nothing to a transform. They are a signal's
past, and they turn round the modes of the poles that lie beyond the region of convergence.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from expconv_nb import exact
from expconv_nb.errors import NOWHERE, EquationError, Span, located
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import convolution, roots, signals
from expconv_nb.method.blocks import Block
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Factor, Roots
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.signals import periodic, responses, shifts, transforms
from expconv_nb.signals.ordering import Ordering
from expconv_nb.signals.stability import growth_rate
from expconv_nb.signals.transforms import Transform
from expconv_nb.solver import convolved
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.problem import ConvolutionProblem
from expconv_nb.solver.two_sided import TwoSided


class Part(NamedTuple):
    """top/bottom times e^(-s·delay) or z^(-delay); and over 1 - e^(-s·period), if it has a period."""

    top: Poly
    bottom: Poly
    delay: Scalar
    period: Scalar = 0


class Region(NamedTuple):
    """Where a transform is said to converge: Re s, or |z|, lies between these. None is no bound."""

    low: Scalar | None = None
    high: Scalar | None = None
    span: Span = NOWHERE
    backward: bool = False  # whether every mode runs back in time, wherever the poles are
    forward: str = ""  # "causal" or "right-sided", if every mode runs on in time
    closed: tuple[int, ...] = ()  # the edges said to be in it: -1 for the lower, 1 for the upper


@dataclass(frozen=True, eq=False)
class Paired(Convolved):
    fractions: dict[Scalar, Transform]  # by the period with which their signal repeats, or 0
    name: str  # as it was typed, on the side that was given
    inverse: bool  # whether that was the transform

    @cached_property
    def edges(self) -> tuple[list[Scalar], list[Scalar]]:
        """The region lies above all of the first, and below all of the second. Only symbols leave several."""
        signal = self.total.signal
        lasting = shifts.tail(signal, next(iter(signal.pieces), 0))
        lows = [*_rates(lasting), *[signal.time.steady] * bool(signal.extras)]
        return _outermost(lows, 1), _outermost(_rates(self.total.past), -1)

    @cached_property
    def roots(self) -> Roots:
        """The roots of its modes. A sequence's impulses have none."""
        impulsive = poly.X if self.problem.time.discrete else None
        groups = [
            [root for root in part.system.roots if root[0].poly != impulsive]
            for part in self.systems.values()
        ]
        return roots.highest(groups)

    @cached_property
    def poles(self) -> Roots:
        """Its poles, less those that a period brings in continuous time, which are endless."""
        whole, signal = self.fractions[0], self.total.signal
        if len(self.fractions) == 1:
            return whole.poles
        return [(block.factor, len(block.weights)) for block in shifts.tail(signal, 0)]

    @property
    def holds_origin(self) -> bool:
        """Whether z = 0 is in the region, as it is for a sequence with nothing after index 0."""
        plain = self.problem.time.discrete and not self.edges[0] and not any(self.fractions[0].fractions)
        return plain and all(factor.poly != poly.X for factor, _ in self.poles)

    @property
    def is_early(self) -> bool:
        """Whether something in the signal starts before 0."""
        return any(map(exact.looks_negative, self.total.signal.onsets))

    def is_backward(self, factor: Factor) -> bool:
        """Whether the modes of this pole, or conjugate pair, run back in time."""
        return any(not poly.remainder(block.factor.poly, factor.poly) for block in self.total.past)


def forward(problem: ConvolutionProblem, name: str) -> Paired:
    curve, time = convolved.convolve(problem).total, problem.time
    started, repeating = periodic.apart(TwoSided.of(curve).started)
    if started.extras:
        raise EquationError(
            "This signal is no sum of exponentials, whole powers, sinusoids, steps and impulses, so it has "
            "no rational transform, and perhaps none at all. Give each power a whole value, or try SymPy.",
            problem.operands[0].span,
        )
    transforms.variable(time, curve.symbols)  # which refuses a parameter with its letter
    systems: dict[Scalar, list[Delayed]] = {0: convolution.by_delay(started)}
    for part in repeating:
        first = convolution.by_delay(part.pulse.delayed(part.onset))
        if time.discrete and isinstance(part.period, int):  # 1/(1 - z^(-period)) is one more fraction
            power = poly.shift(poly.ONE, part.period)
            train = Vandermonde(roots.roots_of(time, poly.subtract(power, poly.ONE)), power)
            systems[0] += [pulse * Delayed(time, train, time.lag) for pulse in first]
        else:
            systems.setdefault(part.period, []).extend(first)
    problem = replace(problem, ordering=Ordering(tuple(problem.ordering.assumed)))
    fractions = {period: Transform.of(time, group) for period, group in systems.items()}
    pair = Paired(problem, (curve,), curve, _named(fractions), fractions, name, inverse=False)
    lows, highs = pair.edges if curve.past else ([], [])
    if any(problem.ordering.compare(low, high) >= 0 for low in lows for high in highs):
        above, below = (_bound(time, sign, edges[0]) for sign, edges in ((">", lows), ("<", highs)))
        raise EquationError(
            f"This signal has no transform, since the region of convergence is empty: its future needs "
            f"{above}, and its past needs {below}. Give it a step, or a quicker decay."
        )
    return pair


def inverse(problem: ConvolutionProblem, name: str, parts: Iterable[Part], region: Region) -> Paired:
    """The signal with this transform. `problem` has no signal yet."""
    time, ordering = problem.time, problem.ordering
    groups: dict[Scalar, list[Delayed]] = {0: []}
    for top, bottom, delay, period in parts:
        system = Vandermonde(roots.roots_of(time, bottom), poly.over(top, bottom[-1]))
        groups.setdefault(period, []).append(Delayed(time, system, delay + time.lag))
    fractions = {period: Transform.of(time, group) for period, group in groups.items()}
    systems, causal = _named(fractions), []
    for period, transform in fractions.items():
        own = systems_of(transform) if fractions.keys() - {0} else systems.values()
        signal = signals.total(time, (part.signal for part in own))
        causal.append(_repeated(signal, period, ordering) if period else signal)
    started = signals.total(time, causal)
    with located(region.span):
        past = _past(started, region) if region != Region() and not region.forward else ()
        if region.forward == "causal" and any(map(exact.looks_negative, started.onsets)):
            cause = "more zeros than poles" if time.discrete else "an advance"
            raise EquationError(
                f'This transform has {cause}, so it starts before 0. Write "right-sided" for "causal".'
            )
    start = ordering.earliest([*started.onsets, *[0] * (not past)])
    curve = convolved.tidied(TwoSided(past, started).curve(problem.variable, start), 1)
    return Paired(problem, (curve,), curve, systems, fractions, name, inverse=True)


def _named(fractions: dict[Scalar, Transform]) -> dict[str, Delayed]:
    return convolution.numbered("transform", [s for each in fractions.values() for s in systems_of(each)])


def systems_of(transform: Transform) -> list[Delayed]:
    """The systems whose solutions sum to the causal signal. A sequence's N/P is X(z)/z, less any shift."""
    time = transform.time
    delays = sorted(transform.fractions, key=lambda delay: exact.approximate(delay).real)
    whole = [Delayed(time, transform.fractions[delay], delay) for delay in delays]
    return [part for each in whole for part in _shifted(each)] if time.discrete else whole


def _shifted(whole: Delayed) -> list[Delayed]:
    """X(z) as a few shifted fractions; or else as X(z)/z, whose pole at 0 stands for impulses."""
    time, top = whole.time, whole.system.numerator
    poles = tuple((factor, count) for factor, count in whole.system.roots if factor.poly != poly.X)
    order = sum(factor.degree * count for factor, count in poles)
    lag, parts = whole.system.order - order, []
    while top:
        cut = len(top) - order if order else 0
        run = Vandermonde(poles, poly.shift(top[max(cut, 0) :], max(-cut, 0)))
        parts.append(Delayed(time, run, whole.delay + 1 + lag - cut))
        top = poly.trim(top[: max(cut, 0)])
    shifted = lag or whole.delay or whole.system.impulses[1:]
    if not order or (shifted and (len(parts) == 1 or 3 * len(parts) <= lag)):
        return parts
    over_z = transforms.times_power(time, whole.system, -1)
    return [replace(whole, system=transforms.lowest_terms(time, over_z))]


def _repeated(signal: ModeSum, period: Scalar, ordering: Ordering) -> ModeSum:
    """The sum of a signal's copies, one each period. What starts within one period is taken together."""
    parts, origin = [], ordering.earliest([0, *signal.onsets])
    while signal:
        pieces = {at: b for at, b in signal.pieces.items() if ordering.compare(at, origin + period) <= 0}
        kicks = {k: w for k, w in signal.impulses.items() if ordering.compare(k[0], origin + period) < 0}
        first = ModeSum(signal.time, pieces, kicks)
        parts.append(responses.repeated(first.delayed(-origin), period).delayed(origin))
        signal -= first
        origin = ordering.earliest(signal.onsets or [0])
    return signals.total(signal.time, parts)


def _past(causal: ModeSum, region: Region) -> tuple[Block, ...]:
    """Minus the modes of the poles that lie beyond the region."""
    time, past = causal.time, []
    if causal.extras and _lies_beyond(time, time.steady, region):
        raise EquationError(
            "A delay in a denominator needs the causal region, Re(s) > 0. Give that, or none."
        )
    one_sided = region.low is None or region.high is None
    for block in shifts.tail(causal, 0):
        vague = exact.symbols(*block.factor.poly, region.low or 0, region.high or 0)
        if region.backward or (one_sided and vague):
            past += [block] * (region.backward or region.high is not None)
        elif all(beyond := [_lies_beyond(time, rate, region) for rate in _rates([block])]):
            past.append(block)
        elif any(beyond):
            past += [one for one in block.split() if _lies_beyond(time, next(_rates([one])), region)]
    return tuple(block.scaled(-1) for block in past)


def _lies_beyond(time: Time, rate: Scalar, region: Region) -> bool:
    """Whether a pole with this real part, or modulus, lies beyond the region. It must not lie in it."""
    before = region.low is not None and 1 not in exact.signs(rate - region.low)
    beyond = region.backward or (region.high is not None and -1 not in exact.signs(rate - region.high))
    if before != beyond:
        return beyond
    if names := exact.symbols(rate, region.low or 0, region.high or 0):
        raise roots.needs_values(names, "Placing the poles round this region")
    raise EquationError(
        f"This region holds a pole, at {_bound(time, '=', rate)}. "
        "A region of convergence lies between poles, so move its edge there."
    )


def _rates(blocks: Iterable[Block]) -> Iterator[Scalar]:
    """The real part, or the modulus, of each pole."""
    for factor in (block.factor for block in blocks):
        if factor.is_implicit:
            raise roots.needs_values(exact.symbols(*factor.poly), "Placing the poles")
        for root in factor.roots:
            rate = growth_rate(factor.time, root)
            if not exact.is_real(rate):  # as under the square root of a complex number
                rate = (root.growth + exact.conjugate(root.growth)) * exact.HALF
            yield exact.absolute(root.growth) if factor.time.discrete else rate


def _outermost(rates: Iterable[Scalar], side: int) -> list[Scalar]:
    """Those that no other surely passes on this side."""

    def passes(gap: Scalar) -> bool:
        return (exact.definite_sign(gap) if exact.symbols(gap) else exact.sign(gap)) == side

    kept: list[Scalar] = []
    for rate in rates:
        if not any(not (gap := other - rate) or passes(gap) for other in kept):
            kept = [*(other for other in kept if not passes(rate - other)), rate]
    return kept


def _bound(time: Time, relation: str, rate: Scalar) -> str:
    short = exact.symbols(rate) or exact.is_rational([rate])
    value = exact.to_sympy(rate) if short else f"{float(exact.approximate(rate)):.6g}…"
    return f"{'|z|' if time.discrete else 'Re(s)'} {relation} {value}"
