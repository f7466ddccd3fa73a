"""The installed editor on a desktop of its own, used with a real pointer and keyboard."""

import json
import os
import select
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from support.logs import logged_errors

PROGRAMS = ("Xvfb", "openbox", "xdotool")
LEFT, MIDDLE, RIGHT, WHEEL_UP, WHEEL_DOWN = range(1, 6)
_DOUBLE_CLICK = 0.45  # seconds within which Qt joins two clicks


def missing_programs():
    return [name for name in PROGRAMS if not shutil.which(name)]


@contextmanager
def desktop(size="1366x768"):
    """An X server with a window manager. Yields the name of its display."""
    quiet = {"stdin": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0"]
    with subprocess.Popen([*command, f"{size}x24"], stdout=subprocess.PIPE, **quiet) as server:
        try:
            display = f":{int(server.stdout.readline())}"
            environment = os.environ | {"DISPLAY": display}
            command = ["openbox", "--sm-disable", "--startup", "echo ready"]
            with subprocess.Popen(
                command, env=environment, stdout=subprocess.PIPE, **quiet
            ) as manager:
                try:
                    manager.stdout.readline()
                    yield display
                finally:
                    manager.kill()
        finally:
            server.terminate()


class Thing(SimpleNamespace):
    """Something on the screen: a button, a menu's entry, a cell, a label of the tree."""

    @property
    def centre(self):
        left, top, width, height = self.box
        return left + min(width // 2, 60), top + height // 2


class User:
    """One run of the editor. With `hands` of "mouse" or "keys", the other device is unplugged."""

    def __init__(self, display, folder, *arguments, hands="both"):
        self.hands, self.folder = hands, Path(folder)
        self.data = Path(os.environ["TREEWRIGHT_DATA"])
        self._environment = os.environ | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"}
        self._errors = self.data.with_name(f"{self.data.name}-stderr.txt")
        self._clicked = (0, 0), 0.0
        self._xdotool("mousemove", 1365, 0)
        with self._errors.open("ab") as errors:
            self.process = subprocess.Popen(
                [sys.executable, "-P", Path(__file__).with_name("probe.py"), *map(str, arguments)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
                cwd=folder,
                env=self._environment,
                text=True,
            )
        self.settle()

    def end(self):
        """Stop the editor, if it still runs."""
        if not self.process.stdin.closed:
            self.process.kill()
            self.process.communicate()
        self._xdotool("mouseup", LEFT, "mouseup", RIGHT)

    def complaints(self):
        """What the editor and its workers have logged as unexpected."""
        errors = self._errors.read_text("utf-8", "replace")
        logged = logged_errors(self.data / "treewright.log")
        return logged + (errors if "Traceback" in errors or "Fatal" in errors else "")

    # Looking

    def ask(self, expression):
        """The value of an expression over `window` and `session`."""
        print(expression, file=self.process.stdin, flush=True)
        assert select.select([self.process.stdout], [], [], 120)[0], "the editor hangs"
        line = self.process.stdout.readline()
        assert line, f"the editor has ended: {self._errors.read_text('utf-8', 'replace')}"
        reply = json.loads(line)
        assert "error" not in reply, reply["error"]
        return reply["value"]

    def wait(self, condition, seconds=120):
        """Until an expression or a function gives a true value, which is returned."""
        deadline = time.monotonic() + seconds
        while not (value := condition() if callable(condition) else self.ask(condition)):
            assert not self.complaints(), self.complaints()
            assert time.monotonic() < deadline, f"waited in vain for {condition}"
            time.sleep(0.02)
        return value

    def settle(self):
        self.wait("is_calm()")

    def await_proposal(self):
        self.wait("session and window.proposals.answered == session.request_id", 300)
        self.settle()

    def see(self, kind="", text=None, **facts):
        wanted = facts | ({"kind": kind} if kind else {}) | ({} if text is None else {"text": text})
        found = self.ask("things()")
        return [Thing(**t) for t in found if all(t.get(k) == v for k, v in wanted.items())]

    def find(self, kind, text=None, number=0, **facts):
        """Waits for it, and counts from the left."""

        def found():
            return sorted(self.see(kind, text, **facts), key=lambda thing: thing.box[0])[number:]

        found.__qualname__ = f"the {kind} {text!r} {facts}"
        return self.wait(found, 20)[0]

    @property
    def notice(self):
        return self.ask("window.notice.text")

    def label(self, node, attribute=None):
        """A node's own label in the tree, or that of one of its values. It is scrolled to."""
        facts = {"node": node, "name": "Tree", "is_link": False}
        if attribute:
            facts["attribute"] = attribute
        for turn in [WHEEL_DOWN] * 30 + [WHEEL_UP] * 60:
            found = self.see("label", **facts)
            relation = self.ask("session.scheme.roles.get('relation')")
            if own := [each for each in found if attribute or each.attribute != relation]:
                return own[0]
            self.point_at(self.find("paper", name="Tree"))
            self.mouse("click", turn)
        raise AssertionError(f"{node} is not drawn")

    def screenshot(self, path):
        self.ask(f"window.screen().grabWindow(0).save({str(path)!r})")

    # The mouse

    def _xdotool(self, *words):
        subprocess.run(["xdotool", *map(str, words)], env=self._environment, check=True)

    def mouse(self, *words):
        assert self.hands != "keys", "this user has no mouse"
        self._xdotool(*words)

    def point_at(self, target):
        x, y = getattr(target, "centre", target)
        self.mouse("mousemove", x - 1, y, "mousemove", x, y)

    def click(self, target, button=LEFT, times=1):
        x, y = getattr(target, "centre", target)
        (old_x, old_y), when = self._clicked
        if abs(x - old_x) + abs(y - old_y) < 20:
            time.sleep(max(0, when + _DOUBLE_CLICK - time.monotonic()))
        self.point_at((x, y))
        for _ in range(times):
            self.mouse("mousedown", button, "sleep", 0.01, "mouseup", button)
        self._clicked = (x, y), time.monotonic()
        self.ask("None")

    def drag(self, start, end, *, release=True, button=LEFT):
        (x, y), (to_x, to_y) = (getattr(each, "centre", each) for each in (start, end))
        time.sleep(max(0, self._clicked[1] + _DOUBLE_CLICK - time.monotonic()))
        self.point_at((x, y))
        self.mouse(
            "mousedown", button, "sleep", 0.03, "mousemove", (x + to_x) // 2, (y + to_y) // 2
        )
        self.point_at((to_x, to_y))
        self.ask("None")
        if release:
            self.release(button)

    def release(self, button=LEFT):
        self.mouse("mouseup", button)
        self.ask("None")

    def push(self, title, **facts):
        self.click(self.find("button", title, **facts))
        self.settle()

    def choose(self, *titles):
        """Click these entries of the menu that is open."""
        for title in titles:
            self.click(self.find("entry", title))

    def menu(self, title, *entries):
        self.click(self.find("menu", title))
        self.choose(*entries)
        self.settle()

    def back_out(self):
        """Close whatever menu, dialog, list or question is open."""
        for _ in range(8):
            self.wait("not window.tasks.is_blocking")
            if self.ask("surface() is window and not window._is_choosing()"):
                return self.settle()
            self.wait("has_the_keys()")
            self.press("Escape")
        raise AssertionError(f"Esc does not lead out of {self.ask('surface()')}")

    def pick_label(self, value):
        """Click this row of the label's list, turning the wheel until it is in sight."""
        for _ in range(100):
            cells = self.wait(lambda: self.see("cell", name="completions", column=1), 20)
            if row := next((c for c in cells if c.text == value and c.box[3] > 12), None):
                return self.click(row)
            self.point_at(cells[0])
            self.mouse("click", WHEEL_DOWN)
        raise AssertionError(f"{value} is not in the list")

    # The keyboard

    def press(self, keys):
        """Keys by their X names, such as `Right shift+a ctrl+z`."""
        assert self.hands != "mouse", "this user has no keyboard"
        for key in keys.split():
            self._xdotool("key", "--delay", 5, key)
            if self.process.poll() is None and key != "ctrl+q":
                self.ask("None")

    def type(self, text):
        assert self.hands != "mouse", "this user has no keyboard"
        self._xdotool("type", "--delay", 8, "--", text)
        self.ask("None")

    def enter(self, key, text):
        self.press(key)
        self.type(text)
        self.press("Return")

    def type_hint(self, node):
        """Type the letters that stand at this node."""
        hints = self.wait("window.canvas.pick and window.canvas.pick.hints", 20)
        self.type(next(hint for hint, target in hints.items() if target == node))
