"""The grammar: tokens → tree.

    cases    = sum [ test ] { separator sum [ test ] } | sum "if" test "else" cases
    test     = sum comparison sum { comparison sum } { ( "and" | "or" ) test }
    sum      = term { ( "+" | "-" ) term }
    term     = factor { [ "*" | "/" | "mod" ] factor } [ "∗" term ]
    factor   = { "+" | "-" } primary { "'" | "!" | "%" | "°" } [ "^" exponent ]
    primary  = number | name | reference | function argument | "(" cases ")" | "|" sum "|"
             | matrix | integral or sum | repetition

An exponent of e, and an argument with no brackets, run on over a product such as -2t.
"""

from collections.abc import Callable
from dataclasses import replace

from expconv_nb import limits
from expconv_nb.errors import EquationError, Span, located
from expconv_nb.notation import tree
from expconv_nb.notation.grammar import calls, python_values
from expconv_nb.notation.grammar.cursor import STARTS_FACTOR, Cursor
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import flat, has_op, split, words
from expconv_nb.notation.lexing.statements import use_at
from expconv_nb.notation.lexing.tokens import END, MATRIX, REPEATED, SUM, Token, Tokens, peek, span_of
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.rewriting import matrices
from expconv_nb.notation.rewriting.implicit_products import is_builtin
from expconv_nb.notation.tree import Call, Name, Node, Number, Power, Product, Quotient, Relation, Sum

_SIGNS = {"+": 1, "-": -1}
_ENDS_TERM = frozenset(("", "=", *_SIGNS))
_ENDS_NUMBER = _ENDS_TERM | {"*", "/"}
_RELATIONS = frozenset(("=", *spellings.COMPARISONS))
_POSTFIX: dict[str, Callable[[Node], Node]] = {
    "!": lambda node: Call("factorial", [node]),
    "%": lambda node: Quotient(node, Number(100)),
    "°": lambda node: Quotient(Product([node, tree.Constant("pi")]), Number(180)),
}


