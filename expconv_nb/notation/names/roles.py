"""Decides the unknowns, the inputs and the parameters of a problem."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing.runs import all_words, words
from expconv_nb.notation.lexing.statements import head_of
from expconv_nb.notation.lexing.tokens import Statement, Tokens
from expconv_nb.notation.names import glued, vectors
from expconv_nb.notation.names.balance import balance
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.usage import Usage
from expconv_nb.notation.names.variable import find_variable
from expconv_nb.notation.rewriting import operators
from expconv_nb.notation.rewriting.implicit_products import Splitter


@dataclass(frozen=True)
class Roles:
    names: Names
    definitions: dict[str, Tokens]  # the whole statement, for each parameter and input
    others: list[Tokens]  # equations, conditions and clauses
    notes: list[str]
    vectors: dict[str, tuple[str, ...]] | None = None  # in matrix form, those whose components are named
    transfers: dict[str, Tokens] = field(default_factory=dict)  # the formula of each H(s), the system's last
    driver: str = ""  # the one of them that is the input's transform


def assign_roles(
    statements: list[Statement], discrete: bool, variable: str | None, given: set[str], in_matrix_form: bool
) -> Roles:
    """The role of each name. `given` are those whose values come from outside the text."""
    constants = given | {head.name for head in map(head_of, statements) if head and not head.bracket}
    statements, variable = _with_operators(statements, discrete, variable, constants)
    implied = vectors.implied_functions(statements, constants) if in_matrix_form else []
    usage = Usage(statements, variable, discrete, constants, implied)
    splitter = Splitter(variable, glued.Words(usage).signals(), constants, usage.in_conditions)
    separated = [splitter.apply(statement) for statement in statements]
    if separated != statements:
        usage = Usage(separated, variable, discrete, constants, implied)
    names, defining = _classify(usage, given)
    others = [index for index in range(len(separated)) if index not in defining.values()]
    equations = [index for index in others if index in usage.relations or usage.heads[index]]
    # While the equations are counted, a vector stands for its components.
    components = [token.text for token in implied if token.text.rpartition("_")[0] in names.unknowns]
    names.unknowns = [name for name in names.unknowns if name not in components]
    if in_matrix_form:
        equations = [i for i in equations for _ in range(vectors.height(separated[i], names.unknowns))]
    notes = [*splitter.notes(), *balance(usage, names, equations), *_doubtful_unknowns(usage, names)]
    names.unknowns += dict.fromkeys(components)
    definitions: dict[str, Tokens] = {name: separated[index] for name, index in defining.items()}
    return Roles(names, definitions, [separated[index] for index in others], notes)


def _with_operators(
    statements: list[Statement], discrete: bool, variable: str | None, constants: set[str]
) -> tuple[list[Statement], str]:
    """The statements with D and E read, and the variable, which a derivative may show."""
    if discrete:
        variable = variable or ("k" if "k" in all_words(statements) - constants else "n")
        return operators.read_operators(statements, constants, variable), variable
    statements = operators.read_raised_orders(statements, constants)
    statements = operators.read_operators(statements, constants, None)
    return statements, variable or find_variable(statements, constants)


def _doubtful_unknowns(usage: Usage, names: Names) -> Iterator[str]:
    variable = names.variable
    for name in names.unknowns:
        if name.rstrip("_0123456789") == variable:
            yield f'"{variable}" is read as the variable. If it is one of the unknowns, give its number.'
        if name[-1] == "0" and name[:-1] in names.unknowns:
            yield f'"{name}" is read as one more unknown. For a condition, write brackets round the 0.'
        if names.unknowns[1:] and name in usage.step_like - usage.defined:
            yield f'"{name}({variable})" is read as an unknown. For the step, write step({variable}).'


def _classify(usage: Usage, given: set[str]) -> tuple[Names, dict[str, int]]:
    """The names, and the statement that defines each parameter and input."""
    defining = _defined_once(usage)
    needs = {name: words(usage.statements[index][1:]) for name, index in defining.items()}
    reach = {name: _closure(name, needs) for name in needs}
    sought = _sought(usage, reach, given) or _outputs(usage, needs)
    if clashes := given & {usage.variable, *(sought or usage.moving)}:
        raise EquationError(
            f"{min(clashes)} is the problem's variable or unknown, so it cannot be in params."
        )
    defining = {name: index for name, index in defining.items() if name not in sought}
    known = defining.keys() | given
    varying = {usage.variable} | (known & usage.functions.keys())
    inputs = {name for name in known if name in varying or reach.get(name, set()) & varying}
    unknowns = [name for name in dict.fromkeys(use.name for use in usage.every_use) if name in sought]
    return Names(usage.variable, usage.discrete, unknowns, inputs, known - inputs), defining


def _defined_once(usage: Usage) -> dict[str, int]:
    """The statement that each name heads. A function that heads two is not defined by either."""
    places: dict[str, list[int]] = {}
    for index, head in enumerate(usage.heads):
        if not head:
            continue
        if head.name == usage.variable:
            raise head.token.error(
                f"{head.name} is the variable, so it cannot have a value. Rename this parameter."
            )
        if head.name in places and head.name not in usage.functions:
            raise head.token.error(f"{head.name} is defined twice. Keep one definition.")
        places.setdefault(head.name, []).append(index)
    return {name: indices[0] for name, indices in places.items() if len(indices) == 1}


def _sought(usage: Usage, reach: dict[str, set[str]], given: set[str]) -> set[str]:
    """The functions with no formula, or with one that leads back to them; and all that is made of these."""
    undefined = {name for name in usage.functions.keys() - reach.keys() - given if not usage.is_step(name)}
    circular = {name for name in reach if name in reach[name] and name in usage.functions}
    sought = undefined | circular
    return sought | {name for name in reach if reach[name] & sought}


def _outputs(usage: Usage, needs: dict[str, set[str]]) -> set[str]:
    """The functions that no other line uses, such as the y of y[n] = x[n] + x[n-1]."""
    return (needs.keys() & usage.functions.keys()) - set().union(*needs.values())


def _closure(name: str, needs: dict[str, set[str]]) -> set[str]:
    found: set[str] = set()
    pending = [name]
    while pending:
        new = needs.get(pending.pop(), set()) - found
        found |= new
        pending += new
    return found
