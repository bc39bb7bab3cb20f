"""An exercise with its prose → its mathematics alone.

Prose is overwritten with blanks, so that every place in the text stays where it was.
"""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing import phrases, spellings, vocabulary

_WORD_LIMIT = 600
MARKED = re.compile(
    r"\$\$.+?\$\$|(?<!\\)\\\[.+?\\\]|\\\(.+?\\\)|\$[^$]+\$(?![A-Za-z_\\])"
    r"|\\begin\{((?:equation|align|gather|eqnarray|multline|displaymath)[a-z*]*)\}.*?\\end\{\1\}",
    re.DOTALL,
)
_LABEL = re.compile(
    r"""^[ \t\ufeff]*(?:
        (?i:exercise|problem|example|question|part|task|ex\.?|no\.)[ ]*[0-9]+(?:\.[0-9]+)*[a-z]?
        (?:[.:)]|[ ]+[-–—](?=[ ]))?
        | Q[0-9]*[.:)] | (?:[0-9]+[a-z]?|[A-Za-z]|[ivx]+|[IVX]+)\.?\) | \((?:i+|iv|vi+)\)
        | \(\w\)(?=[ ]+[A-Z][a-z]{2}) | • | \\item(?:\[.*?\])?
        | (?:[0-9]+(?:\.[0-9]+)*|[a-h]|[iv]+|[IV]{2,})\.(?=[ \t]+\S)
    )(?:[ ]*\(?[a-h]\))?(?=[ \t$])""",
    re.MULTILINE | re.VERBOSE,
)
_SCORE = re.compile(r"[(\[][\w :+.]*[0-9] *(?:points?|pts|marks?)\b[\w .]*[)\]]", re.IGNORECASE)
_WORD = r"""(?<![^\s,;:({"“$~])[^\W\d_]+(?:['’-][^\W\d_]+)*(?=[\s,;:?!)}"”$~]|\.(?!\w)|$)"""
_WORDS = re.compile(rf"""{_WORD}(?:[ \t,;:.?!"“”~]+{_WORD})*""")
_LETTERS = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_MAY_BE_PROSE = re.compile(r"[A-Za-z]{3,}|Eq|[$\\]|\.[ )]|^ *\(?\w+[):]", re.MULTILINE)
_RELATION = re.compile(
    rf"[=<>≤≥≈]|{phrases.ARROW}|\\(?:[lg]eq?|[lg]t|[lg]eqslant|equiv|approx|coloneqq)(?![a-z])"
)
_ENDS_OPEN = re.compile(rf"(?:[-+*/^=<>_−·×]|\\cdot|\b(?:{'|'.join(spellings.FUNCTIONS)}))[\s($]*$")
_STARTS_OPEN = re.compile(r"[\s)$]*[-+*/^=<>−·×]")
_BREAK_AT_SIGN = re.compile(r"(?<=[-+*/=<>^_{])\s*\n|\n\s*(?=&? *[+*/=<>}])")
_CLAUSE_END = re.compile(r"(?<!\\)[,;](?![^(\[]*[)\]])|\\\\|\n")
_OTHER_SCRIPT = re.compile("[\\u0400-\\u1cff\\u3040-\\ud7ff]+")  # neither Latin nor Greek
_CONDITION = re.compile(r" +[A-Za-z]'*(?:\(\d\)|_\d) *=")
_PRODUCT = re.compile(r".?(?:sin|cos|tan|exp|log|sqrt|delta|omega|alpha|beta|lambda|pi)h?.{0,2}")


def _any_phrase(*meanings: tuple[str, str]) -> str:
    phrases = [words for words, meaning in spellings.PHRASES.items() if meaning in meanings or not meanings]
    return rf"\b(?:{'|'.join(sorted(phrases, key=len, reverse=True))})\b".replace(" ", r"\s+")


