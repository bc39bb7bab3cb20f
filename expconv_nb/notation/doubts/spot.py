"""One place in a statement, as the tests on runs of tokens see it."""

from dataclasses import dataclass

from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import words
from expconv_nb.notation.lexing.tokens import END, Token, Tokens, span_of
from expconv_nb.notation.names.scope import Names

# The functions that an input is usually made of, and whose argument should hold the variable.
WAVES = frozenset(("exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh"))


@dataclass(slots=True)
class Spot:
    """spot[0] is the token here, and spot[-1] the one before it, within the same brackets."""

    statement: Tokens
    tokens: Tokens
    names: Names
    text: str
    in_transform: bool = False  # whether the statement is a transfer function
    index: int = 0

    def __getitem__(self, offset: int) -> Token:
        at = self.index + offset
        return self.tokens[at] if 0 <= at < len(self.tokens) else END

    def run(self, first: int, last: int) -> Tokens:
        return self.tokens[max(self.index + first, 0) : self.index + last + 1]

    def quote(self, first: int, last: int) -> str:
        typed = " ".join(self.text[slice(*span_of(self.run(first, last)))].split())
        return f'"{typed if len(typed) < 50 else typed[:46] + " …"}"'

    @property
    def outermost(self) -> bool:
        return self.tokens is self.statement

    def varies(self, token: Token) -> bool:
        return self.names.variable in words([token])

    def is_constant(self, token: Token) -> bool:
        names = self.names
        return token.kind in ("number", "name", "group", "value") and not any(
            word == names.variable or names.is_signal(word) or word.lower() in spellings.FUNCTIONS
            for word in words([token])
        )

    def is_glued_variable(self, offset: int) -> bool:
        return self[offset].text == self.names.variable and not self[offset].spaced

    def is_tight_sum(self, offset: int) -> bool:
        """Whether a sign and a number stand here with no space round them, as in n-1."""
        sign, number = self[offset], self[offset + 1]
        return sign.is_op("+", "-") and number.kind == "number" and not (sign.spaced or number.spaced)

    def spaces_its_terms(self) -> bool:
        """Where the writer spaces the other signs, a tight one is meant to bind more closely."""
        pairs = zip(self.statement, self.statement[1:], strict=False)
        return any(sign.is_op("+", "-") and sign.spaced and term.spaced for sign, term in pairs)
