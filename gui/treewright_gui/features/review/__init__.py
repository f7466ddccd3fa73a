"""The queue of likely errors."""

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
    from treewright_gui.features.review.panel import ReviewPanel

    return ReviewPanel(context)


FEATURE = EditorFeature(
    menus=[MenuGroup("Search", 210, [panel_action("review", "Review likely errors", "F4")])],
    panels=[PanelSpec("review", "Review", Side.BOTTOM, 280, _make_panel)],
)
