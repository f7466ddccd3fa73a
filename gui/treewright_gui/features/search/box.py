"""The box that a query is typed into, with completion and a mark at its mistake."""

from __future__ import annotations

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QCompleter, QFrame, QPlainTextEdit, QTextEdit

from treewright.queries.composing import completions
from treewright.queries.shard import Shard
from treewright_gui.widgets import theme
from treewright_gui.widgets.pens import colour_of
from treewright_gui.widgets.source_editor import SourceEditor

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class QueryBox(SourceEditor):
    """The box that a query is typed into.

    Enter submits, and Shift+Enter starts a line. Tab takes a completion.
    """

    submitted = Signal()

    def __init__(self, name: str, placeholder: str) -> None:
        super().__init__(name, placeholder)
        self.shards: list[Shard] = []
        self.options = QStringListModel(self)
        self._typed = ""
        self.completer = QCompleter(self.options, self)
        self.completer.setWidget(self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completer.activated.connect(self._complete)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.WidgetWidth)
        self.textChanged.connect(lambda: self.setExtraSelections([]))

    def point_at(self, offset: int) -> None:
        cursor = self.textCursor()
        mark = QTextEdit.ExtraSelection()
        cursor.setPosition(_units(self.toPlainText()[:offset]))
        self.setTextCursor(cursor)
        step = QTextCursor.MoveOperation
        cursor.movePosition(
            step.Left if cursor.atEnd() else step.Right, QTextCursor.MoveMode.KeepAnchor
        )
        mark.cursor = cursor
        mark.format.setBackground(colour_of(theme.current().flash))
        mark.format.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        mark.format.setUnderlineColor(colour_of(theme.current().tree.faulty))
        self.setExtraSelections([mark])
        self.setFocus()

    def focusNextPrevChild(self, next: bool) -> bool:
        if next and self._is_offering():
            self._complete(self._chosen() or self.options.stringList()[0])
            return True
        return super().focusNextPrevChild(next)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER and self._is_offering() and self._chosen():
            self._complete(self._chosen())
        elif event.key() in _ENTER and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._hide_options()
            self.submitted.emit()
        elif event.key() in _ENTER:
            self.insertPlainText("\n")
        elif event.key() == Qt.Key.Key_Escape:
            event.ignore()
        else:
            super().keyPressEvent(event)
            if event.text():
                self._offer()
            else:
                self._hide_options()

    def _is_offering(self) -> bool:
        return bool((popup := self.completer.popup()) and popup.isVisible())

    def _chosen(self) -> str:
        popup = self.completer.popup()
        return str(popup.currentIndex().data() or "") if popup else ""

    def _hide_options(self) -> None:
        if popup := self.completer.popup():
            popup.hide()

    def _offer(self) -> None:
        before = self.toPlainText().encode("utf-16-le", "replace")[
            : 2 * self.textCursor().position()
        ]
        self._typed, found = completions(before.decode("utf-16-le", "replace"), self.shards)
        self.options.setStringList(found)
        if not found:
            self._hide_options()
            return
        place = self.cursorRect()
        place.setWidth(220)
        self.completer.complete(place)
        if popup := self.completer.popup():
            popup.setCurrentIndex(self.options.index(-1))

    def _complete(self, text: str) -> None:
        cursor = self.textCursor()
        cursor.setPosition(cursor.position() - _units(self._typed), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(text)
        self._typed = ""
        self._hide_options()


def _units(text: str) -> int:
    """The length of a text in UTF-16 units, as Qt counts it."""
    return len(text.encode("utf-16-le", "replace")) // 2
