"""An answer's tokens → its lines, each with its label and the sides of its = signs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile

from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import flat, split, texts_of
from expconv_nb.notation.lexing.statements import has_equals, is_test, split_statements
from expconv_nb.notation.lexing.tokens import MATRIX, Token, Tokens, peek, span_of
from expconv_nb.notation.rewriting import rules

PARTICULAR, HOMOGENEOUS = "_p", "_h"
_PARTS = {
    **dict.fromkeys(("p", "P", "*", "part", "particular"), PARTICULAR),
    **dict.fromkeys(("h", "H", "c", "hom", "homogeneous"), HOMOGENEOUS),
    **dict.fromkeys(("g", "gen", "general"), ""),
}


@dataclass(frozen=True)
class Line:
    label: Tokens  # what stands before the first =, if there is one
    sides: list[Tokens]  # y = a = b has two. Each ends with the line's range


def with_parts_named(tokens: Tokens, setting: Setting) -> list[Token]:
    """One spelling for each part of an unknown: y_p for yp, y_{part} and y^{(p)}; a_p[n] for a_n^{(p)}."""

    def marked(tokens: Tokens, index: int) -> rules.Rewritten:
        name = tokens[index]
        if name.text[:-1] in setting.unknowns and name.text[-1] in "phc" and name.text not in taken:
            return [name.but(text=name.text[:-1] + _PARTS[name.text[-1]])], index + 1
        for mark in (index + 1, index + 3) if name.text in setting.unknowns else ():
            script = "".join(token.text for token in flat(tokens[mark + 1 : mark + 2]))
            scripted = peek(tokens, mark).is_op("_", "^") and (
                mark == index + 1 or tokens[index + 1].is_op("_")
            )
            own = script == setting.variable or f"{name.text}_{script}" in taken  # the T_c of T' = T_c - T
            if scripted and script in _PARTS and not own:
                return [name.but(text=name.text + _PARTS[script]), *tokens[index + 1 : mark]], mark + 2
        return None

    taken = setting.parameters | {*setting.unknowns}
    return rules.rewrite(tokens, {"name": [marked]})


def lines_of(tokens: Tokens, variable: str) -> list[Line]:
    lines: list[Line] = []
    for statement in _with_ranges(tokens, variable):
        limits = _range_of(statement)
        *before, last = split(statement[: len(statement) - len(limits)], "op", "=")
        if before[1:] and _lists_signals(before[1], variable):  # x = (x_1, x_2) = …
            del before[0]
        label = before[0] if before else []
        sides = [side for side in before[1:] if not _only_names_signals(side, variable)]
        if lines and before and not label and not limits:  # y = a, t > 0, and under it = b
            lines[-1].sides.extend([*side, *_range_of(lines[-1].sides[0])] for side in (*sides, last))
        elif len(label) == 1 and sides and all(len(side) == 1 and side[0].kind == "name" for side in sides):
            lines += (Line(name, [[*last, *limits]]) for name in (label, *sides))  # A = B = 1
        else:
            lines.append(Line(label, [[*side, *limits] for side in (*sides, last)]))
    return lines


def _range_of(formula: Tokens) -> list[Token]:
    return list(dropwhile(lambda token: token.kind not in ("separator", "keyword"), formula))


def _with_ranges(tokens: Tokens, variable: str) -> Iterator[list[Token]]:
    """A range that stands alone belongs to the formula before it; or, where one comes first, after it."""
    clauses = list(filter(None, split(tokens, "separator")))
    leading = bool(clauses) and _is_range(clauses[0], variable)
    statements = clauses if leading else split_statements(tokens, equations=False)
    alone = [_is_range(statement, variable) for statement in statements]
    for at, statement in enumerate(statements):
        partner = at - 1 if leading else at + 1
        if alone[at]:
            if not 0 <= 2 * at - partner < len(alone) or alone[2 * at - partner]:
                raise statement[0].but(span=span_of(statement)).error("This range belongs to no formula.")
        elif 0 <= partner < len(alone) and alone[partner]:
            test = statements[partner]
            second = is_test(statement) and test[0].kind != "keyword"  # as in …, k > 0, m > 0
            join = Token("keyword", "and") if second else Token("separator", ",")
            yield [*statement, join.but(span=test[0].span), *test]
        else:
            yield statement


def _is_range(statement: Tokens, variable: str) -> bool:
    if statement[0].kind == "keyword":
        return statement[0].text in ("if", "otherwise", "else")
    if has_equals(statement):
        return statement[0].text == variable and peek(statement, 1).is_op("=")
    return is_test(statement) and not any(
        token.kind == "separator" or token.text in ("if", "otherwise") for token in statement
    )


def _only_names_signals(side: Tokens, variable: str) -> bool:
    """Whether a side only names signals, as in y = y_h + y_p = … and y(t) = x(t) * h(t) = …"""

    def is_signal(at: int) -> bool:
        token, after = side[at], peek(side, at + 1)
        if token.kind == "group":
            return token.holds_only(variable) or peek(token.items, 1).is_op("*", "∗")
        called = after.holds_only(variable) and not token.function
        return token.is_op("+", "*", "∗") or called or token.text.endswith((PARTICULAR, HOMOGENEOUS))

    return bool(side) and all(map(is_signal, range(len(side))))


def _lists_signals(side: Tokens, variable: str) -> bool:
    entries = split(side[0].items, "separator") if texts_of(side) == [MATRIX] else [[]]
    return all(
        peek(entry, 0).kind == "name"
        and entry[0].text.lower() not in (variable, *spellings.FUNCTIONS)
        and all(token.holds_only(variable) for token in entry[1:])
        for entry in entries
    )
