"""Two steps of any working by transforms: partial fractions, and inverting them term by term."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from expconv_nb.display import layout, matrices, pairs, transfers
from expconv_nb.display.answers import Answer, Line
from expconv_nb.display.numbers import product, raised, terms_of, total
from expconv_nb.display.style import Style
from expconv_nb.method.convolution import Delayed
from expconv_nb.method.roots import Factor
from expconv_nb.notation.tree import Call, Name, Node, Quotient, Reference
from expconv_nb.signals import transforms
from expconv_nb.steps import modes
from expconv_nb.steps.document import Remark, elided
from expconv_nb.steps.signal_names import variable

Backward = Callable[[Factor], bool]  # whether the modes of a pole run back in time

_MOST_SYSTEMS = 4  # that are worked in full
_MOST_ROWS = 16


def partial_fractions(label: Reference, parts: Sequence[Delayed], style: Style) -> Iterator[str]:
    """The working that splits the transform `label`, whose systems `solver.pairs.systems_of` gives."""
    labels = [label]
    if parts[1:] or parts[0].delay:
        labels = [replace(label, name=f"{label.name}_{n}") for n, _ in enumerate(parts, 1)]
        shifts = (transfers.delay_factor(part.delay, style) for part in parts)
        yield "A delay is a factor that stays outside the partial fractions, so take one delay at a time:"
        yield equal(label, total([(1, product(both)) for both in zip(shifts, labels, strict=True)]), style)
    for own, part in zip(labels[:_MOST_SYSTEMS], parts, strict=False):
        terms = [pairs.fraction(term, style) for term in transforms.terms(replace(part, delay=0))]
        yield from (
            _split(own, part, style)
            if terms[1:] and part.system.order
            else [Remark("A lone fraction, or a polynomial, needs no splitting:")]
        )
        yield equal(own, total(terms), style)
    if parts[_MOST_SYSTEMS:]:
        yield "The rest go the same way, and `.vandermonde` holds their systems."


def _split(label: Node, part: Delayed, style: Style) -> Iterator[str]:
    system, x, style = part.system, transfers.letter(style), style.for_roots(part.system.roots)
    if style.time.discrete:
        label = Quotient(label, Name(x))
        yield Remark(f"Each mode's transform has a factor ${x}$, so divide by ${x}$ now, and multiply later.")
    whole, unknown = terms_of(style.writer.polynomial(system.impulses, x)), list[Node]()
    singles = modes.singles(system.roots, style)
    for one in singles:
        root = [(-1, one.letter)] if one.is_long(style) else style.numbers.terms(-(one.value or 0))
        for power in range(1, one.count + 1):
            unknown.append(
                Quotient(Name(f"A_{len(unknown) + 1}"), raised(total([(1, Name(x)), *root]), power))
            )
    yield (
        "The fraction is improper, so long division takes out a polynomial. "
        * bool(whole)
        + f"The denominator has the roots ${matrices.roots_latex(system.roots, style)}$. "
        "Each gives one term for each time that it occurs:"
    )
    yield equal(
        label, transfers.quotient(system, x, style), style, total([*whole, *((1, a) for a in unknown)])
    )
    if lettered := [f"${one.definition(style)}$" for one in singles if one.is_long(style)]:
        yield f"with {', '.join(elided(lettered, '…', 6))}."
    yield Remark(
        rf"Expand both sides in powers of $1/{x}$. On the left, long division gives the coefficients $B$. On "
        rf"the right, $1/({x} - r)$ gives $1, r, r^2, \ldots$, a column of the Vandermonde matrix $V$."
    )
    yield f"Matching the first {system.order} coefficients is solving $V A = B$:"
    yield f"$${matrices.system_latex(system, style)}$$"
    if any(one.count == 1 for one in singles):
        yield Remark(
            f"To check the $A$ of a simple root $r$, cover up ${x} - r$, and put ${x} = r$ in the rest."
        )
    paired = any(root.frequency for factor, _ in system.roots for root in factor.roots)
    yield "Adding each conjugate pair into one real term," if paired else "So"


def inverted(
    parts: Iterable[Delayed], style: Style, is_backward: Backward = lambda _: False
) -> Iterator[str]:
    """The working that inverts these systems' partial fractions. The signal is the sum of its rows."""
    terms = [term for part in parts for term in transforms.terms(part)]
    yield from rules(terms, style)
    yield from table(
        [(total([pairs.fraction(t, style)]), in_time(t, style, is_backward)) for t in terms], style
    )


