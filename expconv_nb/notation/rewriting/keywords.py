"""Words such as "for all", "even" and "mod", and lists, rewritten as keywords, tests and operators."""

from itertools import pairwise

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import fits, kinds_of, split
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek, span_of
from expconv_nb.notation.rewriting.matrices import is_entry_sign
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

_NUMBER_SETS = ({"N"}, {"Z"}, {"R"}, {"N_0"})
_PHRASES: dict[str, list[list[str]]] = {}
for _words in sorted(map(str.split, spellings.PHRASES), key=len, reverse=True):
    _PHRASES.setdefault(_words[0], []).append(_words)


def normalize(tokens: Tokens) -> list[Token]:
    named = [_phrase, _counting, _membership, _remainder]
    return rewrite(tokens, {"name": named, "op": [_remainder], "prime": [_primes], "group": [_spaced_list]})


def _phrase(tokens: Tokens, index: int) -> Rewritten:
    first = tokens[index].text
    if first == "at":
        after = index + 1 + (peek(tokens, index + 1).kind == "separator")
        places = fits(tokens, after, "<name> =") and tokens[after].spaced
        if places and not fits(tokens, index - 1, "+|-|=|*"):
            return [Token("keyword", "if", tokens[index].span, True)], after
    for words in _PHRASES.get(first.lower() if len(first) > 2 else first, ()):
        run = tokens[index : index + len(words)]
        if [token.text.lower() for token in run] == words:
            return [Token(*spellings.PHRASES[" ".join(words)], span_of(run), True)], index + len(words)
    return None


def _counting(tokens: Tokens, index: int) -> Rewritten:
    """n = 2, 3, … is n >= 2."""
    if not peek(tokens, index + 1).is_op("="):
        return None
    end = index + 2
    while fits(tokens, end, "<number> ,"):
        end += 2
    if end == index + 2 or not peek(tokens, end).is_op("...", ".."):
        return None
    if fits(tokens, end + 1, ", <number>|<name> <separator>|<end>"):
        below = tokens[index + 1].but(text="<=")
        return [tokens[index + 2], below, tokens[index], below, tokens[end + 2]], end + 3
    return [tokens[index], tokens[index + 1].but(text=">="), tokens[index + 2]], end + 1


def _membership(tokens: Tokens, index: int) -> Rewritten:
    """n even, n is odd, and even n are tests; n in N says nothing new."""
    token, at = tokens[index], index + 1
    if token.text in spellings.PARITIES and peek(tokens, at).kind == "name" and len(tokens[at].text) == 1:
        return [tokens[at], token.but(kind="op")], at + 1
    if peek(tokens, at).kind not in ("name", "separator"):
        return None
    at += peek(tokens, at).kind == "separator"
    at += peek(tokens, at).text == "is"
    word = peek(tokens, at)
    if word.text in spellings.PARITIES and len(token.text) == 1:
        return [token, word.but(kind="op")], at + 1
    if word.text == "in" and {t.text for t in peek(tokens, at + 1).contents()} in _NUMBER_SETS:
        return [Token("separator", ";", token.span)], at + 2
    members = peek(tokens, at + 1)
    ends, before = split(members.items, "separator"), peek(tokens, index - 1)
    starts = before.kind in ("separator", "end") or before.text.lower() in ("for", "all")
    if starts and token.text in ("t", "x") and fits(tokens, at, "in (|[") and len(ends) == 2:
        return between(ends, token, word), at + 2
    if fits(tokens, at, "in {") and before.text.lower() in ("for", "if"):
        return [token, word.but(kind="op", text="="), *members.items], at + 2
    return None


def between(ends: list[list[Token]], variable: Token, like: Token) -> list[Token]:
    """The test that an interval stands for."""
    below = like.but(kind="op", text="<=")
    return [*ends[0], below, variable, below, *ends[1]]


def _spaced_list(tokens: Tokens, index: int) -> Rewritten:
    """[1 -2 3] is a list, as it is in MATLAB."""
    token = tokens[index]
    if token.text != "[" or peek(tokens, index - 1).kind in ("name", "prime"):
        return None
    if not all(item.kind == "number" or item.is_stressed or item.text in "+-/," for item in token.items):
        return None
    items: list[Token] = []
    for at, item in enumerate(token.items):
        starts = item.kind in ("number", "group") or is_entry_sign(token.items, at)
        if starts and item.spaced and items and items[-1].kind in ("number", "group"):
            items.append(Token("separator", ",", item.span))
        items.append(item)
    signed = any(a.text == "," and a.span == b.span and b.kind == "op" for a, b in pairwise(items))
    return [token.but(items=items, is_guess=signed)], index + 1


def _remainder(tokens: Tokens, index: int) -> Rewritten:
    """The mod of t mod 2, and the % of n % 2, stand between their parts."""
    token = tokens[index]
    if token.text == "%":
        infix = fits(tokens, index - 1, "<name>|<group> % <number>")
    else:
        infix = token.text == "mod" and fits(tokens, index - 1, "<name>|<group>|<number>")
        infix = infix and "separator" not in kinds_of(peek(tokens, index + 1).items)
    return ([token.but(kind="op", text="mod")], index + 1) if infix else None


def _primes(tokens: Tokens, index: int) -> Rewritten:
    end = index + 1
    while peek(tokens, end).kind == "prime":
        end += 1
    if end == index + 1:
        return None
    run = tokens[index:end]
    return [Token("prime", "".join(token.text for token in run), span_of(run))], end
