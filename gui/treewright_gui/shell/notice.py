"""A bar under the tree for messages and short questions, so that no dialog covers it."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QToolButton

from treewright.errors import TreewrightError
from treewright_gui.shell import theme
from treewright_gui.shell.widgets import button, label, row

Answers = Mapping[str, Callable[[], object]]


class Notice(QFrame):
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.symbol, self.message, self.field = label(), label(wrap=True), QLineEdit()
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.field.setMinimumWidth(260)
        self.buttons: list[QPushButton] = []
        self._answers, self._close = row(), QToolButton()
        self._close.setAccessibleName("Close the message")
        self._close.clicked.connect(self.dismiss)
        layout = row(self.symbol, self.message, self.field, self._answers, self._close, spacing=8)
        layout.setContentsMargins(12, 4, 6, 4)
        layout.setStretchFactor(self.message, 1)
        self.setLayout(layout)
        self.hide()

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self.message.text()

    def tell(self, message: str, answers: Answers | None = None, *, warning: bool = False) -> None:
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [
            button(title, lambda answer=answer: self._answer(answer), primary=not number)  # type: ignore[misc]
            for number, (title, answer) in enumerate((answers or {}).items())
        ]
        for made in self.buttons:
            self._answers.addWidget(made)
        self.message.setText(message)
        self.field.hide()
        self.symbol.setPixmap(
            theme.icon("alert-outline" if warning else "information-outline").pixmap(20)
        )
        self._close.setIcon(theme.icon("close"))
        self.setProperty("warning", warning)
        self.style().polish(self)
        self.show()

    def warn(self, message: str, answers: Answers | None = None) -> None:
        self.tell(message, answers, warning=True)
        if self.buttons:
            self.buttons[0].setFocus()

    def ask(
        self, question: str, text: str, then: Callable[[str], object], verb: str = "OK"
    ) -> None:
        self.ask_which(question, {verb: lambda: then(self.field.text())}, text)

    def ask_which(self, question: str, answers: Answers, text: str = "") -> None:
        self.tell(question, answers)
        self.field.setText(text)
        self.field.selectAll()
        self.field.show()
        self.field.setFocus()

    def dismiss(self) -> None:
        if not self.isHidden():
            self.hide()
            self.closed.emit()

    def _answer(self, answer: Callable[[], object]) -> None:
        was_asking = not self.field.isHidden()
        self.dismiss()
        try:
            answer()
        except TreewrightError as error:
            if was_asking:  # what was typed stays, to be mended
                self.message.setText(str(error))
                self.show()
                self.field.setFocus()
            else:
                self.warn(str(error))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.buttons:
            next((made for made in self.buttons if made.hasFocus()), self.buttons[0]).click()
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
