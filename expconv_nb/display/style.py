"""How one problem's mathematics is written: its letters, its digits, and its form."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from expconv_nb.display import decimals, formulas, layout
from expconv_nb.display.formulas import Writer
from expconv_nb.display.latex import Latex
from expconv_nb.display.numbers import Numbers
from expconv_nb.display.text import Text
from expconv_nb.exact import Scalar
from expconv_nb.method.roots import Roots
from expconv_nb.method.time import Time
from expconv_nb.notation.transcript import Transcript
from expconv_nb.notation.tree import (
    Call,
    Name,
    Node,
    Number,
    Quotient,
    Reference,
    Sum,
    substituted,
    walk,
)
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.periodic import Periodic
from expconv_nb.signals.rewriting import Form

_LONG = 11  # characters from which a repeated part is worth a letter
_DECIMAL = re.compile(r"\.[0-9]|[0-9][eE]-[0-9]|%")


@dataclass(frozen=True)
class Style:
    transcript: Transcript
    time: Time
    variable: str
    taken: frozenset[str]  # the problem's own names
    numbers: Numbers
    form: Form = field(default_factory=Form)
    exact: bool = False  # whether long numbers stay as they are, however the problem was typed

    @classmethod
    def of(cls, transcript: Transcript, time: Time, variable: str, names: frozenset[str]) -> Style:
        taken = names.union(parameter.name for parameter in transcript.parameters)
        return cls(transcript, time, variable, taken, Numbers(pointed=_has_decimals(transcript)))

    def rounded(self, digits: int | None) -> Style:
        """This style with every number a decimal, if `digits` are given."""
        return replace(self, numbers=Numbers(digits, decimal=True)) if digits else self

    def for_values(self, roots: Iterable[Scalar]) -> Style:
        """This style, with the digits that show what the modes of these roots do."""
        return replace(self, numbers=self.numbers.for_roots(roots, self.time.discrete))

    def for_roots(self, roots: Roots) -> Style:
        return self.for_values(root.values[0] for factor, _ in roots for root in factor.roots)

    def rewritten(self, form: object) -> Style:
        return replace(self, form=self.form.rewritten(form))

    def fitted(self, curves: Sequence[Curve]) -> Style:
        """This style in decimals, if these curves have no short exact form."""
        if self.exact or self.numbers.decimal or not any(map(self._is_long, curves)):
            return self
        return replace(self, numbers=decimals.for_signals([curve.signal for curve in curves]))

    def wants_decimals(self, curve: Curve, formula: Node) -> bool:
        """Whether a curve should be given in decimals too, under its exact formula."""
        return self._is_long(curve) or decimals.hides_its_size(formula)

    def _is_long(self, curve: Curve) -> bool:
        return decimals.has_long_numbers(curve, self.form.phase, self.numbers.pointed)

    @property
    def values(self) -> dict[str, Scalar]:
        """The value of each parameter that has one."""
        return {parameter.name: parameter.value for parameter in self.transcript.parameters}

    def label(self, name: str) -> Reference:
        """An unknown as the problem writes it: y(t), y[n] or a_n."""
        names = {name, *(vector for vector, parts in self.transcript.vectors.items() if name in parts)}
        nodes = walk([statement.tree for statement in self.transcript.statements])
        typed = (
            node for node in nodes if isinstance(node, Reference) and node.name in names and node.argument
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
        return Writer(self.time, self.variable, self.numbers, self.form.phase)

    @property
    def for_reading_back(self) -> Style:
        """This style with enough digits of an inexact root for the text to be read again."""
        numbers = Numbers(15, pointed=self.numbers.pointed)
        return Style(self.transcript, self.time, self.variable, self.taken, numbers, self.form, self.exact)

    def letter(self, *choices: str) -> str:
        """The first of these that the problem does not use."""
        return next((c for c in choices if c not in self.taken and c != self.variable), choices[-1])

    def number(self, value: Scalar) -> str:
        return self.latex(self.numbers.tree(value))

    def formula(self, curve: Curve, names: Mapping[Periodic, str] | None = None) -> Node:
        """A curve's formula, with `names` for its periodic parts. A two-sided signal goes by intervals."""
        writer = replace(self.writer, names=names) if names else self.writer
        return writer.by_intervals(curve) if self.form.cases or curve.past else writer.by_modes(curve)

    def equals(self, curve: Curve) -> str:
        return r"\approx" if formulas.is_approximate(curve, self.numbers) else "="

    def aligned(self, left: str, relation: str, node: Node) -> list[str]:
        """Rows for an `aligned` environment, a long sum being broken between its terms."""
        broken = layout.Breaker(self.latex, layout.PAGE - layout.width(left) - 3)
        return layout.continued(left, broken(node), relation)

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


def _has_decimals(transcript: Transcript) -> bool:
    """Whether the mathematics was typed with any. Those in its prose and its comments do not count."""
    source = transcript.source
    values = [*source.params.values(), *source.references.values()]
    if not (values or _DECIMAL.search(source.text)):  # which spares most problems the walk
        return False
    nodes = list(walk([*values, *(statement.tree for statement in transcript.statements)]))
    texts = [value for value in values if isinstance(value, str)]
    texts += [node.text for node in nodes if isinstance(node, Number)]
    texts += [source.text[slice(*node.span)][-1:] for node in nodes if isinstance(node, Quotient)]  # 5%
    return any(map(_DECIMAL.search, texts))


def _is_constant(node: Node, variables: Collection[str]) -> bool:
    names = {part.name for part in walk(node) if isinstance(part, Name)}
    return bool(names) and names.isdisjoint(variables)
