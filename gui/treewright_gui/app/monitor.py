"""Watching over the open project: its backups, and other programs at its files."""

from __future__ import annotations

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer

from treewright.errors import DamagedProject
from treewright.project import backups, disk
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context.errors import explained
from treewright_gui.features.files import rereading

_FIRST_BACKUP = 20_000  # milliseconds
_BETWEEN_BACKUPS = 300_000
_SETTLING = 1_000  # for a file that is still being copied
_BETWEEN_FLUSHES = 1_000


class ProjectMonitor(QObject):
    """Makes the open project's backups, and watches its files."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget)
        self._context = context
        self._stamps: object = None
        self.timer = QTimer(self)
        self.timer.timeout.connect(self._back_up)
        self._flushing = QTimer(self, interval=_BETWEEN_FLUSHES)
        self._flushing.timeout.connect(self._flush)
        self._settling = QTimer(self, interval=_SETTLING, singleShot=True)
        self._settling.timeout.connect(self.look_at_files)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.directoryChanged.connect(lambda: self._settling.start())

    def watch(self) -> None:
        """Begin anew with the project that is open now, or stop if there is none."""
        self._stamps = None
        for timer in (self.timer, self._flushing, self._settling):
            timer.stop()
        for folder in self._watcher.directories():
            self._watcher.removePath(folder)
        if not self._context.has_session:
            return
        self.timer.start(_FIRST_BACKUP)
        self._flushing.start()
        project = self._context.session.project
        if project.settings.is_folder and project.folder.is_dir():
            self._watcher.addPath(str(project.folder))

    def _flush(self) -> None:
        if self._context.is_editable:
            self._context.session.project.flush()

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
                lambda project, _: disk.file_stamps(project),
                compared,
                owner=self,
            )
