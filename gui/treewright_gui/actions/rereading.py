"""Reading the files again, because they changed or were misread, and merging that in."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from treewright.formats.document import ReadOptions
from treewright.project import saving
from treewright.project.merging import Merge, apply_merges, plan_merge

if TYPE_CHECKING:
    from treewright_gui.window import Window


def look_for_changes(window: Window) -> None:
    def found(result: tuple[list[int], list[int]]) -> None:
        documents, unsaved = result
        window.session.is_unsaved |= bool(unsaved)
        window.status.refresh()
        if documents:
            names = ", ".join(window.session.documents[document] for document in documents[:3])
            message = f"Another program changed {names}. Merging keeps your work and can be undone."
            window.notice.tell(message, {"Merge": lambda: reread(window, documents)}, warning=True)

    window.with_project(
        "Checking the files",
        lambda project, _: (saving.changed_on_disk(project), saving.unsaved_documents(project)),
        found,
        owner=window,
    )


def reread(
    window: Window,
    documents: list[int],
    change: Callable[[ReadOptions], ReadOptions] = lambda old: old,
) -> None:
    def planned(merges: list[Merge]) -> None:
        if any(merge.conflicts for merge in merges):
            from treewright_gui.dialogs.conflicts import ConflictsDialog

            ConflictsDialog(window, merges, lambda taken: _apply(window, merges, taken)).open()
        else:
            _apply(window, merges, ())

    window.with_project(
        "Reading the files",
        lambda project, _: [plan_merge(project, d, change(project.options(d))) for d in documents],
        planned,
        exclusive=True,
    )


def _apply(window: Window, merges: list[Merge], taken: Collection[tuple[int, str]]) -> None:
    def applied(_: object) -> None:
        window.session.reload()
        window.restart_proposals()
        look_for_changes(window)
        window.say(f"Read again: {sum(len(merge.changed) for merge in merges):,} sentences differ.")

    window.with_project(
        "Merging",
        lambda project, _: apply_merges(project, merges, taken),
        applied,
        exclusive=True,
    )
