"""Integrals and sums of an unknown, as more terms of the same polynomials.

Convolving with a sum of modes is the operator N/P, in D or E. So multiplying an equation by P leaves
polynomials, which is what a book does when it differentiates away an integral.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import convolution
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.signals import switching
from expconv_nb.signals.transforms import Transform, times_power
from expconv_nb.solver.problem import Equation, Memory, Problem, Sample


@dataclass(frozen=True)
class Recall:
    """A memory as an operator on the unknown in this column."""

    column: int
    fraction: Vandermonde  # the kernel's N/P
    memory: Memory

    def skipped(self, time: Time, start: Scalar) -> int:
        """How many of the unknown's first values the memory leaves out."""
        return (exact.as_integer(self.memory.lower - start) or 0) if time.discrete else self.memory.order


def recalls(problem: Problem, equation: Equation) -> tuple[Recall, ...]:
    return tuple(Recall(problem.unknowns.index(m.name), _fraction(m, equation), m) for m in equation.memories)


def _fraction(memory: Memory, equation: Equation) -> Vandermonde:
    time = memory.kernel.time
    kernel = switching.causal(memory.kernel, memory.kernel.ordering.earliest([0, *memory.kernel.onsets]))
    if kernel.extras:
        raise EquationError(
            "A kernel must be a sum of exponentials, polynomials and sinusoids. For any other, step through "
            "the equation numerically.",
            equation.span,
        )
    fractions = Transform.of(time, convolution.by_delay(kernel)).fractions
    if any(fractions):
        raise EquationError(
            "This kernel is delayed or cut off, which puts a delay in the unknown. Use a delay solver.",
            equation.span,
        )
    return fractions.get(0, Vandermonde((), ()))


def cleared(
    time: Time, row: Sequence[Poly], base: int, found: Sequence[Recall]
) -> tuple[tuple[Poly, ...], Poly]:
    """A row with these memories added and their denominators cleared, and the multiplier that does it."""
    fractions = [times_power(time, recall.fraction, recall.memory.order - base) for recall in found]
    entries = [(entry, poly.ONE) for entry in row]
    for recall, fraction in zip(found, fractions, strict=True):
        entries[recall.column] = _sum(entries[recall.column], (fraction.numerator, fraction.polynomial))
    multiplier = poly.ONE
    for _, below in entries:
        multiplier = poly.multiply(multiplier, poly.quotient(below, poly.gcd(multiplier, below)))
    return tuple(poly.multiply(top, poly.quotient(multiplier, below)) for top, below in entries), multiplier


def multiplied_out(equation: Equation, source: str) -> Equation:
    """For a system at rest, the same equation with no memories. Some may be of its input, `source`."""
    time = equation.forcing.time
    terms = {**equation.terms, **{sample: -weight for sample, weight in equation.drive.items()}}
    names = list(
        dict.fromkeys(part.name for part in terms) | dict.fromkeys(m.name for m in equation.memories)
    )
    base = min((sample.order for sample in terms), default=0) * time.lag
    row = [poly.Poly() for _ in names]
    for sample, weight in terms.items():
        column = names.index(sample.name)
        row[column] = poly.add(row[column], poly.shift((weight,), sample.order - base))
    found = [Recall(names.index(m.name), _fraction(m, equation), m) for m in equation.memories]
    polynomials, multiplier = cleared(time, row, base, found)
    base -= (len(multiplier) - 1) * time.lag
    weights = {
        Sample(name, base + i): c
        for name, p in zip(names, polynomials, strict=True)
        for i, c in enumerate(p)
        if c
    }
    terms = {sample: c for sample, c in weights.items() if sample.name != source}
    drive = {sample: -c for sample, c in weights.items() if sample.name == source}
    lowest = min((sample.order for sample in terms), default=0)
    return replace(equation, terms=terms, drive=drive, lowest=lowest, memories=())


Quotient = tuple[Poly, Poly]


def omitted(time: Time, recall: Recall, base: int, start: Scalar, values: Sequence[Scalar]) -> Quotient:
    """What the first values would have added to a memory that leaves them out, less its polynomial part."""
    count = recall.skipped(time, start)
    fraction = times_power(time, recall.fraction, -(base + count) * time.lag)
    if count > len(values):
        raise out_of_reach()
    top = poly.multiply(fraction.numerator, poly.trim(values[:count][::-1]))
    return poly.remainder(top, fraction.polynomial), fraction.polynomial


def exact_total(quotients: Sequence[Quotient]) -> Poly:
    """A sum of quotients whose denominators cancel."""
    total: Quotient = (), poly.ONE
    for quotient in quotients:
        total = _sum(total, quotient)
    if len(total[1]) > 1:
        raise out_of_reach()
    return total[0]


def out_of_reach() -> EquationError:
    return EquationError(
        "An integral or a sum here leaves out values of the unknown that the method needs. Start it where "
        "the conditions start, or name it as one more unknown, as in q' = i."
    )


def _sum(a: Quotient, b: Quotient) -> Quotient:
    """The sum of two quotients, in lowest terms."""
    top, below = poly.add(poly.multiply(a[0], b[1]), poly.multiply(b[0], a[1])), poly.multiply(a[1], b[1])
    common = poly.gcd(below, top)
    return poly.quotient(top, common), poly.quotient(below, common)
