"""Rules that turn the many ways of writing one thing into a single run of tokens.

A rule looks at one place. It returns the tokens to put there and the index after those that they
replace, or None if it does not apply.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import (
    INTEGRAL,
    REPEATED,
    SUM,
    Token,
    Tokens,
    fits,
    flat,
    group,
    kinds_of,
    peek,
    span_of,
    split,
    texts_of,
)

Rewritten = tuple[list[Token], int] | None
Rule = Callable[[Tokens, int], Rewritten]


def rewrite(tokens: Tokens, rules: Mapping[str, Sequence[Rule]]) -> list[Token]:
    """Apply `rules`, which are listed by the kind of token that they start at, innermost groups first."""
    tokens = [_rewritten_inside(t, rules) if t.is_compound() else t for t in tokens]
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


def _operands(tokens: Tokens, index: int, count: int) -> tuple[list[Token], list[Token], int]:
    """A LaTeX command's operands, where each digit counts as one; what is left of the last; the end."""
    command, found = tokens[index], list[Token]()
    while len(found) < count:
        index += 1
        token = peek(tokens, index)
        if token.kind not in ("group", "name", "letter", "number"):
            raise command.error("This LaTeX command lacks a part. Put each of its parts in braces.")
        if token.text.isdigit() or (token.kind == "name" and len(token.text) == count - len(found) == 2):
            found += [token.but(kind="number" if c.isdigit() else "name", text=c) for c in token.text]
        else:
            found.append(token)
    left = [found[-1].but(text="".join(t.text for t in found[count:]))] if found[count:] else []
    operands = [token.but(kind="name") if token.kind == "letter" else token for token in found[:count]]
    return operands, left, index + 1


def _command(tokens: Tokens, index: int) -> Rewritten:
    command, option = tokens[index], peek(tokens, index + 1)
    ordered = command.text == "dv" and option.text == "["
    (first, second), left, end = _operands(tokens, index + ordered, 2)
    whole = tokens[index:end]
    if command.text == "dv":  # \dv[2]{y}{t}
        comma = Token("separator", ",", command.span)
        parts = [*first.contents(), comma, *second.contents(), *([comma, *option.items] if ordered else [])]
        return [command.but(kind="name", text="diff"), group("(", parts, whole), *left], end
    if command.text == "binom":
        parts = [first, Token("separator", ","), second]
        return [command.but(kind="name"), group("(", parts, whole), *left], end
    top, bottom = (group("{", _unbraced(part), [part]) for part in (first, second))
    return [group("{", [top, command.but(kind="op", text="/"), bottom], whole), *left], end


def _unbraced(token: Token) -> Tokens:
    items = token.contents()
    return _unbraced(items[0]) if len(items) == 1 and items[0].text == "{" else items


def _infix(tokens: Tokens, index: int) -> Rewritten:
    """{a \\over b} is \\frac{a}{b}."""
    token = tokens[index]
    parts = split(token.items, "infix")
    if len(parts) != 2 or not all(parts):
        return None
    name = "frac" if token.items[len(parts[0])].text == "over" else "binom"
    command = Token("command", name, token.span, token.spaced)
    rewritten = rewrite([command, *(group("{", part, part) for part in parts)], LATEX)
    return rewritten if token.text == "{" else [token.holding(rewritten)], index + 1


def _idle_braces(tokens: Tokens, index: int) -> Rewritten:
    """Programs put braces round anything: y{(t)}, {y}', {u_2}(t), {\\cos^2}t."""
    token, before = tokens[index], peek(tokens, index - 1)
    items = token.items
    if token.text != "{" or not items or before.is_op("^", "_") or before.text in ("sqrt", "["):
        return None
    named = before.kind in ("name", "letter", "prime") or peek(tokens, index - 2).is_op("_")
    argument = named and len(items) == 1 and items[0].text in ("(", "[")
    scripts = texts_of(items[1::2])
    symbol = items[0].kind == "name" and len(items) % 2 and scripts in ([], ["_"], ["^"], ["_", "^"])
    raised_twice = "^" in scripts and peek(tokens, index + 1).is_op("^")
    scripted = peek(tokens, index - 2).is_op("^", "_")
    called = any(peek(tokens, index - back).is_function() for back in (1, 3)[: 1 + scripted])
    if argument or (symbol and not raised_twice and not called):
        return [items[0].but(spaced=token.spaced), *items[1:]], index + 1
    return None


