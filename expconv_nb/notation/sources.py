"""The steps that every reading shares: text to statements, and `params` to definitions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import sympy

from expconv_nb import limits
from expconv_nb.errors import NOWHERE, OBJECT, EquationError, located
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing import scanner, sentences, vocabulary
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.rewriting import (
    aggregates,
    implicit_products,
    keywords,
    latex,
    matrices,
    rules,
    subscripts,
    sympy_text,
)
from expconv_nb.notation.transcript import Source
from expconv_nb.notation.tree import Matrix, Name, Node, Number, Reference, Sum, find, walk

Namespace = Mapping[str, object]

_OTHER_PROGRAM = re.compile(rf"(?m)^[^#\n]*?\b({'|'.join(vocabulary.OTHER_PROGRAMS)})(?:[(\[]|(?<=syms) )")
_LATEX_SIGN = re.compile(r"[\\|]|'\}|\^'|\}[_']")
_SYMPY_CALL = re.compile("|".join((*sympy_text.CALLS, "subs", "ics", "delta_", "δ_")))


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
    if not isinstance(params, Mapping | None):
        raise EquationError('params must be a dictionary, such as {"a": 2}.')
    values: dict[str, Node | str] = {}
    for key, value in (params or {}).items():
        with _in_params(key):
            node = value if isinstance(value, str | Node) else python_values.from_python(value)
            if find(node, Reference):
                raise EquationError("This holds a function with no formula. Write it into the equation.")
            values[canonical_name(str(key))] = node
    return Source(text, values)


def problem_source(problem: object, params: Mapping[Any, object] | None, ics: object) -> Source:
    """Of a text, a SymPy equation, or a list of them. A bare SymPy expression equals 0."""
    if not isinstance(ics, Mapping | None):
        raise EquationError("ics must be a dictionary, such as {y(0): 1}.")
    objects = Objects()
    lines = []
    for part in problem if isinstance(problem, list | tuple) else [problem]:
        if isinstance(part, str):
            lines.append(part)
        elif isinstance(part, sympy.Equality | sympy.Expr | sympy.MatrixBase):
            left, right = part.args if isinstance(part, sympy.Equality) else (part, 0)
            lines += objects.equations(left, right)
        else:
            raise EquationError(
                f"The problem must be text or a SymPy equation, not a {type(part).__name__}. "
                "Put it in quotes."
            )
    for subject, value in (ics or {}).items():
        lines += objects.equations(subject, value)
    return objects.source(lines, params)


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
        """One for each entry, where the sides are SymPy's matrices."""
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
    """omega for ω, and x_1 for x₁."""
    if text.isascii() and text.isalnum():
        return text
    tokens = rules.rewrite(rules.rewrite(scanner.scan(text), latex.RULES), subscripts.RULES)
    if len(tokens) != 1 or tokens[0].kind != "name":
        raise EquationError("This is not a name.")
    return tokens[0].text


@contextmanager
def _in_params(key: object) -> Iterator[None]:
    try:
        yield
    except EquationError as error:
        raise EquationError(f"In params[{str(key)[:40]!r}]: {error.message}") from None


def problem_tokens(
    source: Source, namespace: Namespace | None, notes: list[str], bare_formulas: bool = False
) -> list[Token]:
    """The tokens of the mathematics in a text that may hold prose too."""
    limits.check(len(source.text), limits.CHARACTERS, "characters")
    if not sentences.may_hold_words(source.text):
        return _unpacked(tokens_of(source, namespace))
    if call := _OTHER_PROGRAM.search(source.text):
        raise EquationError(
            f"{call[1]} is a command of {vocabulary.OTHER_PROGRAMS[call[1]]}, which cannot be read. "
            "Give only the mathematics, as in y' + y = 1, y(0) = 2.",
            call.span(1),
        )
    text = sentences.mathematics(source.text, source.params, notes, bare_formulas)
    tokens = tokens_of(source, namespace, text)
    if _SYMPY_CALL.search(text):
        tokens = rules.rewrite(tokens, sympy_text.RULES)
    return _unpacked(tokens)


