"""Roots, starting points and flipped signals, dragged in JupyterLab and on a saved page."""

import re

import numpy as np
import pytest
from browser.screen import eventually

from expconv_nb import solve_diffeq, solve_ode

pytestmark = pytest.mark.browser

HANDS = pytest.mark.parametrize("by", ["mouse", "touch"])
RINGING = "y'' + 2y' + 5y = 1\ny(0) = 1, y'(0) = 0"
PLANE, PLOT = ".xc-roots .xc-plot", ".xc-plots .xc-plot"


def equation(screen):
    """The one that is shown for the dragged roots, in the notation."""
    text = screen.find(".xc-dragged").text_content()
    return text.translate(str.maketrans({"′": "'", "″": "''", "−": "-"}))


@HANDS
def test_a_root_takes_its_conjugate_the_equation_and_the_system_with_it(anywhere, by):
    screen = anywhere("ode", RINGING)
    screen.carry(screen.find(".xc-grip").first, screen.place(PLANE, -0.5, 1), by)
    assert equation(screen) == "y'' + y' + 1.25y = 1"
    screen.draws(solve_ode("y'' + y' + 1.25y = 1, y(0) = 1, y'(0) = 0"))
    assert screen.system()[0].tolist() == [[1, 1], [-0.5 + 1j, -0.5 - 1j]]
    screen.press("Reset")
    screen.draws(solve_ode(RINGING))
    assert screen.find(".xc-dragged").count() == 0


def test_a_pair_meets_on_the_real_axis_and_parts_along_it(anywhere):
    screen = anywhere("ode", RINGING)
    screen.carry(screen.find(".xc-grip").first, screen.place(PLANE, -1, 0), "mouse")
    assert equation(screen) == "y'' + 2y' + y = 1"
    for _ in range(2):
        screen.page.keyboard.press("ArrowLeft")
    (slow, _), (fast, _) = sorted(screen.system()[0].T[:, ::-1].real.tolist(), reverse=True)
    assert slow == -1 > fast
    screen.draws(solve_ode(f"{equation(screen)}, y(0) = 1, y'(0) = 0"))


def test_a_recurrences_root_moves_by_key(anywhere):
    screen = anywhere("diffeq", "y[n] = 0.5y[n-1] + 1\ny[-1] = 0")
    screen.find(".xc-grip").press("ArrowRight")
    dragged = solve_diffeq(f"{equation(screen)}, y[-1] = 0")
    assert 0.5 < next(iter(dragged.roots)) < 0.7
    screen.draws(dragged, discrete=True)


def test_the_solution_in_python_follows_a_dragged_root(notebook, show):
    screen = show(f"from expconv_nb import solve_ode\ne = solve_ode({RINGING!r}).explore()\ne")
    screen.carry(screen.find(".xc-grip").first, screen.place(PLANE, 0, 1), "mouse")
    eventually(lambda: np.testing.assert_equal(notebook.execute(expression="str(e.solution)"), "1"))


@HANDS
def test_a_portraits_start_can_be_dragged(anywhere, by):
    screen = anywhere("ode", "x' = y\ny' = -x\nx(0) = 1, y(0) = 1")
    screen.press("Phase plane")
    assert screen.text(".xc-equilibrium") == "centre"
    screen.carry(screen.find(".xc-start"), screen.place(PLOT, -1, 0.5), by)
    assert (screen.value("x(0)"), screen.value("y(0)")) == (-1, 0.5)
    x, y, _ = screen.points()
    assert np.hypot(x, y) == pytest.approx(np.hypot(1, 0.5), abs=0.01)
    screen.find(".xc-start").press("ArrowUp")
    assert screen.value("y(0)") > 0.5


def test_a_portrait_has_the_eigenvectors_the_field_and_the_name(anywhere):
    screen = anywhere("ode", "x' = a x + 2y\ny' = 3x\na = 1 in [-8, 8]")
    screen.press("Phase plane")
    assert screen.text(".xc-equilibrium") == "saddle"
    origin, corner = (np.array(screen.place(PLOT, k, k)) for k in (0, 1))
    box = screen.find(PLOT).bounding_box()

    def points(path):
        pixels = np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.get_attribute("d")), float)
        return (pixels + np.array([box["x"], box["y"]]) - origin) / (corner - origin)

    slopes = sorted(y / x for line in screen.find(".xc-eigenline").all() for x, y in points(line)[:1])
    assert slopes == pytest.approx([-1.5, 1], abs=0.01)
    tails, tips = points(screen.find(".xc-field")).reshape(-1, 5, 2).transpose(1, 0, 2)[:2]
    flow, arrows = (tails + tips) @ np.array([[1, 3], [2, 0]]), tips - tails
    assert (flow * arrows).sum(1) == pytest.approx(np.hypot(*flow.T) * np.hypot(*arrows.T), rel=1e-3)
    screen.carry(screen.find(".xc-start"), screen.place(PLOT, -1, -1), "mouse")
    assert (screen.value("C1"), screen.value("C2")) == (-1, 0)


