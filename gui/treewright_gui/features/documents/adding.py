"""Adding documents from a dialog, from the clipboard, or by dropping them on the window."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

from treewright.counting import counted, some_of
from treewright.errors import ForeignProject
from treewright.progress import Progress
from treewright.project.consent import give_consent
from treewright.project.database import BUNDLE, SUFFIX
from treewright.project.project import Project
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.files.opening import open_path
from treewright_gui.features.files.rereading import show_documents_anew
from treewright_gui.widgets.tasks import ResultT


def choose_files(context: EditorContext) -> None:
    paths, _ = QFileDialog.getOpenFileNames(
        context.widget, "Add texts or treebank files", str(context.session.project.folder)
    )
    if paths:
        add_files(context, paths)


def add_files(context: EditorContext, paths: list[str]) -> None:
    from treewright.project import adding

    _add(context, lambda project, progress: adding.add_files(project, paths, progress))


def paste_text(context: EditorContext, text: str = "") -> None:
    from treewright.project import adding
    from treewright_gui.features.documents.text_dialog import TextDialog

    def add(name: str, typed: str) -> None:
        _add(context, lambda project, _: [adding.add_text(project, name, typed)])

    TextDialog(context.widget, text or QGuiApplication.clipboard().text(), add).open()


def _add(context: EditorContext, work: Callable[[Project, Progress], list[int]]) -> None:
    def added(documents: list[int]) -> None:
        show_documents_anew(context, documents[0])
        session = context.session
        names = some_of([session.documents[document] for document in documents])
        sentences = sum(session.progress_in(document)[1] for document in documents)
        context.notice.tell(f"Added {names}, with {counted(sentences, 'sentence')}.")

    change_documents(context, "Adding", work, added)


def change_documents(
    context: EditorContext,
    title: str,
    work: Callable[[Project, Progress], ResultT],
    done: Callable[[ResultT], object],
) -> None:
    """Run work that writes into the treebank's folder, asking for consent where that is needed."""
    project = context.session.project

    def consent() -> None:
        give_consent(project, str(project.source))
        change_documents(context, title, work, done)

    def failed(error: Exception) -> None:
        if isinstance(error, ForeignProject):
            context.notice.warn(str(error), {"Do not write": lambda: None, "Write there": consent})
        else:
            context.fail(error)

    context.with_project(title, work, done, exclusive=True, failed=failed)


def _paths_in(dropped: QMimeData) -> list[str]:
    return [url.toLocalFile() for url in dropped.urls() if url.isLocalFile()]


def can_take(context: EditorContext, dropped: QMimeData) -> bool:
    is_text = dropped.hasText() and not dropped.hasUrls()
    return bool(_paths_in(dropped)) or (is_text and context.has_session)


def take_dropped(context: EditorContext, dropped: QMimeData) -> None:
    """Open what is dropped; with a project open, ask whether to add it instead."""
    paths = _paths_in(dropped)
    if not paths:
        paste_text(context, dropped.text())
    elif not context.has_session or paths[0].lower().endswith((SUFFIX, BUNDLE)):
        open_path(context, paths[0])
    else:
        answers = {"Add to this project": partial(add_files, context, paths)}
        if len(paths) == 1:
            answers["Open it by itself"] = partial(open_path, context, paths[0])
        context.notice.tell(f"{some_of([Path(path).name for path in paths])}:", answers)
        context.notice.focus_answers()
