"""The editor for cascades of automata."""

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
    from treewright_gui.features.cascade.panel import CascadePanel

    return CascadePanel(context)


FEATURE = EditorFeature(
    menus=[MenuGroup("Proposals", 320, [panel_action("cascade", "Cascade of automata", "")])],
    panels=[PanelSpec("cascade", "Cascade", Side.BOTTOM, 360, _make_panel)],
)
