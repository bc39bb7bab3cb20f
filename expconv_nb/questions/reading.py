"""The small, strict grammar of questions. Their formulas go through the reader's own front end."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.notation import sources, tree
from expconv_nb.notation.grammar.parser import Parser
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import span_of
from expconv_nb.notation.names.scope import Names, refuse_undefined_calls
from expconv_nb.notation.passes import order
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.transcript import Source
from expconv_nb.notation.tree import Name, Node, Relation

QUESTIONS = (
    "The questions are: a value, such as y(2), y(∞) or k; a linear formula, such as y' or x + y; "
    "t when y = 30; max y, min y; limit; overshoot, peak time, rise time, settling time; damping ratio, "
    "natural frequency, time constant; resonance, bandwidth; eigenvalues; and K for stability."
)
_OF = r"(?:\s+of\s+(?P<formula>.+))?"
_RANGE = r"(?:\s+for\s+(?P<range>.+))?"
_PER_CENT = r"(?:\s*\(?\s*(?P<size>[0-9]*\.?[0-9]+)\s*\\?%\s*\)?)?"
_NAMED = (
    "limit|overshoot|peak time|rise time|damping ratio|natural frequency|time constant|resonance|bandwidth"
)
_FORMS = [
    re.compile(pattern.replace(" ", r"\s+"), re.IGNORECASE | re.DOTALL)
    for pattern in (
        rf"(?P<kind>{_NAMED}){_OF}",
        rf"(?P<kind>settling time){_PER_CENT}{_OF}",
        r"(?:(?P<size>[0-9]{1,4}) )?(?P<kind>eigenvalues)",
        r"(?P<formula>\S+) for (?P<kind>stability)",
        rf"(?P<letter>\S+) (?P<kind>when) (?P<test>.+?){_RANGE}",
        rf"\\?(?P<kind>max|min)(?:imum)?(?: of)?(?![A-Za-z_0-9])(?P<formula>[^,]+?){_RANGE}",
        r"(?P<formula>.+)(?P<kind>)",
    )
]


class Unreadable(EquationError):
    """The text is no question."""


@dataclass(frozen=True)
class Question:
    text: str
    kind: str  # its words, such as "when" or "rise time"; a formula alone has none
    formula: Node | None = None  # for "when", a test
    range: Relation | None = None
    size: str = ""  # the 5 of "settling time 5%", or of "5 eigenvalues"


def listed(line: str) -> list[str]:
    """The questions on a line, between the commas and semicolons that stand in no bracket."""
    parts, depth = [""], 0
    for character in line:
        depth += (character in "([{") - (character in ")]}")
        if character in ",;" and depth <= 0 and not parts[-1].endswith("\\"):
            parts.append("")
        else:
            parts[-1] += character
    return [part.strip() for part in parts if part.strip()]


def read(text: object, scope: Callable[[], Names]) -> Question:
    if not isinstance(text, str):
        raise Unreadable(f"A question must be text, not a {type(text).__name__}. {QUESTIONS}")
    limits.check(len(text), limits.CHARACTERS // 20, "characters in a question")
    text = text.partition("#")[0].strip().rstrip("?.").strip()
    try:
        if len(listed(text)) != 1:
            raise EquationError("Ask one question at a time.")
        parts = next(filter(None, (form.fullmatch(text) for form in _FORMS))).groupdict("")
        names = scope() if parts.get("formula") or parts.get("test") else Names("", False)
        if parts.get("letter") and _tree(parts["letter"], names) != Name(names.variable):
            raise EquationError(f"The variable is {names.variable}, so write {names.variable} when ….")
        formula = _tree(parts["formula"], names) if parts.get("formula") else None
        test, within = (_test(parts[key], names) if parts.get(key) else None for key in ("test", "range"))
    except EquationError as error:
        raise Unreadable(f'"{text}" cannot be read as a question. {error.message} {QUESTIONS}') from None
    return Question(
        text, " ".join(parts["kind"].lower().split()), formula or test, within, parts.get("size", "")
    )


def _test(text: str, names: Names) -> Relation:
    test = _tree(text, names, is_test=True)
    assert isinstance(test, Relation)
    if not {*test.operators} <= {"=", "<", "<=", ">", ">="}:
        raise EquationError("A test here is one of =, <, <=, > and >=.")
    return test


def _tree(text: str, names: Names, is_test: bool = False) -> Node:
    with sources.reading(text):
        draft = Draft(Way.CONSTANT, Source(text, {}), names.discrete, names.variable, {*names.parameters})
        draft.signals = draft.spelled = {*names.unknowns, *names.inputs}
        tokens, *others = order.run(draft).statements or [[]]
        if others:
            raise EquationError("This is more than one formula.")
        refuse_undefined_calls(tokens, names)
        parser = Parser(tokens, names, span_of(tokens))
        node = parser.finish(parser.test() if is_test else parser.sum())
    running = {part.variable for part in tree.find(node, tree.Aggregate)}
    for name in (part.name for part in tree.find(node, Name)):
        if not (names.is_taken(name) or name in spellings.INFINITIES or name in running):
            raise EquationError(f"The problem has no {name}.")
    return node
