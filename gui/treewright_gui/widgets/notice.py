"""A bar under the tree for messages and short questions, so that no dialog covers it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QToolButton, QWidget
from shiboken6 import isValid

from treewright.errors import TreewrightError
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import button, label, row

Answers = Mapping[str, Callable[[], object]]


class Notice(QFrame):
    """A bar under the tree for messages and short questions.

    A message never takes the place of a question that is being answered: it waits.
    """

    def __init__(self, home: QWidget) -> None:
        super().__init__()
        self._home = home  # has the focus afterwards, unless another widget had it before
        self._had_focus: QWidget | None = None
        self._waiting: Callable[[], None] | None = None
        self.setObjectName("notice")
        self.symbol = label()
        self.message = label(wrap=True)
        self.field = QLineEdit()
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.field.setMinimumWidth(260)
        self.buttons: list[QPushButton] = []
        self._answers = row()
        self._close = QToolButton()
        self._close.setAccessibleName("Close the message")
        self._close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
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
        if self.is_asking:
            self._waiting = partial(self.tell, message, answers, warning=warning)
        else:
            self._show(message, answers, warning)

    @property
    def is_asking(self) -> bool:
        return self.isVisible() and self.window().focusWidget() is self.field

    def _show(self, message: str, answers: Answers | None, warning: bool) -> None:
        self._give_focus_back()
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [
            button(title, lambda answer=answer: self._answer(answer), primary=not number)  # type: ignore[misc]
            for number, (title, answer) in enumerate((answers or {}).items())
        ]
        for made in self.buttons:
            self._answers.addWidget(made)
            made.show()  # now, so that it can take the focus before the next key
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
        self.focus_answers()

    def focus_answers(self) -> None:
        """Let the keys choose among the answers: arrows or Tab, and Enter."""
        if self.buttons and not self.is_asking:
            self._take_focus(self.buttons[0])

    def ask(
        self, question: str, text: str, then: Callable[[str], object], verb: str = "OK"
    ) -> None:
        self.ask_which(question, {verb: lambda: then(self.field.text())}, text)

    def ask_which(self, question: str, answers: Answers, text: str = "") -> None:
        self._show(question, answers, False)
        self.field.setText(text)
        self.field.selectAll()
        self.field.show()
        self._take_focus(self.field)

    def dismiss(self) -> None:
        waiting = self._waiting
        self._waiting = None
        self._give_focus_back()
        self.hide()
        if waiting:
            QTimer.singleShot(0, self, waiting)

    def _take_focus(self, part: QWidget) -> None:
        self._had_focus = self.window().focusWidget()
        part.setFocus()

    def _give_focus_back(self) -> None:
        focus = self.window().focusWidget()
        before = self._had_focus
        self._had_focus = None
        if focus and self.isAncestorOf(focus):
            is_usable = before is not None and isValid(before) and before.isVisible()
            (before if before and is_usable else self._home).setFocus()

    def _answer(self, answer: Callable[[], object]) -> None:
        was_asking = not self.field.isHidden()
        self.dismiss()
        try:
            answer()
        except TreewrightError as error:
            if was_asking:  # what was typed stays, to be mended
                self.message.setText(str(error))
                self.show()
                self._take_focus(self.field)
            else:
                self.warn(str(error))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.buttons:
            next((made for made in self.buttons if made.hasFocus()), self.buttons[0]).click()
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
