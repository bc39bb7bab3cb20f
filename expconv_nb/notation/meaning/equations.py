"""Statements that hold as time runs → the solver's equations, and the instant from which each holds."""

import math
from dataclasses import dataclass, field, replace

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError, Span, located
from expconv_nb.exact import Scalar
from expconv_nb.notation import tree
from expconv_nb.notation.lexing.spellings import INFINITIES
from expconv_nb.notation.meaning import aggregates
from expconv_nb.notation.meaning.conditions import Conditions
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.sides import Sides, difference
from expconv_nb.notation.meaning.values import Linear
from expconv_nb.notation.tree import Name, Node, Relation
from expconv_nb.solver.memories import multiplied_out
from expconv_nb.solver.problem import Equation, Memory, Sample


@dataclass
class Equations:
    sides: Sides
    found: list[Equation] = field(default_factory=list)
    inputs: list[str] = field(default_factory=list)  # the named ones, that which drives the equations first
    fed: list[int] = field(default_factory=list)  # the equations in which the driving input was typed

    def __post_init__(self) -> None:
        self.evaluate = self.sides.evaluate

    def add(self, statement: Relation, rows: list[list[Linear]], since: Scalar | None) -> None:
        """Adds an equation for each of `rows`, which hold the values of the statement's two sides."""
        evaluate, names, span = self.evaluate, self.evaluate.names, statement.span
        if any(sample.point is not None for row in rows for value in row for sample in value.terms):
            raise EquationError(
                "This mixes the unknown with its value at a point. Put a condition on a line of its own; "
                "for a product, write y*(…).",
                span,
            )
        named = self._named_inputs(statement)
        source = names.unspecified or next(iter(self.inputs), "")
        probes = self._probed(statement, source) if named and source and not names.unspecified else []
        may_vanish = names.discrete and (evaluate.known or self.sides.matrices)
        typed = self._lowest_shift(statement) if may_vanish else []
        if (probes or names.unspecified) and self._runs(source, statement):
            self.fed.append(len(self.found))
        for row, probe in zip(rows, probes or rows, strict=True):
            # The highest term keeps its sign, on whichever side it stands.
            sign = -1 if self._highest(row[1]) > self._highest(row[0]) else 1
            terms, forcing = difference(*row[::sign])
            driving = difference(*probe[::sign])[0] if probes else terms
            drive = {sample: -c for sample, c in driving.items() if sample.name in names.inputs}
            terms = {sample: c for sample, c in terms.items() if sample not in drive}
            memories = self._memories(row[::sign], span)
            if rows[1:] and not (terms or memories or forcing or drive):
                continue  # as in the second row of [F_{n+1}; F_n] = [1 1; 1 0] [F_n; F_{n-1}]
            if not (terms or memories):
                raise EquationError("The unknown cancels out of this equation. Check its signs.", span)
            if evaluate.at_rest:
                # Named inputs are zero before 0 already, and x[n+1] must keep its early start.
                forcing = forcing.with_steps() if named else evaluate.from_rest(forcing)
            lowest = min([*typed, *(sample.order for sample in terms)], default=0)
            self.found.append(Equation(terms, forcing, drive, lowest, since, span, memories))

    def _named_inputs(self, statement: Relation) -> list[tree.Reference]:
        """The named inputs in a statement. Those that a response can be from are added to `inputs`."""
        if not (inputs := self.evaluate.names.inputs):
            return []
        parts = list(tree.walk(statement))
        named = [part for part in parts if isinstance(part, tree.Reference) and part.name in inputs]
        summed = any(isinstance(part, tree.Aggregate | tree.Convolution) for part in parts)
        for name in (part.name for part in named if part.name in self.evaluate.known):
            if name not in self.inputs and (not summed or self._probed(statement, name)):
                self.inputs.append(name)
        return named

    def _runs(self, name: str, statement: Relation) -> bool:
        """Whether an input stands at the variable, or at an integral's letter, and not only at points."""
        letters = self.evaluate.names.variable, *(a.variable for a in tree.find(statement, tree.Aggregate))
        places = (part.argument for part in tree.find(statement, tree.Reference) if part.name == name)
        return any(place is None or tree.holds(place, *letters) for place in places)

    def _keep_input(self) -> None:
        """An input that cancels out of every equation stays in one, with the weight 0."""
        name = self.evaluate.names.unspecified or next(iter(self.inputs), "")
        acts = any(e.drive or name in (memory.name for memory in e.memories) for e in self.found)
        if not acts:
            self.found[self.fed[0]] = replace(self.found[self.fed[0]], drive={Sample(name): 0})

    def _highest(self, side: Linear) -> int:
        orders = [sample.order for sample in side.terms if sample.name != self.evaluate.names.unspecified]
        return max(orders, default=-limits.ORDER - 1)

    def _memories(self, sides: list[Linear], span: Span) -> tuple[Memory, ...]:
        left, right = sides
        if not (left.memories or right.memories):
            return ()
        with located(span):
            moved = (replace(memory, kernel=memory.kernel.scaled(-1)) for memory in right.memories)
            return tuple(aggregates.merged([*left.memories, *moved]))

    def _lowest_shift(self, node: Node) -> list[int]:
        """The lowest shift that was typed, if any, where a coefficient of 0 may hide it."""
        if isinstance(node, tree.Aggregate | tree.Convolution):
            return []
        if isinstance(node, tree.Reference) and node.name in self.evaluate.names.unknowns:
            return [sample.order for sample in self.evaluate.functions.linear(self.evaluate(node)).terms]
        return sorted(shift for part in tree.children(node) for shift in self._lowest_shift(part))[:1]

    def _probed(self, statement: Relation, name: str) -> list[list[Linear]]:
        """The rows with this input as an unknown; or none, where no response is from it, as in t x(t)."""
        try:
            rows = self.sides.probing(name).rows(statement)
        except EquationError:
            return []
        return [] if any(m.name == name for row in rows for value in row for m in value.memories) else rows

    def finished(self, since: Scalar | None, conditions: Conditions) -> tuple[Equation, ...]:
        """The equations. `since` holds for them all, as does a clause after the last one alone."""
        if self.fed:
            self._keep_input()
        own = [equation.since for equation in self.found]
        if since is None and own[-1] is None and not any(equation.memories for equation in self.found):
            return tuple(self.found)
        last = [e.since for e in self.found if e.span == self.found[-1].span]
        if since is None and own.count(None) == len(own) - len(last):
            since = last[-1]
        found = (e if since is None or e.since is not None else replace(e, since=since) for e in self.found)
        return tuple(
            self._from_the_start(self._without_input_memory(e, conditions), conditions) if e.memories else e
            for e in found
        )

    def _without_input_memory(self, equation: Equation, conditions: Conditions) -> Equation:
        """An integral or a sum of an unspecified input describes a system, which is at rest."""
        name = self.evaluate.names.unspecified
        if name is None or name not in {memory.name for memory in equation.memories}:
            return equation
        late = any(memory.lower not in (0, aggregates.FROM_THE_START) for memory in equation.memories)
        delayed = any(sample.delay for sample in equation.drive)
        if conditions.at_points or conditions.limits or late or delayed or equation.forcing:
            raise EquationError(
                f"{name} is not defined, so its integral or sum must start at 0, in a system at rest with no "
                f"other input. Define it; or name that part as one more unknown, as in q' = {name}.",
                equation.span,
            )
        self.evaluate.at_rest = True
        return multiplied_out(equation, name)

    def _from_the_start(self, equation: Equation, conditions: Conditions) -> Equation:
        """An integral with no lower limit holds nothing when the problem starts."""
        if not any(memory.lower == aggregates.FROM_THE_START for memory in equation.memories):
            return equation
        points = [sample.point or 0 for condition in conditions.at_points for sample in condition.terms]
        start = equation.forcing.ordering.earliest(points or [0])
        if not self.evaluate.at_rest:
            self.evaluate.notes.append(
                "An integral or a sum with no finite lower limit is taken from the start of the problem. "
                "If it holds something by then, as a charged capacitor does, add that to the equation."
            )
        memories = (
            replace(m, lower=start) if m.lower == aggregates.FROM_THE_START else m for m in equation.memories
        )
        return replace(equation, memories=tuple(memories))


