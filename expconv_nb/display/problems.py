"""The problem as it was read, shown back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from expconv_nb.display import layout
from expconv_nb.display.style import Style
from expconv_nb.display.text import is_compound
from expconv_nb.notation.transcript import Statement
from expconv_nb.notation.tree import Node, Relation, Sum
from expconv_nb.solver.solution import Solved

Group = Sequence[Node | str]  # what belongs on one line, such as the conditions


def problem_text(result: Solved, style: Style) -> str:
    return text_of(_groups(result, style), style)


def problem_rows(result: Solved, style: Style) -> list[str]:
    """The problem as `aligned` rows. Each equation of a system has its own, unless all fits on one."""
    groups, count = _groups(result, style), len(style.transcript.having("equation"))
    rows = rows_of(groups, style)
    if rows[1:] and count > 1:
        rows = [
            row
            for part in (*([group] for group in groups[:count]), groups[count:])
            for row in rows_of(part, style)
        ]
    return rows


def problem_markdown(result: Solved, style: Style) -> str:
    return layout.display(problem_rows(result, style))


def convolution_text(style: Style) -> str:
    signals = style.transcript.having("signal")
    return " ∗ ".join(f"({style.text(s.tree)})" + f"^{{*{s.copies}}}" * (s.copies > 1) for s in signals)


def convolution_latex(style: Style) -> str:
    return layout.stacked(_signal_rows(style))


def convolution_rows(style: Style) -> list[str]:
    """The convolution as `aligned` rows, with the definitions of its inputs and parameters."""
    return _signal_rows(style) + rows_of(list(_definitions(style, [])), style)


def _signal_rows(style: Style) -> list[str]:
    fragments = []
    for number, signal in enumerate(style.transcript.having("signal")):
        first, *rest = _signal(signal, style)
        fragments += [r" \;\ast\; " * bool(number) + first, *rest]
    return layout.continued("", layout.filled(fragments, layout.PAGE - 1))


def _signal(signal: Statement, style: Style) -> list[str]:
    lines = layout.Breaker(style.latex, layout.PAGE - 5)(signal.tree)
    if isinstance(signal.tree, Sum) or (signal.copies > 1 and is_compound(signal.tree)):
        opening, closing = (r"\Bigl(", r"\Bigr)") if lines[1:] else (r"\left(", r"\right)")
        lines[0] = opening + lines[0]
        lines[-1] += closing
    if signal.copies > 1:
        lines[-1] = rf"{{{lines[-1]}}}^{{\ast {signal.copies}}}"
    return lines


def _groups(result: Solved, style: Style) -> list[Group]:
    """Each equation, then the inputs, the conditions and the parameters."""
    conditions: list[Node | str] = [s.tree for s in style.transcript.having("condition")]
    conditions += ["at rest"] * result.problem.at_rest
    if result.moved:
        conditions = [
            Relation([style.writer.subject(c), style.numbers.tree(c.value)], ["="])
            for c in result.fit.binding
        ]
    equations = [[s.tree, *filter(None, [s.clause])] for s in style.transcript.having("equation")]
    return [*equations, *_definitions(style, conditions)]


def _definitions(style: Style, conditions: Group) -> Iterator[Group]:
    yield from ([s.tree, *filter(None, [s.clause])] for s in style.transcript.having("input"))
    yield from filter(None, (conditions, [s.tree for s in style.transcript.having("parameter")]))


def text_of(groups: Sequence[Group], style: Style) -> str:
    return "\n".join(
        ", ".join(item if isinstance(item, str) else style.text(item) for item in group) for group in groups
    )


def rows_of(groups: Sequence[Group], style: Style) -> list[str]:
    lines = []
    broken = layout.Breaker(style.latex, layout.PAGE - 1)
    for group in groups:
        fragments = []
        for number, item in enumerate(group, 1):
            first, *rest = [rf"\text{{{item}}}"] if isinstance(item, str) else broken(item)
            fragments += [first, *(r"\quad {}" + line for line in rest)]
            fragments[-1] += r", \quad " * (number < len(group))
        lines += layout.filled(fragments, layout.PAGE - 1)
        lines[-1] += r", \qquad "
    rows = (row.removesuffix(r", \qquad ") for row in layout.filled(lines, layout.PAGE))
    return ["&" + row for row in rows]
