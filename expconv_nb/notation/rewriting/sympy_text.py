"""SymPy's objects, and what it prints as text or as LaTeX, rewritten as a book would have them."""

from collections.abc import Callable, Sequence

from expconv_nb.errors import OBJECT
from expconv_nb.notation.lexing.runs import fits, has_op, split, texts_of, words
from expconv_nb.notation.lexing.tokens import Token, Tokens, group, peek, span_of
from expconv_nb.notation.rewriting.latex import at_point
from expconv_nb.notation.rewriting.rules import Rewritten, Rule
from expconv_nb.notation.tree import Name, Node, Number, Reference, Sum, find

Parts = list[list[Token]]


def _equation(call: Token, parts: Parts) -> list[Token] | None:
    return [*parts[0], Token("op", "=", call.span), *parts[1]] if len(parts) == 2 else None


def _rational(call: Token, parts: Parts) -> list[Token] | None:
    if len(parts) != 2:
        return None
    top, bottom = (group("(", part, [call]) for part in parts)
    return [group("(", [top, Token("op", "/", call.span), bottom], [call])]


def _piecewise(call: Token, parts: Parts) -> list[Token] | None:
    items: list[Token] = []
    for part in parts:
        pair = split(part[0].contents(), "separator")
        if len(part) != 1 or len(pair) != 2 or not all(pair):
            raise call.error("Piecewise takes pairs, as in Piecewise((5, t < 2), (0, True)).")
        always = pair[1][0].text == "True"
        keyword = Token("keyword", "otherwise" if always else "if", pair[1][0].span)
        items += [*pair[0], keyword, *([] if always else _test(pair[1])), Token("separator", ";", call.span)]
    return [group("{", items, [call])]


def _test(tokens: Tokens) -> list[Token]:
    """Join the tests of (a) & (b), whose & the scanner drops, and of (a) | (b)."""
    if not all(token.kind == "group" or token.is_op("|") for token in tokens):
        return list(tokens)
    joined: list[Token] = []
    for index, token in enumerate(tokens):
        if token.kind == "group":
            word = "or" if peek(tokens, index - 1).is_op("|") else "and"
            joined += [Token("keyword", word, token.span), token.holding(_test(token.items))]
    return joined[1:]


def _substitution(call: Token, parts: Parts) -> list[Token] | None:
    return [*parts[0], at_point(parts[2], [call])] if len(parts) == 3 else None


def _kronecker(call: Token, parts: Parts) -> list[Token] | None:
    if len(parts) != 2:
        return None
    index, place = parts[::-1] if parts[0][0].kind == "number" else parts
    gap = [*index, Token("op", "-", call.span), group("(", place, [call])]
    return [call.but(text="dirac"), group("(", gap, [call]).but(spaced=False)]


def _dirac(call: Token, parts: Parts) -> list[Token] | None:
    if len(parts) != 2 or len(parts[1]) != 1 or parts[1][0].text not in tuple("123456789"):
        return None
    return [call, Token("prime", "'" * int(parts[1][0].text), call.span), group("(", parts[0], [call])]


def _heaviside(call: Token, parts: Parts) -> list[Token] | None:
    """A step here is 1 at its instant, and only a sequence can tell that from another value."""
    if len(parts) == 2 and not words(parts[0]) & {"t", "x"} and texts_of(parts[1]) != ["1"]:
        raise call.error("A step is 1 at its instant here. Leave out the second part of Heaviside.")
    return [call, group("(", parts[0], [call])] if len(parts) == 2 else None


CALLS: dict[str, Callable[[Token, Parts], list[Token] | None]] = {
    "Eq": _equation,
    "Rational": _rational,
    "Piecewise": _piecewise,
    "Subs": _substitution,
    "KroneckerDelta": _kronecker,
    "DiracDelta": _dirac,
    "Heaviside": _heaviside,
}


