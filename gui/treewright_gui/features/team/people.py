"""Choosing and naming annotators."""

from __future__ import annotations

from functools import partial

from treewright.project.session import Changed
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import MenuEntry


def new_annotator(context: EditorContext) -> None:
    context.notice.ask(
        "Who annotates now? Each annotator has their own copy of the work.",
        "",
        context.session.switch_annotator,
        "Switch",
    )


def rename_annotator(context: EditorContext) -> None:
    session = context.session

    def rename(name: str) -> None:
        session.project.rename_annotator(name)
        session.announce(Changed.PROJECT)

    context.notice.ask(
        "Your name in this project:", session.project.annotator.name, rename, "Rename"
    )


def annotator_entries(context: EditorContext) -> list[MenuEntry]:
    if not context.is_editable:
        return []
    session = context.session
    current = None if session.is_gold else session.project.annotator
    return [
        MenuEntry(each.name, each == current, partial(session.switch_annotator, each.name))
        for each in session.project.annotators()
    ]