@pytest.mark.parametrize(
    ("damping", "name"), [(1, "stable spiral"), (2, "stable degenerate node"), (-3, "unstable node")]
)
def test_the_equilibriums_name_follows_a_parameter(saved, damping, name):
    screen = saved(solve_ode("y'' + c y' + y = 0, y(0) = 1, y'(0) = 0, c = 0"))
    screen.press("Phase plane")
    screen.type("c", damping)
    assert screen.find(".xc-equilibrium").text_content() == name


def test_the_frequency_response_marks_the_input_and_the_plane_shows_zeros(anywhere):
    screen = anywhere("diffeq", "y[n] = a y[n-1] + x[n] + x[n-1]/2\nx[n] = cos(w n)\nat rest\na = 0.2, w = 1")
    screen.press("Frequency")
    screen.type("a", 0.8)
    screen.type("w", 2)

    def response(w):
        return (np.exp(1j * w) + 0.5) / (np.exp(1j * w) - 0.8)

    screen.draws(lambda w: 20 * np.log10(abs(response(w))))
    screen.draws(lambda w: np.angle(response(w), deg=True), panel=1)
    screen.says(".xc-note", f"ω = 2: gain {abs(response(2)):.3}")
    mark, zero = screen.find(".xc-mark").last.bounding_box(), screen.find(".xc-transfer-zero").bounding_box()
    assert mark["x"] + mark["width"] / 2 == pytest.approx(screen.place(PLOT, 2, 0)[0], abs=1)
    assert zero["x"] + zero["width"] / 2 == pytest.approx(screen.place(PLANE, -0.5, 0)[0], abs=1)


@HANDS
def test_flip_and_slide_shades_an_area_that_is_the_convolution(anywhere, by):
    screen = anywhere("convolve", "e^(-t)\nstep(t) - step(t - T)\nT = 1")
    screen.type("T", 2)
    screen.carry(screen.find(".xc-start"), screen.place(PLOT, 3, 0.2), by)
    wanted = np.exp(-1) - np.exp(-3)
    screen.says(".xc-flip .xc-verdict", f"t = 3, area = {wanted:.3}")
    times, values, _ = screen.points("flipped")
    assert (times[values > 0.5].min(), times[values > 0.5].max()) == pytest.approx((1, 3), abs=0.01)
    shade = screen.find(".xc-product").get_attribute("d")
    heights = np.array(re.findall(r",(-?[\d.]+)", shade), float)
    across = screen.place(PLOT, 1, 0)[0] - screen.place(PLOT, 0, 0)[0]
    assert (heights.max() - heights).sum() * screen.points("held")[2] / across == pytest.approx(wanted, 0.03)


def test_a_flipped_sequence_slides_by_key(anywhere):
    screen = anywhere("convolve", "[1, 2, 3]\n[4, 5, 6, 7]")
    grip = screen.find(".xc-start")
    while grip.get_attribute("aria-valuenow") != "0":
        grip.press("ArrowLeft")
    for n, value in enumerate(np.convolve([1, 2, 3], [4, 5, 6, 7])):
        screen.says(".xc-flip .xc-verdict", f"= {n}, sum = {value}")
        grip.press("ArrowRight")


def test_a_pole_of_a_transfer_function_moves_its_responses(anywhere):
    screen = anywhere("ode", "H(s) = (s + a)/(s^2 + 2s + 5)\na = 3")
    screen.type("a", 2)
    screen.carry(screen.find(".xc-grip").first, screen.place(PLANE, -0.5, 1), "mouse")
    assert equation(screen).replace("\u2009", "") == "y'' + y' + 1.25y = x'(t) + ax(t)"
    meant = solve_ode("H(s) = (s + 2)/(s^2 + s + 1.25)")
    screen.draws(meant.impulse_response)
    screen.draws(meant.step_response, panel=1)
    assert "gain" in screen.text(".xc-charts")


def test_a_two_sided_signal_slides_into_the_past(anywhere):
    screen = anywhere("convolve", "e^(-|t|)\nu(t)")
    screen.carry(screen.find(".xc-start"), screen.place(PLOT, -2, 0), "mouse")
    screen.says(".xc-flip .xc-verdict", "t = −2, area = 0.135")
