"""The list of sentences."""

from __future__ import annotations

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    Action,
    EditorFeature,
    MenuGroup,
    PanelSpec,
    Side,
    panel_action,
)
from treewright_gui.features.panel import BasePanel


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.sentences.panel import SentencesPanel

    return SentencesPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Go",
            130,
            [
                Action(
                    "go.filter",
                    "Filter the sentences",
                    lambda context: context.show_panel("sentences"),
                    "Ctrl+L",
                )
            ],
        ),
        MenuGroup("View", 300, [panel_action("sentences", "Sentences", "F5")]),
    ],
    panels=[
        PanelSpec("sentences", "Sentences", Side.LEFT, 270, _make_panel, is_open_at_first=True)
    ],
)
