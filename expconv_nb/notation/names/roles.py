"""Decides the variable, the unknowns, the inputs and the parameters of a problem."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace

from expconv_nb import limits
from expconv_nb.errors import NOWHERE, EquationError
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import INTEGRAL, Token, Tokens, groups, peek, span_of, texts_of
from expconv_nb.notation.names import unspecified, vectors
from expconv_nb.notation.names.scope import Names, all_words, words
from expconv_nb.notation.names.statements import all_uses, head_of
from expconv_nb.notation.names.usage import Usage
from expconv_nb.notation.rewriting import implicit_products, operators


@dataclass(frozen=True)
class Roles:
    names: Names
    definitions: dict[str, Tokens]  # the whole statement, for each parameter and input
    others: list[Tokens]  # equations, conditions and clauses
    notes: list[str]
    vectors: dict[str, tuple[str, ...]] | None = None  # in matrix form, those whose components are named
    transfers: dict[str, Tokens] = field(default_factory=dict)  # the formula of each H(s), the system's last


def assign_roles(
    statements: list[list[Token]],
    discrete: bool,
    variable: str | None,
    given: set[str],
    in_matrix_form: bool = False,
) -> Roles:
    """`given` are the names whose values come from outside the text."""
    heads = list(filter(None, map(head_of, statements)))
    constants = given | {head.name for head in heads if not head.bracket}
    if discrete:
        variable = variable or ("k" if "k" in all_words(statements) - constants else "n")
    else:
        primed = {use.name for use in all_uses(statements) if use.order}
        statements = operators.read_raised_orders(statements, constants - primed)
    statements = operators.read_operators(statements, constants, variable if discrete else None)
    variable = variable or find_variable(statements, constants)
    functions = vectors.implied_functions(statements, constants) if in_matrix_form else []
    usage = Usage(statements, variable, discrete, constants, functions)
    splitter = implicit_products.Splitter(variable, usage.signals(), constants, usage.in_conditions)
    separated = [splitter.apply(statement) for statement in statements]
    if separated != statements:
        usage = Usage(separated, variable, discrete, constants, functions)
    names, defining = _classify(usage, discrete, given)
    others = [index for index in range(len(separated)) if index not in defining.values()]
    components = [token.text for token in functions if token.text.rpartition("_")[0] in names.unknowns]
    names.unknowns = [name for name in names.unknowns if name not in components]
    equations = [index for index in others if index in usage.relations or usage.heads[index]]
    if in_matrix_form:
        equations = [i for i in equations for _ in range(vectors.height(separated[i], names.unknowns))]
    notes = [*splitter.notes(), *_balance(usage, names, equations)]
    for name in names.unknowns:
        if name.rstrip("_0123456789") == variable:
            notes.append(
                f'"{variable}" is read as the variable. If it is one of the unknowns, give its number.'
            )
        if name[-1] == "0" and name[:-1] in names.unknowns:
            notes.append(
                f'"{name}" is read as one more unknown. For a condition, write brackets round the 0.'
            )
        if (
            names.unknowns[1:]
            and name in usage.step_like
            and name not in {head.name for head in usage.heads if head}
        ):
            notes.append(f'"{name}({variable})" is read as an unknown. For the step, write step({variable}).')
    names.unknowns += dict.fromkeys(components)
    return Roles(
        names, {name: separated[i] for name, i in defining.items()}, [separated[i] for i in others], notes
    )


def find_variable(statements: list[list[Token]], constants: set[str]) -> str:
    """The one in y'(x). Failing that t, or x where x stands free and t does not appear."""
    every = all_uses(statements)
    signals = {use.name for use in every if use.order} | {h.name for h in map(head_of, statements) if h}
    signals |= {token.text for statement in statements for token in operators.operands(statement)} - {"t"}
    taken = constants | signals
    for integral in (found for statement in statements for found in groups(statement, INTEGRAL)):
        ends = texts_of(integral.items[2].items) or [str(integral.value or "t")]
        plain = any(use.bracket and texts_of(use.bracket.items) == ends for use in every)
        free = len(ends) == 1 and ends[0].isalpha() and ends[0] not in (*taken, "pi", *spellings.INFINITIES)
        if free and (plain or ends[0] in ("t", "x")):
            return ends[0]
    top = max((use.order for use in every), default=0)
    brackets = [use.bracket for use in every if use.order == top > 0]
    if all(brackets) and not any(map(operators.has_operator, statements)):
        for items in (bracket.items for bracket in brackets if bracket):
            if (
                len(items) == 1
                and items[0].kind == "name"
                and items[0].text not in {*taken, "pi", "e", *spellings.INFINITIES}
            ):
                return items[0].text
    present = all_words(statements)
    for letter in ("t", "x"):
        glued = letter == "x" and any(name.endswith(letter) for name in signals)  # the x of mx''
        if letter not in taken and not glued and any(letter in word for word in present):
            splitter = implicit_products.Splitter(letter, signals, constants)
            if letter in present or any(
                letter in words(splitter.apply(statement)) for statement in statements
            ):
                return letter
    return next((letter for letter in "txs" if letter not in taken), "tau")


