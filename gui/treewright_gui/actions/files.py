"""Saving and exporting."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from treewright.errors import ChangedOnDisk, ForeignProject, OutsideFolder, UnencodableText
from treewright.formats.document import Losses
from treewright.formats.label_sets import export_format
from treewright.formats.registry import by_suffix, format_class, formats
from treewright.project import saving
from treewright.project.consent import give_consent
from treewright.project.database import SUFFIX
from treewright.project.opening import save_project_as
from treewright.project.session import Changed
from treewright.project.versions import suggested_name
from treewright_gui.actions import people, rereading
from treewright_gui.actions.opening import open_path

if TYPE_CHECKING:
    from treewright_gui.window import Window


def save(
    window: Window,
    *,
    encoding: str = "",
    allow_outside: bool = False,
    then: Callable[[], object] | None = None,
) -> None:
    session = window.session
    target = saving.save_target(session.project)
    if target is saving.SaveTarget.VERSION:
        name = suggested_name(session.project)
        people.save_version(window, name, saving.NOT_SAVED_BECAUSE[target])
        return
    if target is saving.SaveTarget.NOWHERE:
        window.notice.tell(saving.NOT_SAVED_BECAUSE[target], {"Export…": partial(export, window)})
        return
    again = partial(save, window, encoding=encoding, allow_outside=allow_outside, then=then)

    def saved(losses: Losses) -> None:
        session.is_unsaved = False
        session.announce(Changed.PROJECT)
        _report_losses(window, f"Saved {session.project.source.name}", losses)
        if then:
            then()

    def consent() -> None:
        give_consent(session.project, str(session.project.source))
        again()

    def failed(error: Exception) -> None:
        if isinstance(error, UnencodableText):
            window.notice.warn(str(error), {"Save as UTF-8": partial(again, encoding="utf-8")})
        elif isinstance(error, OutsideFolder):
            window.notice.warn(
                str(error),
                {"Do not save": lambda: None, "Write it": partial(again, allow_outside=True)},
            )
        elif isinstance(error, ForeignProject):
            window.notice.warn(str(error), {"Do not save": lambda: None, "Write it": consent})
        elif isinstance(error, ChangedOnDisk):
            rereading.look_for_changes(window)
        else:
            window.fail(error)

    window.with_project(
        "Saving",
        lambda project, progress: saving.save(
            project, encoding=encoding, allow_outside=allow_outside, progress=progress
        ),
        saved,
        exclusive=True,
        failed=failed,
    )


def export(window: Window, state: int | None = None, *, into_folder: bool = False) -> None:
    """Write the current work, or another state, to a file of any format or into a folder."""
    project = window.session.project
    to = ""
    number = window.session.working.id if state is None else state
    if into_folder:
        path = QFileDialog.getExistingDirectory(
            window, "Export each document into", str(project.folder.parent)
        )
    else:
        filters = {
            f"{kind.title} (*{' *'.join(kind.suffixes)})": name
            for name, kind in formats().items()
            if kind.is_writable
        }
        kind = project.format_of(window.session.place.document)
        is_fit = kind.holds_annotation and kind.is_writable
        own = kind.name if is_fit else export_format(window.session.scheme)
        start = (
            project.folder
            / f"{project.source.name.partition('.')[0]}-export{format_class(own).suffixes[0]}"
        )
        preferred = next(title for title, name in filters.items() if name == own)
        path, chosen = QFileDialog.getSaveFileName(
            window, "Export", str(start), ";;".join(filters), preferred
        )
        to = (
            by_suffix(path)
            if chosen in ("", preferred) and by_suffix(path)
            else filters.get(chosen, own)
        )

    def write(encoding: str = "") -> None:
        window.with_project(
            "Exporting",
            lambda own, _: saving.export(own, own.state(number), path, to=to, encoding=encoding),
            lambda losses: _report_losses(window, f"Exported {Path(path).name}", losses),
            exclusive=True,
            failed=lambda error: (
                window.notice.warn(str(error), {"Export as UTF-8": partial(write, "utf-8")})
                if isinstance(error, UnencodableText)
                else window.fail(error)
            ),
        )

    if path:
        write()


def save_project(window: Window) -> None:
    source = window.session.project.source
    path, _ = QFileDialog.getSaveFileName(
        window, "Keep the project in a file", f"{source}{SUFFIX}", f"Treewright project (*{SUFFIX})"
    )
    if path:
        target = Path(path.removesuffix(SUFFIX) + SUFFIX)
        window.with_project(
            "Copying the project",
            lambda project, _: save_project_as(project, target),
            lambda _: open_path(window, str(target)),
            exclusive=True,
        )


def _report_losses(window: Window, message: str, losses: Losses) -> None:
    if losses:
        window.notice.tell(
            f"{message}. What the file cannot hold stays in the project: "
            f"{'; '.join(losses.lines())}."
        )
    else:
        window.say(message)
