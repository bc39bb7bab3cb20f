"""The bounds that keep any text from taking the kernel's time or memory. All lie above real use."""

from fractions import Fraction

from expconv_nb.errors import EquationError

CHARACTERS = 20_000
NESTING = 100
ORDER = 200
UNKNOWNS = 20
DIGITS = 2_000  # of a number that is typed, or built by a power
EXPONENT = 10_000
INPUT_TERMS = 400
INPUT_ORDER = 400  # the number of modes in an input, counted with multiplicity
SYMBOLIC_TERMS = 2_000
INDEX_GAP = 10_000  # between a recurrence's start and its conditions


def check(size: float | Fraction, limit: int, what: str) -> None:
    """Refuse a `size` above `limit`; `what` completes the sentence "The limit is 200 …"."""
    if size > limit:
        raise EquationError(f"This is too large. The limit is {limit:,} {what}.")
