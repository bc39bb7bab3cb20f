"""A real JupyterLab in a real Chromium, for the browser tests and benchmarks/sliders.py."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_NOTEBOOK = {
    "nbformat": 4,
    "nbformat_minor": 5,
    "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}},
    "cells": [
        {
            "cell_type": "code",
            "id": "only",
            "metadata": {},
            "source": "",
            "outputs": [],
            "execution_count": None,
        }
    ],
}
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}
_PANEL = "window.jupyterapp.shell.currentWidget"


def find_chromium(playwright):
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, [*names, playwright.chromium.executable_path])), None)


def launch(playwright):
    """With its scroll bars, which take up room in a reader's browser too."""
    return playwright.chromium.launch(
        executable_path=find_chromium(playwright), args=_QUIET, ignore_default_args=["--hide-scrollbars"]
    )


@contextmanager
def server(folder: Path):
    """Run JupyterLab with all its files in `folder`, and give the address of an empty notebook."""
    (folder / "explorer.ipynb").write_text(json.dumps(_NOTEBOOK))
    for name, settings in _SETTINGS.items():
        path = folder / ".settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(settings))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    homes = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR"]
    environment = {
        **os.environ,
        **{name: str(folder / f".{name.lower()}") for name in homes},
        "JUPYTERLAB_SETTINGS_DIR": str(folder / ".settings"),
        "JUPYTER_TOKEN": token,
    }
    options = ["--no-browser", "--allow-root", "--expose-app-in-browser", "--ip=127.0.0.1", f"--port={port}"]
    command = [sys.executable, "-m", "jupyterlab", *options, "--LabApp.extension_manager=readonly"]
    log = folder / ".server.log"
    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
        try:
            deadline = time.monotonic() + 120
            while "is running at" not in log.read_text():
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/lab/tree/explorer.ipynb?token={token}"
        finally:
            process.terminate()
            process.wait()


class Notebook:
    """A notebook of one cell, open in `page`."""

    def __init__(self, page, address):
        self.page, self.address = page, address
        self._open()

    def _open(self):
        (page := self.page).goto(self.address)
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        page.wait_for_function(f"{kernel}?.status === 'idle'", timeout=120_000)
        page.evaluate("window.jupyterapp.shell.collapseLeft()")
        self.execute("%load_ext expconv_nb")

    def reopen(self, trusted):
        """Save it, stop its kernel, and open it again, which starts a new one."""
        self.page.evaluate(f"{_PANEL}.context.save()")
        if not trusted:  # any change outside Jupyter breaks its signature, as if it came from someone else
            self.execute(
                "import nbformat; saved = nbformat.read('explorer.ipynb', 4); saved.metadata.title = 'Sent'\n"
                "nbformat.write(saved, 'explorer.ipynb')"
            )
        self.page.evaluate(f"{_PANEL}.sessionContext.shutdown()")
        self._open()

    def run(self, source):
        """Put `source` in the cell, run it, and wait until it has finished."""
        self.page.evaluate(
            f"""async (source) => {{
                const {{ model }} = {_PANEL}.content.widgets[0];
                if (model.sharedModel?.setSource && !model.value) model.sharedModel.setSource(source);
                else model.value.text = source;
                await window.jupyterapp.commands.execute("notebook:run-cell");
            }}""",
            source,
        )

    def start(self, code):
        """Set the kernel to work on `code`, and don't wait."""
        self.page.evaluate(
            f"(code) => void {_PANEL}.sessionContext.session.kernel.requestExecute({{code}})", code
        )

    def execute(self, code="", expression="None"):
        """Run `code` outside the cell, and return the value of `expression` by way of JSON."""
        reply = self.page.evaluate(
            f"""async (request) =>
                (await {_PANEL}.sessionContext.session.kernel.requestExecute(request).done).content""",
            {
                "code": code,
                "user_expressions": {"value": f"__import__('json').dumps({expression}).encode().hex()"},
            },
        )
        result = reply["user_expressions"]["value"] if reply["status"] == "ok" else reply
        if result["status"] != "ok":
            raise RuntimeError("\n".join(result["traceback"]))
        return json.loads(bytes.fromhex(result["data"]["text/plain"].strip("'")))

    def set_theme(self, theme):
        self.page.evaluate(
            "(theme) => window.jupyterapp.commands.execute('apputils:change-theme', {theme})", theme
        )
        self.page.wait_for_selector(f"body[data-jp-theme-name='{theme}']", state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")
