"""The words round an answer. Only those that cannot change its meaning are passed over.

A problem's prose is passed over with a note. An answer has no notes, and "where C is positive" makes
a general solution wrong, so here any other word is refused.
"""

import re
from collections.abc import Collection, Container
from itertools import pairwise

from expconv_nb.notation.lexing import spellings, vocabulary
from expconv_nb.notation.lexing.runs import fits, flat, kinds_of, texts_of
from expconv_nb.notation.lexing.sentences import MARKED
from expconv_nb.notation.lexing.statements import has_equals, is_test
from expconv_nb.notation.lexing.tokens import Token, Tokens, peek
from expconv_nb.notation.rewriting import rules

_INTRODUCING = vocabulary.table(
    """
    ans answer are be by closed conclude differential equation equivalently explicit explicitly final finally
    find form formula general get given have hence initial is ivp let obtain of one our particular
    problem recurrence relation required response result sequence so solution
    solutions system that the then therefore this thus to unique value we
    """
)
_FREEING = vocabulary.table("any arbitrary const constant constants determined free real reals")
_REMARKING = (
    _FREEING
    | _INTRODUCING
    | vocabulary.table(
        """
    all an being both can choice complex conditions depend depending from here integration
    may number numbers on parameter parameters scalars some take three two values which
    """
    )
)
_COUNTING = frozenset(("each", "every", "integer", "integers", "natural", "nonnegative", "positive"))
_JOINING = frozenset(("and", "for", "where", "with"))
_QUALIFYING = vocabulary.ARITHMETIC_WORDS | vocabulary.table("if integer negative nonzero not positive when")
_LEADS_ON = re.compile(r"(?:\b(?:is|are|be|by|get)|:)\s*$")


def without_words(tokens: Tokens, index: str | None, taken: Container[str]) -> list[Token]:
    """The mathematics alone. `index` is a sequence's variable, and `taken` are the problem's names."""
    tokens = rules.rewrite(tokens, {"group": [_aside]})
    kept: list[Token] = []
    run: list[list[Token]] = []  # clauses of words and lone names, which may add up to a remark
    for clause in [*_clauses(tokens), []]:
        if clause and not all(map(_joins, kept)) and _is_wordy(clause):
            run.append(clause)
            continue
        if not _is_remark([token for part in run for token in part], index):
            kept += (token for part in run for token in _trimmed(part, index, taken))
        elif clause and clause[0].text == "and":
            clause[0] = clause[0].but(kind="separator", text=";")
        kept += _trimmed(clause, index, taken)
        run = []
    return kept


def without_opening(text: str, names: Collection[str]) -> str:
    """Blank the sentence that leads up to marked mathematics, if it speaks of no names but these."""
    marks = (mark for mark in MARKED.finditer(text) if re.sub(r"\W", "", mark[0]) not in names)
    opening = text[: next((mark.start() for mark in marks), 0)]
    said = {
        word.lower() for word in re.findall(r"\w[\w'’-]*", opening) if word not in (*names, "a", "A", "I")
    }
    qualified = said & _QUALIFYING or any(len(word) < 2 or word in spellings.GREEK for word in said)
    labelled = re.match(r"[^$]*(?:=|\\approx)", text[len(opening) :].lstrip("$"))
    if (
        said <= _REMARKING | _JOINING
        or qualified
        or re.search(r"[^\w\s,.:;'’$()\\-]|\d|-\W", opening)
        or not (labelled or _LEADS_ON.search(opening))
    ):
        return text
    return ("particular" * ("particular" in opening.lower())).ljust(len(opening)) + text[len(opening) :]


def is_word(name: str) -> bool:
    """Whether a name is a word, and no constant such as C, c_12, alpha2 or AB."""
    stem = re.split("[_0-9]", name)[0]
    if stem in spellings.GREEK or stem in spellings.INFINITIES or stem.lower() in ("const", "constant"):
        return False
    return len(stem) > 2 or (name.islower() and name in vocabulary.COMMON_WORDS)


