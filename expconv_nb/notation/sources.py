"""What a user hands over, as a Source: one text, and a tree for each Python object that came with it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import sympy
from sympy.core.function import AppliedUndef

from expconv_nb import limits
from expconv_nb.errors import OBJECT, EquationError, located
from expconv_nb.notation.grammar import python_values, systems
from expconv_nb.notation.lexing import scanner
from expconv_nb.notation.rewriting import latex, rules, subscripts
from expconv_nb.notation.transcript import Source
from expconv_nb.notation.tree import Name, Node, Reference, find

Namespace = Mapping[str, object]


@contextmanager
def reading(text: str, notes: Sequence[str] = ()) -> Iterator[None]:
    """Point errors at `text`, bound the work, and name the limit that Python's own stack sets."""
    try:
        with located(text=text, notes=notes), limits.budget(limits.READING_STEPS):
            yield
    except RecursionError:
        raise EquationError(f"This nests too deeply. The limit is {limits.NESTING}.") from None


def make_source(text: object, params: Mapping[Any, object] | None) -> Source:
    if not isinstance(text, str):
        raise EquationError(f"The problem must be text, not a {type(text).__name__}. Put it in quotes.")
    if params is not None and not isinstance(params, Mapping):
        raise EquationError('params must be a dictionary, such as {"a": 2}.')
    values: dict[str, Node | str] = {}
    for key, value in (params or {}).items():
        with in_params(key):
            node = value if isinstance(value, str | Node) else python_values.from_python(value)
            if find(node, Reference):
                raise EquationError("This holds a function with no formula. Write it into the equation.")
            values[canonical_name(str(key))] = node
    return Source(text, values)


def problem_source(problem: object, params: Mapping[Any, object] | None, ics: object) -> Source:
    """The source of a text, a SymPy equation, a system, or a list of them. A bare expression equals 0."""
    if not isinstance(ics, Mapping | None):
        raise EquationError("ics must be a dictionary, such as {y(0): 1}.")
    objects = Objects()
    lines = []
    if isinstance(problem, tuple) and _is_matrix(problem) and not isinstance(problem[0], tuple):
        raise EquationError("A tuple of lists is unclear. Write num = […], den = […], or a list of rows.")
    for part in problem if isinstance(problem, list | tuple) and not _is_matrix(problem) else [problem]:
        if isinstance(part, str) or _is_matrix(part):
            lines.append(objects.mark(part))
        elif system := systems.read(part):
            objects.trees[str(len(objects.trees))] = system
            lines.append(OBJECT)
        elif isinstance(part, sympy.Equality | sympy.Expr | sympy.MatrixBase):
            left, right = part.args if isinstance(part, sympy.Equality) else (part, 0)
            lines += objects.equations(left, right)
        else:
            raise EquationError(
                f"The problem must be a matrix, a system, text or a SymPy equation, not a "
                f"{type(part).__name__}. Put it in quotes."
            )
    for subject, value in (ics or {}).items():
        lines += objects.equations(subject, value)
    return objects.source(lines, params)


def _is_matrix(value: object) -> bool:
    """Whether it is a table of constants, unlike a SymPy matrix of equations."""
    if isinstance(value, list | tuple):
        return bool(value) and all(isinstance(row, list | tuple | np.ndarray) for row in value)
    if isinstance(value, sympy.MatrixBase):
        return not value.atoms(AppliedUndef, sympy.Indexed)
    return isinstance(value, np.ndarray)


@dataclass
class Objects:
    """Python objects, to stand among lines of text. Each is a mark in the text, and a tree beside it."""

    trees: dict[str, Node] = field(default_factory=dict)

    def mark(self, value: object) -> str:
        if isinstance(value, str):
            return value
        self.trees[str(len(self.trees))] = python_values.from_python(value)
        return OBJECT

    def equations(self, left: Any, right: Any) -> list[str]:
        """The lines of an equation: one for each entry, where the sides are SymPy's matrices."""
        if not isinstance(left, sympy.MatrixBase):
            return [f"{self.mark(left)} = {self.mark(right)}"]
        rights = (
            list(right) if np.iterable(right) or isinstance(right, sympy.MatrixBase) else [right] * len(left)
        )
        if len(rights) != len(left):
            raise EquationError(
                f"These vectors have {len(left)} and {len(rights)} entries. Give them one size."
            )
        return [line for pair in zip(left, rights, strict=True) for line in self.equations(*pair)]

    def source(self, lines: list[str], params: Mapping[Any, object] | None) -> Source:
        return replace(make_source("\n".join(lines), params), references=self.trees)


def canonical_name(text: str) -> str:
    """A name as the reader spells it: omega for ω, and x_1 for x₁."""
    if text.isascii() and text.isalnum():
        return text
    limits.check(len(text), limits.CHARACTERS, "characters")
    scanned = [] if {"$", OBJECT} & {*text} else scanner.scan(text, Name)
    tokens = subscripts.joined(rules.rewrite(scanned, latex.RULES))
    if len(tokens) != 1 or tokens[0].kind != "name":
        raise EquationError("This is not a name.")
    return tokens[0].text


@contextmanager
def in_params(key: object) -> Iterator[None]:
    try:
        yield
    except EquationError as error:
        raise EquationError(f"In params[{str(key)[:40]!r}]: {error.message}") from None
