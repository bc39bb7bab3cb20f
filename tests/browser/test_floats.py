"""The numbers that the browser finds in floats, against the exact solver's."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

from expconv_nb import convolve, solve_diffeq, solve_ode
from expconv_nb.explorer import assets
from expconv_nb.explorer.scenes import Request, Scenes
from expconv_nb.plots.scene import starting_weights

pytestmark = pytest.mark.browser

_FLOATS = """([opening, answer]) => {
    const { scene: first, problem } = unpack(opening);
    const { request, scene: exact } = unpack(answer);
    const constants = exact.sliders.filter(({ kind }) => kind === "constant");
    const values = { ...request.parameters, ...Object.fromEntries(constants.map((s) => [s.key, s.value])) };
    const place = exact.unknowns.findIndex(({ views }) => views.length);
    const [unknown, { axis }] = [first.unknowns[place], exact.unknowns[place].views.at(-1)];
    const wanted = { unknown, view: request.view, spans: exact.spans, zoom: 1, systems: true, axis };
    const scene = floatScene(problem, first, { values, roots: request.roots }, wanted);
    const lists = (_, value) => (value instanceof Float64Array ? [...value] : value);
    return scene && JSON.parse(JSON.stringify({ ...scene, ...scene.unknowns[place] }, lists));
}"""


@pytest.fixture(scope="module")
def page(chromium):
    page = chromium.new_page()
    names = "window.floatScene = $floats_scene.floatScene; window.unpack = $scene.unpack;"
    page.add_script_tag(content=assets.script("floats/scene") + names)
    yield page
    page.close()


def both(page, scenes, **asked):
    """The float scene, as plain data, and the exact one."""
    asked = {"parameters": {}, "roots": None, **asked}
    ours = page.evaluate(_FLOATS, [scenes.opening(scenes.first()), scenes.answer(asked)])
    return ours, scenes.scene(Request(**asked))


def drawn(trace):
    return np.array(trace["terms"][0]["samples"], float)


def assert_close(ours, theirs):
    assert np.abs(ours - theirs).max() <= 1e-7 * max(np.abs(theirs).max(), 1e-5)


def assert_same_view(ours, scene):
    unknown = next(unknown for unknown in scene.unknowns if unknown.views)
    view = next(view for view in unknown.views if view.name == ours["views"][0]["name"])
    weights, count = starting_weights(scene.sliders), len(view.axis.times)
    for panel, exact in zip(ours["views"][0]["panels"], view.panels, strict=True):
        found = {trace["line"]["key"]: trace for trace in panel["traces"]}
        for trace in (trace for trace in exact.traces if not trace.line.key.startswith("mode")):
            assert_close(drawn(found[trace.line.key]), trace.values(weights, count))
            kicks = sorted((spot["time"], *spot["form"]) for spot in found[trace.line.key]["impulses"])
            wanted = sorted((spot.time, spot.form @ weights) for spot in trace.impulses)
            assert np.ravel(kicks) == pytest.approx(np.ravel(wanted))
        if view.name in ("Modes", "Impulse", "Step", "Zero input"):
            total, *modes = map(drawn, panel["traces"])
            summed = np.sum([0 * total, *modes], axis=0)
            assert_close(np.where(np.isnan(summed), total, summed), total)
    if view.flow is not None:
        assert ours["views"][0]["flow"] == pytest.approx(view.flow)


def assert_same_roots(ours, scene):
    def listed(roots):
        return sorted((round(r["re"], 7), round(r["im"], 7), r["own"], r["driven"]) for r in roots)

    assert listed(ours["roots"]) == listed(map(vars, scene.roots))
    assert ours["stability"] in (scene.stability, "")
    if exact := next(unknown for unknown in scene.unknowns if unknown.views).transfer:
        zeros = [(complex(z["re"], z["im"]), count) for z, count in ours["transfer"]["zeros"]]
        assert len(zeros) == len(exact.zeros)
        assert all(any(abs(z - w) < 1e-7 and m == n for w, n in zeros) for z, m in exact.zeros)


def assert_systems_hold(ours):
    for system in ours["systems"]:
        sides = np.zeros(len(system["rows"]), complex)
        for column in system["columns"]:
            root, j, a = (
                complex(column["root"]["re"], column["root"]["im"]),
                column["index"],
                column["coefficient"],
            )
            weight = complex(*a["re"], *a["im"]) if isinstance(a, dict) else a[0]
            sides += [weight * math.comb(i, j) * root ** max(i - j, 0) for i in range(len(sides))]
        assert sides == pytest.approx(np.ravel(system["rows"]), abs=1e-7 * np.abs(sides).max() + 1e-12)


# Each with the values at which roots meet, or an input resonates.
PROBLEMS = [
    (solve_ode, "y'' + a y' + y = cos(b t), y(0) = 1, y'(0) = 0", [(2, 1), (0, 1), (2.001, 0), (0, 1.001)]),
    (solve_ode, "b y'' + 2a y' + b y = t e^(-t), y(0) = a, y'(0) = sqrt(b)", [(1, 1), (0, 2)]),
    (solve_ode, "(D + a)^3 (D^2 + b^2) y = sin(2t) + t^2, at rest", [(0, 2), (1, 2), (0, 0)]),
    (solve_ode, "(D^2 + a D + 1)^2 y = step(t - b) - 2 step(t - 2b), at rest", [(2, 1), (0, 1)]),
    (
        solve_ode,
        "y'' + 3y' + a y = x' + b x, x(t) = t if t < b else 1, at rest",
        [(2, 1), (2, 2), (2.25, 1.5)],
    ),
    (solve_ode, "y' + a y = b delta'(t - 1) + delta(t) + x(t - b), x(t) = step(t), y(0) = 1", [(0, 1)]),
    (solve_ode, "y'' + a y = t, y(0) = 1, y(b) + y'(b) = 0", [(0, 1)]),
    (solve_ode, "y'' + a y' + 4y = delta(t - 1), y(1+) = 1, y'(1) = b", [(4, 1)]),
    (solve_ode, "y'' + a y' + b y = e^(-t)", [(2, 1), (3, 2), (1, 0)]),
    (solve_ode, "x' = -a x + y, y' = -b x - y, x(0) = 1, y(0) = 2", [(3, 1), (1, 0)]),
    (solve_ode, "x' = a x + 2y, y' = -b x - y", [(3, 2)]),
    (solve_ode, "x'' = -2x + b y - a x', y'' = x - 2y + sin(t), at rest", [(0, 1)]),
    (solve_diffeq, "y[n+2] - a y[n+1] + y[n]/4 = b^n, y[0] = 1, y[1] = 0", [(1, 0.5), (1.25, 1)]),
    (solve_diffeq, "y[n] - a y[n-1] + y[n-2] = n cos(b n) + delta[n-3], y[-1] = 1, y[-2] = 0", [(2, 0)]),
    (solve_diffeq, "y[n] = a y[n-1]/3 + x[n] - b x[n-2], x[n] = step[n-2], at rest", [(3, 1), (1, 0)]),
    (solve_diffeq, "u(k+1) = a u(k)/2 + b (-1)^k, u(3) = 5", [(-2, 1), (0, 1)]),
    (solve_diffeq, "y[n] = a y[n-1]/2 + b", [(2, 1)]),
    (solve_diffeq, "y[n+2] = a y[n+1] - y[n]/2 + b, y[0] = 0, y[6] = 1", [(1.5, 1)]),
    (solve_diffeq, "p[n+1] = a p[n]/3 + q[n], q[n+1] = -b p[n]/4, p[0] = 1, q[0] = 0", [(3, 1)]),
    (solve_ode, "H(s) = e^(-b s) (s - a)/(s^2 + a s + 1)", [(2, 1)]),
    (solve_ode, "y'' + a y' + y = x' + b x + 1, y(0) = 1, y'(0) = 0", [(2, 1)]),
    (solve_ode, "y^(3) + a y' + y = b x(t)", []),
    (solve_ode, "x' = [0 1; -a -1] x + [0; b] u, x(0) = [1, 0]", [(0.25, 1)]),
    (solve_ode, "x' = [[0, 1], [-a, -b]] x, x(0) = [2, -1]", [(1, 2)]),
    (solve_diffeq, "H(z) = (1 + b z^-2)/(1 - a z^-1/4)", [(4, 1)]),
    (solve_diffeq, "y[n] = a y[n-1]/4 + b x[n], y[-1] = 2", [(4, 1)]),
    (solve_diffeq, "y[n] = a y[n-1]/4 + b x[n], y[3] = 2", [(4, 1)]),
    (convolve, "e^(-a t)\nt e^(-b t) + sin(t)", [(1, 1), (0, 0)]),
    (convolve, "(step(t) - step(t - a))^{*2}\nb delta(t - 1) + step(t - b)", [(1, 1)]),
    (convolve, "(a/3)^n\nstep[n] - b step[n - 4]", [(3, 1)]),
]


@pytest.mark.parametrize(("solve", "text", "special"), PROBLEMS, ids=[text for _, text, _ in PROBLEMS])
def test_every_view_is_the_exact_solvers(page, solve, text, special):
    rng = random.Random(text)
    scenes = Scenes(solve(text, params={"a": 0.7, "b": 1.3})._plotter(), None)
    for a, b in [*special, *((rng.randint(1, 60) / 20, rng.randint(5, 60) / 20) for _ in range(2))]:
        fresh = solve(text, params={"a": Fraction(str(a)), "b": Fraction(str(b))})
        *_, unknown = scenes.first().unknowns
        for view in set(unknown.offered) & set(scenes.scene(Request({"a": a, "b": b})).unknowns[-1].offered):
            asked = {"parameters": {"a": a, "b": b}, "unknown": unknown.name, "view": view}
            ours, exact = both(page, scenes, **asked | {"view": "Step" if view == "Frequency" else view})
            assert ours, f"declined {asked}"
            assert_same_view(ours, exact)
            assert_same_roots(ours, exact)
            assert_systems_hold(ours)
            if view == "Modes" and not any(slider.kind == "constant" for slider in exact.sliders):
                signal = fresh[unknown.name] if unknown.name else fresh
                probes = next(u for u in exact.unknowns if u.views).views[0].axis.probes
                assert_close(drawn(ours["views"][0]["panels"][0]["traces"][0]), signal(probes))


# Each with the values at which a pole cancels, or a weight, a delay or a coefficient is zero.
SPECIAL = [
    (solve_ode, "H(s) = (a s + 1)/((s + 1 - a)(s + a))", [(-1, 1), (1, 1), (0, 1)]),
    (solve_ode, "H(s) = (s - a)(s - b)/((s - 1)^2 (s + 2))", [(1, 2), (1, 1), (-2, 1)]),
    (solve_ode, "H(s) = (s^2 + a)/((s^2 + b)(s + 1)), x(t) = cos(t) + step(t - 1)", [(2, 2), (1, 1), (0, 0)]),
    (solve_ode, "H(s) = (s - 1 + (s - a) e^(-b s))/((s - 1)(s + 3))", [(1, 1), (2, 0), (1, 0)]),
    (solve_ode, "H(s) = (s + a)/(s + b), x(t) = t", [(-1, -1)]),
    (solve_ode, "H(s) = e^(-b s)/(s + a)", [(1, 0)]),
    (solve_ode, "H(s) = 1/(s + a + b - 0.3)", [(0.1, 0.2)]),
    (solve_ode, "y' - y = x' - a x(t) + b x(t - 1)", [(1, 0)]),
    (solve_ode, "y' + y = a x(t - b), x(t) = 1, y(0) = 1", [(0, 1), (1, 0)]),
    (solve_ode, "y' + b y = a x(t)", [(0, 1)]),
    (solve_ode, "x' = y - x, y' = a - b y, x(0) = 1, y(0) = 1", [(0, 2)]),
    (solve_diffeq, "H(z) = (1 - a z^-1)/((1 - 2z^-1)(1 - b z^-1))", [(2, 0.5), (0.5, 0.5), (2, 0), (0, 0)]),
    (solve_diffeq, "H(z) = (z - a)/((z - 1)(z - b)), x[n] = (-1)^n", [(1, 0.5), (1, 1), (0, 0), (1, 0)]),
    (solve_diffeq, "y[n] = a y[n-1] + (1 - a) x[n] + b x[n-1]", [(1, 0), (1, 1), (0, 0)]),
    (solve_diffeq, "y[n] = a y[n-1] + b y[n-2] + 1, y[-1] = 1, y[-2] = 2", [(0.5, 0), (0, 0)]),
]


@pytest.mark.parametrize(("solve", "text", "special"), SPECIAL, ids=[text for _, text, _ in SPECIAL])
def test_a_special_value_gives_the_exact_solvers_roots_and_curves(page, solve, text, special):
    scenes = Scenes(solve(text, params={"a": 0.7, "b": 1.3})._plotter(), None)
    for a, b in special:
        offered = scenes.scene(Request({"a": a, "b": b})).unknowns[0].offered
        for view in {"Modes", "Impulse", "Step"}.intersection(offered):
            ours, exact = both(page, scenes, parameters={"a": a, "b": b}, view=view)
            assert ours, f"declined {a, b}"
            assert ours["stability"] == exact.stability
            assert_same_view(ours, exact)
            assert_same_roots(ours, exact)
            assert_systems_hold(ours)


@pytest.mark.parametrize(
    "text", ["(a + b - 0.3) y'' + y' + y = 1, at rest", "H(s) = 1/((a + b - 0.3) s^2 + s + 1)"]
)
def test_a_leading_coefficient_of_zero_is_left_to_the_kernel(page, text):
    scenes = Scenes(solve_ode(text, params={"a": 0.7, "b": 1.3})._plotter(), None)
    ours, exact = both(page, scenes, parameters={"a": 0.1, "b": 0.2}, view="Step")
    assert ours is None and exact.stability == "stable"


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (solve_ode, "2y''' + y'' + y' + y = sin(t), y(0) = 1, y'(0) = 0, y''(0) = 2"),
        (solve_ode, "y''' + y = 1"),
        (solve_diffeq, "y[n] = y[n-1]/2 - y[n-3]/4 + x[n-1], x[n] = 1, at rest"),
        (solve_diffeq, "y[n+4] = y[n+1]/3 + 1, y[0] = 1, y[1] = 0, y[2] = 3, y[3] = 0"),
    ],
)
def test_dragged_roots_give_the_exact_solvers_curve(page, solve, text):
    scenes = Scenes(solve(text)._plotter(), None)
    for roots in ([[-0.5, 0], [0, 1]], [[-0.5, 0]] * 3, [[0.2, 0], [0, 0], [-0.9, 0]], [[-0.3, 0.4], [1, 0]]):
        for view in ("Modes", "Step"):
            ours, exact = both(page, scenes, roots=roots, view=view)
            assert_same_view(ours, exact)


def test_ever_closer_roots_are_drawn_truly_or_not_at_all(page):
    text = "(D + 1)(D + 1 + a)(D + 1 + 2a)(D^2 + 1) y = cos((1 + a) t), at rest, a = 1"
    scenes, served = Scenes(solve_ode(text)._plotter(), None), []
    for power in range(1, 16):
        ours, exact = both(page, scenes, parameters={"a": 10.0**-power}, view="Modes")
        served.append(bool(ours))
        if ours:
            view = exact.unknowns[0].views[0]
            wanted = view.panels[0].traces[0].values(starting_weights(exact.sliders), len(view.axis.times))
            error = np.abs(drawn(ours["views"][0]["panels"][0]["traces"][0]) - wanted).max()
            assert error < 4e-4 * np.abs(wanted).max()
    assert served[0]
    assert not all(served)
