"""Matrices and vectors, in all their spellings, each rewritten as one group."""

from expconv_nb import limits
from expconv_nb.notation import tree
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import fits, flat, groups, kinds_of, split, texts_of, words
from expconv_nb.notation.lexing.statements import has_equals, is_test, use_at
from expconv_nb.notation.lexing.tokens import MATRIX, Token, Tokens, group, peek
from expconv_nb.notation.rewriting.derivatives import operator_order
from expconv_nb.notation.rewriting.rules import Rewritten, rewrite

Rows = list[list[list[Token]]]
_TAKE_PARTS = spellings.FUNCTIONS_OF_TWO | spellings.DIFFERENTIATORS | {"in", "diag", "_"}


def rows_of(matrix: Token) -> Rows:
    return [split(row, "separator") for row in split(matrix.items, "separator", ";") if row]


def matrix_of(rows: Rows, like: Tokens) -> Token:
    matrix = group(MATRIX, [], like)
    if not rows or any(len(row) != len(rows[0]) or not all(row) for row in rows):
        raise matrix.error("The rows of this matrix differ in length. Give every entry, with commas between.")
    if rows[1:]:
        limits.check(
            max(len(rows), len(rows[0])), limits.UNKNOWNS, "rows or columns in a matrix", matrix.span
        )
    items = [
        token
        for row in rows
        for column, entry in enumerate(row)
        for token in (Token("separator", "," if column else ";", entry[0].span), *entry)
    ]
    return matrix.but(items=items[1:])


def is_matrix(node: object) -> bool:
    """Whether a value has several rows. With one, it may be a sequence."""
    return isinstance(node, tree.Matrix) and len(node.rows) > 1


def require_square(body: Tokens) -> None:
    for token in body if len(body) == 1 else ():
        rows = token.tree.rows if isinstance(token.tree, tree.Matrix) else rows_of(token)
        if rows and len(rows) != len(rows[0]):
            raise token.error("A matrix alone must be square. Check its rows, or write the equation.")


def literals(tokens: Tokens) -> list[Token]:
    """Group what can only be a matrix."""
    return rewrite(tokens, {"group": [_on_lines, _literal], "name": [_diagonal]})


def holds_matrix(tokens: Tokens) -> bool:
    return bool(groups(tokens, MATRIX)) or any(is_matrix(token.tree) for token in flat(tokens) if token.tree)


def with_rows(tokens: Tokens) -> list[Token]:
    """In a problem that holds a matrix, (1, 2) and [1 2] are vectors too."""
    tokens = rewrite(tokens, {"group": [_row], "name": [_constructor, _raised_index]})
    return distributed(rewrite(_unbroken(tokens), {"group": [_transposed]}))


def _unbroken(tokens: Tokens) -> list[Token]:
    """LaTeX often has each matrix on lines of its own, in the middle of a formula."""
    lines = split(tokens, "separator")
    out, stated = lines[0], has_equals(lines[0])
    separators = (token for token in tokens if token.kind == "separator")
    for separator, line in zip(separators, lines[1:], strict=True):
        beside = separator.text == "\n" and out and line and MATRIX in (out[-1].text, line[0].text)
        stands = has_equals(line) or is_test(line) or {"rest", "periodic"} & {*texts_of(line)}
        joined = beside and not (stated and stands)
        out += line if joined else [separator, *line]
        stated = has_equals(line) or bool(joined and stated)
    return out


def _is_formula(tokens: Tokens, index: int) -> bool:
    """Whether a bracket holds formulas, and not pieces, equations, a range or the parts of a call."""
    items, before = tokens[index].items, peek(tokens, index - 1)
    called = before.text.lower() in _TAKE_PARTS
    tested = is_test(items) or any(t.text in ("=", *spellings.PARITIES) for t in items)
    return not (called or tested or before.kind == "method") and tokens[index].text in "([{"


def is_entry_sign(row: Tokens, index: int) -> bool:
    """Whether this is a sign with no space after it, as in [1 -2]."""
    return row[index].is_op("+", "-") and not peek(row, index + 1).spaced


