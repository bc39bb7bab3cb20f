"""What a student hands in, as text or as Python objects → an `Answer` for each form that it gives."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import pasted, quotes
from expconv_nb.homework.marking.answers import Answer
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.sympy_answers import Translator
from expconv_nb.notation import sources
from expconv_nb.notation.answer_reader import Reading, read_answer
from expconv_nb.notation.answers.labelled import Formula
from expconv_nb.notation.answers.setting import Setting, names_variable
from expconv_nb.notation.tree import Name, Node, Pieces, Reference, Relation, walk
from expconv_nb.signals.forcing import Forcing

_SHORT = 1500  # characters; only a long solution excuses a longer answer

Values = dict[str, Scalar | Forcing]


def read(key: Key, given: object) -> list[Answer]:
    """The answers in a text, a number or a SymPy expression, or in a system's list or dict of those."""
    values: Values = dict(key.style.values)
    translate, setting = Translator(key, values), _setting(key)
    formulas: list[Formula] = []
    readings: list[Reading] = []
    with sources.reading(""):
        for name, item in _items(_as_samples(key, given)):
            if isinstance(item, str):
                readings.append(_from_text(key, setting, item, values))
            elif item is not None and item is not ...:
                readings.append(_from_tree(setting, translate(item)))
            else:
                continue
            formulas += (replace(formula, name=formula.name or name) for formula in readings[-1].formulas)
    variable = next((r.variable for r in readings if r.variable != setting.variable), setting.variable)
    particular = key.particular or (key.is_open and all(reading.particular for reading in readings))
    key = replace(key, style=replace(key.style, variable=variable), particular=particular)
    text = given if isinstance(given, str) else ""
    claims = [(key, formulas), *((key.for_any_solution(), r.besides) for r in readings if r.besides)]
    return [
        Answer(own, trees, values, translate.floats, text)
        for own, stated in claims
        for trees in _forms(own, stated, values)
    ]


def _forms(key: Key, formulas: Sequence[Formula], values: Values) -> list[list[Node]]:
    """The forms of an answer, each with a tree for every unknown."""
    ordered = enumerate(_in_order(key, formulas))
    filled = [[_with_given_values(key, i, form, values) for form in forms] for i, forms in ordered]
    return [[forms[min(i, len(forms) - 1)] for forms in filled] for i in range(max(map(len, filled)))]


def _setting(key: Key) -> Setting:
    style = key.style
    return Setting(
        style.variable,
        names_variable(style.transcript, style.variable),
        style.time.discrete,
        _entries(key),
        style.transcript.vectors,
        key.symbols,
        frozenset(key.inputs),
    )


def _entries(key: Key) -> tuple[str, ...]:
    """The unknowns in the order of a vector: by their numbers, or else as their equations come."""
    if not key.solved or len(key.names) == 1:
        return key.names
    if len({name.rstrip("0123456789") for name in key.names}) == 1:
        return tuple(sorted(key.names, key=lambda name: (len(name), name)))
    tops = (max(e.terms, key=lambda sample: sample.order) for e in key.solved.problem.equations if e.terms)
    return tuple(dict.fromkeys([*(sample.name for sample in tops), *key.names]))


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
    """The name y, from "y", y or y(t)."""
    applied = isinstance(unknown, sympy.core.function.AppliedUndef) and unknown.args[0].is_Symbol
    return type(unknown).__name__ if applied else str(unknown)[:40]


def _from_tree(setting: Setting, tree: Node) -> Reading:
    names = {node.name for node in walk(tree) if isinstance(node, Name)}
    called = {node.name for node in walk(tree) if isinstance(node, Reference)} - setting.inputs
    for name in sorted(called | (names & {*setting.unknowns})):
        what = "unknown" if name in setting.unknowns else "function"
        raise EquationError(f"The answer has the {what} {name} in it. Write it in {setting.variable} alone.")
    variable = setting.variable_of(names.__contains__, lambda letter: tree == Name(letter))
    return Reading(variable, [Formula(None, [tree])])


def _from_text(key: Key, setting: Setting, text: str, values: Values) -> Reading:
    """The reading of a text. A quote leaves blanks, so that an error still points at the right place."""
    typed = text
    if len(text) > _SHORT:
        own = sum(len(key.style.text(key.style.formula(curve))) for curve in key.curves)
        limits.check(len(text), _SHORT + 5 * own, "characters in an answer to this problem")
    for quote, value in quotes.in_text(key).items():
        for copy in pasted.copies(quote, text):
            values[name := f"Q{len(values)}q"] = value
            text = text.replace(copy, name.ljust(len(copy)))
    if (len(key.curves) == 1 or "=" in text) and not re.search(r"[<>≤≥#&]|\\[lg]e|odd|even|otherwise", text):
        text = re.sub(r"\n(?= *[-−])", " ", text)  # with no pieces about, such a line carries on a sum
    try:
        return read_answer(text, replace(setting, parameters=setting.parameters.union(values)))
    except EquationError as error:
        raise EquationError(error.message, error.span, typed) from None


def _in_order(key: Key, formulas: Sequence[Formula]) -> list[list[Node]]:
    """The forms for each unknown. Those with no name go to the unknowns that are left, in order."""
    if not formulas:
        raise EquationError("There is no answer yet.")
    named = {formula.name: formula.forms for formula in formulas if formula.name and key.names}
    bare = [formula.forms for formula in formulas if formula.name not in named]
    if not len(formulas) == len(named) + len(bare) == len(key.curves) or not named.keys() <= set(key.names):
        wanted = f" for each of {', '.join(key.names)}" if key.names[1:] else ""
        start = f", as in {key.names[0]} = …" if key.names else ""
        raise EquationError(f"Give one formula{wanted}{start or '.'}")
    return [named[name] if name in named else bare.pop(0) for name in key.names] or bare


def _with_given_values(key: Key, unknown: int, tree: Node, values: Values) -> Node:
    """A formula "for n >= 1" need not repeat the a_0 that the problem gives."""
    if not (key.solved and key.zero.time.discrete and isinstance(tree, Pieces) and tree.cases[-1][1]):
        return tree

    def named(value: Scalar) -> Name:
        values[name := f"#{len(values)}"] = value
        return Name(name)

    given = [
        (named(exact.divide(condition.value, weight)), Relation([Name(key.style.variable), named(at)], ["="]))
        for condition in key.solved.problem.conditions
        for sample, weight in condition.terms.items()
        if len(condition.terms) == 1
        and sample.name == key.names[unknown]
        and isinstance(at := sample.point, int)
    ]
    return replace(tree, cases=[*tree.cases, *given])
