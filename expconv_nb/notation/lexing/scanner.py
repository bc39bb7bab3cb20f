"""Text → tokens, with brackets matched."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from expconv_nb import limits
from expconv_nb.errors import OBJECT, EquationError, Span, located
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.characters import BREAK, transliterate
from expconv_nb.notation.lexing.tokens import END, MATRIX, Token
from expconv_nb.notation.tree import Node

Lookup = Callable[[str], Node]

# The first kind that fits is taken, so the commonest come early.
_TOKEN = re.compile(
    r"[ \t\f\v~]*(?:"
    + "|".join(
        f"(?P<{kind}>{pattern})"
        for kind, pattern in {
            "open": r"[(\[{]",
            "close": r"[)\]}]|\\right\s*\.",
            "prime": r"""['"]+""",
            "number": r"(?:[0-9]+(?:(?:\.|\{,\})[0-9]+|\.(?![.\s]|$))?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?",
            "module": r"(?:sympy|sp|sym|numpy|np|math)\.(?=[A-Za-z])",
            "such": r"s\.t\.",
            "name": r"[A-Za-z](?:[A-Za-z]|[0-9]+(?![0-9]|\.[0-9]))*",  # the digits of sin0.5t are a number
            "remark": r"//|%(?= [A-Za-z]{2,} [A-Za-z]{2})",
            "op": r"\*\*|--?>|[=:<>!]=|=[<>]|\.\.\.?|\.[*^/]|[-+*/^=<>_|!%]",
            "separator": r"[,;:]|\.(?=[\s$]|\\[\])\\]|\\end|$)",
            "object": OBJECT,
            "method": r"\.(?:diff|subs)(?=\()",
            "gap": r"[\r\n&]",
            "skip": rf"{BREAK}|\\left\s*\."
            r"|\\(?:label|tag|[hv]space|[hv]?phantom|color|textcolor)\*?\{[^{}]*\}",
            "kern": r"\\(?:hskip|kern|mskip) *-?[0-9.]+ *[a-z]{2}",
            "newline": r"\\\\\[[-0-9.]+[a-z]{2}\]",
            "step": r"\\math(?:bb|bbm|ds)\s*\{1\}(?=\s*(?:\(|\[|\\left))",
            "stress": r"\\underset\s*\{\s*\\uparrow\s*\}",
            "text": rf"\\(?:{'|'.join(spellings.TEXT_COMMANDS)})\s*"
            r"\{(?P<words>(?:[^{}]|\{[^{}]*\})*)\}",
            "environment": r"\\(?P<edge>begin|end)\{(?P<title>[A-Za-z*]+)\}"
            r"(?:(?<=array\})\s*\{(?:[lcr| ]|@\{[^{}]*\})*\}|\{[0-9]\})?",
            "command": r"\\(?:[A-Za-z]+|.)",
            "dollar": r"\$\$|\$(?P<reference>[A-Za-z_][A-Za-z0-9_]*)?",
            "space": r"\Z",
            "stray": r"[\s\S]",
        }.items()
    )
    + ")"
)
# These kinds and texts need no second look.
_AS_TYPED = frozenset(("name", "open", "''", *")]+-*/^=_',0123456789"))
_MEANINGS = {
    "module": ("skip", ""),
    "kern": ("space", ""),
    "newline": ("separator", ";"),
    "such": ("separator", ";"),
    "step": ("name", "step"),
}
_CLOSES_MATH = re.compile(r"[^$]*\$(?![A-Za-z_\\])")
_LEADING_WORDS = frozenset(("if", "for", "when", "all", "else", "or"))  # what follows belongs to them
_PARTNERS = {"(": ")", "[": "]", "{": "}", MATRIX: r"\end"}
_BOLD_NUMBER = re.compile(r"\\(?:mathbf|boldsymbol|bm|textbf)\s*\{[-0-9./ ]+\}")
_IN_BRACKETS = re.compile(r"(?<!\\)[(\[](?:\s|\\[!,])*$")


