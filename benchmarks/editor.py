"""Keypress to finished repaint, launch time and memory, in a real window.

Run it under a display, such as `xvfb-run -s "-screen 0 1366x768x24" python editor.py`.
The big project is the English training file five times over. Proposals are on, and
training has ended. Times are 95th percentiles. "Noise" is that percentile for a fixed
computation between the keys, over its best time: 1.0 on a quiet machine.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from corpora import DATA, english_times, heading, line, peak_memory, percentile, timed
from treewright.project.opening import open_project
from treewright_gui.app.application import make_application
from treewright_gui.app.window import Window
from treewright_gui.features.files import opening

LAUNCH = """
import os, sys
from treewright_gui import launch
from treewright_gui.canvas.tree_view import Canvas
def drawn(canvas, painter):
    if canvas.drawing.labels:
        print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0], flush=True)
        os._exit(0)
Canvas.paint_over = drawn
launch.main(sys.argv[1:])
"""


def make_projects(folder):
    small, big, cltt = english_times(1, folder, 0.036), english_times(5, folder), folder / "cltt"
    shutil.copytree(DATA / "pml/cltt", cltt)
    for path in (small, big, cltt):
        subprocess.run([sys.executable, __file__, "import", path], check=True)
    return small, big, cltt


def wait(application, until):
    while not until():
        application.processEvents()
        time.sleep(0.002)


def opened(path):
    """The window, once its instant model is trained."""
    application, window = make_application(), Window()
    window.resize(1366, 740)
    window.show()
    # Without a window manager nothing else would give it the focus.
    wait(application, lambda: window.activateWindow() or window.isActiveWindow())
    opening.open_path(window, str(path))
    wait(application, lambda: window.has_session and not window.tasks.running)
    wait(application, lambda: window.proposals.status and not window.proposals.status.training)
    return application, window


def measure(application, window, words):
    """An edit's median and 95th percentile, the next sentence's, the peak memory and the noise."""
    session = window.session
    sizes = [len(session.view_at(row).nodes) for row in range(min(len(session.places), 1200))]
    session.go(min(range(len(sizes)), key=lambda row: abs(sizes[row] - words)))

    yardsticks = []

    def pressed(key):
        def press():
            QTest.keyClick(application.focusWidget() or window.canvas, key)
            application.processEvents()

        pause = time.perf_counter() + 0.06  # an annotator's pace, which lets answers arrive
        wait(application, lambda: time.perf_counter() > pause)
        seconds = timed(press)[1]
        yardsticks.append(1000 * timed(lambda: sum(n * n for n in range(100_000)))[1])
        return 1000 * seconds

    edits = []
    for number in range(100):
        before = session.stored
        session.select(session.view.terminals[number % words].id)
        if number % 2:
            pressed(Qt.Key.Key_R)
            current = (
                window.canvas.editor.completions.topLevelItem(0).text(1)
                == window.canvas.editor.text()
            )
            edits.append(pressed(Qt.Key.Key_2 if current else Qt.Key.Key_1))
        else:
            pressed(Qt.Key.Key_A)
            hint = next(
                h for h, node in window.canvas.pick.hints.items() if node != session.node.parent
            )
            edits.append([pressed(letter) for letter in hint][-1])
        assert session.stored != before, "the key made no edit"
    session.go(0)
    turns = [pressed(Qt.Key.Key_PageDown) for _ in range(200)]
    assert session.row == 200
    noise = percentile(yardsticks) / min(yardsticks)
    return percentile(edits, 0.5), percentile(edits), percentile(turns), peak_memory(), noise


def in_new_process(*arguments):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)], stdout=subprocess.PIPE, check=True
    )
    return list(map(float, done.stdout.split()))


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TREEWRIGHT_DATA"] = folder
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program has its bytecode
        small, big, cltt = make_projects(Path(folder))
        heading(
            "Project", "Edit, median", "Edit", "Next sentence", "Launch to tree", "Memory", "Noise"
        )
        for title, path, words in (
            ("10,000 tokens", small, 40),
            ("1,000,000 tokens", big, 40),
            ("CLTT, 509 nodes", cltt, 509),
        ):
            *times, memory, noise = in_new_process(__file__, "measure", path, words)
            launches = [
                timed(lambda path=path: in_new_process("-c", LAUNCH, path))[1] for _ in range(21)
            ]
            line(
                title,
                *(f"{ms:.1f} ms" for ms in times),
                f"{percentile(launches):.2f} s",
                f"{memory:.0f} MB",
                noise,
            )


if __name__ == "__main__":
    if sys.argv[1:2] == ["import"]:
        project, seconds = timed(lambda: open_project(sys.argv[2]))
        project.close()
        print(f"Imported {Path(sys.argv[2]).name} in {seconds:.0f} s", file=sys.stderr)
    elif sys.argv[1:2] == ["measure"]:
        print(*measure(*opened(sys.argv[2]), int(sys.argv[3])), flush=True)
        os._exit(0)
    else:
        main()
