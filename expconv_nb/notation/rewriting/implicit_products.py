"""Words that are products, such as tcos2t, my'' and wt.

A word stays one name unless the rest of the problem shows its parts.
"""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import dataclass, field

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.tokens import Token, Tokens, flat, has_op, peek
from expconv_nb.notation.names.scope import words
from expconv_nb.notation.names.statements import use_at


def _longest_first(word: str) -> tuple[int, str]:
    return -len(word), word


# Vmax is a name, but tcos2t is a product.
_FUNCTION = re.compile(
    "(.*?)("
    + "|".join(
        sorted(
            filter(str.isalpha, spellings.FUNCTIONS.keys() - {"max", "min", "mod", "frac", "square"}),
            key=_longest_first,
        )
    )
    + "|delta)([0-9]*)(.*)",
    re.IGNORECASE,
)
_ONE_SYMBOL = re.compile(rf"(?:[A-Za-z]|{'|'.join(spellings.GREEK)})(?:_?[0-9]+|_[A-Za-z])?")
_TWO_LETTERS = re.compile(r"[A-Z]{2}|[wf][a-z]|omega[a-z]")
_COEFFICIENT = re.compile(r"(?![dv])[a-z][0-9]*")
_LONGEST = 40


def is_builtin(word: str) -> bool:
    tables = spellings.GREEK, spellings.CONSTANTS, spellings.UNSUPPORTED, spellings.INFINITIES
    return any(word in table for table in tables) or word.lower() in spellings.FUNCTIONS


def is_short(word: str) -> bool:
    """Whether a word looks like one symbol: m, k1, omega_n, RC."""
    return bool(_ONE_SYMBOL.fullmatch(word) or _TWO_LETTERS.fullmatch(word))


def cut_at(tokens: Tokens, letter: str, whole: Container[str] = ()) -> list[Token]:
    """Where a letter runs, as the k of a sum and the s of H(s) do, kT and sRC are products."""
    out: list[Token] = []
    for index, token in enumerate(tokens):
        word = token.text
        rest = word.removeprefix(letter) if word.startswith(letter) else word.removesuffix(letter)
        glued = (
            token.kind == "name" and rest != word and word not in whole and rest.isalpha() and is_short(rest)
        )
        if glued and not (
            is_builtin(word) or word in spellings.PHRASES or peek(tokens, index - 1).is_op("_")
        ):
            out += _pieces(token, [letter, rest] if word.startswith(letter) else [rest, letter])
        else:
            out.append(token.holding(cut_at(token.items, letter, whole)) if token.is_compound() else token)
    return out


def ends_in_function(word: str, variable: str) -> bool:
    """Whether a word before a bracket ends in a function, as tcos and nu do."""
    match = _FUNCTION.fullmatch(word)
    return word == variable + "u" or bool(match and match[1] and not (match[3] or match[4]))


