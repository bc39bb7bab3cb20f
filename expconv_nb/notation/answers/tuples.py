"""A system's answer as a tuple, or as vectors times modes → a tree for each entry."""

from itertools import takewhile

from expconv_nb.errors import EquationError
from expconv_nb.notation import tree
from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.lexing.runs import flat, groups, split, texts_of
from expconv_nb.notation.lexing.statements import has_equals, is_test
from expconv_nb.notation.lexing.tokens import MATRIX, Token, Tokens
from expconv_nb.notation.rewriting import matrices, rules
from expconv_nb.notation.tree import Matrix, Node, Pieces, Product, Quotient, Sum, find


def grouped(tokens: Tokens, setting: Setting) -> list[Token]:
    """The tokens with each vector as one group. With no list about, [2 cos t] is only a bracket."""
    if is_test(tokens):  # then a vector that starts a line starts a piece, and carries on no formula
        tokens = [token.but(text=";") if token.text == "\n" else token for token in tokens]
    tokens = _with_coefficients(tokens, setting)
    tokens = matrices.literals(rules.rewrite(tokens, {"group": [_spaced_column]}))
    listed = any(item.text == "," for token in tokens for item in flat(token.items))
    listed |= any(token.text == "T" for token in flat(tokens))
    return matrices.with_rows(tokens) if listed or matrices.holds_matrix(tokens) else tokens


def _with_coefficients(tokens: Tokens, setting: Setting) -> list[Token]:
    """\\binom is no column where a number is due: in an entry, or in the formula of one unknown.

    A lone label may stand for all the unknowns, as x often does for x and y.
    """
    lines = [part for line in split(tokens, "separator") for part in split(line, "name", "and")]
    labels = [_label(line, setting) for line in lines]
    several = len(set(labels) - {None}) > 1
    numeric = [
        token for label, line in zip(labels, lines, strict=True) if several and label for token in line
    ]
    numeric += (group for group in groups(tokens, "(", "[", MATRIX) if split(group.items, "separator")[1:])
    spans = {token.span for token in flat(numeric)}

    def coefficient(run: Tokens, index: int) -> rules.Rewritten:
        is_number = run[index].text == "binom" and run[index].span in spans
        return ([run[index].but(text="binomial")], index + 1) if is_number else None

    return rules.rewrite(tokens, {"name": [coefficient]})


def _label(line: Tokens, setting: Setting) -> str | None:
    """The unknown that this line gives, if it gives one."""
    left = flat(split(line, "op", "=")[0]) if has_equals(line) else ()
    label = "".join(token.text for token in left if token.text not in ("_", "{"))
    fitting = (name for name in setting.unknowns if label.startswith(name.replace("_", "")))
    return max(fitting, key=len, default=None)


def _spaced_column(tokens: Tokens, index: int) -> rules.Rewritten:
    """[2 cos t; 3 sin t] has one entry to a row, since only a matrix that multiplies a vector has more."""
    token, rows = tokens[index], split(tokens[index].items, "separator", ";")
    later = takewhile(lambda t: t.kind != "separator" and t.text not in ("+", "-"), tokens[index + 1 :])
    parted = "," in texts_of(token.items) or not {",", ";", "T", "'"}.isdisjoint(texts_of(flat([*later])))
    if token.text not in "([" or len(rows) < 2 or parted or is_test(token.items) or has_equals(token.items):
        return None
    return [matrices.matrix_of([[row] for row in rows if row], [token])], index + 1


def as_samples(node: Node, setting: Setting) -> Node:
    """The formula of a sequence, such as p[n] = [4, 2], in which a row of constants is no vector."""
    for table in find(node, Matrix) if setting.discrete else ():
        if len(table.rows) == 1 and tree.Name(setting.variable) not in tree.walk(table):
            node = tree.substituted(node, table, tree.Samples(table.rows[0]))
    return node


def entries(node: Node) -> list[Node]:
    """A tree for each entry of a vector, and none for a formula that is no vector."""
    if not find(node, Matrix):
        return []
    match node:
        case Matrix(rows=rows) if 1 in (len(rows), len(rows[0])):
            return [entry for row in rows for entry in row]
        case Sum(terms=terms):
            rows = _rows([term for _, term in terms], node)
            return [Sum([(sign, x) for (sign, _), x in zip(terms, row, strict=True)]) for row in rows]
        case Pieces(cases=cases):
            rows = _rows([value for value, _ in cases], node)
            return [Pieces([(x, test) for (_, test), x in zip(cases, row, strict=True)]) for row in rows]
        case Quotient(top=top, bottom=bottom) if not find(bottom, Matrix):
            return [Quotient(entry, bottom) for entry in entries(top)]
        case Product(factors=factors):
            *tables, vector = (factor for factor in factors if find(factor, Matrix))
            column = entries(vector)
            for table in reversed(tables):
                column = _times(table, column)
            return [Product([*(f for f in factors if not find(f, Matrix)), entry]) for entry in column]
    raise EquationError("This is no vector. Write a sum of vectors, each times its mode.", node.span)


def _times(table: Node, column: list[Node]) -> list[Node]:
    if not isinstance(table, Matrix) or not len(table.rows) == len(table.rows[0]) == len(column):
        raise EquationError("Only a square matrix of the same size can multiply a vector.", table.span)
    return [Sum([(1, Product(list(pair))) for pair in zip(row, column, strict=True)]) for row in table.rows]


def _rows(parts: list[Node], whole: Node) -> list[list[Node]]:
    columns = [entries(part) for part in parts]
    if len({len(column) for column in columns}) > 1:
        raise EquationError("Each term here must be a vector of the same length.", whole.span)
    return [list(row) for row in zip(*columns, strict=True)]
