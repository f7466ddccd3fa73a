"""Clicks and types at random in all panels, and then undoes it all."""

import random
from collections import Counter

from support.data import read
from support.desktop import LEFT, MIDDLE, RIGHT, WHEEL_DOWN, WHEEL_UP

# These leave the project, reach for the network, or make a change that undo is not meant for.
AVOIDED = (
    *("Quit", "Close", "Recent", "Restore a backup", "Import settings", "Keys", "Command palette"),
    *("Sync", "Join a team", "Annotation guidelines", "Use an encoder", "A git revision"),
    *("New annotator", "Adjudicate", "Assign sentences", "Save and close", "Just close"),
)
KEYS = """
    Left Right Up Down Left Right Home End Next Prior Return Return Return Escape Escape Tab space
    shift+Tab shift+Left shift+Right shift+Return ctrl+Return BackSpace Delete Insert ctrl+z ctrl+z
    ctrl+shift+z ctrl+s ctrl+u ctrl+a ctrl+End ctrl+Home alt+Left alt+Right alt+1 F3 plus minus
    a a b c d e f g i j k l m n o p q r r s t u v w x y z 0 1 1 2 3 shift+a shift+d shift+e shift+f
    shift+g shift+i shift+j shift+l shift+m shift+n shift+o shift+q shift+s shift+t shift+u shift+w
    shift+x
""".split()  # noqa: SIM905
PANEL_KEYS = "F4 F5 F6 F7 F8 F9 h shift+h shift+p ctrl+f ctrl+m ctrl+b ctrl+d ctrl+h ctrl+k ctrl+t"
WORDS = ("NN", "obj", "Atr", "x y", "der", "1", "<b>&", "X [tag=NN]", "X.lemma = q", "S -> NP VP")
AIMS = {
    "label": 8,
    "cell": 5,
    "button": 4,
    "menu": 2,
    "tab": 1,
    "choice": 1,
    "field": 1,
    "paper": 1,
}


class Monkey:
    def __init__(self, user, seed):
        self.user, self.random = user, random.Random(seed)
        self.panels = Counter()  # how often each was clicked in
        self._unopened = []

    def play(self, steps):
        for step in range(steps):
            if step % 12 == 0:
                self._open_a_panel()
            self._act()
            assert not self.user.complaints(), self.user.complaints()

    def _open_a_panel(self):
        """In turn, so that even a short run visits many."""
        user = self.user
        user.back_out()
        if not self._unopened:
            self._unopened = [
                *PANEL_KEYS.split(),
                "Cascade of automata",
                "Convert into a new scheme",
            ]
            self.random.shuffle(self._unopened)
        way = self._unopened.pop()
        user.press("Escape")
        if " " in way:
            user.menu("Proposals", way)
        else:
            user.press(way)
        user.back_out()

    def _act(self):
        user, chance = self.user, self.random.random()
        surface = user.ask("type(surface()).__name__")
        if surface == "QFileDialog":  # it might write anywhere
            return user.back_out()
        things = [t for t in user.see() if t.enabled and not t.text.startswith(AVOIDED)]
        if user.ask("QApplication.activePopupWidget() is not None"):  # a key might run any entry
            choices = [thing for thing in things if thing.kind in ("entry", "cell")]
            return user.click(self.random.choice(choices)) if choices else user.back_out()
        if chance < 0.5:
            self._use_mouse(things)
        elif chance < 0.93:
            user.press(self.random.choice(KEYS))
        elif user.ask("isinstance(QApplication.focusWidget(), QLineEdit | QPlainTextEdit)"):
            user.enter("", self.random.choice(WORDS))

    def _aim(self, things):
        kinds = sorted({thing.kind for thing in things} & AIMS.keys())
        kind = self.random.choices(kinds, [AIMS[kind] for kind in kinds])[0]
        alike = [thing for thing in things if thing.kind == kind]
        panel = self.random.choice(sorted({thing.panel for thing in alike}))
        thing = self.random.choice([thing for thing in alike if thing.panel == panel])
        self.panels[panel] += 1
        left, top, width, height = thing.box
        if kind in ("cell", "paper"):
            return thing, (left + self.random.randrange(width), top + self.random.randrange(height))
        return thing, thing.centre

    def _use_mouse(self, things):
        user, chance = self.user, self.random.random()
        thing, point = self._aim(things)
        if thing.kind not in ("label", "cell", "paper") or chance < 0.4:
            user.click(point)
        elif chance < 0.55:
            user.click(point, times=2)
        elif chance < 0.7:
            user.click(point, RIGHT)
        elif chance < 0.77:
            user.point_at(point)
            user.mouse("click", self.random.choice((WHEEL_UP, WHEEL_DOWN)))
        else:
            others = [t for t in things if t.owner == thing.owner]
            button = MIDDLE if chance > 0.97 else LEFT
            user.drag(point, self.random.choice(others), button=button, release=False)
            if self.random.random() < 0.2:
                user.press(self.random.choice(KEYS))
            user.release(button)

    def undo_everything(self):
        """Returns the number of steps."""
        user, steps = self.user, 0
        user.back_out()
        left, top, *_ = user.find("paper", name="Tree").box
        user.click((left + 2, top + 2))
        while user.ask("session.working.titles()[0]"):
            user.press("ctrl+z")
            steps += 1
            assert steps < 100_000, "undo gets nowhere"
        user.press("ctrl+s")
        user.settle()
        return steps


def run(user, path, seed, steps):
    """Fails on anything logged, or if the files are not as before. Returns the monkey's tally."""
    before = read(path).files
    user.await_proposal()
    monkey = Monkey(user, seed)
    monkey.play(steps)
    user.back_out()
    user.press("ctrl+s")
    user.settle()
    was_changed = read(path).files != before
    undone = monkey.undo_everything()
    assert not user.complaints(), user.complaints()
    assert read(path).files == before, "undoing everything did not restore the files"
    return {"undone": undone, "was_changed": was_changed, "panels": set(monkey.panels) - {""}}
