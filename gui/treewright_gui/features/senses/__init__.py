"""Word senses, one word at a time or in a concordance."""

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
    from treewright_gui.features.senses.panel import SensesPanel

    return SensesPanel(context)


def _make_concordance(context: EditorContext) -> BasePanel:
    from treewright_gui.features.senses.concordance import ConcordancePanel

    return ConcordancePanel(context)


def _open_concordance(context: EditorContext) -> None:
    from treewright_gui.features.senses.concordance import ConcordancePanel

    context.panel("concordance", ConcordancePanel).look_up()


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Senses",
            100,
            [
                panel_action("senses", "Senses of the word", "H"),
                Action("senses.concordance", "Concordance", _open_concordance, "Shift+H"),
            ],
        )
    ],
    panels=[
        PanelSpec("senses", "Senses", Side.RIGHT, 440, _make_panel),
        PanelSpec("concordance", "Concordance", Side.BOTTOM, 330, _make_concordance),
    ],
)