def _classify(usage: Usage, discrete: bool, given: set[str]) -> tuple[Names, dict[str, int]]:
    """The names, and the statement that defines each parameter and input."""
    marked, variable = usage.marked, usage.variable
    defining: dict[str, int] = {}
    repeated = set()
    for index, head in enumerate(usage.heads):
        if head and head.name == variable:
            raise head.token.error(
                f"{variable} is the variable, so it cannot have a value. Rename this parameter."
            )
        if head and defining.setdefault(head.name, index) != index:
            if head.name not in marked:
                raise head.token.error(f"{head.name} is defined twice. Keep one definition.")
            repeated.add(head.name)
    needs = {name: words(usage.statements[i][1:]) for name, i in defining.items() if name not in repeated}
    reach = {name: _closure(name, needs) for name in needs}
    solved = {name for name in marked if name not in needs and name not in given and not usage.is_step(name)}
    solved |= {name for name in needs if name in reach[name] and name in marked}
    solved |= {name for name in needs if reach[name] & solved}
    if not solved:  # y[n] = x[n] + x[n-1]: the output is what no other line uses
        solved = (needs.keys() & marked.keys()) - set().union(*needs.values())
    for name in sorted(given & (usage.strong | {variable}) if not solved else given & (solved | {variable})):
        raise EquationError(f"{name} is the problem's variable or unknown, so it cannot be in params.")
    defining = {name: defining[name] for name in needs if name not in solved}
    varying = {variable, *(name for name in (*defining, *given) if name in marked)}
    inputs = {name for name in (*defining, *given) if name in varying or reach.get(name, set()) & varying}
    order = dict.fromkeys(use.name for found in usage.uses for use in found)
    unknowns = [name for name in order if name in solved]
    return Names(variable, discrete, unknowns, inputs, (defining.keys() | given) - inputs), defining


def _closure(name: str, needs: dict[str, set[str]]) -> set[str]:
    found: set[str] = set()
    pending = [name]
    while pending:
        new = needs.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found


def _balance(usage: Usage, names: Names, equations: list[int]) -> list[str]:
    """Make sure of one unknown for each equation. One more is an unspecified input, which may need a note."""
    variable = names.variable
    if not equations:
        example = "a_n = 2a_{n-1} + 1" if names.discrete else "y' + 2y = 1 or y^(4) = y"
        first = span_of(usage.statements[0]) if usage.statements else NOWHERE
        raise EquationError(
            f"There is no equation here. Write one with an = and an unknown, such as {example}.", first
        )
    used = {use.name for index in equations for use in usage.uses[index]}
    for name in names.unknowns:
        if name not in used:
            raise usage.marked[name].error(f"{name} does not appear in an equation. Check its spelling.")
    if len(names.unknowns) > 1 and (steps := usage.step_like.intersection(names.unknowns)):
        # In v' = i, v + 2i = u(t), a name that both equations hold has the better claim.
        others = replace(names, unknowns=[name for name in names.unknowns if name not in steps])
        if others.unknowns and (found := _algebraic(usage, others, equations, shared_only=True)):
            names.unknowns = others.unknowns + found
    if 0 < len(names.unknowns) < len(equations):
        names.unknowns += _algebraic(usage, names, equations)
    last = span_of(usage.statements[equations[-1]])
    notes = unspecified.set_apart(usage, names, equations) if len(names.unknowns) > len(equations) else []
    limits.check(len(names.unknowns), limits.UNKNOWNS, "unknowns")
    if not names.unknowns:
        hint = "y[n] and y[n-1]" if names.discrete else "y' or dy/dt"
        raise EquationError(f"This equation has no unknown function. Write the unknown as in {hint}.", last)
    if len(names.unknowns) < len(equations):
        for index in equations:
            if not any(names.is_signal(use.name) for use in usage.uses[index]):
                raise EquationError(
                    "This holds no unknown, and a relation between parameters is not solved. "
                    "Give a parameter its value, as in c = 6.",
                    span_of(usage.statements[index]),
                )
        raise EquationError(
            f"There are {len(equations)} equations, and the unknowns are only {', '.join(names.unknowns)}. "
            f"Write any other unknown as in z({variable}), and a condition as in {names.unknowns[0]}(0) = 1.",
            last,
        )
    return notes


def _algebraic(usage: Usage, names: Names, equations: list[int], shared_only: bool = False) -> list[str]:
    """Unknowns that are never differentiated: the names that multiply no unknown, if they are just enough."""
    excluded = {"pi", "e", *usage.marked}.union(
        *(_coefficients(usage.statements[i], names) for i in equations)
    )
    counts = Counter(name for i in equations for name in dict.fromkeys(use.name for use in usage.uses[i]))
    free = [n for n in counts if not (names.is_taken(n) or n in excluded or n.lower() in spellings.FUNCTIONS)]
    missing = len(equations) - len(names.unknowns)
    shared = [name for name in free if counts[name] > 1]
    mentions = [{use.name for use in usage.uses[index]} for index in equations]
    linked = set().union(*(found for found in mentions if found & {*names.unknowns, *shared}))
    free = [name for name in free if name in linked]  # the a of a m = 5 is no unknown
    return next(
        (found for found in ([shared] if shared_only else [shared, free]) if len(found) == missing), []
    )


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
