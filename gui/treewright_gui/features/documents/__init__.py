"""New projects, and documents that are added, renamed and removed."""

from __future__ import annotations

from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import (
    ALWAYS,
    Action,
    EditorFeature,
    MenuGroup,
    PanelSpec,
    Side,
    panel_action,
)
from treewright_gui.features.documents import adding
from treewright_gui.features.panel import BasePanel


def _new_project(context: EditorContext) -> None:
    from treewright_gui.features.documents.project_dialog import NewProjectDialog

    NewProjectDialog(context).open()


def _make_panel(context: EditorContext) -> BasePanel:
    from treewright_gui.features.documents.panel import DocumentsPanel

    return DocumentsPanel(context)


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "File", 0, [Action("file.new", "New project…", _new_project, "Ctrl+N", when=ALWAYS)]
        ),
        MenuGroup(
            "File",
            190,
            [
                Action("file.add", "Add documents…", adding.choose_files),
                Action(
                    "file.paste", "Paste text as a document…", adding.paste_text, "Ctrl+Shift+V"
                ),
                panel_action("documents", "Documents", ""),
            ],
        ),
    ],
    panels=[PanelSpec("documents", "Documents", Side.RIGHT, 360, _make_panel)],
)
