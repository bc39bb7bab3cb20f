"""Tokens → statements, and the little that can be told of a statement before its names are known."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing.runs import kinds_of, split, texts_of, words
from expconv_nb.notation.lexing.spellings import COMPARISONS, PARITIES, SHORT_FUNCTIONS
from expconv_nb.notation.lexing.tokens import END, Token, Tokens, peek, span_of

_TESTING = COMPARISONS | PARITIES


@dataclass(slots=True)
class Use:
    """A name where it stands, with its primes and the bracket that follows."""

    name: str
    token: Token
    order: int
    bracket: Token | None
    end: int

    def is_at(self, letter: str) -> bool:
        """Whether its bracket holds only this letter."""
        return self.bracket is not None and self.bracket.holds_only(letter)

    def is_called(self) -> bool:
        """Whether a bracket follows with no space before it."""
        return self.bracket is not None and not self.bracket.spaced


WholeCondition = tuple[Use, int, int]  # its subject, its point and its value


def use_at(tokens: Tokens, index: int) -> Use:
    token, after, order, end = tokens[index], peek(tokens, index + 1), 0, index + 1
    if after.kind == "prime":
        after, order, end = peek(tokens, end + 1), len(after.text), end + 1
    if after.is_bracket():
        return Use(token.text, token, order, after, end + 1)
    return Use(token.text, token, order, None, end)


def uses(tokens: Tokens) -> list[Use]:
    found = []
    for index, token in enumerate(tokens):
        if token.kind == "name":
            found.append(use_at(tokens, index))
        elif token.kind in ("group", "value"):
            found += uses(token.items)
    return found


def all_uses(statements: Iterable[Tokens]) -> list[Use]:
    return [use for statement in statements for use in uses(statement)]


def head_of(statement: Tokens) -> Use | None:
    """The name that stands alone before the first =, with its bracket."""
    if statement[0].kind != "name":
        return None
    use = use_at(statement, 0)
    return use if not use.order and peek(statement, use.end).is_op("=") else None


def short_function(use: Use) -> str | None:
    """u(t) and u_2(t) are steps, as far as their spelling goes."""
    return SHORT_FUNCTIONS.get(use.name.partition("_")[0]) if use.bracket else None


def is_step_name(name: str) -> bool:
    """Whether it is spelled as a step or an impulse is."""
    return name.partition("_")[0] in SHORT_FUNCTIONS


def defined_by(statement: Tokens) -> Use | None:
    """The head of a statement that does not use it again, as a recurrence would."""
    head = head_of(statement)
    return head if head and head.name not in words(statement[1:]) else None


def whole_condition(statement: Tokens) -> WholeCondition | None:
    """The y'(0), the 0 and the -2 of y'(0) = -2. Most statements are of this plain kind."""
    if not (3 < len(statement) < 7 and statement[0].kind == "name" and statement[-1].text.isdigit()):
        return None
    use = use_at(statement, 0)
    if not use.bracket or len(use.bracket.items) != 1 or use.order > 9:
        return None
    point, value = use.bracket.items[0].text, statement[-1].text
    sign = {"=": 1, "=-": -1}.get("".join(texts_of(statement[use.end : -1])))
    small = point.isdigit() and len(point) < 10 and len(value) < 10
    return (use, int(point), sign * int(value)) if sign and small else None


def is_test(tokens: Tokens) -> bool:
    return any(token.kind == "op" and token.text in _TESTING for token in tokens)


def has_equals(tokens: Tokens) -> bool:
    """Whether an = comes before any if."""
    for token in tokens:
        if token.kind == "keyword" and token.text == "if":
            return False
        if token.text == "=" and token.kind == "op":
            return True
    return False


def decimal_comma(tokens: Tokens, index: int) -> EquationError | None:
    """The error for a comma that stands between two digits."""
    before, comma, after = peek(tokens, index - 1), peek(tokens, index), peek(tokens, index + 1)
    if (
        comma.text != ","
        or not before.kind == after.kind == "number"
        or comma.span != (before.span[1], after.span[0])
    ):
        return None
    return EquationError(
        f"A comma between digits is ambiguous. For a decimal comma, write {before.text}.{after.text}; "
        "leave out a thousands comma; to separate two things, put a space after it.",
        span_of([before, after]),
    )


def split_statements(tokens: Tokens, equations: bool = True) -> list[list[Token]]:
    """Split at separators. A stretch that cannot stand alone carries on the statement before it.

    Where `equations` is false, a formula with no = can stand alone.
    """
    statements: list[list[Token]] = []
    tested = False  # whether the last stretch was a test alone: a second one is a statement of its own
    for separator, chunk in _chunks(tokens):
        follows_test = tested
        tested = is_test(chunk) and not any(t.kind == "keyword" and t.text != "and" for t in chunk)
        if len(chunk) > 3 and _is_aside(chunk[-1]) and chunk[-2].kind not in ("op", "keyword"):
            chunk[-1:] = [Token("keyword", "if", chunk[-1].span, True), *chunk[-1].items]
        braced = chunk[0].items if len(chunk) == 1 and chunk[0].text == "{" else ()
        if braced and has_equals(next(filter(None, split(braced, "separator")), ())):
            statements += split_statements(chunk[0].items)
        elif equations and statements and chunk[0].is_op("-") and _is_unfinished(statements[-1]):
            statements[-1] += chunk
        elif not statements or has_equals(chunk) or chunk[0].text == "rest":
            statements.append(chunk)
        elif is_test(chunk) or "keyword" in kinds_of(chunk):
            alone = chunk[0].text == "if" or "keyword" not in kinds_of(chunk)
            apart = (separator.text == "\n" or follows_test) if alone else not equations
            if apart or statements[-1][0].text == "rest":
                statements.append(chunk)
            else:
                statements[-1] += [separator, *chunk]
        elif equations and chunk[0].is_op("-") and separator.text == "\n":
            statements[-1] += chunk
        elif equations and (is_test(statements[-1]) or _lists_indices(statements[-1], chunk)):
            statements[-1] += [separator, *chunk]
        else:
            statements.append(chunk)
    return statements


def _is_unfinished(statement: Tokens) -> bool:
    return not any(token.kind == "keyword" or token.is_op("=", *_TESTING) for token in statement)


def _lists_indices(statement: Tokens, chunk: Tokens) -> bool:
    """Whether the chunk is one more index, as the 1 of "for n = 0, 1" is."""
    return len(chunk) == 1 and chunk[0].kind == "number" and "if" in texts_of(statement)


def _is_aside(token: Token) -> bool:
    """Whether it is a range in brackets, as the (n >= 2) after an equation is."""
    plain = token.text == "(" and token.spaced and all(item.text not in ("if", ",") for item in token.items)
    return plain and (is_test(token.items) or texts_of(token.items[:2]) == ["n", "="])


def _chunks(tokens: Tokens) -> Iterator[tuple[Token, list[Token]]]:
    separator, chunk = END, list[Token]()
    for index, token in enumerate(tokens):
        splits = token.kind == "separator"
        if token.kind == "keyword" and token.text == "and":
            splits = not (is_test(chunk) and is_test(tokens[index + 1 : index + 5]))
        elif splits and (error := decimal_comma(tokens, index)):
            listed = "if" in texts_of(chunk) and peek(chunk, len(chunk) - 2).is_op("=")  # for n = 0,1
            if not listed:
                raise error
        if splits or (token.kind == "keyword" and token.text == "rest"):
            if chunk:
                yield separator, chunk
            if chunk or token.text == "\n":
                separator = token.but(kind="separator")
            chunk = [] if splits else [token]
        else:
            chunk.append(token)
    if chunk:
        yield separator, chunk
