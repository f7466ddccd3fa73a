"""What the dialogs with an OK button share."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from treewright_gui.widgets.basics import LayoutPart, button, column, row


class Form(QDialog):
    """A dialog with an OK button."""

    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.ok = button(verb, self.accept, primary=True)
        self.ok.setDefault(True)

    def arrange(self, *parts: LayoutPart) -> None:
        self.setLayout(
            column(*parts, row(None, button("Cancel", self.reject), self.ok), margin=14, spacing=10)
        )
