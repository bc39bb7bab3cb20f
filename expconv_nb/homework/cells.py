"""Takes the answer out of a magic's text."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

_OPENING = re.compile(r"(?P<problem>(?:[^#]*?[\s,;])??)answer\s*:(?P<answer>.*)", re.IGNORECASE)
_FIND = re.compile(r"find\s*:", re.IGNORECASE)
_HEAD = re.compile(r"([^\W_]\w*?)(?:[(\[_]\{?[^\W\d][)\]}]?)?\s*=")


def split_answer(text: str, unknowns: Callable[[str], Collection[str]]) -> tuple[str, str | None]:
    """The problem, and the answer if one is asked for. `unknowns` gives those of a problem's text.

    An answer runs on over the next lines while they are indented, or give an unknown or a vector of
    them, or the answer is still blank. Any other line belongs to the problem.

    >>> split_answer("y' = y\\nanswer:\\n2e^t\\ny(0) = 2", lambda _: ["y"])
    ("y' = y\\ny(0) = 2", '2e^t')
    """
    problem: list[str] = []
    answer: list[str] = []
    margin = None  # the indent of the line that opened the answer, while the answer runs on
    for line in text.split("\n"):
        indent, code = len(line) - len(line.lstrip()), line.partition("#")[0].strip()
        if opening := _OPENING.match(line):
            problem += [opening["problem"]] * bool(opening["problem"].strip())
            answer.append(opening["answer"].partition("#")[0].strip())
            margin = indent
        elif (
            margin is not None
            and not _FIND.match(code)
            and (
                not code
                or indent > margin
                or not (any(answer) or "=" in code or "rest" in code)
                or (
                    (head := _HEAD.match(code))
                    and {head[1], f"{head[1]}_1"} & {*unknowns("\n".join(problem))}
                )
            )
        ):
            answer.append(code)
        else:
            problem.append(line)
            margin = None
    return "\n".join(problem), "\n".join(answer).strip() if answer else None
