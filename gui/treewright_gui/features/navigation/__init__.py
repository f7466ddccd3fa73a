"""Moving through the tree and the sentences."""

from __future__ import annotations

from functools import partial

from treewright_gui.features.declaration import Action, EditorFeature, MenuGroup
from treewright_gui.features.navigation import moving

FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Go",
            100,
            [
                Action(
                    "go.previous",
                    "Previous sentence",
                    partial(moving.turn, step=-1),
                    "PgUp Ctrl+Up",
                    "chevron-up",
                ),
                Action(
                    "go.next",
                    "Next sentence",
                    partial(moving.turn, step=1),
                    "PgDown Ctrl+Down",
                    "chevron-down",
                ),
                Action(
                    "go.unfinished", "Next unfinished sentence", moving.next_unfinished, "Ctrl+U"
                ),
            ],
        ),
        MenuGroup(
            "Go",
            120,
            [
                Action("go.first", "First sentence", partial(moving.to_edge, step=-1), "Ctrl+Home"),
                Action("go.last", "Last sentence", partial(moving.to_edge, step=1), "Ctrl+End"),
                Action("go.sentence", "Go to a sentence…", moving.go_to, "Ctrl+G"),
            ],
        ),
        MenuGroup(
            "Go",
            200,
            [
                Action("node.left", "Node to the left", partial(moving.sideways, step=-1), "Left"),
                Action(
                    "node.right", "Node to the right", partial(moving.sideways, step=1), "Right"
                ),
                Action("node.up", "Parent", moving.up, "Up"),
                Action("node.down", "First child", moving.down, "Down"),
                Action("node.first", "First word", partial(moving.to_end, end=1), "Home"),
                Action("node.last", "Last word", partial(moving.to_end, end=-1), "End"),
                Action("node.jump", "Jump to a node…", moving.jump, "J"),
            ],
        ),
        MenuGroup(
            "Go",
            300,
            [
                Action(
                    "select.left",
                    "Select leftwards",
                    partial(moving.sideways, step=-1, extend=True),
                    "Shift+Left",
                ),
                Action(
                    "select.right",
                    "Select rightwards",
                    partial(moving.sideways, step=1, extend=True),
                    "Shift+Right",
                ),
                Action("select.mark", "Add to the selection, or take out", moving.mark, "Space"),
                Action("select.none", "Select one node only", moving.unmark, "Esc"),
            ],
        ),
    ]
)
