"""Text → a Problem for the solver, and a Transcript for the views."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError, Span, located
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation import preparation, sources
from expconv_nb.notation.doubts import forms, free_names, repeats
from expconv_nb.notation.grammar import python_values, tree
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.grammar.tree import Node, Relation
from expconv_nb.notation.lexing.tokens import Tokens, contents, span_of
from expconv_nb.notation.meaning import aggregates
from expconv_nb.notation.meaning.clauses import first_instant
from expconv_nb.notation.meaning.definitions import Definitions
from expconv_nb.notation.meaning.evaluator import INFINITY, Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.meaning.matrices import Matrices
from expconv_nb.notation.meaning.transfers import Transfers
from expconv_nb.notation.meaning.values import Linear, Operation, Value, collect
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.names.scope import words
from expconv_nb.notation.names.statements import Use, has_equals, is_test, whole_condition
from expconv_nb.notation.rewriting import infinity
from expconv_nb.notation.transcript import Source, Statement, Transcript
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.memories import multiplied_out
from expconv_nb.solver.problem import Condition, Equation, Limit, Memory, Problem, Sample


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
        evaluate = Evaluator(
            source.text, found.names, functions, definitions.values, at_rest, probed=found.names.unspecified
        )
        reader = _Reader(found, evaluate)
        reader.read()
        equations = reader.finished_equations()
        for name, statement in found.definitions.items():
            unused = name not in evaluate.known and name not in evaluate.used
            if unused and name.rstrip("0123456789").rstrip("_") in found.names.unknowns:
                raise _misplaced_condition(name, statement)
        typed = [*found.others, *found.definitions.values(), *found.transfers.values()]
        problem = Problem(
            time=time,
            variable=found.names.variable,
            unknowns=reader.unknowns,
            equations=equations,
            conditions=tuple(reader.conditions),
            at_rest=evaluate.at_rest,
            inputs={name: functions.forcing(evaluate.defined(name)) for name in reader.inputs},
            names=frozenset(source.params).union(*map(words, typed)),
            ordering=functions.zero.ordering,
            limits=tuple(reader.limits),
            unspecified=found.names.unspecified,
        )
        statements = (*reader.statements, *definitions.statements(found.names))
        parameters = definitions.parameters(evaluate)
        notes += [*found.notes, *reader.notes, *definitions.notes(evaluate)]
        if evaluate.defaults:
            names = found.names
            if found.transfers:  # its letter is a second variable
                names = replace(
                    names,
                    variable="z" if time.discrete else "s",
                    parameters={*names.parameters, names.variable},
                )
            notes += free_names.notes(statements, names, source.text)
        notes += _without_dynamics(problem, evaluate.defaults)
        return problem, Transcript(
            source, statements, parameters, tuple(dict.fromkeys(notes)), reader.vectors
        )


def _without_dynamics(problem: Problem, letters: set[str]) -> list[str]:
    """With no derivative or shift, a prime was lost, or an operator has a letter that is not known."""
    orders = {sample.order for equation in problem.equations for sample in equation.terms}
    discrete = problem.time.discrete
    if (
        len(orders) > 1
        or problem.memories
        or problem.unspecified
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
    limits: list[Limit] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    inputs: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    shared_clause: Relation | None = None
    matrices: Matrices | None = None

    def read(self) -> None:
        roles = self.roles
        if roles.transfers:
            self._add_transfer()
        elif roles.vectors is not None:
            self.matrices = Matrices(self.evaluate)
            parsed = [self._parsed(tokens)[0] for tokens in roles.others if has_equals(tokens)]
            self.matrices.find_sizes([statement.operands for statement in parsed])
        for tokens in roles.others:
            if (
                (whole := whole_condition(tokens))
                and whole[0].name in roles.names.unknowns
                and not self.matrices
            ):
                self._add_whole_condition(*whole, span_of(tokens))
            elif has_equals(tokens):
                self._add(*self._parsed(tokens))
            else:
                self._add_test(tokens)

    @property
    def vectors(self) -> dict[str, tuple[str, ...]]:
        if not self.matrices:
            return {}
        named = (self.roles.vectors or {}).items()
        return {name: parts for name, parts in named if {*parts} <= {*self.unknowns}} | self.matrices.vectors

    @property
    def unknowns(self) -> tuple[str, ...]:
        """With each vector's components in its place."""
        vectors = self.matrices.vectors if self.matrices else {}
        return tuple(
            dict.fromkeys(part for name in self.roles.names.unknowns for part in vectors.get(name, (name,)))
        )

    def _parsed(self, tokens: Tokens) -> tuple[Relation, Relation | None]:
        """A chain of equal things, and any clause after it."""
        span = span_of(tokens)
        parser = Parser(tokens, self.roles.names, span)
        sides = [parser.sum()]
        while parser.take("op", "="):
            sides.append(parser.cases())
        parser.finish(sides[0])
        clause = None
        if isinstance(last := sides[-1], tree.Pieces) and len(last.cases) == 1 and last.span[1] == span[1]:
            sides[-1], clause = last.cases[0]
        return Relation(sides, ["="] * (len(sides) - 1), span=span), clause

    def _add_test(self, tokens: Tokens) -> None:
        parser = Parser(tokens, self.roles.names, span_of(tokens))
        if not (parser.take("keyword", "if") or is_test(tokens) or is_test(contents(tokens[0]))):
            raise EquationError(
                "This is not an equation: it has no =. Finish it, or put a # before it.", span_of(tokens)
            )
        alone = parser.test()
        parser.finish(alone)
        if self._is_range(alone):
            self._share(alone)

    def _add(self, statement: Relation, clause: Relation | None) -> None:
        if statement.operands[1:] == [tree.Name(infinity.FINITE)]:
            self._add_bound(statement)
            return
        rows = self._rows(statement, self.evaluate)
        clause = clause if clause and self._is_range(clause) else None
        values = [value for row in rows for value in row]
        if any(value.memories or any(sample.point is None for sample in value.terms) for value in values):
            self._add_equations(statement, rows, clause)
            return
        for row in rows:
            self._add_conditions(statement, row)
        self.statements.append(Statement("condition", statement))
        if clause:
            self._share(clause)

    def _rows(self, statement: Relation, evaluate: Evaluator) -> list[list[Linear]]:
        """The value of each side; in matrix form, of each entry of it."""
        rows: Iterable[Iterable[Value]] = [map(evaluate, statement.operands)]
        if self.matrices:
            with located(statement.span):
                rows = replace(self.matrices, evaluate=evaluate).entries(statement.operands)
        return [list(map(self._linear, row, statement.operands)) for row in rows]

    def _add_transfer(self) -> None:
        """It is shown as it was typed, and as the equation that it stands for."""
        names, formulas = self.roles.names, {}
        letter = "z" if names.discrete else "s"
        scope = replace(names, variable=letter, unknowns=[], inputs={*self.roles.transfers})
        for name, tokens in self.roles.transfers.items():
            parser = Parser(tokens, scope, span_of(tokens))
            formulas[name] = parser.finish(parser.sum())
            coefficients = replace(scope, discrete=False, parameters=words(tokens) - {*formulas, "e", "exp"})
            self.notes += forms.notes([tokens], coefficients, self.evaluate.text)
        (source,) = [
            name for name in names.inputs if name == names.unspecified or name in self.roles.definitions
        ]
        self._add(
            Transfers(self.evaluate, letter, formulas).equation([*formulas][-1], names.unknowns[0], source),
            None,
        )
        for name, formula in formulas.items():
            typed = Relation([tree.Reference(name, 0, tree.Name(letter)), formula], ["="])
            self.statements.append(Statement("input", typed))

    def _add_bound(self, statement: Relation) -> None:
        """y is bounded."""
        subject = statement.operands[0]
        for (value,) in self._rows(replace(statement, operands=[subject]), self.evaluate):
            self._add_limit(value.terms, None, statement.span)
        bound = Relation([tree.Call("abs", [subject]), tree.Name("infinity")], ["<"], span=statement.span)
        self.statements.append(Statement("condition", bound))

    def _add_limit(self, terms: dict[Sample, Scalar], value: Scalar | None, span: Span) -> None:
        if [sample.point for sample in terms] != [INFINITY]:
            raise EquationError("A condition at infinity is about one unknown alone, as in y(∞) = 0.", span)
        ((sample, weight),) = terms.items()
        self.limits.append(Limit(sample.name, sample.order, value and exact.divide(value, weight), span))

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
            values = self._rows(part, self.evaluate)[0] if "=" in part.operators else []
            if set(part.operators) != {"="} or any(s.point is None for value in values for s in value.terms):
                raise EquationError(
                    "A test on the unknown makes the problem nonlinear. Write a condition as in y(0) = 1.",
                    part.span,
                )
            self._add(part, None)
        return False

    def _linear(self, value: Value, node: Node) -> Linear:
        if isinstance(value, Operation):
            raise EquationError(
                "This operator has nothing to act on. Put the unknown after it, as in (D + 1)y.", node.span
            )
        return self.evaluate.functions.linear(value)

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

    def _add_equations(self, statement: Relation, rows: list[list[Linear]], clause: Relation | None) -> None:
        names, span = self.roles.names, statement.span
        if len(statement.operands) > 2:
            if any(value.terms or value.memories for row in rows for value in row[1:]):
                raise EquationError(
                    "An equation has one =. Put each equation and condition on a line of its own.", span
                )
            if any(_difference(row[1], value)[1].switched_on(0) for row in rows for value in row[2:]):
                self.notes.append(
                    "The right side is given in two forms that may differ, and the first is used."
                )
            rows, statement = [row[:2] for row in rows], Relation(statement.operands[:2], ["="], span=span)
        if any(sample.point is not None for row in rows for value in row for sample in value.terms):
            raise EquationError(
                "This mixes the unknown with its value at a point. Put a condition on a line of its own; "
                "for a product, write y*(…).",
                span,
            )
        for side, value in zip(statement.operands, rows[0], strict=True):
            if isinstance(side, tree.Sum) and len(side.terms) > len(value.terms):
                self.notes += repeats.notes(side, names, self.evaluate.text)
        references = (
            [n for n in tree.walk(statement) if isinstance(n, tree.Reference)] if names.inputs else []
        )
        named = [node.name for node in references if node.name in names.inputs]
        self.inputs += [
            name for name in dict.fromkeys(named) if name not in self.inputs and name in self.evaluate.known
        ]
        probes = self._probed(statement) if self.inputs and named and not names.unspecified else []
        typed, since = self._lowest_shift(statement), self._since(clause)
        for index, row in enumerate(rows):
            tops = [
                max((s.order for s in v.terms if s.name != names.unspecified), default=-limits.ORDER - 1)
                for v in row
            ]
            sign = (
                -1 if tops[1] > tops[0] else 1
            )  # the highest term keeps its sign, on whichever side it stands
            terms, forcing = _difference(*row[::sign])
            driving = _difference(*probes[index][::sign])[0] if probes else terms
            drive = {sample: -c for sample, c in driving.items() if sample.name in names.inputs}
            terms = {sample: c for sample, c in terms.items() if sample not in drive}
            memories = self._memories(row[::sign], span)
            if not (terms or memories):
                raise EquationError("The unknown cancels out of this equation. Check its signs.", span)
            if (
                self.evaluate.at_rest
            ):  # named inputs are zero before 0 already, and x[n+1] keeps its early start
                forcing = forcing.with_steps() if named else forcing.switched_on(0)
            lowest = min([*typed, *(sample.order for sample in terms)], default=0)
            self.equations.append(Equation(terms, forcing, drive, lowest, since, span, memories))
        self.statements.append(Statement("equation", statement, clause))

    def _memories(self, sides: list[Linear], span: Span) -> tuple[Memory, ...]:
        left, right = sides
        if not (left.memories or right.memories):
            return ()
        with located(span):
            moved = (replace(memory, kernel=memory.kernel.scaled(-1)) for memory in right.memories)
            return tuple(aggregates.merged([*left.memories, *moved]))

    def _lowest_shift(self, node: Node) -> list[int]:
        """The lowest that was typed, if any, where a coefficient of 0 may hide it."""
        if not (self.roles.names.discrete and (self.evaluate.known or self.matrices)) or isinstance(
            node, tree.Aggregate | tree.Convolution
        ):
            return []
        if isinstance(node, tree.Reference) and node.name in self.roles.names.unknowns:
            return [sample.order for sample in self.evaluate.functions.linear(self.evaluate(node)).terms]
        return sorted(shift for part in tree.children(node) for shift in self._lowest_shift(part))[:1]

    def _probed(self, statement: Relation) -> list[list[Linear]]:
        """The first named input is read as one more unknown, which shows how it enters."""
        try:
            rows = self._rows(statement, replace(self.evaluate, probed=self.inputs[0]))
        except EquationError:  # as in t x(t): there is no response "from x"
            return []
        remembered = {memory.name for row in rows for value in row for memory in value.memories}
        return [] if self.inputs[0] in remembered else rows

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
            if any(sample.point is INFINITY for sample in terms):
                self._add_limit(terms, constant, statement.span)
            elif terms or constant:
                self.conditions.append(Condition(terms, constant, statement.span))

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

    def _without_input_memory(self, equation: Equation) -> Equation:
        """An integral or a sum of an unspecified input describes a system, which is at rest."""
        name = self.roles.names.unspecified
        if name is None or name not in {memory.name for memory in equation.memories}:
            return equation
        late = any(memory.lower not in (0, aggregates.FROM_THE_START) for memory in equation.memories)
        if self.conditions or self.limits or late or equation.forcing or any(s.delay for s in equation.drive):
            raise EquationError(
                f"{name} is not defined, so its integral or sum must start at 0, in a system at rest with no "
                f"other input. Define it; or name that part as one more unknown, as in q' = {name}.",
                equation.span,
            )
        self.evaluate.at_rest = True
        return multiplied_out(equation, name)

    def _from_the_start(self, equation: Equation) -> Equation:
        """An integral with no lower limit holds nothing when the problem starts."""
        if not any(memory.lower == aggregates.FROM_THE_START for memory in equation.memories):
            return equation
        points = [
            sample.point
            for condition in self.conditions
            for sample in condition.terms
            if sample.point is not None
        ]
        start = equation.forcing.ordering.earliest(points or [0])
        if not self.evaluate.at_rest:
            self.notes.append(
                "An integral or a sum with no finite lower limit is taken from the start of the problem. "
                "If it holds something by then, as a charged capacitor does, add that to the equation."
            )
        memories = (
            replace(m, lower=start) if m.lower == aggregates.FROM_THE_START else m for m in equation.memories
        )
        return replace(equation, memories=tuple(memories))

    def finished_equations(self) -> tuple[Equation, ...]:
        if len(self.equations) != len(self.unknowns):
            raise EquationError(
                f"There must be one equation for each unknown: here {len(self.equations)} for "
                f"{', '.join(self.unknowns)}. "
                "Check that none cancels out, and that each vector has its size and its entries."
            )
        limits.check(len(self.unknowns), limits.UNKNOWNS, "unknowns")
        tables = [*(e.terms for e in self.equations), *(c.terms for c in self.conditions)]
        if self.matrices and any(
            sample.name in self.matrices.vectors for terms in tables for sample in terms
        ):
            raise EquationError("A vector stands where one number belongs. Name a component, as in x_1.")
        if any(equation.memories for equation in self.equations):
            self.equations = [self._from_the_start(self._without_input_memory(e)) for e in self.equations]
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
