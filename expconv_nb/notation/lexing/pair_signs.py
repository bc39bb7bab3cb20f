"""What stands round one side of a transform pair: L{…} and its kin, and the words for a region.

Each is overwritten where it stands, so that every place in the text stays where it was.
"""

import re
import unicodedata
from typing import NamedTuple

from expconv_nb.errors import NOWHERE, EquationError, Span

_OPERATOR = re.compile(
    r"(?:\\(?:mathcal|mathscr|mathfrak|cal)\s*\{?\s*|(?<![\w\\]))(?P<letter>[LZℒ𝓛𝒵𝓩])(?:(?<=[{ ].)\})?"
    r"(?P<inverse>\s*(?:\^\s*[{(]?\s*[-−]\s*1\s*[})]?|⁻¹))?(?:\s|\\[!,]|\\left|\\[bB]igg?l?)*(?=\\?\{|[(\[])"
)
_HEAD = r"(?P<head>[^\W\d]\w*\s*[(\[]\w[)\]]\s*=\s*)?"
_BEFORE = re.compile(rf"(?:^|[\n,;:$]|\\[(\[]|[A-Za-z]{{2}} |\w\) )\s*(?:\\displaystyle\s*)?{_HEAD}\Z")
_AFTER = re.compile(
    r"(?P<argument>\s*[(\[][stznk][)\]])?(?P<equals>\s*=(?P<blank> *(?:\?|$))?)?"
    r"(?(equals)|(?= *(?:$|[,;.$]|\\[)\]]|\\q?quad|\\text|(?<= )[A-Za-z]{2,} )))",
    re.MULTILINE,
)
_NAME = re.compile(r"(?:\\?\W|\\left)*(?P<name>[A-Za-z]\w*)(?:[(\[]\w[)\]])?(?:\\?\W|\\right)*")
_REGION = re.compile(r"(?:\bthe +)?(?:\bR[Oo]C\b|\b[Rr]egion of convergence)(?:\}| *(?:is\b|[=:]))*")
_WORD = re.compile(
    r"(?:(?<=[,;\n])|(?<=\n)) *(?:\w+(?:[(\[]\w[)\]])? is )?"
    r"(?P<word>(?:anti-?)?causal|stable|(?:left|right)-sided"
    r"|(?:for )?all [sz](?: except (?:z ?= ?)?0| ?(?:≠|!=) ?0)?) *(?=[,;.\n]|$)"
)


class Signs(NamedTuple):
    text: str  # without them
    letter: str = ""  # the s or z of any operator
    inverse: bool = False  # whether the formula is the transform
    word: str = ""  # such as "stable"
    span: Span = NOWHERE  # of that word


def taken_out(text: str, in_answer: bool = False) -> Signs:
    """`in_answer`, whatever stands in the L{…} of L{…} = 1/s is only a label."""
    text = _REGION.sub(
        lambda found: "}" * found[0].count("}") + ";".ljust(len(found[0].replace("}", ""))), text
    )
    signs = Signs(text)
    if said := _WORD.search(text):
        signs = Signs(_blanked(text, *said.span()), word=said["word"], span=said.span("word"))
    for sign in _OPERATOR.finditer(text):
        end = _closed(text, sign.end())
        before, after = _BEFORE.search(text, 0, sign.start()), _AFTER.match(text, end)
        named = _NAME.fullmatch(text, sign.end(), end)
        if sign[0].strip() in "LZ" and text[sign.end()] in "([":  # an inductance, or an impedance Z(s)
            defined = named and after and after["equals"] and named["name"] in "stznk"
            if text[sign.end()] == "(" or defined or not (before and after):
                continue
        equals = bool(after and after["equals"] and after["blank"] is None)
        if signs.letter or not (before and after) or (equals and not (named or in_answer)):
            raise EquationError(
                "Put the whole formula inside one operator, and nothing beside it.", sign.span()
            )
        bare = signs.text
        if text[sign.end()] == "[":  # or it would be a list
            bare = f"{bare[: sign.end()]}{{{bare[sign.end() + 1 : end - 1]}}}{bare[end:]}"
        bare = _blanked(bare, before.start("head") if before["head"] else sign.start(), sign.end())
        bare = _blanked(bare, sign.end() if equals else end, after.end())
        letter = "s" if unicodedata.normalize("NFKC", sign["letter"]) == "L" else "z"
        signs = signs._replace(text=bare, letter=letter, inverse=bool(sign["inverse"]) != equals)
    return signs


def _closed(text: str, start: int) -> int:
    """The end of the bracket that opens here."""
    depth = 0
    for at, character in enumerate(text[start:], start + 1):
        depth += (character in "([{") - (character in ")]}")
        if not depth and character != "\\":
            return at
    return len(text)


def _blanked(text: str, start: int, end: int) -> str:
    return text[:start] + " " * (end - start) + text[end:]
