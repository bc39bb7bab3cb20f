"""What a cell shows above its plot: the problem as read, any notes, and the answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, chain, takewhile

from expconv_nb.display import decimals, layout, pairs, problems, sentences, solutions
from expconv_nb.display.answers import Answer, Line, shown
from expconv_nb.display.notes import notes_markdown
from expconv_nb.display.problems import convolution_text, problem_text
from expconv_nb.display.sentences import Sentence
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.notation.tree import Constant, Matrix, Name, Power, Product, Relation
from expconv_nb.signals.curves import Curve
from expconv_nb.solver.convolved import Convolved
from expconv_nb.solver.pairs import Paired
from expconv_nb.solver.solution import Solved

_TERMS = range(3, 11)  # how many first terms are worth a line
_FEW = 5  # short terms, below which decimals say more
_MOST_UNKNOWNS = 3  # whose first terms, or transfer functions, are listed
_MOST_ROWS = 4  # of a transition matrix that is shown

Section = tuple[list[str], str]  # paragraphs of Markdown, and the same as text


def bundle(result: Solved | Convolved, style: Style, findings: Sequence[Sentence] = ()) -> dict[str, str]:
    sections = list(
        _of_convolution(result, style) if isinstance(result, Convolved) else _of_problem(result, style)
    )
    if findings:
        lines = [sentences.markdown(sentence, style) for sentence in findings]
        listed = (
            "\n".join(f"- {line}" for line in lines) if lines[1:] else f"**Found**{layout.SPACE}{lines[0]}"
        )
        if lines[1:] and all(sentence[0] == sentences.OF_THE_STEP for sentence in findings):
            said = (sentences.markdown(sentence[1:], style).removesuffix(".") for sentence in findings)
            listed = f"**{sentences.OF_THE_STEP.strip()}** " + f";{layout.SPACE}".join(said) + "."
        sections.append(
            ([listed], "\n".join(f"# {sentences.text(sentence, style)}" for sentence in findings))
        )
    return {
        "text/markdown": "\n\n".join(paragraph for paragraphs, _ in sections for paragraph in paragraphs),
        "text/plain": "\n".join(text for _, text in sections),
    }


def _opening(heading: str, rows: list[str], text: str, style: Style) -> Section:
    return [layout.headed(heading, rows), *notes_markdown(style.transcript.notes)], text + "\n"


def _of_problem(result: Solved, style: Style) -> Iterator[Section]:
    names = result.problem.unknowns
    yield _opening("Problem", problems.problem_rows(result, style), problem_text(result, style), style)
    if style.transcript.matrix:
        yield _transition(result, style)
    answer = solutions.of_problem(result, names, style)
    if result.problem.unspecified:
        responses = _of_system(result, style)
        for heading, each in responses.items():
            texts = (f"{line.text(style)}  # {heading.lower()}" for line in each.lines)
            yield each.paragraphs(heading), "\n".join(texts)
        given = [line.left for line in responses["Impulse response"].lines]
        answer = replace(answer, where=tuple(line for line in answer.where if line.left not in given))
    yield answer.paragraphs("General solution" if result.fit.constants else "Solution"), answer.text()
    if style.time.discrete and not result.fit.constants and len(names) <= _MOST_UNKNOWNS:
        for name in names:
            yield from _first_terms(shown(result.responses[name].total), name * bool(names[1:]), style)


def _transition(result: Solved, style: Style) -> Section:
    """e^(At) or Aⁿ: as one matrix if that fits the page, and otherwise entry by entry."""
    matrix, t, rows = Name(style.transcript.matrix), Name(style.variable), result.transition
    left = Power(matrix, t) if style.time.discrete else Power(Constant("e"), Product([matrix, t]))
    if len(rows) > _MOST_ROWS:
        remark = "is too large to show here. It is .transition."
        return [f"${style.latex(left)}$ {remark}"], f"# {style.text(left)} {remark}"
    places = range(1, len(rows) + 1)
    labels = [[style.writer.function(f"Phi_{i}{j}", t) for j in places] for i in places]
    answer = Answer.of(list(zip(chain(*labels), chain(*rows), strict=True)), style)
    formulas = (line.formula for line in answer.lines)
    whole = Matrix([[next(formulas) for _ in places] for _ in places])
    lines = [Line(left, whole, any(line.rounded for line in answer.lines))]
    if (
        max(layout.width(style.latex(line.formula)) + 1 for line in answer.lines) * len(rows)
        > layout.PAGE - 5
    ):
        lines = [Line(left, Matrix(labels)), *(replace(line, domain=None) for line in answer.lines)]
    answer = replace(answer, lines=tuple(lines))
    return answer.paragraphs("Transition matrix"), "\n".join(line.text(answer.style) for line in lines)


def _of_convolution(result: Convolved, style: Style) -> Iterator[Section]:
    if isinstance(result, Paired):
        yield _opening(*pairs.given(result, style), style)
        heading, answer = pairs.sought(result, style), pairs.found(result, style)
    else:
        two_sided = any(curve.past for curve in result.inputs)
        heading = "Two-sided convolution" if two_sided else "Convolution of causal signals"
        yield _opening(heading, problems.convolution_rows(style), convolution_text(style), style)
        heading, answer = "Result", solutions.of_convolution(result, style)
    yield answer.paragraphs(heading), answer.text()
    if style.time.discrete and not result.total.past:
        yield from _first_terms(result.total, "", style)


def _of_system(result: Solved, style: Style) -> dict[str, Answer]:
    """How the unknowns respond to any input. Beside a state vector, it is the other unknowns that matter."""
    states = {name for components in style.transcript.vectors.values() for name in components}
    outputs = [response for name, response in result.responses.items() if name not in states]
    responses = (outputs or list(result.responses.values()))[:_MOST_UNKNOWNS]
    return {
        "Transfer function": solutions.transfer_functions(responses, style),
        "Impulse response": solutions.impulse_responses(responses, style),
        "Step response": solutions.step_responses(responses, style),
    }


def _first_terms(curve: Curve, name: str, style: Style) -> Iterator[Section]:
    """The first terms that fit on a line. They are exact, unless long and from a problem with decimals."""
    values = []
    with suppress(EquationError):  # a term may need a value for a symbol, or a formula for the input
        for step in range(max(_TERMS)):
            values.append(curve.at(curve.start + step))
    numbers = style.numbers
    if numbers.pointed and not style.exact:
        short = list(takewhile(lambda value: not decimals.is_long(value), values))
        if len(short) >= min(_FEW, len(values)):
            values = short
        else:
            numbers = decimals.for_signals([curve.signal])
    widths = accumulate(layout.width(style.latex(numbers.tree(value))) + 0.7 for value in values)
    values = values[: sum(width < layout.PAGE - 14 for width in widths)]
    if len(values) in _TERMS:
        rounded = any(map(numbers.rounds, values))
        start = Relation([Name(style.variable), numbers.tree(curve.start)], ["="])
        whose = f" of ${style.latex(Name(name))}$" * bool(name)
        about = r"\approx " * rounded
        terms = [numbers.tree(value) for value in values]
        line, listed = "$, $".join(map(style.latex, terms)), ", ".join(map(style.text, terms))
        title = "first terms" + f" of {name}" * bool(name)
        yield (
            [f"**First terms**{whose} from ${style.latex(start)}$: &nbsp; ${about}{line}$, …"],
            f"# {title} from {style.text(start)}: {'≈ ' * rounded}{listed}, …",
        )
