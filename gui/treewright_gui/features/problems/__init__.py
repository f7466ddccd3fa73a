"""What is wrong in the sentences and the files."""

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
    from treewright_gui.features.problems.panel import ProblemsPanel

    return ProblemsPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup("View", 330, [panel_action("problems", "Problems", "F8", "alert-circle-outline")])
    ],
    panels=[PanelSpec("problems", "Problems", Side.BOTTOM, 160, _make_panel)],
)
