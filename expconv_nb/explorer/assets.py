"""The JavaScript and CSS, joined into one text each, since a widget or a saved page can't fetch files."""

from __future__ import annotations

import posixpath
import re
from functools import cache
from importlib.resources import files

_STYLESHEETS = ("theme.css", "controls.css", "explorer.css", "plots.css")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([./\w]+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:function|class|const) (\w+))", re.MULTILINE)
_COMMENT = re.compile(r"^ *(?:/\*\*(?s:(?!\*/).)*\*/|//.*)\n", re.MULTILINE)


def _read(name: str) -> str:
    return files(__package__).joinpath(f"static/{name}").read_text(encoding="utf-8")


@cache
def styles() -> str:
    return "\n".join(map(_read, _STYLESHEETS))


@cache
def script(entry: str) -> str:
    """The module `entry` and all that it imports. Each keeps its own scope; its exports are `$name`."""
    modules: dict[str, str] = {}

    def add(path: str) -> str:
        """The name of this module's exports."""

        def imported(match: re.Match[str]) -> str:
            return f"const {match[1]} = {add(posixpath.normpath(f'{path}/../{match[2]}'))};"

        name = "$" + path.replace("/", "_")
        if name not in modules:
            source = _COMMENT.sub("", _read(f"{path}.js"))
            exports = ", ".join(export for _, export in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\1", _IMPORT.sub(imported, source))
            modules[name] = f"const {name} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();\n"
        return name

    add(entry)
    return "".join(modules.values())
