"""The result of solving equations."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy

from expconv_nb import pipeline
from expconv_nb.display import solutions
from expconv_nb.display.answers import Answer
from expconv_nb.display.style import Style
from expconv_nb.display.transfers import Ends
from expconv_nb.errors import EquationError
from expconv_nb.notation.rewriting.prose import unscored
from expconv_nb.notation.sources import canonical_name
from expconv_nb.plots.plotter import Plotter
from expconv_nb.plots.problem_plotter import ProblemPlotter
from expconv_nb.questions.subjects import Subject
from expconv_nb.results.conversions import bounded, relation, roots_in_sympy
from expconv_nb.results.signal import Signal, unwrapped
from expconv_nb.results.system import System, named_systems
from expconv_nb.results.transfer import Transfer
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.solution import Response, Solved

if TYPE_CHECKING:  # these load matplotlib and the widget libraries, so they wait until they are used
    from expconv_nb.homework.marking.verdict import Verdict
    from expconv_nb.steps import Steps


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

    def _plotter(self) -> Plotter:
        return ProblemPlotter(
            self._solved, self._style, self._names, lambda values: self._with(values)._plotter()
        )

    def _with(self, parameters: Mapping[str, object]) -> Solution:
        source = pipeline.with_parameters(self._style.transcript.source, parameters)
        return self._like(*pipeline.solve(source, self._style.time))

    def _like(self, data: Solved, style: Style) -> Solution:
        return Solution(data, style, self._names)

    @cached_property
    def _subject(self) -> Subject:
        return Subject.of_problem(self._solved, self._names, self._style)

    @property
    def _response(self) -> Response:
        if len(self._names) > 1:
            raise EquationError(
                f'This is a system. Pick one of its unknowns first, as in s["{self._names[0]}"].'
            )
        return self._solved.responses[self._names[0]]

    @property
    def _output(self) -> Response:
        """Beside a state vector, the one other unknown is the output."""
        outputs = {*self._names}.difference(*self._style.transcript.vectors.values())
        return self._solved.responses[min(outputs)] if len(outputs) == 1 else self._response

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
    def _curves(self) -> list[Curve]:
        return [self._solved.responses[name].total for name in self._names]

    @property
    def _each(self) -> list[Signal]:
        return [self._signal(curve) for curve in self._curves]

    @cached_property
    @bounded
    def expr(self) -> Any:
        """The exact closed form in SymPy; for a system, a column of them."""
        return _column([signal.expr for signal in self._each])

    @bounded
    def evalf(self, digits: int = 15) -> Any:
        """`expr` with decimal roots and coefficients, in real form."""
        return _column([signal.evalf(digits) for signal in self._each])

    @bounded
    def __call__(self, at: Any) -> Any:
        """The value at a point, or at each of an array; for a system, one row for each unknown."""
        values = [signal(at) for signal in self._each]
        return np.array(values) if values[1:] else values[0]

    @bounded
    def exact(self, at: object) -> Any:
        """The value at one point, as a SymPy number; for a system, a column of them."""
        return _column([signal.exact(at) for signal in self._each])

    @cached_property
    @bounded
    def transform(self) -> Any:
        """The one-sided Laplace or z-transform; for a system, a column of them."""
        return _column([signal.transform for signal in self._each])

    @cached_property
    @bounded
    def transition(self) -> Any:
        """The matrix e^(At) or A^n of a first-order system, in SymPy."""
        return sympy.ImmutableMatrix([[entry.expr() for entry in row] for row in self._solved.transition])

    @bounded
    def __str__(self) -> str:
        if len(self._names) == 1:
            return super().__str__()
        return "\n".join(
            f"{label} = {signal}"
            for label, signal in zip(self._labels(self._style.text), self._each, strict=True)
        )

    @property
    def _answer(self) -> Answer:
        return solutions.of_problem(self._solved, self._names, self._style)

    @bounded
    def latex(self) -> str:
        """The formula, with no dollar signs; for a system, an `aligned` environment."""
        if len(self._names) == 1:
            return super().latex()
        pairs = zip(self._labels(self._style.latex), self._each, strict=True)
        rows = r" \\ ".join(f"{label} &{self._style.equals(s._curve)} {s.latex()}" for label, s in pairs)
        return rf"\begin{{aligned}} {rows} \end{{aligned}}"

    def _labels(self, printer: Any) -> list[str]:
        return [printer(self._style.label(name)) for name in self._names]

    @property
    @bounded
    def impulse_response(self) -> Signal:
        """The response to an impulse in the first named input; with none, in an input on the right."""
        return self._signal(self._output.impulse_response)

    @property
    @bounded
    def step_response(self) -> Signal:
        """The response to a unit step in the same input as for `impulse_response`."""
        return self._signal(self._output.step_response)

    @property
    @bounded
    def transfer(self) -> Transfer:
        """The transfer function, from the same input as `impulse_response`."""
        return Transfer(self._output.transfer, self._style, Ends.of(self._output, self._style))

    @property
    @bounded
    def zero_input(self) -> Signal:
        """The response to the conditions alone."""
        return self._signal(self._response.zero_input)

    @property
    @bounded
    def zero_state(self) -> Signal:
        """The response to the input alone."""
        return self._signal(self._response.zero_state)

    @property
    @bounded
    def transient(self) -> Signal:
        """The modes that decay, and any impulses."""
        return self._signal(self._response.by_decay[0])

    @property
    @bounded
    def steady_state(self) -> Signal:
        """The modes that persist or grow."""
        return self._signal(self._response.by_decay[1])

    @property
    @bounded
    def roots(self) -> dict[Any, int]:
        """Each characteristic root, exactly, with its multiplicity."""
        return roots_in_sympy(self._solved.roots)

    @property
    @bounded
    def stability(self) -> str:
        """Either "stable", "marginal" or "unstable", decided exactly."""
        return self._solved.stability

    @property
    @bounded
    def assumptions(self) -> tuple[Any, ...]:
        """What a formula with symbols takes for granted, as SymPy relations."""
        return tuple(map(relation, self._solved.assumptions))

    @property
    @bounded
    def vandermonde(self) -> dict[str, System]:
        """The systems that were solved: "impulse", "zero_input", "augmented", "augmented_2", …"""
        return named_systems(self._response.systems, self._style)

    @bounded
    def steps(self) -> Steps:
        """The worked derivation, to display. Its `str` is Markdown."""
        from expconv_nb import steps

        return steps.of_problem(self._solved, self._names, self._style)

    def check(self, answer: object, particular: bool = False) -> Verdict:
        """Mark an answer: text in our notation, with or without "y =", or a SymPy expression.

        With `particular`, any one solution of the equations is right, whatever the conditions.
        """
        from expconv_nb.homework.marking import judging

        return judging.mark_solution(self._solved, self._names, self._style, unwrapped(answer), particular)


def _column(expressions: list[Any]) -> Any:
    return sympy.ImmutableMatrix(expressions) if expressions[1:] else expressions[0]
