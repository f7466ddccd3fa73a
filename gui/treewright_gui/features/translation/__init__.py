"""Links to a translation, projection, and draft translations."""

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
    from treewright_gui.features.translation.panel import TranslationPanel

    return TranslationPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Proposals",
            330,
            [panel_action("translation", "Translation: links, projection and drafts", "Ctrl+D")],
        )
    ],
    panels=[PanelSpec("translation", "Translation", Side.BOTTOM, 420, _make_panel)],
)
