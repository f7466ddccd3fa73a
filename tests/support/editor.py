"""Driving the real window with key and mouse events."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog

from treewright.treebank.sentence import ROOT
from treewright_gui.app.application import make_application
from treewright_gui.app.window import Window
from treewright_gui.features.files import opening

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
ACCEPTING = ("Return", "Shift+Return", "Ctrl+Return", "Y")
NONE = Qt.KeyboardModifier.NoModifier


class Editor:
    def __init__(self, qtbot, proposals=False):
        make_application()
        self.qtbot, self.window = qtbot, Window()
        self.window.preferences.change(proposals=proposals)
        self.window.resize(1366, 740)
        self.window.show()
        self.activate()

    def activate(self, window=None):
        window = window or self.window
        window.activateWindow()
        self.wait(window.isActiveWindow, 60)

    @property
    def session(self):
        return self.window.session

    @property
    def view(self):
        return self.window.session.view

    def open(self, path):
        opening.open_path(self.window, str(path))
        self.settle()
        return self

    def settle(self):
        QApplication.processEvents()
        self.wait(lambda: not self.window.tasks.running)

    def wait(self, condition, seconds=600):
        """The limit only ends a test that hangs, and is far from what a busy machine needs."""
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=1000 * seconds)

    def await_proposal(self):
        proposing = self.window.proposals
        self.wait(lambda: proposing.answered == self.session.request_id)

    def look(self):
        """Take the glance that a person needs before accepting what is proposed."""
        canvas = self.window.canvas
        canvas.viewport().repaint()
        self.qtbot.waitUntil(lambda: not canvas.sight.too_fresh())

    def press(self, keys, hasty=False):
        """Keys such as `Right Shift+A Ctrl+Z`, each to whatever has the focus."""
        for name in keys.split():
            if name in ACCEPTING and self.window.canvas.hasFocus() and not hasty:
                self.look()
            combination = QKeySequence(name)[0]
            QTest.keyClick(
                QApplication.focusWidget() or QApplication.activeWindow(),
                combination.key(),
                combination.keyboardModifiers(),
            )

    def type(self, text):
        for letter in text:
            target = QApplication.focusWidget()
            if letter.isascii():
                QTest.keyClick(target, letter)
            else:
                QTest.sendKeyEvent(QTest.KeyAction.Click, target, Qt.Key.Key_unknown, letter, NONE)

    def enter(self, key, text):
        self.press(key)
        self.type(text)
        self.press("Return")

    def node(self, form, number=0):
        """The id of the node with this word or category."""
        if form == "root":
            return ROOT
        nodes = (
            sorted(self.view.tree.nodes, key=self.view.start)
            if self.view.phrases
            else self.view.tree.nodes
        )
        return [node.id for node in nodes if self.view.form(node) == form][number]

    def hint(self, node):
        self.type(
            next(hint for hint, target in self.window.canvas.pick.hints.items() if target == node)
        )

    def jump(self, form, number=0):
        self.press("J")
        self.hint(self.node(form, number))

    def point(self, node, attribute=None):
        canvas = self.window.canvas
        labels = (
            label
            for label in canvas.drawing.labels
            if (label.node, label.attribute) == (node, attribute)
        )
        box = next(labels).box if attribute else canvas.drawing.nodes[node]
        canvas.reveal(box)
        place = canvas.to_screen(box)
        return QPoint(int(place.center().x()), int(place.top() + min(place.height() / 2, 10)))

    def click(self, node, button=LEFT, modifier=NONE):
        QTest.mouseClick(self.window.canvas.viewport(), button, modifier, self.point(node))

    def double_click(self, node, attribute):
        viewport, point = self.window.canvas.viewport(), self.point(node, attribute)
        QTest.mouseClick(viewport, LEFT, NONE, point)
        QTest.mouseDClick(viewport, LEFT, NONE, point)

    def drag(self, node, target):
        viewport = self.window.canvas.viewport()
        QTest.mousePress(viewport, LEFT, NONE, self.point(node))
        QTest.mouseMove(viewport, self.point(target))
        QTest.mouseRelease(viewport, LEFT, NONE, self.point(target))

    def click_item(self, item, column=0):
        listing = item.treeWidget()
        listing.scrollToItem(item)
        QTest.mouseClick(
            listing.viewport(),
            LEFT,
            NONE,
            listing.visualRect(listing.indexFromItem(item, column)).center(),
        )

    def answer(self, title):
        QTest.mouseClick(
            next(button for button in self.window.notice.buttons if button.text() == title), LEFT
        )
        self.settle()

    def panel(self, name):
        self.window.show_panel(name)
        self.settle()
        return self.window.docks[name].panel

    def dialog(self):
        found = next(dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible())
        self.activate(found)
        return found

    def outline(self, view=None):
        """Dependencies as `word<relation<head`, phrases as brackets."""
        view = view or self.view
        if view.scheme.kind == "dependency":
            heads = {ROOT: "", None: "?"} | {node.id: view.form(node) for node in view.tree.nodes}
            return " ".join(
                f"{view.form(n)}<{view.relation(n)}<{heads[n.parent]}" for n in view.tree.nodes
            )

        def text(node):
            own = view.form(node) + f":{view.relation(node)}" * bool(view.relation(node))
            return (
                f"[{own} {' '.join(map(text, view.ordered_children(node.id)))}]"
                if view.is_phrase(node)
                else own
            )

        return " ".join(
            map(text, sorted(view.children[ROOT] + view.children[None], key=view.start))
        )


def rows(listing):
    items = map(listing.topLevelItem, range(listing.topLevelItemCount()))
    return {
        tuple(item.text(column) for column in range(listing.columnCount())): item for item in items
    }
