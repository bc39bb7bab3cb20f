"""The index of a recurrence, and which subscripts are indices rather than parts of names."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator

from expconv_nb.notation.lexing.runs import fits, flat, groups, has_op, kinds_of, split
from expconv_nb.notation.lexing.statements import uses
from expconv_nb.notation.lexing.tokens import INTEGRAL, SUM, Token, Tokens, group, peek
from expconv_nb.notation.rewriting import rules, subscripts
from expconv_nb.notation.rewriting.rules import Rewritten
from expconv_nb.notation.rewriting.subscripts import subscripted

_USUAL = "nktmij"


def _indexings(tokens: Tokens) -> Iterator[tuple[Token, Tokens, bool]]:
    """Each name with something that may be its index, and whether that is a subscript."""
    for index, token in enumerate(tokens):
        if token.kind in ("group", "value"):
            yield from _indexings(token.items[token.text in (INTEGRAL, SUM) :])  # its own letter is no index
        elif token.kind == "name" and not token.function:
            after = peek(tokens, index + 1)
            if after.is_bracket() or after.text == "{":
                yield token, after.items, False
            elif (found := subscripted(tokens, index)) and not fits(tokens, found[2], "["):
                yield token, found[0].contents(), True


def find_index(tokens: Tokens) -> str | None:
    """The letter that most often stands, shifted or not, as an index."""
    votes: Counter[str] = Counter()
    for _, items, _ in _indexings(tokens):
        names = [token for token in items if token.kind == "name"]
        if names and (len(names[0].text) == 1 or len(items) > 1) and "group" not in kinds_of(items):
            shifted = len(items) == 3 and items[0].kind == "name" and items[2].kind == "number"
            votes[names[0].text] += 4 * shifted + 1 + (names[0].text in _USUAL) * 2
    if not votes:  # a sum runs up to the index
        votes.update(t.text for total in groups(tokens, SUM) for t in total.items[2].items if t.text == "n")
    return votes.most_common(1)[0][0] if votes else None


def mentions(tokens: Tokens, variable: str) -> bool:
    return any(token.kind == "name" and token.text == variable for token in flat(tokens))


def defined_in(tokens: Tokens) -> set[str]:
    """The names that lead a definition, as the x of x_n = … does; and those of the step and the impulse."""
    lines = split(tokens, "separator")
    return {"u", "delta", *(line[0].text for line in lines if has_op(line, "="))}


def normalize(
    tokens: Tokens, variable: str, among: Container[str] | None = None, known: Iterable[str] = ()
) -> list[Token]:
    """Make a_n and a_0 a name and an index, where a is a sequence; join every other subscript to its name.

    If `among` is given, no other name is a sequence, but for those `known` to be.
    """
    sequences = {
        name.text for name, items, below in _indexings(tokens) if below and mentions(items, variable)
    }

    for total in groups(tokens, SUM):
        letter = total.letter if mentions(total.items[1:], variable) else variable
        inside = _indexings(total.items[:1])
        sequences |= {name.text for name, items, below in inside if below and mentions(items, letter)}
    sequences = {name for name in sequences if among is None or name in among}.union(known)

    def index_or_name(tokens: Tokens, index: int) -> Rewritten:
        found = subscripted(tokens, index)
        if not found or tokens[index].text not in sequences or fits(tokens, found[2], "["):
            return subscripts.join_subscript(tokens, index)
        below, primes, end = found
        tight = fits(tokens, end, "+|- <number>") and not (tokens[end].spaced or tokens[end + 1].spaced)
        loose = below.kind == "name" and tight
        return [tokens[index], *primes, group("_", below.contents(), [below]).but(is_guess=loose)], end

    return rules.rewrite(tokens, {"name": [index_or_name]})


def refuse_loose(tokens: Tokens, variable: str) -> None:
    """Refuse a_n-1, where no other index shows that shifts are braced."""
    brackets = [use.bracket for use in uses(tokens) if use.bracket and use.bracket.text == "_"]
    loose = [bracket for bracket in brackets if bracket.is_guess]
    if loose and not any(len(bracket.items) > 1 for bracket in brackets):
        raise loose[0].error(
            f"It is ambiguous where this index ends. Write braces round a shift, as in a_{{{variable}-1}}."
        )
