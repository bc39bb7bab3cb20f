"""dy/dt, d²y/dx², d/dt and diff(y, t, 2), rewritten as primes and operators."""

import re

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import fits, flat, kinds_of, split
from expconv_nb.notation.lexing.tokens import Token, Tokens, group, peek, span_of
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

_TOP = re.compile(r"(?P<before>[A-Za-z0-9_]*?)d(?P<order>[2-9])?(?P<name>[A-Za-z]\w*)?")
_BOTTOM = re.compile(r"d(?P<variable>[A-Za-z]|tau|theta|phi|xi)?(?P<order>[2-9])?(?P<after>[A-Za-z]\w*)?")


def normalize(tokens: Tokens) -> tuple[list[Token], list[Token]]:
    """The rewritten tokens, and a token for each variable that they differentiate by."""
    rules = _Rules()
    by_kind = {"name": [rules.leibniz, rules.call, rules.method], "group": [rules.bracketed]}
    rewritten = rewrite(tokens, by_kind)
    if any(token.is_point for token in rewritten):
        rewritten = rewrite(rewritten, dict.fromkeys(("name", "group", "operator"), (_evaluated,)))
    return rewritten, rules.variables


def _evaluated(tokens: Tokens, index: int) -> Rewritten:
    """d/dt y(t)|_{t=0} and y'(t)|_{t=0} are y'(0)."""
    order, at = (0, index) if (applied := operator_order(tokens[index])) is None else (applied, index + 1)
    name = peek(tokens, at)
    if peek(tokens, at + 1).kind == "prime":
        order, at = order + len(tokens[at + 1].text), at + 1
    at += 1 + (peek(tokens, at + 1).kind == "group" and not tokens[at + 1].is_point)
    if name.kind != "name" or not peek(tokens, at).is_point:
        return None
    return [name, *[Token("prime", "'" * order, name.span)] * bool(order), tokens[at]], at + 1


def operator_order(token: Token) -> int | None:
    """The order of the D or (D^2) that d/dt or d²/dt² leaves."""
    parts = flat([token])
    if kinds_of(parts) == ["operator", "op", "number"]:
        return order_of(parts[2])
    return 1 if kinds_of(parts) == ["operator"] else None


def order_of(token: Token) -> int:
    limits.check(len(token.text), 6, "digits in an order", token.span)
    limits.check(int(token.text), limits.ORDER, "for the order", token.span)
    return int(token.text)


def _raised(tokens: Tokens, index: int) -> tuple[int | None, int]:
    """The whole-number exponent at `index`, if there is one, and the index after it."""
    above = peek(tokens, index + 1).contents()
    if peek(tokens, index).is_op("^") and len(above) == 1 and above[0].text.isdigit():
        return order_of(above[0]), index + 2
    return None, index


def _derivative(operand: Tokens, order: int, whole: Tokens) -> list[Token]:
    span = span_of(whole)
    if operand and operand[0].kind == "name" and kinds_of(operand[1:]) in ([], ["group"]):
        name = operand[0].but(span=span, spaced=whole[0].spaced)
        if not name.function:
            return [name, Token("prime", "'" * order, span), *operand[1:]]
    power = [
        Token("operator", "D", span, whole[0].spaced),
        Token("op", "^", span),
        Token("number", str(order), span),
    ]
    operator = power[:1] if order == 1 else [group("(", power, whole)]
    return [group("(", [*operator, group("(", operand, whole)], whole)] if operand else operator


def _numerator(tokens: Tokens, index: int) -> tuple[Tokens, int, Tokens, int] | None:
    """The m, the 2 and the y of md^2y, and the index after them."""
    first = tokens[index]
    word = first.text
    if word[0] == "D" and word[1:] and peek(tokens, index + 2).text[:2] in ("dt", "dx"):
        word = "d" + word[1:]  # a phone's capital, in Dy/dx
    if "d" not in word or not (top := _TOP.fullmatch(word)):
        return None
    before, operand = ([first.but(text=text)] if text else [] for text in top.group("before", "name"))
    order, at = int(top["order"] or 1), index + 1
    if not operand:
        raised, at = _raised(tokens, at)
        order = raised or order
        if (after := peek(tokens, at)).kind == "name":
            starts_another = after.text[0] == "d" and after.text != "delta"
            if after.spaced and not raised and (before or starts_another):
                return None  # the d of "Kd dy/dt", or of "and dy/dt", is not the derivative's
            operand, at = [after], at + 1
    if peek(tokens, at).kind == "group":
        operand, at = [*operand, tokens[at]], at + 1
    return before, order, operand, at