_KNOWN = re.compile(rf"(?!solve\s+for){_any_phrase()}|\b(?:at|(?:is\s+)?(?:even|odd))\b", re.IGNORECASE)
_REST = re.compile(_any_phrase(("keyword", "rest")), re.IGNORECASE)
_REPEATS = re.compile(rf"(?!periodic\b){_any_phrase(('keyword', 'periodic'))}", re.IGNORECASE)
_DENIED = re.compile(r"\bnot\b|n['’]t\b|\bcomes?\b|\breleased\b|\bequilibrium\b")
_OTHERWISE = re.compile(rf"\W*{_any_phrase(('keyword', 'otherwise'))}", re.IGNORECASE)
_PIECE_ENDS = re.compile(
    rf"{_OTHERWISE.pattern}|\W*(?:is\s+)?(?:even|odd)\b|[\s,]*(?:if|for|when)\s*\$[^$=]*(?:[<>]|\\[lg]e)"
)


@dataclass
class _Stretch:
    start: int
    end: int
    kind: str  # "prose", "phrase" (words that the reader knows), "marked" or "formula"


def may_hold_words(text: str) -> bool:
    """Whether it may hold words. This glance spares a plain problem the search for prose and labels."""
    return not text.isascii() or not spellings.FUNCTIONS.keys() >= set(_MAY_BE_PROSE.findall(text))


def mathematics(text: str, given: Container[str], notes: list[str], bare_formulas: bool = False) -> str:
    """The text less its prose. `given` are names from outside it, and `bare_formulas` need no =."""
    text, labels = _LABEL.subn(_blanked, _SCORE.sub(_blanked, text))
    if labels > 1:
        notes.append("The labelled parts are read as one problem. If they are separate, solve each alone.")
    wordy = [word for word in re.findall(_WORD, text) if len(word) > 2 and word not in spellings.FUNCTIONS]
    limits.check(len(wordy), _WORD_LIMIT, "words round the mathematics")
    stretches = list(_stretches(text, given))
    _pass_over_mentions(text, stretches, bare_formulas)
    typed, passed = text, []
    for start, end in _passages(text, stretches):
        passage = text[start:end]
        text = text[:start] + _stand_in(passage, text, end).ljust(end - start)[: end - start] + text[end:]
        passed.append(" ".join(passage.split()).strip(" ,;:."))
    if any(len(words) > 4 or words.isalpha() for words in passed):
        quoted = ", ".join(f'"{words if len(words) < 60 else words[:56] + " …"}"' for words in passed[:6])
        notes.append(
            f"Passed over as prose: {quoted}. If that sets part of the problem, write it as an equation."
        )
    return re.sub(r"(?<=[\w)])\?", ";", _without_lone_brackets(typed, text)) if passed else text


def _without_lone_brackets(typed: str, text: str) -> str:
    """A bracket whose partner was passed over is prose too."""
    characters, opened = list(text), []
    for bracket in re.finditer(r"(?<!\\)[][()]", typed):
        if bracket[0] in "([":
            opened.append(bracket.start())
        elif opened:
            kept = [at for at in (opened.pop(), bracket.start()) if text[at] == typed[at]]
            if len(kept) == 1:
                characters[kept[0]] = ";"
    return "".join(characters)


def unbroken(text: str) -> str:
    """The text with each line break in marked mathematics as a space, unless it parts two statements."""
    return MARKED.sub(_joined_lines, text) if "\n" in text else text


def _joined_lines(marked: re.Match[str]) -> str:
    first, *lines = _BREAK_AT_SIGN.sub(lambda found: re.sub(r"\s", " ", found[0]), marked[0]).split("\n")
    for line in lines:
        before, after = _CLAUSE_END.split(first)[-1], _CLAUSE_END.split(line)[0]
        in_matrix = before.count("[") - before.count("\\[") > before.count("]")
        parts = in_matrix or (_states(before) and (_states(after) or "&" in after))
        first = f"{first}\n{line}" if parts else f"{first} {line}".replace("\r ", "  ")
    return first


def _states(formula: str) -> bool:
    """Whether it holds a relation, other than in the limits of a sum."""
    return bool(_RELATION.search(re.sub(r"[_^]\{[^{}]*\}", "", formula)))


