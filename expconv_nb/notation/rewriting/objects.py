"""Python's objects among the tokens."""

from __future__ import annotations

from collections.abc import Sequence

from expconv_nb.errors import OBJECT
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek
from expconv_nb.notation.rewriting.rules import Rewritten, Rule
from expconv_nb.notation.tree import Name, Node, Number, Reference, Sum, find


def _with_functions(tokens: Tokens, index: int) -> Rewritten:
    """Names get their roles from tokens, so a tree shows its functions as tokens: y(t - 1), say."""
    token = tokens[index]
    shown = [part for node in find(token.tree, Reference) for part in _as_tokens(node, token)]
    named = isinstance(token.tree, Name) and peek(tokens, index + 1).is_op("=") and token.text == OBJECT
    if named or isinstance(token.tree, Reference):
        return _as_tokens(token.tree, token), index + 1
    return [token.but(items=shown)], index + 1


def _as_tokens(node: Node | None, like: Token) -> list[Token]:
    span = like.span
    match node:
        case Name(name=name):
            return [Token("name", name, span, like.spaced)]
        case Number(value=int(value)):
            return [Token("number", str(value), span)]
        case Sum(terms=terms):
            signed = (
                (Token("op", "+" if sign > 0 else "-", span), *_as_tokens(term, like)) for sign, term in terms
            )
            return [token for part in signed for token in part][terms[0][0] > 0 :]
        case Reference(argument=Node() as argument):
            primes = [Token("prime", "'" * node.order, span)] * bool(node.order)
            bracket = Token("group", node.bracket, span, False, _as_tokens(argument, like))
            return [Token("name", node.name, span, like.spaced), *primes, bracket]
    return [like.but(tree=node)]


RULES: dict[str, Sequence[Rule]] = {"value": [_with_functions]}
