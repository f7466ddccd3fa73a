"""The models: their training, acceptance and cross-validation."""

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
    from treewright_gui.features.models.panel import ModelsPanel

    return ModelsPanel(context)


FEATURE = EditorFeature(
    menus=[MenuGroup("Proposals", 300, [panel_action("models", "Models", "Ctrl+M")])],
    panels=[PanelSpec("models", "Models", Side.RIGHT, 440, _make_panel)],
)
