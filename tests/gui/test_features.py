"""The features' declarations add up."""

import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

from support.data import copy_of
from support.plugins import install
from treewright.resources import resource
from treewright_gui import features
from treewright_gui.app.features import ACTIONS, FEATURES, GROUPS, PANELS
from treewright_gui.features.declaration import Action


def test_every_feature_folder_is_listed_and_all_that_it_declares_is_offered():
    folders = [module for module in pkgutil.iter_modules(features.__path__) if module.ispkg]
    assert len(folders) == len(FEATURES)
    groups = [group for feature in FEATURES for group in feature.menus]
    declared = [entry for group in groups for entry in group.entries if isinstance(entry, Action)]
    assert {group.menu for group in groups} == set(GROUPS) and len(declared) == len(ACTIONS)
    assert len({panel.name for panel in PANELS}) == len(PANELS)


def test_every_icon_of_an_action_is_shipped():
    names = {action.icon for action in ACTIONS.values()} - {""}
    assert names and all(resource(f"icons/material/{name}.svg").is_file() for name in names)


def test_the_manuals_panel_is_one_folder_and_one_line(tmp_path):
    package = shutil.copytree(Path(features.__file__).parents[1], tmp_path / "treewright_gui")
    page = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text("utf-8")
    code, name = re.search(r"(?s)```python\n(# (\S+).*?)```", page).groups()
    (package / name).parent.mkdir()
    (package / name).write_text(code, "utf-8")
    listing = package / "app" / "features.py"
    listing.write_text(listing.read_text().replace('"digits",', '"digits", "length",'))
    assert "6 words" in shown_after("panel.length", tmp_path)


def test_a_broken_plugin_is_listed_among_the_problems(tmp_path):
    install(tmp_path, {"treewright.proposers": {"bad": "absent:Thing"}})
    assert "The plug-in “bad” is left out" in shown_after("panel.problems", tmp_path)


SCRIPT = """
import sys
from PySide6.QtWidgets import QApplication, QLabel, QTreeWidget
from treewright_gui.app.application import make_application
from treewright_gui.app.window import Window
from treewright_gui.features.files.opening import open_path

make_application()
window = Window()
window.preferences.change(proposals=False)
window.show()
open_path(window, sys.argv[1])
while not window.has_session or window.tasks.running:
    QApplication.processEvents()
window.run(sys.argv[2])
QApplication.processEvents()
for label in window.findChildren(QLabel):
    print(label.text())
for listing in window.findChildren(QTreeWidget):
    for row in range(listing.topLevelItemCount()):
        print(listing.topLevelItem(row).text(1))
window.close()
"""


def shown_after(action, folder):
    """The texts in an editor that has `folder` first on its path, after one action."""
    treebank = copy_of("demo/english/river.conllu", folder)
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, treebank, action],
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
