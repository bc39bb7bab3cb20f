"""Choices that depend on a seed alone, and the text that is written from them.

A sheet stores only a topic and a seed, so nothing here may change between releases. That is why it
uses neither `random` nor the package's printer.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import count
from typing import TypeVar

T = TypeVar("T")
Number = int | Fraction


class Draws:
    def __init__(self, topic: str, seed: str) -> None:
        self._prefix = f"{topic}\n{seed}\n".encode(errors="surrogatepass")
        self._counter = count()

    def one(self, choices: Sequence[T]) -> T:
        digest = hashlib.sha256(self._prefix + str(next(self._counter)).encode()).digest()
        return choices[int.from_bytes(digest, "big") % len(choices)]

    def distinct(self, choices: Sequence[T], number: int) -> list[T]:
        picked: list[T] = []
        for _ in range(number):
            picked.append(self.one([choice for choice in choices if choice not in picked]))
        return picked

    def weight(self, most: int = 4) -> int:
        """A small whole number other than 0."""
        return self.one([n for n in range(-most, most + 1) if n])


def combination(terms: Iterable[tuple[Number, str]]) -> str:
    """A sum as a book prints it. An empty name stands for 1.

    >>> combination([(1, "y''"), (0, "y'"), (-3, "y"), (Fraction(1, 2), "t"), (-1, "")])
    "y'' - 3y + 1/2 t - 1"
    """
    text = ""
    for weight, name in terms:
        size = str(weight).lstrip("-")
        joint = " * " if name[:1].isdigit() else " " if "/" in size or name[:1] not in "ytn" else ""
        if weight:
            text += " - " if weight < 0 else " + "
            text += size if not name else name if size == "1" else size + joint + name
    return "-" + text[3:] if text.startswith(" - ") else text[3:] or "0"
