"""When run.py installs. pip is stood in for here; .ci/run uses the real one."""

import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RUN = runpy.run_path(str(ROOT / "run.py"))


class Checkout:
    def __init__(self, root):
        self.root, self.failure, self.commands = root, None, []
        (root / "pyproject.toml").write_text("first")

    def run(self, command, **_):
        if "install" in command:
            self.commands.append(command)
            if self.failure:
                raise self.failure
        return subprocess.CompletedProcess(command, 0)

    def installs(self, extra):
        self.commands = []
        assert RUN["prepare"](self.root, extra).exists()
        return self.commands


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    checkout = Checkout(tmp_path)
    monkeypatch.setattr(subprocess, "run", checkout.run)
    return checkout


def test_each_extra_is_installed_once(checkout):
    asked = [[command[-1] for command in checkout.installs(extra)] for extra in ("lab", "lab", "test", "lab")]
    assert asked == [[".[lab]"], [], [".[test]"], []]


def test_a_changed_pyproject_is_installed_again_and_loses_nothing(checkout):
    checkout.installs("lab")
    own = checkout.root / ".venv" / "added-by-hand"
    own.touch()
    (checkout.root / "pyproject.toml").write_text("second")
    assert len(checkout.installs("lab")) == 1
    assert own.exists()


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), subprocess.CalledProcessError(1, "pip")])
def test_an_unfinished_install_is_repaired(checkout, failure):
    assert "--ignore-installed" not in checkout.installs("lab")[0]
    checkout.failure = failure
    with pytest.raises(type(failure)):
        checkout.installs("test")
    checkout.failure = None
    assert "--ignore-installed" in checkout.installs("lab")[0]
    assert checkout.installs("lab") == []


def test_an_unknown_command_lists_the_known_ones():
    outcome = subprocess.run([sys.executable, ROOT / "run.py", "nonsense"], capture_output=True, text=True)
    assert outcome.returncode == 1
    assert all(f"python run.py {name}" in outcome.stderr for name in RUN["COMMANDS"])


def test_the_oldest_stack_is_the_declared_floors():
    declared = re.search(r"^dependencies = \[(.*?)^\]", (ROOT / "pyproject.toml").read_text(), re.M | re.S)[1]
    pinned = re.findall(r"^(\w+)==(.+)$", (ROOT / ".ci" / "oldest.txt").read_text(), re.M)
    assert pinned == re.findall(r'"(\w+)>=(.+)"', declared) != []
