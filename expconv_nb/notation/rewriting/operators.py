"""Spellings of derivatives and shifts that only the whole problem can decide: y^(4), D and E."""

import re
from collections.abc import Collection, Iterator

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import all_words, has_op, texts_of, words
from expconv_nb.notation.lexing.statements import Use, all_uses, defined_by, head_of, short_function, use_at
from expconv_nb.notation.lexing.tokens import Statement, Token, Tokens, peek, span_of
from expconv_nb.notation.rewriting import implicit_products
from expconv_nb.notation.rewriting.derivatives import order_of
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

_SIGNED_E = re.compile(r"([0-9.]+)(E)([-+])([0-9]+)")
_ROMAN = {"iv": "4", "v": "5", "vi": "6"}


def _raised_order(tokens: Tokens, index: int) -> Token | None:
    """The 4 in y^(4), y^{(4)} or y^(iv), where y is at `index`."""
    above = peek(tokens, index + 2)
    if not peek(tokens, index + 1).is_op("^"):
        return None
    if above.text == "{" and len(above.items) == 1:
        above = above.items[0]
    if above.text.lower() == "iv":
        return above.but(text="4")
    if above.text != "(" or len(above.items) != 1:
        return None
    order = above.items[0].but(text=_ROMAN.get(above.items[0].text.lower(), above.items[0].text))
    return order if order.text.isdigit() else None


def _raised(tokens: Tokens) -> Iterator[tuple[str, str]]:
    for index, token in enumerate(tokens):
        if token.kind == "group":
            yield from _raised(token.items)
        elif token.text == "^" and (name := peek(tokens, index - 1)).kind == "name":
            order = _raised_order(tokens, index - 1)
            if order and _may_be_unknown(name) and name.text not in ("t", "D"):
                yield name.text, order.text


def _may_be_unknown(token: Token) -> bool:
    return token.text not in ("e", "pi") and not token.function


def read_raised_orders(statements: list[Statement], constants: set[str]) -> list[Statement]:
    """y^(4) is a derivative where y is a function; w^(2) stays a power."""
    raised = [item for statement in statements for item in _raised(statement)]
    primed = {use.name for use in all_uses(statements) if use.order} if raised else set()
    if not (found := [item for item in raised if item[0] not in constants - primed]):
        return statements
    functions = {"delta", *primed}
    functions |= {s[0].text for s in statements if use_at(s, 0).bracket or peek(s, 3).kind == "group"}
    if functions == {"delta"}:
        highest = max(found, key=lambda item: (len(item[1]), item[1]))[0]
        functions |= {highest, *(name for name, _ in found if highest.endswith(name))}
    for use in all_uses(statements):
        if use.is_at("t") and not short_function(use):
            functions |= {use.name} & {name for name, _ in found}
    endings = tuple(functions | {name[-1] for name in functions if len(name) == 2 and name.isalpha()})
    derived = {name for name, _ in found if name.endswith(endings)}
    return [with_primes(statement, derived) for statement in statements]


def with_primes(tokens: Tokens, derived: Collection[str]) -> list[Token]:
    """Write the raised order of each of these functions as primes."""

    def primes(tokens: Tokens, index: int) -> Rewritten:
        if tokens[index].text not in derived or not (order := _raised_order(tokens, index)):
            return None
        prime = Token("prime", "'" * order_of(order), span_of(tokens[index + 1 : index + 3]))
        return [tokens[index], prime], index + 3

    return rewrite(tokens, {"name": [primes]})


def read_operators(
    statements: list[Statement], constants: set[str], index_letter: str | None
) -> list[Statement]:
    """D and E are operators where no prime, or no shift, does their job, and nothing else claims them."""
    table = spellings.SHIFT_OPERATORS if index_letter else spellings.DIFFERENTIAL_OPERATORS
    present = all_words(statements)
    if index_letter:
        others = ({word[0] for word in present if len(word) < 3} - constants) & spellings.OTHER_SHIFTS.keys()
        if any(_is_cut_at_e(token) for statement in statements for token in statement):
            present.add("E")
        elif others and not any(letter in word for word in present for letter in table):
            return _read_other_shift(statements, constants, index_letter, sorted(others))
    if not any(letter in word for word in present for letter in table):
        return statements
    return _read_letters(statements, constants, index_letter, table)


def _read_other_shift(
    statements: list[Statement], constants: set[str], index: str, letters: list[str]
) -> list[Statement]:
    """Read the B of (1 - 0.5B)y as a shift, where it acts on a sequence that is not an input."""
    inputs = {
        head.name
        for head in filter(None, map(defined_by, statements))
        if head.bracket and index in words(head.bracket.items)
    }
    sequences = {use.name for use in all_uses(statements) if use.bracket}
    for letter in (letter for letter in letters if letter not in sequences):
        read = _read_letters(statements, constants, index, [letter])
        acted_on = {token.text for statement in read for token in operands(statement)} - inputs - {index}
        if any(name not in spellings.SHORT_FUNCTIONS or len(sequences) < 2 for name in acted_on):
            return read
    return statements