def in_time(term: Delayed, style: Style, is_backward: Backward) -> Node:
    """The signal of one fraction: its modes from their start on, or else minus them until then."""
    writer = style.writer
    if not any(is_backward(factor) for factor, _ in term.system.roots):
        return total(writer.switched(term.signal, None))
    left = total([*style.numbers.terms(term.delay - style.time.lag), (-1, Name(style.variable))])
    turned = writer.modes([block.scaled(-1) for block in term.system.blocks], writer.elapsed(term.delay))
    sign, body = turned[0] if len(turned) == 1 else (1, total(turned))
    return total([(sign, product([body, Call("step", [left])]))])


def rules(terms: Sequence[Delayed], style: Style) -> Iterator[str]:
    """What it takes to go between these fractions and their signals."""
    x, t, discrete = transfers.letter(style), variable(style), style.time.discrete
    factors, top = [item for term in terms for item in term.system.roots], x if discrete else 1
    if factors:
        mode = f"r^{t}" if discrete else f"e^{{r {t}}}"
        yield rf"The mode ${mode}$ goes with $\dfrac{{{top}}}{{{x} - r}}$."
    if any(count > 1 for _, count in factors):
        mode = rf"\binom{{{t}}}{{j}} r^{{{t} - j}}" if discrete else rf"\dfrac{{{t}^j}}{{j!}} e^{{r {t}}}"
        yield rf"For a repeated root, ${mode}$ goes with $\dfrac{{{top}}}{{({x} - r)^{{j + 1}}}}$."
    if any(root.frequency for factor, _ in factors for root in factor.roots):
        yield (
            rf"Write a quadratic as ${x}^2 - 2 \rho {x} \cos \theta + \rho^2$. Over it, "
            rf"$\rho^{t} \cos \theta {t}$ has ${x} ({x} - \rho \cos \theta)$, "
            rf"and $\rho^{t} \sin \theta {t}$ has $\rho {x} \sin \theta$."
            if discrete
            else rf"Write a quadratic as $({x} - a)^2 + b^2$. Over it, $e^{{a {t}}} \cos b {t}$ has "
            rf"${x} - a$, and $e^{{a {t}}} \sin b {t}$ has $b$."
        )
    if any(not term.system.order for term in terms):
        yield r"An impulse $\delta$ goes with $1$." + f" Each derivative multiplies by ${x}$." * (
            not discrete
        )
    if any(term.delay != (0 if term.system.order else style.time.lag) for term in terms):
        factor = f"{x}^{{-d}}" if discrete else f"e^{{-d {x}}}"
        yield f"By the shift theorem, a factor ${factor}$ puts ${t} - d$ for ${t}$, in the step too."


def equal(left: Node, right: Node, style: Style, *more: Node) -> str:
    """Markdown for left = right, with a row for each further form."""
    rows = (Line(left, right), *(Line("{}", node) for node in more))
    return "\n\n".join(Answer(style, rows).paragraphs())


def table(rows: Iterable[tuple[Node, Node]], style: Style) -> Iterator[str]:
    """Markdown for some pairs, one to a row."""
    arrow = r"\quad \longleftrightarrow \quad"
    lines = [line for left, right in rows for line in style.aligned(style.latex(left), arrow, right)]
    return map(layout.display, layout.by_page(elided(lines, r"&\quad \vdots", _MOST_ROWS)))
