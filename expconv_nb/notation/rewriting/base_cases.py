"""A recurrence that is given by cases, rewritten as its rule and its conditions."""

from collections.abc import Iterator

from expconv_nb import limits
from expconv_nb.notation.lexing.runs import fits, split, texts_of, words
from expconv_nb.notation.lexing.statements import has_equals, head_of, is_test, uses
from expconv_nb.notation.lexing.tokens import END, Statement, Token, Tokens, group, peek
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

Case = tuple[Statement, Statement]  # a value and its test, which is empty for the last resort

_BREAK = Token("separator", ";")


def separated(statements: list[Statement], index: str) -> list[Statement]:
    """T(n) = {1 if n = 1; 2T(n-1) if n > 1} is T(1) = 1, and a recurrence for n > 1."""
    if not any(token.kind == "keyword" or token.text in (",", ";", "{") for s in statements for token in s):
        return statements
    shifts = {id(statement): _shifts(statement, index) for statement in statements}
    orders = {_subject(s): max(found) - min(found) for s in statements if len(found := shifts[id(s)]) > 1}
    starts: dict[str, int] = {}  # the first index after a range of base cases
    found_statements = [part for s in statements for part in _by_cases(s, index, orders, starts)]
    for statement in found_statements:
        own = _shifts(statement, index)
        if len(own) > 1 and _subject(statement) in starts and not is_test(statement):
            like, first = statement[-1], starts[_subject(statement)] - max(own)
            statement += [Token("keyword", "if", like.span), Token("name", index, like.span)]
            statement += [Token("op", ">=", like.span), _integer(first, like)]
    return found_statements


def _subject(statement: Tokens) -> str:
    return next((use.name for use in uses(statement) if use.bracket), "")


def _shifts(statement: Tokens, index: str) -> set[int]:
    """The shifts at which a statement holds its first sequence."""
    subject, found = _subject(statement), set()
    for use in uses(statement):
        if use.name == subject and use.bracket and peek(use.bracket.items, 0).text == index:
            shift = _whole(use.bracket.items[1:]) if use.bracket.items[1:] else 0
            found.add(-1 if shift is None else shift)
    return found


def _by_cases(
    statement: Statement, index: str, orders: dict[str, int], starts: dict[str, int]
) -> Iterator[Statement]:
    head = head_of(statement)
    if not (head and head.bracket and head.name in orders and words(head.bracket.items) == {index}):
        yield statement
        return
    left, body = statement[: head.end + 1], statement[head.end + 1 :]
    rules: list[Case] = []
    for value, test in _cases(body[0].items if len(body) == 1 and body[0].text == "{" else body):
        choices = split(test, "keyword", "or")
        points: list[Statement] = []
        if len(head.bracket.items) == 1 and all(texts_of(c[:2]) == [index, "="] for c in choices):
            points = [point for choice in choices for point in split(choice[2:], "separator")]
        elif len(head.bracket.items) == 1 and head.name not in words(value):
            resting = texts_of((*value, *test)) == ["0", index, "<", "0"]
            if not resting and (covered := _covered(test, index, orders[head.name])):
                starts[head.name] = max(covered.stop, starts.get(head.name, covered.stop))
                points = [[_integer(point, test[0])] for point in covered]
        for point in points:
            yield [left[0], head.bracket.holding(point), left[-1], *_at(value, index, point)]
        rules += [] if points else [(value, test)]
    pieces = [
        token for value, test in rules for token in (*value, *_tested(test, value, len(rules)), _BREAK)
    ][:-1]
    if rules:
        yield [*left, group("{", pieces, body)] if rules[1:] else [*left, *pieces]


def _tested(test: Statement, value: Statement, count: int) -> Statement:
    if test:
        return [Token("keyword", "if", test[0].span), *test]
    return [Token("keyword", "otherwise", value[-1].span)] if count > 1 else []


def _covered(test: Tokens, index: str, order: int) -> range | None:
    """The indices in 1 <= n <= 2, or in n < 3: from 0, or from as far back as the rule looks."""
    sides = split(test, "name", index)
    if len(sides) != 2 or not sides[1] or sides[1][0].text not in ("<", "<="):
        return None
    below, (sign, *above) = sides
    high, low = _whole(above), _whole(below[:-1])
    if high is None or (below and (low is None or below[-1].text not in ("<", "<="))):
        return None
    stop = high + (sign.text == "<=")
    start = min(0, stop - order) if low is None else low + (below[-1].text == "<")
    limits.check(stop - start, limits.ORDER, "base cases", test[0].span)
    return range(start, stop)


def _whole(tokens: Tokens) -> int | None:
    signed = len(tokens) == 2 and tokens[0].text in ("+", "-")
    if len(tokens) != 1 + signed or not tokens[-1].text.isdigit() or len(tokens[-1].text) > 9:
        return None
    return int("".join(token.text for token in tokens))


def _integer(value: int, like: Token) -> Token:
    number = Token("number", str(abs(value)), like.span)
    return group("(", [Token("op", "-", like.span), number], [like]) if value < 0 else number


def _at(value: Tokens, index: str, point: Tokens) -> Statement:
    def put_in(tokens: Tokens, at: int) -> Rewritten:
        return ([group("{", point, [tokens[at]])], at + 1) if tokens[at].text == index else None

    return rewrite(value, {"name": [put_in]})


def _cases(tokens: Tokens) -> list[Case]:
    cases: list[Case] = []
    stretch: Statement = []
    for position, token in enumerate((*tokens, END)):
        listed = fits(tokens, position, ", <number> <separator>|<end>") and has_equals(stretch)  # n = 0, 1, 2
        if listed or not fits(tokens, position, "<separator>|<end>|if|else|otherwise"):
            stretch.append(token)
        elif stretch:
            if cases and not cases[-1][1] and (is_test(stretch) or has_equals(stretch)):
                cases[-1] = cases[-1][0], stretch
            else:
                cases.append((stretch, []))
            stretch = []
    tested = any(test for _, test in cases) or fits(tokens, len(tokens) - 1, "otherwise")
    return cases if tested else [(list(tokens), [])]
