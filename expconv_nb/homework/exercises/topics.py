"""The topics. Each picks tidy roots and a tidy solution, and works back to the problem that has them.

A released topic is frozen, down to the order of its draws: add a new one rather than change one.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from expconv_nb.homework.exercises.draws import Draws, Number, combination

_HALF = Fraction(1, 2)
_RATES = (-5, -4, -3, -2, -1, 1, 2, 3)
_DECAYS = (-5, -4, -3, -2, -1)
_RATIOS: Sequence[Number] = (-3, -2, -1, 2, 3, 4, _HALF, -_HALF, Fraction(1, 3))
_SMALL_RATIOS: Sequence[Number] = (-2, -1, 2, _HALF)
# Pairs a ± ib as (a, a² + b²). The angle of a discrete one is a multiple of π/6 or π/4.
_SPIRALS = tuple((a, a * a + b * b) for a in (-3, -2, -1, 0, 1) for b in (1, 2, 3, 4))
_TURNS = (
    *((0, size * size) for size in (1, 2, 3, _HALF)),
    *((sign * a, 2 * a * a) for sign in (1, -1) for a in (1, 2, _HALF)),
    *((sign * a, 4 * a * a) for sign in (1, -1) for a in (1, _HALF)),
)


@dataclass(frozen=True)
class Mode:
    """weight · t^power · e^(root t), or weight · n^power · root^n."""

    weight: Number
    root: Number
    power: int = 0


@dataclass(frozen=True)
class Kind:
    """How one kind of time is written, and the roots that are tidy in it."""

    discrete: bool
    variable: str
    steady: int
    roots: Sequence[Number]
    pairs: Sequence[tuple[Number, Number]]

    def name(self, root: Number, power: int = 0) -> str:
        if self.discrete:
            exponential = f"{root}^n" if root > 1 else f"({root})^n"
        else:
            exponential = "e^t" if root == 1 else f"e^({combination([(root, 't')])})"
        factors = [("", self.variable, f"{self.variable}^2")[power], exponential * (root != self.steady)]
        return " ".join(filter(None, factors))

    def signal(self, *modes: Mode) -> str:
        return combination((mode.weight, self.name(mode.root, mode.power)) for mode in modes)

    def sample(self, mode: Mode, i: int) -> Number:
        """The i-th value, or the i-th derivative at 0."""
        if self.discrete:
            return mode.weight * Fraction(mode.root) ** i * Fraction(i) ** mode.power
        return mode.weight * math.perm(i, mode.power) * Fraction(mode.root) ** max(i - mode.power, 0)

    def state(self, modes: Sequence[Mode], order: int) -> list[Number]:
        return [sum(self.sample(mode, i) for mode in modes) for i in range(order)]

    def drive(self, p: Sequence[Number], mode: Mode) -> Mode:
        """The input that has `mode` as a response. Its root is one of p's `mode.power` times."""
        return Mode(sum(c * self.sample(mode, i) for i, c in enumerate(p)), mode.root)

    def problem(self, p: Sequence[Number], right: str, state: Sequence[Number]) -> str:
        """The text of a problem, where `p` lists the coefficients from that of y up."""
        names = (
            [f"y[n+{i}]" if i else "y[n]" for i in range(4)] if self.discrete else ["y", "y'", "y''", "y'''"]
        )
        firsts = [f"y[{i}]" if self.discrete else f"{name}(0)" for i, name in enumerate(names)]
        conditions = ", ".join(f"{name} = {value}" for name, value in zip(firsts, state, strict=False))
        return f"{combination(reversed(list(zip(p, names, strict=False))))} = {right}\n{conditions}"


CONTINUOUS = Kind(False, "t", 0, _RATES, _SPIRALS)
DISCRETE = Kind(True, "n", 1, _RATIOS, _TURNS)


def _polynomial(roots: Sequence[Number]) -> list[Number]:
    """The polynomial with these roots, in whole coefficients from the lowest."""
    p: list[Number] = [1]
    for root in roots:
        p = [root.denominator * a - root.numerator * b for a, b in zip([0, *p], [*p, 0], strict=True)]
    return p


def _solved_by(kind: Kind, roots: Sequence[Number], free: Sequence[Mode], forced: Sequence[Mode] = ()) -> str:
    p = _polynomial(roots)
    right = kind.signal(*(kind.drive(p, mode) for mode in forced))
    return kind.problem(p, right, kind.state([*free, *forced], len(roots)))


def _weighted(draw: Draws, roots: Sequence[Number]) -> list[Mode]:
    """A mode for each root, with a factor of t for each time that the root came before."""
    return [Mode(draw.weight(), root, roots[:i].count(root)) for i, root in enumerate(roots)]


