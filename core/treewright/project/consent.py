"""What the user has allowed a project file to touch. Its own settings may be a stranger's."""

from __future__ import annotations

from contextlib import suppress

from treewright.errors import ForeignProject
from treewright.folders import kept_for
from treewright.formats.atomic import write_files
from treewright.project.project import Project


def _allowed(project: Project) -> list[str]:
    with suppress(OSError):
        return kept_for(project.path, "consents").read_text("utf-8", "replace").split("\0")
    return []


def has_consent(project: Project, target: str) -> bool:
    """A store in the data folder was made here, from what the user opened."""
    return project.is_in_data_folder or target in _allowed(project)


def give_consent(project: Project, target: str) -> None:
    if not has_consent(project, target):
        path = kept_for(project.path, "consents")
        write_files({path: "\0".join([*_allowed(project), target]).encode(errors="replace")}, path)


def need_consent(project: Project) -> None:
    """Refuse to write into the treebank's folder for a project file from elsewhere."""
    if not has_consent(project, str(project.source)):
        cause = "this project comes from elsewhere, so writing here needs your consent"
        raise ForeignProject(str(project.source), cause)
