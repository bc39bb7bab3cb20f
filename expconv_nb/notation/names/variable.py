"""Finds the variable of a problem in continuous time, where no dy/dx names it."""

from collections.abc import Sequence

from expconv_nb.notation.lexing.runs import all_words, groups, kinds_of, texts_of
from expconv_nb.notation.lexing.spellings import INFINITIES
from expconv_nb.notation.lexing.statements import Use, all_uses, head_of
from expconv_nb.notation.lexing.tokens import INTEGRAL, Statement, Tokens
from expconv_nb.notation.rewriting import operators
from expconv_nb.notation.rewriting.implicit_products import Splitter


def find_variable(statements: list[Statement], constants: set[str]) -> str:
    every = all_uses(statements)
    signals = {use.name for use in every if use.order} | {h.name for h in map(head_of, statements) if h}
    signals |= {token.text for statement in statements for token in operators.operands(statement)} - {"t"}
    taken = {*constants, *signals, "pi", *INFINITIES}
    return (
        _upper_limit(statements, every, taken)
        or _argument_of_derivative(statements, every, taken)
        or _usual_letter(statements, signals, constants)
        or next((letter for letter in "txs" if letter not in taken), "tau")
    )


def _upper_limit(statements: list[Statement], every: list[Use], taken: set[str]) -> str | None:
    """The letter that an integral runs up to, if it is t or x, or if a function is taken at it."""
    for integral in (found for statement in statements for found in groups(statement, INTEGRAL)):
        letter, *more = texts_of(integral.items[2].items) or [integral.letter or "t"]
        free = not more and letter.isalpha() and letter not in taken
        if free and (letter in ("t", "x") or any(use.is_at(letter) for use in every)):
            return letter
    return None


def _argument_of_derivative(statements: list[Statement], every: list[Use], taken: set[str]) -> str | None:
    """The x of y''(x). Beside a bare y'' or an operator, a bracket is only the point of a condition."""
    top = max((use.order for use in every), default=0)
    brackets = [use.bracket for use in every if use.order == top > 0]
    if not all(brackets) or any(map(operators.has_operator, statements)):
        return None
    letters = (b.items[0].text for b in brackets if b and kinds_of(b.items) == ["name"])
    return next((letter for letter in letters if letter != "e" and letter not in taken), None)


def _usual_letter(statements: list[Statement], signals: set[str], constants: set[str]) -> str | None:
    """t, or else x, where it stands free. The x of mx'' does not."""
    letters = "t" if any(name.endswith("x") for name in signals) else "tx"
    return next((letter for letter in letters if stands_free(letter, statements, signals, constants)), None)


def stands_free(
    letter: str, statements: Sequence[Tokens], signals: set[str], constants: set[str], answer: bool = False
) -> bool:
    """Whether a letter that has no other role is here: alone, or in a product such as wt."""
    present = all_words(statements)
    if letter in signals | constants or not any(letter in word for word in present):
        return False
    splitter = Splitter(letter, signals, constants, answer=answer)
    return letter in present or letter in all_words(map(splitter.apply, statements))
