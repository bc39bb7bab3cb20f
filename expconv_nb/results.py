"""The objects that users hold. Each is a thin, immutable face on the solver's data and the views."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np
import sympy
from numpy.typing import ArrayLike, NDArray

from expconv_nb import limits, pipeline
from expconv_nb.display import formulas, matrices, summary
from expconv_nb.display.numbers import total
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import to_sympy
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Roots
from expconv_nb.notation.grammar.tree import Node
from expconv_nb.notation.rewriting.prose import unscored
from expconv_nb.notation.sources import canonical_name
from expconv_nb.plots.studies import ConvolutionStudy, ProblemStudy, SignalStudy, Study
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.sympy_matrices import Matrices
from expconv_nb.solver.assumptions import Assumption
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Response, Solved

if TYPE_CHECKING:  # these load matplotlib and the widget libraries, so they wait until they are used
    from matplotlib.axes import Axes

    from expconv_nb.explorer.widget import Explorer
    from expconv_nb.homework.marking.verdict import Verdict
    from expconv_nb.steps import Steps


class Signal:
    """A function of time, or a sequence, with an exact formula.

    >>> from expconv_nb import solve_ode
    >>> h = solve_ode("y'' + 3y' + 2y = 0").impulse_response
    >>> print(h)
    e^(-t) - e^(-2t)
    >>> h.expr
    exp(-t) - exp(-2*t)
    >>> round(h(1), 6)
    0.232544
    """

    _curve: Curve
    _style: Style

    def __init__(self, curve: Curve, style: Style) -> None:
        self.__dict__.update(_curve=curve, _style=style)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A {type(self).__name__} cannot be changed. Solve again with other values.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return Signal, (self._curve, self._style)

    @cached_property
    def expr(self) -> Any:
        """The exact formula in SymPy, which holds from the start on."""
        return self._curve.expr()

    @property
    def variable(self) -> Any:
        """The SymPy symbol in `expr`."""
        return sympy.Symbol(self._style.variable)

    def evalf(self, digits: int = 15) -> Any:
        """`expr` with decimal roots and coefficients, in real form."""
        return self._curve.expr(checked_digits(digits))

    @overload
    def __call__(self, at: float) -> float: ...
    @overload
    def __call__(self, at: ArrayLike) -> NDArray[Any]: ...
    def __call__(self, at: Any) -> Any:
        """The value at a point, or at each of an array: right to 1e-11 of the largest."""
        values = self._curve(_as_points(at))
        return values if values.ndim else values.item()

    def __str__(self) -> str:
        return self._style.text(self._style.for_reading_back.formula(self._curve))

    def _switched_on(self) -> Node:
        """A formula for all time: with a step on each part, unless it starts at 0."""
        style, curve = self._style, self._curve
        return total(style.writer.switched(curve.signal, None)) if curve.start else style.formula(curve)

    @property
    def notes(self) -> tuple[str, ...]:
        """How any doubtful text in the problem was taken. A plain problem has none."""
        return self._style.transcript.notes

    def __repr__(self) -> str:
        rounded = formulas.is_approximate(self._curve, self._style.numbers)
        return "≈ " * rounded + self._style.text(self._style.formula(self._curve))

    def latex(self) -> str:
        """The formula, with no dollar signs."""
        return self._style.latex(self._style.formula(self._curve))

    def _repr_markdown_(self) -> str:
        return summary.formulas_markdown([("", self._curve)], self._style)

    def _repr_latex_(self) -> str:
        rounded = formulas.is_approximate(self._curve, self._style.numbers)
        return "$\\displaystyle " + "\\approx " * rounded + self.latex() + "$"

    @cached_property
    def modes(self) -> tuple[Signal, ...]:
        """The signals that sum to this one. A conjugate pair is one real mode."""
        return tuple(self._signal(self._curve.of(mode)) for mode in self._curve.signal.modes())

    def _signal(self, curve: Curve) -> Signal:
        return Signal(curve, self._style)

    def plot(self, ax: Axes | None = None, until: float | None = None) -> Axes:
        """Draw it with its modes, on `ax` or on a new matplotlib figure, up to the time `until`."""
        from expconv_nb.plots import figure

        return figure.plot(self._study().still(until), ax)

    def explore(self, until: float | None = None) -> Explorer[Any]:
        """The interactive view, to display in a notebook. Its `solution` follows its sliders."""
        from expconv_nb.explorer.widget import Explorer

        return Explorer(self._study(), until, self._like)

    def save_html(self, path: str | os.PathLike[str], until: float | None = None) -> None:
        """Write the explorer as one page that works offline, with sliders for the conditions."""
        from expconv_nb.explorer import page

        page.save(self._study(), until, path)

    def check(self, answer: object) -> Verdict:
        """Mark an answer for this signal: text in our notation, or a SymPy expression."""
        from expconv_nb.homework.marking import judging

        return judging.mark_signal(self._curve, self._style, _unwrapped(answer))

    def _study(self) -> Study:
        return SignalStudy(self._curve, self._style)

    def _like(self, data: Any, style: Style) -> Signal:
        """An object of this kind around other data of the solver's."""
        return Signal(data, style)


