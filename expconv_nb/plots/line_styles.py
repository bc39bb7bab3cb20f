"""How a curve is drawn. A root has one colour everywhere; the modes of a repeated root differ by dashes."""

from __future__ import annotations

from dataclasses import dataclass

# explorer/static/theme.css has the same colours for its light theme.
COLOURS = {
    "mode-0": "#0072b2",
    "mode-1": "#d55e00",
    "mode-2": "#008f68",
    "mode-3": "#c2609a",
    "mode-4": "#b88200",
    "mode-5": "#3a9fd8",
    "part-0": "#6a4cc0",
    "part-1": "#8a7a1e",
}
ANSWER = "#d11f4a"  # of the marks that answer a question
DASHES = ((), (4.0, 2.5), (1.0, 2.0), (5.0, 2.0, 1.0, 2.0))
_MODE_COLOURS = sum(name.startswith("mode") for name in COLOURS)


@dataclass(frozen=True)
class LineStyle:
    key: str  # all that is drawn with one key is lit, and hidden, together
    colour: str
    dash: int = 0


MAIN = LineStyle("main", "ink")


def mode_line(slot: int, power: int) -> LineStyle:
    return LineStyle(
        f"mode-{slot}-{power}", f"mode-{slot % _MODE_COLOURS}", (power + slot // _MODE_COLOURS) % len(DASHES)
    )


def part_line(key: str, place: int) -> LineStyle:
    """The style of a curve that is no mode, and so must not have a mode's colour."""
    return LineStyle(key, f"part-{place % 2}", (place + place // len(DASHES)) % len(DASHES))