def _distinct(kind: Kind, draw: Draws) -> str:
    roots = draw.distinct(kind.roots, 2)
    return _solved_by(kind, roots, _weighted(draw, roots))


def _repeated(kind: Kind, draw: Draws) -> str:
    root = draw.one(kind.roots)
    third: list[list[Number]] = (
        [[], [], [kind.steady]] if root not in (-2, -1, 1, 2) else [[], [kind.steady], [root]]
    )
    roots = [root, root, *draw.one(third)]
    return _solved_by(kind, roots, _weighted(draw, roots))


def _complex(kind: Kind, draw: Draws) -> str:
    center, norm = draw.one(kind.pairs)
    cos, sin = draw.one(range(-4, 5)), draw.weight()
    square = norm - center * center
    # The sine's weight is `sin`, or where the roots' imaginary part has a √3 in it, `sin` times that.
    offset = next(b for b in (1, 2, 3, 4, _HALF, 3 * _HALF) if b * b in (square, 3 * square))
    p = [c * norm.denominator for c in (norm, -2 * center, 1)]
    return kind.problem(p, "0", [cos, center * cos + offset * sin])


def _waves(draw: Draws, p: Sequence[Number], frequency: int, power: int) -> str:
    """A second-order equation whose particular solution is t^power (a cos + b sin)."""
    a, b = draw.one([(draw.weight(3), 0), (0, draw.weight(3)), (draw.weight(2), draw.weight(2))])
    real, imaginary = (0, 2 * frequency) if power else (p[0] - frequency**2, p[1] * frequency)
    angle = combination([(frequency, "t")])
    right = [(real * a + imaginary * b, f"cos({angle})"), (real * b - imaginary * a, f"sin({angle})")]
    if power:
        first, slope = draw.one(range(-3, 4)), a + frequency * draw.one(range(-2, 3))
        return CONTINUOUS.problem(p, combination(right), [first, slope])
    roots = [root for root in _RATES if not root * root + p[1] * root + p[0]]
    state = CONTINUOUS.state(_weighted(draw, roots), 2)
    return CONTINUOUS.problem(p, combination(right), [state[0] + a, state[1] + frequency * b])


def _forcing(kind: Kind, draw: Draws) -> str:
    *roots, other = draw.distinct([root for root in kind.roots if -4 < root < 4], 3)
    form = draw.one(["exponential", "ramp"] if kind.discrete else ["exponential", "ramp", "wave"])
    p = _polynomial(roots)
    if form == "wave":
        return _waves(draw, p, draw.one([1, 2]), 0)
    if form == "exponential":
        return _solved_by(kind, roots, _weighted(draw, roots), [Mode(draw.weight(2), other)])
    level, ramp = Mode(draw.one(range(-2, 3)), kind.steady), Mode(draw.weight(2), kind.steady, 1)
    constant = kind.drive(p, level).weight + kind.drive(p, ramp).weight
    slope = kind.drive(p, Mode(ramp.weight, kind.steady)).weight
    right = kind.signal(Mode(slope, kind.steady, 1), Mode(constant, kind.steady))
    return kind.problem(p, right, kind.state([*_weighted(draw, roots), level, ramp], 2))


def _resonance(kind: Kind, draw: Draws) -> str:
    form = draw.one(["simple", "simple", "double", "simple" if kind.discrete else "wave"])
    if form == "wave":
        frequency = draw.one([1, 2, 3, 4])
        return _waves(draw, [frequency**2, 0, 1], frequency, 1)
    root, other = draw.distinct([kind.steady, *(root for root in kind.roots if -4 < root < 4)], 2)
    roots = [root, root if form == "double" else other]
    # A fractional root needs a larger response to leave the input a whole weight.
    weight = draw.weight(2) * root.denominator
    return _solved_by(kind, roots, _weighted(draw, roots), [Mode(weight, root, roots.count(root))])


def _switched(kind: Kind, draw: Draws, name: str) -> str:
    """A step or an impulse that comes late, with a response whose coefficients are whole."""
    order = draw.one([1, 2])
    roots = draw.distinct((_RATIOS if order == 1 else _SMALL_RATIOS) if kind.discrete else _DECAYS, order)
    p = _polynomial(roots)
    poles = [*roots, *[kind.steady] * (name == "step")]
    residues = (1 / Fraction(p[-1] * math.prod(r - s for s in poles if s != r)) for r in poles)
    weight = draw.weight(3) * math.lcm(*(residue.denominator for residue in residues))
    delay = draw.one([1, 2, 3, 4, 5])
    event = f"{name}[n-{delay}]" if kind.discrete else f"{name}(t - {delay})"
    free = _weighted(draw, roots)[: draw.one([0, 1, 1, 2])]
    return kind.problem(p, combination([(weight, event)]), kind.state(free, len(roots)))


