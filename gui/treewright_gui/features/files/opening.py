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
from treewright.project import finding
from treewright.project.backups import backups_of
from treewright.project.database import Lock, Summary, lock_project, store_for
from treewright.project.demo import prepare_demo
from treewright.project.finding import Found, relink
from treewright.project.opening import open_project, resolve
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
    *, starts_anew: bool = False,
) -> None:  # fmt: skip
    """Open a project. Unless it `starts_anew`, ask about a copy of a treebank that has one."""
    if context.open_by_suffix(path):
        return
    wanted = replace(options or ReadOptions(), schema_path=tuple(context.preferences.schema_path))
    held = context.lock

    def work(progress: Progress) -> tuple[Session, Lock] | Found:
        found = resolve(path, held)
        if found.twin and not starts_anew:
            return found.twin
        with ExitStack() as undoing:
            lock = held if held and held.store == found.store else lock_project(path, found.store)
            if lock is not held:
                undoing.callback(lock.close)
            project = undoing.enter_context(open_project(path, wanted, mode, progress, found))
            session = Session(project)
            undoing.pop_all()
        return session, lock

    def failed(error: Exception) -> None:
        # Damage can also show as an error that nobody foresaw.
        is_odd = not isinstance(error, TreewrightError) and backups_of(path)
        if isinstance(error, DamagedProject) or is_odd:
            offer_backups(context, error, path)
        else:
            context.fail(error)

    def opened(result: tuple[Session, Lock] | Found) -> None:
        if isinstance(result, Found):
            _ask_about_copy(context, result, partial(open_path, context, path, options, mode, then))
            return
        session, lock = result
        context.set_session(session, path, lock)
        context.preferences.add_recent(os.path.abspath(path))
        _report_reading(context)
        _go_to_document(session, path)
        if session.project.notices:
            context.notice.tell(" ".join(session.project.notices), warning=True)
        if wanted.encoding not in ("", session.project.options(session.place.document).encoding):
            rereading.reread(
                context, list(session.documents), lambda old: replace(old, encoding=wanted.encoding)
            )
        else:
            rereading.look_for_changes(context)
        if then:
            then()

    context.tasks.run(f"Opening {Path(path).name}", work, opened, exclusive=True, failed=failed)


def _go_to_document(session: Session, path: str) -> None:
    """Where one file of a folder's project was opened, begin there."""
    project = session.project
    document = project.document_numbers().get(project.name_of(os.path.realpath(path)))
    if document and document != session.place.document:
        session.go_to(next(place for place in session.places if place.document == document))


def _ask_about_copy(context: EditorContext, twin: Found, open_it: Callable[..., None]) -> None:
    def move_here() -> None:
        context.set_session(None)  # it may be the open one
        context.tasks.run(
            "Moving the project",
            lambda _: relink(twin.project.store, twin.source),
            lambda _: open_it(),
            exclusive=True,
        )

    context.notice.warn(
        f"This has the same text as {twin.project.source}, on which there is work.",
        {
            "Open that one": partial(open_path, context, str(twin.project.store)),
            "Move its project here": move_here,
            "Start anew": partial(open_it, starts_anew=True),
        },
    )


def locate(context: EditorContext, project: Summary) -> None:
    """Ask where a project's files are now, and open it there."""
    title = f"Where is {project.source.name} now?"
    start = context.preferences.start_folder
    if project.is_folder:
        path = QFileDialog.getExistingDirectory(context.widget, title, start)
    else:
        path, _ = QFileDialog.getOpenFileName(context.widget, title, start)
    if path:
        context.tasks.run(
            "Comparing the files",
            lambda _: finding.locate(project, path),
            lambda _: open_path(context, path),
            exclusive=True,
        )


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
