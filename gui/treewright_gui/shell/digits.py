"""Which list the digits pick from. Only that one shows its numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from treewright.errors import RefusedEdit
from treewright_gui.panels.docks import BasePanel
from treewright_gui.tree.label_editor import LabelEditor

if TYPE_CHECKING:
    from treewright_gui.window import Window


class Digits:
    """They go to a label's own list, or the panel with the focus, or the one opened last."""

    def __init__(self, window: Window) -> None:
        self._window = window

    def _owner(self) -> BasePanel | None:
        window = self._window
        if isinstance(window.focusWidget(), LabelEditor):
            return None
        docks = [d for d in window.docks.values() if d.is_in_front and d.panel]
        docks.sort(key=lambda dock: (dock.has_focus, dock.raised_at), reverse=True)
        return next((d.panel for d in docks if d.panel and d.panel.wants_digits(d.has_focus)), None)

    def refresh(self) -> None:
        owner = self._owner()
        for dock in self._window.docks.values():
            if dock.panel and dock.panel.has_digits != (dock.panel is owner):
                dock.panel.has_digits = dock.panel is owner
                dock.panel.renumber()

    def take(self, digit: int, *, adding: bool) -> None:
        if owner := self._owner():
            return owner.take_digit(digit, adding=adding)
        keymap = self._window.keymap
        if self._window.session.is_gold:
            key = keymap.first("panel.adjudication")
            raise RefusedEdit(f"Digits take an annotator's choice while those are shown ({key}).")
        key = keymap.first("panel.senses")
        raise RefusedEdit(f"Digits pick a sense while the sense panel is open ({key}).")
