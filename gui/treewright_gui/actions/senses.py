"""Reaching the sense panels."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from treewright_gui.window import Window


def word_by_word(window: Window) -> None:
    window.show_panel("concordance")
    panel: Any = window.docks["concordance"].panel
    panel.look_up()
