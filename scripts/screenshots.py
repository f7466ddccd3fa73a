"""Makes the pictures in docs/images from the demo. Run it under a display, such as xvfb-run."""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from support.data import copy_of  # noqa: E402
from support.editor import Editor  # noqa: E402
from support.samples import GERMAN, written  # noqa: E402
from support.walkthroughs import WALKTHROUGHS  # noqa: E402

TRANSLATED = """The gardener picks the ripe apples .
The neighbour planted the old tree in spring .
The children play in the garden .
"""


class Waiter:
    """What the editor's driver needs of pytest-qt."""

    def waitUntil(self, condition, timeout=5000):
        deadline = time.monotonic() + timeout / 1000
        while not condition():
            if time.monotonic() > deadline:
                sys.exit("The window never came to rest.")
            time.sleep(0.005)
            QTest.qWait(1)


def choose(path):
    QFileDialog.getOpenFileName = QFileDialog.getSaveFileName = lambda *_: (str(path), "")
    QFileDialog.getOpenFileNames = lambda *_: ([str(path)], "")
    QFileDialog.getExistingDirectory = lambda *_: str(path)


def proposal(make_editor, choose, folder):
    editor = make_editor(proposals=True).open(copy_of("demo/german/garten.export", folder))
    editor.press("Ctrl+U")
    for form in ("Den", "der"):
        editor.await_proposal()
        editor.session.select(editor.view.nodes[editor.node(form)].parent)
        editor.press("Shift+Return")
    editor.await_proposal()
    editor.session.select(editor.view.terminals[1].id)
    yield editor, "proposal"


def translation(make_editor, choose, folder):
    three = GERMAN.read_text("utf-8").partition("#BOS 4")[0]
    editor = make_editor().open(written(folder, "garten.export", three))
    panel = editor.panel("translation")
    choose(written(folder, "garden.txt", TRANSLATED))
    panel.choose_button.click()
    editor.settle()
    editor.session.go(2)
    yield editor, "translation"


def shoot(walk, folder):
    editors = []

    def make_editor(**options):
        editors.append(Editor(Waiter(), **options))
        editors[-1].window.resize(1280, 680)
        return editors[-1]

    for editor, name in walk(make_editor, choose, folder):
        rested = time.monotonic() + 1
        editor.qtbot.waitUntil(lambda rested=rested: time.monotonic() > rested)
        editor.settle()
        editor.window.grab().save(str(ROOT / "docs" / "images" / f"{name}.png"), quality=0)
    for editor in editors:
        editor.window.close()


if __name__ == "__main__":
    os.environ["LOGNAME"] = "annotator"
    for each in (proposal, translation, *WALKTHROUGHS):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            os.environ["TREEWRIGHT_DATA"] = f"{scratch}/data"
            shoot(each, Path(scratch))
