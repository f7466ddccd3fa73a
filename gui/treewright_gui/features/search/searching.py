"""Reaching the search panel from the tree."""

from __future__ import annotations

from typing import TYPE_CHECKING

from treewright_gui.canvas.context import EditorContext

if TYPE_CHECKING:
    from treewright_gui.features.search.panel import SearchPanel


def _panel(context: EditorContext) -> SearchPanel:
    from treewright_gui.features.search.panel import SearchPanel

    return context.panel("search", SearchPanel)


def find(context: EditorContext) -> None:
    box = _panel(context).query
    box.setFocus()
    box.selectAll()


def find_like(context: EditorContext) -> None:
    from treewright.queries.composing import query_for

    context.session.selected_node()
    _panel(context).load(query_for(context.session.view, context.session.selection))


def step(context: EditorContext, by: int) -> None:
    _panel(context).results.step(by)
    context.canvas.setFocus()
