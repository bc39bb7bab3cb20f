"""Reads displayed LaTeX back as numbers. It shares no code with the package, which it is there to check."""

import re
from dataclasses import dataclass

import mpmath

_STRUT = r"\rule[-0.45em]{0pt}{1.5em}"
_SPACING = re.compile(r"\\(?:left|right|Bigl|Bigr)\.?|\\quad|\\cdot(?!s)|\\times|\\[,!; ]|\{\}|&")
_TOKEN = re.compile(r"\\mathop\{\\mathrm\{\w+\}\}|(?:\\?[A-Za-z]+)_\{\w+\}|\\[A-Za-z]+|\d+\.?\d*|\S")
_FUNCTIONS = {
    r"\sin": mpmath.sin,
    r"\cos": mpmath.cos,
    r"\arccos": mpmath.acos,
    r"\ln": mpmath.log,
    r"\sqrt": mpmath.sqrt,
    r"\mathop{\mathrm{step}}": lambda x: int(x >= 0),
    r"\delta": lambda x: int(x == 0),
    r"\frac": lambda a, b: a / b,
    r"\binom": mpmath.binomial,
}
_CONSTANTS = {"e": mpmath.e, "i": mpmath.j, r"\pi": mpmath.pi}


def value(latex, names):
    tokens = [*_TOKEN.findall(_SPACING.sub(" ", latex.replace(_STRUT, ""))), "end"][::-1]

    def total():
        result = 0
        while tokens[-1] not in (")", "}", "end"):
            term = {"+": 1, "-": -1}[tokens.pop()] if tokens[-1] in "+-" else 1
            while tokens[-1] not in ("+", "-", ")", "}", "end"):
                term *= 1 / power() if tokens[-1] == "/" and tokens.pop() else power()
            result += term
        tokens.pop()
        return result

    def power():
        base = atom()
        base = mpmath.factorial(base) if tokens[-1] == "!" and tokens.pop() else base
        return base ** atom() if tokens[-1] == "^" and tokens.pop() else base

    def atom():
        token = tokens.pop()
        if token in "({":
            return total()
        if token in _FUNCTIONS:
            while tokens[-1] == "'":
                tokens.pop()
            return _FUNCTIONS[token](*(atom() for _ in range(2 if token in (r"\frac", r"\binom") else 1)))
        return mpmath.mpf(token) if token[0].isdigit() else (_CONSTANTS | names)[token]

    return mpmath.mpmathify(total())


@dataclass
class Formula:
    """A display such as y_{h}(t) = …, t \\ge 0."""

    name: str
    variable: str
    body: str
    start: str | None

    def __call__(self, at, names):
        """Zero before its start, where it states one."""
        if self.start is not None and at < value(self.start, names):
            return 0
        return value(self.body, names | {self.variable: mpmath.mpf(at)})


def displays(markdown):
    return re.findall(r"\$\$(.*?)\$\$", markdown)


def formula(display):
    """The display as a Formula, or None if it is something else."""
    text = re.sub(r"\\(begin|end)\{aligned\}|&|\\\\(?:\[\dpt\])?", " ", display).strip()
    head = r"(\w(?:_\{[\w,]+\})?)(?:[(\[]|_\{)([a-z])[)\]}] +(?:=|\\approx)"
    match = re.match(head + r"(.*?)(?:,(?: +\\quad \{\})? \\qquad \2 \\ge (.*?))?(?:\\approx.*)?$", text)
    return match and Formula(*match.groups())


def matrices(display, names):
    found = re.findall(r"\\begin\{bmatrix\}(.*?)\\end\{bmatrix\}", display)
    rows = [re.split(r"\\\\(?:\[\dpt\])?", text) for text in found]
    return [mpmath.matrix([[value(cell, names) for cell in row.split("&")] for row in each]) for each in rows]


def row_of(display, row):
    """The display with each column vector replaced by its entry in this row."""

    def entry(match):
        text = re.split(r"\\\\(?:\[\dpt\])?", match[1])[row].strip()
        return f"({text})" if "=" in display[: match.start()] else text

    return re.sub(r"\\begin\{bmatrix\}(.*?)\\end\{bmatrix\}", entry, display)
