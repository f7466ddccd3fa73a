"""Watching over the open project: its lock, its backups, and other programs at its files."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from treewright.errors import DamagedProject
from treewright.project import backups, saving
from treewright.project.database import Lock
from treewright_gui.actions import rereading
from treewright_gui.shell.application import explained

if TYPE_CHECKING:
    from treewright_gui.window import Window

_FIRST, _EVERY = 20_000, 300_000  # milliseconds


class ProjectMonitor(QObject):
    """`path` is what the user opened."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.path = ""
        self.lock: Lock | None = None
        self._window = window
        self._stamps = object()
        self.timer = QTimer(self)
        self.timer.timeout.connect(self._back_up)

    @property
    def store(self) -> Path | None:
        return self.lock.store if self.lock else None

    def watch(self, path: str = "", lock: Lock | None = None) -> None:
        if self.lock and self.lock is not lock:
            self.lock.close()
        self.path = path
        self.lock = lock
        self._stamps = None
        self.timer.start(_FIRST) if lock else self.timer.stop()

    def _back_up(self) -> None:
        window = self._window

        def failed(error: Exception) -> None:
            if isinstance(error, DamagedProject):
                window.fail(error)
            else:
                window.notice.tell(f"No backup was made. {explained(error)}", warning=True)

        self.timer.start(_EVERY)
        if window.is_editable:
            window.with_project(
                "Backing up",
                lambda project, _: backups.back_up(project),
                lambda _: None,
                failed=failed,
                owner=self,
            )

    def look_at_files(self) -> None:
        """For when the user comes back, perhaps from `git pull`."""

        def compared(stamps: object) -> None:
            if stamps != self._stamps:
                self._stamps = stamps
                rereading.look_for_changes(self._window)

        if self._window.is_editable:
            self._window.with_project(
                "Looking at the files",
                lambda project, _: saving.file_stamps(project),
                compared,
                owner=self,
            )
