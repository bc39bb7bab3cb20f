"""The text of a saved page. tests/browser opens one."""

import re

from expconv_nb import solve_ode


def test_the_page_names_no_other_file(tmp_path):
    solve_ode("y' + y = 1, y(0) = 0").save_html(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert re.findall(r"(?:src|href)=\"[^\"]*|https?:[^\"]*|url\(|^import ", page, re.MULTILINE) == [
        'href="data:,',
        "http://www.w3.org/2000/svg",  # a namespace, which nothing fetches
    ]


def test_typed_text_does_not_become_markup(tmp_path):
    solve_ode("y' + y = x, x(t) = t if t<b else 0, b = 2 # </script><img>").save_html(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "&lt;" in page[page.index("<h1>") : page.index("</h1>")]
    assert page.count("</script>") == 2
