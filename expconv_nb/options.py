"""The options on a magic's line. All else there is part of the problem, so -2y is no option."""

from __future__ import annotations

import keyword
import math
import re
from dataclasses import dataclass, replace
from typing import Any

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.method.time import CONTINUOUS
from expconv_nb.notation.formulas import read_constant
from expconv_nb.notation.sources import Namespace
from expconv_nb.results.conversions import checked_digits

_OPTION = re.compile(
    r"(?<!\S)(?:(?P<valued>-o|--until|--form)(?:\s+|=|$)(?P<value>(?!--)\S*)"
    r"|--decimal(?:[\s=]+(?P<digits>[0-9]+))?|--(?P<flag>[A-Za-z][a-z-]+)\S*)(?!\S)"
)
_FLAGS = ("static", "steps", "exact", "quiet", "discrete")
NAMES = ("-o", "--form", "--until", "--decimal", *("--" + flag for flag in _FLAGS))
_DEFAULT_DIGITS = 6


@dataclass(frozen=True)
class Options:
    output: str | None = None
    static: bool = False
    steps: bool = False
    exact: bool = False
    quiet: bool = False
    discrete: bool = False
    until: float | None = None
    digits: int | None = None
    forms: tuple[str, ...] = ()


def parse(line: str, namespace: Namespace) -> tuple[Options, str]:
    """The options, and the rest of the line."""
    options = Options()
    code, mark, comment = line.partition("#")
    for match in _OPTION.finditer(code):
        change: dict[str, Any]
        if match["valued"] == "-o":
            change = {"output": _variable_name(match["value"])}
        elif match["valued"] == "--form":
            change = {"forms": (*options.forms, match["value"])}
        elif match["valued"]:
            change = {"until": _end_of_plot(match["value"], namespace)}
        elif match["flag"] is None:
            change = {
                "digits": checked_digits(int(match["digits"][:9] if match["digits"] else _DEFAULT_DIGITS))
            }
        elif match["flag"] in _FLAGS and match[0] == "--" + match["flag"]:
            change = {match["flag"]: True}
        else:
            raise EquationError(
                f"{match[0]} is not an option. They are -o NAME, --static, --steps, --until T, "
                "--form phase, --form cases, --exact, --decimal [DIGITS] and --quiet."
            )
        options = replace(options, **change)
    if options.exact and options.digits:
        raise EquationError("--exact and --decimal ask for opposite things. Keep one of them.")
    return options, (_OPTION.sub("", code) + mark + comment).strip()


def _variable_name(text: str) -> str:
    if not text.isidentifier() or keyword.iskeyword(text):
        raise EquationError("-o takes the name of a Python variable, as in -o s.")
    return text


def _end_of_plot(text: str, namespace: Namespace) -> float:
    trouble = EquationError("--until takes a number, as in --until 10 or --until 4pi.")
    try:
        end = read_constant(text, CONTINUOUS, "t", {}, namespace)
    except EquationError:
        raise trouble from None
    if exact.symbols(end) or not math.isfinite(value := float(exact.approximate(end))):
        raise trouble
    return value
