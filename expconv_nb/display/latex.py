"""Formula trees as LaTeX. Nothing that a user typed reaches the output unescaped."""

from __future__ import annotations

import re
from dataclasses import dataclass

from expconv_nb.display.text import METHODS, digits, is_compound, repetition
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

_FUNCTIONS = {
    **{
        name: "\\" + name
        for name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "exp", "delta")
    },
    **{name: r"\arc" + name[1:] for name in ("asin", "acos", "atan")},
    "log": r"\ln",
    "log2": r"\log_2",
    "log10": r"\log_{10}",
}
_FENCES = {
    "sqrt": (r"\sqrt{", "}"),
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor"),
    "ceiling": (r"\left\lceil ", r"\right\rceil"),
}
_RELATIONS = {
    "≈": r"\approx",
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
    "and": r"\text{ and }",
    "or": r"\text{ or }",
}
_GREEK_START = re.compile(f"({'|'.join(sorted(spellings.GREEK, key=len, reverse=True))})([A-Z][a-z]?|[a-z])")


def name_latex(name: str) -> str:
    """A name in LaTeX. omega_0 and x1 get subscripts, and any strange character is a question mark."""
    base, _, subscript = re.sub(r"[^A-Za-z0-9_]", "?", name).partition("_")
    if not subscript and (numbered := re.fullmatch(r"([A-Za-z]+)([0-9]+)", base)):
        base, subscript = numbered.groups()
    elif base.startswith("Delta") and base[5:]:
        return rf"\Delta {name_latex(name[5:])}"
    elif (
        not subscript
        and base not in spellings.GREEK
        and (greek := _GREEK_START.fullmatch(base))
        and len(greek[1]) > 3
    ):
        base, subscript = greek.groups()
    below = ",".join(_word(part, "mathrm") for part in subscript.split("_") if part)
    return _word(base or "?", "mathit") + (f"_{{{below}}}" if below else "")


def _word(word: str, font: str) -> str:
    return (
        "\\" + word
        if word in spellings.GREEK or word == "hbar"
        else word
        if len(word) < 2 or word.isdigit()
        else rf"\{font}{{{word}}}"
    )


def upright(function: str) -> str:
    """A function's name. GitHub refuses the usual command for this."""
    return rf"\mathop{{\mathrm{{{function}}}}}"


def brackets(text: str, opening: str = "(", closing: str = ")") -> str:
    tall = any(mark in text for mark in (r"\frac", "^", r"\sqrt", r"\begin", r"\int", r"\sum"))
    return rf"\left{opening}{text}\right{closing}" if tall else f"{opening}{text}{closing}"


