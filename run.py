"""Set up this checkout in .venv, and run one of its commands. It needs nothing but Python.

    python run.py lab       open the quick start in JupyterLab
    python run.py test      run the tests
    python run.py refresh   execute the notebooks again, in place
    python run.py bench     time the solver beside others

Further arguments go to the program that the command runs, as in: python run.py test -k steps
"""

from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 10)

_LAB = ["-m", "jupyterlab", "--LabApp.default_url=/lab/tree/notebooks/01-quick-start.ipynb"]
if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
    _LAB.append("--allow-root")

# For each command: the extra in pyproject.toml that it needs, and Python's arguments.
COMMANDS = {
    "lab": ("lab", _LAB),
    "test": ("test", ["-m", "pytest"]),
    "refresh": ("lab", ["notebooks/refresh.py"]),
    "bench": ("test", ["benchmarks/solvers.py"]),
}


def prepare(root: Path, extra: str) -> Path:
    """The Python of the environment in `root`, with the project and this extra installed."""
    home = root / ".venv"
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(home, clear=True, symlinks=os.name != "nt")
    # An editable install holds the checkout's path, so moving the checkout calls for another.
    wanted = hashlib.sha256(os.fsencode(root) + (root / "pyproject.toml").read_bytes()).hexdigest()
    stamp, unfinished = home / f"installed-{extra}", home / "installing"
    if unfinished.exists() or not stamp.exists() or stamp.read_text() != wanted:
        print("Installing into .venv. The first time, this takes a few minutes.", flush=True)
        # An install that was cut short can leave a package that looks whole and is not.
        repair = ["--ignore-installed"] if unfinished.exists() else []
        unfinished.touch()
        if subprocess.run([python, "-m", "pip", "--version"], capture_output=True).returncode:
            subprocess.run([python, "-m", "ensurepip"], check=True, stdout=subprocess.DEVNULL)
        install = ["-m", "pip", "install", "--quiet", *repair, "--editable", f".[{extra}]"]
        subprocess.run([python, *install], cwd=root, check=True)
        stamp.write_text(wanted)
        unfinished.unlink()
    return python


def hand_over(python: Path, arguments: list[str]) -> int:
    """Run as if the environment were activated, and leave Ctrl-C to the program."""
    os.chdir(ROOT)
    os.environ["PATH"] = os.pathsep.join([str(python.parent), os.environ.get("PATH", os.defpath)])
    if os.name != "nt":
        os.execv(python, [str(python), *arguments])
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call([str(python), *arguments])


def main(arguments: list[str]) -> int | str:
    """The exit status, or what went wrong."""
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0] not in COMMANDS:
        return __doc__
    if sys.version_info < OLDEST_PYTHON:
        return "This needs Python {}.{} or later, not {}.{}.".format(*OLDEST_PYTHON, *sys.version_info)
    extra, command = COMMANDS[arguments[0]]
    try:
        python = prepare(ROOT, extra)
    except KeyboardInterrupt:
        return "\nThe install was interrupted. The same command will finish it."
    except subprocess.CalledProcessError as error:
        if "ensurepip" in error.cmd:
            return "This Python has no pip to install with. On Debian or Ubuntu: apt install python3-venv"
        return "The install failed; pip's message is above. The same command will try again."
    return hand_over(python, [*command, *arguments[1:]])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
