"""Formula trees as plain text, in the notation that the parser reads."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.tree import (
    Aggregate,
    Call,
    Constant,
    Convolution,
    Matrix,
    Name,
    Node,
    Number,
    Operator,
    Pieces,
    Power,
    Product,
    Quotient,
    Reference,
    Relation,
    Repeated,
    Samples,
    Sum,
)

METHODS = {kind: "_" + kind.__name__.lower() for kind in Node.__subclasses__()}  # of a printer, for each node
# As tuples, since a union would be built again at each call.
_LOOSE = (Sum, Aggregate, Convolution)
_COMPOUND = (*_LOOSE, Product, Quotient, Power, Relation)
_LETTERED = (Name, Reference, Operator, Constant)
_SPELLED = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}


def digits(node: Number) -> str:
    value = node.value
    if not node.text and isinstance(value, int) and value < 10**18:
        return str(value)
    if node.text or value.denominator == 1:
        return node.text or str(Decimal(int(value)))  # str() refuses very long integers
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"


def repetition(node: Repeated) -> str:
    """The words that lead to its period."""
    return "periodic" if node.period is None else "with period" if node.sign > 0 else "changing sign every"


def is_compound(node: Node) -> bool:
    """Whether it needs brackets as the base of a power."""
    if isinstance(node, Number):
        return "e" in node.text.lower() or "/" in digits(node)
    return isinstance(node, _COMPOUND)


@dataclass(frozen=True)
class Text:
    unit: str = "i"  # the letter for √-1

    def __call__(self, node: Node) -> str:
        return getattr(self, METHODS[type(node)])(node)  # type: ignore[no-any-return]

    def _wrapped(self, node: Node, needed: bool) -> str:
        text: str = getattr(self, METHODS[type(node)])(node)
        return f"({text})" if needed else text

    def _number(self, node: Number) -> str:
        return digits(node)

    def _name(self, node: Name | Operator) -> str:
        return node.name

    _operator = _name

    def _constant(self, node: Constant) -> str:
        return self.unit if node.name == "i" else node.name

    def _reference(self, node: Reference) -> str:
        name = node.name + ("'" * node.order if node.order < 5 else f"^({node.order})")
        if node.argument is None:
            return name
        if node.bracket == "_" and (index := self(node.argument)).isalnum():
            return f"{name}_{index}"
        opening, closing = {"(": ("(", ")"), "[": ("[", "]"), "_": ("_{", "}")}[node.bracket]
        return f"{name}{opening}{self(node.argument)}{node.side}{closing}"

    def _sum(self, node: Sum) -> str:
        text = "".join(
            (" + " if sign > 0 else " - ") + self._wrapped(term, isinstance(term, Sum))
            for sign, term in node.terms
        )
        return text[3:] if node.terms[0][0] > 0 else "-" + text[3:]

    def _product(self, node: Product) -> str:
        text, last = "", None
        for factor in node.factors:
            if isinstance(factor, Quotient):
                wrap = last is not None or not isinstance(factor.bottom, Number)
            else:
                wrap = isinstance(factor, _LOOSE)
            part = self._wrapped(factor, wrap)
            text += part if last is None else _joint(last, factor, part) + part
            last = factor
        return text

    def _quotient(self, node: Quotient) -> str:
        if isinstance(node.top, Number) and isinstance(node.bottom, Number) and not is_compound(node.bottom):
            return f"{digits(node.top)}/{digits(node.bottom)}"
        below = isinstance(node.bottom, (Sum, Product, Quotient, Aggregate)) or (
            isinstance(node.bottom, Number) and is_compound(node.bottom)
        )
        top = self._wrapped(node.top, isinstance(node.top, Sum | Aggregate))
        return f"{top}/{self._wrapped(node.bottom, below)}"

    def _power(self, node: Power) -> str:
        base = self._wrapped(node.base, is_compound(node.base))
        simple = isinstance(node.exponent, Name | Number) and not is_compound(node.exponent)
        return f"{base}^{self._wrapped(node.exponent, not simple)}"

    def _call(self, node: Call) -> str:
        name = _SPELLED.get(node.function, node.function)
        return f"{name}{chr(39) * node.order}({', '.join(map(self, node.arguments))})"

    def _relation(self, node: Relation) -> str:
        if len(node.operands) == 1:
            return f"{self(node.operands[0])} {node.operators[0]}"
        rest = (
            f" {op} {self(operand)}" for op, operand in zip(node.operators, node.operands[1:], strict=True)
        )
        return self(node.operands[0]) + "".join(rest)

    def _pieces(self, node: Pieces) -> str:
        return (
            "{"
            + "; ".join(f"{self(value)}, {self(test) if test else 'otherwise'}" for value, test in node.cases)
            + "}"
        )

    def _samples(self, node: Samples) -> str:
        values = [*map(self, node.values)]
        if node.origin:
            values[node.origin] = rf"\underline{{{values[node.origin]}}}"
        return f"[{', '.join(values)}]"

    def _repeated(self, node: Repeated) -> str:
        return f"{self(node.formula)}, {repetition(node)} {self(node.period) if node.period else ''}".rstrip()

    def _matrix(self, node: Matrix) -> str:
        return "[" + "; ".join(", ".join(map(self, row)) for row in node.rows) + "]"

    def _convolution(self, node: Convolution) -> str:
        return " ∗ ".join(self._wrapped(side, isinstance(side, Sum)) for side in (node.left, node.right))

    def _aggregate(self, node: Aggregate) -> str:
        if node.high is None:
            return f"sum({self(node.body)}, over the roots {node.variable} of {self(node.low)})"
        return f"{node.kind}({self(node.body)}, {node.variable}, {self(node.low)}, {self(node.high)})"


def _joint(left: Node, right: Node, text: str) -> str:
    """What stands between two factors: nothing in 2t, a star where a space would be misread."""
    if isinstance(right, Call) and text[0].isalpha():
        return " "
    if text[0].isdigit() or (isinstance(left, Reference) and text[0] in "({["):
        return " * " if text[0].isdigit() else "*"
    if (
        isinstance(left, Name)
        and text[0] in "({["
        and (len(left.name) > 1 or left.name in spellings.SHORT_FUNCTIONS or text[0] != "(")
    ):
        return "*"
    if isinstance(left, Name) and isinstance(right, Name) and _is_word(left.name) and _is_word(right.name):
        return "*"
    base = right.base if isinstance(right, Power) else right
    letter = isinstance(base, _LETTERED) and len(base.name) == 1 and base.name not in "eE"
    return "" if isinstance(left, Number) and letter and not is_compound(left) else " "


def _is_word(name: str) -> bool:
    return len(name) > 1 and name.isalpha() and name not in spellings.GREEK
