"""How similar cases were annotated before."""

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
    from treewright_gui.features.precedents.panel import PrecedentsPanel

    return PrecedentsPanel(context)


FEATURE = EditorFeature(
    menus=[MenuGroup("Search", 200, [panel_action("precedents", "Precedents", "Shift+P")])],
    panels=[PanelSpec("precedents", "Precedents", Side.RIGHT, 440, _make_panel)],
)
