"""A region of convergence, taken from among the statements of a transform."""

from expconv_nb.notation.lexing.runs import flat, split, texts_of, words
from expconv_nb.notation.lexing.statements import has_equals, is_test
from expconv_nb.notation.lexing.tokens import Token, Tokens, span_of

_SUBJECTS = {"s": ("Res", "res", "Rs", "reals", "s", "sigma"), "z": ("|z|", "absz", "Absz")}
_VARIABLES = ("s", "z", "sigma")
_SIGNS = {"<": 1, "<=": 1, ">": -1, ">=": -1, "!=": -1}  # the only bound that != gives is |z| != 0

Bound = tuple[int, Tokens, bool]  # 1 for an upper bound or -1 for a lower; its formula; whether it is met


def taken_out(tokens: Tokens, letter: str) -> tuple[list[Token], list[Bound]]:
    kept: list[Token] = []
    bounds: list[Bound] = []
    ends = [t.but(kind="separator") if t.kind == "keyword" and t.text in ("if", "and") else t for t in tokens]
    for clause in filter(None, split(ends, "separator")):
        if clause[-1].kind == "group" and is_test(clause[-1].items):
            clause, test = clause[:-1], clause[-1].items
        else:
            clause, test = ([], clause) if is_test(clause) and not has_equals(clause) else (clause, [])
        if is_test(clause):
            raise clause[-1].error("Put a comma between the transform and its region of convergence.")
        bounds += _bounds(test, letter) if test else []
        if clause and not (kept and texts_of(clause) == [letter]):  # which is left of "for all s"
            kept += [Token("separator", "\n", span_of(clause[:1]), True), *clause]
    return kept, bounds


def _bounds(test: Tokens, letter: str) -> list[Bound]:
    signs = [token.text for token in test if token.is_op(*_SIGNS)]
    sides = split([token.but(kind="sign") if token.is_op(*_SIGNS) else token for token in test], "sign")
    subjects = (*_SUBJECTS.get(letter, ()), *["z"] * (letter == "z" and signs == ["!="]))
    places = [at for at, side in enumerate(sides) if "".join(texts_of(flat(side))) in subjects]
    timed = {"t", "n"} & words(test) and texts_of(test[1:]) not in ([">", "0"], [">=", "0"])
    if not (places or timed) and words(test).isdisjoint([letter, *_VARIABLES]):
        return []  # such as a > 0 or t > 0, which changes nothing
    unequal = "!=" in texts_of(test) and (letter, texts_of(sides[-1])) != ("z", ["0"])
    if len(places) != 1 or places[0] > 1 or sides[places[0] + 2 :] or unequal or not all(sides):
        examples = "|z| > 1/2, or 1/2 < |z| < 2" if letter == "z" else "Re(s) > -1, or -1 < Re(s) < 2"
        raise test[0].but(span=span_of(test)).error(f"Write a region of convergence as in {examples}.")
    at = places[0]
    edges = [*[(-1, signs[0], sides[0])] * at, *((1, signs[at], side) for side in sides[at + 1 :])]
    return [(way * _SIGNS[sign], side, sign in ("<=", ">=")) for way, sign, side in edges]
