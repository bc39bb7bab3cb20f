"""The explorer as one HTML page that needs no kernel, server or network."""

from __future__ import annotations

import html
import os
from pathlib import Path

from expconv_nb.errors import EquationError
from expconv_nb.explorer import assets
from expconv_nb.explorer.scenes import Scenes
from expconv_nb.plots.plotter import Plotter
from expconv_nb.plots.styled_text import Run, spelled

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{styles}</style>
</head>
<body class="expconv-page">
<main class="expconv-frame"><h1>{problem}</h1><noscript>This page needs JavaScript.</noscript></main>
<script type="application/json" id="data">{data}</script>
<script type="module">
{script}
$page.page(document.querySelector("main"), document.getElementById("data").textContent);
</script>
</body>
</html>
"""


def save(plotter: Plotter, until: float | None, path: str | os.PathLike[str]) -> None:
    scenes = Scenes(plotter, until)
    data, statements = scenes.opening(scenes.first(whole=True)), scenes.typed.statements()
    page = _PAGE.format(
        title=html.escape(spelled(statements[0])) if statements else "Signal",
        problem="".join(f"<span>{''.join(map(_markup, statement))}</span>" for statement in statements),
        styles=assets.styles(),
        data=data.replace("<", "\\u003c"),  # so that no name can end the script
        script=assets.script("page"),
    )
    try:
        Path(path).write_text(page, encoding="utf-8")
    except OSError as error:
        raise EquationError(f"{path} cannot be written: {error.strerror}. Choose another path.") from error


def _markup(run: Run) -> str:
    """A style's words are the names of HTML's tags."""
    text = html.escape(run[0])
    for tag in run[1].split():
        text = f"<{tag}>{text}</{tag}>"
    return text
