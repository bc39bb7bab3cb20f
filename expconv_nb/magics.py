"""%%ode, %%diffeq, %%convolve and %%transform: options in, display out."""

from __future__ import annotations

import ast
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from IPython.core.magic import Magics, line_cell_magic, magics_class, no_var_expand
from IPython.display import display

from expconv_nb import asking, completion, options
from expconv_nb.display import notes, summary, terminal, working
from expconv_nb.errors import EquationError
from expconv_nb.homework import cells, prompts
from expconv_nb.method.time import CONTINUOUS, DISCRETE, Time
from expconv_nb.notation.reader import read_problem
from expconv_nb.notation.sources import make_source
from expconv_nb.options import Options
from expconv_nb.questions.outcomes import Outcome
from expconv_nb.results import Convolution, Solution, TransformPair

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
--form phase, --form cases, --form modes
    Write the answer with amplitudes and phases, interval by interval, or as a plain sum.
--exact
    Keep long exact numbers, in place of decimals.
--decimal [DIGITS]
    Print decimals (6 digits unless given) in place of exact numbers.
--quiet
    Show nothing; for use with -o.

Any other text on the magic's line is part of the problem. A line such as
``c = 0.2 in [0, 4]`` sets a parameter and the range of its slider, ``$name``
reads a number from the notebook, and ``#`` starts a comment. As a line magic it
also gives its result, as in ``s = %ode y' = -y, y(0) = 1``.

A line ``find: y(2), max y, t when y = 1`` asks questions of the solution.