class Solution(Signal):
    """What `solve_ode` and `solve_diffeq` return: the solution as a signal, and its parts.

    For a system, `s["x"]` is the solution for one unknown. `expr`, calling and printing cover all the
    unknowns, in the order in which the equations first name them.

    >>> from expconv_nb import solve_diffeq
    >>> s = solve_diffeq("y[k+1] = y[k]/2 + 1, y[0] = 0")
    >>> s
    y[k] = 2 - 2 (1/2)^k
    >>> s.roots, s.stability
    ({1/2: 1}, 'stable')
    >>> print(s.steady_state)
    2
    """

    _solved: Solved
    _names: tuple[str, ...]

    def __init__(self, solved: Solved, style: Style, names: tuple[str, ...] | None = None) -> None:
        self.__dict__.update(_solved=solved, _names=names or solved.problem.unknowns, _style=style)

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self._solved, self._style, self._names)

    def _study(self) -> Study:
        return ProblemStudy(
            self._solved, self._style, self._names, lambda values: self._with(values)._study()
        )

    def _with(self, parameters: Mapping[str, object]) -> Solution:
        source = pipeline.with_parameters(self._style.transcript.source, parameters)
        return self._like(*pipeline.solve(source, self._style.time))

    def _like(self, data: Solved, style: Style) -> Solution:
        return Solution(data, style, self._names)

    @property
    def _response(self) -> Response:
        if len(self._names) > 1:
            raise EquationError(
                f'This is a system. Pick one of its unknowns first, as in s["{self._names[0]}"].'
            )
        return self._solved.responses[self._names[0]]

    @property
    def _curve(self) -> Curve:  # type: ignore[override]
        return self._response.total

    def __getitem__(self, name: str) -> Solution:
        unknowns = self._solved.problem.unknowns
        wanted = unscored(canonical_name(str(name)))
        if (key := next((known for known in unknowns if unscored(known) == wanted), None)) is None:
            raise EquationError(f"{name} is not an unknown of this problem, which has {', '.join(unknowns)}.")
        return self if (key,) == self._names else Solution(self._solved, self._style, (key,))

    __iter__ = None  # without this, Python would iterate by s[0], s[1], …

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names that `s[name]` takes."""
        return self._solved.problem.unknowns

    @property
    def _responses(self) -> list[Response]:
        return [self._solved.responses[name] for name in self._names]

    @property
    def _each(self) -> list[Signal]:
        return [self._signal(response.total) for response in self._responses]

    @cached_property
    def expr(self) -> Any:
        """The exact closed form in SymPy; for a system, a column of them."""
        return _column([signal.expr for signal in self._each])

    def evalf(self, digits: int = 15) -> Any:
        """`expr` with decimal roots and coefficients, in real form."""
        return _column([signal.evalf(digits) for signal in self._each])

    def __call__(self, at: Any) -> Any:
        """The value at a point, or at each of an array; for a system, one row for each unknown."""
        values = [signal(at) for signal in self._each]
        return np.array(values) if values[1:] else values[0]

    def __str__(self) -> str:
        if len(self._names) == 1:
            return super().__str__()
        return "\n".join(
            f"{label} = {signal}"
            for label, signal in zip(self._labels(self._style.text), self._each, strict=True)
        )

    def __repr__(self) -> str:
        notes = summary.notes_text(self.notes)
        return "\n".join([summary.solution_text(self._solved, self._responses, self._style), *notes])

    def latex(self) -> str:
        """The formula, with no dollar signs; for a system, an `aligned` environment."""
        if len(self._names) == 1:
            return super().latex()
        return rf"\begin{{aligned}} {self._equations()} \end{{aligned}}"

    def _equations(self) -> str:
        pairs = zip(self._labels(self._style.latex), self._each, strict=True)
        return r" \\ ".join(f"{label} &{self._style.equals(s._curve)} {s.latex()}" for label, s in pairs)

    def _labels(self, printer: Any) -> list[str]:
        return [printer(self._style.label(name)) for name in self._names]

    def _repr_markdown_(self) -> str:
        notes = summary.notes_markdown(self.notes)
        return "\n\n".join([summary.solution_markdown(self._solved, self._responses, self._style), *notes])

    def _repr_latex_(self) -> str:
        assumed = [
            self._style.latex(summary.assumption_tree(a, self._style.numbers))
            for a in self._solved.assumptions
        ]
        beside = rf" \qquad \text{{assuming }} {', '.join(assumed)}" if assumed else ""
        return rf"$\displaystyle \begin{{aligned}} {self._equations()} \end{{aligned}}{beside}$"

    @property
    def impulse_response(self) -> Signal:
        """From the first named input; with none, from a unit input on the right."""
        return self._signal(self._response.impulse_response)

    @property
    def step_response(self) -> Signal:
        """From the same input as `impulse_response`."""
        return self._signal(self._response.step_response)

    @property
    def zero_input(self) -> Signal:
        """The response to the conditions alone."""
        return self._signal(self._response.by_cause[0])

    @property
    def zero_state(self) -> Signal:
        """The response to the input alone."""
        return self._signal(self._response.by_cause[1])

    @property
    def transient(self) -> Signal:
        """The modes that decay, and any impulses."""
        return self._signal(self._response.by_decay[0])

    @property
    def steady_state(self) -> Signal:
        """The modes that persist or grow."""
        return self._signal(self._response.by_decay[1])

    @property
    def roots(self) -> dict[Any, int]:
        """Each characteristic root, exactly, with its multiplicity."""
        return _roots(self._solved.roots)

    @property
    def stability(self) -> str:
        """Either "stable", "marginal" or "unstable", decided exactly."""
        return self._solved.stability

    @property
    def assumptions(self) -> tuple[Any, ...]:
        """What a formula with symbols takes for granted, as SymPy relations."""
        return tuple(map(_relation, self._solved.assumptions))

    @property
    def vandermonde(self) -> dict[str, System]:
        """The systems that were solved: "impulse", "zero_input", "augmented", "augmented_2", …"""
        return _systems(self._response.systems, self._style)

    def steps(self) -> Steps:
        """The worked derivation, to display. Its `str` is Markdown."""
        from expconv_nb import steps

        return steps.of_problem(self._solved, self._names, self._style)

    def check(self, answer: object) -> Verdict:
        """Mark an answer: text in our notation, with or without "y =", or a SymPy expression."""
        from expconv_nb.homework.marking import judging

        return judging.mark_solution(self._solved, self._names, self._style, _unwrapped(answer))


class Convolution(Signal):
    """What `convolve` returns: a signal, with the roots and the systems behind it."""

    _convolved: Convolved

    def __init__(self, convolved: Convolved, style: Style) -> None:
        self.__dict__.update(_convolved=convolved, _curve=convolved.total, _style=style)

    def __reduce__(self) -> tuple[Any, ...]:
        return Convolution, (self._convolved, self._style)

    def _study(self) -> Study:
        return ConvolutionStudy(self._convolved, self._style, lambda values: self._with(values)._study())

    def _with(self, parameters: Mapping[str, object]) -> Convolution:
        source = pipeline.with_parameters(self._style.transcript.source, parameters)
        return Convolution(*pipeline.convolve(source, self._style.time.discrete))

    def _like(self, data: Convolved, style: Style) -> Convolution:
        return Convolution(data, style)

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *summary.convolution_remarks(self._convolved, self._style)])

    def _repr_markdown_(self) -> str:
        remarks = summary.assumptions_markdown(self._convolved.assumptions, self._style)
        return "\n\n".join([super()._repr_markdown_(), *remarks])

    @property
    def roots(self) -> dict[Any, int]:
        """The roots of all the signals together, with their multiplicities."""
        return _roots(self._convolved.roots)

    @property
    def assumptions(self) -> tuple[Any, ...]:
        """What a formula with symbols takes for granted, as SymPy relations."""
        return tuple(map(_relation, self._convolved.assumptions))

    @property
    def vandermonde(self) -> dict[str, System]:
        """The systems that were solved, one for each delay: "convolution", "convolution_2", …"""
        return _systems(self._convolved.systems, self._style)

    def steps(self) -> Steps:
        """The worked derivation, to display. Its `str` is Markdown."""
        from expconv_nb import steps

        return steps.of_convolution(self._convolved, self._style)

    def check(self, answer: object) -> Verdict:
        """Mark an answer: text in our notation, or a SymPy expression."""
        from expconv_nb.homework.marking import judging

        return judging.mark_convolution(self._convolved, self._style, _unwrapped(answer))


@dataclass(frozen=True, eq=False, repr=False)
class System(Matrices):
    """A Vandermonde system, with SymPy's `matrix`, `coefficients` and `rhs`."""

    _style: Style = field(repr=False)

    def __repr__(self) -> str:
        return f"<Vandermonde system of order {self._system.order}>"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {matrices.system_latex(self._system, self._style)}$"


