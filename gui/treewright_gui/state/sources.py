"""The works that can be compared: annotators, versions, files and folders."""

from __future__ import annotations

import os
from typing import NamedTuple

from treewright.comparison.matching import Work
from treewright.formats.document import ReadOptions
from treewright.project.project import Project
from treewright.project.state import State
from treewright.project.works import is_model, load_work, work_of_model, work_of_state


class Source(NamedTuple):
    """Either a `state` of the open project, or an `address` outside it."""

    title: str
    kind: str
    state: int = 0
    address: str = ""

    def load(self, project: Project, tree: str) -> Work:
        if self.kind == "model":
            words = work_of_state(project, project.working(), "", tree)
            return work_of_model(self.address, words, self.title)
        if self.state:
            return work_of_state(project, State(project.database, self.state), self.title, tree)
        options = ReadOptions(schema_path=project.options(min(project.documents())).schema_path)
        return Work(self.title, load_work(self.address, options, tree, strict=False).items)


def own_sources(project: Project) -> list[Source]:
    sources = [
        Source(a.name, "annotator, now", project.working(a).id) for a in project.annotators()
    ]
    sources += [Source("gold", "gold", project.gold().id)] if project.has_gold else []
    sources += [Source(version.name, "version", version.id) for version in project.versions()]
    return [*sources, Source("as imported", "version", project.imported.id)]


def file_source(path: str, others: list[Source]) -> Source:
    name = os.path.basename(path)
    title = path if any(other.title == name for other in others) else name
    return Source(
        title,
        "folder" if os.path.isdir(path) else "model" if is_model(path) else "file",
        address=path,
    )
