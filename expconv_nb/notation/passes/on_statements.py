"""The passes that make each statement say one thing, and give each name its role."""

from dataclasses import replace

from expconv_nb.errors import EquationError
from expconv_nb.notation.doubts import forms
from expconv_nb.notation.lexing.statements import head_of, split_statements
from expconv_nb.notation.lexing.tokens import Tokens, span_of
from expconv_nb.notation.names import roles, seeds, signals, transfers, vectors
from expconv_nb.notation.names.plain import plain_roles
from expconv_nb.notation.names.variable import stands_free
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.rewriting import base_cases, conditions, prose, repetition
from expconv_nb.notation.rewriting.implicit_products import Splitter, with_index_apart

_WITH_EQUALS = Way.PROBLEM | Way.VALUE  # where a formula with no = cannot stand alone


def recognise_plain(draft: Draft) -> None:
    if not draft.known and (plain := plain_roles(draft.tokens, bool(draft.discrete))):
        draft.roles = plain
        draft.notes += forms.label_notes(plain.others)


def split(draft: Draft) -> None:
    draft.statements = split_statements(draft.tokens, draft.way in _WITH_EQUALS)


def restore_commas(draft: Draft) -> None:
    if not draft.transform:
        draft.statements = list(prose.with_lost_commas(draft.statements, draft.source.text, draft.notes))


def note_labels(draft: Draft) -> None:
    draft.notes += forms.label_notes(draft.statements)


def place_conditions(draft: Draft) -> None:
    draft.statements, named = conditions.at_named_points(draft.statements, draft.variable)
    draft.variable = draft.variable or named
    if not draft.discrete:
        draft.statements, named = conditions.placed(conditions.with_primes(draft.statements, draft.known))
        draft.variable = draft.variable or named or draft.limit_letter


def join_definitions(draft: Draft) -> None:
    """Give each definition one statement, with its pieces and its period."""
    if draft.way is Way.SIGNALS and not draft.transform:
        draft.statements = prose.joined_cases(draft.statements, draft.source.text, draft.alone)
    statements = prose.joined_pieces(prose.unchained(draft.statements))
    draft.statements = repetition.joined(statements, draft.known, draft.way is Way.PROBLEM)


def separate_base_cases(draft: Draft) -> None:
    if draft.discrete:
        draft.statements = base_cases.separated(draft.statements, draft.variable or "n")


def take_rest(draft: Draft) -> None:
    draft.resting = list(filter(_says_rest, draft.statements))
    draft.statements = [statement for statement in draft.statements if statement not in draft.resting]


def _says_rest(statement: Tokens) -> bool:
    """Whether it is "at rest", or y[n] = 0 for n < 0."""
    if statement[0].kind == "keyword":
        return statement[0].text == "rest"
    head = head_of(statement)
    if not (head and head.bracket and len(head.bracket.items) == 1):
        return False
    texts = [token.text for token in statement[head.end + 1 :] if token.kind not in ("separator", "keyword")]
    return texts == ["0", head.bracket.items[0].text, "<", "0"]


def assign_roles(draft: Draft) -> None:
    statements, components = draft.statements, None
    if draft.transform:
        draft.roles = transfers.assign_roles(statements, draft.transform, draft.variable, draft.known)
        return
    if draft.in_matrix_form:
        statements, components = vectors.named(statements, draft.tables, draft.notes)
    found = roles.assign_roles(
        statements, bool(draft.discrete), draft.variable, draft.known, draft.in_matrix_form
    )
    for first, *rest in draft.resting:
        if first.text == "rest" and rest:
            raise EquationError(
                "at rest takes nothing after it. For another start, give the conditions there.", span_of(rest)
            )
        if first.kind == "name" and first.text not in (*found.names.unknowns, found.names.unspecified):
            raise EquationError(
                "To make an input zero before 0, multiply it by a step, or say at rest.",
                span_of([first, *rest]),
            )
    draft.roles = seeds.as_conditions(replace(found, vectors=components), draft.known)


def find_time(draft: Draft) -> None:
    if draft.alone and draft.discrete is not False:
        defined = draft.known.union(*signals.defined_names(draft.statements))
        if not any(stands_free(letter, draft.statements, set(), defined) for letter in "tx"):
            draft.statements = with_index_apart(draft.statements, draft.variable or "nk", defined)
    if not draft.variable:
        draft.discrete, draft.variable = signals.time_of(draft.statements, draft.known, draft.discrete)
    draft.discrete = bool(draft.discrete)


def separate_products(draft: Draft) -> None:
    functions, constants = signals.defined_names(draft.statements)
    splitter = Splitter(draft.variable, functions - draft.known | draft.signals, constants | draft.known)
    draft.statements = [splitter.apply(statement) for statement in draft.statements]
    draft.notes += splitter.notes()
