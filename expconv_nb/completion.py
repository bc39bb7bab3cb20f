"""What Tab offers inside our cells and on our magics' lines."""

from __future__ import annotations

import re
from typing import Any

from IPython.core import completer

from expconv_nb import options
from expconv_nb.notation.lexing import spellings
from expconv_nb.signals import rewriting

_MAGIC = re.compile(r"\s*(?:%%|%|[\w., ]+=\s*%)(?:ode|diffeq|convolve|transform)\s")
_WORD = re.compile(r"(?<![\\$A-Za-z])[A-Za-z]+$")  # IPython itself completes \alpha and $name


def candidates(before: str) -> tuple[str, list[str]]:
    """The fragment that ends the text before the cursor, and what may take its place.

    >>> candidates("%%ode --st"), candidates("%%ode\\ny' = 2sqr")
    (('--st', ['--static', '--steps']), ('sqr', ['sqrt']))
    """
    line = before.rpartition("\n")[2]
    on_magic = _MAGIC.match(line)
    if "#" in line or not (on_magic or (before.lstrip().startswith("%%") and _MAGIC.match(before))):
        return "", []
    if on_magic and (word := re.search(r"--form[ =](\w*)$", line)):
        fragment, names = word[1], list(rewriting.NAMES)
    elif on_magic and (word := re.search(r"(?<!\S)-[-a-z]*$", line)):
        fragment, names = word[0], list(options.NAMES)
    elif word := _WORD.search(line):
        fragment, names = word[0], list(spellings.FUNCTIONS)
        names += ["answer:", "at rest", "find:"] * (not line[: word.start()].strip().rpartition(",")[2])
    else:
        return "", []
    return fragment, sorted(name for name in names if name.startswith(fragment))


def register(shell: Any) -> None:
    """Before IPython 8.6, a matcher is not shown the cell, so there is none."""
    if hasattr(completer, "context_matcher"):
        matchers = shell.Completer.custom_matchers
        matchers[:] = [matcher for matcher in matchers if getattr(matcher, "__module__", "") != __name__]
        matchers.append(completer.context_matcher(priority=1)(_match))


def _match(context: Any) -> Any:
    earlier = context.full_text.split("\n")[: context.cursor_line]
    fragment, names = candidates("\n".join([*earlier, context.text_until_cursor]))
    found = [completer.SimpleCompletion(name, type="keyword") for name in names]
    return (
        {"completions": found, "matched_fragment": fragment, "suppress": True}
        if found
        else {"completions": []}
    )
