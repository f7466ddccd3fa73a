"""What can be compared or adjudicated: annotators, versions, files, folders and models."""

from __future__ import annotations

import os
from typing import NamedTuple

from treewright.comparison.matching import AnnotationSet
from treewright.errors import TreewrightError
from treewright.formats.document import ReadOptions
from treewright.project.annotation_sets import (
    annotations_of_model,
    annotations_of_state,
    is_model,
    load_annotations,
)
from treewright.project.project import GOLD, Project


class AnnotationSource(NamedTuple):
    """Where annotations come from: a `state` of the project, or an `address` outside it."""

    title: str
    kind: str
    state: int = 0
    address: str = ""

    def load(self, project: Project, tree: str) -> AnnotationSet:
        if self.kind == "model":
            words = annotations_of_state(project, project.working(), "", tree)
            return annotations_of_model(self.address, words, self.title)
        if self.state:
            return annotations_of_state(project, project.state(self.state), self.title, tree)
        options = ReadOptions(schema_path=project.options(min(project.documents())).schema_path)
        return AnnotationSet(
            self.title, load_annotations(self.address, options, tree, strict=False).items
        )


def annotator_sources(project: Project) -> list[AnnotationSource]:
    return [
        AnnotationSource(annotator.name, "annotator, now", project.working(annotator).id)
        for annotator in project.annotators()
    ]


def own_sources(project: Project) -> list[AnnotationSource]:
    """The annotators, the gold, the versions, and last the import."""
    sources = annotator_sources(project)
    if project.has_gold:
        sources.append(AnnotationSource(GOLD, GOLD, project.gold().id))
    sources += [AnnotationSource(each.name, "version", each.id) for each in project.versions()]
    return [*sources, AnnotationSource("as imported", "version", project.imported.id)]


def file_source(path: str, others: list[AnnotationSource]) -> AnnotationSource:
    name = os.path.basename(path)
    title = path if any(other.title == name for other in others) else name
    if os.path.isdir(path):
        return AnnotationSource(title, "folder", address=path)
    return AnnotationSource(title, "model" if is_model(path) else "file", address=path)


def source_named(project: Project, name: str) -> AnnotationSource:
    """An annotator or a version of this name, or else the file or folder at this path."""
    own = {source.title: source for source in own_sources(project)}
    if name in own:
        return own[name]
    if os.path.exists(name):
        return file_source(os.path.abspath(name), list(own.values()))
    raise TreewrightError(f"There is no annotator, version or file “{name}”.")
