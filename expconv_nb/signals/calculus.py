"""Derivatives and exact values of a signal."""

from __future__ import annotations

from dataclasses import replace

import sympy
from sympy.core.function import AppliedUndef

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, forms, to_sympy
from expconv_nb.method import signals
from expconv_nb.method.signals import Extra, ModeSum
from expconv_nb.method.time import Time
from expconv_nb.numeric.definite import Definite
from expconv_nb.numeric.integrals import TAU, Integral
from expconv_nb.numeric.sampling import breakpoints
from expconv_nb.signals.cycles import within_period
from expconv_nb.signals.expressions import Builder
from expconv_nb.signals.ordering import Ordering
from expconv_nb.signals.periodic import Periodic

_LONG_SUM = 100  # terms


def derivative(signal: ModeSum) -> ModeSum:
    """The derivative of a continuous-time signal: each jump gives an impulse."""
    time = signal.time
    parts = [ModeSum(time, impulses={(at, order + 1): w for (at, order), w in signal.impulses.items()})]
    for delay, blocks in signal.pieces.items():
        parts.append(ModeSum.of(time, (block.advanced(1) for block in blocks), delay))
        parts.append(ModeSum(time, impulses={(delay, 0): sum(block.first for block in blocks)}))
    for part in signal.extras:
        if isinstance(part, Periodic):
            # Each period but the first begins with a jump from where the one before it ended.
            end = sum(
                block.at(part.period - delay) for delay, group in part.shape.pieces.items() for block in group
            )
            kick = ModeSum(time, impulses={(0, 0): 1}).scaled(end)
            repeating = replace(part, shape=derivative(part.shape) - kick)
            parts += [ModeSum(time, extras=(repeating,)), kick.delayed(part.onset)]
        elif part.kernel:
            slope = tuple(filter(None, (block.advanced(1) for block in part.kernel)))
            direct = Integral(part.source * to_sympy(sum(block.first for block in part.kernel)), part.onset)
            parts.append(
                ModeSum(time, extras=(direct, *[Integral(part.source, part.onset, slope)] * bool(slope)))
            )
        else:
            edges = [part.onset, *map(exact.from_sympy, breakpoints(part.source))]
            jumps = {(edge, 0): _jump(part, edge) for edge in edges if not part.unspecified}
            parts.append(ModeSum(time, impulses=jumps, extras=(Integral(slope_of(part.source), part.onset),)))
    return signals.total(time, parts)


def slope_of(source: sympy.Expr) -> sympy.Expr:
    """The derivative along the real axis, where SymPy knows that of abs."""
    if source.atoms(AppliedUndef):
        return source.diff(TAU)
    real = sympy.Dummy(real=True)
    return source.subs(TAU, real).diff(real).subs(real, TAU)


def _jump(part: Extra, edge: Scalar) -> Scalar:
    at = to_sympy(edge)
    there = part.source.subs(TAU, at)
    if there is sympy.nan and part.source.has(sympy.log):  # as t log(t) is at 0
        there = sympy.limit(part.source, TAU, at, "+")
    after = exact.from_sympy(there)
    if edge == part.onset:
        return after
    tests = part.source.atoms(sympy.core.relational.Relational)
    just_before = {test: test.subs(TAU, at - 1) for test in tests if (test.lhs - test.rhs).subs(TAU, at) == 0}
    return after - exact.from_sympy(part.source.xreplace(just_before).subs(TAU, at))


def value(signal: ModeSum, point: Scalar, ordering: Ordering, order: int = 0, before: bool = False) -> Scalar:
    """The exact value, or derivative, just after `point` (or just before it)."""

    def started(onset: Scalar) -> bool:
        return ordering.compare(onset, point) < (0 if before else 1)

    time = signal.time
    total: Scalar = 0
    for delay, blocks in signal.pieces.items():
        if started(delay):
            total += sum((block.advanced(order) if order else block).at(point - delay) for block in blocks)
    if time.discrete:
        total += sum(w for (at, _), w in signal.impulses.items() if not ordering.compare(at, point))
    rest = ModeSum(time, extras=tuple(part for part in signal.extras if started(part.onset)))
    for _ in range(order if rest else 0):
        rest = ModeSum(time, extras=derivative(rest).extras)
    for part in rest.extras:
        if isinstance(part, Periodic):
            phase = within_period(point - part.onset, part.period)
            total += value(
                part.shape, part.period if before and not phase else phase, ordering, before=before
            )
        elif time.discrete or not part.kernel or point - part.onset:
            total += _integral_at(time, part, point)
    return total


def _integral_at(time: Time, part: Extra, point: Scalar) -> Scalar:
    """The value of a part with no closed form. An integral or a long sum stays one constant."""
    if name := part.unspecified:
        raise needs_formula(name, "A value after the start")
    if time.discrete and part.kernel and isinstance(last := point - part.onset, int) and last < _LONG_SUM:
        return sum(_summand(part, point, lag) for lag in range(last + 1))
    formula = Builder(time).integral(part, to_sympy(point))
    if isinstance(formula, sympy.Integral | sympy.Sum):
        return forms.of(Definite(formula))
    return exact.from_sympy(formula)


def needs_formula(name: str, task: str) -> EquationError:
    return EquationError(
        f"{task} needs a formula for the input {name}. Add a line that defines {name}; or use "
        ".impulse_response, .step_response, .zero_input or .transfer, which need none."
    )


def _summand(part: Extra, point: Scalar, lag: int) -> Scalar:
    source = exact.from_sympy(part.source.subs(TAU, to_sympy(point - lag)))
    return source * sum(block.at(lag) for block in part.kernel)