def _convolution(kind: Kind, draw: Draws) -> str:
    first, second = draw.distinct([kind.steady, *kind.roots], 2)
    gap = second - first  # with a factor of t, the coefficients have its square under them
    tidy = -3 <= gap.numerator <= 3 and gap.denominator < 3
    second, power = draw.one([(second, 0), (second, 0), (second, int(tidy)), (first, 0), (first, 1)])
    step = "step[n]" if kind.discrete else "step(t)"
    factors = ((draw.one([1, 2, 3, 4]), kind.name(first, power)), (draw.weight(3), kind.name(second)))
    return "\n".join(combination([(weight, f"{name} {step}".lstrip())]) for weight, name in factors)


def _matrix(kind: Kind, draw: Draws) -> str:
    """A = V J V⁻¹, where V has determinant 1, so that A and its eigenvectors are all whole."""
    first, second = draw.distinct([root for root in kind.roots if root.denominator == 1 and root > -5], 2)
    # A pair a ± ib. For a sequence, its angle is a multiple of π/4.
    a, b = draw.one([(0, 1), (0, 2), (1, 1), (-1, 1), *([(2, 2)] if kind.discrete else [(-1, 2), (-2, 1)])])
    distinct = ((first, 0), (0, second))
    core = draw.one([distinct, distinct, ((first, 1), (0, first)), ((a, b), (-b, a))])
    p, q = draw.weight(2), draw.weight(1)
    vectors, inverse = ((1, p), (q, 1 + p * q)), ((1 + p * q, -p), (-q, 1))
    rows = _product(_product(vectors, core), inverse)
    (x,), (y,) = _product(vectors, ((draw.weight(2),), (draw.weight(3),)))
    matrix = ", ".join(f"[{left}, {right}]" for left, right in rows)
    if kind.discrete:
        return f"x[n+1] = [{matrix}] x[n]\nx[0] = [{x}; {y}]"
    return f"x' = [{matrix}] x\nx(0) = [{x}; {y}]"


def _product(left: Sequence[Sequence[Number]], right: Sequence[Sequence[Number]]) -> list[list[Number]]:
    return [[sum(map(operator.mul, row, column)) for column in zip(*right, strict=True)] for row in left]


def _driven(kind: Kind, top: Sequence[Number], bottom: Sequence[Number], signal: str) -> str:
    """The text of a transfer function and its input, from coefficients that start with the lowest."""
    names = ("", "z^-1", "z^-2") if kind.discrete else ("s^2", "s", "")[-len(bottom) :]
    above, below = (combination(zip(reversed(p), names, strict=False)) for p in (top, bottom))
    left, argument = ("H(z)", "[n]") if kind.discrete else ("H(s)", "(t)")
    above = above if sum(map(bool, top)) == 1 else f"({above})"
    ratio = re.sub(r"(?<=\d) (?=[sz])", "", f"{above}/({below})")
    return f"{left} = {ratio}\nx{argument} = {signal}"


def _transfer(kind: Kind, draw: Draws) -> str:
    """The impulse or the step response of two poles, with whole weights."""
    poles = draw.distinct(_SMALL_RATIOS if kind.discrete else _DECAYS, 2)
    name = draw.one(["delta", "step"])
    weights = [draw.weight() for _ in poles]
    bottom, lead = _polynomial(poles), math.prod(pole.denominator for pole in poles)
    total, crossed = lead * sum(weights), -lead * (weights[0] * poles[1] + weights[1] * poles[0])
    top = [0, crossed, total] if kind.discrete else [crossed, total, 0]
    if name == "step":  # the modes above, and a constant, are then the step response
        level = draw.weight(2) if kind.discrete else -sum(weights)
        slope = [-crossed, crossed - total, total] if kind.discrete else [0, crossed, total]
        top = [level * c + d for c, d in zip(bottom, slope, strict=True)]
    return _driven(kind, top, bottom, f"{name}[n]" if kind.discrete else f"{name}(t)")


