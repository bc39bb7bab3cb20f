"""An explorer as its reader has it: a mouse, a keyboard, and what is drawn."""

import re
import time

import numpy as np

PATIENCE = 60  # seconds
_THUMB = 16  # pixels

# The drawn points in the units of the drawn ticks, so that nothing is taken from the script's own state.
_POINTS = """(plot, line) => {
    const scale = (plot, axis, i) => {
        const ticks = [...plot.querySelectorAll(`.xc-tick-${axis}`)].map((tick) => [
            Number(tick.getAttribute("transform").match(/-?[\\d.]+/g)[i]),
            Number(tick.textContent.replace("−", "-")),
        ]);
        const [[p, a], [q, b]] = [ticks[0], ticks.at(-1)];
        return (pixel) => a + ((pixel - p) * (b - a)) / (q - p);
    };
    const [x, y] = [scale(plot.parentElement.lastElementChild, "x", 0), scale(plot, "y", 1)];
    const curve = plot.querySelector(`.xc-curve[data-line="${line}"]`);
    const path = curve.querySelector(".xc-line, .xc-dots").getAttribute("d");
    const points = [...path.matchAll(/(-?[\\d.]+),(-?[\\d.]+)/g)].map(([, u, v]) => [x(+u), y(+v)]);
    return { points, pixel: y(0) - y(1) };
}"""

_PLACE = """(plot, point) => ["x", "y"].map((axis, i) => {
    const ticks = [...plot.querySelectorAll(`.xc-tick-${axis}`)].map((tick) => [
        Number(tick.getAttribute("transform").match(/-?[\\d.]+/g)[i]),
        Number(tick.textContent.replace("−", "-")),
    ]);
    const [[p, a], [q, b]] = [ticks[0], ticks.at(-1)];
    return plot.getBoundingClientRect()[axis] + p + ((point[i] - a) * (q - p)) / (b - a);
})"""


def eventually(check):
    """Repeat `check` until its assertions hold."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            return check()
        except AssertionError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.05)


class Screen:
    def __init__(self, page, place=0):
        self.page, self.frame = page, page.locator(".expconv-frame").nth(place)
        self.find(".expconv-explorer .xc-main.xc-curve").first.wait_for(state="attached")

    def find(self, selector):
        return self.frame.locator(selector)

    def press(self, name):
        """The first button of this name: a view's comes before a system's."""
        self.frame.get_by_role("button", name=name, exact=True).first.click()

    def handle(self, name):
        return self.frame.get_by_label(name, exact=True)

    def value(self, name):
        return float(self.handle(f"{name}, as a number").input_value())

    def type(self, label, value):
        box = self.handle(f"{label}, as a number")
        box.fill(str(value))
        box.press("Enter")

    def grab(self, label):
        self.handle(label).hover()
        self.page.mouse.down()

    def move(self, label, share, steps=4):
        """Take the grabbed slider to this share of its length."""
        box = self.handle(label).bounding_box()
        self.page.mouse.move(
            box["x"] + _THUMB / 2 + share * (box["width"] - _THUMB), box["y"] + box["height"] / 2, steps=steps
        )

    def drag(self, label, share):
        """Drag a slider, and return the value that its box then shows."""
        before = self.value(label)
        self.grab(label)
        self.move(label, share)
        self.page.mouse.up()

        def changed():
            assert self.value(label) != before

        eventually(changed)
        return self.value(label)

    def place(self, plot, across, up):
        """Where on the page a point of a plot is, by its ticks."""
        return self.find(plot).last.evaluate(_PLACE, [across, up])

    def carry(self, grip, to, by):
        """Take a grip to a place on the page, with the "mouse" or by "touch"."""
        grip.scroll_into_view_if_needed()
        box = grip.bounding_box()
        path = np.linspace([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2], to, 5).tolist()
        if by == "mouse":
            self.page.mouse.move(*path[0])
            self.page.mouse.down()
            self.page.mouse.move(*path[-1], steps=4)
            self.page.mouse.up()
            return
        session = self.page.context.new_cdp_session(self.page)
        for kind, (x, y) in zip(["touchStart", *["touchMove"] * 4], path, strict=True):
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        session.detach()

    def points(self, line="main", panel=0):
        """The two coordinates of a curve, and the height of one pixel."""
        drawn = self.find(".xc-plots .xc-plot").nth(panel).evaluate(_POINTS, line)
        return *np.array(drawn["points"]).T, drawn["pixel"]

    def draws(self, expected, discrete=False, **which):
        """Wait until a curve is `expected`, to a fifth of a pixel."""

        def check():
            times, values, pixel = self.points(**which)
            times = np.round(times) if discrete else np.maximum(times, 0)
            assert len(times) > 8
            assert np.abs(values - expected(times)).max() < pixel / 5

        eventually(check)

    def text(self, selector):
        return re.sub(r"\s+", "", "".join(self.find(selector).all_text_contents()))

    def says(self, selector, text):
        def check():
            assert text.replace(" ", "") in self.text(selector)

        eventually(check)

    def numbers(self, selector):
        texts = self.find(selector).all_text_contents()
        return np.array([complex(t.replace("−", "-").replace(" ", "").replace("i", "j")) for t in texts])

    def system(self):
        """V, A and B."""
        if not self.find(".xc-system").count():
            self.press("V·A = B")
        weights = self.numbers(".xc-coefficient")
        return self.numbers(".xc-cells > div").reshape(len(weights), -1).T, weights, self.numbers(".xc-value")
