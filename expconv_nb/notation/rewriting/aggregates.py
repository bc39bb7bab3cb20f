"""Integrals and sums, in all their spellings, each rewritten as one group."""

import re

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import fits, flat, has_op, kinds_of, split
from expconv_nb.notation.lexing.tokens import INTEGRAL, SUM, Token, Tokens, group, peek, span_of
from expconv_nb.notation.rewriting import implicit_products

_SIGNS = {
    **dict.fromkeys(("int", "integral", "Integral", "integrate"), INTEGRAL),
    **dict.fromkeys(("sum", "Sum", "summation", "Sigma"), SUM),
}
_DIFFERENTIAL = re.compile(rf"([A-Za-z]?)d([A-Za-z]|{'|'.join(spellings.GREEK)})")

Parts = tuple[str | None, Tokens, Tokens, Tokens]  # the letter, the body and the two limits


def grouped(tokens: list[Token]) -> list[Token]:
    return _grouped(tokens) if any(token.text in _SIGNS for token in flat(tokens)) else tokens


def _grouped(tokens: Tokens) -> list[Token]:
    """Group from the right, so that an inner integral takes the first differential."""
    out = [token.holding(_grouped(token.items)) if token.is_compound() else token for token in tokens]
    for index in reversed(range(len(out))):
        if out[index].kind != "name" or not (kind := _SIGNS.get(out[index].text)):
            continue
        found = _called(out[index + 1 :], kind) or _scripted(out[index], out[index + 1 :], kind)
        if found:
            (letter, body, low, high), rest = found
            whole = [out[index], out[-1 - len(rest)]]
            if not body:
                raise out[index].error("This has nothing to add up. Put a formula after it.")
            if letter and kinds_of(body) == ["name"] and kind == INTEGRAL:
                body = _applied(body[0], letter)
            body = implicit_products.cut_at(body, letter) if letter else body
            parts = [Token("group", "(", span_of(part or whole), True, part) for part in (body, low, high)]
            out[index:] = [group(kind, parts, whole).but(letter=letter or ""), *rest]
    return out


def _applied(name: Token, letter: str) -> list[Token]:
    """The i of ∫ i dt is a function."""
    if name.text in (letter, "t", "pi"):
        return [name]
    return [name, Token("group", "(", name.span, False, [name.but(text=letter)])]


def _called(tokens: Tokens, kind: str) -> tuple[Parts, Tokens] | None:
    """The parts of integral(f, tau, 0, t), and of SymPy's Integral(f, (tau, 0, t)) and Integral(f, t)."""
    if peek(tokens, 0).text != "(":
        return None
    body, *options = split(tokens[0].items, "separator", ",")
    if len(options) == 1 and len(options[0]) == 1:
        options = split(options[0][0].contents(), "separator", ",")
    if not options or kinds_of(options[0]) != ["name"] or not all(options):
        return None
    if len(options) == 1 and kind == INTEGRAL:
        options += [_infinity(tokens[0], "-"), []]
    return ((options[0][0].text, body, options[1], options[2]), tokens[1:]) if len(options) == 3 else None


def _scripted(sign: Token, tokens: list[Token], kind: str) -> tuple[Parts, Tokens] | None:
    scripts: dict[str, Tokens] = {}
    while peek(tokens, 0).is_op("_", "^") and tokens[0].text not in scripts and tokens[1:]:
        scripts[tokens[0].text], tokens = _script(tokens[1:])
    low, high = scripts.get("_", []), scripts.get("^", [])
    if kind == SUM:
        found, end = _range(low, high, sign), _end_of_term(tokens)
        return ((found[0], tokens[:end], *found[1:]), tokens[end:]) if found else None
    if bool(low) != bool(high) or fits(tokens, 0, "<end>|<separator>|="):
        return None
    if len(low) > 1 and fits(low[-1].contents(), 0, "- <end>"):  # from 0⁻
        low = low[: -2 if low[-2].is_op("^", "_") else -1]
    letter, body, rest = _to_differential(tokens)
    if not (letter or low or sign.text == "int"):
        return None
    return (letter, body, low or _infinity(sign, "-"), high), rest


