"""The passes that take a text to its tokens."""

import re

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.notation.grammar import python_values, systems
from expconv_nb.notation.lexing import scanner, sentences, vocabulary
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.tree import Node

_COMMENT = re.compile(r"#[^\r\n]*")
_OTHER_PROGRAM = re.compile(rf"\b({'|'.join(vocabulary.OTHER_PROGRAMS)})(?:[(\[]|(?<=syms) )")


def blank_comments(draft: Draft) -> None:
    limits.check(len(draft.source.text), limits.CHARACTERS, "characters")
    draft.text = _COMMENT.sub(lambda comment: " " * len(comment[0]), draft.source.text)


def glance_for_words(draft: Draft) -> None:
    draft.may_hold_words = sentences.may_hold_words(draft.source.text)


def refuse_other_programs(draft: Draft) -> None:
    if draft.may_hold_words and (call := _OTHER_PROGRAM.search(draft.text)):
        raise EquationError(
            f"{call[1]} is a command of {vocabulary.OTHER_PROGRAMS[call[1]]}, which cannot be read. "
            "Give only the mathematics, as in y' + y = 1, y(0) = 2.",
            call.span(1),
        )


def pass_over_prose(draft: Draft) -> None:
    if draft.may_hold_words:
        draft.text = sentences.mathematics(draft.text, draft.known, draft.notes, draft.way is Way.SIGNALS)


def scan(draft: Draft) -> None:
    """Also records the value of each `$name` in the source."""
    references, namespace = draft.source.references, draft.namespace

    def look_up(name: str) -> Node:
        if name not in references:
            if name.isdigit():
                raise EquationError("Unexpected character U+FFFC. It stands for a picture: type the formula.")
            if namespace is None:
                raise EquationError(f"${name} reads a notebook variable, which only a magic can. Use params.")
            if name not in namespace:
                raise EquationError(f"{name} is not defined in the notebook. Run the cell that sets it.")
            system = systems.read(namespace[name]) if draft.way is Way.PROBLEM else None
            references[name] = system or python_values.from_python(namespace[name])
        return references[name]

    draft.tokens = scanner.scan(draft.text, look_up)
