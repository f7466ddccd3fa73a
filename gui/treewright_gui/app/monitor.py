"""Watching over the open project: its backups, and other programs at its files."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer

from treewright.errors import DamagedProject
from treewright.project import backups, saving
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context.errors import explained
from treewright_gui.features.files import rereading

_FIRST_BACKUP = 20_000  # milliseconds
_BETWEEN_BACKUPS = 300_000


class ProjectMonitor(QObject):
    """Makes the open project's backups, and watches its files."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget)
        self._context = context
        self._stamps: object = None
        self.timer = QTimer(self)
        self.timer.timeout.connect(self._back_up)

    def watch(self) -> None:
        """Begin anew with the project that is open now, or stop if there is none."""
        self._stamps = None
        if self._context.lock:
            self.timer.start(_FIRST_BACKUP)
        else:
            self.timer.stop()

    def _back_up(self) -> None:
        context = self._context

        def failed(error: Exception) -> None:
            if isinstance(error, DamagedProject):
                context.fail(error)
            else:
                context.notice.tell(f"No backup was made. {explained(error)}", warning=True)

        self.timer.start(_BETWEEN_BACKUPS)
        if context.is_editable:
            context.with_project(
                "Backing up",
                lambda project, _: backups.back_up(project),
                lambda _: None,
                failed=failed,
                owner=self,
            )

    def look_at_files(self) -> None:
        """Look for changes to the files, when the user comes back from `git pull`, say."""

        def compared(stamps: object) -> None:
            if stamps != self._stamps:
                self._stamps = stamps
                rereading.look_for_changes(self._context)

        if self._context.is_editable:
            self._context.with_project(
                "Looking at the files",
                lambda project, _: saving.file_stamps(project),
                compared,
                owner=self,
            )
