"""Searching and rewriting."""

from __future__ import annotations

from functools import partial

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import Action, EditorFeature, MenuGroup, PanelSpec, Side
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.search import searching


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.search.panel import SearchPanel

    return SearchPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Search",
            100,
            [
                Action(
                    "search.find", "Search and rewrite", searching.find, "Ctrl+F", "text-search"
                ),
                Action(
                    "search.like",
                    "Find what is like the selection",
                    searching.find_like,
                    "Ctrl+Shift+F",
                ),
                Action("search.next", "Next hit", partial(searching.step, by=1), "F3"),
                Action(
                    "search.previous", "Previous hit", partial(searching.step, by=-1), "Shift+F3"
                ),
            ],
        )
    ],
    panels=[PanelSpec("search", "Search", Side.BOTTOM, 300, _make_panel)],
)
