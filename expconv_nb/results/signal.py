"""Any result that is a function of time, or a sequence."""

from __future__ import annotations

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, overload

import sympy
from numpy.typing import ArrayLike, NDArray

from expconv_nb import pipeline
from expconv_nb.display import sentences
from expconv_nb.display.answers import Answer
from expconv_nb.display.numbers import total
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import to_sympy
from expconv_nb.notation.tree import Node, Reference, find
from expconv_nb.plots.plotter import Plotter, SignalPlotter
from expconv_nb.questions import answering
from expconv_nb.questions.outcomes import Outcome
from expconv_nb.questions.subjects import Subject
from expconv_nb.results.conversions import as_points, bounded, checked_digits
from expconv_nb.results.displayed import Displayed
from expconv_nb.results.finding import Finding
from expconv_nb.signals import intervals, transforms
from expconv_nb.signals.curves import Curve

if TYPE_CHECKING:  # these load matplotlib and the widget libraries, so they wait until they are used
    from matplotlib.axes import Axes

    from expconv_nb.explorer.widget import Explorer
    from expconv_nb.homework.marking.verdict import Verdict

S = TypeVar("S", bound="Signal")


class Signal(Displayed):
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
    @bounded
    def expr(self) -> Any:
        """The exact formula in SymPy, which holds from the start on."""
        return self._style.form.expr(self._curve)

    @property
    def variable(self) -> Any:
        """The SymPy symbol in `expr`."""
        return sympy.Symbol(self._style.variable)

    @bounded
    def evalf(self, digits: int = 15) -> Any:
        """`expr` with decimal roots and coefficients, in real form."""
        return self._style.form.expr(self._curve, checked_digits(digits))

    @overload
    def __call__(self, at: float) -> float: ...
    @overload
    def __call__(self, at: ArrayLike) -> NDArray[Any]: ...
    @bounded
    def __call__(self, at: Any) -> Any:
        """The value at a point, or at each of an array: right to 1e-11 of the largest."""
        values = self._curve(as_points(at))
        return values if values.ndim else values.item()

    @bounded
    def exact(self, at: object) -> Any:
        """The value at one point, as a SymPy number. The point may be text, such as "pi/2".

        >>> from expconv_nb import solve_diffeq
        >>> solve_diffeq("F_n = F_{n-1} + F_{n-2}, F_0 = 0, F_1 = 1").exact(80)
        23416728348467685
        """
        return to_sympy(self._curve.at(pipeline.constant(at, self._style)))

    @cached_property
    @bounded
    def transform(self) -> Any:
        """The one-sided Laplace transform in the SymPy symbol s, or the z-transform in z."""
        return transforms.one_sided(self._curve)

    @bounded
    def rewrite(self: S, form: str) -> S:
        """The same signal, written in another form: "phase", "cases", or the plain "modes".

        >>> from expconv_nb import solve_ode
        >>> print(solve_ode("y'' + 4y = 0, y(0) = 1, y'(0) = 2").rewrite("phase"))
        sqrt(2) cos(2t - pi/4)
        >>> print(solve_ode("y' = step(t) - step(t - 1), y(0) = 0").rewrite("cases"))
        {t, 0 <= t < 1; 1, t >= 1}
        """
        style = self._style.rewritten(form)
        for curve in self._curves if style.form.cases else ():
            intervals.of(curve)  # so that an open order of the intervals is refused here, not in a display
        return self._restyled(style)

    @property
    def _curves(self) -> list[Curve]:
        return [self._curve]

    def _restyled(self: S, style: Style) -> S:
        """This signal in another style. Every kind is made from its data, its style and perhaps more."""
        kind, (data, _, *others) = self.__reduce__()
        return kind(data, style, *others)  # type: ignore[no-any-return]

    def _sympy_(self) -> Any:
        return self.expr

    @bounded
    def __str__(self) -> str:
        formula = self._style.text(self._style.for_reading_back.formula(self._curve))
        return f"{formula} for all {self._style.variable}" if self._curve.past else formula

    def _switched_on(self) -> Node:
        """A formula for all time: with a step on each part, unless it starts at 0."""
        style, curve = self._style, self._curve
        if curve.start and not curve.past:
            return total(style.writer.switched(curve.signal, None))
        return style.formula(curve)

    @property
    def notes(self) -> tuple[str, ...]:
        """How any doubtful text in the problem was taken. A plain problem has none."""
        return self._style.transcript.notes

    @property
    def _answer(self) -> Answer:
        return Answer.of([("", self._curve)], self._style)

    @bounded
    def latex(self) -> str:
        """The formula, with no dollar signs."""
        return self._style.latex(self._style.formula(self._curve))

    @cached_property
    @bounded
    def modes(self) -> tuple[Signal, ...]:
        """The signals that sum to this one. A conjugate pair is one real mode."""
        return tuple(self._signal(mode) for mode in self._curve.modes())

    def _signal(self, curve: Curve) -> Signal:
        return Signal(curve, self._style)

    def plot(self, ax: Axes | None = None, until: float | None = None) -> Axes:
        """Draw it with its modes, on `ax` or on a new matplotlib figure, up to the time `until`."""
        from expconv_nb.plots import figure

        return figure.plot(self._marked(self._outcomes).still(until), ax)

    def explore(self, until: float | None = None) -> Explorer[Any]:
        """The interactive view, to display in a notebook. Its `solution` follows its sliders."""
        from expconv_nb.explorer.widget import Explorer

        return Explorer(self._marked(self._outcomes), until, self._like)

    def save_html(self, path: str | os.PathLike[str], until: float | None = None) -> None:
        """Write the explorer as one page that works offline, with sliders for the conditions."""
        from expconv_nb.explorer import page

        page.save(self._marked(self._outcomes), until, path)

    def check(self, answer: object) -> Verdict:
        """Mark an answer for this signal: text in our notation, or a SymPy expression."""
        from expconv_nb.homework.marking import judging

        return judging.mark_signal(self._curve, self._style, unwrapped(answer))

    @bounded
    def find(self, question: str) -> Finding:
        """Answer one question, such as "y(2)", "t when y = 30", "max y" or "overshoot".

        >>> from expconv_nb import solve_ode
        >>> top = solve_ode("y'' + 3y' + 2y = 0, y(0) = 0, y'(0) = 1").find("max y")
        >>> top.value, top.at
        (1/4, log(2))
        """
        asked = answering.read(question, self._subject)
        return Finding(asked, answering.answer(asked, self._subject), self._style, Signal)

    @cached_property
    def _subject(self) -> Subject:
        """A lone signal is y. A part of one unknown's solution also goes by that unknown's name."""
        equations = [statement.tree for statement in self._style.transcript.having("equation")]
        names = [node.name for node in find(equations, Reference)][: len(equations) == 1]
        return Subject.of_signal(self._curve, self._style, tuple(dict.fromkeys(["y", *names])))

    @property
    def _asked(self) -> tuple[str, ...]:
        """The questions that were typed with its problem. A part of a result has none."""
        return () if type(self) is Signal else self._style.transcript.questions

    @cached_property
    def _outcomes(self) -> list[Outcome]:
        """One for each of those. A question that cannot be answered says why, and loses nothing else."""
        outcomes = []
        for question in self._asked:
            try:
                outcomes.append(self.find(question)._outcome)
            except EquationError as error:
                outcomes.append(Outcome(None, (f'"{question}" is not answered. {error.message}',)))
        return outcomes

    def __repr__(self) -> str:
        found = (f"# {sentences.text(outcome.sentence, self._style)}" for outcome in self._outcomes)
        return "\n".join([super().__repr__(), *found])

    def _repr_markdown_(self) -> str:
        found = (sentences.markdown(outcome.sentence, self._style) for outcome in self._outcomes)
        return "\n\n".join([super()._repr_markdown_(), *found])

    def _plotter(self) -> Plotter:
        return SignalPlotter(self._curve, self._style)

    def _marked(self, outcomes: list[Outcome]) -> Plotter:
        plotter = self._plotter()
        plotter.marks = tuple(mark for outcome in outcomes for mark in outcome.marks)
        return plotter

    def _like(self, data: Any, style: Style) -> Signal:
        """An object of this kind around other data of the solver's."""
        return Signal(data, style)


def unwrapped(answer: object) -> object:
    return str(answer.rewrite("modes")) if isinstance(answer, Signal) else answer
