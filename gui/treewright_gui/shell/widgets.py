"""Small widgets in the house style. Text given to them is never taken for markup."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, Qt, Slot
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

DATA = Qt.ItemDataRole.UserRole


def label(
    text: str = "", *, faint: bool = False, wrap: bool = False, size: float = 1, bold: bool = False
) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setProperty("faint", faint)
    made.setWordWrap(wrap)
    font = made.font()
    font.setPointSizeF(font.pointSizeF() * size)
    font.setBold(bold)
    made.setFont(font)
    return made


def shrinkable(made: QLabel) -> QLabel:
    """A label whose text never widens the window."""
    policy = made.sizePolicy()
    policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
    made.setSizePolicy(policy)
    return made


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so we decide for it."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def no_mnemonic(text: str) -> str:
    return text.replace("&", "&&")


def button(text: str, clicked: Callable[[], object], *, primary: bool = False) -> QPushButton:
    made = QPushButton(no_mnemonic(text))
    made.setProperty("primary", primary)
    made.clicked.connect(lambda: clicked())
    return made


Part = QWidget | QLayout | None
"""`None` is space that stretches."""


def _filled(layout: QBoxLayout, parts: Sequence[Part], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    _filled(layout := QHBoxLayout(), parts, margin, spacing)
    return layout


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    _filled(layout := QVBoxLayout(), parts, margin, spacing)
    return layout


class _Advice(QLabel):
    """A class of its own, so that Qt disconnects it when it goes before the model does."""

    def __init__(self, advice: str, model: QAbstractItemModel) -> None:
        super().__init__(advice, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("faint", True)
        self._model = model
        for signal in (model.modelReset, model.rowsInserted, model.rowsRemoved):
            signal.connect(self.refresh)

    @Slot()
    def refresh(self) -> None:
        self.setVisible(not self._model.rowCount())


def advise_when_empty(view: QAbstractItemView, advice: str) -> None:
    shown = _Advice(advice, view.model())
    shown.setAlignment(Qt.AlignmentFlag.AlignCenter)
    shown.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    view.viewport().setLayout(column(shown, margin=16))
    shown.refresh()


def is_letter_key(event: QKeyEvent) -> bool:
    is_command = event.modifiers() == Qt.KeyboardModifier.ControlModifier
    return event.text().isprintable() and bool(event.text().strip()) and not is_command


class Listing(QTreeWidget):
    """Rows under headings. Letters pass on to the editor's actions instead of searching."""

    def __init__(self, *headings: str) -> None:
        super().__init__()
        self.setHeaderLabels(headings or [""])
        self.setHeaderHidden(not headings)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)

    def fit_columns(self, widest: int = 160) -> None:
        for number in range(self.columnCount() - 1):
            self.resizeColumnToContents(number)
            self.setColumnWidth(number, min(self.columnWidth(number) + 8, widest))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_letter_key(event):
            event.ignore()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # Qt would pass Enter on, where it accepts the sentence.
            if self.currentIndex().isValid():
                self.activated.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)
