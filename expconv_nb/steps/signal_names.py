"""Names for the signals of a derivation, which keep clear of the problem's own."""

from __future__ import annotations

from dataclasses import dataclass, replace

from expconv_nb.display.latex import name_latex
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.notation.tree import Name, Node


@dataclass(frozen=True)
class Label:
    """A signal's name. As a string it is LaTeX for the signal at the variable, such as y_h(t)."""

    name: str  # in LaTeX
    style: Style
    square: bool = False  # whether the problem writes y[n]

    def fresh(self, *choices: str) -> Label:
        """Another signal, with the first of these names that is free."""
        return replace(self, name=name_latex(self.style.letter(*choices)))

    def sub(self, mark: object) -> Label:
        """This name with a subscript: y becomes y_h, and x_1 becomes x_{1,h}."""
        stem = f"{self.name[:-1]}," if "_{" in self.name else f"{self.name}_{{"
        return replace(self, name=f"{stem}{mark}}}")

    def __str__(self) -> str:
        return self._at(variable(self.style))

    def sample(self, start: Scalar, row: int, side: str) -> str:
        """What this row of B holds: a derivative at the start, or a value from there on."""
        if self.style.time.discrete:
            return self._at(self.style.number(start + row))
        primes = "'" * row if row < 4 else f"^{{({row})}}"
        point = self.style.number(start)
        if side:
            point = f"{point}^{side}" if point.isalnum() else f"{{{point}}}^{side}"
        return f"{self.name}{primes}({point})"

    def _at(self, argument: str) -> str:
        return f"{self.name}[{argument}]" if self.square else f"{self.name}({argument})"


def variable(style: Style) -> str:
    return style.latex(Name(style.variable))


def instant(at: Scalar, style: Style) -> str:
    """Markdown for t = 2."""
    return f"${variable(style)} = {style.number(at)}$"


def root_letter(style: Style) -> Name:
    """The letter that V has where its roots are too long to write."""
    return Name(style.letter("r", "lambda", "s", "z"))


def inline(node: Node, style: Style) -> str:
    return f"${style.latex(node)}$"