def scan(text: str, lookup: Lookup) -> list[Token]:
    """The tokens of a text. `lookup` gives the value of a `$name`."""
    plain, origins = (text, None) if text.isascii() and "`" not in text else transliterate(text)
    return _nest(_Scanner(text, plain, origins, lookup).tokens(0, len(plain)))


@dataclass
class _Scanner:
    source: str
    text: str
    origins: list[int] | None
    lookup: Lookup
    spaced: bool = False
    in_math: bool = field(default=False, init=False)
    environments: list[str] = field(default_factory=list)  # the bracket, if any, that each open one is

    def tokens(self, position: int, stop: int) -> Iterator[Token]:
        while position < stop and (match := _TOKEN.match(self.text, position, stop)):
            kind = match.lastgroup or ""
            text, span = match[kind], match.span(kind)
            if span[0] > position:
                self.spaced = True
            position = span[1]
            if self.origins is not None:
                span = self.origins[span[0]], self.origins[position - 1] + 1
            if text in _AS_TYPED or kind in _AS_TYPED:
                yield Token(kind, text, span, self.spaced)
                self.spaced = False
                continue
            if kind == "dollar" and not self._is_reference(match):
                kind, position = "gap", match.start(kind) + (2 if text == "$$" else 1)
                self.in_math ^= text != "$$"
            yield from self._read(kind, match, span)

    def _read(self, kind: str, match: re.Match[str], span: Span) -> Iterator[Token]:
        """The tokens that a match stands for."""
        text = match[match.lastgroup or 0]
        if kind == "text":
            if _BOLD_NUMBER.fullmatch(text):
                yield Token("stress", text, span)
            yield from self.tokens(*match.span("words"))
            return
        value = None
        if kind in ("dollar", "object"):
            with located(span):
                kind, value = "value", self.lookup(text[1:] or str(self.source.count(OBJECT, 0, span[0])))
        kind, text = self._meaning(kind, text, match, span)
        if kind == "rounding":
            yield Token("name", text, span, self.spaced)
            kind, text = "open", "("
        if kind in ("space", "skip"):
            self.spaced |= kind == "space"
        else:
            yield Token(kind, text, span, self.spaced or kind == "gap", tree=value)
            self.spaced = kind == "gap"

    def _meaning(self, kind: str, text: str, match: re.Match[str], span: Span) -> tuple[str, str]:
        if kind == "remark":
            raise EquationError(f"{text} cannot be read here. If a remark follows, start it with #.", span)
        if kind == "stray":
            raise _stray(self.source[span[0]], span)
        if kind == "environment":
            return self._environment(match, span)
        kind, text = _command(text[1:], span) if kind == "command" else _MEANINGS.get(kind, (kind, text))
        if text == "&" and self.environments[-1:] == [MATRIX]:
            return "separator", ","
        if kind == "op":
            return kind, spellings.OPERATORS.get(text, text)
        return kind, "}" if text.startswith("\\right") else text.replace('"', "''").replace("{,}", ".")

    def _environment(self, match: re.Match[str], span: Span) -> tuple[str, str]:
        """An array is a matrix in round or square brackets, and only a layout elsewhere."""
        title, start = match["title"], match.start("environment")
        if match["edge"] == "end":
            bracket = self.environments.pop() if self.environments else ""
            return ("close", _PARTNERS[bracket]) if bracket else ("gap", "")
        if title.lower() == "vmatrix":
            raise EquationError("A determinant cannot be read. For a matrix, use bmatrix.", span)
        before = self.text[max(0, start - 40) : start]
        if "matrix" in title:
            bracket = "" if title == "matrix" and before.rstrip().endswith("\\{") else MATRIX
        elif title == "array":
            bracket = MATRIX if _IN_BRACKETS.search(before) else ""
        else:
            bracket = "{" if title in spellings.CASE_ENVIRONMENTS else ""
        self.environments.append(bracket)
        return ("open", bracket) if bracket else ("gap", "")

    def _is_reference(self, match: re.Match[str]) -> bool:
        """Tell `$name` from the dollar that opens LaTeX, which a later dollar closes."""
        return bool(match["reference"]) and (self.in_math or not _CLOSES_MATH.match(self.text, match.end()))


