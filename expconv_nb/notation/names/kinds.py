"""Tells a text that it is for the other kind of time, or that it has two variables."""

from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing.runs import flat, groups
from expconv_nb.notation.lexing.statements import Use, head_of, short_function, split_statements, uses
from expconv_nb.notation.lexing.tokens import INTEGRAL, Token, Tokens, span_of
from expconv_nb.notation.rewriting import derivatives, indices, subscripts


def check_transform(tokens: Tokens, letter: str, discrete: bool, subject: str = "") -> None:
    if discrete != (letter == "z"):
        magic, kind = ("ode", "continuous") if discrete else ("diffeq", "discrete")
        subject = subject or f"A function of {letter}"
        raise tokens[0].error(f"{subject} is a system in {kind} time. Use %%{magic}, or solve_{magic}.")


def refuse_derivatives(tokens: Tokens, in_problem: bool) -> None:
    hinted = any(token.kind in ("prime", "method") or "d" in token.text.lower() for token in flat(tokens))
    for token in flat(derivatives.normalize(tokens)[0]) if hinted else ():
        if token.kind in ("prime", "operator"):
            raise token.error(
                "This is a derivative, so the problem is a differential equation. Use %%ode, or solve_ode."
                if in_problem
                else "A sequence has no derivative. Write its formula."
            )


def refuse_recurrence(tokens: Tokens) -> None:
    index = indices.find_index(tokens)
    if index is None or _holds_calculus(tokens):
        return
    if tokens[0].text in ("H", "G") and not indices.mentions(tokens[1:], tokens[0].text) and head_of(tokens):
        raise tokens[0].error("A transfer function is read only in s. Write it as in H(s) = 1/(s + 1).")
    normal = indices.normalize(tokens, index)
    statements = split_statements(normal)
    inputs = {head.name for head in map(head_of, statements) if head}
    inputs -= {s[0].text for s in statements if indices.mentions(s[1:], s[0].text)}
    for use in uses(normal):
        if use.bracket and _is_indexed(use, use.bracket, index, inputs):
            raise EquationError(
                "This looks like a difference equation. Use %%diffeq, or solve_diffeq.",
                span_of([use.token, use.bracket]),
            )


def _holds_calculus(tokens: Tokens) -> bool:
    written = derivatives.normalize(subscripts.joined(tokens))[0]
    return bool(groups(written, INTEGRAL)) or any(
        token.kind in ("prime", "operator") or "D" in token.text or token.text == "∗"
        for token in flat(written)
    )


def _is_indexed(use: Use, bracket: Token, index: str, inputs: set[str]) -> bool:
    """Whether this is a term of a sequence. With t or x for its index, only a shift shows that."""
    is_factor = bracket.spaced and len(bracket.items) > 3  # as in c (2k - m)
    if use.token.function or is_factor or not indices.mentions(bracket.items, index):
        return False
    shifted = len(bracket.items) == 3 and not (short_function(use) or bracket.spaced)
    return index not in "tx" or (shifted and use.name not in inputs)


def one_variable(tokens: Tokens, variables: list[Token], known: str) -> str:
    """The variable, given those that the derivatives in `tokens` are taken by."""
    running = {integral.letter for integral in groups(tokens, INTEGRAL)} - {"t", "x"} if variables else set()
    variables = [token for token in variables if token.text not in running]
    for token in variables:
        if known and token.text != known:
            raise token.error(f"Here the variable is {known}, not {token.text}. Differentiate by {known}.")
        if token.text != variables[0].text:
            raise token.error(
                f"Derivatives by both {variables[0].text} and {token.text} make a partial differential "
                "equation. Use one variable; or use sympy.pdsolve or py-pde."
            )
    return variables[0].text if variables else known
