"""Inter-annotator agreement."""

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
    from treewright_gui.features.agreement.panel import AgreementPanel

    return AgreementPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup("Team", 110, [panel_action("agreement", "Agreement", "Ctrl+K", "scale-balance")])
    ],
    panels=[PanelSpec("agreement", "Agreement", Side.RIGHT, 440, _make_panel)],
)
