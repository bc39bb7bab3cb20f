"""A problem as it is set: what was read, and nothing that was worked out from it."""

from __future__ import annotations

from expconv_nb.display import layout, pairs, problems
from expconv_nb.display.notes import escaped, notes_markdown
from expconv_nb.display.style import Style
from expconv_nb.homework.marking.verdict import Verdict
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.pairs import Paired
from expconv_nb.solver.solution import Solved

_REQUEST = "Type your answer after `answer:`, and run the cell again."


def markdown(data: Solved | Convolved, style: Style) -> str:
    notes = [
        *(f"**Find** {escaped(line)}." for line in _asked(style)),
        *notes_markdown(style.transcript.notes),
    ]
    if isinstance(data, Paired):
        task = f"**Find the {pairs.sought(data, style).replace('Two-sided ', '').replace('Inv', 'inv')}** of"
        return "\n\n".join([task, layout.display(pairs.given(data, style)[1]), *notes])
    if isinstance(data, Convolved):
        definitions = [
            f"$${style.latex(statement.tree)}$$"
            for statement in style.transcript.having("input", "parameter")
        ]
        signals = f"$${problems.convolution_latex(style)}$$"
        task = (
            "**Convolve**" if any(curve.past for curve in data.inputs) else "**Convolve** the causal signals"
        )
        return "\n\n".join([task, signals, *definitions, *notes])
    task = "**Find the general solution** of" if data.fit.constants else "**Solve**"
    return "\n\n".join([task, problems.problem_markdown(data, style), *notes])


def bundle(data: Solved | Convolved, style: Style, verdict: Verdict | None) -> dict[str, str]:
    """The output of a cell with an answer line: the problem, then the verdict or a request for an answer."""
    rich, plain = (_REQUEST, _REQUEST) if verdict is None else (verdict._repr_markdown_(), repr(verdict))
    return {
        "text/markdown": f"{markdown(data, style)}\n\n{rich}",
        "text/plain": "\n\n".join(
            [_text(data, style), *map("Find {}.".format, _asked(style)), plain.replace("`", "")]
        ),
    }


def _text(data: Solved | Convolved, style: Style) -> str:
    if isinstance(data, Paired):
        return pairs.given(data, style)[2]
    if isinstance(data, Convolved):
        definitions = style.transcript.having("input", "parameter")
        return "\n".join([problems.convolution_text(style), *(style.text(s.tree) for s in definitions)])
    return problems.problem_text(data, style)


def _asked(style: Style) -> list[str]:
    questions = style.transcript.questions
    numbered = "; ".join(f"({place}) {question}" for place, question in enumerate(questions, 1))
    return [numbered] if questions[1:] else list(questions)
