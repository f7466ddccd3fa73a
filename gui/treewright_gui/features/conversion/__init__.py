"""Converting phrase trees into a new scheme, by example."""

from __future__ import annotations

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    PHRASES,
    EditorFeature,
    MenuGroup,
    PanelSpec,
    Side,
    panel_action,
)
from treewright_gui.features.panel import BasePanel


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.conversion.panel import ConversionPanel

    return ConversionPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Proposals",
            340,
            [panel_action("conversion", "Convert into a new scheme", "", when=PHRASES)],
        )
    ],
    panels=[PanelSpec("conversion", "Conversion", Side.BOTTOM, 300, _make_panel)],
)
