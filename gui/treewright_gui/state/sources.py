"""The works that can be compared: annotators, versions, files and folders."""

from __future__ import annotations

import os
from typing import NamedTuple

from treewright.comparison.matching import AnnotationSet
from treewright.formats.document import ReadOptions
from treewright.project.annotation_sets import (
    annotations_of_model,
    annotations_of_state,
    is_model,
    load_annotations,
)
from treewright.project.project import Project
from treewright.project.state import State


class AnnotationSource(NamedTuple):
    """Either a `state` of the open project, or an `address` outside it."""

    title: str
    kind: str
    state: int = 0
    address: str = ""

    def load(self, project: Project, tree: str) -> AnnotationSet:
        if self.kind == "model":
            words = annotations_of_state(project, project.working(), "", tree)
            return annotations_of_model(self.address, words, self.title)
        if self.state:
            return annotations_of_state(
                project, State(project.database, self.state), self.title, tree
            )
        options = ReadOptions(schema_path=project.options(min(project.documents())).schema_path)
        return AnnotationSet(
            self.title, load_annotations(self.address, options, tree, strict=False).items
        )


def own_sources(project: Project) -> list[AnnotationSource]:
    sources = [
        AnnotationSource(a.name, "annotator, now", project.working(a).id)
        for a in project.annotators()
    ]
    sources += [AnnotationSource("gold", "gold", project.gold().id)] if project.has_gold else []
    sources += [
        AnnotationSource(version.name, "version", version.id) for version in project.versions()
    ]
    return [*sources, AnnotationSource("as imported", "version", project.imported.id)]


def file_source(path: str, others: list[AnnotationSource]) -> AnnotationSource:
    name = os.path.basename(path)
    title = path if any(other.title == name for other in others) else name
    return AnnotationSource(
        title,
        "folder" if os.path.isdir(path) else "model" if is_model(path) else "file",
        address=path,
    )
