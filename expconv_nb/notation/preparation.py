"""Tokens → statements and the roles of their names. A problem given to the wrong magic is told so."""

from __future__ import annotations

from dataclasses import replace

from expconv_nb.errors import EquationError
from expconv_nb.notation import sources
from expconv_nb.notation.lexing.statements import head_of, short_function, split_statements, uses
from expconv_nb.notation.lexing.tokens import (
    INTEGRAL,
    Token,
    Tokens,
    fits,
    flat,
    groups,
    span_of,
    split,
    words,
)
from expconv_nb.notation.meaning.definitions import unchained
from expconv_nb.notation.names import transfers, vectors
from expconv_nb.notation.names.plain import plain_roles
from expconv_nb.notation.names.roles import Roles, assign_roles
from expconv_nb.notation.rewriting import (
    aggregates,
    base_cases,
    derivatives,
    exercise_labels,
    indices,
    infinity,
    keywords,
    matrices,
    prose,
    repetition,
    rules,
    subscripts,
)
from expconv_nb.notation.transcript import Source


def prepare(tokens: list[Token], discrete: bool, source: Source, notes: list[str]) -> tuple[Roles, bool]:
    """The roles, and whether the problem is at rest."""
    if not source.params and (plain := plain_roles(tokens, discrete)):
        notes += exercise_labels.notes(plain.others)
        return plain, False
    given = set(source.params)
    typed = aggregates.grouped(tokens)
    tokens = matrices.literals(infinity.as_conditions(typed))
    only_in_limit = "x" in words(typed) and not words(tokens) & {"t", "x"}  # as in |y(x)| < ∞
    _refuse_odd_heads(tokens)
    tables = sources.given_matrices(source, discrete)
    if in_matrix_form := bool(tables) or matrices.holds_matrix(tokens):
        tokens = matrices.with_rows(tokens)
    variable: str | None
    letter = None if in_matrix_form else transfers.letter_of(tokens)
    if letter:
        tokens, variable = _as_transfer(tokens, letter, discrete)
    else:
        tokens, variable = _as_recurrence(tokens) if discrete else _as_differential(tokens)
    tokens = matrices.distributed(tokens) if in_matrix_form else tokens
    tokens = rules.rewrite(prose.one_spelling(tokens, given), keywords.RULES)
    tokens = prose.joined_by_if(tokens, variable or ("n" if discrete else None))
    statements = split_statements(tokens)
    statements = statements if letter else list(prose.with_lost_commas(statements, source.text, notes))
    notes += exercise_labels.notes(statements)
    if not discrete:
        statements, named = prose.placed_conditions(statements)
        variable = variable or named or ("x" if only_in_limit else None)
    statements = repetition.joined(prose.joined_pieces(unchained(statements)), given)
    if discrete:
        statements = base_cases.separated(statements, variable or "n")
    resting = [statement for statement in statements if _says_rest(statement)]
    statements = [s for s in statements if s not in resting] if resting else statements
    if letter and variable:
        return transfers.assign_roles(statements, letter, variable, given), True
    components = None
    if in_matrix_form:
        statements, components = vectors.named(statements, tables, notes)
    found = replace(assign_roles(statements, discrete, variable, given, in_matrix_form), vectors=components)
    for statement in resting:
        if statement[0].text == "rest" and len(statement) > 1:
            raise EquationError(
                "at rest takes nothing after it. For another start, give the conditions there.",
                span_of(statement[1:]),
            )
        if statement[0].kind == "name" and statement[0].text not in (
            *found.names.unknowns,
            found.names.unspecified,
        ):
            raise EquationError(
                "To make an input zero before 0, multiply it by a step, or say at rest.", span_of(statement)
            )
    return found, bool(resting)


def _refuse_odd_heads(tokens: Tokens) -> None:
    """H(e^(jω)) = … and K(t, s) = …."""
    for part in split(tokens, "separator"):
        if not fits(part, 0, "<name> (|[ ="):
            continue
        if part[0].text in ("H", "G") and fits(part[1].items, 0, "e ^"):
            raise part[1].error("A frequency response is read only as H(z). Write z for each e^(jω).")
        if fits(part[1].items, 0, "<name> , <name> <end>") and groups(tokens, INTEGRAL):
            raise part[1].error("A kernel of two variables cannot be named. Put its formula in the integral.")


