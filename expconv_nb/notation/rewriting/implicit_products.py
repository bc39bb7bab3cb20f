"""Words that are products, such as tcos2t, my'' and wt.

A word stays one name unless the rest of the problem shows its parts.
"""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import all_words, flat, has_op, texts_of, words
from expconv_nb.notation.lexing.statements import head_of, use_at
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek

# Vmax is a name, but tcos2t is a product.
_GLUING = {name for name in spellings.FUNCTIONS if name.isalpha()} - {"max", "min", "mod", "frac", "square"}
_LONGEST_FIRST = "|".join(sorted(_GLUING, key=lambda name: (-len(name), name)))
_FUNCTION = re.compile(f"(.*?)({_LONGEST_FIRST}|delta)([0-9]*)(.*)", re.IGNORECASE)
_ONE_SYMBOL = re.compile(rf"(?:[A-Za-z]|{'|'.join(spellings.GREEK)})(?:_?[0-9]+|_[A-Za-z])?")
_TWO_LETTERS = re.compile(r"[A-Z]{2}|[wf][a-z]|omega[a-z]")
_COEFFICIENT = re.compile(r"(?![dv])[a-z][0-9]*")
_RESERVED = {*spellings.GREEK, *spellings.CONSTANTS, *spellings.UNSUPPORTED, *spellings.INFINITIES}
_LONGEST = 40
_MOST_FACTORS = 4


def is_builtin(word: str) -> bool:
    return word in _RESERVED or word.lower() in spellings.FUNCTIONS


def is_short(word: str) -> bool:
    """Whether a word looks like one symbol: m, k1, omega_n, RC."""
    return bool(_ONE_SYMBOL.fullmatch(word) or _TWO_LETTERS.fullmatch(word))


def cut_at(tokens: Tokens, letter: str, whole: Container[str] = ()) -> list[Token]:
    """Where a letter runs, as the k of a sum and the s of H(s) do, kT and sRC are products."""
    out: list[Token] = []
    for index, token in enumerate(tokens):
        word = token.text
        rest = word.removeprefix(letter) if word.startswith(letter) else word.removesuffix(letter)
        # A subscript may end in the letter, as that of V_gs does.
        plain = rest.isalpha() or (word.startswith(letter) and not is_builtin(re.split("[_0-9]", word)[0]))
        glued = token.kind == "name" and rest != word and word not in whole and plain and is_short(rest)
        if glued and not (
            is_builtin(word) or word in spellings.PHRASES or peek(tokens, index - 1).is_op("_")
        ):
            out += _pieces(token, [letter, rest] if word.startswith(letter) else [rest, letter])
        else:
            out.append(token.holding(cut_at(token.items, letter, whole)) if token.is_compound() else token)
    return out


def with_index_apart(statements: list[list[Token]], letters: str, defined: set[str]) -> list[list[Token]]:
    """The statements with nT, akT and na cut, as tables mean them. The index is the first letter found."""
    names = sorted({*defined, *spellings.GREEK, "pi", "Ts"}, key=len, reverse=True)
    symbol = re.compile(rf"(?:{'|'.join(map(re.escape, names))}|.)(?:_\w+|\d+)?")
    marks = ["in", "on", *(name for name in spellings.FUNCTIONS if name[2:])]  # as of Vin, Ton and ncos
    plain = (w for w in all_words(statements) if not (is_builtin(w) or any(m in w for m in marks)))
    products = {word: parts for word in plain if len(parts := symbol.findall(word)) <= _MOST_FACTORS}
    index = next((x for x in letters if x not in defined and any(x in p for p in products.values())), "")

    def cut(tokens: Tokens) -> list[Token]:
        out: list[Token] = []
        for token in tokens:
            if token.kind == "name" and index in (parts := products.get(token.text, [])):
                out += _pieces(token, parts)
            else:
                out.append(token.holding(cut(token.items)) if token.is_compound() else token)
        return out

    lines = [cut(statement) for statement in statements]
    used = all_words(line[1:] for line in lines)
    for line in lines:  # x(nT) is x[n], unless x is also taken at another time
        if (
            head_of(line)
            and line[0].text not in used
            and texts_of(line[1].items) in ([index, "T"], [index, "Ts"])
        ):
            line[1] = line[1].holding(line[1].items[:1])
    return lines


def ends_in_function(word: str, variable: str) -> bool:
    """Whether a word before a bracket ends in a function, as tcos and nu do."""
    match = _FUNCTION.fullmatch(word)
    return word == variable + "u" or bool(match and match[1] and not (match[3] or match[4]))


