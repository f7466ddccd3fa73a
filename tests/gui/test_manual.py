import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

from treewright.cli import COMMANDS
from treewright_gui.app.features import ACTIONS

ROOT = Path(__file__).parents[2]


def test_the_page_of_keys_is_current():
    made = subprocess.run(
        [sys.executable, ROOT / "scripts/keys_page.py"],
        capture_output=True,
        check=True,
        env=os.environ | {"PYTHONUTF8": "1"},
    )
    assert (
        made.stdout.decode().splitlines() == (ROOT / "docs/keys.md").read_text("utf-8").splitlines()
    )


def test_no_key_has_two_actions():
    assert (
        max(Counter(key for action in ACTIONS.values() for key in action.keys.split()).values())
        == 1
    )


def test_every_command_is_in_the_manual():
    page = (ROOT / "docs/command-line.md").read_text("utf-8")
    assert [command for command in COMMANDS if f"| `{command} " not in page] == []
