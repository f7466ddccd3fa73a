"""Reaching the search panel from the tree."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from treewright_gui.window import Window


def _panel(window: Window) -> Any:
    if not window.docks["search"].is_in_front:
        window.show_panel("search")
    return window.docks["search"].panel


def find(window: Window) -> None:
    box = _panel(window).query
    box.setFocus()
    box.selectAll()


def find_like(window: Window) -> None:
    from treewright.queries.composing import query_for

    window.session.selected_node()
    _panel(window).load(query_for(window.session.view, window.session.selection))


def step(window: Window, by: int) -> None:
    _panel(window).results.step(by)
    window.canvas.setFocus()
