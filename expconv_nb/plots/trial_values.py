"""Values to draw with, for the parameters that have none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count

from expconv_nb.exact import Rational

# With these, a book's oscillator rings and its input is off resonance.
_CUSTOMARY: dict[str, Rational] = {
    **dict.fromkeys(["m", "M", "L", "F", "F_0", "A"], 1),
    **dict.fromkeys(["c", "b", "R", "gamma"], Fraction(1, 2)),
    **dict.fromkeys(["omega_0", "omega_n", "w_0", "w0"], 2),
    **dict.fromkeys(["omega", "w"], 3),
    "k": 4,
    "zeta": Fraction(1, 5),
}


def candidates(names: Iterable[str], discrete: bool) -> Iterator[dict[str, Rational]]:
    """Sets of values to try in turn. They differ from each other, lest two roots meet by chance.

    >>> next(candidates(["k", "m", "p"], False)), next(candidates(["a"], True))
    ({'k': 4, 'm': 1, 'p': 2}, {'a': Fraction(4, 5)})
    """
    names = sorted(names)
    if discrete:  # powers that decay
        yield {name: Fraction(4, 5) if not i else Fraction(1, i + 1) for i, name in enumerate(names)}
    else:
        known = {name: _CUSTOMARY[name] for name in names if name in _CUSTOMARY}
        spare = (value for value in count(1) if value not in known.values())
        yield {name: known.get(name) or next(spare) for name in names}
    yield dict(zip(names, range(2, 2 + len(names)), strict=True))  # one of them may count something
    yield {name: Fraction(7 + 4 * i, 10) for i, name in enumerate(names)}