def coefficients(tokens: Tokens) -> set[str]:
    """The uncommon words that lead a product, as a constant may: the amp of amp e^t."""
    found = set()
    for at, token in enumerate(tokens):
        leads = not at or tokens[at - 1].is_op("+", "-")
        multiplies = fits(tokens, at, "<name> *|<name>|<group>")
        if leads and multiplies and token.text.lower() not in vocabulary.COMMON_WORDS:
            found.add(token.text)
        elif token.kind == "group":
            found |= coefficients(token.items)
    return found


def _aside(tokens: Tokens, index: int) -> rules.Rewritten:
    """The brackets of (where w = 2), of (t > 0) after a comma, and of (x = 1, y = 2) make no factor."""
    token = tokens[index]
    apart = fits(tokens, index - 1, "<separator>|<end> ( <separator>|<end>")
    listed = "separator" in kinds_of(token.items)
    stated = apart and (has_equals(token.items) or (is_test(token.items) and not listed))
    return (
        (list(token.items), index + 1) if stated or peek(token.items, 0).text in ("where", "with") else None
    )


def _clauses(tokens: Tokens) -> list[list[Token]]:
    """The clauses, each with the separator or the word that joins it on."""
    clauses: list[list[Token]] = []
    for token in tokens:
        if not clauses or _joins(token):
            clauses.append([])
        clauses[-1].append(token)
    return clauses


def _joins(token: Token) -> bool:
    return token.kind == "separator" or token.text.lower() in _JOINING


def _is_wordy(clause: Tokens) -> bool:
    """Whether it holds only names, as "c_1 and c_2 are arbitrary" and "C = const" do."""
    return all(
        token.kind in ("name", "separator", "prime")
        or token.is_op("_", "...")
        or peek(clause, at - 1).is_op("_")
        or (token.is_op("=", "-") and peek(clause, at + 1).text in _FREEING)
        or (peek(clause, at - 1).text == "in" and len(token.contents()) == 1)
        for at, token in enumerate(clause)
    )


def _is_remark(tokens: Tokens, index: str | None) -> bool:
    """Whether these words say no more than that the constants are free, or that the index is whole."""
    texts = [token.text for token in flat(tokens) if token.kind == "name"]
    sets = [after for before, after in pairwise(texts) if before == "in"]
    words = {text.lower() for text in texts if len(text) > 1 and (is_word(text) or text in _REMARKING)}
    words -= {*_JOINING, "in"}
    if index in texts and all(text == index or text in sets for text in texts if len(text) == 1):
        return bool(words or sets) and words <= _REMARKING | _COUNTING
    return (
        words <= _REMARKING and {*sets} <= {"R", "C"} and bool(sets or words & _FREEING or words == {"all"})
    )


def _before_naming(clause: Tokens) -> int:
    """Where "w = 2 is the natural frequency" stops being mathematics."""
    texts = texts_of(clause)
    for at in range(len(clause) - 2):
        if texts[at : at + 2] == ["is", "the"] and texts[0] in _JOINING and "=" in texts[:at]:
            return at if all(len(text) > 2 and text.isalpha() for text in texts[at + 1 :]) else len(clause)
    return len(clause)


def _trimmed(clause: list[Token], index: str | None, taken: Container[str]) -> list[Token]:
    """A clause without the words at its ends, as in "so the solution is y = C e^t (C arbitrary)"."""

    def introduces(at: int) -> bool:
        word = peek(clause, at).text
        if word in ("a", "A"):
            return peek(clause, at + 1).spaced and len(peek(clause, at + 1).text) > 2 and introduces(at + 1)
        return word.lower() in _INTRODUCING and word not in taken and (len(word) > 3 or word[1:].islower())

    start = first = int(_joins(peek(clause, 0)))
    end = _before_naming(clause)
    while first < end and introduces(first) and not peek(clause, first + 1).is_op("=", "^", "_", "*"):
        first += 1
    while end > first + 1 and clause[end - 1].spaced and introduces(end - 1):
        end -= 1
    aside = peek(clause, end - 1).items if end > first + 1 and clause[end - 1].text in "([" else ()
    end -= bool(aside) and _is_wordy(aside) and _is_remark(aside, index)
    return clause[:start] + clause[first:end]
