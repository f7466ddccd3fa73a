"""The grammar bench."""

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
    from treewright_gui.features.grammar.panel import GrammarPanel

    return GrammarPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Proposals", 310, [panel_action("grammar", "Grammar bench", "Ctrl+B", when=PHRASES)]
        )
    ],
    panels=[PanelSpec("grammar", "Grammar", Side.BOTTOM, 330, _make_panel)],
)
