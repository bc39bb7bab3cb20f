"""How one problem's mathematics is written: its letters, its digits, and its long lines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from expconv_nb.display import formulas
from expconv_nb.display.formulas import Writer
from expconv_nb.display.latex import Latex
from expconv_nb.display.numbers import Numbers
from expconv_nb.display.text import Text
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation.grammar.tree import (
    Call,
    Name,
    Node,
    Number,
    Product,
    Quotient,
    Reference,
    Sum,
    substituted,
    walk,
)
from expconv_nb.notation.transcript import Source, Transcript
from expconv_nb.signals.curves import Curve

_LINE = 78  # characters of plain text that fit across a notebook, once typeset
_LONG = 11  # characters from which a repeated part is worth a letter
_DECIMAL = re.compile(r"\.[0-9]|[0-9][eE]-[0-9]|%")


@dataclass(frozen=True)
class Style:
    transcript: Transcript
    time: Time
    variable: str
    taken: frozenset[str]  # the problem's own names
    numbers: Numbers

    @classmethod
    def of(cls, transcript: Transcript, time: Time, variable: str, names: frozenset[str]) -> Style:
        taken = names.union(parameter.name for parameter in transcript.parameters)
        return cls(transcript, time, variable, taken, Numbers(pointed=_has_decimals(transcript.source)))

    def rounded(self, digits: int | None) -> Style:
        """With `digits`, every number is a decimal."""
        return replace(self, numbers=Numbers(digits, decimal=True)) if digits else self

    @property
    def values(self) -> dict[str, Scalar]:
        """Of the parameters that have one."""
        return {parameter.name: parameter.value for parameter in self.transcript.parameters}

    def label(self, name: str) -> Reference:
        """y(t), y[n] or a_n, as the problem writes it."""
        nodes = walk([statement.tree for statement in self.transcript.statements])
        typed = (
            node for node in nodes if isinstance(node, Reference) and node.name == name and node.argument
        )
        return Reference(name, 0, Name(self.variable), next((node.bracket for node in typed), "("))

    @property
    def unit(self) -> str:
        return self.letter("i", "j", "I")

    @property
    def latex(self) -> Latex:
        return Latex(self.unit)

    @property
    def text(self) -> Text:
        return Text(self.unit)

    @property
    def writer(self) -> Writer:
        return Writer(self.time, self.variable, self.numbers)

    @property
    def for_reading_back(self) -> Style:
        """With enough digits of an inexact root for the text to be read again."""
        return replace(self, numbers=Numbers(15, pointed=self.numbers.pointed))

    def letter(self, *choices: str) -> str:
        """The first of these that the problem does not use."""
        return next((c for c in choices if c not in self.taken and c != self.variable), choices[-1])

    def number(self, value: Scalar) -> str:
        return self.latex(self.numbers.tree(value))

    def formula(self, curve: Curve) -> Node:
        return formulas.formula(curve, self.numbers)

    def equals(self, curve: Curve) -> str:
        return r"\approx" if formulas.is_approximate(curve, self.numbers) else "="

    def aligned(self, left: str, relation: str, node: Node) -> list[str]:
        """Rows for an `aligned` environment, a long sum being broken between its terms."""
        rows, filled = [f"{left} &{relation} "], 0.0
        for text, width in self._fragments(node):
            if filled and filled + width > _LINE:
                rows, filled = [*rows, r"&\quad {}"], 0
            rows[-1] += text
            filled += width
        return rows

    def _fragments(self, node: Node) -> list[tuple[str, float]]:
        """LaTeX in the pieces between which a line may break, each with its width."""
        width = _width(node)
        if width > _LINE and isinstance(node, Sum):
            fragments: list[tuple[str, float]] = []
            for sign, term in node.terms:
                (text, first), *rest = self._fragments(Product([term]) if isinstance(term, Sum) else term)
                mark = " - " if sign < 0 else " + " * bool(fragments)
                fragments += [(mark + text, first + 2.5), *rest]
            return fragments
        factors = node.factors if width > _LINE and isinstance(node, Product) else []
        for index, factor in enumerate(factors):
            if isinstance(factor, Sum) and len(inner := self._fragments(factor)) > 1:
                before, after = Product(factors[:index]), Product(factors[index + 1 :])
                inner[0] = rf"{self.latex(before)} \Bigl({inner[0][0]}", inner[0][1] + _width(before)
                inner[-1] = rf"{inner[-1][0]}\Bigr) {self.latex(after)}", inner[-1][1] + _width(after)
                return inner
        return [(self.latex(node), width)]

    def abbreviated(self, nodes: list[Node]) -> tuple[list[Node], list[tuple[Name, Node]]]:
        """`nodes`, with a letter for each long constant that they repeat; and what the letters stand for."""
        definitions = []
        for kind, choices in ((Call, "Omega beta gamma kappa"), (Sum, "Delta Gamma Lambda Phi Psi")):
            for letter in (choice for choice in choices.split() if choice not in self.taken):
                if (part := self._most_repeated(nodes, kind)) is None:
                    break
                nodes = substituted(nodes, part, Name(letter))
                definitions.append((Name(letter), part))
        return nodes, definitions

    def _most_repeated(self, nodes: list[Node], kind: type) -> Node | None:
        parts = {self.text(part): part for part in walk(nodes) if isinstance(part, kind)}
        counts = Counter(self.text(part) for part in walk(nodes) if isinstance(part, kind))
        worth = [
            text
            for text, count in counts.items()
            if count > 1 and len(text) > _LONG * (1 if kind is Call else 2)
        ]
        for text in sorted(worth, key=lambda text: -len(text) * counts[text]):
            if _is_constant(parts[text], {self.variable, "tau", "j", "r"} - self.taken | {self.variable}):
                return parts[text]
        return None


def _has_decimals(source: Source) -> bool:
    values = [*source.params.values(), *source.references.values(), *(node for _, node in source.signals)]
    texts = [value for value in values if isinstance(value, str)]
    texts += [node.text for node in walk(values) if isinstance(node, Number)]
    return any(_DECIMAL.search(text) for text in (source.text, *texts))


def _is_constant(node: Node, variables: Collection[str]) -> bool:
    names = {part.name for part in walk(node) if isinstance(part, Name)}
    return bool(names) and names.isdisjoint(variables)


def _width(node: Node) -> float:
    """A stacked fraction is as wide as its wider part."""
    if isinstance(node, Quotient):
        return 1 + max(_width(node.top), _width(node.bottom))
    if isinstance(node, Sum):
        return sum(2.5 + _width(term) for _, term in node.terms)
    if isinstance(node, Product):
        return sum(map(_width, node.factors))
    return len(Text()(node).replace(" ", "")) * (0.85 if isinstance(node, Call | Name) else 0.75)


def display(rows: Sequence[str]) -> str:
    """Markdown for rows of an `aligned` environment."""
    if len(rows) == 1:
        return "$$" + rows[0].replace("&", "", 1) + "$$"
    gap = r" \\[4pt] " if any(r"\frac" in row for row in rows[1:]) else r" \\ "
    return r"$$\begin{aligned} " + gap.join(rows) + r" \end{aligned}$$"
