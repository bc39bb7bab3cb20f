"""The modes of a set of roots: one for each column of V, and what a student should know of them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from expconv_nb import exact
from expconv_nb.display.matrices import is_too_wide, root_latex
from expconv_nb.display.numbers import product, raised
from expconv_nb.display.style import Style
from expconv_nb.exact import Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.roots import Factor, Root, Roots
from expconv_nb.notation.tree import Call, Constant, Name, Node, Number, Power, Quotient, Sum
from expconv_nb.steps.document import Remark, elided, table
from expconv_nb.steps.signal_names import root_letter, variable

_LONG_ROOT = 24  # characters of plain text, past which a letter stands for a root


@dataclass(frozen=True)
class Single:
    """One root. A conjugate pair is two of these."""

    letter: Name
    value: Scalar | None  # None where it has no formula
    count: int
    factor: Factor

    def definition(self, style: Style) -> str:
        letter = style.latex(self.letter)
        if self.value is None:
            polynomial = style.writer.polynomial(self.factor.poly, root_letter(style).name)
            return rf"{letter} \text{{, a root of }} {style.latex(polynomial)}"
        style = style.rounded(6) if is_too_wide(self.value, style) else style
        style = style.for_values([self.value])
        relation = r"\approx" if style.numbers.rounds(self.value) else "="
        return f"{letter} {relation} {style.number(self.value)}"

    def is_long(self, style: Style) -> bool:
        if self.value is None or exact.is_approximate(self.value):
            return True
        return len(style.text(style.numbers.tree(self.value))) > _LONG_ROOT

    def mode(self, index: int, delay: Scalar, style: Style, lettered: bool) -> Node:
        """One of its modes, in the time since `delay`: t^j/j! e^(rt), or binom(k, j) r^(k-j)."""
        elapsed = style.writer.elapsed(delay)
        value = None if lettered else self.value
        if not style.time.discrete:
            power = raised(elapsed, index)
            factorial = Number(math.factorial(index)) if index < 5 else Call("factorial", [Number(index)])
            weight = Quotient(power, factorial) if index > 1 else power
            return product([weight, self._exponential(value, elapsed, style)])
        if self.factor.poly == poly.X:
            return Call("delta", [style.writer.elapsed(delay + index)])
        weight = Call("binomial", [elapsed, Number(index)]) if index > 1 else raised(elapsed, index)
        return product([weight, self._exponential(value, style.writer.elapsed(delay + index), style)])

    def _exponential(self, value: Scalar | None, elapsed: Node, style: Style) -> Node:
        root = self.letter if value is None else style.for_values([value]).numbers.tree(value)
        if value is not None and not (isinstance(root, Sum) and root.terms[1:]):
            return style.writer.envelope(Root(value), elapsed)
        return Power(root, elapsed) if style.time.discrete else Power(Constant("e"), product([root, elapsed]))


def singles(roots: Roots, style: Style) -> list[Single]:
    """The roots one by one, in the order of V's columns."""
    found: list[Single] = []
    for factor, count in roots:
        values: list[Scalar | None] = [value for root in factor.roots for value in root.values]
        for value in values or [None] * factor.degree:
            found.append(Single(Name(f"{root_letter(style).name}_{len(found) + 1}"), value, count, factor))
    return found


def explained(roots: Roots, style: Style) -> Iterator[str]:
    """Each root with its multiplicity and its modes, and the rule that makes them into V."""
    rows = []
    for single in singles(roots, style):
        modes = [style.latex(single.mode(j, 0, style, single.is_long(style))) for j in range(single.count)]
        listed = r",\ \ ".join(elided(modes, r"\ldots", 4))
        rows.append([single.definition(style), str(single.count), listed])
    yield table(["root", "multiplicity", "modes"], rows)
    r = style.latex(root_letter(style))
    held = "its first values" if style.time.discrete else "its value and its derivatives at the start"
    yield (
        f"Each mode gives the Vandermonde matrix $V$ one column, which holds {held}. "
        rf"For the first mode of a root ${r}$ these are $1, {r}, {r}^2, \ldots$"
    )
    yield from remarks(roots, style)


def remarks(roots: Roots, style: Style) -> Iterator[Remark]:
    """What is special about the modes of these roots."""
    r, t, j = style.latex(root_letter(style)), variable(style), style.letter("j", "l", "p")
    m = style.letter("m", "q", "M")
    is_zero = [factor.poly == poly.X for factor, _ in roots]
    if any(count > 1 for _, count in roots):
        mode = rf"\frac{{{t}^{j}}}{{{j}!}} e^{{{r} {t}}}"
        mode = rf"\binom{{{t}}}{{{j}}} {r}^{{{t} - {j}}}" if style.time.discrete else mode
        yield Remark(
            rf"A root ${r}$ of multiplicity ${m}$ has ${m}$ modes: ${mode}$ for ${j} = 0, \ldots, {m} - 1$. "
            rf"They make $V$ *confluent*: the column of mode ${j}$ is the derivative of the one before it "
            rf"with respect to ${r}$, divided by ${j}$."
        )
    if any(is_zero) and style.time.discrete:
        yield Remark(
            "The mode of a zero root is an impulse, which dies after one step. "
            "It sets one early value, and leaves all the later ones alone."
        )
    elif any(is_zero):
        yield Remark(rf"A zero root is like any other. Its first mode is the constant $e^{{0 {t}}} = 1$.")


def polar(pair: Root, style: Style) -> Remark:
    """The size and the angle of a pair of roots, in discrete time."""
    style = style.for_values([pair.growth])
    equals = r"\approx" if style.numbers.rounds(pair.frequency) else "="
    return Remark(
        rf"The roots ${root_latex(pair, style)}$ have $\rho {equals} {style.number(pair.growth)}$ and "
        rf"$\theta {equals} {style.number(pair.frequency)}$."
    )


def real_form(style: Style) -> Remark:
    """Euler's formula, for a conjugate pair."""
    t, i = variable(style), style.unit
    if style.time.discrete:
        up, down = (rf"\rho e^{{{sign}{i} \theta}}" for sign in ("", "-"))
        modes = rf"({up})^{{{t}}}", rf"({down})^{{{t}}}"
        roots, envelope, angle = rf"\rho e^{{\pm {i} \theta}}", rf"\rho^{{{t}}}", rf"\theta {t}"
    else:
        modes = rf"e^{{(\sigma + {i} \omega) {t}}}", rf"e^{{(\sigma - {i} \omega) {t}}}"
        roots, envelope, angle = rf"\sigma \pm {i} \omega", rf"e^{{\sigma {t}}}", rf"\omega {t}"
    return Remark(
        rf"Conjugate roots ${roots}$ have conjugate weights $a \pm {i} b$, so by Euler's formula each pair "
        "of modes adds up to a real oscillation:\n\n"
        rf"$$(a + {i} b) {modes[0]} + (a - {i} b) {modes[1]} "
        rf"= 2 {envelope} (a \cos {angle} - b \sin {angle})$$"
    )
