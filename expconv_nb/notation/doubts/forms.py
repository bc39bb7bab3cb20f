"""Doubts about runs of tokens that have another common meaning: sin 2*t, √LC, n%2, a_n+1."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from expconv_nb.notation.lexing import spellings, vocabulary
from expconv_nb.notation.lexing.tokens import Token, Tokens, flat, is_compound, is_op, peek, span_of
from expconv_nb.notation.names.scope import Names, short_function, words
from expconv_nb.notation.names.statements import use_at, uses, whole_condition
from expconv_nb.notation.rewriting.operators import has_operator

_WAVES = frozenset(("exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh"))
_TAKES_ANGLE = _WAVES | {"^"}
_NO_FACTOR = frozenset(("op", "end"))
_LOST_BRACKET = re.compile(r"1|[2-9]\.[2-9]")  # as in -1^n, or in 3.2^n for 3·2^n
_ANGLES = frozenset(("theta", "phi", "psi", "alpha", "beta", "gamma"))


def notes(statements: Iterable[Tokens], names: Names, text: str) -> list[str]:
    found: list[str] = []
    for statement in statements:
        if not whole_condition(statement):
            _Statement(statement, names, text, found).search(statement)
    return found


@dataclass
class _Statement:
    """Each test looks at one token of a run, and gives a note or nothing."""

    whole: Tokens
    names: Names
    text: str
    found: list[str]

    def search(self, tokens: Tokens, angle: bool = False) -> None:
        names = self.names
        for index, token in enumerate(tokens):
            kind, text = token.kind, token.text
            if kind == "op":
                tests = () if text == "°" and angle else _TESTS.get(text, ())
            elif text == names.variable:
                continue
            elif text in names.unknowns:
                tests = _OF_SEQUENCES if names.discrete else ()
            else:
                tests = _TESTS.get(kind, ())
            for test in tests:
                if note := test(self, tokens, index):
                    self.found.append(note)
            if kind == "group" and is_compound(token):
                self.search(token.items, angle or tokens[index - 1].text.lower() in _TAKES_ANGLE)

    def _quoted(self, tokens: Tokens) -> str:
        start, end = span_of(tokens)
        typed = " ".join(self.text[start:end].split())
        return f'"{typed if len(typed) < 50 else typed[:46] + " …"}"'

    def _varies(self, token: Token) -> bool:
        return self.names.variable in words([token])

    def _is_constant(self, token: Token) -> bool:
        if token.kind not in ("number", "name", "group", "value"):
            return False
        names = self.names
        return not any(
            word == names.variable or names.is_signal(word) or word.lower() in spellings.FUNCTIONS
            for word in words([token])
        )

    def cut_short(self, tokens: Tokens, index: int) -> str | None:
        """A function or a power of e that takes only a constant, and then the variable as a factor."""
        power = tokens[index].kind == "op"
        base = peek(tokens, index - 1)
        if not (base.text == "e" if power else spellings.FUNCTIONS.get(tokens[index].text.lower()) in _WAVES):
            return None
        first = end = index + 1 + is_op(peek(tokens, index + 1), "-", "+")
        while self._is_constant(peek(tokens, end)) or is_op(peek(tokens, end), "*"):
            end += 1
        last = peek(tokens, end)
        if end == first or not self._varies(last) or peek(tokens, end - 1).text in spellings.SHORT_FUNCTIONS:
            return None
        closed = tokens[first].kind == "group" and (
            power or tokens[first].text != "{" or "/" not in [t.text for t in tokens[first].items]
        )
        if not (closed or any(is_op(t, "*") or (power and t.spaced) for t in tokens[first + 1 : end + 1])):
            return None
        variable, part = self.names.variable, "exponent" if power else "function"
        return (
            f"In {self._quoted(tokens[index - power : end + 1])}, {variable} is read as a factor outside the "
            f"{part}. To have it inside, put one pair of brackets round it all."
        )

    def exponent(self, tokens: Tokens, index: int) -> str | None:
        above, after = peek(tokens, index + 1), peek(tokens, index + 2)
        quoted = tokens[max(index - 1, 0) : index + 4]
        if is_op(after, "^"):
            return (
                f"{self._quoted(quoted)} is read as a power of a power. "
                "For a product of powers, put * between them."
            )
        if (
            above.kind in ("name", "number")
            and after.text == self.names.variable
            and not after.spaced
            and peek(tokens, index - 1).text != "e"
        ):
            return f"In {self._quoted(quoted[:4])}, the exponent is {above.text} alone. For more, bracket it."
        base, below = peek(tokens, index - 1).text, peek(tokens, index + 3)
        halved = is_op(after, "/") and not after.spaced and below.kind == "number"
        if halved and (above.text == "1" or (base == "e" and above.kind != "group")):
            return (
                f"In {self._quoted(quoted)}, the division is outside the exponent. "
                "To have it inside, write brackets."
            )
        if self.names.discrete and self._varies(above) and _LOST_BRACKET.fullmatch(base):
            return (
                f"In {self._quoted(quoted[:3])}, the base is {base}. For anything else, write brackets or *."
            )
        return self._tight_sum(tokens, index + is_op(above, "-"), "exponent")

    def _tight_sum(self, tokens: Tokens, index: int, part: str) -> str | None:
        """The -1 of "a + 2^n-1" is typed closer than the other terms are."""
        if peek(tokens, index + 1).text != self.names.variable or not _is_tight(tokens, index + 2):
            return None
        if not self._spaces_its_terms():
            return None
        quoted = self._quoted(tokens[max(index - 1, 0) : index + 4])
        return f"In {quoted}, the {part} ends at {self.names.variable}. For more, put brackets round it."

    def _spaces_its_terms(self) -> bool:
        pairs = zip(self.whole, self.whole[1:], strict=False)
        return any(is_op(sign, "+", "-") and sign.spaced and term.spaced for sign, term in pairs)

    def divisor(self, tokens: Tokens, index: int) -> str | None:
        below, after = peek(tokens, index + 1), peek(tokens, index + 2)
        starred = is_op(after, "*") and not after.spaced
        factor = peek(tokens, index + 3) if starred else after
        if below.text == self.names.variable:
            unclear = after.kind == "group" and not after.spaced
        elif below.kind == "number":
            unclear = (
                after.kind == "name" and not after.spaced and after.text not in ("e", "i", "j", "I", "u")
            )
            timed = after.text == self.names.variable and peek(tokens, index - 1).kind != "number"
            unclear = unclear and (timed or self._is_constant(after))
        else:
            unclear = (
                below.kind == factor.kind == "name" and self._is_constant(below) and self._is_constant(factor)
            )
            unclear = (
                unclear and factor.value is not True and factor.text not in ("e", *spellings.SHORT_FUNCTIONS)
            )
        if not unclear:
            return self._tight_sum(tokens, index, "divisor")
        quoted = self._quoted(tokens[max(index - 1, 0) : index + 3 + starred])
        return f"In {quoted}, the divisor is {below.text} alone. For more, put brackets round it."

    def lowered_power(self, tokens: Tokens, index: int) -> str | None:
        """sin2 t is how sin²t comes out of a PDF."""
        name, number, after = tokens[index], peek(tokens, index + 1), peek(tokens, index + 2)
        if (
            name.text not in _WAVES
            or not (number.value is True and number.text.isdigit())
            or not (after.spaced or after.kind == "group")
        ):
            return None
        quoted = self._quoted([name, number])
        return f"In {quoted}, {number.text} is read as part of the argument. For a power, put ^ before it."

    def dashes(self, tokens: Tokens, index: int) -> str | None:
        after = peek(tokens, index + 1)
        if not is_op(after, "-") or after.spaced:
            return None
        return '"--" is read as two minus signs. If it leads to a label or a remark, put # before it.'

    def root(self, tokens: Tokens, index: int) -> str | None:
        under, after = peek(tokens, index + 1), peek(tokens, index + 2)
        if tokens[index].text.lower() != "sqrt" or under.kind not in ("name", "number"):
            return None
        joined = is_op(after, "/", "*") and under.kind == "name"
        more = peek(tokens, index + 3) if joined else after
        timed = more.text == self.names.variable and not more.spaced
        if not (
            timed or (more.kind != "group" and more.text not in ("e", "i", "j") and self._is_constant(more))
        ):
            return None
        quoted = self._quoted(tokens[index : index + 3 + joined])
        return f"In {quoted}, the root is of {under.text} alone. For more, write sqrt(…)."

    def applied_name(self, tokens: Tokens, index: int) -> str | None:
        """A name before a bracket, where it is a factor or a step only by default."""
        use, names = use_at(tokens, index), self.names
        name, bracket = use.name, use.bracket
        if bracket is None or names.is_signal(name) or name.lower() in spellings.FUNCTIONS:
            return None
        quoted = self._quoted(tokens[index : use.end])
        if names.function(use):
            letter, _, below = name.partition("_")
            if below and not (
                below[0].isdigit() or below in ("a", "b", "c", "pi") or below in names.parameters
            ):
                return f"{quoted} is read as switching at {below}. For an input of that name, define it."
            if letter == "Delta" or (names.discrete and letter not in ("u", "U", "delta")):
                meaning = "an impulse" if letter == "Delta" else "a step"
                return (
                    f"{quoted} is read as {meaning}. "
                    "For anything else, such as an order of growth, write a formula."
                )
            if not self._varies(bracket) and not words(bracket.items) - {"pi"}:
                return (
                    f"{quoted} has no {names.variable} in it, so it is a constant. "
                    f"A delay is as in {letter}({names.variable} - 1)."
                )
            return None
        inside = words(bracket.items)
        lone = len(bracket.items) == 1 or (name in ("f", "g") and not names.is_taken(name))
        timed = names.variable in inside and not inside & {*names.unknowns} and not names.is_taken(name)
        if name in ("pi", "e") or (bracket.spaced and len(bracket.items) > 1) or not (lone or timed):
            return None
        if peek(tokens, index - 1).text in ("^", "_") or is_op(peek(tokens, use.end), "^"):
            return None
        return (
            f"{quoted} is read as {name} times the bracket. "
            f"If {name} is a function, define it or write it out."
        )

    def unit(self, tokens: Tokens, index: int) -> str | None:
        """A number, and then only the letters of a unit."""
        name, number = tokens[index], peek(tokens, index - 1)
        if number.kind == "group" and is_op(peek(tokens, index - 2), "^"):
            number = peek(tokens, index - 3)
        trailing = number.kind == "group" and name.spaced and name.text in ("V", "A", "N", "m")
        if name.text not in vocabulary.UNITS or not (number.kind == "number" or trailing):
            return None
        end = index
        while peek(tokens, end).text in vocabulary.UNITS or peek(tokens, end).text in ("/", "^", "2", "*"):
            end += 1
        if peek(tokens, end).kind not in ("end", "separator", "keyword"):
            return None
        value = (
            tokens is self.whole and use_at(tokens, 0).end + 3 >= index and not any(map(self._varies, tokens))
        )
        if tokens is not self.whole and not name.spaced:
            return None
        if self.names.is_taken(name.text):
            condition = self.names.is_signal(self.whole[0].text)
            if not (value and (name.spaced or condition or not number.text.isdigit())):
                return None
        quoted = self._quoted(tokens[index - 1 : end])
        return f"{quoted} is read as a product with {name.text}. Units are not read: give the plain number."

    def number(self, tokens: Tokens, index: int) -> str | None:
        token, before, after = tokens[index], peek(tokens, index - 1), peek(tokens, index + 1)
        if (
            before.kind in _NO_FACTOR
            and after.kind in _NO_FACTOR
            and token.text != "10"
            and "E" not in token.text
        ):
            return None
        if (
            not token.text.isdigit()
            and "e" in token.text.lower()
            and (
                (self._varies(after) and not after.spaced) or ("E" in token.text and "E" in words(self.whole))
            )
        ):
            quoted = self._quoted(tokens[index : index + 1 + (after.kind == "name")])
            return f"In {quoted}, {token.text} is read as a power of ten. For an exponential, write e^(…)."
        if (
            after.text == "{"
            and [t.text.isdigit() for t in flat(after.items)] == [True, False, True]
            and not is_op(before, "^")
            and after.items[1].text == "/"
        ):
            return (
                f"{self._quoted([token, after])} is read as a product. Write a mixed number as one fraction."
            )
        if token.text == "10" and is_op(before, "*") and is_op(after, "-") and _is_tight(tokens, index + 1):
            return (
                f"{self._quoted(tokens[index : index + 3])} is read as a difference. "
                "For a power, write 10^(…)."
            )
        beyond = peek(tokens, index + 2)
        spaced_x = (
            after.spaced
            and beyond.spaced
            and beyond.kind in ("name", "group")
            and not self.names.is_taken("x")
        )
        if after.text == "x10" or (after.text == "x" and (beyond.kind == "number" or spaced_x)):
            return f"In {self._quoted(tokens[index : index + 3])}, x is read as a name. To multiply, write *."
        if before.kind not in ("name", "group", "prime") or is_op(after, "^") or token.value is True:
            return None
        if (
            before.text.lower() in spellings.FUNCTIONS
            or peek(tokens, index - 3).text.lower() in spellings.FUNCTIONS
        ):
            return None
        return (
            f"{self._quoted([before, token])} is read as a product. If a sign or a ^ is missing, put it in."
        )

    def bracket(self, tokens: Tokens, index: int) -> str | None:
        token, before, after = tokens[index], peek(tokens, index - 1), peek(tokens, index + 1)
        if (
            token.text == "["
            and len(token.items) < 4
            and before.kind == "op"
            and before.text in "+-="
            and self._varies(token)
            and not any(map(self.names.is_signal, words([token])))
        ):
            return (
                f"In {self._quoted([token])}, the brackets only group. "
                "For a step write u[…], and to round down, floor(…)."
            )
        if token.value == "spaced":
            return (
                f"{self._quoted([token])} is read as a list. "
                "For a sum, put spaces on both sides of each sign."
            )
        if (
            before.kind in ("name", "prime")
            or is_op(before, "^")
            or after.kind == "op"
            or not self._is_constant(token)
        ):
            return None
        items = token.items
        if (token.text != "(" and is_op(before, "=")) or (before.kind == "end" and tokens is self.whole):
            signs = [i for i in range(1, len(items)) if items[i].spaced and _is_tight(items, i, spaced=True)]
            if (
                after.kind == "end"
                and (signs or (len(items) < 3 and token.text == "["))
                and all(item.kind != "separator" for item in items)
            ):
                return (
                    f"{self._quoted([token])} is read as one constant. "
                    "For a sequence, put commas in, as in [2, 0]."
                )
        stepped = short_function(use_at(tokens, index + 2)) if index + 2 < len(tokens) else None
        lowered = stepped or (len(items) < 3 and not after.spaced)
        if self.names.discrete and token.text == "(" and after.text == self.names.variable and lowered:
            return (
                f"{self._quoted([token, after])} is read as a product. "
                f"For a power, put ^ before {after.text}."
            )
        return None

    def percent(self, tokens: Tokens, index: int) -> str | None:
        before, after = peek(tokens, index - 1), peek(tokens, index + 1)
        if after.kind == "number":
            raise tokens[index].error(
                "% means per cent, and a remainder cannot be read. For n % 2, write (1 if n odd else 0)."
            )
        added = (
            tokens is self.whole and is_op(peek(tokens, index - 2), "+", "-") and after.text in ("+", "-", "")
        )
        if added and index > 4:
            return (
                f"{self._quoted([before, tokens[index]])} is added as a plain number. "
                "For a share of something, multiply."
            )
        if before.kind == "number" and not (tokens[index].spaced and after.kind in ("name", "group")):
            return None
        return (
            f"In {self._quoted([before, tokens[index]])}, % is read as per cent, "
            "not as a remainder or a remark."
        )

    def degree(self, tokens: Tokens, index: int) -> str | None:
        angles = {name.partition("_")[0] for name in words(self.whole)} & (_ANGLES | _WAVES)
        if angles and peek(tokens, index + 1).text not in ("C", "F", "K"):
            return None
        quoted = self._quoted(tokens[max(index - 1, 0) : index + 1])
        return f"{quoted} is read as an angle, and put in radians. For a temperature, give the plain number."

    def star(self, tokens: Tokens, index: int) -> str | None:
        """A * between two signals that each start, as the two of a convolution do."""
        if tokens[index - 1].kind == "number" and peek(tokens, index - 2).text in ("", "+", "-", "="):
            return None
        if peek(tokens, index - 1).kind == "number" and peek(tokens, index - 2).text in ("", "+", "-", "="):
            return None
        first, last = index, index + 1
        while peek(tokens, first - 1).kind != "end" and not is_op(tokens[first - 1], "+", "-", "="):
            first -= 1
        while last < len(tokens) and not (
            is_op(tokens[last], "+", "-", "=") and tokens[last - 1].text != "^"
        ):
            last += 1
        sides = tokens[first:index], tokens[index + 1 : last]
        if tokens[index].text == "∗":
            if all(any(self._varies(t) or self.names.is_signal(t.text) for t in side) for side in sides):
                raise tokens[index].error(
                    "A convolution cannot stand inside a formula. "
                    "Use %%convolve for it; for a product, write *."
                )
        elif all(map(self._starts, sides)):
            return (
                f"In {self._quoted(tokens[first:last])}, * multiplies. "
                "To convolve, give %%convolve one signal on each line."
            )
        return None

    def _starts(self, tokens: Tokens) -> bool:
        listed = any(token.text in ("[", "{") and "," in [t.text for t in token.items] for token in tokens)
        return listed or any(
            use.name in self.names.inputs or self.names.function(use) in ("step", "delta", "rect", "ramp")
            for use in uses(tokens)
        )

    def bullet(self, tokens: Tokens, index: int) -> str | None:
        if index or tokens is not self.whole or not peek(tokens, 1).spaced:
            return None
        use = use_at(tokens, 1)
        if use.name in self.names.unknowns and use.bracket and not self._varies(use.bracket):
            return (
                f"In {self._quoted(tokens)}, the dash is read as a minus sign. If it is a bullet, remove it."
            )
        return None

    def index(self, tokens: Tokens, index: int) -> str | None:
        """A sequence with no index, or with a shift that its subscript leaves out."""
        name, bracket = tokens[index].text, peek(tokens, index + 1)
        variable = self.names.variable
        if bracket.text == "{" and self._varies(bracket):
            raise bracket.error(f"These braces are not read as an index. Put _ before them: {name}_{{…}}.")
        if bracket.kind != "group":
            if any(
                use.name == name and use.bracket and self._varies(use.bracket) for use in uses(self.whole)
            ):
                return f'"{name}" with no index is read as {name}[{variable}]. For a constant, rename it.'
            return None
        sign, shift = peek(tokens, index + 2), peek(tokens, index + 3)
        if bracket.text != "_" or len(bracket.items) != 1 or not self._varies(bracket):
            return None
        if not is_op(sign, "+", "-") or len(shift.text) > 1 or not shift.text.isdigit():
            return None
        if peek(tokens, index + 4).kind in ("name", "group") or is_op(peek(tokens, index + 4), "^", "*"):
            return None
        indices = [
            "".join(t.text for t in u.bracket.items) for u in uses(self.whole) if u.name == name and u.bracket
        ]
        meant = f"{variable}{sign.text}{shift.text}"
        skipped = meant not in indices and any(i[:-1] == meant[:-1] and i > meant for i in indices)
        on_left = is_op(peek(tokens, index + 4), "=")
        twice = indices.count(variable) > 1 and not has_operator(self.whole)
        tight = bracket.value
        if (twice and (tight or skipped or sign.text == "-")) or (
            tight and (skipped or on_left or self._spaces_its_terms())
        ):
            quoted = self._quoted(tokens[index : index + 4])
            return f"In {quoted}, the index is {variable} alone. For a shift, write {name}_{{{meant}}}."
        return None


def _is_tight(tokens: Tokens, index: int, spaced: bool = False) -> bool:
    """Whether a sign stands here with a number straight after it."""
    sign, after = peek(tokens, index), peek(tokens, index + 1)
    return (
        is_op(sign, "+", "-")
        and sign.spaced == spaced
        and not after.spaced
        and (spaced or after.kind == "number")
    )


_Test = Callable[[_Statement, Tokens, int], "str | None"]
_OF_SEQUENCES: tuple[_Test, ...] = (_Statement.index,)
# By the kind of token that a test starts at, or for an operator by its text.
_TESTS: dict[str, tuple[_Test, ...]] = {
    "name": (
        _Statement.cut_short,
        _Statement.root,
        _Statement.lowered_power,
        _Statement.applied_name,
        _Statement.unit,
    ),
    "number": (_Statement.number,),
    "group": (_Statement.bracket,),
    "^": (_Statement.cut_short, _Statement.exponent),
    "/": (_Statement.divisor,),
    "%": (_Statement.percent,),
    "°": (_Statement.degree,),
    "*": (_Statement.star,),
    "∗": (_Statement.star,),
    "-": (_Statement.bullet, _Statement.dashes),
}
