"""A place in a run of tokens, and the words for what should not stand there."""

from expconv_nb.errors import EquationError, Span
from expconv_nb.notation.lexing.statements import decimal_comma
from expconv_nb.notation.lexing.tokens import END, Token, Tokens, peek
from expconv_nb.notation.tree import T

STARTS_FACTOR = frozenset(("number", "name", "group", "operator", "value"))
_MISPLACED = {
    "...": "Terms that are left out cannot be read. Write a sum, as in sum(a[k], k, 0, n - 1).",
    "→": "This arrow cannot be read. Write a limit as in y → 0 as t → ∞.",
    "'": "Unexpected prime. It belongs straight after the unknown's name, as in y'(0).",
}


class Cursor:
    def __init__(self, tokens: Tokens, around: Span, depth: int) -> None:
        self.tokens, self.around, self.depth = [*tokens, END], around, depth
        self.at, self.next = 0, self.tokens[0]

    def go(self, at: int) -> None:
        self.at, self.next = at, self.tokens[at]

    def take(self, kind: str, *texts: str) -> Token | None:
        token = self.next
        if token.kind != kind or (texts and token.text not in texts):
            return None
        self.go(self.at + 1)
        return token

    def finish(self, node: T) -> T:
        if self.next is not END:
            raise self.unexpected()
        return node

    def unexpected(self) -> EquationError:
        token, last = self.next, peek(self.tokens, self.at - 1)
        for index in range(len(self.tokens)):
            if error := decimal_comma(self.tokens, index):
                return error
        if token is END:
            if last is END:
                return EquationError("Something is missing here. Put a number or a name in.", self.around)
            return last.error("Something is missing after this. Finish the formula, or remove it.")
        if token.text == "," and self.depth:
            return token.error(
                "A comma cannot be read inside these brackets. Write a vector as in [1; 2], "
                "and a sequence as in [1, 2, 3]."
            )
        shown = token.text.strip() or "line break"
        usual = f"Unexpected {shown} here. Check for a missing number, name or operator before it."
        return token.error(_MISPLACED.get("'" if token.kind == "prime" else token.text, usual))

    def since(self, first: int) -> Span:
        return self.tokens[first].span[0], self.tokens[self.at - 1].span[1]

    def ambiguous(self, first: int, part: str, further: int = 0) -> EquationError:
        span = self.tokens[first].span[0], self.tokens[self.at + further].span[1]
        return EquationError(f"It is ambiguous where this {part} ends. Put brackets round it.", span)
