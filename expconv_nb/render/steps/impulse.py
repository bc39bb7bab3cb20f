"""The impulse response."""

from __future__ import annotations

from collections.abc import Iterator

from expconv_nb.algebra import polynomials as poly
from expconv_nb.algebra.convolution import Delayed
from expconv_nb.notation.tree import Name
from expconv_nb.render.steps import systems
from expconv_nb.render.steps.labels import Label, inline, root_letter, variable
from expconv_nb.solver.solution import Response


def paragraphs(response: Response, unknown: Label) -> Iterator[str]:
    """For a single equation."""
    style, problem = unknown.style, response.solved.problem
    r, t, h = style.latex(root_letter(style)), variable(style), unknown.fresh("h", "w", "H")
    factor = rf"{r}^{{{t} - 1}} \operatorname{{step}}({t} - 1)" if style.time.discrete else f"e^{{{r} {t}}}"
    source = inline(Name(next(iter(problem.inputs))), style) if _is_filtered(response) else "the right side"
    opening = f"The impulse response ${h.name}$ is the solution from rest when {source} is a unit impulse."
    if response.kernel.system.order:
        opening += (
            f" It comes from convolving one exponential ${factor}$ for each root ${r}$, "
            "so it is a sum of the modes:"
        )
    yield opening
    reason = systems.from_exponentials(h, response.kernel)
    if not _is_filtered(response) and response.kernel.system.numerator != poly.ONE:
        reason += " That comes of dividing the equation by its leading coefficient."
    yield from systems.worked(h, response.kernel, reason)
    if response.kernel.system.impulses:
        yield from systems.restated(h, response.kernel, response.impulse_response)
    if not problem.equations[0].forcing:
        yield f"This problem has no input, so its solution does not need ${h.name}$."


def of_right_side(response: Response, unknown: Label) -> tuple[Label, Delayed | None]:
    """What the whole right side is convolved with: its name, and its system if that is yet to be shown."""
    if _is_filtered(response):
        return unknown.fresh("g", "v", "G"), _plain_kernel(response)
    return unknown.fresh("h", "w", "H"), None


def _plain_kernel(response: Response) -> Delayed:
    return response.solved.operator.kernel(0, {0: {0: 1}})


def _is_filtered(response: Response) -> bool:
    """Whether the right side is more than a named input as it stands, as in 4x' + 20x."""
    return response.kernel != _plain_kernel(response)