class _Word(NamedTuple):
    """A word where it stands."""

    text: str
    tokens: Tokens
    at: int
    inside: bool  # a function's argument, or an exponent

    def after(self, steps: int) -> Token:
        return peek(self.tokens, self.at + steps)

    def is_called_at(self, variable: str) -> bool:
        bracket = use_at(self.tokens, self.at).bracket
        return bracket is not None and variable in texts_of(flat(bracket.items))


@dataclass
class Splitter:
    variable: str
    signals: set[str]  # unknowns and named inputs
    defined: set[str]  # parameters with values
    whole: set[str] = field(default_factory=set)  # other words that the problem shows to be names
    answer: bool = False  # where a new name is a free constant, so that A2^n is A 2^n
    guesses: dict[str, list[str]] = field(default_factory=dict)

    def apply(self, tokens: Tokens, inside: bool = False) -> list[Token]:
        """The tokens with their products cut. They are `inside` if they are an argument or an exponent."""
        out: list[Token] = []
        for index, token in enumerate(tokens):
            if token.kind == "name" and len(token.text) > 1:
                parts = self._parts(_Word(token.text, tokens, index, inside or _is_argument(token, out)))
                out += _pieces(token, parts) if parts else [token]
            elif token.items and token.is_compound():
                out.append(token.holding(self.apply(token.items, inside or _is_argument(token, out))))
            else:
                out.append(token)
        return out

    def notes(self) -> list[str]:
        """A note for each guess. ky beside the unknown y is plainly a product, but vx may be a name."""
        return [
            f'"{word}" is read as the product {" ".join(parts)}. '
            f"For one name, write {parts[0]}_{''.join(parts[1:])}."
            for word, parts in self.guesses.items()
            if not (_COEFFICIENT.fullmatch(word[:-1]) and word[-1] in self.signals)
        ]

    def _parts(self, word: _Word) -> list[str] | None:
        """The first rule that applies decides."""
        if self._stays_whole(word):
            return None
        return (
            self.all_known(word.text)
            or self._around_function(word.text, word.after(1))
            or self._before_base(word)
            or self._before_known_ending(word)
            or self._imaginary_number(word)
            or self._after_constant(word)
        )

    def _stays_whole(self, word: _Word) -> bool:
        """Whether the problem or the notation has this name. But the nu of nu[n] is n times the step."""
        text = word.text
        if self._is_known(text) or text in self.whole or len(text) > _LONGEST:
            return True
        return is_builtin(text) and not (text == self.variable + "u" and word.is_called_at(self.variable))

    def _before_base(self, word: _Word) -> list[str] | None:
        """The 2 of n2^n is the base of its power."""
        if not (word.after(1).is_op("^") and self.variable in words([word.after(2)])):
            return None
        constant = "[A-BD-Zabd-h]?" if self.answer else ""  # C2 is a name
        match = re.fullmatch(f"({constant})({re.escape(self.variable)})?([0-9]+)", word.text)
        return list(filter(None, match.groups())) if match else None

    def _before_known_ending(self, word: _Word) -> list[str] | None:
        """Cut ky, Vu(t), Ae^t and wt. Many names end in t, so outside an argument little may precede it."""
        for ending in filter(word.text.endswith, self._endings(word)):
            start = word.text.removesuffix(ending)
            generous = word.inside or ending not in (self.variable, "pi")
            if parts := self._factors(start, generous, word.inside):
                plain = word.inside or ending == "e" or (ending == "u" and len(parts) == 1)
                if not (plain or self.all_known(start)):
                    self.guesses[word.text] = [*parts, ending]
                return [*parts, ending]
        return None

    def _endings(self, word: _Word) -> Iterator[str]:
        """What a product may end in here, the likeliest first."""
        yield from sorted(self.signals, key=len, reverse=True)
        if word.is_called_at(self.variable) and word.after(1).kind != "prime":
            yield from ("u", "H")
        if word.after(1).is_op("^") and (word.text[:-1] == self.variable or not self._has_plain_power(word)):
            yield "e"
        if word.inside or not self._multiplies_signal(word):
            yield from (self.variable, "pi")

    def _imaginary_number(self, word: _Word) -> list[str] | None:
        """Cut the j4 of an engineer's 3 + j4; and in an exponent, i4 too."""
        unit, digits, use = word.text[0], word.text[1:], use_at(word.tokens, word.at)
        if unit not in ("ij" if word.inside else "j") or not digits.isdigit() or use.order or use.bracket:
            return None
        if not word.inside:
            self.guesses[word.text] = [unit, digits]
        return [unit, digits]

    def _after_constant(self, word: _Word) -> list[str] | None:
        """Cut the pia of sin(pia), and the jw of e^(jw)."""
        leads = word.inside and word.text.startswith(("pi", "j"))
        return self._factors(word.text, generous=True, inside=True) if leads else None

    def _is_known(self, word: str) -> bool:
        return word == self.variable or word in self.signals or word in self.defined

    def all_known(self, word: str) -> list[str] | None:
        """`word` as the fewest names that the problem defines."""
        best: dict[int, list[str]] = {0: []}
        for end in range(1, len(word) + 1):
            options = [
                [*best[at], word[at:end]]
                for at in best
                if self._is_known(word[at:end]) or word[at:end] == "pi"
            ]
            if options:
                best[end] = min(options, key=len)
        return best.get(len(word))

    def _factors(self, text: str, generous: bool, inside: bool) -> list[str] | None:
        """The factors of a part of a word. Where `generous`, the rest has shown it to be a product."""
        if not text or text in self.whole:
            return [text] if text else []
        if found := self.all_known(text) or _around_pi(text):
            return found
        if inside and text[0] in "ij" and text[1:] and text not in spellings.GREEK:
            rest = [text[1:]] if text[1:].isdigit() else self._factors(text[1:], generous=True, inside=False)
            return [text[0], *rest] if rest else None
        if _ONE_SYMBOL.fullmatch(text) and (generous or "_" not in text or text.startswith("omega")):
            return [text]
        rate = text.removesuffix(self.variable)
        if generous and rate != text and is_short(rate):
            return [rate, self.variable]
        return [text] if generous and is_short(text) else None

    def _around_function(self, word: str, after: Token) -> list[str] | None:
        """Cut tcos2t, and the Asin of Asin(t)."""
        match = _FUNCTION.fullmatch(word)
        if not match or (before := self._factors(match[1], generous=True, inside=False)) is None:
            return None
        function, digits, rest = match.group(2, 3, 4)
        parts = [*before, function, *filter(None, [digits])]
        if rest:
            argument = self._argument(function, rest, after)
            return [*parts, *argument] if argument else None
        applied = digits or after.kind in ("group", "name", "number", "prime") or after.is_op("^")
        return parts if applied and after.text not in self.signals else None

    def _argument(self, function: str, text: str, after: Token) -> list[str] | None:
        """What follows a function in its word: the wt of sinwt, or the tcost of sintcost."""
        if text.endswith(self.variable) and function.lower() != "delta":
            rate = self._factors(text.removesuffix(self.variable), generous=True, inside=True)
            if rate is not None:
                return [*rate, self.variable]
        following = self._around_function(text, after) if text.startswith(self.variable) else None
        return following or self.all_known(text)

    def _has_plain_power(self, word: _Word) -> bool:
        """Whether its exponent is only a number, as in Re^2, and not as in Ae^2t or Ae^(-t)."""
        runs_on = word.after(3).text == self.variable and not word.after(3).spaced
        return word.after(2).kind == "number" and not runs_on

    def _multiplies_signal(self, word: _Word) -> bool:
        """Kt in Kt i is a constant: coefficients are."""
        after = word.after(2 if word.after(1).is_op("*") else 1)
        return after.kind == "name" and after.text in self.signals


def _around_pi(text: str) -> list[str] | None:
    """The factors of a word such as npi or pif0."""
    before, pi, after = parts = text.partition("pi")
    return list(filter(None, parts)) if pi and len(before) < 2 and len(after) < 3 else None


def _is_argument(token: Token, before: Tokens) -> bool:
    """Whether it follows a function or a power sign. An exponent with no brackets runs on, as in e^-2t."""
    if before and (before[-1].is_op("^") or before[-1].function):
        return True
    return not (token.spaced or token.kind == "group") and has_op(before[-3:], "^")


def _pieces(word: Token, parts: list[str]) -> list[Token]:
    exact = word.span[1] - word.span[0] == len(word.text)
    pieces, at = [], word.span[0]
    for index, part in enumerate(parts):
        span = (at, at + len(part)) if exact else word.span
        kind = "number" if part.isdigit() else "name"
        pieces.append(Token(kind, part, span, word.spaced and not index, is_cut=bool(index)))
        at += len(part)
    return pieces
