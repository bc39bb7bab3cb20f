"""Tokens → statements and the roles of their names. A problem given to the wrong magic is told so."""

from __future__ import annotations

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import Token, Tokens, flat, span_of
from expconv_nb.notation.meaning.definitions import unchained
from expconv_nb.notation.names.plain import plain_roles
from expconv_nb.notation.names.roles import Roles, assign_roles
from expconv_nb.notation.names.scope import short_function
from expconv_nb.notation.names.statements import head_of, split_statements, uses
from expconv_nb.notation.rewriting import base_cases, derivatives, exercise_labels, indices, prose, rules
from expconv_nb.notation.transcript import Source


def prepare(tokens: list[Token], discrete: bool, source: Source, notes: list[str]) -> tuple[Roles, bool]:
    """The roles, and whether the problem is at rest."""
    if not source.params and (plain := plain_roles(tokens, discrete)):
        notes += exercise_labels.notes(plain.others)
        return plain, False
    given = set(source.params)
    _refuse_transform(tokens)
    tokens, variable = _as_recurrence(tokens) if discrete else _as_differential(tokens)
    tokens = rules.rewrite(prose.one_spelling(tokens, given), rules.WORDS)
    tokens = prose.joined_by_if(tokens, variable or ("n" if discrete else None))
    statements = list(prose.with_lost_commas(split_statements(tokens), source.text, notes))
    notes += exercise_labels.notes(statements)
    if discrete:
        statements = base_cases.separated(statements, variable or "n")
    else:
        statements, named = prose.placed_conditions(statements)
        variable = variable or named
    statements = prose.joined_pieces(unchained(statements))
    resting = [statement for statement in statements if _says_rest(statement)]
    found = assign_roles(
        [s for s in statements if s not in resting] if resting else statements, discrete, variable, given
    )
    for statement in resting:
        if statement[0].text == "rest" and len(statement) > 1:
            raise EquationError(
                "at rest takes nothing after it. For another start, give the conditions there.",
                span_of(statement[1:]),
            )
        if statement[0].kind == "name" and statement[0].text not in found.names.unknowns:
            raise EquationError(
                "To make an input zero before 0, multiply it by a step, or say at rest.", span_of(statement)
            )
    return found, bool(resting)


def _refuse_transform(tokens: Tokens) -> None:
    """H(s) = …, where nothing else speaks of H."""
    head = head_of(tokens) if tokens else None
    if head and head.bracket and [token.text for token in head.bracket.items] in (["s"], ["z"]):
        others = flat(tokens[1:])
        if not any(
            token.text == head.name or token.kind == "prime" or token.text[0] == "d"
            for token in others
            if token.text
        ):
            raise EquationError(
                "A transform or a transfer function cannot be read. Write the equation in time.",
                span_of(tokens[:2]),
            )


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
    tokens, variables = derivatives.normalize(rules.rewrite(original, rules.CONTINUOUS_NAMES))
    for token in variables:
        if token.text != variables[0].text:
            raise token.error(
                f"Derivatives by both {variables[0].text} and {token.text} make a partial differential "
                "equation. Use one variable; or use sympy.pdsolve or py-pde."
            )
    if not any(token.kind in ("prime", "operator") or "D" in token.text for token in flat(tokens)):
        _refuse_recurrence(original)
    return tokens, variables[0].text if variables else None


def _refuse_recurrence(tokens: list[Token]) -> None:
    index = indices.find_index(tokens)
    if index is None:
        return
    normal = indices.normalize(tokens, index)
    defined = {head.name for head in map(head_of, split_statements(normal)) if head}
    for use in uses(normal):
        if (
            use.bracket
            and indices.mentions(use.bracket.items, index)
            and use.name.lower() not in spellings.FUNCTIONS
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
    loose = [bracket for bracket in brackets if bracket.value]
    if loose and not any(len(bracket.items) > 1 for bracket in brackets):
        raise loose[0].error(
            f"It is ambiguous where this index ends. Write braces round a shift, as in a_{{{index}-1}}."
        )
    return tokens, index
