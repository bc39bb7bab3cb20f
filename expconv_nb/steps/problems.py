"""The steps of a problem, in the paper's order: roots, impulse response, y_h, y_p and their sum."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from expconv_nb.display import notes, problems, solutions, transfers
from expconv_nb.display.latex import name_latex
from expconv_nb.display.style import Style
from expconv_nb.solver.solution import Response, Solved
from expconv_nb.steps import characteristic, impulse, transforms, zero_input, zero_state
from expconv_nb.steps.document import Step, Steps, conclusion, for_working, numbered
from expconv_nb.steps.signal_names import Label, variable

_MOST_UNKNOWNS = 3  # that are worked in full


def of_problem(solved: Solved, names: tuple[str, ...], style: Style) -> Steps:
    """The derivation for these unknowns."""
    responses = [solved.responses[name] for name in names]
    opening = [
        "**Problem**",
        problems.problem_markdown(solved, style),
        *notes.notes_markdown(style.transcript.notes),
    ]
    asked, style = solutions.of_problem(solved, names, style), for_working(style)
    result = conclusion(solutions.of_problem(solved, names, style), asked)
    return numbered(opening, _steps(solved, responses, style, result), _bridge(responses[0], style))


def _bridge(response: Response, style: Style) -> Iterator[str]:
    """The closing remark on transforms, about a system that the steps have worked."""
    solved, label = response.solved, _label(response, style)
    if len(solved.responses) == 1 and len(response.kernels) == 1:
        part, whose = response.kernels[0], f"${label.fresh('h', 'w', 'H').name}$"
        if not (ends := transfers.Ends.of(response, style)).remarks:
            whose += f", the transfer function ${style.latex(transfers.label(ends, style))}$,"
    else:
        part, whose = response.systems["zero_input"], f"${label.sub('h').name}$"
    if part.system.order and part.system.numerator:
        yield from transforms.bridge(part, whose, style)


def _steps(solved: Solved, responses: Sequence[Response], style: Style, result: list[str]) -> Iterator[Step]:
    def for_each(title: str, work: Callable[[Response, Label], Iterator[str]]) -> Iterator[Step]:
        for response in responses[:_MOST_UNKNOWNS]:
            label = _label(response, style)
            yield title + f" of ${label.name}$" * (len(solved.responses) > 1), work(response, label)

    forced = any(solved.forced[response.index].parts for response in responses)
    yield "Characteristic roots and modes", characteristic.paragraphs(solved, style)
    if len(solved.responses) == 1:
        yield from for_each("Impulse response", impulse.paragraphs)
    if solved.problem.unspecified:
        yield "Transfer function and step response", _of_any_input(responses[:_MOST_UNKNOWNS], style)
    # Conditions other than initial values can be met only once the zero-state response is known.
    initial = solved.fit.basis is None
    if initial and solved.seeded.order:
        yield from for_each("Zero-input response", zero_input.from_initial_values)
    if forced:
        yield from for_each("Zero-state response", zero_state.paragraphs)
    if not initial and solved.seeded.order:
        yield from for_each("Zero-input response", partial(zero_input.from_other_conditions, forced=forced))
    title = "General solution" if solved.fit.constants else "Solution"
    yield title, [*_sum(solved, responses, style, forced), *result]


def _of_any_input(responses: Sequence[Response], style: Style) -> Iterator[str]:
    x, t = transfers.letter(style), variable(style)
    mode, act = (f"{x}^{{{t}}}", "step ahead") if style.time.discrete else (f"e^{{{x} {t}}}", "derivative")
    yield (
        f"The input ${mode}$ has a multiple of itself as a response, and that multiple is the *transfer "
        f"function*. Each {act} brings a factor ${x}$, so it can be read off the coefficients:"
    )
    yield from solutions.transfer_functions(responses, style).paragraphs()
    if len(responses[0].solved.responses) > 1:
        yield "The impulse response has its poles as roots:"
        yield from solutions.impulse_responses(responses, style).paragraphs()
    yield (
        "The step response is the impulse response convolved with a unit step, which adds the root "
        f"${style.time.steady}$ to $V$:"
    )
    yield from solutions.step_responses(responses, style).paragraphs()


def _label(response: Response, style: Style) -> Label:
    return Label(name_latex(response.name), style, style.label(response.name).bracket != "(")


def _sum(solved: Solved, responses: Sequence[Response], style: Style, forced: bool) -> Iterator[str]:
    if others := responses[_MOST_UNKNOWNS:]:
        yield f'The steps for the other unknowns are alike; `s["{others[0].name}"].steps()` shows one.'
    y = _label(responses[0], style)
    free, driven = y.sub("h").name, y.sub("p").name
    first_order = set(solved.operator.depths) == {1} and not solved.problem.memories
    if style.transcript.vectors and responses[1:] and first_order and not forced:
        yield (
            "Each mode has one weight in each unknown, and those make a constant vector. The roots are the "
            "system's eigenvalues, and the vector of a root's highest mode is an *eigenvector*; for a "
            "conjugate pair, the vectors of the cosine and the sine come from its real and imaginary parts."
        )
    if not forced:
        sentence = f"With no input to respond to, ${y.name} = {free}$"
    elif not solved.seeded.order:
        sentence = f"With no modes, ${y.name} = {driven}$"
    else:
        sentence = f"Add the two responses and collect like modes, ${y.name} = {free} + {driven}$"
    yield sentence + ", and likewise for each unknown" * (len(responses) > 1) + ":"