def first_instant(clause: Relation, evaluate: Evaluator, notes: list[str]) -> Scalar | None:
    """The lower end of a range such as n >= 2, if it is finite. An upper end only adds a note."""
    variable = evaluate.names.variable
    if tree.find(clause, tree.Reference):
        raise EquationError(
            "A test on the unknown makes the problem nonlinear. Write a condition as in y(0) = 1.",
            clause.span,
        )
    if not tree.holds(clause, variable):
        notes.append("An inequality between parameters is not used; the answer lists what it assumes.")
        return None
    bound, strict, upper = _ends(clause, Name(variable))
    if not all(tree.holds(end, *INFINITIES) for end in upper):
        notes.append(f"The equation is taken to hold past the upper end of its range of {variable} too.")
    if tree.holds(bound, *INFINITIES):
        return None
    value = evaluate.constant(bound, "The end of a range")
    if not evaluate.names.discrete:
        return value
    if isinstance(value, exact.Symbolic):
        raise EquationError("A recurrence's range must start at a known whole number.", clause.span)
    return math.floor(value) + 1 if strict else math.ceil(value)


def _ends(clause: Relation, variable: Name) -> tuple[Node, bool, list[Node]]:
    """The lower end, whether it is left out, and the upper ends."""
    lower: list[tuple[Node, bool]] = []
    upper: list[Node] = []
    for chain in clause.operands if clause.operators[0] == "and" else [clause]:
        assert isinstance(chain, Relation)
        for left, operator, right in zip(chain.operands, chain.operators, chain.operands[1:], strict=False):
            low, high = (right, left) if operator[0] == ">" else (left, right)
            if operator[0] in "<>" and high == variable:
                lower.append((low, len(operator) == 1))
            else:
                upper.append(high if operator[0] in "<>" and low == variable else variable)
    if len(lower) != 1 or variable in upper:
        raise EquationError(
            f"An equation's range needs a lower end, as in {variable.name} >= 2. "
            "For an input in pieces, say what it is elsewhere too, as in … else 0.",
            clause.span,
        )
    return *lower[0], upper
