"""An answer as one formula for each unknown, beside the key that it is compared with."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import sympy

from expconv_nb.exact import Scalar
from expconv_nb.homework.marking import stretches, weights, windows
from expconv_nb.homework.marking.decimals import Binary, Loosener
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.stretches import StretchEvaluator
from expconv_nb.homework.marking.weights import Weights
from expconv_nb.notation import sources
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.meaning.values import Value
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.tree import Aggregate, Name, Node, walk
from expconv_nb.signals.cycles import Cycle
from expconv_nb.signals.forcing import Forcing

E = TypeVar("E", bound=Evaluator)


class _Aperiodic(Functions):
    """Beside an integral, the |cos t| of ln|cos t| is wanted as it was typed, and not period by period."""

    def call(self, name: str, argument: Value) -> Value:
        value = super().call(name, argument)
        if (
            name == "abs"
            and isinstance(value, Forcing)
            and any(isinstance(w.other, Cycle) for w in value.waves)
        ):
            return self.zero.single(other=sympy.Abs(self.forcing(argument).expr()))
        return value


@dataclass(frozen=True)
class Answer:
    key: Key
    trees: Sequence[Node]  # one for each of the key's curves
    values: Mapping[str, Scalar | Forcing]  # of the names in them that have one
    floats: Mapping[str, Binary]
    text: str

    def windowed(self) -> list[Answer]:
        """This with a key that ends where the comparison must. If there are two, it must pass in each."""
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
            return True
        return (
            weights.closed(self.weights) != self.weights
            and weights.closed(self.key.weights) == self.key.weights
        )

    @cached_property
    def weights(self) -> Weights:
        with sources.reading(self.text):
            return weights.total(
                self.key.clipped(unknown, formula)
                for unknown in range(len(self.trees))
                for formula in self._formulas(unknown)
            )

    def _formulas(self, unknown: int) -> list[Forcing]:
        """They add up to this unknown's answer."""
        tree = self.trees[unknown]
        if self.key.end is None or not stretches.is_stepwise(tree):
            return [self._evaluated(tree)]
        evaluator = self._evaluator(StretchEvaluator)
        evaluator.now, evaluator.end = self.key.starts[unknown], self.key.end
        return list(evaluator.stretches(tree))

    def _evaluator(self, kind: type[E]) -> E:
        style, inputs = self.key.style, self.key.inputs
        names = Names(style.variable, style.time.discrete, inputs=set(inputs), parameters=set(self.values))
        definitions = dict.fromkeys([*self.values, *inputs], Node())
        functions = Functions if self.key.periods else _Aperiodic
        return kind(self.text, names, functions(self.key.zero), definitions, known={**self.values, **inputs})

    def _evaluated(self, tree: Node) -> Forcing:
        evaluate = self._evaluator(Evaluator)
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
        """This with its decimals free to move, and the most significant digits that any of them has."""
        loosen = Loosener(self.key, self.floats)
        trees = loosen(list(self.trees))
        return replace(self, trees=trees, values={**self.values, **loosen.values}), loosen.digits
