"""The form that a book would print, where modes can be written in several equal ways."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from expconv_nb import exact
from expconv_nb.exact import Scalar, forms
from expconv_nb.exact import polynomials as poly
from expconv_nb.method.blocks import Block, Term
from expconv_nb.method.roots import Factor, Root
from expconv_nb.method.signals import ModeSum
from expconv_nb.method.time import Time
from expconv_nb.method.vandermonde import Column, Vandermonde


def terms(block: Block) -> Sequence[Term]:
    """A block's real form, with the weight of each sine in its shorter form."""
    factor = block.factor
    if len(factor.poly) != 3 or not _has_a_sine(factor.time, factor.roots[0]):
        return block.terms
    return [replace(term, sin=_shortened(term.sin, term.root)) for term in block.terms]


def delayed_terms(signal: ModeSum) -> Iterator[tuple[Scalar, Term]]:
    """The `terms` of all a signal's blocks, each with its delay."""
    return ((delay, term) for delay, group in signal.pieces.items() for b in group for term in terms(b))


def column(time: Time, plain: Column) -> Column:
    """A column of V, with the imaginary part of its entry of A in its shorter form."""
    if not _has_a_sine(time, plain.root):
        return plain
    real, imaginary = exact.complex_parts(plain.coefficient)
    return replace(plain, coefficient=real + exact.UNIT * _shortened(imaginary, plain.root))


def columns(system: Vandermonde) -> list[Column]:
    return [column(system.roots[0][0].time, plain) for plain in system.columns]


def _has_a_sine(time: Time, root: Root) -> bool:
    """Whether a sequence's root has an imaginary part such as sin θ, which its weights are divided by."""
    return time.discrete and any(
        isinstance(atom, forms.Call) and not atom.approximate for atom in forms.atoms(root.offset)
    )


def _shortened(weight: Scalar, root: Root) -> Scalar:
    """The weight with sin θ in place of (1 - cos²θ)/sin θ, unless that takes more divisors."""
    if not forms.atoms(level := weight * root.offset):
        return weight
    other = exact.divide(level * root.offset, root.growth * root.growth - root.center * root.center)
    return other if len(forms.parts(other)[1]) <= len(forms.parts(weight)[1]) else weight


def paired(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The same modes, with conjugate ones joined in real form: e^(it) * e^(-it) is sin t."""
    by_factor = {block.factor.poly: block for block in blocks}
    for f in [f for f in by_factor if len(f) == 2 and not exact.is_real(*f)]:
        real, imaginary = exact.complex_parts(f[0])
        g = (real - exact.UNIT * imaginary, 1)
        if f != g and f in by_factor and g in by_factor:
            both = zip_longest(by_factor[f].weights, by_factor[g].weights, fillvalue=())
            weights = [poly.add(poly.multiply(a, g), poly.multiply(b, f)) for a, b in both]
            if exact.is_real(*(c for weight in weights for c in weight)):
                del by_factor[g]
                by_factor[f] = Block.of(Factor(by_factor[f].factor.time, poly.multiply(f, g)), weights)
    return tuple(by_factor.values())
