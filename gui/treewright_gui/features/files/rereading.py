"""Reading the files again, because they changed or were misread, and merging that in."""

from __future__ import annotations

from collections.abc import Callable, Collection

from treewright.formats.document import ReadOptions
from treewright.project import saving
from treewright.project.merging import Merge, apply_merges, plan_merge
from treewright_gui.canvas.context import EditorContext


def look_for_changes(context: EditorContext) -> None:
    def found(result: tuple[list[int], list[int]]) -> None:
        documents, unsaved = result
        context.session.is_unsaved |= bool(unsaved)
        context.refresh_actions()
        if documents:
            names = ", ".join(context.session.documents[document] for document in documents[:3])
            message = f"Another program changed {names}. Merging keeps your work and can be undone."
            context.notice.tell(
                message, {"Merge": lambda: reread(context, documents)}, warning=True
            )

    context.with_project(
        "Checking the files",
        lambda project, _: (saving.changed_on_disk(project), saving.unsaved_documents(project)),
        found,
        owner=context.widget,
    )


def reread(
    context: EditorContext,
    documents: list[int],
    change: Callable[[ReadOptions], ReadOptions] = lambda old: old,
) -> None:
    def planned(merges: list[Merge]) -> None:
        if any(merge.conflicts for merge in merges):
            from treewright_gui.features.files.conflicts_dialog import ConflictsDialog

            ConflictsDialog(context, merges, lambda taken: _apply(context, merges, taken)).open()
        else:
            _apply(context, merges, ())

    context.with_project(
        "Reading the files",
        lambda project, _: [plan_merge(project, d, change(project.options(d))) for d in documents],
        planned,
        exclusive=True,
    )


def _apply(context: EditorContext, merges: list[Merge], taken: Collection[tuple[int, str]]) -> None:
    def applied(_: object) -> None:
        context.session.reload()
        context.restart_proposals()
        look_for_changes(context)
        context.say(
            f"Read again: {sum(len(merge.changed) for merge in merges):,} sentences differ."
        )

    context.with_project(
        "Merging",
        lambda project, _: apply_merges(project, merges, taken),
        applied,
        exclusive=True,
    )
