"""Annotators and their versions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from treewright.project.session import Changed
from treewright.project.versions import suggested_name

if TYPE_CHECKING:
    from treewright_gui.window import Window


def new_annotator(window: Window) -> None:
    window.notice.ask(
        "Who annotates now? Each annotator has their own copy of the work.",
        "",
        window.session.switch_annotator,
        "Switch",
    )


def rename_annotator(window: Window) -> None:
    session = window.session

    def rename(name: str) -> None:
        session.project.rename_annotator(name)
        session.announce(Changed.PROJECT)

    window.notice.ask(
        "Your name in this project:", session.project.annotator.name, rename, "Rename"
    )


def ask_for_version(window: Window) -> None:
    window.notice.ask(
        "Name of this version:",
        suggested_name(window.session.project),
        lambda name: save_version(window, name),
        "Save",
    )


def save_version(window: Window, name: str, remark: str = "") -> None:
    session = window.session
    state = window.session.working.id

    def saved(stored_name: str) -> None:
        session.announce(Changed.PROJECT)
        window.say(f"Saved the version “{stored_name}”. {remark}")

    window.with_project(
        "Saving a version",
        lambda project, _: project.save_version(name, project.state(state)).name,
        saved,
        exclusive=True,
    )
