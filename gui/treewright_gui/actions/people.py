"""Annotators and their versions."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from treewright.project.project import Project
from treewright.project.session import Changed
from treewright.project.state import State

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


def suggested_name(project: Project) -> str:
    name = f"{project.annotator.name}, {time.strftime('%Y-%m-%d %H:%M')}"
    taken = {version.name for version in project.versions()}
    return next(
        n
        for n in (name, *(f"{name} ({count})" for count in range(2, len(taken) + 3)))
        if n not in taken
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
        lambda project, _: project.save_version(name, State(project.database, state)).name,
        saved,
        exclusive=True,
    )
