"""A browser's slider can only stand on low + n·step."""

import random
from fractions import Fraction

from expconv_nb.explorer import tracks


def is_notch(track, value):
    return track.low <= value <= track.high and ((value - track.low) / track.step).denominator == 1


def test_any_value_is_a_notch_of_its_track_and_of_one_laid_through_it():
    rng = random.Random(1)

    def number():
        return round(rng.uniform(-9, 9), rng.randrange(8)) * 10.0 ** rng.randint(-12, 12)

    for _ in range(500):
        value, typed = number(), number()
        first = tracks.for_parameter("a", value, None)
        for track, wanted in [(first, value), (first.through(typed), typed)]:
            assert float(track.value) == wanted
            assert is_notch(track, track.value)
            assert track.exact(wanted) == track.value


def test_round_numbers_are_notches_so_that_a_drag_can_land_on_a_critical_value():
    for value in (0.2, 0.25, 1 / 3, 3.99):
        assert all(is_notch(tracks.for_parameter("c", value, (0, 4)), Fraction(n)) for n in range(5))


def test_the_rounding_error_of_a_slider_is_taken_out():
    assert tracks.for_parameter("c", 0.2, (0, 4)).exact(2.0000000000000004) == 2
