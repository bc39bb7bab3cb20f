"""A transform pair as formulas: its two sides, its region of convergence, and its partial fractions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

from expconv_nb.display import layout, problems, solutions, transfers
from expconv_nb.display.answers import Answer, Line
from expconv_nb.display.numbers import ONE, Signed, product, raised, terms_of, total
from expconv_nb.display.style import Style
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.convolution import Delayed
from expconv_nb.notation.tree import Call, Convolution, Name, Node, Quotient, Reference, Relation, Sum
from expconv_nb.signals import transforms
from expconv_nb.solver.pairs import Paired, systems_of


def sought(pair: Paired, style: Style) -> str:
    """The name of the side that was not given."""
    kind = "z-transform" if style.time.discrete else "Laplace transform"
    return (
        "Inverse " + kind
        if pair.inverse
        else "Two-sided " + kind
        if pair.total.past or pair.is_early
        else kind
    )


def labels(pair: Paired, style: Style) -> tuple[Reference, Reference]:
    """The names of the signal and of its transform, such as f(t) and F(s)."""
    typed = pair.name or style.letter(*("xyf" if style.time.discrete else "fxy"))
    small = typed[0].lower() + typed[1:] if pair.inverse else typed
    small = style.letter(small, "f", "x", "y")
    capital = typed if pair.inverse else transfers.capital(small, transfers.Ends(small, small), style)
    signal = Reference(small, 0, Name(style.variable), "[" if style.time.discrete else "(")
    return signal, Reference(capital, 0, Name(transfers.letter(style)))


def answer(pair: Paired, style: Style) -> Answer:
    """The signal, and then its transform."""
    signal, image = labels(pair, style)
    stepped = style.form.cases is None and not pair.is_early  # as the shift theorem leaves it
    style = replace(style, form=replace(style.form, cases=False)) if stepped else style
    found = solutions.of_convolution(pair, style)
    parts = {period: transfers.formula(each, style) for period, each in pair.fractions.items()}
    line = Line(image, summed(parts, style), domain=region(pair, style))
    return replace(found, lines=(replace(found.lines[0], left=signal), line))


def found(pair: Paired, style: Style) -> Answer:
    """The side that was not given. A z-transform is also written as filters are."""
    both = answer(pair, style)
    signal, image = both.lines
    if pair.inverse:
        return replace(both, lines=(signal,))
    if other := _in_delays(pair, style):
        one_row = (
            layout.width(style.latex(chain := Relation([image.formula, other], ["="]))) < layout.PAGE - 14
        )
        image = replace(image, formula=chain) if one_row and other != image.formula else image
    return replace(both, lines=(image,), where=())


def given(pair: Paired, style: Style) -> tuple[str, list[str], str]:
    """The side that was given, with any definitions: a heading, rows of LaTeX, and text."""
    groups = [[s.tree] for s in style.transcript.having("input")]
    signals = [s.tree for s in style.transcript.having("signal") for _ in range(s.copies)]
    if not pair.name:
        groups.insert(0, [Relation([labels(pair, style)[0], reduce(Convolution, signals)], ["="])])
    if pair.inverse:
        groups[-1] += filter(None, [region(pair, style)])
    groups += filter(None, [[s.tree for s in style.transcript.having("parameter")]])
    return (
        "Transform" if pair.inverse else "Signal",
        problems.rows_of(groups, style),
        problems.text_of(groups, style),
    )


def region(pair: Paired, style: Style) -> Node | None:
    """The region of convergence, unless symbols hide where the poles are."""
    try:
        lows, highs = pair.edges
    except EquationError:
        return None
    x = Name(transfers.letter(style))
    subject = Call("abs" if style.time.discrete else "Re", [x])
    low, high = _edge("max", lows, style), _edge("min", highs, style)
    if style.time.discrete:  # samples after 0 make a pole at 0, and those before 0 make one at infinity
        low = low or (None if pair.holds_origin else style.numbers.tree(0))
        high = high or (Name("infinity") if pair.is_early or not low else None)
    elif not (low or high):
        low, high = Sum([(-1, Name("infinity"))]), Name("infinity")
    if low and not high:
        return Relation([subject, low], [">"])
    operands = [node for node in (low, subject, high) if node]
    return Relation(operands, ["<"] * len(operands[1:]))


def _edge(function: str, rates: list[Scalar], style: Style) -> Node | None:
    nodes = [style.for_values([rate]).numbers.tree(rate) for rate in rates]
    return reduce(lambda a, b: Call(function, [a, b]), nodes) if nodes else None


def summed(parts: Mapping[Scalar, Node], style: Style) -> Node:
    """The sum of these transforms, each over 1 - e^(-s·period) unless its period is 0."""
    terms: list[Signed] = []
    for period, node in parts.items():
        echo = Quotient(ONE, Sum([(1, ONE), (-1, transfers.delay_factor(period, style))]))
        terms += [(1, product([echo, node]))] if period else terms_of(node)
    return total(terms)


def fraction(term: Delayed, style: Style) -> Signed:
    """The transform of a system's solution. A sequence's keeps one z above the line, as tables have it."""
    system, discrete = term.system, style.time.discrete
    if discrete and system.order:
        system, term = (
            replace(system, numerator=poly.shift(system.numerator, 1)),
            replace(term, delay=term.delay + 1),
        )
    x, style = transfers.letter(style), style.for_roots(system.roots)
    shift = transfers.delay_factor(term.delay - style.time.lag, style)
    scale = transfers.clearing(system.numerator, style) if system.order else 1
    top = terms_of(style.writer.polynomial(poly.scale(system.numerator, scale), x))
    sign = top[0][0]
    above = total([(sign * own, node) for own, node in top])
    below = [raised(style.writer.polynomial(factor.poly, x), count) for factor, count in system.roots]
    above, bottom = product([above, shift]), product([style.numbers.tree(scale), *below])
    return sign, Quotient(above, bottom) if below else above


def partial_fractions(pair: Paired, style: Style) -> Node:
    parts = {
        period: total([fraction(term, style) for part in systems_of(each) for term in transforms.terms(part)])
        for period, each in pair.fractions.items()
    }
    return summed(parts, style)


def _in_delays(pair: Paired, style: Style) -> Node | None:
    """A z-transform in powers of 1/z, as filters are written."""
    whole = pair.fractions[0].fractions
    if not style.time.discrete or [*whole] != [0] or pair.fractions.keys() - {0}:
        return None
    system, style = whole[0], style.for_roots(whole[0].roots)

    def reversed_sum(p: Poly, degree: int) -> Node:
        powers = ((p[k], transfers.delay_factor(degree - k, style)) for k in reversed(range(len(p))))
        return total([term for weight, power in powers for term in style.writer.scaled(weight, power)])

    below = [raised(reversed_sum(f.poly, f.degree), count) for f, count in system.roots if f.poly != poly.X]
    top = reversed_sum(system.numerator, system.order)
    return Quotient(top, product(below)) if below else top
