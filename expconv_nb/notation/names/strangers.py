"""What a text with no equation looks like, and how to ask for that. These only word a refusal."""

import re

from expconv_nb import limits
from expconv_nb.errors import EquationError
from expconv_nb.notation.lexing.runs import all_words, kinds_of
from expconv_nb.notation.lexing.tokens import MATRIX, Statement

_CALLS = {
    "tf|zpk|d?lti|TransferFunction|ZerosPolesGain|feedback|d?lsim|step_?info": "a transfer function. "
    "Write num = [1 3], den = [1 3 2], or H(s) = …; or pass the object to solve_ode or solve_diffeq.",
    "ss|ss2tf|StateSpace": "a state-space model. Write only A = […], B = […], C = […], D = 0.",
    "l?filter|impz|freqz": "a digital filter. In %%diffeq, write H(z) = …, in powers of z^-1, and x[n] = ….",
    "(?:inverse_)?laplace_transform|i?laplace|i?ztrans|residuez?": "a transform. Use %%transform.",
    "expm|matrix_power": "a transition matrix. Give the matrix alone, as in A = [0 1; -2 -3].",
    r"(?:scipy|signal|control|ct)\.\w+|odeint|solve_ivp": "a library's call. Write an equation, or H(s) = ….",
}


def refuse_code(text: str) -> None:
    """Where a text that could not be read holds a program's call, give that as the cause."""
    for names, kind in _CALLS.items():
        if call := re.search(rf"(?m)^[^#\n]*?(?<![\w\\])({names})\(", text[: limits.CHARACTERS]):
            raise EquationError(f"Code is not run. This looks like {kind}", call.span(1), text) from None


def advice(statements: list[Statement], discrete: bool) -> str:
    names, example = all_words(statements), "a_n = 2a_{n-1} + 1" if discrete else "y' + 2y = 1 or y^(4) = y"
    ends = {s[-1].text for s in statements if kinds_of(s[-2:-1]) != ["name"]}
    usual = f"Write one with an = and an unknown, such as {example}."
    if MATRIX in ends:
        return "It looks like matrices. Give one square matrix alone, or A, B, C and D, or write x' = A x."
    if "[" in ends:
        return (
            "It looks like coefficients. Write num = […], den = […], with the highest power first; for a "
            "filter's b and a, pad the shorter with zeros at its end. To convolve lists, use %%convolve."
        )
    if any("prime" in kinds_of(statement) for statement in statements):
        return usual
    if letter := min(names & {"s", "z"}, default=""):
        return f"It looks like a formula in {letter}. Write H({letter}) = …, or invert it by %%transform."
    if letter := max(names & {"t", "n"}, default=""):
        return f"It looks like a signal in {letter}. Use %%transform, or put it in an equation: {example}."
    return usual
