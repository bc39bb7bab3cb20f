"""Statements that books spread over several clauses, each rewritten as the one that it means."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from expconv_nb.notation.lexing.runs import fits, flat, split, texts_of, words
from expconv_nb.notation.lexing.spellings import PARITIES
from expconv_nb.notation.lexing.statements import defined_by, head_of, is_test, short_function, use_at, uses
from expconv_nb.notation.lexing.tokens import Statement, Token, Tokens, peek, span_of
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

_NEAR = 100  # tokens: as far as a look to either side goes, which keeps a long text quick


def one_spelling(tokens: list[Token], given: Iterable[str]) -> list[Token]:
    """x1 and x_1 are printed alike, so they are one name, spelled as it first was."""
    numbered = [
        name for name in (*given, *(t.text for t in flat(tokens) if t.kind == "name")) if name[-1].isdigit()
    ]
    first = {unscored(name): name for name in reversed(numbered)}

    def respelled(tokens: Tokens, index: int) -> Rewritten:
        name = tokens[index].text
        return [tokens[index].but(text=first.get(unscored(name), name))], index + 1

    return rewrite(tokens, {"name": [respelled]}) if len(first) < len(set(numbered)) else tokens


def unscored(name: str) -> str:
    return re.sub(r"(?<=[A-Za-z])_(?=[0-9]+$)", "", name)


def unchained(statements: list[list[Token]]) -> Iterator[list[Token]]:
    """The statements, with m = k = 1 as two, and with any range that trails a parameter as one more."""
    for statement in statements:
        if fits(statement, 0, "<name> ="):
            *before, last = split(statement, "separator")
            if list(map(len, before)) == [3] and is_test(last) and not words(before[0][1:]) & words(last):
                yield from (before[0], last)
                continue
            value, at = split(statement, "op", "=")[-1], 0
            while fits(statement, at + 2, "<name> ="):
                yield [*statement[at : at + 2], *value]
                at += 2
            statement = statement[at:]
        yield statement


def joined_pieces(statements: Iterable[Statement]) -> list[Statement]:
    """f(t) = t for t < 1, and then f(t) = 1 for t >= 1, are one definition."""
    joined: list[Statement] = []
    for statement in statements:
        if joined and _carries_on(joined[-1], statement):
            body = statement[use_at(statement, 0).end + 1 :]
            joined[-1] = [*joined[-1], Token("separator", ";", statement[0].span), *body]
        else:
            joined.append(statement)
    return joined


def joined_cases(statements: list[Statement], text: str, alone: bool) -> list[Statement]:
    """1 for t < 1, 0 otherwise is one signal. With no "otherwise", two cases may be two to convolve."""
    joined: list[Statement] = []
    for case in reversed(statements):
        if joined and _is_open(case) and not head_of(rest := joined[0]):
            inline = "\n" not in text[span_of(case)[1] : span_of(rest)[0]]
            closing = "otherwise" in texts_of(rest) and (alone or inline or not is_test(rest))
            named = inline and head_of(case) and len(statements) > 2
            if closing or (_is_open(rest) and (alone or named)):
                joined[0] = [*case, Token("separator", ";", rest[0].span), *rest]
                continue
        joined.insert(0, case)
    return joined


def _is_open(case: Tokens) -> bool:
    """Whether it is a value with a range, which leaves room for another."""
    return (
        is_test(case)
        and not is_test(split(split(case, "separator")[0], "keyword")[0])
        and "otherwise" not in texts_of(case)
    )


def _carries_on(first: Tokens, second: Tokens) -> bool:
    """Whether these are two pieces of one definition. Only parity parts a recurrence's rule so."""
    if first[-1].is_op(*PARITIES) and (head := head_of(second)):
        return texts_of(flat(first[: head.end + 1])) == texts_of(flat(second[: head.end + 1]))
    return first[0].text == second[0].text and _is_piece(first) and _is_piece(second)


def _is_piece(statement: Tokens) -> bool:
    head = defined_by(statement)
    if not (head and head.bracket and words(head.bracket.items)):
        return False
    return is_test(statement) or statement[-1].text == "otherwise"


def joined_by_if(tokens: list[Token], variable: str | None) -> list[Token]:
    """The "for" of "for y(0) = 3", or the "when" of "when k = 2", starts a statement, and no test."""
    starts = {at for at, t in enumerate(tokens) if t.text == "if" and _starts_anew(tokens, at, variable)}
    return [t.but(kind="separator", text=";") if at in starts else t for at, t in enumerate(tokens)]


def _starts_anew(tokens: Tokens, index: int, variable: str | None) -> bool:
    stretch = split(split(tokens[index + 1 : index + _NEAR], "separator")[0], "keyword")[0]
    left = split(stretch, "op", "=")[0]
    if len(left) == len(stretch) or is_test(stretch):
        return not stretch
    before = next(filter(None, reversed(split(tokens[max(0, index - _NEAR) : index], "separator"))), ())
    placing = variable is None and before and is_bare_value(before) and words(left) - words(before)
    timed = (words(left) or words(stretch)) & ({variable} if variable else {"t", "x"})
    return any(use.order or use.bracket for use in uses(left)) or not (timed or placing)


def with_lost_commas(statements: list[Statement], text: str, notes: list[str]) -> Iterator[Statement]:
    """y(0)=1 y'(0)=2 is two statements; so is y' + y = f(t) = 1, which names its input on the way."""
    for statement in statements:
        signs = [index for index, token in enumerate(statement) if token.text == "=" and token.kind == "op"]
        start = 0
        for first, second in pairwise(signs):
            middle = statement[first + 1 : second]
            if any(token.kind in ("keyword", "separator") for token in middle):
                break
            cut = next((i for i in range(len(middle)) if _is_lone_use(middle[i:])), None)
            if cut and not _starts_statement(statement[start:], middle[cut:]):
                continue
            quoted = " ".join(text[slice(*span_of(statement[start : second + 1]))].split()) + " …"
            if cut == 0 and middle[-1].kind == "group" and words(middle[-1].items) and first - start > 3:
                yield statement[start:second]
                start = first + 1
            elif (
                cut and middle[cut].spaced and (middle[cut - 1].kind != "op" or middle[cut - 1].text in "%°!")
            ):
                name = text[slice(*span_of(middle[cut:]))]
                notes.append(f'"{quoted}" is read with a comma before {name}. For a product there, write *.')
                yield statement[start : first + 1 + cut]
                start = first + 1 + cut
            elif cut and not middle[cut - 1].is_op("*") and cut > middle[0].is_op("-"):
                notes.append(
                    f'"{quoted}" is read as one chain of equal things. For two statements, put in a comma.'
                )
        yield statement[start:]


def _starts_statement(statement: Tokens, lone: Tokens) -> bool:
    """Whether it starts a statement, unlike the u(t) of f(t) = 2 u(t) = …, which ends a formula."""
    use, head = use_at(lone, 0), head_of(statement)
    if use.order or (use.bracket and not words(use.bracket.items)):
        return True
    if head and head.name == use.name:  # the f(t + 2) = f(t) after a formula
        return True
    defines = head and head.bracket and words(head.bracket.items)
    return not (defines or short_function(use) or use.name in ("t", "n"))


def _is_lone_use(tokens: Tokens) -> bool:
    if tokens[0].kind != "name" or tokens[0].function:
        return False
    return use_at(tokens, 0).end == len(tokens)


def is_bare_value(statement: Tokens) -> bool:
    use = use_at(statement, 0)
    return statement[0].kind == "name" and not use.bracket and peek(statement, use.end).is_op("=")