def at_point(place: Tokens, like: Tokens) -> Token:
    """The bracket that says where the derivative before it is taken."""
    return group("(", place, like).but(spaced=False, value="at")


def _accent(tokens: Tokens, index: int) -> Rewritten:
    (operand,), left, end = _operands(tokens, index, 1)
    inside = operand.contents()
    if not inside or inside[0].kind != "name":
        raise tokens[index].error("A dot belongs over the unknown's name, as in \\dot{y}.")
    name = inside[0].but(spaced=tokens[index].spaced)
    return [name, Token("prime", tokens[index].text, operand.span), *inside[1:], *left], end


def _letter(tokens: Tokens, index: int) -> Rewritten:
    """A Greek letter is a name, and digits straight after it belong to it."""
    letter, after = tokens[index], peek(tokens, index + 1)
    if after.text.isdigit() and not after.spaced and letter.text != "pi":
        name = Token("name", letter.text + after.text, span_of([letter, after]), letter.spaced)
        return [name], index + 2
    return [letter.but(kind="name")], index + 1


def _raised(tokens: Tokens, index: int) -> Rewritten:
    """y^{\\prime} is y', 30^\\circ is 30°, and y|_{t=0} is y(0)."""
    if tokens[index].is_op("^"):
        above = peek(tokens, index + 1).contents()
        if above and all(token.kind == "prime" or token.is_op("°") for token in above):
            return list(above), index + 2
    elif tokens[index].is_op("|") and peek(tokens, index + 1).is_op("_"):
        below = peek(tokens, index + 2).contents()
        place = split(below[0].contents() if len(below) == 1 else below, "op", "=")[-1]
        return [at_point(place, tokens[index : index + 3])], index + 3
    return None


def _primes(tokens: Tokens, index: int) -> Rewritten:
    end = index + 1
    while peek(tokens, end).kind == "prime":
        end += 1
    if end == index + 1:
        return None
    run = tokens[index:end]
    return [Token("prime", "".join(token.text for token in run), span_of(run))], end


LATEX: dict[str, Sequence[Rule]] = {
    "command": [_command],
    "accent": [_accent],
    "letter": [_letter],
    "op": [_raised],
    "group": [_infix, _idle_braces],
}

_PHRASES: dict[str, list[list[str]]] = {}
for _words in sorted(map(str.split, spellings.PHRASES), key=len, reverse=True):
    _PHRASES.setdefault(_words[0], []).append(_words)


def _phrase(tokens: Tokens, index: int) -> Rewritten:
    first = tokens[index].text
    if first == "at":
        after = index + 1 + (peek(tokens, index + 1).kind == "separator")
        if (
            fits(tokens, after, "<name> =")
            and tokens[after].spaced
            and not fits(tokens, index - 1, "+|-|=|*")
        ):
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


_NUMBER_SETS = ({"N"}, {"Z"}, {"R"}, {"N_0"})


def _spaced_list(tokens: Tokens, index: int) -> Rewritten:
    """[1 -2 3] is a list, as it is in MATLAB."""
    token = tokens[index]
    if token.text != "[" or peek(tokens, index - 1).kind in ("name", "prime"):
        return None
    if not all(item.kind == "number" or item.text in ("+", "-", "/", ",") for item in token.items):
        return None
    items: list[Token] = []
    for at, item in enumerate(token.items):
        starts = item.kind == "number" or (item.is_op("+", "-") and not peek(token.items, at + 1).spaced)
        if starts and item.spaced and items and items[-1].kind == "number":
            items.append(Token("separator", ",", item.span))
        items.append(item)
    signed = any(a.text == "," and a.span == b.span and b.kind == "op" for a, b in pairwise(items))
    return [token.but(items=items, value="spaced" if signed else None)], index + 1


