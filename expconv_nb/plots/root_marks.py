"""The marks in the complex plane, and a line on what close or repeated roots do to V."""

from __future__ import annotations

from itertools import combinations

from expconv_nb.display.style import Style
from expconv_nb.exact import UNIT
from expconv_nb.method.roots import Root
from expconv_nb.plots.scene import RootMark
from expconv_nb.plots.spectrum import Place, Spectrum
from expconv_nb.plots.styled_text import Label, Typesetter, name, plain, spelled


def _label(root: Root, style: Style) -> Label:
    typeset = Typesetter(style)
    if not root.frequency:
        return typeset(style.numbers.tree(root.growth))
    center = typeset(style.numbers.tree(root.center)) + plain(" ± ") if root.center else plain("±")
    return center + typeset(style.numbers.signed(root.offset * UNIT)[1])


def marks(spectrum: Spectrum, style: Style) -> tuple[RootMark, ...]:
    def mark(place: Place) -> RootMark:
        pens = dict.fromkeys(spectrum.pen(place.root, power) for power in range(place.own + place.driven))
        label = _label(place.root, style)
        return RootMark(place.value.real, place.value.imag, label, place.own, place.driven, tuple(pens))

    return tuple(map(mark, spectrum.shown))


def note(spectrum: Spectrum, style: Style, close: float) -> str:
    """Two roots count as close when they differ by less than the share `close` of their size."""

    def named(*places: Place) -> str:
        return " and ".join(dict.fromkeys(spelled(_label(place.root, style)) for place in places))

    def gap(pair: tuple[Place, Place]) -> float:
        """A discrete root is judged by its distance from 0 or from 1, whichever is nearer."""
        a, b = (place.value for place in pair)
        size = min(abs(a - end) + abs(b - end) for end in ((0, 1) if spectrum.discrete else (0,)))
        return 2 * abs(a - b) / size

    # The modes of a discrete zero root are single samples, to which none of this applies.
    places = [place for place in spectrum.shown if place.value or not spectrum.discrete]
    factor = spelled(name(style.variable))
    pairs = [pair for pair in combinations(places, 2) if pair[0].own or pair[1].own]
    if resonant := [place for place in places if place.own and place.driven]:
        return (
            f"Resonance: the input shares the root {named(resonant[0])}, so the augmented V is confluent "
            f"and a mode gains a factor {factor}."
        )
    if repeated := [place for place in places if place.own > 1]:
        return (
            f"The root {named(repeated[0])} is repeated, so V is confluent: in place of a copy of its column "
            f"comes that column’s derivative, and a mode with a factor {factor}."
        )
    if pairs and gap(pair := min(pairs, key=gap)) < close:
        return (
            f"The roots {named(*pair)} are close, so two columns of V are nearly alike. "
            "To meet B, their coefficients must grow large and nearly cancel."
        )
    return ""
