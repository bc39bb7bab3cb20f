"""Finds the functions behind words that have a coefficient glued on: my'' beside y(0) is m times y''."""

import re
from collections import Counter

from expconv_nb.notation.lexing.statements import is_step_name
from expconv_nb.notation.names.usage import Usage
from expconv_nb.notation.rewriting.implicit_products import Splitter, ends_in_function, is_builtin, is_short

_SCALED_INPUT = re.compile(r"[A-Za-z][0-9]?[xf]")


class Words:
    """The words that are used as functions."""

    def __init__(self, usage: Usage) -> None:
        self.usage = usage
        self.counts = Counter(use.name for use in usage.every_use)
        self.words = {word for word in usage.functions if not self._is_known_function(word)}
        self.too_many = len(self.words) > len(usage.relations)

    def signals(self) -> set[str]:
        """The problem's own functions, each without its coefficient."""
        found = set()
        for word in self.words:
            name = self._without_coefficient(word) if self._may_be_product(word) else word
            if self._is_scaled_input(word, name):
                found.add(name[-1])
            elif name in self.words or word in self.usage.moving:
                found.add(name)
        return found

    def _is_known_function(self, word: str) -> bool:
        """Whether it is the step u(t), or the tcos of tcos(t), and the problem does not claim that name."""
        usage = self.usage
        primed = any(use.order for use in usage.every_use if use.name == word)
        claimed = primed or word in usage.defined or word in usage.conditioned
        return usage.is_step(word) or (not claimed and ends_in_function(word, usage.variable))

    def _may_be_product(self, word: str) -> bool:
        """Whether there are more functions than equations, or nothing else speaks of this one."""
        lone = self.counts[word] == 1 and word not in self.usage.conditioned
        return (self.too_many or lone) and word not in self.usage.defined and not is_builtin(word)

    def _without_coefficient(self, word: str) -> str:
        for cut in range(1, len(word)):
            if self._is_coefficient(word[:cut]) and self._is_function(word[cut:], word):
                return word[cut:]
        return word

    def _is_coefficient(self, start: str) -> bool:
        """Whether it is one symbol, or a product of names that have values."""
        splitter = Splitter(self.usage.variable, set(), self.usage.constants)
        return is_short(start) or bool(splitter.all_known(start))

    def _is_function(self, ending: str, word: str) -> bool:
        """Whether it is one elsewhere, is shared like the y of my'' + ky, or is a step as in Vu(t)."""
        usage = self.usage
        if not ending[0].isalpha() or ending == usage.variable:
            return False
        if ending in self.words:
            return True
        if word in usage.conditioned or ending in usage.constants or not is_short(ending):
            return False
        return self._ends_another(ending, word) if word in usage.moving else is_step_name(ending)

    def _ends_another(self, ending: str, word: str) -> bool:
        return any(
            other.endswith(ending) and len(other) <= len(ending) + 2 for other in {*self.counts} - {word}
        )

    def _is_scaled_input(self, word: str, name: str) -> bool:
        """bx(t), where no equation is left for it, is b times an input with no formula."""
        usage = self.usage
        spare = self.too_many and word not in usage.defined | usage.conditioned | usage.moving
        return spare and name[-1] != usage.variable and bool(_SCALED_INPUT.fullmatch(name))
