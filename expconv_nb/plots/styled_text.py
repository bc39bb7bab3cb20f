"""Short pieces of mathematics as runs of styled text, which both HTML and matplotlib can set."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from expconv_nb.display.style import Style
from expconv_nb.display.text import digits, is_compound, repetition
from expconv_nb.notation import tree
from expconv_nb.notation.lexing import spellings

Run = tuple[str, str]  # text, and its style: "i" for italic, after "sup" or "sub" if it is either
Label = tuple[Run, ...]

THIN = "\N{THIN SPACE}"
_RAISED = str.maketrans("-−0123456789", "⁻⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("−0123456789", "₋₀₁₂₃₄₅₆₇₈₉")
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠", "delta": "δ", "sqrt": "√", "integral": "∫", "sum": "Σ"}


def plain(text: str) -> Label:
    return ((text, ""),) if text else ()


def name(text: str) -> Label:
    """
    >>> name("omega_0"), name("C2")
    ((('ω', 'i'), ('0', 'sub')), (('C', 'i'), ('2', 'sub')))
    """
    match = re.fullmatch(r"([^_]+)_(.+)|(\D+)(\d+)", text)
    base, below = (match[1] or match[3], match[2] or match[4]) if match else (text, "")
    return (spellings.GREEK.get(base, base), "i"), *shifted(plain(spellings.GREEK.get(below, below)), "sub")


def shifted(label: Label, where: str) -> Label:
    """As a superscript or subscript. There is only one level, so a script's own scripts are spelled."""
    runs = ((spelled(((text, style),)), style.endswith("i")) for text, style in label)
    return tuple((text.replace(" ", "").replace(THIN, ""), where + " i" * italic) for text, italic in runs)


def spelled(label: Label) -> str:
    """As one line of Unicode, for where there is no styling.

    >>> spelled(name("C2")), spelled(name("k_p"))
    ('C₂', 'k_p')
    """
    scripts = {"sub": ("_", _LOWERED), "sup": ("^", _RAISED)}
    text = ""
    for run, style in label:
        mark, table = scripts.get(style[:3], ("", {}))
        text += run.translate(table) if not run.strip("−0123456789") else mark + run
    return text


def joined(labels: Iterable[Label], joint: str) -> Label:
    return tuple(run for label in labels for run in (*plain(joint), *label))[bool(joint) :]


def wrapped(label: Label, needed: bool = True, brackets: str = "()") -> Label:
    return (*plain(brackets[0]), *label, *plain(brackets[1])) if needed else label


@dataclass(frozen=True)
class Typesetter:
    """Formula trees as labels."""

    style: Style

    def __call__(self, node: tree.Node) -> Label:
        match node:
            case tree.Number():
                return plain(_number(digits(node)))
            case tree.Name() | tree.Operator():
                return name(node.name)
            case tree.Constant():
                return name(self.style.unit if node.name == "i" else node.name)
            case tree.Reference():
                return self._reference(node)
            case tree.Sum():
                signed = [(*plain(" + " if s > 0 else " − "), *self._factor(term)) for s, term in node.terms]
                return plain("−" * (node.terms[0][0] < 0)) + joined(signed, "")[1:]
            case tree.Product():
                return self._product(node.factors)
            case tree.Quotient():
                return (
                    self._factor(node.top) + plain("/") + wrapped(self(node.bottom), is_compound(node.bottom))
                )
            case tree.Power():
                return wrapped(self(node.base), is_compound(node.base)) + shifted(self(node.exponent), "sup")
            case tree.Call(function="abs", arguments=[inside]):
                return wrapped(self(inside), brackets="||")
            case tree.Call():
                function = plain(_SIGNS.get(node.function, node.function)) + _primes(node.order)
                square = self.style.time.discrete and node.function in ("delta", "step")
                return function + wrapped(
                    joined(map(self, node.arguments), ", "), brackets="[]" if square else "()"
                )
            case tree.Aggregate(high=tree.Node() as high):
                limits = shifted(self(node.low), "sub") + shifted(self(high), "sup")
                differential = plain(" d") + name(node.variable) if node.kind == "integral" else ()
                return plain(_SIGNS[node.kind]) + limits + plain(" ") + self._factor(node.body) + differential
            case tree.Pieces():
                cases = (joined(map(self, filter(None, case)), ", ") for case in node.cases)
                return wrapped(joined(cases, "; "), brackets="{}")
            case tree.Repeated(period=tree.Node() as period):
                return self(node.formula) + plain(f", {repetition(node)} ") + self(period)
            case tree.Relation(operands=[first, *others]) if others:
                pairs = zip(node.operators, others, strict=True)
                return joined(
                    [self(first), *(plain(f"{_SIGNS.get(op, op)} ") + self(x) for op, x in pairs)], " "
                )
        return plain(self.style.text(node))

    def _factor(self, node: tree.Node) -> Label:
        return wrapped(self(node), isinstance(node, tree.Sum))

    def _product(self, factors: list[tree.Node]) -> Label:
        label: Label = ()
        for factor in factors:
            fraction = isinstance(factor, tree.Number) and "/" in digits(factor)
            part = wrapped(self(factor), fraction or isinstance(factor, tree.Sum | tree.Quotient))
            joint = "·" if part[0][0][0].isdigit() else THIN
            glued = label and label[-1][0][-1].isdigit() and not label[-1][1] and part[0][1] == "i"
            label += (plain(joint) if label and not glued else ()) + part
        return label

    def _reference(self, node: tree.Reference) -> Label:
        label = name(node.name) + _primes(node.order)
        if node.argument is None:
            return label
        argument = self(node.argument) + plain({"+": "⁺", "-": "⁻"}.get(node.side, ""))
        if node.bracket == "_":
            return label + shifted(argument, "sub")
        return label + wrapped(argument, brackets="[]" if node.bracket == "[" else "()")


def _primes(order: int) -> Label:
    return plain(("", "′", "″", "‴")[order] if order < 4 else f"⁽{str(order).translate(_RAISED)}⁾")


def _number(text: str) -> str:
    """A large round number goes by its power of ten, so that nobody has to count zeros."""
    if re.fullmatch(r"[1-9]\d{0,3}0+", text) and len(text) > 6:
        text = f"{text[0]}.{text[1:]}".rstrip("0").rstrip(".") + f"e{len(text) - 1}"
    mantissa, _, exponent = text.lower().partition("e")
    power = "10" + str(int(exponent or 0)).translate(_RAISED)
    return mantissa if not exponent else power if mantissa == "1" else f"{mantissa}×{power}"
