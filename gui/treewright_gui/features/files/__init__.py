"""Opening, saving, exporting and backups."""

from __future__ import annotations

from functools import partial

from treewright.project.state import ImportAs
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import ALWAYS, Action, EditorFeature, MenuGroup, Submenu
from treewright_gui.features.files import opening, saving


def _import_settings(context: EditorContext) -> None:
    from treewright_gui.features.files.import_dialog import ImportSettingsDialog

    ImportSettingsDialog(context).open()


FEATURE = EditorFeature(
    menus=[
        MenuGroup(
            "File",
            100,
            [
                Action(
                    "file.open",
                    "Open…",
                    opening.choose_and_open,
                    "Ctrl+O",
                    "folder-open-outline",
                    ALWAYS,
                ),
                Action(
                    "file.folder",
                    "Open a folder…",
                    opening.choose_folder,
                    "Ctrl+Shift+O",
                    when=ALWAYS,
                ),
                Action(
                    "file.mine",
                    "Open as my own work…",
                    partial(opening.choose_and_open, mode=ImportAs.MINE),
                    when=ALWAYS,
                ),
                Action(
                    "file.review",
                    "Open as pre-annotation…",
                    partial(opening.choose_and_open, mode=ImportAs.PREANNOTATION),
                    when=ALWAYS,
                ),
                Submenu("Recent", opening.recent_entries),
            ],
        ),
        MenuGroup(
            "File",
            200,
            [
                Action("file.save", "Save", saving.save, "Ctrl+S", "content-save-outline"),
                Action("file.export", "Export…", saving.export, "Ctrl+E"),
                Action(
                    "file.export_folder",
                    "Export into a folder…",
                    partial(saving.export, into_folder=True),
                ),
                Action("file.project", "Save project as…", saving.save_project),
                Action("file.restore", "Restore a backup…", opening.restore_backup),
            ],
        ),
        MenuGroup("File", 300, [Action("file.reading", "Import settings…", _import_settings)]),
        MenuGroup(
            "File",
            400,
            [
                Action(
                    "file.close",
                    "Close",
                    lambda context: context.leave(lambda: context.set_session(None)),
                    "Ctrl+W",
                ),
                Action(
                    "file.quit",
                    "Quit",
                    lambda context: context.leave(context.widget.close),
                    "Ctrl+Q",
                    when=ALWAYS,
                ),
            ],
        ),
    ]
)
