"""%%ode, %%diffeq and %%convolve: options in, display out."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from IPython.core.magic import Magics, line_cell_magic, magics_class, no_var_expand
from IPython.display import display

from expconv_nb import options, pipeline
from expconv_nb.display import summary
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.homework import cells, questions
from expconv_nb.method.time import CONTINUOUS, DISCRETE, Time
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import make_source
from expconv_nb.options import Options
from expconv_nb.results import Convolution, Solution
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Solved

_OPTIONS = """

Options
-------
-o NAME
    Store the result in the variable NAME.
--static
    Draw a plain picture, with no widget.
--steps
    Show the worked derivation.
--until T
    Plot up to T.
--decimal [DIGITS]
    Print decimals (6 digits unless given) in place of exact numbers.
--quiet
    Show nothing; for use with -o.

Any other text on the magic's line is part of the problem. A line such as
``c = 0.2 in [0, 4]`` sets a parameter and the range of its slider, ``$name``
reads a number from the notebook, and ``#`` starts a comment.

A line ``answer: …`` marks that answer and withholds the solution; -o then
stores the verdict, for ``.require()``. Left blank, it shows the problem and
asks for an answer.
"""


def _magic(method: Callable[..., None]) -> Any:
    """IPython would otherwise expand the braces of a_{n-1} as Python."""
    method.__doc__ = (
        "\n".join(line.removeprefix(8 * " ") for line in (method.__doc__ or "").split("\n")) + _OPTIONS
    )
    return line_cell_magic(no_var_expand(method))


@magics_class
class EquationMagics(Magics):
    @_magic
    def ode(self, line: str, cell: str = "") -> None:
        """Solve linear differential equations with constant coefficients, exactly.

        Type the equation and its conditions as a book prints them::

            %%ode
            y'' + 3y' + 2y = sin(2t) + step(t - 1)
            y(0) = 1, y'(0) = 0

        Derivatives may be y'', y^(4), dy/dt, (D + 1)y or LaTeX. Conditions may stand at
        any points, or be ``at rest``; with none, you get the general solution. Several
        equations make a system. ``x(t) = …`` on its own line names an input.
        """
        self._solve(line, cell, CONTINUOUS)

    @_magic
    def diffeq(self, line: str, cell: str = "") -> None:
        """Solve linear difference equations (recurrences) with constant coefficients, exactly.

        Type the recurrence and its first values as a book prints them::

            %%diffeq
            a_n = a_{n-1} + 2a_{n-2} + 3^n
            a_0 = 0, a_1 = 1

        Sequences may be y(k+1), y[n-1], a_{n-1} or (E - 2)y[k]. Values may stand at any
        indices, past ones such as y[-1] too, or be ``at rest``; with none, you get the
        general solution. ``x[n] = …`` on its own line names an input.
        """
        self._solve(line, cell, DISCRETE)

    @_magic
    def convolve(self, line: str, cell: str = "") -> None:
        """Convolve causal signals, one on each line::

            %%convolve
            e^(-t)
            (t e^(-2t))^{*2}

        A trailing ^{*2} is a convolution power. Time is discrete where the variable
        is k or n, or with --discrete.
        """
        chosen, text = self._read(line, cell)
        text, answer = cells.split_answer(text, lambda _: ())
        result = Convolution(
            *pipeline.convolve(make_source(text, None), chosen.discrete or None, self._namespace)
        )
        self._present(result, chosen, answer)

    @property
    def _namespace(self) -> dict[str, object]:
        return self.shell.user_ns if self.shell else {}

    def _read(self, line: str, cell: str) -> tuple[Options, str]:
        chosen, rest = options.parse(line, self._namespace)
        return chosen, f"{rest}\n{cell}" if rest else cell

    def _solve(self, line: str, cell: str, time: Time) -> None:
        chosen, text = self._read(line, cell)
        if chosen.discrete and not time.discrete:
            raise EquationError("--discrete is for %%convolve. For a difference equation, use %%diffeq.")
        text, answer = cells.split_answer(text, lambda problem: self._unknowns(problem, time))
        self._present(
            Solution(*pipeline.solve(make_source(text, None), time, self._namespace)), chosen, answer
        )

    def _unknowns(self, text: str, time: Time) -> tuple[str, ...]:
        try:
            return read_problem(make_source(text, None), time, self._namespace)[0].unknowns
        except EquationError:
            return ()  # the rest of the problem is still to come

    def _present(self, result: Solution | Convolution, chosen: Options, answer: str | None) -> None:
        verdict = None if answer is None else result.check(answer)
        if chosen.output:
            self._namespace[chosen.output] = result if verdict is None else verdict
        if chosen.quiet:
            return
        data = result._solved if isinstance(result, Solution) else result._convolved
        if verdict is not None:
            _show(questions.bundle(data, result._style, verdict if answer else None))
            return
        style = result._style.rounded(chosen.digits)
        markdown = _worked(data, style) if chosen.steps else summary.summary_markdown(data, style)
        _show({"text/markdown": markdown, "text/plain": summary.summary_text(data, style)})
        _show(*_picture(result, chosen))


def _worked(data: Solved | Convolved, style: Style) -> str:
    from expconv_nb import steps

    if isinstance(data, Convolved):
        return str(steps.of_convolution(data, style))
    return str(steps.of_problem(data, data.problem.unknowns, style))


def _picture(result: Solution | Convolution, chosen: Options) -> tuple[dict[str, Any], dict[str, Any]]:
    """An output of its own, since a viewer shows only one entry of a bundle."""
    from expconv_nb.plots import figure

    try:
        if chosen.static:
            return figure.bundle(result._study().still(chosen.until))
        return result.explore(chosen.until)._repr_mimebundle_()
    except EquationError as error:
        if chosen.until is not None:
            raise
        # A formula with symbols is a good answer, though there is nothing to draw.
        return {"text/markdown": f"*{summary.escaped(error.message)}*", "text/plain": error.message}, {}


def _show(bundle: dict[str, Any], metadata: dict[str, Any] | None = None) -> None:
    display(bundle, raw=True, metadata=metadata)  # type: ignore[no-untyped-call]
