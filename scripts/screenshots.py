"""Makes the pictures in docs/images from the demo. Run it under a display, such as xvfb-run."""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtTest import QTest

from treewright_gui.actions import opening
from treewright_gui.shell.application import make_application
from treewright_gui.window import Window

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def settle(window, until=lambda: True):
    deadline = time.monotonic() + 120
    QTest.qWait(200)
    while window.tasks.running or not until():
        if time.monotonic() > deadline:
            sys.exit("The window never came to rest.")
        time.sleep(0.02)
        QTest.qWait(1)


def demo(name):
    window = Window()
    window.resize(1280, 680)
    window.show()
    opening.open_demo(window, name)
    settle(window, lambda: window.has_session)
    window.session.project.rename_annotator("annotator")
    window.session.reload()
    return window


def shoot(window, name):
    settle(window)
    window.grab().save(str(IMAGES / f"{name}.png"))
    window.close()


def main():
    make_application()
    window = demo("german")
    session = window.session
    settle(window, lambda: window.proposing.answered == session.ticket)
    for form in ("Den", "der"):
        session.select(
            next(node.parent for node in session.view.terminals if session.view.form(node) == form)
        )
        window.run("propose.confirm")
        settle(window, lambda: window.proposing.answered == session.ticket)
    session.select(session.view.terminals[1].id)
    QTest.qWait(1000)
    shoot(window, "proposal")

    window = demo("english")
    window.set_theme("dark")
    window.run("view.arcs")
    window.session.go(2, "7")
    window.show_panel("agreement")
    settle(window, lambda: window.proposing.standing and window.proposing.standing.learned)
    shoot(window, "agreement")


if __name__ == "__main__":
    IMAGES.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TREEWRIGHT_DATA"] = folder
        main()
