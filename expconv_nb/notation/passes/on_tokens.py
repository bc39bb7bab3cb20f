"""The passes that give each thing one spelling in tokens."""

import re
from itertools import dropwhile

from expconv_nb.notation.lexing.runs import fits, groups, split, words
from expconv_nb.notation.lexing.statements import uses
from expconv_nb.notation.lexing.tokens import INTEGRAL, Token
from expconv_nb.notation.names import kinds, transfers
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.rewriting import (
    derivatives,
    indices,
    infinity,
    latex,
    matrices,
    operators,
    prose,
    regions,
    subscripts,
    sympy_text,
)
from expconv_nb.notation.rewriting.rules import rewrite

# A glance at the text spares a plain problem a walk through its tokens.
_LATEX_SIGN = re.compile(r"[\\|]|'\}|\^'|\}[_']")
_SYMPY_CALL = re.compile("|".join((*sympy_text.CALLS, "subs", "ics", "delta_", "δ_")))


def undo_latex(draft: Draft) -> None:
    if not draft.text.isascii() or _LATEX_SIGN.search(draft.text):
        draft.tokens = rewrite(draft.tokens, latex.RULES)


def show_objects(draft: Draft) -> None:
    if draft.source.references:
        draft.tokens = rewrite(draft.tokens, sympy_text.OBJECTS)


def undo_sympy_calls(draft: Draft) -> None:
    if _SYMPY_CALL.search(draft.text):
        draft.tokens = rewrite(draft.tokens, sympy_text.RULES)


def unpack_collections(draft: Draft) -> None:
    tokens = draft.tokens
    if tokens and (tokens[0].kind == "group" or any(t.text in ("=", ":") for t in tokens[-1].items)):
        draft.tokens = rewrite(tokens, sympy_text.COLLECTIONS)


def take_for_all(draft: Draft) -> None:
    draft.tokens, draft.everywhere = infinity.without_for_all(draft.tokens)


def write_limits(draft: Draft) -> None:
    typed, draft.tokens = draft.tokens, infinity.as_conditions(draft.tokens)
    if draft.tokens is not typed and "x" in words(typed) and not words(draft.tokens) & {"t", "x"}:
        draft.limit_letter = "x"


def group_matrices(draft: Draft) -> None:
    draft.tokens = matrices.literals(draft.tokens)
    draft.in_matrix_form |= bool(draft.tables) or matrices.holds_matrix(draft.tokens)


def refuse_odd_heads(draft: Draft) -> None:
    """Refuse H(e^(jω)) = … and K(t, s) = … for their true causes."""
    for part in split(draft.tokens, "separator"):
        if not fits(part, 0, "<name> (|[ ="):
            continue
        if part[0].text in ("H", "G") and fits(part[1].items, 0, "e ^"):
            raise part[1].error("A frequency response is read only as H(z). Write z for each e^(jω).")
        if fits(part[1].items, 0, "<name> , <name> <end>") and groups(draft.tokens, INTEGRAL):
            raise part[1].error("A kernel of two variables cannot be named. Put its formula in the integral.")


def group_rows(draft: Draft) -> None:
    if draft.in_matrix_form:
        draft.tokens = matrices.with_rows(draft.tokens)


def find_transform(draft: Draft) -> None:
    if not (draft.transform or draft.in_matrix_form):
        draft.transform = transfers.letter_of(draft.tokens)
    if draft.transform == "z":
        draft.variable = "k" if any(use.is_at("k") for use in uses(draft.tokens)) else "n"
    elif draft.transform:
        draft.variable = "t"


def refuse_other_time(draft: Draft) -> None:
    if draft.transform:
        kinds.check_transform(draft.tokens, draft.transform, bool(draft.discrete))
    elif draft.discrete:
        kinds.refuse_derivatives(draft.tokens, draft.way is Way.PROBLEM)
    elif draft.way is Way.PROBLEM:
        kinds.refuse_recurrence(draft.tokens)


def join_subscripts(draft: Draft) -> None:
    """A subscript is a sequence's index, or a part of a name."""
    if draft.transform or not draft.discrete:
        draft.tokens = subscripts.joined(draft.tokens)
    elif draft.way is Way.PROBLEM:
        draft.variable = indices.find_index(draft.tokens) or ""
        draft.tokens = indices.normalize(draft.tokens, draft.variable or "n")
        indices.refuse_loose(draft.tokens, draft.variable or "n")
    else:  # with no equation to show which names are sequences, only a definition can
        defined = None if draft.way is Way.ANSWER else indices.defined_in(draft.tokens)
        draft.tokens = indices.normalize(draft.tokens, draft.variable or "n", defined, draft.signals)


def write_derivatives(draft: Draft) -> None:
    if draft.transform or draft.discrete:
        return
    tokens, variables = derivatives.normalize(draft.tokens)
    draft.variable = kinds.one_variable(tokens, variables, draft.variable)
    impulses = words(tokens) & {"delta"} - draft.known
    draft.tokens = operators.with_primes(tokens, impulses) if impulses else tokens


def distribute_over_vectors(draft: Draft) -> None:
    if draft.in_matrix_form:
        draft.tokens = matrices.distributed(draft.tokens)


def spell_names_alike(draft: Draft) -> None:
    draft.tokens = prose.one_spelling(draft.tokens, [*sorted(draft.known), *sorted(draft.spelled)])


def take_region(draft: Draft) -> None:
    if draft.transform:
        draft.tokens, draft.region = regions.taken_out(draft.tokens, draft.transform)


def split_at_if(draft: Draft) -> None:
    draft.tokens = prose.joined_by_if(draft.tokens, draft.variable or ("n" if draft.discrete else None))


def name_value(draft: Draft) -> None:
    """Put f(t) = before a value, so that it is read as that definition would be in the problem."""
    bracket = Token("group", "(", items=[Token("name", draft.variable)])
    value = dropwhile(lambda token: token.kind == "separator", draft.tokens)
    draft.tokens = [Token("name", draft.subject), bracket, Token("op", "="), *value]
