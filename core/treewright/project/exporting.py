"""Writing somebody's work, the gold or a version to other files than the project's own."""

from __future__ import annotations

import os
from contextlib import suppress

from treewright.errors import FileError, WouldOverwrite
from treewright.formats.document import Losses
from treewright.formats.reading import read_document
from treewright.formats.source import read_bytes
from treewright.formats.writing import places_for, write_corpus
from treewright.project.disk import ignore_files, is_inside, reading_options
from treewright.project.project import Project
from treewright.project.saving import corpus_of
from treewright.store.state import State


def export(
    project: Project,
    state: State,
    path: str,
    *,
    to: str = "",
    encoding: str = "",
    finished_only: bool = False,
    overwrite: bool = False,
) -> Losses:
    """Write a state to one file, or to a folder.

    Without `overwrite`, the only files that it replaces are earlier exports that nobody changed.
    """
    corpus = corpus_of(project, state, finished_only=finished_only)
    targets = [os.path.realpath(target) for target in places_for(corpus, path, to)]
    sources = {os.path.realpath(document.path) for document in corpus.documents}
    if own := sorted(sources.intersection(targets)):
        cause = "is the project's own source, which an export never replaces; choose another place"
        raise FileError(own[0], cause)
    exports = project.settings.exports
    others = [each for each in targets if _digest(project, each) not in ("", exports.get(each))]
    if others and not overwrite:
        more = f", as do {len(others) - 1:,} more of the files" if len(others) > 1 else ""
        raise WouldOverwrite(others[0], f"exists already{more}; nothing was written")
    losses = write_corpus(corpus, path, to=to, encoding=encoding, checks=True)
    if not project.is_read_only:
        with project.transaction():
            kept = {each: digest for each, digest in exports.items() if os.path.exists(each)}
            project.settings.exports = kept | {each: _digest(project, each) for each in targets}
            if any(is_inside(project, each) for each in targets):
                ignore_files(project, [*targets, *_companions(project, targets)])
    return losses


def _digest(project: Project, path: str) -> str:
    """Of a file's content; empty if there is none to lose."""
    data = read_bytes(path) if os.path.isfile(path) else b""
    return project.database.digest(data).hex() if data else ""


def _companions(project: Project, targets: list[str]) -> list[str]:
    """The lower layers of exported files, which would pass for new documents without them."""
    found = []
    for target in targets:
        with suppress(FileError):
            files = read_document(target, reading_options(project)).files
            found += [os.path.join(os.path.dirname(target), name) for name in files]
    return found
