"""Time from slider to picture in real JupyterLab, beside `ipywidgets.interact` with matplotlib.

    python benchmarks/sliders.py

The clock starts when the page gets the mouse's move, and stops when the new picture is in the page,
decoded and laid out. The paint at the next frame is left out for all alike.
"""

import os
import platform
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from browser import lab

ROUNDS, MOVES, WARM_UP = 4, 25, 5

ODE = "%%ode\ny'' + c y' + 4y = sin(t)\ny(0) = 1, y'(0) = 0\nc = 0.5 in [0, 3.5]"
RECURRENCE = "%%diffeq\ny[n+2] - c y[n+1] + 0.8y[n] = 1\ny[0] = 1, y[1] = 0\nc = 0.5 in [0, 1.5]"

# The rivals draw the same solution and modes, from formulas worked out by hand. They solve nothing.
_INTERACT = """
import ipywidgets, numpy as np, matplotlib.pyplot as plt
@ipywidgets.interact(c=(0, {top}, 0.01))
def draw(c=0.5):
    {body}
    plt.show()
"""
INTERACT_ODE = _INTERACT.format(
    top=3.5,
    body="""t, r, gain = np.linspace(0, 20, 500), np.roots([1, c, 4]), 1 / (3 + 1j * c)
    a = np.linalg.solve([[1, 1], r], [1 - gain.imag, -gain.real])
    free, forced = (a @ np.exp(np.outer(r, t))).real, (gain * np.exp(1j * t)).imag
    plt.plot(t, free + forced, t, free, t, forced)""",
)
INTERACT_RECURRENCE = _INTERACT.format(
    top=1.5,
    body="""n, r, level = np.arange(51), np.roots([1, -c, 0.8]), 1 / (1.8 - c)
    free = (np.linalg.solve([[1, 1], r], [1 - level, -level]) @ r[:, None] ** n).real
    plt.stem(n, free + level)
    plt.plot(n, free, ".", n, level + 0 * n, ".")""",
)

_WATCH = """() => {
    const area = document.querySelector(".jp-Cell-outputArea");
    const picture = () => area.querySelector(".xc-curve.xc-main :is(.xc-line, .xc-dots), img");
    const content = () => picture()?.getAttribute("d") ?? picture()?.src;
    const before = content();
    let start;
    window.addEventListener("mousemove", () => (start = performance.now()), { capture: true, once: true });
    window.elapsed = new Promise((resolve) => {
        const observer = new MutationObserver(async () => {
            if (!content() || content() === before) return;
            observer.disconnect();
            const shown = picture();
            await shown.decode?.();
            shown.getBoundingClientRect();
            resolve(performance.now() - start);
        });
        observer.observe(area, { subtree: true, childList: true, attributes: true });
    });
}"""


def measure(notebook, source, slider):
    """The milliseconds that each move of one drag takes to show."""
    page = notebook.page
    notebook.run(source)
    page.wait_for_selector(".jp-Cell-outputArea :is(.xc-plot, img)")
    page.locator(".noUi-handle").nth(slider).hover()
    page.mouse.down()
    track, times = page.locator(".noUi-base").nth(slider).bounding_box(), []
    for move in range(WARM_UP + MOVES):
        notebook.execute()  # so that each move finds the kernel idle
        page.evaluate(_WATCH)
        share = 0.05 + 0.9 * (0.6 + 0.382 * move) % 0.9
        page.mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] / 2)
        times.append(page.evaluate("window.elapsed"))
    page.mouse.up()
    return times[WARM_UP:]


def report(name, times, rival):
    median, slow = statistics.median(times), statistics.quantiles(times, n=10)[-1]
    print(f"| {name} | {median:.1f} | {slow:.1f} | {statistics.median(rival) / median:.1f}× |")


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.server(Path(folder)) as address,
        sync_playwright() as playwright,
    ):
        browser = lab.launch(playwright)
        print(f"{os.cpu_count()} cores, Python {platform.python_version()}, Chromium {browser.version}\n")
        notebook = lab.Notebook(browser.new_page(viewport={"width": 1200, "height": 1600}), address)
        print("| slider | median, ms | 90th percentile, ms | speed-up |\n|---|--:|--:|--:|")
        for kind, ours, theirs in (
            ("ODE", ODE, INTERACT_ODE),
            ("recurrence", RECURRENCE, INTERACT_RECURRENCE),
        ):
            drags = {
                "`interact` with matplotlib": (theirs, 0),
                "condition": (ours, 1),
                "parameter": (ours, 0),
            }
            times = {name: [] for name in drags}
            for _ in range(ROUNDS):  # in turn, so that a slow spell of the machine falls on all alike
                for name, drag in drags.items():
                    times[name] += measure(notebook, *drag)
            for name in drags:
                report(f"{kind}: {name}", times[name], next(iter(times.values())))


if __name__ == "__main__":
    main()