def _remainder(tokens: Tokens, index: int) -> Rewritten:
    """The mod of t mod 2, and the % of n % 2, stand between their parts."""
    token = tokens[index]
    if token.text == "%":
        infix = fits(tokens, index - 1, "<name>|<group> % <number>")
    else:
        infix = token.text == "mod" and fits(tokens, index - 1, "<name>|<group>|<number>")
        infix = infix and "separator" not in kinds_of(peek(tokens, index + 1).items)
    return ([token.but(kind="op", text="mod")], index + 1) if infix else None


def subscripted(tokens: Tokens, index: int) -> tuple[Token, list[Token], int] | None:
    """For a name with a subscript: the subscript, any primes that stand before it, and the end."""
    primes = [tokens[index + 1]] if peek(tokens, index + 1).kind == "prime" else []
    mark = index + 1 + len(primes)
    if not peek(tokens, mark).is_op("_"):
        return None
    below = peek(tokens, mark + 1)
    if fits(tokens, mark + 1, "- <number>"):
        return group("{", tokens[mark + 1 : mark + 3], tokens[mark + 1 : mark + 3]), primes, mark + 3
    if below.kind not in ("group", "name", "number"):
        raise tokens[mark].error("A subscript must follow _, as in x_1 or a_{n-1}.")
    return below, primes, mark + 2


def join_subscript(tokens: Tokens, index: int) -> Rewritten:
    """k_12 is one name."""
    name = tokens[index]
    if not (found := subscripted(tokens, index)):
        return None
    parts, primes, end = [found[0]], found[1], found[2]
    while fits(tokens, end, "_ <name>|<number>"):
        parts, end = [*parts, *tokens[end : end + 2]], end + 2
    if name.text in spellings.SHORT_FUNCTIONS and peek(tokens, end).text == "pi" and not tokens[end].spaced:
        parts, end = [group("{", [*parts, tokens[end]], parts)], end + 1  # u_2π(t)
    text = "".join(token.text for token in flat(parts) if token.kind != "separator")
    whole = (name.span[0], tokens[end - 1].span[1])
    return [name.but(text=f"{name.text}_{text}", span=whole, items=parts[0].contents()), *primes], end


def _engineers_name(tokens: Tokens, index: int) -> Rewritten:
    """ωn and ΔT are names in a differential equation."""
    first, second = tokens[index], peek(tokens, index + 1)
    if second.spaced or not (fits(tokens, index, "omega n|d|c") or fits(tokens, index, "Delta <name>")):
        return None
    text = first.text + "_" * (first.text == "omega") + second.text
    return [first.but(text=text, span=span_of([first, second]))], index + 2


def _dotted_number(tokens: Tokens, index: int) -> Rewritten:
    """ẋ1 is the derivative of x1."""
    if peek(tokens, index + 1).kind == "prime" and (after := peek(tokens, index + 2)).text.isdigit():
        name = tokens[index].but(text=tokens[index].text + after.text, span=span_of([tokens[index], after]))
        return None if after.spaced else ([name, tokens[index + 1]], index + 3)
    return None


def is_plain_name(text: str) -> bool:
    return text.isascii() and text.isidentifier() and text[0] != "_"


CONTINUOUS_NAMES: dict[str, Sequence[Rule]] = {"name": [join_subscript, _engineers_name, _dotted_number]}
WORDS: dict[str, Sequence[Rule]] = {
    "name": [_phrase, _counting, _membership, _remainder],
    "op": [_remainder],
    "prime": [_primes],
    "group": [_spaced_list],
}
