"""A transfer function's gain and phase, drawn with matplotlib."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from expconv_nb.errors import EquationError
from expconv_nb.method import roots
from expconv_nb.plots.mathtext import own_text
from expconv_nb.plots.scene import Reals
from expconv_nb.plots.spectrum import number, values_of
from expconv_nb.signals import frequency
from expconv_nb.signals.transforms import Transform

_SAMPLES = 600
_DEEPEST = 120  # decibels below the middle gain, since a zero on the axis has no floor


def plot(transfer: Transform, ax: Axes | Sequence[Axes] | None = None) -> tuple[Axes, Axes]:
    """Draw on a pair of axes, on one and its twin, or on a new pyplot figure. It returns the gain's first."""
    if transfer.symbols:
        raise roots.needs_values(transfer.symbols, "A plot")
    frequencies = _frequencies(transfer)
    values = frequency.response(transfer, frequencies)
    drawn = np.isfinite(values) & (values != 0)
    frequencies, values = frequencies[drawn], values[drawn]
    gain = 20 * np.log10(np.abs(values))
    gain = np.maximum(gain, np.median(gain) - _DEEPEST) if len(gain) else gain
    # A root on the axis turns the phase by exactly half a turn, which is taken as a lag.
    phase = np.degrees(np.unwrap(np.angle(values) + 1e-9 * np.arange(len(values))))
    with own_text():
        above, below = _axes(ax)
        for axes, curve, label, dashes in (
            (above, gain, "gain, dB", "-"),
            (below, phase, "phase, degrees", "--"),
        ):
            axes.plot(frequencies, curve, dashes if isinstance(ax, Axes) else "-", label=label)
            axes.set(xscale="linear" if transfer.time.discrete else "log", ylabel=label)
            axes.grid(True, alpha=0.3, linewidth=0.6)
            axes.margins(x=0)
        name = "ω, radians a sample" if transfer.time.discrete else "ω"
        (above if isinstance(ax, Axes) else below).set_xlabel(name)
    return above, below


def _axes(ax: object) -> tuple[Axes, Axes]:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(7.2, 4.4), layout="constrained").subplots(2, sharex=True)
    pair = [ax, ax.twinx()] if isinstance(ax, Axes) else list(np.ravel(np.array(ax, object)))
    if len(pair) != 2 or not all(isinstance(axes, Axes) for axes in pair):
        raise EquationError("ax must be a matplotlib Axes, or two: one for the gain and one for the phase.")
    return pair[0], pair[1]


def _frequencies(transfer: Transform) -> Reals:
    """The frequencies to draw: past every pole and zero, and closer near each, for a sharp resonance."""
    found = [*transfer.poles, *(transfer.zeros if len(transfer.fractions) == 1 else ())]
    points = np.array([z for z, _ in values_of(found)], complex)
    if transfer.time.discrete:
        even = np.linspace(0, math.pi, _SAMPLES)
        points = np.log(points[points != 0])
    else:
        sizes = [*np.abs(points[points != 0]), *(1 / abs(number(d)) for d in transfer.fractions if d)] or [1]
        low, high = math.floor(math.log10(min(sizes)) - 0.7), math.ceil(math.log10(max(sizes)) + 0.7)
        even = np.logspace(low, high, _SAMPLES)
    spread = np.tan(np.linspace(-1.4, 1.4, 40))
    near = [z.imag + max(abs(z.real), 1e-3 * z.imag) * spread for z in points if z.imag > 0]
    every = np.unique(np.concatenate([even, *near]))
    return np.asarray(every[(every >= even[0]) & (every <= even[-1])], float)
