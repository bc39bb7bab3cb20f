"""The names in a convolution: which signals are convolved, and what their variable is."""

from expconv_nb.errors import EquationError
from expconv_nb.notation import tree
from expconv_nb.notation.lexing.runs import all_words, groups, has_op, kinds_of, split, texts_of, words
from expconv_nb.notation.lexing.statements import all_uses, head_of, use_at
from expconv_nb.notation.lexing.tokens import SUM, Statement, Token, Tokens, peek
from expconv_nb.notation.names.variable import find_variable, stands_free
from expconv_nb.notation.rewriting import indices


def defined_names(statements: list[Statement]) -> tuple[set[str], set[str]]:
    """The names that are defined with a bracket, as in f(t) = …; and those that are defined with none."""
    heads = list(filter(None, map(head_of, statements)))
    return {head.name for head in heads if head.bracket}, {head.name for head in heads if not head.bracket}


def running_letters(statements: list[Statement]) -> set[str]:
    return {total.letter for statement in statements for total in groups(statement, SUM)}


def is_list(statement: Tokens) -> bool:
    """Whether it ends in a finite sequence."""
    before, last = peek(statement, len(statement) - 2), statement[-1]
    return isinstance(last.tree, tree.Matrix) or (
        last.text in ("[", "{") and "," in texts_of(last.items) and before.text not in ("^", "in")
    )


def with_result_line(statements: list[Statement]) -> list[Statement]:
    """y(t) = x(t)*h(t), or (x*h)(t), says what to convolve, where x and h are defined and nothing uses y."""
    heads = [head_of(statement) for statement in statements]
    defined = {
        head.name
        for head, s in zip(heads, statements, strict=True)
        if head and (head.bracket or words(s[1:]) & {"t", "n", "k"} or s[-1].text in ("[", "{"))
    }
    for index, (head, statement) in enumerate(zip(heads, statements, strict=True)):
        body = _right_side(statement)
        parts = split([Token("op", "∗", t.span) if t.is_op("*") else t for t in body], "op", "∗")
        named = all(part and part[0].text in defined and use_at(part, 0).end == len(part) for part in parts)
        others = [*statements[:index], *statements[index + 1 :]]
        starred = has_op(body, "∗")
        if len(parts) < 2 or not all(parts) or not (named or (head and starred)):
            continue
        if all(map(head_of, others)) and not (head and head.name in all_words(others)):
            unused = defined - words(body) - {head.name if head else ""}
            if starred or not unused:
                return [*others, *(parts if named else split(body, "op", "∗"))]
    return statements


def _right_side(statement: Statement) -> Tokens:
    """What follows any =, without the brackets of (x*h)(t)."""
    body = split(statement, "op", "=")[-1]
    enclosed = peek(body, 0).kind == "group" and [len(token.items) for token in body[1:]] in ([], [1])
    return body[0].items if enclosed else body


def declared_letters(statements: list[Statement]) -> dict[str, Token]:
    """The y of each f(y) = e^(-y), with its bracket."""
    found = {}
    for statement in statements:
        if (head := head_of(statement)) and head.bracket:
            if kinds_of(head.bracket.items) != ["name"]:
                raise head.bracket.error(
                    f"Define {head.name} at its variable alone, as in {head.name}(t) = …."
                )
            if stands_free(letter := head.bracket.items[0].text, [statement[head.end :]], set(), set()):
                found[letter] = head.bracket
    return found


def time_of(statements: list[Statement], given: set[str], discrete: bool | None) -> tuple[bool, str]:
    """Whether time is discrete, and its letter."""
    constants = given | defined_names(statements)[1] | running_letters(statements)
    usual = [letter for letter in "kntx" if stands_free(letter, statements, set(), constants)]
    if any(use.name == "x" and use.bracket for use in all_uses(statements)):
        usual = [letter for letter in usual if letter != "x"]
    for letter, bracket in declared_letters(statements).items():
        if letter not in "kntx":
            return bracket.text == "[" or letter in "ijm" if discrete is None else discrete, letter
    if discrete is None:
        bases = [*statements, *(split(s, "op", "^")[0] or s for s in statements)]  # as of [1, 2]^{*3}
        discrete = {"t", "x"}.isdisjoint(usual) and bool(usual or any(map(is_list, bases)))
    if not discrete:
        return False, find_variable(statements, constants)
    letters = [letter for letter in usual if letter != "x"]
    index = indices.find_index([token for statement in statements for token in statement])
    if letters[1:] and index not in letters:
        raise EquationError(
            f"Either of {' and '.join(letters)} could be the index. Give the other a value, or rename it."
        )
    return True, index if index and index in letters else letters[0] if letters else "k"
