"""Whether each mode decays, persists or grows, decided exactly."""

from __future__ import annotations

from expconv_nb import exact
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar, balls, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.method import blocks, roots, signals
from expconv_nb.method.roots import Factor, Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import Time
from expconv_nb.signals import periodic


def trends(factor: Factor) -> list[int]:
    """The trend of each of `factor.roots`: -1 inside the stable region, 0 on its edge, and 1 outside it."""
    if factor.is_implicit:
        raise roots.needs_values(exact.symbols(*factor.poly), _TASK)
    if factor.degree > 2:
        found = _numeric_trends(factor)
        return [found[root.index or 0] for root in factor.roots]
    return [_trend(factor, root) for root in factor.roots]


_TASK = "Telling which modes decay"


def growth_rate(time: Time, root: Root) -> Scalar:
    """What orders modes by their growth: a root's real part, or for a sequence its modulus squared."""
    if _may_be_two_real_roots(root):
        raise roots.needs_values(exact.symbols(root.offset), _TASK)
    return _rate(time, root)


def _rate(time: Time, root: Root) -> Scalar:
    real, imaginary = exact.complex_parts(root.growth)
    return real * real + imaginary * imaginary if time.discrete else real


def _may_be_two_real_roots(root: Root) -> bool:
    """Whether a pair is real for some values, since its frequency has symbols under a square root."""
    return any(atom.radicand and atom.symbols for atom in forms.atoms(root.offset))


def _trend(factor: Factor, root: Root) -> int:
    margin = _rate(factor.time, root) - factor.time.steady
    doubtful = [root.frequency, root.offset] if _may_be_two_real_roots(root) else []
    if names := exact.symbols(margin, *doubtful):
        raise roots.needs_values(names, _TASK)
    if not exact.is_real(margin):  # as under the square root of a complex number
        mirrored = exact.conjugate(root.growth)
        margin = root.growth * mirrored - 1 if factor.time.discrete else root.growth + mirrored
    return exact.sign(margin)


def _numeric_trends(factor: Factor) -> list[int]:
    """Count the roots on the edge exactly, then add digits until all the others are clear of it."""
    on_edge, numbered = _edge_count(factor), exact.numbered_roots(factor.poly)
    bits = 128
    while True:
        with balls.precision(bits):
            margins = [abs(z) - 1 if factor.time.discrete else z.real for z in numbered.enclosures()]
            found = [int(margin > 0) - int(margin < 0) for margin in margins]
        if found.count(0) == on_edge or bits > 20_000:
            return found
        bits *= 2


def _edge_count(factor: Factor) -> int:
    """The number of roots on the edge. Each is its own mirror image, so the mirrored polynomial has it."""
    conjugate = [exact.conjugate(c) for c in factor.poly]
    discrete = factor.time.discrete
    mirrored = tuple(reversed(conjugate) if discrete else (c * (-1) ** k for k, c in enumerate(conjugate)))
    shared = poly.gcd(factor.poly, mirrored)
    if len(shared) == 1:
        return 0
    return exact.numbered_roots(shared).count_fixed(
        lambda z: 1 / z.conjugate() if discrete else -z.conjugate()
    )


def split_by_decay(signal: ModeSum) -> tuple[ModeSum, ModeSum]:
    """The transient (impulses, and the modes that decay) and the steady state (the rest)."""
    signal, repeating = periodic.apart(signal)
    if signal.extras:
        raise EquationError("This input has no closed form, so its response has no separate transient.")
    time = signal.time
    parts: dict[bool, list[ModeSum]] = {
        True: [ModeSum(time, impulses=signal.impulses)],
        False: [ModeSum(time, extras=tuple(repeating))],
    }
    for delay, group in signal.pieces.items():
        for block in group:
            decays = {
                root: trend < 0 for root, trend in zip(block.factor.roots, trends(block.factor), strict=True)
            }
            kinds = set(decays.values())
            for kind in kinds:
                mine = (term for term in block.terms if decays[term.root] == kind)
                parts[kind].append(
                    ModeSum.of(time, [block] if len(kinds) == 1 else blocks.from_terms(time, mine), delay)
                )
    return signals.total(time, parts[True]), signals.total(time, parts[False])
