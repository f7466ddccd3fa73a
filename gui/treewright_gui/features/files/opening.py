"""Opening treebanks, projects and the demo."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog

from treewright.errors import DamagedProject, TreewrightError
from treewright.formats.document import ReadOptions, Severity
from treewright.progress import Progress
from treewright.project.backups import backups_of
from treewright.project.database import Lock, lock_project, store_for
from treewright.project.demo import prepare_demo
from treewright.project.opening import open_project
from treewright.project.session import Session
from treewright.project.state import ImportAs
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context.errors import explained
from treewright_gui.features.declaration import MenuEntry
from treewright_gui.features.files import rereading


def choose_and_open(context: EditorContext, mode: ImportAs = ImportAs.FINISHED) -> None:
    path, _ = QFileDialog.getOpenFileName(
        context.widget, "Open a treebank, a text or a project", context.preferences.start_folder
    )
    if path and mode is not ImportAs.FINISHED and store_for(path).exists():
        context.notice.warn(
            f"{Path(path).name} has a project already, which keeps the way it was first opened.",
            {"Open it": partial(open_path, context, path)},
        )
    elif path:
        open_path(context, path, mode=mode)


def choose_folder(context: EditorContext) -> None:
    if path := QFileDialog.getExistingDirectory(
        context.widget, "Open a folder as one treebank", context.preferences.start_folder
    ):
        open_path(context, path)


def open_demo(context: EditorContext, name: str) -> None:
    context.tasks.run(
        "Preparing the demo",
        lambda _: prepare_demo(name),
        lambda path: open_path(context, str(path)),
        exclusive=True,
    )


def open_path(
    context: EditorContext, path: str, options: ReadOptions | None = None,
    mode: ImportAs = ImportAs.FINISHED, then: Callable[[], object] | None = None,
) -> None:  # fmt: skip
    if context.open_by_suffix(path):
        return
    wanted = replace(options or ReadOptions(), schema_path=tuple(context.preferences.schema_path))

    held = context.lock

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
            offer_backups(context, error, path)
        else:
            context.fail(error)

    def opened(result: tuple[Session, Lock]) -> None:
        session, lock = result
        context.set_session(session, path, lock)
        context.preferences.add_recent(os.path.abspath(path))
        _report_reading(context)
        if wanted.encoding not in ("", session.project.options(session.place.document).encoding):
            rereading.reread(
                context, list(session.documents), lambda old: replace(old, encoding=wanted.encoding)
            )
        else:
            rereading.look_for_changes(context)
        if then:
            then()

    context.tasks.run(f"Opening {Path(path).name}", work, opened, exclusive=True, failed=failed)


def restore_backup(context: EditorContext, damaged: str = "") -> None:
    from treewright_gui.features.files.backups_dialog import BackupsDialog

    BackupsDialog(context, partial(open_path, context), damaged).open()


def offer_backups(context: EditorContext, error: Exception, path: str) -> None:
    answers = {"Restore a backup…": partial(restore_backup, context, path)}
    context.notice.warn(explained(error), answers)


def recent_entries(context: EditorContext) -> list[MenuEntry]:
    if context.tasks.is_blocking:
        return []
    paths = context.preferences.recent
    return [MenuEntry(path, None, partial(open_path, context, path)) for path in paths]


def _report_reading(context: EditorContext) -> None:
    problems = sorted(
        context.session.project.problems(), key=lambda p: p.severity is not Severity.UNREADABLE
    )
    if problems:
        first = problems[0]._replace(file=os.path.basename(problems[0].file))
        answers = {"Show all": partial(context.show_panel, "problems")} if len(problems) > 1 else {}
        more = f" (and {len(problems) - 1:,} more)" if answers else ""
        context.notice.tell(
            f"{first}{more}",
            answers | {"Import settings…": partial(context.run, "file.reading")},
            warning=first.severity is not Severity.NOTE,
        )