class _Rules:
    def __init__(self) -> None:
        self.variables: list[Token] = []

    def leibniz(self, tokens: Tokens, index: int) -> Rewritten:
        if not (top := _numerator(tokens, index)):
            return None
        before, order, operand, at = top
        below = peek(tokens, at + 1)
        if not (fits(tokens, at, "/ <name>") and (bottom := _BOTTOM.fullmatch(below.text))):
            return None
        variable, at = bottom["variable"], at + 2
        if not variable and peek(tokens, at).kind == "name":
            variable, at = tokens[at].text, at + 1
        if not variable or (bottom["after"] and operand):
            return None
        raised, at = _raised(tokens, at)
        if order != (raised or int(bottom["order"] or 1)):
            raise EquationError(
                "The orders above and below the line differ. Write, for example, d^2y/dt^2.",
                span_of(tokens[index:at]),
            )
        self.variables.append(below.but(text=variable))
        if bottom["after"]:
            operand = [below.but(text=bottom["after"])]
        return [*before, *_derivative(operand, order, tokens[index:at])], at

    def bracketed(self, tokens: Tokens, index: int) -> Rewritten:
        """Read (d²y)/(dt²), which is also what \\frac leaves; and (dy/dt), whose brackets are idle."""
        first, last = tokens[index], peek(tokens, index + 2)
        if peek(tokens, index + 1).is_op("/") and first.items and first.items[0].text.startswith("d"):
            joined = [*first.items, tokens[index + 1], *last.contents()]
            if joined[0].kind == "name" and (found := self.leibniz(joined, 0)) and found[1] == len(joined):
                return found[0], index + 3
        if peek(first.items, 1).kind != "prime":
            return None
        kinds = kinds_of(first.items)
        after_name = peek(tokens, index - 1).kind == "name" and first.text != "{"
        idle = first.text == "{" or (len(kinds) == 2 and peek(tokens, index + 1).kind == "group")
        if kinds in (["name", "prime"], ["name", "prime", "group"]) and idle and not after_name:
            return [first.items[0].but(spaced=first.spaced), *first.items[1:]], index + 1
        return None

    def call(self, tokens: Tokens, index: int) -> Rewritten:
        """Read diff(y), diff(y, t), diff(y, t, 2), diff(y, t, t) and diff(y, 2)."""
        named = tokens[index].text.lower() in spellings.DIFFERENTIATORS
        if not (named and fits(tokens, index + 1, "<group>")):
            return None
        operand, *rest = split(tokens[index + 1].items, "separator")
        return self._by_options(operand, rest, tokens[index : index + 2]), index + 2

    def method(self, tokens: Tokens, index: int) -> Rewritten:
        """Read SymPy's y(t).diff(t, 2)."""
        at = index + 1 + (peek(tokens, index + 1).kind == "group")
        if peek(tokens, at).text != ".diff":
            return None
        options = split(tokens[at + 1].items, "separator")
        return self._by_options(tokens[index:at], options, tokens[index : at + 2]), at + 2

    def _by_options(self, operand: Tokens, rest: list[list[Token]], whole: Tokens) -> list[Token]:
        options = [token for part in rest for token in (part[0].contents() if len(part) == 1 else part)]
        names = [token for token in options if token.kind == "name"]
        counts = [token for token in options if token.text.isdigit()]
        others = [
            token for token in options if token.kind not in ("name", "separator") and token not in counts
        ]
        if not operand or others or len(counts) > 1:
            raise whole[-1].error("This derivative cannot be read. Write, for example, diff(y(t), t, 2).")
        self.variables += names
        order = max(len(names) - 1, 0) + (order_of(counts[0]) if counts else 1)
        return _derivative(operand, order, whole)
