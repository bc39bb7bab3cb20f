"""Text → a Problem for the solver, and a Transcript for the views."""

from dataclasses import replace

from expconv_nb import limits
from expconv_nb.errors import EquationError, Span
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation import formulas, sources, tree
from expconv_nb.notation.doubts import forms, free_names, results
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing.runs import words
from expconv_nb.notation.lexing.statements import Use, WholeCondition, has_equals, is_test, whole_condition
from expconv_nb.notation.lexing.tokens import Tokens, span_of
from expconv_nb.notation.meaning import ratios
from expconv_nb.notation.meaning.conditions import Conditions
from expconv_nb.notation.meaning.definitions import Definitions
from expconv_nb.notation.meaning.equations import Equations, first_instant
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.meaning.grids import Matrices
from expconv_nb.notation.meaning.sides import Sides, difference
from expconv_nb.notation.meaning.values import Linear
from expconv_nb.notation.names import seeds, strangers
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.passes import order
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.rewriting import infinity
from expconv_nb.notation.transcript import Source, Statement, Transcript
from expconv_nb.notation.tree import Relation
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.problem import Condition, Equation, Problem, Sample


def read_problem(
    source: Source, time: Time, namespace: sources.Namespace | None = None
) -> tuple[Problem, Transcript]:
    """The problem in a text, and its transcript. `namespace` supplies the value of each `$name`."""
    try:
        return _read(source, time, namespace)
    except EquationError:
        strangers.refuse_code(source.text)
        raise


def _read(source: Source, time: Time, namespace: sources.Namespace | None) -> tuple[Problem, Transcript]:
    notes: list[str] = []
    with sources.reading(source.text, notes):
        known = {*source.params}
        draft = Draft(Way.PROBLEM, source, time.discrete, known=known, namespace=namespace, notes=notes)
        draft.tables = formulas.given_matrices(source, time.discrete)
        found = order.run(draft).roles
        assert found
        given = formulas.given_values(draft, found.names)
        wholes = [whole_condition(tokens) for tokens in found.others]
        searched = [tokens for tokens, whole in zip(found.others, wholes, strict=True) if not whole]
        notes += forms.notes([*searched, *found.definitions.values()], found.names, source.text)
        definitions = Definitions.read(found.definitions, found.names, given)
        functions, at_rest = Functions(Forcing(time, Ordering())), bool(draft.resting or draft.transform)
        evaluate = Evaluator(
            source.text, found.names, functions, definitions.values, at_rest, probed=found.names.unspecified
        )
        reader = _Reader(found, evaluate)
        problem = reader.problem(source, wholes)
        evaluate.used |= source.mentioned
        statements = (*reader.statements, *definitions.statements(found.names))
        parameters = definitions.parameters(evaluate)
        notes += [*found.notes, *reader.notes, *definitions.notes(evaluate)]
        if evaluate.defaults:
            names = ratios.in_its_letter(found.names) if found.transfers else found.names
            notes += free_names.notes(statements, names, source.text)
        notes += results.of_problem(problem, statements, evaluate.defaults, source.text)
        named = bool(draft.variable) and not (draft.transform or time.discrete)
        distinct = tuple(dict.fromkeys(notes))
        return problem, Transcript(
            source, statements, parameters, distinct, reader.vectors, named, draft.matrix
        )


