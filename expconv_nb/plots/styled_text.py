"""Short pieces of mathematics as runs of styled text, which both HTML and matplotlib can set."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from expconv_nb.display.style import Style
from expconv_nb.display.text import METHODS, digits, is_compound, repetition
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
    """A label as a superscript or subscript. There is one level, so a script's own scripts are spelled."""
    runs = ((spelled(((text, style),)), style.endswith("i")) for text, style in label)
    return tuple((text.replace(" ", "").replace(THIN, ""), where + " i" * italic) for text, italic in runs)


def spelled(label: Label) -> str:
    """A label as one line of Unicode, for where there is no styling.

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
        """A kind of node that has no method here is set as plain text."""
        return getattr(self, METHODS[type(node)], self._as_text)(node)

    def _as_text(self, node: tree.Node) -> Label:
        return plain(self.style.text(node))

    def _number(self, node: tree.Number) -> Label:
        return plain(_short(digits(node)))

    def _name(self, node: tree.Name | tree.Operator) -> Label:
        return name(node.name)

    _operator = _name

    def _constant(self, node: tree.Constant) -> Label:
        return name(self.style.unit if node.name == "i" else node.name)

    def _sum(self, node: tree.Sum) -> Label:
        signed = [(*plain(" + " if s > 0 else " − "), *self._factor(term)) for s, term in node.terms]
        return plain("−" * (node.terms[0][0] < 0)) + joined(signed, "")[1:]

    def _quotient(self, node: tree.Quotient) -> Label:
        return self._factor(node.top) + plain("/") + wrapped(self(node.bottom), is_compound(node.bottom))

    def _power(self, node: tree.Power) -> Label:
        return wrapped(self(node.base), is_compound(node.base)) + shifted(self(node.exponent), "sup")

    def _call(self, node: tree.Call) -> Label:
        inside = joined(map(self, node.arguments), ", ")
        if node.function == "abs":
            return wrapped(inside, brackets="||")
        function = plain(_SIGNS.get(node.function, node.function)) + _primes(node.order)
        square = self.style.time.discrete and node.function in ("delta", "step")
        return function + wrapped(inside, brackets="[]" if square else "()")

    def _aggregate(self, node: tree.Aggregate) -> Label:
        if node.high is None:
            return self._as_text(node)
        limits = shifted(self(node.low), "sub") + shifted(self(node.high), "sup")
        differential = plain(" d") + name(node.variable) if node.kind == "integral" else ()
        return plain(_SIGNS[node.kind]) + limits + plain(" ") + self._factor(node.body) + differential

    def _pieces(self, node: tree.Pieces) -> Label:
        cases = (joined(map(self, filter(None, case)), ", ") for case in node.cases)
        return wrapped(joined(cases, "; "), brackets="{}")

    def _repeated(self, node: tree.Repeated) -> Label:
        if node.period is None:
            return self._as_text(node)
        return self(node.formula) + plain(f", {repetition(node)} ") + self(node.period)

    def _relation(self, node: tree.Relation) -> Label:
        first, *others = node.operands
        if not others:
            return self._as_text(node)
        pairs = zip(node.operators, others, strict=True)
        return joined([self(first), *(plain(f"{_SIGNS.get(op, op)} ") + self(x) for op, x in pairs)], " ")

    def _factor(self, node: tree.Node) -> Label:
        return wrapped(self(node), isinstance(node, tree.Sum))

    def _product(self, node: tree.Product) -> Label:
        label: Label = ()
        for factor in node.factors:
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


def _short(text: str) -> str:
    """A large round number goes by its power of ten, so that nobody has to count zeros."""
    if re.fullmatch(r"[1-9]\d{0,3}0+", text) and len(text) > 6:
        text = f"{text[0]}.{text[1:]}".rstrip("0").rstrip(".") + f"e{len(text) - 1}"
    mantissa, _, exponent = text.lower().partition("e")
    power = "10" + str(int(exponent or 0)).translate(_RAISED)
    return mantissa if not exponent else power if mantissa == "1" else f"{mantissa}×{power}"
