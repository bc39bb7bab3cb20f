"""What a student hands in → one formula for each unknown."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real

import sympy

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import parts
from expconv_nb.homework.marking.decimals import Binary, Loosener
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.parts import Parts
from expconv_nb.homework.marking.sympy_answers import Translator
from expconv_nb.notation import sources
from expconv_nb.notation.answers import read_answers
from expconv_nb.notation.grammar.tree import Name, Node, walk
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names.scope import Names
from expconv_nb.signals.forcing import Forcing

# A signal has no name of its own, so any will do: h(t) =, y_zi[n] =, (f * g)(t) =.
_LABEL = re.compile(r"(?![^=]*\b(?:if|for|when)\b)[\w\\{}()\[\]*∗ ]{1,24}(?:==?|≈)(?![<>])")
_SHORT = 1500  # characters; only a long solution excuses a longer answer

Named = tuple[str | None, Node]


@dataclass(frozen=True)
class Answer:
    key: Key
    trees: Sequence[Node]  # one for each of the key's curves
    values: Mapping[str, Scalar | Forcing]  # of the names in them that have one
    floats: Mapping[str, Binary]
    text: str

    @cached_property
    def parts(self) -> Parts:
        style = self.key.style
        names = Names(style.variable, style.time.discrete, parameters=set(self.values))
        definitions = dict.fromkeys(self.values, Node())
        evaluate = Evaluator(self.text, names, Functions(self.key.zero), definitions, known=dict(self.values))
        with sources.reading(self.text):
            formulas = [evaluate.functions.forcing(evaluate(tree)) for tree in self.trees]
            return parts.total(self.key.clipped(*pair) for pair in enumerate(formulas))

    @cached_property
    def names(self) -> list[str]:
        return list(dict.fromkeys(node.name for node in walk(list(self.trees)) if isinstance(node, Name)))

    @property
    def constants(self) -> list[str]:
        """The names that the problem does not have."""
        known = {self.key.style.variable, *self.values, *self.key.symbols}
        return [name for name in self.names if name not in known]

    def loosened(self) -> tuple[Answer, int]:
        """This with its decimals free to move, and the most significant digits that any of them has."""
        loosen = Loosener(self.key, self.floats)
        trees = loosen(list(self.trees))
        return replace(self, trees=trees, values={**self.values, **loosen.values}), loosen.digits


def read(key: Key, given: object) -> Answer:
    """Text, a number or a SymPy expression; for a system, also a list, a column or a dict of those."""
    values: dict[str, Scalar | Forcing] = dict(key.style.values)
    translate = Translator(key, values)
    formulas: list[Named] = []
    with sources.reading(""):
        for name, item in _items(_as_samples(key, given)):
            if isinstance(item, str):
                formulas += [(own or name, tree) for own, tree in _from_text(key, item, values)]
            elif item is not None and item is not ...:
                formulas.append((name, translate(item)))
    text = given if isinstance(given, str) else ""
    answer = Answer(key, _in_order(key, formulas), values, translate.floats, text)
    for name in key.solved.problem.unknowns if key.solved else ():
        if name in answer.names:
            raise EquationError(
                f"The answer has the unknown {name} in it. Write it in {key.style.variable} alone."
            )
    return answer


def _as_samples(key: Key, given: object) -> object:
    """For one sequence, a list of numbers is its first values."""
    if not (isinstance(given, list | tuple) and key.zero.time.discrete and len(key.curves) == 1):
        return given
    return (
        f"[{', '.join(map(str, given))}]" if given[1:] and all(isinstance(x, Real) for x in given) else given
    )


def _items(given: object) -> list[tuple[str | None, object]]:
    if isinstance(given, Mapping):
        return [(_name_of(name), item) for name, item in given.items()]
    if isinstance(given, sympy.MatrixBase):
        given = given.flat()
    listed = given if isinstance(given, list | tuple) else [given]
    return [(_name_of(x.lhs), x.rhs) if isinstance(x, sympy.Equality) else (None, x) for x in listed]


def _name_of(unknown: object) -> str:
    """y, from "y", y or y(t)."""
    applied = isinstance(unknown, sympy.core.function.AppliedUndef) and unknown.args[0].is_Symbol
    return type(unknown).__name__ if applied else str(unknown)[:40]


def _from_text(key: Key, text: str, values: dict[str, Scalar | Forcing]) -> list[Named]:
    """Whatever is taken out of the text leaves blanks, so that an error still points at the right place."""
    typed = text
    if len(text) > _SHORT:
        own = sum(len(key.style.text(key.style.formula(curve))) for curve in key.curves)
        limits.check(len(text), _SHORT + 5 * own, "characters in an answer to this problem")
    for quote in key.quotes(as_text=True):
        name = f"Q{len(values)}q"
        values[name] = quote.value
        text = text.replace(quote.text, name.ljust(len(quote.text)))
    if "delta" in key.symbols:  # a parameter has the impulse's name, and only the bracket tells them apart
        text = re.sub(r"\bdelta(?='*\()", "dirac", text)
    if not key.names and (label := _LABEL.match(text, len(text) - len(text.lstrip("$ \n")), 200)):
        text = text[: label.start()] + " " * len(label[0]) + text[label.end() :]
    if (len(key.curves) == 1 or "=" in text) and not set(text) & set("<>≤≥#&"):
        text = re.sub(r"\n(?= *[-−])", " ", text)  # with no pieces about, such a line carries on a sum
    try:
        found = read_answers(
            sources.make_source(text, None),
            key.zero,
            key.style.variable,
            key.names or [key.style.letter("y", "f", "y_0")],
            key.style.values,
            {*key.symbols, *values},
        )
    except EquationError as error:
        raise EquationError(error.message, error.span, typed) from None
    return [(formula.name, formula.tree) for formula in found]


def _in_order(key: Key, formulas: Sequence[Named]) -> list[Node]:
    """Formulas with no name go to the unknowns that are left, in the problem's order."""
    if not formulas:
        raise EquationError("There is no answer yet.")
    named = {name: tree for name, tree in formulas if name and key.names}
    bare = [tree for name, tree in formulas if name not in named]
    if not len(formulas) == len(named) + len(bare) == len(key.curves) or not named.keys() <= set(key.names):
        wanted = f" for each of {', '.join(key.names)}" if key.names[1:] else ""
        start = f", as in {key.names[0]} = …" if key.names else ""
        raise EquationError(f"Give one formula{wanted}{start or '.'}")
    return [named[name] if name in named else bare.pop(0) for name in key.names] or bare