def _is_cut_at_e(token: Token) -> bool:
    """Whether a bracket holds a number such as the 5E+6 of (E^2-5E+6)."""
    return token.kind == "group" and any(
        t.kind == "number" and _SIGNED_E.fullmatch(t.text) for t in token.items
    )


def _uncut(tokens: Tokens, index: int) -> Rewritten:
    bracket, items = tokens[index], list[Token]()
    after = peek(tokens, index + 1)
    on_left = has_op(tokens[index:], "=")
    acts = after.kind in ("name", "group") or (after.is_op("*", "^") and (on_left or "E" in words([bracket])))
    if not (acts and _is_cut_at_e(bracket)):
        return None
    for item in bracket.items:
        if item.kind == "number" and (match := _SIGNED_E.fullmatch(item.text)):
            kinds = ("number", "name", "op", "number")
            items += [Token(kind, text, item.span) for kind, text in zip(kinds, match.groups(), strict=True)]
        elif item.text[0] == "." and items and items[-1].text.isdigit() and not item.spaced:
            items[-1] = items[-1].but(text=items[-1].text + item.text)  # 0.3E-0.1
        else:
            items.append(item)
    return [bracket.holding(items)], index + 1


def _read_letters(
    statements: list[Statement], constants: set[str], index_letter: str | None, table: Collection[str]
) -> list[Statement]:
    present = all_words(statements)
    heads = [head_of(statement) for statement in statements]
    inputs = {
        head.name
        for head in filter(None, map(defined_by, statements))
        if not head.bracket or words(head.bracket.items) & {index_letter or "t", "x"}
    }
    if any(use.name not in inputs and _does_the_job(use, index_letter) for use in all_uses(statements)):
        return statements
    if index_letter and "E" in table and "E" not in constants:
        statements = [rewrite(statement, {"group": [_uncut]}) for statement in statements]
    # The Dy of "Dy = -y", or of "Dy(0) = 1", is no name of its own.
    applied = {letter + word for letter in table for word in present - constants}
    if "D" in table and all(map(defined_by, statements)):  # nor is that of Dy = t, with nothing else sought
        idle = {statement[0].text for statement in statements} - all_words(s[1:] for s in statements)
        if not any(head and head.bracket and head.name in idle for head in heads):
            applied |= {name for name in idle if re.fullmatch("D[a-z]", name)}
    named = (constants | {head.name for head in heads if head}) - applied
    letters = "|".join(letter for letter in table if letter not in named)
    pattern = re.compile(
        rf"(?P<before>\w*?)(?P<operator>{letters})(?P<power>[2-9](?=[A-Za-z]))?(?P<after>[A-Za-z]\w*)?"
    )

    def operator(tokens: Tokens, index: int) -> Rewritten:
        word = tokens[index]
        match = pattern.fullmatch(word.text) if letters and word.text not in named else None
        if not match or not all(
            implicit_products.is_short(part) for part in match.group("before", "after") if part
        ):
            return None
        if word.text == "Delta" and peek(tokens, index + 1).kind == "group":
            return None
        run = [word.but(text=match["before"])] * bool(match["before"])
        if match["after"] and not index_letter:
            prime = Token("prime", "'" * int(match["power"] or 1), word.span)
            return [*run, word.but(text=match["after"]), prime], index + 1
        run += [word.but(kind="operator", text=match["operator"])] * int(match["power"] or 1)
        return run + [word.but(text=match["after"] or "")] * bool(match["after"]), index + 1

    return [rewrite(statement, {"name": [operator]}) for statement in statements]


def _does_the_job(use: Use, index_letter: str | None) -> bool:
    if short_function(use) or use.token.function:
        return False
    inside = texts_of(use.bracket.items) if use.bracket else []
    if index_letter:
        return inside[:1] == [index_letter] and len(inside) > 1
    return bool(use.order) and (not use.bracket or inside in (["t"], ["x"]))


def has_operator(tokens: Tokens) -> bool:
    for token in tokens:
        if token.kind == "operator" or (token.kind == "group" and has_operator(token.items)):
            return True
    return False


def operands(tokens: Tokens) -> Iterator[Token]:
    """The names that an operator, or a bracket that holds one, is applied to."""
    armed = False
    for index, token in enumerate(tokens if has_operator(tokens) else ()):
        if token.kind == "operator":
            armed = True
        elif token.kind == "group" and has_operator(token.items):
            inner = list(operands(token.items))
            yield from inner
            armed = not inner
        elif token.is_op("+", "-", "=") and not peek(tokens, index - 1).is_op("^"):
            armed = False
        elif armed and not peek(tokens, index - 1).is_op("^"):
            first = peek(token.contents(), 0)
            if first.kind == "name" and peek(tokens, index + 1).kind != "name":
                armed = False
                if _may_be_unknown(first):
                    yield first
