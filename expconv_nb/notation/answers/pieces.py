"""A formula whose pieces stand on several lines, or that repeats."""

import re

from expconv_nb.errors import EquationError
from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import fits, split
from expconv_nb.notation.lexing.tokens import Token, Tokens, group, peek
from expconv_nb.notation.rewriting import keywords, rules
from expconv_nb.notation.tree import Aggregate, Name, Node, Number, Pieces, Relation, find

LIMITED_CONSTANT = "A limit on a constant cannot be marked. Leave it out."


def with_intervals(tokens: Tokens, variable: str) -> list[Token]:
    """The words "on the interval [0, 3]" are the test "if 0 <= t <= 3"."""

    def tested(tokens: Tokens, index: int) -> rules.Rewritten:
        word, at = tokens[index], index + 1
        if word.text != "on":
            return None
        while fits(tokens, at, "the|interval|<separator>"):
            at += 1
        ends = split(peek(tokens, at).items, "separator")
        if len(ends) != 2:
            return [word.but(text="if")], at
        return [word.but(text="if"), *keywords.between(ends, word.but(text=variable), word)], at + 1

    return rules.rewrite(tokens, {"name": [tested]})


def congruence(tokens: Tokens, index: int) -> rules.Rewritten:
    """n = 1 (mod 3) is mod(n, 3) = 1."""
    name, sign, residue, aside = (peek(tokens, index + step) for step in range(4))
    if not (fits(tokens, index + 1, "= <number>") and fits(aside.items, 0, "mod")):
        return None
    comma = Token("separator", ",", aside.span)
    arguments = group("(", [name, sign.but(text="-"), residue, comma, *aside.items[1:]], [aside])
    return [aside.items[0], arguments.but(spaced=False), sign, residue.but(text="0")], index + 4


def carries_on(lines: list[list[Node]], following: Node) -> bool:
    """Whether a line with no label is one more piece."""
    before = lines[-1][0]
    if not (isinstance(before, Pieces) and isinstance(following, Pieces)):
        return False
    return len(following.cases) == 1 and before.cases[-1][1] is not None


def joined(lines: list[list[Node]], variable: str) -> list[Node]:
    """The forms of one formula, from the sides of its lines. Each must be right."""
    partial = [sides for sides in lines if isinstance(sides[0], Pieces)]
    forms = [side for sides in lines if not isinstance(sides[0], Pieces) for side in sides]
    wholes: list[Node] = []
    for i in range(max(map(len, partial), default=0)):
        sides = (line[min(i, len(line) - 1)] for line in partial)
        cases = [
            case for side in sides for case in (side.cases if isinstance(side, Pieces) else [(side, None)])
        ]
        if forms and all(test and test.operators == ["="] for _, test in cases):  # a_0 = 1, a_n = …
            wholes += (Pieces([*cases, (form, None)]) for form in forms)
            forms = []
        else:
            wholes += _both_orders(Pieces(cases, span=partial[0][0].span), variable)
    return [*wholes, *forms]


def _both_orders(node: Pieces, variable: str) -> list[Node]:
    """The first piece that holds counts, so ranges that overlap are tried the other way round too.

    That is not so for t < 1, t < 2, …, where each piece is meant to take what the earlier ones leave.
    """
    tests = [test for _, test in node.cases if test and test.operators[0][0] in "<>"]
    upward = [
        (test.operators[0][0] == ">") == (test.operands[0] == Name(variable))
        for test in tests
        if len(test.operators) == 1
    ]
    separate = len(tests) == len(node.cases) > 1 and len(set(upward)) == len(upward)
    return [node, Pieces(node.cases[::-1], span=node.span)] if separate else [node]


def periodic(tokens: Tokens, index: int) -> rules.Rewritten:
    """The word periodic is "period =" with no length."""
    word = tokens[index]
    if word.text != "periodic":
        return None
    line = [word.but(kind="name", text="period"), word.but(kind="op", text="=")]
    return [word.but(kind="separator", text=";"), *line], index + 1


def without_numbering(tokens: Tokens, variable: str) -> list[Token]:
    """The tokens without the m = 0, 1, … that numbers some pieces, which `counted` takes for granted."""

    def numbering(tokens: Tokens, index: int) -> rules.Rewritten:
        texts = " ".join(token.text for token in tokens[index : index + 12])
        found = re.match(r"(?:for )?([a-z]) = 0 , 1 , (?:2 , (?:3 , )?)?\.\.\.?", texts)
        return ([], index + len(found[0].split())) if found and found[1] != variable else None

    def emptied(tokens: Tokens, index: int) -> rules.Rewritten:
        return ([], index + 1) if tokens[index].spaced and not tokens[index].items else None

    return rules.rewrite(tokens, {"name": [numbering], "group": [emptied]})


def counted(node: Node, setting: Setting) -> Node:
    """Pieces for m T <= t < (m + 1) T, or for n = 2m, are summed over m = 0, 1, …

    Any other new name in a range is refused: the C > 0 after a formula would always hold.
    """
    known = {setting.variable, *setting.parameters, *spellings.INFINITIES}
    known |= {part.variable for part in find(node, Aggregate)}

    def new_names(part: object) -> set[str]:
        return {name.name for name in find(part, Name)} - known

    limited = [part for part in find(node, Relation) if new_names(part)]
    if not limited:
        return node
    counter, *others = new_names(limited)
    numbered = all(
        Name(setting.variable) in test.operands and (len(test.operators) == 2 or test.operators == ["="])
        for test in limited
    )
    if others or not (numbered and isinstance(node, Pieces)):
        raise EquationError(LIMITED_CONSTANT, limited[0].span)
    family = Pieces([case for case in node.cases if new_names(case[1])])
    total = Aggregate("sum", family, counter, Number(0), Name("infinity"), span=node.span)
    if node.cases[-1][1] is None:
        raise EquationError(f"Give each piece a range, since {counter} numbers some of them.", node.span)
    return Pieces([*(case for case in node.cases if not new_names(case[1])), (total, None)])
