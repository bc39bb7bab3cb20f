"""The bounds that keep any text from taking the kernel's time or memory. All lie above real use."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction

from expconv_nb.errors import NOWHERE, EquationError, Span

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
CANCELLING_TERMS = 16_000  # of a sum that floats cannot give, counted once for each 128 bits that it needs
# Operations on terms with symbols or surds. They are counted, not timed, so every machine agrees.
READING_STEPS = 50_000
SOLVING_STEPS = 500_000

_budget: ContextVar[list[int] | None] = ContextVar("budget", default=None)  # [spent, limit]


def check(size: float | Fraction, limit: int, what: str, span: Span = NOWHERE) -> None:
    """Refuse a `size` above `limit`; `what` completes the sentence "The limit is 200 …"."""
    if size > limit:
        raise EquationError(f"This is too large. The limit is {limit:,} {what}.", span)


@contextmanager
def budget(steps: int) -> Iterator[None]:
    """Bound what the code inside may `spend`, for work that swells though each step of it is small."""
    token = _budget.set([0, steps])
    try:
        yield
    finally:
        _budget.reset(token)


def spend(steps: int) -> None:
    if account := _budget.get():
        account[0] += steps
        check(
            account[0], account[1], "steps of exact algebra; give symbols values, or simplify the constants"
        )
