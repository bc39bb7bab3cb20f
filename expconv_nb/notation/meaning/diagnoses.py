"""The words for a term that is not a constant times an unknown. A slip of the pen is looked for first."""

import re

from expconv_nb.errors import OBJECT, EquationError
from expconv_nb.notation.meaning.values import VariableCoefficient
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.tree import Call, Node, Reference, find


def why_not_linear(error: EquationError, node: Node, names: Names, text: str) -> str:
    typed = " ".join(text[slice(*node.span)].split())
    term = typed if len(typed) < 40 and OBJECT not in typed else "This"
    references = find(node, Reference)
    named = {part.name for part in references}
    unindexed = [part.name for part in references if names.discrete and part.argument is None]
    derived = any(part.order for part in references)
    if re.search(r"(?:/|\}\s*\{)\W*d", term) and not (names.discrete or derived):
        return f"{term} is not recognised as a derivative, nor as a linear term. Write as in d^2y/dt^2."
    for name in unindexed:
        if name + (n := names.variable) in typed:
            return f"{name}{n} is read as {name} times {n}. For a term, write {name}_{n} or {name}({n})."
    if names.unspecified in named and named.isdisjoint(names.unknowns):
        return (
            f"{names.unspecified} is not defined, and an input with no formula takes only constant "
            "factors. Define it on a line of its own."
        )
    if isinstance(error, VariableCoefficient) or names.unspecified in named:
        tool = "sympy.rsolve" if names.discrete else "sympy.dsolve or scipy.integrate.solve_ivp"
        star = " For a convolution, write ∗ or \\ast." * (" * " in term)
        return f"{term} has a coefficient that varies, and this method needs constant ones. Use {tool}.{star}"
    if unindexed:
        return f"{unindexed[0]} is a sequence, so this is nonlinear. If it is a number too, rename one."
    if names.discrete:
        return f"{term} makes this equation nonlinear. Iterate it in a Python loop instead."
    small = isinstance(node, Call) and node.function in ("sin", "tan")
    hint = "For small angles, write the angle itself; otherwise use" if small else "Use"
    return f"{term} makes this equation nonlinear. {hint} scipy.integrate.solve_ivp."
