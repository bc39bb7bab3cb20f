"""The impulse response."""

from __future__ import annotations

from collections.abc import Iterator

from expconv_nb.display.latex import upright
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.convolution import Delayed
from expconv_nb.notation.tree import Name
from expconv_nb.solver.solution import Response
from expconv_nb.steps import worked_system
from expconv_nb.steps.document import elided
from expconv_nb.steps.signal_names import Label, inline, instant, root_letter, variable

_MOST_DELAYS = 2  # that are worked in full


def paragraphs(response: Response, unknown: Label) -> Iterator[str]:
    """The working of a single equation's impulse response."""
    style, problem = unknown.style, response.solved.problem
    r, t, h = style.latex(root_letter(style)), variable(style), unknown.fresh("h", "w", "H")
    factor = rf"{r}^{{{t} - 1}} {upright('step')}({t} - 1)" if style.time.discrete else f"e^{{{r} {t}}}"
    source = (
        inline(Name(name), style)
        if (name := problem.input_name) and _is_filtered(response)
        else "the right side"
    )
    opening = f"The impulse response ${h.name}$ is the solution from rest when {source} is a unit impulse."
    if any(kernel.system.order for kernel in response.kernels):
        opening += (
            f" It comes from convolving one exponential ${factor}$ for each root ${r}$, "
            f"so it is a sum of the modes{'.' if response.kernels[1:] else ':'}"
        )
    yield opening
    yield from (_by_delay if response.kernels[1:] else _at_once)(response, h)
    if not (problem.equations[0].forcing or problem.unspecified):
        yield f"This problem has no input, so its solution does not need ${h.name}$."


def _at_once(response: Response, h: Label) -> Iterator[str]:
    (kernel,) = response.kernels
    reason = worked_system.from_exponentials(h, kernel)
    if (
        not _is_filtered(response)
        and kernel.system.numerator != poly.ONE
        and not response.solved.problem.memories
    ):
        reason += " That comes of dividing the equation by its leading coefficient."
    elif response.solved.problem.memories and kernel.system.numerator[1:]:
        reason += " The operator comes of clearing the denominator, which acts on the right side too."
    yield from worked_system.worked(h, kernel, reason)
    if kernel.system.impulses or (kernel.delay and not kernel.time.discrete):
        yield from worked_system.restated(h, kernel, response.impulse_response)


def _by_delay(response: Response, h: Label) -> Iterator[str]:
    """The working for a right side with several delays, such as x(t) - x(t-1)."""
    kernels = response.kernels
    names = [h.sub(number) for number in range(1, len(kernels) + 1)]
    yield f"The equation holds that input at {len(kernels)} delays, and each starts a response of its own."
    for kernel, name in zip(kernels[:_MOST_DELAYS], names, strict=False):
        yield f"From {instant(kernel.delay, h.style)} on:"
        yield from worked_system.worked(name, kernel, worked_system.from_exponentials(name, kernel))
    if kernels[_MOST_DELAYS:]:
        yield "The rest go the same way, and `.vandermonde` holds their systems."
    added = " + ".join(elided([name.name for name in names], r"\cdots", 4))
    yield f"Adding them, each from its own start, gives ${h.name} = {added}$:"
    yield worked_system.stated(h, response.impulse_response)


def of_right_side(response: Response, unknown: Label) -> tuple[Label, Delayed | None]:
    """What the whole right side is convolved with: its name, and its system if that is yet to be shown."""
    if _is_filtered(response):
        return unknown.fresh("g", "v", "G"), _plain_kernel(response)
    return unknown.fresh("h", "w", "H"), None


def _plain_kernel(response: Response) -> Delayed:
    return response.solved.operator.kernel(0, {0: {0: 1}})


def _is_filtered(response: Response) -> bool:
    """Whether the right side is more than a named input as it stands, as in 4x' + 20x."""
    return response.kernels != [_plain_kernel(response)]
