"""Pasted text as plain ASCII and LaTeX, remembering where each character came from."""

import unicodedata

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing.spellings import CHARACTERS, GREEK

BREAK = "\x01"  # ends a word without being a space
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_SCRIPTS = {"<super>": "^{", "<sub>": "_{"}


def transliterate(text: str) -> tuple[str, list[int]]:
    """The ASCII text, and for each of its characters the index of the source character."""
    out: list[str] = []
    origins: list[int] = []
    script = ""
    for index, character in enumerate(text):
        tag = unicodedata.decomposition(character).partition(" ")[0]
        if (opening := _SCRIPTS.get(tag, "")) != script:
            if script:
                out.append("}")
                origins.append(index - 1)
            out += opening
            origins += [index] * len(opening)
            script = opening
        if tag == "<fraction>" and text[index - 1 : index].isdigit():
            raise EquationError(
                "A mixed number is ambiguous. Write it as one fraction, such as 3/2.", (index - 1, index + 1)
            )
        plain = _plain(character)
        if (
            text[index + 1 : index + 2] in ("\u0307", "\u0308", "\u20db", "\u20dc")
            or plain[1:2] == "'" != plain[:1]
        ):
            plain = BREAK + plain  # the dot in mẍ belongs to x alone
        plain = f"({plain})" if tag == "<fraction>" else plain
        out += plain
        origins += [index] * len(plain)
    return "".join(out) + "}" * bool(script), [*origins, len(text) - 1, len(text) - 1]


def _plain(character: str) -> str:
    if character in CHARACTERS:
        return CHARACTERS[character] + BREAK * CHARACTERS[character].startswith("\\")
    if character in _GREEK_NAMES:
        return f"\\{_GREEK_NAMES[character]}{BREAK}"
    decomposed = unicodedata.normalize("NFKD", character)
    if decomposed == character:
        return " " if character.isspace() and not character.isascii() else character
    plain = "".join(map(_plain, decomposed))
    return plain if plain.isascii() else character
