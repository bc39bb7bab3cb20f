"""An answer as one formula for each unknown, beside the key that it is compared with."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import stretches, weights, windows
from expconv_nb.homework.marking.decimals import Binary, Loosener
from expconv_nb.homework.marking.evaluation import AnswerEvaluator, AnswerFunctions
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.stretches import StretchEvaluator
from expconv_nb.homework.marking.weights import Weights
from expconv_nb.notation import sources
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.tree import Aggregate, Name, Node, walk
from expconv_nb.signals.forcing import Forcing

E = TypeVar("E", bound=AnswerEvaluator)


@dataclass(frozen=True)
class Answer:
    key: Key
    trees: Sequence[Node]  # one for each of the key's curves
    values: Mapping[str, Scalar | Forcing]  # of the names in them that have one
    floats: Mapping[str, Binary]
    text: str

    def windowed(self) -> list[Answer]:
        """This answer for each window that it must pass in, with a key that ends there."""
        key = self.key
        with sources.reading(self.text):
            if any(curve.past for curve in key.curves):
                return [self]
            if own := windows.own_interval(key, self.trees, self._evaluated):
                return [replace(self, key=own)]
            if key.periods or (key.zero.time.discrete and self._needs_samples()):
                keys = windows.some_periods(key, self.trees, self._evaluator(StretchEvaluator))
                return [replace(self, key=key) for key in keys]
        return [self]

    def _needs_samples(self) -> bool:
        """Whether a sequence has a part such as floor(n/2), or (-1)^(n(n+1)/2) where the key has modes."""
        if stretches.is_stepwise(self.trees):
            return not (self.key.inputs and self._is_closed())
        return (
            weights.closed(self.weights) != self.weights
            and weights.closed(self.key.weights) == self.key.weights
        )

    def _is_closed(self) -> bool:
        """Whether its sums add up to modes, as a convolution with a stand-in input does."""
        try:
            return weights.closed(self.weights) == self.weights
        except EquationError:
            return False

    @cached_property
    def weights(self) -> Weights:
        with sources.reading(self.text):
            return weights.total(
                self.key.clipped(unknown, formula)
                for unknown in range(len(self.trees))
                for formula in self._formulas(unknown)
            )

    def _formulas(self, unknown: int) -> list[Forcing]:
        """The formulas that add up to this unknown's answer."""
        tree = self.trees[unknown]
        if self.key.end is None or not stretches.is_stepwise(tree):
            return [self._evaluated(tree)]
        evaluator = self._evaluator(StretchEvaluator)
        evaluator.now = self.key.starts[unknown]
        return list(evaluator.stretches(tree))

    def _evaluator(self, kind: type[E]) -> E:
        style, inputs = self.key.style, self.key.inputs
        names = Names(style.variable, style.time.discrete, inputs=set(inputs), parameters=set(self.values))
        definitions = dict.fromkeys([*self.values, *inputs], Node())
        evaluate = kind(
            self.text, names, AnswerFunctions(self.key), definitions, known={**self.values, **inputs}
        )
        evaluate.end = self.key.end
        return evaluate

    def _evaluated(self, tree: Node) -> Forcing:
        evaluate = self._evaluator(AnswerEvaluator)
        return evaluate.functions.forcing(evaluate(tree))

    @property
    def has_gaps(self) -> bool:
        """Whether its ranges leave out some of the time that counts."""
        one = self.key.zero.single()
        gaps = (one + windows.covered(tree, self._evaluated).scaled(-1) for tree in self.trees)
        return any(self.key.clipped(unknown, gap) for unknown, gap in enumerate(gaps))

    @cached_property
    def constants(self) -> list[str]:
        """The names that the problem does not have."""
        nodes = list(walk(list(self.trees)))
        known = {
            self.key.style.variable,
            *self.values,
            *self.key.symbols,
            *self.key.inputs,
            *spellings.INFINITIES,
        }
        known |= {node.variable for node in nodes if isinstance(node, Aggregate)}
        return list(dict.fromkeys(n.name for n in nodes if isinstance(n, Name) and n.name not in known))

    def loosened(self) -> tuple[Answer, int]:
        """This answer with its decimals free to move, and the most significant digits that any has."""
        loosen = Loosener(self.key, self.floats)
        trees = loosen(list(self.trees))
        return replace(self, trees=trees, values={**self.values, **loosen.values}), loosen.digits