def _script(tokens: list[Token]) -> tuple[Tokens, list[Token]]:
    """A limit, and what follows it. With no braces, the limit of ^ty(τ) is its first letter."""
    first = tokens[0]
    if first.is_op("-", "+"):
        return tokens[:2], tokens[2:]
    if first.kind == "name" and first.text[1:] and not implicit_products.is_builtin(first.text):
        rest = first.but(kind="number" if first.text[1:].isdigit() else "name", text=first.text[1:])
        if rest.kind == "number" or rest.text[0].isalpha():
            return [first.but(text=first.text[0])], [rest, *tokens[1:]]
    return first.contents(), tokens[1:]


def _range(below: Tokens, above: Tokens, like: Token) -> tuple[str, Tokens, Tokens] | None:
    """A sum's letter and limits, from k = 0 with a top, or from k >= 0, k < n or 0 <= k < n."""
    signs = [index for index, token in enumerate(below) if token.is_op("=", "<", "<=", ">", ">=")]
    at = signs[-1] - 1 if signs else -1
    if peek(below, at).kind != "name" or signs[:-1] != ([at - 1] if at else []):
        return None
    letter, sign, end = below[at].text, below[at + 1].text, below[at + 2 :]
    if sign == "=":
        return (letter, end, above) if end and above and not at else None
    if above or not end or (at and not (sign[0] == below[at - 1].text[0] == "<")):
        return None
    if sign[0] == ">":
        return letter, _moved(end, "+", sign), _infinity(like, "+")
    low = _moved(below[: at - 1], "+", below[at - 1].text) if at else [like.but(kind="number", text="0")]
    return letter, low, _moved(end, "-", sign)


def _moved(end: Tokens, direction: str, comparison: str) -> Tokens:
    span = span_of(end)
    return end if "=" in comparison else [*end, Token("op", direction, span), Token("number", "1", span)]


def _infinity(like: Token, sign: str) -> list[Token]:
    return [Token("op", sign, like.span), Token("name", "infinity", like.span)]


def _end_of_term(tokens: Tokens) -> int:
    for index, token in enumerate(tokens):
        signed = token.is_op("+", "-") and index and not tokens[index - 1].is_op("^", "_", "*", "/")
        if signed or _ends_formula(token):
            return index
    return len(tokens)


def _ends_formula(token: Token) -> bool:
    aside = token.kind == "group" and token.spaced and has_op(token.items, ">", ">=")
    aside = aside and token.text == "(" and len(token.items) < 5
    return aside or token.kind == "separator" or token.is_op("=") or token.text in spellings.PHRASES


def _to_differential(tokens: list[Token]) -> tuple[str | None, Tokens, Tokens]:
    """An integral's letter, its body and what follows. With no differential, its body is one term."""
    for index, token in enumerate(tokens):
        if _ends_formula(token):
            break
        apart = fits(tokens, index, "d <name>")
        match = _DIFFERENTIAL.fullmatch(token.text + tokens[index + 1].text if apart else token.text)
        end = index + 1 + apart
        derivative = peek(tokens, end).is_op("/") and peek(tokens, end + 1).text.startswith("d")
        if token.kind == "name" and match and not (derivative or peek(tokens, index - 1).is_op("/", "_")):
            body = [*tokens[:index], *[token.but(text=match[1])] * bool(match[1])]
            body = body[:-1] if body and body[-1].is_op("*") else body
            return match[2], body, tokens[end:]
    end = _end_of_term(tokens)
    for token in flat(tokens[:end]):
        if token.text == "d" or _DIFFERENTIAL.fullmatch(token.text):
            raise token.error(
                "An integral's differential belongs at its end, outside any fraction or bracket."
            )
    return None, tokens[:end], tokens[end:]
