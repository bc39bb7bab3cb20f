"""The characteristic equation, its roots and their modes."""

from __future__ import annotations

from collections.abc import Iterator

from expconv_nb.display.layout import display
from expconv_nb.display.numbers import product, raised, total
from expconv_nb.display.style import Style
from expconv_nb.display.transfers import quotient
from expconv_nb.exact import Poly
from expconv_nb.method import vandermonde
from expconv_nb.method.roots import Roots
from expconv_nb.notation.tree import Constant, Name, Node, Power, Sum
from expconv_nb.solver.solution import Solved
from expconv_nb.steps import modes
from expconv_nb.steps.document import elided
from expconv_nb.steps.signal_names import inline, root_letter

_MOST_TERMS = 12
_MOST_FACTORS = 6
_MOST_EQUATIONS = 6


def paragraphs(solved: Solved, style: Style) -> Iterator[str]:
    if not solved.roots:
        yield "With no input, the only solution is zero. So there are no roots and no modes."
        return
    matrix, r, t = solved.operator.matrix, root_letter(style), Name(style.variable)
    trial = Power(r, t) if style.time.discrete else Power(Constant("e"), product([r, t]))
    each = f"Each {'step ahead' if style.time.discrete else 'derivative'} brings a factor {inline(r, style)}"
    if solved.problem.memories:
        yield from _cleared(solved, trial, style)
    elif len(matrix) == 1:
        lowest = Power(r, style.writer.elapsed(-solved.operator.bases[0])) if style.time.discrete else trial
        yield (
            f"Leave out any input, and try {inline(trial, style)} as a solution. {each}, and cancelling "
            f"{inline(lowest, style)} leaves the characteristic equation:"
        )
        yield _equation(matrix[0][0], solved.roots, style)
    else:
        yield (
            f"Leave out any input, and try a multiple of {inline(trial, style)} for every unknown. {each}. "
            "The multiples can be other than zero only if the determinant of their coefficients vanishes:"
        )
        if len(matrix) <= _MOST_EQUATIONS:
            rows = (
                " & ".join(style.latex(style.writer.polynomial(p, r.name)) for p in row) for row in matrix
            )
            yield r"$$\begin{vmatrix} " + r" \\[3pt] ".join(rows) + r" \end{vmatrix} = 0$$"
            yield "That is the characteristic equation, which all the unknowns share:"
        yield _equation(vandermonde.polynomial(solved.roots), solved.roots, style)
    yield "Its roots give the *modes*, of which every solution with no input is made:"
    yield from modes.explained(solved.roots, style)


def _cleared(solved: Solved, trial: Node, style: Style) -> Iterator[str]:
    """The way to the characteristic equation, where there are integrals or sums of the unknowns."""
    r = root_letter(style)
    kind, act = ("sum", "step ahead") if style.time.discrete else ("integral", "derivative")
    transform = "$z$-transform" if style.time.discrete else "Laplace transform"
    fractions = dict.fromkeys(
        inline(quotient(recall.fraction, r.name, style), style)
        for row in solved.operator.recalls
        for recall in row
    )
    multipliers = dict.fromkeys(
        inline(style.writer.polynomial(p, r.name), style) for p in solved.operator.multipliers if p[1:]
    )
    yield (
        f"Leave out any input, and try {inline(trial, style)} as a solution. Each {act} brings a factor "
        f"{inline(r, style)}. Each {kind} is a convolution of the unknown with a kernel, and brings the "
        f"kernel's {transform} at {inline(r, style)}: "
        f"here {', '.join(elided(list(fractions), '…', 4))}, with the {kind} moved to the left side."
    )
    if len(solved.operator.matrix) == 1 and multipliers:
        means = "subtracting shifted copies of" if style.time.discrete else "differentiating"
        yield (
            f"Multiplying by {', '.join(multipliers)} clears the denominator, as {means} the equation would "
            f"clear the {kind}. That leaves the characteristic equation:"
        )
    else:
        yield "Clearing the denominators leaves the characteristic equation:"
    yield _equation(vandermonde.polynomial(solved.roots), solved.roots, style)


def _equation(p: Poly, roots: Roots, style: Style) -> str:
    """The equation p = 0, and under it the factors of p if it has any."""
    letter, style = root_letter(style).name, style.for_roots(roots)
    expanded = style.writer.polynomial(p, letter)
    if isinstance(expanded, Sum) and len(expanded.terms) > _MOST_TERMS:
        head, tail = (style.latex(total(part)) for part in (expanded.terms[:2], expanded.terms[-1:]))
        rows = [rf"{head} + \cdots {'+' * (expanded.terms[-1][0] > 0)} {tail}"]
    else:
        rows = [row.replace("&", "", 1) for row in style.aligned("", "", expanded)]
    rows[-1] += " &= 0"
    factors = [raised(style.writer.polynomial(factor.poly, letter), count) for factor, count in roots]
    if len(factors) <= _MOST_FACTORS and sum(count for _, count in roots) > 1:
        factored = product(
            sorted(factors, key=lambda factor: isinstance(getattr(factor, "base", factor), Sum))
        )
        rows += [f"{style.latex(factored)} &= 0"] * (factored != expanded)
    return display([row.strip() for row in rows])
