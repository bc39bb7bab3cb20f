"""Text → a Problem for the solver, and a Transcript for the views."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError, Span
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation import preparation, sources
from expconv_nb.notation.doubts import forms, free_names, repeats
from expconv_nb.notation.grammar import python_values, tree
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.grammar.tree import Node, Relation
from expconv_nb.notation.lexing.tokens import Tokens, contents, span_of
from expconv_nb.notation.meaning.clauses import first_instant
from expconv_nb.notation.meaning.definitions import Definitions
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.meaning.values import Linear, Operation, collect
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.names.scope import words
from expconv_nb.notation.names.statements import Use, has_equals, is_test, whole_condition
from expconv_nb.notation.transcript import Source, Statement, Transcript
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.problem import Condition, Equation, Problem, Sample


def read_problem(
    source: Source, time: Time, namespace: sources.Namespace | None = None
) -> tuple[Problem, Transcript]:
    """`namespace` supplies the value of each `$name`."""
    notes: list[str] = []
    with sources.reading(source.text, notes):
        tokens = sources.problem_tokens(source, namespace, notes)
        found, at_rest = preparation.prepare(tokens, time.discrete, source, notes)
        notes += forms.notes([*found.others, *found.definitions.values()], found.names, source.text)
        definitions = Definitions.read(found.definitions, found.names, source)
        functions = Functions(Forcing(time, Ordering()))
        evaluate = Evaluator(source.text, found.names, functions, definitions.values, at_rest)
        reader = _Reader(found, evaluate)
        for statement in found.others:
            reader.read(statement)
        equations = reader.finished_equations()
        unused = [name for name in definitions.values if name not in evaluate.known]
        for name in unused:
            if name in found.definitions and name.rstrip("0123456789").rstrip("_") in found.names.unknowns:
                raise _misplaced_condition(name, found.definitions[name])
        problem = Problem(
            time=time,
            variable=found.names.variable,
            unknowns=tuple(found.names.unknowns),
            equations=equations,
            conditions=tuple(reader.conditions),
            at_rest=at_rest,
            inputs={name: functions.forcing(evaluate.defined(name)) for name in reader.inputs},
            names=frozenset(source.params).union(*map(words, [*found.others, *found.definitions.values()])),
            ordering=functions.zero.ordering,
        )
        statements = (*reader.statements, *definitions.statements(found.names))
        parameters = definitions.parameters(evaluate)
        notes += [*found.notes, *reader.notes, *definitions.notes(evaluate)]
        if evaluate.defaults:
            notes += free_names.notes(statements, found.names, source.text)
        notes += _without_dynamics(problem, evaluate.defaults)
        return problem, Transcript(source, statements, parameters, tuple(dict.fromkeys(notes)))


def _without_dynamics(problem: Problem, letters: set[str]) -> list[str]:
    """With no derivative or shift, a prime was lost, or an operator has a letter that is not known."""
    orders = {sample.order for equation in problem.equations for sample in equation.terms}
    discrete = problem.time.discrete
    if (
        len(orders) > 1
        or (not discrete and orders != {0})
        or any(e.lowest not in orders for e in problem.equations)
    ):
        return []
    what, example = ("shift", "y[n-1] or (E - 2)y") if discrete else ("derivative", "y' or (D + 2)y")
    message = f"No {what} of the unknown is found here. Write one as in {example}."
    if letters and problem.conditions:
        raise EquationError(f"{message} {min(letters)} is read as a constant.", problem.equations[0].span)
    scaled = exact.symbols(*(c for equation in problem.equations for c in equation.terms.values()))
    return [message] if scaled or not problem.inputs else []


@dataclass
class _Reader:
    """Sorts the statements that define nothing into equations, conditions and clauses."""

    roles: Roles
    evaluate: Evaluator
    equations: list[Equation] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    inputs: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    shared_clause: Relation | None = None

    def read(self, tokens: Tokens) -> None:
        names, span = self.roles.names, span_of(tokens)
        if (whole := whole_condition(tokens)) and whole[0].name in names.unknowns:
            self._add_whole_condition(*whole, span)
            return
        parser = Parser(tokens, names, span)
        if not has_equals(tokens):
            if not (is_test(tokens) or is_test(contents(tokens[0])) or parser.take("keyword", "if")):
                raise EquationError(
                    "This is not an equation: it has no =. Finish it, or put a # before it.", span
                )
            parser.take("keyword", "if")
            alone = parser.test()
            parser.finish(alone)
            if self._is_range(alone):
                self._share(alone)
            return
        sides = [parser.sum()]
        while parser.take("op", "="):
            sides.append(parser.cases())
        parser.finish(sides[0])
        clause = None
        if isinstance(last := sides[-1], tree.Pieces) and len(last.cases) == 1 and last.span[1] == span[1]:
            sides[-1], clause = last.cases[0]
        values = [self.evaluate.functions.linear(self._side(side)) for side in sides]
        statement = Relation(sides, ["="] * (len(sides) - 1), span=span)
        clause = clause if clause and self._is_range(clause) else None
        if any(sample.point is None for value in values for sample in value.terms):
            self._add_equation(statement, values, clause)
        else:
            self._add_conditions(statement, values)
            if clause:
                self._share(clause)

    def _add_whole_condition(self, use: Use, point: int, value: int, span: Span) -> None:
        bracket = use.bracket.text if use.bracket else "("
        left = tree.Reference(use.name, use.order, tree.Number(point), bracket)
        right = python_values.signed(value < 0, tree.Number(abs(value)))
        self.conditions.append(Condition({Sample(use.name, use.order, point): 1}, value, span))
        self.statements.append(Statement("condition", Relation([left, right], ["="], span=span)))

    def _is_range(self, clause: Relation) -> bool:
        """If not, it holds conditions, as in "if y(0) = 1", and they are added."""
        if not any(isinstance(node, tree.Reference) for node in tree.walk(clause)):
            return True
        for part in clause.operands if clause.operators[0] == "and" else [clause]:
            assert isinstance(part, Relation)
            values = [
                self.evaluate.functions.linear(self._side(side))
                for side in part.operands
                if "=" in part.operators
            ]
            if set(part.operators) != {"="} or any(s.point is None for value in values for s in value.terms):
                raise EquationError(
                    "A test on the unknown makes the problem nonlinear. Write a condition as in y(0) = 1.",
                    part.span,
                )
            self._add_conditions(part, values)
        return False

    def _side(self, node: Node) -> Linear | Forcing | Scalar:
        value = self.evaluate(node)
        if isinstance(value, Operation):
            raise EquationError(
                "This operator has nothing to act on. Put the unknown after it, as in (D + 1)y.", node.span
            )
        return value

    def _share(self, clause: Relation) -> None:
        """A clause that stands apart from the equations holds for them all."""
        if tree.Name(self.roles.names.variable) not in tree.walk(clause):
            self.notes.append(
                "An inequality between parameters is not used; the answer lists what it assumes."
            )
        elif self.shared_clause is not None:
            raise EquationError("This is a second range for the equations. Keep one.", clause.span)
        else:
            self.shared_clause = clause

    def _add_equation(self, statement: Relation, values: list[Linear], clause: Relation | None) -> None:
        span = statement.span
        if len(values) > 2 and not any(value.terms for value in values[1:]):
            if any(_difference(values[1], value)[1].switched_on(0) for value in values[2:]):
                self.notes.append(
                    "The right side is given in two forms that may differ, and the first is used."
                )
            values, statement = values[:2], Relation(statement.operands[:2], ["="], span=span)
        if len(values) > 2:
            raise EquationError(
                "An equation has one =. Put each equation and condition on a line of its own.", span
            )
        if any(sample.point is not None for value in values for sample in value.terms):
            raise EquationError(
                "This mixes the unknown with its value at a point. Put a condition on a line of its own; "
                "for a product, write y*(…).",
                span,
            )
        for side, value in zip(statement.operands, values, strict=True):
            if isinstance(side, tree.Sum) and len(side.terms) > len(value.terms):
                self.notes += repeats.notes(side, self.roles.names, self.evaluate.text)
        tops = [max((sample.order for sample in value.terms), default=-limits.ORDER - 1) for value in values]
        sign = -1 if tops[1] > tops[0] else 1  # the highest term keeps its sign, on whichever side it stands
        terms, forcing = _difference(*values[::sign])
        if not terms:
            raise EquationError("The unknown cancels out of this equation. Check its signs.", span)
        named = (
            [
                n.name
                for n in tree.walk(statement)
                if isinstance(n, tree.Reference) and n.name in self.roles.names.inputs
            ]
            if self.roles.names.inputs
            else []
        )
        self.inputs += [name for name in dict.fromkeys(named) if name not in self.inputs]
        if self.evaluate.at_rest:
            forcing = _from_rest(forcing, bool(named))
        drive = self._drive(statement.operands[::sign]) if named else {}
        lowest = min(sample.order for sample in terms)
        if self.roles.names.discrete and self.evaluate.known:
            unknowns = self.roles.names.unknowns
            typed = (
                self.evaluate(n)
                for n in tree.walk(statement)
                if isinstance(n, tree.Reference) and n.name in unknowns
            )
            lowest = min(
                sample.order for value in typed for sample in self.evaluate.functions.linear(value).terms
            )
        self.equations.append(Equation(terms, forcing, drive, lowest, self._since(clause), span))
        self.statements.append(Statement("equation", statement, clause))

    def _drive(self, sides: list[Node]) -> dict[Sample, Scalar]:
        """How the first named input enters, found by reading it as one more unknown."""
        evaluate = replace(self.evaluate, probed=self.inputs[0])
        try:
            terms, _ = _difference(*(evaluate.functions.linear(evaluate(side)) for side in sides))
        except EquationError:  # as in t x(t): there is no response "from x"
            return {}
        return {sample: -c for sample, c in terms.items() if sample.name == evaluate.probed}

    def _add_conditions(self, statement: Relation, values: list[Linear]) -> None:
        if not any(value.terms for value in values):
            self._check_identity(statement, values)
        anchor = next((value for value in reversed(values) if not value.terms), values[-1])
        for value in [value for value in values if value is not anchor]:
            terms, rest = _difference(value, anchor)
            constant = self.evaluate.functions.simplest(rest)
            if isinstance(constant, Forcing | Linear | Operation):
                raise EquationError(
                    f"A condition cannot depend on {self.roles.names.variable}. Give a constant.",
                    statement.span,
                )
            if terms or constant:
                self.conditions.append(Condition(terms, constant, statement.span))
        self.statements.append(Statement("condition", statement))

    def _check_identity(self, statement: Relation, values: list[Linear]) -> None:
        """x[-1] = 0 may repeat what an input's definition says, but cannot change it."""
        references = {node.name for node in tree.walk(statement) if isinstance(node, tree.Reference)}
        if references & {*self.roles.names.unknowns} or not references:
            raise EquationError("The unknown cancels out of this equation. Check its terms.", statement.span)
        if any(_difference(value, values[0])[1] for value in values):
            raise EquationError(
                "This contradicts the input's definition, which holds for all time. Multiply it by a step.",
                statement.span,
            )

    def _since(self, clause: Relation | None) -> Scalar | None:
        return None if clause is None else first_instant(clause, self.evaluate, self.notes)

    def finished_equations(self) -> tuple[Equation, ...]:
        if len(self.equations) != len(self.roles.names.unknowns):
            raise EquationError("There must be one equation for each unknown. Check that none cancels out.")
        clause = self.shared_clause
        own = [equation.since for equation in self.equations]
        since = self._since(clause) if clause else own[-1] if own.count(None) == len(own) - 1 else None
        if clause:
            last = max(i for i, statement in enumerate(self.statements) if statement.role == "equation")
            self.statements[last] = replace(
                self.statements[last], clause=self.statements[last].clause or clause
            )
        return tuple(
            e if since is None or e.since is not None else replace(e, since=since) for e in self.equations
        )


def _misplaced_condition(name: str, statement: Tokens) -> EquationError:
    unknown = name.rstrip("0123456789")
    meant = f"{unknown.rstrip('_')}({name.removeprefix(unknown)})"
    return statement[0].error(f"{name} is not used. For a condition, write {meant} = …")


def _difference(left: Linear, right: Linear) -> tuple[dict[Sample, Scalar], Forcing]:
    """left = right, with the unknowns moved to the left and all else to the right."""
    if not (right.terms or left.rest):
        return left.terms, right.rest
    terms = collect([*left.terms.items(), *((sample, -c) for sample, c in right.terms.items())])
    return terms, right.rest + left.rest.scaled(-1)


def _from_rest(forcing: Forcing, named: bool) -> Forcing:
    """Named inputs are already zero before 0, and x[n+1] must keep its early start."""
    if not named:
        return forcing.switched_on(0)
    waves = ((wave._replace(onset=0) if wave.onset is None else wave, c) for wave, c in forcing.waves.items())
    return forcing.new(waves, forcing.impulses.items())
