"""The a0 = 2 beside a recurrence in a, which is a condition where nothing uses it as a parameter."""

import re
from collections.abc import Container
from dataclasses import replace

from expconv_nb.notation.lexing.runs import all_words, texts_of
from expconv_nb.notation.lexing.statements import all_uses
from expconv_nb.notation.lexing.tokens import Token, Tokens, group
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite


def subject(name: str, unknowns: Container[str]) -> tuple[str, str] | None:
    """The a and the 0 of a0 or a_0, where a is an unknown."""
    match = re.fullmatch(r"(.+?)_?([0-9]+)", name)
    return (match[1], match[2]) if match and match[1] in unknowns else None


def as_conditions(roles: Roles, given: Container[str]) -> Roles:
    """The roles with each such definition as a condition. One in `given` stays a parameter too."""
    names, definitions = roles.names, roles.definitions
    found = {name: parts for name in definitions if (parts := subject(name, names.unknowns))}
    if not found:
        return roles
    rest = all_words([*roles.others, *(s for name, s in definitions.items() if name not in found)])
    # In continuous time, y1 may be y(1) or y'(0); and beside t0, y0 is y(t0).
    at_zero = all(point == "0" for _, point in found.values()) and not rest & {"t0", "t_0", "x0", "x_0"}
    free = (name for name in found if not (name in rest or "in" in texts_of(definitions[name])))
    seeds = {name: found[name] for name in free if names.discrete or at_zero}
    every = all_uses(roles.others)
    brackets = {use.name: use.bracket.text for use in every if use.bracket}

    def at_its_point(tokens: Tokens, index: int) -> Rewritten:
        if (name := tokens[index]).text not in seeds:
            return None
        unknown, point = seeds[name.text]
        bracket = group(brackets.get(unknown, "("), [Token("number", point, name.span)], [name])
        return [name.but(text=unknown, items=()), bracket.but(spaced=False)], index + 1

    def condition(name: str) -> Tokens:
        typed = rewrite(definitions[name], {"name": [at_its_point]})
        return [*typed[:3], definitions[name][0]] if name in given else typed

    notes = [f'"{name}" is read as {seeds[name][0]}(0).' for name in seeds if not names.discrete]
    for name, (unknown, point) in found.items():
        if names.discrete and name in rest and not any(u.name == unknown and u.is_at(point) for u in every):
            notes.append(f'"{name}" is a parameter here. For a condition, add {unknown}({point}) = {name}.')
    return replace(
        roles,
        definitions={
            name: statement for name, statement in definitions.items() if name in given or name not in seeds
        },
        others=[*roles.others, *map(condition, seeds)],
        notes=[*roles.notes, *notes],
    )
