"""The JavaScript and CSS, joined into one text each, since a widget or a saved page can't fetch files."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files

_STYLESHEETS = ("theme.css", "controls.css", "explorer.css", "plots.css")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:function|class|const) (\w+))", re.MULTILINE)
_COMMENT = re.compile(r"^ *(?:/\*\*(?s:.*?)\*/|//.*)\n", re.MULTILINE)


def _read(name: str) -> str:
    return (files(__package__) / "static" / name).read_text(encoding="utf-8")


@cache
def styles() -> str:
    return "\n".join(map(_read, _STYLESHEETS))


@cache
def script(entry: str) -> str:
    """The module `entry` and all that it imports. Each keeps its own scope; its exports are `$name`."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        source = _COMMENT.sub("", _read(f"{name}.js"))
        for _, needed in _IMPORT.findall(source):
            if needed not in modules:
                add(needed)
        exports = ", ".join(export for _, export in _EXPORT.findall(source))
        body = _EXPORT.sub(r"\1", _IMPORT.sub(r"const \1 = $\2;", source))
        modules[name] = f"const ${name} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();\n"

    add(entry)
    return "".join(modules.values())
