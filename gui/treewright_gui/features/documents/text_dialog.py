"""Typing or pasting the text of a new document."""

from __future__ import annotations

import re
from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from treewright_gui.widgets.basics import grey_out, label
from treewright_gui.widgets.form import Form

_ABOUT = "It is cut into sentences and words, and saved as a new file of the treebank."


class TextDialog(Form):
    def __init__(self, parent: QWidget, text: str, add: Callable[[str, str], object]) -> None:
        super().__init__(parent, "Paste text as a document", "Add")
        self.name = QLineEdit()
        self.text = QPlainTextEdit(text)
        self.text.setAccessibleName("Text")
        self.text.setTabChangesFocus(True)
        self.text.textChanged.connect(self._on_text)
        form = QFormLayout()
        form.addRow("Name", self.name)
        self.arrange(form, self.text, label(_ABOUT, faint=True))
        self.accepted.connect(
            lambda: add(
                self.name.text().strip(" .") or self.name.placeholderText(), self.text.toPlainText()
            )
        )
        self.resize(620, 380)
        self._on_text()

    def _on_text(self) -> None:
        text = self.text.toPlainText()
        self.name.setPlaceholderText("-".join(re.findall(r"\w{1,20}", text[:200])[:3]) or "text")
        grey_out(self.ok, "" if text.strip() else "Paste or type some text.")
