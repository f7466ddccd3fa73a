"""Conflicts, and work that could not be carried over to a changed text."""

from __future__ import annotations

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    EditorFeature,
    MenuGroup,
    PanelSpec,
    Side,
    panel_action,
)
from treewright_gui.features.panel import BasePanel


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.set_aside.panel import SetAsidePanel

    return SetAsidePanel(context)


FEATURE = EditorFeature(
    menus=[MenuGroup("Team", 110, [panel_action("set_aside", "Conflicts and work set aside", "")])],
    panels=[PanelSpec("set_aside", "Set aside", Side.BOTTOM, 300, _make_panel)],
)