def _unpacked(tokens: list[Token]) -> list[Token]:
    bracketed = tokens and (tokens[0].kind == "group" or any(t.text in ("=", ":") for t in tokens[-1].items))
    return rules.rewrite(tokens, sympy_text.COLLECTIONS) if bracketed else tokens


def tokens_of(source: Source, namespace: Namespace | None, text: str | None = None) -> list[Token]:
    """The tokens of the text, with LaTeX's commands undone. Records the value of each `$name`."""

    def look_up(name: str) -> Node:
        if name not in source.references:
            if name.isdigit():
                raise EquationError("Unexpected character U+FFFC. It stands for a picture: type the formula.")
            if namespace is None:
                raise EquationError(f"${name} reads a notebook variable, which only a magic can. Use params.")
            if name not in namespace:
                raise EquationError(f"{name} is not defined in the notebook. Run the cell that sets it.")
            source.references[name] = python_values.from_python(namespace[name])
        return source.references[name]

    tokens = _scanned(source.text if text is None else text, look_up)
    return rules.rewrite(tokens, {"value": [_with_functions]}) if source.references else tokens


def _with_functions(tokens: Tokens, index: int) -> rules.Rewritten:
    """Names get their roles from tokens, so a tree shows its functions as tokens: y(t - 1), say."""
    token = tokens[index]
    shown = [part for node in find(token.tree, Reference) for part in _as_tokens(node, token)]
    named = isinstance(token.tree, Name) and peek(tokens, index + 1).is_op("=") and token.text == OBJECT
    if named or isinstance(token.tree, Reference):
        return _as_tokens(token.tree, token), index + 1
    return [token.but(items=shown)], index + 1


def _as_tokens(node: Node | None, like: Token) -> list[Token]:
    span = like.span
    match node:
        case Name(name=name):
            return [Token("name", name, span, like.spaced)]
        case Number(value=int(value)):
            return [Token("number", str(value), span)]
        case Sum(terms=terms):
            signed = (
                (Token("op", "+" if sign > 0 else "-", span), *_as_tokens(term, like)) for sign, term in terms
            )
            return [token for part in signed for token in part][terms[0][0] > 0 :]
        case Reference(argument=Node() as argument):
            primes = [Token("prime", "'" * node.order, span)] * bool(node.order)
            bracket = Token("group", node.bracket, span, False, _as_tokens(argument, like))
            return [Token("name", node.name, span, like.spaced), *primes, bracket]
    return [like.but(tree=node)]


def _scanned(text: str, look_up: Callable[[str], Node] | None = None) -> list[Token]:
    tokens = scanner.scan(text, look_up)
    plain = text.isascii() and not _LATEX_SIGN.search(text)
    return tokens if plain else rules.rewrite(tokens, latex.RULES)


def given_matrices(source: Source, discrete: bool) -> set[str]:
    """The names in `params` whose values are matrices. In discrete time, a row may be a sequence."""
    found = set()
    for key, value in source.params.items():
        with _in_params(key):
            typed = isinstance(value, str) and matrices.holds_matrix(matrices.literals(_scanned(value)))
        if typed or matrices.is_matrix(value) or (isinstance(value, Matrix) and not discrete):
            found.add(key)
    return found


def given_values(source: Source, names: Names) -> dict[str, Node]:
    """The tree of each value in `params`."""
    return {
        key: _parsed(key, value, names) if isinstance(value, str) else value
        for key, value in source.params.items()
    }


def _parsed(key: str, text: str, names: Names) -> Node:
    with _in_params(key):
        tokens = matrices.literals(aggregates.grouped(_scanned(text)))
        if matrices.holds_matrix(tokens) or not names.discrete:
            tokens = matrices.with_rows(tokens)
        tokens = rules.rewrite(tokens, subscripts.RULES)
        splitter = implicit_products.Splitter(names.variable, set(), names.parameters)
        node = Parser.formula(splitter.apply(rules.rewrite(tokens, keywords.RULES)), names, NOWHERE)
    for part in walk(node):
        part.span = NOWHERE  # its place is not in the problem's text
    return node
