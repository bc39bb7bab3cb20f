"""Formulas with no unknown in them, as a convolution, `params` and a point in time have."""

from collections.abc import Mapping
from dataclasses import dataclass

from expconv_nb import exact
from expconv_nb.errors import NOWHERE, EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method.time import Time
from expconv_nb.notation import sources
from expconv_nb.notation.doubts import forms, free_names
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing.runs import all_words, words
from expconv_nb.notation.lexing.statements import all_uses, head_of
from expconv_nb.notation.lexing.tokens import Tokens, span_of
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names.scope import Names, refuse_undefined_calls
from expconv_nb.notation.passes import order
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.rewriting import matrices
from expconv_nb.notation.transcript import Source, Statement
from expconv_nb.notation.tree import Matrix, Node, holds, walk
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering


@dataclass(frozen=True)
class Formula:
    tree: Node
    signal: Forcing
    copies: int = 1  # from a convolution power, f^{*3}


def read_constant(
    text: str, time: Time, variable: str, values: Mapping[str, Scalar], namespace: sources.Namespace | None
) -> Scalar:
    """One real constant, such as pi/2 or t = 2T, which may use a problem's `values`."""
    source = sources.make_source(text, None)
    with sources.reading(text):
        names = Names(variable, time.discrete, parameters={*values})
        functions = Functions(Forcing(time, Ordering()))
        evaluate = Evaluator(text, names, functions, dict.fromkeys(values, Node()), known=dict(values))
        draft = Draft(Way.CONSTANT, source, time.discrete, variable, {*values}, namespace=namespace)
        lines = []
        for statement in order.run(draft).statements:
            head = head_of(statement)
            body = statement[head.end + 1 :] if head and head.name == variable else statement
            lines.append(read_formula(body, evaluate).signal.as_line())
    line = lines[0] if len(lines) == 1 else None
    if not line or line[0] or not exact.is_real(line[1]):
        raise EquationError('A point is one real number, such as 10 or "pi/2".')
    return line[1]


def read_formula(tokens: Tokens, evaluate: Evaluator, copies: int = 1) -> Formula:
    refuse_undefined_calls(tokens, evaluate.names)
    node = Parser.formula(tokens, evaluate.names, span_of(tokens))
    return Formula(node, evaluate.functions.forcing(evaluate(node)), copies)


def given_matrices(source: Source, discrete: bool) -> set[str]:
    """The names in `params` whose values are matrices. In discrete time, a row may be a sequence."""
    found = set()
    for key, value in source.params.items():
        if isinstance(value, str):
            draft = Draft(Way.VALUE, Source(value, {}), discrete)
            with sources.in_params(key):
                is_matrix = order.run(draft, "matrices").in_matrix_form
        else:
            is_matrix = matrices.is_matrix(value) or (isinstance(value, Matrix) and not discrete)
        if is_matrix:
            found.add(key)
    return found


def given_values(problem: Draft, names: Names) -> dict[str, Node]:
    """The tree of each value in `params`. One that varies, and is called, joins the inputs in `names`."""
    if not (params := problem.source.params):
        return {}
    drafts = {key: _value(key, text, problem, names) for key, text in params.items() if isinstance(text, str)}
    bodies = {key: draft.statements[0][3:] for key, draft in drafts.items()}
    for use in all_uses([*problem.statements, *bodies.values()]):
        if use.name in params and use.bracket and use.is_called():
            typed = words(bodies.get(use.name, ()))
            varies = names.variable in typed or holds(params[use.name], names.variable)
            if varies and words(use.bracket.items).isdisjoint(names.unknowns):
                names.parameters.discard(use.name)
                names.inputs.add(use.name)
    return {
        key: _parsed(drafts[key], names, problem.notes) if isinstance(value, str) else value
        for key, value in params.items()
    }


def _value(key: str, text: str, problem: Draft, names: Names) -> Draft:
    draft = Draft(
        Way.VALUE, Source(text, {}), names.discrete, names.variable, names.parameters | problem.known
    )
    draft.spelled, draft.subject = all_words(problem.statements), key
    draft.in_matrix_form = problem.in_matrix_form
    with sources.in_params(key):
        if len(order.run(draft).statements) > 1:
            raise EquationError("This is more than one formula. Give each name a value of its own.")
    return draft


def _parsed(draft: Draft, names: Names, notes: list[str]) -> Node:
    text, (name, _, equals, *body) = draft.source.text, draft.statements[0]
    with sources.in_params(draft.subject):
        refuse_undefined_calls(body, names)
        node = Parser.formula(body, names, NOWHERE)
        role = (
            "input"
            if draft.subject in names.inputs or words(body) & {names.variable, *"txn"}
            else "parameter"
        )
        notes += [*draft.notes, *forms.notes([[name, equals, *body]], names, text)]
        notes += free_names.notes([Statement(role, node)], names, text)
    for part in walk(node):
        part.span = NOWHERE  # its place is not in the problem's text
    return node
