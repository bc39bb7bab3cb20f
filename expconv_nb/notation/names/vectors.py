"""The names in a problem in matrix form: its vectors, their components, and its input."""

import re
from collections.abc import Collection, Iterable
from itertools import count, takewhile

from expconv_nb.notation.lexing.runs import groups, kinds_of, split, words
from expconv_nb.notation.lexing.statements import Use, all_uses, head_of, use_at
from expconv_nb.notation.lexing.tokens import MATRIX, Statement, Token, Tokens
from expconv_nb.notation.rewriting.implicit_products import is_builtin
from expconv_nb.notation.rewriting.matrices import components, holds_matrix, matrix_of, rows_of
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite


def named(
    statements: list[Statement], given: Iterable[str], notes: list[str]
) -> tuple[list[Statement], dict[str, tuple[str, ...]]]:
    """Write out each vector whose components are named, as in x = (u, v). Also gives those names."""
    heads = {head.name: s[head.end + 1 :] for s in statements if (head := head_of(s))}
    tables = {*given, *(name for name, body in heads.items() if holds_matrix(body))}
    statements = [_unglued(statement, tables, heads) for statement in statements]
    every = all_uses(statements)
    moving = {use.name for use in every if use.order or (use.bracket and len(use.bracket.items) == 3)}
    vectors = _numbered(every)
    for statement in list(statements):
        head = head_of(statement)
        names = _names_in(statement[-1]) if head and len(statement) == head.end + 2 else ()
        if head and names and head.name in moving - {*names} and _is_running(head):
            vectors[head.name] = names
            statements.remove(statement)
    for matrix in (matrix for statement in statements for matrix in groups(statement, MATRIX)):
        names = _names_in(matrix)
        if moving.intersection(names) and names not in vectors.values():
            stem = names[0].removesuffix("1").rstrip("_")
            vectors[stem if names == _components(stem, names) else ", ".join(names)] = names

    def written_out(tokens: Tokens, index: int) -> Rewritten:
        name, use = tokens[index], use_at(tokens, index)
        if name.text in vectors:
            rows = [[[name.but(text=part), *tokens[index + 1 : use.end]]] for part in vectors[name.text]]
            return [matrix_of(rows, tokens[index : use.end])], use.end
        numbered = re.fullmatch(r"([A-Za-z]+)([1-9][0-9]?)", name.text)
        if numbered and numbered[1] in moving - vectors.keys() and (use.bracket or name.text not in heads):
            return [name.but(text="_".join(numbered.groups()))], index + 1
        return None

    statements = [rewrite(statement, {"name": [written_out]}) for statement in statements]
    return statements + _step_input(every, {*tables, *heads, *moving}, notes), vectors


def _numbered(every: list[Use]) -> dict[str, tuple[str, ...]]:
    """The vectors that stand only at points, as the x of x(0) does beside equations in x_1 and x_2."""
    running = {use.name for use in every if not use.bracket or words(use.bracket.items) & {*"txnk"}}
    stems = {use.name for use in every} - running
    return {stem: parts for stem in sorted(stems) if (parts := _components(stem, running))[1:]}


def _components(stem: str, names: Collection[str]) -> tuple[str, ...]:
    """Those of `names` that are x_1, x_2 and so on, or x1, x2 and so on, with no gap."""
    found = (next((n for n in (f"{stem}_{i}", f"{stem}{i}") if n in names), "") for i in count(1))
    return tuple(takewhile(bool, found))


def _is_running(head: Use) -> bool:
    """Whether it stands at the variable, unlike the x(0) of a condition."""
    return not head.bracket or kinds_of(head.bracket.items) == ["name"]


def _names_in(matrix: Token) -> tuple[str, ...]:
    names = tuple(entry[0].text for entry in components(matrix))
    return names if len(set(names)) == len(names) > 1 and "t" not in names else ()


def _unglued(tokens: Tokens, tables: Collection[str], defined: Collection[str]) -> list[Token]:
    """Ax and Bu are products, where A and B are matrices."""

    def cut(tokens: Tokens, index: int) -> Rewritten:
        word = tokens[index]
        for table in tables if word.text not in defined and word.text not in tables else ():
            rest = word.text.removeprefix(table)
            if rest != word.text and re.fullmatch("[A-Za-z]", rest) and not is_builtin(word.text):
                return [word.but(text=table), word.but(text=rest, spaced=False)], index + 1
        return None

    return rewrite(tokens, {"name": [cut]})


def _step_input(every: list[Use], taken: Collection[str], notes: list[str]) -> list[Statement]:
    """An undefined u(t) is the step, as it is elsewhere, and also the input that the responses are from."""
    found = [use for use in every if use.name == "u"]
    if "u" in taken or not found or not all(use.bracket and _is_running(use) for use in found):
        return []
    name, bracket = found[0].token, found[0].bracket
    assert bracket
    notes.append('The input "u" has no formula, and is read as the unit step. To leave it open, write B u.')
    return [[name, bracket, name.but(kind="op", text="="), name.but(text="step"), bracket]]


def implied_functions(statements: list[Statement], constants: Collection[str]) -> list[Token]:
    """The names that vary, though nothing shows it: the u of B u, a vector's components, a chain's π."""
    every = [use for use in all_uses(statements) if use.name not in constants]
    moving = {use.name for use in every if use.order or use.bracket}
    return [
        use.token
        for use in every
        if (use.name == "u" and not use.bracket)
        or (use.name == "pi" and use is every[0] and use.bracket)
        or ((match := re.fullmatch(r"(\w+)_[1-9][0-9]?", use.name)) and match[1] in moving)
    ]


def height(statement: Tokens, unknowns: Collection[str]) -> int:
    """How many unknowns an equation stands for: a vector counts as one, unless it is written out."""
    for matrix in groups(split(statement, "op", "=")[0], MATRIX):
        if held := words([matrix]).intersection(unknowns):
            return min(len(held), sum(map(len, rows_of(matrix))))
    return 1
