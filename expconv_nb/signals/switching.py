"""An input that holds for all time, switched on to give the causal signals that the method convolves."""

from __future__ import annotations

from dataclasses import replace
from functools import cmp_to_key

import sympy

from expconv_nb import exact, limits
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, to_sympy
from expconv_nb.method import blocks, signals
from expconv_nb.method.blocks import Term
from expconv_nb.method.roots import Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.numeric.integrals import TAU, Integral
from expconv_nb.signals import book_forms
from expconv_nb.signals.cycles import Cycle
from expconv_nb.signals.forcing import Forcing, Wave
from expconv_nb.signals.periodic import Periodic


def split(forcing: Forcing, start: Scalar) -> tuple[ModeSum, ModeSum]:
    """The input from `start` on, in two parts: what was already acting, and what happens from then."""
    compare = forcing.ordering.compare
    if not forcing.impulses and all(wave.onset is None and not _is_periodic(wave) for wave in forcing.waves):
        return causal(forcing, start), ModeSum(forcing.time)
    early = {w: c for w, c in forcing.waves.items() if w.onset is None or compare(start, w.onset) > 0}
    early = {w: c for w, c in early.items() if not _is_periodic(w)}  # since it may jump at the start
    late = {w: c for w, c in forcing.waves.items() if w not in early}
    # Parts with no closed form stay together: past its end, a piece may have no value.
    if any(wave.other is not None for wave in early):
        early |= {
            wave: late.pop(wave) for wave in list(late) if wave.other is not None and not _is_periodic(wave)
        }
    running = replace(forcing, waves=early, impulses={})
    return causal(running, start), causal(replace(forcing, waves=late), start)


def causal(forcing: Forcing, start: Scalar) -> ModeSum:
    """The input from `start` on, and zero before it."""
    time = forcing.time
    if not forcing:
        return ModeSum(time)
    forcing = _real_if_possible(forcing.switched_on(start))
    groups: dict[Scalar, dict[Wave, Scalar]] = {}
    opaque: dict[Scalar, dict[Wave, Scalar]] = {}
    parts = []
    for wave, weight in forcing.waves.items():
        onset = start if wave.onset is None else wave.onset
        if _is_periodic(wave) and wave.other.has_known_phase(onset):
            cycle = Periodic.of(causal(wave.other.pulse_from(onset), 0), wave.other.period, onset)
            parts.append(ModeSum(time, extras=(cycle.scaled(weight),)))
        else:
            group = (groups if wave.other is None else opaque).setdefault(onset, {})
            group[wave._replace(onset=None)] = weight
    parts.append(ModeSum(time, {}, forcing.impulses, _integrals(forcing, opaque)))
    for onset, waves in groups.items():
        parts += _modes(replace(forcing, waves=waves, impulses={}).advanced(onset), onset)
    return signals.total(time, parts)


def as_input(signal: ModeSum, zero: Forcing) -> Forcing:
    """The way back from `causal`, for modes, impulses and periodic parts."""
    result = zero.new(impulses=signal.impulses.items())
    for delay, term in book_forms.delayed_terms(signal):
        wave = Wave(term.root.growth, term.power, term.root.frequency, onset=0)
        result += zero.new([(wave, term.cos), (wave._replace(sine=True), term.sin)]).advanced(-delay)
    for part in signal.extras:
        if not isinstance(part, Periodic):
            raise EquationError(
                "An integral, a sum or a convolution in an equation needs signals made of exponentials, "
                "polynomials, sinusoids and steps. Name it as one more unknown, as in q' = e^(-t^2)."
            )
        result += as_input(part.shape, zero).repeated(part.period).switched_on(0).advanced(-part.onset)
    return result


def _is_periodic(wave: Wave) -> bool:
    """Whether it repeats a pulse that has a closed form."""
    return isinstance(wave.other, Cycle) and all(inner.other is None for inner in wave.other.pulse.waves)


def _modes(forcing: Forcing, delay: Scalar) -> list[ModeSum]:
    time = forcing.time
    weights: dict[tuple[Root, int], tuple[Scalar, Scalar]] = {}
    for wave, weight in forcing.waves.items():
        cos, sin = weight * exact.cos(wave.phase), weight * exact.sin(wave.phase)
        cos, sin = (sin, cos) if wave.sine else (cos, -sin)
        for root, a, b in _by_root(forcing, wave, cos, sin):
            before = weights.get((root, wave.power), (0, 0))
            weights[root, wave.power] = before[0] + a, before[1] + b
    found = blocks.from_terms(time, (Term(*key, *pair) for key, pair in weights.items() if any(pair)))
    limits.check(sum(block.order for block in found), limits.INPUT_ORDER, "modes in an input")
    return [ModeSum.of(time, [block], delay) for block in found]


def _by_root(forcing: Forcing, wave: Wave, cos: Scalar, sin: Scalar) -> list[tuple[Root, Scalar, Scalar]]:
    """A wave's roots with their weights: one conjugate pair, unless the two coincide or are no pair."""
    if not wave.frequency:
        return [(Root(wave.growth), cos, 0)]
    center, offset, _ = forcing.time.locate(wave.growth, wave.frequency)
    if not offset:  # cos(πk)
        return [(Root(center), cos, 0)]
    if exact.is_real(center, offset):
        return [(Root(wave.growth, wave.frequency), cos, sin)]
    turns = (exact.UNIT, -exact.UNIT)
    return [(Root(center + i * offset), (cos - i * sin) * exact.HALF, 0) for i in turns]


def _real_if_possible(forcing: Forcing) -> Forcing:
    """The input in real form if it has one, as e^(it) + e^(-it) does, so that its answer is real too."""
    if all(exact.is_real(wave.growth) for wave in forcing.waves):
        return forcing
    result = replace(forcing, waves={})
    for wave, weight in forcing.waves.items():
        growth, frequency = exact.complex_parts(wave.growth)
        if frequency and forcing.time.discrete:
            radius = exact.absolute(wave.growth)
            angle = exact.acos(exact.divide(growth, radius))
            if exact.symbols(wave.growth) and frequency - radius * exact.sin(angle):
                return forcing
            growth, frequency = radius, angle * (1 if exact.symbols(angle) else exact.sign(frequency))
        euler = forcing.single(frequency=frequency) + forcing.single(
            exact.UNIT, frequency=frequency, sine=True
        )
        result += forcing.new([(wave._replace(growth=growth), weight)]) * euler
    return result if exact.is_real(*result.waves.values()) else forcing


def _integrals(forcing: Forcing, groups: dict[Scalar, dict[Wave, Scalar]]) -> tuple[Integral, ...]:
    """One integral, whose source has a formula between each onset and the next."""
    if not groups:
        return ()
    # Python's sort asks about the later-typed onset first, and an open question keeps the typed order.
    onsets = list(reversed(groups))
    onsets.sort(key=cmp_to_key(forcing.ordering.compare))
    running, cases = forcing.new(), []
    for onset, end in zip(onsets, [*onsets[1:], None], strict=True):
        running += forcing.new(groups[onset].items())
        cases.append((running.expr(), True if end is None else to_sympy(end) > TAU))
    return (Integral(sympy.Piecewise(*cases), onsets[0]),)
