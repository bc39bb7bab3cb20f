"""How a problem's statements use each name: the facts that its role is decided from."""

from collections import Counter

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import groups, texts_of, words
from expconv_nb.notation.lexing.statements import Use, has_equals, head_of, is_step_name, short_function, uses
from expconv_nb.notation.lexing.tokens import INTEGRAL, SUM, Statement, Tokens
from expconv_nb.notation.rewriting import implicit_products, operators


class Usage:
    def __init__(
        self, statements: list[Statement], variable: str, discrete: bool, constants: set[str], implied: Tokens
    ) -> None:
        """`constants` are given a value with no bracket, as in m = 2. The `implied` are known to vary."""
        self.statements, self.variable, self.discrete = statements, variable, discrete
        self.constants = constants
        totals = [total for statement in statements for total in groups(statement, INTEGRAL, SUM)]
        self.times = {variable, *(total.letter or variable for total in totals)}  # the letters for time
        self.uses = [uses(statement) for statement in statements]
        self.every_use = [use for found in self.uses for use in found]
        self.heads = [self._head(statement) for statement in statements]
        self.defined = {head.name for head in self.heads if head}
        self.functions = {token.text: token for token in implied}  # each where it is first seen
        self.moving = set(self.functions)  # those of them that are differentiated, or shifted
        self.conditioned: set[str] = set()  # those that conditions are about
        self.in_conditions: set[str] = set()  # the other short names in conditions
        self.relations: list[int] = []  # the statements that are equations, or define inputs
        for statement, found in zip(statements, self.uses, strict=True):
            self._find_functions(statement, found)
        for index, head in enumerate(self.heads):
            defines_constant = head and head.name not in self.functions
            if has_equals(statements[index]) and not defines_constant:
                self._sort(statements[index], index)

    def _head(self, statement: Tokens) -> Use | None:
        """The m of m = 2 and the f(t) of f(t) = 1, but not the y(0) of a condition."""
        use = head_of(statement)
        return use if use and (not use.bracket or self._is_at_time(use)) else None

    def _is_at_time(self, use: Use) -> bool:
        return any(map(use.is_at, self.times))

    def _may_be_function(self, name: str) -> bool:
        reserved = name in spellings.UNSUPPORTED or name.lower() in spellings.FUNCTIONS
        return not (reserved or name in self.times or (name == "pi" and name not in self.functions))

    def _find_functions(self, statement: Tokens, found: list[Use]) -> None:
        """A prime, the variable in a bracket, or an operator shows that a name is a function."""
        for use in found:
            if (use.order or self._is_at_time(use) or self._is_call(use)) and self._may_be_function(use.name):
                self.functions.setdefault(use.name, use.token)
                shifted = self.discrete and not self._is_at_time(use)
                if (use.order or shifted) and not short_function(use):
                    self.moving.add(use.name)
        for token in operators.operands(statement):
            if token.text not in self.constants and token.text != self.variable:
                self.functions.setdefault(token.text, token)
                self.moving.add(token.text)

    def _is_call(self, use: Use) -> bool:
        """f(t - 1) is a call, but k(1 - t) and r(t - y) are products."""
        bracket, has_value = use.bracket, use.name in self.constants
        if bracket is None or self.variable not in words(bracket.items):
            return False
        if bracket.text != "(" or short_function(use):
            return not (has_value and bracket.spaced)
        if self._is_convolved(use.name, bracket.items):
            return True
        if has_value or bracket.spaced:
            return False
        return self._is_shift(bracket.items) or self._is_named_as_function(use.name)

    def _is_convolved(self, name: str, argument: Tokens) -> bool:
        """Whether it is y(t - τ), x(t - τ) or h(t - τ), and no product such as a(t - τ)."""
        usual = name == "y" or name in {"x", "h"} - self.constants
        return usual and len(argument) == 3 and not self.times.isdisjoint(words(argument[1:]))

    def _is_shift(self, argument: Tokens) -> bool:
        return len(argument) == 3 and argument[0].text == self.variable and argument[2].kind == "number"

    def _is_named_as_function(self, name: str) -> bool:
        """Whether it is f, g, or a word that is too long for a coefficient."""
        return name in ("f", "g") or not implicit_products.is_short(name.removesuffix(self.variable))

    def _sort(self, statement: Tokens, index: int) -> None:
        """A condition has something at a fixed point, and no function that runs. All else is a relation."""
        found = self.uses[index]
        runs = any(use.name in self.functions and not self._is_at_point(use) for use in found)
        subjects = [] if runs else [use for use in found if self._is_subject(use, statement)]
        if not subjects:
            self.relations.append(index)
            return
        for use in subjects:
            self.conditioned.add(use.name)
            self.functions.setdefault(use.name, use.token)
        self.in_conditions |= {use.name for use in found if not use.bracket and len(use.name) == 2}

    def _is_at_point(self, use: Use) -> bool:
        return use.bracket is not None and words(use.bracket.items).isdisjoint(self.times | self.moving)

    def _is_subject(self, use: Use, statement: Tokens) -> bool:
        """Whether a condition is about this, as it is about y(0), but not about the a of y(0) = a(b + 1)."""
        if not (use.bracket and self._is_at_point(use)):
            return False
        if use.name in self.functions:
            return True
        if not self._may_be_function(use.name):
            return False
        leads = use.token is statement[0]
        if use.name in self.constants:  # v = x' has the look of a definition, until v(0) = 2
            return leads and head_of(statement) is not None
        return leads or (len(use.bracket.items) == 1 and not words(use.bracket.items))

    @property
    def step_like(self) -> set[str]:
        """The names that are spelled as a step is, and are never differentiated or given a condition."""
        names = set(filter(is_step_name, self.functions)) - self.conditioned - self.moving
        if not names:
            return names
        names -= {use.name for use in self.every_use if use.order or not use.bracket}
        places = {(use.name, *texts_of(use.bracket.items)) for use in self.every_use if use.bracket}
        counts = Counter(place[0] for place in places)
        return {name for name in names if counts[name] < 2 or not self.discrete}

    def is_step(self, name: str) -> bool:
        """u(t) is a step, and δ(t) an impulse, unless the problem solves for it or defines it."""
        sought = self.conditioned | self.moving
        if not is_step_name(name) or name in sought | self.defined | self.constants:
            return False
        others = [other for other in self.functions if not is_step_name(other) or other in sought]
        enough_without_it = len(others) >= len(self.relations)
        return enough_without_it or (name.startswith("delta") and len(self.functions) > 1)
