"""Saved versions, and going back to one."""

from __future__ import annotations

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    Action,
    EditorFeature,
    MenuGroup,
    PanelSpec,
    Side,
    panel_action,
)
from treewright_gui.features.files import saving
from treewright_gui.features.panel import BasePanel


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.versions.panel import HistoryPanel

    return HistoryPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Team",
            100,
            [
                Action(
                    "version.save",
                    "Save a version…",
                    saving.ask_for_version,
                    "Ctrl+Shift+S",
                    "tag-plus-outline",
                ),
                panel_action("history", "History", "Ctrl+H", "history"),
            ],
        )
    ],
    panels=[PanelSpec("history", "History", Side.RIGHT, 360, _make_panel)],
)
