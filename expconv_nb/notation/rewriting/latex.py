"""LaTeX's commands and braces, rewritten as plain text would have them."""

from collections.abc import Sequence

from expconv_nb.notation.lexing.runs import split, texts_of
from expconv_nb.notation.lexing.tokens import Token, Tokens, group, peek, span_of
from expconv_nb.notation.rewriting.rules import Rewritten, Rule, rewrite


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
    rewritten = rewrite([command, *(group("{", part, part) for part in parts)], RULES)
    return rewritten if token.text == "{" else [token.holding(rewritten)], index + 1


def _idle_braces(tokens: Tokens, index: int) -> Rewritten:
    """Programs put braces round anything: y{(t)}, {y}', {u_2}(t), {\\cos^2}t."""
    token, before = tokens[index], peek(tokens, index - 1)
    items = token.items
    radicand = peek(tokens, index - 1 - (before.text == "[")).text == "sqrt"
    if token.text != "{" or not items or before.is_op("^", "_") or radicand:
        return None
    named = before.kind in ("name", "letter", "prime") or peek(tokens, index - 2).is_op("_")
    argument = named and len(items) == 1 and items[0].text in ("(", "[")
    scripts = texts_of(items[1::2])
    symbol = items[0].kind == "name" and len(items) % 2 and scripts in ([], ["_"], ["^"], ["_", "^"])
    raised_twice = "^" in scripts and peek(tokens, index + 1).is_op("^")
    scripted = peek(tokens, index - 2).is_op("^", "_")
    called = any(peek(tokens, index - back).function for back in (1, 3)[: 1 + scripted])
    if argument or (symbol and not raised_twice and not called):
        return [items[0].but(spaced=token.spaced, is_stressed=token.is_stressed), *items[1:]], index + 1
    return None


def at_point(place: Tokens, like: Tokens) -> Token:
    """The bracket that says where the derivative before it is taken."""
    return group("(", place, like).but(spaced=False, is_point=True)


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


RULES: dict[str, Sequence[Rule]] = {
    "command": [_command],
    "accent": [_accent],
    "letter": [_letter],
    "op": [_raised],
    "group": [_infix, _idle_braces],
}
