"""Slow work on another thread, with progress and a way to cancel it."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from treewright.progress import Progress
from treewright_gui.widgets.basics import button, label, row

ResultT = TypeVar("ResultT")


_log = logging.getLogger(__name__)


class Cancelled(Exception):
    """Raised inside a task, where it next reports its progress."""


@dataclass(eq=False)
class Task:
    """One piece of background work, with its progress and what to call when it ends."""

    title: str
    done: Callable[[Any], object]
    failed: Callable[[Exception], object]
    exclusive: bool
    owner: QObject | None
    share: float | None = None
    is_cancelled: bool = False
    thread: threading.Thread | None = None


class Tasks(QWidget):
    """Runs slow work on other threads, and shows its progress with a way to cancel it.

    An exclusive task writes to the project, so editing waits for it.
    """

    changed = Signal()
    _ended = Signal(object, object, object)

    def __init__(self, failed: Callable[[Exception], object]) -> None:
        super().__init__()
        self.running: list[Task] = []
        self._failed = failed
        self._title = label()
        self._bar = QProgressBar()
        self._bar.setTextVisible(False)
        self._bar.setFixedWidth(120)
        self.cancel_button = button("Cancel", self.cancel)
        self.cancel_button.setStyleSheet("padding: 0 8px")
        self.setLayout(row(self._title, self._bar, self.cancel_button))
        self._timer = QTimer(self, interval=150)  # quick tasks never show
        self._timer.timeout.connect(self._refresh)
        self._ended.connect(self._end, Qt.ConnectionType.QueuedConnection)
        self.hide()

    @property
    def is_blocking(self) -> bool:
        return any(task.exclusive for task in self.running)

    def run(
        self, title: str, work: Callable[[Progress], ResultT], done: Callable[[ResultT], object],
        *, owner: QObject | None = None, exclusive: bool = False,
        failed: Callable[[Exception], object] | None = None,
    ) -> None:  # fmt: skip
        """Start `work`, which needs its own `Project`.

        A task that reads for an `owner` replaces that owner's running task of the same title.
        """
        for old in self._owned_by(owner):
            old.is_cancelled = old.is_cancelled or old.title == title
        task = Task(title, done, failed or self._failed, exclusive, owner)

        def progress(count: int, total: int) -> None:
            task.share = count / total if total else None
            time.sleep(0)
            if task.is_cancelled:
                raise Cancelled

        def body() -> None:
            result = error = None
            _log.debug("%s", title)
            try:
                result = work(progress)
            except Exception as caught:
                error = caught
            if task in self.running:
                self._ended.emit(task, result, error)

        self.running.append(task)
        task.thread = threading.Thread(target=body, daemon=True)
        task.thread.start()
        self._timer.start()
        self.changed.emit()

    def cancel(self) -> None:
        """Cancel the task that the bar shows."""
        if shown := self._shown():
            shown[-1].is_cancelled = True

    def is_running(self, owner: QObject, title: str) -> bool:
        return any(task.title == title and not task.is_cancelled for task in self._owned_by(owner))

    def cancel_within(self, panel: QWidget) -> None:
        """Cancel the tasks that this panel and its parts own."""
        for task in self.running:
            if isinstance(task.owner, QWidget) and not task.is_cancelled:
                task.is_cancelled = task.owner is panel or panel.isAncestorOf(task.owner)

    def _owned_by(self, owner: QObject | None) -> list[Task]:
        return [task for task in self.running if owner and task.owner is owner]

    def _shown(self) -> list[Task]:
        return [task for task in self.running if task.exclusive or not task.is_cancelled]

    def drop(self) -> None:
        """Forget the tasks that only read, and wait for those that write."""
        tasks = self.running
        self.running = []
        for task in tasks:
            task.is_cancelled = True
        for task in tasks:
            if task.exclusive and task.thread:
                task.thread.join()
        self._refresh()

    def _end(self, task: Task, result: Any, error: Exception | None) -> None:
        if task not in self.running:
            return
        self.running.remove(task)
        self._refresh()
        self.changed.emit()
        # What an exclusive task completed is done, even if the cancel came just before.
        if isinstance(error, Cancelled) or (task.is_cancelled and not task.exclusive):
            return
        try:
            if error:
                task.failed(error)
            else:
                task.done(result)
        except Exception as later:
            self._failed(later)

    def _refresh(self) -> None:
        shown = self._shown()
        self.setVisible(bool(shown))
        if not self.running:
            self._timer.stop()
        if shown:
            task = shown[-1]
            self._title.setText(f"{task.title}…")
            self._bar.setRange(0, 0 if task.share is None else 100)
            self._bar.setValue(int(100 * (task.share or 0)))
