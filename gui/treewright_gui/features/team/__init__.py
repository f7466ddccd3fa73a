"""Annotators, assignments, and exchanging work."""

from __future__ import annotations

from treewright.project.database import BUNDLE
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    ALWAYS,
    Action,
    EditorFeature,
    MenuGroup,
    PanelSpec,
    Side,
    Submenu,
    panel_action,
)
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.team import exchanging, people


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.team.panel import TeamPanel

    return TeamPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Team",
            200,
            [
                Submenu("Annotator", people.annotator_entries),
                Action("annotator.new", "New annotator…", people.new_annotator, "Ctrl+Shift+N"),
                Action("annotator.rename", "Change my name…", people.rename_annotator),
            ],
        ),
        MenuGroup(
            "Team",
            300,
            [
                panel_action("team", "Progress and assignments", "Ctrl+T"),
                Action(
                    "team.return",
                    "Return the sentence with a comment…",
                    exchanging.ask_return,
                    "Shift+R",
                ),
                Action("team.sync", "Sync", exchanging.sync, "Ctrl+R", "sync"),
                Action("team.remote", "Sync through another git remote…", exchanging.ask_remote),
                Action("team.send", "Export annotations…", exchanging.send),
                Action("team.receive", "Import annotations…", exchanging.receive),
                Action("team.join", "Join a team's git remote…", exchanging.join, when=ALWAYS),
            ],
        ),
    ],
    panels=[PanelSpec("team", "Team", Side.RIGHT, 440, _make_panel)],
    opens={BUNDLE: exchanging.open_bundle},
    on_open=exchanging.watch_returns,
)
