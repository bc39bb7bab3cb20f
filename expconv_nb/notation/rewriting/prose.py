"""Statements that books spread over several clauses, each rewritten as the one that it means."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from expconv_nb.notation.lexing.tokens import END, Token, Tokens, flat, group, is_op, peek, split
from expconv_nb.notation.names.scope import words
from expconv_nb.notation.names.statements import has_equals, head_of, is_test, use_at, uses
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

Statement = list[Token]


def one_spelling(tokens: list[Token], given: Iterable[str]) -> list[Token]:
    """x1 and x_1 are printed alike, so they are one name, spelled as it first was."""
    numbered = [
        name for name in (*given, *(t.text for t in flat(tokens) if t.kind == "name")) if name[-1].isdigit()
    ]
    first = {unscored(name): name for name in reversed(numbered)}

    def respelled(tokens: Tokens, index: int) -> Rewritten:
        name = tokens[index].text
        return [tokens[index]._replace(text=first.get(unscored(name), name))], index + 1

    return rewrite(tokens, {"name": [respelled]}) if len(first) < len(set(numbered)) else tokens


def unscored(name: str) -> str:
    return re.sub(r"(?<=[A-Za-z])_(?=[0-9]+$)", "", name)


def joined_pieces(statements: Iterable[Statement]) -> list[Statement]:
    """f(t) = t for t < 1, and then f(t) = 1 for t >= 1, are one definition."""
    joined: list[Statement] = []
    for statement in statements:
        if (
            joined
            and joined[-1][0].text == statement[0].text
            and _is_piece(joined[-1])
            and _is_piece(statement)
        ):
            body = statement[use_at(statement, 0).end + 1 :]
            joined[-1] = [*joined[-1], Token("separator", ";", statement[0].span), *body]
        else:
            joined.append(statement)
    return joined


def _is_piece(statement: Tokens) -> bool:
    head = head_of(statement)
    if not (head and head.bracket and words(head.bracket.items)) or head.name in words(statement[1:]):
        return False
    return is_test(statement) or statement[-1].text == "otherwise"


def recurrence_by_cases(statements: list[Statement], index: str) -> Iterator[Statement]:
    """T(n) = {1 if n = 1; 2T(n-1) if n > 1} is T(1) = 1, and a recurrence for n > 1."""
    recursive = {s[0].text for s in statements if head_of(s) and s[0].text in words(s[1:])}
    for statement in statements:
        head = head_of(statement)
        if not (head and head.bracket and head.name in recursive and words(head.bracket.items) == {index}):
            yield statement
            continue
        left, body = statement[: head.end + 1], statement[head.end + 1 :]
        bases, rules = [], []
        for value, test in _cases(body[0].items if len(body) == 1 and body[0].text == "{" else body):
            choices = split(test, "keyword", "or")
            if len(head.bracket.items) == 1 and all([t.text for t in c[:2]] == [index, "="] for c in choices):
                bases += [[left[0], head.bracket.holding(c[2:]), left[-1], *value] for c in choices]
            else:
                rules.append(
                    [*left, *value, *([Token("keyword", "if", test[0].span), *test] if test else [])]
                )
        if rules[1:]:
            raise head.token.error(
                f"A recurrence has one rule. Give each base case as in {head.name}(0) = 1; "
                f"put an input's pieces in brackets, as in (1 if {index} < 5 else 0)."
            )
        yield from bases + rules


def _cases(tokens: Tokens) -> list[tuple[Statement, Statement]]:
    """Each value with its test, which is empty for the last resort."""
    cases: list[tuple[Statement, Statement]] = []
    stretch: Statement = []
    for token in (*tokens, END):
        if token.kind not in ("separator", "end") and token.text not in ("if", "else", "otherwise"):
            stretch.append(token)
        elif stretch:
            if cases and not cases[-1][1] and (is_test(stretch) or has_equals(stretch)):
                cases[-1] = cases[-1][0], stretch
            else:
                cases.append((stretch, []))
            stretch = []
    return cases if any(test for _, test in cases) else [(list(tokens), [])]


def placed_conditions(statements: list[Statement]) -> tuple[list[Statement], str | None]:
    """y = 1 and y' = 0 when x = 2 are y(2) = 1 and y'(2) = 0. Also gives that variable."""
    placed, variable = list(statements), None
    for index, statement in enumerate(statements):
        cut = next((i for i, token in enumerate(statement) if token.text in ("if", "at")), None)
        if cut and _is_bare_value(statement[:cut]) and is_op(peek(statement, cut + 2), "="):
            orders = {
                use.name: use.order for use in sorted(uses(list(chain(*statements))), key=lambda u: u.order)
            }
            if orders[statement[0].text] and statement[cut + 1].kind == "name":
                variable = statement[cut + 1].text
                point = group("(", statement[cut + 3 :], statement[cut:])._replace(spaced=False)
                placed[index] = _at([token for token in statement[:cut] if token.kind != "separator"], point)
                while index and _shares_a_point(placed[index - 1], orders):
                    index -= 1
                    placed[index] = _at(placed[index], point)
    return placed, variable


def _shares_a_point(statement: Tokens, orders: dict[str, int]) -> bool:
    """An unknown's highest derivative is in its equation, so a constant for a lower one is a condition."""
    constant = not any(orders.get(name) for name in words(statement[1:]))
    return _is_bare_value(statement) and constant and use_at(statement, 0).order < orders[statement[0].text]


def _at(statement: Statement, point: Token) -> Statement:
    end = use_at(statement, 0).end
    return [*statement[:end], point, *statement[end:]]


def _is_bare_value(statement: Tokens) -> bool:
    use = use_at(statement, 0)
    return statement[0].kind == "name" and not use.bracket and is_op(peek(statement, use.end), "=")
