"""A saved page, opened as a file with no server."""

import pytest
from browser.screen import Screen

from expconv_nb import solve_diffeq, solve_ode

pytestmark = pytest.mark.browser


@pytest.mark.parametrize(
    ("solve", "text"),
    [
        (solve_ode, "y'' + c y' + 4y = 1\nc = 0.5\ny(0) = {}, y'(0) = 0"),
        (solve_diffeq, "y(k+2) - y(k+1) + 0.5y(k) = 1\ny(0) = {}, y(1) = -3"),
    ],
    ids=["ode", "diffeq"],
)
def test_a_saved_page_works_offline(chromium, tmp_path, solve, text):
    path, requests, errors = tmp_path / "page.html", [], []
    solve(text.format("1/3")).save_html(path)
    with chromium.new_context(offline=True) as context:
        page = context.new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(path.as_uri())
        screen, discrete = Screen(page), solve is solve_diffeq
        screen.draws(solve(text.format("1/3")), discrete)
        screen.draws(solve(text.format(screen.drag("y(0)", 0.1))), discrete)
        screen.type("y(0)", 77.7)
        screen.draws(solve(text.format(77.7)), discrete)
        screen.press("Reset")
        screen.draws(solve(text.format("1/3")), discrete)
    assert requests == [path.as_uri()]
    assert not errors
