"""Reaching the sense panels, and the digits that pick in them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from treewright.errors import RefusedEdit
from treewright_gui.actions import gold

if TYPE_CHECKING:
    from treewright_gui.window import Window


def take_numbered(window: Window, digit: int, adding: bool = False) -> None:
    """The choice with this number: in the panel that numbers some, or else an annotator's."""
    for name in ("senses", "precedents"):
        panel: Any = window.docks[name].panel
        if panel and window.docks[name].is_in_front:
            panel.pick(digit, adding=adding)
            return
    if not (window.session.is_gold and digit) or adding:
        key = window.keymap.first("panel.senses")
        raise RefusedEdit(f"Digits pick a sense while the sense panel is open ({key}).")
    gold.take(window, digit - 1)


def word_by_word(window: Window) -> None:
    window.show_panel("concordance")
    panel: Any = window.docks["concordance"].panel
    panel.look_up()
