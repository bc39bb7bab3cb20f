"""A bridge for students who were taught transforms: the entries of A are partial fractions' coefficients."""

from __future__ import annotations

from collections.abc import Iterator

from expconv_nb.display import transfers
from expconv_nb.display.layout import display
from expconv_nb.display.numbers import Signed, product, raised, total
from expconv_nb.display.style import Style
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.vandermonde import Column
from expconv_nb.notation.tree import Name, Quotient
from expconv_nb.signals import book_forms
from expconv_nb.steps import modes

_MOST_TERMS = 4


def bridge(part: Delayed, whose: str, style: Style) -> Iterator[str]:
    """The system read as partial fractions. `whose` names the signal that is its solution."""
    system, discrete = part.system, style.time.discrete
    x = transfers.letter(style)
    r, j = style.letter("r", "c"), style.letter("j", "l")
    kind = "$z$-transform" if discrete else "Laplace transform"
    yield (
        f"**If you know the {kind}:** the entries of $A$ are the coefficients of its partial fractions. "
        f"Mode ${j}$ of the root ${r}$ goes with $1/({x} - {r})^{{{j} + 1}}$."
    )
    singles = modes.singles(system.roots, style)
    short = system.order <= _MOST_TERMS and not any(one.is_long(style) for one in singles)
    if not short or system.impulses or sum(bool(column.coefficient) for column in system.columns) < 2:
        return
    lag, style = part.delay - style.time.lag, style.for_roots(system.roots)
    yield (
        f"The transform of {whose} is"
        + f" ${style.latex(transfers.delay_factor(lag, style))}$ times" * bool(lag)
    )
    fractions = total(
        [_fraction(column, x, style) for column in book_forms.columns(system) if column.coefficient]
    )
    rounded = any(style.numbers.rounds(column.coefficient) for column in system.columns)
    yield display(
        style.aligned(
            style.latex(transfers.quotient(system, x, style)), r"\approx" if rounded else "=", fractions
        )
    )


def _fraction(column: Column, letter: str, style: Style) -> Signed:
    below = raised(total([(1, Name(letter)), *style.numbers.terms(-column.value)]), column.index + 1)
    sign, top = style.numbers.signed(column.coefficient)
    if isinstance(top, Quotient):
        return sign, Quotient(top.top, product([top.bottom, below]))
    return sign, Quotient(top, below)
