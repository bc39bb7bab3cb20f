"""Compares a formula such as cos(t) log(cos(t)) with a convolution integral, or sum, in the key.

Let Q be the polynomial with the roots of the integral's kernel, and of the modes beside it. If Q(D)
leaves nothing of the difference but impulses, the difference is a sum of modes, and those are compared
like any others. No exact test shows that nothing is left, so this one rests on samples of many digits.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Mp, Poly, Scalar
from expconv_nb.exact import polynomials as poly
from expconv_nb.homework.marking import guarded, weights
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.weights import Weights
from expconv_nb.method import roots, signals, vandermonde
from expconv_nb.method.blocks import Block
from expconv_nb.method.roots import Roots
from expconv_nb.method.signals import Impulse, ModeSum
from expconv_nb.method.vandermonde import Vandermonde
from expconv_nb.numeric import sampling
from expconv_nb.numeric.integrals import TAU
from expconv_nb.signals import calculus, switching
from expconv_nb.signals.cycles import Cycle
from expconv_nb.signals.forcing import Wave

_LAGS = (0.0137, 0.291, 0.713, 2.39, 31.7, 1013.3, 1e6 + 0.3, 1e12 + 0.3)  # after each onset
_MOST_MODES = 24
_MOST_OPERATIONS = 40
_SAMPLES = 24  # of a sequence, after its last onset


def as_modes(key: Key, left: Weights, mp: Any) -> Weights | None:
    """What the parts of `left` with no closed form add up to, if that is a sum of modes.

    Samples are taken in the mpmath context `mp`.
    """
    found = []
    for unknown in range(len(key.curves)):
        waves = {shape: w for (u, shape), w in left.items() if u == unknown and isinstance(shape, Wave)}
        if opaque := {wave: w for wave, w in waves.items() if wave.other is not None}:
            if (signal := _signal(key, unknown, opaque, mp)) is None:
                return None
            rest = replace(key.zero, waves={wave: w for wave, w in waves.items() if wave not in opaque})
            order = sum(wave.power + 1 for wave in rest.waves)
            limits.check(order, _MOST_MODES, "modes in an answer that is compared with an integral")
            beside = switching.causal(rest, key.starts[unknown]).pieces.values()
            groups = [*(part.kernel for part in signal.extras), *beside]
            if (modes := _reduced(key, signal, _roots([b for group in groups for b in group]), mp)) is None:
                return None
            found.append(key.weights_of(unknown, modes))
    return weights.total(found)


def _roots(blocks: Sequence[Block]) -> Roots:
    """Each root, as often as any one block has it."""
    basis = roots.common_basis(block.factor for block in blocks)
    return [(f, max(len(b.weights) for b in blocks if f in roots.parts_of(b.factor, basis))) for f in basis]


def _signal(key: Key, unknown: int, waves: dict[Wave, Scalar], mp: Any) -> ModeSum | None:
    """These waves as one signal, or None where they surely leave more than modes."""
    waves = {
        w._replace(other=w.other.expr()) if isinstance(w.other, Cycle) else w: c for w, c in waves.items()
    }
    ours = {w: c for w, c in waves.items() if w.other in key.marks and _is_whole(key, unknown, w)}
    quoted = [key.marks[wave.other].scaled(weight) for wave, weight in ours.items()]
    typed = {
        w._replace(other=_smoothed(w.other, w.onset or 0, mp)): c for w, c in waves.items() if w not in ours
    }
    kinks = [kind for kind in weights.KINKS if not any(p.source.has(kind) for s in quoted for p in s.extras)]
    _refuse_incomparable(key, typed)
    if (key.marks and not quoted) or any(w.other.has(*kinks, *key.marks) for w in typed):
        return None
    size = max((sympy.count_ops(wave.other) for wave in typed), default=0)
    limits.check(size, _MOST_OPERATIONS, "operations in a term that is compared with an integral")
    own = switching.causal(replace(key.zero, waves=typed), key.starts[unknown])
    return signals.total(key.style.time, [own, *quoted])


def _refuse_incomparable(key: Key, typed: Iterable[Wave]) -> None:
    if any(signal.pieces for signal in key.marks.values()):
        raise EquationError(
            "The roots here have no formula, so this answer cannot be compared. Give the symbols values."
        )
    own = key.marks.keys() - {shape.other for _, shape in key.weights if isinstance(shape, Wave)}
    if any(wave.other.has(*own) for wave in typed):
        raise EquationError(
            "This integral has no closed form. Write it as one term, with its factors inside."
        )


def _is_whole(key: Key, unknown: int, wave: Wave) -> bool:
    """Whether a mark stands for all of its signal, with no factor and no later step."""
    whole = key.clipped(unknown, key.formula(replace(key.marks[wave.other], pieces={})))
    return (unknown, wave) in whole or (unknown, wave) in key.weights


def _smoothed(expr: Any, onset: Scalar, mp: Any) -> Any:
    """log|u| as log(u) or log(-u). The solution stops at the singularity where u changes sign."""
    at = exact.approximate(onset, mp.prec) + _LAGS[0]

    def unbent(inside: Any) -> Any:
        steps = (s for s in inside.atoms(sympy.Heaviside) if s.args[0].is_polynomial(TAU))
        inside = inside.xreplace(
            {
                s: int(guarded.value(s, at, mp))
                for s in steps
                if guarded.value(s, at, mp) == guarded.value(s, 1e300, mp)
            }
        )
        return sympy.log(inside.replace(sympy.Abs, lambda u: u if guarded.value(u, at, mp).real > 0 else -u))

    return expr.replace(sympy.log, unbent)


def _reduced(key: Key, signal: ModeSum, kernel: Roots, mp: Any) -> ModeSum | None:
    if not signal:
        return signal
    time, killer = key.style.time, vandermonde.polynomial(kernel)
    kicks = _shifted(key, signal, killer, mp) if time.discrete else _differentiated(signal, killer, mp)
    if kicks is None:
        return None
    systems = ((Vandermonde(kernel, poly.shift((w,), order)), at) for (at, order), w in kicks.items() if w)
    return signals.total(time, (ModeSum.solving(time, system, at + time.lag) for system, at in systems))


def _differentiated(signal: ModeSum, killer: Poly, mp: Any) -> dict[Impulse, Scalar] | None:
    """The impulses in Q(D) of the signal, if there is no more to it."""
    if any(part.source.has(sympy.floor, sympy.ceiling) for part in signal.extras):
        return None  # its jumps never end
    breaks = (edge for part in signal.extras for edge in sampling.breakpoints(part.source))
    edges = [
        *(exact.approximate(at, mp.prec) for at in signal.onsets),
        *(guarded.value(edge, 0, mp) for edge in breaks),
    ]
    _check_size(signal, edges, mp)
    terms = [signal]
    for _ in killer[1:]:
        limits.check(sum(sympy.count_ops(p.source) for p in terms[-1].extras), 2000, "parts in a derivative")
        terms.append(calculus.derivative(terms[-1]))
    terms = [term.scaled(c) for term, c in zip(terms, killer, strict=True)]
    direct = [part for term in terms for part in term.extras if not part.kernel]  # Q kills the kernels
    for at in (edge + lag for edge in edges for lag in _LAGS):
        try:
            values = [
                guarded.value(part.source, at, mp) for part in direct if exact.approximate(part.onset) < at
            ]
        except OverflowError:
            if at < max(edges) + 1:
                raise
            continue
        if not guarded.cancels(values, mp):
            return None
    return signals.total(signal.time, (replace(term, extras=()) for term in terms)).impulses


def _shifted(key: Key, signal: ModeSum, killer: Poly, mp: Any) -> dict[Impulse, Scalar] | None:
    """The first samples of Q(E) of the sequence, if the next ones are zero."""
    onsets = [onset for onset in signal.onsets if isinstance(onset, int)]
    if len(onsets) < len(signal.onsets) or max(onsets) - min(onsets) > _SAMPLES:
        return None
    order = len(killer) - 1
    indices = range(min(onsets) - order, max(onsets) + order + _SAMPLES)
    _check_size(signal, indices, mp)
    values = [calculus.value(signal, index, key.ordering) for index in indices]
    left = {
        k: sum(map(operator.mul, killer, values[i:])) for i, k in enumerate(indices[: len(indices) - order])
    }
    return (
        None if any(x for k, x in left.items() if k > max(onsets)) else {(k, 0): x for k, x in left.items()}
    )


def _check_size(signal: ModeSum, instants: Sequence[Mp], mp: Any) -> None:
    """Refuse a value such as 9^9^9^9, which SymPy would never finish working out."""
    for part in signal.extras:
        for at in (at for at in instants if at >= exact.approximate(part.onset, mp.prec)):
            guarded.value(part.source, at, mp)
