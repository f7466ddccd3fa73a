"""Undo and redo, which belong to whatever has the focus."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit

from treewright_gui.app.docks import Dock
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context import History


def focused_history(context: EditorContext, docks: Iterable[Dock]) -> History:
    """The history of the text being typed, of a panel that keeps one, or of the annotation."""
    focus = context.widget.focusWidget()
    if isinstance(focus, QLineEdit | QPlainTextEdit):
        text = focus if isinstance(focus, QLineEdit) else focus.document()
        titles = (
            "Typing" if text.isUndoAvailable() else "",
            "Typing" if text.isRedoAvailable() else "",
        )
        # The field keeps Ctrl+Z to itself in any case. The toolbar may reach past an untouched one.
        if any(titles):
            return History(titles, focus.undo, focus.redo)
    for dock in docks:
        if dock.panel and dock.has_focus and (own := dock.panel.history()):
            return own
    session = context.session
    return History(session.working.titles(), session.undo, session.redo)
