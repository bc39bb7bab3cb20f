"""Where a problem has more functions than equations: which of them is an input with no formula."""

import re
from typing import NamedTuple

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing.runs import groups, split, words
from expconv_nb.notation.lexing.spellings import GREEK
from expconv_nb.notation.lexing.tokens import INTEGRAL, SUM, span_of
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.usage import Usage
from expconv_nb.notation.rewriting import implicit_products

_INPUT = re.compile(r"[fgurFE](?:_\w+)?|e|[A-Za-z]_?(?:in|ext)|[eivIV]_?[sig]")
_OUTPUT = re.compile(r"y|[A-Za-z]_?(?:out|o)")


class _Claim(NamedTuple):
    """What speaks for a function's being an unknown, the weightiest first."""

    has_condition: bool
    leads: bool
    named_as_output: bool
    not_named_as_input: bool
    is_not_x: bool
    moves: bool
    on_left: bool


def set_apart(usage: Usage, names: Names, equations: list[int]) -> list[str]:
    """Move the likeliest input out of the unknowns. Gives a note, unless its name and place make it plain."""
    statements = [usage.statements[index] for index in equations]
    left = set().union(*(words(split(statement, "op", "=")[0]) for statement in statements))
    summed = words([total for statement in statements for total in groups(statement, INTEGRAL, SUM)])

    every = [use for index in equations for use in usage.uses[index]]
    orders = {
        name: max((use.order for use in every if use.name == name), default=0) for name in names.unknowns
    }

    def claim(name: str) -> _Claim:
        output = bool(_OUTPUT.fullmatch(name))
        highest = all(orders[name] > order for other, order in orders.items() if other != name)
        return _Claim(
            has_condition=name in usage.conditioned,
            leads=highest or (name in left and (output or name in usage.moving | summed)),
            named_as_output=output,
            not_named_as_input=not _INPUT.fullmatch(name),
            is_not_x=name != "x",
            moves=name in usage.moving,
            on_left=name in left,
        )

    ranked = sorted(names.unknowns, key=claim, reverse=True)[::-1]  # of equals, the last typed comes first
    name, surplus = ranked[0], ranked[: len(ranked) - len(equations)]
    last = span_of(statements[-1])
    place = usage.functions[name].span if name in usage.functions else last
    call = f"{name}[{names.variable}]" if names.discrete else f"{name}({names.variable})"
    if twins := [other for other in ranked[1:] if other.lower() == name.lower()]:
        raise EquationError(
            f"{name} and {twins[0]} are two names here. If they are one, spell them alike.", place
        )
    if not (usage.moving or summed or names.discrete or any(use.order for use in usage.every_use)):
        raise EquationError("No derivative is found here. Write one as in y' or dy/dt.", last)
    for word in surplus:
        if letters := _letters(word, usage, names):
            raise usage.functions[word].error(
                f"{word} is read as one name, and is not defined. For a product, space it: {letters}."
            )
    if surplus[1:]:
        raise EquationError(
            f"{' and '.join(sorted(surplus[:4]))} are not defined, and only one input may lack a formula. "
            f"Define the others, as in {call} = …, or give each an equation.",
            place,
        )
    fix = f"Define it, as in {call} = …, or give it an equation. For a product, write {name}*(…)."
    if name in usage.conditioned or not (implicit_products.is_short(name) or _INPUT.fullmatch(name)):
        raise EquationError(f"{name} is not defined. {fix}", place)
    names.unknowns.remove(name)
    names.inputs.add(name)
    names.unspecified = name
    if _INPUT.fullmatch(name) or (name == "x" and len(equations) == 1):
        return []
    return [f'"{name}" is read as an input with no formula. Was it forgotten? {fix}']


def _letters(word: str, usage: Usage, names: Names) -> str | None:
    """The spaced factors of a word such as the zwy of 2zwy', where y is an unknown too."""
    glued = word.isalpha() and word[-1] in names.unknowns and word in usage.moving - usage.conditioned
    if not glued or implicit_products.is_short(word) or _INPUT.fullmatch(word):
        return None
    return " ".join(re.findall(rf"{'|'.join(sorted(GREEK, key=len, reverse=True))}|.", word))
