"""What a magic prints: the problem as read, its roots, V·A = B and the solution, as Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from expconv_nb import exact
from expconv_nb.display import matrices
from expconv_nb.display.numbers import Numbers
from expconv_nb.display.style import Style, display
from expconv_nb.display.text import digits, is_compound
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Roots
from expconv_nb.notation.grammar.tree import Call, Name, Node, Number, Relation, Sum, walk
from expconv_nb.notation.transcript import Statement
from expconv_nb.signals import sequences
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.assumptions import Assumption
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Response, Solved

_MOST_SYSTEMS = 2
_MOST_ROWS = 24
_DISTINCT = "The roots in each sum over roots are taken to be distinct."


def escaped(text: str) -> str:
    """Text that Markdown, HTML and MathJax all leave alone."""
    return re.sub(r"[^A-Za-z0-9 .,;:'=+/()\-\x80-\uffff]", lambda match: f"&#{ord(match[0])};", text)


def problem_rows(result: Solved, style: Style) -> list[list[Node | str]]:
    """The problem as read: a row for each equation, then the inputs, the conditions and the parameters."""
    problem, transcript = result.problem, style.transcript
    conditions: list[Node | str] = [s.tree for s in transcript.having("condition")]
    conditions += ["at rest"] * problem.at_rest
    if result.moved:
        conditions = [
            Relation([style.writer.subject(c), style.numbers.tree(c.value)], ["="])
            for c in result.fit.binding
        ]
    equations: list[list[Node | str]] = [
        [s.tree, *filter(None, [s.clause])] for s in transcript.having("equation")
    ]
    return [*equations, *_definitions(transcript.statements, conditions)]


def _definitions(statements: Sequence[Statement], conditions: list[Node | str]) -> Iterator[list[Node | str]]:
    for statement in statements:
        if statement.role == "input":
            yield [statement.tree]
    parameters: list[Node | str] = [s.tree for s in statements if s.role == "parameter"]
    for row in (conditions, parameters):
        yield from (row[first : first + 6] for first in range(0, len(row), 6))


def problem_markdown(result: Solved, style: Style) -> str:
    return _stacked(problem_rows(result, style), style)


def problem_text(result: Solved, style: Style) -> str:
    rows = problem_rows(result, style)
    return "\n".join(
        ", ".join(item if isinstance(item, str) else style.text(item) for item in row) for row in rows
    )


def notes_text(notes: Iterable[str]) -> list[str]:
    return [f"# {note}" for note in notes]


def notes_markdown(notes: Iterable[str]) -> list[str]:
    return [f"*{escaped(note)}*" for note in notes]


def solution_text(result: Solved, responses: Sequence[Response], style: Style) -> str:
    lines = [
        f"{style.text(style.label(r.name))} {_formula_text(curve, style)}"
        + (f"  for {curve.variable} >= 0" if curve is not r.total else "")
        for r in responses
        for curve in [shown(r.total)]
    ]
    distinct = notes_text([_DISTINCT]) * any(factor.is_implicit for factor, _ in result.roots)
    return "\n".join([*lines, *_assumptions_text(result.assumptions, style), *distinct])


def summary_text(result: Solved | Convolved, style: Style) -> str:
    """For a terminal, where Markdown is not shown."""
    if isinstance(result, Solved):
        solution = solution_text(result, list(result.responses.values()), style)
        return "\n".join([problem_text(result, style), *notes_text(style.transcript.notes), "", solution])
    return "\n".join(
        [convolution_text(style), _formula_text(result.total, style), *convolution_remarks(result, style)]
    )


def convolution_text(style: Style) -> str:
    signals = style.transcript.having("signal")
    return " ∗ ".join(f"({style.text(s.tree)})" + f"^{{*{s.copies}}}" * (s.copies > 1) for s in signals)


def convolution_remarks(result: Convolved, style: Style) -> list[str]:
    start = result.total.start
    early = [f"# for {style.variable} >= {style.text(style.numbers.tree(start))}"] if start else []
    return [*early, *_assumptions_text(result.assumptions, style)]


def _formula_text(curve: Curve, style: Style) -> str:
    return f"{'=' if style.equals(curve) == '=' else '≈'} {style.text(style.formula(curve))}"


def _assumptions_text(assumptions: Sequence[Assumption], style: Style) -> list[str]:
    listed = ", ".join(style.text(assumption_tree(a, style.numbers)) for a in assumptions)
    return [f"# assuming {listed}"] if assumptions else []


def _stacked(rows: Iterable[list[Node | str]], style: Style) -> str:
    lines = [
        r", \quad ".join(rf"\text{{{i}}}" if isinstance(i, str) else style.latex(i) for i in row)
        for row in rows
    ]
    if len(lines) == 2 and len("".join(lines)) < 130:
        lines = [r", \qquad ".join(lines)]
    return (
        "$$"
        + (lines[0] if len(lines) == 1 else r"\begin{gathered} " + r" \\ ".join(lines) + r" \end{gathered}")
        + "$$"
    )


def shown(curve: Curve) -> Curve:
    """A sequence with past values is shown from 0, as books do: its formula there needs no steps."""
    if not curve.signal.time.discrete or curve.causal or not isinstance(curve.start, int) or curve.start >= 0:
        return curve
    later = curve.since(0)
    return later.of(sequences.tidy(later.signal, 0, 0))


def formulas_markdown(curves: Sequence[tuple[str, Curve]], style: Style) -> str:
    """Each curve after its label in LaTeX, with where it holds, and any letters for its long parts."""
    nodes, definitions = style.abbreviated([style.formula(curve) for _, curve in curves])
    rows: list[str] = []
    for (left, curve), node in zip(curves, nodes, strict=True):
        relation = style.equals(curve)
        own = style.aligned(left, relation if left or relation != "=" else "", node)
        own[_MOST_ROWS:] = [r"&\quad {} + \cdots \text{ (print the result for every term)}"] * (
            len(own) > _MOST_ROWS
        )
        own[-1] += rf", \qquad {style.latex(Name(curve.variable))} \ge {style.number(curve.start)}"
        rows += own
        if not style.numbers.decimal and _has_long_numbers(node) and len(own) < 5:
            rounded = style.rounded(6)
            rows += style.aligned("", r"\approx", rounded.formula(curve))
    where = [row for letter, part in definitions for row in style.aligned(style.latex(letter), "=", part)]
    return display(rows) + ("\n\nwhere\n\n" + display(where) if where else "")


def _has_long_numbers(node: Node) -> bool:
    """Whether an exact formula says little about its size, and so wants decimals under it."""
    parts = list(walk(node))
    if any(isinstance(part, Call) and part.function == "acos" for part in parts):
        return len({part.name for part in parts if isinstance(part, Name)}) == 1
    return any(isinstance(part, Number) and not part.text and len(digits(part)) > 6 for part in parts)


def assumption_tree(assumption: Assumption, numbers: Numbers) -> Node:
    left, right = numbers.tree(assumption.left), numbers.tree(assumption.right)
    if assumption.relation == "<" and not exact.symbols(assumption.left):
        return Relation([right, left], [">"])
    return Relation([left, right], [assumption.relation])


def assumptions_markdown(assumptions: Sequence[Assumption], style: Style) -> list[str]:
    listed = ", ".join(f"${style.latex(assumption_tree(a, style.numbers))}$" for a in assumptions)
    return [f"This assumes {listed}."] if assumptions else []


def solution_markdown(result: Solved, responses: Sequence[Response], style: Style) -> str:
    """The formulas, and what goes with them."""
    curves = [(style.latex(style.label(r.name)), shown(r.total)) for r in responses]
    remarks = assumptions_markdown(result.assumptions, style)
    if any(factor.is_implicit for factor, _ in result.roots):
        remarks.append(_DISTINCT)
    if result.jumps:
        after = (
            Relation([style.writer.sample(sample), style.numbers.tree(value)], ["="])
            for sample, value in result.jumps
        )
        remarks.append("Just after the start, " + ", ".join(f"${style.latex(node)}$" for node in after) + ".")
    return "\n\n".join([formulas_markdown(curves, style), *remarks])


def summary_markdown(result: Solved | Convolved, style: Style) -> str:
    if isinstance(result, Convolved):
        return _convolution_markdown(result, style)
    responses = list(result.responses.values())
    systems = responses[0].systems
    whose = f" for ${style.latex(Name(responses[0].name))}$" if len(responses) > 1 else ""
    titled = (
        [(f"**Initial values**{whose}", systems["zero_input"])]
        if systems["zero_input"].system.numerator
        else []
    )
    titled += [
        (f"**Input**{whose}{_from(part, result, style)}{_adding(part, result, style)}", part)
        for key, part in systems.items()
        if key.startswith("aug")
    ]
    heading = "**General solution**" if result.fit.constants else "**Solution**"
    parts = ["**Problem**", problem_markdown(result, style), *notes_markdown(style.transcript.notes)]
    parts += _roots_markdown(result.roots, style)
    parts += _systems_markdown(titled or [(f"**Impulse response**{whose}", systems["impulse"])], style)
    return "\n\n".join([*parts, heading, solution_markdown(result, responses, style)])


def _from(part: Delayed, result: Solved, style: Style) -> str:
    late = not style.time.discrete and part.delay != result.timeline.start
    return f" from ${style.latex(Name(style.variable))} = {style.number(part.delay)}$" if late else ""


def _adding(part: Delayed, result: Solved, style: Style) -> str:
    own = dict(result.seeded.roots)
    added = [(f, count - own.get(f, 0)) for f, count in part.system.roots if count > own.get(f, 0)]
    degree = sum(factor.degree * count for factor, count in added)
    if not added or degree != part.system.order - result.seeded.order:  # the input has split a factor
        return ""
    return f", which adds the root{'s' * (degree > 1)} ${matrices.roots_latex(added, style)}$"


def _roots_markdown(roots: Roots, style: Style) -> list[str]:
    return [f"**Roots** &ensp; ${matrices.roots_latex(roots, style)}$"] if roots else []


def _systems_markdown(titled: Sequence[tuple[str, Delayed]], style: Style) -> list[str]:
    titled = [(title, part) for title, part in titled if part.system.order]
    parts = []
    for title, part in titled[:_MOST_SYSTEMS]:
        parts += [f"{title}: &ensp; $V A = B$", f"$${matrices.system_latex(part.system, style)}$$"]
    if left := len(titled[_MOST_SYSTEMS:]):
        parts.append(
            f"`.vandermonde` holds {left} more system{'s' * (left > 1)}, for the other parts of the input."
        )
    return parts


def convolution_latex(style: Style) -> str:
    parts = []
    for formula in style.transcript.having("signal"):
        text = style.latex(formula.tree)
        wrap = isinstance(formula.tree, Sum) or (formula.copies > 1 and is_compound(formula.tree))
        text = rf"\left({text}\right)" if wrap else text
        parts.append(f"{{{text}}}^{{\\ast {formula.copies}}}" if formula.copies > 1 else text)
    return r" \;\ast\; ".join(parts)


def _convolution_markdown(result: Convolved, style: Style) -> str:
    definitions = list(_definitions(style.transcript.statements, []))
    parts = ["**Convolution** of causal signals", f"$${convolution_latex(style)}$$"]
    parts += [_stacked(definitions, style)] if definitions else []
    parts += _roots_markdown(result.roots, style)
    parts += _systems_markdown([("**System**", part) for part in result.systems.values()], style)
    parts += ["**Result**", formulas_markdown([("", result.total)], style)]
    return "\n\n".join([*parts, *assumptions_markdown(result.assumptions, style)])
