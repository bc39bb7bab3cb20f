"""Whether an answer that is always a solution gives every solution, as its constants vary."""

from __future__ import annotations

from collections.abc import Sequence

from expconv_nb.exact import Mp
from expconv_nb.exact.forms import Atom, Symbol
from expconv_nb.homework.marking.coefficient_tables import Span, Table, minus
from expconv_nb.homework.marking.comparison import Comparison
from expconv_nb.homework.marking.stand_ins import StandIns, by_leaf
from expconv_nb.homework.marking.weights import Weights

_STRIDE = -1.7  # takes any stand-in value past zero, where abs(C) bends


def reach(trial: Comparison, constants: Sequence[str]) -> tuple[int, bool]:
    """How many of the constants are independent, and whether they are free in size and sign.

    A phase counts, as in A cos(t + phi), because its amplitude is free. The C of C^2 or e^C is not.
    """
    by_atom = by_leaf(trial.given)
    moving: dict[Atom, Weights] = {a: by_atom[a] for a in map(Symbol, constants) if a in by_atom}

    def change(atom: Atom, start: StandIns, step: Mp) -> Table:
        after, before = (trial.grid.table(moving[atom], at) for at in (start.shifted({atom: step}), start))
        moved = minus(after, before, start.mp.eps * 2**32)
        return {row: value for row, value in moved.items() if row in trial.freedom.pivots}

    here, tolerance = trial.stand_ins, trial.tolerance
    slopes = Span((change(atom, here, tolerance / 2**32) for atom in moving), tolerance)
    strides = {atom: change(atom, here, _STRIDE) for atom in moving}
    linear = [a for a in moving if not minus(change(a, here, -_STRIDE), strides[a], tolerance, -1)]
    turned = here.shifted({atom: 1 for atom in moving if atom not in linear})
    sizes = Span((change(atom, at, 1) for atom in linear for at in (here, turned)), tolerance)
    return len(slopes), len(sizes) == len(trial.freedom)
