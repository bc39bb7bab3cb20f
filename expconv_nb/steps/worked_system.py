"""One Vandermonde system, worked: the modes with unknown weights, V·A = B, and the signal that results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from expconv_nb import exact
from expconv_nb.display import matrices
from expconv_nb.display.answers import Answer
from expconv_nb.display.layout import display
from expconv_nb.display.numbers import Signed, product, total
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.notation.tree import Name, Node, Sum
from expconv_nb.signals import book_forms
from expconv_nb.signals.curves import Curve
from expconv_nb.steps import modes
from expconv_nb.steps.document import elided
from expconv_nb.steps.signal_names import Label, inline, instant

_MOST_MODES = 8  # that are written out one by one


def stated(label: Label, curve: Curve) -> str:
    return "\n\n".join(Answer.of([(str(label), curve)], label.style).paragraphs())


def restated(label: Label, part: Delayed, curve: Curve) -> Iterator[str]:
    """A signal as the result gives it, where that is not how its system left it."""
    if label.style.formula(curve) != label.style.formula(solution(part, label.style)):
        yield f"From {instant(curve.start, label.style)} on, that is"
        yield stated(label, curve)


def worked(label: Label, part: Delayed, reason: str, side: str = "+") -> Iterator[str]:
    """The working of one system. `reason` says how B is known, and `side` on which side of the start."""
    style, system = label.style, part.system
    if not system.order:
        yield "There are no modes here, only impulses:"
        yield stated(label, solution(part, style))
        return
    equation = matrices.system_latex(system, style)
    roots = modes.singles(system.roots, style)
    lettered = style.latex(roots[0].letter) in equation or any(root.is_long(style) for root in roots)
    columns = [root.mode(j, part.delay, style, lettered) for root in roots for j in range(root.count)]
    kicks = _kicks(part, style)
    beside = [] if style.time.discrete else kicks  # a sequence's impulses come before its modes

    yield _with_unknown_weights(label, columns, beside)
    if lettered:
        yield "with " + ", ".join(elided([f"${root.definition(style)}$" for root in roots], "…", 6)) + "."
    samples = elided([label.sample(part.delay, row, side) for row in range(system.order)], r"\ldots", 4)
    yield (
        f"The weights $A$ solve $V A = B$, where $B$ holds ${', '.join(samples)}$. {reason} "
        + ("The system is" if "A_{1}" in equation else "With its solution filled in, the system is")
    )
    yield f"$${equation}$$"

    weighted = None if lettered else _with_weights(label, part, columns, beside)
    if weighted:
        yield from ("So", weighted)
    if pairs := [term.root for _, term in part.signal.terms() if term.root.frequency]:
        yield from _in_real_form(label, part, pairs)
    else:
        yield "that is," if weighted else "So"
    yield stated(label, solution(part, style))
    if kicks and not beside:
        yield f"Before the modes begin, ${label.name}$ is ${style.latex(total(kicks))}$."


def _in_real_form(label: Label, part: Delayed, pairs: Sequence[Root]) -> Iterator[str]:
    """The way to the result. A sequence's is written in powers of k, wherever its modes count from."""
    style = label.style
    yield modes.real_form(style)
    if not style.time.discrete:
        yield "In real form,"
        return
    yield from (modes.polar(pair, style) for pair in pairs[:2])
    yield "In real form,"
    result = solution(part, style)
    counted = total(style.writer.modes(result.signal.pieces[part.delay], style.writer.elapsed(part.delay)))
    if part.delay not in result.written[0].pieces and not result.signal.impulses:
        yield display(style.aligned(str(label), style.equals(result), counted))
        yield "that is,"


def from_exponentials(label: Label, part: Delayed) -> str:
    """How B is known for a convolution of one exponential for each root, or for an operator on one."""
    style, numerator, order = label.style, part.system.numerator, part.system.order
    plain = "0, " * (order - 1) + "1" if order < 5 else r"0, \ldots, 0, 1"
    known = f"A convolution of one exponential for each root has $B = ({plain})$"
    if style.time.discrete and part.delay != 1:
        known += f", and this one is shifted so that $B$ begins at {instant(part.delay, style)}"
    if len(numerator) == 1:
        return f"{known}." + f" Here it is multiplied by ${style.number(numerator[0])}$." * (
            numerator[0] != 1
        )
    letter, meaning = ("E", "moves one step ahead") if style.time.discrete else ("D", "differentiates")
    letter = style.letter(letter, "S", "Q")
    operator = f"a polynomial in ${letter}$"
    if len(numerator) <= _MOST_MODES:
        operator = f"the operator {inline(style.writer.polynomial(numerator, letter), style)}"
    return f"{known}. Here {operator} acts on it, where ${letter}$ {meaning}, and $B$ changes to match."


def solution(part: Delayed, style: Style) -> Curve:
    """A system's solution, from the start of its modes; or if it has none, from its first impulse."""
    if not part.system.order:
        return Curve(part.signal, style.variable, part.delay - len(part.system.impulses) * part.time.lag)
    signal = ModeSum.of(part.time, part.system.blocks, part.delay) if part.time.discrete else part.signal
    return Curve(signal, style.variable, part.delay)


def _kicks(part: Delayed, style: Style) -> list[Signed]:
    """The impulses that come with the modes, where more is asked of them than B can hold."""
    system = replace(part.system, roots=(), numerator=part.system.impulses)
    return style.writer.switched(replace(part, system=system).signal, part.delay)


def _with_unknown_weights(label: Label, columns: Sequence[Node], kicks: list[Signed]) -> str:
    style = label.style
    terms = [product([Name(f"A_{number}"), mode]) for number, mode in enumerate(columns, 1)]
    if len(terms) <= _MOST_MODES:
        return display(style.aligned(str(label), "=", total([*((1, term) for term in terms), *kicks])))
    ends = style.latex(total([(1, terms[-1]), *kicks]))
    return rf"$${label} = {style.latex(terms[0])} + {style.latex(terms[1])} + \cdots + {ends}$$"


def _with_weights(label: Label, part: Delayed, columns: Sequence[Node], kicks: list[Signed]) -> str | None:
    """The modes with A put in, where that is a line worth writing before the result."""
    style, solved = label.style, book_forms.columns(part.system)
    shifted = part.time.discrete and part.delay
    if len(columns) > _MOST_MODES or not (shifted or any(c.index or c.root.frequency for c in solved)):
        return None
    terms = [t for c, mode in zip(solved, columns, strict=True) for t in _times(c.coefficient, mode, style)]
    node = total(terms + kicks)
    if not (terms[1:] or shifted) or style.text(node) == style.text(style.formula(solution(part, style))):
        return None
    rounded = any(style.numbers.rounds(x) for c in solved for x in (c.value, c.coefficient))
    return display(style.aligned(str(label), r"\approx" if rounded else "=", node))


def _times(weight: Scalar, mode: Node, style: Style) -> list[Signed]:
    """A complex weight keeps the form that it has in A."""
    number = style.numbers.tree(weight)
    if isinstance(number, Sum) and number.terms[1:] and not exact.is_real(weight):
        return [(1, product([number, mode]))]
    return style.writer.scaled(weight, mode)
