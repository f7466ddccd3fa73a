"""A text box for rules, which marks the lines that have mistakes."""

from __future__ import annotations

from PySide6.QtCore import QEvent
from PySide6.QtGui import QFontDatabase, QHelpEvent, QTextCursor, QTextFormat
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QTextEdit, QToolTip

from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import tooltip
from treewright_gui.widgets.pens import colour_of


class SourceEditor(QPlainTextEdit):
    """A text box for rules or queries, which marks the lines that have mistakes."""

    def __init__(self, name: str, placeholder: str) -> None:
        super().__init__()
        self.mistakes: dict[int, str] = {}
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTabChangesFocus(True)

    def mark_lines(self, mistakes: dict[int, str]) -> None:
        """Mark mistakes, given by line counted from 1. The pointer brings up the message."""
        self.mistakes = mistakes
        marks = []
        for line in list(mistakes)[:200]:
            mark = QTextEdit.ExtraSelection()
            mark.cursor = QTextCursor(self.document().findBlockByNumber(line - 1))
            mark.format.setBackground(colour_of(theme.current().warning_fill))
            mark.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
            marks.append(mark)
        self.setExtraSelections(marks)

    def replace_text(self, text: str) -> None:
        """Unlike `setPlainText`, this can be undone."""
        self.selectAll()
        self.insertPlainText(text)
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            line = self.cursorForPosition(event.pos()).blockNumber() + 1
            QToolTip.showText(event.globalPos(), tooltip(self.mistakes.get(line, "")), self)
            return True
        return super().viewportEvent(event)
