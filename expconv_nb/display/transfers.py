"""Transfer functions as formula trees: a factored denominator, and no fraction inside a fraction."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from expconv_nb import exact
from expconv_nb.display.answers import Line
from expconv_nb.display.formulas import place
from expconv_nb.display.numbers import ONE, Signed, product, raised, total
from expconv_nb.display.style import Style
from expconv_nb.exact import Poly, Scalar, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.tree import Constant, Name, Node, Power, Quotient, Reference, Relation, Sum, walk
from expconv_nb.signals.transforms import Transform
from expconv_nb.solver.solution import Response


def letter(style: Style) -> str:
    """The transform's variable: s or z, unless the equations use that letter."""
    usual, other = "zw" if style.time.discrete else "sp"
    trees = [s.tree for s in style.transcript.having("equation", "condition", "parameter", "signal")]
    used = (node.name for node in walk(trees) if isinstance(node, Name | Reference))
    return other if usual == style.variable or (usual in style.taken and usual in used) else usual


@dataclass(frozen=True)
class Ends:
    """The signals that a transfer function joins."""

    output: str
    input: str
    remarks: tuple[str, ...] = ()  # what the input is, where the problem has no name for it

    @classmethod
    def of(cls, response: Response, style: Style) -> Ends:
        problem = response.solved.problem
        if problem.input_name and any(equation.drive for equation in problem.equations):
            return cls(response.name, problem.input_name)
        taken = {name.lower() for name in (*style.taken, *problem.unknowns, style.variable)}
        name = next((choice for choice in "xufvw" if choice not in taken), "input")
        which = f"equation {problem.driven + 1}" if problem.equations[1:] else "the equation"
        return cls(response.name, name, (f"Here {name} is an input added to the right side of {which}.",))


def label(ends: Ends, style: Style, suffix: str = "") -> Node:
    """The name of a transfer function with what it is the ratio of, as in H(s) = Y(s)/X(s)."""
    x = Name(letter(style))
    top, bottom = (capital(name, ends, style) for name in (ends.output, ends.input))
    own = style.letter(*(choice for choice in ("H", "G", "T") if choice not in (top, bottom)))
    ratio = Quotient(Reference(top, 0, x), Reference(bottom, 0, x))
    return Relation([Reference(own + suffix, 0, x), ratio], ["="])


def capital(name: str, ends: Ends, style: Style) -> str:
    """The name of a signal's transform. It stays small where the capital is taken, or cannot be set."""
    large = name[0].upper() + name[1:]
    stem = re.split("[_0-9]", name)[0]
    spelled = stem not in spellings.GREEK or stem.capitalize() in spellings.GREEK
    return large if spelled and large not in {*style.taken, ends.output, ends.input} else name


def line(transform: Transform, ends: Ends, style: Style, suffix: str = "") -> Line:
    return Line(label(ends, style, suffix), formula(transform, style))


def formula(transform: Transform, style: Style) -> Node:
    x = letter(style)
    delays = sorted(transform.fractions, key=place)
    return total([_signed(transform.fractions[d], x, style, delay_factor(d, style)) for d in delays])


def quotient(system: Vandermonde, letter: str, style: Style) -> Node:
    """A system's transform, N/P."""
    return total([_signed(system, letter, style, ONE)])


def delay_factor(delay: Scalar, style: Style) -> Node:
    """A delay's transform: e^(-s·delay), or z^(-delay)."""
    x = Name(letter(style))
    if not style.time.discrete:
        return Power(Constant("e"), total([style.numbers.signed(-delay, x)])) if delay else ONE
    return (
        raised(x, -delay)
        if delay in (0, -1) and isinstance(delay, int)
        else Power(x, style.numbers.tree(-delay))
    )


def _signed(system: Vandermonde, letter: str, style: Style, times: Node) -> Signed:
    numerator, below, style = system.numerator, [], style.for_roots(system.roots)
    for factor, count in system.roots:
        scale = clearing(factor.poly, style)
        numerator = poly.scale(numerator, exact.integer_power(scale, count))
        below.append(raised(style.writer.polynomial(poly.scale(factor.poly, scale), letter), count))
    scale = clearing(numerator, style) if below else 1
    below.sort(key=lambda factor: isinstance(getattr(factor, "base", factor), Sum))
    bottom = product([style.numbers.tree(scale), *below])
    top = style.writer.polynomial(poly.scale(numerator, scale), letter)
    sign, top = top.terms[0] if isinstance(top, Sum) and not top.terms[1:] else (1, top)
    if isinstance(top, Sum) and times != ONE and all(own < 0 for own, _ in top.terms):
        sign, top = -1, Sum([(1, term) for _, term in top.terms])
    top = product([top, times])
    return sign, top if bottom == ONE else Quotient(top, bottom)


def clearing(p: Poly, style: Style) -> Scalar:
    """What to multiply by, so that no coefficient is printed as a fraction."""
    scale: Scalar = 1
    for coefficient in (*p, *p):  # a decimal may turn into a fraction on the way
        if any(isinstance(part, Quotient) for part in walk(style.numbers.tree(coefficient * scale))):
            scale *= _denominator(coefficient * scale)
    return scale


def _denominator(value: Scalar) -> Scalar:
    terms, below = forms.parts(value)
    powers = sorted(
        (item for monomial in terms for item in monomial if item[1] < 0), key=lambda item: -item[1]
    )
    factors = [forms.of(atom, -power) for atom, power in dict(powers).items()]
    factors += [exact.integer_power(forms.build(dict(divisor)), count) for divisor, count in below.items()]
    return math.prod(factors, start=math.lcm(*(number.denominator for number in terms.values())))