def _call(tokens: Tokens, index: int) -> Rewritten:
    name, bracket = tokens[index], peek(tokens, index + 1)
    if fits(tokens, index, "ics ="):
        return [], index + 2
    if fits(tokens, index, "delta _") and not fits(tokens, index + 3, "(|["):
        below = [[token] for token in peek(tokens, index + 2).items if token.kind != "separator"]
        kinds = {part[0].kind for part in below}
        found = _kronecker(name, below) if kinds == {"name", "number"} else None
        return (found, index + 3) if found else None
    if name.text not in CALLS or bracket.text != "(" or not all(parts := split(bracket.items, "separator")):
        return None
    found = CALLS[name.text](name.but(span=span_of([name, bracket])), parts)
    return (found, index + 2) if found else None


def _method(tokens: Tokens, index: int) -> Rewritten:
    """.subs(t, 0) is a bracket with the point."""
    parts = split(peek(tokens, index + 1).items, "separator")
    if tokens[index].text != ".subs" or len(parts) != 2 or len(parts[0]) != 1:
        return None
    return [at_point(parts[1], tokens[index : index + 2])], index + 2


def _collection(tokens: Tokens, index: int) -> Rewritten:
    """A list of equations, or a dictionary of conditions, is its statements."""
    items = tokens[index].items
    if tokens[index].text == "(" and index == len(tokens) - 1 and _is_aside_of_conditions(items):
        return [Token("separator", ";", tokens[index].span), *items], index + 1
    if peek(tokens, index - 1).kind not in ("separator", "end") and peek(tokens, index - 2).text != "ics":
        return None
    if peek(tokens, index + 1).kind not in ("separator", "end"):
        return None
    entries = split(items, "separator", ",")
    if tokens[index].text == "{" and all(len(split(entry, "separator", ":")) == 2 for entry in entries):
        return [Token("op", "=", t.span) if t.text == ":" else t for t in items], index + 1
    if tokens[index].text != "{" and all(has_op(entry, "=") for entry in entries):
        return list(items), index + 1
    return None


def _is_aside_of_conditions(items: Tokens) -> bool:
    heads = [split(entry, "op", "=") for entry in split(items, "separator")]
    return all(len(sides) > 1 and any(t.text in ("(", "[", "_") for t in sides[0]) for sides in heads)


def _with_functions(tokens: Tokens, index: int) -> Rewritten:
    """Names get their roles from tokens, so a tree shows its functions as tokens: y(t - 1), say."""
    token = tokens[index]
    shown = [part for node in find(token.tree, Reference) for part in as_tokens(node, token)]
    named = isinstance(token.tree, Name) and peek(tokens, index + 1).is_op("=") and token.text == OBJECT
    if named or isinstance(token.tree, Reference):
        return as_tokens(token.tree, token), index + 1
    return [token.but(items=shown)], index + 1


def as_tokens(node: Node | None, like: Token) -> list[Token]:
    span = like.span
    match node:
        case Name(name=name):
            return [Token("name", name, span, like.spaced)]
        case Number(value=int(value)):
            return [Token("number", str(value), span)]
        case Sum(terms=terms):
            signed = (
                (Token("op", "+" if sign > 0 else "-", span), *as_tokens(term, like)) for sign, term in terms
            )
            return [token for part in signed for token in part][terms[0][0] > 0 :]
        case Reference(argument=Node() as argument):
            primes = [Token("prime", "'" * node.order, span)] * bool(node.order)
            bracket = Token("group", node.bracket, span, False, as_tokens(argument, like))
            return [Token("name", node.name, span, like.spaced), *primes, bracket]
    return [like.but(tree=node)]


RULES: dict[str, Sequence[Rule]] = {"name": [_call], "method": [_method]}
COLLECTIONS: dict[str, Sequence[Rule]] = {"group": [_collection]}
OBJECTS: dict[str, Sequence[Rule]] = {"value": [_with_functions]}
