"""Which list the digits pick from. Only that one shows its numbers."""

from __future__ import annotations

from collections.abc import Collection

from treewright.errors import RefusedEdit
from treewright_gui.app.docks import Dock
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.label_editor import LabelEditor
from treewright_gui.features.panel import BasePanel


class Digits:
    """Gives digits to a label's own list, or the panel with the focus, or the one opened last."""

    def __init__(self, context: EditorContext, docks: Collection[Dock]) -> None:
        self._context = context
        self._docks = docks

    def _owner(self) -> BasePanel | None:
        context = self._context
        if isinstance(context.widget.focusWidget(), LabelEditor):
            return None
        docks = [d for d in self._docks if d.is_in_front and d.panel]
        docks.sort(key=lambda dock: (dock.has_focus, dock.raised_at), reverse=True)
        return next((d.panel for d in docks if d.panel and d.panel.wants_digits(d.has_focus)), None)

    def refresh(self) -> None:
        owner = self._owner()
        for dock in self._docks:
            if dock.panel and dock.panel.has_digits != (dock.panel is owner):
                dock.panel.has_digits = dock.panel is owner
                dock.panel.renumber()

    def take(self, digit: int, *, adding: bool) -> None:
        if owner := self._owner():
            owner.take_digit(digit, adding=adding)
            return
        keymap = self._context.keymap
        if self._context.session.is_gold:
            key = keymap.first("panel.adjudication")
            raise RefusedEdit(f"Digits take an annotator's choice while those are shown ({key}).")
        key = keymap.first("panel.senses")
        raise RefusedEdit(f"Digits pick a sense while the sense panel is open ({key}).")
