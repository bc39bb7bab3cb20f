"""Time from a control to its picture in real JupyterLab, beside `ipywidgets.interact` with matplotlib.

    python benchmarks/sliders.py

The clock starts when the page gets the mouse's move or the key, and stops when the new picture is in the
page, decoded and laid out. The paint at the next frame is left out for all alike. A busy kernel is one that
sleeps in a cell, and so answers nothing; the rival is always timed with an idle one.
"""

import os
import platform
import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from browser import lab

ROUNDS, MOVES, WARM_UP = 2, 20, 5

ODE = "%%ode\ny'' + c y' + 4y = sin(t)\ny(0) = 1, y'(0) = 0\nc = 0.5 in [0, 3.5]"
RECURRENCE = "%%diffeq\ny[n+2] - c y[n+1] + 0.8y[n] = 1\ny[0] = 1, y[1] = 0\nc = 0.5 in [0, 1.5]"
FREE = "%%ode\ny'' + 0.5y' + 4y = 0\ny(0) = 1, y'(0) = 0"
CONVOLUTION = "%%convolve\ne^(-t)\nstep(t) - step(t - 2)"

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


class Control(NamedTuple):
    name: str
    source: str
    selector: str
    view: str = ""


RIVAL = "`interact` with matplotlib"
_CONDITION, _PARAMETER = ".expconv-condition [type=range]", ".expconv-parameter [type=range]"
CONTROLS = {
    "ODE": [
        Control(RIVAL, INTERACT_ODE, ".noUi-handle"),
        Control("condition", ODE, _CONDITION),
        Control("parameter", ODE, _PARAMETER),
        Control("parameter, in the frequency view", ODE, _PARAMETER, "Frequency"),
        Control("root", ODE, ".xc-roots .xc-grip"),
        Control("portrait's start", FREE, ".xc-start", "Phase plane"),
        Control("flip and slide", CONVOLUTION, ".xc-start"),
    ],
    "recurrence": [
        Control(RIVAL, INTERACT_RECURRENCE, ".noUi-handle"),
        Control("condition", RECURRENCE, _CONDITION),
        Control("parameter", RECURRENCE, _PARAMETER),
        Control("root", RECURRENCE, ".xc-roots .xc-grip"),
    ],
}

_WATCH = """() => {
    const area = document.querySelector(".jp-Cell-outputArea");
    const picture = () =>
        area.querySelector(".xc-product, .xc-curve.xc-main :is(.xc-line, .xc-dots)") ??
        area.querySelector("img");
    const content = () => picture()?.getAttribute("d") ?? picture()?.src;
    const [before, listeners] = [content(), new AbortController()];
    let start;
    for (const type of ["pointermove", "keydown"]) {
        const options = { capture: true, signal: listeners.signal };
        window.addEventListener(type, () => (start ??= performance.now()), options);
    }
    window.elapsed = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error("The picture did not change.")), 10_000);
        const observer = new MutationObserver(async () => {
            if (start === undefined || !content() || content() === before) return;
            observer.disconnect();
            listeners.abort();
            const shown = picture();
            await shown.decode?.();
            shown.getBoundingClientRect();
            resolve(performance.now() - start);
        });
        observer.observe(area, { subtree: true, childList: true, attributes: true });
    });
}"""


def measure(notebook, control, how, gate):
    """The milliseconds that each move takes to show: by "mouse" or "key", or with a "busy" kernel."""
    page = notebook.page
    notebook.run("")
    notebook.run(control.source)
    page.wait_for_selector(".jp-Cell-outputArea :is(.xc-plot, img):visible")
    if control.view:
        page.get_by_role("button", name=control.view, exact=True).click()
    grip, times = page.locator(control.selector).first, []
    grip.hover()
    box = grip.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    side = -1 if "xc-" in control.selector else 1  # which keeps a root stable, and a slider off its end
    if how == "busy":
        gate.touch()
        notebook.start(f"import os, time\nwhile os.path.exists({str(gate)!r}): time.sleep(0.02)")
    grip.focus() if how == "key" else page.mouse.down()
    for move in range(WARM_UP + MOVES):
        # So that each move finds the last one's messages dealt with.
        page.wait_for_timeout(30) if how == "busy" else notebook.execute()
        page.evaluate(_WATCH)
        if how == "key":
            page.keyboard.press("ArrowRight" if move // 5 % 2 else "ArrowLeft")
        else:
            page.mouse.move(x + side * (8 + 30 * ((0.2 + 0.382 * move) % 1)), y)
        times.append(page.evaluate("window.elapsed"))
    page.mouse.up()
    gate.unlink(missing_ok=True)
    return times[WARM_UP:]


def summary(times, rival):
    median, slow = statistics.median(times), statistics.quantiles(times, n=10)[-1]
    return f"{median:.1f} ({slow:.1f}), {statistics.median(rival) / median:.0f}×"


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.server(Path(folder)) as address,
        sync_playwright() as playwright,
    ):
        browser = lab.launch(playwright)
        print(f"{os.cpu_count()} cores, Python {platform.python_version()}, Chromium {browser.version}\n")
        notebook = lab.Notebook(browser.new_page(viewport={"width": 1200, "height": 1600}), address)
        print("Median in ms (90th percentile), and speed-up.\n")
        print("| control | mouse | key | mouse, kernel busy |\n|---|--:|--:|--:|")
        for kind, controls in CONTROLS.items():
            times = defaultdict(list)
            for _ in range(ROUNDS):  # in turn, so that a slow spell of the machine falls on all alike
                for control in controls:
                    for how in ("mouse", "key") if control.name == RIVAL else ("mouse", "key", "busy"):
                        times[control.name, how] += measure(notebook, control, how, Path(folder) / ".gate")
            for name, *_ in controls:
                rivals = {"mouse": "mouse", "key": "key", "busy": "mouse"}
                cells = [
                    summary(times[name, how], times[RIVAL, like]) if times[name, how] else "frozen"
                    for how, like in rivals.items()
                ]
                print(f"| {kind}: {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