A line ``answer: …`` marks that answer and withholds the solution; -o then
stores the verdict, for ``.require()``. Left blank, it shows the problem and
asks for an answer. Beside a ``find:`` line, it is the answer to that.
"""


def _magic(method: Callable[..., object]) -> Any:
    """IPython would otherwise expand the braces of a_{n-1} as Python."""
    method.__doc__ = (
        "\n".join(line.removeprefix(8 * " ") for line in (method.__doc__ or "").split("\n")) + _OPTIONS
    )
    return line_cell_magic(no_var_expand(method))


@magics_class
class EquationMagics(Magics):
    def __init__(self, shell: Any) -> None:
        super().__init__(shell)
        completion.register(shell)
        others = [t for t in shell.ast_transformers if type(t).__module__ != __name__]  # as after a reload
        shell.ast_transformers = [*others, _Unechoed()]

    @_magic
    def ode(self, line: str, cell: str = "") -> object:
        """Solve linear differential equations with constant coefficients, exactly.

        Type the equation and its conditions as a book prints them::

            %%ode
            y'' + 3y' + 2y = sin(2t) + step(t - 1)
            y(0) = 1, y'(0) = 0

        Derivatives may be y'', y^(4), dy/dt, (D + 1)y or LaTeX. Conditions may stand at
        any points, or be ``at rest``; with none, you get the general solution. Several
        equations make a system. ``x(t) = …`` on its own line names an input.
        """
        return self._solve(line, cell, CONTINUOUS)

    @_magic
    def diffeq(self, line: str, cell: str = "") -> object:
        """Solve linear difference equations (recurrences) with constant coefficients, exactly.

        Type the recurrence and its first values as a book prints them::

            %%diffeq
            a_n = a_{n-1} + 2a_{n-2} + 3^n
            a_0 = 0, a_1 = 1

        Sequences may be y(k+1), y[n-1], a_{n-1} or (E - 2)y[k]. Values may stand at any
        indices, past ones such as y[-1] too, or be ``at rest``; with none, you get the
        general solution. ``x[n] = …`` on its own line names an input.
        """
        return self._solve(line, cell, DISCRETE)

    @_magic
    def convolve(self, line: str, cell: str = "") -> object:
        """Convolve causal signals, one on each line::

            %%convolve
            e^(-t)
            (t e^(-2t))^{*2}

        A trailing ^{*2} is a convolution power. Time is discrete where the variable
        is k or n, or with --discrete.
        """
        return self._of_signals(line, cell, asking.convolution)

    @_magic
    def transform(self, line: str, cell: str = "") -> object:
        """Find a Laplace transform or a z-transform, or its inverse. Type either side of the pair::

            %%transform
            X(z) = z/((z - 1/2)(z - 2)), 1/2 < |z| < 2

        A formula in s or z is a transform, and with no region its signal is causal.
        Any other is a signal, as for %%convolve. An answer is for the other side.
        """
        return self._of_signals(line, cell, asking.pair)

    def _of_signals(self, line: str, cell: str, solve: Callable[..., Convolution | TransformPair]) -> object:
        chosen, text = self._read(line, cell)
        text, answer = cells.split_answer(text, lambda _: ())
        result = solve(make_source(text, None), chosen.discrete or None, self._namespace)
        outcome = self._present(result, chosen, answer)
        return None if cell else outcome

    @property
    def _namespace(self) -> dict[str, object]:
        return self.shell.user_ns if self.shell else {}

    def _read(self, line: str, cell: str) -> tuple[Options, str]:
        chosen, rest = options.parse(line, self._namespace)
        return chosen, f"{rest}\n{cell}" if rest else cell

    def _solve(self, line: str, cell: str, time: Time) -> object:
        chosen, text = self._read(line, cell)
        if chosen.discrete and not time.discrete:
            raise EquationError("--discrete is for %%convolve. For a difference equation, use %%diffeq.")
        text, answer = cells.split_answer(text, lambda problem: self._unknowns(problem, time))
        result = asking.solution(make_source(text, None), time, self._namespace)
        outcome = self._present(result, chosen, answer)
        return None if cell else outcome

    def _unknowns(self, text: str, time: Time) -> tuple[str, ...]:
        try:
            return read_problem(make_source(text, None), time, self._namespace)[0].unknowns
        except EquationError:
            return ()  # the rest of the problem is still to come

    def _present(
        self, result: Solution | Convolution | TransformPair, chosen: Options, answer: str | None
    ) -> object:
        """Show it, and give what -o stores."""
        verdict = None if answer is None else asking.mark(result, answer)
        written = result._restyled(replace(result._style, exact=chosen.exact))
        for form in chosen.forms:
            written = written.rewrite(form)
        outcome = written if verdict is None else verdict
        if chosen.output:
            self._namespace[chosen.output] = outcome
        if chosen.quiet:
            return outcome
        data = result._solved if isinstance(result, Solution) else result._convolved
        if verdict is not None:
            _show(prompts.bundle(data, result._style, verdict if answer else None))
            return outcome
        shown = written._restyled(written._style.rounded(chosen.digits))
        _show(summary.bundle(data, shown._style, [outcome.sentence for outcome in shown._outcomes]))
        _show_picture(result, shown._outcomes, chosen)
        if markdown := shown.steps()._working if chosen.steps else working.markdown(data, shown._style):
            _show({"text/markdown": markdown, "text/plain": terminal.plain(markdown)})
        return outcome


class _Unechoed(ast.NodeTransformer):
    """Drops the result of a line magic that stands alone, which IPython would show a second time."""

    def visit_Expr(self, node: ast.Expr) -> ast.Expr:
        match node.value:
            case ast.Call(
                ast.Attribute(attr="run_line_magic"),
                [ast.Constant("ode" | "diffeq" | "convolve" | "transform"), _],
            ):
                pair = ast.Tuple([node.value, ast.Constant(None)], ast.Load())
                node.value = ast.Subscript(pair, ast.Constant(1), ast.Load())
        return node


def _show_picture(
    result: Solution | Convolution | TransformPair, outcomes: list[Outcome], chosen: Options
) -> None:
    """An output of its own, since a viewer shows only one entry of a bundle."""
    from expconv_nb.plots import figure

    try:
        if chosen.static:
            _show(*figure.bundle(result._marked(outcomes).still(chosen.until)))
        else:
            from expconv_nb.explorer.widget import Explorer

            display(Explorer(result._marked(outcomes), chosen.until, result._like))  # type: ignore[no-untyped-call]
    except EquationError as error:
        if chosen.until is not None:
            raise
        # A formula with symbols is a good answer, though there is nothing to draw.
        _show({"text/markdown": f"*{notes.escaped(error.message)}*", "text/plain": error.message})


def _show(bundle: dict[str, Any], metadata: dict[str, Any] | None = None) -> None:
    display(bundle, raw=True, metadata=metadata)  # type: ignore[no-untyped-call]