def checked_digits(digits: object) -> int:
    if not isinstance(digits, int | np.integer) or not 1 <= digits <= limits.DIGITS:
        raise EquationError(f"The number of digits must be a whole number from 1 to {limits.DIGITS}.")
    return int(digits)


def _unwrapped(answer: object) -> object:
    return str(answer) if isinstance(answer, Signal) else answer


def _as_points(at: Any) -> NDArray[np.float64]:
    try:
        points = np.asarray(at)
        if points.dtype.kind in "biufO":
            return _as_floats(points)
    except EquationError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    raise EquationError("A signal takes a real number, or an array of them. For a symbol, use .expr.subs(…).")


def _as_floats(points: NDArray[Any]) -> NDArray[np.float64]:
    floats = points.astype(float, copy=False)
    for point in points[abs(floats) >= 2**53].flat if points.dtype.kind != "f" else ():
        if isinstance(point, int | np.integer) and int(point) != int(float(point)):
            raise EquationError(f"A float cannot hold {point}, so it would be rounded. Use .exact(…).")
    return floats


def _column(expressions: list[Any]) -> Any:
    return sympy.ImmutableMatrix(expressions) if expressions[1:] else expressions[0]


def _roots(roots: Roots) -> dict[Any, int]:
    return {root: count for factor, count in roots for root in factor.exact_roots()}


def _relation(assumption: Assumption) -> Any:
    return sympy.Rel(
        to_sympy(assumption.left), to_sympy(assumption.right), assumption.relation, evaluate=False
    )


def _systems(systems: Mapping[str, Delayed], style: Style) -> dict[str, System]:
    return {name: System(part.system, style) for name, part in systems.items()}
