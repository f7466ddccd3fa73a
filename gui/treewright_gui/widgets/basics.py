"""Small widgets in the house style. Text given to them is never taken for markup."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import QAbstractItemModel, Qt, Slot
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSpinBox,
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
    """Plain text as the markup of a tooltip.

    Qt guesses whether a tooltip is markup, so we decide for it.
    """
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def no_mnemonic(text: str) -> str:
    return text.replace("&", "&&")


def button(text: str, clicked: Callable[[], object], *, primary: bool = False) -> QPushButton:
    made = QPushButton(no_mnemonic(text))
    made.setProperty("primary", primary)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys where they were
    made.clicked.connect(lambda: clicked())
    return made


def menu_button(text: str, menu: QMenu) -> QPushButton:
    made = button(text, lambda: None)
    made.setMenu(menu)
    return made


def popup_menu(parent: QWidget) -> QMenu:
    """A menu for one use, whose greyed entries can say why."""
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.setToolTipsVisible(True)
    return menu


def add_entry(menu: QMenu, title: str, chosen: Callable[[], object], refusal: str = "") -> None:
    """Add an entry to a menu.

    With a `refusal` the entry is greyed out, and has that as its tooltip.
    """
    entry = menu.addAction(no_mnemonic(title))
    entry.triggered.connect(lambda: chosen())
    if refusal:
        entry.setEnabled(False)
        entry.setToolTip(tooltip(refusal))


def grey_out(widget: QWidget, reason: str) -> None:
    """Disable the widget and say why in its tooltip; with no reason, enable it."""
    widget.setEnabled(not reason)
    widget.setToolTip(tooltip(reason))


class DropDown(QComboBox):
    """A drop-down list that cannot be changed by accident.

    Its choice changes only in the open list, never by the wheel or by a stray key.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.isEditable():
            super().keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Space):
            self.showPopup()
        else:
            event.ignore()


class NumberBox(QSpinBox):
    """A box for a number, which the mouse wheel does not change."""

    def __init__(self, lowest: int, highest: int, prefix: str = "", suffix: str = "") -> None:
        super().__init__(minimum=lowest, maximum=highest, prefix=prefix, suffix=suffix)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


LayoutPart = QWidget | QLayout | None
"""`None` is space that stretches."""


def _filled(layout: QBoxLayout, parts: Sequence[LayoutPart], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)


def row(*parts: LayoutPart, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    _filled(layout := QHBoxLayout(), parts, margin, spacing)
    return layout


def column(*parts: LayoutPart, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    _filled(layout := QVBoxLayout(), parts, margin, spacing)
    return layout


class _Advice(QLabel):
    """A label with advice for an empty list.

    It is a class of its own, so that Qt disconnects it when it goes before the model does.
    """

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