class _Reader:
    """Sorts the statements that define nothing into equations, conditions and clauses."""

    def __init__(self, roles: Roles, evaluate: Evaluator) -> None:
        self.roles, self.evaluate = roles, evaluate
        self.matrices = None if roles.vectors is None else Matrices(evaluate)
        self.sides = Sides(evaluate, self.matrices)
        self.equations, self.conditions = Equations(self.sides), Conditions(evaluate)
        self.statements: list[Statement] = []
        self.notes: list[str] = []
        self.shared_clause: Relation | None = None

    def problem(self, source: Source, wholes: list[WholeCondition | None]) -> Problem:
        roles, evaluate, functions = self.roles, self.evaluate, self.evaluate.functions
        self._read(wholes)
        equations = self._finished_equations()
        for name, (head, *_) in roles.definitions.items():
            if evaluate.is_idle(name) and (meant := seeds.subject(name, roles.names.unknowns)):
                raise head.error(f"{name} is not used. For a condition, write {meant[0]}({meant[1]}) = …")
        typed = [*roles.others, *roles.definitions.values(), *roles.transfers.values()]
        at_points, at_infinity = self.conditions.at_points, self.conditions.limits
        return Problem(
            time=functions.zero.time,
            variable=roles.names.variable,
            unknowns=self.unknowns,
            equations=equations,
            conditions=tuple(c for i, c in enumerate(at_points) if i not in source.spent),
            at_rest=evaluate.at_rest,
            inputs={name: functions.forcing(evaluate.defined(name)) for name in self.equations.inputs},
            names=frozenset(source.params).union(*map(words, typed)),
            ordering=functions.zero.ordering,
            limits=tuple(c for i, c in enumerate(at_infinity, len(at_points)) if i not in source.spent),
            unspecified=roles.names.unspecified,
            spent=tuple(c for i, c in enumerate(at_points) if i in source.spent),
        )

    def _read(self, wholes: list[WholeCondition | None]) -> None:
        roles = self.roles
        if roles.transfers:  # shown as the equation that it stands for, and as it was typed
            equation, typed = ratios.read(roles.transfers, self.evaluate, roles.driver)
            self._add(equation, None)
            self.statements += [Statement("input", relation) for relation in typed]
        if self.matrices:
            parsed = [self._parsed(tokens)[0] for tokens in roles.others if has_equals(tokens)]
            self.matrices.find_sizes([statement.operands for statement in parsed])
        for tokens, whole in zip(roles.others, wholes, strict=True):
            if whole and not self.matrices and whole[0].name in roles.names.unknowns:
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
        """The unknowns, with each vector's components in its place."""
        if not self.matrices:
            return tuple(self.roles.names.unknowns)
        vectors = self.matrices.vectors
        parts = (part for name in self.roles.names.unknowns for part in vectors.get(name, (name,)))
        return tuple(dict.fromkeys(parts))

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
        if not (parser.take("keyword", "if") or is_test(tokens) or is_test(tokens[0].contents())):
            raise EquationError(
                "This is not an equation: it has no =. Finish it, or put a # before it.", span_of(tokens)
            )
        self._share(parser.finish(parser.test()))

    def _add(self, statement: Relation, clause: Relation | None) -> None:
        if statement.operands[1:] == [tree.Name(infinity.FINITE)]:
            self._add_bound(statement)
            return
        rows = self.sides.rows(statement)
        values = [value for row in rows for value in row]
        if any(value.memories or any(sample.point is None for sample in value.terms) for value in values):
            self._add_equations(statement, rows, clause)
            return
        for row in rows:
            self.conditions.add(statement, row)
        self.statements.append(Statement("condition", statement))
        if clause:
            self._share(clause)

    def _add_bound(self, statement: Relation) -> None:
        """Adds the condition that "y is bounded" sets."""
        subject = statement.operands[0]
        for (value,) in self.sides.rows(replace(statement, operands=[subject])):
            self.conditions.add_limit(value.terms, None, statement.span)
        bound = Relation([tree.Call("abs", [subject]), tree.Name("infinity")], ["<"], span=statement.span)
        self.statements.append(Statement("condition", bound))

    def _add_whole_condition(self, use: Use, point: int, value: int, span: Span) -> None:
        bracket = use.bracket.text if use.bracket else "("
        left = tree.Reference(use.name, use.order, tree.Number(point), bracket)
        right = python_values.signed(value < 0, tree.Number(abs(value)))
        self.conditions.at_points.append(Condition({Sample(use.name, use.order, point): 1}, value, span))
        self.statements.append(Statement("condition", Relation([left, right], ["="], span=span)))

    def _share(self, clause: Relation) -> None:
        """A clause that stands apart from the equations holds for them all."""
        if tree.find(clause, tree.Reference) or not tree.holds(clause, self.roles.names.variable):
            self._since(clause)  # which refuses it, or notes that it is not used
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
            if any(difference(row[1], value)[1].switched_on(0) for row in rows for value in row[2:]):
                self.notes.append(
                    "The right side is given in two forms that may differ, and the first is used."
                )
            rows, statement = [row[:2] for row in rows], Relation(statement.operands[:2], ["="], span=span)
        for side, value in zip(statement.operands, rows[0], strict=True):
            if isinstance(side, tree.Sum) and len(side.terms) > len(value.terms):
                self.notes += results.repeated_terms(side, names, self.evaluate.text)
        self.equations.add(statement, rows, self._since(clause))
        self.statements.append(Statement("equation", statement, clause))

    def _since(self, clause: Relation | None) -> Scalar | None:
        return None if clause is None else first_instant(clause, self.evaluate, self.notes)

    def _finished_equations(self) -> tuple[Equation, ...]:
        found, unknowns, clause = self.equations.found, self.unknowns, self.shared_clause
        if len(found) != len(unknowns):
            raise EquationError(
                f"There must be one equation for each unknown: here {len(found)} for {', '.join(unknowns)}. "
                "Check that none cancels out, and that each vector has its size and its entries."
            )
        if self.matrices:
            limits.check(len(unknowns), limits.UNKNOWNS, "unknowns")
            tables = [*(e.terms for e in found), *(c.terms for c in self.conditions.at_points)]
            if any(sample.name not in unknowns for terms in tables for sample in terms):
                raise EquationError("A vector stands where one number belongs. Name a component, as in x_1.")
        if clause:
            last = max(i for i, statement in enumerate(self.statements) if statement.role == "equation")
            shown = self.statements[last]
            self.statements[last] = replace(shown, clause=shown.clause or clause)
        return self.equations.finished(self._since(clause), self.conditions)