@dataclass(frozen=True)
class Latex:
    unit: str = "i"  # the letter for √-1
    inline: bool = False  # in an exponent, where a slash reads better than a stacked fraction

    def __call__(self, node: Node) -> str:
        return getattr(self, METHODS[type(node)])(node)  # type: ignore[no-any-return]

    def _wrapped(self, node: Node, needed: bool) -> str:
        return brackets(self(node)) if needed else self(node)

    def _number(self, node: Number) -> str:
        text = digits(node).lower()
        if "/" in text:
            return r"\frac{{{}}}{{{}}}".format(*text.split("/"))
        mantissa, _, exponent = text.partition("e")
        mantissa = "0" * mantissa.startswith(".") + mantissa.removesuffix(".")
        return (
            (rf"{mantissa} \times " * (mantissa != "1")) + f"10^{{{int(exponent)}}}" if exponent else mantissa
        )

    def _name(self, node: Name) -> str:
        return r"\infty" if node.name in spellings.INFINITIES else name_latex(node.name)

    def _operator(self, node: Operator) -> str:
        return node.name if len(node.name) == 1 else "\\" + node.name

    def _constant(self, node: Constant) -> str:
        return {"pi": r"\pi", "e": "e", "i": self.unit}[node.name]

    def _reference(self, node: Reference) -> str:
        name = name_latex(node.name) + _primes(node.order)
        if node.argument is None:
            return name
        argument = self(node.argument) + (f"^{{{node.side}}}" if node.side else "")
        if node.bracket == "_":
            return f"{{{name}}}_{{{argument}}}" if "_" in name else f"{name}_{{{argument}}}"
        return name + brackets(argument, node.bracket, ")" if node.bracket == "(" else "]")

    def _sum(self, node: Sum) -> str:
        text = "".join(
            (" + " if sign > 0 else " - ") + self._wrapped(term, isinstance(term, Sum))
            for sign, term in node.terms
        )
        return text[3:] if node.terms[0][0] > 0 else "-" + text[3:]

    def _product(self, node: Product) -> str:
        text = ""
        for index, factor in enumerate(node.factors):
            unclosed = isinstance(factor, Aggregate) and index < len(node.factors) - 1
            loose = isinstance(factor, Sum | Convolution) or (self.inline and isinstance(factor, Quotient))
            part = self._wrapped(factor, loose or unclosed)
            if index and (
                part[0].isdigit()
                or (part.startswith(r"\frac") and isinstance(node.factors[index - 1], Number))
            ):
                text += r" \cdot "
            elif index:
                apart = part.startswith(r"\mathit") or (isinstance(factor, Name) and r"\mathit" in text[-14:])
                text += (
                    r"\,"
                    if apart or part.startswith(r"\delta(") or (text.endswith("}") and r"\sqrt" in text[-12:])
                    else " "
                )
            text += part
        return text

    def _quotient(self, node: Quotient) -> str:
        if not self.inline:
            return rf"\frac{{{self(node.top)}}}{{{self(node.bottom)}}}"
        bottom = self._wrapped(node.bottom, isinstance(node.bottom, Sum | Product | Quotient))
        return f"{self._wrapped(node.top, isinstance(node.top, Sum))}/{bottom}"

    def _power(self, node: Power) -> str:
        base, exponent = node.base, Latex(self.unit, inline=True)(node.exponent)
        if (
            isinstance(base, Call)
            and base.function in ("sin", "cos", "tan", "sec", "sinh", "cosh")
            and exponent.isdigit()
        ):
            return f"{_FUNCTIONS[base.function]}^{{{exponent}}}{brackets(self(base.arguments[0]))}"
        primed = (isinstance(base, Reference) and bool(base.order)) or (
            isinstance(base, Call) and base.function != "abs"
        )
        return f"{self._wrapped(base, is_compound(base) or primed)}^{{{exponent}}}"

    def _call(self, node: Call) -> str:
        arguments = list(map(self, node.arguments))
        if node.function in _FENCES:
            return arguments[0].join(_FENCES[node.function])
        if node.function == "binomial":
            return r"\binom{{{}}}{{{}}}".format(*arguments)
        if node.function == "factorial":
            return self._wrapped(node.arguments[0], is_compound(node.arguments[0])) + "!"
        name = _FUNCTIONS.get(node.function, upright(node.function)) + _primes(node.order)
        inside = brackets(", ".join(arguments))
        return name + r"\!" * inside.startswith("\\") + inside

    def _relation(self, node: Relation) -> str:
        if len(node.operands) == 1:
            return rf"{self(node.operands[0])} \text{{ {node.operators[0]}}}"
        pairs = zip(node.operators, node.operands[1:], strict=True)
        return self(node.operands[0]) + "".join(
            f" {_RELATIONS.get(op, op)} {self(operand)}" for op, operand in pairs
        )

    def _pieces(self, node: Pieces) -> str:
        otherwise = r"\text{otherwise}"
        rows = (f"{self(value)} & {self(test) if test else otherwise}" for value, test in node.cases)
        return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"

    def _samples(self, node: Samples) -> str:
        values = [*map(self, node.values)]
        if node.origin:
            values[node.origin] = rf"\underline{{{values[node.origin]}}}"
        return brackets(", ".join(values), "[", "]")

    def _repeated(self, node: Repeated) -> str:
        period = self(node.period) if node.period else ""
        return rf"{self(node.formula)} \quad \text{{{repetition(node)} }} {period}"

    def _matrix(self, node: Matrix) -> str:
        rows = [" & ".join(map(self, row)) for row in node.rows]
        gap = r" \\[3pt] " if any(r"\frac" in row for row in rows) else r" \\ "
        return rf"\begin{{bmatrix}} {gap.join(rows)} \end{{bmatrix}}"

    def _convolution(self, node: Convolution) -> str:
        return r" \ast ".join(self._wrapped(side, isinstance(side, Sum)) for side in (node.left, node.right))

    def _aggregate(self, node: Aggregate) -> str:
        variable, body = name_latex(node.variable), self._wrapped(node.body, isinstance(node.body, Sum))
        if node.high is None:
            return rf"\sum_{{{variable} :\; {self(node.low)} = 0}} {body}"
        if node.kind == "sum":
            return rf"\sum_{{{variable} = {self(node.low)}}}^{{{self(node.high)}}} {body}"
        return rf"\int_{{{self(node.low)}}}^{{{self(node.high)}}} {body} \, d{variable}"


def _primes(order: int) -> str:
    return "'" * order if order < 4 else f"^{{({order})}}"
