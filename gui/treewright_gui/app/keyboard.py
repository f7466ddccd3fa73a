"""Runs the actions of the keys that the widget with the focus had no use for."""

from __future__ import annotations

from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QLineEdit, QPlainTextEdit

from treewright.treebank.sentence import Status
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context.keymap import is_global, key_name

# In a panel these seem to belong to the panel, so there they only lead back to the tree.
_ONLY_IN_THE_TREE = ("Return", "Del", "Backspace")
_ONE_PRESS_EACH = ("sentence.accept", "propose.confirm", "phrase.accept")


class Keyboard:
    def __init__(self, context: EditorContext) -> None:
        self._context = context
        self._released = 0, 0  # the last key that went up, and when

    def press(self, event: QKeyEvent) -> None:
        context = self._context
        key = key_name(event)
        focus = context.widget.focusWidget()
        name = context.keymap.action_for(key)
        is_typing = isinstance(focus, QLineEdit | QPlainTextEdit | QAbstractSpinBox)
        if is_typing and key != "Esc" and not is_global(key):
            return
        if self._is_held(event) and name in _ONE_PRESS_EACH and self._is_unfinished:
            return
        is_in_panel = context.has_session and focus not in (None, context.canvas)
        if key == "Return" and isinstance(focus, QAbstractButton):
            focus.click()
        elif key in _ONLY_IN_THE_TREE and is_in_panel:
            context.canvas.setFocus()
        elif name:
            context.run(name)

    def release(self, event: QKeyEvent) -> None:
        self._released = event.key(), event.timestamp()

    def _is_held(self, event: QKeyEvent) -> bool:
        """Whether a key repeats. X11 sends a release and a press at once, which Qt can miss."""
        is_at_once = bool(event.timestamp()) and self._released == (event.key(), event.timestamp())
        return event.isAutoRepeat() or is_at_once

    @property
    def _is_unfinished(self) -> bool:
        """Whether the sentence at hand stops a key that is held down."""
        if not self._context.has_session:
            return False
        session = self._context.session
        return session.statuses[session.row] != Status.DONE
