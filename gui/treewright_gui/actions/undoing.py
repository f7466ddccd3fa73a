"""Undo and redo, which belong to whatever has the focus."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit

if TYPE_CHECKING:
    from treewright_gui.window import Window


class History(NamedTuple):
    """`titles` say what undo and redo would do; empty where there is nothing."""

    titles: tuple[str, str]
    undo: Callable[[], object]
    redo: Callable[[], object]


def history(window: Window) -> History:
    """That of the text being typed, or of a panel that keeps its own, or else the annotation's."""
    focus = window.focusWidget()
    if isinstance(focus, QLineEdit | QPlainTextEdit):
        text = focus if isinstance(focus, QLineEdit) else focus.document()
        titles = (
            "Typing" if text.isUndoAvailable() else "",
            "Typing" if text.isRedoAvailable() else "",
        )
        # The field keeps Ctrl+Z to itself in any case. The toolbar may reach past an untouched one.
        if any(titles):
            return History(titles, focus.undo, focus.redo)
    for dock in window.docks.values():
        if dock.panel and dock.has_focus and (own := dock.panel.history()):
            return own
    session = window.session
    return History(session.working.titles(), session.undo, session.redo)