@dataclass
class Splitter:
    variable: str
    signals: set[str]  # unknowns and named inputs
    defined: set[str]  # parameters with values
    whole: set[str] = field(default_factory=set)  # other words that the problem shows to be names
    answer: bool = False  # where a new name is a free constant, so that A2^n is A 2^n
    guesses: dict[str, list[str]] = field(default_factory=dict)

    def apply(self, tokens: Tokens, inside: bool = False) -> list[Token]:
        """`inside` says that these tokens are a function's argument or an exponent."""
        out: list[Token] = []
        for index, token in enumerate(tokens):
            if token.kind == "name" and len(token.text) > 1:
                parts = self._parts(tokens, index, inside or _is_argument(token, out))
                out += _pieces(token, parts) if parts else [token]
            elif token.is_compound():
                out.append(token.holding(self.apply(token.items, inside or _is_argument(token, out))))
            else:
                out.append(token)
        return out

    def notes(self) -> list[str]:
        """One for each guess. ky beside the unknown y is plainly a product, but vx may be a name."""
        return [
            f'"{word}" is read as the product {" ".join(parts)}. '
            f"For one name, write {parts[0]}_{''.join(parts[1:])}."
            for word, parts in self.guesses.items()
            if not (_COEFFICIENT.fullmatch(word[:-1]) and word[-1] in self.signals)
        ]

    def _parts(self, tokens: Tokens, index: int, inside: bool) -> list[str] | None:
        word = tokens[index].text
        if self._is_known(word) or word in self.whole or len(word) > _LONGEST:
            return None
        use, after = use_at(tokens, index), peek(tokens, index + 1)
        called = bool(use.bracket and any(t.text == self.variable for t in flat(use.bracket.items)))
        if is_builtin(word) and not (word == self.variable + "u" and called):
            return None
        parts = self.all_known(word) or self._around_function(word, after)
        if parts:
            return parts
        if after.is_op("^") and self.variable in words(tokens[index + 2 : index + 3]):
            constant = "[A-BD-Zabd-h]?" if self.answer else ""  # C2 is a name
            if power := re.fullmatch(f"({constant})({re.escape(self.variable)})?([0-9]+)", word):
                return list(filter(None, power.groups()))  # n2^n
        endings = sorted(self.signals, key=len, reverse=True)
        if called and not use.order:
            endings += ["u", "H"]
        if after.is_op("^") and (word[:-1] == self.variable or not self._is_plain_power(tokens, index + 2)):
            endings.append("e")
        if inside or not self._multiplies_signal(tokens, index):
            endings += [self.variable, "pi"]
        for ending in endings:
            head = word.removesuffix(ending)
            if head != word and (
                parts := self._head(head, inside or ending not in (self.variable, "pi"), inside)
            ):
                if not inside and ending != "e" and (ending != "u" or parts[1:]) and not self.all_known(head):
                    self.guesses[word] = [*parts, ending]
                return [*parts, ending]
        if word[0] in ("ij" if inside else "j") and word[1:].isdigit() and not (use.order or use.bracket):
            if not inside:
                self.guesses[word] = [word[0], word[1:]]  # an engineer's 3 + j4
            return [word[0], word[1:]]
        return self._head(word, True, True) if inside and word.startswith(("pi", "j")) else None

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

    def _head(self, head: str, generous: bool, inside: bool) -> list[str] | None:
        """What stands before a known ending."""
        if not head or head in self.whole:
            return [head] * bool(head)
        if known := self.all_known(head):
            return known
        before, pi, after = head.partition("pi")
        if pi and len(before) < 2 and len(after) < 3:
            return [part for part in (before, pi, after) if part]
        if inside and head[0] in "ij" and head[1:].isdigit():
            return [head[0], head[1:]]
        if inside and head[0] in "ij" and len(head) > 1 and head not in spellings.GREEK:
            return [head[0], *rest] if (rest := self._head(head[1:], True, False)) else None
        if _ONE_SYMBOL.fullmatch(head) and (generous or "_" not in head or head.startswith("omega")):
            return [head]
        if generous and head.endswith(self.variable) and is_short(head[: -len(self.variable)]):
            return [head[: -len(self.variable)], self.variable]
        return [head] if generous and is_short(head) else None

    def _around_function(self, word: str, after: Token) -> list[str] | None:
        match = _FUNCTION.fullmatch(word)
        if not match or (head := self._head(match[1], True, False)) is None:
            return None
        digits, rest = [match[3]] * bool(match[3]), match[4]
        if not rest:
            applied = digits or after.kind in ("group", "name", "number", "prime") or after.is_op("^")
            return [*head, match[2], *digits] if applied and after.text not in self.signals else None
        inner = None
        if rest.endswith(self.variable) and match[2].lower() != "delta":
            inner = self._head(rest.removesuffix(self.variable), True, True)
            inner = None if inner is None else [*inner, self.variable]
        if inner is None and rest.startswith(self.variable):
            inner = self._around_function(rest, after)
        inner = inner or self.all_known(rest)
        return [*head, match[2], *digits, *inner] if inner else None

    def _is_plain_power(self, tokens: Tokens, index: int) -> bool:
        """The exponent of Re^2, as against that of Ae^2t or Ae^(-t)."""
        after = peek(tokens, index + 1)
        return peek(tokens, index).kind == "number" and (after.spaced or after.text != self.variable)

    def _multiplies_signal(self, tokens: Tokens, index: int) -> bool:
        """Kt in Kt i is a constant: coefficients are."""
        after = peek(tokens, index + 1)
        after = peek(tokens, index + 2) if after.is_op("*") else after
        return after.kind == "name" and after.text in self.signals


def _is_argument(token: Token, before: Tokens) -> bool:
    """Whether it follows a function or a power sign. An exponent with no brackets runs on, as in e^-2t."""
    if before and (before[-1].is_op("^") or before[-1].is_function()):
        return True
    return not (token.spaced or token.kind == "group") and has_op(before[-3:], "^")


def _pieces(word: Token, parts: list[str]) -> list[Token]:
    exact = word.span[1] - word.span[0] == len(word.text)
    pieces, at = [], word.span[0]
    for index, part in enumerate(parts):
        span = (at, at + len(part)) if exact else word.span
        pieces.append(
            Token(
                "number" if part.isdigit() else "name",
                part,
                span,
                word.spaced and not index,
                value=bool(index),
            )
        )
        at += len(part)
    return pieces
