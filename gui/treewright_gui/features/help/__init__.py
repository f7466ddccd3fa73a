"""The command palette and the sheet of keys."""

from __future__ import annotations

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import ALWAYS, Action, EditorFeature, MenuGroup


def _open_palette(context: EditorContext) -> None:
    from treewright_gui.features.help.palette import Palette

    Palette(context).open()


def _show_keys(context: EditorContext) -> None:
    from treewright_gui.features.help.key_sheet import KeySheet

    KeySheet(context).open()


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "Help",
            100,
            [
                Action(
                    "help.palette",
                    "Command palette…",
                    _open_palette,
                    "Ctrl+P Ctrl+Shift+P",
                    "magnify",
                    ALWAYS,
                ),
                Action("help.keys", "Keys…", _show_keys, "? F1", "keyboard-outline", ALWAYS),
            ],
        )
    ]
)
