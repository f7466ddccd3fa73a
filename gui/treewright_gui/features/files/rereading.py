"""Taking in the files again, because they changed or were misread."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from treewright.counting import some_of
from treewright.formats.document import ReadOptions
from treewright.project import disk, saving
from treewright.project.state import Place
from treewright_gui.canvas.context import EditorContext

if TYPE_CHECKING:
    from treewright.project.source_changes import Refreshed


def look_for_changes(context: EditorContext) -> None:
    def found(result: tuple[disk.DiskChanges, list[int]]) -> None:
        changes, unsaved = result
        context.session.is_unsaved |= bool(unsaved)
        context.refresh_actions()
        if changes and not context.session.project.is_read_only:
            _offer(context, changes)

    context.with_project(
        "Checking the files",
        lambda project, _: (disk.look_at_disk(project), saving.unsaved_documents(project)),
        found,
        owner=context.widget,
    )


def _offer(context: EditorContext, changes: disk.DiskChanges) -> None:
    project = context.session.project
    names = project.documents()
    lists = {
        "Another program changed {}.": [names[each] for each in changes.changed if each in names],
        "No longer on the disk: {}.": [names[each] for each in changes.missing if each in names],
        "New in the folder: {}.": [project.name_of(path) for path in changes.new],
    }
    message = " ".join(line.format(some_of(found)) for line, found in lists.items() if found)
    if changes.changed or changes.missing:
        answers = {"Take it in": partial(refresh, context)}
        context.notice.tell(f"{message} Taking this in keeps your work.", answers, warning=True)
    else:
        ignore = partial(disk.ignore_files, project, changes.new)
        context.notice.tell(
            message, {"Add to the project": partial(refresh, context), "Leave out": ignore}
        )


def refresh(context: EditorContext) -> None:
    from treewright.project import source_changes

    context.with_project(
        "Reading the files", source_changes.refresh, partial(_taken_in, context), exclusive=True
    )


def reread(
    context: EditorContext, documents: list[int], change: Callable[[ReadOptions], ReadOptions]
) -> None:
    from treewright.project import source_changes

    context.with_project(
        "Reading the files",
        lambda project, progress: source_changes.reread(project, documents, change, progress),
        partial(_taken_in, context),
        exclusive=True,
    )


def _taken_in(context: EditorContext, refreshed: Refreshed) -> None:
    show_documents_anew(context)
    if refreshed.set_aside:
        context.show_panel("set_aside")
    is_warning = bool(refreshed.set_aside or refreshed.refused or refreshed.problems)
    context.notice.tell(refreshed.describe(), warning=is_warning)


def show_documents_anew(context: EditorContext, first: int = 0) -> None:
    """Show the project after its documents or their sources changed; at the `first`, if given."""
    session = context.session
    keys = session.working.entries(first, limit=1)
    session.reload(Place(first, next(iter(keys))) if keys else None)
    context.restart_proposals()

    def compared(unsaved: list[int]) -> None:
        session.is_unsaved |= bool(unsaved)
        context.refresh_actions()

    context.with_project(
        "Comparing with the files",
        lambda project, _: saving.unsaved_documents(project),
        compared,
        owner=context.widget,
    )
