"""Opening treebanks, projects and the demo."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog

from treewright.errors import DamagedProject, TreewrightError
from treewright.formats.document import ReadOptions, Severity
from treewright.project.backups import backups_of
from treewright.project.database import BUNDLE, Lock, lock_project, store_for
from treewright.project.demo import prepare_demo
from treewright.project.opening import open_project
from treewright.project.project import Progress
from treewright.project.session import Session
from treewright.project.state import ImportAs
from treewright_gui.actions import rereading, schemes, team
from treewright_gui.shell.application import explained

if TYPE_CHECKING:
    from treewright_gui.window import Window


def start_folder(window: Window) -> str:
    return os.path.dirname(next(iter(window.preferences.recent), ""))


def choose_and_open(window: Window, mode: ImportAs = ImportAs.FINISHED) -> None:
    path, _ = QFileDialog.getOpenFileName(
        window, "Open a treebank, a text or a project", start_folder(window)
    )
    if path and mode is not ImportAs.FINISHED and store_for(path).exists():
        window.notice.warn(
            f"{Path(path).name} has a project already, which keeps the way it was first opened.",
            {"Open it": partial(open_path, window, path)},
        )
    elif path:
        open_path(window, path, mode=mode)


def choose_folder(window: Window) -> None:
    if path := QFileDialog.getExistingDirectory(
        window, "Open a folder as one treebank", start_folder(window)
    ):
        open_path(window, path)


def open_demo(window: Window, name: str) -> None:
    window.tasks.run(
        "Preparing the demo",
        lambda _: prepare_demo(name),
        lambda path: open_path(window, str(path)),
        exclusive=True,
    )


def open_path(
    window: Window, path: str, options: ReadOptions | None = None,
    mode: ImportAs = ImportAs.FINISHED, then: Callable[[], object] | None = None,
) -> None:  # fmt: skip
    if path.lower().endswith(BUNDLE):
        team.open_bundle(window, path)
        return
    wanted = replace(options or ReadOptions(), schema_path=tuple(window.preferences.schema_path))

    held = window.monitor.lock

    def work(progress: Progress) -> tuple[Session, Lock]:
        store = store_for(path)
        with ExitStack() as undoing:
            lock = held if held and held.store == store else lock_project(path)
            if lock is not held:
                undoing.callback(lock.close)
            session = Session(undoing.enter_context(open_project(path, wanted, mode, progress)))
            undoing.pop_all()
        return session, lock

    def failed(error: Exception) -> None:
        # Damage can also show as an error that nobody foresaw.
        is_odd = not isinstance(error, TreewrightError) and backups_of(path)
        if isinstance(error, DamagedProject) or is_odd:
            offer_backups(window, error, path)
        else:
            window.fail(error)

    def opened(result: tuple[Session, Lock]) -> None:
        session, lock = result
        window.set_session(session, path, lock)
        window.preferences.add_recent(os.path.abspath(path))
        schemes.offer_at_start(window)
        _report_reading(window)
        if wanted.encoding not in ("", session.project.options(session.place.document).encoding):
            rereading.reread(
                window, list(session.documents), lambda old: replace(old, encoding=wanted.encoding)
            )
        else:
            rereading.look_for_changes(window)
        if then:
            then()

    window.tasks.run(f"Opening {Path(path).name}", work, opened, exclusive=True, failed=failed)


def offer_backups(window: Window, error: Exception, path: str) -> None:
    from treewright_gui.dialogs.backups import BackupsDialog

    answers = {"Restore a backup…": lambda: BackupsDialog(window, path).open()}
    window.notice.warn(explained(error), answers)


def _report_reading(window: Window) -> None:
    problems = sorted(
        window.session.project.problems(), key=lambda p: p.severity is not Severity.UNREADABLE
    )
    if problems:
        first = problems[0]._replace(file=os.path.basename(problems[0].file))
        answers = {"Show all": partial(window.show_panel, "problems")} if len(problems) > 1 else {}
        more = f" (and {len(problems) - 1:,} more)" if answers else ""
        window.notice.tell(
            f"{first}{more}",
            answers | {"How it is read…": partial(window.run, "file.reading")},
            warning=first.severity is not Severity.NOTE,
        )
