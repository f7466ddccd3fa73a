"""What every docked panel is."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from treewright.project.session import Changed
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context import History


class BasePanel(QWidget):
    """A panel. It is made when it is first shown, and discarded with its session."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self.context = context
        self.session = context.session
        self.has_digits = False

    def refresh(self, changed: Changed) -> None:
        """Show what has changed since the panel was last in front."""
        raise NotImplementedError

    def leave(self) -> None:
        """Clean up, before the panel is discarded."""

    @property
    def has_focus(self) -> bool:
        focus = self.window().focusWidget()
        return bool(focus and self.isAncestorOf(focus))

    def take_focus(self) -> None:
        self.setFocus()

    def history(self) -> History | None:
        """What undo takes back while the panel has the focus, if not the annotation."""
        return None

    def wants_digits(self, has_focus: bool) -> bool:
        """Whether it has choices for the digits. It numbers them while it `has_digits`."""
        return False

    def renumber(self) -> None:
        """Show or hide the numbers."""

    def take_digit(self, digit: int, *, adding: bool) -> None:
        raise NotImplementedError
