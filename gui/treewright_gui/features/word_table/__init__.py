"""The sentence as a table of words."""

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
    from treewright_gui.features.word_table.panel import WordTablePanel

    return WordTablePanel(context)


FEATURE = EditorFeature(
    menus=[MenuGroup("View", 320, [panel_action("words", "Word table", "F7", "table")])],
    panels=[PanelSpec("words", "Word table", Side.BOTTOM, 210, _make_panel)],
)
