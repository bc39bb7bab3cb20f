"""Conditions at infinity, each rewritten as y(infinity) = …; and ranges that reach it both ways."""

import re

from expconv_nb.errors import EquationError, Span
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import fits, flat, kinds_of, split, texts_of
from expconv_nb.notation.lexing.tokens import END, Token, Tokens, peek, span_of

FINITE = "finite"  # the value of an unknown that need only stay bounded
_LIMITS = ("lim", "limit", "Limit")
_JOINS = ("and", "with", "where", "if", "that", "to", "given", "as", "when", "for")
_INFINITY = f"(?:{'|'.join(spellings.INFINITIES)})"
_EVERY = "for (?:all |each |every )?"
_FOR_ALL = re.compile(
    rf"{_EVERY}([txnk])|(?:{_EVERY})?(?:- {_INFINITY} <=? ([txnk]) <=? (?:\+ )?{_INFINITY}"
    rf"|([txnk]) in (?:[RZ]|- {_INFINITY} , (?:\+ )?{_INFINITY}))"
)
_LONGEST = 9  # tokens in such a phrase


def as_conditions(tokens: list[Token]) -> list[Token]:
    if not any(token.text in spellings.INFINITIES for token in flat(tokens)):
        return tokens
    clauses: list[list[Token]] = [[]]
    joins: list[Token] = []
    for index, token in enumerate(tokens):
        if fits(tokens, index, "<separator> <"):
            continue
        if token.kind == "separator" or token.text in _JOINS:
            joins.append(token)
            clauses.append([])
        elif token.text == "(" and token.spaced and _going_to_infinity(token.items):
            joins.append(token)
            clauses.append(list(token.items))
        else:
            clauses[-1].append(token)
    letter = next(filter(None, map(_going_to_infinity, clauses)), None)
    out: list[Token] = []
    for join, clause in zip([None, *joins], clauses, strict=True):
        if not _going_to_infinity(clause):
            out += [*filter(None, [join]), *_condition(clause, letter)]
    return out


def _is_infinity(tokens: Tokens) -> bool:
    return texts_of(tokens[:-1]) in ([], ["+"]) and peek(tokens, len(tokens) - 1).text in spellings.INFINITIES


def _going_to_infinity(tokens: Tokens) -> str | None:
    """The t of t → ∞."""
    if fits(tokens, 0, "t|x|n|k → -") and _is_infinity(tokens[3:]):
        raise EquationError(
            "A limit is read only at +∞. For one at -∞, reverse the variable's sign.", span_of(tokens)
        )
    return tokens[0].text if fits(tokens, 0, "<name> →") and _is_infinity(tokens[2:]) else None


def _condition(clause: list[Token], letter: str | None) -> list[Token]:
    if peek(clause, 0).text in _LIMITS:
        clause = _without_lim(clause)
    sides = split(clause, "op", "→")
    if len(sides) == 2 and all(sides) and letter:
        return [*_at_infinity(sides[0], letter), clause[len(sides[0])].but(text="="), *sides[1]]
    sides = split(clause, "op", "<")
    subject = [token for token in sides[0] if not token.is_op("|")]
    if len(sides) != 2 or not subject or not _is_infinity(sides[1]) or subject[0].kind != "name":
        return clause
    if len(subject) == 1 and subject[0].text in (letter or "t", "n", "k"):  # a range
        return clause
    bound = sides[1][-1]
    return [*_at_infinity(subject, letter), bound.but(kind="op", text="="), bound.but(text=FINITE)]


def _without_lim(clause: list[Token]) -> list[Token]:
    """Write lim_{t→∞} y, lim t→∞ y and limit(y, t, oo) as y(infinity)."""
    after = clause[1 + peek(clause, 1).is_op("_") :]
    parts = split(peek(after, 0).items, "separator")
    if len(parts) == 3 and len(parts[1]) == 1 and parts[0] and _is_infinity(parts[2]):
        return [*_at_infinity(parts[0], parts[1][0].text), *after[1:]]
    for length in (1, 3, 4):
        if letter := _going_to_infinity([t for token in after[:length] for t in token.contents()]):
            rest = [token for token in after[length:] if not token.is_op("|")]
            end = next((i for i, token in enumerate(rest) if token.is_op("=", "<")), len(rest))
            if end:
                return [*_at_infinity(rest[:end], letter), *_chained(rest[end:])]
    return clause


def _chained(tokens: list[Token]) -> list[Token]:
    """The rest of a chain, which may hold another limit."""
    return [tokens[0], *_without_lim(tokens[1:])] if peek(tokens, 1).text in _LIMITS else tokens


def _at_infinity(subject: Tokens, letter: str | None) -> list[Token]:
    """The subject with infinity for its argument. With no `letter`, that is whatever stands last."""
    last, infinity = subject[-1], Token("name", "infinity", subject[-1].span)
    inside = last.contents()
    if _is_infinity(inside):
        return list(subject)
    if subject[1:] and kinds_of(inside) == ["name"] and letter in (None, inside[0].text):
        return [*subject[:-1], last.holding([infinity]) if last.kind == "group" else infinity]
    if sum(token.kind == "name" for token in subject) > 1 and not subject[0].text.startswith("d"):
        raise EquationError(
            "A limit is read only of an unknown, or of a derivative. Write it as in y(∞) = 0.",
            span_of(subject),
        )
    return [*subject, Token("group", "(", last.span, False, [infinity])]


def without_for_all(tokens: list[Token]) -> tuple[list[Token], dict[Span, str]]:
    """The tokens without "for all t" or -∞ < t < ∞; and the letter for each formula that had one."""
    kept: list[Token] = []
    letters = {}
    for token, after in zip(tokens, [*tokens[1:], END], strict=False):
        kept.append(token)
        for start in range(len(kept))[-_LONGEST:] if after.kind in ("separator", "end") else ():
            said = _FOR_ALL.fullmatch(" ".join(texts_of(flat(kept[start:]))))
            if not (said and (earlier := list(filter(None, split(kept[:start], "separator"))))):
                continue
            if kept[start - 1].kind == "separator" or kept[start].text in ("for", "("):
                letters[span_of(earlier[-1])] = next(filter(None, said.groups()))
                del kept[start:]
                break
    return kept, letters
