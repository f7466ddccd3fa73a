"""What a project remembers of its translation and its cascade."""

from __future__ import annotations

import os

from treewright.project.project import Project

TRANSLATION = "translation"
WEIGHTS = "weights"
DICTIONARY = "dictionary"
CASCADE = "cascade"
"""The project's settings. The first and third are paths from the treebank's folder."""


def set_path(project: Project, setting: str, path: str) -> None:
    try:
        path = path and os.path.relpath(path, project.folder)
    except ValueError:  # on another drive
        path = os.path.abspath(path)
    project.database.set_setting(setting, path)


def path_of(project: Project, setting: str) -> str:
    name = project.database.setting(setting)
    return name and os.path.normpath(project.folder / name)
