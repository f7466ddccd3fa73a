"""Runs the installed editor, and answers questions about what it shows.

It changes nothing: the tests act only through the X server. Each line on standard input is a Python
expression, and its value goes back as one line of JSON.
"""

import json
import os
import sys
import traceback
from importlib.metadata import entry_points

import msgspec
from PySide6.QtCore import QPoint, QRect, QSocketNotifier, Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDockWidget,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QMenuBar,
    QPlainTextEdit,
    QScrollBar,
    QTabBar,
    QToolButton,
    QToolTip,
    QTreeView,
    QWidget,
)
from shiboken6 import getCppPointer

from treewright_gui.app.application import make_application
from treewright_gui.app.features import ACTIONS
from treewright_gui.app.window import Window
from treewright_gui.canvas.drawing_view import DrawingView


def main_window():
    return next(w for w in QApplication.topLevelWidgets() if isinstance(w, Window))


def surface():
    """The menu, dialog or window that takes the input now."""
    return QApplication.activePopupWidget() or QApplication.activeModalWidget() or main_window()


def _plain(text):
    return text.partition("\t")[0].replace("&&", "\0").replace("&", "").replace("\0", "&")


def _cells(view):
    """The cells in sight, from the top."""
    room, model = view.viewport().rect(), view.model()
    index = view.indexAt(QPoint(4, 2))
    if not index.isValid() and model:
        index = model.index(0, 0, view.rootIndex())
    while index.isValid() and view.visualRect(index).top() < room.bottom():
        for column in range(40):
            cell = index.siblingAtColumn(column)
            if cell.isValid():
                yield cell, view.visualRect(cell).intersected(room)
        is_tree = isinstance(view, QTreeView)
        index = view.indexBelow(index) if is_tree else index.siblingAtRow(index.row() + 1)


def _parts(widget):
    """What a user can aim at in one widget: its kind, text, place and further facts."""
    if isinstance(widget, QMenu | QMenuBar):
        kind = "entry" if isinstance(widget, QMenu) else "menu"
        for action in widget.actions():
            if action.isVisible() and not action.isSeparator():
                facts = {"enabled": action.isEnabled(), "checked": action.isChecked()}
                facts["opens"] = action.menu() is not None
                yield kind, _plain(action.text()), widget.actionGeometry(action), facts
    elif isinstance(widget, QAbstractButton):
        action = widget.defaultAction() if isinstance(widget, QToolButton) else None
        text = (action or widget).text() or widget.accessibleName()
        # A check box reacts only where its box and text are.
        room = widget.rect().intersected(
            QRect(QPoint(), widget.sizeHint().expandedTo(widget.minimumSize()))
        )
        yield "button", _plain(text), room, {"checked": widget.isChecked()}
    elif isinstance(widget, QTabBar):
        for number in range(widget.count()):
            yield "tab", _plain(widget.tabText(number)), widget.tabRect(number), {}
    elif isinstance(widget, QComboBox):
        yield "choice", widget.currentText(), widget.rect(), {}
    elif isinstance(widget, QLineEdit | QAbstractSpinBox):
        yield "field", widget.text(), widget.rect(), {}
    elif isinstance(widget, QPlainTextEdit):
        yield "field", widget.toPlainText()[:80], widget.rect(), {}
    elif isinstance(widget, QLabel):
        yield "text", widget.text(), widget.rect(), {}
    elif isinstance(widget, QScrollBar):
        yield "bar", "", widget.rect(), {}
    elif isinstance(widget, QAbstractItemView) and not isinstance(widget, QHeaderView):
        offset = widget.viewport().pos()
        for cell, place in _cells(widget):
            facts = {"row": cell.row(), "column": cell.column()}
            facts["checked"] = cell.data(Qt.ItemDataRole.CheckStateRole) in (
                2,
                Qt.CheckState.Checked,
            )
            yield "cell", str(cell.data() or ""), place.translated(offset), facts
    elif isinstance(widget, DrawingView):
        room = widget.viewport().rect()
        yield "paper", "", room, {}
        for label in widget.drawing.labels:
            place = widget.to_screen(label.box).toRect()
            if room.contains(place.center()):
                facts = {"node": label.node, "attribute": label.attribute, "mark": label.mark}
                yield "label", label.text, place, facts | {"is_link": bool(label.link)}


def _panel_of(widget):
    while widget and not isinstance(widget, QDockWidget):
        widget = widget.parentWidget()
    return widget.objectName() if widget else ""


def things():
    top, found = surface(), []
    for widget in (top, *top.findChildren(QWidget)):
        if (
            not widget.isVisible()
            or widget.window() is not top
            or (widget.visibleRegion().isEmpty() and not widget.children())
        ):
            continue
        if not top.rect().intersects(QRect(widget.mapTo(top, QPoint()), widget.size())):
            continue  # Qt keeps the panels behind a tab outside the window
        for kind, text, place, facts in _parts(widget):
            if place.width() > 2 and place.height() > 2:
                corner = widget.mapToGlobal(place.topLeft())
                found.append(
                    {
                        "kind": kind,
                        "text": text,
                        "panel": _panel_of(widget),
                        "owner": getCppPointer(widget)[0],
                    }
                    | {"name": widget.accessibleName() or widget.objectName()}
                    | {"box": [corner.x(), corner.y(), place.width(), place.height()]}
                    | {"enabled": widget.isEnabled(), "tip": widget.toolTip()}
                    | facts
                )
    return found


def is_calm():
    """Whether a window is active, no task runs, and no proposal has only just appeared."""
    window = main_window()
    return has_the_keys() and not window.tasks.running and not window.canvas.sight.too_fresh()


def has_the_keys():
    """Whether the window manager has given the focus to the dialog or window that is on top."""
    return bool(QApplication.activePopupWidget()) or surface().isActiveWindow()


def shown():
    """The sentence at hand, with its proposals."""
    return msgspec.json.encode(main_window().session.view.sentence).decode()


def tooltip():
    return QToolTip.text() if QToolTip.isVisible() else ""


def _answer(expression):
    try:
        window = main_window()
        session = window.session if window.has_session else None
        reply = {
            "value": eval(
                expression, globals() | {"window": window, "session": session, "ACTIONS": ACTIONS}
            )
        }
    except Exception:
        reply = {"error": traceback.format_exc()}
    print(json.dumps(reply, default=str), flush=True)


def _listen():
    line = sys.stdin.readline()
    if not line:  # the test has gone
        os._exit(0)
    # A moment later, so that the input that was sent before the question is handled first.
    QTimer.singleShot(10, lambda: _answer(line))


if __name__ == "__main__":
    application = make_application()
    notifier = QSocketNotifier(0, QSocketNotifier.Type.Read)
    notifier.activated.connect(_listen)
    (editor,) = entry_points(group="gui_scripts", name="treewright-gui")
    sys.exit(editor.load()(sys.argv[1:]))
