"""What follows the answer in a cell: the roots, and the systems V·A = B that were solved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from expconv_nb import exact
from expconv_nb.display import formulas, layout, matrices, pairs, transfers
from expconv_nb.display.answers import Answer, Line
from expconv_nb.display.style import Style
from expconv_nb.method import vandermonde
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Roots
from expconv_nb.notation.tree import Name
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.pairs import Paired
from expconv_nb.solver.solution import Solved

_MOST_MATRICES = 2
_MOST_SIDES = 4  # of one matrix


@dataclass(frozen=True)
class _Titled:
    title: str
    part: Delayed
    remark: str = ""
    late: bool = False  # whether its heading should give its delay


def markdown(result: Solved | Convolved, style: Style) -> str:
    """The roots and the systems, or nothing where there are no roots and no modes."""
    if isinstance(result, Paired):
        return "\n\n".join(_of_pair(result, style))
    if isinstance(result, Convolved):
        systems = [_Titled("System", part, late=len(result.systems) > 1) for part in result.systems.values()]
    else:
        systems = _of_problem(result, style)
    return "\n\n".join(
        [*(line + _damping(result) for line in _roots(result.roots, style)), *_systems(systems, style)]
    )


def _of_pair(pair: Paired, style: Style) -> Iterator[str]:
    """The poles, the partial fractions, and the systems that have those for their A."""
    if pair.poles:
        yield f"**Poles**{layout.SPACE}${matrices.roots_latex(pair.poles, style, with_decimals=True)}$"
    if pair.roots:
        line = Line(pairs.labels(pair, style)[1], pairs.partial_fractions(pair, style))
        yield from Answer(style, (line,)).paragraphs("Partial fractions")
    x = transfers.letter(style)
    remark = f" $A$ of the fractions ${x if style.time.discrete else 1}/({x} - r)^j$"
    parts = pair.systems.values()
    yield from _systems([_Titled("Coefficients", part, remark, bool(part.delay)) for part in parts], style)


def _damping(result: Solved | Convolved) -> str:
    """The word for a numeric equation of order two that an oscillator could have."""
    if isinstance(result, Convolved) or result.problem.time.discrete or len(result.responses) > 1:
        return ""
    p = vandermonde.polynomial(result.roots) if result.operator.order == 2 else ()
    if (
        len(p) != 3
        or exact.symbols(*p)
        or not exact.is_real(*p)
        or exact.sign(p[0]) < 1
        or exact.sign(p[1]) < 0
    ):
        return ""
    word = ("underdamped", "critically damped", "overdamped")[1 + exact.sign(p[1] * p[1] - 4 * p[0])]
    return f": {word if p[1] else 'undamped'}"


def _of_problem(result: Solved, style: Style) -> list[_Titled]:
    first, *others = result.responses.values()
    whose = f" for ${style.latex(Name(first.name))}$" * bool(others)
    systems, found = first.systems, []
    free = systems["zero_input"]
    if free.system.numerator and result.fit.basis is None:
        found.append(_Titled("Initial values", free, whose))
    elif free.system.numerator and not result.fit.constants:
        found.append(
            _Titled("Zero-input response", free, f"{whose}, whose $B$ is worked out from the answer")
        )
    for name, part in systems.items():
        if name.startswith("augmented"):
            late = not style.time.discrete and part.delay != result.timeline.start
            found.append(_Titled("Input", part, whose + _adding(part, result, style), late))
    if result.problem.unspecified or not found:
        found.append(_Titled("Impulse response", systems["impulse"], whose))
    return found


def _adding(part: Delayed, result: Solved, style: Style) -> str:
    own = dict(result.seeded.roots)
    added = [(f, count - own.get(f, 0)) for f, count in part.system.roots if count > own.get(f, 0)]
    degree = sum(factor.degree * count for factor, count in added)
    if not added or degree != part.system.order - result.seeded.order:  # the input has split a factor
        return ""
    return f", which adds the root{'s' * (degree > 1)} ${matrices.roots_latex(added, style)}$"


def _roots(roots: Roots, style: Style) -> list[str]:
    return (
        [f"**Roots**{layout.SPACE}${matrices.roots_latex(roots, style, with_decimals=True)}$"]
        if roots
        else []
    )


def _systems(systems: Sequence[_Titled], style: Style) -> Iterator[str]:
    """The paragraphs that show the systems. Those with the same roots share a V, which is shown once."""
    groups: dict[object, list[_Titled]] = {}
    for titled in systems:
        if titled.part.system.order:
            groups.setdefault(tuple(titled.part.system.roots), []).append(titled)
    left = sum(map(len, groups.values()))
    for group in list(groups.values())[:_MOST_MATRICES]:
        shown = sorted(group, key=lambda titled: formulas.place(titled.part.delay))[:_MOST_SIDES]
        left -= len(shown)
        yield from _shared(shown, style) if shown[1:] else _alone(shown[0], style)
    if left:
        yield f"`.vandermonde` holds {left} more system{'s' * (left > 1)}."


def _start(titled: _Titled, style: Style) -> str:
    return f"{style.latex(Name(style.variable))} = {style.number(titled.part.delay)}"


def _alone(titled: _Titled, style: Style) -> Iterator[str]:
    start = f" from ${_start(titled, style)}$" * titled.late
    yield f"**{titled.title}**{start}{titled.remark}: &nbsp; $V A = B$"
    yield f"$${matrices.system_latex(titled.part.system, style)}$$"


def _shared(group: Sequence[_Titled], style: Style) -> Iterator[str]:
    titles = {titled.title: titled.remark for titled in group}
    heading = "; ".join(f"**{title}**{remark}" for title, remark in titles.items())
    yield f"{heading}: &nbsp; $V A = B$, with one $V$ for {len(group)} right sides"
    sides = [
        (
            rf"\text{{{f'{titled.title.lower()} ' * (len(titles) > 1)}from }}{_start(titled, style)}",
            titled.part.system,
        )
        for titled in group
    ]
    yield from (f"$${line}$$" for line in matrices.shared_latex(sides, style))
