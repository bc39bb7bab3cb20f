"""What starts with a name: a constant, an unknown or an input at its argument, or a function's call."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from expconv_nb import limits
from expconv_nb.notation import tree
from expconv_nb.notation.grammar.cursor import STARTS_FACTOR
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import split, words
from expconv_nb.notation.lexing.statements import Use
from expconv_nb.notation.lexing.tokens import END, Token, peek
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.rewriting import implicit_products, subscripts
from expconv_nb.notation.tree import Call, Name, Node, Number, Power, Quotient, Reference, Sum

if TYPE_CHECKING:
    from expconv_nb.notation.grammar.parser import Parser


def named(parser: Parser, use: Use) -> Node:
    token, names = use.token, parser.names
    if names.is_signal(use.name):
        return _reference(parser, use)
    if function := names.function(use):
        return _call(parser, function, use)
    parser.go(parser.at + 1)
    if not names.is_taken(use.name):
        if use.name in spellings.CONSTANTS:
            return tree.Constant(spellings.CONSTANTS[use.name], span=token.span)
        if (stem := use.name.partition("_")[0]) in spellings.UNSUPPORTED and (
            stem == use.name or parser.next.is_op("^")
        ):
            raise token.error(spellings.UNSUPPORTED[stem])
        if use.name.lower() in spellings.DIFFERENTIATORS:
            raise token.error("A derivative needs brackets here, as in diff(y(t), t).")
        called = use.bracket and use.is_called() and words(use.bracket.items).isdisjoint(names.unknowns)
        if called and len(use.name) > 2 and use.name.islower() and not implicit_products.is_short(use.name):
            raise token.error(f"{use.name} is not a known function. For a product, write {use.name}*(…).")
    if not subscripts.is_plain_name(use.name):
        raise token.error(
            "This is no name. A subscript holds letters and digits, or the index of a sequence."
        )
    return Name(use.name, span=token.span)


def with_steps(node: Any, names: Names) -> Any:
    """A tree from SymPy, in which a u(t) that the problem does not claim is the step, as it is in text."""
    node = tree.rebuilt(node, lambda part: with_steps(part, names))
    if isinstance(node, Reference) and node.argument and not names.is_taken(node.name):
        function = spellings.SHORT_FUNCTIONS.get(node.name)
        return Call(function, [node.argument], node.order) if function else node
    return node


def _reference(parser: Parser, use: Use) -> Node:
    first, bracket = parser.at, use.bracket
    if use.order:
        limits.check(use.order, limits.ORDER, "for the order", use.token.span)
    if bracket is None or (bracket.text == "(" and words(bracket.items).intersection(parser.names.unknowns)):
        parser.go(use.end - (bracket is not None))  # y(1 - y) is a product
        return Reference(use.name, use.order, span=parser.since(first))
    parser.go(use.end)
    items, side = list(bracket.items), ""
    if len(items) > 1 and len(tail := items[-1].contents()) == 1 and tail[0].is_op("+", "-"):
        items, side = items[: -2 if items[-2].is_op("^", "_") else -1], tail[0].text
    argument = parser.group(bracket if bracket.text == "(" else Token("group", "(", bracket.span), items)
    return Reference(use.name, use.order, argument, bracket.text, side, span=parser.since(first))


def _call(parser: Parser, function: str, use: Use) -> Node:
    first = parser.at
    parser.go(parser.at + 1 + bool(use.order))
    if use.order and (function not in ("delta", "step") or parser.names.discrete):
        raise parser.tokens[first + 1].error(
            "A prime cannot stand on this function. Write out its derivative."
        )
    power = None
    if parser.take("op", "^"):
        if parser.next is END:
            raise parser.unexpected()
        if not (above := parser.next.contents()) or above[0].is_op("-"):
            raise parser.next.error(
                "This power of a function is ambiguous. Write 1/sin(t), arcsin(t) or e^(-t)."
            )
        parser.go(parser.at + 1)
        power = parser.group(parser.tokens[parser.at - 1], above)
    if function == "sqrt" and parser.next.text == "[" and peek(parser.tokens, parser.at + 1).text == "{":
        index, radicand = parser.primary(), parser.primary()
        return Power(radicand, Quotient(Number(1), index), span=parser.since(first))
    arguments = _arguments(parser, function)
    if use.token.items and not use.token.function:  # u_2(t)
        arguments = [Sum([(1, arguments[0]), (-1, parser.group(use.token, use.token.items))])]
    node = Call(function, arguments, use.order, span=parser.since(first))
    return node if power is None else Power(node, power, span=node.span)


def _arguments(parser: Parser, function: str) -> list[Node]:
    first, token = parser.at, parser.next
    fraction = token.text == "{" and len(token.items) == 3 and token.items[1].is_op("/")
    if function == "frac" and token.text != "(":
        raise parser.tokens[first - 1].error("For a fraction, write \\frac; for a fractional part, frac(…).")
    if token.kind == "group" and token.text in "([{" and not (fraction and function != "sqrt"):
        parser.go(parser.at + 1)
        paired = function in spellings.FUNCTIONS_OF_TWO
        parts = split(token.items, "separator") if paired else [token.items]
        if len(parts) != 1 + paired:
            raise token.error(f"{function} takes two parts, as in {function}({parser.names.variable}, 2).")
        bracket = token if token.text == "(" else token.but(text="(")
        return [parser.group(bracket, part) for part in parts]
    if function in ("step", "delta", *spellings.FUNCTIONS_OF_TWO) or not (
        token.kind in STARTS_FACTOR or token.is_op("|", "-")
    ):
        raise parser.tokens[first - 1].error(
            f"{function} needs its argument, as in {function}({parser.names.variable})."
        )
    if function == "sqrt":
        parser.depth += 1
        return [parser.primary()]
    node = parser.run(spaces=True)
    parser.check_division(first, "argument")
    return [node]
