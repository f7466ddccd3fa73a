"""All values of the selected node."""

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
    from treewright_gui.features.inspector.panel import InspectorPanel

    return InspectorPanel(context)


FEATURE = EditorFeature(
    menus=[MenuGroup("View", 310, [panel_action("inspector", "Inspector", "F6")])],
    panels=[
        PanelSpec("inspector", "Inspector", Side.RIGHT, 290, _make_panel, is_open_at_first=True)
    ],
)
