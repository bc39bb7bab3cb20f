"""The steps that every reading shares: text to statements, and `params` to definitions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from expconv_nb import limits
from expconv_nb.errors import NOWHERE, EquationError, located
from expconv_nb.notation.grammar import python_values
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.grammar.tree import Node, walk
from expconv_nb.notation.lexing import scanner, sentences, vocabulary
from expconv_nb.notation.lexing.tokens import Token, Tokens
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.rewriting import implicit_products, rules, sympy_text
from expconv_nb.notation.transcript import Source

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
            values[canonical_name(str(key))] = (
                value if isinstance(value, str | Node) else python_values.from_python(value)
            )
    return Source(text, values)


def canonical_name(text: str) -> str:
    """omega for ω, and x_1 for x₁."""
    if text.isascii() and text.isalnum():
        return text
    tokens = rules.rewrite(rules.rewrite(scanner.scan(text), rules.LATEX), rules.CONTINUOUS_NAMES)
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
            if namespace is None:
                raise EquationError(f"${name} reads a notebook variable, which only a magic can. Use params.")
            if name not in namespace:
                raise EquationError(f"{name} is not defined in the notebook. Run the cell that sets it.")
            source.references[name] = python_values.from_python(namespace[name])
        return source.references[name]

    return _scanned(source.text if text is None else text, look_up)


def _scanned(text: str, look_up: Callable[[str], Node] | None = None) -> list[Token]:
    tokens = scanner.scan(text, look_up)
    plain = text.isascii() and not _LATEX_SIGN.search(text)
    return tokens if plain else rules.rewrite(tokens, rules.LATEX)


def given_values(source: Source, names: Names) -> dict[str, Node]:
    """The tree of each value in `params`."""
    return {
        key: _parsed(key, value, names) if isinstance(value, str) else value
        for key, value in source.params.items()
    }


def _parsed(key: str, text: str, names: Names) -> Node:
    with _in_params(key):
        tokens: Tokens = rules.rewrite(_scanned(text), rules.CONTINUOUS_NAMES)
        splitter = implicit_products.Splitter(names.variable, set(), names.parameters)
        parser = Parser(splitter.apply(rules.rewrite(tokens, rules.WORDS)), names, NOWHERE)
        node = parser.finish(parser.cases())
    for part in walk(node):
        part.span = NOWHERE  # its place is not in the problem's text
    return node
