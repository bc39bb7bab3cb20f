"""An answer with all that must be seen beside it, as text, Markdown and LaTeX."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from expconv_nb import exact
from expconv_nb.display import decimals, formulas, layout, notes, vectors
from expconv_nb.display.numbers import Numbers
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.notation.grammar.tree import Name, Node, Relation, Samples
from expconv_nb.signals import intervals, periodic, sequences
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic
from expconv_nb.solver.assumptions import Assumption
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.solution import Solved

_MOST_ROWS = 24
_MOST_CASES = 9  # that a convolution is shown in, unasked
_DISTINCT = "The roots in each sum over roots are taken to be distinct."


@dataclass(frozen=True)
class Line:
    """left = formula, and beside it where that holds."""

    left: Node | str  # a string is LaTeX, which text leaves out
    formula: Node
    rounded: bool = False
    beside: tuple[Node, ...] = ()
    obvious: bool = False  # whether text can do without `beside`
    in_decimals: Node | None = None  # to go under an exact formula

    def text(self, style: Style) -> str:
        sign = "≈" if self.rounded else "="
        head = f"{style.text(self.left)} {sign} " if isinstance(self.left, Node) else "≈ " * self.rounded
        beside = "" if self.obvious else ", ".join(map(style.text, self.beside))
        return head + style.text(self.formula) + (f"  for {beside}" if beside else "")

    def rows(self, style: Style, margin: float) -> list[str]:
        """`margin` is the width of the widest left side in its display."""
        left, broken = self.label(style), layout.Breaker(style.latex, layout.PAGE - margin - 2.5)
        lines = broken(self.formula)
        cut = len(lines) > _MOST_ROWS
        lines[_MOST_ROWS:] = [r" + \cdots \text{ (print the result for every term)}"] * cut
        for node in self.beside:
            lines[-1:] = layout.filled([lines[-1] + ",", rf" \qquad {style.latex(node)}"], broken.room)
        rows = layout.continued(left, lines, r"\approx" if self.rounded else "=" * bool(left))
        if self.in_decimals and len(lines) < 5:
            rows += layout.continued("", broken(self.in_decimals), r"\approx")
        return rows

    def label(self, style: Style) -> str:
        return style.latex(self.left) if isinstance(self.left, Node) else self.left


@dataclass(frozen=True)
class Answer:
    style: Style
    lines: tuple[Line, ...]
    repeating: tuple[Line, ...] = ()  # the periodic functions that the lines name
    assumptions: Sequence[Assumption] = ()
    jumps: Sequence[Node] = ()  # the values just after an impulse at the start
    remarks: tuple[str, ...] = ()

    @classmethod
    def of(cls, curves: Sequence[tuple[Node | str, Curve]], style: Style) -> Answer:
        """Each curve after its label."""
        style = style.fitted([curve for _, curve in curves])
        parts = [part for _, curve in curves for part in periodic.apart(curve.signal)[1]]
        names = dict(zip(parts, _periodic_names(len(parts), style), strict=False))
        lines = tuple(_line(left, curve, names, style) for left, curve in curves)
        return cls(style, lines, tuple(_one_period(part, name, style) for part, name in names.items()))

    def text(self) -> str:
        style = self.style
        lines = [line.text(style) for line in self.lines]
        lines += [f"where {line.text(style)}" for line in self.repeating]
        if self.assumptions:
            lines.append("# assuming " + ", ".join(map(style.text, self._assumed)))
        return "\n".join(
            [*lines, *(f"# {r}" for r in self.remarks), *notes.notes_text(style.transcript.notes)]
        )

    def paragraphs(self, heading: str = "") -> list[str]:
        """Markdown, less the notes, which a longer display gives once."""
        rows, where = self._rows()
        paragraphs = [layout.headed(heading, rows) if heading else layout.display(rows)]
        if where:
            paragraphs += [layout.headed("where", where)] if heading else ["where", layout.display(where)]
        for opening, nodes in (("This assumes", self._assumed), ("Just after the start,", self.jumps)):
            listed = ", ".join(f"${self.style.latex(node)}$" for node in nodes)
            paragraphs += [f"{opening} {listed}."] * bool(nodes)
        return [*paragraphs, *self.remarks]

    def markdown(self) -> str:
        return "\n\n".join([*notes.notes_markdown(self.style.transcript.notes), *self.paragraphs()])

    def latex(self) -> str:
        """For a viewer that takes no Markdown, such as a PDF."""
        rows, where = self._rows()
        blocks = [layout.stacked(rows), *([r"\text{where}", layout.stacked(where)] if where else [])]
        if self.assumptions:
            listed = [self.style.latex(node) + r",\ " for node in self._assumed]
            listed[-1] = listed[-1].removesuffix(r",\ ")
            blocks += layout.filled([r"\text{assuming }", *listed], layout.PAGE)
        blocks += [line for remark in self.remarks for line in notes.sentence_latex(remark)]
        blocks += notes.notes_latex(self.style.transcript.notes)
        return rf"$\displaystyle {layout.stacked(['&' + block for block in blocks])}$"

    @property
    def _assumed(self) -> list[Node]:
        return [assumption_tree(assumption, self.style.numbers) for assumption in self.assumptions]

    def _rows(self) -> tuple[list[str], list[str]]:
        """Of the formulas, with letters for their long parts; and of what those and other names stand for."""
        every = [*self.lines, *self.repeating]
        nodes, letters = self.style.abbreviated([line.formula for line in every])
        every = [replace(line, formula=node) for line, node in zip(every, nodes, strict=True)]
        every += [Line(letter, part) for letter, part in letters]
        return rows_of(every[: len(self.lines)], self.style), rows_of(every[len(self.lines) :], self.style)


def rows_of(lines: Sequence[Line], style: Style) -> list[str]:
    margin = max((layout.width(line.label(style)) for line in lines), default=0)
    return [row for line in lines for row in line.rows(style, margin)]


def of_solution(result: Solved, names: Sequence[str], style: Style) -> Answer:
    curves = {name: shown(result.responses[name].total) for name in names}
    answer = Answer.of([(style.label(name), curve) for name, curve in curves.items()], style)
    lines = {
        name: replace(line, obvious=curves[name].start == result.responses[name].total.start)
        for name, line in zip(names, answer.lines, strict=True)
    }
    for components in style.transcript.vectors.values():
        own = [curves[name] for name in components if name in curves]
        if len(own) == len(components) and vectors.can_write(own, style):
            rounded = any(lines[name].rounded for name in components)
            left = vectors.column([style.label(name) for name in components])
            formula = vectors.formula(own, [name for name, _ in result.fit.constants], answer.style)
            lines[components[0]] = replace(
                lines[components[0]], left=left, formula=formula, rounded=rounded, in_decimals=None
            )
            lines = {name: line for name, line in lines.items() if name not in components[1:]}
    jumps = [
        Relation([style.writer.sample(sample), style.numbers.tree(value)], ["="])
        for sample, value in result.jumps
    ]
    remarks = (_DISTINCT,) * any(factor.is_implicit for factor, _ in result.roots)
    return replace(
        answer, lines=tuple(lines.values()), assumptions=result.assumptions, jumps=jumps, remarks=remarks
    )


def of_convolution(result: Convolved, style: Style, left: str = "") -> Answer:
    """Where pulses make it switch more than once, it goes by intervals, unless another form was asked for."""
    curve = result.total
    if style.form.cases is None and len(curve.signal.pieces) > 1 and not curve.signal.integrals:
        try:
            few = len(curve.signal.onsets) < _MOST_CASES and len(intervals.of(curve)[0]) <= _MOST_CASES
        except EquationError:  # symbols leave the order of the intervals open
            few = False
        style = style.rewritten("cases") if few else style
    answer = Answer.of([(left, curve)], style)
    line = replace(answer.lines[0], obvious=not curve.start)
    return replace(answer, lines=(line,), assumptions=result.assumptions)


def shown(curve: Curve) -> Curve:
    """A sequence with past values is shown from 0, as books do: its formula there needs no steps."""
    if not curve.signal.time.discrete or curve.causal or not isinstance(curve.start, int) or curve.start >= 0:
        return curve
    later = curve.since(0)
    return later.of(sequences.tidy(later.signal, 0, 0))


def assumption_tree(assumption: Assumption, numbers: Numbers) -> Node:
    left, right = numbers.tree(assumption.left), numbers.tree(assumption.right)
    if assumption.relation == "<" and not exact.symbols(assumption.left):
        return Relation([right, left], [">"])
    return Relation([left, right], [assumption.relation])


def _line(left: Node | str, curve: Curve, names: dict[Periodic, str], style: Style) -> Line:
    formula = style.formula(curve, names)
    since = Relation([Name(curve.variable), style.numbers.tree(curve.start)], [">="])
    bounded = curve.past or (style.form.cases and intervals.of(curve)[0][1:])
    line = Line(
        left, formula, formulas.is_approximate(curve, style.numbers), () if bounded else (since,), True
    )
    if style.numbers.decimal or names or not style.wants_decimals(curve, formula):
        return line
    rounded = replace(style, numbers=decimals.for_signals([curve.signal])).formula(curve)
    return replace(line, in_decimals=rounded) if style.text(rounded) != style.text(formula) else line


def _periodic_names(needed: int, style: Style) -> Iterator[str]:
    letter = style.letter("p", "q", "w", "P")
    return iter([letter]) if needed == 1 else (f"{letter}_{number}" for number in count(1))


def _one_period(part: Periodic, name: str, style: Style) -> Line:
    writer, curve = style.writer, Curve(part.shape, style.variable)
    here, later = (writer.function(name, writer.elapsed(delay)) for delay in (0, -part.period))
    if style.time.discrete and isinstance(part.period, int):
        formula: Node = Samples([style.numbers.tree(part.shape.sample(k)) for k in range(part.period)])
        tests: list[Node] = [writer.between(0, part.period)]
    else:
        formula = writer.by_intervals(curve, until=part.period)
        tests = [] if intervals.of(curve)[0][1:] else [writer.between(0, part.period)]
    rounded = formulas.is_approximate(curve, style.numbers)
    return Line(here, formula, rounded, (*tests, Relation([later, here], ["="])))