def entries_of(row: Tokens) -> list[list[Token]]:
    """A row's entries, between commas or else spaces."""
    if "separator" in kinds_of(row):
        return split(row[: len(row) - (row[-1].kind == "separator")], "separator")
    entries: list[list[Token]] = []
    for index, token in enumerate(row):
        before = peek(row, index - 1)
        starts = token.kind not in ("op", "prime") or is_entry_sign(row, index)
        waiting = before.kind == "op" or before.function
        if not entries or (starts and token.spaced and not waiting):
            entries.append([])
        entries[-1].append(token)
    return entries


def _on_lines(tokens: Tokens, index: int) -> Rewritten:
    """Read a matrix with a row on each line. Other lines in brackets are one formula or list."""
    token, lines = tokens[index], list[list[Token]]()
    if len(token.items) < 2:
        return None
    for item in token.items:
        if item.starts_line or not lines:
            lines.append([])
        lines[-1].append(item)
    if len(lines) < 2 or not _is_formula(tokens, index) or any(line[-1].text == "," for line in lines):
        return None
    rows = [entries_of(row) for line in lines for row in split(line, "separator", ";") if row]
    numbers = all(item.kind in ("number", "separator") or item.is_op("+", "-") for item in token.items)
    carries_on = any(line[0].is_op("+", "-") and peek(line, 1).spaced for line in lines)
    subject = split(split(tokens[:index], "separator")[-1], "op", "=")[0]
    is_value = len(subject) < 3 and "prime" not in kinds_of(subject) and peek(tokens, index + 1).kind != "op"
    if rows[0][1:]:
        is_sequence = bool(subject) and fits(subject[-1].items, 0, "n|k <end>")
        is_matrix = (numbers or token.text == "[") and not is_sequence
    else:
        is_matrix = token.text == "[" and (numbers or (is_value and fits(tokens, index - 1, "=|<end>")))
    if carries_on or not is_matrix:
        return None
    return ([matrix_of(rows, [token])], index + 1) if len({*map(len, rows)}) == 1 else None


def _literal(tokens: Tokens, index: int) -> Rewritten:
    token = tokens[index]
    parts = [item for item in token.items if item.kind != "separator"]
    if token.text == MATRIX:
        return [matrix_of(rows_of(token), [token])], index + 1
    nested = parts and all(part.text == token.text == "[" for part in parts)
    if not nested and (len(parts) == len(token.items) or not _is_formula(tokens, index)):
        return None
    if parts and all(part.text == token.text and _is_formula([part], 0) for part in parts):
        rows = [entries_of(part.items) for part in parts]
        listed = all("," in texts_of(part.items) for part in parts)
        if listed or (token.text == "[" and parts[1:]):
            return [matrix_of(rows, [token])], index + 1
    if token.text == "{" or not _is_formula(tokens, index):
        return None
    lines = [line for line in split(token.items, "separator", ";") if line]
    if lines[1:]:
        rows = list(map(entries_of, lines))
        column = min(map(len, rows)) == 1 and "," not in texts_of(token.items)
        numbers = all(item.kind in ("number", "separator") for item in token.items)
        return [matrix_of([[line] for line in lines] if column and not numbers else rows, [token])], index + 1
    after = peek(tokens, index + 1)
    starts = fits(tokens, index - 1, "<end>|<separator> <group> =")
    starts |= fits(tokens, index - 2, "(|[ = (|[") and kinds_of(tokens[index - 2].items) == ["number"]  # x(0)
    return _row(tokens, index) if starts or after.kind == "prime" or _is_transposed(tokens, index) else None


def _row(tokens: Tokens, index: int) -> Rewritten:
    token = tokens[index]
    if token.text not in ("(", "[") or not token.items or not _is_formula(tokens, index):
        return None
    if token.holds_only(MATRIX):
        return [token.items[0].but(span=token.span, spaced=token.spaced)], index + 1
    entries = entries_of(token.items)
    index_of_name = peek(tokens, index - 1).kind == "name" and not token.spaced
    summed = any(item.is_op("+", "-") for entry in entries for item in entry[1:])
    spaced = token.text == "[" and not (index_of_name or summed)
    if entries[1:] and (spaced or "," in texts_of(token.items)):
        return [matrix_of([entries], [token])], index + 1
    return None