def _filter(kind: Kind, draw: Draws) -> str:
    """A sinusoid through a low-pass or high-pass filter, at a size that leaves a whole steady state."""
    wave, gain, size = draw.one(["cos", "sin"]), draw.one([1, 2, 3]), draw.weight(3)
    high = draw.one([False, True])
    if kind.discrete:
        pole = draw.one(
            [Fraction(sign * a, b) for sign in (1, -1) for a, b in ((1, 2), (1, 3), (2, 3), (1, 4), (3, 4))]
        )
        bottom, angle = _polynomial([pole]), "pi n/2"
        top, square = [-gain if high else gain, gain], bottom[0] ** 2 + bottom[1] ** 2
    else:
        corner, frequency = draw.one([1, 2, 3, 4]), draw.one([1, 2, 3])
        bottom, angle = [corner, 1], combination([(frequency, "t")])
        top, square = [0, gain] if high else [gain * corner, 0], corner**2 + frequency**2
    return _driven(kind, top, bottom, combination([(size * square, f"{wave}({angle})")]))


def _crossing(kind: Kind, draw: Draws) -> str:
    """A first-order approach to a level, and the time at which it has come a part of its way."""
    ratios: Sequence[Number] = (_HALF, Fraction(2, 3), Fraction(3, 4), Fraction(4, 5))
    root = draw.one(ratios if kind.discrete else _DECAYS)
    level, gap, share = draw.one(range(13)), draw.weight(), draw.one((3, 5, 6, 7, 9))
    problem = _solved_by(kind, [root], [Mode(gap * share, root)], [Mode(level, kind.steady)])
    test = ("<=" if gap > 0 else ">=") if kind.discrete else "="
    return f"{problem}\nfind: {kind.variable} when y {test} {level + gap}"


def _extreme(kind: Kind, draw: Draws) -> str:
    """Two decaying modes, of which the quicker holds the slower back at first."""
    ratios: Sequence[Number] = (Fraction(1, 4), Fraction(1, 3), _HALF, Fraction(2, 3), Fraction(3, 4))
    quick, slow = sorted(draw.distinct(ratios if kind.discrete else _DECAYS, 2))
    weight, more = draw.weight(12), draw.one(range(3))
    modes = [Mode(weight, slow), Mode(-weight - (more if weight > 0 else -more), quick)]
    return f"{_solved_by(kind, [quick, slow], modes)}\nfind: {'max' if weight > 0 else 'min'} y"


def _transform(kind: Kind, draw: Draws) -> str:
    """Two modes; or one with a power of the variable, or with a delay."""
    first, second = draw.distinct(kind.roots, 2)
    form, weight, delay = draw.one(["sum", "power", "delay"]), draw.weight(), draw.one([1, 2, 3, 4])
    modes = [Mode(weight, first, int(form == "power")), Mode(draw.weight(), second)]
    if form != "delay":
        return f"{'x[n]' if kind.discrete else 'f(t)'} = {kind.signal(*modes)}"
    if kind.discrete:
        return f"x[n] = {combination([(weight, f'({first})^(n-{delay}) step[n-{delay}]')])}"
    return f"f(t) = ({combination([(weight, 't'), (modes[1].weight, '')])}) step(t - {delay})"


def _inverse_transform(kind: Kind, draw: Draws) -> str:
    """A fraction of order two, whose signal has whole weights. N comes from B, as the method has it."""
    roots = draw.distinct(kind.roots, 2)
    roots = draw.one([roots, roots, [roots[0], roots[0]]])
    p, (first, second) = _polynomial(roots), kind.state(_weighted(draw, roots), 2)
    top = [p[2] * first, p[1] * first + p[2] * second]
    names = ("z^2", "z", "") if kind.discrete else ("s^2", "s", "")
    above = combination(zip(top, names[not kind.discrete :], strict=False))
    ratio = f"({above})/({combination(zip(reversed(p), names, strict=True))})"
    return ("X(z) = " if kind.discrete else "F(s) = ") + re.sub(r"(?<=\d) (?=[sz])", "", ratio)


@dataclass(frozen=True)
class Topic:
    discrete: bool
    task: str  # "Solve", "Convolve", "Transform" or "Invert"
    write: Callable[[Draws], str]


_WRITERS: dict[str, Callable[[Kind, Draws], str]] = {
    "distinct": _distinct,
    "repeated": _repeated,
    "complex": _complex,
    "forcing": _forcing,
    "resonance": _resonance,
    "step": partial(_switched, name="step"),
    "impulse": partial(_switched, name="delta"),
    "convolution": _convolution,
    "matrix": _matrix,
    "transfer": _transfer,
    "filter": _filter,
    "crossing": _crossing,
    "extreme": _extreme,
    "transform": _transform,
    "inverse-transform": _inverse_transform,
}
_TASKS = {"convolution": "Convolve", "transform": "Transform", "inverse-transform": "Invert"}
TOPICS = {
    "discrete-" * kind.discrete + name: Topic(kind.discrete, _TASKS.get(name, "Solve"), partial(write, kind))
    for kind in (CONTINUOUS, DISCRETE)
    for name, write in _WRITERS.items()
}
