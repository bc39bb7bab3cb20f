"""A formula in a question → a number, or a curve."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.notation import tree
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.meaning.evaluator import INFINITY, Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.meaning.values import Linear, Nonlinear, Value, VariableCoefficient, Varying
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.tree import Name, Node, Reference, Relation
from expconv_nb.questions import endings
from expconv_nb.questions.searches import Range
from expconv_nb.questions.subjects import Subject
from expconv_nb.signals import calculus
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.solver.problem import Sample

_LINEAR = "A question takes a linear formula in the unknowns, their derivatives and their shifts."


def names_of(subject: Subject) -> Names:
    style = subject.style
    defined = _definitions(subject)
    inputs = {*subject.inputs, *(name for name, node in defined.items() if tree.holds(node, style.variable))}
    typed = tree.find([statement.tree for statement in style.transcript.statements], Name)
    symbols = set().union(*(subject.curve(name).symbols for name in subject.names))
    parameters = {*defined, *style.values, *symbols, *(name.name for name in typed)} - spellings.INFINITIES
    unknowns = [*subject.names, *(name for name in style.transcript.vectors if subject.solved)]
    inputs -= {*unknowns}
    return Names(
        style.variable, style.time.discrete, unknowns, inputs, parameters - inputs - {style.variable}
    )


def _definitions(subject: Subject) -> dict[str, Node]:
    found = {}
    for statement in subject.style.transcript.having("parameter", "input"):
        match statement.tree:
            case Relation([Name(name) | Reference(name, argument=Name(subject.style.variable)), node]):
                found[name] = node
    return found


class Formulas:
    """Evaluates the formulas of one question. An unknown's value at a point is a number like any other."""

    def __init__(self, subject: Subject, text: str) -> None:
        self._subject, self._text = subject, text
        self.provisos: list[str] = []

    @cached_property
    def _evaluate(self) -> Evaluator:
        subject = self._subject
        known: dict[str, Value] = {**subject.style.values, **subject.inputs}
        functions = Functions(Forcing(subject.style.time, subject.ordering))
        definitions = dict.fromkeys(known, Node()) | _definitions(subject)
        return Evaluator(self._text, names_of(subject), functions, definitions, known=known)

    def value(self, node: Node) -> Scalar | Curve:
        value = self._linear(node)
        constant = self._evaluate.functions.simplest(value)
        return self._subject.combined(value.terms, value.rest) if isinstance(constant, Varying) else constant

    def curve(self, node: Node) -> Curve:
        if isinstance(node, Reference) and not node.argument and node.name in self._subject.names:
            return self._subject.shown(self._subject.moved(node.name, node.order))
        value = self._linear(node)
        return self._subject.combined(value.terms, value.rest)

    def constant(self, node: Node) -> Scalar:
        if isinstance(value := self.value(node), Curve):
            raise EquationError(f"The end of a range cannot depend on {self._subject.style.variable}.")
        return value

    def at_infinity(self, node: Node) -> Curve | None:
        """The curve whose limit this is, if it is only y(∞) or y'(∞)."""
        if isinstance(node, Reference) and getattr(node.argument, "name", "") in spellings.INFINITIES:
            return self.curve(Reference(node.name, node.order))
        return None

    def _linear(self, node: Node) -> Linear:
        try:
            value = self._evaluate.functions.linear(self._evaluate(_unplaced(self._with_values(node))))
        except (Nonlinear, VariableCoefficient):
            raise EquationError(_LINEAR) from None
        if value.memories or any(sample.point is not None for sample in value.terms):
            raise EquationError(_LINEAR)
        return value

    def _with_values(self, node: Any) -> Any:
        """The tree with a name for each value of an unknown."""
        node = tree.rebuilt(node, self._with_values)
        evaluate, names = self._evaluate, self._evaluate.names
        if isinstance(node, Reference) and node.name in {*names.unknowns} - {*self._subject.names}:
            raise EquationError(
                f"{node.name} is a vector. Name a component, such as {self._subject.names[0]}."
            )
        if not (isinstance(node, Reference) and node.name in names.unknowns and node.argument):
            return node
        if tree.holds(node.argument, names.variable):
            return node
        (sample,) = evaluate.functions.linear(evaluate(node)).terms
        name = f"~{len(evaluate.known)}"
        evaluate.definitions[name], evaluate.known[name] = node, self._sample(sample)
        return Name(name)

    def _sample(self, sample: Sample) -> Scalar:
        subject, point = self._subject, sample.point or 0
        if point is INFINITY:
            limit, proviso = endings.limit(subject.moved(sample.name, sample.order), subject)
            if limit is None or isinstance(limit, float):
                raise EquationError(f"{sample.name} has no finite limit, so it cannot stand in a formula.")
            self.provisos.append(proviso)
            return limit
        curve = subject.curve(sample.name)
        if sample.side == "-" and point == curve.start:
            return subject.before(sample.name, sample.order)
        moved = subject.moved(sample.name, sample.order)
        gaps = [exact.signs(point - onset) for onset in (moved.start, *moved.signal.onsets)]
        if exact.symbols(point) and gaps[0] == {1} and {*map(len, gaps)} == {1}:
            self.provisos.append("That holds for positive values of the symbols.")
            return calculus.value(moved.signal, point, subject.ordering)
        if gaps[0] == {-1} and -1 not in exact.signs(point) and subject.runs_backward(moved):
            self.provisos.append("That takes the equation to hold before its conditions too.")
            return sum(b.at(point - onset) for onset, group in moved.signal.pieces.items() for b in group)
        value = moved.at(point)
        if sample.side == "-" and subject.ordering.compare(curve.start, point) < 0:
            return calculus.value(curve.signal, point, subject.ordering, sample.order, before=True)
        return value

    def range(self, test: Relation | None, curve: Curve) -> Range:
        """The times that a test such as 0 <= t < 5 allows, among those at which the curve has values."""
        ends: dict[bool, tuple[Scalar, bool]] = {}  # by whether it is the upper one
        variable = Name(curve.variable)
        for left, sign, right in (
            zip(test.operands, test.operators, test.operands[1:], strict=False) if test else ()
        ):
            if sign == "=" or (left == variable) == (right == variable):
                raise EquationError(f"Write a range as in for 0 <= {curve.variable} <= 5.")
            end, upper = right if left == variable else left, (sign[0] == "<") == (left == variable)
            if not {name.name for name in tree.find(end, Name)} & spellings.INFINITIES:
                ends[upper] = self._end(self.constant(end), "=" in sign, upper)
        low, low_counts = ends.get(False, (curve.start, True))
        high, high_counts = ends.get(True, (None, True))
        compare = self._subject.ordering.compare
        with_past = bool(curve.past) and False not in ends
        if with_past and high is not None:
            low = self._subject.ordering.earliest([low, high])
        if not curve.causal and compare(curve.start, low) > 0:
            raise EquationError(
                f"This holds from {curve.variable} = {exact.to_sympy(curve.start)} on. Start the range there."
            )
        if high is not None and not with_past and compare(low, high) + (not (low_counts and high_counts)) > 0:
            raise EquationError("This range is empty. Check its ends.")
        return Range(low, high, (low_counts, high_counts), with_past)

    def _end(self, end: Scalar, counts: bool, upper: bool) -> tuple[Scalar, bool]:
        """A sequence's range has whole ends, which count."""
        if not self._subject.style.time.discrete or exact.symbols(end):
            return end, counts
        if (whole := exact.as_integer(end)) is None:
            return math.floor(exact.approximate(end)) + (not upper), True
        return whole + (0 if counts else -1 if upper else 1), True


def _unplaced(node: Node) -> Node:
    """The evaluator words an error for an equation only where the tree has a place."""
    for part in tree.walk(node):
        part.span = (0, 0)
    return node