def _constructor(tokens: Tokens, index: int) -> Rewritten:
    """Read Python's Matrix([…]) and array([…]); and LaTeX's \\binom, which is a column beside a matrix."""
    parts = split(peek(tokens, index + 1).items, "separator")
    if tokens[index].text == "binom" and [texts_of(part) for part in parts] == [["{"], ["{"]]:
        return [matrix_of([[list(part[0].items)] for part in parts], tokens[index : index + 2])], index + 2
    made = fits(tokens, index, "Matrix|matrix|array (")
    return (list(tokens[index + 1].items), index + 2) if made else None


def _diagonal(tokens: Tokens, index: int) -> Rewritten:
    if tokens[index].text != "diag" or peek(tokens, index + 1).text != "(":
        return None
    entries, zero = split(tokens[index + 1].items, "separator"), [Token("number", "0", tokens[index].span)]
    limits.check(len(entries), limits.UNKNOWNS, "rows or columns in a matrix", tokens[index].span)
    rows = [[entry if other is entry else zero for other in entries] for entry in entries]
    return [matrix_of(rows, tokens[index : index + 2])], index + 2


def _raised_index(tokens: Tokens, index: int) -> Rewritten:
    """A Markov chain's p^{(n+1)} is p(n+1)."""
    name, above = tokens[index], peek(tokens, index + 2)
    if not peek(tokens, index + 1).is_op("^") or texts_of((above, *above.items)) != ["{", "("]:
        return None
    indexed = peek(above.items[0].items, 0).text in ("n", "k", "m", "0") and name.text != "e"
    return ([name, above.items[0].but(spaced=False)], index + 3) if indexed else None


def _is_transposed(tokens: Tokens, index: int) -> bool:
    above = texts_of(flat(peek(tokens, index + 2).contents()))
    return peek(tokens, index + 1).is_op("^") and above == ["T"]


def _transposed(tokens: Tokens, index: int) -> Rewritten:
    """Transpose a matrix by ^T; or by a prime, as in MATLAB, where it holds only numbers."""
    matrix = tokens[index]
    if matrix.text != MATRIX:
        return None
    primed = peek(tokens, index + 1).text == "'" and not words([matrix])
    if not (primed or _is_transposed(tokens, index)):
        return None
    end = index + (2 if primed else 3)
    columns = [list(column) for column in zip(*rows_of(matrix), strict=True)]
    return [matrix_of(columns, tokens[index:end])], end


def distributed(tokens: Tokens) -> list[Token]:
    """(x, y)', d/dt (x, y) and (x, y)(0) act on each name."""
    return rewrite(tokens, {"group": [_suffix, _operator], "operator": [_operator]})


def components(matrix: Token) -> list[list[Token]]:
    """The entries of a vector that holds only names, each with its subscript, primes and bracket."""
    rows = rows_of(matrix) if matrix.text == MATRIX else []
    entries = [entry for row in rows for entry in row]
    for entry in entries:
        bare = [entry[0], *entry[3:]] if peek(entry, 1).is_op("_") else entry
        if entry[0].kind != "name" or entry[0].function or use_at(bare, 0).end < len(bare):
            return []
    return entries if len(rows) in (1, len(entries)) else []


def _each(matrix: Token, primes: Tokens, argument: Tokens, like: Tokens) -> Token:
    def changed(entry: list[Token]) -> list[Token]:
        end = len(entry) - entry[-1].is_bracket()
        return [*entry[:end], *primes, *entry[end:], *argument]

    return matrix_of([list(map(changed, row)) for row in rows_of(matrix)], like)


def _suffix(tokens: Tokens, index: int) -> Rewritten:
    if not (entries := components(tokens[index])):
        return None
    at = end = index + 1 + (peek(tokens, index + 1).kind == "prime")
    after = peek(tokens, at)
    if not any(entry[-1].is_bracket() for entry in entries):
        simple = after.is_bracket() and not after.spaced and len(after.items) < 4
        end += 2 if after.is_op("_") else simple
    if end == index + 1:
        return None
    return [_each(tokens[index], tokens[index + 1 : at], tokens[at:end], tokens[index:end])], end


def _operator(tokens: Tokens, index: int) -> Rewritten:
    if not components(peek(tokens, index + 1)) or (order := operator_order(tokens[index])) is None:
        return None
    primes = Token("prime", "'" * order, tokens[index].span)
    return [_each(tokens[index + 1], [primes], [], tokens[index : index + 2])], index + 2
