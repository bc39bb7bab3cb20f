"""A signal with its Laplace transform or its z-transform."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy

from expconv_nb import pipeline
from expconv_nb.display import pairs
from expconv_nb.display.answers import Answer
from expconv_nb.display.numbers import total
from expconv_nb.exact import to_sympy
from expconv_nb.method import vandermonde
from expconv_nb.notation.tree import Reference
from expconv_nb.plots.pair_plotter import PairPlotter
from expconv_nb.plots.plotter import Plotter
from expconv_nb.questions.subjects import Subject
from expconv_nb.results.conversions import bounded
from expconv_nb.results.convolution import Worked
from expconv_nb.results.signal import unwrapped
from expconv_nb.signals import transforms
from expconv_nb.solver.pairs import Paired, systems_of

if TYPE_CHECKING:
    from expconv_nb.homework.marking.verdict import Verdict
    from expconv_nb.steps import Steps


class TransformPair(Worked):
    """What `transform` returns: the signal in time, whichever side was given, with its transform."""

    _convolved: Paired

    def _plotter(self) -> Plotter:
        return PairPlotter(self._convolved, self._style, lambda values: self._with(values)._plotter())

    def _with(self, parameters: Mapping[str, object]) -> TransformPair:
        source = pipeline.with_parameters(self._style.transcript.source, parameters)
        return TransformPair(*pipeline.transform(source, self._style.time.discrete))

    @property
    def _answer(self) -> Answer:
        return pairs.answer(self._convolved, self._style)

    @property
    def _subject(self) -> Subject:
        name = pairs.labels(self._convolved, self._style)[0].name
        names = dict.fromkeys([name, self._style.letter("y", name)])
        return Subject.of_signal(self._curve, self._style, (*names,))

    @cached_property
    @bounded
    def transform(self) -> Any:
        """The transform, in the SymPy symbol s or z. It is two-sided, so it counts any past."""
        parts = self._convolved.fractions.items()
        return sympy.Add(*(each.expr() / transforms.echo(each.time, period) for period, each in parts))

    @cached_property
    @bounded
    def partial_fractions(self) -> Any:
        """The transform as a SymPy sum, with a real term for a conjugate pair. In z, those are of X(z)/z."""
        return sympy.Add(
            *(
                transforms.of_system(term) / transforms.echo(each.time, period)
                for period, each in self._convolved.fractions.items()
                for part in systems_of(each)
                for term in transforms.terms(part)
            )
        )

    @cached_property
    @bounded
    def region(self) -> Any:
        """The region of convergence, as a SymPy interval of Re s or of |z|."""
        lows, highs = (
            [sympy.re(x) if x.is_number else x for x in map(to_sympy, edges)]
            for edges in self._convolved.edges
        )
        low = sympy.Max(*lows or [0 if self._style.time.discrete else -sympy.oo])
        return sympy.Interval(low, sympy.Min(*highs), not self._convolved.holds_origin, True)

    @property
    @bounded
    def equation(self) -> str:
        """The homogeneous equation of least order that its modes solve, for `solve_ode` or `solve_diffeq`."""
        style = self._style.for_reading_back
        name, writer = style.letter("y", "x", "w"), style.writer
        terms = []
        for order, weight in reversed(list(enumerate(vandermonde.polynomial(self._convolved.roots)))):
            shifted = writer.function(name, writer.elapsed(-order))
            terms += writer.scaled(weight, shifted if style.time.discrete else Reference(name, order))
        return f"{style.text(total(terms))} = 0"

    @bounded
    def steps(self) -> Steps:
        """The worked derivation of the side that was not given, to display. Its `str` is Markdown."""
        from expconv_nb import steps

        return steps.of_pair(self._convolved, self._style)

    def check(self, answer: object) -> Verdict:
        """Mark an answer for the side that was not given: text in our notation, or a SymPy expression."""
        from expconv_nb.homework.marking import transforms as marking

        if isinstance(answer, TransformPair) and not self._convolved.inverse:
            answer = answer.transform
        return marking.mark_pair(self._convolved, self._style, unwrapped(answer))
