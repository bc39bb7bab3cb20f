"""Rules that turn the many ways of writing one thing into a single run of tokens.

A rule looks at one place. It returns the tokens to put there and the index after those that they
replace, or None if it does not apply.
"""

from collections.abc import Callable, Mapping, Sequence

from expconv_nb.notation.lexing.tokens import INTEGRAL, REPEATED, SUM, Token, Tokens

Rewritten = tuple[list[Token], int] | None
Rule = Callable[[Tokens, int], Rewritten]


def rewrite(tokens: Tokens, rules: Mapping[str, Sequence[Rule]]) -> list[Token]:
    """Apply `rules`, which are listed by the kind of token that they start at, innermost groups first."""
    tokens = [_rewritten_inside(t, rules) if t.items and t.is_compound() else t for t in tokens]
    out: list[Token] = []
    done = 0
    for index, token in enumerate(tokens):
        if token.kind in rules and index >= done:
            for rule in rules[token.kind]:
                if found := rule(tokens, index):
                    out += tokens[done:index] + found[0]
                    done = found[1]
                    break
    return out + tokens[done:] if done else tokens


def _rewritten_inside(token: Token, rules: Mapping[str, Sequence[Rule]]) -> Token:
    """The parts of an integral, say, stay as many as they are."""
    if token.text in (INTEGRAL, SUM, REPEATED):
        return token.holding([_rewritten_inside(part, rules) for part in token.items])
    return token.holding(rewrite(token.items, rules))