def _as_transfer(tokens: list[Token], letter: str, discrete: bool) -> tuple[list[Token], str]:
    if discrete != (letter == "z"):
        magic, kind = ("ode", "continuous") if discrete else ("diffeq", "discrete")
        raise tokens[0].error(
            f"A function of {letter} is a system in {kind} time. Use %%{magic}, or solve_{magic}."
        )
    variable = "t" if not discrete else "k" if any(use.is_at("k") for use in uses(tokens)) else "n"
    return rules.rewrite(tokens, subscripts.RULES), variable


def _says_rest(statement: Tokens) -> bool:
    """at rest; or y[n] = 0 for n < 0."""
    if statement[0].kind == "keyword":
        return statement[0].text == "rest"
    head = head_of(statement)
    if not (head and head.bracket and len(head.bracket.items) == 1):
        return False
    texts = [token.text for token in statement[head.end + 1 :] if token.kind not in ("separator", "keyword")]
    return texts == ["0", head.bracket.items[0].text, "<", "0"]


def _as_differential(original: list[Token]) -> tuple[list[Token], str | None]:
    tokens, variables = derivatives.normalize(rules.rewrite(original, subscripts.RULES))
    letters = {integral.letter for integral in groups(tokens, INTEGRAL)} - {"t", "x"} if variables else set()
    variables = [token for token in variables if token.text not in letters]
    for token in variables:
        if token.text != variables[0].text:
            raise token.error(
                f"Derivatives by both {variables[0].text} and {token.text} make a partial differential "
                "equation. Use one variable; or use sympy.pdsolve or py-pde."
            )
    derived = any(
        token.kind in ("prime", "operator") or "D" in token.text or token.text == "∗"
        for token in flat(tokens)
    )
    if not (derived or groups(tokens, INTEGRAL)):
        _refuse_recurrence(original)
    return tokens, variables[0].text if variables else None


def _refuse_recurrence(tokens: list[Token]) -> None:
    index = indices.find_index(tokens)
    if index is None:
        return
    if tokens[0].text in ("H", "G") and not indices.mentions(tokens[1:], tokens[0].text) and head_of(tokens):
        raise tokens[0].error("A transfer function is read only in s. Write it as in H(s) = 1/(s + 1).")
    normal = indices.normalize(tokens, index)
    defined = {head.name for head in map(head_of, split_statements(normal)) if head}
    for use in uses(normal):
        if (
            use.bracket
            and indices.mentions(use.bracket.items, index)
            and not use.token.function
            and not (use.bracket.spaced and len(use.bracket.items) > 3)  # a factor, as in c (2k - m)
        ):
            shifted = len(use.bracket.items) == 3 and not (short_function(use) or use.bracket.spaced)
            if index not in "tx" or (shifted and (use.name not in defined or _feeds_back(use.name, normal))):
                raise EquationError(
                    "This looks like a difference equation. Use %%diffeq, or solve_diffeq.",
                    span_of([use.token, use.bracket]),
                )


def _feeds_back(name: str, tokens: list[Token]) -> bool:
    return any(s[0].text == name and indices.mentions(s[1:], name) for s in split_statements(tokens))


def _as_recurrence(original: list[Token]) -> tuple[list[Token], str | None]:
    hinted = any(token.kind in ("prime", "method") or "d" in token.text.lower() for token in flat(original))
    for token in flat(derivatives.normalize(original)[0]) if hinted else ():
        if token.kind in ("prime", "operator"):
            raise token.error(
                "This is a derivative, so the problem is a differential equation. Use %%ode, or solve_ode."
            )
    index = indices.find_index(original)
    tokens = indices.normalize(original, index or "n")
    brackets = [use.bracket for use in uses(tokens) if use.bracket and use.bracket.text == "_"]
    loose = [bracket for bracket in brackets if bracket.is_guess]
    if loose and not any(len(bracket.items) > 1 for bracket in brackets):
        raise loose[0].error(
            f"It is ambiguous where this index ends. Write braces round a shift, as in a_{{{index}-1}}."
        )
    return tokens, index