def _blanked(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _stretches(text: str, given: Container[str]) -> Iterator[_Stretch]:
    """The whole text, in order. Between marks, all is prose unless it states a relation."""
    marks = [match.span() for match in MARKED.finditer(text)]
    at = 0
    for start, end in [*marks, (len(text), len(text))]:
        outside = text[at:start]
        joined = _STARTS_OPEN.match(outside) and at and not _LETTERS.match(outside[1:])
        inside_formula = re.search(r"&|\\\\", outside) or outside.count("{") != outside.count("}")
        worded = marks and re.search(r"[^\W_]|\?", outside)
        if worded and not (_RELATION.search(outside) or joined or inside_formula):
            yield _words(text, at, start)
        else:
            yield from _unmarked(text, at, start, given)
        if "\\text" in text[start:end] or "\\mbox" in text[start:end]:
            yield from _unmarked(text, start, end, given)
        elif end > start:
            yield _Stretch(start, end, "marked")
        at = end


def _words(text: str, start: int, end: int) -> _Stretch:
    unknown = _KNOWN.sub("", text[start:end]).strip(" \t\r\n,;:.\ufeff")
    capital = re.search(r"\b[A-Z][a-z]\b", text[start:end])  # to the reader, If is a name
    return _Stretch(start, end, "prose" if unknown or capital else "phrase")


def _unmarked(text: str, start: int, end: int, given: Container[str]) -> Iterator[_Stretch]:
    for run in _WORDS.finditer(text, start, end):
        if sentence := _sentence(text, run, given):
            yield from _formulas(text, start, sentence.start)
            yield sentence
            start = sentence.end
    yield from _formulas(text, start, end)


def _formulas(text: str, start: int, end: int) -> Iterator[_Stretch]:
    for match in re.compile(r"(?:[^\n:;,.]|[.,](?!\s)|(?<=\.)\.)+").finditer(text, start, end):
        if match[0].strip(" \t\r.,"):
            yield _Stretch(*match.span(), "formula")


def _sentence(text: str, run: re.Match[str], given: Container[str]) -> _Stretch | None:
    """The part of a run of words that is prose. Names at either end belong to the formulas."""
    words = [word for word in _LETTERS.finditer(text, *run.span()) if _is_ordinary(word, text, given)]
    common = [word for word in words if word[0].lower() in vocabulary.COMMON_WORDS or _KNOWN.match(word[0])]
    if not words:
        return None
    if len(words) == 1 and words[0].span() == (0, 2) and words[0][0] == "If":
        return _Stretch(0, 2, "prose")
    lone = common == words[-1:] == words and words[0][0] not in spellings.PHRASES
    if lone and _CONDITION.match(text, words[0].end()):
        return _Stretch(*words[0].span(), "prose")  # the et of "y' = y et y(0) = 1"
    before = text[max(0, words[0].start() - 40) : words[0].start()].rstrip(" \t")
    stands_apart = not before or before[-1] in '\n,;:.({"“$'
    if not stands_apart and words[0][0] in vocabulary.ARITHMETIC_WORDS:
        raise EquationError(f'The word "{words[0][0]}" cannot be read. Write it as a sign.', words[0].span())
    if any(len(word[0]) > 2 for word in common):
        first = words[0] if stands_apart else common[0]
    elif len(words) > 2 or (
        stands_apart and (text[words[-1].end() :][:1] == ":" or not words[0][0].isascii())
    ):
        first = words[0]
    else:
        return None
    start, end = first.start(), words[-1].end()
    if not re.search(r"\w{3}", _KNOWN.sub("", text[start:end])):
        return _Stretch(start, end, "phrase")
    enclosed = text[run.start() - 1 : run.start()] + text[run.end() : run.end() + 1] == "()"
    return _Stretch(run.start() - 1, run.end() + 1, "prose") if enclosed else _Stretch(start, end, "prose")


def _is_ordinary(match: re.Match[str], text: str, given: Container[str]) -> bool:
    """Whether it is a word of a language, as against a name, a function, or a product such as tsint."""
    word, start = match[0], match.start()
    function = word.lower() in spellings.FUNCTIONS and not text.startswith((" wave", " root"), match.end())
    if word in given or len(word) < 2 or word in spellings.GREEK or function:
        return False
    if _OTHER_SCRIPT.fullmatch(word):
        return True
    common = word.lower() in vocabulary.COMMON_WORDS and (len(word) > 2 or not word.isupper())
    if not (common or _KNOWN.fullmatch(word)):
        spelled = len(word) > 3 and word[1:].islower()
        if not spelled or _PRODUCT.fullmatch(word) or word in spellings.INFINITIES:
            return False
        if re.search("[α-ω]", word) or re.search(rf"\b{re.escape(word)}(?:['(\[_](?![a-z] )|\s*=)", text):
            return False
    negative = re.compile(r"\s+-\S").match(text, match.end()) and len(word) > 2 and common
    follows = _STARTS_OPEN.match(text, match.end()) and not negative
    return not (follows or _ENDS_OPEN.search(text, max(0, start - 12), start))


def _pass_over_mentions(text: str, stretches: list[_Stretch], bare_formulas: bool) -> None:
    """The y(t) of "find y(t)" states nothing, so it is a part of its sentence."""
    edge = _Stretch(0, 0, "formula")
    for before, this, after in zip([edge, *stretches], stretches, [*stretches[1:], edge], strict=False):
        beside = {before.kind, after.kind}
        worded = "prose" in beside or ("phrase" in beside and this.kind == "marked")
        if this.kind in ("marked", "formula") and worded:
            typed = text[this.start : this.end].strip(" \t\r$")
            if text[: this.start].rstrip().endswith(phrases.PERIOD):
                continue
            if not _counts(typed, _so_far(text, stretches, this), text[this.end :], this.kind, bare_formulas):
                this.kind = "prose"


def _counts(typed: str, leading: str, trailing: str, kind: str, bare_formulas: bool) -> bool:
    """Whether a formula among words is a part of the problem."""
    asked = re.search(r"\b(?:find|what|determine|compute)\b.*\b(?:when|at)\W*$", leading)
    if re.search(r"=\s*\?", typed) or (asked and re.fullmatch(r"[tx]\s*=[^=]*", typed)):
        return False
    if _states(typed) or trailing.lstrip().startswith((phrases.BOUNDED, "->")):
        return True
    if kind != "marked" and sum(map(typed.count, "([{")) != sum(map(typed.count, ")]}")):
        return True
    named = re.fullmatch(r"[AIf-hxy](?:[(\[]\w[)\]])?", typed)
    if bare_formulas:
        return not named
    piece = _PIECE_ENDS.match(trailing) or re.search(r"\belse\W*$", leading)
    return bool(piece and not named) or (kind != "marked" and bool(re.search(r"[-+*/^\\]|\.\.", typed)))


def _so_far(text: str, stretches: list[_Stretch], this: _Stretch) -> str:
    """The words since the last formula."""
    earlier = stretches[: stretches.index(this)]
    start = max((stretch.end for stretch in earlier if stretch.kind in ("marked", "formula")), default=0)
    return text[start : this.start].lower()[-200:]


def _passages(text: str, stretches: list[_Stretch]) -> Iterator[tuple[int, int]]:
    """Each unbroken run of words that holds prose."""
    run: list[_Stretch] = []
    for stretch in [*stretches, _Stretch(len(text), len(text), "formula")]:
        if stretch.kind in ("prose", "phrase"):
            run.append(stretch)
            continue
        if any(part.kind == "prose" for part in run):
            yield run[0].start, run[-1].end
        run = []


def _stand_in(passage: str, text: str, end: int) -> str:
    """What a passage leaves: a break between statements, and any phrase that still counts."""
    kept = " otherwise" if _OTHERWISE.match(passage) else ""
    if _REPEATS.search(passage) and re.search(r"[<≤]|\\l[et]q?\b", text) and not _DENIED.search(passage):
        kept += ";periodic"
    if _REST.search(passage) and not _DENIED.search(passage):
        return f"{kept};at rest;"
    if re.search(r"\b(?:if|for|when|at)\b[^.]*$", passage) and re.match(r"[\s$\\(]*[a-z]\s*=", text[end:]):
        return f"{kept} if"
    return f"{kept};\n" if re.search(r"\.\s|\n", passage) else f"{kept};"
