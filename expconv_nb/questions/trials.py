"""Questions about a signal with symbols.

A search needs numbers. So it is run with many positive values, of very different sizes, and its closed
form is the answer only if they all give the same one.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from random import Random

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, forms
from expconv_nb.method import roots
from expconv_nb.questions.arithmetic import NotReal, Trial
from expconv_nb.questions.subjects import Subject
from expconv_nb.signals.curves import Curve

Found = tuple[Scalar | float | None, ...]
_TRIALS = 60
_FEWEST = 4
_HIGHEST_ORDER = 3


def agreed(
    search: Callable[[Trial], Found],
    symbols: Collection[str],
    is_lesser: Callable[[Found], bool] = lambda found: False,
) -> tuple[Found, str]:
    """What a search finds, and any proviso. A closed form outweighs the trials whose result `is_lesser`."""
    if not symbols:
        return search({}), ""
    refusal = _refusal(symbols)
    results, unreal = [], 0
    for trial in _trials(sorted(symbols)):
        try:
            results.append(search(trial))
        except NotReal:
            unreal += 1
            continue
        kept = [found for found in results if not is_lesser(found)]
        if kept and not (_is_exact(kept[-1]) and _agree(kept[0], kept[-1])):
            raise refusal
    kept = [found for found in results if not is_lesser(found)]
    if len(kept) < _FEWEST:
        raise refusal
    provisos = ["the solution's formula is real"] * bool(unreal) + ["this is real and positive"] * (
        kept != results
    )
    where = f" for which {' and '.join(provisos)}" * bool(provisos)
    return kept[0], f"That holds for positive values of the symbols{where}."


def symbols_of(curve: Curve, subject: Subject, *others: Scalar | None) -> frozenset[str]:
    """The symbols in a question, if the curve is so simple that they can stay."""
    symbols = curve.symbols | exact.symbols(*(other or 0 for other in others))
    constants = {name for name, _ in subject.solved.fit.constants} if subject.solved else set()
    if constants & symbols:
        raise EquationError("This depends on the free constants. Give the conditions, as in y(0) = 1.")
    orders = [sum(block.order for block in group) for group in curve.signal.pieces.values()]
    if symbols and (
        curve.signal.extras or curve.past or orders[1:] or max(orders, default=0) > _HIGHEST_ORDER
    ):
        raise _refusal(symbols)
    return symbols


def _refusal(symbols: Collection[str]) -> EquationError:
    return roots.needs_values(symbols, "This has no one closed form, so it")


def _trials(names: list[str]) -> Iterator[Trial]:
    draw = Random(0)
    for number in range(_TRIALS):
        decades = 0.5 + 12 * (number / _TRIALS) ** 2
        yield {forms.Symbol(name): 10 ** draw.uniform(-decades, decades) for name in names}


def _is_exact(found: Found) -> bool:
    return not any(isinstance(part, exact.Symbolic) and exact.is_approximate(part) for part in found)


def _agree(a: Found, b: Found) -> bool:
    return len(a) == len(b) and all(map(_same, a, b))


def _same(a: Scalar | float | None, b: Scalar | float | None) -> bool:
    if a is None or b is None or isinstance(a, float) or isinstance(b, float):
        return a == b
    return a == b or not a - b
