"""Whether an answer's decimals are roundings of numbers that would make it exactly right.

The true numbers are sought by Newton's method, each within half a unit of its last digit. So it is
what was typed that must be rightly rounded, whether that is a coefficient, an amplitude or a phase.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from expconv_nb.exact import Mp
from expconv_nb.exact.forms import Atom
from expconv_nb.homework.marking.coefficient_tables import NEAR, minus
from expconv_nb.homework.marking.comparison import Comparison
from expconv_nb.homework.marking.decimals import Rounded
from expconv_nb.homework.marking.stand_ins import by_leaf
from expconv_nb.homework.marking.weights import Weights

Floats = NDArray[np.float64]
Errors = dict[Hashable, Mp]

_NUDGE = 2.0**-50
_TIE = 1.0001  # 0.1235 rounds either way, and so does a number that was rounded twice
_SETTLED = 1e-5
_ROUNDS = 10


def explains(trials: Sequence[Comparison]) -> bool:
    if not all(map(_is_near, trials)):
        return False
    moving = {atom: part for atom, part in by_leaf(trials[0].given).items() if isinstance(atom, Rounded)}
    slopes = [_slope(trials, atom, part) for atom, part in moving.items()]
    reach: Errors = {}  # how far rounding can move each entry
    for slope in slopes:
        reach |= {row: reach.get(row, 0) + abs(value) for row, value in slope.items()}

    def scaled(errors: Errors) -> Floats:
        return np.array([complex(errors[row] / r) if row in errors else 0j for row, r in reach.items()]).view(
            float
        )

    matrix, shifts = np.array([scaled(slope) for slope in slopes]).T, np.zeros(len(moving))
    for _ in range(_ROUNDS):
        steps: dict[Atom, Mp] = {atom: atom.slack * float(x) for atom, x in zip(moving, shifts, strict=True)}
        errors = _errors(trials, steps)
        if not reach or any(abs(error) > 4 * reach.get(row, 0) for row, error in errors.items()):
            return not errors
        if abs(scaled(errors)).max() < _SETTLED:
            return True
        shifts = nearest(matrix, matrix @ shifts - scaled(errors))
    return False


def _is_near(trial: Comparison) -> bool:
    """Whether each coefficient is close as typed. Else 1000 (1.00 - 1.00) could be any small one."""
    given, wanted = trial.tables
    floor = max(map(abs, [0, *given.values(), *wanted.values()])) / 5
    return all(abs(x) <= NEAR * max(abs(wanted.get(row, 0)), floor) for row, x in trial.error.items())


def _errors(trials: Sequence[Comparison], steps: dict[Atom, Mp], part: Weights | None = None) -> Errors:
    """All that must be zero, with the decimals moved by `steps`; or else the share of one part in that."""
    errors: Errors = {}
    for index, trial in enumerate(trials):
        stand_ins, given = trial.stand_ins.shifted(steps), part or trial.given
        table = minus(trial.grid.table(given, stand_ins), {} if part else trial.tables[1], trial.tolerance)
        for entries in (trial.freedom.remainder(table), trial.grid.drifts(given, stand_ins)):
            errors |= {(index, row): value for row, value in entries.items()}
    return errors


def _slope(trials: Sequence[Comparison], atom: Rounded, part: Weights) -> Errors:
    """The change in the errors when one decimal moves by its slack."""
    after, before = _errors(trials, {atom: atom.slack * _NUDGE}, part), _errors(trials, {}, part)
    return {row: x / _NUDGE for row, x in minus(after, before, trials[0].stand_ins.mp.eps * 2**64).items()}


def nearest(matrix: Floats, target: Floats) -> Floats:
    """Least squares within ±1: whatever goes past its bound is held there, and the rest makes up for it."""
    shifts, free = np.zeros(matrix.shape[1]), np.ones(matrix.shape[1], bool)
    while free.any():
        shifts[free] = np.linalg.lstsq(matrix[:, free], target - matrix[:, ~free] @ shifts[~free], 1e-10)[0]
        if not (beyond := abs(shifts) > _TIE).any():
            break
        shifts, free = shifts.clip(-_TIE, _TIE), free & ~beyond
    return shifts
