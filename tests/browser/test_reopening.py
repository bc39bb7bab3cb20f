"""A notebook's formulas and plots, live and after its kernel has gone."""

import nbformat
import pytest
from browser.screen import Screen, eventually
from nbclient import NotebookClient
from nbconvert import HTMLExporter

pytestmark = pytest.mark.browser

CELL = """from expconv_nb import solve_diffeq
%ode y'' + 3y' + 2y = 0, y(0) = 1, y'(0) = 0
%convolve e^(-t); e^(-2t)
solve_diffeq("y[n+1] = y[n]/2, y[0] = 1").explore()"""


def shows(page, pictures, explorers):
    def check():
        visible = [page.locator(f".jp-OutputArea {part}:visible") for part in ("img", ".expconv-explorer")]
        assert [part.count() for part in visible] == [pictures, explorers]
        assert all(picture.evaluate("(img) => img.naturalWidth") for picture in visible[0].all())

    eventually(check)


def formulas(page):
    return page.locator(".jp-OutputArea :is(mjx-container, .MathJax):visible").count()


def test_a_plot_shows_once_whether_its_explorer_is_open_or_closed(notebook, show):
    show(CELL.replace("solve_diffeq(", "explorer = solve_diffeq(") + "\nexplorer")
    shows(notebook.page, pictures=0, explorers=3)
    notebook.execute("explorer.close()")
    shows(notebook.page, pictures=1, explorers=2)


def test_a_bare_widget_hides_no_other_picture(notebook, show):
    bare = "solve_diffeq('y[n+1] = y[n]').explore().widget"
    show(f"from expconv_nb import solve_diffeq\n%ode y' = y\n%ode --static y' = -y\n{bare}")
    shows(notebook.page, pictures=1, explorers=2)


@pytest.mark.parametrize("trusted", [True, False])
def test_a_notebook_reopened_without_its_kernel_shows_each_formula_and_plot(notebook, show, trusted):
    show(CELL)
    Screen(page := notebook.page, 2)
    assert (live := formulas(page)) >= 4
    notebook.reopen(trusted)
    shows(page, pictures=3, explorers=0)
    if trusted:  # the message is there, and must not be seen
        page.get_by_text("model not found").nth(2).wait_for(state="attached")
    assert page.locator(".expconv-still").count() == 3 * trusted
    assert not page.get_by_text("model not found").locator("visible=true").count()

    def typeset():
        assert formulas(page) == live

    eventually(typeset)


def test_an_executed_export_shows_each_plot_offline(chromium, tmp_path):
    cell = nbformat.v4.new_code_cell(f"%load_ext expconv_nb\n{CELL}")
    executed = NotebookClient(nbformat.v4.new_notebook(cells=[cell]), kernel_name="python3").execute()
    assert executed.metadata.widgets
    (path := tmp_path / "export.html").write_text(HTMLExporter().from_notebook_node(executed)[0], "utf-8")
    with chromium.new_context(offline=True) as context:
        (page := context.new_page()).goto(path.as_uri())
        shows(page, pictures=3, explorers=0)
