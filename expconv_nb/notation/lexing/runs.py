"""What a run of tokens holds, and where it splits."""

from collections.abc import Iterable
from functools import cache

from expconv_nb.notation.lexing.tokens import END, Token, Tokens
from expconv_nb.notation.tree import Name, Reference, walk


def fits(tokens: Tokens, index: int, pattern: str) -> bool:
    """Whether the tokens from `index` on are those of a pattern, such as "<name> = <number>|(".

    Each part is a text, or a kind in angle brackets, or a choice of these.
    """
    for at, (texts, kinds) in enumerate(_choices(pattern), index):
        token = tokens[at] if 0 <= at < len(tokens) else END
        if token.text not in texts and token.kind not in kinds:
            return False
    return True


@cache
def _choices(pattern: str) -> list[tuple[set[str], set[str]]]:
    parts = [set(part.split("|")) for part in pattern.split()]
    return [(part, {choice[1:-1] for choice in part if choice[0] + choice[-1] == "<>"}) for part in parts]


def texts_of(tokens: Tokens) -> list[str]:
    return [token.text for token in tokens]


def kinds_of(tokens: Tokens) -> list[str]:
    return [token.kind for token in tokens]


def has_op(tokens: Tokens, *texts: str) -> bool:
    """Whether one of these operators stands outside any bracket."""
    return any(token.text in texts and token.kind == "op" for token in tokens)


def flat(tokens: Tokens) -> list[Token]:
    """Every token that is not a group, at any depth."""
    found = []
    for token in tokens:
        if token.kind == "group":
            found += flat(token.items)
        elif token.kind == "value":
            found += [token, *flat(token.items)]
        else:
            found.append(token)
    return found


def words(tokens: Tokens) -> set[str]:
    """The names in these tokens, at any depth."""
    found = set()
    for token in tokens:
        if token.kind == "name":
            found.add(token.text)
        elif token.kind == "group":
            found |= words(token.items)
        elif token.kind == "value":
            found.update(node.name for node in walk(token.tree) if isinstance(node, Name | Reference))
    return found


def all_words(statements: Iterable[Tokens]) -> set[str]:
    return set().union(*map(words, statements))


def groups(tokens: Tokens, *texts: str) -> list[Token]:
    """The groups of these kinds, at any depth."""
    found = []
    for token in tokens:
        if token.kind == "group":
            found += [token] * (token.text in texts) + groups(token.items, *texts)
    return found


def split(tokens: Tokens, kind: str, text: str | None = None) -> list[list[Token]]:
    """The stretches between tokens of this kind."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == kind and text in (None, token.text):
            parts.append([])
        else:
            parts[-1].append(token)
    return parts
