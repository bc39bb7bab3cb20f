"""How a problem's statements use each name: the facts that its role is decided from."""

from __future__ import annotations

import re
from collections import Counter

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import INTEGRAL, SUM, Token, Tokens, groups, peek
from expconv_nb.notation.names.scope import short_function, words
from expconv_nb.notation.names.statements import Use, has_equals, head_of, uses
from expconv_nb.notation.rewriting import implicit_products, operators


class Usage:
    def __init__(
        self,
        statements: list[list[Token]],
        variable: str,
        discrete: bool,
        constants: set[str],
        functions: Tokens = (),
    ) -> None:
        """`constants` are given a value with no bracket, as in m = 2. `functions` are known to vary."""
        self.statements = statements
        self.variable = variable
        self.discrete = discrete
        self.constants = constants
        totals = [total for statement in statements for total in groups(statement, INTEGRAL, SUM)]
        self.running = {variable, *(total.value or variable for total in totals)}  # the letters for time
        self.uses = [uses(statement) for statement in statements]
        self.heads = [self._defined_by(statement) for statement in statements]
        self.marked: dict[str, Token] = {
            token.text: token for token in functions
        }  # as functions of the variable
        self.strong = set(self.marked)  # those of them that are differentiated, or shifted
        self.declared: set[str] = set()  # the names that conditions are about
        self.in_conditions: set[str] = set()  # the other short names in conditions
        self.relations: list[int] = []  # the statements that are equations, or define inputs
        for statement, found in zip(statements, self.uses, strict=True):
            for use in found:
                self._mark(use)
            for token in operators.operands(statement):
                if token.text not in constants and token.text != variable:
                    self.marked.setdefault(token.text, token)
                    self.strong.add(token.text)
        for index, statement in enumerate(statements):
            head = self.heads[index]
            if has_equals(statement) and not (head and head.name not in self.marked):
                self._sort(index)

    def _defined_by(self, statement: Tokens) -> Use | None:
        use = head_of(statement)
        return None if use and use.bracket and not self._is_plain(use.bracket) else use

    def _is_plain(self, bracket: Token) -> bool:
        return len(bracket.items) == 1 and bracket.items[0].text in self.running

    def _may_be_signal(self, name: str) -> bool:
        taken = (
            name in self.running
            or name in spellings.UNSUPPORTED
            or (name == "pi" and name not in self.marked)
        )
        return not taken and name.lower() not in spellings.FUNCTIONS

    def _mark(self, use: Use) -> None:
        if not (use.order or use.bracket) or not self._may_be_signal(use.name):
            return
        plain = use.bracket is not None and self._is_plain(use.bracket)
        if use.order or plain or self._is_call(use):
            self.marked.setdefault(use.name, use.token)
            if (use.order or (self.discrete and not plain)) and not short_function(use):
                self.strong.add(use.name)

    def _is_call(self, use: Use) -> bool:
        """f(t - 1) is a call, but k(1 - t) and r(t - y) are products."""
        bracket = use.bracket
        if bracket is None or self.variable not in words(bracket.items):
            return False
        if bracket.text != "(" or short_function(use):
            return not (bracket.spaced and use.name in self.constants)
        aged = (
            len(bracket.items) == 3 and words(bracket.items[1:]) & self.running
        )  # y(t - τ), unlike a(t - τ)
        if aged and (use.name == "y" or use.name in {"x", "h"} - self.constants):
            return True
        if use.name in self.constants or bracket.spaced:
            return False
        items = bracket.items
        shifted = len(items) == 3 and items[0].text == self.variable and peek(items, 2).kind == "number"
        return (
            shifted
            or use.name in ("f", "g")
            or not implicit_products.is_short(use.name.removesuffix(self.variable))
        )

    def _sort(self, index: int) -> None:
        """Tell a condition, which is about values at fixed points, from an equation."""
        subjects, running = [], False
        for use in self.uses[index]:
            inside = words(use.bracket.items) if use.bracket else set()
            if not use.bracket or inside & (self.running | self.strong):
                running = running or use.name in self.marked
            elif self._is_subject(use, index, bool(inside)):
                subjects.append(use.token)
        if running or not subjects:
            self.relations.append(index)
            return
        for token in subjects:
            self.declared.add(token.text)
            self.marked.setdefault(token.text, token)
        self.in_conditions |= {use.name for use in self.uses[index] if not use.bracket and len(use.name) == 2}

    def _is_subject(self, use: Use, index: int, lettered: bool) -> bool:
        if use.name in self.marked:
            return True
        if not self._may_be_signal(use.name) or use.bracket is None:
            return False
        statement = self.statements[index]
        if use.name in self.constants:  # v = x' has the look of a definition, until v(0) = 2
            return use.token is statement[0] and head_of(statement) is not None
        return use.token is statement[0] or (len(use.bracket.items) == 1 and not lettered)

    @property
    def step_like(self) -> set[str]:
        """The names that are spelled as a step is, and are never differentiated or given a condition."""
        short = {name for name in self.marked if _is_short_function(name)}
        if not short:
            return short
        every = [use for found in self.uses for use in found if use.name in short]
        short -= {use.name for use in every if use.order or not use.bracket}
        indices = {(use.name, *(t.text for t in use.bracket.items)) for use in every if use.bracket}
        shifted = {name for name, count in Counter(index[0] for index in indices).items() if count > 1}
        return short - self.declared - self.strong - (shifted if self.discrete else set())

    def is_step(self, name: str) -> bool:
        """u(t) is a step, and δ(t) an impulse, unless the problem solves for it or defines it."""
        if not _is_short_function(name) or any(head and head.name == name for head in self.heads):
            return False
        if name in self.declared or name in self.strong or name in self.constants:
            return False
        others = [
            other
            for other in self.marked
            if not _is_short_function(other) or other in self.declared | self.strong
        ]
        return len(others) >= len(self.relations) or (name.startswith("delta") and len(self.marked) > 1)

    def signals(self) -> set[str]:
        """The marked names, each less any coefficient that is glued to it: my'' beside y(0) gives y."""
        heads = {head.name for head in self.heads if head}
        counts = Counter(use.name for found in self.uses for use in found)
        named = heads | self.declared | {use.name for found in self.uses for use in found if use.order}
        candidates = {
            name
            for name in self.marked
            if not self.is_step(name)
            and (name in named or not implicit_products.ends_in_function(name, self.variable))
        }
        surplus = len(candidates) > len(self.relations)
        found = set()
        for name in candidates:
            suspect = name not in heads and (surplus or (counts[name] == 1 and name not in self.declared))
            ending = (
                self._ending(name, candidates, counts)
                if suspect and not implicit_products.is_builtin(name)
                else name
            )
            driving = re.fullmatch(r"[A-Za-z][0-9]?[xf]", ending) and ending[-1] != self.variable
            if driving and surplus and name not in heads | self.declared | self.strong:
                found.add(ending[-1])  # the unspecified input of bx(t)
            elif ending in candidates or name in self.strong:
                found.add(ending)
        return found

    def _ending(self, name: str, candidates: set[str], counts: Counter[str]) -> str:
        splitter = implicit_products.Splitter(self.variable, set(), self.constants)
        for cut in range(1, len(name)):
            head, ending = name[:cut], name[cut:]
            if (
                ending[0].isalpha()
                and ending != self.variable
                and (implicit_products.is_short(head) or splitter.all_known(head))
            ):
                shared = any(o != name and o.endswith(ending) and len(o) <= len(ending) + 2 for o in counts)
                free = (
                    name not in self.declared
                    and ending not in self.constants
                    and implicit_products.is_short(ending)
                )
                if ending in candidates or (
                    free and (shared if name in self.strong else _is_short_function(ending))
                ):
                    return ending
        return name


def _is_short_function(name: str) -> bool:
    return name.partition("_")[0] in spellings.SHORT_FUNCTIONS
