"""Saving and exporting."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from treewright.errors import (
    ChangedOnDisk,
    ForeignProject,
    OutsideFolder,
    UnencodableText,
    WouldOverwrite,
)
from treewright.formats.document import Losses
from treewright.formats.label_sets import export_format
from treewright.formats.registry import by_suffix, format_class, formats
from treewright.project import exporting, saving
from treewright.project.consent import give_consent
from treewright.project.database import SUFFIX
from treewright.project.opening import save_project_as
from treewright.project.session import Changed
from treewright.project.versions import suggested_name
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.files import rereading
from treewright_gui.features.files.opening import open_path


def save(
    context: EditorContext,
    *,
    encoding: str = "",
    allow_outside: bool = False,
    then: Callable[[], object] | None = None,
) -> None:
    session = context.session
    target = saving.save_target(session.project)
    if target is saving.SaveTarget.VERSION:
        name = suggested_name(session.project)
        save_version(context, name, saving.NOT_SAVED_BECAUSE[target])
        return
    if target is saving.SaveTarget.NOWHERE:
        context.notice.tell(saving.NOT_SAVED_BECAUSE[target], {"Export…": partial(export, context)})
        return
    again = partial(save, context, encoding=encoding, allow_outside=allow_outside, then=then)

    def saved(losses: Losses) -> None:
        session.is_unsaved = False
        session.announce(Changed.PROJECT)
        _report_losses(context, f"Saved {session.project.source.name}", losses)
        if then:
            then()

    def consent() -> None:
        give_consent(session.project, str(session.project.source))
        again()

    def failed(error: Exception) -> None:
        if isinstance(error, UnencodableText):
            context.notice.warn(str(error), {"Save as UTF-8": partial(again, encoding="utf-8")})
        elif isinstance(error, OutsideFolder):
            context.notice.warn(
                str(error),
                {"Do not save": lambda: None, "Write it": partial(again, allow_outside=True)},
            )
        elif isinstance(error, ForeignProject):
            context.notice.warn(str(error), {"Do not save": lambda: None, "Write it": consent})
        elif isinstance(error, ChangedOnDisk):
            rereading.look_for_changes(context)
        else:
            context.fail(error)

    context.with_project(
        "Saving",
        lambda project, progress: saving.save(
            project, encoding=encoding, allow_outside=allow_outside, progress=progress
        ),
        saved,
        exclusive=True,
        failed=failed,
    )


def export(context: EditorContext, state: int | None = None, *, into_folder: bool = False) -> None:
    """Write the current work, or another state, to a file of any format or into a folder."""
    project = context.session.project
    to = ""
    number = context.session.working.id if state is None else state
    if into_folder:
        path = QFileDialog.getExistingDirectory(
            context.widget, "Export each document into", str(project.folder.parent)
        )
    else:
        filters = {
            f"{kind.title} (*{' *'.join(kind.suffixes)})": name
            for name, kind in formats().items()
            if kind.is_writable
        }
        kind = project.format_of(context.session.place.document)
        is_fit = kind.holds_annotation and kind.is_writable
        own = kind.name if is_fit else export_format(context.session.scheme)
        start = (
            project.folder
            / f"{project.source.name.partition('.')[0]}-export{format_class(own).suffixes[0]}"
        )
        preferred = next(title for title, name in filters.items() if name == own)
        path, chosen = QFileDialog.getSaveFileName(
            context.widget, "Export", str(start), ";;".join(filters), preferred
        )
        to = (
            by_suffix(path)
            if chosen in ("", preferred) and by_suffix(path)
            else filters.get(chosen, own)
        )

    if path:
        # The dialog for a file has asked about replacing it.
        _export_to(context, number, path, to, overwrite=not into_folder)


def _export_to(
    context: EditorContext, state: int, path: str, to: str, *, overwrite: bool, encoding: str = ""
) -> None:
    again = partial(_export_to, context, state, path, to, overwrite=overwrite, encoding=encoding)

    def failed(error: Exception) -> None:
        if isinstance(error, UnencodableText):
            context.notice.warn(str(error), {"Export as UTF-8": partial(again, encoding="utf-8")})
        elif isinstance(error, WouldOverwrite):
            context.notice.warn(
                str(error),
                {"Do not export": lambda: None, "Overwrite": partial(again, overwrite=True)},
            )
        else:
            context.fail(error)

    context.with_project(
        "Exporting",
        lambda own, _: exporting.export(
            own, own.state(state), path, to=to, encoding=encoding, overwrite=overwrite
        ),
        lambda losses: _report_losses(context, f"Exported {Path(path).name}", losses),
        exclusive=True,
        failed=failed,
    )


def save_project(context: EditorContext) -> None:
    source = context.session.project.source
    path, _ = QFileDialog.getSaveFileName(
        context.widget,
        "Save project as",
        f"{source}{SUFFIX}",
        f"Treewright project (*{SUFFIX})",
    )
    if path:
        target = Path(path.removesuffix(SUFFIX) + SUFFIX)
        context.with_project(
            "Copying the project",
            lambda project, _: save_project_as(project, target),
            lambda _: open_path(context, str(target)),
            exclusive=True,
        )


def _report_losses(context: EditorContext, message: str, losses: Losses) -> None:
    if losses:
        context.notice.tell(
            f"{message}. What the file cannot hold stays in the project: "
            f"{'; '.join(losses.lines())}."
        )
    else:
        context.say(message)


def ask_for_version(context: EditorContext) -> None:
    context.notice.ask(
        "Name of this version:",
        suggested_name(context.session.project),
        lambda name: save_version(context, name),
        "Save",
    )


def save_version(context: EditorContext, name: str, remark: str = "") -> None:
    session = context.session
    state = context.session.working.id

    def saved(stored_name: str) -> None:
        session.announce(Changed.PROJECT)
        context.say(f"Saved the version “{stored_name}”. {remark}")

    context.with_project(
        "Saving a version",
        lambda project, _: project.save_version(name, project.state(state)).name,
        saved,
        exclusive=True,
    )
