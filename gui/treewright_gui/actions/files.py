"""Opening, saving and exporting."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog

from treewright.errors import OutsideFolder, UnencodableText
from treewright.formats.document import Losses, ReadOptions, Severity
from treewright.formats.registry import FORMATS, by_suffix
from treewright.project import saving
from treewright.project.database import SUFFIX
from treewright.project.demo import prepare_demo
from treewright.project.opening import open_project, save_project_as, store_for
from treewright.project.project import ImportAs, Progress
from treewright.project.session import Changed, Session
from treewright.project.state import State
from treewright_gui.actions import people, rereading, team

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
    if path.lower().endswith(team.BUNDLE):
        team.open_bundle(window, path)
        return
    wanted = replace(options or ReadOptions(), schema_path=tuple(window.preferences.schema_path))

    def work(progress: Progress) -> Session:
        return Session(open_project(path, wanted, mode, progress))

    def opened(session: Session) -> None:
        window.set_session(session)
        window.preferences.add_recent(os.path.abspath(path))
        _report_reading(window)
        if wanted.encoding not in ("", session.project.options(session.place.document).encoding):
            rereading.reread(
                window, list(session.documents), lambda old: replace(old, encoding=wanted.encoding)
            )
        else:
            rereading.look_for_changes(window)
        if then:
            then()

    window.tasks.run(f"Opening {Path(path).name}", work, opened, exclusive=True)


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


def save(
    window: Window,
    *,
    encoding: str = "",
    allow_outside: bool = False,
    then: Callable[[], object] | None = None,
) -> None:
    session = window.session
    if len(session.project.annotators()) > 1 or session.project.has_gold:
        remark = "With several annotators the shared file is never written; use Export."
        people.save_version(window, people.suggested_name(session.project), remark)
        return
    if not session.project.saves_in_place:
        window.notice.tell(
            "Raw text has no room for annotation. Your work is in the project.",
            {"Export…": partial(export, window)},
        )
        return
    again = partial(save, window, encoding=encoding, allow_outside=allow_outside, then=then)

    def saved(losses: Losses) -> None:
        session.is_unsaved = False
        session.announce(Changed.PROJECT)
        _report_losses(window, f"Saved {session.project.source.name}", losses)
        if then:
            then()

    def failed(error: Exception) -> None:
        if isinstance(error, UnencodableText):
            window.notice.warn(str(error), {"Save as UTF-8": partial(again, encoding="utf-8")})
        elif isinstance(error, OutsideFolder):
            window.notice.warn(
                str(error),
                {"Do not save": lambda: None, "Write it": partial(again, allow_outside=True)},
            )
        elif isinstance(error, saving.ChangedOnDisk):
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
    project, to = window.session.project, ""
    number = window.session.working.id if state is None else state
    if into_folder:
        path = QFileDialog.getExistingDirectory(
            window, "Export each document into", str(project.folder.parent)
        )
    else:
        filters = {
            f"{kind.title} (*{' *'.join(kind.suffixes)})": name
            for name, kind in FORMATS.items()
            if kind.is_writable
        }
        own = project.options(window.session.place.document).format
        own = own if FORMATS[own].is_writable and own != "text" else "conllu"
        start = (
            project.folder
            / f"{project.source.name.partition('.')[0]}-export{FORMATS[own].suffixes[0]}"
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
            lambda own, _: saving.export(
                own, State(own.database, number), path, to=to, encoding=encoding
            ),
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