class Parser(Cursor):
    """Reads one run of tokens. Each group gets a parser of its own."""

    def __init__(self, tokens: Tokens, names: Names, around: Span, depth: int = 0) -> None:
        super().__init__(tokens, around, depth)
        self.names, self._in_bars = names, False

    @classmethod
    def formula(cls, tokens: Tokens, names: Names, around: Span) -> Node:
        """The tree of all these tokens."""
        parser = cls(tokens, names, around)
        return parser.finish(parser.cases())

    def cases(self) -> Node:
        first = self.at
        cases: list[tuple[Node, Relation | None]] = []
        while True:
            value = self.sum()
            if self.next is END and not cases:
                return value
            separated = self._skip_separators()
            tested = self.take("keyword", "if") or (separated and self._is_at_test())
            ending = self.next.text == "else"
            final = not tested and (self.take("keyword", "otherwise") or (separated and ending))
            if not (tested or final or cases):
                self.go(self.at - separated)
                return value
            cases.append((value, self.test() if tested else None))
            separated = self._skip_separators()
            if not (self.take("keyword", "else") or separated) or self.next is END or not tested:
                return tree.Pieces(cases, span=self.since(first))

    def _skip_separators(self) -> int:
        first = self.at
        while self.take("separator"):
            pass
        return self.at - first

    def _is_at_test(self) -> bool:
        return has_op(split(self.tokens[self.at :], "separator")[0], *_RELATIONS, *spellings.PARITIES)

    def test(self) -> Relation:
        first = self.at
        tests, joins = [self._chain()], []
        while join := self.take("keyword", "and", "or"):
            tests.append(self._chain())
            joins.append(join.text)
        if len(set(joins)) > 1:
            raise EquationError(
                "A mix of and with or is ambiguous. Write one piece for each range.", self.since(first)
            )
        return Relation([*tests], joins, span=self.since(first)) if joins else tests[0]

    def _chain(self) -> Relation:
        first = self.at
        if self.next.kind == "group" and has_op(flat(self.next.items), *_RELATIONS, *spellings.PARITIES):
            self.go(self.at + 1)
            inner = Parser(self.tokens[first].items, self.names, self.tokens[first].span, self.depth)
            return inner.finish(inner.test())
        parity = peek(self.tokens, self.at + 1)
        if parity.is_op(*spellings.PARITIES) and self.next.text == self.names.variable:
            self.go(self.at + 2)
            return Relation([Name(self.names.variable)], [parity.text], span=self.since(first))
        operands, operators = [self.sum()], []
        while operator := self.take("op", *_RELATIONS):
            operators.append(operator.text)
            operands.append(self.sum())
        if not operators:
            raise EquationError(f"A test such as {self.names.variable} < 2 belongs here.", self.since(first))
        return Relation(operands, operators, span=self.since(first))

    def sum(self) -> Node:
        first = self.at
        terms = [(self._sign(), self._term())]
        while self.next.text in _SIGNS:
            terms.append((self._sign(), self._term()))
        return terms[0][1] if len(terms) == 1 and terms[0][0] > 0 else Sum(terms, span=self.since(first))

    def _sign(self) -> int:
        sign = 1
        while self.next.text in _SIGNS:
            sign *= _SIGNS[self.next.text]
            self.go(self.at + 1)
        return sign

    def _term(self) -> Node:
        first = self.at
        factors = [self._factor()]
        while self.next.text not in _ENDS_TERM:
            if self.next.text == "*":
                self.go(self.at + 1)
                factors.append(self._factor())
            elif self.next.text in ("∗", "mod") and self.next.kind == "op":
                factors = [self._infix(_product(factors, self.since(first)), first)]
            elif self.take("op", "/"):
                top = _product(factors, (self.tokens[first].span[0], self.tokens[self.at - 2].span[1]))
                factors = [Quotient(top, self._divisor(top), span=self.since(first))]
            elif self.next.kind in STARTS_FACTOR or (self.next.is_op("|") and not self._in_bars):
                self._check_neighbours()
                factors.append(self._factor())
            else:
                break
        return Product(factors, span=self.since(first)) if factors[1:] else factors[0]

    def _infix(self, left: Node, first: int) -> Node:
        """A remainder, or a convolution. Beside a constant, ∗ is only the * of a pasted product."""
        if self.take("op", "mod"):
            if peek(self.tokens, first - 1).is_op("+", "-") and not (
                tree.varies(left, self.names.variable) and first > 1
            ):
                raise self.tokens[self.at - 1].error("It is ambiguous what mod acts on. Write mod(…, …).")
            return Call("mod", [left, self.run(spaces=False)], span=self.since(first))
        self.go(self.at + 1)
        self.depth += 1
        right, span = self._term(), self.since(first)
        self.depth -= 1
        sought = tree.refers([left, right], self.names.unknowns)
        signals = [tree.varies(side, self.names.variable) for side in (left, right)]
        if all(signals) or (any(signals) and Number(1) in (left, right) and not sought):
            return tree.Convolution(left, right, span=span)
        return Product([left, right], span=span)

    def _check_neighbours(self) -> None:
        before, last, token = peek(self.tokens, self.at - 2), self.tokens[self.at - 1], self.next
        if token.kind == "number" and last.kind == "number" and not before.is_op("^"):
            raise EquationError(
                "Two numbers stand side by side. Put an operator between them.", span_of([last, token])
            )
        if token.spaced and last.kind == "name" and all(map(self._is_prose, (token, last, before))):
            raise EquationError(
                "Unexpected words. Put remarks after a #, and * between names.", span_of([last, token])
            )

    def _is_prose(self, token: Token) -> bool:
        word = token.text
        spoken = word.isalpha() and word[1:].islower() and bool(set(word) & set("aeiou"))
        return token.kind == "name" and spoken and not (is_builtin(word) or self.names.is_taken(word))

    def _divisor(self, top: Node) -> Node:
        """What follows a /. 1/2 y is (1/2) y, but the letters of t/RC stay together."""
        first = self.at
        factors = [self._factor()]
        while self.next.is_cut and self._is_constant(self.next):
            factors.append(self._factor())
        glued = not self.next.spaced and self._is_constant(self.next) and isinstance(factors[-1], Number)
        a_fraction = isinstance(top, Number) and self.next.text != "pi"
        if glued and not (a_fraction or self.next.text in spellings.IMAGINARY_UNITS):
            number, name = self.tokens[self.at - 1].text, self.next.text
            raise EquationError(
                f"This division is ambiguous. Write /({number}{name}), or /{number} * {name}.",
                (self.tokens[first - 1].span[0], self.next.span[1]),
            )
        return _product(factors, self.since(first))

    def _is_constant(self, token: Token) -> bool:
        return self._is_plain(token) and token.kind == "name" and token.text != self.names.variable

    def _is_plain(self, token: Token) -> bool:
        """Whether it is a number, a parameter or the variable, which an unbracketed argument may hold."""
        if token.kind != "name":
            return token.kind in ("number", "value")
        if self.names.is_signal(token.text) or (token.text == "e" and not self.names.is_taken("e")):
            return False
        return not self.names.function(use_at(self.tokens, self.tokens.index(token, max(self.at - 1, 0))))

    def _factor(self) -> Node:
        first, token = self.at, self.next
        if token.kind == "number" and self.tokens[first + 1].text in _ENDS_NUMBER:
            self.go(first + 1)
            return _number(token)
        self.depth += 1
        if self.depth > 2 * limits.NESTING:
            raise self.next.error(f"This nests too deeply. The limit is {limits.NESTING}.")
        sign, node = self._sign() if token.kind == "op" else 1, self.primary()
        while (token := self.next).kind == "prime" or (token.kind == "op" and token.text in _POSTFIX):
            if token.kind == "prime" and (self.names.discrete or self.tokens[self.at - 1].kind != "group"):
                raise self.unexpected()
            self.go(self.at + 1)
            if token.kind == "prime":
                order, operator = len(token.text), tree.Operator("D")
                node = Product([Power(operator, Number(order)) if order > 1 else operator, node])
            else:
                node = _POSTFIX[token.text](node)
            node.span = self.since(first)
        if token.text == "^" and self.take("op", "^"):
            node = Power(node, self._exponent(node), span=self.since(first))
        self.depth -= 1
        return node if sign > 0 else Sum([(-1, node)], span=self.since(first))

    def _exponent(self, base: Node) -> Node:
        first = self.at
        sign = self._sign()
        bracketed = self.next.kind == "group"
        if base == tree.Constant("e") and not bracketed:
            node = self.run(spaces=False)
        else:
            node = self._factor()
            runs_on = self.next.text == self.names.variable and not (self.next.spaced or bracketed)
            if runs_on and isinstance(base, Number) and isinstance(node, Number):
                raise self.ambiguous(first, "exponent")
        if sign < 0 and not isinstance(node, Number):
            self.check_division(first, "exponent")
        return node if sign > 0 else Sum([(-1, node)], span=self.since(first))

    def run(self, spaces: bool) -> Node:
        """The 2t of e^2t or of cos 2t. It ends after the variable, or at a function or an unknown."""
        first = self.at
        factors = [self._factor()]
        while spaces or not self.next.spaced:
            token = self.next
            timed = self.names.variable in words(self.tokens[first : self.at])
            if token.kind == "group":
                carries_on = not timed and not words(token.items) & {*self.names.unknowns}
            else:
                carries_on = self._is_plain(token) and (not timed or token.text == "pi" or token.is_cut)
            if not carries_on:
                break
            self._check_neighbours()
            factors.append(self._factor())
        return _product(factors, self.since(first))

    def check_division(self, first: int, part: str) -> None:
        below = peek(self.tokens, self.at + 1)
        divides = self.next.is_op("/") and not self.next.spaced
        if divides and (below.kind == "number" or self._is_constant(below)):
            raise self.ambiguous(first, part, 1)

    def primary(self) -> Node:
        token = self.next
        if token.kind == "name":
            return calls.named(self, use_at(self.tokens, self.at))
        if token.kind not in STARTS_FACTOR and not token.is_op("|"):
            raise self.unexpected()
        self.go(self.at + 1)
        if token.kind == "number":
            return self._number_or_step(token)
        if token.kind == "group":
            return self._bracket(token) if token.text in "([{_" else self._structure(token)
        if token.kind == "operator":
            return tree.Operator(token.text, span=token.span)
        if token.tree:
            node = calls.with_steps(token.tree, self.names) if token.items else token.tree
            return replace(node, span=token.span)
        first, self._in_bars = self.at - 1, True
        inside, self._in_bars = self.sum(), False
        if not self.take("op", "|"):
            raise token.error("This bar is never closed. Add its partner, or write abs(…).")
        return Call("abs", [inside], span=self.since(first))

    def _number_or_step(self, token: Token) -> Node:
        after = self.next
        called = token.text == "1" and after.kind == "group" and not after.spaced
        timed = called and peek(after.items, 0).text == self.names.variable
        if timed and not peek(self.tokens, self.at - 2).is_op("^", "/"):
            self.go(self.at + 1)  # 1(t), the step of control texts
            return Call("step", [self.group(after)], span=span_of([token, after]))
        return _number(token)

    def _bracket(self, token: Token) -> Node:
        """In (f ∗ g)(t), the second bracket only names the variable."""
        applied = self.next.holds_only(self.names.variable) and not self.next.spaced
        items = list(token.items)
        stars = [index for index, item in enumerate(items) if item.is_op("*", "∗")] if applied else []
        if len(stars) == 1:
            left, right = (
                [*side, self.next] if len(side) == 1 and side[0].function else side
                for side in (items[: stars[0]], items[stars[0] + 1 :])
            )
            items = [*left, items[stars[0]].but(text="∗"), *right]
        node = self.group(token, items)
        self.go(self.at + (applied and isinstance(node, tree.Convolution)))
        return node

    def _structure(self, token: Token) -> Node:
        if token.text == MATRIX:
            rows = [[self.group(token.but(text="("), e) for e in row] for row in matrices.rows_of(token)]
            return tree.Matrix(rows, span=token.span)
        body, *ends = token.items
        if token.text == REPEATED:
            period = self.group(ends[0]) if ends[0].items else None
            return tree.Repeated(self.group(body), period, token.sign, span=token.span)
        letter = token.letter or self.names.variable
        if self.names.is_signal(letter):
            raise token.error(f"{letter} is a function here, so it cannot run in this. Use another letter.")
        scope = replace(self.names, parameters={*self.names.parameters, letter})
        inside = Parser([body], scope, token.span, self.depth).primary()
        low, high = (self.group(part) if part.items else Name(letter) for part in ends)
        kind = "sum" if token.text == SUM else "integral"
        return tree.Aggregate(kind, inside, letter, low, high, span=token.span)

    def group(self, token: Token, items: Tokens | None = None) -> Node:
        items = list(token.items if items is None else items)
        if len(items) == 1 and items[0].kind == "number":
            return _number(items[0])
        if len(items) == 1 and items[0].text == self.names.variable:
            return Name(items[0].text, span=items[0].span)
        while token.text == "{" and items and "separator" in (items[0].kind, items[-1].kind):
            items.pop(0 if items[0].kind == "separator" else -1)
        inner = Parser(items, self.names, token.span, self.depth)
        node = inner.cases()
        if token.text in "[{" and self.names.discrete and inner.next.text == ",":
            values = [node]
            while inner.take("separator", ","):
                values.append(inner.sum())
            node = tree.Samples(values, _origin(items), span=token.span)
        return inner.finish(node)


def _number(token: Token) -> Node:
    if len(token.text) < 10 and token.text.isdigit():
        return Number(int(token.text), span=token.span)
    with located(token.span):
        number = python_values.decimal(token.text)
    number.span = token.span
    return number


def _product(factors: list[Node], span: Span) -> Node:
    return factors[0] if len(factors) == 1 else Product(factors, span=span)


def _origin(items: Tokens) -> int:
    """Which entry of a list is marked as the one at index 0. Where none or all are, it is the first."""
    marked = [
        any(token.is_stressed for token in (*entry, *flat(entry))) for entry in split(items, "separator")
    ]
    if 1 < sum(marked) < len(marked):
        raise EquationError("Several samples are marked. Mark only the one at index 0.", span_of(items))
    return marked.index(max(marked))
