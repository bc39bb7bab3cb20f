"""The answers to questions, marked in the explorer."""

import itertools
import math

import pytest
from browser.screen import eventually

from expconv_nb import solve_ode

pytestmark = pytest.mark.browser

PEAK = math.pi / 2, 1 + math.exp(-math.pi / 2)


def has_dots(screen, count):
    def check():
        assert screen.find(".xc-callouts circle").count() == count

    eventually(check)


def first_dot_is_at(screen, point):
    def check():
        box = screen.find(".xc-callouts circle").first.bounding_box()
        centre = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
        assert centre == pytest.approx(screen.place(".xc-plots .xc-plot", *point), abs=1)

    eventually(check)


def test_marks_stand_only_at_the_typed_values(anywhere):
    screen = anywhere("ode", "y'' + c y' + 5y = 5, y(0) = 0, y'(0) = 0, c = 2\nfind: overshoot, y(12)")
    has_dots(screen, 2)
    first_dot_is_at(screen, PEAK)
    screen.says(".xc-callouts", "overshoot 20.79%")
    for slider, typed in (("c", 2), ("y(0)", 0)):
        screen.type(slider, 0.5)
        has_dots(screen, 0)
        screen.type(slider, typed)
        has_dots(screen, 2)
    screen.drag("c", 0.1)
    has_dots(screen, 0)
    screen.press("Reset")
    has_dots(screen, 2)
    screen.press("Step")
    has_dots(screen, 0)


def test_it_opens_on_the_step_response_that_was_asked_about(anywhere):
    screen = anywhere("ode", "x' = -x + f(t), y' = x - y\nfind: y(1), bandwidth of x")
    first_dot_is_at(screen, (1, 1 - 2 / math.e))
    screen.press("x")
    has_dots(screen, 0)
    screen.press("Frequency")
    screen.says(".xc-callouts", "bandwidth 1")


def test_crowded_labels_keep_apart(saved):
    screen = saved(
        solve_ode("H(s) = 5/(s^2 + 2s + 5)\nfind: overshoot, peak time, max y, rise time, settling time")
    )
    boxes = [label.bounding_box() for label in screen.find(".xc-callouts text").all()]
    assert len(boxes) == 6
    for a, b in itertools.combinations(boxes, 2):
        sides = (("x", "width"), ("y", "height"))
        assert any(min(a[at] + a[size], b[at] + b[size]) - max(a[at], b[at]) < 3 for at, size in sides)
