"""The values of parameters that conditions beyond the order ask for.

Each such condition falls short by a formula in the parameters. Those that enter linearly are eliminated,
and the zeros of what is left are candidates for the last. Solving with a candidate is what proves it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from flint import acb_series, arb

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.exact.balls import Ball
from expconv_nb.questions import sweeps, zeros
from expconv_nb.questions.arithmetic import Arithmetic, Effort, NotReal
from expconv_nb.solver import solution
from expconv_nb.solver.conditions import Unmet
from expconv_nb.solver.problem import Problem

Values = dict[str, Scalar]
_NEAREST, _SMALL, _FARTHEST = 2.0**-50, 2.0**-6, 2.0**50
_WORK = 24_000  # evaluations of a term, on each side of 0
_NAMED = 3  # other values, on each side
_TRIED = 12
_LONG = 100  # steps of a recurrence


def try_briefly(problem: Problem) -> None:
    """Raises `Unmet` for a long loan with no rate, where the solver would multiply (1 + r)^360 out."""
    terms = problem.equations[0].terms
    if (
        not problem.time.discrete
        or len(terms) != 2
        or problem.unknowns[1:]
        or not exact.symbols(*terms.values())
    ):
        return
    points = [s.point for c in problem.conditions for s in c.terms if isinstance(s.point, int)]
    if len(problem.conditions) > 1 and max(points, default=0) - min(points, default=0) > _LONG:
        held = {s: forms.of(zeros.Bracketed(c)) if exact.symbols(c) else c for s, c in terms.items()}
        solution.solve(replace(problem, equations=(replace(problem.equations[0], terms=held),)))


def compacted(problem: Problem) -> Problem:
    """With each coefficient that is known only by its digits as one atom, whose powers stay short."""
    equations = (
        replace(e, terms={s: exact.compact(c) for s, c in e.terms.items()}) for e in problem.equations
    )
    return replace(problem, equations=tuple(equations))


@dataclass
class _Reach:
    ends: list[float] = field(default_factory=list)
    gaps: set[int] = field(default_factory=set)  # the sides of 0 on which small values were left out


@dataclass
class Fitting:
    solve: Callable[[Values], object]  # the problem, with these values typed
    spell: Callable[[str, Scalar], str]
    assumed: Sequence[tuple[Scalar, Scalar]]  # the order of instants that the shortfalls rest on
    notes: list[str] = field(default_factory=list)

    def values(self, unmet: Unmet, known: Values) -> Values:
        """The `known` values, and those for the parameters that are still in these shortfalls."""
        equations = _equations(unmet)
        sought = exact.symbols(*equations)
        name, equations = _eliminated(equations, unmet)
        reach = _Reach()
        cause = ""
        floors = [a for a, b in self.assumed if name in exact.symbols(b) and exact.signs(a) == {1}]
        if floors := [a for a in floors if not exact.symbols(a)]:
            latest = exact.to_sympy(max(floors, key=exact.approximate))
            cause = f" The search for {name} kept to times after {latest}."
            self.notes.append(cause.strip())
        for equation in equations:
            fits: list[Values] = []
            for side in _candidates(equation, name, reach):
                enough = len(fits) + _NAMED
                for value in islice(side, _TRIED):
                    try:
                        fits.append(self._completed({**known, name: value}, sought))
                    except EquationError as error:
                        told = f" With {self.spell(name, value)}: {error.message}"
                        cause = cause or told * (not isinstance(error, Unmet) and bool(value))
                    if len(fits) == enough:
                        break
            if fits:
                return self._chosen(fits, name, reach)
        within = f" from {min(reach.ends):.3g} to {max(reach.ends):.3g}" if reach.ends else ""
        within += f", and of size {_SMALL:.3g} or more," * bool(reach.gaps)
        fix = cause or " Check its numbers, and the signs in the equation."
        raise EquationError(f"No real value of {name}{within} meets this condition.{fix}", unmet.span)

    def _completed(self, known: Values, sought: frozenset[str]) -> Values:
        try:
            self.solve(known)
        except Unmet as unmet:
            left = [gap for _, gap in unmet.shortfalls if not zeros.is_negligible(gap)]
            if not all(exact.symbols(gap) & sought for gap in left):
                raise
            return self.values(unmet, known) if left else known
        return known

    def _chosen(self, fits: Sequence[Values], name: str, reach: _Reach) -> Values:
        first, *others = fits
        if others:
            listed = ", ".join(self.spell(name, fit[name]) for fit in others)
            self.notes.append(f"Other values meet the conditions too, such as {listed}. To use one, type it.")
        if reach.ends and exact.sign(first[name]) <= 0:
            self.notes.append(
                f"No positive value of {name} up to {max(reach.ends):.3g} meets the conditions."
            )
        if reach.gaps & {1, exact.sign(first[name])}:
            self.notes.append(f"Values of {name} nearer 0 than {_SMALL:.3g} were not searched.")
        return first


def _equations(unmet: Unmet) -> list[Scalar]:
    """What must be zero, if that is enough to fix its parameters."""
    equations = [zeros.numerator(gap) for _, gap in unmet.shortfalls if not zeros.is_negligible(gap)]
    if len(exact.symbols(*equations)) > len(equations):
        equations = list(map(_without_scale, equations))
    if len(exact.symbols(*equations)) > len(equations) or not all(map(exact.symbols, equations)):
        raise unmet
    return equations


def _eliminated(equations: list[Scalar], unmet: Unmet) -> tuple[str, list[Scalar]]:
    """One parameter, and the equations that hold it alone."""
    while not (lone := [found for e in equations if len(found := exact.symbols(e)) == 1]):
        if not (names := sorted(exact.symbols(*equations))):
            raise unmet
        for name in names:
            tables = [zeros.polynomial(equation, name) for equation in equations]
            lines = [p for p in tables if p and len(p) == 2]
            if lines and None not in tables:
                level, slope = line = min(lines, key=lambda p: len(exact.symbols(p[1])))
                value = exact.divide(-level, slope)
                rest = (poly.evaluate(p, value) for p in tables if p and p is not line)
                equations = [zeros.numerator(equation) for equation in rest if equation]
                break
        else:
            raise EquationError(
                f"Of {', '.join(names)}, all but one must enter linearly. Give another a value.",
                unmet.span,
            )
    return min(lone[0]), [equation for equation in equations if exact.symbols(equation) == lone[0]]


def _without_scale(equation: Scalar) -> Scalar:
    """Less a factor that all its terms share, as y0 is in y0 e^(-5k) - y0/2."""
    rest = forms.build(forms.primitive(forms.parts(equation)[0])[2])
    return rest if exact.symbols(rest) else equation


def _candidates(equation: Scalar, name: str, reach: _Reach) -> Iterator[Iterator[Scalar]]:
    """The positive ones, then the others, each from 0 outward. `reach` gets how far any search went."""
    found = zeros.zeros(equation, name)
    if found is None:
        yield _swept(equation, name, 1, reach)
        yield iter([0])
        yield _swept(equation, name, -1, reach)
        return
    arithmetic = Arithmetic(zeros.BITS, Effort(), {})
    plain = {_plainest(value, arithmetic) for value in [*found, 0]}
    ordered = sorted(plain, key=lambda value: abs(exact.approximate(value)))
    yield (value for value in ordered if exact.sign(value) > 0)
    yield (value for value in ordered if exact.sign(value) <= 0)


def _plainest(value: Scalar, arithmetic: Arithmetic) -> Scalar:
    """The fraction that it is, as ln 32/ln 2 is 5; or its digits, if it has no closed form."""
    ball = arithmetic.ball(value)
    if isinstance(value, exact.Symbolic) and (short := sweeps.fraction(ball, arithmetic)) is not None:
        return short
    return zeros.figure(ball) if exact.is_approximate(value) else value


def _swept(equation: Scalar, name: str, side: int, reach: _Reach) -> Iterator[Scalar]:
    """A divisor, such as a mass, can make a formula too wild near 0. Then the search starts further out."""
    work = _WORK // (6 + sum(1 + len(monomial) for monomial in forms.parts(equation)[0]))
    for near in (_NEAREST, _SMALL):
        sweep = sweeps.Sweep(lambda x, _: sweeps.series(equation, name, x, forms.Valuation()), work)
        for zero in sweep.outward(side * near, side * _FARTHEST):
            value = _closed_form(zero, equation, name)
            if value is None and not sweeps.is_sharp(zero):
                break
            yield zeros.figure(zero) if value is None else value
        reach.ends.append(sweep.reached)
        if abs(sweep.reached) > _SMALL:
            return
        reach.gaps.add(side)


def _closed_form(zero: Ball, equation: Scalar, name: str) -> Scalar | None:
    """A value in this ball: a fraction, or one that makes some part of the equation simple."""
    arithmetic = Arithmetic(zeros.BITS, Effort(), {})
    if (short := sweeps.fraction(zero, arithmetic)) is not None:
        return short
    for atom in sorted(atom for atom in forms.atoms(equation) if atom.symbols and atom.inner is not None):
        inner = atom.inner or 0
        with arithmetic.precision():
            x = sweeps.constant_term(sweeps.series(inner, name, acb_series([zero]), forms.Valuation())).real
            levels = [0, *_simple_arguments(x, arithmetic)] if sweeps.is_sharp(zero) else [0]
        for value in (v for level in levels for v in zeros.zeros(inner - level, name) or ()):
            try:
                if not exact.is_approximate(value) and arithmetic.ball(value).overlaps(zero):
                    return value
            except NotReal:
                continue
    return None


def _simple_arguments(x: Ball, arithmetic: Arithmetic) -> Iterator[Scalar]:
    """Forms for x, where it or its cosine, sine or exponential is a fraction, or it is a fraction of π."""
    for unit in (1, exact.PI):
        if (share := sweeps.fraction(x / arithmetic.ball(unit), arithmetic)) is not None:
            yield unit * share
    if power := sweeps.fraction(x.exp(), arithmetic):
        yield exact.log(power)
    for wave, shift in ((x.cos(), 0), (x.sin(), exact.PI * exact.HALF)):
        if (height := sweeps.fraction(wave, arithmetic)) is not None:
            for angle in (shift + exact.acos(height), shift - exact.acos(height)):
                if (turns := arithmetic.ratio(x - arithmetic.ball(angle), arb.pi(), 1)) is not None:
                    yield angle + exact.PI * int(turns)
