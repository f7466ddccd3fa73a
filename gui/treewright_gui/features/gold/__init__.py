"""Adjudicating the gold standard."""

from __future__ import annotations

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    GOLD,
    Action,
    EditorFeature,
    MenuGroup,
    PanelSpec,
    Side,
    panel_action,
)
from treewright_gui.features.gold import adjudicating
from treewright_gui.features.panel import BasePanel


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.gold.panel import AdjudicationPanel

    return AdjudicationPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Gold",
            100,
            [
                Action(
                    "gold.adjudicate",
                    "Adjudicate, or merge again",
                    adjudicating.adjudicate,
                    "Ctrl+J",
                ),
                panel_action("adjudication", "Annotators' versions", "F9"),
            ],
        ),
        MenuGroup(
            "Gold",
            200,
            [
                Action(
                    "gold.majority",
                    "Take the majority's choices",
                    adjudicating.take_majority,
                    "Shift+V",
                    when=GOLD,
                ),
                Action(
                    "gold.back",
                    "Take the decision back",
                    adjudicating.take_back,
                    "Shift+Backspace",
                    when=GOLD,
                ),
            ],
        ),
    ],
    panels=[PanelSpec("adjudication", "Annotators' versions", Side.BOTTOM, 290, _make_panel)],
)
