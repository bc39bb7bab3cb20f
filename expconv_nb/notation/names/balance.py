"""Makes sure of one unknown for each equation, by finding more of them or by setting an input apart."""

from collections import Counter
from dataclasses import replace

from expconv_nb import limits
from expconv_nb.errors import NOWHERE, EquationError
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import words
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek, span_of
from expconv_nb.notation.names import strangers, unspecified
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.usage import Usage


def balance(usage: Usage, names: Names, equations: list[int]) -> list[str]:
    """Change `names` until the counts agree, and give any note on an input with no formula."""
    _check_equations(usage, names, equations)
    _prefer_shared_names_to_steps(usage, names, equations)
    if 0 < len(names.unknowns) < len(equations):
        names.unknowns += _just_enough(names, equations, *_algebraic(usage, names, equations))
    notes = unspecified.set_apart(usage, names, equations) if len(names.unknowns) > len(equations) else []
    limits.check(len(names.unknowns), limits.UNKNOWNS, "unknowns")
    if len(names.unknowns) < len(equations):
        raise _too_few_unknowns(usage, names, equations)
    return notes


def _check_equations(usage: Usage, names: Names, equations: list[int]) -> None:
    if not equations:
        first = span_of(usage.statements[0]) if usage.statements else NOWHERE
        advice = strangers.advice(usage.statements, names.discrete)
        raise EquationError(f"There is no equation here. {advice}", first)
    used = {use.name for index in equations for use in usage.uses[index]}
    for name in names.unknowns:
        if name not in used:
            raise usage.functions[name].error(f"{name} does not appear in an equation. Check its spelling.")


def _prefer_shared_names_to_steps(usage: Usage, names: Names, equations: list[int]) -> None:
    """In v' = i, v + 2i = u(t), the unknown is the i that both equations hold, and u is the step."""
    steps = usage.step_like if names.unknowns[1:] else ()
    others = [name for name in names.unknowns if name not in steps]
    if 0 < len(others) < len(names.unknowns):
        without_steps = replace(names, unknowns=others)
        shared, _ = _algebraic(usage, without_steps, equations)
        if found := _just_enough(without_steps, equations, shared):
            names.unknowns = others + found


def _just_enough(names: Names, equations: list[int], *choices: list[str]) -> list[str]:
    """The first of these that has a name for each equation with no unknown."""
    return next((found for found in choices if len(names.unknowns) + len(found) == len(equations)), [])


def _algebraic(usage: Usage, names: Names, equations: list[int]) -> tuple[list[str], list[str]]:
    """The names that may be unknowns though nothing differentiates them, since they multiply no unknown.

    First those that several equations share; then all that stand in an equation with an unknown.
    """
    excluded = {"pi", "e", *usage.functions}.union(
        *(_coefficients(usage.statements[i], names) for i in equations)
    )
    mentions = [dict.fromkeys(use.name for use in usage.uses[index]) for index in equations]
    counts = Counter(name for found in mentions for name in found)
    free = [n for n in counts if not (names.is_taken(n) or n in excluded or n.lower() in spellings.FUNCTIONS)]
    shared = [name for name in free if counts[name] > 1]
    linked = {name for found in mentions if found.keys() & {*names.unknowns, *shared} for name in found}
    return shared, [name for name in free if name in linked]  # the a of a m = 5 is no unknown


def _coefficients(tokens: Tokens, names: Names) -> set[str]:
    """The names that share a term with an unknown, or divide."""
    found: set[str] = set()
    terms: list[list[Token]] = [[]]
    for index, token in enumerate(tokens):
        if token.is_op("+", "-", "="):
            terms.append([])
        else:
            terms[-1].append(token)
        if token.kind == "group":
            found |= _coefficients(token.items, names)
        if peek(tokens, index - 1).is_op("/"):
            found |= words([token])
    for term in terms:
        if words(term) & {*names.unknowns}:
            found |= {token.text for token in term if token.kind == "name"}
    return found


def _too_few_unknowns(usage: Usage, names: Names, equations: list[int]) -> EquationError:
    last = span_of(usage.statements[equations[-1]])
    if not names.unknowns:
        hint = "y[n] and y[n-1]" if names.discrete else "y' or dy/dt, or in a convolution y(t) ∗ sin t"
        return EquationError(f"This equation has no unknown function. Write the unknown as in {hint}.", last)
    for index in equations:
        if not any(names.is_signal(use.name) for use in usage.uses[index]):
            return EquationError(
                "This holds no unknown, and a relation between parameters is not solved. "
                "Give a parameter its value, as in c = 6.",
                span_of(usage.statements[index]),
            )
    return EquationError(
        f"There are {len(equations)} equations, and the unknowns are only {', '.join(names.unknowns)}. "
        f"Write any other unknown as in z({names.variable}), "
        f"and a condition as in {names.unknowns[0]}(0) = 1.",
        last,
    )
