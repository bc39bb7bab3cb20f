"""One Chromium and one JupyterLab for all the browser tests."""

import os

import pytest
from browser import lab
from browser.screen import PATIENCE, Screen

from expconv_nb import convolve, solve_diffeq, solve_ode


def _missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def chromium():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        _missing("The browser tests need Playwright.")
    with sync_playwright() as playwright:
        if not lab.find_chromium(playwright):
            _missing("The browser tests need Chromium: put it on PATH, or its path in CHROMIUM.")
        browser = lab.launch(playwright)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def notebook(chromium, tmp_path_factory):
    with lab.server(tmp_path_factory.mktemp("lab")) as address:
        page = chromium.new_page(viewport={"width": 1200, "height": 1800}, has_touch=True)
        page.set_default_timeout(1000 * PATIENCE)
        yield lab.Notebook(page, address)
        page.close()


@pytest.fixture
def show(notebook):
    """Run a cell and give its explorer. The test fails if the explorer's script throws."""
    errors = []

    def run(source):
        notebook.run("")
        notebook.page.wait_for_selector(".expconv-frame", state="detached")
        notebook.run(source)
        return Screen(notebook.page)

    def record(error):
        if "blob:" in (error.stack or ""):  # where anywidget loads it from
            errors.append(error.stack)

    notebook.page.on("pageerror", record)
    yield run
    notebook.page.remove_listener("pageerror", record)
    notebook.page.mouse.up()
    assert not errors


@pytest.fixture
def saved(chromium, tmp_path):
    """Save a result and open its page, with the network off. The test fails if it asks for anything."""
    path, requests, errors = tmp_path / "page.html", [], []
    with chromium.new_context(offline=True, has_touch=True) as context:
        page = context.new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))

        def open_page(result):
            result.save_html(path)
            page.goto(path.as_uri())
            return Screen(page)

        yield open_page
    assert set(requests) == {path.as_uri()}
    assert not errors


@pytest.fixture(params=["JupyterLab", "saved page"])
def anywhere(request):
    """Give the explorer of a magic's cell, in JupyterLab or on a saved page."""
    if request.param == "JupyterLab":
        show = request.getfixturevalue("show")
        return lambda magic, text: show(f"%%{magic}\n{text}")
    saved = request.getfixturevalue("saved")
    solvers = {"ode": solve_ode, "diffeq": solve_diffeq, "convolve": convolve}
    return lambda magic, text: saved(solvers[magic](text))
