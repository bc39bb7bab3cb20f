"""An answer with all that must be seen beside it, as text, Markdown and LaTeX."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from expconv_nb import exact
from expconv_nb.display import decimals, formulas, layout, notes
from expconv_nb.display.numbers import Numbers, is_rounded
from expconv_nb.display.style import Style
from expconv_nb.notation.tree import Name, Node, Pieces, Relation, Samples, Sum
from expconv_nb.signals import periodic, sequences
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic
from expconv_nb.solver.assumptions import Assumption

_MOST_ROWS = 24


@dataclass(frozen=True)
class Line:
    """One line of an answer: left = formula, and beside it where that holds."""

    left: Node | str  # a string is LaTeX, which text leaves out
    formula: Node
    rounded: bool = False
    domain: Node | None = None
    obvious: bool = False  # whether text can do without the domain
    period: Node | None = None  # as in p(t + 2) = p(t)
    in_decimals: Node | None = None  # to go under an exact formula

    def text(self, style: Style) -> str:
        rounded = self.rounded or is_rounded(self.formula)
        head = (
            f"{style.text(self.left)} {'≈' if rounded else '='} "
            if isinstance(self.left, Node)
            else "≈ " * rounded
        )
        domain = f"  for {style.text(self.domain)}" if self.domain and not self.obvious else ""
        return (
            head + style.text(self.formula) + domain + (f", {style.text(self.period)}" if self.period else "")
        )

    def rows(self, style: Style, margin: float) -> list[str]:
        """Its rows of LaTeX. `margin` is the width of the widest left side in its display."""
        left, broken = self.label(style), layout.Breaker(style.latex, layout.PAGE - margin - 1.5)
        lines = broken(self.formula)
        cut = len(lines) > _MOST_ROWS
        lines[_MOST_ROWS:] = [r" + \cdots \text{ (print the result for every term)}"] * cut
        for node in filter(None, (self.domain, self.period)):
            lines[-1:] = layout.filled([lines[-1] + ",", rf" \qquad {style.latex(node)}"], broken.room)
        rows = layout.continued(
            left, lines, r"\approx" if self.rounded or is_rounded(self.formula) else "=" * bool(left)
        )
        if self.in_decimals and len(lines) < 5:
            rows += layout.continued("", broken(self.in_decimals), r"\approx")
        return rows

    def label(self, style: Style) -> str:
        return style.latex(self.left) if isinstance(self.left, Node) else self.left


@dataclass(frozen=True)
class Answer:
    style: Style
    lines: tuple[Line, ...]
    where: tuple[Line, ...] = ()  # the functions that the lines name
    assumptions: Sequence[Assumption] = ()
    jumps: Sequence[Node] = ()  # the values just after an impulse at the start
    remarks: tuple[str, ...] = ()

    @classmethod
    def of(cls, curves: Sequence[tuple[Node | str, Curve]], style: Style) -> Answer:
        """The answer that gives each curve after its label."""
        style = style.fitted([curve for _, curve in curves])
        parts = [part for _, curve in curves for part in periodic.apart(curve.signal)[1]]
        names = dict(zip(parts, _periodic_names(len(parts), style), strict=False))
        lines = tuple(_line(left, curve, names, style) for left, curve in curves)
        return cls(style, lines, tuple(one_period(part, name, style) for part, name in names.items()))

    def text(self) -> str:
        style = self.style
        lines = [line.text(style) for line in self.lines]
        lines += [f"where {line.text(style)}" for line in self.where]
        if self.assumptions:
            lines.append("# assuming " + ", ".join(map(style.text, self._assumed)))
        return "\n".join(
            [*lines, *(f"# {r}" for r in self.remarks), *notes.notes_text(style.transcript.notes)]
        )

    def paragraphs(self, heading: str = "") -> list[str]:
        """Markdown, less the notes, which a longer display gives once."""
        rows, where = self._rows()
        first, *others = layout.by_page(rows)
        paragraphs = [layout.headed(heading, first) if heading else layout.display(first)]
        paragraphs += map(layout.display, others)
        if where:
            paragraphs += [layout.headed("where", where)] if heading else ["where", layout.display(where)]
        return [*paragraphs, *self._sentences()]

    def _sentences(self) -> Iterator[str]:
        for opening, nodes in (("This assumes", self._assumed), ("Just after the start,", self.jumps)):
            if nodes:
                listed = ", ".join(f"${self.style.latex(node)}$" for node in nodes)
                yield f"{opening} {listed}."
        yield from self.remarks

    def markdown(self) -> str:
        return "\n\n".join([*notes.notes_markdown(self.style.transcript.notes), *self.paragraphs()])

    def latex(self) -> str:
        """The answer in LaTeX alone, for a viewer that takes no Markdown, such as a PDF."""
        rows, where = self._rows()
        blocks = list(map(layout.stacked, layout.by_page(rows)))
        blocks += [r"\text{where}", layout.stacked(where)] if where else []
        runs = layout.by_page(["&" + block for block in (*blocks, *self._sentences_in_latex())])
        return "\n\n".join(rf"$\displaystyle {layout.stacked(run)}$" for run in runs)

    def _sentences_in_latex(self) -> list[str]:
        blocks = []
        if self.assumptions:
            listed = [self.style.latex(node) + r",\ " for node in self._assumed]
            listed[-1] = listed[-1].removesuffix(r",\ ")
            blocks += layout.filled([r"\text{assuming }", *listed], layout.PAGE)
        blocks += [line for remark in self.remarks for line in notes.sentence_latex(remark)]
        return [*blocks, *notes.notes_latex(self.style.transcript.notes)]

    def asides(self) -> list[str]:
        """All that its LaTeX and its Markdown say beside the formulas."""
        noted = notes.notes_markdown(self.style.transcript.notes)
        return [*self._sentences_in_latex(), *noted, *self._sentences()]

    @property
    def _assumed(self) -> list[Node]:
        return [assumption_tree(assumption, self.style.numbers) for assumption in self.assumptions]

    def _rows(self) -> tuple[list[str], list[str]]:
        """The rows of the formulas, with letters for their long parts; and those that define them."""
        every = [*self.lines, *self.where]
        nodes, letters = self.style.abbreviated([line.formula for line in every])
        every = [replace(line, formula=node) for line, node in zip(every, nodes, strict=True)]
        every += [Line(letter, part) for letter, part in letters]
        rows, where = (
            _rows_of(every[: len(self.lines)], self.style),
            _rows_of(every[len(self.lines) :], self.style),
        )
        single = r", \qquad ".join(layout.stacked([row]) for row in where)
        if len(where) == len(letters) > 1 and layout.width(single) < layout.PAGE - 6:
            where = ["&" + single]
        return rows, where


def _rows_of(lines: Sequence[Line], style: Style) -> list[str]:
    margin = max((layout.width(line.label(style)) for line in lines), default=0)
    return [row for line in lines for row in line.rows(style, margin)]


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
    bounded = curve.past or (style.form.cases and _has_cases(formula))
    line = Line(
        left, formula, formulas.is_approximate(curve, style.numbers), None if bounded else since, True
    )
    if style.numbers.decimal or names or not style.wants_decimals(curve, formula):
        return line
    rounded = replace(style, numbers=decimals.for_signals([curve.signal])).formula(curve)
    return replace(line, in_decimals=rounded) if style.text(rounded) != style.text(formula) else line


def _periodic_names(needed: int, style: Style) -> Iterator[str]:
    letter = style.letter("p", "q", "w", "P")
    return iter([letter]) if needed == 1 else (f"{letter}_{number}" for number in count(1))


def one_period(part: Periodic, name: str, style: Style) -> Line:
    """The function of this name that repeats from 0."""
    writer, curve = style.writer, Curve(part.shape, style.variable)
    here, later = (writer.function(name, writer.elapsed(delay)) for delay in (0, -part.period))
    if style.time.discrete and isinstance(part.period, int):
        formula: Node = Samples([style.numbers.tree(part.shape.sample(k)) for k in range(part.period)])
    else:
        formula = writer.by_intervals(curve, until=part.period)
    rounded = formulas.is_approximate(curve, style.numbers)
    domain = None if _has_cases(formula) else writer.between(0, part.period)
    return Line(here, formula, rounded, domain, period=Relation([later, here], ["="]))


def _has_cases(formula: Node) -> bool:
    """Whether the formula goes by intervals, and so says by itself where it holds."""
    terms = [term for _, term in formula.terms] if isinstance(formula, Sum) else [formula]
    return isinstance(terms[0], Pieces)