def _command(name: str, span: Span) -> tuple[str, str]:
    if name in spellings.COMMANDS:
        return spellings.COMMANDS[name]
    if name in spellings.LAYOUT_COMMANDS or name in spellings.SPACE_COMMANDS:
        return "skip" if name in spellings.LAYOUT_COMMANDS else "space", ""
    if name in spellings.TEXT_COMMANDS:  # with no braces, as in \mathrm e
        return "skip", ""
    if name in spellings.UNSUPPORTED:
        raise EquationError(spellings.UNSUPPORTED[name], span)
    if name in spellings.GREEK or name in spellings.FUNCTIONS:
        return "letter" if name in spellings.GREEK else "name", name
    raise EquationError(
        f"The LaTeX command \\{name} is not one that can be read. Write this part in plain text.", span
    )


def _stray(character: str, span: Span) -> EquationError:
    if character in "\b\a\x00":
        fix = 'In Python, put LaTeX in a raw string, r"…"; and open a file in its own encoding.'
    else:
        fix = "Remove it, or put remarks after a #."
    shown = character if character.isprintable() else f"U+{ord(character):04X}"
    return EquationError(f"Unexpected character {shown}. {fix}", span)


def _nest(tokens: Iterator[Token]) -> list[Token]:
    """Make groups of brackets, and make each gap a separator unless an operator carries on across it."""
    stack: list[tuple[Token, list[Token]]] = []
    items: list[Token] = []
    marks: dict[str, Token] = {}  # the last gap and stress before a token
    for token in tokens:
        if (kind := token.kind) in ("gap", "stress"):
            marks[kind] = token
            continue
        if marks:
            token = _marked(token, marks, items, bool(stack) and stack[-1][0].text != "{")
            marks = {}
        if kind == "open":
            stack.append((token, items))
            items = []
            if len(stack) > limits.NESTING:
                raise token.error(f"The brackets nest too deeply. The limit is {limits.NESTING}.")
        elif kind == "close":
            if not stack:
                raise token.error("This bracket closes nothing. Remove it, or add its opening bracket.")
            opener, outer = stack.pop()
            if token.text != _PARTNERS[opener.text]:
                raise token.error(
                    f"This does not match its opening bracket. Write {_PARTNERS[opener.text]} here."
                )
            opener.kind, opener.span, opener.items = "group", (opener.span[0], token.span[1]), items
            outer.append(opener)
            items = outer
        else:
            items.append(token)
    if stack:
        opener = stack[-1][0]
        raise opener.error(f"This bracket is never closed. Add {_PARTNERS[opener.text]} where it should end.")
    return items


def _marked(token: Token, marks: dict[str, Token], items: list[Token], in_brackets: bool) -> Token:
    """The token with what the marks before it say. Outside brackets, a gap adds a separator to `items`."""
    if stress := marks.get("stress"):
        token = token.but(is_stressed=True, spaced=stress.spaced or token.spaced)
    if (gap := marks.get("gap")) and _separates(items[-1] if items else END, token, in_brackets):
        is_break = gap.text in ("\r", "\n")
        if in_brackets:
            return token.but(starts_line=is_break)
        items.append(Token("separator", "\n" if is_break else ",", gap.span, True))
    return token


def _separates(last: Token, following: Token, enclosed: bool) -> bool:
    """Whether a gap between these ends something. In brackets, a row may start with +."""
    waiting = last.kind == "name" and last.text.lower() in _LEADING_WORDS
    unfinished = last.kind == "op" and last.text not in "|!%°..."
    return not (waiting or unfinished or following.is_op("=", "*", "/", "→", "+" * (not enclosed)))
