"""Phrases that set a part of the problem, written as the signs that they stand for.

Each is overwritten where it stands, so that every place in the text stays where it was.
"""

import re

ARROW = r"(?:→|⟶|--?>|\\(?:to|rightarrow|longrightarrow)(?![a-z]))"
BOUNDED = "<oo"
PERIOD = "period="

_HINT = re.compile(r"period|bounded|finite|as\b(?<!\was)|tends|approaches|every")
_VERB = r"(?:tends\s+to|approaches|goes\s+to)"
_BETWEEN = r"(?:[\s$}~]|\\[ ,;()]|\\quad|\\text\{|\\mbox\{)*"
_SUBJECT = (
    r"(?<![A-Za-z])(?<!whether )(?<!whether \$)(?<![sS]how that )(?<![sS]how that \$)"
    rf"[A-Za-z]'*(?:[(\[](?:\w|∞|\\infty|oo|inf)[)\]]|_\w|_\{{\w\}})?\|?(?![A-Za-z]){_BETWEEN}"
)
_STAYS = r"(?:(?:is|are|remains?|stays?|must\s+be|must\s+remain)\s+)"
_NAMED = r"(?:\b(?:where|and)\s+)?(?:(?:\$?\b[A-Za-z](?:[(\[]\w[)\]])?\$?\s+)?\b(?:is|has)\s+)?"
_REPEATED = r"(?:(?:extended|repeated|continued)\s+)?(?:periodic(?:ally)?,?\s+)?"
_SIGNS = [
    (rf"\b(?P<phrase>as)\b(?={_BETWEEN}[a-z]\s*(?:{ARROW}|{_VERB}))", ","),
    (rf"{_SUBJECT}(?P<phrase>{_VERB})(?={_BETWEEN}(?:[-+0-9∞\\]|inf|oo|\w\b))", "->"),
    (rf"{_SUBJECT}(?P<phrase>\sand\s)(?={_BETWEEN}{_SUBJECT}{_STAYS}(?:bounded|finite)\b)", f"{BOUNDED};"),
    (rf"{_SUBJECT}(?P<phrase>(?:{_STAYS}|(?<!\b[aA] ))(?:bounded|finite))\b", BOUNDED),
    (
        rf"(?P<phrase>{_NAMED}(?<![\w$])(?P<length>\$?[0-9.]*(?:π|\\pi|pi|[0-9TL])\$?)-periodic(?:ally)?)",
        rf";{PERIOD}\g<length>;",
    ),
    (
        rf"(?P<phrase>{_NAMED}{_REPEATED}(?:(?:with|of)\s+)?(?:(?:a|the)\s+)?(?:fundamental\s+)?"
        r"\bperiod\s(?:of\s|is\s)?|\brepeat(?:s|ed|ing)\s+every\s)"
        rf"(?={_BETWEEN}(?:[0-9π(]|\\pi|\\frac|pi\b|[A-Z](?![A-Za-z])))",
        f";{PERIOD}",
    ),
]


def as_signs(text: str) -> str:
    for pattern, sign in _SIGNS if _HINT.search(text) else ():
        for match in re.finditer(pattern, text):
            start, end = match.span("phrase")
            text = text[:start] + match.expand(sign)[start - end :].ljust(end - start) + text[end:]
    return text
