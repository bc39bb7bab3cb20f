"""f(t + 2) = f(t) and "with period 2", each joined to the formula that it repeats."""

from collections.abc import Container

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing.runs import fits, has_op, kinds_of, split, texts_of, words
from expconv_nb.notation.lexing.spellings import INFINITIES
from expconv_nb.notation.lexing.statements import all_uses, defined_by, has_equals, head_of, is_test, use_at
from expconv_nb.notation.lexing.tokens import REPEATED, Statement, Token, Tokens, group, peek, span_of


def joined(statements: list[Statement], given: Container[str], equations: bool = True) -> list[Statement]:
    """Join each period to its input. The `given` names have formulas from outside the text."""
    out = [part for statement in statements for part in _apart(statement)]
    out = [part for statement in out for part in _without_own_piece(statement, out)]
    for statement in list(out):
        others = [other for other in out if other is not statement]
        if found := _repetition(statement, others):
            name, period, sign = found
            if name and name in given and not any(_defines(other, name) for other in others):
                others.append(target := _stand_in(statement))
            else:
                target = _target(statement, out, name, equations)
            if target and not (name and equations and _is_sought(name, others)):
                if has_op(statement, "<", "<=") and not words(statement) & INFINITIES:
                    raise EquationError(
                        "A repetition that ends cannot be read. Drop its range, and end it with a step.",
                        span_of(statement),
                    )
                _repeat(target, period, sign, statement)
                out = others
    return out


def _target(rule: Statement, statements: list[Statement], name: str | None, equations: bool) -> Statement:
    """The nearest statement that a rule can repeat. It is empty where the rule's input has no formula."""
    at = next(index for index, other in enumerate(statements) if other is rule)
    nearest = [*reversed(statements[:at]), *statements[at + 1 :]]
    defining = next((other for other in nearest if _defines(other, name)), [])
    if name:
        return defining
    if at and not (equations or has_equals(nearest[0])) and (is_test(nearest[0]) or not defining):
        return nearest[0]  # a signal with no name
    if found := defining or next((other for other in nearest if _has_pieces(other)), []):
        return found
    raise rule[0].error("It is not clear what repeats. Define an input, as in f(t) = ….")


def _stand_in(rule: Statement) -> Statement:
    """The definition f(t) = 0, whose formula the one in `params` replaces."""
    bracket = min((token for token in rule if token.kind == "group"), key=lambda token: len(token.items))
    return [rule[0], bracket, rule[2], Token("number", "0", bracket.span)]


def _apart(statement: Statement) -> list[Statement]:
    """The word periodic is a statement of its own."""
    word = next((token for token in statement if token.kind == "keyword" and token.text == "periodic"), None)
    if word is None:
        return [statement]
    before, after = statement[: statement.index(word)], statement[statement.index(word) + 1 :]
    named = "is" in texts_of(before[-2:]) and len(before) < 4
    if len(last := split(before, "separator")[-1]) < min(4, len(before)) and "is" in texts_of(last):
        before = before[: -len(last)] if last[0].text == before[0].text else before  # …, f is periodic
    while before and (before[-1].kind == "separator" or before[-1].text == "is"):
        before.pop()
    return [part for part in ([] if named else before, [word], after) if part]


def _without_own_piece(statement: Statement, statements: list[Statement]) -> list[Statement]:
    """A last piece such as f(t - 1) for t >= 1 is a statement of its own."""
    if fits(statement, 0, "<name> ( = { <end>") and fits(statement[1].items, 0, "t|x <end>"):
        name, items = statement[0].text, statement[3].items
        at = next((i for i in range(len(items)) if fits(items, i, f"<separator> {name} (")), 0)
        rule = [*statement[:3], *items[at + 1 :]]
        last = len(list(filter(None, split(items[at:], "separator")))) < 3
        if at and last and _repetition(rule, []) and not _is_sought(name, statements):
            return [[*statement[:3], statement[3].holding(items[:at])], rule]
    return [statement]


def _repetition(statement: Statement, others: list[Statement]) -> tuple[str | None, Tokens, int] | None:
    """The input's name, if it is given; the period, if it is; and the sign."""
    first = statement[0]
    if first.kind == "keyword" and first.text == "periodic":
        return None, [], 1
    if fits(statement, 0, "period ="):
        named = [other[:1] for other in others if other[-1] is statement[-1]]  # the T of period T = 2
        used = any("period" in words(other) for other in others)
        return None if used else (None, named[0] if named else statement[2:], 1)
    if first.kind != "name" or not peek(statement, 2).is_op("="):
        return None
    at = 3 + peek(statement, 3).is_op("-")
    if peek(statement, at).text != first.text or not fits(statement, at + 2, "<end>|<separator>|<keyword>"):
        return None
    plain, moved = sorted((statement[1].items, peek(statement, at + 1).items), key=len)
    if len(plain) != 1 or len(moved) < 3 or moved[0].text != plain[0].text or not moved[1].is_op("+", "-"):
        return None
    if has_op(moved[2:], "+", "-"):
        return None
    return first.text, moved[2:], 1 if at == 3 else -1


def _defines(statement: Statement, name: str | None) -> bool:
    head = defined_by(statement)
    if not head or name not in (None, head.name):
        return False
    return kinds_of(head.bracket.items) == ["name"] if head.bracket else _has_pieces(statement)


def _is_sought(name: str, others: list[Statement]) -> bool:
    """Where there is no other sequence or function, a[n] = a[n-3] is its recurrence."""
    return all(use.name == name for use in all_uses(others) if use.bracket or use.order)


def _has_pieces(statement: Statement) -> bool:
    right = split(statement, "op", "=")[1:]
    return any(is_test(side) or any(is_test(token.items) for token in side) for side in right)


def _repeat(statement: Statement, period: Tokens, sign: int, like: Tokens) -> None:
    start = use_at(statement, 0).end if head_of(statement) else len(split(statement, "op", "=")[0])
    start = start if has_equals(statement) else -1
    body = statement[start + 1 :]
    if not body:
        return
    if body[0].text == REPEATED:
        if not period:
            return
        if body[0].items[1].items:
            raise like[0].error("This is a second period for one input. Keep one.")
        body = list(body[0].items[0].items)
    parts = [group("(", body, body), Token("group", "(", span_of(like), True, period)]
    statement[start + 1 :] = [group(REPEATED, parts, body).but(sign=sign)]
